//! Backward simplification: finding the active clauses that a newly active one makes redundant.

use super::Simplifier;
use super::rewriting::{may_rewrite_top, reduct};
use super::subsumption::{MAX_LITERALS, Subsumption};
use crate::logic::Symbol;
use crate::saturate::clauses::active::Slot;
use crate::saturate::index::{Relation, most_specific_first};
use crate::saturate::strategy::SimplifyBy;
use crate::saturate::workspace::Workspace;

impl Simplifier<'_> {
    /// The clauses that the one at `slot` subsumes or cuts.
    pub fn subsumption_victims(&mut self, slot: Slot) -> Vec<(Slot, Subsumption)> {
        let (terms, active) = (&mut self.space.terms, self.active);
        let length = active[slot].literals.len();
        if length > MAX_LITERALS || length > 1 && self.strategy.subsume_backward_by == SimplifyBy::Units {
            return Vec::new();
        }
        let pattern = most_specific_first(terms, &active[slot].literals);
        let key = pattern[0].atom();
        let mirror = terms.sides(key).map(|[s, t]| terms.app(Symbol::EQUALS, &[t, s]));
        let summary = active.summaries[slot as usize];
        let may_yield =
            |&&other: &&Slot| summary.may_simplify(&active.summaries[other as usize]) && active.alive[other as usize];
        let mut candidates: Vec<Slot> = Vec::new();
        for key in std::iter::once(key).chain(mirror) {
            self.space.work += active.literals.candidates(terms, key, Relation::Instance, |atom, slots| {
                if self.space.subsumer.matcher.matches(terms, key, atom) {
                    candidates.extend(slots.iter().filter(may_yield).filter(|&&other| other != slot));
                }
            });
        }
        candidates.sort_unstable();
        candidates.dedup();
        self.space.work += 8 * candidates.len() as u64;
        let give_up_at = self.space.subsumer.steps + 100 * super::subsumption::MAX_SUBSUMPTION_STEPS;
        let test = |other: Slot| {
            let is_affordable = self.space.subsumer.steps < give_up_at;
            let verdict = is_affordable.then(|| {
                self.space.subsumer.test(terms, &pattern, &active[other].literals, self.strategy.subsumption_resolution)
            })??;
            Some((other, verdict))
        };
        candidates.into_iter().filter_map(test).collect()
    }

    /// The clauses that the one at `slot`, the last to be activated, rewrites.
    pub fn rewriting_victims(&mut self, slot: Slot) -> Vec<Slot> {
        let (Workspace { terms, order, subsumer, work, .. }, active) = (&mut *self.space, self.active);
        let matcher = &mut subsumer.matcher;
        let mut victims = Vec::new();
        for rule in active.demodulators.iter().rev().take_while(|rule| rule.slot == slot) {
            let mut redexes = Vec::new();
            *work += active.subterms.candidates(terms, rule.left, Relation::Instance, |term, slots| {
                if matcher.matches(terms, rule.left, term) {
                    redexes.extend(
                        slots
                            .iter()
                            .filter(|&&other| other != slot && active.alive[other as usize])
                            .map(|&other| (term, other)),
                    );
                }
            });
            for occurrences in redexes.chunk_by(|a, b| a.0 == b.0) {
                let redex = occurrences[0].0;
                matcher.matches(terms, rule.left, redex);
                let Some(result) = reduct(terms, order, rule, redex, &|var| matcher.get(var)) else { continue };
                for &(_, other) in occurrences {
                    let opposite = match active[other].literals[..] {
                        [unit] if unit.is_positive() => terms
                            .sides(unit.atom())
                            .and_then(|[s, t]| (s == redex).then_some(t).or((t == redex).then_some(s))),
                        _ => None,
                    };
                    if opposite.is_none_or(|opposite| may_rewrite_top(terms, order, rule, [redex, result, opposite])) {
                        victims.push(other);
                    }
                }
            }
        }
        victims.sort_unstable();
        victims.dedup();
        victims
    }
}
