//! Looking for a plainer chain between the same two terms. A prover's own way often leads through huge terms.
//!
//! The terms are the nodes of a graph, and each rewriting by an equation is an edge. A chain costs the size of all its
//! terms. The search is Dijkstra's algorithm from both ends at once, and stops when it runs out of work, or when the
//! two halves cannot meet for less than the best chain so far.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::chain_operations::{cost, joined, reversed, trivial};
use super::paths::{all_paths, replace_at, subterm_at};
use super::subterms;
use crate::evidence::{Chain, Link};
use crate::logic::{Substitution, Symbol, Term, Terms, Var};

/// An equation that a shortcut may use.
#[derive(Clone, Copy)]
pub struct Equation {
    /// What a link calls the equation.
    pub number: usize,
    pub sides: [Term; 2],
}

/// One direction of an equation.
struct Rewrite {
    equation: usize,
    from: Term,
    to: Term,
    /// The variable that `to` has and `from` lacks, whose value must be guessed.
    extra: Option<Var>,
}

/// The cheapest way found from one end to a term.
struct Route {
    /// The size of all its terms, the last one too.
    cost: u32,
    /// The term before, and the link from there. `None` for the end itself.
    previous: Option<(Term, Link)>,
}

/// A chain that costs less than `chain` and has the same ends, if the search finds one. The work done is taken off
/// `work`.
pub fn shortcut(chain: &Chain, equations: &[Equation], work: &mut u32, terms: &mut Terms) -> Option<Chain> {
    let ends = chain.ends();
    let rewrites = rewrites(equations, terms);
    // An extra variable is tried with each subterm of the two ends.
    let both = terms.app(Symbol::EQUALS, &ends);
    let guesses = subterms(both, terms);
    let mut search = Search::new(ends, cost(chain, terms), terms);
    while let Some(Reverse((spent, side, term))) = search.queue.pop() {
        if *work == 0 || 2 * spent >= search.best {
            break;
        }
        // The entry is stale if a cheaper route has been found since it was queued.
        if search.routes[side][&term].cost != spent {
            continue;
        }
        for path in all_paths(term, terms) {
            for rewrite in &rewrites {
                *work = work.saturating_sub(1);
                for values in rewrite.instances(subterm_at(term, &path, terms), &guesses, terms) {
                    *work = work.saturating_sub(10);
                    let next = replace_at(term, &path, values.apply(terms, rewrite.to), terms);
                    let cost = spent + terms.size(next);
                    if search.is_improvement(side, next, cost) {
                        let link = Link { equation: rewrite.equation, path: path.clone() };
                        search.record(side, next, Route { cost, previous: Some((term, link)) }, spent);
                    }
                }
            }
        }
    }
    search.meeting.map(|middle| joined(reversed(search.way_back(0, middle)), search.way_back(1, middle)))
}

/// Both directions of each equation, but for those with more than one extra variable.
fn rewrites(equations: &[Equation], terms: &Terms) -> Vec<Rewrite> {
    let mut rewrites = Vec::new();
    for &Equation { number, sides: [l, r] } in equations {
        for [from, to] in [[l, r], [r, l]] {
            let mut extra = Vec::new();
            terms.for_each_var(to, |var| {
                if !extra.contains(&var) {
                    extra.push(var);
                }
            });
            terms.for_each_var(from, |var| extra.retain(|&other| other != var));
            if extra.len() <= 1 {
                rewrites.push(Rewrite { equation: number, from, to, extra: extra.pop() });
            }
        }
    }
    rewrites
}

impl Rewrite {
    /// The substitutions with which this rewrites `term`: one for each guess, if there is an extra variable.
    fn instances(&self, term: Term, guesses: &[Term], terms: &Terms) -> Vec<Substitution> {
        let mut values = Vec::new();
        if !matches(self.from, term, &mut values, terms) {
            return Vec::new();
        }
        let with = |guess: Option<(Var, Term)>| Substitution(values.iter().copied().chain(guess).collect());
        match self.extra {
            Some(var) => guesses.iter().map(|&guess| with(Some((var, guess)))).collect(),
            None => vec![with(None)],
        }
    }
}

/// Whether `values` can be extended so that they take `pattern` to `term`.
fn matches(pattern: Term, term: Term, values: &mut Vec<(Var, Term)>, terms: &Terms) -> bool {
    let Some(var) = pattern.as_var() else {
        let is_alike = !term.is_var() && terms.symbol(pattern) == terms.symbol(term);
        return is_alike
            && terms.args(pattern).iter().zip(terms.args(term)).all(|(&a, &b)| matches(a, b, values, terms));
    };
    if let Some(&(_, value)) = values.iter().find(|&&(bound, _)| bound == var) {
        return value == term;
    }
    values.push((var, term));
    true
}

/// The state of the search. Side 0 starts from the chain's first term, and side 1 from its last.
struct Search {
    routes: [FxHashMap<Term, Route>; 2],
    /// The terms to go on from, each with its cost and side, cheapest first.
    queue: BinaryHeap<Reverse<(u32, usize, Term)>>,
    /// The cost to beat.
    best: u32,
    /// The term at which the two halves of the best new chain meet.
    meeting: Option<Term>,
}

impl Search {
    fn new(ends: [Term; 2], best: u32, terms: &Terms) -> Search {
        let mut search = Search { routes: Default::default(), queue: BinaryHeap::new(), best, meeting: None };
        for (side, end) in ends.into_iter().enumerate() {
            search.routes[side].insert(end, Route { cost: terms.size(end), previous: None });
            search.queue.push(Reverse((terms.size(end), side, end)));
        }
        search
    }

    /// Whether a route of this cost is the cheapest to `term` so far, and could be part of a better chain.
    fn is_improvement(&self, side: usize, term: Term, cost: u32) -> bool {
        cost < self.best && self.routes[side].get(&term).is_none_or(|known| cost < known.cost)
    }

    /// Records a route to `term`. `cost_before` is its cost without `term` itself, which the other side counts.
    fn record(&mut self, side: usize, term: Term, route: Route, cost_before: u32) {
        self.queue.push(Reverse((route.cost, side, term)));
        self.routes[side].insert(term, route);
        if let Some(other_half) = self.routes[1 - side].get(&term)
            && cost_before + other_half.cost < self.best
        {
            self.best = cost_before + other_half.cost;
            self.meeting = Some(term);
        }
    }

    /// The chain from `term` back to the end that this side started from.
    fn way_back(&self, side: usize, mut term: Term) -> Chain {
        let mut chain = trivial(term);
        while let Some((before, link)) = self.routes[side][&term].previous.clone() {
            chain.terms.push(before);
            chain.links.push(link);
            term = before;
        }
        chain
    }
}
