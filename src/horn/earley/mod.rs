//! Tabling and forward chaining on terms, as one process: Earley deduction.
//!
//! An *item* is a rule with some of its subgoals solved. It waits on a *channel* for *facts*, which are derived atoms,
//! that solve its next subgoal. Each such fact gives a new item with one more subgoal solved. When none is left, the
//! item's head is a new fact, which is posted to the channels in turn. A fact is posted only once, so the process ends
//! whenever there are only finitely many goals and facts, even for a rule such as `path(X, Z) :- path(X, Y), edge(Y,
//! Z)`, on which SLD resolution loops.
//!
//! The two directions differ in which rules get an item:
//!
//! - Backward, which is tabling: a channel is the *table* of one goal, and holds that goal's answers. The first item
//!   that waits for the goal opens the table, and that starts the rules for the goal. Later calls share the table.
//! - Forward: all rules start at once, and the channels are just an index from facts to the items that they may suit.
//!
//! With that rule, `path(X, Y) :- edge(X, Y)` and the facts `edge(a, b)` and `edge(b, c)`, tabling goes as follows. The
//! dot is before the subgoal that an item waits for.
//!
//! ```text
//! path(a, Z) :- . path(a, Y), edge(Y, Z)     waits on its own table
//! path(a, Y) :- . edge(a, Y)                 opens a table, is fed edge(a, b), and posts path(a, b)
//! path(a, Z) :- path(a, b), . edge(b, Z)     from the first item; is fed edge(b, c), and posts path(a, c)
//! path(a, Z) :- path(a, c), . edge(c, Z)     from the first item; waits in vain
//! ```
//!
//! The agenda is a queue, so no endless branch starves another. A ground rule waits for one atom at a time, so
//! propositional programs take linear time.

mod chart;
mod negation;
mod results;
mod steps;
mod subgoals;

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use self::chart::{Channel, Fact, Item, ItemId, Key, NONE, Scope};
pub use self::chart::{ChannelId, FactId};
use super::builtins::{Builtins, RuntimeError};
use super::modes::Modes;
use super::program::Program;
use super::rules::RuleId;
use super::{Request, Tracing};
use crate::logic::{Bank, Meter, Stop, Term, Unifier, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Tabling. If it may `reorder`, it prefers subgoals whose arguments are given, and else it takes the leftmost.
    Backward {
        reorder: bool,
    },
    Forward,
}

impl Direction {
    /// Tabling with the subgoals in Prolog's order.
    pub const LEFT_TO_RIGHT: Direction = Direction::Backward { reorder: false };

    #[inline]
    fn may_reorder(self) -> bool {
        self == Direction::Backward { reorder: true }
    }
}

/// An entry of the agenda.
enum Job {
    Advance(ItemId),
    Post(FactId),
}

/// One run of Earley deduction.
///
/// `items`, `facts` and `channels` only grow during the search, and refer to each other by place. A new item or fact
/// goes on the `agenda`, and `saturate` works that off. Nothing else is recorded: the parents of a finished item lead
/// to the facts that it used, so proofs, closures and explanations of failure are all read from these lists afterwards.
///
/// Make one with `new`, and then call `run` for answers, `consequences` for the least model, or `negations_hold`.
pub struct Earley<'a> {
    program: &'a Program<'a>,
    pub bank: &'a mut Bank,
    direction: Direction,
    request: &'a Request,
    pub items: Vec<Item>,
    facts: Vec<Fact>,
    /// The atoms concluded so far, each with its table.
    known: FxHashSet<(Term, ChannelId)>,
    channels: Vec<Channel>,
    channel_ids: FxHashMap<(Key, Scope), ChannelId>,
    agenda: VecDeque<Job>,
    /// A stack that goes before the agenda. In a long search the query's own items go here, depth first, so that a wide
    /// join gives an answer before it ends.
    urgent: Vec<ItemId>,

    /// The search that is running now.
    scope: Scope,
    /// How many negations are done.
    stages: u32,
    /// For each negation that is done, the start of its range of channels, and the end.
    completed: FxHashMap<usize, usize>,
    /// The negations that are being worked on, outermost first.
    open_negations: Vec<Term>,

    builtins: Builtins,
    modes: Modes,
    unifier: Unifier,
    meter: Meter,
    /// The work after which the search gives up. An answer may move it.
    budget: u64,

    answers: Vec<FactId>,
    /// How many of the answers have no Skolem term.
    named_answers: usize,
    /// The fact `⊥`, once it is derived.
    refutation: Option<FactId>,
    /// The error that has cancelled the search.
    error: Option<RuntimeError>,
    /// An item was dropped as too large, so the search cannot be complete.
    has_dropped: bool,
}

