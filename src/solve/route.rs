//! Choosing the engines for a task.

use super::conclude::drop_subsumed_answers;
use super::{Engine, Error, Options, ProgramSource, Progress, portfolio};
use crate::evidence::{End, Finding, Rule, answers};
use crate::horn::{self, NotHorn, Program, Request, RuntimeError, Watch};
use crate::logic::{Bank, ClauseId, Dialect, Problem, Source, Task, Term};
use crate::model::{Aim, Finder};
use crate::saturate::{self, SECOND, Strategy};

/// Beyond this many rules, a bound query is first tried from the goal backward.
pub const LARGE_PROGRAM: u64 = 2_000;

/// The engine that had the last word, what it found, and why it ran.
pub struct Routed {
    pub engine: Engine,
    pub finding: Finding,
    pub reason: &'static str,
    /// The goal on which SLD resolution went round in circles.
    pub repeating_goal: Option<Term>,
}

pub struct Router<'a> {
    pub bank: &'a mut Bank,
    pub source: ProgramSource<'a>,
    pub options: &'a Options,
    pub closure_budget: Option<u64>,
    /// Some rule has a goal that only the Horn engines understand.
    pub is_beyond_logic: bool,
    pub observer: &'a mut dyn FnMut(&Bank, Progress),
}

pub fn is_settled(finding: &Finding) -> bool {
    !matches!(finding.end, End::GaveUp)
}

