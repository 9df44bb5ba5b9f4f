//! The extension module under `fol_prove`. Values cross as JSON, and the Python side gives them their types.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use fol_prove::{Cell, Dialect, Engine, Error, Input, Interrupt, KnowledgeBase, Options, Style};
use pyo3::exceptions::{PyException, PyValueError};
use pyo3::prelude::*;
use serde_json::{Value, json};

pyo3::create_exception!(_native, Failure, PyException, "Its arguments are a kind, a message, and the places as JSON.");

/// How often a waiting thread looks for Ctrl-C.
const PATIENCE: Duration = Duration::from_millis(50);
/// The library wants this much stack, and starts a thread of its own where it finds less.
const STACK: usize = 256 << 20;

fn failure(error: Error) -> PyErr {
    let (kind, places) = match &error {
        Error::Input(errors) => ("input", json!(errors)),
        Error::Inappropriate(error) => ("unsupported", json!([error])),
        Error::Stopped(_) => ("limit", json!([])),
        Error::Engine(_) => ("usage", json!([])),
        _ => ("internal", json!([])),
    };
    Failure::new_err((kind, error.to_string(), places.to_string()))
}

/// Does the work on another thread, without the GIL. A signal stops it, and a panic is an exception.
fn run<T: Send + 'static>(
    py: Python,
    interrupt: Interrupt,
    work: impl FnOnce() -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (sender, mut receiver) = channel();
    std::thread::Builder::new().stack_size(STACK).spawn(move || _ = sender.send(work()))?;
    loop {
        let message;
        (message, receiver) = py.detach(move || (receiver.recv_timeout(PATIENCE), receiver));
        match message {
            Ok(result) => return result.map_err(failure),
            Err(RecvTimeoutError::Timeout) => py.check_signals().inspect_err(|_| interrupt.raise())?,
            Err(RecvTimeoutError::Disconnected) => return Err(failure(Error::Internal("a panic".into()))),
        }
    }
}

fn named<T: Copy>(what: &str, name: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|choice| choice.0 == name).map(|choice| choice.1).ok_or_else(|| {
        let names: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
        PyValueError::new_err(format!("{what} must be one of {}, not {name:?}", names.join(", ")))
    })
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Settings {
    engine: String,
    answers: Option<usize>,
    count: bool,
    decide: bool,
    unique_names: bool,
    verify: bool,
    strict: bool,
    proof: bool,
    conjectures_are_questions: bool,
    time_limit: f64,
    memory_limit: Option<usize>,
    threads: usize,
}

impl Settings {
    fn options(self) -> PyResult<Options> {
        use Engine::*;
        let mut options = Options::default();
        let engines = [Auto, Resolution, Superposition, Sld, Tabled, Forward, Models];
        let names = engines.map(|engine| engine.to_string());
        options.engine =
            named("engine", &self.engine, &names.iter().map(|name| &**name).zip(engines).collect::<Vec<_>>())?;
        if self.answers == Some(0)
            || !(1..=1024).contains(&self.threads)
            || self.time_limit.is_nan()
            || self.time_limit < 0.0
        {
            return Err(PyValueError::new_err(
                "answers must be above 0, threads from 1 to 1024, and time_limit not below 0",
            ));
        }
        options.time_limit =
            Duration::from_secs_f64(if self.time_limit == 0.0 { 1e9 } else { self.time_limit.min(1e9) });
        options.memory_limit = self.memory_limit.map(|megabytes| megabytes.saturating_mul(1 << 20));
        (options.answers, options.threads) = (self.answers.unwrap_or(usize::MAX), self.threads);
        (options.count, options.decide, options.unique_names) = (self.count, self.decide, self.unique_names);
        (options.verify, options.strict, options.proofs) = (self.verify, self.strict, self.proof);
        options.conjectures_are_questions = self.conjectures_are_questions;
        Ok(options)
    }
}

#[derive(FromPyObject)]
enum Constant {
    Text(String),
    Integer(i128),
    Float(f64),
}

/// Queries work on a snapshot, so one thread may add while others ask.
#[pyclass(frozen)]
struct Knowledge(Arc<Mutex<Arc<KnowledgeBase>>>);

impl Knowledge {
    fn with<T: Send + 'static>(
        &self,
        py: Python,
        settings: Settings,
        work: impl FnOnce(&KnowledgeBase, &Options) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let (shared, options) = (self.0.clone(), settings.options()?);
        run(py, options.interrupt.clone(), move || {
            let snapshot = shared.lock().unwrap_or_else(PoisonError::into_inner).clone();
            work(&snapshot, &options)
        })
    }

    fn change(
        &self,
        py: Python,
        work: impl FnOnce(&mut KnowledgeBase) -> Result<(), Error> + Send + 'static,
    ) -> PyResult<()> {
        let shared = self.0.clone();
        run(py, Interrupt::default(), move || {
            work(Arc::make_mut(&mut shared.lock().unwrap_or_else(PoisonError::into_inner)))
        })
    }
}

