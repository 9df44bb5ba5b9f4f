//! `prove grade`: marks refutations that were written by hand.

use std::path::{Path, PathBuf};

use super::common::Common;
use super::flags::UniqueNamesFlag;
use super::given::GivenFlags;
use super::input::WITHOUT_STATEMENTS;
use super::watchdog;
use crate::logic::{Limits, Stop};
use crate::report::teaching::marks::{self, Submission};
use crate::solve::{Error, Options};
use crate::teaching::grade::{Exercise, Fault, Marks};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Csv,
    Json,
}

#[derive(clap::Args)]
#[command(after_help = "A line of work is a number, a clause, and its parents if it has any:
  1. ~Man(x) | Mortal(x)
  2. Man(socrates)
  3. ~Mortal(socrates)
  4. R[1, 2] Mortal(socrates)
  5. [] (3, 4)

Exit status: 0 all are right, 1 some is not, 2 the problem cannot be read.")]
#[command(mut_arg("ascii", |flag| flag.hide(true)))]
pub struct Args {
    /// The knowledge base
    #[arg(value_name = "FILE", required_unless_present_any = ["query", "facts"])]
    files: Vec<PathBuf>,
    /// What was to be proved [default: the file's own query]
    #[arg(short, long, value_name = "FORMULA")]
    query: Option<String>,
    /// The refutations, a file each
    #[arg(long, value_name = "FILE", required = true, num_args = 1..)]
    work: Vec<PathBuf>,
    #[command(flatten)]
    unique_names: UniqueNamesFlag,
    #[command(flatten)]
    common: Common<Format>,
}

pub fn run(args: &Args, given: &GivenFlags) -> anyhow::Result<u8> {
    let Common { destination, reading, bounds, .. } = &args.common;
    let format = args.common.format().unwrap_or(Format::Text);
    let options = args.unique_names.over(bounds.options());
    given.idle(&["ascii"], "in `prove grade`, which shows each line as it was written");
    if args.files.is_empty() {
        given.idle(&["syntax"], WITHOUT_STATEMENTS);
    }
    destination.protect(&args.work)?;
    let (knowledge, _) = args.common.load(&args.files, &[])?;
    let exercise = Exercise::new(&knowledge, reading.sole_question(&knowledge, args.query.as_deref())?, &options)?;
    let mut class = Vec::new();
    for path in &args.work {
        let limits = options.limits();
        let mark = || exercise.mark(&reading.text(path)?, &limits);
        // One student's file must not keep the others from their marks.
        let marks = if args.work.len() > 1 {
            require_room(path, &limits).and_then(|()| mark()).or_else(|error| unmarked(error, &options))?
        } else {
            watchdog::watch(&limits, mark)?
        };
        class.push(Submission { file: path.display().to_string(), marks });
    }
    destination.deliver(&match format {
        Format::Text => marks::text(&class, destination.look()),
        Format::Csv => marks::csv(&class),
        Format::Json => marks::json(&class, &knowledge.warnings),
    })?;
    Ok(if class.iter().all(|submission| submission.marks.correct) { 0 } else { 1 })
}

/// Refuses a file that could not even be cut into lines within the memory that is left.
fn require_room(path: &Path, limits: &Limits) -> Result<(), Error> {
    const MEMORY_PER_BYTE: u64 = 16;
    let needed = path.metadata().map_or(0, |file| file.len().saturating_mul(MEMORY_PER_BYTE));
    if limits.memory_left().is_some_and(|left| needed > left as u64) { Err(Stop::Memory.into()) } else { Ok(()) }
}

/// The marks for work that could not be marked. An error that is not the fault of the work is passed on.
fn unmarked(error: Error, options: &Options) -> Result<Marks, Error> {
    let fault = match error {
        Error::Input(errors) => {
            Fault { kind: "unreadable", message: errors.iter().map(|error| &*error.message).collect() }
        }
        Error::Stopped(status) if !options.interrupt.is_raised() => {
            Fault { kind: "too_large", message: format!("it could not be marked within the limits ({status})") }
        }
        error => return Err(error),
    };
    Ok(Marks { correct: false, fault: Some(fault), lines: Vec::new() })
}
