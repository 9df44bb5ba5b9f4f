//! The checker: verifies derivations, models and closures. It shares no inference code with the engines, but for
//! the dropping of subsumed answers in `evidence::answers`.
//!
//! Each step is held against the figure of its rule in `evidence::Rule`, by substitution and comparison. A step that
//! introduces a symbol must introduce a new one, so each step keeps the earlier ones satisfiable if the input is.

mod arithmetic;
mod bindings;
mod builtins;
mod chain;
mod clausal;
mod closure;
mod evaluate;
mod inference;
mod normal_form;
pub mod saved;
mod sorts;
mod splitting;
#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::chain::chains;
pub use self::closure::{Theory, closure, failures};
pub use self::evaluate::{Evaluator, model};
use crate::evidence::{Content, Derivation, Premise, Rule, StepId};
use crate::logic::stack::deep;
use crate::logic::{
    Bank, Claim, Clause, Distinctions, Formula, Limits, Literal, Meter, Origin, Problem, Query, Stop, Substitution,
    Symbol, Term, Terms, Var,
};

/// Why evidence was not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// It is wrong: at this step, if it is a derivation.
    Wrong(Option<StepId>, String),
    /// A closure is evidence only for Horn rules without equality, whose existential variables are constants.
    Unfit,
    Stopped(Stop),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Refusal {
        Refusal::Stopped(stop)
    }
}

type Verdict<T = ()> = Result<T, Refusal>;

fn wrong(reason: &str) -> Refusal {
    Refusal::Wrong(None, reason.into())
}

fn require(holds: bool, otherwise: &str) -> Verdict {
    if holds { Ok(()) } else { Err(wrong(otherwise)) }
}

/// What is assumed and asked.
#[derive(Clone, Copy)]
pub struct Premises<'a> {
    pub problem: &'a Problem,
    pub query: Option<&'a Query>,
    pub distinct: &'a Distinctions,
}

/// What a correct derivation's conclusions establish.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Established {
    /// The statements are inconsistent by themselves.
    Inconsistency,
    /// The query follows.
    Query,
    /// The query follows, and in each of these clauses it holds of the arguments of at least one literal.
    Answers(Vec<Clause>),
}

struct Checker<'a> {
    given: Premises<'a>,
    derivation: &'a Derivation,
    bank: &'a mut Bank,
    meter: Meter,
    /// The symbols of the query and the steps so far and, once `has_input_symbols`, of the statements.
    used: FxHashSet<Symbol>,
    has_input_symbols: bool,
    /// The symbols that steps have introduced, but for Skolem symbols. They are no names for an answer to have.
    defined: FxHashSet<Symbol>,
    witnesses: FxHashSet<Symbol>,
    /// The negations that are known to hold.
    failures: &'a FxHashSet<Term>,
    /// The large terms whose symbols are in `used`.
    scanned: FxHashSet<Term>,
    negated_query: Option<StepId>,
    answer: Option<Symbol>,
}

/// As `derivation_given`, for one without negation as failure.
#[cfg(any(test, feature = "tuning"))]
pub fn derivation(
    derivation: &Derivation,
    conclusions: &[StepId],
    given: Premises,
    bank: &mut Bank,
    limits: &Limits,
) -> Verdict<Established> {
    derivation_given(derivation, conclusions, given, &FxHashSet::default(), bank, limits)
}

/// Checks every step, and says what `conclusions` establish, provided that the negations in `failures` hold.
pub fn derivation_given(
    derivation: &Derivation,
    conclusions: &[StepId],
    given: Premises,
    failures: &FxHashSet<Term>,
    bank: &mut Bank,
    limits: &Limits,
) -> Verdict<Established> {
    let mut checker = Checker::new(derivation, given, failures, bank, limits);
    given.query.iter().for_each(|query| query.body.for_each_atom(&mut |atom| checker.note(atom)));
    for (id, _) in derivation.steps() {
        checker.step(id).map_err(|refusal| match refusal {
            Refusal::Wrong(_, reason) => Refusal::Wrong(Some(id), reason),
            stopped => stopped,
        })?;
    }
    checker.established(conclusions)
}

/// Checks just the steps that lead from clauses to clauses. Whoever calls it answers for the others.
pub fn inferences(derivation: &Derivation, bank: &mut Bank) -> Verdict {
    let (problem, distinct, failures) = Default::default();
    let given = Premises { problem: &problem, query: None, distinct: &distinct };
    let mut checker = Checker::new(derivation, given, &failures, bank, &Limits::default());
    for (id, step) in derivation.steps() {
        let premises = derivation.premises(id);
        let is_clause = |premise: &&Premise| derivation.step(premise.step).clause().is_some();
        if let Some(clause) = step.clause().filter(|_| !premises.is_empty() && premises.iter().all(is_clause)) {
            checker.clause_step(&step.rule, clause, &premises)?;
        }
    }
    Ok(())
}

