//! The clauses of a refutation that a student is making, and hints on how to go on.
//!
//! For a hint, the prover searches briefly from all the clauses so far, the student's included. The steps of its proof
//! that the student has not yet made are the plan, and the hint names the parents of the first. The search may find
//! another proof each time, so the shortest plan is kept: following the hints then leads to the end.

use super::origins::{Gloss, cite};
use crate::cnf::{ClauseSet, Witness};
use crate::evidence::{Derivation, End, StepId};
use crate::knowledge::Question;
use crate::logic::{Bank, Clause, DistinctConstants, InputClause, Limits, Problem, Role, Source, Symbol, Task};
use crate::saturate::{self, SECOND, Strategy};
use crate::solve::{Error, Options};
use crate::syntax::Notation;
use crate::textbook_proofs::{self, Bindings, Inference, conclusions};

const MOST_CLAUSES: usize = 500;

struct PlannedStep {
    clause: Clause,
    parents: Vec<Clause>,
}

/// What a brief search for a refutation has found.
enum SearchResult {
    Proof(Vec<PlannedStep>),
    NoRefutation,
    Unknown,
}

/// A step that leads on.
pub struct Hint {
    /// The lines to resolve, numbered from 1.
    pub lines: Vec<usize>,
    /// A sentence on how far the end is.
    pub outlook: String,
}

/// The state of a refutation by hand, which the prompt's `Practice` and the playground's `Worksheet` both build on.
pub struct Guide {
    pub bank: Bank,
    /// The clauses of the statements, then those of the negated query, and then the student's.
    pub clauses: Vec<InputClause>,
    witnesses: Vec<Witness>,
    /// The answer predicate, if the query has variables.
    answer: Option<Symbol>,
    /// The shortest way to the end that is known.
    plan: Vec<PlannedStep>,
    /// Some constants are known to differ, which the clauses do not say.
    has_distinctions: bool,
}

impl Guide {
    pub fn new(problem: &Problem, question: Question, options: &Options) -> Result<Guide, Error> {
        let Question { mut bank, query, .. } = question;
        let limits = &options.limits();
        let distinct = DistinctConstants::new(problem, query.as_ref(), &bank, options.unique_names);
        super::require_logic(problem, &bank)?;
        bank.signature.forget_introduced();
        let clausal = ClauseSet::new(problem, &mut bank, limits)?;
        let posed = clausal.pose(problem, query.as_ref(), &mut bank, limits)?;
        let task = posed.task(&distinct, 1, limits);
        let clauses: Vec<InputClause> = task.clauses().map(|(_, input)| input.clone()).take(MOST_CLAUSES + 1).collect();
        if clauses.len() > MOST_CLAUSES {
            let message = format!("there are more than {MOST_CLAUSES} clauses, too many to resolve by hand");
            return Err(Error::Engine(message));
        }
        let witnesses = posed.witnesses(|_| true, &bank.terms);
        let has_distinctions = distinct.groups().next().is_some();
        Ok(Guide { answer: task.answer, bank, clauses, witnesses, plan: Vec::new(), has_distinctions })
    }

    /// Each Skolem term, and what it stands for.
    pub fn glossary(&self, problem: &Problem, notation: Notation) -> Vec<Gloss> {
        let gloss = |witness: &Witness| match witness.source {
            Source::Query => Gloss::new(witness, "the negated query", &self.bank, notation),
            statement => Gloss::new(witness, &cite(statement, problem), &self.bank, notation),
        };
        self.witnesses.iter().map(gloss).collect()
    }

    pub fn add(&mut self, clause: Clause) {
        self.clauses.push(InputClause { clause, source: Source::Query, role: Role::NegatedConjecture });
    }

    /// The index of the clause that ends the proof: the empty clause, or an answer.
    pub fn end(&self) -> Option<usize> {
        let is_answer = |atom| Some(self.bank.terms.symbol(atom)) == self.answer;
        self.clauses.iter().position(|input| input.clause.iter().all(|literal| is_answer(literal.atom())))
    }

    /// All that one step derives from the clauses with these indices.
    pub fn conclusions(&mut self, parents: &[usize]) -> Vec<Inference> {
        let clauses: Vec<&Clause> = parents.iter().map(|&parent| &self.clauses[parent].clause).collect();
        conclusions(&clauses, &mut self.bank.terms)
    }

