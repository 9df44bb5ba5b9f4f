//! `prove trial`, in builds with the feature `tuning`: runs single slices for the scripts in `benches/tuning`.
//!
//! Each line of standard input is a [`Request`] in JSON, and gets one line in reply.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::check::{self, Assumptions};
use crate::cnf::QueryClauses;
use crate::evidence::End;
use crate::knowledge::KnowledgeBase;
use crate::logic::{Bank, Limits, Problem, Task};
use crate::model::{Aim, Finder};
use crate::saturate::{Network, Search, Strategy, TaskAnalysis};
use crate::solve::{Error, Prepared};
use crate::syntax::{ReadOptions, SourceFile};

#[derive(serde::Deserialize)]
struct Request {
    problem: PathBuf,
    /// Each with its work. `null` stands for the model finder.
    slices: Vec<(Option<Strategy>, u64)>,
    /// The rest are not run once this many have succeeded.
    enough: Option<usize>,
    /// A file with the network to use.
    network: Option<PathBuf>,
    /// Report the network's training data from each refutation.
    #[serde(default)]
    lessons: bool,
}

struct Trial<'a> {
    bank: &'a Bank,
    problem: &'a Problem,
    posed: &'a QueryClauses<'a>,
    task: &'a Task<'a>,
    analysis: TaskAnalysis,
}

pub fn run() -> anyhow::Result<u8> {
    for line in std::io::stdin().lines() {
        println!("{}", reply(serde_json::from_str(&line?)?)?);
    }
    Ok(0)
}

fn reply(Request { problem, slices, enough, network, lessons }: Request) -> anyhow::Result<Value> {
    let network = match network {
        Some(path) => Some(Arc::new(serde_json::from_str::<Network>(&std::fs::read_to_string(path)?)?)),
        None => None,
    };
    let limits = Limits::default();
    let file = SourceFile::open(&problem).map_err(Error::from)?;
    let KnowledgeBase { bank, problem, .. } = KnowledgeBase::read(vec![file], &ReadOptions::default(), &limits)?;
    // The clauses are made as for a real query, so that tuning sees what the prover sees.
    let prepared = Prepared::for_one_question(&bank, &problem, &limits).map_err(Error::from)?;
    let mut bank = prepared.bank.clone();
    let query = problem.queries.first();
    let distinct = prepared.distinctions(query, &bank, false);
    let posed = &prepared.clausal.pose(&problem, query, &mut bank, &limits).map_err(Error::from)?;
    let task = &posed.task(&distinct, 1, &limits);
    let analysis = TaskAnalysis::new(&bank, task, &mut limits.meter()).map_err(Error::from)?;
    let trial = Trial { bank: &bank, problem: &problem, posed, task, analysis };
    let mut runs = Vec::new();
    let mut successes = 0;
    for (strategy, work) in slices {
        // The clock only guards against work that is badly counted.
        let guarded = limits.within(Duration::from_nanos(50 * work));
        let start = Instant::now();
        let mut run = match strategy {
            Some(strategy) => {
                let strategy = Strategy { network: network.clone(), records_training_data: lessons, ..strategy };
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
    Ok(json!({"profile": trial.analysis.profile, "class": trial.analysis.profile.class(), "runs": runs}))
}

impl Trial<'_> {
    fn seek_model(&self, limits: &Limits) -> Value {
        let mut finder = Finder::new(Aim::Any);
        let is_found = matches!(finder.run(self.bank, self.task, limits), End::Model(_));
        json!({"result": if is_found { "satisfied" } else { "unknown" }, "work": finder.work, "size": finder.size()})
    }

    fn saturate(&self, strategy: Strategy, work: u64, limits: &Limits) -> Value {
        let Trial { bank, problem, posed, task, ref analysis } = *self;
        let Ok(mut search) = Search::run(bank, task, analysis, strategy, work, limits) else {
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
