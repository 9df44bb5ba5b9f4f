//! The generating rules of the superposition calculus. σ is a most general unifier throughout.
//!
//! ```text
//!  C ∨ A    D ∨ ¬B             C ∨ L ∨ K             D[u]    C ∨ l = r
//! ----------------- A σ = B σ  ----------- L σ = K σ  ------------------- l σ = u σ
//!    (C ∨ D) σ                 (C ∨ L) σ                (D[r] ∨ C) σ
//!    resolution                 factoring               superposition
//!
//!  C ∨ s ≠ t                   C ∨ s = t ∨ u = v
//! ----------- s σ = t σ       ----------------------- s σ = u σ
//!     C σ                     (C ∨ t ≠ v ∨ u = v) σ
//! equality resolution           equality factoring
//! ```
//!
//! The search and the rebuilding of a proof both draw conclusions here. `selection` chooses the literals, `partners`
//! finds the inferences to try, and `restrictions` rejects those that the ordering makes needless.
//! `triggers` and `unit_resulting` add shortcuts to the calculus.
//!
//! # Adding a rule
//!
//! A rule that is only several existing steps in a row needs nothing new in a proof: write it as `unit_resulting.rs` is
//! written, and call it from `search/generation.rs`. A rule that deletes or shortens a clause belongs in `simplify`.
//! A rule that is sound only for symbols of some kind, such as injective functions, needs a fact that the checker and
//! the model finder must know too. Have the reader state that fact as an axiom, and the rule is then resolution with it.
//! (`DistinctConstants` shows the other way, and how many places it touches.)
//!
//! For a new rule that draws a conclusion in one step:
//!
//! 1. Add a variant to `Action` (clauses/draft.rs), to `Action::ALL` in the same place, and to the methods that say
//!    which premises it has.
//! 2. Offer the inference in `partners.rs`, and reject its needless cases in `restrictions.rs`. Below,
//!    `Application::unify` unifies the terms at its two positions, and `Application::conclude` builds its conclusion.
//! 3. In `Replay::apply` (proof/mod.rs), say which `evidence::Rule` it is in a proof. If none fits, add one, as
//!    evidence/rule.rs describes. The checker refuses a step that it does not know.
//! 4. Give `Strategy` a switch for it, which is off by default, so that the classroom strategy does without it. Add the
//!    switch to benches/tuning/space.py, and let the tuner bring it into solve/schedule.json.
//! 5. Name it for `--trace` in report/trace.rs, and test it by itself in `tests.rs` here.

mod multi_step;
mod partners;
mod restrictions;
mod selection;
#[cfg(test)]
mod tests;
mod triggers;
mod unit_resulting;

pub use self::multi_step::MAX_UNIT_STEPS;
pub use self::triggers::Triggers;
use super::clauses::active::ActiveSet;
use super::strategy::Strategy;
use super::workspace::Workspace;
use crate::logic::{Literal, Side, Symbol, Term, Unifier};
use crate::saturate::clauses::arena::{Arena, sides_from, subterm_at};
use crate::saturate::clauses::draft::{Action, Draft, Inference, Position, unite};

/// The variable banks of the two premises. The unifier keeps them apart, so no clause has to be renamed.
pub const MAIN: Side = 0;
pub const SIDE: Side = 1;

/// The generating rules, applied to the active clauses, which they do not change.
///
/// The search uses them on a given clause in three steps:
///
/// 1. [`Generator::prepare`] selects the literals on which the clause makes inferences.
/// 2. [`Generator::inferences`] asks the indexes for the inferences to try on one of those literals.
/// 3. [`Generator::infer`] unifies, checks the ordering, and builds the conclusion of one inference.
pub struct Generator<'a> {
    pub space: &'a mut Workspace,
    pub active: &'a ActiveSet,
    pub strategy: &'a Strategy,
}

