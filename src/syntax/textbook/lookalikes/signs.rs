//! Signs that join terms here, and formulas elsewhere: Z3's `==`, Carnap's `>`, `=` and `!=`, and the `·` of
//! `Fx · x ≠ a`. Which is meant shows in what stands beside the sign.

use super::calls::{Call, call_in_term};
use super::evidence::Evidence;
use super::joined::is_disjunct;
use super::{Likelihood, Rewriter, is_book_atom, push_as_formula, truth};
use crate::syntax::diagnostic::Fault;
use crate::syntax::guess::Choice;
use crate::syntax::operators;
use crate::syntax::textbook::glue::letters;
use crate::syntax::textbook::style::{is_capitalised, is_numeral, is_usual_letter, sole_letter};
use crate::syntax::textbook::tree::{Connective, Item, RawTerm, Span};

/// The connective that a sign would be between formulas.
pub fn connective(sign: &str) -> Option<Connective> {
    match sign {
        "=" | "==" => Some(Connective::Iff),
        "!=" | "≠" => Some(Connective::Xor),
        ">" => Some(Connective::Implies),
        _ => None,
    }
}

fn is_product(term: &RawTerm, content: &str) -> bool {
    operators::canonical(term.span().of(content)) == "·"
}

/// Whether a side is a numeral, or a letter such as `x`.
fn is_plain_term(term: &RawTerm, content: &str) -> bool {
    let name = term.span().of(content);
    term.arguments().is_empty() && (is_numeral(name) || is_usual_letter(name) && !is_capitalised(name))
}

/// Whether a term looks like `P`, `Fa` or `F(x)`, and not like `Ann` or `Size(x)`.
fn looks_like_atom(term: &RawTerm, content: &str) -> bool {
    let name = term.span().of(content);
    is_disjunct(name) && (term.arguments().is_empty() || sole_letter(name).is_some())
}

/// A quick test whether a relation may be a look-alike.
pub fn may_be(sign: &str, sides: &[RawTerm; 2], content: &str) -> bool {
    sign == "=="
        || sides.iter().any(|side| is_product(side, content))
        || connective(sign).is_some() && !sides.iter().any(|side| is_plain_term(side, content))
}

/// Whether a bracket closes between a term's operator and a later sign. The raw tree does not keep brackets.
fn is_bracketed(term: &RawTerm, later: Span, content: &str) -> bool {
    let between = content.get(term.span().end as usize..later.start as usize).unwrap_or_default();
    between.matches(')').count() > between.matches('(').count()
}

/// The factors of `a · b · c`, which stands beside the relation `sign`. A bracket is one factor, because a negation or a
/// quantifier before it covers all of it.
fn factors<'a>(mut term: &'a RawTerm, sign: Span, content: &str) -> Vec<&'a RawTerm> {
    let mut found = Vec::new();
    let mut later = sign;
    while let [left, right] = term.arguments()
        && is_product(term, content)
        && !is_bracketed(term, later, content)
    {
        found.push(right);
        (later, term) = (term.span(), left);
    }
    found.push(term);
    found.reverse();
    found
}

/// Collects what stands between the dots and minus signs of a term, inside its brackets too.
fn collect_operands<'a>(term: &'a RawTerm, content: &str, found: &mut Vec<&'a RawTerm>) {
    if is_product(term, content) || term.span().of(content) == "-" && term.arguments().len() == 1 {
        for inner in term.arguments() {
            collect_operands(inner, content, found);
        }
    } else {
        found.push(term);
    }
}

impl Evidence<'_> {
    /// Whether a side of `==` is a formula: a known atom, a call or a truth value.
    pub(super) fn is_formula_in_z3(&self, side: &RawTerm, content: &str) -> bool {
        let name = side.span().of(content);
        let is_call = Call::of(name, side.arguments()).is_some_and(|call| call != Call::If);
        let is_truth = truth(name).is_some() || matches!(name, "true" | "false");
        (is_call || is_truth || self.is_formula(side, content)) && !self.is_term(side, content)
    }
}

