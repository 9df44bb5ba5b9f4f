//! Outcomes as text, JSON, CSV, DOT, SVG, HTML, LaTeX and TSTP.

pub mod csv;
pub mod dot;
pub mod exposition;
mod fold;
pub mod horn;
pub mod html;
pub mod json;
pub mod latex;
pub mod picture;
pub mod stages;
pub mod statements;
pub mod steps;
pub mod teaching;
pub mod text;
pub mod trace;
pub mod tstp;
pub mod verdict;
pub mod world;
pub mod wrap;

use crate::logic::Problem;
use crate::solve::{Answer, Outcome};
use crate::syntax::{Notation, Printer};

/// How text is to look.
#[derive(Clone, Copy, Debug, Default)]
pub struct Look {
    pub ascii: bool,
    pub colour: bool,
    pub statistics: bool,
    /// That of the terminal.
    pub width: Option<usize>,
}

impl Look {
    pub fn notation(self) -> Notation {
        if self.ascii { Notation::Ascii } else { Notation::Unicode }
    }

    /// With no line wider than the terminal.
    pub fn fit(self, text: String) -> String {
        if let Some(width) = self.width { wrap::wrap(&text, width) } else { text }
    }

    /// The text in an ANSI style, where colour is on.
    pub fn paint(self, style: &str, text: &str) -> String {
        if self.colour { format!("\x1b[{style}m{text}\x1b[0m") } else { text.into() }
    }
}

/// The answers for people, who see a symbol under its alias.
pub fn answers(outcome: &Outcome) -> impl Iterator<Item = Answer> {
    let printer = Printer::for_saving(&outcome.bank).with_aliases();
    outcome.answers.clauses.iter().map(move |clause| Answer::new(outcome.unknowns(), clause, printer, &outcome.bank))
}

/// For a page or a picture, where room is short and no one follows a path. Files of one name keep their folders.
fn without_folders(outcome: &Outcome) -> Outcome {
    let files = &outcome.problem.files;
    let names: Vec<&str> = files.iter().map(|file| file.rsplit(['/', '\\']).next().unwrap_or(file)).collect();
    let are_distinct = names.iter().collect::<rustc_hash::FxHashSet<_>>().len() == names.len();
    let files = if are_distinct { names.into_iter().map(String::from).collect() } else { files.clone() };
    Outcome { problem: Problem { files, ..Problem::clone(&outcome.problem) }.into(), ..outcome.clone() }
}

/// The query as it was read.
fn query(outcome: &Outcome, notation: Notation) -> Option<String> {
    outcome.query.as_ref().map(|query| Printer::new(&outcome.bank, notation).formula(&query.formula()))
}

/// Text for XML or HTML, in content or in an attribute.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            // XML has no way to write these.
            '\0'..='\x08' | '\x0b'..='\x1f' | '\u{FFFE}' | '\u{FFFF}' => escaped.push('\u{FFFD}'),
            c => escaped.push(c),
        }
    }
    escaped
}

/// Appends a formatted line to a `String`.
macro_rules! say {
    ($text:expr) => { $text.push('\n') };
    ($text:expr, $($format:tt)*) => {{
        $text.push_str(&format!($($format)*));
        $text.push('\n');
    }};
}
pub(crate) use say;
