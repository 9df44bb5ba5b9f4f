//! End-to-end tests of the `prove` binary. They are one test program, so that it is linked once.

mod answers;
mod batch;
mod cases;
mod clauses;
mod docs;
mod doubts;
mod encodings;
mod engines;
mod exports;
mod flags;
mod forgeries;
mod layers;
mod library;
mod limits;
mod marking;
#[cfg(target_os = "linux")]
mod memory;
mod models;
#[cfg(unix)]
mod processes;
mod prolog;
mod proofs;
mod repl;
mod robustness;
mod sorted_models;
mod tables;
mod tstp;
mod typed;
mod unify;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

const PROVE: &str = env!("CARGO_BIN_EXE_prove");

#[derive(Debug)]
struct Run {
    code: i32,
    out: String,
    err: String,
}

impl Run {
    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON: {self:?}"))
    }
}

fn pipe(command: &mut Command, input: &str) -> std::io::Result<Run> {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output()?;
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ok(Run { code: output.status.code().unwrap_or(-1), out, err })
}

/// Runs `prove` in the project's root, with `input` on standard input.
fn prove(args: &[&str], input: &str) -> Run {
    pipe(Command::new(PROVE).args(args), input).unwrap()
}

fn prove_in(folder: &Path, args: &[&str]) -> Run {
    pipe(Command::new(PROVE).current_dir(folder).args(args), "").unwrap()
}

/// A new folder with these files in it.
fn folder(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    folder
}

/// `count` lines, each of them `pattern` with its own number in place of `#`.
fn facts(pattern: &str, count: usize) -> String {
    (0..count).map(|number| pattern.replace('#', &number.to_string()) + "\n").collect()
}

/// For a test of what a search shows when its time runs out. `test` gets a `--time-limit` option and returns what is
/// wrong, if anything. A busy machine may let the limit pass before the search has begun, so after a failure the
/// test is tried again with more time.
fn with_enough_time(test: impl Fn(&str) -> Result<(), String>) {
    let mut fault = String::new();
    for seconds in [0.3, 1.0, 4.0, 16.0] {
        match test(&format!("--time-limit={seconds}")) {
            Ok(()) => return,
            Err(message) => fault = message,
        }
    }
    panic!("{fault}");
}

/// As `assert!`, for the tests that `with_enough_time` runs.
fn require(holds: bool, run: &Run) -> Result<(), String> {
    if holds { Ok(()) } else { Err(format!("{run:?}")) }
}
