//! From the answer clauses that an engine found to the list that the user sees.
//!
//! An answer is dropped if it repeats another, or if another *subsumes* it by saying at least as much: `Answer(x, b)`
//! subsumes `Answer(a, b)`, which subsumes `Answer(a, b) ∨ Answer(c, d)`. An answer with a Skolem term names nothing
//! that the user knows, so such answers are kept only if there are no others.
//!
//! There can be millions of answers, so they are not compared in pairs. Most are one ground literal, and those are
//! looked up in a hash set. The others go into an index, by their ground arguments.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{Bank, Clause, Literal, Meter, Stop, Term, Terms, generalises};

/// Subsumption is NP-complete, so a test gives up after this many steps, and says no.
const MOST_SUBSUMPTION_STEPS: u32 = 10_000;

/// A larger term is charged to the meter as if it had this size.
const LARGEST_CHARGED_SIZE: u32 = 1 << 20;

/// Whether one substitution takes each literal of the answer `general` to a literal of the answer `special`.
pub fn subsumes(terms: &Terms, general: &Clause, special: &Clause) -> bool {
    let patterns: Vec<Term> = general.iter().map(|literal| literal.atom()).collect();
    match_rest(terms, &patterns, &mut Vec::new(), special, &mut 0)
}

/// The first patterns have been matched to `targets`. Tries each atom of `special` for the next, by backtracking.
fn match_rest(terms: &Terms, patterns: &[Term], targets: &mut Vec<Term>, special: &Clause, steps: &mut u32) -> bool {
    *steps += 1;
    if targets.len() == patterns.len() {
        return true;
    }
    if *steps >= MOST_SUBSUMPTION_STEPS {
        return false;
    }
    special.iter().any(|literal| {
        targets.push(literal.atom());
        let fits = generalises(terms, &patterns[..targets.len()], targets)
            && match_rest(terms, patterns, targets, special, steps);
        targets.pop();
        fits
    })
}

/// In a key of [`Subsumers`], this stands for an argument with a variable in it.
const NOT_GROUND: Term = Term::from_bits(u32::MAX);

/// An index of the answers that may subsume another, by the ground arguments of their first literals.
#[derive(Default)]
struct Subsumers {
    /// The shapes of those literals. A shape says which arguments are ground: `[false, true]` for `Answer(x, b)`.
    shapes: Vec<Vec<bool>>,
    /// The positions of the answers that have each key.
    by_arguments: FxHashMap<Vec<Term>, Vec<usize>>,
}

impl Subsumers {
    fn key(terms: &Terms, atom: Term, shape: &[bool]) -> Vec<Term> {
        terms.args(atom).iter().zip(shape).map(|(&arg, &is_ground)| if is_ground { arg } else { NOT_GROUND }).collect()
    }

    fn add(&mut self, terms: &Terms, atom: Term, index: usize) {
        let shape: Vec<bool> = terms.args(atom).iter().map(|&arg| terms.is_ground(arg)).collect();
        self.by_arguments.entry(Self::key(terms, atom, &shape)).or_default().push(index);
        if !self.shapes.contains(&shape) {
            self.shapes.push(shape);
        }
    }

    /// The positions of the answers that may subsume `clause`.
    fn candidates(&self, terms: &Terms, clause: &Clause) -> impl Iterator<Item = usize> {
        let keys =
            clause.iter().flat_map(|literal| self.shapes.iter().map(|shape| Self::key(terms, literal.atom(), shape)));
        keys.filter_map(|key| self.by_arguments.get(&key)).flatten().copied()
    }
}

/// A meter that remembers its first stop, so that the answers examined until then can still be returned.
struct Budget<'a> {
    meter: &'a mut Meter,
    result: Result<(), Stop>,
}

impl Budget<'_> {
    /// Charges the work on the answer at `index`, and says whether to go on. The first answer is always afforded, so
    /// that one is always kept.
    #[inline]
    fn affords(&mut self, work: u64, index: usize) -> bool {
        if self.result.is_ok() {
            self.result = self.meter.spend(work);
        }
        index == 0 || self.result.is_ok()
    }
}

#[inline]
fn charged_size(terms: &Terms, literal: Literal) -> u64 {
    terms.size(literal.atom()).min(LARGEST_CHARGED_SIZE).into()
}

#[inline]
fn is_ground_unit(terms: &Terms, clause: &Clause) -> bool {
    clause.len() == 1 && terms.is_ground(clause[0].atom())
}

