//! Directives: what follows `:-` at the start of a clause.

use std::sync::Arc;

use super::operators::{self, MAX_PRIORITY};
use super::tree::{Node, Shape};
use crate::logic::{Bank, Kind, Origin, Symbol};
use crate::syntax::diagnostic::Fault;

/// What is left to do about a directive.
pub enum Directive {
    /// Nothing: it was obeyed, or it only sets Prolog up.
    Done,
    /// These predicates are declared `dynamic`, and so count as defined.
    Dynamic(Vec<Symbol>),
    /// The directive would read another file.
    Loads,
    /// It is none of Prolog's own directives, but a goal.
    Goal,
}

/// The members of a list or of a run of commas.
fn members<'a, 'b>(node: &'b Node<'a>) -> Vec<&'b Node<'a>> {
    if let Shape::List(items, false) = &node.shape { items.iter().collect() } else { node.operands(",") }
}

fn number<T: std::str::FromStr>(node: &Node) -> Option<T> {
    if let Shape::Value(digits) = &node.shape { digits.parse().ok() } else { None }
}

/// Obeys `op/3`. Returns false if its arguments are wrong.
fn declare_operators(priority: &Node, kind: &Node, names: &Node, bank: &mut Bank) -> bool {
    let table = Arc::make_mut(&mut bank.signature.programming_mut().operators);
    let priority = number(priority).filter(|&priority| priority <= MAX_PRIORITY);
    members(names).into_iter().all(|name| {
        let (name, args) = name.parts();
        let is_name = args.is_empty() && !matches!(name, "" | "," | "|" | "{}");
        is_name && priority.is_some_and(|priority| operators::declare(table, priority, kind.name(), name))
    })
}

/// The predicate that an indicator such as `likes/2` names.
fn predicate(indicator: &Node, bank: &mut Bank) -> Option<Symbol> {
    let ("/", [name, arity]) = indicator.parts() else { return None };
    Some(bank.signature.intern(name.name(), number::<u16>(arity)?.into(), Kind::Predicate, Origin::User))
}

/// Recognises a directive, and declares the operators and predicates that it names.
pub fn obey(node: &Node, bank: &mut Bank) -> Result<Directive, Fault> {
    const SETTINGS: &str = "discontiguous multifile initialization module set_prolog_flag style_check encoding license \
        meta_predicate autoload set_stream begin_tests end_tests";
    let (name, args) = node.parts();
    let listed = || args.iter().flat_map(members);
    Ok(match (name, args) {
        _ if matches!(node.shape, Shape::List(..)) => Directive::Loads,
        ("op", [priority, kind, names]) => {
            if !declare_operators(priority, kind, names, bank) {
                let hint = "it looks like `:- op(700, xfx, likes).`";
                return Err(node.fault("this is no declaration of an operator", hint));
            }
            Directive::Done
        }
        (",", [_, _]) if node.operands(",").iter().all(|part| part.name() == "op") => {
            return node.operands(",").into_iter().try_fold(Directive::Done, |_, part| obey(part, bank));
        }
        ("dynamic", [_, ..]) => {
            Directive::Dynamic(listed().filter_map(|indicator| predicate(indicator, bank)).collect())
        }
        ("table", [_, ..]) => match listed().find(|part| !matches!(part.parts(), ("/" | "//", [_, _]) | (_, []))) {
            Some(moded) => {
                return Err(moded.fault("tabling with modes changes the answers, and is not supported", ""));
            }
            None => Directive::Done,
        },
        ("use_module" | "ensure_loaded", [source, ..]) if source.name() == "library" => {
            if let (_, [library, ..]) = source.parts() {
                let table = Arc::make_mut(&mut bank.signature.programming_mut().operators);
                operators::declare_all(table, operators::of_library(library.name()));
            }
            Directive::Done
        }
        ("use_module" | "ensure_loaded" | "consult" | "include" | "reconsult", [_, ..]) => Directive::Loads,
        (_, [_, ..]) if SETTINGS.split(' ').any(|setting| setting == name) => Directive::Done,
        _ => Directive::Goal,
    })
}
