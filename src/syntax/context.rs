//! What is kept of how a knowledge base was written, to read queries in its terms.

use super::diagnostic::Fault;
use super::guess::Guess;
use super::log::Log;
use super::reading::Batch;
use super::{Habits, ReadError, Remarks, SourceFile, Style, Text, prolog, prover9, textbook, tptp};
use crate::logic::{Bank, Chunked, Dialect, Query};

#[derive(Clone, Debug, Default)]
pub struct Context {
    pub textbook: textbook::Context,
    pub(super) prover9: prover9::Notation,
    pub guesses: Vec<Guess>,
    /// Every file is a logic program or a table.
    pub(super) is_program: bool,
    /// The style that was asked for, and all that was read: what it takes to read it again.
    pub(super) style: Option<Style>,
    /// The number of texts in `history`.
    pub(super) texts: u32,
    pub(super) history: Chunked<Batch>,
}

/// A query that is given apart from the knowledge base.
#[derive(Clone, Debug)]
pub struct Asking {
    pub text: String,
    /// Those of the knowledge base at an earlier time, if the query is to be read as it was then.
    pub habits: Option<Habits>,
}

impl From<&str> for Asking {
    fn from(text: &str) -> Asking {
        Asking { text: text.into(), habits: None }
    }
}

impl Context {
    pub fn with_style(style: Option<Style>) -> Context {
        Context { textbook: textbook::Context::with_style(style), style, ..Context::default() }
    }

    /// The textbook notation is always understood, and so is the knowledge base's own.
    pub fn query(&self, asking: &Asking, reversed: &[Guess], bank: &mut Bank) -> Result<(Query, Remarks), ReadError> {
        let decoded = || SourceFile::text("<query>", asking.text.trim_end()).decode(&mut Log::default());
        let (query, remarks) = self.untyped_query(decoded()?, asking, reversed, bank)?;
        match tptp::typing::guard_query(query, bank) {
            Ok(query) => Ok((query, remarks)),
            Err(message) => {
                Err(decoded().map(|text| text.locate(Fault::new(0..text.content.len(), message, "")))?.into())
            }
        }
    }

    fn untyped_query(
        &self,
        text: Text,
        asking: &Asking,
        reversed: &[Guess],
        bank: &mut Bank,
    ) -> Result<(Query, Remarks), ReadError> {
        let as_textbook = |bank: &mut Bank| self.textbook.query(&text, asking.habits.as_ref(), reversed, bank);
        let as_tptp = |bank: &mut Bank| -> Result<_, ReadError> {
            Ok((tptp::query(&text, bank).map_err(|fault| text.locate(fault))?, Remarks::default()))
        };
        // It is read apart, so that a failure leaves no trace.
        let as_prolog = |bank: &Bank| {
            let (mut copy, known) = (bank.clone(), bank.signature.symbols().len());
            prolog::query(&text, &mut copy).map(|(query, is_peculiar)| (query, is_peculiar, copy, known))
        };
        if self.is_program || prolog::has_marks(&text.content) {
            match as_prolog(bank) {
                Ok((query, is_peculiar, read, known)) if self.is_program || is_peculiar => {
                    *bank = read;
                    return Ok((query, prolog::advise_of_new_names(&text, known, bank)));
                }
                Err(fault) if self.is_program => {
                    let habits = Habits::of(Style::Prolog);
                    let is_meant = prolog::has_marks(&text.content) || !prolog::is_logic(&text.content);
                    let read = self.textbook.query(&text, Some(&habits), reversed, bank);
                    return read.map_err(|error| if is_meant { text.locate(fault).into() } else { error });
                }
                _ => {}
            }
        }
        if self.history.get(0).is_some_and(|files| files.are_all(Dialect::Prover9)) {
            let habits = Habits::of(if self.prover9.has_prolog_variables { Style::Prolog } else { Style::Prover9 });
            prover9::query(&text, &self.prover9, reversed, bank).or_else(|fault| {
                self.textbook.query(&text, Some(&habits), reversed, bank).map_err(|_| text.locate(fault).into())
            })
        } else if !self.textbook.is_tptp {
            as_textbook(bank)
        } else if text.content.contains('$') || bank.signature.sorts.is_some() && text.content.contains("]:") {
            as_tptp(bank).or_else(|error| as_textbook(bank).map_err(|_| error))
        } else {
            as_textbook(bank).or_else(|error| as_tptp(bank).map_err(|_| error))
        }
    }
}
