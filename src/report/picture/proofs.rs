//! Proofs and searches as the nodes of a diagram.

use super::Picture;
use super::diagram::{Flow, Node, draw};
use crate::horn::Fate;
use crate::logic::{Bank, Term};
use crate::report::horn::Row;
use crate::solve::Outcome;
use crate::syntax::{Notation, Printer};
use crate::teaching::lines::Line;
use crate::teaching::origins::cite;

/// In a longer proof no edge goes to a clause for a second time, as there would be too many to follow.
const MOST_TO_SHARE: usize = 150;

/// An input clause is drawn again wherever it is used, as on a blackboard.
pub fn proof(lines: &[Line]) -> Picture {
    let (mut nodes, mut drawn) = (Vec::<Node>::new(), vec![None; lines.len()]);
    let mut is_used = vec![false; lines.len()];
    let node = |step: usize| Node {
        text: format!("{}. {}", step + 1, lines[step].text(Notation::Unicode)),
        remark: if lines[step].parents.is_empty() {
            lines[step].origin.clone()
        } else {
            lines[step].reason().replacen('{', " {", 1)
        },
        class: lines[step].kind.name(),
        step,
        ..Node::default()
    };
    for (step, line) in lines.iter().enumerate().filter(|entry| !entry.1.parents.is_empty()) {
        let mut children = Vec::new();
        for parent in &line.parents {
            let is_again = std::mem::replace(&mut is_used[parent.line], true) && lines.len() > MOST_TO_SHARE;
            children.push(drawn[parent.line].filter(|_| !is_again).unwrap_or_else(|| {
                let own = node(parent.line);
                nodes.push(if drawn[parent.line].is_some() { Node { remark: "again".into(), ..own } } else { own });
                nodes.len() - 1
            }));
        }
        drawn[step] = Some(nodes.len());
        nodes.push(Node { children, ..node(step) });
    }
    nodes.extend((0..lines.len()).filter(|&step| drawn[step].is_none() && !is_used[step]).map(node));
    draw(&nodes, Flow::Proof)
}

/// Numbers the nodes from the last, so that children come first. `parents` are in the nodes' own order.
fn leaves_first(mut nodes: Vec<Node>, parents: impl Iterator<Item = Option<usize>>) -> Vec<Node> {
    let count = nodes.len();
    for (child, parent) in parents.enumerate() {
        parent.into_iter().for_each(|parent| nodes[parent].children.push(count - 1 - child));
    }
    nodes.reverse();
    nodes
}

/// For each row, the one that it is below.
pub fn parents(rows: &[Row]) -> Vec<Option<usize>> {
    let mut branch = Vec::new();
    let parent = |(index, row): (usize, &Row)| {
        branch.truncate(row.depth);
        branch.push(index);
        branch.iter().rev().nth(1).copied()
    };
    rows.iter().enumerate().map(parent).collect()
}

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
    draw(&leaves_first(rows.iter().enumerate().map(node).collect(), parents(rows).into_iter()), Flow::Tree)
}

fn answer(outcome: &Outcome, values: &[Term], bank: &Bank) -> String {
    let printer = Printer::for_people(bank, Notation::Unicode);
    let bindings = outcome
        .unknowns()
        .iter()
        .zip(values)
        .map(|(&var, &term)| format!(", {} = {}", printer.var(var), printer.term(term)));
    format!("success{}", bindings.collect::<String>().replacen(',', ":", 1))
}

pub fn sld(outcome: &Outcome) -> Picture {
    let printer = Printer::for_people(&outcome.bank, Notation::Unicode);
    let node = |(step, own): (usize, &crate::horn::SldNode)| {
        let rule = own.rule.map_or("built in".into(), |rule| cite(rule, &outcome.problem));
        let unifier = if own.unifier.0.is_empty() {
            String::new()
        } else {
            format!("  {}", printer.substitution(&own.unifier.0))
        };
        let (class, remark) = match &own.fate {
            Fate::Branches => (if own.parent.is_none() { "query" } else { "derived" }, String::new()),
            Fate::Success(values) => ("conclusion", answer(outcome, values, &outcome.bank)),
            Fate::Failure => ("failure", "fails".into()),
            Fate::Loop => ("cut", "a loop: the same goals as above".into()),
            Fate::CutOff => ("cut", "cut off here".into()),
        };
        let text = if own.goals.is_empty() {
            "□".into()
        } else {
            crate::report::horn::rule(None, &own.goals, printer, Notation::Unicode)
        };
        Node {
            heading: own.parent.map_or(String::new(), |_| rule + &unifier),
            text,
            remark,
            class,
            step,
            children: Vec::new(),
        }
    };
    let nodes = outcome.explanation.sld_tree.iter().enumerate().map(node).collect();
    draw(&leaves_first(nodes, outcome.explanation.sld_tree.iter().map(|own| own.parent)), Flow::Search)
}
