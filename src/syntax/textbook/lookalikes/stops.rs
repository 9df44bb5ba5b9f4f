//! Full stops that may mean "and", as in `A ⊃ B . C`.
//!
//! Inside brackets a dot can mean nothing else, and the grammar reads it so. Outside them it ends a statement, which is
//! a guess if another follows on the same line. For the other reading, the text is parsed again with `&` for the dot.

use super::calls::Call;
use super::connectives::joins_book_formulas;
use crate::syntax::Text;
use crate::syntax::diagnostic::{Fault, ReadError};
use crate::syntax::guess::Choice;
use crate::syntax::log::Log;
use crate::syntax::textbook::tree::{Item, RawStatement, Sentence};

/// The offset of the full stop between two statements, if it may mean "and".
pub fn between(first: &RawStatement, second: &RawStatement, content: &str) -> Option<usize> {
    let start = match second {
        RawStatement::Formula(sentence) if sentence.label.is_none() => sentence.start as usize,
        RawStatement::Facts(run) => run.start as usize,
        _ => return None,
    };
    let before = content[..start].trim_end_matches([' ', '\t']).strip_suffix('.')?;
    let is_spaced = before.ends_with([' ', '\t']) && before.len() + 1 < start;
    let is_tight = before.len() + 1 == start && joins_book_formulas(content, before.len());
    let is_rule = |sentence: &Sentence| sentence.items.iter().any(Item::is_rule_sign);
    let has_mark = content[start..].starts_with(['?', ':', '|', '/', '⊨', '⊧', '⊢', '∴']);
    let is_prolog = is_rule(first.sentence()?) || second.sentence().is_some_and(is_rule);
    ((is_spaced || is_tight) && !has_mark && !is_prolog).then_some(before.len())
}

/// The text with `&` in place of the full stops at these offsets.
pub fn as_conjunctions(content: &str, stops: &[usize]) -> String {
    let mut joined = content.to_owned();
    for &at in stops {
        joined.replace_range(at..=at, "&");
    }
    joined
}

/// The error for a statement that is only the `s` of `s.add(…)`, or the `z3` of `z3.And(…)`.
fn method_call(statement: &RawStatement, content: &str) -> Option<Fault> {
    let [Item::Atom(object, _)] = &*statement.sentence()?.items else { return None };
    let rest = content[object.end as usize..].strip_prefix('.')?;
    let method = &rest[..rest.len() - rest.trim_start_matches(char::is_alphabetic).len()];
    let is_call = rest[method.len()..].starts_with('(') && (method == "add" || Call::named(method).is_some());
    is_call.then(|| {
        let message = format!("`{}.{method}` is Python, of which only the formulas are read", object.of(content));
        Fault::new(
            object.start as usize..object.end as usize + 1 + method.len(),
            message,
            "write each formula by itself",
        )
    })
}

/// Makes a guess of each full stop that may mean "and".
pub fn guess(statements: &[RawStatement], text: &Text, log: &mut Log) -> Result<(), ReadError> {
    let content = text.read();
    for pair in statements.windows(2) {
        if let Some(fault) = method_call(&pair[0], content) {
            log.error(text, fault)?;
        }
        let Some(at) = between(&pair[0], &pair[1], content) else { continue };
        let is_one_atom = |statement: &RawStatement| {
            statement.sentence().is_none_or(|sentence| sentence.items.len() == 1 && !sentence.is_query())
        };
        if content[at + 1..].trim_start().starts_with("v .") {
            let message = "dots around a connective stand for brackets in some books, and are not read";
            log.error(text, Fault::new(at..at + 1, message, "write the brackets"))?;
        } else if content[..at].ends_with([' ', '\t']) || !pair.iter().all(is_one_atom) {
            let hint = "for `and`, write `&` or `•`; to end a statement, begin a new line";
            let message = "this dot is read as the end of a statement, and not as `and`";
            log.guess(text, Choice::FullStop, Fault::new(at..at + 1, message, hint));
        }
    }
    Ok(())
}
