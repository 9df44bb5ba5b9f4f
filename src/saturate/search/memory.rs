//! Keeping a long search small: garbage collection, and the limit on the passive set.

use super::{Halt, Prover};
use crate::logic::Stop;
use crate::saturate::clauses::active::{ActiveClause, ActiveSet};
use crate::saturate::clauses::arena::{self, Arena};
use crate::saturate::completeness::Loss;
use crate::saturate::passive::extractor::FeatureExtractor;
use crate::saturate::rules::Triggers;
use crate::saturate::strategy::Triggering;

/// The size that the arena may reach, given that it now holds no garbage.
pub fn next_collection(terms: &Arena) -> usize {
    const LEAST_WORDS: usize = 1 << 20;
    (12 * terms.footprint()).max(LEAST_WORDS).min(terms.footprint() + (1 << 26))
}

impl Prover {
    pub(super) fn reclaim_memory(&mut self) -> Result<(), Halt> {
        let dead = self.active.clauses.len() - self.active.count();
        if self.space.terms.footprint() > self.collect_at || dead > self.active.count() + 200 {
            self.collect_garbage()?;
        }
        if self.passive.count > self.strategy.room {
            self.space.completeness.lose(Loss::NoRoom);
            self.space.work += 5 * self.passive.count as u64;
            self.passive.prune(&mut self.store, self.strategy.room / 2);
            self.store.compact();
        } else if self.space.completeness.loss().is_some() && self.passive.count < self.strategy.room / 16 {
            self.passive.lift_limits();
        }
        if self.store.is_full() { Err(Halt::Stopped(Stop::Memory)) } else { Ok(()) }
    }

    /// Copies the living active clauses to a new arena and indexes them anew. All other clauses are packed.
    fn collect_garbage(&mut self) -> Result<(), Halt> {
        let old_terms = std::mem::take(&mut self.space.terms);
        let empty = ActiveSet::new(self.active.equality, &self.strategy);
        let ActiveSet { clauses, alive, .. } = std::mem::replace(&mut self.active, empty);
        let mut triggers = Triggers::default();
        for term in &mut self.goal_terms {
            *term = arena::copy(&old_terms, &mut self.space.terms, *term);
            FeatureExtractor::mark_goal_term(&mut self.space.terms, *term);
        }
        for (mut clause, _) in clauses.into_iter().zip(alive).filter(|&(_, alive): &(ActiveClause, bool)| alive) {
            for literal in &mut clause.literals {
                *literal = literal.with_atom(arena::copy(&old_terms, &mut self.space.terms, literal.atom()));
            }
            self.space.work += 100 + 20 * u64::from(arena::size(&self.space.terms, &clause.literals));
            FeatureExtractor::mark_active(&mut self.space.terms, &clause.literals, clause.lineage.supported);
            let slot = self.active.insert(&mut self.space.terms, &mut self.space.order, clause);
            if self.strategy.triggers != Triggering::Never {
                self.generator().index_triggers(&mut triggers, slot);
            }
            self.charge()?;
        }
        self.triggers = triggers;
        self.collect_at = next_collection(&self.space.terms);
        Ok(())
    }
}
