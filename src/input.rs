//! What a program can say about the input of a knowledge base.

use std::path::PathBuf;
use std::sync::Arc;

use crate::logic::stack::with_large_stack;
use crate::logic::{Dialect, Limits};
use crate::syntax::{Cell, ReadOptions, SourceFile, Style, Table};
use crate::{Error, KnowledgeBase};

/// Files and text, and how to read them. Start from the default, and change what you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Input {
    /// They are read first.
    pub files: Vec<PathBuf>,
    /// Further statements.
    pub text: Option<String>,
    /// By default, their suffixes and their content decide.
    pub syntax: Option<Dialect>,
    /// Which unquantified names are variables. By default, each file's style decides.
    pub variables: Option<Style>,
}

impl KnowledgeBase {
    /// As [`KnowledgeBase::parse`] and [`KnowledgeBase::open`], with nothing left to recognition that you know.
    pub fn from_input(input: &Input) -> Result<KnowledgeBase, Error> {
        let files = input.files.iter().map(|path| SourceFile::open(path));
        let files = files.chain(input.text.iter().map(|text| Ok(SourceFile::text("<text>", text))));
        let (files, options) = (
            files.collect::<Result<_, _>>().map_err(Error::from)?,
            ReadOptions { dialect: input.syntax, style: input.variables },
        );
        with_large_stack(|| KnowledgeBase::read(files, &options, &Limits::default()))
    }

    /// Adds a fact of the predicate for each row. No text is parsed, so a cell needs no quoting.
    pub fn add_facts(&mut self, predicate: &str, rows: Vec<Vec<Cell>>) -> Result<(), Error> {
        let table = Some(Table { predicate: predicate.into(), has_header: false, rows: Some(Arc::new(rows)) });
        let file = SourceFile { table, ..SourceFile::text(&format!("<{predicate}>"), "") };
        with_large_stack(|| self.extend(vec![file], true, &Limits::default(), |_| Ok(())))
    }
}
