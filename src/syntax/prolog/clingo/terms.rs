//! The part of the parser that takes terms.

use super::parser::{Parser, refusal};
use super::rule::{Form, TUPLE, Term, overflow};
use super::tokens::Token;
use crate::syntax::diagnostic::Fault;
use crate::syntax::prolog::parser::Unread;
use crate::syntax::source::Span;

/// The most operators and brackets above a term, and the most constants that one statement may replace.
const DEEPEST: usize = 200;
const MOST_REPLACEMENTS: usize = 10_000;

/// The priority of a sign between two terms. A higher one binds more tightly.
pub fn priority(token: Token) -> Option<u8> {
    let Token::Sign(sign) = token else { return None };
    Some(match sign {
        ".." => 0,
        "^" => 1,
        "?" => 2,
        "&" => 3,
        "+" | "-" => 4,
        "*" | "/" | "\\" => 5,
        "**" => 6,
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    fn descend(&mut self) -> Result<(), Unread> {
        self.depth += 1;
        if self.depth <= DEEPEST && self.replacements <= MOST_REPLACEMENTS {
            return Ok(());
        }
        let hint = "does a `#const` use itself?";
        let fault = Fault::new(self.span.range(), "this term of clingo's is too large or too deeply nested", hint);
        Err(Unread { fault, is_refused: true })
    }

    /// Takes the longest term whose signs have at least this priority.
    pub fn term(&mut self, least: u8) -> Result<Term<'a>, Unread> {
        let depth = self.depth;
        self.descend()?;
        let mut left = self.primary()?;
        while let (Token::Sign(sign), Some(own)) = (self.token, priority(self.token))
            && own >= least
        {
            self.descend()?;
            let span = self.advance();
            let right = self.term(own + u8::from(sign != "**"))?;
            left = Term { form: Form::Operation(sign, vec![left, right]), span };
        }
        self.depth = depth;
        Ok(left)
    }

    fn primary(&mut self) -> Result<Term<'a>, Unread> {
        let span = self.span;
        let form = match self.token {
            Token::Name(name) => {
                let term = self.function(name)?;
                return self.replace_constants(term);
            }
            Token::Variable(name) => Form::Variable(name),
            Token::String(text) => Form::String(text),
            Token::Number(digits) => Form::Number(self.number(digits)?),
            Token::Sign(sign @ ("-" | "~")) => {
                self.advance();
                let is_negative_number = sign == "-" && self.span.start == span.end;
                let operand = self.term(u8::MAX)?;
                let form = match operand.form {
                    Form::Number(number @ 0..) if is_negative_number && operand.span.start == span.end => {
                        Form::Number(-number)
                    }
                    _ => Form::Operation(sign, vec![operand]),
                };
                return Ok(Term { form, span });
            }
            Token::Sign("(") => return self.alternatives(TUPLE, span),
            Token::Sign("|") => return self.absolute_value(),
            Token::Sign("@") => return Err(refusal(span, "a call of a script's function", "")),
            Token::Directive(word) => return Err(refusal(span, &format!("`{word}`"), "")),
            _ => return Err(self.unexpected("a term")),
        };
        self.advance();
        Ok(Term { form, span })
    }

    fn number(&self, written: &str) -> Result<i32, Unread> {
        let (radix, digits) = match written.split_at_checked(2) {
            Some(("0x", digits)) => (16, digits),
            Some(("0o", digits)) => (8, digits),
            Some(("0b", digits)) => (2, digits),
            Some(_) if written.starts_with('0') => return Err(self.unexpected("a number without a leading zero")),
            _ => (10, written),
        };
        if digits.is_empty() || !digits.chars().all(|c| c.is_digit(radix)) {
            return Err(self.unexpected("a term"));
        }
        i32::from_str_radix(digits, radix).map_err(|_| overflow(self.span).into())
    }

    fn absolute_value(&mut self) -> Result<Term<'a>, Unread> {
        let span = self.advance();
        let mut pool = Vec::new();
        while pool.is_empty() || self.accept(";") {
            pool.push(Term { form: Form::Operation("|", vec![self.term(0)?]), span });
        }
        self.expect("|")?;
        Ok(if pool.len() == 1 { pool.remove(0) } else { Term { form: Form::Pool(pool), span } })
    }

    pub fn function(&mut self, name: &'a str) -> Result<Term<'a>, Unread> {
        let span = self.advance();
        if self.token == Token::Sign("(") {
            self.alternatives(name, span)
        } else {
            Ok(Term { form: Form::Function(name, Vec::new()), span })
        }
    }

    /// Takes the brackets of a function or a tuple. `f(a, b; c)` is a pool of `f(a, b)` and `f(c)`.
    fn alternatives(&mut self, name: &'a str, span: Span) -> Result<Term<'a>, Unread> {
        self.advance();
        let mut pool = Vec::new();
        while pool.is_empty() || self.accept_semicolon(true) {
            let mut args = Vec::new();
            let mut has_comma = false;
            while !matches!(self.token, Token::Sign(")" | ";")) || has_comma && name != TUPLE {
                args.push(self.term(0)?);
                has_comma = self.accept(",");
                if !has_comma {
                    break;
                }
            }
            pool.push(match (name, args.len()) {
                (TUPLE, 0) => return Err(refusal(span, "the empty tuple", "")),
                (TUPLE, 1) if !has_comma => args.remove(0),
                _ => Term { form: Form::Function(name, args), span },
            });
        }
        self.expect(")")?;
        Ok(if pool.len() == 1 { pool.remove(0) } else { Term { form: Form::Pool(pool), span } })
    }

    /// Gives a name that `#const` defines its value, which takes the name's place in the text.
    fn replace_constants(&mut self, term: Term<'a>) -> Result<Term<'a>, Unread> {
        fn move_to(term: &mut Term, span: Span) {
            term.span = span;
            if let Form::Function(_, parts) | Form::Operation(_, parts) = &mut term.form {
                for part in parts {
                    move_to(part, span);
                }
            }
        }
        let constants = self.constants;
        let value = match term.form {
            Form::Function(name, ref args) if args.is_empty() && constants.contains_key(name) => &constants[name],
            Form::Pool(members) => {
                let members = members.into_iter().map(|member| self.replace_constants(member));
                return Ok(Term { form: Form::Pool(members.collect::<Result<_, _>>()?), span: term.span });
            }
            _ => return Ok(term),
        };
        let mut inner =
            Parser { depth: self.depth, replacements: self.replacements + 1, ..Parser::new(value, 0, constants) };
        inner.advance();
        let relocated = |unread: Unread| Unread { fault: Fault { span: term.span.range(), ..unread.fault }, ..unread };
        let mut replaced = inner.term(0).map_err(relocated)?;
        self.replacements = inner.replacements;
        move_to(&mut replaced, term.span);
        Ok(replaced)
    }
}
