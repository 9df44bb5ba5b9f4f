//! The goal's ground subterms, and names for them.
//!
//! With an equation such as `f(a, b) = c` for each of them, every term that equals part of the goal rewrites to a
//! constant. So the clauses that bear on the goal become the smallest, and are given early. The idea is Twee's.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Preprocessed;
use crate::logic::{Literal, Symbol, Term};
use crate::saturate::clauses::arena::{Arena, for_each_subterm};
use crate::saturate::clauses::draft::{Action, Draft, Inference, Lineage};
use crate::saturate::clauses::store::State;

const MOST_TERMS: usize = 200;

/// The ground subterms of the goals that are not constants, smallest first.
pub fn ground_subterms<'a>(terms: &Arena, goals: impl Iterator<Item = &'a Draft>) -> Vec<Term> {
    let mut found = FxHashSet::default();
    for literal in goals.flat_map(|goal| &goal.literals) {
        for_each_subterm(terms, literal.atom(), 0, &mut |term, offset| {
            if offset == 0 || !terms.is_ground(term) {
                return true;
            }
            terms.arity(term) > 0 && found.insert(term)
        });
    }
    let mut found: Vec<Term> = found.into_iter().collect();
    found.sort_unstable_by_key(|&term| (terms.size(term), term));
    found.truncate(MOST_TERMS);
    found
}

/// Adds a new constant for each of the goal's terms, and an equation that defines it.
pub fn name_terms(Preprocessed { symbols, terms, store, clauses, goal_terms, .. }: &mut Preprocessed) {
    let mut names = FxHashMap::default();
    for term in std::mem::take(goal_terms) {
        let symbol = symbols.fresh_constant();
        symbols[symbol].in_goal = true;
        let flat = terms.map_args(term, |_, arg| names.get(&arg).copied().unwrap_or(arg));
        let name = terms.app(symbol, &[]);
        names.insert(term, name);
        let literals = vec![Literal::new(true, terms.app(Symbol::EQUALS, &[flat, name]))];
        let lineage = Lineage { supported: true, ..Lineage::default() };
        let mut draft = Draft::new(literals, Inference::of(Action::Definition, 0), lineage);
        // The proof needs the definition in the store. It is marked as discarded, or its copy would be dropped as a
        // repeat.
        draft.history[0] = Inference::of(Action::Copy, store.add(terms, &draft, State::Discarded));
        clauses.push(draft);
    }
}