#[pymethods]
impl Knowledge {
    #[new]
    fn new(
        py: Python,
        text: Option<String>,
        files: Vec<PathBuf>,
        syntax: Option<&str>,
        variables: Option<&str>,
    ) -> PyResult<Self> {
        let syntaxes = [
            ("fol", Dialect::Native),
            ("prolog", Dialect::Prolog),
            ("tptp", Dialect::Tptp),
            ("prover9", Dialect::Prover9),
        ];
        let styles = [
            ("textbook", Style::Textbook),
            ("prolog", Style::Prolog),
            ("plain", Style::Plain),
            ("bound", Style::Bound),
        ];
        let mut input = Input::default();
        (input.text, input.files) = (text, files);
        input.syntax = syntax.map(|name| named("syntax", name, &syntaxes)).transpose()?;
        input.variables = variables.map(|name| named("variables", name, &styles)).transpose()?;
        let knowledge = run(py, Interrupt::default(), move || KnowledgeBase::from_input(&input))?;
        Ok(Knowledge(Arc::new(Mutex::new(Arc::new(knowledge)))))
    }

    fn add(&self, py: Python, text: String) -> PyResult<()> {
        self.change(py, move |knowledge| knowledge.add(&text))
    }

    fn add_facts(&self, py: Python, predicate: String, rows: Vec<Vec<Constant>>) -> PyResult<()> {
        let cell = |constant| match constant {
            Constant::Text(text) => Cell::Text(text),
            Constant::Integer(integer) => Cell::Integer(integer),
            Constant::Float(float) => Cell::Float(float),
        };
        let rows = rows.into_iter().map(|row| row.into_iter().map(cell).collect()).collect();
        self.change(py, move |knowledge| knowledge.add_facts(&predicate, rows))
    }

    fn warnings(&self, py: Python) -> String {
        py.detach(|| json!(self.0.lock().unwrap_or_else(PoisonError::into_inner).warnings()).to_string())
    }

    fn ask(&self, py: Python, query: String, settings: Settings) -> PyResult<Outcome> {
        self.with(py, settings, move |knowledge, options| knowledge.ask(&query, options).map(Outcome::new))
    }

    fn solve(&self, py: Python, settings: Settings) -> PyResult<Vec<Outcome>> {
        self.with(py, settings, |knowledge, options| {
            Ok(knowledge.solve(options)?.into_iter().map(Outcome::new).collect())
        })
    }

    fn clauses(&self, py: Python, settings: Settings) -> PyResult<Vec<String>> {
        self.with(py, settings, KnowledgeBase::clauses)
    }

    fn compare(
        &self,
        py: Python,
        first: String,
        second: String,
        settings: Settings,
    ) -> PyResult<(String, [Outcome; 2])> {
        self.with(py, settings, move |knowledge, options| {
            let found = knowledge.compare(&first, &second, options)?;
            Ok((json!([found.relation(), found.doubts()]).to_string(), found.outcomes().clone().map(Outcome::new)))
        })
    }

    fn grade(&self, py: Python, query: Option<String>, work: String, settings: Settings) -> PyResult<String> {
        self.with(py, settings, move |knowledge, options| {
            Ok(json!(knowledge.grade(query.as_deref(), &work, options)?).to_string())
        })
    }
}

#[pyclass(frozen)]
struct Outcome(Arc<fol_prove::Outcome>);

impl Outcome {
    fn new(outcome: fol_prove::Outcome) -> Outcome {
        Outcome(Arc::new(outcome))
    }
}

#[pymethods]
impl Outcome {
    fn summary(&self) -> String {
        let own = &self.0;
        let doubts: Value = own.doubts().iter().map(|doubt| json!([doubt.message, doubt.status.to_string()])).collect();
        let summary = json!({
            "status": own.status().to_string(), "engine": own.engine().to_string(), "checked": own.is_checked(),
            "complete": own.is_complete(), "count": own.count(), "doubts": doubts, "warnings": own.warnings(),
        });
        summary.to_string()
    }

    /// What takes time or stack to make.
    fn part(&self, py: Python, name: String) -> PyResult<String> {
        let own = self.0.clone();
        run(py, Interrupt::default(), move || {
            Ok(match &*name {
                "answers" => {
                    json!(own.answers().into_iter().map(|answer| answer.alternatives).collect::<Vec<_>>()).to_string()
                }
                "statements_used" => json!(own.statements_used()).to_string(),
                "steps" => json!(own.steps()).to_string(),
                "models" => json!(own.models()).to_string(),
                "notes" => json!(own.notes()).to_string(),
                "text" => own.to_text(),
                "html" => own.to_html(),
                "json" => own.to_json(),
                _ => panic!("an outcome has no part called {name}"),
            })
        })
    }
}

/// The `prove` command. It takes over the process's signals.
#[pyfunction]
fn main(py: Python, arguments: Vec<OsString>, itself: Vec<OsString>) -> u8 {
    py.detach(|| fol_prove::cli::run_with(arguments, Some(itself)))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Failure, Knowledge, Outcome, main};
}
