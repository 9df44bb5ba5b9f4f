//! What the page asks for. `web/src/protocol.ts` has the same types.

use std::time::Duration;

use serde::Deserialize;

use crate::knowledge::{KnowledgeBase, Subject};
use crate::logic::Dialect;
use crate::solve::{Engine, Error, Options};
use crate::syntax::{ReadOptions, SourceFile, Style};
use crate::teaching::grade::worksheet::Step;

/// The editor's text is cited under this name.
pub const TEXT: &str = "kb";

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Request {
    Lint {
        problem: Problem,
    },
    Show {
        problem: Problem,
        view: View,
    },
    /// What was last shown, in another format.
    Export {
        format: String,
    },
    Practice {
        problem: Problem,
        steps: Vec<Step>,
        action: Action,
    },
}

#[derive(Deserialize)]
#[serde(tag = "name", rename_all = "lowercase")]
pub enum View {
    Prove,
    Clauses,
    Tree,
    Models { size: Option<u16> },
    Unify { terms: Vec<String> },
    Compare { formulas: [String; 2], assume: bool },
}

#[derive(Deserialize)]
#[serde(tag = "name", rename_all = "lowercase")]
pub enum Action {
    Show,
    Choose { parents: Vec<usize> },
    Add { step: Step },
    Hint,
}

/// The editor, the query box and the options, which have the command line's words.
#[derive(Clone, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Problem {
    pub text: String,
    query: String,
    syntax: String,
    variables: String,
    engine: String,
    answers: usize,
    decide: bool,
    unique: bool,
    seconds: f64,
    megabytes: usize,
}

fn named<T>(name: &str, choices: impl IntoIterator<Item = (&'static str, T)>) -> Option<T> {
    choices.into_iter().find(|choice| choice.0 == name).map(|choice| choice.1)
}

impl Problem {
    pub fn style(&self) -> Option<Style> {
        use Style::*;
        named(&self.variables, [("textbook", Textbook), ("prolog", Prolog), ("plain", Plain), ("bound", Bound)])
    }

    pub fn options(&self) -> Options {
        use Engine::*;
        let mut engines = [Resolution, Superposition, Sld, Tabled, Forward, Models].into_iter();
        let usual = Options::default();
        Options {
            engine: engines.find(|engine| engine.to_string() == self.engine).unwrap_or(Auto),
            answers: if self.answers == 0 { usual.answers } else { self.answers },
            decide: self.decide,
            unique_names: self.unique,
            time_limit: if self.seconds > 0.0 {
                Duration::from_secs_f64(self.seconds.min(1e6))
            } else {
                usual.time_limit
            },
            memory_limit: (self.megabytes > 0).then(|| self.megabytes.saturating_mul(1 << 20)),
            draws: true,
            ..usual
        }
    }

    /// An empty editor is no file, so that a query alone is asked whether it is valid.
    pub fn read(&self) -> Result<KnowledgeBase, Error> {
        use Dialect::*;
        let dialect = named(&self.syntax, [("fol", Native), ("prolog", Prolog), ("tptp", Tptp), ("prover9", Prover9)]);
        let files = (!self.text.trim().is_empty()).then(|| SourceFile::text(TEXT, &self.text));
        KnowledgeBase::read(
            files.into_iter().collect(),
            &ReadOptions { dialect, style: self.style() },
            &self.options().limits(),
        )
    }

    /// The query box, or else the text's own queries.
    pub fn subjects(&self, knowledge: &KnowledgeBase) -> Vec<Subject> {
        if self.query.trim().is_empty() { knowledge.own_subjects() } else { vec![Subject::Apart((*self.query).into())] }
    }
}
