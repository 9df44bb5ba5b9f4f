//! The built-in predicates of a logic program, by the checker's own code.

use std::cmp::Ordering;

use super::arithmetic::{compare, value};
use super::bindings::Bindings;
use super::{CheckResult, Checker, require, wrong};
use crate::evidence::Rule;
use crate::logic::stack::deep;
use crate::logic::{Bank, Builtin, Literal, Meter, Number, Symbol, Term};
use crate::syntax::unquote_prolog;

/// Decides a built-in predicate on the arguments `a` and `b`, which have `bindings` applied to them.
///
/// The result is `Some(true)` if it holds of all their instances, `Some(false)` if it holds of none, and `None` if
/// neither is known. A predicate such as `X is 1 + 1` is made true by extending `bindings`, in the most general way.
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
            let may_become_equal = a != b && bindings.unify(&bank.terms, a, b);
            bindings.undo(mark);
            (!may_become_equal).then_some((a == b) == (builtin == Builtin::Same))
        }
        Builtin::Order(outcomes) => standard_order(a, b, bank).map(|ordering| outcomes.admit(ordering)),
        Builtin::Compare(outcomes) => {
            compare(&value(a, bank, meter)?, &value(b, bank, meter)?).map(|ordering| outcomes.admit(ordering))
        }
        Builtin::Is => {
            let result = value(b, bank, meter).filter(|result| *result != Number::Float(f64::INFINITY))?;
            let result = bank.constant(&result.to_string());
            Some(bindings.unify(&bank.terms, a, result))
        }
        Builtin::Kind => {
            let kind = bank.constant(TermKind::of(a, bank)?.name());
            Some(bindings.unify(&bank.terms, b, kind))
        }
        Builtin::Fails(_) => None,
    }
}

/// The kinds of term, in their standard order, but that floats and integers are first compared by value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TermKind {
    Float,
    Integer,
    String,
    Nil,
    Atom,
    Compound,
}

impl TermKind {
    /// `None` for a variable.
    fn of(term: Term, bank: &Bank) -> Option<TermKind> {
        let symbol = (!term.is_var()).then(|| bank.terms.symbol(term))?;
        let name = bank.signature.name(symbol);
        Some(match Number::named(name) {
            _ if bank.terms.arity(term) > 0 => TermKind::Compound,
            Some(Number::Integer(_)) => TermKind::Integer,
            Some(Number::Float(_)) => TermKind::Float,
            None if symbol == Symbol::NIL => TermKind::Nil,
            None if name.starts_with('"') => TermKind::String,
            None => TermKind::Atom,
        })
    }

    /// What `Builtin::Kind` calls it.
    fn name(self) -> &'static str {
        match self {
            TermKind::Float => "float",
            TermKind::Integer => "integer",
            TermKind::String => "string",
            TermKind::Nil => "nil",
            TermKind::Atom => "atom",
            TermKind::Compound => "compound",
        }
    }

    fn is_number(self) -> bool {
        matches!(self, TermKind::Float | TermKind::Integer)
    }
}

/// Prolog's standard order of terms: numbers by value, then strings, `[]`, atoms, and compound terms by arity, name and
/// arguments. `None` if it depends on a variable.
fn standard_order(a: Term, b: Term, bank: &Bank) -> Option<Ordering> {
    if a == b {
        return Some(Ordering::Equal);
    }
    let terms = &bank.terms;
    let kind_a = TermKind::of(a, bank)?;
    let kind_b = TermKind::of(b, bank)?;
    let [text_a, text_b] = [a, b].map(|term| {
        let name = bank.signature.name(terms.symbol(term));
        unquote_prolog(name).unwrap_or(name.into())
    });
    let by_top = kind_a.cmp(&kind_b).then(terms.arity(a).cmp(&terms.arity(b))).then(text_a.cmp(&text_b));
    if kind_a.is_number() && kind_b.is_number() {
        let by_value = compare(&Number::named(&text_a)?, &Number::named(&text_b)?)?;
        return Some(by_value.then(by_top));
    }
    match terms.args(a).iter().zip(terms.args(b)).find(|(a, b)| a != b) {
        Some((&a, &b)) if by_top.is_eq() => deep(|| standard_order(a, b, bank)),
        _ => Some(by_top),
    }
}

impl Checker<'_> {
    /// Checks an `Evaluation` or a `Failure` step.
    pub(super) fn builtin_step(&mut self, rule: &Rule, clause: &[Literal]) -> CheckResult {
        let atom = match *clause {
            [literal] if literal.is_positive() => literal.atom(),
            _ => return Err(wrong("it is not one atom")),
        };
        match self.bank.signature.builtin(self.bank.terms.symbol(atom)) {
            // An introduced symbol may stand for any term, and so cannot be known to differ from one.
            Some(builtin) if builtin != Builtin::Unify && self.has_introduced_symbol(atom) => {
                Err(wrong("it tests a symbol that the proof has introduced"))
            }
            Some(Builtin::Fails(_)) if *rule == Rule::Failure => {
                require(self.failures.contains(&atom), "nothing shows that its goal fails")
            }
            Some(builtin) if *rule == Rule::Evaluation && !matches!(builtin, Builtin::Fails(_)) => {
                self.evaluation(builtin, atom)
            }
            _ => Err(wrong("its predicate is not one that this rule knows")),
        }
    }

    fn has_introduced_symbol(&self, atom: Term) -> bool {
        let mut found = false;
        // Usually nothing but the answer predicate has been introduced.
        if self.defined.len() + self.witnesses.len() > usize::from(self.answer.is_some()) {
            self.bank.terms.for_each_symbol(atom, |symbol| {
                found |= self.defined.contains(&symbol) || self.witnesses.contains(&symbol)
            });
        }
        found
    }

    /// The atom must be true of all its instances, and so without any binding.
    fn evaluation(&mut self, builtin: Builtin, atom: Term) -> CheckResult {
        let mut bindings = Bindings::default();
        let atom = bindings.renamed(&mut self.bank.terms, atom);
        let arguments = [0, 1].map(|place| self.bank.terms.arg(atom, place));
        let unbound = bindings.mark();
        let holds = decide(builtin, arguments, &mut bindings, self.bank, &mut self.meter);
        // `decide` gives `None` at a limit too, which must not be reported as a wrong step.
        self.meter.tick()?;
        require(holds == Some(true) && bindings.mark() == unbound, "it is not so by the meaning of its predicate")
    }
}