    /// A step that leads on, or a sentence that says why there is none.
    pub fn hint(&mut self, limits: &Limits) -> Result<Hint, String> {
        if let Some(end) = self.end() {
            return Err(format!("The proof is complete, with line {}.", end + 1));
        }
        let unknown = "A brief search found no way to the empty clause.";
        let (found, why_none) = match self.search(limits) {
            SearchResult::Proof(steps) => (steps, unknown),
            SearchResult::NoRefutation => (Vec::new(), "No step leads on: these clauses have no refutation."),
            SearchResult::Unknown => (Vec::new(), unknown),
        };
        self.keep_shorter_plan(found);
        let Some(next) = self.plan.first() else { return Err(why_none.into()) };
        let parents = self.lines_to_resolve(&next.clause.clone(), &next.parents.clone());
        let outlook = match self.plan.len() {
            1 => "That ends the proof.".into(),
            steps => format!("The end is about {steps} steps away."),
        };
        Ok(Hint { lines: parents.iter().map(|line| line + 1).collect(), outlook })
    }

    /// The index of the first clause that subsumes `clause`, and so can stand in for it.
    fn line_for(&mut self, clause: &Clause) -> Option<usize> {
        let subsumes = |input: &InputClause| {
            input.clause.len() <= clause.len()
                && Bindings::subsumption(&input.clause, clause, &mut self.bank.terms).is_some()
        };
        self.clauses.iter().position(subsumes)
    }

    fn search(&mut self, limits: &Limits) -> SearchResult {
        let from_statements = self.clauses.iter().take_while(|input| input.source != Source::Query).count();
        let (knowledge, goal) = self.clauses.split_at(from_statements);
        let distinct = &DistinctConstants::default();
        let task = Task { knowledge, goal, distinct, answer: self.answer, wanted: 1, limits: limits.clone() };
        for strategy in [Strategy::classroom(), Strategy::default().for_answers()] {
            let finding = saturate::run(&mut self.bank, &task, strategy, Some(SECOND / 4), None);
            let root = match (&finding.end, finding.answers.first()) {
                (End::Refuted(root), _) => Some(*root),
                (End::Exhausted, None) if self.has_distinctions => return SearchResult::Unknown,
                (End::Exhausted, None) => return SearchResult::NoRefutation,
                (_, answer) => answer.and_then(|answer| answer.step),
            };
            if let Some(root) = root {
                let recast = textbook_proofs::recast(&finding.derivation, &[root], false, &self.bank);
                let plan = recast.derivation.steps().filter_map(|(id, _)| planned(&recast.derivation, id)).collect();
                self.bank = recast.bank;
                return SearchResult::Proof(plan);
            }
        }
        SearchResult::Unknown
    }

    /// Chooses between the plan so far and a new one, by the number of steps that are still to be made.
    fn keep_shorter_plan(&mut self, mut new: Vec<PlannedStep>) {
        let mut old = std::mem::take(&mut self.plan);
        // The old plan may depend on steps that the student has taken back.
        let is_planned = |parent: &Clause| old.iter().any(|step| step.clause == *parent);
        if old
            .iter()
            .flat_map(|step| &step.parents)
            .any(|parent| !is_planned(parent) && self.line_for(parent).is_none())
        {
            old.clear();
        }
        old.retain(|step| self.line_for(&step.clause).is_none());
        new.retain(|step| self.line_for(&step.clause).is_none());
        self.plan = [old, new].into_iter().filter(|plan| !plan.is_empty()).min_by_key(Vec::len).unwrap_or_default();
    }

    /// The indices of the clauses from which one step gives `target`, which the plan derives from `parents`.
    fn lines_to_resolve(&mut self, target: &Clause, parents: &[Clause]) -> Vec<usize> {
        let planned: Vec<usize> = parents.iter().filter_map(|parent| self.line_for(parent)).collect();
        if self.gives(&planned, target) {
            return planned;
        }
        // What the plan rewrites in one step may have taken the student several, so try other first parents.
        for first in (0..self.clauses.len()).rev() {
            let lines = [&[first], planned.get(1..).unwrap_or_default()].concat();
            if self.gives(&lines, target) {
                return lines;
            }
        }
        planned
    }

    fn gives(&mut self, parents: &[usize], target: &Clause) -> bool {
        let inferences = self.conclusions(parents);
        inferences
            .iter()
            .any(|inference| Bindings::subsumption(&inference.clause, target, &mut self.bank.terms).is_some())
    }
}

/// `None` if the step's result is a formula.
fn planned(derivation: &Derivation, id: StepId) -> Option<PlannedStep> {
    let clause_of = |id| derivation.step(id).clause().cloned();
    let clause = clause_of(id)?;
    let parents = derivation.premises(id).iter().filter_map(|premise| clause_of(premise.step)).collect();
    Some(PlannedStep { clause, parents })
}
