//! `prove cnf`: clausal form.

use std::path::PathBuf;

use clap::ValueEnum;

use super::console;
use super::destination::Destination;
use super::flags::Bounds;
use super::input::Reading;
use crate::logic::Dialect;
use crate::report::teaching::{Medium, clausal};
use crate::teaching::clausal::ClausalForm;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Tptp,
    Json,
    Latex,
    Html,
}

#[derive(clap::Args)]
pub struct Args {
    /// Statements to convert; a file's query is negated and converted too
    #[arg(value_name = "FILE", required_unless_present = "formula")]
    files: Vec<PathBuf>,
    /// A formula to convert
    #[arg(short = 'e', long, allow_hyphen_values = true)]
    formula: Vec<String>,
    /// Show all eight stages
    #[arg(long)]
    steps: bool,
    #[command(flatten)]
    destination: Destination,
    /// [default: text, or tptp for TPTP input]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    bounds: Bounds,
}

pub fn run(args: &Args) -> anyhow::Result<u8> {
    let limits = args.bounds.options().limits();
    let knowledge = args.reading.load_for(&args.destination, &args.files, &args.formula, &limits)?;
    let problem = knowledge.problem.clone();
    let form = ClausalForm::new(knowledge, problem.queries.first(), &limits)?;
    if problem.queries.len() > 1 {
        console::remark("warning: there are several queries, and only the first is negated and converted");
    }
    let default = if problem.dialect == Dialect::Tptp && !args.steps { Format::Tptp } else { Format::Text };
    let rendered = |medium| clausal::render(&form, args.steps, medium, args.destination.look());
    args.destination.deliver(&match args.destination.format(args.format).unwrap_or(default) {
        Format::Tptp => clausal::tptp(&form),
        Format::Text => rendered(Medium::Text),
        Format::Json => rendered(Medium::Json),
        Format::Latex => rendered(Medium::Latex),
        Format::Html => rendered(Medium::Html),
    })?;
    Ok(0)
}