impl Generator<'_> {
    /// Writes the conclusion of an inference, whose positions name slots, into `draft`. Returns false if there is no
    /// unifier, or the ordering makes the inference needless.
    #[inline]
    pub fn infer(&mut self, inference: Inference, draft: &mut Draft) -> bool {
        let main = &self.active[inference.main.clause];
        let side = &self.active[inference.side.clause];
        self.space.work += 12;
        let application = Application { inference, main: &main.literals, side: &side.literals };
        if !application.unify(&self.space.terms, &mut self.space.unifier) || !self.is_needed(inference) {
            return false;
        }
        // A history names clauses by their ids, as slots do not last.
        let mut recorded = inference;
        recorded.main.clause = main.id;
        recorded.side.clause = side.id;
        draft.restart(recorded, main.lineage.child(inference.action.has_side_premise().then_some(side.lineage)));
        draft.assumptions.extend_from_slice(&main.assumptions);
        unite(&mut draft.assumptions, &side.assumptions);
        application.conclude(&mut self.space.terms, &mut self.space.unifier, &mut draft.literals);
        true
    }
}

/// An inference with the literals of its premises. A rule with one premise has it in both places.
#[derive(Clone, Copy)]
pub struct Application<'a> {
    pub inference: Inference,
    pub main: &'a [Literal],
    pub side: &'a [Literal],
}

fn atom_at(literals: &[Literal], position: Position) -> Term {
    literals[position.literal as usize].atom()
}

impl Application<'_> {
    pub fn main_atom(&self) -> Term {
        atom_at(self.main, self.inference.main)
    }

    pub fn side_atom(&self) -> Term {
        atom_at(self.side, self.inference.side)
    }

    /// Finds σ, if there is one.
    pub fn unify(&self, terms: &Arena, unifier: &mut Unifier) -> bool {
        let Inference { action, main, side } = self.inference;
        let bank = if action.has_side_premise() || action == Action::Instance { SIDE } else { MAIN };
        let s = subterm_at(terms, self.main_atom(), main.offset);
        let t = subterm_at(terms, self.side_atom(), side.offset);
        unifier.unify(terms, (s, MAIN), (t, bank))
    }

    /// Appends the conclusion, once `unify` has succeeded.
    pub fn conclude(&self, terms: &mut Arena, unifier: &mut Unifier, conclusion: &mut Vec<Literal>) {
        let Inference { action, main, side } = self.inference;
        // Appends the instances of a premise's literals, except the one that the inference has `spent`.
        let mut keep_rest = |terms: &mut Arena, unifier: &mut Unifier, literals: &[Literal], bank, spent: Position| {
            let rest = (0..).zip(literals).filter(|&(index, _)| index != spent.literal);
            conclusion
                .extend(rest.map(|(_, literal)| literal.with_atom(unifier.instance(terms, literal.atom(), bank))));
        };
        match action {
            Action::Resolution => {
                keep_rest(terms, unifier, self.main, MAIN, main);
                keep_rest(terms, unifier, self.side, SIDE, side);
            }
            Action::Superposition => {
                let old = subterm_at(terms, self.main_atom(), main.offset);
                let [_, new] = sides_from(terms, self.side_atom(), side.offset);
                let rewritten: smallvec::SmallVec<[Literal; 8]> = self
                    .main
                    .iter()
                    .map(|literal| literal.with_atom(replace(terms, unifier, literal.atom(), old, new)))
                    .collect();
                keep_rest(terms, unifier, self.side, SIDE, side);
                conclusion.splice(0..0, rewritten);
            }
            Action::EqualityFactoring => {
                keep_rest(terms, unifier, self.main, MAIN, main);
                let others = [(self.main_atom(), main), (self.side_atom(), side)].map(|(atom, position)| {
                    let [_, other] = sides_from(terms, atom, position.offset);
                    unifier.instance(terms, other, MAIN)
                });
                conclusion.push(Literal::new(false, terms.app(Symbol::EQUALS, &others)));
            }
            // No literal is spent.
            Action::Instance => keep_rest(terms, unifier, self.main, MAIN, Position { literal: u32::MAX, ..main }),
            Action::Factoring | Action::EqualityResolution => keep_rest(terms, unifier, self.main, MAIN, side),
            _ => unreachable!("{action:?} is no generating rule"),
        }
    }
}

/// Applies σ to a term of the main premise, and puts `new σ` in the place of every occurrence of `old`.
fn replace(terms: &mut Arena, unifier: &mut Unifier, term: Term, old: Term, new: Term) -> Term {
    if term == old {
        unifier.instance(terms, new, SIDE)
    } else if terms.size(term) <= terms.size(old) {
        unifier.instance(terms, term, MAIN)
    } else {
        terms.map_args(term, |terms, arg| replace(terms, unifier, arg, old, new))
    }
}
