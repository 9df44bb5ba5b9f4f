//! The goals that Prolog would run while it loads a file: `:- Goal` and `:- initialization(Goal)`.
//!
//! `:- Goal` is read as a denial, unless it runs a program. `prove` runs no such program. That is harmless unless the
//! program changes the clauses, as `assertz/1` does. Then a query is refused if it reaches a predicate that could have
//! been changed.

use rustc_hash::{FxHashMap, FxHashSet};

use super::library;
use super::tree::{Node, Shape};
use crate::logic::{Bank, Body, Linkage, Symbol, Term};

/// The built-in predicates that add or remove clauses.
const CHANGING: [&str; 10] = [
    "assert",
    "asserta",
    "assertz",
    "retract",
    "retractall",
    "abolish",
    "consult",
    "ensure_loaded",
    "load_files",
    "use_module",
];

/// Whether calling these predicates can lead to output, or to anything else that only a running program does. `calls`
/// has, for each predicate that the file defines, those that its rules call.
pub fn has_effects(mut pending: Vec<Symbol>, calls: &FxHashMap<Symbol, Vec<Symbol>>, bank: &Bank) -> bool {
    let signature = &bank.signature;
    let mut seen = FxHashSet::default();
    while let Some(symbol) = pending.pop() {
        match calls.get(&symbol) {
            Some(called) => pending.extend(called.iter().filter(|&&callee| seen.insert(callee))),
            None if signature.is_impure(symbol) || library::is_output(symbol, signature) => return true,
            None => {
                if let Some(template) = signature.template(symbol) {
                    template.goal.for_each_atom(&mut |atom| pending.push(bank.terms.symbol(atom)));
                }
            }
        }
    }
    false
}

/// Adds the names of all atoms and compound terms in a goal.
pub fn add_names(node: &Node, names: &mut Vec<String>) {
    if let Shape::Apply(name, _) = &node.shape {
        names.push(name.to_string());
    }
    if let Shape::Apply(_, parts) | Shape::List(parts, _) = &node.shape {
        for part in parts {
            add_names(part, names);
        }
    }
}

/// The name of a predicate that changes the clauses, if a goal with these names in it may lead to one. Any name in a
/// rule counts as a call, because `call/N` or `forall/2` may make it one.
pub fn changing_predicate(names: &[String], linkage: &Linkage, bank: &Bank) -> Option<&'static str> {
    let Bank { terms, signature } = bank;
    let known: Vec<&'static str> = CHANGING
        .into_iter()
        .filter(|name| signature.named(name).next().is_some() || names.iter().any(|other| other == name))
        .collect();
    if known.is_empty() {
        return None;
    }
    let mut bodies = FxHashMap::<&str, Vec<&Body>>::default();
    for rule in linkage.rules.iter() {
        if let Some(head) = rule.head {
            bodies.entry(signature.name(terms.symbol(head))).or_default().push(&rule.body);
        }
    }
    let mut pending: Vec<&str> = names.iter().map(String::as_str).collect();
    let mut seen = FxHashSet::default();
    while let Some(name) = pending.pop() {
        if !seen.insert(name) {
            continue;
        }
        let mut add_symbols = |atom: Term| terms.for_each_symbol(atom, |symbol| pending.push(signature.name(symbol)));
        for body in bodies.get(name).into_iter().flatten() {
            body.for_each_atom(&mut add_symbols);
        }
    }
    // A goal that is given to `call/N` may come from a fact.
    known.iter().find(|name| seen.contains(*name)).or(known.first().filter(|_| seen.contains("call"))).copied()
}
