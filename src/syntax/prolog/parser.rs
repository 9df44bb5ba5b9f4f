//! From tokens to terms, by precedence climbing over the table of operators.
//!
//! A text that SWI-Prolog reads gives the same term here, or is refused. The parser also accepts a little that
//! SWI-Prolog does not, such as `X = \+ a` and Datalog's `not p`.

use std::borrow::Cow;

use super::literals::unclosed;
use super::operators::{MAX_PRIORITY, NEGATION_PRIORITY, connective};
use super::tokens::{Lexer, Token, TokenKind, atom_name, is_word_part, quoted};
use super::tree::{Node, Sentence, Shape};
use crate::logic::{Fixity, Operators, Priorities};
use crate::syntax::diagnostic::Fault;
use crate::syntax::source::Span;
use crate::syntax::{MAX_NESTING, MAX_TERM_DEPTH};

/// What text in double quotes or back quotes stands for. `"ab"` can be a string, `[97, 98]`, `[a, b]` or `ab`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quotation {
    String,
    Codes,
    Chars,
    Atom,
}

/// All but the operators that decides how a text is parsed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flags {
    pub double_quotes: Quotation,
    pub back_quotes: Quotation,
    /// `~`, `!` and `¬` before a goal are negation as failure, and `&` joins goals.
    pub has_datalog_signs: bool,
    /// See `Lexer`.
    pub is_exact: bool,
}

impl Default for Flags {
    fn default() -> Flags {
        Flags {
            double_quotes: Quotation::String,
            back_quotes: Quotation::Codes,
            has_datalog_signs: false,
            is_exact: false,
        }
    }
}

/// Why a sentence was not parsed.
pub struct Unread {
    pub fault: Fault,
    /// The sentence has no mistake, but a construct that `prove` does not have.
    pub is_refused: bool,
}

impl From<Fault> for Unread {
    fn from(fault: Fault) -> Unread {
        Unread { fault, is_refused: false }
    }
}

/// The innermost brackets around a term. A comma ends an argument, and a comma or a bar ends an item of a list.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Brackets,
    Arguments,
    List,
}

struct Parser<'a, 'b> {
    lexer: Lexer<'a>,
    operators: &'b Operators,
    flags: Flags,
    /// The next token, which is not yet taken.
    token: Token<'a>,
    depth: usize,
    /// The last name that had empty brackets, as in `go()`.
    empty_call: Option<Span>,
}

/// Parses the next sentence from the offset `start`. `None` at the end of the text.
pub fn sentence<'a>(
    content: &'a str,
    start: usize,
    operators: &Operators,
    flags: Flags,
) -> Result<Option<Sentence<'a>>, Unread> {
    let mut lexer = Lexer::new(content, start, flags.is_exact);
    lexer.has_datalog_signs = flags.has_datalog_signs;
    let token = Token { kind: TokenKind::End, span: Span::default() };
    let mut parser = Parser { lexer, operators, flags, token, depth: 0, empty_call: None };
    parser.sentence().map_err(|fault| match parser.lexer.long_quotation {
        // A quotation may have several lines, but before an error it more likely lacks its end.
        Some(at) => Unread { fault: unclosed(at), is_refused: false },
        None => Unread { fault, is_refused: parser.lexer.has_refused },
    })
}

