//! Reading the knowledge base: the flags that say how, and the warnings that come of it.

use std::path::{Path, PathBuf};

use super::console;
use super::destination::Destination;
use super::flags::{LanguageFlags, StrictFlag};
use crate::knowledge::{KnowledgeBase, Question};
use crate::logic::Limits;
use crate::solve::Error;
use crate::syntax::{self, Diagnostic, ReadOptions, SourceFile, Table};

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    #[command(flatten)]
    language: LanguageFlags,
    /// Read each row of a CSV or TSV file as a fact of this predicate
    #[arg(long, value_name = "NAME=FILE", value_parser = table)]
    facts: Vec<(String, PathBuf)>,
    /// The first row of each table names its columns
    #[arg(long, requires = "facts")]
    header: bool,
    #[command(flatten)]
    strict: StrictFlag,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        self.language.settings().read_options()
    }

    /// Reads the files, and reports the warnings.
    pub fn load(&self, paths: &[PathBuf], limits: &Limits) -> Result<KnowledgeBase, Error> {
        self.read(self.open(paths)?, limits)
    }

    /// Reads the files and then the `formulas` of `-e`, for a result that will go to `destination`.
    pub fn load_for(
        &self,
        destination: &Destination,
        paths: &[PathBuf],
        formulas: &[String],
        limits: &Limits,
    ) -> anyhow::Result<KnowledgeBase> {
        destination.protect(paths)?;
        let knowledge = self.read(self.open_with_formulas(paths, formulas)?, limits)?;
        // Only now is it known which other files they include.
        destination.protect(knowledge.problem.files.iter())?;
        Ok(knowledge)
    }

    pub fn open_with_formulas(&self, paths: &[PathBuf], formulas: &[String]) -> Result<Vec<SourceFile>, Error> {
        let mut files = self.open(paths)?;
        files.extend(formulas.iter().map(|formula| SourceFile::text("<formula>", formula)));
        Ok(files)
    }

    /// Opens the files, and then the tables of `--facts`.
    pub fn open(&self, paths: &[PathBuf]) -> Result<Vec<SourceFile>, Error> {
        let table = |(predicate, path): &(String, PathBuf)| {
            let table = Some(Table { predicate: predicate.clone(), has_header: self.header, rows: None });
            SourceFile::open(path).map(|file| SourceFile { table, ..file })
        };
        let files = paths.iter().map(|path| SourceFile::open(path)).chain(self.facts.iter().map(table));
        files.collect::<Result<_, _>>().map_err(Error::from)
    }

    pub fn read(&self, files: Vec<SourceFile>, limits: &Limits) -> Result<KnowledgeBase, Error> {
        let knowledge = KnowledgeBase::read(files, &self.options(), limits)?;
        self.report(&knowledge.warnings).map(|()| knowledge)
    }

    /// Reads the query given, or else the files' only one, and reports its warnings.
    pub fn sole_question(&self, knowledge: &KnowledgeBase, query: Option<&str>) -> anyhow::Result<Question> {
        let question = knowledge.question(knowledge.sole_subject(query)?, &[])?;
        self.report(&question.remarks.warnings)?;
        Ok(question)
    }

    /// Shows the warnings, or under `--strict` refuses the input for them.
    pub fn report(&self, warnings: &[Diagnostic]) -> Result<(), Error> {
        if self.strict.settings().options.strict {
            syntax::refuse_warnings(warnings)?;
        }
        console::diagnostics(warnings);
        Ok(())
    }
}

/// The text of a file that is no knowledge base.
pub fn read_text(path: &Path) -> Result<String, Error> {
    Ok(SourceFile::open(path)?.into_string()?)
}

fn table(text: &str) -> Result<(String, PathBuf), &'static str> {
    let parts = text.split_once('=').filter(|(name, path)| !name.is_empty() && !path.is_empty());
    parts.map(|(name, path)| (name.into(), path.into())).ok_or("expected a predicate and a file, as in edge=edges.csv")
}
