//! `prove ground`: the Herbrand universe and base, and the ground instances.

use super::common::{Common, Report, Statements};
use super::flags::most_items;
use super::given::GivenFlags;
use crate::report::teaching::Medium;
use crate::report::teaching::ground::render;
use crate::teaching::ground::Grounding;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    statements: Statements,
    /// A query, whose negation is grounded too [default: the file's own query]
    #[arg(short, long, value_name = "FORMULA")]
    query: Option<String>,
    /// How deeply function symbols are nested
    #[arg(long, value_name = "N", default_value_t = 1)]
    depth: usize,
    /// The most items of each list
    #[arg(long, value_name = "N|all", default_value_t = 100, value_parser = most_items)]
    limit: usize,
    #[command(flatten)]
    common: Common<Medium>,
}

pub fn run(Args { statements, query, depth, limit, common }: &Args, given: &GivenFlags) -> anyhow::Result<u8> {
    let medium = common.format().unwrap_or(Medium::Text);
    common.reading.review_flags(given, &statements.files, query.is_some() || !statements.formula.is_empty());
    if matches!(medium, Medium::Json | Medium::Latex) {
        given.idle_in_format("ascii", &medium);
    }
    common.run(&statements.files, &statements.formula, &|knowledge, options| {
        let limits = options.limits();
        let question = common.reading.sole_question(&knowledge, query.as_deref())?;
        let grounding = Grounding::new(&knowledge.problem, question, *depth, *limit, &limits)?;
        if grounding.depth.is_none() {
            given.idle(&["depth"], "where no function symbol has arguments");
        }
        Ok(Report { text: render(&grounding, &knowledge.warnings, medium, common.destination.look()), status: 0 })
    })
}
