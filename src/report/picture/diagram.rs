//! Boxes and arrows. All text is inside the boxes, broken into lines, so none can collide with another.

use unicode_width::UnicodeWidthStr;

use super::layout::{self, Layout};
use super::{CHARACTER_WIDTH, MARGIN, Picture, SMALL_CHARACTER_WIDTH};
use crate::logic::sort;
use crate::report::{escape, say, wrap};

/// The usual width of a box, in characters. A box with much text is up to three times as wide.
const COLUMNS: usize = 52;
const MOST_LINES: usize = 60;
const LINE_HEIGHT: f64 = 17.0;
const PADDING: f64 = 9.0;
const NARROWEST_TEXT: f64 = 16.0;
const BETWEEN_RANKS: f64 = 40.0;
/// The width and height of the window that a picture should fit.
const SCREEN: [f64; 2] = [1_200.0, 750.0];

/// A box.
#[derive(Clone, Default)]
pub struct Node {
    /// Small print above the text.
    pub heading: String,
    pub text: String,
    /// Small print below the text.
    pub remark: String,
    /// The CSS class, which gives the colour.
    pub class: &'static str,
    /// The index of the item in the page's list that the box stands for.
    pub step: usize,
    /// The indices of its children, which must be smaller than its own.
    pub children: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    /// Arrows lead down to the root.
    Proof,
    /// Arrows lead to the root, which is on top or at the left.
    Tree,
    /// Arrows lead away from the root, which is on top.
    Search,
}

struct TextLine<'a> {
    text: &'a str,
    is_small: bool,
}

fn lines(node: &Node) -> Vec<TextLine<'_>> {
    let mut lines = Vec::new();
    for (text, is_small) in [(&node.heading, true), (&node.text, false), (&node.remark, true)] {
        if text.is_empty() {
            continue;
        }
        let columns = (3 * text.len()).isqrt().clamp(COLUMNS, 3 * COLUMNS);
        let mut pieces = wrap::pieces(text, columns, columns);
        if pieces.len() > MOST_LINES {
            pieces.truncate(MOST_LINES);
            pieces.push("…");
        }
        lines.extend(pieces.into_iter().map(|text| TextLine { text, is_small }));
    }
    lines
}

/// The width and height of a box with these lines.
fn box_size(lines: &[TextLine]) -> [f64; 2] {
    let width = |line: &TextLine| {
        line.text.width() as f64 * if line.is_small { SMALL_CHARACTER_WIDTH } else { CHARACTER_WIDTH }
    };
    [lines.iter().map(width).fold(NARROWEST_TEXT, f64::max) + 2.0 * PADDING, LINE_HEIGHT * lines.len() as f64 + PADDING]
}

/// A box's size in the directions of a plan.
#[derive(Clone, Copy)]
struct Size {
    across: f64,
    along: f64,
}

/// A layout that is upright or on its side. "Along" is the direction from rank to rank, and "across" is within a rank.
struct Plan {
    layout: Layout,
    sizes: Vec<Size>,
    /// Where each rank begins, and where one more would.
    starts: Vec<f64>,
    is_sideways: bool,
    /// The root is at the bottom or on the right.
    is_flipped: bool,
}

impl Plan {
    /// Boxes are wide, so a bushy graph may fit a screen better on its side. It is turned if that helps clearly.
    fn best(nodes: &[Node], sizes: &[[f64; 2]], flow: Flow) -> Plan {
        const TOLERABLE_SHRINKING: f64 = 1.3;
        const LEAST_GAIN: f64 = 1.2;
        let upright = Plan::new(nodes, sizes, flow, false);
        if flow == Flow::Search || upright.shrinking() <= TOLERABLE_SHRINKING {
            return upright;
        }
        let sideways = Plan::new(nodes, sizes, flow, true);
        if LEAST_GAIN * sideways.shrinking() < upright.shrinking() { sideways } else { upright }
    }

    fn new(nodes: &[Node], sizes: &[[f64; 2]], flow: Flow, is_sideways: bool) -> Plan {
        let turned = |&[width, height]: &[f64; 2]| {
            if is_sideways { Size { across: height, along: width } } else { Size { across: width, along: height } }
        };
        let sizes: Vec<Size> = sizes.iter().map(turned).collect();
        let breadths: Vec<f64> = sizes.iter().map(|size| size.across).collect();
        let children: Vec<_> = nodes.iter().map(|node| node.children.clone()).collect();
        let gap = if is_sideways { 10.0 } else { 16.0 };
        let layout = layout::place(&breadths, &children, gap);
        // First the length of each rank, and then their running sum.
        let mut starts = vec![0.0; layout.nodes.iter().map(|spot| spot.rank + 2).max().unwrap_or(1)];
        for (spot, size) in layout.nodes.iter().zip(&sizes) {
            starts[spot.rank + 1] = size.along.max(starts[spot.rank + 1]);
        }
        for rank in 1..starts.len() {
            starts[rank] += starts[rank - 1] + BETWEEN_RANKS;
        }
        Plan { layout, sizes, starts, is_sideways, is_flipped: flow == Flow::Proof }
    }

    /// The factor by which the picture must shrink to fit the screen.
    fn shrinking(&self) -> f64 {
        let [width, height] = self.extent();
        (width / SCREEN[0]).max(height / SCREEN[1])
    }

