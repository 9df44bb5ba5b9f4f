//! The rule of negation normal form: premise and conclusion are both brought to one canonical form, and compared.
//!
//! The canonical form has negations only on atoms, no nested `∧` or `∨`, and no truth value inside a formula. A bound
//! variable is numbered by how many quantifiers are around its own, so its name does not matter. `¬∀x (P(x) → Q(x))`
//! and `∃y (P(y) ∧ ¬Q(y))` both become `∃0 (P(0) ∧ ¬Q(0))`.

use rustc_hash::FxHashMap;

use super::{CheckResult, Checker, require};
use crate::logic::{Formula, Literal, Var};

/// A formula in canonical form. `All(vec![])` is true, and `Any(vec![])` is false.
#[derive(PartialEq, Eq)]
enum Normal {
    Literal(Literal),
    All(Vec<Normal>),
    Any(Vec<Normal>),
    Forall(Box<Normal>),
    Exists(Box<Normal>),
}

/// The conjunction of `parts`, or their disjunction, made flat and with truth values absorbed.
fn junction(is_conjunction: bool, parts: Vec<Normal>) -> Normal {
    let mut flat = Vec::new();
    for part in parts {
        match (part, is_conjunction) {
            (Normal::All(inner), true) | (Normal::Any(inner), false) => flat.extend(inner),
            // False in a conjunction, or true in a disjunction.
            (Normal::All(inner) | Normal::Any(inner), _) if inner.is_empty() => {
                return junction(!is_conjunction, inner);
            }
            (part, _) => flat.push(part),
        }
    }
    match flat.len() {
        1 => flat.remove(0),
        _ if is_conjunction => Normal::All(flat),
        _ => Normal::Any(flat),
    }
}

/// The quantifiers around a subformula.
#[derive(Default)]
struct Scope {
    /// The numbered variable that replaces each bound one.
    levels: FxHashMap<Var, Var>,
    depth: u32,
}

impl Checker<'_> {
    pub(super) fn same_normal_form(&mut self, a: &Formula, b: &Formula) -> CheckResult {
        let scope = &mut Scope::default();
        require(
            self.normal(a, true, scope)? == self.normal(b, true, scope)?,
            "it is not the negation normal form of its premise",
        )
    }

    /// The canonical conjunction or disjunction of two formulas, each of which is negated unless it comes with `true`.
    fn junction_of_two(
        &mut self,
        is_conjunction: bool,
        parts: [(&Formula, bool); 2],
        scope: &mut Scope,
    ) -> CheckResult<Normal> {
        let parts =
            parts.into_iter().map(|(part, positive)| self.normal(part, positive, scope)).collect::<CheckResult<_>>()?;
        Ok(junction(is_conjunction, parts))
    }

    /// The canonical form of the formula if `positive`, and else that of its negation.
    fn normal(&mut self, formula: &Formula, positive: bool, scope: &mut Scope) -> CheckResult<Normal> {
        self.meter.spend(10)?;
        Ok(match formula {
            Formula::True => junction(positive, Vec::new()),
            Formula::False => junction(!positive, Vec::new()),
            Formula::Atom(atom) => {
                let atom =
                    self.bank.terms.map_vars(*atom, &mut |var| scope.levels.get(&var).copied().unwrap_or(var).into());
                Normal::Literal(Literal::new(positive, atom))
            }
            Formula::Not(inner) => self.normal(inner, !positive, scope)?,
            Formula::And(parts) | Formula::Or(parts) => {
                let parts = parts.iter().map(|part| self.normal(part, positive, scope)).collect::<CheckResult<_>>()?;
                junction(matches!(formula, Formula::And(_)) == positive, parts)
            }
            Formula::Implies(a, b) => self.junction_of_two(!positive, [(a, !positive), (b, positive)], scope)?,
            Formula::Iff(a, b) | Formula::Xor(a, b) => {
                let [a, b] = [&**a, &**b];
                // `(¬a ∨ b) ∧ (¬b ∨ a)` if the sides must agree, and else `(¬a ∨ ¬b) ∧ (a ∨ b)`.
                let agree = matches!(formula, Formula::Iff(..)) == positive;
                let [first, second] = if agree {
                    [[(a, false), (b, true)], [(b, false), (a, true)]]
                } else {
                    [[(a, false), (b, false)], [(a, true), (b, true)]]
                };
                junction(
                    true,
                    vec![self.junction_of_two(false, first, scope)?, self.junction_of_two(false, second, scope)?],
                )
            }
            Formula::Forall(var, body) | Formula::Exists(var, body) => {
                let outer = scope.levels.insert(*var, Var(scope.depth));
                scope.depth += 1;
                let body = self.normal(body, positive, scope)?;
                scope.depth -= 1;
                scope.levels.remove(var);
                if let Some(level) = outer {
                    scope.levels.insert(*var, level);
                }
                match &body {
                    Normal::All(parts) | Normal::Any(parts) if parts.is_empty() => body,
                    _ if matches!(formula, Formula::Forall(..)) == positive => Normal::Forall(Box::new(body)),
                    _ => Normal::Exists(Box::new(body)),
                }
            }
        })
    }
}
