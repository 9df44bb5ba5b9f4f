//! The rule of Skolemization.
//!
//! The step gives a Skolem term, or *witness*, for each existential variable. The checker puts them into the premise,
//! and must get the conclusion. Each witness must apply a new symbol to universal variables that are in scope, and
//! among them must be all on which the existential variable depends. `∀x ∃y Loves(x, y)` does not give
//! `∀x Loves(x, sk1)`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::checker::Introduced;
use super::instantiation::Instantiation;
use super::{CheckResult, Checker, require, wrong};
use crate::logic::{Formula, Substitution, Term, Terms, Var};

impl Checker<'_> {
    pub(super) fn skolemization(
        &mut self,
        original: &Formula,
        witnesses: &Substitution,
        result: &Formula,
    ) -> CheckResult {
        let mut walk = Skolemization {
            witnesses: witnesses.0.iter().copied().collect(),
            instantiation: Instantiation::new(witnesses),
            universals: FxHashSet::default(),
            bound: FxHashSet::default(),
        };
        require(walk.expected(self, original)? == *result, "it is not its premise with Skolem terms put in")
    }
}

/// The state of a walk over the premise.
struct Skolemization {
    witnesses: FxHashMap<Var, Term>,
    instantiation: Instantiation,
    /// The universal variables in scope.
    universals: FxHashSet<Var>,
    /// The variables of all quantifiers so far.
    bound: FxHashSet<Var>,
}

impl Skolemization {
    /// What the formula must have become.
    fn expected(&mut self, checker: &mut Checker, formula: &Formula) -> CheckResult<Formula> {
        if let Formula::Forall(var, _) | Formula::Exists(var, _) = formula {
            require(self.bound.insert(*var), "two quantifiers of its premise bind one variable")?;
        }
        match formula {
            Formula::True | Formula::False => Ok(formula.clone()),
            Formula::And(parts) | Formula::Or(parts) => {
                let parts = parts.iter().map(|part| self.expected(checker, part)).collect::<CheckResult<_>>()?;
                Ok(if matches!(formula, Formula::And(_)) { Formula::And(parts) } else { Formula::Or(parts) })
            }
            Formula::Forall(var, body) => {
                require(!self.witnesses.contains_key(var), "a universal variable is given a Skolem term")?;
                self.universals.insert(*var);
                let body = self.expected(checker, body)?;
                self.universals.remove(var);
                Ok(body.forall(&[*var]))
            }
            Formula::Exists(var, body) => {
                self.check_witness(checker, *var, body)?;
                self.expected(checker, body)
            }
            _ => {
                let literal =
                    formula.as_literal().ok_or_else(|| wrong("its premise is not in negation normal form"))?;
                Ok(literal.with_atom(self.instantiation.of(&mut checker.bank.terms, literal.atom())).into())
            }
        }
    }

    /// Checks the witness for `∃var body`.
    fn check_witness(&self, checker: &mut Checker, var: Var, body: &Formula) -> CheckResult {
        let witness = *self.witnesses.get(&var).ok_or_else(|| wrong("an existential variable has no Skolem term"))?;
        let arguments = checker.parameters(witness)?;
        require(
            arguments.is_subset(&self.universals),
            "a Skolem term has an argument that is no universal variable around it",
        )?;
        if arguments.len() < self.universals.len() {
            checker.meter.spend(20 * body.size() as u64)?;
            let terms = &checker.bank.terms;
            require(
                dependencies(var, body, terms).iter().all(|&other| self.is_determined(other, &arguments, terms)),
                "a Skolem term lacks a variable on which it depends",
            )?;
        }
        checker.introduce(checker.bank.terms.symbol(witness), Introduced::Witness)
    }

    /// Whether `arguments` fix the value of `var`: it is one of them, or its witness has no other arguments.
    fn is_determined(&self, var: Var, arguments: &FxHashSet<Var>, terms: &Terms) -> bool {
        let is_argument = |term: &Term| term.as_var().is_some_and(|var| arguments.contains(&var));
        match self.witnesses.get(&var) {
            Some(&witness) => !witness.is_var() && terms.args(witness).iter().all(is_argument),
            None => arguments.contains(&var),
        }
    }
}

/// The free variables of the parts that `∃var` must cover. A part without `var` can be taken out of its scope.
fn dependencies(var: Var, mut formula: &Formula, terms: &Terms) -> Vec<Var> {
    while let Formula::And(parts) | Formula::Or(parts) = formula {
        let involved: Vec<&Formula> = parts.iter().filter(|part| part.free_variables(terms).contains(&var)).collect();
        let [only] = involved[..] else { return involved.iter().flat_map(|part| part.free_variables(terms)).collect() };
        formula = only;
    }
    let free = formula.free_variables(terms);
    if free.contains(&var) { free } else { Vec::new() }
}
