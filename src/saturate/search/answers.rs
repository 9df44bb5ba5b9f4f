//! Answer extraction: collecting answers, and deciding how long to look for more.
//!
//! A query with variables gets an *answer literal*, which records their bindings. A clause that has only answer
//! literals is an answer: `ans(a)` is a definite one, and `ans(a) ∨ ans(b)` says that one of the two holds.

use crate::logic::{Literal, Origin};
use crate::saturate::clauses::arena::for_each_subterm;
use crate::saturate::clauses::draft::Id;
use crate::saturate::clauses::store::{State, Store};
use crate::saturate::workspace::Workspace;

/// The work allowed for finding one more answer, unless the first took longer.
const LEAST_PATIENCE: u64 = 1_500_000;

#[derive(Debug)]
pub struct Answers {
    pub found: Vec<Id>,
    wanted: usize,
    /// How many answers are final: definite and free of Skolem symbols, so that no better answer can replace them.
    final_ones: usize,
    /// The work allowed for finding the next answer.
    patience: u64,
}

impl Answers {
    pub fn new(wanted: usize) -> Answers {
        Answers { found: Vec::new(), wanted, final_ones: 0, patience: 0 }
    }

    /// Records an answer that was found after so much `work`. Returns the search's new budget, if that changes.
    pub fn record(&mut self, space: &Workspace, id: Id, literals: &[Literal], work: u64) -> Option<u64> {
        let mut is_named = true;
        for literal in literals {
            for_each_subterm(&space.terms, literal.atom(), 0, &mut |term, _| {
                is_named &= space.symbols[space.terms.symbol(term)].origin != Origin::Skolem;
                is_named
            });
        }
        let is_final = is_named && literals.len() == 1;
        let is_first = self.found.is_empty();
        if is_first {
            self.patience = work.max(LEAST_PATIENCE);
        }
        self.found.push(id);
        self.final_ones += usize::from(is_final);
        // There may be endless answers with Skolem terms or long disjunctions, so those earn no more time.
        (is_final || is_first).then(|| work.saturating_add(self.patience))
    }

    pub fn are_enough(&self, store: &Store) -> bool {
        // An answer that has been rewritten was counted in both forms.
        let stale = || self.found.iter().filter(|&&id| store.state(id) == State::Redundant).count();
        self.final_ones >= self.wanted && self.final_ones.saturating_sub(stale()) >= self.wanted
    }
}