impl Rewriter<'_> {
    /// Whether a name is a capital and then only variables of quantifiers, as `Rxy` may be.
    fn has_bound_letters(&self, term: &RawTerm) -> bool {
        let name = term.span().of(self.content);
        let is_bound = |letters: Vec<&str>| letters[1..].iter().all(|letter| self.bound.contains_key(letter));
        term.arguments().is_empty() && is_book_atom(name) && letters(name).is_some_and(is_bound)
    }

    /// Whether the sides of a relation are formulas.
    fn judge_sides(&self, sign: &str, sides: &[RawTerm; 2]) -> Likelihood {
        let (content, evidence) = (self.content, self.evidence);
        let any = |test: &dyn Fn(&RawTerm) -> bool| sides.iter().any(test);
        let is_z3 = sign == "==" || sign == "!=" && (self.is_in_call || evidence.has_calls);
        let has_term = any(&|side| evidence.is_term(side, content) && !evidence.is_formula(side, content));
        if connective(sign).is_none() || has_term {
            Likelihood::No
        } else if is_z3 && any(&|side| evidence.is_formula_in_z3(side, content))
            || matches!(sign, ">" | "==") && any(&|side| self.has_bound_letters(side))
        {
            Likelihood::Sure
        } else if any(&|side| is_plain_term(side, content)) {
            Likelihood::No
        } else if sign == "==" || any(&|side| evidence.is_formula(side, content)) {
            Likelihood::Maybe
        } else if sign == ">" || is_z3 {
            let is_atom = |side: &RawTerm| {
                let name = side.span().of(content);
                looks_like_atom(side, content) && !is_usual_letter(name)
                    || is_z3 && is_capitalised(name) && !side.arguments().is_empty()
            };
            if sides.iter().all(is_atom) { Likelihood::Maybe } else { Likelihood::No }
        } else {
            Likelihood::No
        }
    }

    /// Whether the `factors` that are not next to a relation's sign are formulas, as `Fx` is in `Fx · x ≠ a`.
    fn judge_factors(&self, factors: &[&RawTerm]) -> Likelihood {
        let content = self.content;
        let mut operands = Vec::new();
        for factor in factors {
            collect_operands(factor, content, &mut operands);
        }
        let is_known = |term: &&RawTerm| self.has_bound_letters(term) || self.evidence.is_formula(term, content);
        // In `A · B = C` and `p · q = r` the letters are more likely terms.
        let is_atom = |term: &&RawTerm| {
            let name = term.span().of(content);
            let is_bare_letter = sole_letter(name).is_some() && term.arguments().is_empty();
            looks_like_atom(term, content) && is_capitalised(name) && !is_bare_letter
        };
        if operands.is_empty() || operands.iter().any(|term| self.evidence.is_term(term, content)) {
            Likelihood::No
        } else if operands.iter().any(is_known) {
            Likelihood::Sure
        } else if operands.iter().all(is_atom) {
            Likelihood::Maybe
        } else {
            Likelihood::No
        }
    }

    fn push_formula(&mut self, term: RawTerm, run: &mut Vec<Item>) -> Result<(), Fault> {
        let mut items = Vec::new();
        push_as_formula(term, self.content, &mut items)?;
        items.into_iter().try_for_each(|item| self.item(item, run))
    }

    /// Appends a relation, or the formulas and connectives that it stands for.
    pub(super) fn relation(
        &mut self,
        sign: Span,
        mut sides: Box<[RawTerm; 2]>,
        run: &mut Vec<Item>,
    ) -> Result<(), Fault> {
        let content = self.content;
        let written = sign.of(content);
        self.quantifiers_before_relation(&mut sides, run);
        let likelihood = self.judge_sides(written, &sides);
        // `==` has no other meaning here to keep, so the likelier reading comes first.
        let is_like_atom = |side: &RawTerm| {
            let name = side.span().of(content);
            is_capitalised(name) && (!side.arguments().is_empty() || sole_letter(name).is_some())
        };
        if written == "==" && likelihood == Likelihood::Maybe && sides.iter().all(is_like_atom) {
            let is_equation = self.accepts(likelihood, Choice::Equivalence, sign);
            if !is_equation && self.is_last_round {
                return self.joined_formulas(Connective::Iff, sign, *sides, run);
            }
            run.push(Item::Relation(sign, sides));
            return Ok(());
        }
        if let Some(connective) = connective(written)
            && self.accepts(likelihood, Choice::Relation, sign)
        {
            return self.joined_formulas(connective, sign, *sides, run);
        }
        let [left, right] = sides.each_ref().map(|side| factors(side, sign, content));
        let (before, after) = (&left[..left.len() - 1], &right[1..]);
        let dot = sides[usize::from(before.is_empty())].span();
        if likelihood == Likelihood::No
            && self.accepts(self.judge_factors(&[before, after].concat()), Choice::Product, dot)
        {
            for &factor in before {
                self.push_formula(factor.clone(), run)?;
                run.push(Item::Connective(Connective::And, dot));
            }
            run.push(Item::Relation(sign, Box::new([left[before.len()].clone(), right[0].clone()])));
            for &factor in after {
                run.push(Item::Connective(Connective::And, dot));
                self.push_formula(factor.clone(), run)?;
            }
            return Ok(());
        }
        if self.is_last_round && (self.is_in_call || written == "==") {
            self.refuse_calls_in_terms(&sides[..])?;
        }
        run.push(Item::Relation(sign, sides));
        Ok(())
    }

    /// Appends two formulas with a connective between them. `!=` binds as tightly as it did, and an arrow as arrows do.
    fn joined_formulas(
        &mut self,
        connective: Connective,
        sign: Span,
        sides: [RawTerm; 2],
        run: &mut Vec<Item>,
    ) -> Result<(), Fault> {
        let mut items = Vec::new();
        for side in sides {
            match truth(side.span().of(self.content)).filter(|_| side.arguments().is_empty()) {
                Some(value) => items.push(Item::Truth(value)),
                None if Call::of(side.span().of(self.content), side.arguments()).is_some() => {
                    self.call(side.span(), side.arguments().into(), &mut items)?
                }
                None => {
                    for &factor in &factors(&side, sign, self.content) {
                        self.push_formula(factor.clone(), &mut items)?;
                        items.push(Item::Connective(Connective::And, side.span()));
                    }
                    items.pop();
                }
            }
            items.push(Item::Connective(connective, sign));
        }
        items.pop();
        if connective == Connective::Xor {
            run.push(Item::Group(sign, items.into()));
        } else {
            run.append(&mut items);
        }
        Ok(())
    }

    /// Refuses a `==` or `!=` between formulas if it is not clear what its operands are.
    pub(super) fn check_comparisons(&self, run: &[Item]) -> Result<(), Fault> {
        let content = self.content;
        let is_comparison =
            |item: &Item| matches!(item, Item::Connective(_, span) if matches!(span.of(content), "==" | "!="));
        let has_rule = run.iter().any(Item::is_rule_sign);
        for (index, item) in run.iter().enumerate() {
            if let Item::Relation(sign, _) = item
                && sign.of(content) == "=="
                && has_rule
            {
                let message = "in a rule `==` is Prolog's test, but this is read as first-order logic";
                return Err(Fault::new(sign.range(), message, "for `equals`, write one `=`"));
            }
            let Item::Connective(_, sign) = item else { continue };
            if !is_comparison(item) {
                continue;
            }
            // Python's `==` binds more loosely than `&` and `|`, and more tightly than `and` and `or`.
            let is_rival = |other: &Item| match other {
                Item::Connective(Connective::And | Connective::Or, span) => {
                    sign.of(content) == "!="
                        || span.of(content).len() > 1 && span.of(content).starts_with(char::is_alphabetic)
                }
                Item::Connective(_, span) => span != sign,
                _ => false,
            };
            let operands = [&run[index - 1], &run[index + 1]];
            if let Some(Item::Group(span, _)) =
                operands.iter().find(|item| matches!(item, Item::Group(span, _) if span.of(content) == "If"))
            {
                return Err(call_in_term(*span, "If"));
            }
            let may_be_term = |item: &&Item| match item {
                Item::Group(span, inner) => span.of(content).starts_with('(') && matches!(**inner, [Item::Atom(..)]),
                other => matches!(other, Item::Relation(..)),
            };
            if run.iter().any(is_rival) || operands.iter().any(may_be_term) {
                let message = format!("it is not clear what this `{}` joins", sign.of(content));
                return Err(Fault::new(
                    sign.range(),
                    message,
                    "between formulas write `<->` or `xor`, and between terms `=` or `≠`",
                ));
            }
        }
        Ok(())
    }
}
