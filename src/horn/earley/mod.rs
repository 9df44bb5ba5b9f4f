//! Tabling and forward chaining on terms, as one process: Earley deduction.
//!
//! An item is a rule with its first few subgoals solved. It waits on a channel for atoms that solve the next; when none
//! is left, its head is a new atom, which is posted in turn. Going backward, a channel is the table of one goal, and
//! opening it starts the rules for that goal. Going forward, all rules start at once, and channels are just an index.
//! The agenda is a queue, so no endless branch starves another. A ground rule waits on one atom at a time, so
//! propositional programs take linear time.

mod results;
mod subgoals;

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::atoms::numbered;
use super::builtins::{Builtins, RuntimeError};
use super::modes::Modes;
use super::program::Program;
use super::rules::RuleId;
use super::{Event, Request, Watch};
use crate::logic::{Bank, Meter, Origin, Stop, Symbol, Term, Unifier, Var, generalises};

/// The work allowed for one more answer where the search may never end, on top of what it has taken so far.
const BRIEFLY: u64 = 5_000_000;
/// The work after which a search counts as long.
const LONG: u64 = 100_000;
/// An atom with variables is copied whole at each step, so a larger one is dropped.
const LARGEST_OPEN_ATOM: u32 = 500_000;
pub const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// If it may `reorder`, it takes the subgoal with the most given arguments first, and else the leftmost.
    Backward {
        reorder: bool,
    },
    Forward,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub rule: RuleId,
    pub solved: u32,
    /// Which subgoals those are, if they are among the first 64.
    done: u64,
    /// The table that it works for.
    pub table: u32,
    /// What the rule's variables stand for, until it is finished.
    bindings: SmallVec<[Term; 4]>,
    /// The item that it came from, and the fact that solved that one's subgoal.
    before: (u32, u32),
    /// The subgoal that it waits for, with its place in the body.
    pub awaits: Option<(Term, u32)>,
    round: u32,
}

