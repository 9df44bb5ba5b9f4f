//! Choosing the engines for a task, and running them.
//!
//! If the user has named an engine, that one runs. Otherwise the clauses decide:
//!
//! | The clauses are | File | Engines |
//! |---|---|---|
//! | Horn rules with built-in goals of Prolog | `builtins.rs` | the Horn engines, in turns |
//! | other Horn rules without equality | `horn.rs` | forward chaining and tabling, and if neither ends, as below |
//! | anything else | `general.rs` | the portfolio of saturation strategies and the model finder |

mod builtins;
mod general;
mod horn;

use super::{Engine, Error, Observer, Options, ProgramSource};
use crate::evidence::{End, Finding};
use crate::horn::{NotHorn, Program};
use crate::logic::{Bank, Problem, Source, Term};
use crate::saturate::Strategy;

const ASKED_FOR: &str = "it was asked for";

/// The engine that had the last word, what it found, and why it ran.
pub struct Routed {
    pub engine: Engine,
    pub finding: Finding,
    pub reason: &'static str,
    /// The goal on which SLD resolution went round in circles.
    pub repeating_goal: Option<Term>,
}

impl Routed {
    fn new(engine: Engine, finding: Finding, reason: &'static str) -> Routed {
        Routed { engine, finding, reason, repeating_goal: None }
    }

    /// Whether the engine only ran out of its share of the work, so that another may still do better.
    fn gave_up(&self) -> bool {
        matches!(self.finding.end, End::GaveUp)
    }
}

/// Runs engines on one task.
pub struct Router<'a> {
    pub bank: &'a mut Bank,
    /// The task, with the places of its clauses for error messages.
    pub source: ProgramSource<'a>,
    pub options: &'a Options,
    /// The work that checking a closure may take, if one is wanted.
    pub closure_budget: Option<u64>,
    /// Some rule has a goal that only the Horn engines understand.
    pub calls_builtins: bool,
    pub observer: Observer<'a>,
}

impl Router<'_> {
    /// `program` is the task as Horn rules, or the reason why it is not Horn.
    pub fn run(mut self, program: Result<&Program, NotHorn>) -> Result<Routed, Error> {
        let engine = self.options.engine;
        if engine != Engine::Auto && !engine.is_horn() {
            return self.run_general_engine(engine, program.is_ok_and(|program| program.has_builtins));
        }
        let task = self.source.task;
        let result = match (program, engine) {
            (Err(NotHorn::Stopped(stop)), _) => Ok(Routed::new(Engine::Forward, End::Stopped(stop).into(), ASKED_FOR)),
            (Ok(program), Engine::Auto) if self.calls_builtins || program.has_builtins => self.with_builtins(program),
            (Ok(program), Engine::Auto) => Ok(self.pure_horn(program)),
            (Ok(program), _) => self.run_horn_engine(program, engine, u64::MAX, ASKED_FOR),
            (Err(NotHorn::Equality(_)), Engine::Auto) => Ok(self.general(task, "the problem has equality")),
            (Err(_), Engine::Auto) => Ok(self.general(task, "some clause is not Horn")),
            (Err(cause), _) => {
                let cause = why_not_horn(cause, self.source.problem);
                return Err(Error::Engine(format!("the {engine} engine needs Horn clauses, but {cause}")));
            }
        };
        result.map_err(|error| self.source.error(&error, self.bank))
    }

    /// Runs `resolution`, `superposition` or `models`, which the user has asked for.
    fn run_general_engine(&mut self, engine: Engine, has_builtins: bool) -> Result<Routed, Error> {
        if self.calls_builtins && has_builtins {
            return Err(Error::Engine(format!(
                "the {engine} engine does not know Prolog's built-in predicates: use auto, tabled, forward or sld"
            )));
        }
        let (engine, finding) = match engine {
            Engine::Resolution => (engine, self.saturate(Strategy::classroom(), None)),
            // A trace of many strategies in turn could not be followed.
            Engine::Superposition if self.options.trace => {
                (engine, self.saturate(Strategy::default().for_answers(), None))
            }
            Engine::Superposition => self.saturation_portfolio(),
            _ => self.smallest_model(),
        };
        Ok(Routed::new(engine, finding, ASKED_FOR))
    }
}

/// Names the statement that keeps a problem from being Horn.
pub fn why_not_horn(cause: NotHorn, problem: &Problem) -> String {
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
