//! From tokens to terms, by precedence climbing over the table of operators.
//!
//! As in Prolog, everything is a term at this stage: `a :- b, c` is `:-(a, ','(b, c))`. `goals` gives it its meaning.

use std::borrow::Cow;

use super::operators::{MAX_PRIORITY, NEGATION_PRIORITY, connective};
use super::tokens::{Lexer, Token, TokenKind};
use crate::logic::{Fixity, Operators, Priorities};
use crate::syntax::diagnostic::Fault;
use crate::syntax::source::Span;
use crate::syntax::{MAX_NESTING, MAX_TERM_DEPTH};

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
}

pub struct Parser<'a, 'b> {
    content: &'a str,
    lexer: Lexer<'a>,
    operators: &'b Operators,
    /// The next token, which is not yet taken.
    token: Token<'a>,
    depth: usize,
}

/// A clause, a directive or a query.
pub struct Sentence<'a> {
    pub node: Node<'a>,
    /// The offset of its first token, and the offset after its full stop.
    pub start: usize,
    pub end: usize,
}

/// Parses the next sentence from the offset `start`. `None` at the end of the text. For `is_exact`, see `Lexer`.
pub fn sentence<'a>(
    content: &'a str,
    start: usize,
    operators: &Operators,
    is_exact: bool,
) -> Result<Option<Sentence<'a>>, Fault> {
    let mut lexer = Lexer::new(content, start, is_exact);
    let token = lexer.next()?;
    if token.kind == TokenKind::End {
        return Ok(None);
    }
    let start = token.span.start as usize;
    let mut parser = Parser { content, lexer, operators, token, depth: 0 };
    let node = parser.term(MAX_PRIORITY, false)?;
    match parser.token.kind {
        TokenKind::FullStop | TokenKind::End => Ok(Some(Sentence { node, start, end: parser.lexer.at })),
        _ => Err(parser.unexpected("an operator or a full stop")),
    }
}

