//! Which subgoal an item solves next, and the built-in ones, which are solved on the spot.
//!
//! A test is made as soon as it can be. Other subgoals go from left to right, but for one whose rules have a test
//! that would wait in vain. A negation opens tables of its own, and works until they are complete.

use std::mem::{replace, take};

use super::{Direction, Earley, Item, Key, NONE};
use crate::horn::Watch;
use crate::horn::arithmetic::EvaluationError;
use crate::horn::atoms::numbered;
use crate::horn::builtins::{Cause, RuntimeError};
use crate::horn::modes::{Mode, is_bound};
use crate::horn::rules::BUILT_IN;
use crate::logic::stack::deep;
use crate::logic::{Builtin, Stop, Term};

impl Earley<'_> {
    /// The place in its rule's body of the subgoal that an item should wait for. `None` if it has been dealt with.
    pub(super) fn next_subgoal(&mut self, number: u32, watch: &mut Watch) -> Result<Option<u32>, Stop> {
        let Item { rule, solved, done, .. } = self.items[number as usize];
        let (program, may_reorder) = (self.program, self.direction == Direction::Backward { reorder: true });
        let body = program.body(rule);
        if solved as usize == body.len() || !program.has_builtins && (!may_reorder || body.len() > 16) {
            return Ok(Some(solved));
        }
        let places = if body.len() > 64 { solved..solved + 1 } else { 0..body.len() as u32 };
        let (mut best, mut unready, mut waiting) = (None, None, None);
        for place in places.filter(|&place| body.len() > 64 || done & 1 << place == 0) {
            let (goal, terms, bindings) =
                (body[place as usize], &self.bank.terms, &self.items[number as usize].bindings);
            let is_known = |var: usize| terms.is_ground(bindings[var]);
            let Some(builtin) = program.has_builtins.then(|| self.bank.signature.builtin(terms.symbol(goal))).flatten()
            else {
                let is_given = |arg: &&Term| arg.as_var().is_none_or(|var| !bindings[var.index()].is_var());
                let given = if may_reorder { terms.args(goal).iter().filter(is_given).count() } else { 0 };
                let freedom = (may_reorder && given < terms.arity(goal), given == 0);
                let is_ready = |modes: &mut super::Modes| {
                    self.direction == Direction::Forward
                        || modes.is_ready(program, self.bank, Mode::of(terms, goal, is_known))
                };
                if best.is_none_or(|(least, _)| freedom < least) {
                    match !program.has_builtins || is_ready(&mut self.modes) {
                        true => best = Some((freedom, place)),
                        false => unready = unready.or(Some(place)),
                    }
                }
                continue;
            };
            let needed = match builtin {
                // What is written before a negation may keep it from going round in a circle.
                Builtin::Fails(_) if best.is_some() => continue,
                Builtin::Fails(_) | Builtin::Compare(_) => Some(goal),
                _ => (builtin == Builtin::Is).then(|| terms.arg(goal, 1)),
            };
            if needed.is_some_and(|term| !is_bound(terms, term, is_known)) {
                waiting = waiting.or(Some(place));
                continue;
            }
            let atom = self.instance(number, place);
            let outcome = match builtin {
                Builtin::Fails(_) => Ok(self.fails(atom, Some(number), watch)?.then_some(atom)),
                _ => self.builtins.solve(builtin, atom, self.bank),
            };
            self.meter.spend(30 + take(&mut self.builtins.calculator.work))?;
            match outcome {
                Ok(fact) => return self.settle(number, (atom, place), fact).map(|()| None),
                Err(EvaluationError::Unbound) => waiting = waiting.or(Some(place)),
                // What is written before it may keep it from being reached.
                Err(_) if best.is_some() => {}
                Err(misstep) => return Err(self.give_up(Some(number), atom, Cause::Evaluation(misstep))),
            }
        }
        match best.map(|best| best.1).or(unready) {
            Some(place) => Ok(Some(place)),
            None => {
                let atom = self.instance(number, waiting.unwrap_or(solved));
                Err(self.give_up(Some(number), atom, Cause::Evaluation(EvaluationError::Unbound)))
            }
        }
    }

    fn instance(&mut self, number: u32, place: u32) -> Term {
        let item = &self.items[number as usize];
        self.bank.terms.map_vars(self.program.body(item.rule)[place as usize], &mut |var| item.bindings[var.index()])
    }

    /// Lets an item go on past a built-in subgoal, if that has a fact.
    fn settle(&mut self, number: u32, awaits: (Term, u32), fact: Option<Term>) -> Result<(), Stop> {
        self.items[number as usize].awaits = Some(awaits);
        let Some(fact) = fact else { return Ok(()) };
        let source = self.add(Item::new(BUILT_IN, NONE, Default::default()));
        self.facts.push((numbered(fact, &mut self.bank.terms), source));
        self.feed(number, self.facts.len() as u32 - 1)
    }

    fn give_up(&mut self, item: Option<u32>, goal: Term, cause: Cause) -> Stop {
        let caller =
            |&item: &u32| self.channels.get(self.items[item as usize].table as usize)?.waiters.first().copied();
        let rules =
            std::iter::successors(item, caller).take(1_000).map(|item| self.items[item as usize].rule).collect();
        self.flaw = Some(RuntimeError { rules, goal, cause });
        Stop::Cancelled
    }

    /// The table of a goal: a complete one, or else one of the main search.
    pub fn table_of(&self, goal: Term) -> Option<u32> {
        [NONE, 0].into_iter().find_map(|scope| self.keys.get(&(Key::Atom(goal), scope))).copied()
    }

    /// Whether a ground negation holds. `item` is the one that asks.
    pub(super) fn fails(&mut self, negation: Term, item: Option<u32>, watch: &mut Watch) -> Result<bool, Stop> {
        let goal = self.bank.negated(negation).expect("it is a negation");
        if let Some(&table) = self.keys.get(&(Key::Atom(goal), NONE)) {
            return Ok(self.channels[table as usize].facts.is_empty());
        }
        // A goal that is being denied has a table in its own scope, which is named after it.
        let (scope, first) = (goal.bits() + 1, self.channels.len());
        if self.keys.contains_key(&(Key::Atom(goal), scope)) {
            let cycle = self.denying.iter().copied().skip_while(|&other| other != negation).collect();
            return Err(self.give_up(item, negation, Cause::Cycle(cycle)));
        }
        let backward = Direction::Backward { reorder: self.direction == Direction::Backward { reorder: true } };
        let outer = (
            take(&mut self.agenda),
            take(&mut self.urgent),
            replace(&mut self.direction, backward),
            replace(&mut self.scope, scope),
        );
        self.denying.push(negation);
        let table = self.table(goal, watch)?;
        if !deep(|| self.drain(watch, &|_| false))? {
            return Err(Stop::Cancelled);
        }
        self.denying.pop();
        (self.agenda, self.urgent, self.direction, self.scope) = outer;
        let mut index = first;
        while let Some(channel) = self.channels.get_mut(index) {
            // The tables of the negations within this one are complete already.
            index += 1;
            if channel.stage == NONE {
                channel.stage = self.stages;
                self.keys.remove(&(channel.key, scope));
                self.keys.entry((channel.key, NONE)).or_insert(index as u32 - 1);
            } else if let Some(&end) = self.completed.get(&(index - 1)) {
                index = end;
            }
        }
        self.completed.insert(first, self.channels.len());
        self.stages += 1;
        Ok(self.channels[table as usize].facts.is_empty())
    }
}
