//! Terms as they were written, and sentences, which are the terms that end in a full stop. `parser` makes them.
//!
//! As in Prolog, everything is a term at this stage: `a :- b, c` is `:-(a, ','(b, c))`. `goals` gives it its meaning.

use std::borrow::Cow;

use super::parser::{self, Flags};
use crate::logic::Operators;
use crate::syntax::MAX_NESTING;
use crate::syntax::diagnostic::Fault;
use crate::syntax::source::Span;

#[derive(Clone, Debug)]
pub enum Shape<'a> {
    Variable(&'a str),
    /// A number or a string.
    Value(Cow<'a, str>),
    /// An atom or a compound term.
    Apply(Cow<'a, str>, Vec<Node<'a>>),
    /// The items, and whether the last is the tail, as in `[a, b | T]`.
    List(Vec<Node<'a>>, bool),
}

/// A term as it was written.
#[derive(Clone, Debug)]
pub struct Node<'a> {
    pub shape: Shape<'a>,
    /// The place of the term's name or operator.
    pub span: Span,
    pub is_quoted: bool,
    pub is_bracketed: bool,
    height: u32,
}

impl<'a> Node<'a> {
    pub fn new(shape: Shape<'a>, span: Span) -> Node<'a> {
        let height = match &shape {
            Shape::Apply(_, parts) | Shape::List(parts, _) => {
                parts.iter().map(|part| part.height + 1).max().unwrap_or(0)
            }
            _ => 0,
        };
        Node { shape, span, is_quoted: false, is_bracketed: false, height }
    }

    pub fn apply(name: &'a str, args: Vec<Node<'a>>, span: Span) -> Node<'a> {
        Node::new(Shape::Apply(name.into(), args), span)
    }

    /// The name and the arguments. The name is empty for a variable, a value and a list.
    pub fn parts(&self) -> (&str, &[Node<'a>]) {
        if let Shape::Apply(name, args) = &self.shape { (name, args) } else { ("", &[]) }
    }

    pub fn name(&self) -> &str {
        let (name, _) = self.parts();
        name
    }

    /// The operands of a run such as `a, b, c`.
    pub fn operands(&self, operator: &str) -> Vec<&Node<'a>> {
        let mut operands = Vec::new();
        let mut rest = self;
        while let (name, [first, second]) = rest.parts()
            && name == operator
            && !rest.is_quoted
            && (operands.is_empty() || !rest.is_bracketed)
        {
            operands.push(first);
            rest = second;
        }
        operands.push(rest);
        operands
    }

    pub fn fault(&self, message: impl Into<String>, hint: &str) -> Fault {
        Fault::new(self.span.range(), message, hint)
    }

    /// The node itself, or an error if it is nested too deeply.
    pub fn within_limit(self) -> Result<Node<'a>, Fault> {
        if self.height as usize > MAX_NESTING { Err(Fault::too_deep(self.span.start as usize)) } else { Ok(self) }
    }

    /// Marks the name as written in quotes, or as not.
    pub fn with_quotes(self, is_quoted: bool) -> Node<'a> {
        Node { is_quoted, ..self }
    }

    pub fn bracketed(self) -> Node<'a> {
        Node { is_bracketed: true, ..self }
    }
}

/// A clause, a directive or a query.
pub struct Sentence<'a> {
    pub node: Node<'a>,
    /// The offset of its first token, and the offset after its full stop.
    pub start: usize,
    pub end: usize,
}

/// Parses the next sentence from the offset `start`, with the default flags. `None` at the end of the text. For
/// `is_exact`, see `Lexer`.
pub fn sentence<'a>(
    content: &'a str,
    start: usize,
    operators: &Operators,
    is_exact: bool,
) -> Result<Option<Sentence<'a>>, Fault> {
    parser::sentence(content, start, operators, Flags { is_exact, ..Flags::default() }).map_err(|unread| unread.fault)
}
