//! Proofs and searches as the nodes of a diagram.

use super::Picture;
use super::diagram::{Flow, Node, draw};
use crate::horn::{NodeResult, SldNode};
use crate::logic::Term;
use crate::report::horn::{self, Row};
use crate::solve::Outcome;
use crate::syntax::{Notation, Printer};
use crate::teaching::lines::Line;
use crate::teaching::origins::cite;

/// In a longer proof a derived clause is drawn again for each further use, as there would be too many edges to follow.
const LONGEST_WITH_SHARING: usize = 150;

fn line_node(lines: &[Line], step: usize) -> Node {
    let line = &lines[step];
    Node {
        text: format!("{}. {}", step + 1, line.text(Notation::Unicode)),
        // The space lets the text break before the unifier.
        remark: if line.parents.is_empty() { line.origin.clone() } else { line.reason().replacen('{', " {", 1) },
        class: line.kind.name(),
        step,
        ..Node::default()
    }
}

/// An input clause is drawn again wherever it is used, as on a blackboard.
pub fn proof(lines: &[Line]) -> Picture {
    let mut nodes = Vec::new();
    // The index of each derived line's node.
    let mut node_of = vec![None; lines.len()];
    let mut is_used = vec![false; lines.len()];
    for (step, line) in lines.iter().enumerate().filter(|(_, line)| !line.parents.is_empty()) {
        let mut children = Vec::new();
        for parent in &line.parents {
            let may_share = !is_used[parent.line] || lines.len() <= LONGEST_WITH_SHARING;
            is_used[parent.line] = true;
            match node_of[parent.line] {
                Some(node) if may_share => children.push(node),
                drawn => {
                    let mut copy = line_node(lines, parent.line);
                    if drawn.is_some() {
                        copy.remark = "again".into();
                    }
                    children.push(nodes.len());
                    nodes.push(copy);
                }
            }
        }
        node_of[step] = Some(nodes.len());
        nodes.push(Node { children, ..line_node(lines, step) });
    }
    let isolated = (0..lines.len()).filter(|&step| node_of[step].is_none() && !is_used[step]);
    nodes.extend(isolated.map(|step| line_node(lines, step)));
    draw(&nodes, Flow::Proof)
}

/// Links the nodes of a tree, and reverses them so that children come first. `parents` has an entry for each node.
fn leaves_first(mut nodes: Vec<Node>, parents: Vec<Option<usize>>) -> Vec<Node> {
    let count = nodes.len();
    for (child, parent) in parents.into_iter().enumerate() {
        if let Some(parent) = parent {
            nodes[parent].children.push(count - 1 - child);
        }
    }
    nodes.reverse();
    nodes
}

/// For each row, the index of its parent.
pub fn parents(rows: &[Row]) -> Vec<Option<usize>> {
    let mut branch = Vec::new();
    let parent = |(index, row): (usize, &Row)| {
        branch.truncate(row.depth);
        branch.push(index);
        branch.iter().rev().nth(1).copied()
    };
    rows.iter().enumerate().map(parent).collect()
}

/// The CSS class of a row.
pub fn class(row: &Row) -> &'static str {
    match row.depth {
        _ if !row.words.is_empty() => "failure",
        0 => "conclusion",
        _ if row.reason.starts_with("fact") => "premise",
        _ => "derived",
    }
}

pub fn tree(rows: &[Row]) -> Picture {
    let node = |(step, row): (usize, &Row)| Node {
        text: [&row.formula, row.words.trim_end_matches(':')].concat(),
        remark: row.reason.clone(),
        class: class(row),
        step,
        ..Node::default()
    };
    draw(&leaves_first(rows.iter().enumerate().map(node).collect(), parents(rows)), Flow::Tree)
}

/// Such as "success: X = a, Y = b".
fn success(outcome: &Outcome, values: &[Term], printer: Printer) -> String {
    let binding = |(&var, &term)| format!("{} = {}", printer.var(var), printer.term(term));
    let bindings: Vec<String> = outcome.unknowns().iter().zip(values).map(binding).collect();
    if bindings.is_empty() { "success".into() } else { format!("success: {}", bindings.join(", ")) }
}

fn sld_node(outcome: &Outcome, step: usize, node: &SldNode) -> Node {
    let printer = Printer::for_people(&outcome.bank, Notation::Unicode);
    let mut heading = String::new();
    if node.parent.is_some() {
        heading = node.rule.map_or("built in".into(), |rule| cite(rule, &outcome.problem));
        if !node.unifier.0.is_empty() {
            heading += &format!("  {}", printer.substitution(&node.unifier.0));
        }
    }
    let text = horn::sld_goals(node, printer, Notation::Unicode);
    let (class, remark) = match &node.result {
        NodeResult::Branches => (if node.parent.is_none() { "query" } else { "derived" }, String::new()),
        NodeResult::Success(values) => ("conclusion", success(outcome, values, printer)),
        NodeResult::Failure => ("failure", "fails".into()),
        NodeResult::Loop => ("cut", "a loop: the same goals as above".into()),
        NodeResult::CutOff => ("cut", "the rest is not shown".into()),
        NodeResult::Pruned => ("cut", "✂ removed by a cut".into()),
        NodeResult::NotTried => ("cut", "not tried".into()),
    };
    Node { heading, text, remark, class, step, children: Vec::new() }
}

pub fn sld(outcome: &Outcome) -> Picture {
    let tree = &outcome.explanation.sld_tree;
    let nodes = tree.iter().enumerate().map(|(step, node)| sld_node(outcome, step, node)).collect();
    draw(&leaves_first(nodes, tree.iter().map(|node| node.parent).collect()), Flow::Search)
}
