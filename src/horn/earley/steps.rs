//! The steps of Earley deduction: opening a table, advancing an item, and posting a fact.

use smallvec::{SmallVec, smallvec};

use super::chart::{Channel, ChannelId, Fact, FactId, Item, ItemId, Key, NONE, Scope, Subgoal, Values};
use super::{Direction, Earley, Job};
use crate::horn::atoms::numbered;
use crate::horn::{Event, MOST_ANSWER_WORK, Tracing};
use crate::logic::{ClauseId, Origin, Stop, Term, Var, generalises};

/// Where the search may never end, the next answer gets as much work as was done so far, and this much more.
const EXTRA_WORK_FOR_ANSWER: u64 = 5_000_000;
/// After this much work, the query's own items are urgent.
const LONG_SEARCH: u64 = 100_000;
/// An atom with variables is copied whole at each step, so a larger one is dropped.
const LARGEST_OPEN_ATOM: u32 = 500_000;

impl Earley<'_> {
    pub(super) fn add(&mut self, item: Item) -> ItemId {
        self.items.push(item);
        self.items.len() as ItemId - 1
    }

    /// The channel with this key in the current scope, which is made if it is new.
    fn channel(&mut self, key: Key) -> ChannelId {
        *self.channel_ids.entry((key, self.scope)).or_insert_with(|| {
            self.channels.push(Channel { key, stage: NONE, facts: SmallVec::new(), waiters: SmallVec::new() });
            self.channels.len() as ChannelId - 1
        })
    }

    /// The table of a goal. If the table is new, each rule whose head unifies with the goal gets an item.
    pub(super) fn table(&mut self, goal: Term, watch: &mut Tracing) -> Result<ChannelId, Stop> {
        let goal = numbered(goal, &mut self.bank.terms);
        if self.stages > 0
            && let Some(&table) = self.channel_ids.get(&(Key::Atom(goal), Scope::COMPLETE))
        {
            return Ok(table);
        }
        let count_before = self.channels.len();
        let table = self.channel(Key::Atom(goal));
        if self.channels.len() == count_before {
            return Ok(table);
        }
        if watch.every_step && goal != self.program.falsum {
            watch.report(self.bank, Event::Called(goal));
        }
        let mut candidates = self.program.rules_for(&self.bank.terms, goal);
        while let Some(rule) = candidates.take() {
            self.meter.spend(20)?;
            let terms = &mut self.bank.terms;
            let written = self.program.rule(rule);
            if self.unifier.unify(terms, (written.head, 0), (goal, 1)) {
                let bindings =
                    (0..written.variables).map(|number| self.unifier.instance(terms, Var(number).into(), 0)).collect();
                let item = self.add(Item::new(rule, table, bindings));
                self.agenda.push_back(Job::Advance(item));
            }
        }
        Ok(table)
    }

    /// Lets an item wait for its next subgoal, or concludes its head if none is left.
    pub(super) fn advance(&mut self, id: ItemId, watch: &mut Tracing) -> Result<(), Stop> {
        let Some(place) = self.next_subgoal(id, watch)? else { return Ok(()) };
        let item = &self.items[id as usize];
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
            return self.conclude(id, atom, watch);
        }
        self.items[id as usize].awaits = Some(Subgoal { atom, place });
        let channels = if self.direction == Direction::Forward {
            self.forward_channels(atom)
        } else {
            smallvec![self.table(atom, watch)?]
        };
        for channel in channels {
            let channel = channel as usize;
            self.channels[channel].waiters.push(id);
            for index in 0..self.channels[channel].facts.len() {
                self.feed(id, self.channels[channel].facts[index])?;
            }
        }
        Ok(())
    }

    /// The channels on which forward chaining posts every fact that may solve `goal`: one for the ground facts, and one
    /// for those with variables.
    #[inline]
    fn forward_channels(&mut self, goal: Term) -> SmallVec<[ChannelId; 2]> {
        let terms = &self.bank.terms;
        let predicate = terms.symbol(goal);
        let has_arguments = terms.arity(goal) > 0;
        let key = if terms.is_ground(goal) {
            Key::Atom(goal)
        } else if let Some((position, &arg)) = (0..).zip(terms.args(goal)).find(|&(_, &arg)| terms.is_ground(arg)) {
            Key::Argument(predicate, position, arg)
        } else {
            Key::Ground(predicate)
        };
        let mut channels = SmallVec::new();
        channels.push(self.channel(key));
        if has_arguments {
            channels.push(self.channel(Key::Open(predicate)));
        }
        channels
    }

    /// Makes a fact of the head of a finished item, unless it is known already.
    fn conclude(&mut self, item: ItemId, atom: Term, watch: &mut Tracing) -> Result<(), Stop> {
        let atom = numbered(atom, &mut self.bank.terms);
        let terms = &self.bank.terms;
        let predicate = terms.symbol(atom);
        let Item { rule, table, round, .. } = self.items[item as usize];
        // Forward chaining also drops an instance of a fact that has variables.
        let mut open_facts: &[FactId] = &[];
        if table == NONE
            && let Some(&open) = self.channel_ids.get(&(Key::Open(predicate), Scope::MAIN))
        {
            open_facts = &self.channels[open as usize].facts;
        }
        self.meter.spend(10 * open_facts.len() as u64)?;
        if !self.known.insert((atom, table))
            || open_facts.iter().any(|&fact| generalises(terms, &[self.facts[fact as usize].atom], &[atom]))
        {
            return Ok(());
        }
        let fact = self.facts.len() as FactId;
        self.facts.push(Fact { atom, item });
        self.agenda.push_back(Job::Post(fact));
        if atom == self.program.falsum {
            self.refutation = Some(fact);
            return Ok(());
        }
        if self.bank.signature.origin(predicate) == Origin::Answer {
            self.note_answer(fact, atom)?;
        }
        if watch.every_step {
            let event = match self.channels.get(table as usize) {
                Some(&Channel { key: Key::Atom(goal), .. }) => Event::Tabled { goal, atom },
                _ => Event::Consequence { round, atom, rule: ClauseId(rule) },
            };
            watch.report(self.bank, event);
        }
        Ok(())
    }

    #[inline]
    fn note_answer(&mut self, fact: FactId, atom: Term) -> Result<(), Stop> {
        let search_for_skolems = if self.bank.signature.has_skolems { self.bank.terms.size(atom) } else { 0 };
        self.meter.spend(search_for_skolems.min(MOST_ANSWER_WORK).into())?;
        let is_named = !self.bank.has_skolem(atom);
        if !self.program.is_function_free && (is_named || self.answers.is_empty()) {
            self.budget = self.meter.work().saturating_mul(2).saturating_add(EXTRA_WORK_FOR_ANSWER);
        }
        self.named_answers += usize::from(is_named);
        self.answers.push(fact);
        Ok(())
    }

    /// Puts a fact in its channels, and feeds it to the items that wait there.
    pub(super) fn post(&mut self, fact: FactId) -> Result<(), Stop> {
        let Fact { atom, item } = self.facts[fact as usize];
        let table = self.items[item as usize].table;
        let terms = &self.bank.terms;
        let predicate = terms.symbol(atom);
        let mut keys = SmallVec::<[Key; 6]>::new();
        if table != NONE {
            keys.push(self.channels[table as usize].key);
        } else if !terms.is_ground(atom) {
            keys.push(Key::Open(predicate));
        } else {
            keys.push(Key::Atom(atom));
            keys.extend((0..).zip(terms.args(atom)).map(|(position, &arg)| Key::Argument(predicate, position, arg)));
            if terms.arity(atom) > 0 {
                keys.push(Key::Ground(predicate));
            }
        }
        for key in keys {
            self.meter.spend(20)?;
            let channel = self.channel(key) as usize;
            self.channels[channel].facts.push(fact);
            for index in 0..self.channels[channel].waiters.len() {
                self.feed(self.channels[channel].waiters[index], fact)?;
            }
        }
        Ok(())
    }

    /// If the fact unifies with the subgoal that `waiter` waits for, makes the item that has that subgoal solved.
    pub(super) fn feed(&mut self, waiter: ItemId, fact: FactId) -> Result<(), Stop> {
        let item = &self.items[waiter as usize];
        let Fact { atom, item: source } = self.facts[fact as usize];
        let terms = &mut self.bank.terms;
        self.meter.spend(20 + if terms.is_ground(atom) { 0 } else { u64::from(terms.size(atom)) })?;
        let Some(subgoal) = item.awaits else { return Ok(()) };
        if !self.unifier.unify(terms, (subgoal.atom, 0), (atom, 1)) {
            return Ok(());
        }
        let bindings: Values = item.bindings.iter().map(|&term| self.unifier.instance(terms, term, 0)).collect();
        if bindings.iter().any(|&term| !terms.is_ground(term) && terms.size(term) > LARGEST_OPEN_ATOM) {
            self.has_dropped = true;
            return Ok(());
        }
        let is_urgent = self.meter.work() > LONG_SEARCH && self.program.is_query(item.rule);
        let next = self.add(Item {
            solved: item.solved + 1,
            done: item.done | 1u64.checked_shl(subgoal.place).unwrap_or(0),
            bindings,
            parent: waiter,
            premise: fact,
            awaits: None,
            round: item.round.max(self.items[source as usize].round + 1),
            ..*item
        });
        if is_urgent {
            self.urgent.push(next);
        } else if self.direction == Direction::Forward {
            // All that one fact sets off is finished before the next fact is posted, which keeps the rounds in order.
            self.agenda.push_front(Job::Advance(next));
        } else {
            self.agenda.push_back(Job::Advance(next));
        }
        Ok(())
    }
}
