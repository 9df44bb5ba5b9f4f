//! Unfolding definitions: with the unit `f(x̄) = t`, where `f` is not in `t`, every `f(s̄)` becomes `t{x̄ = s̄}`,
//! whatever the ordering would prefer, and the equation is needed no more.

use rustc_hash::FxHashMap;

use super::Preprocessed;
use crate::logic::{DistinctConstants, Meter, Stop, Symbol, Term};
use crate::saturate::clauses::arena::{self, Arena, LEFT};
use crate::saturate::clauses::draft::{Action, Draft, Inference, Position};
use crate::saturate::clauses::matching::Matcher;
use crate::saturate::clauses::store::State;
use crate::saturate::completeness::Loss;

/// How much larger than the defined term its definition may be. It also limits the arity of a defined function.
const GROWTH: u32 = 20;

struct Definition {
    /// Where the defined term stands in the stored equation.
    position: Position,
    /// The defined term, and then its definition.
    sides: [Term; 2],
}

#[derive(Default)]
struct Unfolder {
    definitions: FxHashMap<Symbol, Definition>,
    matcher: Matcher,
}

/// Takes the definitions out of the input, and unfolds them in the other clauses.
pub fn unfold(input: &mut Preprocessed, meter: &mut Meter) -> Result<(), Stop> {
    let Preprocessed { terms, store, clauses, distinct, completeness, max_size, .. } = input;
    let mut unfolder = Unfolder::default();
    let mut rest = Vec::new();
    // A unit is unfolded before it is tested, so a definition cannot lead back to itself through earlier ones.
    for mut draft in clauses.drain(..) {
        meter.spend(10)?;
        if draft.literals.len() == 1 && !unfolder.clause(terms, &mut draft, *max_size) {
            completeness.lose(Loss::TooLarge);
        } else if let Some(offset) = defined_side(terms, distinct, &draft) {
            let sides = arena::sides_from(terms, draft.literals[0].atom(), offset);
            let position = Position::new(store.add(terms, &draft, State::Discarded), 0, offset);
            unfolder.definitions.insert(terms.symbol(sides[0]), Definition { position, sides });
        } else {
            rest.push(draft);
        }
    }
    for mut draft in rest {
        let steps = draft.history.len();
        let fits = unfolder.definitions.is_empty() || unfolder.clause(terms, &mut draft, *max_size);
        meter.spend(10 + 20 * (draft.history.len() - steps) as u64)?;
        if fits {
            clauses.push(draft);
        } else {
            completeness.lose(Loss::TooLarge);
        }
    }
    Ok(())
}

/// The offset of `f(x̄)`, if the clause is a definition.
fn defined_side(terms: &Arena, distinct: &DistinctConstants, draft: &Draft) -> Option<u32> {
    let [literal] = draft.literals[..] else { return None };
    if !literal.is_positive() {
        return None;
    }
    let [left, right] = terms.sides(literal.atom())?;
    let defines = |head: Term, body: Term| {
        if head.is_var() || terms.size(body) > terms.size(head) + GROWTH || terms.arity(head) > GROWTH as usize {
            return false;
        }
        let symbol = terms.symbol(head);
        let args = terms.args(head);
        let mut fits = args.iter().enumerate().all(|(index, arg)| arg.is_var() && !args[..index].contains(arg));
        terms.walk(body, |term| {
            fits &= if term.is_var() { args.contains(&term) } else { terms.symbol(term) != symbol };
            fits
        });
        fits && distinct.others(symbol).next().is_none()
    };
    if defines(left, right) {
        Some(LEFT)
    } else if defines(right, left) {
        Some(LEFT + terms.size(left))
    } else {
        None
    }
}

impl Unfolder {
    /// Unfolds all definitions in a clause. Returns false if it outgrows `max_size`.
    fn clause(&mut self, terms: &mut Arena, draft: &mut Draft, max_size: u32) -> bool {
        for index in 0..draft.literals.len() {
            let literal = draft.literals[index];
            let Some(atom) = self.term(terms, literal.atom(), Position::new(0, index, 0), &mut draft.history, max_size)
            else {
                return false;
            };
            draft.literals[index] = literal.with_atom(atom);
        }
        true
    }

    /// Unfolds all definitions in the term that stands `at` a position, innermost first. Returns `None` if it grows too
    /// large.
    fn term(
        &mut self,
        terms: &mut Arena,
        term: Term,
        at: Position,
        history: &mut Vec<Inference>,
        max_size: u32,
    ) -> Option<Term> {
        if terms.size(term) > max_size || history.len() > max_size as usize {
            return None;
        }
        if term.is_var() {
            return Some(term);
        }
        let mut args = terms.args(term).to_vec();
        let mut inner = Position { offset: at.offset + 1, ..at };
        for arg in &mut args {
            *arg = self.term(terms, *arg, inner, history, max_size)?;
            inner.offset += terms.size(*arg);
        }
        let term = terms.app(terms.symbol(term), &args);
        let Some(&Definition { position, sides: [head, body] }) = self.definitions.get(&terms.symbol(term)) else {
            return (terms.size(term) <= max_size).then_some(term);
        };
        history.push(Inference { action: Action::Rewrite, main: at, side: position });
        self.matcher.matches(terms, head, term);
        let unfolded = self.matcher.apply(terms, body);
        self.term(terms, unfolded, at, history, max_size)
    }
}
