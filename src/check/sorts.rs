//! The rule of sort erasure: checking that guards may be left out, after Blanchette, Böhme, Popescu and Smallbone's
//! featherweight guards.
//!
//! Take a typed model, and let each of its elements also stand in for some element of each other sort. The guarded
//! statements stay true. Without its guard, a variable ranges over those stand-ins too. Only an equation with the
//! variable itself as a side can tell a stand-in from the real element, by being false. That does no harm unless the
//! variable is universal and the equation is positive, so only such a variable must keep its guard.
//!
//! The argument needs all statements and the query to be well sorted. So must the answers be: once its guard is gone,
//! `∀x:cat cat(mother(x))` has the instance `cat(mother(rex))`, which speaks of the cat that the dog stands in for.

use rustc_hash::FxHashMap;

use super::{CheckResult, Checker, require, wrong};
use crate::evidence::{Premise, Rule};
use crate::logic::{Bank, Clause, Formula, Query, Sorts, Symbol, Terms, Var};

/// Whether a subformula is asserted, and whether it is denied. Within an equivalence it is both.
#[derive(Clone, Copy)]
struct Polarity {
    positive: bool,
    negative: bool,
}

impl Polarity {
    const POSITIVE: Polarity = Polarity { positive: true, negative: false };

    fn of_child(self, formula: &Formula, index: usize) -> Polarity {
        match (formula, index) {
            (Formula::Not(_) | Formula::Implies(..), 0) => {
                Polarity { positive: self.negative, negative: self.positive }
            }
            (Formula::Iff(..) | Formula::Xor(..), _) => Polarity { positive: true, negative: true },
            _ => self,
        }
    }
}

/// Whether the variable is by itself a side of a positive equation.
fn is_naked(var: Var, formula: &Formula, polarity: Polarity, terms: &Terms) -> bool {
    match formula {
        Formula::Atom(atom) => polarity.positive && terms.sides(*atom).is_some_and(|sides| sides.contains(&var.into())),
        _ => formula
            .children()
            .enumerate()
            .any(|(index, child)| is_naked(var, child, polarity.of_child(formula, index), terms)),
    }
}

/// Whether two formulas are the same but for their immediate subformulas.
fn have_same_top(old: &Formula, new: &Formula) -> bool {
    match (old, new) {
        (Formula::Forall(a, _), Formula::Forall(b, _)) | (Formula::Exists(a, _), Formula::Exists(b, _)) => a == b,
        (Formula::Atom(a), Formula::Atom(b)) => a == b,
        _ => {
            std::mem::discriminant(old) == std::mem::discriminant(new)
                && old.children().count() == new.children().count()
        }
    }
}

/// Whether `new` is `old` less some guards that may be left out.
fn is_erasure(old: &Formula, new: &Formula, polarity: Polarity, sorts: &Sorts, terms: &Terms) -> bool {
    if !have_same_top(old, new) {
        return false;
    }
    if let Some((var, _, old_scope)) = sorts.binder(old, terms)
        && sorts.binder(new, terms).is_none()
        && let Some(new_scope) = new.children().next()
    {
        let is_universal = if matches!(old, Formula::Forall(..)) { polarity.positive } else { polarity.negative };
        let needs_guard = is_universal && is_naked(var, old_scope, polarity, terms);
        return !needs_guard && is_erasure(old_scope, new_scope, polarity, sorts, terms);
    }
    let mut children = old.children().zip(new.children()).enumerate();
    children.all(|(index, (a, b))| is_erasure(a, b, polarity.of_child(old, index), sorts, terms))
}

/// Adds the formula's leading variables to `scope` with their sorts, and returns what follows their guards.
///
/// That is one guarded quantifier, or the unknowns of a query, whose guards come after all their quantifiers:
/// `∃x ∃y (s(x) ∧ (t(y) ∧ F))`. The result is `None` if an unknown lacks its guard.
fn enter_quantifiers<'f>(
    formula: &'f Formula,
    scope: &mut Vec<(Var, Symbol)>,
    sorts: &Sorts,
    terms: &Terms,
) -> Option<&'f Formula> {
    if let Some((var, sort, inner)) = sorts.binder(formula, terms) {
        scope.push((var, sort));
        return Some(inner);
    }
    let mut rest = formula;
    let mut unknowns = Vec::new();
    while let Formula::Exists(var, body) = rest {
        unknowns.push(*var);
        rest = body;
    }
    let outer = scope.len();
    for var in unknowns {
        let Formula::And(parts) = rest else { return None };
        let [guard, inner] = &parts[..] else { return None };
        let (sort, guarded_var) = sorts.guard(guard, terms)?;
        if guarded_var != var || scope[outer..].iter().any(|&(other, _)| other == var) {
            return None;
        }
        scope.push((var, sort));
        rest = inner;
    }
    Some(rest)
}

