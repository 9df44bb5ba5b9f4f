//! A proof as a list beside its picture, and as chains of equations.
//!
//! The page's script ties list and picture together. An item's `data-step` is its index, and its `data-parents` has a
//! `step:literal` for each parent, where the literal is left out if none was acted on.

use askama::Template;

use super::{Html, fragment, svg, with_marks};
use crate::report::exposition::Chains;
use crate::report::horn::Outline;
use crate::report::picture::{Picture, proofs};
use crate::report::steps::legend;
use crate::syntax::Notation;
use crate::teaching::lines::{Line, braced};

/// A wider picture gets the whole width of the page.
const WIDEST_BESIDE: f64 = 1_000.0;
const DEEPEST_INDENT: usize = 20;

#[derive(Template)]
#[template(path = "viewer.html")]
struct Viewer {
    width: String,
    height: String,
    picture: Html,
}

/// A picture that opens fitted, and that the script lets the reader zoom and drag.
pub fn viewer(picture: &Picture) -> Html {
    let [width, height] = [picture.width, picture.height].map(|length| format!("{length:.0}"));
    fragment(&Viewer { width, height, picture: svg(picture) })
}

#[derive(Template)]
#[template(path = "steps.html")]
struct Steps<'a> {
    lines: &'a [Line],
    legend: Option<String>,
    viewer: Html,
    is_wide: bool,
}

pub fn steps(lines: &[Line]) -> Html {
    let picture = proofs::proof(lines);
    fragment(&Steps { lines, legend: legend(lines), viewer: viewer(&picture), is_wide: picture.width > WIDEST_BESIDE })
}

#[derive(Template)]
#[template(path = "tree.html")]
struct Tree<'a> {
    outline: &'a Outline,
    /// For each row, the rows that it follows from.
    premises: Vec<Vec<usize>>,
    viewer: Html,
    is_wide: bool,
}

pub fn tree(outline: &Outline) -> Html {
    let mut premises = vec![Vec::new(); outline.rows.len()];
    for (row, parent) in proofs::parents(&outline.rows).into_iter().enumerate() {
        if let Some(parent) = parent {
            premises[parent].push(row);
        }
    }
    let picture = proofs::tree(&outline.rows);
    fragment(&Tree { outline, premises, viewer: viewer(&picture), is_wide: picture.width > WIDEST_BESIDE })
}

#[derive(Template)]
#[template(path = "chains.html")]
struct Equations<'a> {
    chains: &'a Chains,
}

pub fn chains(chains: &Chains) -> Html {
    fragment(&Equations { chains })
}
