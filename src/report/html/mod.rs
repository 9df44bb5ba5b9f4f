//! Self-contained pages.
//!
//! All markup is in the askama templates in `templates/`, and each is filled from a struct that derives `Template`. A
//! template escapes every value except an [`Html`], which only [`fragment`] and [`svg`] make. So a name from the user's
//! input cannot become markup, and no template needs `|safe` for anything but our own style sheets and script.
//!
//! Templates keep their white space. A tag that ends in `-%}` drops the line break after it. Askama also drops the last
//! line break of a file, so a template that needs that one ends with the comment `{# end #}`.

mod model;
mod outcome;
mod proof;
mod stages;

use std::fmt;

use askama::Template;
use askama::filters::Safe;

pub use self::model::model;
pub use self::outcome::{evidence, render};
pub use self::stages::stages;
use super::escape;
use super::exposition::MARKS;
use super::picture::{self, Picture};

/// Markup, which a template includes as it is.
pub type Html = Safe<String>;

/// What templates escape with, as `askama.toml` says.
#[derive(Clone, Copy)]
pub struct Escaper;

impl askama::filters::Escaper for Escaper {
    fn write_escaped_str<W: fmt::Write>(&self, mut out: W, text: &str) -> fmt::Result {
        out.write_str(&escape(text))
    }
}

/// Fills in a template, for use inside another.
pub fn fragment(template: &impl Template) -> Html {
    Safe(template.to_string())
}

/// A picture has escaped its own text.
fn svg(picture: &Picture) -> Html {
    Safe(picture.element(""))
}

#[derive(Template)]
#[template(path = "page.html")]
struct Page<'a> {
    title: &'a str,
    styles: [&'static str; 2],
    body: Html,
    script: &'static str,
}

/// A whole page, in the style that all pages share.
pub fn page(title: &str, body: &impl Template) -> String {
    let styles = [picture::STYLE, include_str!("assets/page.css")];
    Page { title, styles, body: fragment(body), script: include_str!("assets/page.js") }.to_string()
}

/// A verdict, with the doubts about how the input was read.
#[derive(Template)]
#[template(path = "verdict.html")]
pub struct Verdict<'a> {
    pub sentence: String,
    /// The style sheet has a colour for each exit status.
    pub exit_status: u8,
    pub assurance: Option<&'static str>,
    pub doubts: Vec<&'a str>,
}

#[cfg(any(feature = "playground", test))]
#[derive(Template)]
#[template(path = "notice.html")]
struct Notice<'a> {
    message: &'a str,
}

/// A page that has only a message.
#[cfg(any(feature = "playground", test))]
pub fn notice(message: &str) -> String {
    page("prove", &Notice { message })
}

/// Text in which every second piece is inside the element `tag`.
#[derive(Template)]
#[template(path = "alternating.html")]
struct Alternating<'a> {
    pieces: Vec<&'a str>,
    tag: &'static str,
}

/// A sentence, with what it has between backquotes set as code.
fn with_code(sentence: &str) -> Html {
    fragment(&Alternating { pieces: sentence.split('`').collect(), tag: "code" })
}

/// A formula, with what it has between `MARKS` highlighted.
fn with_marks(formula: &str) -> Html {
    let pieces = formula.split(MARKS[0]).flat_map(|piece| piece.split(MARKS[1])).collect();
    fragment(&Alternating { pieces, tag: "mark" })
}
