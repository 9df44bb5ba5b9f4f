//! `prove models`: a truth table, or all models of a size.

use std::path::PathBuf;

use super::Common;
use crate::cli::exit::UNKNOWN;
use crate::cli::flags::UniqueNamesFlag;
use crate::report::teaching::models::render;
use crate::teaching::models::{Models, Request};

#[derive(clap::Args)]
pub struct Args {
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
    #[command(flatten)]
    unique_names: UniqueNamesFlag,
    #[command(flatten)]
    common: Common,
}

pub fn run(args: &Args) -> anyhow::Result<u8> {
    let common = &args.common;
    let (knowledge, medium) = common.load(&args.files, &args.formula)?;
    let request = Request { size: args.size.map(usize::from), shown: (!args.count).then_some(args.limit) };
    let options = args.unique_names.over(common.bounds.options());
    let models = Models::find(&knowledge, request, &options)?;
    common.destination.deliver(&render(&models, &knowledge, medium, common.destination.look()))?;
    Ok(if models.is_complete() { 0 } else { UNKNOWN })
}
