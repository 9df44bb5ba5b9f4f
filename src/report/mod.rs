//! Turning results into text, JSON, CSV, DOT, SVG, HTML, LaTeX and TSTP. Nothing here searches or decides.
//!
//! [`render`] writes the outcomes of queries in a [`Format`], and each format has a module. The formats share what they
//! show, so that they only lay it out: `verdict` has the sentence, `exposition` the proof as lines and chains, `horn`
//! the proof as a tree of rules, and `world` the models. `teaching` renders the results of the other subcommands.
//!
//! # Adding a format
//!
//! This is for the result of a query. The other subcommands have formats of their own, mostly `teaching::Medium`.
//!
//! 1. Write a module with a function from outcomes to a `String`. `dot.rs` is a short example. `latex.rs` shows how a
//!    document chooses among numbered lines, chains of equations and a tree of rules.
//! 2. In `format.rs`, add a variant to `Format` and to `Format::ALL`. The compiler then asks for its name and suffixes,
//!    and for its arm in `render`. That gives the command line `--format NAME` and `-o FILE.SUFFIX`. If the format
//!    shows the SLD tree, say so in `Format::draws_sld_tree`.
//! 3. To offer it in the browser too, add it to `QUERY_FORMATS` in `playground/views.rs`.
//! 4. Describe it under "Formats" in docs/cli.md.

pub mod csv;
pub mod dot;
pub mod exposition;
mod fold;
mod format;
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

pub use self::format::{Format, RenderOptions, render};
use crate::logic::Problem;
use crate::solve::{Answer, Outcome, Status};
use crate::syntax::{Notation, Printer, latex_text};

const USUAL_WIDTH: usize = 100;

/// A style of text on a terminal.
#[derive(Clone, Copy)]
pub enum Ink {
    Plain,
    Bold,
    Dim,
    Red,
    Green,
    Yellow,
    Cyan,
    BoldRed,
    BoldGreen,
    BoldYellow,
}

impl Ink {
    fn ansi_code(self) -> &'static str {
        match self {
            Ink::Plain => "0",
            Ink::Bold => "1",
            Ink::Dim => "2",
            Ink::Red => "31",
            Ink::Green => "32",
            Ink::Yellow => "33",
            Ink::Cyan => "36",
            Ink::BoldRed => "1;31",
            Ink::BoldGreen => "1;32",
            Ink::BoldYellow => "1;33",
        }
    }
}

/// How text is to look.
#[derive(Clone, Copy, Debug, Default)]
pub struct Look {
    pub ascii: bool,
    pub colour: bool,
    pub statistics: bool,
    /// The number of columns, if the text goes to a terminal.
    pub width: Option<usize>,
}

impl Look {
    pub fn notation(self) -> Notation {
        if self.ascii { Notation::Ascii } else { Notation::Unicode }
    }

    /// The width to lay out proofs and tables for, even if the text goes to no terminal.
    pub fn columns(self) -> usize {
        self.width.unwrap_or(USUAL_WIDTH)
    }

    /// Wraps the lines that are wider than the terminal.
    pub fn fit(self, text: String) -> String {
        if let Some(width) = self.width { wrap::wrap(&text, width) } else { text }
    }

    /// The text in a style, if colour is on.
    pub fn paint(self, ink: Ink, text: &str) -> String {
        if self.colour { format!("\x1b[{}m{text}\x1b[0m", ink.ansi_code()) } else { text.into() }
    }
}

/// The answers for people, in which a symbol is written under its alias.
pub fn answers(outcome: &Outcome) -> impl Iterator<Item = Answer> {
    let printer = Printer::for_saving(&outcome.bank).with_aliases();
    outcome.answers.clauses.iter().map(move |clause| Answer::new(outcome.unknowns(), clause, printer, &outcome.bank))
}

/// The outcome with its files named without their folders, for a page or a picture, where room is short. If two files
/// have the same name, all keep their folders.
fn without_folders(outcome: &Outcome) -> Outcome {
    let files = &outcome.problem.files;
    let names: Vec<&str> = files.iter().map(|file| file.rsplit(['/', '\\']).next().unwrap_or(file)).collect();
    let are_distinct = names.iter().collect::<rustc_hash::FxHashSet<_>>().len() == names.len();
    let files = if are_distinct { names.into_iter().map(String::from).collect() } else { files.clone() };
    Outcome { problem: Problem { files, ..Problem::clone(&outcome.problem) }.into(), ..outcome.clone() }
}

/// The query as it was read.
fn query(outcome: &Outcome, notation: Notation) -> Option<String> {
    // The formula of an if-then-else does not show that it commits.
    if let Some(text) = outcome.written_query().filter(|text| text.contains("->") && text.is_ascii()) {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        return Some(if notation == Notation::Latex { format!("\\textrm{{{}}}", latex_text(&text)) } else { text });
    }
    outcome.query.as_ref().map(|query| Printer::new(&outcome.bank, notation).formula(&query.formula()))
}

/// What to call the formula that a proof refutes, given its `usual` name. A proof of the query's negation refutes the
/// query itself.
fn refuted_name(outcome: &Outcome, usual: &str) -> String {
    if outcome.status == Status::CounterTheorem {
        "the query, assumed".into()
    } else {
        usual.replace("query", outcome.query_name)
    }
}

/// Escapes text for XML or HTML, in content or in an attribute.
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
