//! Running one problem in a child process, so that a crash costs one row.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use super::Job;
use super::expectation::Expectation;
use super::journal::{Judgement, Row, SCHEMA};
use crate::solve::{Answer, Status};
use crate::syntax::SourceFile;

/// How long past its limit a child may live.
const GRACE: Duration = Duration::from_secs(2);

/// How each problem of a suite is run.
pub struct Runner {
    /// The command that starts `prove`: a program, and perhaps its first arguments.
    pub program: Vec<std::ffi::OsString>,
    pub engine: String,
    pub time: Duration,
    pub megabytes: usize,
    pub with_proofs: bool,
    /// The number of problems in the suite.
    pub total: usize,
}

impl Runner {
    /// The problem's row, and the child's JSON document if it has a result.
    pub fn run(&self, job: &Job) -> (Row, Option<String>) {
        let start = Instant::now();
        let mut row = Row {
            schema: SCHEMA,
            problem: job.name.clone(),
            number: job.number,
            of: self.total,
            outcome: Judgement::Error,
            status: "Error".into(),
            expected: None,
            answers: Vec::new(),
            checked: false,
            seconds: 0.0,
            detail: String::new(),
        };
        let document = self.fill(job, &mut row).unwrap_or_else(|error| {
            row.detail = error;
            None
        });
        (Row { seconds: start.elapsed().as_millis() as f64 / 1000.0, ..row }, document)
    }

    /// Runs the problem, and writes into `row` what becomes known. An error says what went wrong.
    fn fill(&self, job: &Job, row: &mut Row) -> Result<Option<String>, String> {
        // If the file cannot be read, the child will say why.
        let text = SourceFile::open(&job.path).and_then(SourceFile::into_string).unwrap_or_default();
        let expectation = Expectation::read(&text)?.with_listed_status(job.listed.as_deref())?;
        row.expected = expectation.expected().map(|status| status.to_string());
        // Each query has the whole time limit.
        let patience = self.time.saturating_mul(most_queries(&text) as u32) + GRACE;
        let Some(document) = output_of(self.command(job, &expectation), patience)? else {
            row.status = Status::Timeout.to_string();
            row.outcome = Judgement::Unknown;
            row.detail = "killed after its time limit".into();
            return Ok(None);
        };
        let value: Value = serde_json::from_str(&document).map_err(|_| "it wrote no result")?;
        let Some((status, result)) = decisive_result(&value) else {
            row.status = value["status"].as_str().unwrap_or("Error").into();
            return Err(describe_error(&value["errors"][0]));
        };
        row.status = status.to_string();
        row.answers = items(&result["answers"]).iter().map(answer_as_text).collect();
        row.checked = result["checked"] == true;
        (row.outcome, row.detail) = expectation.judge(status, &row.answers, result["complete"] == true);
        for doubt in items(&result["doubts"]).iter().filter_map(|doubt| doubt["message"].as_str()) {
            row.detail = format!("{} {doubt}", row.detail).trim_start().into();
        }
        Ok(Some(document))
    }

    fn command(&self, job: &Job, expectation: &Expectation) -> Command {
        let mut command = Command::new(&self.program[0]);
        command.args(&self.program[1..]);
        command.args(["--format=json", "--threads=1", "--with-parent"]);
        command.arg(if self.with_proofs { "--proof=full" } else { "--proof=none" });
        command.arg(format!("--engine={}", self.engine));
        command.arg(format!("--time-limit={}", self.time.as_secs_f64()));
        command.arg(format!("--memory-limit={}", self.megabytes));
        command.args(&expectation.options).arg("--").arg(&job.path);
        command
    }
}

/// A generous count of the queries in a problem's text. To count too many only delays the end of a child that hangs.
fn most_queries(text: &str) -> usize {
    if text.contains("fof(") {
        return 1;
    }
    let may_ask = |line: &&str| line.contains(['?', '⊨', '⊢', '∴']) || line.contains("|=") || line.contains("|- ");
    let prover9_goals = text.split("(goals)").skip(1).filter_map(|list| list.split("end_of_list").next());
    (text.lines().filter(may_ask).count() + prover9_goals.flat_map(|list| list.matches('.')).count()).max(1)
}

/// What the command wrote, or `None` if it took longer than `patience` and was killed.
fn output_of(mut command: Command, patience: Duration) -> Result<Option<String>, String> {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn().map_err(|error| format!("it could not be started: {error}"))?;
    let stdout = child.stdout.take();
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        let mut text = String::new();
        if let Some(mut stdout) = stdout {
            _ = stdout.read_to_string(&mut text);
        }
        sender.send(text)
    });
    let output = receiver.recv_timeout(patience).ok();
    if output.is_none() {
        _ = child.kill();
    }
    // The child ends when this pipe closes. `wait` would close it, and so cut short a child that is about to end.
    let _stdin = child.stdin.take();
    let is_cut_off = output.as_ref().is_some_and(|text| !text.ends_with('\n'));
    match child.wait() {
        Ok(status) if is_cut_off => Err(format!("it crashed: {status}")),
        _ => Ok(output),
    }
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

/// Of several results, the first with the highest exit status stands for all.
fn decisive_result(document: &Value) -> Option<(Status, &Value)> {
    let results = items(&document["results"]).iter().rev();
    let with_status = results.filter_map(|result| Some((Status::named(result["status"].as_str()?)?, result)));
    with_status.max_by_key(|(status, _)| status.exit_code())
}

fn describe_error(error: &Value) -> String {
    let message = error["message"].as_str().unwrap_or_default();
    match error["line"].as_u64() {
        Some(line) if line > 0 => format!("line {line}: {message}"),
        _ => message.into(),
    }
}

fn answer_as_text(answer: &Value) -> String {
    let bindings = |alternative: &Value| {
        let pairs = alternative.as_object().into_iter().flatten();
        pairs.map(|(name, value)| (name.clone(), value.as_str().unwrap_or_default().into())).collect()
    };
    Answer { alternatives: items(answer).iter().map(bindings).collect() }.to_string()
}
