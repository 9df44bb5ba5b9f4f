//! `prove consequences`: the least model of Horn rules.

use std::path::PathBuf;

use anyhow::bail;

use super::console;
use super::destination::Destination;
use super::flags::Bounds;
use super::input::Reading;
use crate::cnf::Clausal;
use crate::horn::{self, NotHorn, Program, RuleBase, Watch};
use crate::knowledge::KnowledgeBase;
use crate::logic::{Distinctions, Stop};
use crate::report::trace::Tracer;
use crate::solve::{self, Error, Progress, Status, why_not_horn};
use crate::syntax::{Printer, link};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(clap::Args)]
pub struct Args {
    /// The knowledge base
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// With function symbols the model may be infinite: stop after deriving about this many atoms
    #[arg(long, value_name = "N", default_value_t = 1000)]
    limit: usize,
    /// Show the set growing round by round
    #[arg(long)]
    trace: bool,
    #[command(flatten)]
    destination: Destination,
    /// [default: text]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    bounds: Bounds,
}

pub fn run(args: &Args) -> anyhow::Result<u8> {
    let limits = args.bounds.options().limits();
    let KnowledgeBase { mut bank, problem, warnings, .. } =
        args.reading.load_for(&args.destination, &args.files, &[], &limits)?;
    let problem = link(&problem, None, &mut bank);
    let stopped = |stop: Stop| Error::Stopped(stop.into());
    let clausal = Clausal::new(&problem, &mut bank, &limits).map_err(stopped)?;
    let (posed, distinct) =
        (clausal.pose(&problem, None, &mut bank, &limits).map_err(stopped)?, Distinctions::default());
    let (task, mut rules) = (posed.task(&distinct, 0, &limits), RuleBase::starting_at(0));
    let mut program =
        match rules.extend(task.knowledge, &mut bank, &limits).and_then(|()| Program::new(&rules, &mut bank, &task)) {
            Ok(program) => program,
            Err(NotHorn::Stopped(stop)) => bail!(Error::Stopped(stop.into())),
            Err(cause) => bail!("only Horn clauses have a least model, but {}", why_not_horn(cause, &problem)),
        };
    program.open_up(&bank);
    let placed = solve::ProgramSource { problem: &problem, task: &task, query: None };
    if bank.signature.programming.is_some() {
        console::diagnostics(&solve::review(placed, &program, &posed, &bank)?);
    }
    let notation = args.destination.look().notation();
    let mut tracer = Tracer::new(&problem, notation);
    let mut observer = |bank: &_, event| {
        tracer.line(bank, &Progress::Horn(&task, event)).into_iter().for_each(|line| console::remark(&line))
    };
    let found = horn::consequences(
        &program,
        &mut bank,
        args.limit,
        &limits,
        &mut Watch { observer: Some(&mut observer), every_step: args.trace, depth: 0 },
    )
    .map_err(|flaw| placed.error(&flaw, &bank))?;
    let atoms: Vec<String> = found.atoms.iter().map(|&atom| Printer::new(&bank, notation).term(atom)).collect();
    let remark = match found.stop {
        _ if found.is_inconsistent => {
            "% A constraint is violated: the knowledge base is inconsistent, and everything follows.\n".into()
        }
        Some(stop) => format!("% Cut off by a limit ({}): more may follow.\n", Status::from(stop)),
        None if !found.is_whole => {
            format!("% Cut off after {} atoms: the least model is infinite, or larger than --limit.\n", atoms.len())
        }
        None => String::new(),
    };
    args.destination.deliver(&if args.destination.format(args.format) == Some(Format::Json) {
        format!("{}\n", serde_json::json!({"schema": 1, "warnings": warnings, "atoms": atoms, "complete": found.is_whole, "inconsistent": found.is_inconsistent}))
    } else {
        atoms.iter().flat_map(|atom| [atom, ".\n"]).chain([&*remark]).collect()
    })?;
    Ok(if found.is_inconsistent {
        1
    } else if found.stop.is_some() {
        super::exit::UNKNOWN
    } else {
        0
    })
}
