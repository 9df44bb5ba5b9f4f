//! The public methods of [`KnowledgeBase`] that read statements and ask queries.

use std::path::Path;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use super::Input;
use crate::knowledge::{KnowledgeBase, Subject};
use crate::logic::Limits;
use crate::logic::stack::with_large_stack;
use crate::solve::{Error, Options, Outcome};
use crate::syntax::{Cell, Diagnostic, SourceFile, Table};

impl KnowledgeBase {
    /// Reads statements from text.
    pub fn parse(text: &str) -> Result<KnowledgeBase, Error> {
        KnowledgeBase::from_input(&Input { text: Some(text.into()), ..Input::default() })
    }

    /// Reads files, which together are the knowledge base.
    pub fn open<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>) -> Result<KnowledgeBase, Error> {
        let files = paths.into_iter().map(|path| path.as_ref().to_path_buf()).collect();
        KnowledgeBase::from_input(&Input { files, ..Input::default() })
    }

    /// Reads files and text together. `input` can also name their language, which is otherwise recognised.
    pub fn from_input(input: &Input) -> Result<KnowledgeBase, Error> {
        KnowledgeBase::from_loaded(input.load()?, input)
    }

    /// Adds statements, in the style of those so far. The work done for earlier queries is kept. After an error nothing
    /// has changed.
    pub fn add(&mut self, text: &str) -> Result<(), Error> {
        self.add_file(SourceFile::text("<added>", text))
    }

    /// Adds a fact of the predicate for each row. No text is parsed, so a cell needs no quoting.
    pub fn add_facts(&mut self, predicate: &str, rows: Vec<Vec<Cell>>) -> Result<(), Error> {
        // A query is read in this normal form.
        let predicate: String = predicate.nfc().collect();
        let table = Some(Table { predicate: predicate.clone(), has_header: false, rows: Some(Arc::new(rows)) });
        self.add_file(SourceFile { table, ..SourceFile::text(&format!("<{predicate}>"), "") })
    }

    fn add_file(&mut self, file: SourceFile) -> Result<(), Error> {
        with_large_stack(|| self.extend(vec![file], true, &Limits::default(), &|_| Ok(())))
    }

    /// The likely mistakes that were noticed in reading.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Whether `query` follows, and for which values of its variables.
    pub fn ask(&self, query: &str, options: &Options) -> Result<Outcome, Error> {
        with_large_stack(|| self.answer_subject(Subject::Apart(query.into()), options))
    }

    /// Answers the queries or the conjecture that the text itself holds; with none, whether it is consistent.
    pub fn solve(&self, options: &Options) -> Result<Vec<Outcome>, Error> {
        with_large_stack(|| {
            self.own_subjects().into_iter().map(|subject| self.answer_subject(subject, options)).collect()
        })
    }
}
