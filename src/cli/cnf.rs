//! `prove cnf`: clausal form.

use clap::ValueEnum;

use super::common::{Common, Report, Statements};
use super::console;
use super::given::GivenFlags;
use crate::logic::Dialect;
use crate::report::teaching::{Medium, clausal};
use crate::teaching::clausal::ClausalForm;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    #[value(alias = "tstp")]
    Tptp,
    Json,
    Latex,
    Html,
}

#[derive(clap::Args)]
#[command(after_help = "A query in the files is negated and converted too.")]
#[command(mut_arg("format", |format| format.help("[default: text, or tptp for TPTP input]")))]
pub struct Args {
    #[command(flatten)]
    statements: Statements,
    /// Show all eight stages
    #[arg(long)]
    steps: bool,
    #[command(flatten)]
    common: Common<Format>,
}

pub fn run(Args { statements, steps, common }: &Args, given: &GivenFlags) -> anyhow::Result<u8> {
    let asked_format = common.format();
    statements.review_flags(given, &common.reading);
    common.run(&statements.files, &statements.formula, &|knowledge, options| {
        let problem = knowledge.problem.clone();
        let form = ClausalForm::new(knowledge, problem.queries.first(), &options.limits())?;
        if problem.queries.len() > 1 {
            console::remark("warning: there are several queries, and only the first is negated and converted");
        }
        let default = if problem.dialect == Dialect::Tptp && !steps { Format::Tptp } else { Format::Text };
        let format = asked_format.unwrap_or(default);
        if format == Format::Tptp {
            given.idle_in_format("steps", &format);
        }
        if format != Format::Text {
            given.idle_in_format("ascii", &format);
        }
        let rendered = |medium| clausal::render(&form, *steps, medium, common.destination.look());
        let text = match format {
            Format::Tptp => clausal::tptp(&form),
            Format::Text => rendered(Medium::Text),
            Format::Json => rendered(Medium::Json),
            Format::Latex => rendered(Medium::Latex),
            Format::Html => rendered(Medium::Html),
        };
        Ok(Report { text, status: 0 })
    })
}
