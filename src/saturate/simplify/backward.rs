//! Backward simplification: finding the active clauses that a newly active one makes redundant.

use super::Simplifier;
use super::rewriting::{may_rewrite_top, reduct};
use super::subsumption::{MAX_LITERALS, MAX_SUBSUMPTION_STEPS, Subsumption};
use crate::logic::{Literal, Symbol, Term};
use crate::saturate::clauses::active::Slot;
use crate::saturate::clauses::arena::Arena;
use crate::saturate::index::{Relation, most_specific_first};
use crate::saturate::strategy::SimplifyBy;
use crate::saturate::workspace::Workspace;

/// The steps that all subsumption tests for one given clause may take together.
const MAX_BACKWARD_STEPS: u64 = 100 * MAX_SUBSUMPTION_STEPS;

impl Simplifier<'_> {
    /// The active clauses that the one at `slot` subsumes or cuts a literal from.
    pub fn subsumption_victims(&mut self, slot: Slot) -> Vec<(Slot, Subsumption)> {
        let active = self.active;
        let length = active[slot].literals.len();
        if length > MAX_LITERALS || length > 1 && self.strategy.subsume_backward_by == SimplifyBy::Units {
            return Vec::new();
        }
        let pattern = most_specific_first(&self.space.terms, &active[slot].literals);
        let candidates = self.subsumption_candidates(slot, pattern[0].atom());
        let Workspace { terms, subsumer, work, .. } = &mut *self.space;
        *work += 8 * candidates.len() as u64;
        let give_up_at = subsumer.steps + MAX_BACKWARD_STEPS;
        let mut victims = Vec::new();
        for other in candidates {
            if subsumer.steps >= give_up_at {
                break;
            }
            if let Some(verdict) =
                subsumer.test(terms, &pattern, &active[other].literals, self.strategy.subsumption_resolution)
            {
                victims.push((other, verdict));
            }
        }
        victims
    }

    /// The other clauses that have an instance of `key`, an atom of the clause at `slot`, and pass the quick test.
    #[inline]
    fn subsumption_candidates(&mut self, slot: Slot, key: Term) -> Vec<Slot> {
        let terms = &mut self.space.terms;
        let active = self.active;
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
        candidates
    }

    /// The active clauses that the one at `slot` rewrites. It must be the last that was activated.
    pub fn rewriting_victims(&mut self, slot: Slot) -> Vec<Slot> {
        let Workspace { terms, order, subsumer, work, .. } = &mut *self.space;
        let active = self.active;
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
            for occurrences in redexes.chunk_by(|(a, _), (b, _)| a == b) {
                let (redex, _) = occurrences[0];
                matcher.matches(terms, rule.left, redex);
                let Some(result) = reduct(terms, order, rule, redex, &|var| matcher.get(var)) else { continue };
                for &(_, other) in occurrences {
                    let opposite = opposite_side(terms, &active[other].literals, redex);
                    if opposite.is_none_or(|opposite| may_rewrite_top(terms, order, rule, redex, result, opposite)) {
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

/// If the clause is a positive unit equation and `side` is one of its sides, returns the other.
#[inline]
fn opposite_side(terms: &Arena, literals: &[Literal], side: Term) -> Option<Term> {
    let [unit] = literals else { return None };
    match terms.sides(unit.atom()) {
        Some([s, t]) if unit.is_positive() && s == side => Some(t),
        Some([s, t]) if unit.is_positive() && t == side => Some(s),
        _ => None,
    }
}
