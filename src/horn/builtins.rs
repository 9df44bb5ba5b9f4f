//! The built-in goals of a logic program: unification, comparisons, arithmetic and tests of type.
//!
//! Negation is not here, as it takes an engine to run the negated goal.

use std::cmp::Ordering;

use super::arithmetic::{Calculator, EvaluationError};
use super::rules::RuleId;
use crate::logic::{Bank, Builtin, Limits, Number, Signature, Symbol, Term, Unifier, Var};
use crate::syntax::unquote_prolog;

/// How many of the rules that led to an error are recorded.
pub const MOST_CALLERS: usize = 1_000;

/// Why a program cannot be run to its end.
#[derive(Clone, Debug)]
pub struct RuntimeError {
    /// The rule that has the goal in its body, and then some of the rules that led to it.
    pub rules: Vec<RuleId>,
    pub goal: Term,
    pub cause: Cause,
}

#[derive(Clone, Debug)]
pub enum Cause {
    Evaluation(EvaluationError),
    /// The goal is a negation that depends on itself. These are the negations on the cycle, the goal first.
    Cycle(Vec<Term>),
}

/// Solves built-in goals. An engine keeps one, for the sake of its caches.
#[derive(Default)]
pub struct Builtins {
    pub calculator: Calculator,
    unifier: Unifier,
}

impl Builtins {
    pub fn new(limits: &Limits) -> Builtins {
        Builtins { calculator: Calculator::new(limits), unifier: Unifier::default() }
    }

    /// A true atom that the goal must unify with, or `None` if the goal is false: `X is 1 + 2` gives `3 is 1 + 2`.
    ///
    /// The goal's variables must be numbered from 0. `EvaluationError::Unbound` means that the goal has to wait until
    /// more of them are bound.
    pub fn solve(&mut self, builtin: Builtin, goal: Term, bank: &mut Bank) -> Result<Option<Term>, EvaluationError> {
        let predicate = bank.terms.symbol(goal);
        let [a, b] = [0, 1].map(|place| bank.terms.arg(goal, place));
        let holds = match builtin {
            Builtin::Unify => return Ok(Some(bank.terms.app(predicate, &[Var(0).into(); 2]))),
            Builtin::Is => {
                let value = self.calculator.value(b, bank)?;
                let constant = self.calculator.constant(value, bank)?;
                return Ok(Some(bank.terms.app(predicate, &[constant, b])));
            }
            Builtin::Kind if a.is_var() => return Err(EvaluationError::Unbound),
            Builtin::Kind => {
                let kind = bank.constant(TermKind::of(bank.terms.symbol(a), &bank.signature).name());
                return Ok(Some(bank.terms.app(predicate, &[a, kind])));
            }
            // Terms that differ but unify may still become the same.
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

    /// Compares by Prolog's standard order of terms. If the result depends on a variable, it is `Unbound`.
    pub fn order(&mut self, mut a: Term, mut b: Term, bank: &Bank) -> Result<Ordering, EvaluationError> {
        let terms = &bank.terms;
        // Terms with the same top symbol compare as their first differing arguments do.
        while a != b && !a.is_var() && !b.is_var() && terms.symbol(a) == terms.symbol(b) {
            let mut pairs = terms.args(a).iter().copied().zip(terms.args(b).iter().copied());
            (a, b) = pairs.find(|(a, b)| a != b).unwrap_or((a, a));
        }
        if a == b {
            return Ok(Ordering::Equal);
        } else if a.is_var() || b.is_var() {
            return Err(EvaluationError::Unbound);
        }
        self.order_of_symbols([a, b].map(|term| terms.symbol(term)), bank)
    }

    /// The standard order of two terms that have these different symbols at their tops.
    pub fn order_of_symbols(&mut self, symbols: [Symbol; 2], bank: &Bank) -> Result<Ordering, EvaluationError> {
        let signature = &bank.signature;
        let kinds = symbols.map(|symbol| TermKind::of(symbol, signature));
        let names = symbols.map(|symbol| signature.name(symbol));
        if kinds.iter().all(|kind| matches!(kind, TermKind::Float | TermKind::Integer))
            && let [Some(a), Some(b)] = symbols.map(|symbol| bank.terms.find(symbol, &[]))
        {
            let by_value = self.calculator.value(a, bank)?.compare(&self.calculator.value(b, bank)?)?;
            return Ok(by_value.then(kinds[0].cmp(&kinds[1])).then(names[0].cmp(names[1])));
        }
        let ranks = kinds.map(TermKind::rank);
        let arities = symbols.map(|symbol| signature.arity(symbol));
        let texts = names.map(|name| unquote_prolog(name).map_or(name.into(), std::borrow::Cow::from));
        Ok((ranks[0], arities[0], &texts[0]).cmp(&(ranks[1], arities[1], &texts[1])))
    }
}

/// The type of a term that is not a variable. A float comes before an integer of the same value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum TermKind {
    Float,
    Integer,
    Atom,
    /// The empty list.
    Nil,
    String,
    Compound,
}

impl TermKind {
    /// The kind of a term with this symbol at its top.
    pub fn of(symbol: Symbol, signature: &Signature) -> TermKind {
        match signature.name(symbol) {
            _ if signature.arity(symbol) > 0 => TermKind::Compound,
            _ if symbol == Symbol::NIL => TermKind::Nil,
            name if name.starts_with('"') => TermKind::String,
            name => match Number::named(name) {
                Some(Number::Integer(_)) => TermKind::Integer,
                Some(Number::Float(_)) => TermKind::Float,
                None => TermKind::Atom,
            },
        }
    }

    /// The constant that `Builtin::Kind` gives.
    pub fn name(self) -> &'static str {
        match self {
            TermKind::Float => "float",
            TermKind::Integer => "integer",
            TermKind::Atom => "atom",
            TermKind::Nil => "nil",
            TermKind::String => "string",
            TermKind::Compound => "compound",
        }
    }

    /// The place in the standard order of terms. All numbers share one, and are compared by value.
    fn rank(self) -> u8 {
        match self {
            TermKind::Float | TermKind::Integer => 0,
            TermKind::String => 1,
            TermKind::Nil => 2,
            TermKind::Atom => 3,
            TermKind::Compound => 4,
        }
    }
}
