//! Refusing a `v`, `•` or `.` that the grammar took for a connective, where it is more likely something else.
//!
//! `x v y = y v x` is a law of lattices. The grammar would read it as `x ∨ (y = y) ∨ x`.

use super::is_book_atom;
use crate::syntax::diagnostic::Fault;
use crate::syntax::textbook::style::{is_capitalised, is_numeral, sole_letter};
use crate::syntax::textbook::tree::{Connective, Item, RawTerm, Span};

/// Checks the connectives of one run of items.
pub fn check_connectives(items: &[Item], content: &str) -> Result<(), Fault> {
    for window in items.windows(3) {
        let [left, Item::Connective(_, span), right] = window else { continue };
        let sign = span.of(content).trim();
        if span.of(content) == "." && !joins_book_formulas(content, span.start as usize) {
            let hint = "for `and`, write `&`; for a property of `x`, write `age(x)`; a name with a dot goes in quotes";
            return Err(Fault::new(span.range(), "a full stop cannot stand here", hint));
        }
        if is_call_as_connective(*span, right, content) {
            let message = format!("this `{sign}` goes on with the line above, but looks like a call");
            return Err(Fault::new(span.range(), message, "a call is written as in `And(P, Q)` or `Implies(P, Q)`"));
        }
        if !matches!(sign, "v" | "V" | "•" | "∙" | "●" | "·" | "⋅" | ".") {
            continue;
        }
        let is_operator = |operand: &Item, neighbour: &Item, side: usize| match neighbour {
            Item::Relation(_, sides) => is_operand(operand, &sides[side], sign, content),
            _ => false,
        };
        if is_operator(left, right, 0) || is_operator(right, left, 1) {
            return Err(operator_or_connective(*span, sign));
        }
    }
    Ok(())
}

/// Whether a word such as `OR` begins its line and has a list right after it, as in `OR(P, Q)`.
fn is_call_as_connective(word: Span, right: &Item, content: &str) -> bool {
    let Item::Group(bracket, inner) = right else { return false };
    bracket.start == word.end
        && word.of(content).starts_with(char::is_alphabetic)
        && content[..word.start as usize].trim_end_matches([' ', '\t']).ends_with('\n')
        && inner.iter().any(|item| matches!(item, Item::Connective(Connective::Comma, _)))
}

/// Whether the dot at this offset, with no space around it, has formulas of a logic book on both sides, as in `Fx.~Gx`.
pub fn joins_book_formulas(content: &str, at: usize) -> bool {
    let is_word_part = |c: char| c.is_alphanumeric() || c == '_';
    let (before, after) = (&content[..at], &content[at + 1..]);
    let last = &before[before.trim_end_matches(is_word_part).len()..];
    let next = &after[..after.len() - after.trim_start_matches(is_word_part).len()];
    // The last word may have its quantifiers, as `xFx` has in `∀xFx`.
    let last = last.rfind(char::is_uppercase).map_or(last, |start| &last[start..]);
    (is_book_atom(last) || before.ends_with([')', ']', '}'])) && (is_book_atom(next) || next.is_empty())
}

/// Whether the item looks like a term that `sign` joins to `term`, which is the nearer side of an equation.
fn is_operand(item: &Item, term: &RawTerm, sign: &str, content: &str) -> bool {
    match item {
        Item::Group(_, inner) => inner.first().is_some_and(|first| is_operand(first, term, sign, content)),
        Item::Atom(name, args) => {
            let name = name.of(content);
            let is_capital_letter = |name: &str| is_capitalised(name) && sole_letter(name).is_some();
            if is_capitalised(name) {
                let is_alike = matches!(term, RawTerm::Apply(other, _) if is_capital_letter(other.of(content)));
                return is_capital_letter(name) && args.is_empty() && is_alike;
            }
            // Books write `man(x) v x = a`, but they have dots only beside capitals.
            let may_be_predicate = sign.eq_ignore_ascii_case("v") && sole_letter(name).is_none() && !is_numeral(name);
            !is_book_atom(name) && !may_be_predicate
        }
        _ => false,
    }
}

fn operator_or_connective(span: Span, sign: &str) -> Fault {
    let hint = if sign.eq_ignore_ascii_case("v") {
        "for `or`, write `|`; for an operation on terms, a function such as `join(x, y)`"
    } else {
        "for `and`, write `&`; for an operation on terms, `*`"
    };
    Fault::new(span.range(), format!("beside an equation, this `{sign}` may join two formulas or two terms"), hint)
}