    fn length(&self) -> f64 {
        (self.starts[self.starts.len() - 1] - BETWEEN_RANKS).max(0.0)
    }

    /// Width and height.
    fn extent(&self) -> [f64; 2] {
        let extent =
            if self.is_sideways { [self.length(), self.layout.breadth] } else { [self.layout.breadth, self.length()] };
        extent.map(|size| size + 2.0 * MARGIN)
    }

    /// The x and y of a place in the plan.
    fn point(&self, across: f64, along: f64) -> [f64; 2] {
        let along = if self.is_flipped { self.length() - along } else { along };
        if self.is_sideways { [along, across] } else { [across, along] }.map(|value| value + MARGIN)
    }

    /// The points of an edge from a node to a child: straight within each rank, and curved from one to the next.
    /// `place`, from 0 to 1, says where on the node's side the edge begins.
    fn route(&self, node: usize, place: f64, child: usize) -> Vec<[f64; 2]> {
        let from = self.layout.nodes[node];
        let to = self.layout.nodes[child];
        let lanes = self.layout.lanes[child][..to.rank - from.rank - 1].iter().rev();
        let mut across = from.middle + (place - 0.5) * 0.7 * self.sizes[node].across;
        let mut points = vec![self.point(across, self.starts[from.rank] + self.sizes[node].along)];
        for next in lanes.chain([&to]) {
            let [end, middle, start] = [1.0, 0.5, 0.0].map(|part| self.starts[next.rank] - part * BETWEEN_RANKS);
            let bend = [(across, end), (across, middle), (next.middle, middle), (next.middle, start)];
            points.extend(bend.map(|(across, along)| self.point(across, along)));
            across = next.middle;
        }
        points
    }
}

/// The SVG path through a start and four more points for each rank: the end of a straight line, and a Bézier curve.
fn path(points: &[[f64; 2]], is_reversed: bool) -> String {
    let mut points: Vec<String> = points.iter().map(|[x, y]| format!("{x:.0} {y:.0}")).collect();
    if is_reversed {
        points.reverse();
    }
    let mut pieces = Vec::new();
    for bend in points[1..].chunks(4) {
        if is_reversed {
            pieces.extend([format!("C{}", bend[..3].join(" ")), format!("L{}", bend[3])]);
        } else {
            pieces.extend([format!("L{}", bend[0]), format!("C{}", bend[1..].join(" "))]);
        }
    }
    // A last line of no length would leave the arrow without a direction.
    if is_reversed && points[points.len() - 1] == points[points.len() - 2] {
        pieces.pop();
    }
    format!("M{}{}", points[0], pieces.concat())
}

pub fn draw(nodes: &[Node], flow: Flow) -> Picture {
    let texts: Vec<_> = nodes.iter().map(lines).collect();
    let sizes: Vec<[f64; 2]> = texts.iter().map(|lines| box_size(lines)).collect();
    let plan = Plan::best(nodes, &sizes, flow);
    let mut body = String::new();
    for (index, node) in nodes.iter().enumerate() {
        draw_edges(&mut body, index, node, &plan, flow);
    }
    for (index, node) in nodes.iter().enumerate() {
        let spot = plan.layout.nodes[index];
        let centre = plan.point(spot.middle, plan.starts[spot.rank] + plan.sizes[index].along / 2.0);
        draw_box(&mut body, node, &texts[index], centre, sizes[index]);
    }
    let [width, height] = plan.extent();
    Picture { body, width, height }
}

/// The edges leave a node in the order of where they go next, so that they do not cross there.
fn draw_edges(body: &mut String, index: usize, node: &Node, plan: &Plan, flow: Flow) {
    let Layout { nodes: spots, lanes, .. } = &plan.layout;
    let next_stop = |child: usize| {
        let ranks_passed = spots[child].rank - spots[index].rank - 1;
        ranks_passed.checked_sub(1).map_or(spots[child], |last| lanes[child][last]).middle
    };
    let mut children = node.children.clone();
    sort::by(&mut children, |&a, &b| next_stop(a).total_cmp(&next_stop(b)));
    for (&child, place) in children.iter().zip(0..) {
        let points = plan.route(index, (f64::from(place) + 0.5) / children.len() as f64, child);
        say!(body, "<path class=\"edge\" data-to=\"{}\" d=\"{}\"/>", node.step, path(&points, flow != Flow::Search));
    }
}

fn draw_box(body: &mut String, node: &Node, lines: &[TextLine], [x, y]: [f64; 2], [width, height]: [f64; 2]) {
    let left = x - width / 2.0;
    let top = y - height / 2.0;
    say!(body, "<g class=\"node {}\" data-step=\"{}\">", node.class, node.step);
    say!(body, "<rect x=\"{left:.0}\" y=\"{top:.0}\" width=\"{width:.0}\" height=\"{height:.0}\" rx=\"7\"/>");
    for (line, number) in lines.iter().zip(1..) {
        let class = if line.is_small { " class=\"remark\"" } else { "" };
        let baseline = top + LINE_HEIGHT * f64::from(number);
        say!(body, "<text{class} x=\"{x:.0}\" y=\"{baseline:.0}\">{}</text>", escape(line.text));
    }
    say!(body, "</g>");
}
