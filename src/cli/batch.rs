//! `prove batch`: many problems, each in a process of its own.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use anyhow::{Context, bail};
use indicatif::ProgressBar;
use rustc_hash::{FxHashMap, FxHashSet};

use super::flags::{Bounds, EngineFlag, cores};
use super::given::GivenFlags;
use super::{console, files};
use crate::batch::{self, Job, Journal, Row, Runner, tables};
use crate::logic::sort;

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let parts = text.split_once('/').and_then(|(part, of)| Some((part.parse().ok()?, of.parse().ok()?)));
    parts.filter(|&(part, of)| (1..=of).contains(&part)).ok_or("expected I/N, with I from 1 to N")
}

#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 every expectation is met, 1 some is not or a row is missing, 2 bad usage.")]
pub struct Args {
    /// Problems, folders of them, and lists of them (.tsv or .list)
    #[arg(value_name = "PATH", required_unless_present = "merge")]
    paths: Vec<PathBuf>,
    /// Reports, by suffix: .jsonl (written as results come), .csv, .xml (JUnit) and .html
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Keep each problem's JSON result, with its proof or model, in this folder
    #[arg(long, value_name = "DIR")]
    proofs: Option<PathBuf>,
    /// Go on from the rows that the .jsonl report already has
    #[arg(long)]
    resume: bool,
    /// Run only the I-th of N parts
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
    /// Run nothing, but join these .jsonl reports
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with_all = ["resume", "shard"])]
    merge: Vec<PathBuf>,
    /// Problems at a time [default: all cores]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    jobs: Option<u16>,
    #[command(flatten)]
    engine: EngineFlag,
    #[command(flatten)]
    bounds: Bounds,
}

fn suffix(path: &Path) -> &str {
    path.extension().and_then(|suffix| suffix.to_str()).unwrap_or_default()
}

pub fn run(args: &Args, given: &GivenFlags, itself: Option<Vec<OsString>>) -> anyhow::Result<u8> {
    if !args.merge.is_empty() {
        given.idle(&["proofs", "jobs", "engine", "time-limit", "memory-limit"], "with --merge, which runs no problem");
    }
    let suite = batch::collect(&args.paths)?;
    for path in &args.output {
        if !matches!(suffix(path), "jsonl" | "csv" | "xml" | "html") {
            bail!("the suffix of {} names no report: use .jsonl, .csv, .xml or .html", path.display());
        }
        files::protect(path, args.paths.iter().chain(&args.merge).chain(suite.iter().map(|job| &job.path)))?;
    }
    let (rows, missing) =
        if args.merge.is_empty() { (execute(args, suite, itself)?, Vec::new()) } else { merge(&args.merge, &suite)? };
    let journal = args.output.iter().find(|path| args.merge.is_empty() && suffix(path) == "jsonl");
    for path in &args.output {
        match suffix(path) {
            // The journal has its rows already, in the order in which they came.
            "jsonl" if Some(path) != journal => {
                files::write_file(path, &rows.iter().map(Row::line).collect::<String>())?
            }
            "csv" => files::write_file(path, &tables::csv(&rows)?)?,
            "xml" => files::write_file(path, &tables::junit(&rows))?,
            "html" => files::write_file(path, &tables::html(&rows))?,
            _ => {}
        }
    }
    console::print(
        &(tables::text(&rows) + &missing.iter().map(|name| format!("missing: {name}\n")).collect::<String>()),
    )?;
    Ok(u8::from(!missing.is_empty() || rows.iter().any(Row::fails)))
}

/// Runs this shard's part of the suite, but for the problems that the report already has. Returns all their rows.
fn execute(args: &Args, mut suite: Vec<Job>, itself: Option<Vec<OsString>>) -> anyhow::Result<Vec<Row>> {
    let total = suite.len();
    if total == 0 {
        bail!(
            "there is no problem to run: a folder is searched for .fol, .p, .tptp, .pl, .dl, .lp and .pro files, and for Prover9's"
        );
    }
    let (part, parts) = args.shard.unwrap_or((1, 1));
    suite.retain(|job| (job.number - 1) % parts == part - 1);
    let progress = ProgressBar::new(suite.len() as u64);
    let results = resume(args, &mut suite)?;
    let progress = progress.with_position(results.rows.len() as u64);

    let jobs = args.jobs.map_or_else(cores, usize::from);
    let options = args.engine.over(args.bounds.limits.settings().options);
    let memory = options.memory_limit.unwrap_or_else(|| super::memory::default_limit() / jobs);
    let runner = Runner {
        program: itself.map_or_else(|| std::env::current_exe().map(|path| vec![path.into()]), Ok)?,
        engine: options.engine.to_string(),
        time: options.time_limit,
        megabytes: (memory >> 20).max(1),
        with_proofs: args.proofs.is_some(),
        total,
    };
    if let Some(folder) = &args.proofs {
        std::fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))?;
    }
    let proofs = args.proofs.as_deref();
    let queue = Queue { suite, next: AtomicUsize::new(0), runner, proofs, results: Mutex::new(results), progress };
    let mut rows = queue.run_on_threads(jobs)?;
    sort::by(&mut rows, |a, b| a.problem.cmp(&b.problem));
    Ok(rows)
}

