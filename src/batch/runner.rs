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

pub struct Runner {
    /// With its first arguments.
    pub program: Vec<std::ffi::OsString>,
    pub engine: String,
    pub time: Duration,
    pub megabytes: usize,
    pub with_proofs: bool,
    /// The size of the suite.
    pub total: usize,
}

fn answers(result: &Value) -> Vec<String> {
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let bindings = |option: Value| {
        option
            .as_object()
            .into_iter()
            .flatten()
            .map(|(name, value)| (name.clone(), value.as_str().unwrap_or_default().into()))
            .collect()
    };
    list(&result["answers"])
        .iter()
        .map(|answer| Answer { alternatives: list(answer).into_iter().map(bindings).collect() }.to_string())
        .collect()
}

impl Runner {
    /// The row, and the child's JSON document if it wrote one.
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
        let document = self.fill(job, &mut row).map_err(|detail| row.detail = detail).ok().flatten();
        (Row { seconds: start.elapsed().as_millis() as f64 / 1000.0, ..row }, document)
    }

    fn fill(&self, job: &Job, row: &mut Row) -> Result<Option<String>, String> {
        // If the file cannot be read, the child will say why.
        let text = SourceFile::open(&job.path).and_then(SourceFile::into_string).unwrap_or_default();
        let mut expectation = Expectation::read(&text)?;
        if let Some(status) = job.listed.as_ref().filter(|status| !super::expectation::is_status(status)) {
            return Err(format!("the listed status `{status}` is no SZS status"));
        }
        expectation.status = job.listed.clone().or(expectation.status);
        row.expected = expectation.expected().map(|status| status.to_string());
        // Each query has the whole time limit. To count too many only delays the end of a child that hangs.
        let marks = text
            .lines()
            .filter(|line| line.contains(['?', '⊨', '⊢', '∴']) || line.contains("|=") || line.contains("|- "));
        let goals = text.split("(goals)").skip(1).filter_map(|list| list.split("end_of_list").next());
        let queries =
            if text.contains("fof(") { 1 } else { marks.count() + goals.flat_map(|list| list.matches('.')).count() }
                .max(1);
        let Some(document) = self.child(job, &expectation, queries as u32)? else {
            (row.status, row.outcome, row.detail) =
                (Status::Timeout.to_string(), Judgement::Unknown, "killed after its time limit".into());
            return Ok(None);
        };
        let value: Value = serde_json::from_str(&document).map_err(|_| "it wrote no result")?;
        // Of several queries, the one that decides the exit status stands for all.
        let status_of = |result: &Value| result["status"].as_str().and_then(Status::named);
        let results = value["results"]
            .as_array()
            .into_iter()
            .flatten()
            .rev()
            .filter_map(|result| Some((status_of(result)?, result)));
        let Some((status, result)) = results.max_by_key(|(status, _)| status.exit_code()) else {
            row.status = value["status"].as_str().unwrap_or("Error").into();
            let (error, line) = (&value["errors"][0], value["errors"][0]["line"].as_u64().filter(|&line| line > 0));
            return Err(format!(
                "{}{}",
                line.map_or(String::new(), |line| format!("line {line}: ")),
                error["message"].as_str().unwrap_or_default()
            ));
        };
        (row.status, row.answers, row.checked) = (status.to_string(), answers(result), result["checked"] == true);
        (row.outcome, row.detail) = expectation.judge(status, &row.answers, result["complete"] == true);
        for doubt in result["doubts"].as_array().into_iter().flatten().filter_map(|doubt| doubt["message"].as_str()) {
            row.detail = format!("{} {doubt}", row.detail).trim_start().into();
        }
        Ok(Some(document))
    }

    /// What the child wrote, or `None` if it had to be killed.
    fn child(&self, job: &Job, expectation: &Expectation, queries: u32) -> Result<Option<String>, String> {
        let mut command = Command::new(&self.program[0]);
        command.args(&self.program[1..]);
        command.args([
            "--format=json",
            "--threads=1",
            "--with-parent",
            if self.with_proofs { "--proof=full" } else { "--proof=none" },
        ]);
        command.args([
            format!("--engine={}", self.engine),
            format!("--time-limit={}", self.time.as_secs_f64()),
            format!("--memory-limit={}", self.megabytes),
        ]);
        command
            .args(&expectation.options)
            .arg("--")
            .arg(&job.path)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let mut child = command.spawn().map_err(|error| format!("it could not be started: {error}"))?;
        let (stdout, (sender, receiver)) = (child.stdout.take(), std::sync::mpsc::channel());
        std::thread::spawn(move || {
            let mut text = String::new();
            stdout.into_iter().for_each(|mut stdout| _ = stdout.read_to_string(&mut text));
            sender.send(text)
        });
        let document =
            receiver.recv_timeout(self.time.saturating_mul(queries) + GRACE).inspect_err(|_| _ = child.kill()).ok();
        // `wait` would close the pipe, and so end a child that is about to end by itself.
        let _lifeline = child.stdin.take();
        match child.wait() {
            Ok(status) if document.as_ref().is_some_and(|text| !text.ends_with('\n')) => {
                Err(format!("it crashed: {status}"))
            }
            _ => Ok(document),
        }
    }
}
