//! The built-in predicates of a logic program, by the checker's own code.

use std::cmp::Ordering;

use super::arithmetic::{compare, value};
use super::bindings::Bindings;
use super::{CheckResult, Checker, require, wrong};
use crate::evidence::Rule;
use crate::logic::stack::deep;
use crate::logic::{Bank, Builtin, Literal, Meter, Number, Symbol, Term};
use crate::syntax::text_of;

/// Whether it is true of all instances of its arguments, or false of all; `None` if neither is known. Where one
/// instance is the most general that is true, `bindings` are extended to it.
pub fn decide(
    builtin: Builtin,
    [a, b]: [Term; 2],
    bindings: &mut Bindings,
    bank: &mut Bank,
    meter: &mut Meter,
) -> Option<bool> {
    match builtin {
        Builtin::Unify => Some(bindings.unify(&bank.terms, a, b)),
        Builtin::Same | Builtin::Differ => {
            let mark = bindings.mark();
            let is_open = a != b && bindings.unify(&bank.terms, a, b);
            bindings.undo(mark);
            (!is_open).then_some((a == b) == (builtin == Builtin::Same))
        }
        Builtin::Order(outcomes) => order(a, b, bank).map(|ordering| outcomes.admit(ordering)),
        Builtin::Compare(outcomes) => {
            compare(&value(a, bank, meter)?, &value(b, bank, meter)?).map(|ordering| outcomes.admit(ordering))
        }
        Builtin::Is => {
            let result = value(b, bank, meter).filter(|result| *result != Number::Float(f64::INFINITY))?;
            let result = bank.constant(&result.to_string());
            Some(bindings.unify(&bank.terms, a, result))
        }
        Builtin::Kind => {
            let kind = bank.constant(kind(a, bank)?);
            Some(bindings.unify(&bank.terms, b, kind))
        }
        Builtin::Fails(_) => None,
    }
}

fn kind(term: Term, bank: &Bank) -> Option<&'static str> {
    let symbol = (!term.is_var()).then(|| bank.terms.symbol(term))?;
    let name = bank.signature.name(symbol);
    Some(match Number::named(name) {
        _ if bank.terms.arity(term) > 0 => "compound",
        Some(Number::Integer(_)) => "integer",
        Some(Number::Float(_)) => "float",
        None if symbol == Symbol::NIL => "nil",
        None if name.starts_with('"') => "string",
        None => "atom",
    })
}

/// Numbers by value, then strings, `[]`, atoms, and compound terms by arity, name and arguments.
fn order(a: Term, b: Term, bank: &Bank) -> Option<Ordering> {
    if a == b {
        return Some(Ordering::Equal);
    }
    let ranks = ["float integer", "string", "nil", "atom", "compound"];
    let key = |term| {
        let (kind, name) = (kind(term, bank)?, bank.signature.name(bank.terms.symbol(term)));
        let rank = ranks.iter().position(|kinds| kinds.contains(kind));
        Some((rank, bank.terms.arity(term), text_of(name).unwrap_or(name.into()), kind))
    };
    let (of_a, of_b) = (key(a)?, key(b)?);
    if of_a.0 == Some(0) && of_b.0 == Some(0) {
        return Some(
            compare(&Number::named(&of_a.2)?, &Number::named(&of_b.2)?)?
                .then(of_a.3.cmp(of_b.3))
                .then(of_a.2.cmp(&of_b.2)),
        );
    }
    let first = bank.terms.args(a).iter().zip(bank.terms.args(b)).find(|(a, b)| a != b);
    match first.filter(|_| of_a == of_b) {
        Some((&a, &b)) => deep(|| order(a, b, bank)),
        None => Some(of_a.cmp(&of_b)),
    }
}

impl Checker<'_> {
    pub(super) fn builtin_step(&mut self, rule: &Rule, clause: &[Literal]) -> CheckResult {
        let atom = if let [literal] = *clause { Some(literal.atom()).filter(|_| literal.is_positive()) } else { None };
        let atom = atom.ok_or_else(|| wrong("it is not one atom"))?;
        // What the proof has introduced may be any term, and so cannot be known to differ from one.
        let mut is_opaque = false;
        if self.defined.len() + self.witnesses.len() > usize::from(self.answer.is_some()) {
            self.bank.terms.for_each_symbol(atom, |symbol| {
                is_opaque |= self.defined.contains(&symbol) || self.witnesses.contains(&symbol)
            });
        }
        match self.bank.signature.builtin(self.bank.terms.symbol(atom)) {
            Some(builtin) if is_opaque && builtin != Builtin::Unify => {
                Err(wrong("it tests a symbol that the proof has introduced"))
            }
            Some(Builtin::Fails(_)) if *rule == Rule::Failure => {
                require(self.failures.contains(&atom), "nothing shows that its goal fails")
            }
            Some(builtin) if *rule == Rule::Evaluation && !matches!(builtin, Builtin::Fails(_)) => {
                let (mut bindings, terms) = (Bindings::default(), &mut self.bank.terms);
                let atom = bindings.renamed(terms, atom);
                let (sides, unbound) = ([0, 1].map(|place| terms.arg(atom, place)), bindings.mark());
                let holds = decide(builtin, sides, &mut bindings, self.bank, &mut self.meter);
                self.meter.tick()?;
                require(
                    holds == Some(true) && bindings.mark() == unbound,
                    "it is not so by the meaning of its predicate",
                )
            }
            _ => Err(wrong("its predicate is not one that this rule knows")),
        }
    }
}
