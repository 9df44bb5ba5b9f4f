//! Warnings about names in a query that Prolog's rule for capitals reads against their look.
//!
//! Whoever gives only rows of facts has never chosen Prolog, and may expect `x` in `city(x)` to be a
//! variable, or `Paris` in `city(Paris)` to be the city.

use super::KnowledgeBase;
use crate::logic::{Kind, Origin};
use crate::solve::Outcome;
use crate::syntax::Diagnostic;

/// Adds the warnings to the outcome of the query that is written as `text`.
pub(super) fn review(knowledge: &KnowledgeBase, text: &str, outcome: &mut Outcome) {
    let known = &knowledge.bank.signature;
    let Some(query) = outcome.query.as_ref().filter(|_| known.programming.is_some()) else { return };
    let bank = &outcome.bank;
    let is_known_constant = |name: &str| known.find(name, 0, Kind::Function, Origin::User).is_some();
    let mut found = Vec::new();

    for name in query.unknowns.iter().filter_map(|&var| bank.signature.variable_name(var)) {
        if name.chars().count() > 1 && is_known_constant(name) {
            let message = format!("`{name}` is read as a variable, but a constant has that name too");
            found.push((name, message, format!("for the constant, write '{name}' in quotes")));
        }
    }

    // The reader advises of longer names. Beside a list, a letter is mostly just data.
    let mut arguments = Vec::new();
    if !text.contains('[') {
        query.body.for_each_atom(&mut |atom| arguments.extend_from_slice(bank.terms.args(atom)));
    }
    for constant in arguments.into_iter().filter(|&term| !term.is_var() && bank.terms.arity(term) == 0) {
        let name = bank.signature.name(bank.terms.symbol(constant));
        if name.len() == 1 && name.starts_with(['u', 'v', 'w', 'x', 'y', 'z']) && !is_known_constant(name) {
            let message = format!("`{name}` is read as a constant, which the knowledge base does not mention");
            found.push((name, message, format!("for a variable, write `{}`", name.to_uppercase())));
        }
    }

    for (name, message, hint) in found {
        let is_reported = outcome.warnings.iter().any(|warning| warning.message.contains(&format!("`{name}`")));
        if !is_reported && let Some((line, column)) = place_of_word(text, name) {
            let warning = Diagnostic::about("<query>", message).hint(hint);
            outcome.warnings.push(Diagnostic { line, column, is_error: false, is_advice: true, ..warning });
        }
    }
}

/// The line and column where `word` first stands by itself, and not in quotes.
fn place_of_word(text: &str, word: &str) -> Option<(u32, u32)> {
    let joins = |c: char| c.is_alphanumeric() || matches!(c, '_' | '\'' | '"');
    let stands_alone = |&at: &usize| !text[..at].ends_with(joins) && !text[at + word.len()..].starts_with(joins);
    let before = &text[..text.match_indices(word).map(|(at, _)| at).find(stands_alone)?];
    let column = before.chars().rev().take_while(|&c| c != '\n').count();
    Some((before.matches('\n').count() as u32 + 1, column as u32 + 1))
}
