//! From pest's pairs to raw statements. The precedence of operators in terms is settled here.

use std::iter::Peekable;

use pest::iterators::{Pair, Pairs};

use super::explain::{formula_as_term, term_as_formula};
use super::lookalikes::{calls, check_connectives};
use super::parse::{Rule, parse};
use super::tree::{Binder, Connective, Item, Quantifier, RawStatement, RawTerm, Sentence, SentenceKind, Span};
use crate::syntax::MAX_NESTING;
use crate::syntax::diagnostic::Fault;

/// Builds the raw tree of one statement or term.
pub struct TreeBuilder<'a> {
    pub content: &'a str,
    /// Where the parsed text begins in `content`.
    pub start: usize,
}

/// The pairs of one rule that are still to be taken.
type Run<'a> = Peekable<Pairs<'a, Rule>>;
/// A result with the height of its tree. The height is checked apart from the nesting of brackets, because a long chain
/// of operators is deep without any.
type WithHeight<T> = Result<(T, usize), Fault>;

fn begins_term(pair: &Pair<Rule>) -> bool {
    matches!(pair.as_rule(), Rule::application | Rule::list | Rule::bracketed | Rule::negative)
}

impl TreeBuilder<'_> {
    fn span(&self, pair: &Pair<Rule>) -> Span {
        Span::new((self.start + pair.as_span().start()) as u32, (self.start + pair.as_span().end()) as u32)
    }

    fn check_depth(&self, depth: usize) -> Result<(), Fault> {
        if depth > MAX_NESTING { Err(Fault::too_deep(self.start)) } else { Ok(()) }
    }

    /// `None` for a Prolog directive, which is skipped.
    pub fn statement(&self, pair: Pair<Rule>) -> Result<Option<RawStatement>, Fault> {
        let mut label = None;
        let mut kind = SentenceKind::Assertion;
        let mut formula = None;
        let mut premises = Box::default();
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::label => label = part.into_inner().next().map(|name| self.span(&name)),
                Rule::query_mark if !part.as_str().starts_with('?') => kind = SentenceKind::Conclusion,
                Rule::query_mark | Rule::question_mark if kind == SentenceKind::Assertion => kind = SentenceKind::Query,
                Rule::denial_mark => kind = SentenceKind::Denial,
                Rule::turnstile | Rule::question_mark if kind == SentenceKind::Denial => {
                    let message = "`:-` says that a formula is false, so it cannot begin a query";
                    return Err(Fault::new(self.span(&part).range(), message, "leave the `:-` out"));
                }
                Rule::turnstile => {
                    premises = formula.take().map(|list| self.premises(list)).transpose()?.unwrap_or_default();
                    kind = SentenceKind::Conclusion;
                }
                Rule::formula => formula = Some(part),
                Rule::declaration => return Ok(Some(self.declaration(part))),
                _ => {}
            }
        }
        let Some(formula) = formula else { return Ok(None) };
        let items = self.items(formula, 0)?;
        if kind == SentenceKind::Conclusion
            && let Some(Item::Connective(_, comma)) =
                items.iter().find(|item| matches!(item, Item::Connective(Connective::Comma, _)))
        {
            let message = "a comma in a conclusion means `or` in some books and `and` in others";
            return Err(Fault::new(comma.range(), message, "write `|` or `&`"));
        }
        Ok(Some(RawStatement::Formula(Sentence { start: self.start as u32, label, kind, items, premises })))
    }

    fn declaration(&self, pair: Pair<Rule>) -> RawStatement {
        let words = pair.into_inner().filter(|word| word.as_rule() != Rule::end);
        let spans: Vec<Span> = words.map(|word| self.span(&word)).collect();
        RawStatement::Declaration { keyword: spans[0], names: spans[1..].into() }
    }

    /// The formulas between the commas of `A, B` or `{A, B}`.
    fn premises(&self, list: Pair<Rule>) -> Result<Box<[Sentence]>, Fault> {
        let mut run = list.into_inner();
        if let Some(set) = run.peek().filter(|only| run.len() == 1 && only.as_str().starts_with('{')) {
            run = set.into_inner().next().map_or(run, Pair::into_inner);
        }
        let mut run = run.peekable();
        let mut premises = Vec::new();
        while let Some(start) = run.peek().map(|first| self.span(first).start) {
            let items = self.items_before(&mut run, Rule::comma, 0)?;
            premises.push(Sentence {
                start,
                label: None,
                kind: SentenceKind::Assertion,
                items,
                premises: Box::default(),
            });
        }
        Ok(premises.into())
    }

    fn items(&self, formula: Pair<Rule>, depth: usize) -> Result<Box<[Item]>, Fault> {
        self.check_depth(depth)?;
        self.items_before(&mut formula.into_inner().peekable(), Rule::EOI, depth)
    }

    /// Takes items from `run`, up to and including the first pair of the rule `last`.
    fn items_before(&self, run: &mut Run, last: Rule, depth: usize) -> Result<Box<[Item]>, Fault> {
        let mut items = Vec::new();
        while let Some(pair) = run.next().filter(|pair| pair.as_rule() != last) {
            items.push(if let Some(continuation) = run.next_if(|next| next.as_rule() == Rule::continuation) {
                // The bracket held a term, as in `(x * y) * z = u`, and is parsed again as one.
                let again = TreeBuilder { start: self.span(&pair).start as usize, ..*self };
                let atom = parse(Rule::infix_atom, self.content, again.start)
                    .map_err(|fault| formula_as_term(self.content, self.span(&continuation)).unwrap_or(fault))?;
                again.atom(atom, depth)?
            } else {
                self.item(pair, depth)?
            });
        }
        check_connectives(&items, self.content)?;
        Ok(items.into())
    }

    fn item(&self, pair: Pair<Rule>, depth: usize) -> Result<Item, Fault> {
        let span = self.span(&pair);
        let connective = match pair.as_rule() {
            Rule::not => return Ok(Item::Not(span)),
            Rule::truth => return Ok(Item::Truth(pair.as_str().starts_with(['t', 'T', '⊤']))),
            Rule::quantifier => return Ok(Item::Binder(Box::new(self.binder(pair, depth)?))),
            Rule::atom | Rule::list_atom => return self.atom(pair, depth),
            Rule::call => return self.call(pair, depth),
            Rule::joined => return Ok(Item::Atom(span, Box::default())),
            Rule::group => {
                let inner = pair.into_inner().next().map(|formula| self.items(formula, depth + 1));
                return Ok(Item::Group(span, inner.transpose()?.unwrap_or_default()));
            }
            Rule::and | Rule::bullet | Rule::stop => Connective::And,
            Rule::or | Rule::vee => Connective::Or,
            Rule::xor | Rule::differs => Connective::Xor,
            Rule::implies => Connective::Implies,
            Rule::iff | Rule::same => Connective::Iff,
            Rule::comma => Connective::Comma,
            Rule::semicolon => Connective::Semicolon,
            _ => Connective::If,
        };
        Ok(Item::Connective(connective, span))
    }

    fn call(&self, pair: Pair<Rule>, depth: usize) -> Result<Item, Fault> {
        let mut parts = pair.into_inner();
        let name = parts.next().map(|name| self.span(&name)).unwrap_or_default();
        let items = parts.next().map(|formula| self.items(formula, depth + 1)).transpose()?.unwrap_or_default();
        calls::expand(name, calls::split_at_commas(items), self.content)
    }

    fn binder(&self, pair: Pair<Rule>, depth: usize) -> Result<Binder, Fault> {
        let span = self.span(&pair);
        let mut run = pair.into_inner().peekable();
        let mut binder =
            Binder { quantifier: Quantifier::Forall, variables: Vec::new(), bound: None, span, dotted: false };
        while let Some(part) = run.next() {
            match part.as_rule() {
                Rule::exists | Rule::typed_exists => binder.quantifier = Quantifier::Exists,
                Rule::exactly_one => binder.quantifier = Quantifier::ExactlyOne,
                Rule::variable | Rule::glued | Rule::typed_variable => binder.variables.push(self.span(&part)),
                Rule::bound => binder.bound = Some((self.span(&part), self.term(&mut run, depth)?.0)),
                Rule::wide => binder.dotted = true,
                _ => {}
            }
        }
        Ok(binder)
    }

    fn atom(&self, pair: Pair<Rule>, depth: usize) -> Result<Item, Fault> {
        let span = self.span(&pair);
        let mut run = pair.into_inner().peekable();
        let is_application = run.len() == 1 && run.peek().is_some_and(|only| only.as_rule() == Rule::application);
        match (self.term(&mut run, depth)?.0, run.next()) {
            (left, Some(sign)) => Ok(Item::Relation(self.span(&sign), Box::new([left, self.term(&mut run, depth)?.0]))),
            (RawTerm::Apply(name, args), None) if is_application => Ok(Item::Atom(name, args)),
            _ => Err(term_as_formula(self.content, span)),
        }
    }

    /// The terms among some pairs.
    pub fn terms(&self, pairs: Pairs<Rule>, depth: usize) -> WithHeight<Box<[RawTerm]>> {
        let mut run = pairs.peekable();
        let mut terms = Vec::new();
        let mut tallest = 0;
        while let Some(next) = run.peek() {
            if begins_term(next) {
                let (term, height) = self.term(&mut run, depth)?;
                terms.push(term);
                tallest = tallest.max(height);
            } else {
                run.next();
            }
        }
        Ok((terms.into(), tallest))
    }

    /// A sum of products.
    fn term(&self, run: &mut Run, depth: usize) -> WithHeight<RawTerm> {
        let product = |run: &mut Run| self.chain(run, &[Rule::times], depth, |run| self.factor(run, depth));
        self.chain(run, &[Rule::plus, Rule::minus], depth, product)
    }

    /// Operands joined by any of the `signs`, grouped to the left.
    fn chain(
        &self,
        run: &mut Run,
        signs: &[Rule],
        depth: usize,
        operand: impl Fn(&mut Run) -> WithHeight<RawTerm>,
    ) -> WithHeight<RawTerm> {
        let (mut left, mut height) = operand(run)?;
        while let Some(sign) = run.next_if(|next| signs.contains(&next.as_rule())) {
            let (right, right_height) = operand(run)?;
            left = RawTerm::Apply(self.span(&sign), Box::new([left, right]));
            height = height.max(right_height) + 1;
            self.check_depth(depth + height)?;
        }
        Ok((left, height))
    }

    /// A primary term with any `-` before it and `⁻¹` after it. `⁻¹` binds more tightly.
    fn factor(&self, run: &mut Run, depth: usize) -> WithHeight<RawTerm> {
        let signs = |run: &mut Run, rule| -> Vec<Span> {
            std::iter::from_fn(|| run.next_if(|next| next.as_rule() == rule)).map(|sign| self.span(&sign)).collect()
        };
        let before = signs(run, Rule::negative);
        let (term, height) = self.primary(run.next().ok_or_else(|| Fault::too_deep(self.start))?, depth)?;
        let after = signs(run, Rule::inverse);
        let height = height + before.len() + after.len();
        self.check_depth(depth + height)?;
        let outward = after.into_iter().chain(before.into_iter().rev());
        Ok((outward.fold(term, |term, sign| RawTerm::Apply(sign, Box::new([term]))), height))
    }

    /// A name, an application, a list or a term in brackets.
    fn primary(&self, pair: Pair<Rule>, depth: usize) -> WithHeight<RawTerm> {
        self.check_depth(depth)?;
        let rule = pair.as_rule();
        let span = self.span(&pair);
        let mut parts = pair.into_inner();
        if rule == Rule::name {
            return Ok((RawTerm::Apply(span, Box::default()), 0));
        } else if rule == Rule::bracketed {
            return self.term(&mut parts.peekable(), depth + 1);
        } else if rule == Rule::list {
            let has_tail = parts.clone().any(|part| part.as_rule() == Rule::tail);
            let (items, height) = self.terms(parts, depth + 1)?;
            return Ok((RawTerm::List { span, items, has_tail }, height + 1));
        }
        let name = parts.next().map(|name| self.span(&name)).unwrap_or_default();
        let (args, height) = self.terms(parts, depth + 1)?;
        let height = height + usize::from(!args.is_empty());
        Ok((RawTerm::Apply(name, args), height))
    }
}
