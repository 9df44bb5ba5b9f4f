//! Checking that guards may be left out, after Blanchette, Böhme, Popescu and Smallbone's featherweight guards.
//!
//! Take a typed model, and let every element of its union stand also for some element of each other sort. The guarded
//! statements stay true. Without its guard, a variable ranges over those stand-ins too, and only an equation with the
//! variable itself as a side can tell them from the real ones: by being false. That does no harm unless the variable is
//! universal and the equation asserted. The argument needs all statements and the query to be well sorted.

use super::{CheckResult, Checker, require, wrong};
use crate::evidence::{Premise, Rule};
use crate::logic::{Bank, Formula, Sorts, Symbol, Terms, Var};

/// Whether a part is in effect denied, and asserted. Within an equivalence it is both.
type Signs = [bool; 2];

fn signs_of_child(formula: &Formula, place: usize, [denied, asserted]: Signs) -> Signs {
    match (formula, place) {
        (Formula::Not(_) | Formula::Implies(..), 0) => [asserted, denied],
        (Formula::Iff(..) | Formula::Xor(..), _) => [true; 2],
        _ => [denied, asserted],
    }
}

fn is_equated(var: Var, formula: &Formula, signs: Signs, terms: &Terms) -> bool {
    match formula {
        Formula::Atom(atom) => signs[1] && terms.sides(*atom).is_some_and(|sides| sides.contains(&var.into())),
        _ => formula
            .children()
            .enumerate()
            .any(|(place, child)| is_equated(var, child, signs_of_child(formula, place, signs), terms)),
    }
}

fn is_erasure(old: &Formula, new: &Formula, signs: Signs, sorts: &Sorts, terms: &Terms) -> bool {
    let is_alike = match (old, new) {
        (Formula::Forall(a, _), Formula::Forall(b, _)) | (Formula::Exists(a, _), Formula::Exists(b, _)) => a == b,
        (Formula::Atom(a), Formula::Atom(b)) => a == b,
        _ => {
            std::mem::discriminant(old) == std::mem::discriminant(new)
                && old.children().count() == new.children().count()
        }
    };
    let mut children = old.children().zip(new.children()).enumerate();
    match (sorts.binder(old, terms), sorts.binder(new, terms), new.children().next()) {
        _ if !is_alike => false,
        (Some((var, _, scope)), None, Some(bare)) => {
            let is_universal = signs[usize::from(matches!(old, Formula::Forall(..)))];
            !(is_universal && is_equated(var, scope, signs, terms)) && is_erasure(scope, bare, signs, sorts, terms)
        }
        _ => children.all(|(place, (a, b))| is_erasure(a, b, signs_of_child(old, place, signs), sorts, terms)),
    }
}

/// The unknowns of a question have their guards after all their quantifiers.
fn is_well_sorted(formula: &Formula, scope: &mut Vec<(Var, Symbol)>, sorts: &Sorts, bank: &Bank) -> bool {
    let (outer, mut rest) = (scope.len(), formula);
    if let Some((var, sort, inner)) = sorts.binder(formula, &bank.terms) {
        scope.push((var, sort));
        rest = inner;
    } else {
        let mut unknowns = Vec::new();
        while let Formula::Exists(var, body) = rest {
            unknowns.push(*var);
            rest = body;
        }
        for var in unknowns {
            let Formula::And(parts) = rest else { return false };
            let ([_, inner], Some((sort, own))) =
                (&parts[..], parts.first().and_then(|first| sorts.guard(first, &bank.terms)))
            else {
                return false;
            };
            if own != var || scope[outer..].iter().any(|other| other.0 == var) {
                return false;
            }
            scope.push((var, sort));
            rest = inner;
        }
    }
    let holds = match rest {
        _ if scope.len() > outer => is_well_sorted(rest, scope, sorts, bank),
        Formula::Atom(atom) => sorts.check(*atom, scope, bank).is_ok(),
        Formula::Forall(..) => false,
        _ => rest.children().all(|child| is_well_sorted(child, scope, sorts, bank)),
    };
    scope.truncate(outer);
    holds
}

impl Checker<'_> {
    pub(super) fn erasure(&mut self, premise: &Premise, formula: &Formula) -> CheckResult {
        let sorts = self.bank.signature.sorts.as_deref().ok_or_else(|| wrong("the input has no sorts"))?;
        let query = self.given.query.map(|query| query.formula());
        self.meter.spend(20 * query.as_ref().map_or(0, Formula::size) as u64)?;
        require(
            query.is_none_or(|query| is_well_sorted(&query, &mut Vec::new(), sorts, self.bank)),
            "the query is not well sorted",
        )?;
        let is_input = matches!(self.derivation.step(premise.step).rule, Rule::Input(_) | Rule::NegatedQuery);
        require(is_input, "its premise is not part of the input")?;
        require(
            is_erasure(self.formula_of(premise)?, formula, [false, true], sorts, &self.bank.terms),
            "it leaves out more than the guards that can be spared",
        )
    }
}
