//! Running a logic program in Prolog's order, for a query that reaches a cut, `findall/3` or the like.
//!
//! Such goals have no meaning in logic: their result depends on what has been tried and bound before. So this engine
//! does not work on clauses, which forget the order and the shape of a rule's goals. It runs each rule's `Body` as it
//! was written, depth first and left to right, and gets the answers that SWI-Prolog gets.
//!
//! Each answer still has a derivation from the statements, which the checker verifies. A goal whose success logic
//! cannot explain is a step of `Rule::Search` there.
//!
//! | File | Job |
//! |---|---|
//! | `code.rs` | a rule's goals in the form that the machine runs |
//! | `procedures.rs` | what each predicate means, and which of its clauses fit a goal |
//! | `machine.rs`, `records.rs` | control: calling, cutting and backtracking |
//! | `call.rs` | goals that are built as terms: `call/N` and `findall/3` |
//! | `builtins.rs`, `primitives.rs` | goals that have no clauses |
//! | `tables.rs` | predicates that are declared with `:- table` |
//! | `terms.rs` | reading, copying and comparing terms on the heap |
//! | `proof.rs` | the derivation of an answer |
//! | `tree.rs` | the SLD tree, for a picture or a trace |

mod builtins;
mod call;
mod code;
mod machine;
mod primitives;
mod procedures;
mod proof;
mod records;
mod tables;
mod terms;
mod tree;

use rustc_hash::FxHashSet;

use self::machine::Machine;
pub use self::procedures::Procedures;
use self::tree::Recorder;
use super::atoms::unit;
use super::{EvaluationError, Event, MOST_ANSWER_WORK, NodeResult, Request, SldNode, Tracing};
use crate::evidence::{Answer, End, Finding};
use crate::logic::{Bank, Body, Formula, Place, Source, Stop, Symbol, Term, Var};

/// A query, as this engine needs it.
pub struct OrderedQuery<'a> {
    pub body: &'a Body,
    /// The logical reading of the body.
    pub formula: &'a Formula,
    pub unknowns: &'a [Var],
    /// The negation with which proofs begin, and its answer predicate if the query has unknowns.
    pub negation: &'a Formula,
    pub answer: Option<Symbol>,
    pub place: Option<Place>,
}

/// What a run has found, and what it met on the way.
pub struct OrderedRun {
    /// Its derivation begins with the statements, and has no `Assumed` steps.
    pub finding: Finding,
    /// The error that ended the run. The answers that came before it are kept.
    pub error: Option<GoalError>,
    /// The calls that deserve a warning: the first of each predicate.
    pub notices: Vec<Notice>,
    /// The top of the SLD tree, if it was asked for.
    pub tree: Vec<SldNode>,
}

/// A goal that cannot be run.
#[derive(Clone, Debug)]
pub struct GoalError {
    /// The goal in the user's rule. If the error is in the library, this is the goal that called the library.
    pub goal: Term,
    /// The place of that rule. `None` for a query that is in no file.
    pub place: Option<Place>,
    pub kind: GoalErrorKind,
}

#[derive(Clone, Debug)]
pub enum GoalErrorKind {
    Evaluation(EvaluationError),
    /// A variable stands where a value is needed.
    Unbound,
    /// This term is not what these words describe, such as "an integer".
    Unexpected(Term, String),
    /// Prolog has this predicate, and `prove` does not.
    Unsupported(Symbol),
    /// A directive that is not run may have changed the clauses of this predicate.
    Changed(Symbol),
    /// A unification would make a term that contains itself.
    CyclicTerm,
    /// A `dif` is still undecided when its variables are copied or reported.
    OpenConstraint,
    /// A tabled goal depends on itself through a cut, a negation or `findall/3`.
    TableCycle,
}

/// A call that may not do what it does in Prolog.
#[derive(Clone, Debug)]
pub struct Notice {
    pub predicate: Symbol,
    pub place: Option<Place>,
    pub kind: NoticeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoticeKind {
    /// The predicate is defined nowhere.
    Undefined,
    /// It would print something.
    Output,
    /// It is tabled and has several answers, which SWI-Prolog gives in no fixed order.
    UnorderedAnswers,
    /// It puts two unbound variables in order, which each Prolog does in its own way.
    VariableOrder,
}

/// Why the machine does not go on.
enum Abort {
    Stop(Stop),
    Error(Box<GoalError>),
}

impl From<Stop> for Abort {
    fn from(stop: Stop) -> Abort {
        Abort::Stop(stop)
    }
}

/// Runs the denials, and then the query if there is one. Equal answers are reported once. If it `draws`, the SLD
/// tree is kept down to the depth of `watch`.
pub fn run_in_order<'a>(
    procedures: Procedures<'a>,
    query: Option<&'a OrderedQuery<'a>>,
    bank: &'a mut Bank,
    request: &Request,
    draws: bool,
    watch: &mut Tracing,
) -> OrderedRun {
    let mut machine = Machine::new(procedures, query, bank, &request.limits);
    if draws || watch.every_step {
        machine.recorder = Some(Box::new(Recorder::new(watch.depth, watch.every_step)));
    }
    let mut answers = Vec::new();
    let (end, error) = match search(&mut machine, request, watch, &mut answers) {
        Ok(end) => (end, None),
        Err(Abort::Stop(stop)) => (End::Stopped(stop), None),
        Err(Abort::Error(error)) => (End::GaveUp, Some(*error)),
    };
    let mut tree = Vec::new();
    if let Some(mut recorder) = machine.recorder.take().filter(|_| draws) {
        recorder.abandon(0, &NodeResult::NotTried);
        tree = recorder.nodes;
        tree.truncate(2 * super::sld_tree::MOST_NODES);
    }
    let statistics = vec![("inferences", machine.inferences)];
    let finding = Finding { answers, derivation: machine.proofs.derivation, statistics, ..end.into() };
    OrderedRun { finding, error, notices: machine.notices, tree }
}

fn search(
    machine: &mut Machine,
    request: &Request,
    watch: &mut Tracing,
    answers: &mut Vec<Answer>,
) -> Result<End, Abort> {
    for denial in machine.procedures.denials.clone() {
        machine.start(Source::Statement(denial));
        if machine.next_solution(watch)? {
            return Ok(End::Refuted(machine.prove(0)?));
        }
    }
    let Some(query) = machine.query else { return Ok(End::Exhausted) };
    machine.start(Source::Query);
    let mut seen = FxHashSet::default();
    while machine.next_solution(watch)? {
        let Some(predicate) = query.answer else { return Ok(End::Refuted(machine.prove(0)?)) };
        let atom = machine.answer(predicate);
        if !seen.insert(atom) {
            continue;
        }
        machine.meter.spend(machine.bank.terms.size(atom).min(MOST_ANSWER_WORK).into())?;
        let step = if answers.len() < request.proofs { Some(machine.prove(0)?) } else { None };
        watch.report(machine.bank, Event::Answer(atom));
        answers.push(Answer { clause: unit(atom), step });
        if answers.len() >= request.wanted {
            return Ok(End::Enough);
        }
    }
    Ok(End::Exhausted)
}
