//! Running saturation and the model finder, which take any clauses.
//!
//! The strong strategies find proofs that are hard to read. So a proof is often sought a second time, briefly, with
//! the rules that a course teaches.

use super::{Routed, Router};
use crate::evidence::{Answer, End, Finding, Rule, StepId, answers};
use crate::logic::{Bank, ClauseId, Dialect, Task, sort};
use crate::model::{Aim, Finder};
use crate::saturate::{self, SECOND, Strategy};
use crate::solve::conclude::drop_subsumed_answers;
use crate::solve::{Engine, Progress, portfolio};

impl Router<'_> {
    /// Runs one strategy, which is traced under `--trace`.
    pub(super) fn saturate(&mut self, strategy: Strategy, work: Option<u64>) -> Finding {
        let mut observer = |bank: &Bank, event| (self.observer)(bank, Progress::Saturation(event));
        saturate::run(self.bank, self.source.task, strategy, work, self.options.trace.then_some(&mut observer))
    }

    /// Runs the schedule without the model finder.
    pub(super) fn saturation_portfolio(&mut self) -> (Engine, Finding) {
        let (engine, finding) = portfolio::run(self.bank, self.source.task, self.options.threads, false);
        (engine, self.without_cases(finding))
    }

    pub(super) fn smallest_model(&mut self) -> (Engine, Finding) {
        let task = self.source.task;
        let mut finder = Finder::new(Aim::Smallest);
        let end = finder.run(self.bank, task, &task.limits);
        // The finder may show that there is no model, but only a refutation is evidence for that.
        if finder.has_ruled_out {
            return self.saturation_portfolio();
        }
        (Engine::Models, Finding { statistics: vec![("domain size reached", finder.size() as u64)], ..end.into() })
    }

    /// Runs the whole schedule, and then looks for a proof that is easier to read.
    pub(super) fn general(&mut self, task: &Task, reason: &'static str) -> Routed {
        if self.options.trace {
            let routed =
                Routed::new(Engine::Resolution, self.saturate(Strategy::classroom(), Some(SECOND / 200)), reason);
            if !routed.gave_up() {
                return routed;
            }
        }
        let (engine, mut finding) = portfolio::run(self.bank, task, self.options.threads, true);
        drop_subsumed_answers(&mut finding, self.bank, &task.limits);
        match self.prove_by_textbook_rules(task, &finding) {
            Some(plain) => Routed::new(Engine::Resolution, plain, reason),
            None => Routed::new(engine, self.without_cases(finding), reason),
        }
    }

    /// For a small problem, finds the refutation or all the answers again, by the resolution of a textbook.
    fn prove_by_textbook_rules(&mut self, task: &Task, found: &Finding) -> Option<Finding> {
        let clauses = task.knowledge.len() + task.goal.len();
        let work = match self.source.problem.dialect {
            Dialect::Tptp if clauses <= 40 => SECOND / 200,
            Dialect::Tptp => return None,
            _ if clauses <= 300 => SECOND / 40,
            _ => return None,
        };
        let is_proved = matches!(found.end, End::Refuted(_)) || !found.answers.is_empty();
        if !is_proved || matches!(found.end, End::Stopped(_)) {
            return None;
        }
        let again = Task { wanted: found.answers.len().max(1), ..task.clone() };
        let plain = saturate::run(self.bank, &again, Strategy::classroom(), Some(work), None);
        if matches!(plain.end, End::Refuted(_)) {
            return Some(plain);
        }
        let is_found_again = |answer: &Answer| {
            plain.answers.iter().any(|general| answers::subsumes(&self.bank.terms, &general.clause, &answer.clause))
        };
        // Only the first search knows whether there are more answers.
        let has_all = !found.answers.is_empty() && found.answers.iter().all(is_found_again);
        has_all.then(|| Finding { end: found.end.clone(), ..plain })
    }

    /// A course teaches no proof by cases, and no names for terms. So a refutation that has them is briefly sought again
    /// without them, from just the clauses that it used.
    fn without_cases(&mut self, finding: Finding) -> Finding {
        let End::Refuted(root) = finding.end else { return finding };
        if self.source.problem.dialect == Dialect::Tptp || !self.options.proofs {
            return finding;
        }
        let rules = rules_used(&finding, root);
        if !rules
            .iter()
            .any(|rule| matches!(rule, Rule::SplitDefinition | Rule::UnitPropagation | Rule::TermDefinition))
        {
            return finding;
        }
        let mut core: Vec<ClauseId> =
            rules.iter().filter_map(|rule| if let Rule::Assumed(id) = rule { Some(*id) } else { None }).collect();
        sort::ascending(&mut core);
        core.dedup();

        let task = self.source.task;
        let clauses: Vec<_> = core.iter().map(|&id| task.clause(id).clone()).collect();
        let (knowledge, goal) = clauses.split_at(core.partition_point(|id| (id.0 as usize) < task.knowledge.len()));
        let limits = task.limits.fraction(2);
        let again = Task { knowledge, goal, limits, ..task.clone() };
        for (strategy, work) in [(Strategy::classroom(), SECOND / 40), (Strategy::default().for_answers(), SECOND / 4)]
        {
            let mut plain = saturate::run(self.bank, &again, strategy, Some(work), None);
            if matches!(plain.end, End::Refuted(_)) {
                plain.derivation.renumber_assumptions(|id| core[id.0 as usize]);
                return Finding { statistics: finding.statistics, ..plain };
            }
        }
        finding
    }
}

/// The rule of each step on which `root` depends.
fn rules_used(finding: &Finding, root: StepId) -> Vec<&Rule> {
    let is_used = finding.derivation.ancestors([root]);
    finding.derivation.steps().filter(|(id, _)| is_used[id.index()]).map(|(_, step)| &step.rule).collect()
}
