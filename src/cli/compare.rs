//! `prove compare`: whether two formulas are equivalent.

use std::path::PathBuf;

use super::common::Common;
use super::flags::{ThreadsFlag, UniqueNamesFlag, cores};
use super::given::GivenFlags;
use super::input::WITHOUT_STATEMENTS;
use crate::report::teaching::compare::render;
use crate::report::teaching::{Medium, exit_status};
use crate::solve::Options;
use crate::teaching::compare::compare;

#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 equivalent, 1 not, 2 bad input, 3 unknown.")]
pub struct Args {
    /// A formula, such as a student's translation
    #[arg(allow_hyphen_values = true)]
    first: String,
    /// Another, such as the one intended
    #[arg(allow_hyphen_values = true)]
    second: String,
    /// Statements that both may assume
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    unique_names: UniqueNamesFlag,
    #[command(flatten)]
    common: Common<Medium>,
    #[command(flatten)]
    threads: ThreadsFlag,
}

pub fn run(
    Args { first, second, files, unique_names, common, threads }: &Args,
    given: &GivenFlags,
) -> anyhow::Result<u8> {
    let medium = common.format().unwrap_or(Medium::Text);
    common.reading.review_flags(given, files, true);
    if files.is_empty() {
        given.idle(&["syntax"], WITHOUT_STATEMENTS);
    }
    if medium != Medium::Text {
        given.idle_in_format("ascii", &medium);
    }
    // The prover keeps the limits itself. One engine may run out of memory and leave the question to the next, which a
    // watchdog would not allow.
    let (knowledge, options) = common.load(files, &[])?;
    let options = unique_names.over(threads.over(Options { threads: cores(), ..options }));
    let reported: Vec<String> = knowledge.warnings.iter().map(ToString::to_string).collect();
    let comparison = compare(knowledge, [first, second], &options)?;
    // The formulas may have settled an earlier warning, so the new ones are not told by their position.
    let new = comparison.warnings.iter().filter(|warning| !reported.contains(&warning.to_string()));
    common.reading.report(&new.cloned().collect::<Vec<_>>())?;
    common.destination.deliver(&render(&comparison, medium, common.destination.look()))?;
    Ok(exit_status(comparison.are_equivalent()))
}
