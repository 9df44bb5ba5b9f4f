//! From text to raw statements, with `grammar.pest`.

use pest::Parser;
use pest::iterators::Pair;

use super::build::TreeBuilder;
use super::explain::explain;
use super::tree::{RawStatement, RawTerm, Span};
use crate::logic::Meter;
use crate::syntax::Text;
use crate::syntax::diagnostic::{Fault, ReadError};
use crate::syntax::log::Log;

#[derive(pest_derive::Parser)]
#[grammar = "grammar.pest"]
pub struct Grammar;

/// Facts are recognised this many bytes at a time, so that a limit can stop the reading between.
const CHUNK: usize = 1 << 16;

/// Whether `text` as a whole is one name.
pub fn is_name(text: &str) -> bool {
    Grammar::parse(Rule::name, text).is_ok_and(|pairs| pairs.as_str().len() == text.len())
}

/// Parses a text, one statement at a time. A statement that does not parse is logged as an error, and parsing goes on
/// after it. `content` is the text as the grammar is to see it, with the same offsets.
pub fn statements(
    text: &Text,
    content: &str,
    log: &mut Log,
    meter: &mut Meter,
) -> Result<Vec<RawStatement>, ReadError> {
    let mut at = 0;
    let mut found = Vec::new();
    loop {
        at += Grammar::parse(Rule::gap, &content[at..]).map_or(0, |pairs| pairs.as_str().len());
        if at == content.len() {
            return Ok(found);
        }
        let start = at;
        let chunk = &content[at..content.floor_char_boundary(at + CHUNK)];
        if begins_with_fact(chunk)
            && let Ok(pairs) = Grammar::parse(Rule::facts, chunk)
        {
            at += pairs.as_str().len();
            found.push(RawStatement::Facts(Span::new(start as u32, at as u32)));
        } else {
            let outcome = parse(Rule::statement, content, start).and_then(|pair| {
                at += pair.as_str().len();
                TreeBuilder { content, start }.statement(pair)
            });
            match outcome {
                Ok(statement) => found.extend(statement),
                Err(fault) => {
                    if at == start {
                        at = resumption(content, start, fault.span.start);
                    }
                    log.error(text, fault)?;
                }
            }
        }
        meter.spend((at - start) as u64)?;
    }
}

/// Whether the first line is a simple fact. When pest fails, its error takes time in proportion to the input, so it is
/// given only that line, and only if the line looks right.
fn begins_with_fact(chunk: &str) -> bool {
    let length = chunk.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"_(, ".contains(byte)).count();
    chunk[length..].starts_with(").\n") && Grammar::parse(Rule::facts, &chunk[..length + 3]).is_ok()
}

/// Where to go on after an error: at the next line that is not indented, and so is likely to begin a statement.
fn resumption(content: &str, start: usize, fault: usize) -> usize {
    let from = fault.max(start);
    let mut ends = content[from..].match_indices('\n').map(|(index, _)| from + index + 1);
    ends.find(|&next| !content[next..].starts_with([' ', '\t', ')', ']', '}'])).unwrap_or(content.len())
}

/// The terms of a lone term, or of a substitution's bindings, left and right in turn.
pub fn terms(rule: Rule, content: &str) -> Result<Box<[RawTerm]>, Fault> {
    TreeBuilder { content, start: 0 }.terms(parse(rule, content, 0)?.into_inner(), 0).map(|(terms, _)| terms)
}

/// Matches one rule of the grammar at the offset `start`.
pub fn parse(rule: Rule, content: &str, start: usize) -> Result<Pair<'_, Rule>, Fault> {
    let mut pairs = Grammar::parse(rule, &content[start..]).map_err(|error| explain(content, start, &error))?;
    pairs.next().ok_or_else(|| Fault::too_deep(start))
}

/// Whether a line at the prompt asks something, in any of the ways there are.
pub fn is_query(line: &str) -> bool {
    let content = super::latex::translate(line);
    let statement = parse(Rule::statement, &content, content.len() - content.trim_start().len());
    let is_mark = |part: Pair<Rule>| matches!(part.as_rule(), Rule::query_mark | Rule::turnstile | Rule::question_mark);
    statement.map_or(line.starts_with('?') || line.ends_with('?'), |statement| statement.into_inner().any(is_mark))
}
