//! Results as JSON Lines, appended as they come. It is a stored format: fields may be added, never changed.

use std::fs::File;
use std::io::Write;
use std::path::Path;

use anyhow::{Context, bail};
use serde::{Deserialize, Serialize};

use crate::solve::Status;

pub const SCHEMA: u32 = 1;

/// How a result compares with what was expected, from best to worst.
#[derive(Clone, Copy, Debug, Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "lowercase")]
pub enum Judgement {
    /// It has a verdict, and nothing else was expected.
    Ok,
    Unknown,
    /// The input was refused, or the process died.
    Error,
    Wrong,
}

impl Judgement {
    pub const ALL: [Judgement; 4] = [Judgement::Ok, Judgement::Unknown, Judgement::Error, Judgement::Wrong];

    pub fn name(self) -> &'static str {
        ["ok", "unknown", "error", "wrong"][self as usize]
    }
}

/// The result of one problem.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Row {
    pub schema: u32,
    pub problem: String,
    /// Its place in the suite, and the suite's size.
    pub number: usize,
    pub of: usize,
    pub outcome: Judgement,
    pub status: String,
    pub expected: Option<String>,
    pub answers: Vec<String>,
    pub checked: bool,
    pub seconds: f64,
    pub detail: String,
}

impl Row {
    /// Whether this row makes the batch fail. An unknown result does so only where something was expected.
    pub fn fails(&self) -> bool {
        self.outcome > Judgement::Unknown || self.outcome == Judgement::Unknown && self.expected.is_some()
    }

    /// A signal ended its process, so it says nothing of the problem.
    pub fn was_signalled(&self) -> bool {
        self.status == Status::User.to_string() || self.detail.starts_with("it crashed: signal")
    }

    pub fn line(&self) -> String {
        serde_json::to_string(self).unwrap_or_default() + "\n"
    }
}

/// A `.jsonl` report that is open, and locked, for appending rows.
pub struct Journal(File);

/// The rows, and the length of the lines that hold them. A kill can leave the last line unfinished.
fn rows(path: &Path) -> anyhow::Result<(Vec<Row>, usize)> {
    let bytes = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    let (mut rows, mut length) = (Vec::new(), 0);
    for (number, line) in (1..).zip(bytes.split_inclusive(|&byte| byte == b'\n')) {
        match serde_json::from_slice::<Row>(line) {
            Ok(row) if row.schema > SCHEMA => {
                bail!("{}:{number}: this row has schema {}, and needs a newer `prove`", path.display(), row.schema)
            }
            Ok(row) => rows.push(row),
            Err(_) if line.trim_ascii().is_empty() => {}
            Err(error) if error.is_eof() && !line.ends_with(b"\n") => break,
            Err(error) => bail!("{}:{number}: this is not a row of a batch report: {error}", path.display()),
        }
        length += line.len();
    }
    Ok((rows, length))
}

impl Journal {
    pub fn read(path: &Path) -> anyhow::Result<Vec<Row>> {
        Ok(rows(path)?.0)
    }

    /// Opens a report to append to, with the rows that it has. Unless it `resumes`, it must have none.
    pub fn open(path: &Path, resumes: bool) -> anyhow::Result<(Journal, Vec<Row>)> {
        let context = || format!("cannot write {}", path.display());
        let mut file = File::options().create(true).append(true).open(path).with_context(context)?;
        if let Err(std::fs::TryLockError::WouldBlock) = file.try_lock() {
            bail!("another batch is writing {}", path.display());
        }
        let (rows, length) = rows(path)?;
        if !resumes && !rows.is_empty() {
            bail!("{} already has results: add --resume to go on from them, or remove it", path.display());
        }
        file.set_len(length as u64).with_context(context)?;
        if length > 0 && !std::fs::read(path)?.ends_with(b"\n") {
            file.write_all(b"\n").with_context(context)?;
        }
        Ok((Journal(file), rows))
    }

    pub fn append(&mut self, row: &Row) -> anyhow::Result<()> {
        self.0.write_all(row.line().as_bytes()).context("cannot write to the .jsonl report")
    }
}
