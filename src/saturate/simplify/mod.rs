//! Forward simplification: making a clause smaller with the active set, or showing that it is redundant.
//!
//! The rules are applied in this order:
//!
//! 1. `tidy` removes repeated and plainly false literals, and finds tautologies.
//! 2. `rewriting` brings the terms to normal form, and destructive equality resolution removes literals `x ≠ t`.
//! 3. `ac` drops equations that only permute a sum.
//! 4. `subsumption` drops the clause if an active one is more general, or cuts a literal from it.
//!
//! Each step is added to the draft's history, and the assumptions of each clause used are added to the draft's own.
//! `backward` does the converse: it finds the active clauses that a new one simplifies.

pub mod ac;
mod backward;
mod joinability;
mod rewriting;
pub mod subsumption;
#[cfg(test)]
mod tests;
pub mod tidy;

use self::ac::AcTheory;
use self::subsumption::{MAX_LITERALS, Subsumption};
use self::tidy::Tidied;
use super::completeness::Loss;
use super::rules::Application;
use super::strategy::{SimplifyBy, Strategy};
use super::workspace::Workspace;
use crate::logic::{Literal, Term};
use crate::saturate::clauses::active::{ActiveSet, Slot};
use crate::saturate::clauses::arena::{self, LEFT};
use crate::saturate::clauses::draft::{Action, Draft, Id, Inference, Position, unite};

/// Longer clauses are not condensed.
const MAX_LITERALS_TO_CONDENSE: usize = 16;

/// Why a clause is not kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Redundancy {
    Tautology,
    /// This clause subsumes it.
    Subsumed(Id),
    /// It has been derived before, as this clause.
    Repeats(Id),
    /// It is too large, or is an AC tautology. Dropping it makes the search incomplete.
    Abandoned,
}

/// The simplification rules. They read the active clauses, and change only the draft that they are given.
pub struct Simplifier<'a> {
    pub space: &'a mut Workspace,
    pub active: &'a ActiveSet,
    pub strategy: &'a Strategy,
    pub ac: &'a AcTheory,
}

