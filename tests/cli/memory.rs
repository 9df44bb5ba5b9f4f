//! The process stays near `--memory-limit`, however many queries and answers there are.

use std::io::Read;
use std::process::{Command, Stdio};

use crate::{PROVE, facts, folder};

/// The most resident memory that a process has had so far, unless it has ended.
fn peak_megabytes(process: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().strip_suffix(" kB")?.parse::<u64>().ok()? / 1024)
}

/// Runs a Prolog program that must succeed, and returns its output with its peak memory in megabytes.
///
/// The output must be well over what a pipe holds. The process then cannot end before most of it is read, so the peak
/// is always seen, and seen late.
fn output_and_peak(program: &str, args: &[&str]) -> (String, u64) {
    let folder = folder(&[("a.pl", program)]);
    let mut command = Command::new(PROVE);
    command.args(["a.pl", "--time-limit=1000"]).args(args).current_dir(folder.path());
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut stdout = child.stdout.take().unwrap();
    let mut output = Vec::new();
    let mut peak = None;
    while stdout.by_ref().take(4096).read_to_end(&mut output).unwrap() > 0 {
        peak = peak.max(peak_megabytes(child.id()));
    }
    let output = String::from_utf8(output).unwrap();
    assert!(child.wait().unwrap().success(), "{output}");
    (output, peak.expect("the process waits for its output to be read"))
}

/// A copy of the facts for each query would take many times the limit.
#[test]
fn many_queries_share_one_knowledge_base() {
    let program = facts("g(c#, d#).", 20_000) + &facts("?- g(c#, X).", 500);
    let (output, peak) = output_and_peak(&program, &["--memory-limit=100"]);
    assert_eq!(output.matches("The query follows. [checked]").count(), 500);
    assert!(peak < 110, "{peak} MB");
}

/// All of the million answers would take about 160 MB.
#[test]
fn the_limit_covers_the_answers() {
    let args = ["-q", "d(X), d(Y), d(Z)", "--answers=all", "--proof=none", "--memory-limit=60"];
    let (output, peak) = output_and_peak(&facts("d(c#).", 100), &args);
    assert!(output.contains("X = c0") && peak < 72, "{peak} MB");
}