impl Item {
    fn new(rule: RuleId, table: u32, bindings: SmallVec<[Term; 4]>) -> Item {
        Item { rule, solved: 0, done: 0, table, bindings, before: (NONE, NONE), awaits: None, round: 0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    /// Backward: the table of this goal. Forward: this ground atom.
    Atom(Term),
    /// The ground atoms of a predicate with this argument.
    Argument(Symbol, u32, Term),
    Ground(Symbol),
    /// The atoms of a predicate that have variables.
    Open(Symbol),
}

#[derive(Debug)]
struct Channel {
    key: Key,
    /// For a table that a negation has completed, how many had done so before. Else `NONE`.
    stage: u32,
    facts: SmallVec<[u32; 2]>,
    waiters: SmallVec<[u32; 2]>,
}

enum Task {
    Advance(u32),
    Post(u32),
}

pub struct Earley<'a> {
    program: &'a Program<'a>,
    pub bank: &'a mut Bank,
    direction: Direction,
    request: &'a Request,
    pub items: Vec<Item>,
    /// Each atom with the finished item that gave it.
    facts: Vec<(Term, u32)>,
    /// Each atom with its table.
    known: FxHashSet<(Term, u32)>,
    channels: Vec<Channel>,
    /// With the negation that the channel was opened for: 0 for none, and `NONE` once it is complete.
    keys: FxHashMap<(Key, u32), u32>,
    scope: u32,
    stages: u32,
    /// The first channel of each negation that is done, with the one after its last.
    completed: FxHashMap<usize, usize>,
    /// The negations that are being worked on, outermost first.
    denying: Vec<Term>,
    builtins: Builtins,
    modes: Modes,
    flaw: Option<RuntimeError>,
    agenda: VecDeque<Task>,
    /// In a long search the query's own items go depth first, so that a wide join gives an answer before it ends.
    urgent: Vec<u32>,
    unifier: Unifier,
    meter: Meter,
    budget: u64,
    answers: Vec<u32>,
    named_answers: usize,
    refutation: Option<u32>,
    has_dropped: bool,
}

impl<'a> Earley<'a> {
    pub fn new(program: &'a Program, bank: &'a mut Bank, direction: Direction, request: &'a Request) -> Earley<'a> {
        let (items, facts, known, channels, keys, agenda, unifier, answers) = Default::default();
        let (meter, budget) = (request.limits.meter(), request.work);
        Earley {
            program,
            bank,
            direction,
            request,
            items,
            facts,
            known,
            channels,
            keys,
            scope: 0,
            stages: 0,
            completed: FxHashMap::default(),
            denying: Vec::new(),
            builtins: Builtins::default(),
            modes: Modes::default(),
            flaw: None,
            agenda,
            urgent: Vec::new(),
            unifier,
            meter,
            budget,
            answers,
            named_answers: 0,
            refutation: None,
            has_dropped: false,
        }
    }

    /// Works until `is_done` or the budget is spent. Returns whether nothing was left to do, and nothing left out.
    pub fn saturate(&mut self, watch: &mut Watch, is_done: impl Fn(&Self) -> bool) -> Result<bool, Stop> {
        let outcome = self.start(watch).and_then(|()| self.drain(watch, &is_done));
        // A negation that ran out of work, or a flaw, has cancelled the rest.
        if outcome == Err(Stop::Cancelled) { self.meter.check().map(|()| false) } else { outcome }
    }

    fn start(&mut self, watch: &mut Watch) -> Result<(), Stop> {
        if self.direction != Direction::Forward {
            return self.program.roots().try_for_each(|goal| self.table(goal, watch).map(drop));
        }
        for rule in self.started() {
            self.meter.spend(30)?;
            let bindings = (0..self.program.rule(rule).variables).map(|number| Var(number).into()).collect();
            let item = self.add(Item::new(rule, NONE, bindings));
            self.advance(item, watch)?;
        }
        Ok(())
    }

    /// The rules of forward chaining. A logic program's other rules need not be fit for it.
    fn started(&self) -> Vec<RuleId> {
        if self.program.may_have_builtins() {
            return self.program.relevant(self.bank, false);
        }
        (0..self.program.size()).collect()
    }

    fn drain(&mut self, watch: &mut Watch, is_done: &dyn Fn(&Self) -> bool) -> Result<bool, Stop> {
        while let Some(task) = self.urgent.pop().map(Task::Advance).or_else(|| self.agenda.pop_front()) {
            if is_done(self) || self.meter.work() > self.budget {
                return Ok(false);
            }
            let waiting = self.urgent.len();
            match task {
                Task::Advance(item) => self.advance(item, watch)?,
                Task::Post(fact) => self.post(fact)?,
            }
            self.urgent[waiting..].reverse();
        }
        Ok(!self.has_dropped)
    }

    fn add(&mut self, item: Item) -> u32 {
        self.items.push(item);
        self.items.len() as u32 - 1
    }

    fn channel(&mut self, key: Key) -> u32 {
        *self.keys.entry((key, self.scope)).or_insert_with(|| {
            self.channels.push(Channel { key, stage: NONE, facts: SmallVec::new(), waiters: SmallVec::new() });
            self.channels.len() as u32 - 1
        })
    }

    /// The table of a goal. If it is new, the rules for the goal are started.
    fn table(&mut self, goal: Term, watch: &mut Watch) -> Result<u32, Stop> {
        let goal = numbered(goal, &mut self.bank.terms);
        if let Some(&table) = (self.stages > 0).then(|| self.keys.get(&(Key::Atom(goal), NONE))).flatten() {
            return Ok(table);
        }
        let (known, table) = (self.channels.len(), self.channel(Key::Atom(goal)));
        if self.channels.len() > known {
            if watch.every_step && goal != self.program.falsum {
                watch.report(self.bank, Event::Called(goal));
            }
            let mut candidates = self.program.rules_for(&self.bank.terms, goal);
            while let Some(rule) = candidates.take() {
                self.meter.spend(20)?;
                let (terms, written) = (&mut self.bank.terms, *self.program.rule(rule));
                if self.unifier.unify(terms, (written.head, 0), (goal, 1)) {
                    let bindings = (0..written.variables)
                        .map(|number| self.unifier.instance(terms, Var(number).into(), 0))
                        .collect();
                    let item = self.add(Item::new(rule, table, bindings));
                    self.agenda.push_back(Task::Advance(item));
                }
            }
        }
        Ok(table)
    }

    /// Lets an item wait for its next subgoal, or concludes its head.
    fn advance(&mut self, number: u32, watch: &mut Watch) -> Result<(), Stop> {
        let Some(place) = self.next_subgoal(number, watch)? else { return Ok(()) };
        let item = &self.items[number as usize];
        let body = self.program.body(item.rule);
        let is_finished = item.solved as usize == body.len();
        let pattern = if is_finished { self.program.rule(item.rule).head } else { body[place as usize] };
        let terms = &mut self.bank.terms;
        let atom = terms.map_vars(pattern, &mut |var| item.bindings[var.index()]);
        let open_size = if terms.is_ground(atom) { 0 } else { terms.size(atom) };
        if open_size > LARGEST_OPEN_ATOM {
            self.has_dropped = true;
            return Ok(());
        }
        self.meter.spend(50 + 4 * u64::from(open_size.min(10_000)))?;
        if is_finished {
            return self.conclude(number, atom, watch);
        }
        self.items[number as usize].awaits = Some((atom, place));
        let (terms, predicate) = (&self.bank.terms, self.bank.terms.symbol(atom));
        let channels: SmallVec<[u32; 2]> = if self.direction == Direction::Forward {
            let given = (0..).zip(terms.args(atom)).find(|&(_, &arg)| terms.is_ground(arg));
            let key = given.map_or(Key::Ground(predicate), |(position, &arg)| Key::Argument(predicate, position, arg));
            let keys = [
                Some(if open_size == 0 { Key::Atom(atom) } else { key }),
                (terms.arity(atom) > 0).then_some(Key::Open(predicate)),
            ];
            keys.into_iter().flatten().map(|key| self.channel(key)).collect()
        } else {
            smallvec::smallvec![self.table(atom, watch)?]
        };
        for channel in channels.into_iter().map(|channel| channel as usize) {
            self.channels[channel].waiters.push(number);
            (0..self.channels[channel].facts.len())
                .try_for_each(|index| self.feed(number, self.channels[channel].facts[index]))?;
        }
        Ok(())
    }

    fn conclude(&mut self, item: u32, atom: Term, watch: &mut Watch) -> Result<(), Stop> {
        let atom = numbered(atom, &mut self.bank.terms);
        let (Item { table, round, .. }, terms) = (&self.items[item as usize], &self.bank.terms);
        let (table, round, predicate) = (*table, *round, terms.symbol(atom));
        let more_general = if table == NONE {
            self.keys.get(&(Key::Open(predicate), 0)).map_or(&[][..], |&open| &self.channels[open as usize].facts)
        } else {
            &[]
        };
        self.meter.spend(10 * more_general.len() as u64)?;
        if !self.known.insert((atom, table))
            || more_general.iter().any(|&fact| generalises(terms, &[self.facts[fact as usize].0], &[atom]))
        {
            return Ok(());
        }
        let fact = self.facts.len() as u32;
        self.facts.push((atom, item));
        self.agenda.push_back(Task::Post(fact));
        if atom == self.program.falsum {
            self.refutation = Some(fact);
        } else if self.bank.signature.origin(predicate) == Origin::Answer {
            self.meter.spend(if self.bank.signature.has_skolems { terms.size(atom).min(1 << 20).into() } else { 0 })?;
            let is_named = !self.bank.has_skolem(atom);
            if !self.program.is_function_free && (is_named || self.answers.is_empty()) {
                self.budget = self.meter.work().saturating_mul(2).saturating_add(BRIEFLY);
            }
            self.named_answers += usize::from(is_named);
            self.answers.push(fact);
        }
        if watch.every_step && atom != self.program.falsum {
            let goal = self.channels.get(table as usize).map(|channel| channel.key);
            watch.report(
                self.bank,
                if let Some(Key::Atom(goal)) = goal {
                    Event::Tabled { goal, atom }
                } else {
                    Event::Consequence { round, atom, rule: crate::logic::ClauseId(self.items[item as usize].rule) }
                },
            );
        }
        Ok(())
    }

    /// Puts a fact in its channels, and feeds it to those who wait there.
    fn post(&mut self, fact: u32) -> Result<(), Stop> {
        let ((atom, item), terms) = (self.facts[fact as usize], &self.bank.terms);
        let (table, predicate) = (self.items[item as usize].table, terms.symbol(atom));
        let mut keys = SmallVec::<[Key; 6]>::new();
        if table != NONE {
            keys.push(self.channels[table as usize].key);
        } else if !terms.is_ground(atom) {
            keys.push(Key::Open(predicate));
        } else {
            keys.push(Key::Atom(atom));
            keys.extend((0..).zip(terms.args(atom)).map(|(position, &arg)| Key::Argument(predicate, position, arg)));
            keys.extend((terms.arity(atom) > 0).then_some(Key::Ground(predicate)));
        }
        for key in keys {
            self.meter.spend(20)?;
            let channel = self.channel(key) as usize;
            self.channels[channel].facts.push(fact);
            (0..self.channels[channel].waiters.len())
                .try_for_each(|index| self.feed(self.channels[channel].waiters[index], fact))?;
        }
        Ok(())
    }

    fn feed(&mut self, waiter: u32, fact: u32) -> Result<(), Stop> {
        let (item, (atom, source), terms) =
            (&self.items[waiter as usize], self.facts[fact as usize], &mut self.bank.terms);
        self.meter.spend(20 + if terms.is_ground(atom) { 0 } else { u64::from(terms.size(atom)) })?;
        if item.awaits.is_some_and(|(goal, _)| self.unifier.unify(terms, (goal, 0), (atom, 1))) {
            let bindings: SmallVec<[Term; 4]> =
                item.bindings.iter().map(|&term| self.unifier.instance(terms, term, 0)).collect();
            if bindings.iter().any(|&term| !terms.is_ground(term) && terms.size(term) > LARGEST_OPEN_ATOM) {
                self.has_dropped = true;
                return Ok(());
            }
            let round = item.round.max(self.items[source as usize].round + 1);
            let is_urgent = self.meter.work() > LONG && self.program.is_query(item.rule);
            let done = item.done | item.awaits.and_then(|(_, place)| 1u64.checked_shl(place)).unwrap_or(0);
            let next = self.add(Item {
                solved: item.solved + 1,
                done,
                bindings,
                before: (waiter, fact),
                awaits: None,
                round,
                ..*item
            });
            // Going forward, what a fact sets off is finished before the next fact, which keeps the rounds in order.
            if is_urgent {
                self.urgent.push(next)
            } else if self.direction == Direction::Forward {
                self.agenda.push_front(Task::Advance(next))
            } else {
                self.agenda.push_back(Task::Advance(next))
            }
        }
        Ok(())
    }
}
