//! Demodulation: rewriting to normal form with the active unit equations, innermost first.
//!
//! With `f(x) = x`, the clause `P(g(f(a)))` becomes `P(g(a))`. The term that a step replaces is the *redex*.
//!
//! Terms are shared, so each remembers what it rewrites to, or else the date at which it was in normal form. Only
//! rules newer than that date are tried on it again. A remembered step counts only while its rule is active, so it
//! never outlives that rule's assumptions.

use super::{Redundancy, Simplifier};
use crate::logic::{Symbol, Term, Var};
use crate::saturate::clauses::active::{ActiveSet, Demodulator};
use crate::saturate::clauses::arena::{self, Arena, LEFT, note};
use crate::saturate::clauses::draft::{Action, Draft, Inference, Position, unite};
use crate::saturate::clauses::matching::{Matcher, instantiate};
use crate::saturate::completeness::Loss;
use crate::saturate::index::Cursor;
use crate::saturate::order::Order;
use crate::saturate::workspace::Workspace;

/// What `redex` rewrites to, if that is smaller. It is the instance of the rule's left side under `value`.
pub fn reduct(
    terms: &mut Arena,
    order: &mut Order,
    rule: &Demodulator,
    redex: Term,
    value: &impl Fn(Var) -> Term,
) -> Option<Term> {
    let Some([greater, smaller]) = rule.guard else {
        return Some(instantiate(terms, rule.right, value));
    };
    order.steps += 2 * u64::from(terms.size(smaller));
    let greater = if greater == rule.left { redex } else { instantiate(terms, greater, value) };
    let smaller = instantiate(terms, smaller, value);
    if greater != smaller && !order.greater(terms, greater, smaller) {
        return None;
    }
    let result = instantiate(terms, rule.right, value);
    (greater != smaller || order.greater(terms, redex, result)).then_some(result)
}

/// Whether rewriting `redex` to `result` in the positive unit `redex = other` makes that clause redundant. It does
/// unless the rule is no more general there and no smaller (encompassment demodulation, by Duarte and Korovin).
pub fn may_rewrite_top(
    terms: &mut Arena,
    order: &mut Order,
    rule: &Demodulator,
    redex: Term,
    result: Term,
    other: Term,
) -> bool {
    terms.size(redex) != terms.size(rule.left)
        || !Matcher::default().are_variants(terms, rule.left, redex)
        || other == result
        || order.greater(terms, other, result)
}

/// A term has grown past the limit on size, or its rewriting has gone on too long.
struct Runaway;

/// A rewrite step at the top of a term.
#[derive(Clone, Copy)]
struct Step {
    /// An index into the active set's demodulators.
    rule: u32,
    result: Term,
}

/// Rewrites one draft, and records each step in its history.
struct Rewriter<'a> {
    terms: &'a mut Arena,
    order: &'a mut Order,
    cursor: &'a mut Cursor,
    active: &'a ActiveSet,
    draft: &'a mut Draft,
    max_size: u32,
    /// The literal being rewritten.
    literal: usize,
}

impl Simplifier<'_> {
    /// Brings the clause to normal form, and says whether that changed it.
    pub(super) fn rewrite(&mut self, draft: &mut Draft) -> Result<bool, Redundancy> {
        if self.active.demodulators.is_empty() {
            return Ok(false);
        }
        let steps = draft.history.len();
        let Workspace { terms, order, cursor, max_size, .. } = &mut *self.space;
        let active = self.active;
        let outcome = Rewriter { terms, order, cursor, active, draft, max_size: *max_size, literal: 0 }.clause();
        outcome.map_err(|Runaway| self.abandon(Loss::TooLarge))?;
        Ok(draft.history.len() > steps)
    }
}