impl<'a> Parser<'a, '_> {
    fn sentence(&mut self) -> Result<Option<Sentence<'a>>, Fault> {
        self.advance()?;
        if self.token.kind == TokenKind::End {
            return Ok(None);
        }
        let start = self.token.span.start as usize;
        let node = self.term(MAX_PRIORITY, Within::Brackets)?;
        match self.token.kind {
            TokenKind::FullStop | TokenKind::End => Ok(Some(Sentence { node, start, end: self.lexer.at })),
            _ => Err(self.unexpected("an operator or a full stop")),
        }
    }

    fn advance(&mut self) -> Result<Token<'a>, Fault> {
        Ok(std::mem::replace(&mut self.token, self.lexer.next()?))
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        let span = self.token.span;
        let before = &self.lexer.content[..span.start as usize];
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
            format!("`{}`", span.of(self.lexer.content))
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

    /// Refuses `go()` in the term from the offset `start`, which is data. As a head or a goal, it is the same as `go`.
    fn refuse_empty_call(&mut self, start: u32) -> Result<(), Fault> {
        match self.empty_call {
            Some(name) if name.start >= start => {
                Err(self.lexer.refuse(name.range(), "a compound term without arguments", "leave out the brackets"))
            }
            _ => Ok(()),
        }
    }

    /// Takes the longest term of at most `max_priority`.
    fn term(&mut self, max_priority: u16, within: Within) -> Result<Node<'a>, Fault> {
        let start = self.token.span.start;
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(Fault::too_deep(start as usize));
        }
        let (mut left, mut priority) = self.primary(max_priority, within)?;
        loop {
            let name = match &self.token.kind {
                TokenKind::Mark(',') if within == Within::Brackets => ",",
                TokenKind::Mark('|') if within != Within::List => "|",
                TokenKind::Quoted(name) if name == "," => ",",
                TokenKind::Quoted(name) if name == "|" => "|",
                TokenKind::Name(".") if matches!(left.shape, Shape::Variable(_)) => {
                    return Err(self.lexer.refuse(self.token.span.range(), "the dot of a dict", ""));
                }
                TokenKind::Name("&") if self.is_datalog_sign("&", within) => ",",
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
            let operands = if is_infix { vec![left, self.term(right, within)?] } else { vec![left] };
            if !matches!(name, ":-" | "-->" | "," | ";" | "|" | "->" | "*->") {
                self.refuse_empty_call(start)?;
            }
            left = Node::apply(name, operands, span).within_limit()?;
            priority = op_priority;
        }
        self.depth -= 1;
        Ok(left)
    }

    /// The priorities of a token that is an infix or a postfix operator, and so can follow an operand.
    fn after_operand(&self, token: &Token) -> Option<Priorities> {
        let TokenKind::Name(name) = token.kind else { return None };
        self.operator(name, Fixity::Infix).or_else(|| self.operator(name, Fixity::Postfix))
    }

    /// Whether a token can only be the start of a term, or is a prefix operator.
    fn opens_term(&self, token: &Token) -> bool {
        match token.kind {
            TokenKind::Name(name) if self.after_operand(token).is_some() => {
                self.operator(name, Fixity::Prefix).is_some()
                    || self.lexer.content[token.span.end as usize..].starts_with('(')
            }
            TokenKind::Mark(mark) => "([{∀∃".contains(mark),
            TokenKind::FullStop | TokenKind::End => false,
            _ => true,
        }
    }

    fn begins_term(&self) -> bool {
        self.opens_term(&self.token)
    }

    /// The priorities of the name that was just taken, if it is a prefix operator here and not an atom.
    fn prefix_operator(&self, name: &str, max_priority: u16) -> Option<Priorities> {
        let next = self.after_operand(&self.token);
        let priorities @ [priority, ..] = match self.operator(name, Fixity::Prefix) {
            // Prolog has no operator `not`, so `not-a` is a pair.
            None if name == "not" && next.is_none() => [NEGATION_PRIORITY, 0, NEGATION_PRIORITY],
            declared => declared?,
        };
        let has_operand = match next {
            // In `a-table-b` the operator does not fit, so it is an atom.
            Some(_) if priority > max_priority => false,
            // Of two operators, the second is the atom if it cannot take the first as its operand, as in `\+ *`.
            Some([_, left, _]) if priority > left && !self.begins_term() => self
                .lexer
                .clone()
                .next()
                .is_ok_and(|after| self.after_operand(&after).is_some() || !self.opens_term(&after)),
            _ => self.begins_term(),
        };
        has_operand.then_some(priorities)
    }

    fn is_datalog_sign(&self, sign: &str, within: Within) -> bool {
        let is_declared = || self.operators.0.iter().any(|table| table.contains_key(sign));
        self.flags.has_datalog_signs && within == Within::Brackets && !is_declared()
    }

    fn arguments(&mut self, within: Within) -> Result<Vec<Node<'a>>, Fault> {
        let mut arguments = vec![self.term(MAX_PRIORITY, within)?];
        while self.token.kind == TokenKind::Mark(',') {
            self.advance()?;
            arguments.push(self.term(MAX_PRIORITY, within)?);
        }
        Ok(arguments)
    }

    /// Takes a term with no infix or postfix operator at its top, and returns it with its priority.
    fn primary(&mut self, max_priority: u16, within: Within) -> Result<(Node<'a>, u16), Fault> {
        let is_exact = self.flags.is_exact;
        let is_start = match self.token.kind {
            TokenKind::Mark(mark) => "([{".contains(mark) || is_exact && "∀∃".contains(mark),
            TokenKind::FullStop | TokenKind::End => false,
            _ => true,
        };
        if !is_start {
            return Err(self.unexpected("a term"));
        }
        let Token { kind, span } = self.advance()?;
        let is_glued = self.token.span.start == span.end;
        let is_applied = is_glued && self.token.kind == TokenKind::Mark('(');
        if is_glued && self.token.kind == TokenKind::Mark('{') && span.of(self.lexer.content).starts_with(is_word_part)
        {
            return Err(self.lexer.refuse(span.start as usize..span.end as usize + 1, "a dict", ""));
        }
        let node = match kind {
            TokenKind::Variable(name) if is_applied && is_exact => self.application(name.into(), span, true)?,
            TokenKind::Variable(name) => Node::new(Shape::Variable(name), span),
            TokenKind::Number(name) => Node::new(Shape::Value(name), span),
            TokenKind::Text(text, '"') => quotation(text, self.flags.double_quotes, span),
            TokenKind::Text(text, _) => quotation(text, self.flags.back_quotes, span),
            TokenKind::Name("-") if is_glued && matches!(self.token.kind, TokenKind::Number(_)) => {
                self.negative_number(span)?
            }
            TokenKind::Name(sign @ ("~" | "!" | "¬")) if self.is_datalog_sign(sign, within) && self.begins_term() => {
                let goal = self.term(NEGATION_PRIORITY, within)?;
                return Ok((Node::apply("not", vec![goal], span).within_limit()?, NEGATION_PRIORITY.min(max_priority)));
            }
            TokenKind::Name(name) if is_applied && !(is_exact && matches!(name, "¬" | "\\+")) => {
                self.application(name.into(), span, true)?
            }
            TokenKind::Name(name) => match self.prefix_operator(name, max_priority) {
                Some([op_priority, _, right]) => {
                    let operand = self.term(right.min(max_priority), within)?;
                    return Ok((Node::apply(name, vec![operand], span).within_limit()?, op_priority.min(max_priority)));
                }
                None => self.application(name.into(), span, is_applied)?,
            },
            TokenKind::Quoted(name) => self.quoted_application(name, span, is_applied)?,
            TokenKind::Mark('(') => {
                let inner = self.term(MAX_PRIORITY, Within::Brackets)?;
                self.expect(')', "an operator or `)`")?;
                inner.bracketed()
            }
            TokenKind::Mark('[') => self.list(span)?,
            TokenKind::Mark('{') => self.curly_term(span)?,
            _ => self.quantified(span)?,
        };
        Ok((node.within_limit()?, 0))
    }

    /// Takes the number that directly follows a `minus` sign.
    fn negative_number(&mut self, minus: Span) -> Result<Node<'a>, Fault> {
        let Token { kind: TokenKind::Number(digits), span } = self.advance()? else { unreachable!("it was just seen") };
        let name = if digits == "0" { digits } else { format!("-{digits}").into() };
        Ok(Node::new(Shape::Value(name), Span::new(minus.start, span.end)))
    }

    /// Takes the rest of `{Term}`, `{}` or `{}(Term)`.
    fn curly_term(&mut self, span: Span) -> Result<Node<'a>, Fault> {
        if self.token.kind == TokenKind::Mark('}') {
            let is_applied = self.lexer.rest().starts_with('(');
            self.advance()?;
            return self.application("{}".into(), span, is_applied);
        }
        let inner = self.term(MAX_PRIORITY, Within::Brackets)?;
        self.expect('}', "an operator or `}`")?;
        Ok(Node::apply("{}", vec![inner], span))
    }

    /// Takes the variable and the formula after `∀` or `∃`, in a formula that `prove` wrote.
    fn quantified(&mut self, sign: Span) -> Result<Node<'a>, Fault> {
        let variable = self.advance()?;
        let (TokenKind::Variable(name) | TokenKind::Name(name)) = variable.kind else {
            return Err(self.unexpected("a variable"));
        };
        let operands =
            vec![Node::new(Shape::Variable(name), variable.span), self.term(NEGATION_PRIORITY, Within::Brackets)?];
        Ok(Node::apply(sign.of(self.lexer.content), operands, sign))
    }

    fn application(&mut self, name: Cow<'a, str>, span: Span, is_applied: bool) -> Result<Node<'a>, Fault> {
        let mut arguments = Vec::new();
        if is_applied {
            self.advance()?;
            if self.token.kind == TokenKind::Mark(')') {
                self.empty_call = Some(span);
            } else {
                arguments = self.arguments(Within::Arguments)?;
                if !matches!(&*name, "\\+" | "not") {
                    self.refuse_empty_call(span.start)?;
                }
            }
            self.expect(')', "`,` or `)`")?;
        }
        Ok(Node::new(Shape::Apply(name, arguments), span))
    }

    /// As `application`, for a name in quotes. Two such names are not those of ordinary functions.
    fn quoted_application(&mut self, name: Cow<'a, str>, span: Span, is_applied: bool) -> Result<Node<'a>, Fault> {
        let node = self.application(name, span, is_applied)?;
        match node.shape {
            Shape::Apply(name, parts) if name == "[|]" && parts.len() == 2 => {
                Ok(Node::new(Shape::List(parts, true), span))
            }
            Shape::Apply(name, parts) if name == "." && parts.len() == 2 && !self.flags.is_exact => {
                Err(self.lexer.refuse(span.range(), "the dot of a dict", "for a list, write `[Head | Tail]`"))
            }
            _ => Ok(node.with_quotes(true)),
        }
    }

    fn list(&mut self, span: Span) -> Result<Node<'a>, Fault> {
        let mut items =
            if self.token.kind == TokenKind::Mark(']') { Vec::new() } else { self.arguments(Within::List)? };
        let has_tail = self.token.kind == TokenKind::Mark('|');
        if has_tail {
            self.advance()?;
            items.push(self.term(MAX_PRIORITY, Within::List)?);
        }
        if items.len() > MAX_TERM_DEPTH {
            return Err(Fault::too_long(span.start as usize));
        }
        self.refuse_empty_call(span.start)?;
        self.expect(']', "`,`, `|` or `]`").map(|()| Node::new(Shape::List(items, has_tail), span))
    }
}

/// The term for a text in double quotes or back quotes.
fn quotation<'a>(text: Cow<'a, str>, meaning: Quotation, span: Span) -> Node<'a> {
    let atom = |text| Node::new(Shape::Apply(atom_name(text), Vec::new()), span).with_quotes(true);
    let code = |c: char| Node::new(Shape::Value(u32::from(c).to_string().into()), span);
    let shape = match meaning {
        Quotation::String => Shape::Value(quoted(&text, '"').into()),
        Quotation::Codes => Shape::List(text.chars().map(code).collect(), false),
        Quotation::Chars => Shape::List(text.chars().map(|c| atom(c.to_string().into())).collect(), false),
        Quotation::Atom => return atom(text),
    };
    Node::new(shape, span)
}
