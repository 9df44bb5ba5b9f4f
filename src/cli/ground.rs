//! `prove ground`: the Herbrand universe and base, and the ground instances.

use super::common::{Common, Report, Statements};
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
    depth: u8,
    /// The most items of each list
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    limit: u32,
    #[command(flatten)]
    common: Common<Medium>,
}

pub fn run(Args { statements, query, depth, limit, common }: &Args) -> anyhow::Result<u8> {
    let medium = common.format().unwrap_or(Medium::Text);
    common.run(&statements.files, &statements.formula, &|knowledge, options| {
        let limits = options.limits();
        let question = common.reading.sole_question(&knowledge, query.as_deref())?;
        let grounding = Grounding::new(&knowledge.problem, question, (*depth).into(), *limit as usize, &limits)?;
        Ok(Report { text: render(&grounding, &knowledge.warnings, medium, common.destination.look()), status: 0 })
    })
}