impl Rewriter<'_> {
    fn clause(&mut self) -> Result<(), Runaway> {
        for index in 0..self.draft.literals.len() {
            let literal = self.draft.literals[index];
            self.literal = index;
            let atom = match self.terms.sides(literal.atom()) {
                Some(sides) if literal.is_positive() && self.draft.literals.len() == 1 => self.unit_equation(sides)?,
                _ => self.arguments(literal.atom(), 0)?,
            };
            self.draft.literals[index] = literal.with_atom(atom);
        }
        if arena::size(self.terms, &self.draft.literals) > self.max_size { Err(Runaway) } else { Ok(()) }
    }

    fn unit_equation(&mut self, [left, right]: [Term; 2]) -> Result<Term, Runaway> {
        let left = self.side(left, right, LEFT)?;
        let right = self.side(right, left, LEFT + self.terms.size(left))?;
        Ok(self.terms.app(Symbol::EQUALS, &[left, right]))
    }

    /// As `term`, for a side of a positive unit equation, where steps at the top must pass `may_rewrite_top`.
    fn side(&mut self, mut term: Term, other: Term, offset: u32) -> Result<Term, Runaway> {
        while term != other && !self.is_normal(term) {
            term = self.arguments(term, offset)?;
            let Some(step) = self.step(term) else { break };
            let rule = &self.active.demodulators[step.rule as usize];
            let allowed = may_rewrite_top(self.terms, self.order, rule, term, step.result, other);
            // If the usual step is not allowed here, one by another rule may be.
            let step = if allowed { Some(step) } else { self.search(term, 0, Some(other)) };
            let Some(step) = step else { break };
            term = self.take(step, offset)?;
        }
        Ok(term)
    }

    #[inline]
    fn is_normal(&self, term: Term) -> bool {
        term.is_var()
            || self.terms.note(term, note::STAMP) == self.active.rewriting.date()
                && self.terms.note(term, note::LINK) == 0
    }

    /// The normal form of a term that stands at `offset` in its literal.
    #[inline]
    fn term(&mut self, mut term: Term, offset: u32) -> Result<Term, Runaway> {
        while !self.is_normal(term) {
            if self.remembered(term).is_none() {
                term = self.arguments(term, offset)?;
            }
            let Some(step) = self.step(term) else { break };
            term = self.take(step, offset)?;
        }
        Ok(term)
    }

    /// The term with its arguments in normal form.
    fn arguments(&mut self, term: Term, mut offset: u32) -> Result<Term, Runaway> {
        let mut args = smallvec::SmallVec::<[Term; 8]>::new();
        let mut changed = false;
        offset += 1;
        for index in 0..self.terms.arity(term) {
            let old = self.terms.arg(term, index);
            let new = self.term(old, offset)?;
            changed |= new != old;
            offset += self.terms.size(new);
            args.push(new);
        }
        self.cursor.steps += if changed { 6 } else { 1 };
        let term = if changed { self.terms.app(self.terms.symbol(term), &args) } else { term };
        if self.terms.size(term) > self.max_size { Err(Runaway) } else { Ok(term) }
    }

    /// The step that the term remembers, if its rule is still active.
    #[inline]
    fn remembered(&self, term: Term) -> Option<Step> {
        let result = self.terms.note(term, note::LINK).checked_sub(1)?;
        let rule = self.terms.note(term, note::STAMP);
        self.active.alive[self.active.demodulators[rule as usize].slot as usize]
            .then_some(Step { rule, result: Term::from_bits(result) })
    }

    /// Finds a step at the top of a term whose arguments are normal, and has the term remember the outcome.
    fn step(&mut self, term: Term) -> Option<Step> {
        if self.is_normal(term) {
            return None;
        }
        self.remembered(term).or_else(|| {
            let since = if self.terms.note(term, note::LINK) == 0 { self.terms.note(term, note::STAMP) } else { 0 };
            let step = self.search(term, since, None);
            let (stamp, link) = match step {
                Some(Step { rule, result }) => (rule, result.bits() + 1),
                None => (self.active.rewriting.date(), 0),
            };
            self.terms.set_note(term, note::STAMP, stamp);
            self.terms.set_note(term, note::LINK, link);
            step
        })
    }

    /// Asks the index for a step by a rule newer than `since`. `opposite` is the other side, if the term is a side of a
    /// positive unit equation.
    fn search(&mut self, term: Term, since: u32, opposite: Option<Term>) -> Option<Step> {
        let active = self.active;
        let order = &mut *self.order;
        let mut step = None;
        active.rewriting.generalisations(self.terms, self.cursor, term, since, |entry, bindings, terms| {
            let rule = &active.demodulators[entry as usize];
            if entry >= since
                && active.alive[rule.slot as usize]
                && let Some(result) = reduct(terms, order, rule, term, &|var| bindings[var.index()])
                && opposite.is_none_or(|other| may_rewrite_top(terms, order, rule, term, result, other))
            {
                step = Some(Step { rule: entry, result });
            }
            step.is_some()
        });
        step
    }

    /// Records a step, and returns its result.
    fn take(&mut self, Step { rule, result }: Step, offset: u32) -> Result<Term, Runaway> {
        let max_steps = 10 * self.max_size as usize;
        if self.terms.size(result) > self.max_size || self.draft.history.len() > max_steps {
            return Err(Runaway);
        }
        let rule = &self.active.demodulators[rule as usize];
        let clause = &self.active[rule.slot];
        let main = Position::new(0, self.literal, offset);
        let side = Position::new(clause.id, 0, rule.offset);
        self.draft.history.push(Inference { action: Action::Rewrite, main, side });
        unite(&mut self.draft.assumptions, &clause.assumptions);
        self.cursor.steps += 6;
        Ok(result)
    }
}