/// The rows so far, and the `.jsonl` report to which each new one is appended.
struct Results {
    rows: Vec<Row>,
    journal: Option<Journal>,
}

/// Opens the `.jsonl` report, if there is one, and takes the problems that it has rows for out of `suite`.
fn resume(args: &Args, suite: &mut Vec<Job>) -> anyhow::Result<Results> {
    let Some(path) = args.output.iter().find(|path| suffix(path) == "jsonl") else {
        if args.resume {
            bail!("--resume needs the report to go on from: add -o FILE.jsonl");
        }
        return Ok(Results { rows: Vec::new(), journal: None });
    };
    let (journal, earlier) = Journal::open(path, args.resume)?;
    let mut done = FxHashMap::default();
    for row in earlier.into_iter().filter(|row| !row.was_signalled()) {
        done.insert(row.problem.clone(), row);
    }
    let mut rows = Vec::new();
    for job in std::mem::take(suite) {
        match done.remove(&job.name) {
            Some(row) => rows.push(row),
            None => suite.push(job),
        }
    }
    Ok(Results { rows, journal: Some(journal) })
}

/// The problems to run, from which each thread takes the next.
struct Queue<'a> {
    suite: Vec<Job>,
    next: AtomicUsize,
    runner: Runner,
    /// The folder for each problem's JSON result.
    proofs: Option<&'a Path>,
    results: Mutex<Results>,
    progress: ProgressBar,
}

impl Queue<'_> {
    fn run_on_threads(self, threads: usize) -> anyhow::Result<Vec<Row>> {
        // After an error, the other threads take no further problem.
        let work = || self.work().inspect_err(|_| self.next.store(self.suite.len(), Ordering::Relaxed));
        std::thread::scope(|scope| {
            let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
            workers
                .into_iter()
                .try_for_each(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })?;
        self.progress.finish_and_clear();
        Ok(self.results.into_inner().unwrap_or_else(PoisonError::into_inner).rows)
    }

    fn work(&self) -> anyhow::Result<()> {
        while let Some(job) = self.suite.get(self.next.fetch_add(1, Ordering::Relaxed)) {
            let (row, document) = self.runner.run(job);
            // The evidence is written first, so that a row is never there without it.
            if let (Some(folder), Some(document)) = (self.proofs, document) {
                files::write_file(&folder.join(job.proof_file()), &document)?;
            }
            let mut results = self.results.lock().unwrap_or_else(PoisonError::into_inner);
            if let Some(journal) = &mut results.journal {
                journal.append(&row)?;
            }
            results.rows.push(row);
            self.progress.inc(1);
        }
        Ok(())
    }
}

/// The rows of all reports, and what none of them has: by name if the suite is given, and else by number.
fn merge(reports: &[PathBuf], suite: &[Job]) -> anyhow::Result<(Vec<Row>, Vec<String>)> {
    let (mut rows, mut missing) = (BTreeMap::<String, Row>::new(), Vec::new());
    for path in reports {
        if !path.exists() {
            missing.push(format!("the report {}", path.display()));
            continue;
        }
        for row in Journal::read(path)? {
            // Of two rows for one problem, the worse stands, unless it was cut off and run again.
            let rank = |row: &Row| (!row.was_signalled(), row.outcome);
            if rows.get(&row.problem).is_none_or(|other| rank(&row) > rank(other)) {
                rows.insert(row.problem.clone(), row);
            }
        }
    }
    missing.extend(suite.iter().filter(|job| !rows.contains_key(&job.name)).map(|job| job.name.clone()));
    if suite.is_empty() {
        let total = rows.values().map(|row| row.of).max().unwrap_or(0);
        let numbers: FxHashSet<usize> = rows.values().map(|row| row.number).collect();
        let absent = (1..=total).filter(|number| !numbers.contains(number)).take(10_000);
        missing.extend(
            absent.map(|number| format!("problem {number} of {total} (give the suite's paths to see its name)")),
        );
    }
    Ok((rows.into_values().collect(), missing))
}
