//! `prove grade`: marks refutations that were written by hand.

use std::path::PathBuf;

use super::input::{Bounds, Reading};
use super::output::Destination;
use crate::solve::{Error, Options};
use crate::syntax::SourceFile;
use crate::teaching::grade::{Exercise, Fault, Marks, sheet};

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
pub struct Args {
    /// The knowledge base
    #[arg(value_name = "FILE", required_unless_present = "query")]
    files: Vec<PathBuf>,
    /// What was to be proved [default: the file's own query]
    #[arg(short, long, value_name = "FORMULA")]
    query: Option<String>,
    /// The refutations, a file each
    #[arg(long, value_name = "FILE", required = true, num_args = 1..)]
    work: Vec<PathBuf>,
    /// Different constants denote different things
    #[arg(long)]
    unique_names: bool,
    /// [default: text]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    bounds: Bounds,
}

pub fn run(args: &Args) -> anyhow::Result<u8> {
    let (format, options) =
        (args.destination.format(args.format), Options { unique_names: args.unique_names, ..args.bounds.options() });
    args.destination.protect(args.files.iter().chain(&args.work))?;
    let knowledge = args.reading.load(&args.files, &options.limits())?;
    args.destination.protect(knowledge.problem.files.iter())?;
    let exercise = Exercise::new(&knowledge, args.reading.sole_question(&knowledge, args.query.as_deref())?, &options)?;
    let mut class = Vec::new();
    for path in &args.work {
        let text = SourceFile::open(path).and_then(SourceFile::into_string).map_err(Error::from);
        // One student's file must not keep the others from their marks.
        let unmarked =
            |kind, message| Marks { correct: false, fault: Some(Fault { kind, message }), lines: Vec::new() };
        let marks = match text.and_then(|text| exercise.mark(&text, &options.limits())) {
            Err(Error::Input(errors)) if args.work.len() > 1 => {
                unmarked("unreadable", errors.iter().map(|own| &*own.message).collect())
            }
            Err(Error::Stopped(status)) if args.work.len() > 1 && !options.interrupt.is_raised() => {
                unmarked("too_large", format!("it could not be marked within the limits ({status})"))
            }
            marks => marks?,
        };
        class.push((path.display().to_string(), marks));
    }
    args.destination.deliver(&match format.unwrap_or(Format::Text) {
        Format::Text => sheet::text(&class, args.destination.look()),
        Format::Csv => sheet::csv(&class),
        Format::Json => sheet::json(&class, &knowledge.warnings),
    })?;
    Ok(u8::from(class.iter().any(|own| !own.1.correct)))
}
