//! The finite model finder, after Paradox (Claessen and Sörensson).
//!
//! Clauses are flattened, so that each literal is one entry of one table, and split to have few variables. For a
//! domain of 1, 2, 3, … elements, their instances go to a SAT solver, whose model is the interpretation.

mod apart;
mod enumerate;
mod flatten;
mod ground;
mod instances;
mod isomorphism;
mod layout;
mod sizes;
mod sorts;
mod split;
mod symmetry;
#[cfg(test)]
mod tests;

pub use self::enumerate::Enumeration;
use self::flatten::Theory;
use self::ground::Grounding;
use self::sizes::Sizes;
use self::sorts::Sorts;
use crate::evidence::{End, Interpretation};
use crate::logic::{Bank, Kind, Limits, Meter, Stop, Symbol, Task};

/// The most entries that a table of an interpretation may have.
const LARGEST_TABLE: usize = 1 << 24;

/// After this much work, a model that is larger than it need be is better than none.
const LEAP_AFTER: u64 = 2_000_000;

/// What kind of model is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Aim {
    /// All sorts grow together.
    #[default]
    Smallest,
    /// The same, and each fact is tried as false first. That is slower on hard problems.
    Readable,
    /// Each sort grows only if it must. That is quicker on hard problems.
    Any,
}

/// A search that can be stopped and taken up again.
#[derive(Default)]
pub struct Finder {
    aim: Aim,
    prepared: Option<(Theory, Sorts)>,
    /// Those being tried.
    sizes: Sizes,
    grounding: Option<Grounding>,
    has_given_up: bool,
    /// It has reached the size up to which the clauses must have a model, if they have any.
    pub has_ruled_out: bool,
    /// In all its runs.
    pub work: u64,
}

impl Finder {
    pub fn new(aim: Aim) -> Finder {
        Finder { aim, ..Finder::default() }
    }

    /// Gives `End::Model`, `End::GaveUp` or `End::Stopped`. Every call must be for the same task.
    pub fn run(&mut self, bank: &Bank, task: &Task, limits: &Limits) -> End {
        let meter = &mut limits.meter();
        let outcome = self.search(bank, task, meter);
        self.work += meter.work();
        match outcome {
            Ok(Some(interpretation)) => End::Model(interpretation),
            Ok(None) => {
                self.give_up();
                End::GaveUp
            }
            Err(stop) => End::Stopped(stop),
        }
    }

    /// Ends the search for good, and frees its memory.
    pub fn give_up(&mut self) {
        (self.has_given_up, self.grounding) = (true, None);
    }

    /// The size that the search has reached.
    pub fn size(&self) -> usize {
        self.sizes.domain()
    }

    fn search(&mut self, bank: &Bank, task: &Task, meter: &mut Meter) -> Result<Option<Interpretation>, Stop> {
        let is_by_sort = self.aim == Aim::Any;
        let (theory, sorts) = match &mut self.prepared {
            Some(prepared) => prepared,
            unprepared => {
                let mut theory = Theory::new(bank, task, meter)?;
                split::split(&mut theory, meter)?;
                // What the small ones settle spares the large ones instances.
                theory.clauses.sort_by_key(|clause| if is_by_sort { clause.variables } else { 0 });
                let mut sorts = Sorts::infer(&theory);
                self.sizes = Sizes::least(&sorts);
                if is_by_sort {
                    sorts.put_apart_first();
                } else {
                    self.sizes = Sizes::uniform(&sorts, self.sizes.domain());
                }
                unprepared.insert((theory, sorts))
            }
        };
        while !self.has_given_up {
            let growing: Vec<usize> = (0..sorts.sorts.len()).filter(|&sort| self.sizes.can_grow(sorts, sort)).collect();
            let suspects = if is_by_sort && growing.len() > 1 { &growing[..] } else { &[] };
            if self.grounding.is_none() {
                self.grounding = Grounding::new(theory, sorts, &self.sizes, self.aim, suspects);
            }
            let Some(grounding) = &mut self.grounding else { break };
            if let Some(model) = grounding.solve(theory, sorts, meter)? {
                return Ok(Some(model));
            }
            let blamed = if suspects.is_empty() { growing } else { grounding.blamed() };
            self.grounding = None;
            if !is_by_sort {
                self.sizes = Sizes::uniform(sorts, self.sizes.domain() + 1);
            } else if self.work + meter.work() < LEAP_AFTER || !self.sizes.leap(sorts, &blamed) {
                self.sizes.grow(sorts, &blamed);
            }
            self.has_ruled_out = blamed.is_empty() || sorts.bound.is_some_and(|bound| self.sizes.domain() > bound);
            self.has_given_up = self.has_ruled_out;
        }
        Ok(None)
    }
}

/// The interpretation without introduced symbols, and with a table for each of `vocabulary`: one that no clause
/// mentions can be anything. `None` if a table would be too large.
pub fn restrict(mut interpretation: Interpretation, vocabulary: &[Symbol], bank: &Bank) -> Option<Interpretation> {
    let signature = &bank.signature;
    interpretation.functions.retain(|&symbol, _| !signature.origin(symbol).is_introduced());
    interpretation.predicates.retain(|&symbol, _| !signature.origin(symbol).is_introduced());
    for &symbol in vocabulary {
        let entries = interpretation
            .size
            .checked_pow(signature.arity(symbol) as u32)
            .filter(|&entries| entries <= LARGEST_TABLE)?;
        match signature.kind(symbol) {
            Kind::Function => _ = interpretation.functions.entry(symbol).or_insert_with(|| vec![0; entries]),
            // A sort that needed no guards has all elements.
            Kind::Predicate => {
                interpretation.predicates.entry(symbol).or_insert_with(|| vec![signature.is_sort(symbol); entries]);
            }
        }
    }
    Some(interpretation)
}