impl<'a> Checker<'a> {
    fn new(
        derivation: &'a Derivation,
        given: Premises<'a>,
        failures: &'a FxHashSet<Term>,
        bank: &'a mut Bank,
        limits: &Limits,
    ) -> Checker<'a> {
        let (used, defined, witnesses, scanned, has_input_symbols, negated_query, answer) = Default::default();
        let meter = limits.meter();
        Checker {
            given,
            derivation,
            bank,
            meter,
            used,
            has_input_symbols,
            defined,
            witnesses,
            failures,
            scanned,
            negated_query,
            answer,
        }
    }

    fn step(&mut self, id: StepId) -> Verdict {
        let (step, premises) = (self.derivation.step(id), self.derivation.premises(id));
        require(premises.iter().all(|premise| premise.step < id), "a premise does not come before it")?;
        match &step.content {
            Content::Formula(formula) => {
                self.meter.spend(20 * formula.size() as u64)?;
                require(formula.free_variables(&self.bank.terms).is_empty(), "its formula has a free variable")?;
                self.formula_step(id, &step.rule, formula, &premises)?;
                formula.for_each_atom(&mut |atom| self.note(atom));
            }
            Content::Clause(clause) => {
                self.meter.spend(20 + 10 * clause.len() as u64)?;
                self.clause_step(&step.rule, clause, &premises)?;
                clause.iter().for_each(|literal| self.note(literal.atom()));
            }
        }
        Ok(())
    }

    fn established(&self, conclusions: &[StepId]) -> Verdict<Established> {
        let mut answers = Vec::new();
        for &id in conclusions {
            let not_final = || Refusal::Wrong(Some(id), "it is neither the empty clause nor an answer".into());
            let clause = self.derivation.step(id).clause().ok_or_else(not_final)?;
            if clause.is_empty() {
                let uses_query = self.negated_query.is_some_and(|query| self.derivation.ancestors([id])[query.index()]);
                return Ok(if uses_query { Established::Query } else { Established::Inconsistency });
            }
            let terms = &self.bank.terms;
            let is_answer =
                |literal: &Literal| literal.is_positive() && Some(terms.symbol(literal.atom())) == self.answer;
            clause.iter().all(is_answer).then_some(()).ok_or_else(not_final)?;
            let mut is_made_up = false;
            for &value in
                clause.iter().flat_map(|literal| terms.args(literal.atom())).filter(|_| self.defined.len() > 1)
            {
                terms.for_each_symbol(value, |symbol| is_made_up |= self.defined.contains(&symbol));
            }
            require(!is_made_up, "an answer has a name that the proof itself has defined")?;
            answers.push(clause.clone());
        }
        require(!answers.is_empty(), "the proof has no conclusion")?;
        Ok(Established::Answers(answers))
    }

    fn note(&mut self, atom: Term) {
        let terms = &self.bank.terms;
        terms.walk(atom, |term| {
            let is_unseen = !term.is_var() && (terms.size(term) < 16 || self.scanned.insert(term));
            self.used.extend(is_unseen.then(|| terms.symbol(term)));
            is_unseen
        });
    }

    /// Requires that nothing has mentioned the symbol yet, and from now on counts it as used.
    fn introduce(&mut self, symbol: Symbol, is_witness: bool) -> Verdict {
        let origin = self.bank.signature.origin(symbol);
        require(origin != Origin::BuiltIn, "a built-in symbol is not new")?;
        // No reader puts an introduced symbol in a statement, so only for another must they all be gone through.
        if !origin.is_introduced() && !std::mem::replace(&mut self.has_input_symbols, true) {
            self.used.insert(Symbol::EQUALS);
            self.used.extend(self.given.distinct.groups().flat_map(|(_, members)| members));
            for statement in self.given.problem.statements.iter() {
                if let Claim::Formula(formula) = &statement.claim {
                    formula.for_each_atom(&mut |atom| self.note(atom));
                }
                self.meter.spend(10)?;
            }
        }
        if is_witness && origin == Origin::Skolem { &mut self.witnesses } else { &mut self.defined }.insert(symbol);
        require(self.used.insert(symbol), &format!("`{}` is not a new symbol", self.bank.signature.name(symbol)))
    }

    /// The arguments of a term, if they are different variables.
    fn parameters(&self, term: Term) -> Verdict<FxHashSet<Var>> {
        require(!term.is_var(), "a variable stands where a new symbol should")?;
        let variables: FxHashSet<Var> = self.bank.terms.args(term).iter().filter_map(|arg| arg.as_var()).collect();
        require(
            variables.len() == self.bank.terms.arity(term),
            "the arguments of the new symbol are not different variables",
        )?;
        Ok(variables)
    }

    fn formula_of(&self, premise: &Premise) -> Verdict<&'a Formula> {
        match &self.derivation.step(premise.step).content {
            Content::Formula(formula) => Ok(formula),
            Content::Clause(_) => Err(wrong("a premise is a clause where a formula is needed")),
        }
    }

    fn formula_step(&mut self, id: StepId, rule: &Rule, formula: &Formula, premises: &[&Premise]) -> Verdict {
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
            (Rule::DefinitionHalf, [definition]) => clausal::half(self.formula_of(definition)?, formula),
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
}

/// A substitution that remembers its results, as terms may be shared many times over.
struct Instantiation(FxHashMap<Term, Term>);

impl Instantiation {
    fn new(substitution: &Substitution) -> Instantiation {
        Instantiation(substitution.0.iter().map(|&(var, term)| (var.into(), term)).collect())
    }

    fn of(&mut self, terms: &mut Terms, term: Term) -> Term {
        if terms.is_ground(term) || self.0.is_empty() {
            return term;
        }
        self.0.get(&term).copied().unwrap_or_else(|| {
            let instance =
                if term.is_var() { term } else { deep(|| terms.map_args(term, |terms, arg| self.of(terms, arg))) };
            self.0.insert(term, instance);
            instance
        })
    }
}
