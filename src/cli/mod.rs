//! The command line.
//!
//! Each subcommand has a file or folder with its `Args` and a function `run` that returns the exit status. `ask.rs` is
//! the main command, which has no name. The subcommands share these parts:
//!
//! | File | Its job |
//! |---|---|
//! | `flags.rs` | the flags that are made from `settings`, such as `--engine` and the limits |
//! | `given.rs` | warning of a flag that does nothing |
//! | `common.rs` | the flags and steps of the subcommands that read a knowledge base and write one result |
//! | `input.rs` | reading the knowledge base, and reporting its warnings |
//! | `destination.rs`, `files.rs` | `--output`, and writing a file safely |
//! | `console.rs` | printing to standard output and standard error |
//! | `watchdog.rs` | ending the process when work that has no meter goes past a limit |
//! | `signals.rs`, `exit.rs` | Ctrl-C and other signals; exit statuses |

mod ask;
mod batch;
mod check;
mod cnf;
mod common;
mod compare;
mod consequences;
mod console;
mod destination;
mod eval;
mod exit;
mod files;
mod flags;
mod given;
mod grade;
mod ground;
mod input;
mod memory;
mod models;
mod repl;
mod signals;
#[cfg(feature = "tuning")]
mod trial;
mod typed_model;
mod unify;
mod watchdog;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};

use self::given::GivenFlags;
use crate::logic::stack::with_large_stack;

const EXAMPLES: &str = "\
Examples:
  prove kb.fol --query 'Mortal(x)'        who is mortal, with a proof
  prove kb.fol --query 'P(a)' --decide    does it follow, or its negation, or neither?
  prove kb.fol                            the file's own queries; with none, is it consistent?
  prove -q 'P | ~P'                       is it valid?
  prove kb.fol -o proof.html              the proof as a page
  prove PUZ001+1.p                        a TPTP problem
  prove cnf --steps -e 'forall x. exists y. Loves(x, y)'
  prove batch problems

Exit status: 0 follows or inconsistent, 1 does not follow or consistent, 2 bad input, 3 unknown, 4 internal error.";

/// Does this follow from what I know? A first-order theorem prover that shows a checked proof or a countermodel.
#[derive(Parser)]
#[command(name = "prove", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true, subcommand_negates_reqs = true, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    ask: ask::Args,
}

#[derive(Subcommand)]
enum Command {
    /// Convert to clausal form, if you like stage by stage
    Cnf(cnf::Args),
    /// Unify two terms, or apply and compose substitutions
    Unify(unify::Args),
    /// Print all that follows from Horn rules: the least model
    Consequences(consequences::Args),
    /// Say whether formulas hold in an interpretation
    Eval(eval::Args),
    /// Print a truth table, or all models of a size
    Models(models::Args),
    /// Print the Herbrand universe and base, and the ground instances
    Ground(ground::Args),
    /// Say whether two formulas are equivalent, or which is stronger
    Compare(compare::Args),
    /// Mark refutations that were written by hand
    Grade(grade::Args),
    /// Check a saved proof or model against the knowledge base
    Check(check::Args),
    /// Run many problems, and compare with what is expected
    Batch(batch::Args),
    /// Load once, and ask at a prompt
    Repl(repl::Args),
    /// Print completions for a shell, or the manual page
    Completions { target: Target },
    #[cfg(feature = "tuning")]
    #[command(hide = true)]
    Trial,
}

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    Bash,
    Elvish,
    Fish,
    Powershell,
    Zsh,
    Man,
}

fn completions(target: Target) -> anyhow::Result<u8> {
    use clap_complete::Shell;
    let shell = match target {
        Target::Bash => Some(Shell::Bash),
        Target::Elvish => Some(Shell::Elvish),
        Target::Fish => Some(Shell::Fish),
        Target::Powershell => Some(Shell::PowerShell),
        Target::Zsh => Some(Shell::Zsh),
        Target::Man => None,
    };
    let mut text = Vec::new();
    match shell {
        Some(shell) => clap_complete::generate(shell, &mut Cli::command(), "prove", &mut text),
        None => clap_mangen::Man::new(Cli::command()).render(&mut text)?,
    }
    console::print(&String::from_utf8_lossy(&text))?;
    Ok(0)
}

/// Runs `prove` on the process's arguments.
pub fn run() -> ExitCode {
    run_with(std::env::args_os(), None).into()
}

/// For a process that is not the binary. `itself` is then the command with which `batch` starts another `prove`.
pub fn run_with(arguments: impl IntoIterator<Item = OsString>, itself: Option<Vec<OsString>>) -> u8 {
    let mut parser = Cli::command();
    let matches = parser.try_get_matches_from_mut(arguments).unwrap_or_else(|error| error.exit());
    let Cli { command, ask } = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let given = &GivenFlags::new(&parser, &matches);
    let dispatch = || match command {
        None => ask::run(&ask, given),
        Some(Command::Cnf(args)) => cnf::run(&args, given),
        Some(Command::Unify(args)) => unify::run(&args, given),
        Some(Command::Consequences(args)) => consequences::run(&args, given),
        Some(Command::Eval(args)) => eval::run(&args),
        Some(Command::Models(args)) => models::run(&args, given),
        Some(Command::Ground(args)) => ground::run(&args, given),
        Some(Command::Compare(args)) => compare::run(&args, given),
        Some(Command::Grade(args)) => grade::run(&args, given),
        Some(Command::Check(args)) => check::run(&args),
        Some(Command::Batch(args)) => batch::run(&args, given, itself),
        Some(Command::Repl(args)) => repl::run(&args, given),
        Some(Command::Completions { target }) => completions(target),
        #[cfg(feature = "tuning")]
        Some(Command::Trial) => trial::run(),
    };
    exit_on_panic();
    let status = with_large_stack(dispatch).unwrap_or_else(|error| exit::report_error(&error));
    signals::end_as_signalled();
    status
}

/// Makes a panic on any thread an internal error. A hook works also in a build that does not unwind.
fn exit_on_panic() {
    let print_message = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        print_message(panic);
        signals::print_owed_status("Error");
        std::process::exit(exit::INTERNAL_ERROR.into());
    }));
}

#[cfg(test)]
mod tests;
