//! `prove consequences`: the least model of Horn rules.

use std::path::PathBuf;

use super::common::{Common, Report};
use super::console;
use super::flags::most_items;
use super::given::GivenFlags;
use crate::cnf::ClauseSet;
use crate::horn::{self, Consequences, NotHorn, Program, RuleBase, Tracing};
use crate::knowledge::KnowledgeBase;
use crate::logic::{Bank, DistinctConstants, Limits, Problem};
use crate::report::trace::Tracer;
use crate::report::{json, say};
use crate::solve::{Error, ProgramSource, Progress, Status, review, why_not_horn};
use crate::syntax::{Diagnostic, Printer, link};

const WORK_TO_PRINT_A_SYMBOL: u64 = 10;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(clap::Args)]
pub struct Args {
    /// The knowledge base
    #[arg(required_unless_present = "facts", value_name = "FILE")]
    files: Vec<PathBuf>,
    /// With function symbols the model may be infinite: stop after deriving about this many atoms
    #[arg(long, value_name = "N|all", default_value_t = 1000, value_parser = most_items)]
    limit: usize,
    /// Show the set growing round by round
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    common: Common<Format>,
}

/// What `--format json` writes.
#[derive(serde::Serialize)]
struct Document<'a> {
    schema: u32,
    warnings: &'a [Diagnostic],
    atoms: &'a [String],
    complete: bool,
    inconsistent: bool,
}

pub fn run(args: &Args, given: &GivenFlags) -> anyhow::Result<u8> {
    let format = args.common.format().unwrap_or(Format::Text);
    args.common.reading.review_flags(given, &args.files, false);
    args.common
        .run(&args.files, &[], &|knowledge, options| Ok(report(args, given, format, knowledge, &options.limits())?))
}

fn report(
    args: &Args,
    given: &GivenFlags,
    format: Format,
    knowledge: KnowledgeBase,
    limits: &Limits,
) -> Result<Report, Error> {
    let KnowledgeBase { mut bank, problem, warnings, .. } = knowledge;
    let problem = link(&problem, None, &mut bank);
    let mut found = least_model(args, given, &problem, &mut bank, limits)?;
    let printer = Printer::new(&bank, args.common.destination.look().notation());
    let mut atoms = Vec::new();
    // The other half is for joining the atoms into one text.
    let mut meter = limits.for_answers(2).meter();
    for &atom in &found.atoms {
        if let Err(stop) = meter.spend(WORK_TO_PRINT_A_SYMBOL * u64::from(bank.terms.size(atom))) {
            found.stop = found.stop.or(Some(stop));
            found.is_whole = false;
            break;
        }
        atoms.push(printer.term(atom));
    }
    let text = match format {
        Format::Text => text(&atoms, &found),
        Format::Json => json::line(&Document {
            schema: 1,
            warnings: &warnings,
            atoms: &atoms,
            complete: found.is_whole,
            inconsistent: found.is_inconsistent,
        }),
    };
    let status = match found.stop {
        _ if found.is_inconsistent => 1,
        Some(_) => super::exit::UNKNOWN,
        None => 0,
    };
    Ok(Report { text, status })
}

/// Chains forward from the facts. Warnings and the trace go to standard error.
fn least_model(
    args: &Args,
    given: &GivenFlags,
    problem: &Problem,
    bank: &mut Bank,
    limits: &Limits,
) -> Result<Consequences, Error> {
    let clausal = ClauseSet::new(problem, bank, limits)?;
    let posed = clausal.pose(problem, None, bank, limits)?;
    let distinct = DistinctConstants::default();
    let task = posed.task(&distinct, 0, limits);
    let not_horn = |cause| match cause {
        NotHorn::Stopped(stop) => Error::from(stop),
        _ => Error::Engine(format!("only Horn clauses have a least model, but {}", why_not_horn(cause, problem))),
    };
    let mut rules = RuleBase::starting_at(0);
    rules.extend(task.knowledge, bank, limits).map_err(not_horn)?;
    let mut program = Program::new(&rules, bank, &task).map_err(not_horn)?;
    program.want_all_predicates(bank);
    if program.is_function_free {
        given.idle(&["limit"], "without function symbols, as the least model is then finite");
    }

    let source = ProgramSource { problem, task: &task, query: None };
    if bank.signature.programming.is_some() {
        console::diagnostics(&review(source, &program, &posed, bank)?);
    }
    let mut tracer = Tracer::new(problem, args.common.destination.look().notation());
    let mut observer = |bank: &Bank, event| {
        if let Some(line) = tracer.line(bank, &Progress::Horn(&task, event)) {
            console::remark(&line);
        }
    };
    let mut watch = Tracing { observer: Some(&mut observer), every_step: args.trace, depth: 0 };
    horn::consequences(&program, bank, args.limit, limits, &mut watch).map_err(|error| source.error(&error, bank))
}

/// The atoms as facts, and a comment if they are not all that follows.
fn text(atoms: &[String], found: &Consequences) -> String {
    let mut text: String = atoms.iter().flat_map(|atom| [atom, ".\n"]).collect();
    if found.is_inconsistent {
        say!(text, "% A constraint is violated: the knowledge base is inconsistent, and everything follows.");
    } else if let Some(stop) = found.stop {
        say!(text, "% Cut off by a limit ({}): more may follow.", Status::from(stop));
    } else if !found.is_whole {
        say!(text, "% Cut off after {} atoms: the least model is infinite, or larger than --limit.", atoms.len());
    }
    text
}
