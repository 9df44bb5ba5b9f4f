//! The rules that lead from statements to clauses: all that conclude a formula, and `Clausification`.
//!
//! The checker does not run the clausifier's stages again. It tests each result in a simpler way: see `sorts`,
//! `normal_form` and `skolemization` for three of the rules, and this file for the others.

use rustc_hash::FxHashMap;

use super::checker::Introduced;

use super::literal_set::LiteralSet;
use super::{CheckResult, Checker, require, wrong};
use crate::evidence::{Premise, Rule, StepId};
use crate::logic::{Claim, Formula, Literal, Term, Terms};

/// The atom and the body of `∀x̄ (atom ↔ body)`.
fn name_and_body(definition: &Formula) -> CheckResult<(Term, &Formula)> {
    if let Formula::Iff(name, body) = definition.matrix()
        && let Formula::Atom(atom) = **name
    {
        return Ok((atom, body));
    }
    Err(wrong("a definition must have the form ∀x̄ (d(x̄) ↔ F)"))
}

fn definition_half(definition: &Formula, half: &Formula) -> CheckResult {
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
            (Rule::DefinitionHalf, [definition]) => definition_half(self.formula_of(definition)?, formula),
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
    fn negated_query(&mut self, formula: &Formula) -> CheckResult {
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

    fn definition(&mut self, formula: &Formula) -> CheckResult {
        let (atom, body) = name_and_body(formula)?;
        let parameters = self.parameters(atom)?;
        let is_determined = body.free_variables(&self.bank.terms).iter().all(|var| parameters.contains(var));
        require(is_determined, "the definition has a variable that its name lacks")?;
        // The body's symbols count as used first, so that a definition cannot be circular.
        self.note_formula(body);
        self.introduce(self.bank.terms.symbol(atom), Introduced::Name)
    }

    /// Walks `original` and `named` side by side. Where `named` has a name, the walk goes on in the body that it names.
    fn naming(&mut self, original: &Formula, definitions: &[&Premise], named: &Formula) -> CheckResult {
        let mut bodies = FxHashMap::default();
        for premise in definitions {
            let (name, body) = name_and_body(self.formula_of(premise)?)?;
            bodies.insert(name, body);
        }
        let mut pending = vec![(original, named)];
        while let Some((original, named)) = pending.pop() {
            self.meter.tick()?;
            let is_alike = match (original, named) {
                (Formula::Atom(a), Formula::Atom(b)) => a == b,
                (_, Formula::Atom(name)) => {
                    // A body that is itself an atom is refused, as such names could lead round in a circle.
                    let body = bodies.get(name).filter(|body| !matches!(body, Formula::Atom(_)));
                    let body =
                        body.ok_or_else(|| wrong("a subformula is replaced by an atom that does not name it"))?;
                    pending.push((original, body));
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

/// Whether the formula (its negation, unless `positive`) must be false when all literals of `clause` are false.
fn is_refuted(formula: &Formula, positive: bool, clause: &LiteralSet, terms: &Terms) -> bool {
    let refuted = |part: &Formula, positive| is_refuted(part, positive, clause, terms);
    match (formula, positive) {
        (Formula::Atom(atom), _) => clause.has(terms, Literal::new(positive, *atom)),
        (Formula::False, true) | (Formula::True, false) => true,
        (Formula::Not(inner), _) => refuted(inner, !positive),
        (Formula::And(parts), true) | (Formula::Or(parts), false) => parts.iter().any(|part| refuted(part, positive)),
        (Formula::Or(parts), true) | (Formula::And(parts), false) => parts.iter().all(|part| refuted(part, positive)),
        (Formula::Implies(a, b), true) => refuted(a, false) && refuted(b, true),
        // `∀x F` is false if `F` is, for whatever value `x` has in the clause. So is `¬∃x ¬F`.
        (Formula::Forall(_, body), true) | (Formula::Exists(_, body), false) => refuted(body, positive),
        _ => false,
    }
}
