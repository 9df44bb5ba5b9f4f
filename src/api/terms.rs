//! The terms of answers as data, from which the Python package builds its values.
//!
//! A term may be too deep for any code that recurses, so it is handed over flat, in prefix order. For example,
//! `f([1, a], X)` is `Compound("f", 2), List(2), Integer("1"), Name("a"), Variable("_1")`.

use serde::Serialize;

use crate::logic::{Bank, Number, Origin, Symbol, Term, Var};
use crate::solve::{Outcome, anonymous_names};
use crate::syntax::{unquote, unquote_prolog};

/// The most symbols of a term that is handed over. Sharing can make a term exponentially larger than its memory.
const MAX_SIZE: u32 = 1_000_000;

/// The top of a term. A count says how many of the terms that follow are its parts.
#[derive(Debug, PartialEq, Serialize)]
#[serde(tag = "kind", content = "value", rename_all = "snake_case")]
pub enum Node {
    /// A constant, without quotes.
    Name(String),
    /// A string of Prolog or a distinct object of TPTP, without quotes.
    String(String),
    /// In hexadecimal, as Python refuses to read a long decimal numeral.
    Integer(String),
    /// A number of Prolog that has a point.
    Float(f64),
    /// A rational number of TPTP, such as `1/3`.
    Rational(String),
    /// A real number of TPTP, which is exact.
    Real(String),
    /// It stands for anything.
    Variable(String),
    /// A function symbol and its number of arguments.
    Compound(String, usize),
    /// A Skolem symbol and its number of arguments.
    Skolem(String, usize),
    /// A list and its length.
    List(usize),
    /// So many items, and then a tail that is no list.
    PartialList(usize),
    /// Stands for a whole term that has more than a million symbols.
    TooLarge,
}

impl Outcome {
    /// For each alternative of each answer, the values of the query's variables, one after the other.
    #[doc(hidden)]
    pub fn answer_terms(&self) -> Vec<Vec<Vec<Node>>> {
        let bank = &self.bank;
        let mut answers = Vec::new();
        for clause in &self.answers.clauses {
            let atoms = clause.iter().map(|literal| literal.atom());
            let variables = anonymous_names(atoms.clone(), bank);
            answers.push(atoms.map(|atom| flatten(bank.terms.args(atom), &variables, bank)).collect());
        }
        answers
    }
}

fn flatten(terms: &[Term], variables: &[(Var, String)], bank: &Bank) -> Vec<Node> {
    let mut nodes = Vec::new();
    let mut pending: Vec<Term> = terms.iter().rev().copied().collect();
    while let Some(term) = pending.pop() {
        if let Some(var) = term.as_var() {
            let (_, name) = variables.iter().find(|(other, _)| *other == var).expect("each variable has a name");
            nodes.push(Node::Variable(name.clone()));
        } else if bank.terms.size(term) > MAX_SIZE {
            nodes.push(Node::TooLarge);
        } else if matches!(bank.terms.symbol(term), Symbol::NIL | Symbol::CONS) {
            let (items, tail) = items_and_tail(term, bank);
            nodes.push(if tail.is_some() { Node::PartialList(items.len()) } else { Node::List(items.len()) });
            pending.extend(tail);
            pending.extend(items.iter().rev());
        } else {
            nodes.push(node(bank.terms.symbol(term), bank));
            pending.extend(bank.terms.args(term).iter().rev());
        }
    }
    nodes
}

/// The items of a list, and its tail unless that is `[]`.
fn items_and_tail(mut list: Term, bank: &Bank) -> (Vec<Term>, Option<Term>) {
    let mut items = Vec::new();
    while !list.is_var() && bank.terms.symbol(list) == Symbol::CONS {
        items.push(bank.terms.arg(list, 0));
        list = bank.terms.arg(list, 1);
    }
    let is_proper = !list.is_var() && bank.terms.symbol(list) == Symbol::NIL;
    (items, if is_proper { None } else { Some(list) })
}

fn node(symbol: Symbol, bank: &Bank) -> Node {
    let signature = &bank.signature;
    let name = signature.name(symbol);
    let arity = signature.arity(symbol);
    match signature.origin(symbol) {
        Origin::Skolem => Node::Skolem(name.into(), arity),
        Origin::Object => tptp_object(name),
        _ if arity > 0 => Node::Compound(atom_text(name), arity),
        // In TPTP, numbers and strings are objects, so this is an atom such as `'1'`.
        _ if signature.has_tptp_names && signature.programming.is_none() => Node::Name(atom_text(name)),
        _ => match (Number::named(name), unquote_prolog(name)) {
            (Some(Number::Integer(integer)), _) => Node::Integer(integer.to_str_radix(16)),
            (Some(Number::Float(float)), _) => Node::Float(float),
            (None, Some(text)) if name.starts_with('"') && signature.programming.is_some() => Node::String(text),
            _ => Node::Name(atom_text(name)),
        },
    }
}

/// The text of an atom. Its name has quotes in it if it would otherwise be taken for a number or a string.
fn atom_text(name: &str) -> String {
    let needs_quotes = |text: &String| text.starts_with(['\'', '"']) || Number::named(text).is_some();
    unquote_prolog(name).filter(|text| name.starts_with('\'') && needs_quotes(text)).unwrap_or_else(|| name.into())
}

fn tptp_object(name: &str) -> Node {
    if name.starts_with('"') {
        Node::String(unquote(name).into())
    } else if let Some(Number::Integer(integer)) = Number::named(name) {
        Node::Integer(integer.to_str_radix(16))
    } else if name.contains('/') {
        Node::Rational(name.into())
    } else {
        Node::Real(name.into())
    }
}
