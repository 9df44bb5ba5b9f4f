//! Going through a derivation step by step, and keeping track of which symbols are new.
//!
//! Most steps follow from their premises. The others introduce a symbol: a Skolem function, a name for a formula or a
//! term, or the answer predicate. Such a symbol must be new, so that a model of the earlier steps can be extended to
//! it. If the input is satisfiable, then, so are all steps together, and none of them can be the empty clause.
//!
//! The rules themselves are checked in `clausal` if they conclude a formula, and in `inference` if a clause.

use rustc_hash::FxHashSet;

use super::{Assumptions, CheckResult, Established, Refusal, require, wrong};
use crate::evidence::{Content, Derivation, Premise, StepId};
use crate::logic::{Bank, Claim, Clause, Formula, Limits, Literal, Meter, Origin, Symbol, Term, Var};

/// A smaller term is quicker to scan again than to look up in `Checker::scanned`.
const SMALLEST_REMEMBERED: u32 = 16;

/// The state of checking one derivation.
pub struct Checker<'a> {
    pub given: Assumptions<'a>,
    pub derivation: &'a Derivation,
    /// The atoms that `Failure` and `Search` steps may conclude.
    pub failures: &'a FxHashSet<Term>,
    pub bank: &'a mut Bank,
    pub meter: Meter,
    /// The symbols that are not new: those of the query, of the steps so far and, if `has_input_symbols`, of the input.
    used: FxHashSet<Symbol>,
    has_input_symbols: bool,
    /// The large terms whose symbols are in `used`.
    scanned: FxHashSet<Term>,
    /// The Skolem symbols that steps have introduced.
    pub witnesses: FxHashSet<Symbol>,
    /// The other symbols that steps have introduced, including the answer predicate. No answer's value may have one.
    pub defined: FxHashSet<Symbol>,
    /// The step that negates the query, once it has been met, and its answer predicate if it has one.
    pub negated_query: Option<StepId>,
    pub answer: Option<Symbol>,
}

/// What a step introduces a symbol as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Introduced {
    Witness,
    Name,
}

