//! `prove models`: a truth table, or all models of a size.

use super::common::{Common, Report, Statements};
use super::exit::UNKNOWN;
use super::flags::UniqueNamesFlag;
use crate::report::teaching::Medium;
use crate::report::teaching::models::render;
use crate::teaching::models::{Models, Request};

#[derive(clap::Args)]
#[command(after_help = "A query in the files is evaluated in each model.")]
pub struct Args {
    #[command(flatten)]
    statements: Statements,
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
    common: Common<Medium>,
}

pub fn run(Args { statements, size, count, limit, unique_names, common }: &Args) -> anyhow::Result<u8> {
    let medium = common.format().unwrap_or(Medium::Text);
    let request = Request { size: size.map(usize::from), shown: (!count).then_some(*limit) };
    common.run(&statements.files, &statements.formula, &|knowledge, options| {
        let models = Models::find(&knowledge, request, &unique_names.over(options))?;
        let text = render(&models, &knowledge, medium, common.destination.look());
        Ok(Report { text, status: if models.is_complete() { 0 } else { UNKNOWN } })
    })
}