impl<'a> Earley<'a> {
    pub fn new(program: &'a Program, bank: &'a mut Bank, direction: Direction, request: &'a Request) -> Earley<'a> {
        Earley {
            program,
            bank,
            direction,
            request,
            items: Vec::new(),
            facts: Vec::new(),
            known: FxHashSet::default(),
            channels: Vec::new(),
            channel_ids: FxHashMap::default(),
            agenda: VecDeque::new(),
            urgent: Vec::new(),
            scope: Scope::MAIN,
            stages: 0,
            completed: FxHashMap::default(),
            open_negations: Vec::new(),
            builtins: Builtins::new(&request.limits),
            modes: Modes::default(),
            unifier: Unifier::default(),
            meter: request.limits.meter(),
            budget: request.work,
            answers: Vec::new(),
            named_answers: 0,
            refutation: None,
            error: None,
            has_dropped: false,
        }
    }

    /// Works until `is_done` or the budget is spent. Returns whether nothing was left to do, and nothing left out.
    pub fn saturate(&mut self, watch: &mut Tracing, is_done: impl Fn(&Self) -> bool) -> Result<bool, Stop> {
        let outcome = self.start(watch).and_then(|()| self.run_agenda(watch, &is_done));
        // `Cancelled` may mean just that a negation ran out of work or that there was an error. The meter knows.
        if outcome == Err(Stop::Cancelled) { self.meter.check().map(|()| false) } else { outcome }
    }

    fn start(&mut self, watch: &mut Tracing) -> Result<(), Stop> {
        if self.direction != Direction::Forward {
            for goal in self.program.roots() {
                self.table(goal, watch)?;
            }
            return Ok(());
        }
        for rule in self.forward_rules() {
            self.meter.spend(30)?;
            let bindings = (0..self.program.rule(rule).variables).map(|number| Var(number).into()).collect();
            let item = self.add(Item::new(rule, NONE, bindings));
            self.advance(item, watch)?;
        }
        Ok(())
    }

    /// The rules that forward chaining starts. Of a logic program these are only the ones that the query needs outside
    /// negations, as the others may lack the input of their built-in goals.
    fn forward_rules(&self) -> Vec<RuleId> {
        if self.program.may_have_builtins() {
            return self.program.relevant(self.bank, false);
        }
        (0..self.program.size()).collect()
    }

    /// Does the work of `saturate` for the current scope.
    fn run_agenda(&mut self, watch: &mut Tracing, is_done: &dyn Fn(&Self) -> bool) -> Result<bool, Stop> {
        while let Some(task) = self.urgent.pop().map(Job::Advance).or_else(|| self.agenda.pop_front()) {
            if is_done(self) || self.meter.work() > self.budget {
                return Ok(false);
            }
            let older = self.urgent.len();
            match task {
                Job::Advance(item) => self.advance(item, watch)?,
                Job::Post(fact) => self.post(fact)?,
            }
            // The new urgent items are to come off the stack in the order in which they were made.
            self.urgent[older..].reverse();
        }
        Ok(!self.has_dropped)
    }

    pub fn work(&self) -> u64 {
        self.meter.work()
    }

    fn require_no_error(&mut self) -> Result<(), RuntimeError> {
        self.error.take().map_or(Ok(()), Err)
    }
}
