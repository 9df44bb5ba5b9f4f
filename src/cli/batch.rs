//! `prove batch`: many problems, each in a process of its own.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, bail};

use super::flags::{Bounds, EngineFlag, cores};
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

fn suffix(path: &std::path::Path) -> &str {
    path.extension().and_then(|suffix| suffix.to_str()).unwrap_or_default()
}

pub fn run(args: &Args, itself: Option<Vec<OsString>>) -> anyhow::Result<u8> {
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

fn execute(args: &Args, mut suite: Vec<Job>, itself: Option<Vec<OsString>>) -> anyhow::Result<Vec<Row>> {
    let total = suite.len();
    if total == 0 {
        bail!(
            "there is no problem to run: a folder is searched for .fol, .p, .tptp, .pl, .dl, .lp and .pro files, and for Prover9's"
        );
    }
    let (part, of) = args.shard.unwrap_or((1, 1));
    suite.retain(|job| (job.number - 1) % of == part - 1);
    let path = args.output.iter().find(|path| suffix(path) == "jsonl");
    if args.resume && path.is_none() {
        bail!("--resume needs the report to go on from: add -o FILE.jsonl");
    }
    let (journal, done) = path.map(|path| Journal::open(path, args.resume)).transpose()?.unzip();
    let mut done: BTreeMap<String, Row> =
        done.into_iter().flatten().filter(|row| !row.was_signalled()).map(|row| (row.problem.clone(), row)).collect();
    let rows: Vec<Row> = suite.iter().filter_map(|job| done.remove(&job.name)).collect();
    let finished: rustc_hash::FxHashSet<String> = rows.iter().map(|row| row.problem.clone()).collect();
    let bar = indicatif::ProgressBar::new(suite.len() as u64).with_position(rows.len() as u64);
    suite.retain(|job| !finished.contains(&job.name));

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
    args.proofs.iter().try_for_each(|folder| {
        std::fs::create_dir_all(folder).with_context(|| format!("cannot make {}", folder.display()))
    })?;
    let (next, state) = (AtomicUsize::new(0), Mutex::new((rows, journal)));
    let work = || -> anyhow::Result<()> {
        while let Some(job) = suite.get(next.fetch_add(1, Ordering::Relaxed)) {
            let (row, document) = runner.run(job);
            // The evidence comes first, so that a row is never there without it.
            args.proofs
                .iter()
                .zip(document)
                .try_for_each(|(folder, document)| files::write_file(&folder.join(job.proof_file()), &document))?;
            let (rows, journal) = &mut *state.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
            journal.iter_mut().try_for_each(|journal| journal.append(&row))?;
            rows.push(row);
            bar.inc(1);
        }
        Ok(())
    };
    std::thread::scope(|scope| {
        let workers: Vec<_> = (0..jobs)
            .map(|_| scope.spawn(|| work().inspect_err(|_| next.store(suite.len(), Ordering::Relaxed))))
            .collect();
        workers
            .into_iter()
            .try_for_each(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })?;
    bar.finish_and_clear();
    let (mut rows, _) = state.into_inner().unwrap_or_else(std::sync::PoisonError::into_inner);
    sort::by(&mut rows, |a, b| a.problem.cmp(&b.problem));
    Ok(rows)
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
        let (total, numbers): (_, rustc_hash::FxHashSet<usize>) =
            (rows.values().map(|row| row.of).max().unwrap_or(0), rows.values().map(|row| row.number).collect());
        let absent = (1..=total).filter(|number| !numbers.contains(number)).take(10_000);
        missing.extend(
            absent.map(|number| format!("problem {number} of {total} (give the suite's paths to see its name)")),
        );
    }
    Ok((rows.into_values().collect(), missing))
}
