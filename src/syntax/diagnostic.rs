//! Errors and warnings, each with its place.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};

use crate::logic::Stop;

/// A message about a place in the input.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What is wrong.
    pub message: String,
    /// The file, or a stand-in such as `<query>`.
    pub file: String,
    /// From 1; 0 if the message is about the whole file.
    pub line: u32,
    /// From 1, in characters.
    pub column: u32,
    /// What to do about it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hint: Option<String>,
    #[serde(skip)]
    pub(crate) is_error: bool,
    /// A warning that is not about how the text is read, and so is no error under `--strict`.
    #[serde(skip)]
    pub(crate) is_advice: bool,
    #[serde(skip)]
    pub(crate) cause: Cause,
    /// The line, and the bytes of it to underline.
    #[serde(skip)]
    pub(crate) excerpt: Option<(String, Range<usize>)>,
}

/// What kind of mistake an error is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Syntax,
    /// A formula does not keep to the declared sorts.
    Type,
    /// Anything else, such as an included file that is missing.
    Other,
}

impl Diagnostic {
    /// An error about a whole file.
    pub(crate) fn about(file: &str, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            message: message.into(),
            file: file.into(),
            line: 0,
            column: 0,
            hint: None,
            is_error: true,
            is_advice: false,
            cause: Cause::Syntax,
            excerpt: None,
        }
    }

    pub(crate) fn hint(self, hint: impl Into<String>) -> Diagnostic {
        Diagnostic { hint: Some(hint.into()), ..self }
    }

    pub(crate) fn caused_by(self, cause: Cause) -> Diagnostic {
        Diagnostic { cause, ..self }
    }

    /// The word that the SZS ontology has for this error.
    pub(crate) fn szs_status(&self) -> &'static str {
        match self.cause {
            // An error without a line is about a whole file, such as one that is missing.
            Cause::Syntax if self.line > 0 => "SyntaxError",
            Cause::Type => "TypeError",
            Cause::Syntax | Cause::Other => "InputError",
        }
    }

    pub(crate) fn render(&self, colour: bool) -> String {
        let title = if self.is_error { Level::ERROR } else { Level::WARNING }.primary_title(&self.message);
        let mut group = match &self.excerpt {
            Some((line, span)) => title.element(
                Snippet::source(line)
                    .line_start(self.line as usize)
                    .path(&self.file)
                    .annotation(AnnotationKind::Primary.span(span.clone())),
            ),
            None if self.line == 0 => title.element(Origin::path(&self.file)),
            None => title.element(Origin::path(&self.file).line(self.line as usize).char_column(self.column as usize)),
        };
        if let Some(hint) = &self.hint {
            group = group.element(Level::HELP.message(hint));
        }
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

impl std::fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.render(false))
    }
}

/// For `--strict`: makes an error of each warning about how the text is read.
pub fn refuse_warnings<'a>(warnings: impl IntoIterator<Item = &'a Diagnostic>) -> Result<(), ReadError> {
    let about_reading = warnings.into_iter().filter(|warning| !warning.is_advice);
    let errors: Vec<_> = about_reading.map(|warning| Diagnostic { is_error: true, ..warning.clone() }).collect();
    if errors.is_empty() { Ok(()) } else { Err(ReadError::Invalid(errors)) }
}

/// Why reading failed.
#[derive(Clone, Debug)]
pub enum ReadError {
    Invalid(Vec<Diagnostic>),
    /// A TPTP dialect that `prove` does not read.
    Inappropriate(Box<Diagnostic>),
    Stopped(Stop),
}

impl From<Stop> for ReadError {
    fn from(stop: Stop) -> ReadError {
        ReadError::Stopped(stop)
    }
}

impl From<Diagnostic> for ReadError {
    fn from(error: Diagnostic) -> ReadError {
        ReadError::Invalid(vec![error])
    }
}

/// An error or a warning about a range of bytes. `Text::locate` makes a `Diagnostic` of it.
#[derive(Clone, Debug)]
pub struct Fault {
    pub span: Range<usize>,
    pub message: String,
    /// What to do about it. Empty if there is no good advice.
    pub hint: String,
}

impl Fault {
    pub fn new(span: Range<usize>, message: impl Into<String>, hint: impl Into<String>) -> Fault {
        Fault { span, message: message.into(), hint: hint.into() }
    }

    pub fn too_deep(at: usize) -> Fault {
        let message = format!("this is nested more deeply than the limit of {} levels", super::MAX_NESTING);
        Fault::new(at..at, message, "give a part of it a name, and define that in a statement of its own")
    }

    pub fn too_long(at: usize) -> Fault {
        let message = format!("this list is longer than the limit of {} items", super::MAX_TERM_DEPTH);
        Fault::new(at..at, message, "state its items as facts")
    }

    /// "expected a, b or c, found d", for the text at `at`.
    pub fn expected(content: &str, at: usize, wanted: Vec<&str>, hint: &str) -> Fault {
        const LONGEST_WORD: usize = 40;
        let mut distinct = Vec::new();
        for item in wanted {
            if !distinct.contains(&item) {
                distinct.push(item);
            }
        }
        let wanted = match &distinct[..] {
            [] => "something else".into(),
            [only] => only.to_string(),
            [most @ .., last] => format!("{} or {last}", most.join(", ")),
        };
        let rest = &content[at..];
        let word = rest
            .char_indices()
            .take(LONGEST_WORD)
            .find(|(_, c)| !c.is_alphanumeric() && *c != '_')
            .map(|(index, _)| index);
        let length = word.filter(|&length| length > 0).unwrap_or_else(|| rest.chars().next().map_or(0, char::len_utf8));
        let found = match &rest[..length] {
            "" => "the end of the input".into(),
            "\n" => "the end of the line".into(),
            token => format!("`{}`", token.replace(char::is_control, "\u{FFFD}")),
        };
        Fault::new(at..at + length, format!("expected {wanted}, found {found}"), hint)
    }
}
