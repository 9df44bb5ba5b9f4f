//! Checking chains of equations.

use super::bindings::subsumes;
use super::{CheckResult, require};
use crate::evidence::Chain;
use crate::logic::{Term, Terms};

fn is_instance([l, r]: [Term; 2], pair: [Term; 2], terms: &Terms) -> bool {
    subsumes(terms, &[l, r], &pair) || subsumes(terms, &[r, l], &pair)
}

/// Each chain follows from the axioms and the chains before it, and the last contradicts that `denied` are unequal.
pub fn chains(axioms: &[[Term; 2]], chains: &[Chain], denied: [Term; 2], terms: &Terms) -> CheckResult {
    let mut equations = axioms.to_vec();
    for chain in chains {
        require(chain.terms.len() == chain.links.len() + 1, "a chain lacks a link")?;
        for (pair, link) in chain.terms.windows(2).zip(&chain.links) {
            let [mut a, mut b] = [pair[0], pair[1]];
            for &place in &link.path {
                let is_alike =
                    !a.is_var() && !b.is_var() && terms.symbol(a) == terms.symbol(b) && place < terms.arity(a);
                let is_kept = |other: usize| other == place || terms.arg(a, other) == terms.arg(b, other);
                require(is_alike && (0..terms.arity(a)).all(is_kept), "a link changes more than its subterm")?;
                [a, b] = [terms.arg(a, place), terms.arg(b, place)];
            }
            let holds = equations.get(link.equation).is_some_and(|&equation| is_instance(equation, [a, b], terms));
            require(holds, "a link is no instance of its equation")?;
        }
        equations.push(chain.ends());
    }
    require(chains.last().is_some_and(|last| is_instance(denied, last.ends(), terms)), "the last chain is not the goal")
}