/// Whether each quantifier has its guard and each atom is well sorted. `scope` has the variables around the formula.
fn is_well_sorted(formula: &Formula, scope: &mut Vec<(Var, Symbol)>, sorts: &Sorts, bank: &Bank) -> bool {
    let outer = scope.len();
    let holds = match enter_quantifiers(formula, scope, sorts, &bank.terms) {
        None => false,
        Some(rest) if scope.len() > outer => is_well_sorted(rest, scope, sorts, bank),
        Some(Formula::Atom(atom)) => sorts.check(*atom, scope, bank).is_ok(),
        Some(Formula::Forall(..)) => false,
        Some(rest) => rest.children().all(|child| is_well_sorted(child, scope, sorts, bank)),
    };
    scope.truncate(outer);
    holds
}

/// Whether a query is as the reader of typed input would have made it. Without sorts, any query is.
pub(super) fn is_query_well_sorted(query: &Query, bank: &Bank) -> bool {
    let sorts = bank.signature.sorts.as_deref();
    sorts.is_none_or(|sorts| is_well_sorted(&query.formula(), &mut Vec::new(), sorts, bank))
}

/// Checks that each value in each answer has the sort of its unknown.
///
/// A variable or a Skolem term has no declared sort. It may stand for a member of any, but of just one in an answer.
pub(super) fn check_answers(answers: &[Clause], query: &Query, bank: &Bank) -> CheckResult {
    let Some(sorts) = bank.signature.sorts.as_deref() else { return Ok(()) };
    let terms = &bank.terms;
    let formula = query.formula();
    let mut unknowns = Vec::new();
    let mut rest = &formula;
    while unknowns.len() < query.unknowns.len() {
        rest = enter_quantifiers(rest, &mut unknowns, sorts, terms).ok_or_else(|| wrong("an unknown has no sort"))?;
    }
    const ILL_SORTED: &str = "an answer is not well sorted";
    for answer in answers {
        let mut pending = Vec::new();
        for literal in answer.iter() {
            pending.extend(terms.args(literal.atom()).iter().zip(&unknowns).map(|(&value, &(_, sort))| (value, sort)));
        }
        let mut seen = FxHashMap::default();
        while let Some((term, sort)) = pending.pop() {
            if let Some(other) = seen.insert(term, sort) {
                require(other == sort, ILL_SORTED)?;
            } else if !term.is_var() && !bank.signature.origin(terms.symbol(term)).is_introduced() {
                let declared = sorts.types.get(&terms.symbol(term)).filter(|declared| declared.result == Some(sort));
                let arguments = &declared.ok_or_else(|| wrong(ILL_SORTED))?.arguments;
                pending.extend(terms.args(term).iter().copied().zip(arguments.iter().copied()));
            }
        }
    }
    Ok(())
}

impl Checker<'_> {
    pub(super) fn erasure(&mut self, premise: &Premise, formula: &Formula) -> CheckResult {
        let sorts = self.bank.signature.sorts.as_deref().ok_or_else(|| wrong("the input has no sorts"))?;
        if let Some(query) = self.given.query {
            self.meter.spend(20 * (query.body.size() + query.unknowns.len()) as u64)?;
            require(is_query_well_sorted(query, self.bank), "the query is not well sorted")?;
        }
        let is_input = matches!(self.derivation.step(premise.step).rule, Rule::Input(_) | Rule::NegatedQuery);
        require(is_input, "its premise is not part of the input")?;
        require(
            is_erasure(self.formula_of(premise)?, formula, Polarity::POSITIVE, sorts, &self.bank.terms),
            "it leaves out more than the guards that can be spared",
        )
    }
}
