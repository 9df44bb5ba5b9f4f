//! What is asked of a knowledge base, before and after it is read.

use std::sync::Arc;

use super::KnowledgeBase;
use crate::logic::{Bank, Query};
use crate::solve::Options;
use crate::syntax::{QueryText, Remarks};

/// What is asked.
#[derive(Clone, Debug)]
pub enum Subject {
    /// Whether the statements are consistent.
    Consistency,
    /// The files' own query with this index.
    Own(usize),
    /// A query that is given apart from the files, as by `--query`.
    Apart(QueryText),
    /// The same, for a caller that goes on to use the statements itself. So the query cannot change how they are read.
    Exercise(QueryText),
}

/// A subject that has been read.
pub struct Question {
    pub subject: Subject,
    /// A copy of the knowledge base's bank, with the query's terms added. So no query leaves a trace for the next.
    pub bank: Bank,
    pub query: Option<Query>,
    /// The warnings and guesses of reading the query.
    pub remarks: Remarks,
    /// The bank was copied after the knowledge base had been prepared, and so has the terms of its clauses.
    pub(super) has_prepared_bank: bool,
    /// The knowledge base as it is read in the query's notation, if that is another reading.
    pub(super) reread: Option<Arc<KnowledgeBase>>,
}

impl Question {
    /// Whether this is a file's own conjecture, and the user wants answers for it as for a question.
    pub(super) fn is_conjecture_to_answer(&self, options: &Options) -> bool {
        options.conjectures_are_questions && matches!(self.subject, Subject::Own(_))
    }
}
