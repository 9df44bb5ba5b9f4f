//! From a SAT solver's learnt clauses to a proof by reverse unit propagation, with the clauses that each step uses.
//!
//! Each learnt clause is assumed false, and unit propagation over two watched literals finds the conflict. The clauses
//! that took part are its *hints*. Literals that hold outright, with nothing assumed, are derived once, as unit
//! clauses. Whatever the empty clause does not need is then dropped.
//!
//! For example, to prove `p` from `p ∨ q` and `p ∨ ¬q`, assume `¬p`. The first clause forces `q`, and the second is
//! false.

use crate::logic::{Meter, Stop};
use crate::sat::{Literal, negated, variable};

/// The number of a clause. Given clauses are numbered first, then derived ones.
type Number = u32;

/// A derived clause.
#[derive(Debug)]
pub struct Lemma {
    pub number: Number,
    pub literals: Vec<Literal>,
    /// With all of `literals` false, each of these clauses in turn forces a literal, and the last one is false.
    pub hints: Vec<Number>,
}

#[derive(Debug)]
pub struct Refutation {
    /// The given clauses that are used.
    pub core: Vec<Number>,
    /// Each lemma comes after those that it uses. The last is the empty clause.
    pub lemmas: Vec<Lemma>,
}

/// The reason of a literal that no clause has forced.
const ASSUMED: Number = Number::MAX;

#[derive(Default)]
struct Propagator {
    clauses: Vec<Vec<Literal>>,
    /// By clause. Empty for the given clauses.
    hints: Vec<Vec<Number>>,
    /// By literal: the clauses that have it as one of their first two literals.
    watches: Vec<Vec<Number>>,
    /// By literal.
    is_true: Vec<bool>,
    /// By variable: the clause that forced it.
    reasons: Vec<Number>,
    /// By variable: its place on the trail.
    places: Vec<usize>,
    /// By variable: a mark for `explain`.
    seen: Vec<bool>,
    /// The true literals, in the order in which they became true.
    trail: Vec<Literal>,
    /// How many literals of the trail have been propagated.
    propagated: usize,
}

/// A refutation of the `given` clauses, or `None` if the `learnt` ones do not lead to the empty clause.
pub fn refute(
    given: Vec<Vec<Literal>>,
    learnt: Vec<Vec<Literal>>,
    meter: &mut Meter,
) -> Result<Option<Refutation>, Stop> {
    let variables = given.iter().chain(&learnt).flatten().max().map_or(0, |&literal| variable(literal) as usize + 1);
    let count = given.len();
    let mut propagator = Propagator {
        hints: vec![Vec::new(); count],
        clauses: given,
        watches: vec![Vec::new(); 2 * variables],
        is_true: vec![false; 2 * variables],
        reasons: vec![ASSUMED; variables],
        places: vec![0; variables],
        seen: vec![false; variables],
        ..Propagator::default()
    };
    for number in 0..count as Number {
        if let Some(conflict) = propagator.attach(number, meter)? {
            return Ok(Some(propagator.finish(conflict, count)));
        }
    }
    for lemma in learnt {
        if let Some(number) = propagator.derive(lemma, meter)?
            && let Some(conflict) = propagator.attach(number, meter)?
        {
            return Ok(Some(propagator.finish(conflict, count)));
        }
    }
    Ok(None)
}

impl Propagator {
    fn is_false(&self, literal: Literal) -> bool {
        self.is_true[negated(literal) as usize]
    }

    fn push(&mut self, literals: Vec<Literal>, hints: Vec<Number>) -> Number {
        self.clauses.push(literals);
        self.hints.push(hints);
        self.clauses.len() as Number - 1
    }

    fn assign(&mut self, literal: Literal, reason: Number) {
        self.is_true[literal as usize] = true;
        self.reasons[variable(literal) as usize] = reason;
        self.places[variable(literal) as usize] = self.trail.len();
        self.trail.push(literal);
    }

    /// Lets a clause take part in propagation from now on. If some clause is then false outright, returns that one.
    fn attach(&mut self, number: Number, meter: &mut Meter) -> Result<Option<Number>, Stop> {
        let mut clause = std::mem::take(&mut self.clauses[number as usize]);
        clause.sort_unstable_by_key(|&literal| (self.is_false(literal), literal));
        clause.dedup();
        let open = clause.iter().take_while(|&&literal| !self.is_false(literal)).count();
        let first = clause.first().copied();
        if open >= 2 {
            for &literal in &clause[..2] {
                self.watches[literal as usize].push(number);
            }
        }
        self.clauses[number as usize] = clause;
        let start = self.trail.len();
        match first {
            Some(literal) if open == 1 && !self.is_true[literal as usize] => self.assign(literal, number),
            _ => return Ok((open == 0).then_some(number)),
        }
        let conflict = self.propagate(meter)?;
        self.derive_units(start);
        Ok(conflict)
    }

