//! Classifies a problem, runs engines on it, and returns a checked outcome.

mod attempt;
mod certify;
mod options;
mod outcome;
mod portfolio;
mod prepared;
mod program;
mod remarks;
mod rotation;
mod route;
pub(crate) mod schedule;

use std::time::Duration;

use web_time::Instant;

use self::attempt::attempt;
pub use self::options::{Engine, Options};
pub(crate) use self::outcome::{Closed, Proof, World};
pub use self::outcome::{Doubt, Outcome};
pub(crate) use self::prepared::{Preparation, Prepared};
pub(crate) use self::program::ProgramSource;
pub(crate) use self::route::describe;
pub use crate::evidence::Status;
use crate::logic::{Bank, Limits, Query, Task};
use crate::syntax::{Diagnostic, ReadError};
use crate::{horn, saturate};

/// Why there is no outcome.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is not well formed.
    #[error("{}", .0.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n\n"))]
    Input(Vec<Diagnostic>),
    /// The input is in a dialect of TPTP with arithmetic, polymorphism or higher orders.
    #[error("{0}")]
    Inappropriate(Box<Diagnostic>),
    /// A limit was reached while the input was read.
    #[error("reading was stopped: {0}")]
    Stopped(Status),
    /// The engine that was asked for cannot take this problem.
    #[error("{0}")]
    Engine(String),
    /// The checker refused what an engine found. This is a fault in `prove`.
    #[error("internal error: {0}")]
    Internal(String),
}

impl Error {
    pub(crate) fn reading(error: ReadError) -> Error {
        match error {
            ReadError::Invalid(errors) => Error::Input(errors),
            ReadError::Inappropriate(error) => Error::Inappropriate(error),
            ReadError::Stopped(stop) => Error::Stopped(stop.into()),
        }
    }
}

/// An event of whichever engine is running.
pub(crate) enum Progress<'a> {
    Saturation(saturate::Event),
    Horn(&'a Task<'a>, horn::Event),
}

/// Whether the query follows or, with none, whether the problem is consistent. `bank` is a copy of the prepared one,
/// with the query's terms.
pub(crate) fn ask(
    (prepared, is_first): (&Prepared, bool),
    bank: Bank,
    query: Option<Query>,
    options: &Options,
    limits: &Limits,
    observer: &mut dyn FnMut(&Bank, Progress),
) -> Result<Outcome, Error> {
    let start = Instant::now();
    // A closure is checked against the statements with all their guards, which the engines do not see.
    let wants_closure = options.illustrate && bank.signature.sorts.is_none();
    let closure_budget =
        wants_closure.then(|| certify::closure_budget(options, prepared.problem.statements.len(), is_first));
    let problem = (prepared, closure_budget);
    let outcome = match query {
        Some(query) if options.decide => decide(problem, bank, query, options, limits, observer),
        _ => attempt(problem, bank, query, options, limits, observer),
    }?;
    Ok(Outcome { elapsed: start.elapsed(), ..outcome })
}

/// Asks the query, and then what else it takes to tell the four cases apart.
fn decide(
    problem: (&Prepared, Option<u64>),
    bank: Bank,
    query: Query,
    options: &Options,
    limits: &Limits,
    observer: &mut dyn FnMut(&Bank, Progress),
) -> Result<Outcome, Error> {
    let half = limits.remaining().map_or_else(|| limits.clone(), |time| limits.within(time / 2));
    let mut first = attempt(problem, bank.clone(), Some(query.clone()), options, &half, observer)?;
    let aside = Options { count: false, ..options.clone() };
    match first.status {
        Status::ContradictoryAxioms | Status::User => Ok(first),
        Status::Theorem => {
            let consistency = attempt(problem, bank, None, &aside, &limits.within(Duration::from_secs(1)), observer)?;
            if consistency.status == Status::Unsatisfiable {
                return Ok(Outcome { status: Status::ContradictoryAxioms, query: Some(query), ..consistency });
            } else if consistency.status != Status::Satisfiable {
                first.notes.push("Whether the knowledge base is consistent was not settled.".into());
            }
            Ok(first)
        }
        _ => {
            let negation = Query { body: query.formula().negated(), unknowns: Vec::new(), ..query.clone() };
            if first.has_builtins {
                first.notes.push(
                    "Its negation is not asked: in a logic program, what does not follow is taken to be false.".into(),
                );
                return Ok(first);
            }
            let mut second = attempt(problem, bank, Some(negation), &aside, limits, observer)?;
            match (first.status, second.status) {
                (_, Status::Theorem) => Ok(Outcome { status: Status::CounterTheorem, query: Some(query), ..second }),
                (_, Status::ContradictoryAxioms) => Ok(Outcome { query: Some(query), ..second }),
                (Status::CounterSatisfiable, Status::CounterSatisfiable) => {
                    // Worlds have only the user's symbols, which both banks share.
                    first.worlds.extend(second.worlds.pop().map(|world| World { query_holds: Some(true), ..world }));
                    first
                        .closures
                        .extend(second.closures.pop().map(|closed| Closed { is_of_negation: true, ..closed }));
                    second.notes.retain(|note| first.checked && !second.checked && !first.notes.contains(note));
                    first.notes.append(&mut second.notes);
                    Ok(Outcome { status: Status::NoConsequence, checked: first.checked && second.checked, ..first })
                }
                (Status::CounterSatisfiable, _) => {
                    first.notes.push("Whether its negation follows was not settled.".into());
                    Ok(first)
                }
                _ => Ok(first),
            }
        }
    }
}
