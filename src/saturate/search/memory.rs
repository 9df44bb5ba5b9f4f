//! Keeping a long search small: garbage collection, and the limit on the passive set.
//!
//! The arena never frees a term, and no index can remove an entry. When garbage outweighs the living active clauses,
//! those are copied to a new arena and indexed again. All other clauses are packed in the store and need no arena.

use super::{Halt, Prover};
use crate::logic::Stop;
use crate::saturate::clauses::active::ActiveSet;
use crate::saturate::clauses::arena::{self, Arena};
use crate::saturate::completeness::Loss;
use crate::saturate::passive::extractor::FeatureExtractor;
use crate::saturate::rules::Triggers;
use crate::saturate::strategy::Triggering;

/// By how many the dead slots of the active set may outnumber the living ones.
const SPARE_DEAD_SLOTS: usize = 200;

/// The size in words at which to collect garbage next, for an arena that now holds none.
pub fn next_collection(terms: &Arena) -> usize {
    const GROWTH_FACTOR: usize = 12;
    const LEAST_WORDS: usize = 1 << 20;
    const MOST_NEW_WORDS: usize = 1 << 26;
    (GROWTH_FACTOR * terms.footprint()).max(LEAST_WORDS).min(terms.footprint() + MOST_NEW_WORDS)
}

impl Prover {
    /// Collects garbage and prunes the passive set, if either is due.
    pub(super) fn reclaim_memory(&mut self) -> Result<(), Halt> {
        let dead = self.active.clauses.len() - self.active.count();
        if self.space.terms.footprint() > self.collect_at || dead > self.active.count() + SPARE_DEAD_SLOTS {
            self.collect_garbage()?;
        }
        if self.passive.count > self.strategy.max_passive {
            self.space.completeness.lose(Loss::NoRoom);
            self.space.work += 5 * self.passive.count as u64;
            self.passive.prune(&mut self.store, self.strategy.max_passive / 2);
            self.store.compact();
        } else if self.space.completeness.loss().is_some() && self.passive.count < self.strategy.max_passive / 16 {
            // The passive set has nearly drained, so it has room for any clause again.
            self.passive.lift_limits();
        }
        if self.store.is_full() { Err(Halt::Stopped(Stop::Memory)) } else { Ok(()) }
    }

    /// Copies the living active clauses to a new arena and indexes them anew.
    fn collect_garbage(&mut self) -> Result<(), Halt> {
        let old_terms = std::mem::take(&mut self.space.terms);
        let empty = ActiveSet::new(self.active.equality, &self.strategy);
        let ActiveSet { clauses, alive, .. } = std::mem::replace(&mut self.active, empty);
        let mut triggers = Triggers::default();
        for term in &mut self.goal_terms {
            *term = arena::copy(&old_terms, &mut self.space.terms, *term);
            FeatureExtractor::mark_goal_term(&mut self.space.terms, *term);
        }
        for (mut clause, is_alive) in clauses.into_iter().zip(alive) {
            if !is_alive {
                continue;
            }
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