    /// Derives a unit clause for each literal from `start` on the trail, and makes that the literal's reason. Later
    /// lemmas then need one hint for it.
    fn derive_units(&mut self, start: usize) {
        for place in start..self.trail.len() {
            let literal = self.trail[place];
            let reason = self.reasons[variable(literal) as usize];
            if self.clauses[reason as usize].len() > 1 {
                let others = self.clauses[reason as usize].iter().filter(|&&other| other != literal);
                let hints = others.map(|&other| self.reasons[variable(other) as usize]).chain([reason]).collect();
                self.reasons[variable(literal) as usize] = self.push(vec![literal], hints);
            }
        }
    }

    /// Proves a learnt clause, unless it is true outright or does not follow by propagation.
    fn derive(&mut self, mut lemma: Vec<Literal>, meter: &mut Meter) -> Result<Option<Number>, Stop> {
        if lemma.iter().any(|&literal| self.is_true[literal as usize]) {
            return Ok(None);
        }
        let start = self.trail.len();
        lemma.retain(|&literal| !self.is_false(literal));
        for &literal in &lemma {
            self.assign(negated(literal), ASSUMED);
        }
        let hints = self.propagate(meter)?.map(|conflict| self.explain(conflict));
        for literal in self.trail.drain(start..) {
            self.is_true[literal as usize] = false;
        }
        self.propagated = start;
        Ok(hints.map(|hints| self.push(lemma, hints)))
    }

    /// Assigns all literals that the trail forces. Returns a clause that becomes false, if one does.
    fn propagate(&mut self, meter: &mut Meter) -> Result<Option<Number>, Stop> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let falsified = negated(literal);
            let mut watchers = std::mem::take(&mut self.watches[falsified as usize]);
            meter.spend(1 + watchers.len() as u64)?;
            let mut conflict = None;
            watchers.retain(|&number| {
                let clause = &mut self.clauses[number as usize];
                if clause[0] == falsified {
                    clause.swap(0, 1);
                }
                let other = clause[0];
                if conflict.is_some() || self.is_true[other as usize] {
                    return true;
                }
                if let Some(index) = (2..clause.len()).find(|&index| !self.is_true[negated(clause[index]) as usize]) {
                    clause.swap(1, index);
                    self.watches[clause[1] as usize].push(number);
                    return false;
                }
                if self.is_false(other) {
                    conflict = Some(number);
                } else {
                    self.assign(other, number);
                }
                true
            });
            self.watches[falsified as usize] = watchers;
            if conflict.is_some() {
                return Ok(conflict);
            }
        }
        Ok(None)
    }

    /// The reasons that led to a conflict, in the order in which they fired, and then the conflict.
    fn explain(&mut self, conflict: Number) -> Vec<Number> {
        let mut variables = Vec::new();
        let mut pending = vec![conflict];
        while let Some(number) = pending.pop() {
            for variable in self.clauses[number as usize].iter().map(|&literal| variable(literal) as usize) {
                if self.reasons[variable] != ASSUMED && !std::mem::replace(&mut self.seen[variable], true) {
                    variables.push(variable);
                    pending.push(self.reasons[variable]);
                }
            }
        }
        for &variable in &variables {
            self.seen[variable] = false;
        }
        variables.sort_unstable_by_key(|&variable| self.places[variable]);
        variables.into_iter().map(|variable| self.reasons[variable]).chain([conflict]).collect()
    }

    /// Derives the empty clause from a clause that is false outright, and keeps only what that depends on. The first
    /// `given` clauses are the given ones.
    fn finish(mut self, conflict: Number, given: usize) -> Refutation {
        let hints = self.explain(conflict);
        self.push(Vec::new(), hints);
        let mut needed = vec![false; self.clauses.len()];
        let mut refutation = Refutation { core: Vec::new(), lemmas: Vec::new() };
        for (number, (literals, hints)) in self.clauses.into_iter().zip(self.hints).enumerate().rev() {
            if needed[number] || number + 1 == needed.len() {
                for &hint in &hints {
                    needed[hint as usize] = true;
                }
                if number < given {
                    refutation.core.push(number as Number);
                } else {
                    refutation.lemmas.push(Lemma { number: number as Number, literals, hints });
                }
            }
        }
        refutation.core.reverse();
        refutation.lemmas.reverse();
        refutation
    }
}
