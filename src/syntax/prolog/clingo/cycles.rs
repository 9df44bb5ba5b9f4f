//! Finding a predicate that depends on its own negation.
//!
//! A program without one is *stratified*, and has at most one answer set. Otherwise it may have several or none, even
//! because of rules that a query never reaches.

use rustc_hash::FxHashMap;

use super::rule::Rule;
use crate::syntax::source::Span;

/// The first negated atom on a cycle, with the index of its rule.
pub fn negation_on_a_cycle(rules: &[&Rule]) -> Option<(usize, Span)> {
    let mut numbers = FxHashMap::default();
    let mut edges = Vec::new();
    let mut negations = Vec::new();
    for (index, rule) in rules.iter().enumerate() {
        let Some(head) = &rule.head else { continue };
        for (atom, is_negated) in rule.calls() {
            let edge = [head, atom].map(|atom| {
                let next = numbers.len();
                *numbers.entry(atom.predicate()).or_insert(next)
            });
            edges.push(edge);
            if is_negated {
                negations.push((edge, index, atom.span));
            }
        }
    }
    let component = components(numbers.len(), &edges);
    let found = negations.into_iter().find(|&([from, to], ..)| component[from] == component[to]);
    found.map(|(_, index, span)| (index, span))
}

/// For each node of a graph, a number that it shares with just the nodes that it is on a cycle with. This is Kosaraju's
/// algorithm: list the nodes as a depth-first search leaves them, and then search backwards from the last.
fn components(count: usize, edges: &[[usize; 2]]) -> Vec<usize> {
    let mut successors = vec![Vec::new(); count];
    let mut predecessors = vec![Vec::new(); count];
    for &[from, to] in edges {
        successors[from].push(to);
        predecessors[to].push(from);
    }
    let mut is_seen = vec![false; count];
    let mut left = Vec::new();
    for root in 0..count {
        let mut path = if std::mem::replace(&mut is_seen[root], true) { Vec::new() } else { vec![root] };
        while let Some(&node) = path.last() {
            match successors[node].pop() {
                Some(next) if !std::mem::replace(&mut is_seen[next], true) => path.push(next),
                Some(_) => {}
                None => left.extend(path.pop()),
            }
        }
    }
    let mut component = vec![usize::MAX; count];
    for root in left.into_iter().rev() {
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            if component[node] == usize::MAX {
                component[node] = root;
                pending.append(&mut predecessors[node]);
            }
        }
    }
    component
}
