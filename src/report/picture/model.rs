//! A binary relation or a unary function as arrows between the elements, which stand on a circle.

use std::f64::consts::TAU;
use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::{CHARACTER_WIDTH, MARGIN, Picture};
use crate::evidence::Interpretation;
use crate::logic::{Bank, Symbol};
use crate::report::{escape, say, world};
use crate::syntax::{Notation, Printer};

const MOST_ELEMENTS: usize = 10;
const MOST_PICTURES: usize = 12;
/// How far an arrow bends, so that the one back has room.
const BEND: f64 = 9.0;
/// How far a loop reaches.
const LOOP: f64 = 36.0;

/// A picture for each such symbol, under its name. A large model gets none.
pub fn model(interpretation: &Interpretation, bank: &Bank) -> Vec<Picture> {
    let size = interpretation.size;
    if size > MOST_ELEMENTS {
        return Vec::new();
    }
    // Each symbol with its arrows, from one element to another.
    let mut graphs: Vec<(Symbol, Vec<(usize, usize)>)> = Vec::new();
    for (&symbol, table) in &interpretation.predicates {
        if bank.signature.arity(symbol) == 2 && table.contains(&true) {
            let true_rows = (0..table.len()).filter(|&row| table[row]);
            graphs.push((symbol, true_rows.map(|row| (row / size, row % size)).collect()));
        }
    }
    for (&symbol, table) in &interpretation.functions {
        if bank.signature.arity(symbol) == 1 {
            graphs.push((symbol, table.iter().map(|&to| to as usize).enumerate().collect()));
        }
    }
    let names = world::element_names(interpretation, bank);
    let mut pictures = Vec::new();
    for (symbol, arrows) in graphs.into_iter().take(MOST_PICTURES) {
        let mut picture = Picture::default();
        picture.add_text("title", &Printer::new(bank, Notation::Unicode).heading(symbol));
        picture.add_below(circle(&names, &arrows));
        pictures.push(picture);
    }
    pictures
}

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

impl Point {
    fn moved(self, angle: f64, length: f64) -> Point {
        Point { x: self.x + length * angle.cos(), y: self.y + length * angle.sin() }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{:.0} {:.0}", self.x, self.y)
    }
}

fn circle(names: &[String], arrows: &[(usize, usize)]) -> Picture {
    let node_radius = names.iter().map(|name| CHARACTER_WIDTH * name.width() as f64 / 2.0 + 7.0).fold(16.0, f64::max);
    let step = TAU / names.len() as f64;
    // An arrow that passes one element must clear it, and neighbours need room for an arrow between them.
    let radius = match names.len() {
        1 => 0.0,
        2 | 3 => node_radius + 40.0,
        _ => ((node_radius + BEND + 5.0) / (1.0 - step.cos())).max((node_radius + 20.0) / (step / 2.0).sin()),
    };
    // Two elements stand side by side. Otherwise the first is at the top.
    let angle = |element: usize| step * element as f64 + if names.len() == 2 { TAU / 2.0 } else { 0.75 * TAU };
    let reach = radius + node_radius + LOOP + MARGIN;
    let height = if names.len() == 2 { 2.0 * (node_radius + LOOP) } else { 2.0 * reach };
    let centre = |element: usize| Point { x: reach, y: height / 2.0 }.moved(angle(element), radius);
    let mut body = String::new();
    for &(from, to) in arrows {
        let path = if from == to {
            loop_path(centre(from), angle(from), node_radius)
        } else {
            arrow_path(centre(from), centre(to), node_radius)
        };
        say!(body, "<path class=\"edge\" d=\"{path}\"/>");
    }
    for (element, name) in names.iter().enumerate() {
        let Point { x, y } = centre(element);
        say!(body, "<g class=\"node premise\"><circle cx=\"{x:.0}\" cy=\"{y:.0}\" r=\"{node_radius:.0}\"/>");
        say!(body, "<text x=\"{x:.0}\" y=\"{:.0}\">{}</text></g>", y + 4.0, escape(name));
    }
    Picture { body, width: 2.0 * reach, height }
}

/// An arrow from a node to itself, on the side that faces `outward`.
fn loop_path(centre: Point, outward: f64, node_radius: f64) -> String {
    let points = [(-0.4, node_radius), (-0.5, node_radius + LOOP), (0.5, node_radius + LOOP), (0.4, node_radius)];
    let [start, first, second, end] = points.map(|(turn, length)| centre.moved(outward + turn, length));
    format!("M{start}C{first} {second} {end}")
}

/// A bent arrow from the rim of one node to that of another.
fn arrow_path(from: Point, to: Point, node_radius: f64) -> String {
    let heading = (to.y - from.y).atan2(to.x - from.x);
    let halfway = Point { x: (from.x + to.x) / 2.0, y: (from.y + to.y) / 2.0 };
    let control = halfway.moved(heading + TAU / 4.0, 1.5 * BEND);
    format!("M{}Q{control} {}", from.moved(heading + 0.2, node_radius), to.moved(heading - 0.2, -node_radius))
}
