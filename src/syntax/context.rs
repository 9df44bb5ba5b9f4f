//! What is kept of how a knowledge base was written, to read queries in its terms.

use super::diagnostic::{Cause, Diagnostic, Fault};
use super::guess::Guess;
use super::log::Log;
use super::reading::Batch;
use super::{QueryConventions, ReadError, Remarks, SourceFile, Style, Text, prolog, prover9, textbook, tptp};
use crate::logic::{Bank, Chunked, Dialect, Query};

/// What is remembered of how a knowledge base was written.
///
/// A query must be read as the files were: `Who` is a variable beside Prolog clauses, and an operator that a Prover9
/// file declared is an operator in the query too. `query` sees to that. The context also keeps the files' text and the
/// guesses about it, for `Reading::reversing`.
#[derive(Clone, Debug, Default)]
pub struct Context {
    pub textbook: textbook::TextbookContext,
    pub(super) prover9: prover9::Settings,
    pub(super) prolog: prolog::Settings,
    pub guesses: Vec<Guess>,
    /// Every file is a logic program or a table.
    pub(super) is_program: bool,
    /// The style that the user asked for.
    pub(super) style: Option<Style>,
    /// The number of texts in `history`.
    pub(super) texts: u32,
    /// All that was read, kept so that it can be read again.
    pub(super) history: Chunked<Batch>,
}

/// A query that is given apart from the knowledge base.
#[derive(Clone, Debug)]
pub struct QueryText {
    pub text: String,
    /// The knowledge base's conventions at an earlier time, if the query is to be read as it was then.
    pub conventions: Option<QueryConventions>,
}

impl From<&str> for QueryText {
    fn from(text: &str) -> QueryText {
        QueryText { text: text.into(), conventions: None }
    }
}

impl Context {
    pub fn with_style(style: Option<Style>) -> Context {
        Context { textbook: textbook::TextbookContext::with_style(style), style, ..Context::default() }
    }

    /// Reads a query. The textbook language is always understood, and so is the language of the knowledge base.
    pub fn query(
        &self,
        asking: &QueryText,
        reversed: &[Guess],
        bank: &mut Bank,
    ) -> Result<(Query, Remarks), ReadError> {
        let decoded = || SourceFile::text("<query>", asking.text.trim_end()).decode(&mut Log::default());
        let (query, remarks) = self.untyped_query(decoded()?, asking, reversed, bank)?;
        match tptp::typing::guard_query(query, bank) {
            Ok(query) => Ok((query, remarks)),
            Err(message) => {
                let text = decoded()?;
                Err(text.locate(Fault::new(0..text.content.len(), message, "")).caused_by(Cause::Type).into())
            }
        }
    }

    /// Reads a query without checking its sorts, by trying the readers that may apply in turn.
    fn untyped_query(
        &self,
        text: Text,
        asking: &QueryText,
        reversed: &[Guess],
        bank: &mut Bank,
    ) -> Result<(Query, Remarks), ReadError> {
        let as_textbook = |bank: &mut Bank| self.textbook.query(&text, asking.conventions.as_ref(), reversed, bank);
        let as_tptp = |bank: &mut Bank| -> Result<_, ReadError> {
            Ok((tptp::query(&text, bank).map_err(|fault| text.locate(fault))?, Remarks::default()))
        };
        if let Some(result) = self.prolog_query(&text, reversed, bank) {
            return result;
        }
        if self.history.get(0).is_some_and(|files| files.are_all(Dialect::Prover9)) {
            let conventions =
                QueryConventions::of(if self.prover9.has_prolog_variables { Style::Prolog } else { Style::Prover9 });
            prover9::query(&text, &self.prover9, reversed, bank).or_else(|fault| {
                self.textbook.query(&text, Some(&conventions), reversed, bank).map_err(|_| text.locate(fault).into())
            })
        } else if !self.textbook.is_tptp {
            as_textbook(bank)
        } else if text.content.contains('$') || bank.signature.sorts.is_some() && text.content.contains("]:") {
            as_tptp(bank).or_else(|error| as_textbook(bank).map_err(|_| error))
        } else {
            as_textbook(bank).or_else(|error| as_tptp(bank).map_err(|_| error))
        }
    }

    /// Reads a query about a logic program, or one with a goal that only Prolog has. `None` for any other query.
    fn prolog_query(
        &self,
        text: &Text,
        reversed: &[Guess],
        bank: &mut Bank,
    ) -> Option<Result<(Query, Remarks), ReadError>> {
        if !self.is_program && !prolog::has_marks(&text.content) {
            return None;
        }
        // The query is read into a copy, so that a failure leaves no trace in the bank.
        let mut copy = bank.clone();
        let known = bank.signature.symbols().len();
        match prolog::query(text, &self.prolog, &mut copy) {
            Ok((query, has_prolog_only_goal)) if self.is_program || has_prolog_only_goal => {
                *bank = copy;
                Some(Ok((query, prolog::advise_of_new_names(text, known, bank))))
            }
            Err(unread) if self.is_program && unread.is_refused => Some(Err(text.locate(unread.fault).into())),
            Err(unread) if self.is_program => {
                let conventions = QueryConventions::of(Style::Prolog);
                let is_meant_as_prolog = prolog::has_marks(&text.content) || !prolog::is_logic(&text.content);
                let mut read = self.textbook.query(text, Some(&conventions), reversed, bank);
                if let Ok((_, remarks)) = &mut read
                    && unread.fault.message == prolog::IMPLICATION
                    && text.content[unread.fault.span.clone()] == *"->"
                {
                    let hint = "for Prolog's if-then, put the query in brackets; for an implication, write `→`";
                    let warning = Fault::new(unread.fault.span.clone(), "this arrow is read as an implication", hint);
                    remarks.warnings.push(Diagnostic { is_error: false, is_advice: true, ..text.locate(warning) });
                }
                Some(read.map_err(|error| if is_meant_as_prolog { text.locate(unread.fault).into() } else { error }))
            }
            _ => None,
        }
    }
}
