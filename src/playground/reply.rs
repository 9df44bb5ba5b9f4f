//! What the page gets back. `web/src/protocol.ts` has the same types.

use serde::Serialize;

use crate::report::verdict;
use crate::solve::Error;
use crate::syntax::Diagnostic;
use crate::teaching::grade::worksheet::{Step, Worksheet};

/// Every reply has `diagnostics`, and its other fields say which kind it is.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Reply {
    Lint {
        diagnostics: Vec<EditorDiagnostic>,
    },
    /// `formats` are the suffixes of the files that the result can be saved as.
    Page {
        diagnostics: Vec<EditorDiagnostic>,
        page: String,
        formats: Vec<&'static str>,
    },
    File {
        diagnostics: Vec<EditorDiagnostic>,
        file: String,
    },
    Practice(Box<PracticeReply>),
    Refusal {
        diagnostics: Vec<EditorDiagnostic>,
        refusal: String,
    },
}

impl From<Error> for Reply {
    fn from(error: Error) -> Reply {
        const UNREADABLE: &str = "the input cannot be read";
        // `Display` is avoided, as it would link the code for the terminal's diagnostics into the WebAssembly module.
        let (errors, refusal) = match error {
            Error::Input(errors) => (errors, UNREADABLE.into()),
            Error::Inappropriate(error) => (vec![*error], UNREADABLE.into()),
            Error::Engine(why) => (Vec::new(), why),
            Error::Stopped(status) => (Vec::new(), verdict::of_status(status)),
            Error::Internal(why) => (Vec::new(), format!("internal error: {why}")),
        };
        Reply::Refusal { diagnostics: for_editor(&errors), refusal }
    }
}

/// An error or a warning, with the span that the editor is to underline.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct EditorDiagnostic {
    message: String,
    hint: Option<String>,
    file: String,
    line: u32,
    column: u32,
    /// In characters.
    length: usize,
    is_error: bool,
}

pub fn for_editor(diagnostics: &[Diagnostic]) -> Vec<EditorDiagnostic> {
    let mut placed = Vec::new();
    for Diagnostic { message, hint, file, line, column, excerpt, is_error, .. } in diagnostics.iter().cloned() {
        let length = excerpt.and_then(|(text, span)| Some(text.get(span)?.chars().count())).unwrap_or(1);
        placed.push(EditorDiagnostic { message, hint, file, line, column, length, is_error });
    }
    placed
}

/// The state of a refutation by hand, and what came of the student's last action.
#[derive(Serialize)]
pub struct PracticeReply {
    /// Why the step or the choice of parents is wrong.
    #[serde(skip_serializing_if = "Option::is_none")]
    wrong: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    choices: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hint: Option<Vec<usize>>,
    /// For a right step on which there is no remark, this is `null`.
    #[serde(skip_serializing_if = "Option::is_none")]
    remark: Option<Option<String>>,
    diagnostics: Vec<EditorDiagnostic>,
    sheet: Sheet,
}

/// What came of an action on a worksheet.
pub enum Feedback {
    Nothing,
    Wrong(String),
    Choices(Vec<String>),
    Remark(Option<String>),
    Hint { lines: Vec<usize>, remark: String },
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Sheet {
    query: Option<String>,
    /// Each clause with its origin.
    opening: Vec<(String, String)>,
    /// Each Skolem term with its meaning.
    glossary: Vec<(String, String)>,
    steps: Vec<Step>,
    is_done: bool,
    file: String,
}

impl Reply {
    pub fn practice(worksheet: &Worksheet, feedback: Feedback) -> Reply {
        let sheet = Sheet {
            query: worksheet.query(),
            opening: worksheet.opening.clone(),
            glossary: worksheet.glossary.iter().map(|gloss| (gloss.term.clone(), gloss.meaning.clone())).collect(),
            steps: worksheet.steps.clone(),
            is_done: worksheet.is_done,
            file: worksheet.file(),
        };
        let diagnostics = for_editor(worksheet.warnings());
        let mut reply = PracticeReply { wrong: None, choices: None, hint: None, remark: None, diagnostics, sheet };
        match feedback {
            Feedback::Nothing => {}
            Feedback::Wrong(why) => reply.wrong = Some(why),
            Feedback::Choices(choices) => reply.choices = Some(choices),
            Feedback::Remark(remark) => reply.remark = Some(remark),
            Feedback::Hint { lines, remark } => {
                reply.hint = Some(lines);
                reply.remark = Some(Some(remark));
            }
        }
        Reply::Practice(Box::new(reply))
    }
}
