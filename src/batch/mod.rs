//! Problem suites: finding the problems, running each in a process of its own, and keeping the results.

mod expectation;
mod journal;
mod runner;
pub mod tables;

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use anyhow::Context;

pub use self::journal::{Journal, Row};
pub use self::runner::Runner;
use crate::solve::Error;
use crate::syntax::SourceFile;

const PROBLEM_SUFFIXES: [&str; 8] = ["fol", "p", "tptp", "pl", "dl", "lp", "pro", "p9"];
const LIST_SUFFIXES: [&str; 2] = ["tsv", "list"];

/// One problem of a suite.
#[derive(Clone, Debug)]
pub struct Job {
    pub path: PathBuf,
    /// The path in one spelling, the same on every machine.
    pub name: String,
    /// Its place in the suite by name, from 1.
    pub number: usize,
    /// The status that a list gives it.
    pub listed: Option<String>,
}

impl Job {
    pub fn proof_file(&self) -> String {
        format!("{}-{}.json", self.number, self.path.file_stem().unwrap_or_default().to_string_lossy())
    }
}

fn has_suffix(path: &Path, suffixes: &[&str]) -> bool {
    path.extension().is_some_and(|suffix| suffixes.iter().any(|known| suffix.eq_ignore_ascii_case(known)))
}

/// Many programs use `.in`, so there the content must tell.
fn is_problem(path: &Path) -> bool {
    let text = || SourceFile::open(path).and_then(SourceFile::into_string).unwrap_or_default();
    has_suffix(path, &PROBLEM_SUFFIXES) || has_suffix(path, &["in"]) && crate::syntax::is_prover9(&text())
}

/// The path with `/` between its parts, and without `.` and needless `..`.
fn name(path: &Path) -> String {
    let mut parts = Vec::<std::borrow::Cow<str>>::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::RootDir => parts.push("".into()),
            Component::ParentDir if parts.last().is_some_and(|last| last != ".." && !last.is_empty()) => {
                _ = parts.pop()
            }
            other => parts.push(other.as_os_str().to_string_lossy()),
        }
    }
    parts.join("/")
}

/// The problems found so far, by name, each with its path and the status that a list gives it.
#[derive(Default)]
struct Found(BTreeMap<String, (PathBuf, Option<String>)>);

impl Found {
    fn add(&mut self, path: PathBuf, status: Option<&str>) {
        let (_, listed) = self.0.entry(name(&path)).or_insert((path, None));
        if listed.is_none() {
            *listed = status.map(Into::into);
        }
    }

    /// Each line of a list has a path from the list's folder, and may have a status after it.
    fn add_list(&mut self, path: &Path) -> Result<(), Error> {
        let list = SourceFile::open(path)?.into_string()?;
        let folder = path.parent().unwrap_or(Path::new(""));
        for line in list.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with(['#', '%'])) {
            match line.rsplit_once(['\t', ' ']) {
                Some((problem, status)) if line.contains('\t') || expectation::is_status(status) => {
                    self.add(folder.join(problem.trim()), Some(status))
                }
                _ => self.add(folder.join(line), None),
            }
        }
        Ok(())
    }

    fn add_folders(&mut self, mut folders: Vec<PathBuf>) -> anyhow::Result<()> {
        while let Some(folder) = folders.pop() {
            for entry in std::fs::read_dir(&folder).with_context(|| format!("cannot read {}", folder.display()))? {
                let entry = entry?;
                if entry.file_name().to_string_lossy().starts_with('.') {
                    continue;
                }
                // A link to a folder is not followed, so there can be no cycle.
                if entry.file_type()?.is_dir() {
                    folders.push(entry.path());
                } else if is_problem(&entry.path()) {
                    self.add(entry.path(), None);
                }
            }
        }
        Ok(())
    }
}

/// The problems under these paths, each once, in order of name. A path is a problem, a folder or a list.
pub fn collect(paths: &[PathBuf]) -> anyhow::Result<Vec<Job>> {
    let mut found = Found::default();
    let mut folders = Vec::new();
    for path in paths {
        if std::fs::metadata(path).with_context(|| format!("cannot read {}", path.display()))?.is_dir() {
            folders.push(path.clone());
        } else if has_suffix(path, &LIST_SUFFIXES) {
            found.add_list(path)?;
        } else {
            found.add(path.clone(), None);
        }
    }
    found.add_folders(folders)?;
    Ok(found
        .0
        .into_iter()
        .zip(1..)
        .map(|((name, (path, listed)), number)| Job { path, name, number, listed })
        .collect())
}
