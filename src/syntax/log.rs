//! The errors, warnings and guesses that are collected while a batch of files or a query is read.

use super::Text;
use super::diagnostic::{Diagnostic, Fault, ReadError};
use super::guess::{Choice, Guess};
use crate::logic::sort;

/// The limit for each kind of message. More than a screenful would only hide the first.
pub const MAX_MESSAGES: usize = 20;

/// The warnings and guesses about input that could be read.
#[derive(Clone, Debug, Default)]
pub struct Remarks {
    pub warnings: Vec<Diagnostic>,
    pub guesses: Vec<Guess>,
    /// The text is a query such as `∃xFx`, which shows that the knowledge base's `Fa` has an argument.
    pub shows_glued_names: bool,
}

/// Collects four kinds of message. An *error* makes the reading fail. A *guess* is a warning whose other reading can be
/// tried. A plain *warning* is about a likely mistake. *Advice* is a warning that `--strict` lets pass.
#[derive(Debug, Default)]
pub struct Log {
    errors: Vec<Diagnostic>,
    remarks: Remarks,
    /// The number of warnings that are neither about a guess nor advice.
    plain_warnings: usize,
    advice: usize,
    /// The index of the file's query that is being read.
    pub query: Option<usize>,
}

impl Log {
    /// Records an error, so that reading can go on. Fails once there are too many.
    pub fn error(&mut self, text: &Text, fault: Fault) -> Result<(), ReadError> {
        self.errors.push(text.locate(fault));
        if self.errors.len() < MAX_MESSAGES {
            Ok(())
        } else {
            Err(ReadError::Invalid(std::mem::take(&mut self.errors)))
        }
    }

    pub fn warnings_as_errors(&self) -> Vec<Diagnostic> {
        self.remarks.warnings.iter().map(|warning| Diagnostic { is_error: true, ..warning.clone() }).collect()
    }

    /// Takes over the warnings and guesses of a trial reading that had a log of its own.
    pub fn absorb(&mut self, other: Log) {
        self.remarks.warnings.extend(other.remarks.warnings);
        self.remarks.guesses.extend(other.remarks.guesses);
        self.plain_warnings += other.plain_warnings;
        self.advice += other.advice;
    }

    pub fn error_count(&self) -> usize {
        self.errors.len()
    }

    pub fn wants_warnings(&self) -> bool {
        self.plain_warnings < MAX_MESSAGES
    }

    pub fn wants_advice(&self) -> bool {
        self.advice < MAX_MESSAGES
    }

    /// Whether the next guess will have its warning shown.
    pub fn shows_guesses(&self) -> bool {
        self.remarks.guesses.len() < MAX_MESSAGES
    }

    pub fn warn(&mut self, text: &Text, fault: Fault) {
        if self.wants_warnings() {
            self.add_warning(text.locate(fault));
        }
    }

    pub fn add_warning(&mut self, warning: Diagnostic) {
        self.plain_warnings += 1;
        self.remarks.warnings.push(Diagnostic { is_error: false, ..warning });
    }

    /// Warns of something that is read in the only way there is, but may be a surprise.
    pub fn advise(&mut self, text: &Text, fault: Fault) {
        if self.wants_advice() {
            self.advice += 1;
            self.remarks.warnings.push(Diagnostic { is_error: false, is_advice: true, ..text.locate(fault) });
        }
    }

    /// Records a guess about what the warning underlines.
    pub fn guess(&mut self, text: &Text, choice: Choice, warning: Fault) {
        self.guess_about(&text.read()[warning.span.clone()], text, choice, warning);
    }

    /// Records a guess about a name, which may stand in another place than the warning.
    pub fn guess_about(&mut self, written: &str, text: &Text, choice: Choice, warning: Fault) {
        let line = text.place(0, warning.span.start).line;
        self.remarks.guesses.push(Guess {
            choice,
            written: written.into(),
            source: text.source,
            at: warning.span.start as u32,
            place: format!("{}:{line}", text.name),
            query: self.query,
        });
        if self.remarks.guesses.len() <= MAX_MESSAGES {
            self.remarks.warnings.push(Diagnostic { is_error: false, ..text.locate(warning) });
        }
    }

    /// The remarks, or the errors by file and line if there are any.
    pub fn finish(mut self) -> Result<Remarks, ReadError> {
        sort::by(&mut self.errors, |a, b| (&a.file, a.line).cmp(&(&b.file, b.line)));
        if self.errors.is_empty() { Ok(self.remarks) } else { Err(ReadError::Invalid(self.errors)) }
    }
}
