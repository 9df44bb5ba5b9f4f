//! From clingo's tokens to rules. This grammar is the list of what is read. It knows the rest of clingo's language just
//! well enough to name it.

use rustc_hash::FxHashMap;

use super::rule::{Form, Literal, Rule, Term, Test};
use super::terms::priority;
use super::tokens::{Lexer, Token};
use crate::syntax::diagnostic::Fault;
use crate::syntax::prolog::parser::Unread;
use crate::syntax::source::Span;

/// The text of the term that each name of a `#const` stands for.
pub type Constants = FxHashMap<Box<str>, Box<str>>;

pub enum Statement<'a> {
    Rule(Rule<'a>),
    /// `#const name = value.`
    Constant {
        name: &'a str,
        value: &'a str,
        span: Span,
    },
    /// A directive that changes no answer set, such as `#show`.
    Harmless,
}

/// The error for a construct of clingo's that `prove` does not have.
pub fn refusal(span: Span, what: &str, hint: &str) -> Unread {
    let message = format!("{what} belongs to answer set programming with clingo, and is not read");
    Unread { fault: Fault::new(span.range(), message, hint), is_refused: true }
}

/// The relation that a token stands for, and its opposite.
fn relation(token: Token) -> Option<[&'static str; 2]> {
    let Token::Sign(sign) = token else { return None };
    Some(match sign {
        "=" => ["=", "!="],
        "==" => ["==", "!="],
        "!=" | "<>" => ["!=", "="],
        "<" => ["<", ">="],
        "<=" => ["<=", ">"],
        ">" => [">", "<="],
        ">=" => [">=", "<"],
        _ => return None,
    })
}

#[derive(Clone)]
pub struct Parser<'a> {
    pub lexer: Lexer<'a>,
    pub constants: &'a Constants,
    /// The next token, which is not yet taken, and its place.
    pub token: Token<'a>,
    pub span: Span,
    pub depth: usize,
    pub replacements: usize,
    /// The statement's first semicolon that means "and", and its first that makes a pool.
    pub conjunction: Option<Span>,
    pub pool: Option<Span>,
}

