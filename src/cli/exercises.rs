//! `prove compare`, `prove models` and `prove ground`.

use std::path::PathBuf;

use super::input::{Bounds, Reading, cores};
use super::output::Destination;
use crate::knowledge::KnowledgeBase;
use crate::report::teaching::Medium;
use crate::solve::Options;
use crate::syntax::SourceFile;
use crate::teaching::ground::Grounding;
use crate::teaching::{compare, models};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Latex,
    Html,
}

#[derive(clap::Args)]
struct Common {
    /// [default: text]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    bounds: Bounds,
}

impl Common {
    fn load(&self, paths: &[PathBuf], formulas: &[String]) -> anyhow::Result<(KnowledgeBase, Medium)> {
        let format = self.destination.format(self.format).unwrap_or(Format::Text);
        self.destination.protect(paths)?;
        let mut files = self.reading.open(paths)?;
        files.extend(formulas.iter().map(|formula| SourceFile::text("<formula>", formula)));
        let knowledge = self.reading.read(files, &self.bounds.options().limits())?;
        self.destination.protect(knowledge.problem.files.iter())?;
        Ok((knowledge, [Medium::Text, Medium::Json, Medium::Latex, Medium::Html][format as usize]))
    }
}

#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 equivalent, 1 not, 2 bad input, 3 unknown.")]
pub struct Compare {
    /// A formula, such as a student's translation
    #[arg(allow_hyphen_values = true)]
    first: String,
    /// Another, such as the one intended
    #[arg(allow_hyphen_values = true)]
    second: String,
    /// Statements that both may assume
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Different constants denote different things
    #[arg(long)]
    unique_names: bool,
    #[command(flatten)]
    common: Common,
}

pub fn compare(Compare { first, second, files, unique_names, common }: &Compare) -> anyhow::Result<u8> {
    let (knowledge, medium) = common.load(files, &[])?;
    let (options, reported) = (
        Options { unique_names: *unique_names, threads: cores(), ..common.bounds.options() },
        knowledge.warnings.len(),
    );
    let comparison = compare::compare(knowledge, [first, second], &options)?;
    common.reading.report(&comparison.warnings[reported..])?;
    common.destination.deliver(&crate::report::teaching::compare::render(
        &comparison,
        medium,
        common.destination.look(),
    ))?;
    Ok(crate::report::teaching::exit_status(comparison.are_equivalent()))
}

#[derive(clap::Args)]
pub struct Models {
    /// The statements; a query is evaluated in each model
    #[arg(value_name = "FILE", required_unless_present = "formula")]
    files: Vec<PathBuf>,
    /// A statement
    #[arg(short = 'e', long, allow_hyphen_values = true)]
    formula: Vec<String>,
    /// The number of elements [default: the smallest that has a model]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    size: Option<u16>,
    /// Print only the number of models
    #[arg(long)]
    count: bool,
    /// The most models to show; all are counted
    #[arg(long, value_name = "N", default_value_t = 100)]
    limit: usize,
    /// Different constants denote different things
    #[arg(long)]
    unique_names: bool,
    #[command(flatten)]
    common: Common,
}

pub fn models(args: &Models) -> anyhow::Result<u8> {
    let (knowledge, medium) = args.common.load(&args.files, &args.formula)?;
    let request = models::Request { size: args.size.map(usize::from), shown: (!args.count).then_some(args.limit) };
    let options = Options { unique_names: args.unique_names, ..args.common.bounds.options() };
    let found = models::Models::find(&knowledge, request, &options)?;
    args.common.destination.deliver(&crate::report::teaching::models::render(
        &found,
        &knowledge,
        medium,
        args.common.destination.look(),
    ))?;
    Ok(if found.is_complete() { 0 } else { super::UNKNOWN })
}

#[derive(clap::Args)]
pub struct Ground {
    /// The statements; a query is negated and converted too
    #[arg(value_name = "FILE", required_unless_present = "formula")]
    files: Vec<PathBuf>,
    /// A statement
    #[arg(short = 'e', long, allow_hyphen_values = true)]
    formula: Vec<String>,
    /// A query, in place of the file's own
    #[arg(short, long, value_name = "FORMULA")]
    query: Option<String>,
    /// How deeply function symbols are nested
    #[arg(long, value_name = "N", default_value_t = 1)]
    depth: u8,
    /// The most items of each list
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    limit: u32,
    #[command(flatten)]
    common: Common,
}

pub fn ground(args: &Ground) -> anyhow::Result<u8> {
    let (knowledge, medium) = args.common.load(&args.files, &args.formula)?;
    let (question, limits) =
        (args.common.reading.sole_question(&knowledge, args.query.as_deref())?, args.common.bounds.options().limits());
    let grounding = Grounding::new(&knowledge.problem, question, args.depth.into(), args.limit as usize, &limits)?;
    args.common
        .destination
        .deliver(&crate::report::teaching::ground::render(
            &grounding,
            &knowledge.warnings,
            medium,
            args.common.destination.look(),
        ))
        .map(|()| 0)
}
