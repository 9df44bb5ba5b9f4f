//! `prove trial`, in builds with the feature `tuning`: runs single slices for the scripts in `benches/tuning`.
//!
//! Each line of standard input is a [`Request`] in JSON, and gets one line in reply.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::anyhow;
use serde_json::{Value, json};

use crate::check::{self, Assumptions};
use crate::cnf::{ClauseSet, QueryClauses};
use crate::evidence::End;
use crate::logic::{Bank, DistinctConstants, Limits, Problem, Task};
use crate::model::{Aim, Finder};
use crate::saturate::{Network, Search, Strategy, TaskAnalysis};
use crate::syntax::{self, ReadOptions, SourceFile};

#[derive(serde::Deserialize)]
struct Request {
    problem: PathBuf,
    /// Each with its work. `null` stands for the model finder.
    slices: Vec<(Option<Strategy>, u64)>,
    /// The rest are not run once this many have succeeded.
    enough: Option<usize>,
    /// A file with the network to use.
    network: Option<PathBuf>,
    /// Report what each refutation teaches.
    #[serde(default)]
    lessons: bool,
}

struct Trial<'a> {
    bank: &'a Bank,
    problem: &'a Problem,
    posed: &'a QueryClauses<'a>,
    task: &'a Task<'a>,
    survey: TaskAnalysis,
}

pub fn run() -> anyhow::Result<u8> {
    for line in std::io::stdin().lines() {
        println!("{}", reply(serde_json::from_str(&line?)?)?);
    }
    Ok(0)
}

fn reply(Request { problem, slices, enough, network, lessons }: Request) -> anyhow::Result<Value> {
    let read = |path| anyhow::Ok(Arc::new(serde_json::from_str::<Network>(&std::fs::read_to_string(path)?)?));
    let (network, limits) = (network.map(read).transpose()?, Limits::default());
    let read = SourceFile::open(&problem).and_then(|file| syntax::read(vec![file], &ReadOptions::default(), &limits));
    let syntax::Reading { mut bank, problem, .. } = read.map_err(|error| anyhow!("{error:?}"))?;
    let (query, stopped) = (problem.queries.first(), |stop| anyhow!("{stop:?}"));
    let (distinct, mut stated) = (DistinctConstants::new(&problem, query, &bank, false), ClauseSet::default());
    stated.extend_for_engines(&problem, &mut bank, &limits).map_err(stopped)?;
    let posed = &stated.pose(&problem, query, &mut bank, &limits).map_err(stopped)?;
    let task = &posed.task(&distinct, 1, &limits);
    let survey = TaskAnalysis::new(&bank, task, &mut limits.meter()).map_err(stopped)?;
    let trial = Trial { bank: &bank, problem: &problem, posed, task, survey };
    let (mut runs, mut successes) = (Vec::new(), 0);
    for (strategy, work) in slices {
        // The clock only guards against work that is badly counted.
        let (start, guarded) = (Instant::now(), limits.within(Duration::from_nanos(50 * work)));
        let mut run = match strategy {
            Some(own) => {
                let strategy = Strategy { network: network.clone(), records_training_data: lessons, ..own };
                trial.saturate(strategy, work, &guarded)
            }
            None => trial.seek_model(&guarded.for_work(work)),
        };
        run["seconds"] = start.elapsed().as_secs_f32().into();
        successes += usize::from(run["result"] != "unknown");
        runs.push(run);
        if Some(successes) == enough {
            break;
        }
    }
    Ok(json!({"profile": trial.survey.profile, "class": trial.survey.profile.class(), "runs": runs}))
}

impl Trial<'_> {
    fn seek_model(&self, limits: &Limits) -> Value {
        let mut finder = Finder::new(Aim::Any);
        let is_found = matches!(finder.run(self.bank, self.task, limits), End::Model(_));
        json!({"result": if is_found { "satisfied" } else { "unknown" }, "work": finder.work, "size": finder.size()})
    }

    fn saturate(&self, strategy: Strategy, work: u64, limits: &Limits) -> Value {
        let Trial { bank, problem, posed, task, ref survey } = *self;
        let Ok(mut search) = Search::run(bank, task, survey, strategy, work, limits) else {
            return json!({"result": "unknown", "work": work});
        };
        let mut run = json!({"result": "unknown", "work": search.work(), "statistics": search.statistics(), "loss": search.loss()});
        if !search.is_conclusive() {
            return run;
        }
        let bank = &mut bank.clone();
        run["lesson"] = search.lesson(bank, task).into();
        let finding = search.finding(bank, task);
        run["result"] = match finding.end {
            End::Refuted(root) => {
                let (derivation, roots) = posed.justify(problem, &finding.derivation, &[root]);
                let given = Assumptions { problem, query: problem.queries.first(), distinct: task.distinct };
                let verdict = check::derivation(&derivation, &roots, given, bank, &task.limits);
                verdict.map_or_else(|refusal| format!("{refusal:?}"), |_| "refuted".into()).into()
            }
            End::Exhausted => "satisfied".into(),
            other => format!("{other:?}").into(),
        };
        run
    }
}
