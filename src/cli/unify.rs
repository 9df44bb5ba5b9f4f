//! `prove unify`: most general unifiers, and the application and composition of substitutions.

use anyhow::Context;

use super::common::Report;
use super::flags::Bounds;
use super::given::GivenFlags;
use super::input::Reading;
use super::{console, watchdog};
use crate::report::teaching as report;
use crate::teaching::unification;

/// The input flags that are accepted here as everywhere, but have nothing to apply to.
const FOR_FILES: [&str; 5] = ["syntax", "encoding", "facts", "header", "strict"];

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  prove unify 'P(x, f(a))' 'P(b, y)'          the most general unifier
  prove unify 'P(x, y)' 'P(a, y)' '{x/a}'     is this a unifier, and is it most general?
  prove unify '~P(x) | Q(y)' '{x/y, y/a}'     applies a substitution to a term, clause or formula
  prove unify '{x = f(y)}' '{y = b}'          composes two")]
#[command(mut_args(|flag| if FOR_FILES.contains(&flag.get_id().as_str()) { flag.hide(true) } else { flag }))]
pub struct Args {
    /// Two terms or atoms, one term or formula, or neither; then any substitutions
    #[arg(required = true, value_name = "TERM")]
    terms: Vec<String>,
    /// Show each disagreement set, or each step of a composition
    #[arg(long)]
    steps: bool,
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    bounds: Bounds,
}

pub fn run(args: &Args, given: &GivenFlags) -> anyhow::Result<u8> {
    given.idle(&FOR_FILES, "in `prove unify`, which reads no file");
    let Report { text, status } = watchdog::watch(&args.bounds.options().limits(), || solve(args))?;
    console::print(&text)?;
    Ok(status)
}

fn solve(args: &Args) -> anyhow::Result<Report> {
    let solution = unification::solve(&args.terms, args.reading.options().style)?
        .context("expected two terms or atoms, or substitutions after a term or formula, or by themselves")?;
    let text = match args.format {
        Format::Text => report::unification::text(&solution, args.steps),
        Format::Json => report::unification::json(&solution, args.steps),
    };
    Ok(Report { text, status: report::exit_status(solution.answer()) })
}
