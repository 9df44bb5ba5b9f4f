//! Choosing the subgoal that an item solves next, and solving built-in ones on the spot.
//!
//! A built-in goal is run as soon as it has its input. Other subgoals go from left to right, or best bound first if the
//! direction allows that. A call whose rules would lack the input of a built-in goal is put off: see `modes`.

use super::chart::{Fact, FactId, Item, ItemId, NONE, Subgoal, Values};
use super::{Direction, Earley};
use crate::horn::Tracing;
use crate::horn::arithmetic::EvaluationError;
use crate::horn::atoms::numbered;
use crate::horn::builtins::{Cause, MOST_CALLERS, RuntimeError};
use crate::horn::modes::{Mode, is_bound};
use crate::horn::rules::BUILT_IN;
use crate::logic::{Builtin, Stop, Term};

/// Without built-in goals, a longer body is solved from left to right.
const LONGEST_REORDERED: usize = 16;
/// Any longer body is solved from left to right, as `Item::done` has no more bits.
const LONGEST_TRACKED: usize = u64::BITS as usize;

/// Which arguments of a subgoal are not variables. The best case comes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Given {
    All,
    NoArguments,
    Some,
    None,
}

impl Earley<'_> {
    /// The place in the body of the subgoal that an item should wait for, or the body's length if all are solved.
    /// `None` if a built-in subgoal was run instead, which leaves nothing more to do for this item.
    pub(super) fn next_subgoal(&mut self, id: ItemId, watch: &mut Tracing) -> Result<Option<u32>, Stop> {
        let Item { rule, solved, done, .. } = self.items[id as usize];
        let program = self.program;
        let body = program.body(rule);
        let has_choice = program.has_builtins || self.direction.may_reorder() && body.len() <= LONGEST_REORDERED;
        if solved as usize == body.len() || !has_choice {
            return Ok(Some(solved));
        }
        let is_tracked = body.len() <= LONGEST_TRACKED;
        let places = if is_tracked { 0..body.len() as u32 } else { solved..solved + 1 };
        // The best call that is ready, the first that is not, and the first built-in goal that lacks its input.
        let mut best: Option<(Given, u32)> = None;
        let mut unready = None;
        let mut waiting = None;
        for place in places.filter(|&place| !is_tracked || done & 1 << place == 0) {
            let goal = body[place as usize];
            let builtin =
                if program.has_builtins { self.bank.signature.builtin(self.bank.terms.symbol(goal)) } else { None };
            match builtin {
                None => {
                    let given = if self.direction.may_reorder() { self.given(id, goal) } else { Given::All };
                    if best.is_none_or(|(best, _)| given < best) {
                        if self.is_ready(id, goal) {
                            best = Some((given, place));
                        } else {
                            unready = unready.or(Some(place));
                        }
                    }
                }
                // A call written before a negation may keep it from depending on itself.
                Some(Builtin::Fails(_)) if best.is_some() => {}
                Some(builtin) if self.lacks_input(id, builtin, goal) => waiting = waiting.or(Some(place)),
                Some(builtin) => {
                    let atom = self.instance(id, place);
                    match self.solve_builtin(id, builtin, atom, watch)? {
                        Ok(fact) => return self.feed_builtin(id, Subgoal { atom, place }, fact).map(|()| None),
                        Err(EvaluationError::Unbound) => waiting = waiting.or(Some(place)),
                        // A call written before the goal may fail, so that the error is never reached.
                        Err(_) if best.is_some() => {}
                        Err(error) => return Err(self.raise(Some(id), atom, Cause::Evaluation(error))),
                    }
                }
            }
        }
        if let Some(place) = best.map(|(_, place)| place).or(unready) {
            return Ok(Some(place));
        }
        let atom = self.instance(id, waiting.unwrap_or(solved));
        Err(self.raise(Some(id), atom, Cause::Evaluation(EvaluationError::Unbound)))
    }

    #[inline]
    fn given(&self, id: ItemId, goal: Term) -> Given {
        let bindings = &self.items[id as usize].bindings;
        let args = self.bank.terms.args(goal);
        match args.iter().filter(|arg| arg.as_var().is_none_or(|var| !bindings[var.index()].is_var())).count() {
            0 if args.is_empty() => Given::NoArguments,
            0 => Given::None,
            count if count < args.len() => Given::Some,
            _ => Given::All,
        }
    }

    /// Whether the rules for `goal` would get the input of their built-in goals if the item called it now.
    #[inline]
    fn is_ready(&mut self, id: ItemId, goal: Term) -> bool {
        if !self.program.has_builtins || self.direction == Direction::Forward {
            return true;
        }
        let terms = &self.bank.terms;
        let bindings = &self.items[id as usize].bindings;
        self.modes.is_ready(self.program, self.bank, Mode::of(terms, goal, |var| terms.is_ground(bindings[var])))
    }

    /// Whether a negation or an arithmetic goal must wait. The other built-in goals find that out by being run.
    #[inline]
    fn lacks_input(&self, id: ItemId, builtin: Builtin, goal: Term) -> bool {
        let terms = &self.bank.terms;
        let input = match builtin {
            Builtin::Fails(_) | Builtin::Compare(_) => goal,
            Builtin::Is => terms.arg(goal, 1),
            _ => return false,
        };
        let bindings = &self.items[id as usize].bindings;
        !is_bound(terms, input, |var| terms.is_ground(bindings[var]))
    }

    /// The subgoal at `place`, under the item's bindings.
    fn instance(&mut self, id: ItemId, place: u32) -> Term {
        let item = &self.items[id as usize];
        self.bank.terms.map_vars(self.program.body(item.rule)[place as usize], &mut |var| item.bindings[var.index()])
    }

    /// What `Builtins::solve` gives, but for negations too.
    #[inline]
    fn solve_builtin(
        &mut self,
        id: ItemId,
        builtin: Builtin,
        atom: Term,
        watch: &mut Tracing,
    ) -> Result<Result<Option<Term>, EvaluationError>, Stop> {
        let outcome = match builtin {
            Builtin::Fails(_) => Ok(self.negation_holds(atom, Some(id), watch)?.then_some(atom)),
            _ => self.builtins.solve(builtin, atom, self.bank),
        };
        self.meter.spend(30 + std::mem::take(&mut self.builtins.calculator.work))?;
        Ok(outcome)
    }

    /// Feeds an item the `fact` that solves its built-in subgoal. Without a fact, the item stays stuck there.
    fn feed_builtin(&mut self, id: ItemId, subgoal: Subgoal, fact: Option<Term>) -> Result<(), Stop> {
        self.items[id as usize].awaits = Some(subgoal);
        let Some(atom) = fact else { return Ok(()) };
        let item = self.add(Item::new(BUILT_IN, NONE, Values::new()));
        self.facts.push(Fact { atom: numbered(atom, &mut self.bank.terms), item });
        self.feed(id, self.facts.len() as FactId - 1)
    }

    /// Records an error in `goal`, a subgoal of `item`, and returns the stop that ends the search.
    pub(super) fn raise(&mut self, item: Option<ItemId>, goal: Term, cause: Cause) -> Stop {
        // The first item that waits on a table is the one that opened it.
        let caller =
            |&item: &ItemId| self.channels.get(self.items[item as usize].table as usize)?.waiters.first().copied();
        let callers = std::iter::successors(item, caller).take(MOST_CALLERS);
        let rules = callers.map(|item| self.items[item as usize].rule).collect();
        self.error = Some(RuntimeError { rules, goal, cause });
        Stop::Cancelled
    }
}
