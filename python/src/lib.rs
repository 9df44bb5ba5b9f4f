//! The extension module under `fol_prove`. Values cross as JSON, and the Python side gives them their types.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use fol_prove::settings::{Kind, Setting, Settings};
use fol_prove::{Cell, Error, Input, Interrupt, KnowledgeBase, Options};
use pyo3::exceptions::{PyException, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString};
use serde_json::{Value, json};

pyo3::create_exception!(_native, Failure, PyException, "Its arguments are a kind, a message, and the places as JSON.");

/// How often a waiting thread looks for Ctrl-C.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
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
        (message, receiver) = py.detach(move || (receiver.recv_timeout(SIGNAL_INTERVAL), receiver));
        match message {
            Ok(result) => return result.map_err(failure),
            Err(RecvTimeoutError::Timeout) => py.check_signals().inspect_err(|_| interrupt.raise())?,
            Err(RecvTimeoutError::Disconnected) => return Err(failure(Error::Internal("a panic".into()))),
        }
    }
}

/// Python has underscores in a name where the command line has hyphens.
fn python_name(setting: &Setting) -> String {
    setting.name.replace('-', "_")
}

/// The settings with these keyword arguments applied. The Python side has checked their names.
fn settings(keywords: &Bound<PyDict>) -> PyResult<Settings> {
    let mut settings = Settings::default();
    for setting in fol_prove::settings::ALL {
        let name = python_name(setting);
        let Some(value) = keywords.get_item(&name)? else { continue };
        let text = match setting.kind {
            Kind::Switch(_) => value.extract::<bool>()?.to_string(),
            Kind::Choice(_) => value.extract::<String>()?,
            Kind::Number { .. } if value.is_instance_of::<PyString>() => value.extract::<String>()?,
            // An integer is tried first, as a large one would be rounded as a float.
            Kind::Number { .. } => match value.extract::<usize>() {
                Ok(integer) => integer.to_string(),
                Err(_) => value.extract::<f64>()?.to_string(),
            },
        };
        setting
            .apply(&text, &mut settings)
            .map_err(|expected| PyValueError::new_err(format!("{name}: {expected}, not {text:?}")))?;
    }
    Ok(settings)
}

/// The name of each setting, with the words to choose from if it is a choice.
#[pyfunction]
fn choices() -> Vec<(String, Vec<&'static str>)> {
    fol_prove::settings::ALL.iter().map(|setting| (python_name(setting), setting.choices())).collect()
}

/// A file's name, its path unless it is standard input, and its content.
type File<'py> = (String, Option<PathBuf>, Bound<'py, PyBytes>);

#[pyfunction]
fn load(py: Python<'_>, paths: Vec<PathBuf>) -> PyResult<Vec<File<'_>>> {
    let mut input = Input::default();
    input.files = paths;
    let files = run(py, Interrupt::default(), move || input.load())?;
    Ok(files.into_iter().map(|(name, path, bytes)| (name, path, PyBytes::new(py, &bytes))).collect())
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
    fn snapshot(&self, py: Python) -> Arc<KnowledgeBase> {
        py.detach(|| self.0.lock().unwrap_or_else(PoisonError::into_inner).clone())
    }

    fn with<T: Send + 'static>(
        &self,
        py: Python,
        keywords: &Bound<PyDict>,
        work: impl FnOnce(&KnowledgeBase, &Options) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let shared = self.0.clone();
        let options = settings(keywords)?.options;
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
    fn new(py: Python, text: Option<String>, files: Vec<File>, keywords: &Bound<PyDict>) -> PyResult<Self> {
        let Settings { syntax, variables, .. } = settings(keywords)?;
        let mut input = Input::default();
        input.text = text;
        input.syntax = syntax;
        input.variables = variables;
        let files = files.into_iter().map(|(name, path, bytes)| (name, path, bytes.as_bytes().to_vec())).collect();
        let knowledge = run(py, Interrupt::default(), move || KnowledgeBase::from_loaded(files, &input))?;
        Ok(Knowledge(Arc::new(Mutex::new(Arc::new(knowledge)))))
    }

    /// The two share their data until one of them is changed.
    fn __copy__(&self, py: Python) -> Knowledge {
        Knowledge(Arc::new(Mutex::new(self.snapshot(py))))
    }

    fn source_names(&self, py: Python, start: usize) -> Vec<String> {
        self.snapshot(py).source_names(start)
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
        json!(self.snapshot(py).warnings()).to_string()
    }

    fn ask(&self, py: Python, query: String, keywords: &Bound<PyDict>) -> PyResult<Outcome> {
        self.with(py, keywords, move |knowledge, options| knowledge.ask(&query, options).map(Outcome::new))
    }

    fn solve(&self, py: Python, keywords: &Bound<PyDict>) -> PyResult<Vec<Outcome>> {
        self.with(py, keywords, |knowledge, options| {
            Ok(knowledge.solve(options)?.into_iter().map(Outcome::new).collect())
        })
    }

    fn clauses(&self, py: Python, keywords: &Bound<PyDict>) -> PyResult<Vec<String>> {
        self.with(py, keywords, KnowledgeBase::clauses)
    }

    fn compare(
        &self,
        py: Python,
        first: String,
        second: String,
        keywords: &Bound<PyDict>,
    ) -> PyResult<(String, [Outcome; 2])> {
        self.with(py, keywords, move |knowledge, options| {
            let found = knowledge.compare(&first, &second, options)?;
            Ok((json!([found.relation(), found.doubts()]).to_string(), found.outcomes().clone().map(Outcome::new)))
        })
    }

    fn grade(&self, py: Python, query: Option<String>, work: String, keywords: &Bound<PyDict>) -> PyResult<String> {
        self.with(py, keywords, move |knowledge, options| {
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
        let outcome = &self.0;
        let doubts: Value =
            outcome.doubts().iter().map(|doubt| json!([doubt.message, doubt.status.to_string()])).collect();
        let summary = json!({
            "status": outcome.status().to_string(), "engine": outcome.engine().to_string(), "checked": outcome.is_checked(),
            "complete": outcome.is_complete(), "count": outcome.count(), "doubts": doubts, "warnings": outcome.warnings(),
        });
        summary.to_string()
    }

    /// A part that takes time or stack to make, and so is made only on request.
    fn part(&self, py: Python, name: String) -> PyResult<String> {
        let outcome = self.0.clone();
        run(py, Interrupt::default(), move || {
            Ok(match &*name {
                "answers" => json!(outcome.answers().into_iter().map(|answer| answer.alternatives).collect::<Vec<_>>())
                    .to_string(),
                "values" => json!(outcome.answer_terms()).to_string(),
                "statements_used" => json!(outcome.statements_used()).to_string(),
                "steps" => json!(outcome.steps()).to_string(),
                "models" => json!(outcome.models()).to_string(),
                "notes" => json!(outcome.notes()).to_string(),
                "text" => outcome.to_text(),
                "html" => outcome.to_html(),
                "json" => outcome.to_json(),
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
    use super::{Failure, Knowledge, Outcome, choices, load, main};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