impl<'a> Parser<'a, '_> {
    fn advance(&mut self) -> Result<Token<'a>, Fault> {
        Ok(std::mem::replace(&mut self.token, self.lexer.next()?))
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        let span = self.token.span;
        let before = &self.content[..span.start as usize];
        let begins_line = before.trim_end_matches([' ', '\t']).ends_with('\n');
        let hint = match self.token.kind {
            TokenKind::Name(_) | TokenKind::Variable(_) | TokenKind::Quoted(_) if begins_line => {
                "is a comma or a full stop missing at the end of the line before?"
            }
            TokenKind::Mark('(') if before.ends_with([' ', '\t']) => {
                "no space may stand between a name and its bracket"
            }
            TokenKind::Mark('(') => "a predicate's name begins with a small letter",
            _ => "",
        };
        let found = if self.token.kind == TokenKind::End {
            "the end of the input".into()
        } else {
            format!("`{}`", span.of(self.content))
        };
        Fault::new(span.range(), format!("expected {wanted}, found {found}"), hint)
    }

    fn expect(&mut self, mark: char, wanted: &str) -> Result<(), Fault> {
        if self.token.kind == TokenKind::Mark(mark) { self.advance().map(drop) } else { Err(self.unexpected(wanted)) }
    }

    fn operator(&self, name: &str, fixity: Fixity) -> Option<Priorities> {
        let declared = self.operators.0[fixity as usize].get(name).copied();
        declared.or_else(|| connective(name, fixity))
    }

    fn check_height(&self, node: Node<'a>) -> Result<Node<'a>, Fault> {
        if node.height as usize > MAX_NESTING { Err(Fault::too_deep(node.span.start as usize)) } else { Ok(node) }
    }

    /// Takes the longest term of at most `max_priority`. In an argument, a comma or a bar ends the term.
    fn term(&mut self, max_priority: u16, is_argument: bool) -> Result<Node<'a>, Fault> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(Fault::too_deep(self.token.span.start as usize));
        }
        let (mut left, mut priority) = self.primary(max_priority, is_argument)?;
        loop {
            let name = match self.token.kind {
                TokenKind::Mark(',') if !is_argument => ",",
                TokenKind::Mark('|') if !is_argument => ";",
                TokenKind::Name(name) => name,
                _ => break,
            };
            let fitting = |fixity| {
                self.operator(name, fixity)
                    .filter(|&[op_priority, left, _]| op_priority <= max_priority && priority <= left)
            };
            let infix = fitting(Fixity::Infix);
            let postfix = fitting(Fixity::Postfix);
            let span = self.token.span;
            let Some([op_priority, _, right]) = infix.or(postfix) else { break };
            self.advance()?;
            let is_infix = infix.is_some() && (postfix.is_none() || self.begins_term());
            let operands = if is_infix { vec![left, self.term(right, is_argument)?] } else { vec![left] };
            left = self.check_height(Node::apply(name, operands, span))?;
            priority = op_priority;
        }
        self.depth -= 1;
        Ok(left)
    }

    fn begins_term(&self) -> bool {
        match self.token.kind {
            TokenKind::Name(name) => {
                self.operator(name, Fixity::Infix).is_none()
                    || self.operator(name, Fixity::Prefix).is_some()
                    || self.lexer.rest().starts_with('(')
            }
            TokenKind::Mark(mark) => "([{∀∃".contains(mark),
            TokenKind::FullStop | TokenKind::End => false,
            _ => true,
        }
    }

    fn arguments(&mut self) -> Result<Vec<Node<'a>>, Fault> {
        let mut arguments = vec![self.term(MAX_PRIORITY, true)?];
        while self.token.kind == TokenKind::Mark(',') {
            self.advance()?;
            arguments.push(self.term(MAX_PRIORITY, true)?);
        }
        Ok(arguments)
    }

    /// Takes a term with no infix or postfix operator at its top, and returns it with its priority.
    fn primary(&mut self, max_priority: u16, is_argument: bool) -> Result<(Node<'a>, u16), Fault> {
        let is_start = match self.token.kind {
            TokenKind::Mark(mark) => "([{".contains(mark) || self.lexer.is_exact && "∀∃".contains(mark),
            TokenKind::FullStop | TokenKind::End => false,
            _ => true,
        };
        if !is_start {
            return Err(self.unexpected("a term"));
        }
        let Token { kind, span } = self.advance()?;
        let is_glued = self.token.span.start == span.end;
        let is_applied = is_glued && self.token.kind == TokenKind::Mark('(');
        let node = match kind {
            TokenKind::Variable(name) if is_applied && self.lexer.is_exact => {
                self.application(name.into(), span, true)?
            }
            TokenKind::Variable(name) => Node::new(Shape::Variable(name), span),
            TokenKind::Value(name) => Node::new(Shape::Value(name), span),
            TokenKind::Name("-")
                if is_glued && matches!(&self.token.kind, TokenKind::Value(name) if !name.starts_with('"')) =>
            {
                self.negative_number(span)?
            }
            TokenKind::Name(name) => match self.operator(name, Fixity::Prefix) {
                // `\+(a, b)` is a slip for `\+ (a, b)` that Prolog reports only when it is called.
                Some([op_priority, _, right]) if (!is_applied || matches!(name, "¬" | "\\+")) && self.begins_term() => {
                    let operand = self.term(right.min(max_priority), is_argument)?;
                    return Ok((
                        self.check_height(Node::apply(name, vec![operand], span))?,
                        op_priority.min(max_priority),
                    ));
                }
                _ => self.application(name.into(), span, is_applied)?,
            },
            TokenKind::Quoted(name) => Node { is_quoted: true, ..self.application(name, span, is_applied)? },
            TokenKind::Mark('(') => {
                let inner = self.term(MAX_PRIORITY, false)?;
                self.expect(')', "an operator or `)`").map(|()| Node { is_bracketed: true, ..inner })?
            }
            TokenKind::Mark('[') => self.list(span)?,
            TokenKind::Mark('{') => self.curly_term(span)?,
            _ => self.quantified(span)?,
        };
        Ok((self.check_height(node)?, 0))
    }

    /// Takes the number that directly follows a `minus` sign.
    fn negative_number(&mut self, minus: Span) -> Result<Node<'a>, Fault> {
        let Token { kind: TokenKind::Value(digits), span } = self.advance()? else { unreachable!("it was just seen") };
        let name = if digits == "0" { digits } else { format!("-{digits}").into() };
        Ok(Node::new(Shape::Value(name), Span::new(minus.start, span.end)))
    }

    /// Takes the rest of `{}` or `{Term}`.
    fn curly_term(&mut self, span: Span) -> Result<Node<'a>, Fault> {
        let inner =
            if self.token.kind == TokenKind::Mark('}') { Vec::new() } else { vec![self.term(MAX_PRIORITY, false)?] };
        self.expect('}', "an operator or `}`")?;
        Ok(Node::apply("{}", inner, span))
    }

    /// Takes the variable and the formula after `∀` or `∃`, in a formula that `prove` wrote.
    fn quantified(&mut self, sign: Span) -> Result<Node<'a>, Fault> {
        let variable = self.advance()?;
        let (TokenKind::Variable(name) | TokenKind::Name(name)) = variable.kind else {
            return Err(self.unexpected("a variable"));
        };
        let operands = vec![Node::new(Shape::Variable(name), variable.span), self.term(NEGATION_PRIORITY, false)?];
        Ok(Node::apply(sign.of(self.content), operands, sign))
    }

    fn application(&mut self, name: Cow<'a, str>, span: Span, is_applied: bool) -> Result<Node<'a>, Fault> {
        let mut arguments = Vec::new();
        if is_applied {
            self.advance()?;
            if self.token.kind != TokenKind::Mark(')') {
                arguments = self.arguments()?;
            }
            self.expect(')', "`,` or `)`")?;
        }
        Ok(Node::new(Shape::Apply(name, arguments), span))
    }

    fn list(&mut self, span: Span) -> Result<Node<'a>, Fault> {
        let mut items = if self.token.kind == TokenKind::Mark(']') { Vec::new() } else { self.arguments()? };
        let has_tail = self.token.kind == TokenKind::Mark('|');
        if has_tail {
            self.advance()?;
            items.push(self.term(MAX_PRIORITY, true)?);
        }
        if items.len() > MAX_TERM_DEPTH {
            return Err(Fault::too_long(span.start as usize));
        }
        self.expect(']', "`,`, `|` or `]`").map(|()| Node::new(Shape::List(items, has_tail), span))
    }
}