impl<'a> Checker<'a> {
    pub fn new(
        derivation: &'a Derivation,
        given: Assumptions<'a>,
        failures: &'a FxHashSet<Term>,
        bank: &'a mut Bank,
        limits: &Limits,
    ) -> Checker<'a> {
        Checker {
            given,
            derivation,
            failures,
            bank,
            meter: limits.meter(),
            used: FxHashSet::default(),
            has_input_symbols: false,
            scanned: FxHashSet::default(),
            witnesses: FxHashSet::default(),
            defined: FxHashSet::default(),
            negated_query: None,
            answer: None,
        }
    }

    /// Checks one step. All earlier steps must have been checked.
    pub fn step(&mut self, id: StepId) -> CheckResult {
        let step = self.derivation.step(id);
        let premises = self.derivation.premises(id);
        require(premises.iter().all(|premise| premise.step < id), "a premise does not come before it")?;
        match &step.content {
            Content::Formula(formula) => {
                self.meter.spend(20 * formula.size() as u64)?;
                require(formula.free_variables(&self.bank.terms).is_empty(), "its formula has a free variable")?;
                self.formula_step(id, &step.rule, formula, &premises)?;
                self.note_formula(formula);
            }
            Content::Clause(clause) => {
                self.meter.spend(20 + 10 * clause.len() as u64)?;
                self.clause_step(&step.rule, clause, &premises)?;
                for literal in clause.iter() {
                    self.note_term(literal.atom());
                }
            }
        }
        Ok(())
    }

    /// What the `conclusions` establish, once all steps have been checked.
    pub fn established(&self, conclusions: &[StepId]) -> CheckResult<Established> {
        let mut answers = Vec::new();
        for &id in conclusions {
            let not_final = || Refusal::Wrong(Some(id), "it is neither the empty clause nor an answer".into());
            let clause = self.derivation.step(id).clause().ok_or_else(not_final)?;
            if clause.is_empty() {
                let uses_query = self.negated_query.is_some_and(|query| self.derivation.ancestors([id])[query.index()]);
                return Ok(if uses_query { Established::Query } else { Established::Inconsistency });
            }
            if !clause.iter().all(|&literal| self.is_answer_literal(literal)) {
                return Err(not_final());
            }
            require(!self.has_defined_value(clause), "an answer has a name that the proof itself has defined")?;
            answers.push(clause.clone());
        }
        require(!answers.is_empty(), "the proof has no conclusion")?;
        Ok(Established::Answers(answers))
    }

    fn is_answer_literal(&self, literal: Literal) -> bool {
        literal.is_positive() && Some(self.bank.terms.symbol(literal.atom())) == self.answer
    }

    /// Whether an answer's values have a symbol that the proof has defined, and that so means nothing to the user.
    fn has_defined_value(&self, answer: &Clause) -> bool {
        // Usually just the answer predicate is defined.
        if self.defined.len() <= 1 {
            return false;
        }
        let terms = &self.bank.terms;
        let mut found = false;
        for &value in answer.iter().flat_map(|literal| terms.args(literal.atom())) {
            terms.for_each_symbol(value, |symbol| found |= self.defined.contains(&symbol));
        }
        found
    }

    /// Counts the symbols of a term as used.
    pub fn note_term(&mut self, term: Term) {
        let terms = &self.bank.terms;
        terms.walk(term, |term| {
            let is_unseen = !term.is_var() && (terms.size(term) < SMALLEST_REMEMBERED || self.scanned.insert(term));
            if is_unseen {
                self.used.insert(terms.symbol(term));
            }
            is_unseen
        });
    }

    /// Counts the symbols of a formula as used.
    pub fn note_formula(&mut self, formula: &Formula) {
        formula.for_each_atom(&mut |atom| self.note_term(atom));
    }

    /// Counts the symbols of all statements as used.
    fn note_input(&mut self) -> CheckResult {
        self.has_input_symbols = true;
        self.used.insert(Symbol::EQUALS);
        self.used.extend(self.given.distinct.groups().flat_map(|(_, members)| members));
        for statement in self.given.problem.statements.iter() {
            if let Claim::Formula(formula) = &statement.claim {
                self.note_formula(formula);
            }
            self.meter.spend(10)?;
        }
        Ok(())
    }

    /// Requires that nothing has mentioned the symbol yet, and from now on counts it as used.
    pub fn introduce(&mut self, symbol: Symbol, role: Introduced) -> CheckResult {
        let origin = self.bank.signature.origin(symbol);
        require(origin != Origin::BuiltIn, "a built-in symbol is not new")?;
        // No reader puts an introduced symbol in a statement, so only for another symbol must the input be scanned.
        if !origin.is_introduced() && !self.has_input_symbols {
            self.note_input()?;
        }
        if role == Introduced::Witness && origin == Origin::Skolem {
            self.witnesses.insert(symbol);
        } else {
            self.defined.insert(symbol);
        }
        require(self.used.insert(symbol), &format!("`{}` is not a new symbol", self.bank.signature.name(symbol)))
    }

    /// The arguments of a new symbol's application, which must be different variables.
    pub fn parameters(&self, term: Term) -> CheckResult<FxHashSet<Var>> {
        require(!term.is_var(), "a variable stands where a new symbol should")?;
        let variables: FxHashSet<Var> = self.bank.terms.args(term).iter().filter_map(|arg| arg.as_var()).collect();
        require(
            variables.len() == self.bank.terms.arity(term),
            "the arguments of the new symbol are not different variables",
        )?;
        Ok(variables)
    }

    pub fn formula_of(&self, premise: &Premise) -> CheckResult<&'a Formula> {
        match &self.derivation.step(premise.step).content {
            Content::Formula(formula) => Ok(formula),
            Content::Clause(_) => Err(wrong("a premise is a clause where a formula is needed")),
        }
    }
}
