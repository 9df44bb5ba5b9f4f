//! From text to tokens, with `grammar.pest`.

use pest::Parser;
use pest::error::{Error, ErrorVariant, InputLocation};
use pest::iterators::Pair;

use crate::syntax::MAX_NESTING;
use crate::syntax::diagnostic::Fault;
use crate::syntax::source::Span;

#[derive(pest_derive::Parser)]
#[grammar = "src/syntax/prover9/grammar.pest"]
struct Grammar;

#[derive(Clone, Debug)]
pub enum Shape {
    /// A word or a quoted string.
    Name,
    /// A run of signs, which may be several operators.
    Signs,
    Comma,
    /// The `:` before the tail of a list.
    Cons,
    /// Round brackets, with the tokens between them.
    Round(Vec<Token>),
    List(Vec<Token>),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub span: Span,
    pub shape: Shape,
}

/// The offset after any spacing and comments.
pub fn skip_gap(content: &str, at: usize) -> usize {
    at + Grammar::parse(Rule::gap, &content[at..]).map_or(0, |pairs| pairs.as_str().len())
}

/// The tokens of the statement at `start`, and where it ends. If it is the `whole` text, it needs no full stop.
pub fn statement(content: &str, start: usize, whole: bool) -> Result<(Vec<Token>, usize), Fault> {
    let rule = if whole { Rule::lone } else { Rule::statement };
    let mut pairs = Grammar::parse(rule, &content[start..]).map_err(|error| explain(content, start, &error))?;
    let pair = pairs.next().ok_or_else(|| Fault::too_deep(start))?;
    let end = start + pair.as_span().end();
    Ok((tokens(pair, start, 0)?, end))
}

fn tokens(pair: Pair<Rule>, start: usize, depth: usize) -> Result<Vec<Token>, Fault> {
    if depth > MAX_NESTING {
        return Err(Fault::too_deep(start));
    }
    let mut found = Vec::new();
    for part in pair.into_inner() {
        let span = Span::new((start + part.as_span().start()) as u32, (start + part.as_span().end()) as u32);
        let shape = match part.as_rule() {
            Rule::word | Rule::string => Shape::Name,
            Rule::signs => Shape::Signs,
            Rule::comma => Shape::Comma,
            Rule::cons => Shape::Cons,
            Rule::round => Shape::Round(tokens(part, start, depth + 1)?),
            Rule::list => Shape::List(tokens(part, start, depth + 1)?),
            _ => continue,
        };
        found.push(Token { span, shape });
    }
    Ok(found)
}

fn explain(content: &str, start: usize, error: &Error<Rule>) -> Fault {
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else { return Fault::too_deep(start) };
    let at = start + offset;
    let rest = &content[at..];
    if rest.starts_with("%BEGIN") {
        return Fault::new(at..at + 6, "this comment is never closed", "end it with `END%`");
    }
    let closers = [(Rule::close_round, "`)`"), (Rule::close_square, "`]`"), (Rule::full_stop, "`.`")];
    let wanted = closers.into_iter().find(|(rule, _)| positives.contains(rule)).map_or("a formula", |(_, sign)| sign);
    let hint = match rest.chars().next() {
        Some(c) if "∀∃¬∧∨→↔≠".contains(c) => {
            "Prover9 writes `all x`, `exists x`, `-`, `&`, `|`, `->`, `<->` and `!=`"
        }
        Some('"') => "this quotation is never closed",
        Some(')' | ']') if wanted == "`.`" => "this bracket closes nothing",
        _ => "",
    };
    Fault::expected(content, at, vec![wanted], hint)
}
