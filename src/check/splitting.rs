//! The rules of proofs by cases, as AVATAR makes them.
//!
//! A clause whose parts share no variable, such as `P(x) ∨ Q(y)`, holds just when one of these *components* does. Each
//! component is named by a proposition, as in `p ↔ ∀x P(x)`. `Split` gives the clause of the names, `p ∨ q`, and
//! `SplitComponent` gives each case with its name as a condition, `P(x) ∨ ¬p`. A refuted case leaves a clause of names
//! alone, and `UnitPropagation` combines those as the SAT solver did.

use rustc_hash::FxHashSet;

use super::instantiation::Instantiation;
use super::literal_set::LiteralSet;
use super::{CheckResult, Checker, require, wrong};
use crate::evidence::Premise;
use crate::logic::{Formula, Literal, Term, Var};

/// `name ↔ ∀x̄ C`, under a premise's substitution.
struct Component {
    name: Literal,
    /// What the `x̄` have become.
    variables: Vec<Term>,
    literals: Vec<Literal>,
}

impl Component {
    /// The complement of its one literal, if it has no variable.
    fn complement(&self) -> Option<Literal> {
        match self.literals[..] {
            [literal] if self.variables.is_empty() => Some(literal.negated()),
            _ => None,
        }
    }
}

/// The leading universal variables of a formula, and the rest.
fn prefix(mut formula: &Formula) -> (Vec<Var>, &Formula) {
    let mut variables = Vec::new();
    while let Formula::Forall(var, body) = formula {
        variables.push(*var);
        formula = body;
    }
    (variables, formula)
}

impl Checker<'_> {
    /// The component that a premise defines.
    fn component_of(&mut self, premise: &Premise) -> CheckResult<Component> {
        let malformed = || wrong("a premise does not have the form p ↔ ∀x̄ C");
        let Formula::Iff(name, body) = self.formula_of(premise)? else { return Err(malformed()) };
        let (variables, matrix) = prefix(body);
        let parts = if let Formula::Or(parts) = matrix { parts } else { std::slice::from_ref(matrix) };
        let terms = &mut self.bank.terms;
        let mut instantiation = Instantiation::new(&premise.substitution);
        let variables = variables.into_iter().map(|var| instantiation.of(terms, var.into())).collect();
        let literals = parts
            .iter()
            .map(|part| part.as_literal().map(|literal| literal.with_atom(instantiation.of(terms, literal.atom()))));
        Ok(Component {
            name: name.as_literal().ok_or_else(malformed)?,
            variables,
            literals: literals.collect::<Option<_>>().ok_or_else(malformed)?,
        })
    }

    /// The conclusion must have `C ∨ ¬p`, or else `¬L ∨ p` where `C` is the one ground literal `L`.
    pub(super) fn split_component(&mut self, definition: &Premise, conclusion: &LiteralSet) -> CheckResult {
        let component = self.component_of(definition)?;
        let forward = self
            .require_kept(conclusion, &component.literals)
            .and(self.require_kept(conclusion, &[component.name.negated()]));
        match (forward, component.complement()) {
            (Err(_), Some(complement)) => self.require_kept(conclusion, &[complement, component.name]),
            (forward, _) => forward,
        }
    }

    /// Each literal of `whole` must be in the conclusion, or in a component whose name is.
    pub(super) fn split(&mut self, whole: &Premise, definitions: &[&Premise], conclusion: &LiteralSet) -> CheckResult {
        const SHARED: &str = "two of its components share a variable";
        let mut named = LiteralSet::default();
        let mut variables = FxHashSet::default();
        for definition in definitions {
            let component = self.component_of(definition)?;
            let terms = &self.bank.terms;
            require(component.variables.iter().all(|&var| var.is_var() && variables.insert(var)), SHARED)?;
            if conclusion.has(terms, component.name) {
                for &literal in &component.literals {
                    named.add(terms, literal);
                }
            }
            if let Some(complement) = component.complement()
                && conclusion.has(terms, component.name.negated())
            {
                named.add(terms, complement);
            }
        }
        let mut rest = self.instance(whole)?;
        rest.retain(|&literal| !named.has(&self.bank.terms, literal));
        let mut is_apart = true;
        for literal in &rest {
            self.bank.terms.for_each_var(literal.atom(), |var| is_apart &= !variables.contains(&var.into()));
        }
        require(is_apart, SHARED)?;
        self.require_kept(conclusion, &rest)
    }

    /// Supposes that the conclusion is false. Each premise in turn must then force one literal to be true, until a
    /// premise is false.
    pub(super) fn unit_propagation(&mut self, clause: &[Literal], premises: &[&Premise]) -> CheckResult {
        let mut falsified = LiteralSet::new(&self.bank.terms, clause);
        for premise in premises {
            let mut open = self.instance(premise)?;
            open.retain(|&literal| !falsified.has(&self.bank.terms, literal));
            match open[..] {
                [] => return Ok(()),
                [unit] => falsified.add(&self.bank.terms, unit.negated()),
                _ => return Err(wrong("a premise has two literals that are not false")),
            }
        }
        Err(wrong("propagation reaches no conflict"))
    }
}
