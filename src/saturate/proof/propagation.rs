//! From a SAT solver's learnt clauses to a proof by reverse unit propagation, with the clauses that each step uses.
//!
//! Each learnt clause is assumed false, and unit propagation over two watched literals finds the conflict. Literals
//! that hold outright are derived once, as unit clauses. Whatever the empty clause does not need is then dropped.
//! A literal is twice its variable, plus one if negated.

use crate::logic::{Meter, Stop};

type Literal = u32;

/// Given clauses are numbered first, then derived ones.
type Number = u32;

#[derive(Debug)]
pub struct Lemma {
    pub number: Number,
    pub literals: Vec<Literal>,
    /// With `literals` false, each of these in turn is unit, and the last is false.
    pub hints: Vec<Number>,
}

#[derive(Debug)]
pub struct Refutation {
    /// The given clauses that are used.
    pub core: Vec<Number>,
    /// Each after those that it uses. The last is empty.
    pub lemmas: Vec<Lemma>,
}

const ASSUMED: Number = Number::MAX;

#[derive(Default)]
struct Propagator {
    clauses: Vec<Vec<Literal>>,
    /// Empty for the given clauses.
    hints: Vec<Vec<Number>>,
    /// By literal.
    watches: Vec<Vec<Number>>,
    is_true: Vec<bool>,
    /// By variable: the clause that forced it, its place on the trail, and a mark for `explain`.
    reasons: Vec<Number>,
    places: Vec<usize>,
    seen: Vec<bool>,
    trail: Vec<Literal>,
    propagated: usize,
}

/// `None` if the learnt clauses do not lead to the empty clause.
pub fn refute(
    given: Vec<Vec<Literal>>,
    learnt: Vec<Vec<Literal>>,
    meter: &mut Meter,
) -> Result<Option<Refutation>, Stop> {
    let variables = given.iter().chain(&learnt).flatten().max().map_or(0, |&literal| literal as usize / 2 + 1);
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
    let mut learnt = learnt.into_iter();
    let mut given = 0..count as Number;
    loop {
        let number = match given.next() {
            Some(number) => Some(number),
            None => match learnt.next() {
                Some(lemma) => propagator.derive(lemma, meter)?,
                None => return Ok(None),
            },
        };
        if let Some(number) = number
            && let Some(conflict) = propagator.attach(number, meter)?
        {
            let hints = propagator.explain(conflict);
            propagator.push(Vec::new(), hints);
            return Ok(Some(propagator.trim(count)));
        }
    }
}

impl Propagator {
    fn is_false(&self, literal: Literal) -> bool {
        self.is_true[literal as usize ^ 1]
    }

    fn push(&mut self, literals: Vec<Literal>, hints: Vec<Number>) -> Number {
        self.clauses.push(literals);
        self.hints.push(hints);
        self.clauses.len() as Number - 1
    }

    fn assign(&mut self, literal: Literal, reason: Number) {
        self.is_true[literal as usize] = true;
        self.reasons[literal as usize / 2] = reason;
        self.places[literal as usize / 2] = self.trail.len();
        self.trail.push(literal);
    }

    /// Lets a clause take part from now on. Returns a clause that is false outright, if that makes one so.
    fn attach(&mut self, number: Number, meter: &mut Meter) -> Result<Option<Number>, Stop> {
        let mut clause = std::mem::take(&mut self.clauses[number as usize]);
        clause.sort_unstable_by_key(|&literal| (self.is_false(literal), literal));
        clause.dedup();
        let open = clause.iter().take_while(|&&literal| !self.is_false(literal)).count();
        let first = clause.first().copied();
        if open >= 2 {
            clause[..2].iter().for_each(|&literal| self.watches[literal as usize].push(number));
        }
        self.clauses[number as usize] = clause;
        let start = self.trail.len();
        match first {
            Some(literal) if open == 1 && !self.is_true[literal as usize] => self.assign(literal, number),
            _ => return Ok((open == 0).then_some(number)),
        }
        let conflict = self.propagate(meter)?;
        for place in start..self.trail.len() {
            let literal = self.trail[place];
            let reason = self.reasons[literal as usize / 2];
            if self.clauses[reason as usize].len() > 1 {
                let others = self.clauses[reason as usize].iter().filter(|&&other| other != literal);
                let hints = others.map(|&other| self.reasons[other as usize / 2]).chain([reason]).collect();
                self.reasons[literal as usize / 2] = self.push(vec![literal], hints);
            }
        }
        Ok(conflict)
    }

    /// Proves a learnt clause, unless it is true outright or does not follow by propagation.
    fn derive(&mut self, mut lemma: Vec<Literal>, meter: &mut Meter) -> Result<Option<Number>, Stop> {
        if lemma.iter().any(|&literal| self.is_true[literal as usize]) {
            return Ok(None);
        }
        let start = self.trail.len();
        lemma.retain(|&literal| !self.is_false(literal));
        lemma.iter().for_each(|&literal| self.assign(literal ^ 1, ASSUMED));
        let hints = self.propagate(meter)?.map(|conflict| self.explain(conflict));
        for literal in self.trail.drain(start..) {
            self.is_true[literal as usize] = false;
        }
        self.propagated = start;
        Ok(hints.map(|hints| self.push(lemma, hints)))
    }

    /// Returns a clause that has become false, if one does.
    fn propagate(&mut self, meter: &mut Meter) -> Result<Option<Number>, Stop> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let falsified = literal ^ 1;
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
                if let Some(index) = (2..clause.len()).find(|&index| !self.is_true[clause[index] as usize ^ 1]) {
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
        let (mut variables, mut pending) = (Vec::new(), vec![conflict]);
        while let Some(number) = pending.pop() {
            for variable in self.clauses[number as usize].iter().map(|&literal| literal as usize / 2) {
                if self.reasons[variable] != ASSUMED && !std::mem::replace(&mut self.seen[variable], true) {
                    variables.push(variable);
                    pending.push(self.reasons[variable]);
                }
            }
        }
        variables.iter().for_each(|&variable| self.seen[variable] = false);
        variables.sort_unstable_by_key(|&variable| self.places[variable]);
        variables.into_iter().map(|variable| self.reasons[variable]).chain([conflict]).collect()
    }

    /// Keeps what the last clause depends on.
    fn trim(self, given: usize) -> Refutation {
        let mut needed = vec![false; self.clauses.len()];
        let mut refutation = Refutation { core: Vec::new(), lemmas: Vec::new() };
        for (number, (literals, hints)) in self.clauses.into_iter().zip(self.hints).enumerate().rev() {
            if needed[number] || number + 1 == needed.len() {
                hints.iter().for_each(|&hint| needed[hint as usize] = true);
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