impl Simplifier<'_> {
    /// Simplifies a clause in place, or says why it is redundant.
    pub fn simplify(&mut self, draft: &mut Draft, simplifiers: SimplifyBy) -> Result<(), Redundancy> {
        self.check_size(draft)?;
        self.tidy(draft)?;
        loop {
            if self.rewrite(draft)? {
                self.tidy(draft)?;
            }
            if !self.inline_variable(draft) {
                break;
            }
            self.check_size(draft)?;
            self.tidy(draft)?;
        }
        if self.strategy.drop_ac_tautologies && self.ac.is_tautology(&self.space.terms, &draft.literals) {
            return Err(self.abandon(Loss::AcTautology));
        }
        self.simplify_by_units(draft)?;
        if simplifiers == SimplifyBy::All {
            self.simplify_by_non_units(draft)?;
        }
        Ok(())
    }

    #[inline]
    fn check_size(&mut self, draft: &Draft) -> Result<(), Redundancy> {
        if arena::size(&self.space.terms, &draft.literals) > self.space.max_size {
            return Err(self.abandon(Loss::TooLarge));
        }
        Ok(())
    }

    /// Drops a clause that may have been needed.
    fn abandon(&mut self, why: Loss) -> Redundancy {
        self.space.completeness.lose(why);
        Redundancy::Abandoned
    }

    fn tidy(&mut self, draft: &mut Draft) -> Result<(), Redundancy> {
        match tidy::tidy(&self.space.terms, &self.space.distinct, &mut draft.literals) {
            Tidied::Tautology => return Err(Redundancy::Tautology),
            Tidied::Shortened => draft.history.push(Inference::of(Action::Tidy, 0)),
            Tidied::Unchanged => {}
        }
        Ok(())
    }

    /// Subsumption and subsumption resolution by unit clauses, one literal at a time.
    fn simplify_by_units(&mut self, draft: &mut Draft) -> Result<(), Redundancy> {
        // From the end, so that a cut moves no literal that is still to come.
        for index in (0..draft.literals.len()).rev() {
            let literal = draft.literals[index];
            let Workspace { terms, cursor, .. } = &mut *self.space;
            let cutting = self.strategy.subsumption_resolution;
            match self.active.units.find_simplifier(terms, cursor, &[literal], cutting, &self.active.alive) {
                Some((slot, Subsumption::Subsumes)) => return Err(self.subsumed(draft, slot)),
                Some((slot, Subsumption::Cuts(_))) => self.cut(draft, index, slot),
                None if literal.is_positive() => {
                    if let Some(sides) = terms.sides(literal.atom())
                        && let Some(slot) = self.equation_within(sides)
                    {
                        return Err(self.subsumed(draft, slot));
                    }
                }
                None => {}
            }
        }
        Ok(())
    }

    /// Equality subsumption: finds a unit equation that makes `u[s] = u[t]` true, for a context `u` that is not empty.
    fn equation_within(&mut self, [mut s, mut t]: [Term; 2]) -> Option<Slot> {
        let Workspace { terms, cursor, .. } = &mut *self.space;
        while !s.is_var() && !t.is_var() && terms.symbol(s) == terms.symbol(t) {
            let mut differences = terms.args(s).iter().zip(terms.args(t)).filter(|(a, b)| a != b);
            let (Some((&a, &b)), None) = (differences.next(), differences.next()) else { break };
            (s, t) = (a, b);
            if let Some(slot) = self.active.units.find_equation(terms, cursor, [s, t], &self.active.alive) {
                return Some(slot);
            }
        }
        None
    }

    /// Subsumption and subsumption resolution by clauses of several literals.
    fn simplify_by_non_units(&mut self, draft: &mut Draft) -> Result<(), Redundancy> {
        while draft.literals.len() > 1 {
            let Workspace { terms, cursor, .. } = &mut *self.space;
            let cutting = self.strategy.subsumption_resolution;
            match self.active.non_units.find_simplifier(terms, cursor, &draft.literals, cutting, &self.active.alive) {
                Some((slot, Subsumption::Subsumes)) => return Err(self.subsumed(draft, slot)),
                Some((slot, Subsumption::Cuts(index))) => self.cut(draft, index, slot),
                None => break,
            }
        }
        Ok(())
    }

    /// Adds the assumptions of the subsuming clause to the draft, as it is redundant only while they hold.
    fn subsumed(&self, draft: &mut Draft, by: Slot) -> Redundancy {
        unite(&mut draft.assumptions, &self.active[by].assumptions);
        Redundancy::Subsumed(self.active[by].id)
    }

    /// Removes literal `index` by subsumption resolution with the clause at `by`.
    fn cut(&self, draft: &mut Draft, index: usize, by: Slot) {
        let by = &self.active[by];
        draft.literals.remove(index);
        unite(&mut draft.assumptions, &by.assumptions);
        draft.history.push(Inference {
            action: Action::SubsumptionResolution,
            main: Position::new(0, index, 0),
            side: Position::new(by.id, 0, 0),
        });
    }

    /// The conclusion of a rule with one premise, if it applies.
    fn apply_within(&mut self, literals: &[Literal], inference: Inference) -> Option<Vec<Literal>> {
        let application = Application { inference, main: literals, side: literals };
        self.space.work += 4;
        if !application.unify(&self.space.terms, &mut self.space.unifier) {
            return None;
        }
        let mut conclusion = Vec::new();
        application.conclude(&mut self.space.terms, &mut self.space.unifier, &mut conclusion);
        self.space.work += 4 * u64::from(arena::size(&self.space.terms, literals));
        Some(conclusion)
    }

    /// Destructive equality resolution: replaces `x ≠ t ∨ C` by `C{x = t}`, and returns whether it did. On input
    /// clauses this is mere preprocessing. On derived ones it can cost completeness (Waldmann, 2024).
    fn inline_variable(&mut self, draft: &mut Draft) -> bool {
        let is_input = draft.history[0].action == Action::Input && !self.strategy.is_classroom();
        let is_allowed = is_input || self.strategy.inline_variables;
        if !is_allowed || draft.literals.len() > MAX_LITERALS {
            return false;
        }
        for (index, literal) in draft.literals.iter().enumerate() {
            let Some([s, t]) = self.space.terms.sides(literal.atom()) else { continue };
            let [main, side] = [LEFT, LEFT + self.space.terms.size(s)].map(|offset| Position::new(0, index, offset));
            let inference = Inference { action: Action::EqualityResolution, main, side };
            if !literal.is_positive()
                && (s.is_var() || t.is_var())
                && let Some(conclusion) = self.apply_within(&draft.literals, inference)
            {
                if !is_input {
                    self.space.completeness.lose(Loss::InlinedVariable);
                }
                draft.literals = conclusion;
                draft.history.push(inference);
                return true;
            }
        }
        false
    }

    /// Condensation: replaces the clause by a factor that subsumes it, as long as there is one.
    pub fn condense(&mut self, draft: &mut Draft) {
        while draft.literals.len() <= MAX_LITERALS_TO_CONDENSE
            && let Some((inference, factor)) = self.subsuming_factor(&draft.literals)
        {
            draft.literals = factor;
            draft.history.extend([inference, Inference::of(Action::Tidy, 0)]);
        }
    }

    /// A smaller factor of the clause that subsumes it, with the inference that gives the factor.
    fn subsuming_factor(&mut self, literals: &[Literal]) -> Option<(Inference, Vec<Literal>)> {
        let pairs = (0..literals.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        pairs.filter(|&(i, j)| literals[i].is_positive() == literals[j].is_positive()).find_map(|(i, j)| {
            let inference =
                Inference { action: Action::Factoring, main: Position::new(0, i, 0), side: Position::new(0, j, 0) };
            let mut factor = self.apply_within(literals, inference)?;
            let fits = arena::size(&self.space.terms, &factor) < arena::size(&self.space.terms, literals)
                && tidy::tidy(&self.space.terms, &self.space.distinct, &mut factor) != Tidied::Tautology;
            (fits && self.space.subsumer.test(&self.space.terms, &factor, literals, false).is_some())
                .then_some((inference, factor))
        })
    }
}
