//! From tokens to a tree, by the priorities of the operators. Formulas and terms are not yet told apart.

use super::settings::{LOOSEST, Logical, Operator, QUANTIFIER, Settings};
use super::tokens::{Shape, Token};
use crate::logic::Fixity;
use crate::syntax::MAX_NESTING;
use crate::syntax::diagnostic::Fault;
use crate::syntax::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// A name with its arguments, if any, which may be written as an operator or be a sign of logic.
    Apply(Option<Fixity>, Option<Logical>),
    /// The span is the variable's, and the one part is the body.
    Quantified {
        is_universal: bool,
    },
    List {
        has_tail: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Node {
    pub span: Span,
    pub form: Form,
    pub parts: Vec<Node>,
    height: usize,
}

pub struct Parser<'a> {
    pub content: &'a str,
    pub settings: &'a Settings,
}

/// The tokens that are left, last first, with runs of signs cut into operators.
type Rest<'a> = Vec<(Span, &'a Shape)>;

fn is_comma(token: &Token) -> bool {
    matches!(token.shape, Shape::Comma)
}

impl Parser<'_> {
    /// Parses all of `tokens` as one expression. If there are none, the error points to the span `around` them.
    pub fn whole(&self, tokens: &[Token], around: Span, depth: usize) -> Result<Node, Fault> {
        let mut rest = Rest::new();
        for Token { span, shape } in tokens {
            let mut start = span.start;
            while start < span.end {
                let run = Span::new(start, span.end).of(self.content);
                let length = if matches!(shape, Shape::Signs) { self.settings.first_token(run) } else { run.len() };
                rest.push((Span::new(start, start + length as u32), shape));
                start += length as u32;
            }
        }
        rest.reverse();
        let node = self.expression(&mut rest, LOOSEST, around, depth)?;
        let Some(&(span, _)) = rest.last() else { return Ok(node) };
        if self.settings.operator(span.of(self.content), Fixity::Infix).is_some() && rest.len() > 1 {
            let message = format!(
                "this `{}` needs brackets: it does not group with the operator before it",
                span.of(self.content)
            );
            return Err(Fault::new(span.range(), message, "write `(a * b) * c` or `a * (b * c)`, and so too for `->`"));
        }
        let before = self.content[..span.start as usize].trim_end_matches([' ', '\t']);
        let hint = if before.ends_with(['~', '!']) {
            "Prover9's negation is `-`"
        } else if before.ends_with('\n') {
            "is a full stop missing at the end of the line before?"
        } else {
            ""
        };
        Err(Fault::expected(self.content, span.start as usize, vec!["an operator", "the end of the formula"], hint))
    }

    fn node(&self, span: Span, form: Form, parts: Vec<Node>) -> Result<Node, Fault> {
        let height = parts.iter().map(|part| part.height + 1).max().unwrap_or(0);
        if height > MAX_NESTING {
            Err(Fault::too_deep(span.start as usize))
        } else {
            Ok(Node { span, form, parts, height })
        }
    }

    fn applied(&self, span: Span, fixity: Option<Fixity>, parts: Vec<Node>) -> Result<Node, Fault> {
        self.node(span, Form::Apply(fixity, self.settings.logical(span.of(self.content))), parts)
    }

    /// Whether an operand begins with the next token. A word that is an operator, such as `v`, can also be a name.
    fn has_operand(&self, rest: &[(Span, &Shape)]) -> bool {
        match rest {
            [] | [.., (_, Shape::Comma | Shape::Cons)] => false,
            [.., (_, Shape::Round(_)), (_, Shape::Signs)] => true,
            [.., (span, Shape::Signs)] => {
                let is = |fixity| self.settings.operator(span.of(self.content), fixity).is_some();
                is(Fixity::Prefix) || !is(Fixity::Infix) && !is(Fixity::Postfix)
            }
            _ => true,
        }
    }

    /// Takes the longest expression of at most `max_priority`, by precedence climbing.
    fn expression(&self, rest: &mut Rest, max_priority: u32, around: Span, depth: usize) -> Result<Node, Fault> {
        let (mut left, mut priority) = self.operand(rest, max_priority, around, depth)?;
        while let [after @ .., (sign, Shape::Name | Shape::Signs)] = &rest[..] {
            let sign = *sign;
            let name = sign.of(self.content);
            let fits = |found: &Operator| found.priority <= max_priority && priority <= found.left;
            let postfix = self.settings.operator(name, Fixity::Postfix).filter(fits);
            let infix = self.settings.operator(name, Fixity::Infix).filter(fits);
            let operator = match (infix, postfix) {
                (Some(infix), None) => infix,
                (Some(infix), Some(_)) if self.has_operand(after) => infix,
                (_, Some(postfix)) => postfix,
                (None, None) => break,
            };
            rest.pop();
            let mut parts = vec![left];
            if operator.fixity == Fixity::Infix {
                self.right_operands(rest, &mut parts, sign, operator, depth + 1)?;
            }
            left = self.applied(sign, Some(operator.fixity), parts)?;
            priority = operator.priority;
        }
        Ok(left)
    }

    /// Takes the right operand of an infix operator. For `&` and `|` it takes the whole run of operands, so that a long
    /// conjunction makes a wide tree and not a deep one.
    fn right_operands(
        &self,
        rest: &mut Rest,
        parts: &mut Vec<Node>,
        sign: Span,
        operator: Operator,
        depth: usize,
    ) -> Result<(), Fault> {
        let name = sign.of(self.content);
        if operator.right < operator.priority
            || !matches!(self.settings.logical(name), Some(Logical::And | Logical::Or))
        {
            parts.push(self.expression(rest, operator.right, sign, depth)?);
            return Ok(());
        }
        // Where the operator groups to the right, its left limit is the priority just below its own.
        loop {
            parts.push(self.expression(rest, operator.left, sign, depth)?);
            if rest.pop_if(|(next, _)| next.of(self.content) == name).is_none() {
                return Ok(());
            }
        }
    }

    /// Takes an expression with no infix or postfix operator at its top, and returns it with its priority.
    fn operand(&self, rest: &mut Rest, max_priority: u32, around: Span, depth: usize) -> Result<(Node, u32), Fault> {
        if depth > MAX_NESTING {
            return Err(Fault::too_deep(around.start as usize));
        }
        let first = if self.has_operand(rest) { rest.pop() } else { None };
        let Some((span, shape)) = first else {
            let is_arrow = self.content[around.start as usize..].starts_with("=>")
                || self.content[around.start as usize..].starts_with("<=>");
            let hint = if is_arrow { "Prover9's arrows are `->` and `<->`" } else { "" };
            return Err(Fault::new(around.range(), "a formula or a term is missing here", hint));
        };
        match shape {
            Shape::Round(inner) => return Ok((self.whole(inner, span, depth + 1)?, 0)),
            Shape::List(inner) => return Ok((self.list(inner, span, depth + 1)?, 0)),
            _ => {}
        }
        let name = span.of(self.content);
        let has_arguments = matches!(rest.last(), Some((_, Shape::Round(inner))) if inner.iter().any(is_comma));
        if let (Some(sign @ (Logical::Forall | Logical::Exists)), &[_, .., (variable, Shape::Name)]) =
            (self.settings.logical(name), &rest[..])
        {
            rest.pop();
            let body = self.expression(rest, QUANTIFIER, span, depth + 1)?;
            let form = Form::Quantified { is_universal: sign == Logical::Forall };
            Ok((self.node(variable, form, vec![body])?, QUANTIFIER.min(max_priority)))
        } else if let Some(prefix) = self.settings.operator(name, Fixity::Prefix)
            && self.has_operand(rest)
            && !has_arguments
        {
            let inner = self.expression(rest, prefix.right, span, depth + 1)?;
            Ok((self.applied(span, Some(Fixity::Prefix), vec![inner])?, prefix.priority.min(max_priority)))
        } else if let Some((brackets, Shape::Round(inner))) = rest.pop_if(|(_, shape)| matches!(shape, Shape::Round(_)))
        {
            Ok((self.applied(span, None, self.listed(inner, brackets, depth + 1)?)?, 0))
        } else {
            Ok((self.applied(span, None, Vec::new())?, 0))
        }
    }

    fn listed(&self, tokens: &[Token], around: Span, depth: usize) -> Result<Vec<Node>, Fault> {
        tokens.split(is_comma).map(|item| self.whole(item, around, depth)).collect()
    }

    /// `[]`, `[a, b]` or `[a, b : tail]`.
    fn list(&self, tokens: &[Token], span: Span, depth: usize) -> Result<Node, Fault> {
        let cons = tokens.iter().position(|token| matches!(token.shape, Shape::Cons));
        let items = &tokens[..cons.unwrap_or(tokens.len())];
        let mut parts = if tokens.is_empty() { Vec::new() } else { self.listed(items, span, depth)? };
        if let Some(cons) = cons {
            parts.push(self.whole(&tokens[cons + 1..], span, depth)?);
        }
        self.node(span, Form::List { has_tail: cons.is_some() }, parts)
    }
}
