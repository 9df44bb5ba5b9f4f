//! What the rules of one search share: its terms, their ordering, and scratch memory. It holds no clause.

use super::clauses::arena::Arena;
use super::clauses::symbols::Symbols;
use super::completeness::Completeness;
use super::index::Cursor;
use super::order::Order;
use super::preprocess::Preprocessed;
use super::simplify::subsumption::Subsumer;
use super::strategy::Strategy;
use crate::logic::{DistinctConstants, Literal, Origin, Symbol, Unifier};

/// The state that every rule needs, apart from the clauses. The search lends it to one rule at a time.
pub struct Workspace {
    pub symbols: Symbols,
    pub terms: Arena,
    pub order: Order,
    /// The constants that are declared to be different from each other.
    pub distinct: DistinctConstants,
    /// Constants that are in no clause: see `simplify::joinability`.
    pub sample_constants: Vec<Symbol>,
    /// The size above which a clause is dropped. This bounds the depth of every recursion over terms.
    pub max_size: u32,
    pub completeness: Completeness,
    pub unifier: Unifier,
    pub subsumer: Subsumer,
    pub cursor: Cursor,
    /// Work that the meter has not been told of yet. A unit is about ten nanoseconds.
    ///
    /// Each `work += …` in this folder estimates what the code beside it costs. The sum decides where a search stops,
    /// so changing one of those numbers changes results.
    pub work: u64,
}

impl Workspace {
    /// Takes everything that it needs out of `input`, and leaves the clauses there.
    pub fn new(input: &mut Preprocessed, strategy: &Strategy) -> Workspace {
        Workspace {
            order: Order::new(strategy, &input.symbols),
            symbols: std::mem::take(&mut input.symbols),
            terms: std::mem::take(&mut input.terms),
            distinct: std::mem::take(&mut input.distinct),
            sample_constants: std::mem::take(&mut input.sample_constants),
            max_size: input.max_size,
            completeness: input.completeness,
            unifier: Unifier::default(),
            subsumer: Subsumer::default(),
            cursor: Cursor::default(),
            work: 0,
        }
    }

    /// Returns the work done since the last call, and resets the counters.
    #[inline]
    pub fn take_work(&mut self) -> u64 {
        let counters = [&mut self.work, &mut self.cursor.steps, &mut self.order.steps, &mut self.subsumer.steps];
        counters.into_iter().map(std::mem::take).sum()
    }

    #[inline]
    pub fn is_answer(&self, literal: Literal) -> bool {
        self.symbols[self.terms.symbol(literal.atom())].origin == Origin::Answer
    }

    /// Whether the clause has only answer literals. The empty clause counts too.
    #[inline]
    pub fn is_answer_clause(&self, literals: &[Literal]) -> bool {
        literals.iter().all(|&literal| self.is_answer(literal))
    }
}
