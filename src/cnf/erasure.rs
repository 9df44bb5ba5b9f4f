//! Leaving out the guards of a typed problem, wherever that does not change whether it is satisfiable.
//!
//! Guards (see `logic::Sorts`) make every clause longer, and most are not needed. They matter only where a formula
//! can bound the size of a sort, as `∀x:s (x = a ∨ x = b)` does. Without its guard, that would bound all sorts.
//!
//! A variable is *naked* if it is by itself a side of a positive equation. A sort with no naked universal variable is
//! *monotonic*, and needs no guard at all. Any other sort keeps the guards of its naked and of its existential
//! variables, and keeps its typing statements. check/sorts.rs says why this is sound.

use rustc_hash::FxHashSet;

use super::polarity::Polarity;
use crate::logic::{Claim, Formula, Problem, Sorts, Symbol, Terms, Var};

/// The sorts that keep guards. They are the sorts that are not monotonic, and the sorts of a query's unknowns, whose
/// guards make the answers well sorted.
#[derive(Clone, Debug, Default)]
pub struct GuardedSorts(FxHashSet<Symbol>);

fn children(formula: &Formula, polarity: Polarity) -> impl Iterator<Item = (&Formula, Polarity)> {
    formula.children().enumerate().map(move |(index, child)| (child, polarity.of_child(formula, index)))
}

fn is_naked(var: Var, formula: &Formula, polarity: Polarity, terms: &Terms) -> bool {
    match formula {
        Formula::Atom(atom) => polarity.positive && terms.sides(*atom).is_some_and(|sides| sides.contains(&var.into())),
        _ => children(formula, polarity).any(|(child, polarity)| is_naked(var, child, polarity, terms)),
    }
}

/// Whether a quantifier gives a `∀` in negation normal form. Within an equivalence it gives both a `∀` and an `∃`.
fn acts_as_universal(quantified: &Formula, polarity: Polarity) -> bool {
    if matches!(quantified, Formula::Forall(..)) { polarity.positive } else { polarity.negative }
}

fn acts_as_existential(quantified: &Formula, polarity: Polarity) -> bool {
    if matches!(quantified, Formula::Forall(..)) { polarity.negative } else { polarity.positive }
}

impl GuardedSorts {
    pub fn new(problem: &Problem, sorts: &Sorts, terms: &Terms) -> GuardedSorts {
        let mut guarded = GuardedSorts::default();
        for statement in problem.statements.iter() {
            if let Claim::Formula(formula) = &statement.claim {
                guarded.collect(formula, Polarity::POSITIVE, sorts, terms);
            }
        }
        // A query is negated, but `--decide` also asserts it.
        let polarity = Polarity { positive: problem.may_assert_query, negative: true };
        for query in &problem.queries {
            guarded.collect(&query.body, polarity, sorts, terms);
        }
        guarded
    }

    /// Adds the sorts that must keep guards because of this formula.
    fn collect(&mut self, formula: &Formula, polarity: Polarity, sorts: &Sorts, terms: &Terms) {
        // The guards of quantifiers are skipped below, so a guard that is met here is that of an unknown.
        if let Some((sort, _)) = sorts.guard(formula, terms) {
            self.0.insert(sort);
        }
        if let Some((var, sort, scope)) = sorts.binder(formula, terms) {
            if acts_as_universal(formula, polarity) && is_naked(var, scope, polarity, terms) {
                self.0.insert(sort);
            }
            self.collect(scope, polarity, sorts, terms);
        } else {
            for (child, polarity) in children(formula, polarity) {
                self.collect(child, polarity, sorts, terms);
            }
        }
    }

    /// Whether a typing statement is needed: whether its last atom is of a sort that keeps guards.
    pub fn needs(&self, typing: &Formula, terms: &Terms) -> bool {
        let mut is_needed = false;
        typing.for_each_atom(&mut |atom| is_needed = self.0.contains(&terms.symbol(atom)));
        is_needed
    }

    /// The formula without the guards that it can do without.
    pub fn erase(&self, formula: &Formula, polarity: Polarity, sorts: &Sorts, terms: &Terms) -> Formula {
        if let Some((var, sort, scope)) = sorts.binder(formula, terms) {
            let keeps_guard = self.0.contains(&sort)
                && (acts_as_existential(formula, polarity) || is_naked(var, scope, polarity, terms));
            if !keeps_guard {
                let scope = self.erase(scope, polarity, sorts, terms);
                return if matches!(formula, Formula::Forall(..)) {
                    scope.forall(&[var])
                } else {
                    scope.exists(&[var])
                };
            }
        }
        let mut index = 0;
        formula.map_children(|child| {
            let erased = self.erase(child, polarity.of_child(formula, index), sorts, terms);
            index += 1;
            erased
        })
    }
}
