//! `prove models`: a truth table, or all models of a size.

use super::common::{Common, Report, Statements};
use super::exit::UNKNOWN;
use super::flags::{UniqueNamesFlag, most_items};
use super::given::GivenFlags;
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
    #[arg(long, value_name = "N|all", default_value_t = 100, value_parser = most_items)]
    limit: usize,
    #[command(flatten)]
    unique_names: UniqueNamesFlag,
    #[command(flatten)]
    common: Common<Medium>,
}

pub fn run(
    Args { statements, size, count, limit, unique_names, common }: &Args,
    given: &GivenFlags,
) -> anyhow::Result<u8> {
    let medium = common.format().unwrap_or(Medium::Text);
    let request = Request { size: size.map(usize::from), shown: (!count).then_some(*limit) };
    statements.review_flags(given, &common.reading);
    if *count {
        given.idle(&["limit", "ascii"], "with --count");
    }
    common.run(&statements.files, &statements.formula, &|knowledge, options| {
        let models = Models::find(&knowledge, request, &unique_names.over(options))?;
        let is_table = matches!(models, Models::Table(_));
        if is_table {
            given.idle(&["limit", "unique-names"], "in a truth table");
        }
        if !count && (matches!(medium, Medium::Json | Medium::Latex) || medium == Medium::Html && is_table) {
            given.idle_in_format("ascii", &medium);
        }
        let text = render(&models, &knowledge, medium, common.destination.look());
        Ok(Report { text, status: if models.is_complete() { 0 } else { UNKNOWN } })
    })
}
