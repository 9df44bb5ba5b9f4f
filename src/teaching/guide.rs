//! The clauses of a refutation that is under way, and a step that leads on from them.

use super::stopped;
use crate::cnf::{Clausal, Witness};
use crate::evidence::End;
use crate::knowledge::Question;
use crate::logic::{Bank, Clause, Distinctions, InputClause, Limits, Problem, Role, Source, Symbol, Task};
use crate::report::exposition::gloss;
use crate::report::horn;
use crate::saturate::{self, SECOND, Strategy};
use crate::solve::{Error, Options};
use crate::syntax::Notation;
use crate::textbook_proofs::{self, Bindings, Inference, conclusions};

const MOST_CLAUSES: usize = 500;

/// A clause to reach, and those that it comes from.
type Waypoint = (Clause, Vec<Clause>);

pub struct Guide {
    pub bank: Bank,
    /// The problem's, the negated query's, and then the user's.
    pub clauses: Vec<InputClause>,
    witnesses: Vec<Witness>,
    answer: Option<Symbol>,
    /// The shortest way to the end that is known. Keeping it makes hints lead somewhere.
    plan: Vec<Waypoint>,
    /// Some constants differ, which the clauses do not say.
    has_distinctions: bool,
}

/// Where a clause comes from.
pub fn origin(source: Source, problem: &Problem) -> String {
    if source == Source::Query { "negated query".into() } else { horn::cite(source, problem) }
}

impl Guide {
    pub fn new(problem: &Problem, question: Question, options: &Options) -> Result<Guide, Error> {
        let (Question { mut bank, query, .. }, limits) = (question, &options.limits());
        let distinct = Distinctions::new(problem, query.as_ref(), &bank, options.unique_names);
        super::require_logic(&bank)?;
        bank.signature.forget_introduced();
        let clausal = Clausal::new(problem, &mut bank, limits).map_err(stopped)?;
        let posed = clausal.pose(problem, query.as_ref(), &mut bank, limits).map_err(stopped)?;
        let task = posed.task(&distinct, 1, limits);
        let clauses: Vec<InputClause> = task.clauses().map(|own| own.1.clone()).take(MOST_CLAUSES + 1).collect();
        if clauses.len() > MOST_CLAUSES {
            return Err(Error::Engine(format!(
                "there are more than {MOST_CLAUSES} clauses, too many to resolve by hand"
            )));
        }
        let witnesses = posed.witnesses(|_| true, &bank.terms);
        let has_distinctions = distinct.groups().next().is_some();
        Ok(Guide { answer: task.answer, bank, clauses, witnesses, plan: Vec::new(), has_distinctions })
    }

    /// Each Skolem term, and what it stands for.
    pub fn glossary(&self, problem: &Problem, notation: Notation) -> Vec<(String, String)> {
        let source =
            |source| if source == Source::Query { "the negated query".into() } else { origin(source, problem) };
        self.witnesses.iter().map(|own| gloss(own, &source(own.source), &self.bank, notation)).collect()
    }

    pub fn add(&mut self, clause: Clause) {
        self.clauses.push(InputClause { clause, source: Source::Query, role: Role::NegatedConjecture });
    }

    pub fn end(&self) -> Option<usize> {
        let is_answer = |atom| Some(self.bank.terms.symbol(atom)) == self.answer;
        self.clauses.iter().position(|own| own.clause.iter().all(|literal| is_answer(literal.atom())))
    }

    pub fn conclusions(&mut self, parents: &[usize]) -> Vec<Inference> {
        let clauses: Vec<&Clause> = parents.iter().map(|&parent| &self.clauses[parent].clause).collect();
        conclusions(&clauses, &mut self.bank.terms)
    }

    fn line_for(&mut self, clause: &Clause) -> Option<usize> {
        let subsumes = |own: &InputClause| {
            own.clause.len() <= clause.len()
                && Bindings::subsumption(&own.clause, clause, &mut self.bank.terms).is_some()
        };
        self.clauses.iter().position(subsumes)
    }

    /// `Err` says whether it is certain that there is none.
    fn search(&mut self, limits: &Limits) -> Result<Vec<Waypoint>, bool> {
        let (knowledge, goal) =
            self.clauses.split_at(self.clauses.iter().take_while(|own| own.source != Source::Query).count());
        let task = Task {
            knowledge,
            goal,
            distinct: &Distinctions::default(),
            answer: self.answer,
            wanted: 1,
            limits: limits.clone(),
        };
        for strategy in [Strategy::classroom(), Strategy::default().for_answers()] {
            let finding = saturate::run(&mut self.bank, &task, strategy, Some(SECOND / 4), None);
            let root = match (&finding.end, finding.answers.first()) {
                (End::Refuted(root), _) => Some(*root),
                (End::Exhausted, None) => return Err(!self.has_distinctions),
                (_, answer) => answer.and_then(|answer| answer.step),
            };
            if let Some(root) = root {
                let recast = textbook_proofs::recast(&finding.derivation, &[root], false, &self.bank);
                let (derivation, clause) = (&recast.derivation, |id| recast.derivation.step(id).clause().cloned());
                let waypoint = |id| {
                    Some((clause(id)?, derivation.premises(id).iter().filter_map(|own| clause(own.step)).collect()))
                };
                let plan = derivation.steps().filter_map(|(id, _)| waypoint(id)).collect();
                self.bank = recast.bank;
                return Ok(plan);
            }
        }
        Err(false)
    }

    /// The numbers of the lines to resolve next, and how far the end is then. `Err` says why there are none.
    pub fn hint(&mut self, limits: &Limits) -> Result<(Vec<usize>, String), String> {
        if let Some(end) = self.end() {
            return Err(format!("The proof is complete, with line {}.", end + 1));
        }
        let (found, mut kept) = (self.search(limits), std::mem::take(&mut self.plan));
        // It may lean on steps that have been taken back.
        let is_planned = |parent: &Clause| kept.iter().any(|own| own.0 == *parent);
        if kept.iter().flat_map(|own| &own.1).any(|parent| !is_planned(parent) && self.line_for(parent).is_none()) {
            kept.clear();
        }
        let mut left =
            |plan: Vec<Waypoint>| plan.into_iter().filter(|own| self.line_for(&own.0).is_none()).collect::<Vec<_>>();
        let plans = [left(kept), left(found.clone().unwrap_or_default())];
        self.plan = plans.into_iter().filter(|plan| !plan.is_empty()).min_by_key(Vec::len).unwrap_or_default();
        let Some((target, parents)) = self.plan.first().cloned() else {
            let certain = "No step leads on: these clauses have no refutation.";
            let unknown = "A brief search found no way to the empty clause.";
            return Err(if found == Err(true) { certain } else { unknown }.into());
        };
        let planned: Vec<usize> = parents.iter().filter_map(|parent| self.line_for(parent)).collect();
        // What the plan rewrites in one step may have taken the user several.
        let others =
            (0..self.clauses.len()).rev().map(|first| [&[first], planned.get(1..).unwrap_or_default()].concat());
        let leads_on = |pair: &Vec<usize>| {
            self.conclusions(pair)
                .iter()
                .any(|own| Bindings::subsumption(&own.clause, &target, &mut self.bank.terms).is_some())
        };
        let pair = [planned.clone()].into_iter().chain(others.collect::<Vec<_>>()).find(leads_on).unwrap_or(planned);
        let way = match self.plan.len() {
            1 => "That ends the proof.".into(),
            steps => format!("The end is about {steps} steps away."),
        };
        Ok((pair.iter().map(|line| line + 1).collect(), way))
    }
}
