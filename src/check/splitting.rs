//! The rules of proofs by cases, and of their propositional end.

use rustc_hash::FxHashSet;

use super::clausal::prefix;
use super::instantiation::Instantiation;
use super::literal_set::LiteralSet;
use super::{CheckResult, Checker, require, wrong};
use crate::evidence::Premise;
use crate::logic::{Formula, Literal, Term};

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

impl Checker<'_> {
    fn named(&mut self, premise: &Premise) -> CheckResult<Component> {
        let malformed = || wrong("a premise does not have the form p ↔ ∀x̄ C");
        let Formula::Iff(name, body) = self.formula_of(premise)? else { return Err(malformed()) };
        let (variables, matrix) = prefix(body);
        let parts = if let Formula::Or(parts) = matrix { parts } else { std::slice::from_ref(matrix) };
        let (terms, mut instantiation) = (&mut self.bank.terms, Instantiation::new(&premise.substitution));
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

    pub(super) fn component(&mut self, definition: &Premise, conclusion: &LiteralSet) -> CheckResult {
        let component = self.named(definition)?;
        let asserted =
            self.keeps(conclusion, &component.literals).and(self.keeps(conclusion, &[component.name.negated()]));
        asserted.or_else(|refusal| {
            component
                .complement()
                .map_or(Err(refusal), |complement| self.keeps(conclusion, &[complement, component.name]))
        })
    }

    pub(super) fn split(&mut self, whole: &Premise, definitions: &[&Premise], conclusion: &LiteralSet) -> CheckResult {
        const SHARED: &str = "two of its components share a variable";
        let (mut covered, mut taken) = (LiteralSet::default(), FxHashSet::default());
        for definition in definitions {
            let component = self.named(definition)?;
            let terms = &self.bank.terms;
            require(component.variables.iter().all(|&var| var.is_var() && taken.insert(var)), SHARED)?;
            if conclusion.has(terms, component.name) {
                component.literals.iter().for_each(|&literal| covered.add(terms, literal));
            }
            if let Some(complement) = component.complement().filter(|_| conclusion.has(terms, component.name.negated()))
            {
                covered.add(terms, complement);
            }
        }
        let mut rest = self.instance(whole)?;
        rest.retain(|&literal| !covered.has(&self.bank.terms, literal));
        let mut is_apart = true;
        rest.iter().for_each(|literal| {
            self.bank.terms.for_each_var(literal.atom(), |var| is_apart &= !taken.contains(&var.into()))
        });
        require(is_apart, SHARED).and(self.keeps(conclusion, &rest))
    }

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
