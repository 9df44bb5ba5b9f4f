//! Running the Horn engines, and choosing among them for rules without built-in goals.

use super::{Routed, Router};
use crate::evidence::End;
use crate::horn::{self, Cause, EvaluationError, Program, Request, RuntimeError, Tracing};
use crate::logic::{Bank, Dialect, Task};
use crate::saturate::SECOND;
use crate::solve::{Engine, Options, Progress};

/// With more rules than this, a query with a bound argument is first tried from the goal backward.
pub const LARGE_PROGRAM: u64 = 2_000;
/// Where no proofs are shown, this many answers still get one, for the checker.
const PROOFS_CHECKED_UNSEEN: usize = 100;

impl Router<'_> {
    /// Runs one engine, which gives up after `work` without an answer.
    pub(super) fn run_horn_engine(
        &mut self,
        program: &Program,
        engine: Engine,
        work: u64,
        reason: &'static str,
    ) -> Result<Routed, RuntimeError> {
        let Options { count, trace, depth, .. } = *self.options;
        let task = self.source.task;
        let request = Request {
            wanted: task.wanted,
            proofs: if self.options.shows_proof() { task.wanted } else { PROOFS_CHECKED_UNSEEN.min(task.wanted) },
            count_only: count,
            work,
            closure_budget: self.closure_budget,
            limits: task.limits.clone(),
        };
        let mut observer = |bank: &Bank, event| (self.observer)(bank, Progress::Horn(task, event));
        // SLD resolution reports its answers as it goes, which would be noise where it is only one of several tries.
        let is_quiet = engine == Engine::Sld && self.options.engine == Engine::Auto;
        let mut watch = if is_quiet {
            Tracing::default()
        } else {
            Tracing { observer: Some(&mut observer), every_step: trace, depth }
        };
        let (finding, repeating_goal) = match engine {
            Engine::Sld => horn::sld(program, self.bank, &request, &mut watch),
            Engine::Tabled => (horn::tabled(program, self.bank, &request, &mut watch), None),
            _ => (horn::forward(program, self.bank, &request, &mut watch), None),
        };
        let finding = match finding {
            Err(RuntimeError { cause: Cause::Evaluation(EvaluationError::Stopped(stop)), .. }) => {
                End::Stopped(stop).into()
            }
            other => other?,
        };
        Ok(Routed { engine, finding, reason, repeating_goal })
    }

    /// What an engine finds within `work`, or `None` if it gives up. Without built-in goals it can meet no error.
    fn try_engine(&mut self, program: &Program, engine: Engine, work: u64, reason: &'static str) -> Option<Routed> {
        self.run_horn_engine(program, engine, work, reason).ok().filter(|routed| !routed.gave_up())
    }

    /// What was written for a theorem prover is seldom a logic program, even if it is Horn. The Horn engines get less
    /// work on it.
    fn is_written_for_provers(&self) -> bool {
        matches!(self.source.problem.dialect, Dialect::Tptp | Dialect::Prover9)
    }

    pub(super) fn pure_horn(&mut self, program: &Program) -> Routed {
        if program.is_function_free
            && let Some(routed) = self.function_free(program)
        {
            return routed;
        }
        // With function symbols either direction may go on for ever, so they and saturation take turns.
        let size = u64::from(program.size());
        let brief = if self.is_written_for_provers() { SECOND / 500 } else { SECOND / 20 + 1_000 * size };
        for work in [brief / 64, brief / 8, brief] {
            if let Some(routed) = self.both_directions(program, work) {
                return routed;
            }
        }
        let reason = "Horn, but neither direction of chaining came to an end";
        let task = self.source.task;
        // A logic program may just be a long computation, at which saturation is poor. So saturation first gets only
        // a fifth of the time, and then chaining gets another turn.
        if let Some(remaining) = task.limits.remaining()
            && !self.is_written_for_provers()
        {
            let share = remaining / 5;
            let routed = self.general(&Task { limits: task.limits.within(share), ..task.clone() }, reason);
            if !routed.finding.answers.is_empty() || !matches!(routed.finding.end, End::GaveUp | End::Stopped(_)) {
                return routed;
            }
            let half_of_share = (share.as_millis() as u64 / 100 + 1) * (SECOND / 20);
            if let Some(routed) = self.both_directions(program, half_of_share) {
                return routed;
            }
        }
        self.general(task, reason)
    }

    /// Without function symbols there are finitely many atoms, so forward chaining must end.
    fn function_free(&mut self, program: &Program) -> Option<Routed> {
        let size = u64::from(program.size());
        if size > LARGE_PROGRAM && program.has_bound_query(&self.bank.terms) {
            let reason = "Horn and large, with a bound query";
            if let Some(routed) = self.try_engine(program, Engine::Tabled, SECOND / 20 + 30 * size, reason) {
                return Some(routed);
            }
        }
        // Facts with variables can multiply here, where resolution, with its ordering, makes short work of them.
        let is_datalog = program.is_relational && !self.is_written_for_provers();
        let work = if is_datalog { u64::MAX } else { SECOND / 10 + 1_000 * size };
        self.try_engine(program, Engine::Forward, work, "Horn and function-free")
    }

    /// Tries tabling and then forward chaining, each for `work`.
    fn both_directions(&mut self, program: &Program, work: u64) -> Option<Routed> {
        let backward = self.try_engine(program, Engine::Tabled, work, "Horn, and tabling settled it");
        let wanted = self.source.task.wanted;
        let may_lack_answers =
            |routed: &Routed| matches!(routed.finding.end, End::Enough) && routed.finding.answers.len() < wanted;
        if backward.as_ref().is_some_and(|backward| !may_lack_answers(backward)) {
            return backward;
        }
        let forward = self.try_engine(program, Engine::Forward, work, "Horn, and forward chaining settled it");
        // Some answers from tabling give way only to a search that has come to its end.
        match forward {
            Some(forward) if matches!(forward.finding.end, End::Exhausted | End::Refuted(_)) => Some(forward),
            _ => backward.or(forward),
        }
    }
}
