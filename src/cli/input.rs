//! The options that subcommands share: how input is read, and the limits.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueEnum;

use super::console;
use super::destination::Destination;
use crate::knowledge::{KnowledgeBase, Question};
use crate::logic::{Dialect, Limits};
use crate::settings::UNLIMITED;
use crate::solve::{Engine, Error, Options};
use crate::syntax::{self, Diagnostic, ReadOptions, SourceFile, Style, Table};

#[derive(Clone, Copy, ValueEnum)]
enum Syntax {
    Fol,
    Prolog,
    Tptp,
    Prover9,
}

#[derive(Clone, Copy, ValueEnum)]
enum Variables {
    Textbook,
    Prolog,
    Plain,
    Bound,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum EngineName {
    #[default]
    Auto,
    Resolution,
    Superposition,
    Sld,
    Tabled,
    Forward,
    Models,
}

impl From<EngineName> for Engine {
    fn from(name: EngineName) -> Engine {
        [
            Engine::Auto,
            Engine::Resolution,
            Engine::Superposition,
            Engine::Sld,
            Engine::Tabled,
            Engine::Forward,
            Engine::Models,
        ][name as usize]
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Reading {
    /// The language of the files [default: by their suffix and content]
    #[arg(long)]
    syntax: Option<Syntax>,
    /// Which unquantified names are variables [default: by each file's style]
    #[arg(long, value_name = "STYLE")]
    variables: Option<Variables>,
    /// Read each row of a CSV or TSV file as a fact of this predicate
    #[arg(long, value_name = "NAME=FILE", value_parser = table)]
    facts: Vec<(String, PathBuf)>,
    /// The first row of each table names its columns
    #[arg(long, requires = "facts")]
    header: bool,
    /// Make an error of each warning about how the input is read
    #[arg(long)]
    pub strict: bool,
}

impl Reading {
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            dialect: self
                .syntax
                .map(|syntax| [Dialect::Native, Dialect::Prolog, Dialect::Tptp, Dialect::Prover9][syntax as usize]),
            style: self
                .variables
                .map(|style| [Style::Textbook, Style::Prolog, Style::Plain, Style::Bound][style as usize]),
        }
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
        if self.strict {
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

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse::<f64>()
        .ok()
        .filter(|&seconds| seconds >= 0.0)
        .ok_or("expected a number of seconds, or 0 for no limit")?;
    Ok(if seconds == 0.0 { UNLIMITED } else { Duration::from_secs_f64(seconds.min(1e9)) })
}

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct Bounds {
    /// For each query, reading included; 0 for none
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub time_limit: Duration,
    /// [default: half of what the machine or the process's cgroup allows]
    #[arg(long, value_name = "MB", value_parser = clap::value_parser!(u32).range(1..))]
    pub memory_limit: Option<u32>,
}

impl Bounds {
    /// In bytes.
    pub fn memory(&self) -> usize {
        self.memory_limit.map_or_else(super::memory::default_limit, |megabytes| (megabytes as usize) << 20)
    }

    /// Options with these limits, which Ctrl-C interrupts.
    pub fn options(&self) -> Options {
        let interrupt = super::signals::interrupt();
        Options { time_limit: self.time_limit, memory_limit: Some(self.memory()), interrupt, ..Options::default() }
    }
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
