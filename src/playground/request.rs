//! What the page asks for. `web/src/protocol.ts` has the same types.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::knowledge::{KnowledgeBase, Subject};
use crate::settings::{Setting, Settings};
use crate::solve::{Error, Options};
use crate::syntax::{SourceFile, Style};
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

/// The editor, the query box and the options.
#[derive(Clone, Default, PartialEq, Deserialize)]
#[serde(default)]
pub struct Problem {
    pub text: String,
    query: String,
    /// By the names of the command line's flags, and in its words.
    settings: BTreeMap<String, String>,
}

impl Problem {
    /// A value that a setting does not take, such as `auto` for the language, leaves it at its default.
    fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        for (name, value) in &self.settings {
            let setting =
                Setting::named(name).unwrap_or_else(|| panic!("the page has set `{name}`, which is no option"));
            _ = setting.apply(value, &mut settings);
        }
        settings
    }

    pub fn style(&self) -> Option<Style> {
        self.settings().variables
    }

    pub fn options(&self) -> Options {
        Options { draws: true, ..self.settings().options }
    }

    /// An empty editor is no file, so that a query alone is asked whether it is valid.
    pub fn read(&self) -> Result<KnowledgeBase, Error> {
        let settings = self.settings();
        let files = if self.text.trim().is_empty() { Vec::new() } else { vec![SourceFile::text(TEXT, &self.text)] };
        KnowledgeBase::read(files, &settings.read_options(), &settings.options.limits())
    }

    /// The query box, or else the text's own queries.
    pub fn subjects(&self, knowledge: &KnowledgeBase) -> Vec<Subject> {
        if self.query.trim().is_empty() { knowledge.own_subjects() } else { vec![Subject::Apart((*self.query).into())] }
    }
}
