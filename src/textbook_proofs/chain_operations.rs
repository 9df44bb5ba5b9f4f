//! Building chains of equal terms from smaller ones.

use super::Bindings;
use super::paths::{replace_at, subterm_at};
use crate::evidence::{Chain, Link, StepId};
use crate::logic::{Clause, Literal, Symbol, Term, Terms};

/// The chain of one term and no links.
pub fn trivial(term: Term) -> Chain {
    Chain { terms: vec![term], links: Vec::new() }
}

/// The chain between `sides`, which are an instance of the equation that `step` proves.
pub fn single_link(step: StepId, sides: [Term; 2]) -> Chain {
    Chain { terms: sides.into(), links: vec![Link { equation: step.index(), path: Vec::new() }] }
}

pub fn reversed(mut chain: Chain) -> Chain {
    chain.terms.reverse();
    chain.links.reverse();
    chain
}

/// `second` must begin with the term that `first` ends with.
pub fn joined(mut first: Chain, second: Chain) -> Chain {
    first.terms.extend(&second.terms[1..]);
    first.links.extend(second.links);
    first
}

/// How much there is to read: the size of all the chain's terms.
pub fn cost(chain: &Chain, terms: &Terms) -> u32 {
    chain.terms.iter().map(|&term| terms.size(term)).sum()
}

/// Leaves out what lies between two visits to one term.
pub fn without_detours(chain: Chain) -> Chain {
    let mut short = trivial(chain.terms[0]);
    for (&term, link) in chain.terms[1..].iter().zip(chain.links) {
        short.links.push(link);
        short.terms.push(term);
        let first = short.terms.iter().position(|&other| other == term).unwrap_or(0);
        short.terms.truncate(first + 1);
        short.links.truncate(first);
    }
    short
}

/// The chain between two terms that differ at `path` by an instance of a lemma, made from the `lemma`'s own chain.
pub fn embedded(lemma: Chain, ends: [Term; 2], path: &[usize], terms: &mut Terms) -> Option<Chain> {
    let parts = ends.map(|term| subterm_at(term, path, terms));
    let [general, special] = [lemma.ends(), parts].map(|sides| Literal::new(true, terms.app(Symbol::EQUALS, &sides)));
    let values = Bindings::subsumption(&Clause::from_iter([general]), &[special], terms)?;
    let mut chain = if values.apply(terms, lemma.terms[0]) == parts[0] { lemma } else { reversed(lemma) };
    for term in &mut chain.terms {
        *term = replace_at(ends[0], path, values.apply(terms, *term), terms);
    }
    for link in &mut chain.links {
        link.path = [path, &link.path].concat();
    }
    Some(chain)
}
