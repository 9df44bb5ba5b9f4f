//! The rules that lead from statements to clauses.

use rustc_hash::{FxHashMap, FxHashSet};

use super::checker::Introduced;
use super::instantiation::Instantiation;
use super::literal_set::LiteralSet;
use super::{CheckResult, Checker, require, wrong};
use crate::evidence::{Premise, Rule, StepId};
use crate::logic::{Claim, Formula, Literal, Substitution, Term, Terms, Var};

/// The leading universal variables, and the rest.
pub fn prefix(mut formula: &Formula) -> (Vec<Var>, &Formula) {
    let mut variables = Vec::new();
    while let Formula::Forall(var, body) = formula {
        variables.push(*var);
        formula = body;
    }
    (variables, formula)
}

/// The atom and the body of `∀x̄ (atom ↔ body)`.
pub fn sides(definition: &Formula) -> CheckResult<(Term, &Formula)> {
    match definition.matrix() {
        Formula::Iff(name, body) => {
            name.as_literal().filter(|name| name.is_positive()).map(|name| (name.atom(), &**body))
        }
        _ => None,
    }
    .ok_or_else(|| wrong("a definition must have the form ∀x̄ (d(x̄) ↔ F)"))
}

pub fn half(definition: &Formula, half: &Formula) -> CheckResult {
    let is_half = match (definition.matrix(), half.matrix()) {
        (Formula::Iff(a, b), Formula::Implies(c, d)) => (a, b) == (c, d) || (a, b) == (d, c),
        _ => false,
    };
    require(is_half, "it is not one direction of the definition")
}

impl Checker<'_> {
    /// Checks a step that concludes a formula.
    pub(super) fn formula_step(
        &mut self,
        id: StepId,
        rule: &Rule,
        formula: &Formula,
        premises: &[&Premise],
    ) -> CheckResult {
        match (rule, premises) {
            (Rule::Input(index), []) => {
                let claim = self.given.problem.statements.get(*index as usize).map(|statement| &statement.claim);
                require(
                    matches!(claim, Some(Claim::Formula(stated)) if stated == formula),
                    "the knowledge base has no such statement",
                )
            }
            (Rule::NegatedQuery, []) => {
                require(self.negated_query.replace(id).is_none(), "the query is negated twice")?;
                self.negated_query(formula)
            }
            (Rule::Definition | Rule::SplitDefinition, []) => self.definition(formula),
            (Rule::SortErasure, [original]) => self.erasure(original, formula),
            (Rule::DefinitionHalf, [definition]) => half(self.formula_of(definition)?, formula),
            (Rule::Naming, [original, definitions @ ..]) => {
                self.naming(self.formula_of(original)?, definitions, formula)
            }
            (Rule::NegationNormalForm, [original]) => self.same_normal_form(self.formula_of(original)?, formula),
            (Rule::Skolemization, [original]) => {
                self.skolemization(self.formula_of(original)?, &original.substitution, formula)
            }
            _ => Err(wrong("its rule does not give a formula from such premises")),
        }
    }

    /// Checks `¬body`, or `∀ unknowns (¬body ∨ answer(unknowns))` with a new predicate if the query has unknowns.
    pub(super) fn negated_query(&mut self, formula: &Formula) -> CheckResult {
        const OTHER: &str = "it is not the negation of the query";
        let query = self.given.query.ok_or_else(|| wrong("there is no query"))?;
        let is_negation = |formula: &Formula| matches!(formula, Formula::Not(body) if **body == query.body);
        if query.unknowns.is_empty() {
            return require(is_negation(formula), OTHER);
        }
        let Formula::Or(parts) = formula.matrix() else { return Err(wrong(OTHER)) };
        let [negation, Formula::Atom(answer)] = &parts[..] else { return Err(wrong(OTHER)) };
        let unknowns = query.unknowns.iter().map(|&var| Term::from(var));
        require(is_negation(negation) && unknowns.eq(self.bank.terms.args(*answer).iter().copied()), OTHER)?;
        self.answer = Some(self.bank.terms.symbol(*answer));
        self.introduce(self.bank.terms.symbol(*answer), Introduced::Name)
    }

    pub(super) fn definition(&mut self, formula: &Formula) -> CheckResult {
        let (atom, body) = sides(formula)?;
        let parameters = self.parameters(atom)?;
        let is_determined = body.free_variables(&self.bank.terms).iter().all(|var| parameters.contains(var));
        require(is_determined, "the definition has a variable that its name lacks")?;
        // The body's symbols count as used first, so that a definition cannot be circular.
        self.note_formula(body);
        self.introduce(self.bank.terms.symbol(atom), Introduced::Name)
    }

    pub(super) fn naming(&mut self, original: &Formula, definitions: &[&Premise], named: &Formula) -> CheckResult {
        let definitions = definitions
            .iter()
            .map(|premise| sides(self.formula_of(premise)?))
            .collect::<CheckResult<FxHashMap<_, _>>>()?;
        let mut pending = vec![(original, named)];
        while let Some((original, named)) = pending.pop() {
            self.meter.tick()?;
            let is_alike = match (original, named) {
                (Formula::Atom(a), Formula::Atom(b)) => a == b,
                (_, Formula::Atom(name)) => {
                    // One step only: a body that is itself an atom could lead round in a circle.
                    let body = definitions.get(name).filter(|body| !matches!(body, Formula::Atom(_)));
                    pending.push((
                        original,
                        body.ok_or_else(|| wrong("a subformula is replaced by an atom that does not name it"))?,
                    ));
                    continue;
                }
                (Formula::Forall(x, _), Formula::Forall(y, _)) | (Formula::Exists(x, _), Formula::Exists(y, _)) => {
                    x == y
                }
                _ => std::mem::discriminant(original) == std::mem::discriminant(named),
            };
            require(
                is_alike && original.children().count() == named.children().count(),
                "it differs from its premise by more than names",
            )?;
            pending.extend(original.children().zip(named.children()));
        }
        Ok(())
    }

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
        require(walk.formula(self, original)? == *result, "it is not its premise with Skolem terms put in")
    }

    /// A clause follows from a formula if the formula is false whenever all its literals are.
    pub(super) fn clausification(&mut self, premise: &Premise, clause: &LiteralSet) -> CheckResult {
        let formula = match (self.formula_of(premise)?.matrix(), premise.literal) {
            (Formula::And(parts), Some(index)) => {
                parts.get(index).ok_or_else(|| wrong("its premise has no such conjunct"))?
            }
            (formula, _) => formula,
        };
        self.meter.spend(5 * formula.size() as u64)?;
        require(is_refuted(formula, true, clause, &self.bank.terms), "it is not a clause of its premise")
    }
}

