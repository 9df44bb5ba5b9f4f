//! Checking chains of equations.

use super::bindings::subsumes;
use super::{CheckResult, require};
use crate::evidence::{Chain, Link};
use crate::logic::{Term, Terms};

/// Whether a pair of terms is an instance of `l = r` or of `r = l`.
fn is_instance([l, r]: [Term; 2], pair: [Term; 2], terms: &Terms) -> bool {
    subsumes(terms, &[l, r], &pair) || subsumes(terms, &[r, l], &pair)
}

/// Checks that each chain follows from the axioms and the chains before it, and that the last proves an instance of
/// `denied`, the equation that the negated query denies.
pub fn chains(axioms: &[[Term; 2]], chains: &[Chain], denied: [Term; 2], terms: &Terms) -> CheckResult {
    let mut equations = axioms.to_vec();
    for chain in chains {
        require(chain.terms.len() == chain.links.len() + 1, "a chain lacks a link")?;
        for (pair, link) in chain.terms.windows(2).zip(&chain.links) {
            check_link(link, [pair[0], pair[1]], &equations, terms)?;
        }
        equations.push(chain.ends());
    }
    require(chains.last().is_some_and(|last| is_instance(denied, last.ends(), terms)), "the last chain is not the goal")
}

/// Follows the link's path into both terms. Off the path the terms must be the same, and at its end they must be an
/// instance of the equation.
fn check_link(link: &Link, [mut a, mut b]: [Term; 2], equations: &[[Term; 2]], terms: &Terms) -> CheckResult {
    for &place in &link.path {
        let is_alike = !a.is_var() && !b.is_var() && terms.symbol(a) == terms.symbol(b) && place < terms.arity(a);
        let is_kept = |other: usize| other == place || terms.arg(a, other) == terms.arg(b, other);
        require(is_alike && (0..terms.arity(a)).all(is_kept), "a link changes more than its subterm")?;
        a = terms.arg(a, place);
        b = terms.arg(b, place);
    }
    let holds = equations.get(link.equation).is_some_and(|&equation| is_instance(equation, [a, b], terms));
    require(holds, "a link is no instance of its equation")
}
