//! Pictures of proofs, searches and models as SVG, with no need of Graphviz.

mod diagram;
mod layout;
mod model;
pub mod proofs;

use unicode_width::UnicodeWidthStr;

pub use self::model::model;
use super::exposition::{expound, glossary};
use super::{Look, escape, horn, say, world, wrap};
use crate::solve::Outcome;
use crate::syntax::Notation;
use crate::teaching::origins::Gloss;

pub const STYLE: &str = include_str!("../html/assets/picture.css");

/// Of a tree of rules.
pub const MOST_ROWS: usize = 1_000;

/// Of a character of a clause, and of small print.
const WIDE: f64 = 7.9;
const NARROW: f64 = 6.7;
const MARGIN: f64 = 16.0;

#[derive(Default)]
pub struct Picture {
    body: String,
    pub width: f64,
    pub height: f64,
}

impl Picture {
    /// An `svg` element, which needs `STYLE`.
    pub fn element(&self, style: &str) -> String {
        let Picture { body, width, height } = self;
        let marker = r#"<defs><marker id="arrow" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path class="tip" d="M0 0L8 4L0 8z"/></marker></defs>"#;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"picture\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\">\n{style}{marker}\n{body}</svg>\n"
        )
    }

    fn add_below(&mut self, other: Picture) {
        say!(self.body, "<g transform=\"translate(0 {:.0})\">\n{}</g>", self.height, other.body);
        (self.width, self.height) = (self.width.max(other.width), self.height + other.height);
    }

    fn add_text(&mut self, class: &str, text: &str) {
        for line in wrap::pieces(text, 100, 100).into_iter().take(40) {
            self.height += 20.0;
            self.width = self.width.max(2.0 * MARGIN + WIDE * line.width() as f64);
            say!(self.body, "<text class=\"{class}\" x=\"{MARGIN}\" y=\"{:.0}\">{}</text>", self.height, escape(line));
        }
    }
}

pub fn render(outcomes: &[Outcome]) -> String {
    let mut picture = Picture::default();
    for outcome in outcomes {
        let outcome = &super::without_folders(outcome);
        super::query(outcome, Notation::Unicode).into_iter().for_each(|query| picture.add_text("title", &query));
        super::verdict::with_doubts(outcome).iter().for_each(|line| picture.add_text("caption", line));
        for Gloss { term, meaning } in glossary(outcome, Notation::Unicode) {
            picture.add_text("caption", &format!("{term} is {meaning}"));
        }
        super::answers(outcome).take(20).for_each(|answer| picture.add_text("caption", &answer.to_string()));
        if !outcome.explanation.sld_tree.is_empty() {
            picture.add_below(proofs::sld(outcome));
        } else if outcome.is_in_rules() && outcome.shown_proof().is_some() {
            let outline = horn::tree(outcome, usize::MAX, MOST_ROWS, Notation::Unicode);
            outline.key.iter().for_each(|entry| picture.add_text("caption", &format!("Let {entry}")));
            picture.add_below(proofs::tree(&outline.rows));
        } else if let Some(shown) = expound(outcome, usize::MAX, Notation::Unicode) {
            picture.add_below(proofs::proof(&shown.lines));
        }
        for shown in outcome.evidence.worlds() {
            picture.add_text("title", &world::title(outcome, shown));
            let tables = world::text(&shown.interpretation, &outcome.bank, Look::default());
            let witness = world::witness(outcome, shown, Notation::Unicode);
            witness.as_deref().into_iter().chain(tables.lines()).for_each(|line| picture.add_text("caption", line));
            model(&shown.interpretation, &outcome.bank).into_iter().for_each(|relation| picture.add_below(relation));
        }
    }
    picture.height += MARGIN;
    picture.element(&format!("<style>{STYLE}</style><rect class=\"paper\" width=\"100%\" height=\"100%\"/>"))
}
