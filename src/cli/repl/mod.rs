//! `prove repl`: load once, ask many times.

mod commands;
mod completion;
mod session;

use std::io::{BufRead, IsTerminal};
use std::path::PathBuf;

use rustyline::error::ReadlineError;

use self::completion::Completion;
use self::session::Session;
use super::console;
use super::flags::{Bounds, EngineFlag, ThreadsFlag, UniqueNamesFlag, cores};
use super::given::GivenFlags;
use super::input::{Reading, WITHOUT_STATEMENTS};
use crate::solve::Options;

/// How many answers a query is first asked for. `;` searches again when they run out.
const FIRST_ANSWERS: usize = 10;

#[derive(clap::Args)]
pub struct Args {
    /// The knowledge base to begin with
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    engine: EngineFlag,
    #[command(flatten)]
    unique_names: UniqueNamesFlag,
    /// Write connectives and quantifiers in ASCII
    #[arg(long)]
    ascii: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    bounds: Bounds,
    #[command(flatten)]
    threads: ThreadsFlag,
}

pub fn run(args: &Args, given: &GivenFlags) -> anyhow::Result<u8> {
    let defaults = Options { threads: cores(), answers: FIRST_ANSWERS, ..args.bounds.options() };
    let options = args.engine.over(args.unique_names.over(args.threads.over(defaults)));
    given.review_threads(&options);
    if args.files.is_empty() {
        given.idle(&["syntax"], WITHOUT_STATEMENTS);
    }
    let knowledge = args.reading.load(&args.files, &options.limits())?;
    let mut session = Session::new(knowledge, &args.reading, options, console::look(args.ascii));
    if std::io::stdin().is_terminal() {
        prompt(&mut session)?;
    } else {
        for line in std::io::stdin().lock().split(b'\n') {
            if !session.obey(&String::from_utf8_lossy(&line?)) {
                break;
            }
        }
    }
    Ok(0)
}

/// Reads lines from a terminal, with editing, history and completion.
fn prompt(session: &mut Session) -> anyhow::Result<()> {
    let mut editor = rustyline::Editor::with_config(rustyline::Config::builder().auto_add_history(true).build())?;
    let history = std::env::home_dir().map(|home| home.join(".prove_history"));
    if let Some(path) = &history {
        _ = editor.load_history(path);
    }
    let count = session.knowledge.problem.statements.len();
    console::print(&format!("{count} statements. Type a statement, `?- query`, or :help.\n"))?;
    loop {
        editor.set_helper(Some(Completion { signature: session.knowledge.bank.signature.clone() }));
        let line = editor.readline("prove> ");
        // History is saved line by line and under a lock, so that neither another prompt nor a kill loses any.
        if let Some(path) = &history {
            _ = editor.append_history(path);
        }
        match line {
            Ok(line) if session.obey(&line) => {}
            Err(ReadlineError::Interrupted) => {}
            Ok(_) | Err(ReadlineError::Eof) => return Ok(()),
            Err(error) => return Err(error.into()),
        }
    }
}