impl<'a> Parser<'a> {
    pub fn new(content: &'a str, at: usize, constants: &'a Constants) -> Parser<'a> {
        let lexer = Lexer::new(content, at);
        Parser {
            lexer,
            constants,
            token: Token::End,
            span: Span::default(),
            depth: 0,
            replacements: 0,
            conjunction: None,
            pool: None,
        }
    }

    /// Takes the next token, and returns its place.
    pub fn advance(&mut self) -> Span {
        let taken = self.span;
        (self.token, self.span) = self.lexer.next();
        taken
    }

    pub fn accept(&mut self, sign: &str) -> bool {
        let fits = self.token == Token::Sign(sign);
        if fits {
            self.advance();
        }
        fits
    }

    /// As in a Prolog file, the last statement needs no full stop.
    fn is_at_end(&self) -> bool {
        matches!(self.token, Token::Sign(".") | Token::End)
    }

    pub fn accept_semicolon(&mut self, is_pool: bool) -> bool {
        if self.token == Token::Sign(";") {
            let first = if is_pool { &mut self.pool } else { &mut self.conjunction };
            first.get_or_insert(self.span);
        }
        self.accept(";")
    }

    pub fn unexpected(&self, wanted: &str) -> Unread {
        let mut fault = Fault::expected(self.lexer.content, self.span.start as usize, vec![wanted], "");
        if self.token == Token::Sign("%*") {
            fault = Fault::new(self.span.range(), "this comment is never closed", "end it with `*%`");
        }
        fault.into()
    }

    pub fn expect(&mut self, sign: &str) -> Result<(), Unread> {
        if self.accept(sign) { Ok(()) } else { Err(self.unexpected(&format!("`{sign}`"))) }
    }

    /// Parses the next statement. Even after an error, the lexer is then at the end of that statement.
    pub fn statement(&mut self) -> Result<Statement<'a>, Unread> {
        (self.depth, self.replacements, self.conjunction, self.pool) = (0, 0, None, None);
        self.advance();
        let first = self.token;
        let mut statement = self.statement_before_full_stop();
        if statement.is_ok() && !self.is_at_end() {
            statement = Err(self.unexpected("a full stop"));
        }
        if first == Token::Directive("#script") {
            let rest = self.lexer.rest();
            self.lexer.at += rest.find("#end").unwrap_or(rest.len());
            self.advance();
        }
        while !self.is_at_end() {
            self.advance();
        }
        // Some statements have a weight or an option after their full stop.
        if matches!(first, Token::Sign(":~") | Token::Directive("#const" | "#external" | "#heuristic"))
            && self.lexer.rest().trim_start().starts_with('[')
        {
            self.lexer.at += self.lexer.rest().find(']').map_or(0, |end| end + 1);
        }
        statement
    }

    /// Parses a query that is given by itself, and needs no full stop.
    pub fn query(&mut self) -> Result<Rule<'a>, Unread> {
        self.advance();
        let rule = self.rule(None, true, 0)?;
        self.accept(".");
        if self.token == Token::End { Ok(rule) } else { Err(self.unexpected("the end of the query")) }
    }

    fn statement_before_full_stop(&mut self) -> Result<Statement<'a>, Unread> {
        let (first, span) = (self.token, self.span);
        let start = span.start as usize;
        match first {
            Token::Sign(":-" | "?-") | Token::Directive("#false") => {
                self.advance();
                if first == Token::Directive("#false") && self.token != Token::Sign(".") {
                    self.expect(":-")?;
                }
                self.rule(None, first == Token::Sign("?-"), start).map(Statement::Rule)
            }
            Token::Sign(":~") => Err(refusal(span, "a weak constraint", "")),
            Token::Directive("#show" | "#defined") => {
                while !self.is_at_end() {
                    self.advance();
                }
                Ok(Statement::Harmless)
            }
            Token::Directive("#const") => self.constant(),
            Token::Directive("#program") => {
                self.advance();
                if self.token != Token::Name("base") {
                    return Err(refusal(span, "`#program`, for any part but `base`,", ""));
                }
                self.advance();
                Ok(Statement::Harmless)
            }
            Token::Directive("#include") => Err(refusal(span, "`#include`", "name that file on the command line")),
            Token::Directive(word) => Err(refusal(span, &format!("`{word}`"), "")),
            _ => {
                let head = self.head()?;
                if self.is_at_end() {
                    let range = start..self.span.end as usize;
                    return Ok(Statement::Rule(Rule { head: Some(head), body: Vec::new(), is_query: false, range }));
                } else if !self.accept(":-") {
                    return Err(self.unexpected("`:-` or a full stop"));
                }
                self.rule(Some(head), false, start).map(Statement::Rule)
            }
        }
    }

    fn constant(&mut self) -> Result<Statement<'a>, Unread> {
        self.advance();
        let Token::Name(name) = self.token else { return Err(self.unexpected("a name")) };
        let span = self.advance();
        self.expect("=")?;
        let start = self.span.start as usize;
        let is_open = |form: &Form| matches!(form, Form::Variable(_) | Form::Pool(_) | Form::Operation("..", _));
        if self.term(0)?.any(&is_open) {
            return Err(Fault::new(start..start, "a `#const` has one value, without variables", "").into());
        }
        Ok(Statement::Constant { name, value: &self.lexer.content[start..self.span.start as usize], span })
    }

    fn head(&mut self) -> Result<Term<'a>, Unread> {
        const LOGIC: &str = "if this is first-order logic, give the file the suffix .fol";
        let start = self.span;
        let mut literals = Vec::new();
        self.literal(&mut literals)?;
        if matches!(self.token, Token::Sign(";" | "|" | ",")) {
            return Err(refusal(self.span, "a disjunction in a head", LOGIC));
        }
        match literals.pop() {
            Some(Literal { negations: 0, test: Test::Atom, mut terms, .. }) => Ok(terms.remove(0)),
            // This is also how a statement of logic begins, as `x = y → y = x` does.
            _ if !matches!(self.token, Token::Sign("." | ":-")) => Err(self.unexpected("`:-` or a full stop")),
            _ => Err(refusal(start, "a negation or a comparison as a head", LOGIC)),
        }
    }

    /// Takes the body of the rule that begins at the offset `start`.
    fn rule(&mut self, head: Option<Term<'a>>, is_query: bool, start: usize) -> Result<Rule<'a>, Unread> {
        let mut body = Vec::new();
        let mut goes_on = self.token != Token::Sign(".");
        while goes_on {
            self.literal(&mut body)?;
            // clingo has no queries, so there a semicolon is left to Prolog.
            goes_on = self.accept(",") || !is_query && self.accept_semicolon(false);
        }
        Ok(Rule { head, body, is_query, range: start..self.span.end as usize })
    }

    /// Refuses what can stand beside a term, or in its place, in a literal.
    fn refuse_aggregate(&self) -> Result<(), Unread> {
        let what = match self.token {
            Token::Sign("{") => "a choice or a count in braces".into(),
            Token::Sign(":") => "a conditional literal".into(),
            Token::Sign("&") => "a theory atom".into(),
            Token::Directive(word) => format!("`{word}`"),
            _ => return Ok(()),
        };
        Err(refusal(self.span, &what, ""))
    }

    /// Takes a literal. `1 < X < 5` adds two to the `body`, and `#true` adds none.
    fn literal(&mut self, body: &mut Vec<Literal<'a>>) -> Result<(), Unread> {
        let mut negations = 0;
        while negations < 2 && self.accept("not") {
            negations += 1;
        }
        let span = self.span;
        match self.token {
            Token::Directive(truth @ ("#true" | "#false")) => {
                if (truth == "#true") == (negations == 1) {
                    body.push(Literal { negations: 0, test: Test::Never, terms: Vec::new(), span });
                }
                self.advance();
                return self.refuse_aggregate();
            }
            Token::Name(name) => {
                let before = self.clone();
                let atom = self.function(name)?;
                if priority(self.token).is_none() && relation(self.token).is_none() {
                    body.push(Literal { negations, test: Test::Atom, terms: vec![atom], span });
                    return self.refuse_aggregate();
                }
                *self = before;
            }
            _ => {}
        }
        self.comparisons(negations == 1, body)
    }

    fn comparisons(&mut self, is_negated: bool, body: &mut Vec<Literal<'a>>) -> Result<(), Unread> {
        self.refuse_aggregate()?;
        let mut left = self.term(0)?;
        self.refuse_aggregate()?;
        if relation(self.token).is_none() {
            let is_atom = |term: &Term| matches!(term.form, Form::Function(..) | Form::Pool(_));
            return Err(match &left.form {
                Form::Operation("-", operands) if operands.len() == 1 && is_atom(&operands[0]) => {
                    refusal(left.span, "classical negation", "give the negated predicate a name of its own")
                }
                _ => self.unexpected("a comparison"),
            });
        }
        let first = body.len();
        while let Some(relations) = relation(self.token) {
            let has_choice = left.any(&|form| matches!(form, Form::Pool(_) | Form::Operation("..", _)));
            if body.len() > first && (is_negated || has_choice) {
                return Err(refusal(self.span, "a chain of comparisons with `not`, a pool or an interval", ""));
            }
            let span = self.advance();
            self.refuse_aggregate()?;
            let right = self.term(0)?;
            let test = Test::Compare(relations[usize::from(is_negated)]);
            body.push(Literal { negations: 0, test, terms: vec![left, right.clone()], span });
            left = right;
        }
        self.refuse_aggregate()
    }
}
