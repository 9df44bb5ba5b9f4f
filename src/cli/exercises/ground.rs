//! `prove ground`: the Herbrand universe and base, and the ground instances.

use std::path::PathBuf;

use super::Common;
use crate::report::teaching::ground::render;
use crate::teaching::ground::Grounding;

#[derive(clap::Args)]
pub struct Args {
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

pub fn run(args: &Args) -> anyhow::Result<u8> {
    let common = &args.common;
    let (knowledge, medium) = common.load(&args.files, &args.formula)?;
    let question = common.reading.sole_question(&knowledge, args.query.as_deref())?;
    let limits = common.bounds.options().limits();
    let grounding = Grounding::new(&knowledge.problem, question, args.depth.into(), args.limit as usize, &limits)?;
    common.destination.deliver(&render(&grounding, &knowledge.warnings, medium, common.destination.look()))?;
    Ok(0)
}
