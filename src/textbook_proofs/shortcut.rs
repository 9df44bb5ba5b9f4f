//! A plainer chain between the same two terms. A prover's own way often leads through huge ones.
//!
//! The cost of a chain is the size of all its terms. The search is Dijkstra's, from both ends, and brief.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::chains::{at, joined, only, reversed, with};
use super::subterms;
use crate::evidence::{Chain, Link};
use crate::logic::{Substitution, Symbol, Term, Terms, Var};

pub fn cost(chain: &Chain, terms: &Terms) -> u32 {
    chain.terms.iter().map(|&term| terms.size(term)).sum()
}

fn matches(pattern: Term, term: Term, values: &mut Vec<(Var, Term)>, terms: &Terms) -> bool {
    match pattern.as_var() {
        Some(var) => values.iter().find(|own| own.0 == var).map(|own| own.1 == term).unwrap_or_else(|| {
            values.push((var, term));
            true
        }),
        None => {
            let is_alike = !term.is_var() && terms.symbol(pattern) == terms.symbol(term);
            is_alike && terms.args(pattern).iter().zip(terms.args(term)).all(|(&a, &b)| matches(a, b, values, terms))
        }
    }
}

fn paths(term: Term, terms: &Terms) -> Vec<Vec<usize>> {
    let (mut found, mut next) = (vec![Vec::new()], 0);
    while let Some(path) = found.get(next).cloned() {
        let own = at(term, &path, terms);
        found.extend((0..if own.is_var() { 0 } else { terms.arity(own) }).map(|place| [&path[..], &[place]].concat()));
        next += 1;
    }
    found
}

/// One direction of an equation, and the variable that only its right side has.
struct Rewrite {
    equation: usize,
    sides: [Term; 2],
    open: Option<Var>,
}

/// For each term reached from one end: the cost, and the way back.
type Reached = FxHashMap<Term, (u32, Option<(Term, Link)>)>;

fn way_back(mut term: Term, reached: &Reached) -> Chain {
    let mut chain = only(term);
    while let Some((before, link)) = reached[&term].1.clone() {
        chain.terms.push(before);
        chain.links.push(link);
        term = before;
    }
    chain
}

/// Each equation comes with what a link calls it. The search takes what it needs of `work`.
pub fn shortcut(chain: &Chain, equations: &[(usize, [Term; 2])], work: &mut u32, terms: &mut Terms) -> Option<Chain> {
    let (ends, mut rewrites) = (chain.ends(), Vec::new());
    for (equation, sides) in equations.iter().flat_map(|&(equation, [l, r])| [(equation, [l, r]), (equation, [r, l])]) {
        let mut open = Vec::new();
        terms.for_each_var(sides[1], |var| open.extend((!open.contains(&var)).then_some(var)));
        terms.for_each_var(sides[0], |var| open.retain(|&other| other != var));
        rewrites.extend((open.len() < 2).then(|| Rewrite { equation, sides, open: open.pop() }));
    }
    // What an open variable may become.
    let both = terms.app(Symbol::EQUALS, &ends);
    let fillers = subterms(both, terms);
    let (mut best, mut meeting) = (cost(chain, terms), None);
    let mut reached: [Reached; 2] = ends.map(|end| [(end, (terms.size(end), None))].into_iter().collect());
    let mut queue: BinaryHeap<_> = [0, 1].map(|side| Reverse((terms.size(ends[side]), side, ends[side]))).into();
    while let Some(Reverse((spent, side, term))) = queue.pop().filter(|next| *work > 0 && 2 * next.0.0 < best) {
        let places = if reached[side][&term].0 == spent { paths(term, terms) } else { Vec::new() };
        for (path, rewrite) in places.iter().flat_map(|path| rewrites.iter().map(move |rewrite| (path, rewrite))) {
            let mut values = Vec::new();
            let fits = matches(rewrite.sides[0], at(term, path, terms), &mut values, terms);
            *work = work.saturating_sub(1);
            for &filler in fillers.iter().take(if !fits {
                0
            } else if rewrite.open.is_some() {
                fillers.len()
            } else {
                1
            }) {
                let values =
                    Substitution(values.iter().copied().chain(rewrite.open.map(|var| (var, filler))).collect());
                let next = with(term, path, values.apply(terms, rewrite.sides[1]), terms);
                let total = spent + terms.size(next);
                *work = work.saturating_sub(10);
                if total < best && reached[side].get(&next).is_none_or(|known| total < known.0) {
                    reached[side]
                        .insert(next, (total, Some((term, Link { equation: rewrite.equation, path: path.clone() }))));
                    queue.push(Reverse((total, side, next)));
                    if let Some(whole) =
                        reached[1 - side].get(&next).map(|other| spent + other.0).filter(|&whole| whole < best)
                    {
                        (best, meeting) = (whole, Some(next));
                    }
                }
            }
        }
    }
    meeting.map(|middle| joined(reversed(way_back(middle, &reached[0])), way_back(middle, &reached[1])))
}