/// Drops the answers that the user need not see. `clause` gives an answer's clause.
///
/// Answers with fewer alternatives come first, and otherwise the order is kept. If a limit is reached, the answers
/// that have not been examined yet are dropped too.
pub fn minimal<A>(
    answers: &mut Vec<A>,
    clause: impl Fn(&A) -> Clause,
    bank: &Bank,
    meter: &mut Meter,
) -> Result<(), Stop> {
    let mut budget = Budget { meter, result: Ok(()) };
    if bank.signature.has_skolems {
        let is_kept = mark_named(answers, &clause, bank, &mut budget);
        retain_marked(answers, is_kept);
    }
    answers.sort_by_cached_key(|answer| clause(answer).len() as u32);
    let is_kept = mark_unsubsumed(answers, &clause, &bank.terms, &mut budget);
    retain_marked(answers, is_kept);
    budget.result
}

/// Keeps the answers that are marked true. Those past the last mark are dropped.
fn retain_marked<A>(answers: &mut Vec<A>, marks: Vec<bool>) {
    let mut marks = marks.into_iter();
    answers.retain(|_| marks.next() == Some(true));
}

/// Marks the answers without Skolem terms, or all answers if each has one.
fn mark_named<A>(answers: &[A], clause: &impl Fn(&A) -> Clause, bank: &Bank, budget: &mut Budget) -> Vec<bool> {
    let mut is_named = Vec::new();
    for (index, answer) in answers.iter().map(clause).enumerate() {
        let work = answer.iter().map(|&literal| charged_size(&bank.terms, literal)).sum();
        if !budget.affords(work, index) {
            break;
        }
        is_named.push(answer.iter().all(|literal| !bank.has_skolem(literal.atom())));
    }
    if !is_named.contains(&true) {
        is_named.fill(true);
    }
    is_named
}

/// Marks the answers that no other subsumes, and the first of any that subsume each other. The answers must be
/// sorted by their number of literals.
fn mark_unsubsumed<A>(answers: &[A], clause: &impl Fn(&A) -> Clause, terms: &Terms, budget: &mut Budget) -> Vec<bool> {
    let mut subsumers = Subsumers::default();
    for (index, answer) in answers.iter().map(clause).enumerate() {
        if !is_ground_unit(terms, &answer) {
            subsumers.add(terms, answer[0].atom(), index);
        }
    }
    let mut ground_units = FxHashSet::default();
    let mut is_kept = Vec::with_capacity(answers.len());
    for (index, answer) in answers.iter().map(clause).enumerate() {
        let mut work = 5 + 10 * subsumers.shapes.len() as u64;
        let size = charged_size(terms, answer[0]);
        let has_earlier_unit = if is_ground_unit(terms, &answer) {
            !ground_units.insert(answer[0])
        } else {
            answer.iter().any(|literal| ground_units.contains(literal))
        };
        let replaces_answer = |other: usize| {
            let general = clause(&answers[other]);
            work += 20 + size;
            other != index
                && subsumes(terms, &general, &answer)
                && (other < index || !subsumes(terms, &answer, &general))
        };
        let is_minimal = !has_earlier_unit && !subsumers.candidates(terms, &answer).any(replaces_answer);
        if !budget.affords(work, index) {
            break;
        }
        is_kept.push(is_minimal);
    }
    // After a stop, each examined answer may be subsumed by one that was not examined. The first is then kept.
    if is_kept.contains(&true) { is_kept } else { vec![true] }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::{Limits, Symbol};
    use crate::testing::random_term;

    #[test]
    fn the_index_keeps_what_comparing_all_pairs_keeps() {
        let mut random = fastrand::Rng::with_seed(5);
        let mut bank = Bank::default();
        let mut dropped = 0;
        for _ in 0..200 {
            let mut literal = |random: &mut fastrand::Rng| {
                let args = [(); 2].map(|()| random_term(random, &mut bank.terms, 1));
                Literal::new(true, bank.terms.app(Symbol(6), &args))
            };
            let mut all: Vec<Clause> =
                (0..12).map(|_| (0..random.usize(1..3)).map(|_| literal(&mut random)).collect()).collect();
            all.sort_by_key(|clause| clause.len());
            let covers = |a: usize, b: usize| subsumes(&bank.terms, &all[a], &all[b]);
            let is_beaten = |index: usize| {
                (0..all.len())
                    .any(|other| other != index && covers(other, index) && (other < index || !covers(index, other)))
            };
            let expected: Vec<Clause> =
                (0..all.len()).filter(|&index| !is_beaten(index)).map(|index| all[index].clone()).collect();
            minimal(&mut all, Clause::clone, &bank, &mut Limits::default().meter()).unwrap();
            assert_eq!(all, expected);
            dropped += 12 - all.len();
        }
        assert!(dropped > 500);
    }
}
