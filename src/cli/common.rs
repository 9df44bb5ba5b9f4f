//! The flags and the steps that the subcommands share which read a knowledge base and write one result.

use std::path::PathBuf;

use clap::ValueEnum;

use super::destination::Destination;
use super::flags::Bounds;
use super::given::GivenFlags;
use super::input::Reading;
use super::watchdog;
use crate::knowledge::KnowledgeBase;
use crate::solve::Options;

/// Statements from files, or from the command line itself.
#[derive(clap::Args)]
pub struct Statements {
    /// Files with statements, and perhaps with a query; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present_any = ["formula", "facts"])]
    pub files: Vec<PathBuf>,
    /// A statement
    #[arg(short = 'e', long, allow_hyphen_values = true)]
    pub formula: Vec<String>,
}

impl Statements {
    pub fn review_flags(&self, given: &GivenFlags, reading: &Reading) {
        reading.review_flags(given, &self.files, !self.formula.is_empty());
    }
}

/// `F` has the formats that the subcommand can write.
#[derive(clap::Args)]
pub struct Common<F: ValueEnum + Clone + Send + Sync + 'static> {
    /// [default: text]
    #[arg(long)]
    format: Option<F>,
    #[command(flatten)]
    pub destination: Destination,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub bounds: Bounds,
}

/// What a subcommand has to write, and its exit status.
pub struct Report {
    pub text: String,
    pub status: u8,
}

impl<F: ValueEnum + Clone + Send + Sync + 'static> Common<F> {
    /// The format that `--format` or the output file's suffix names.
    pub fn format(&self) -> Option<F> {
        self.destination.format(self.format.clone())
    }

    /// Reads the input. The options have the time that reading has left.
    pub fn load(&self, files: &[PathBuf], formulas: &[String]) -> anyhow::Result<(KnowledgeBase, Options)> {
        let options = self.bounds.options();
        let limits = options.limits();
        let knowledge =
            watchdog::watch(&limits, || self.reading.load_for(&self.destination, files, formulas, &limits))?;
        let time_limit = limits.remaining().unwrap_or(options.time_limit);
        Ok((knowledge, Options { time_limit, ..options }))
    }

    /// Reads the input, has `work` make a report of it within the limits, and writes that.
    pub fn run(
        &self,
        files: &[PathBuf],
        formulas: &[String],
        work: &dyn Fn(KnowledgeBase, Options) -> anyhow::Result<Report>,
    ) -> anyhow::Result<u8> {
        let (knowledge, options) = self.load(files, formulas)?;
        let Report { text, status } = watchdog::watch(&options.limits(), || work(knowledge, options))?;
        self.destination.deliver(&text)?;
        Ok(status)
    }
}