/// Whether the formula, or unless `positive` its negation, is false when all of `clause` is.
fn is_refuted(formula: &Formula, positive: bool, clause: &LiteralSet, terms: &Terms) -> bool {
    let refuted = |part: &Formula, positive| is_refuted(part, positive, clause, terms);
    match (formula, positive) {
        (Formula::Atom(atom), _) => clause.has(terms, Literal::new(positive, *atom)),
        (Formula::False, true) | (Formula::True, false) => true,
        (Formula::Not(inner), _) => refuted(inner, !positive),
        (Formula::And(parts), true) | (Formula::Or(parts), false) => parts.iter().any(|part| refuted(part, positive)),
        (Formula::Or(parts), true) | (Formula::And(parts), false) => parts.iter().all(|part| refuted(part, positive)),
        (Formula::Implies(a, b), true) => refuted(a, false) && refuted(b, true),
        // The instance at the variable itself.
        (Formula::Forall(_, body), true) => refuted(body, true),
        _ => false,
    }
}

struct Skolemization {
    witnesses: FxHashMap<Var, Term>,
    instantiation: Instantiation,
    universals: FxHashSet<Var>,
    bound: FxHashSet<Var>,
}

impl Skolemization {
    /// What the formula must have become.
    fn formula(&mut self, checker: &mut Checker, formula: &Formula) -> CheckResult<Formula> {
        if let Formula::Forall(var, _) | Formula::Exists(var, _) = formula {
            require(self.bound.insert(*var), "two quantifiers of its premise bind one variable")?;
        }
        match formula {
            Formula::True | Formula::False => Ok(formula.clone()),
            Formula::And(parts) => {
                parts.iter().map(|part| self.formula(checker, part)).collect::<CheckResult<_>>().map(Formula::And)
            }
            Formula::Or(parts) => {
                parts.iter().map(|part| self.formula(checker, part)).collect::<CheckResult<_>>().map(Formula::Or)
            }
            Formula::Forall(var, body) => {
                require(!self.witnesses.contains_key(var), "a universal variable is given a Skolem term")?;
                self.universals.insert(*var);
                let body = self.formula(checker, body)?;
                self.universals.remove(var);
                Ok(body.forall(&[*var]))
            }
            Formula::Exists(var, body) => {
                self.witness(checker, *var, body)?;
                self.formula(checker, body)
            }
            _ => {
                let literal =
                    formula.as_literal().ok_or_else(|| wrong("its premise is not in negation normal form"))?;
                Ok(literal.with_atom(self.instantiation.of(&mut checker.bank.terms, literal.atom())).into())
            }
        }
    }

    fn witness(&mut self, checker: &mut Checker, var: Var, body: &Formula) -> CheckResult {
        let witness = *self.witnesses.get(&var).ok_or_else(|| wrong("an existential variable has no Skolem term"))?;
        let arguments = checker.parameters(witness)?;
        require(
            arguments.is_subset(&self.universals),
            "a Skolem term has an argument that is no universal variable around it",
        )?;
        if arguments.len() < self.universals.len() {
            checker.meter.spend(20 * body.size() as u64)?;
            let terms = &checker.bank.terms;
            let is_covered = |other: &Var| match self.witnesses.get(other) {
                Some(&outer) => {
                    !outer.is_var()
                        && terms.args(outer).iter().all(|arg| arg.as_var().is_some_and(|arg| arguments.contains(&arg)))
                }
                None => arguments.contains(other),
            };
            require(
                companions(var, body, terms).iter().all(is_covered),
                "a Skolem term lacks a variable on which it depends",
            )?;
        }
        checker.introduce(checker.bank.terms.symbol(witness), Introduced::Witness)
    }
}

/// The free variables of the parts that `∃var` must cover. A part without `var` can be taken out of its scope.
fn companions(var: Var, mut formula: &Formula, terms: &Terms) -> Vec<Var> {
    while let Formula::And(parts) | Formula::Or(parts) = formula {
        let involved: Vec<&Formula> = parts.iter().filter(|part| part.free_variables(terms).contains(&var)).collect();
        let [only] = involved[..] else { return involved.iter().flat_map(|part| part.free_variables(terms)).collect() };
        formula = only;
    }
    Some(formula.free_variables(terms)).filter(|free| free.contains(&var)).unwrap_or_default()
}