impl Router<'_> {
    pub fn run(mut self, program: Result<&Program, NotHorn>) -> Result<Routed, Error> {
        let engine = self.options.engine;
        let chosen = |(engine, finding)| Routed { engine, finding, reason: "it was asked for", repeating_goal: None };
        if !matches!(engine, Engine::Auto | Engine::Sld | Engine::Tabled | Engine::Forward)
            && self.is_beyond_logic
            && program.is_ok_and(|program| program.has_builtins)
        {
            return Err(Error::Engine(format!(
                "the {engine} engine does not know Prolog's built-in predicates: use auto, tabled, forward or sld"
            )));
        }
        match engine {
            Engine::Resolution => return Ok(chosen((engine, self.saturate(Strategy::classroom(), None)))),
            Engine::Superposition if self.options.trace => {
                return Ok(chosen((engine, self.saturate(Strategy::default().for_answers(), None))));
            }
            Engine::Superposition => {
                let (engine, finding) = portfolio::run(self.bank, self.source.task, self.options.threads, false);
                return Ok(chosen((engine, self.without_cases(finding))));
            }
            Engine::Models => {
                let (engine, finding) = self.models();
                return Ok(chosen((engine, self.without_cases(finding))));
            }
            _ => {}
        }
        match (program, engine) {
            (Err(NotHorn::Stopped(stop)), _) => Ok(chosen((Engine::Forward, End::Stopped(stop).into()))),
            (Ok(program), Engine::Auto) if self.is_beyond_logic || program.has_builtins => {
                self.rotate(program).map_err(|flaw| self.source.error(&flaw, self.bank))
            }
            (Ok(program), Engine::Auto) => Ok(self.horn(program)),
            (Ok(program), _) => self
                .try_engine(program, engine, u64::MAX, "it was asked for")
                .map_err(|flaw| self.source.error(&flaw, self.bank)),
            (Err(NotHorn::Equality(_)), Engine::Auto) => Ok(self.general(self.source.task, "the problem has equality")),
            (Err(_), Engine::Auto) => Ok(self.general(self.source.task, "some clause is not Horn")),
            (Err(cause), _) => Err(Error::Engine(format!(
                "the {engine} engine needs Horn clauses, but {}",
                describe(cause, self.source.problem)
            ))),
        }
    }

    fn saturate(&mut self, strategy: Strategy, work: Option<u64>) -> Finding {
        let mut observer = |bank: &Bank, event| (self.observer)(bank, Progress::Saturation(event));
        saturate::run(self.bank, self.source.task, strategy, work, self.options.trace.then_some(&mut observer))
    }

    /// Where it shows that there is no model, only a refutation can be evidence for that.
    fn models(&mut self) -> (Engine, Finding) {
        let mut finder = Finder::new(Aim::Smallest);
        let end = finder.run(self.bank, self.source.task, &self.source.task.limits);
        if finder.has_ruled_out {
            return portfolio::run(self.bank, self.source.task, self.options.threads, false);
        }
        (Engine::Models, Finding { statistics: vec![("domain size reached", finder.size() as u64)], ..end.into() })
    }

    /// For a program without built-ins, which can have no flaw.
    fn horn_engine(&mut self, program: &Program, engine: Engine, work: u64, reason: &'static str) -> Routed {
        let gave_up = |_| Routed { engine, finding: End::GaveUp.into(), reason, repeating_goal: None };
        self.try_engine(program, engine, work, reason).unwrap_or_else(gave_up)
    }

    pub(super) fn try_engine(
        &mut self,
        program: &Program,
        engine: Engine,
        work: u64,
        reason: &'static str,
    ) -> Result<Routed, RuntimeError> {
        let Options { count, proofs, trace, depth, .. } = *self.options;
        let wanted = self.source.task.wanted;
        let request = Request {
            wanted,
            proofs: if count || !proofs { 100.min(wanted) } else { wanted },
            count_only: count,
            work,
            closure_budget: self.closure_budget,
            limits: self.source.task.limits.clone(),
        };
        let mut observer = |bank: &Bank, event| (self.observer)(bank, Progress::Horn(self.source.task, event));
        // SLD resolution tells its answers as it goes, which would be noise where it is only one of several tries.
        let is_quiet = engine == Engine::Sld && self.options.engine == Engine::Auto;
        let watch = &mut if is_quiet {
            Watch::default()
        } else {
            Watch { observer: Some(&mut observer), every_step: trace, depth }
        };
        let (finding, repeating_goal) = match engine {
            Engine::Sld => horn::sld(program, self.bank, &request, watch),
            Engine::Tabled => (horn::tabled(program, self.bank, &request, watch), None),
            _ => (horn::forward(program, self.bank, &request, watch), None),
        };
        Ok(Routed { engine, finding: finding?, reason, repeating_goal })
    }

    fn horn(&mut self, program: &Program) -> Routed {
        let size = u64::from(program.size());
        // What was written for a prover is seldom a logic program, even if it is Horn.
        let is_for_provers = matches!(self.source.problem.dialect, Dialect::Tptp | Dialect::Prover9);
        if program.is_function_free {
            if size > LARGE_PROGRAM && program.has_bound_query(&self.bank.terms) {
                let routed = self.horn_engine(
                    program,
                    Engine::Tabled,
                    SECOND / 20 + 30 * size,
                    "Horn and large, with a bound query",
                );
                if is_settled(&routed.finding) {
                    return routed;
                }
            }
            // Facts with variables can multiply where resolution, with its ordering, makes short work of them.
            let work = if program.is_relational && !is_for_provers { u64::MAX } else { SECOND / 10 + 1_000 * size };
            let routed = self.horn_engine(program, Engine::Forward, work, "Horn and function-free");
            if is_settled(&routed.finding) {
                return routed;
            }
        }
        // With function symbols either direction may go on for ever, so they and saturation take turns.
        let brief = if is_for_provers { SECOND / 500 } else { SECOND / 20 + 1_000 * size };
        if let Some(routed) =
            [brief / 64, brief / 8, brief].into_iter().find_map(|work| self.both_directions(program, work))
        {
            return routed;
        }
        let reason = "Horn, but neither direction of chaining came to an end";
        // What is written as a logic program may just be a long computation, at which saturation is poor.
        if let Some(share) = self.source.task.limits.remaining().map(|time| time / 5).filter(|_| !is_for_provers) {
            let routed = self
                .general(&Task { limits: self.source.task.limits.within(share), ..self.source.task.clone() }, reason);
            if !routed.finding.answers.is_empty() || !matches!(routed.finding.end, End::GaveUp | End::Stopped(_)) {
                return routed;
            } else if let Some(routed) =
                self.both_directions(program, (share.as_millis() as u64 / 100 + 1) * (SECOND / 20))
            {
                return routed;
            }
        }
        self.general(self.source.task, reason)
    }

    fn both_directions(&mut self, program: &Program, work: u64) -> Option<Routed> {
        let backward = self.horn_engine(program, Engine::Tabled, work, "Horn, and tabling settled it");
        let is_cut_short =
            matches!(backward.finding.end, End::Enough) && backward.finding.answers.len() < self.source.task.wanted;
        if is_settled(&backward.finding) && !is_cut_short {
            return Some(backward);
        }
        let forward = self.horn_engine(program, Engine::Forward, work, "Horn, and forward chaining settled it");
        if is_cut_short && !matches!(forward.finding.end, End::Exhausted | End::Refuted(_)) {
            return Some(backward);
        }
        is_settled(&forward.finding).then_some(forward)
    }

    fn general(&mut self, task: &Task, reason: &'static str) -> Routed {
        let clauses = task.knowledge.len() + task.goal.len();
        let course_work = match self.source.problem.dialect {
            Dialect::Tptp if clauses <= 40 => SECOND / 200,
            Dialect::Tptp => 0,
            _ if clauses <= 300 => SECOND / 40,
            _ => 0,
        };
        if self.options.trace {
            let finding = self.saturate(Strategy::classroom(), Some(SECOND / 200));
            if is_settled(&finding) {
                return Routed { engine: Engine::Resolution, finding, reason, repeating_goal: None };
            }
        }
        let (engine, mut finding) = portfolio::run(self.bank, task, self.options.threads, true);
        drop_subsumed_answers(&mut finding, self.bank, &task.limits);
        // The strong strategies know what there is to find; the classroom one finds it again with a proof to read.
        if course_work > 0
            && (matches!(finding.end, End::Refuted(_)) || !finding.answers.is_empty())
            && !matches!(finding.end, End::Stopped(_))
        {
            let again = Task { wanted: finding.answers.len().max(1), ..task.clone() };
            let mut taught = saturate::run(self.bank, &again, Strategy::classroom(), Some(course_work), None);
            let is_found = |answer: &crate::evidence::Answer| {
                taught.answers.iter().any(|own| answers::subsumes(&self.bank.terms, &own.clause, &answer.clause))
            };
            if matches!(taught.end, End::Refuted(_))
                || !finding.answers.is_empty() && finding.answers.iter().all(is_found)
            {
                if !matches!(taught.end, End::Refuted(_)) {
                    taught.end = finding.end;
                }
                return Routed { engine: Engine::Resolution, finding: taught, reason, repeating_goal: None };
            }
        }
        Routed { engine, finding: self.without_cases(finding), reason, repeating_goal: None }
    }

    /// A course knows no proof by cases, and no names for terms. So a refutation that has them is briefly sought again
    /// without, from just the clauses that it used.
    fn without_cases(&mut self, finding: Finding) -> Finding {
        let End::Refuted(root) = finding.end else { return finding };
        let (task, used) = (self.source.task, finding.derivation.ancestors([root]));
        let rules = || finding.derivation.steps().filter(|step| used[step.0.index()]).map(|step| &step.1.rule);
        let is_foreign =
            |rule: &Rule| matches!(rule, Rule::SplitDefinition | Rule::UnitPropagation | Rule::TermDefinition);
        if self.source.problem.dialect == Dialect::Tptp || !self.options.proofs || !rules().any(is_foreign) {
            return finding;
        }
        let mut core: Vec<ClauseId> =
            rules().filter_map(|rule| if let Rule::Assumed(id) = rule { Some(*id) } else { None }).collect();
        core.sort_unstable();
        core.dedup();
        let clauses: Vec<_> = core.iter().map(|&id| task.clause(id).clone()).collect();
        let (knowledge, goal) = clauses.split_at(core.partition_point(|id| (id.0 as usize) < task.knowledge.len()));
        let share = task.limits.remaining().map_or(task.limits.clone(), |time| task.limits.within(time / 2));
        let again = Task { knowledge, goal, limits: share, ..task.clone() };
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

/// Names the statement that keeps a problem from being Horn.
pub fn describe(cause: NotHorn, problem: &Problem) -> String {
    let name = |source| match source {
        Source::Statement(index) => format!("the statement at {}", problem.cite(index)),
        Source::Query => "the negated query".into(),
    };
    match cause {
        NotHorn::Equality(source) => format!("{} uses equality", name(source)),
        NotHorn::Disjunction(source) => format!("{} has a clause with two positive literals", name(source)),
        NotHorn::DisjunctiveAnswer => {
            "the query has a negative part with an unknown in it, so an answer may be disjunctive".into()
        }
        NotHorn::Stopped(_) => "a limit was reached first".into(),
    }
}
