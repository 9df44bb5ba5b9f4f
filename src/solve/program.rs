//! Messages about the rules of a logic program, located in the user's files.

mod cells;

use super::Error;
use crate::horn::{Cause, EvaluationError, RuntimeError};
use crate::logic::{Bank, ClauseId, Place, Problem, Source, Task, Term, Var, usual_variable};
use crate::syntax::{self, Diagnostic, Notation, Printer};

/// Where the rules of a task were written. A rule is known by its position in the task.
#[derive(Clone, Copy)]
pub struct ProgramSource<'a> {
    pub problem: &'a Problem,
    pub task: &'a Task<'a>,
    /// Where the query is, if it is in a file.
    pub query: Option<Place>,
}

impl ProgramSource<'_> {
    pub(super) fn place(self, rule: u32) -> Option<Place> {
        match self.task.clause(ClauseId(rule)).source {
            Source::Statement(index) => Some(self.problem.statements[index as usize].place),
            Source::Query => self.query,
        }
    }

    /// Whether the rule is of the library that comes with `prove`, such as those of `append/3`.
    pub(super) fn is_library(self, rule: u32) -> bool {
        let (Some(linkage), Some(place)) = (&self.problem.linkage, self.place(rule)) else { return false };
        place.file == linkage.library
    }

    /// An error at a rule. `hint` may be empty.
    pub(super) fn locate(self, rule: u32, message: String, hint: &str) -> Diagnostic {
        locate(self.problem, self.place(rule), message, hint)
    }

    pub(super) fn refusal(self, rule: u32, message: String, hint: &str) -> Error {
        Error::Input(vec![self.locate(rule, message, hint)])
    }

    /// A goal of a rule, with the names that its variables have there.
    pub(super) fn goal_as_written(self, rule: u32, goal: Term, bank: &Bank) -> String {
        let variables = self.task.clause(ClauseId(rule)).clause.variables(&bank.terms);
        let name =
            |var: Var| bank.signature.variable_name(var).map_or_else(|| usual_variable(var.index(), true), Into::into);
        let names: Vec<_> = (0..).map(Var).zip(variables.into_iter().map(name)).collect();
        Printer::new(bank, Notation::Unicode).renaming(&names).term(goal)
    }

    /// Puts an error that an engine met into words, at the first of the user's rules that led to it. If the cause
    /// is a cell of a table, the error is at that cell's row.
    pub fn error(self, error: &RuntimeError, bank: &Bank) -> Error {
        if let Cause::Evaluation(EvaluationError::Stopped(stop)) = error.cause {
            return stop.into();
        }
        let show = |term| shown(term, bank);
        let goal = show(error.goal);
        let (message, hint) = match &error.cause {
            Cause::Cycle(cycle) => {
                let goals: Vec<String> = cycle.iter().take(10).chain([&error.goal]).map(|&goal| show(goal)).collect();
                (
                    format!("a goal depends on its own negation: {}", goals.join(" needs ")),
                    "such a goal neither follows nor fails",
                )
            }
            Cause::Evaluation(EvaluationError::Unbound) => (
                format!("`{goal}` waits for a variable that is never bound"),
                "add a goal that gives it a value, or give it one in the query",
            ),
            Cause::Evaluation(cause) => (evaluation_error(*cause, &goal, bank), ""),
        };
        let rule = error.rules.iter().copied().find(|&rule| !self.is_library(rule)).or(error.rules.first().copied());
        let rule = rule.unwrap_or(self.task.knowledge.len() as u32);
        let at_rule = self.locate(rule, message, hint);
        if let Cause::Evaluation(EvaluationError::Unknown(term)) = error.cause
            && let Some(at_row) = cells::blame(self, rule, error.goal, term, &at_rule, bank)
        {
            return Error::Input(vec![at_row]);
        }
        Error::Input(vec![at_rule])
    }
}

/// An error at a place, or in the query that is given apart from the files. `hint` may be empty.
pub(super) fn locate(problem: &Problem, place: Option<Place>, message: String, hint: &str) -> Diagnostic {
    let (file, line, column) = match place {
        Some(place) => (&*problem.files[place.file as usize], place.line, place.column),
        None => ("<query>", 1, 1),
    };
    let hint = (!hint.is_empty()).then(|| hint.to_owned());
    Diagnostic { line, column, hint, ..Diagnostic::about(file, message) }.caused_by(syntax::Cause::Other)
}

/// A term, cut short for a message.
pub(super) fn shown(term: Term, bank: &Bank) -> String {
    Printer::new(bank, Notation::Unicode).term(term).chars().take(200).collect()
}

/// Says why the arithmetic of a goal has no value.
pub(super) fn evaluation_error(cause: EvaluationError, goal: &str, bank: &Bank) -> String {
    match cause {
        EvaluationError::Unknown(term) => {
            format!("in `{goal}`, `{}` is no number and no function of numbers", shown(term, bank))
        }
        EvaluationError::NotAnInteger => format!("`{goal}` has a float where an integer is needed"),
        EvaluationError::ZeroDivisor => format!("`{goal}` divides by zero"),
        EvaluationError::Unbound | EvaluationError::Undefined => format!("`{goal}` has no value"),
        EvaluationError::Stopped(_) => format!("a limit was reached while `{goal}` was evaluated"),
        EvaluationError::TooLarge => format!("the value of `{goal}` is too large"),
    }
}
