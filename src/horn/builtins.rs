//! The built-in goals of a logic program, but for negation, which takes an engine.

use std::cmp::Ordering;

use super::arithmetic::{Calculator, EvaluationError};
use super::rules::RuleId;
use crate::logic::{Bank, Builtin, Number, Symbol, Term, Unifier, Var};
use crate::syntax::text_of;

/// Why a program cannot be run to its end.
#[derive(Clone, Debug)]
pub struct RuntimeError {
    /// The rule that has the goal, and then some of those that led to it.
    pub rules: Vec<RuleId>,
    pub goal: Term,
    pub cause: Cause,
}

#[derive(Clone, Debug)]
pub enum Cause {
    Evaluation(EvaluationError),
    /// The negations that wait for each other, from the goal round to the goal.
    Cycle(Vec<Term>),
}

#[derive(Default)]
pub struct Builtins {
    pub calculator: Calculator,
    unifier: Unifier,
}

impl Builtins {
    /// A true atom that the goal must unify with, or `None` if it is false. The goal's variables are numbered from 0.
    /// `EvaluationError::Unbound` says that it has to wait.
    pub fn solve(&mut self, builtin: Builtin, goal: Term, bank: &mut Bank) -> Result<Option<Term>, EvaluationError> {
        let (predicate, [a, b]) = (bank.terms.symbol(goal), [0, 1].map(|place| bank.terms.arg(goal, place)));
        let holds = match builtin {
            Builtin::Unify => return Ok(Some(bank.terms.app(predicate, &[Var(0).into(); 2]))),
            Builtin::Is => {
                let value = self.calculator.value(b, bank)?;
                let constant = self.calculator.constant(value, bank)?;
                return Ok(Some(bank.terms.app(predicate, &[constant, b])));
            }
            Builtin::Kind if a.is_var() => return Err(EvaluationError::Unbound),
            Builtin::Kind => {
                let kind = bank.constant(["float", "integer", "atom", "nil", "string", "compound"][kind(a, bank)]);
                return Ok(Some(bank.terms.app(predicate, &[a, kind])));
            }
            Builtin::Same | Builtin::Differ if a != b && self.unifier.unify(&bank.terms, (a, 0), (b, 0)) => {
                return Err(EvaluationError::Unbound);
            }
            Builtin::Same => a == b,
            Builtin::Differ => a != b,
            Builtin::Order(outcomes) => outcomes.admit(self.order(a, b, bank)?),
            Builtin::Compare(_) if !bank.terms.is_ground(goal) => return Err(EvaluationError::Unbound),
            Builtin::Compare(outcomes) => {
                outcomes.admit(self.calculator.value(a, bank)?.compare(&self.calculator.value(b, bank)?)?)
            }
            Builtin::Fails(_) => unreachable!("the engines solve negations"),
        };
        Ok(holds.then_some(goal))
    }

    /// The standard order of terms.
    pub fn order(&mut self, mut a: Term, mut b: Term, bank: &Bank) -> Result<Ordering, EvaluationError> {
        let (terms, signature) = (&bank.terms, &bank.signature);
        while a != b && !a.is_var() && !b.is_var() && terms.symbol(a) == terms.symbol(b) {
            (a, b) = terms
                .args(a)
                .iter()
                .copied()
                .zip(terms.args(b).iter().copied())
                .find(|(a, b)| a != b)
                .unwrap_or((a, a));
        }
        if a == b {
            return Ok(Ordering::Equal);
        } else if a.is_var() || b.is_var() {
            return Err(EvaluationError::Unbound);
        }
        let (kinds, names) =
            ([a, b].map(|term| kind(term, bank)), [a, b].map(|term| signature.name(terms.symbol(term))));
        let ranks = kinds.map(|kind| [0, 0, 3, 2, 1, 4][kind]);
        if ranks == [0, 0] {
            let by_value = self.calculator.value(a, bank)?.compare(&self.calculator.value(b, bank)?)?;
            return Ok(by_value.then(kinds[0].cmp(&kinds[1])).then(names[0].cmp(names[1])));
        }
        let texts = names.map(|name| text_of(name).map_or(name.into(), std::borrow::Cow::from));
        Ok((ranks[0], terms.arity(a), &texts[0], kinds[0]).cmp(&(ranks[1], terms.arity(b), &texts[1], kinds[1])))
    }
}

/// Float, integer, atom, the empty list, string or compound, from 0.
fn kind(term: Term, bank: &Bank) -> usize {
    let symbol = bank.terms.symbol(term);
    match bank.signature.name(symbol) {
        _ if bank.terms.arity(term) > 0 => 5,
        _ if symbol == Symbol::NIL => 3,
        name if name.starts_with('"') => 4,
        name => Number::named(name).map_or(2, |number| usize::from(matches!(number, Number::Integer(_)))),
    }
}
