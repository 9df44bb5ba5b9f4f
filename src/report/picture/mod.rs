//! Pictures of proofs, searches and models as SVG, with no need of Graphviz.
//!
//! `proofs` turns a proof or a search into boxes with text, `layout` gives each box its place, and `diagram` draws
//! boxes and arrows. `model` draws relations. All lengths are in pixels.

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

/// The most rows of a tree of rules that are drawn.
pub const MOST_ROWS: usize = 1_000;

/// The widths of a character in a clause and in small print. The font is monospaced.
const CHARACTER_WIDTH: f64 = 7.9;
const SMALL_CHARACTER_WIDTH: f64 = 6.7;
const MARGIN: f64 = 16.0;

/// SVG elements, and the size of the area that they fill.
#[derive(Default)]
pub struct Picture {
    body: String,
    pub width: f64,
    pub height: f64,
}

impl Picture {
    /// An `svg` element that begins with the markup `style`. That is empty on a page, which has `STYLE` already.
    pub fn element(&self, style: &str) -> String {
        let Picture { body, width, height } = self;
        let marker = r#"<defs><marker id="arrow" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="7" markerHeight="7" orient="auto"><path class="tip" d="M0 0L8 4L0 8z"/></marker></defs>"#;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"picture\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\">\n{style}{marker}\n{body}</svg>\n"
        )
    }

    fn add_below(&mut self, other: Picture) {
        say!(self.body, "<g transform=\"translate(0 {:.0})\">\n{}</g>", self.height, other.body);
        self.width = self.width.max(other.width);
        self.height += other.height;
    }

    /// Adds wrapped text at the bottom, in a CSS class.
    fn add_text(&mut self, class: &str, text: &str) {
        const COLUMNS: usize = 100;
        const MOST_LINES: usize = 40;
        const LINE_HEIGHT: f64 = 20.0;
        for line in wrap::pieces(text, COLUMNS, COLUMNS).into_iter().take(MOST_LINES) {
            self.height += LINE_HEIGHT;
            self.width = self.width.max(2.0 * MARGIN + CHARACTER_WIDTH * line.width() as f64);
            say!(self.body, "<text class=\"{class}\" x=\"{MARGIN}\" y=\"{:.0}\">{}</text>", self.height, escape(line));
        }
    }

    /// Adds the query, the verdict and the first answers.
    fn add_heading(&mut self, outcome: &Outcome) {
        const MOST_ANSWERS: usize = 20;
        if let Some(query) = super::query(outcome, Notation::Unicode) {
            self.add_text("title", &query);
        }
        for line in super::verdict::with_doubts(outcome) {
            self.add_text("caption", &line);
        }
        for Gloss { term, meaning } in glossary(outcome, Notation::Unicode) {
            self.add_text("caption", &format!("{term} is {meaning}"));
        }
        for answer in super::answers(outcome).take(MOST_ANSWERS) {
            self.add_text("caption", &answer.to_string());
        }
    }

    /// Adds the SLD tree, or else the proof if there is one.
    fn add_proof(&mut self, outcome: &Outcome) {
        if !outcome.explanation.sld_tree.is_empty() {
            self.add_below(proofs::sld(outcome));
        } else if outcome.is_in_rules() && outcome.shown_proof().is_some() {
            let outline = horn::tree(outcome, usize::MAX, MOST_ROWS, Notation::Unicode);
            for entry in &outline.key {
                self.add_text("caption", &format!("Let {entry}"));
            }
            self.add_below(proofs::tree(&outline.rows));
        } else if let Some(shown) = expound(outcome, usize::MAX, Notation::Unicode) {
            self.add_below(proofs::proof(&shown.lines));
        }
    }

    fn add_models(&mut self, outcome: &Outcome) {
        for shown in outcome.evidence.worlds() {
            self.add_text("title", &world::title(outcome, shown));
            if let Some(witness) = world::witness(outcome, shown, Notation::Unicode) {
                self.add_text("caption", &witness);
            }
            for line in world::text(&shown.interpretation, &outcome.bank, Look::default()).lines() {
                self.add_text("caption", line);
            }
            for relation in model(&shown.interpretation, &outcome.bank) {
                self.add_below(relation);
            }
        }
    }
}

/// An SVG file with the outcomes one below another.
pub fn render(outcomes: &[Outcome]) -> String {
    let mut picture = Picture::default();
    for outcome in outcomes {
        let outcome = &super::without_folders(outcome);
        picture.add_heading(outcome);
        picture.add_proof(outcome);
        picture.add_models(outcome);
    }
    picture.height += MARGIN;
    picture.element(&format!("<style>{STYLE}</style><rect class=\"paper\" width=\"100%\" height=\"100%\"/>"))
}
