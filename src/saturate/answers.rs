//! Answer extraction: collecting the clauses of answer literals alone, and deciding how long to look for more.

use super::arena::for_each_subterm;
use super::draft::Id;
use super::prover::{Halt, Prover};
use crate::logic::{Literal, Origin};

/// The work allowed for finding one more answer, unless the first took longer.
const BRIEFLY: u64 = 1_500_000;

#[derive(Debug)]
pub struct Answers {
    pub found: Vec<Id>,
    wanted: usize,
    /// Those that nothing better can replace: definite, and in the user's own symbols.
    final_ones: usize,
    patience: u64,
}

impl Answers {
    pub fn new(wanted: usize) -> Answers {
        Answers { found: Vec::new(), wanted, final_ones: 0, patience: 0 }
    }
}

impl Prover {
    #[inline]
    pub(super) fn is_answer(&self, literal: Literal) -> bool {
        self.symbols[self.terms.symbol(literal.atom())].origin == Origin::Answer
    }

    /// True of the empty clause too.
    #[inline]
    pub(super) fn is_answer_clause(&self, literals: &[Literal]) -> bool {
        literals.iter().all(|&literal| self.is_answer(literal))
    }

    pub(super) fn record_answer(&mut self, id: Id, literals: &[Literal]) -> Result<(), Halt> {
        let mut is_named = true;
        for literal in literals {
            for_each_subterm(&self.terms, literal.atom(), 0, &mut |term, _| {
                is_named &= self.symbols[self.terms.symbol(term)].origin != Origin::Skolem;
                is_named
            });
        }
        let (answers, work) = (&mut self.answers, self.meter.work());
        let is_final = is_named && literals.len() == 1;
        if answers.found.is_empty() {
            answers.patience = work.max(BRIEFLY);
        }
        // Skolem terms and long disjunctions come without end, and earn no more time.
        if is_final || answers.found.is_empty() {
            self.budget = work.saturating_add(answers.patience);
        }
        self.store.adopt(id);
        answers.found.push(id);
        answers.final_ones += usize::from(is_final);
        // An answer that has been rewritten was counted in both forms.
        if answers.final_ones >= answers.wanted {
            let stale =
                answers.found.iter().filter(|&&id| self.store.state(id) == super::store::State::Redundant).count();
            if answers.final_ones.saturating_sub(stale) >= answers.wanted {
                return Err(Halt::Spent);
            }
        }
        Ok(())
    }
}
