//! The statements that a proof uses, as plain values.

use serde::Serialize;

use super::steps;
use crate::logic::Role;
use crate::solve::Outcome;
use crate::syntax::Printer;

/// A statement of the knowledge base.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Statement {
    /// Its label, or its name in TPTP.
    pub name: Option<String>,
    /// The file, or a stand-in such as `<text>`.
    pub file: String,
    /// The line on which it begins, counted from 1.
    pub line: u32,
    /// The formula as it was read.
    pub formula: String,
}

/// The statements that the proof rests on, without those that only declare sorts.
pub fn used(outcome: &Outcome) -> Vec<Statement> {
    let mut used = Vec::new();
    for index in steps::statements_used(outcome) {
        let statement = &outcome.problem.statements[index as usize];
        if statement.role != Role::Typing {
            used.push(Statement {
                name: statement.label.as_deref().map(Into::into),
                file: outcome.problem.files[statement.place.file as usize].clone(),
                line: statement.place.line,
                formula: Printer::for_saving(&outcome.bank).claim(&statement.claim),
            });
        }
    }
    used
}
