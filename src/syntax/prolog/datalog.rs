//! Where the dialects of Datalog mean something else than Prolog or logic does by the same text.

use super::parser::Flags;
use super::tree::{Node, Shape};
use crate::syntax::diagnostic::Fault;
use crate::syntax::{Text, language};

/// The flags at the start of a file. A query is read with Datalog's signs only beside a file that may have some.
pub fn flags(text: &Text) -> Flags {
    let has_datalog_signs = language::has_suffix(text, &["dl"]) && text.content.contains(['~', '!', '¬', '&']);
    Flags { has_datalog_signs, ..Flags::default() }
}

/// A warning about the first interval in a sentence. With `may_be_datalog`, it is about any arithmetic that some
/// Datalogs evaluate and Prolog does not, or to another value.
pub fn other_meaning(node: &Node, may_be_datalog: bool) -> Option<Fault> {
    let is_operand = |node: &Node| matches!(node.shape, Shape::Value(_) | Shape::Variable(_));
    match node.parts() {
        ("is" | "=<" | "=:=" | "=\\=" | "in" | "ins", _) => None,
        ("<" | ">" | "<=" | ">=", sides) => sides.iter().find_map(division).filter(|_| may_be_datalog).map(|sign| {
            let message = "this divides as in Prolog, where 7 / 2 is 3.5; in clingo and some Datalogs it is 3";
            sign.fault(message, "for 3, write `//`; for 3.5, write `Y is 7 / 2`")
        }),
        (sign @ ("+" | "-" | "*" | "/" | "**" | "^" | "mod" | ".."), [a, b])
            if is_operand(a) && is_operand(b) && (may_be_datalog || sign == "..") =>
        {
            let message = "this is read as a term, as in Prolog, and is not evaluated as in clingo and some Datalogs";
            Some(node.fault(message, "give it a variable, as in `Y is X + 1`; for a range, use `between`"))
        }
        (_, args) => args.iter().find_map(|arg| other_meaning(arg, may_be_datalog)),
    }
}

fn division<'a, 'b>(expression: &'b Node<'a>) -> Option<&'b Node<'a>> {
    match expression.parts() {
        ("/", [_, _]) => Some(expression),
        (_, operands) => operands.iter().find_map(division),
    }
}

/// A warning about the first negation in the body of a rule, for a `.dl` or `.lp` file that is read as logic.
pub fn classical_negation(text: &Text) -> Option<Fault> {
    if !language::has_suffix(text, &["dl", "lp"]) {
        return None;
    }
    let mut is_in_body = false;
    let mut start = 0;
    for line in text.content.split_inclusive('\n') {
        let code = line.split('%').next().unwrap_or_default();
        for (index, _) in code.char_indices() {
            let (before, rest) = code.split_at(index);
            let begins = |marks: &[&str]| marks.iter().any(|mark| rest.starts_with(mark));
            let is_word = begins(&["not ", "NOT ", "not(", "NOT("]) && !before.ends_with(super::is_word_part);
            if is_in_body && (is_word || begins(&["~", "¬", "!"]) && !begins(&["~=", "!="])) {
                let message = "this is read as the negation of logic, and not as Datalog's negation as failure";
                let hint = "for that, write all statements as facts or as `head :- a, not b.`";
                return Some(Fault::new(start + index..start + index + if is_word { 3 } else { 1 }, message, hint));
            }
            is_in_body = begins(&[":-", "<-", "←"]) && !begins(&["<->"]) || is_in_body && !begins(&[". ", ".\n"]);
        }
        start += line.len();
    }
    None
}
