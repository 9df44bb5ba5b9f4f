//! Small operations on atoms that all the Horn engines need.

use crate::logic::{Bank, Clause, Literal, Symbol, Term, Terms, Var};

/// The clause that asserts `atom`.
pub fn unit(atom: Term) -> Clause {
    Clause::from_iter([Literal::new(true, atom)])
}

/// The atom with its variables numbered from 0. Atoms that differ only in their variables' names become the same term.
#[inline]
pub fn numbered(atom: Term, terms: &mut Terms) -> Term {
    unit(atom).numbered(terms)[0].atom()
}

/// The atom of `predicate` whose arguments are all different variables.
pub fn most_general(bank: &mut Bank, predicate: Symbol) -> Term {
    let args: Vec<Term> = (0..bank.signature.arity(predicate) as u32).map(|number| Var(number).into()).collect();
    bank.terms.app(predicate, &args)
}
