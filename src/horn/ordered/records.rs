//! What the machine keeps on its stacks: continuations, choice points, and the log of calls.

use super::Abort;
use super::code::{Goals, Part};
use super::procedures::Statements;
use crate::evidence::StepId;
use crate::logic::Source;

/// A position in `Machine::continuations`.
pub type Next = u32;

/// What a goal leads to: the continuation to go on with, or `None` if it has failed.
pub type Flow = Result<Option<Next>, Abort>;

/// The use of a rule that some goals belong to.
#[derive(Clone, Copy, Default)]
pub struct Scope {
    /// The address and the number of the cells that hold the rule's variables.
    pub frame: u32,
    pub variables: u32,
    /// A cut keeps this many choice points.
    pub barrier: u32,
    /// The position in the log of the call that the rule answers.
    pub parent: u32,
    /// An SLD tree does not show these goals, as they are inside the library or `findall/3`.
    pub is_hidden: bool,
}

#[derive(Clone)]
pub enum Task {
    /// Run the goals from the position `at`.
    Run { goals: Goals, at: u32, scope: Scope },
    /// A condition or a negated goal has succeeded. Its choice point is the one at the position `choice`.
    Commit { choice: u32, kind: Commitment, is_hidden: bool },
    /// The goal of this `findall/3` has succeeded: keep a copy of its template, and fail.
    Collect(Call),
    /// A tabled call has succeeded: add its answer to the table, and fail. `root` is its position in the log.
    Store { table: usize, goal: u32, root: u32 },
    /// The query has succeeded.
    Done,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Commitment {
    /// For `->`: drop the choice point and all later ones.
    Cut,
    /// For `*->`: disable the choice point, and keep the later ones.
    Soft,
    /// For `\+`: cut, and then fail.
    Refute,
}

#[derive(Clone)]
pub struct Continuation {
    pub task: Task,
    pub next: Next,
}

/// A goal that is being called.
#[derive(Clone, Copy)]
pub struct Call {
    /// The address of its structure on the heap.
    pub goal: u32,
    /// As `Scope::parent`.
    pub parent: u32,
    pub part: Part,
    /// As `Scope::is_hidden`.
    pub is_hidden: bool,
}

/// An entry of the log.
#[derive(Clone, Copy)]
pub struct Entry {
    pub call: Call,
    pub by: Reason,
}

/// Why a call holds.
#[derive(Clone, Copy)]
pub enum Reason {
    /// By a statement or the query, whose variables are the cells from `frame` on.
    Rule {
        source: Source,
        frame: u32,
    },
    /// It is `call/N`, and its goals hold.
    Call,
    Builtin,
    /// It is an instance of a table's answer, which this step proves.
    Table(StepId),
    /// By nothing but the search.
    Search,
}

/// A way that is still to try.
#[derive(Clone)]
pub enum Alternative {
    /// The clauses from the position `at`.
    Clauses {
        call: Call,
        candidates: Statements,
        at: usize,
    },
    /// Another branch. If it is reached because some goals have failed, `negation` is the call that says so.
    Branch {
        goals: Goals,
        scope: Scope,
        negation: Option<Call>,
    },
    /// The goal of this `findall/3` has no more solutions.
    Collected(Call),
    /// The next value of this `$count`, and its last.
    Count {
        call: Call,
        value: i64,
        last: i64,
    },
    /// The clauses of this tabled call have no more solutions.
    TableFilled(Call),
    /// The answers of a table, from the position `at`.
    TableAnswers {
        call: Call,
        table: usize,
        at: usize,
    },
    Disabled,
}

pub struct ChoicePoint {
    pub alternative: Alternative,
    pub next: Next,
    /// The lengths of the machine's lists when it was made.
    pub cells: u32,
    pub trail: u32,
    pub log: u32,
    pub continuations: u32,
    pub disequations: u32,
}
