//! Built-in goals in SLD resolution.
//!
//! A built-in goal that lacks its input is *delayed*, and tried again after each step. So `X > 0, p(X)` works as `p(X),
//! X > 0` does. A goal that is still delayed when no other is left is an error.

use rustc_hash::FxHashMap;

use super::{Goal, Machine, NO_GOAL, Resolution};
use crate::horn::arithmetic::EvaluationError;
use crate::horn::builtins::{Builtins, Cause, MOST_CALLERS, RuntimeError};
use crate::horn::earley::{Direction, Earley};
use crate::horn::heap::Cell;
use crate::horn::rules::BUILT_IN;
use crate::horn::{Event, Request};
use crate::logic::{Builtin, Limits, Stop, Term};

/// What the machine keeps for built-in goals.
#[derive(Default)]
pub struct BuiltinGoals {
    solver: Builtins,
    /// The delayed goals are `delayed[first..]`. The entries before them are earlier lists, kept for backtracking.
    delayed: Vec<Goal>,
    first: u32,
    /// Whether each negation that has been run holds.
    negations: FxHashMap<Term, bool>,
    /// The error that has cancelled the search.
    pub error: Option<RuntimeError>,
}

/// Where the list of delayed goals lay in `BuiltinGoals::delayed` at some moment.
#[derive(Clone, Copy, Default)]
pub struct DelayMark {
    first: u32,
    end: u32,
}

impl BuiltinGoals {
    pub fn new(limits: &Limits) -> BuiltinGoals {
        BuiltinGoals { solver: Builtins::new(limits), ..BuiltinGoals::default() }
    }

    #[inline]
    pub fn mark(&self) -> DelayMark {
        DelayMark { first: self.first, end: self.delayed.len() as u32 }
    }

    #[inline]
    pub fn return_to(&mut self, mark: DelayMark) {
        self.first = mark.first;
        self.delayed.truncate(mark.end as usize);
    }

    /// Takes a goal off the list. A choice point may need the old list, so the new one is a copy after it.
    #[inline]
    fn remove_delayed(&mut self, index: usize) {
        let DelayMark { first, end } = self.mark();
        self.delayed.extend_from_within(first as usize..index);
        self.delayed.extend_from_within(index + 1..end as usize);
        self.first = end;
    }
}

impl Machine<'_, '_> {
    /// Runs the delayed goals and the built-in goals at the front of the list. Returns the rest of the list, or `None`
    /// if one of them fails.
    pub(super) fn run_builtins(&mut self, mut goal: Goal) -> Result<Option<Goal>, Stop> {
        loop {
            if !self.retry_delayed()? {
                return Ok(None);
            }
            if goal == NO_GOAL {
                return match self.builtins.delayed.get(self.builtins.first as usize) {
                    Some(&delayed) => Err(self.raise(delayed, EvaluationError::Unbound)),
                    None => Ok(Some(NO_GOAL)),
                };
            } else if self.builtin(goal).is_none() {
                return Ok(Some(goal));
            }
            match self.run_builtin(goal)? {
                Some(false) => return Ok(None),
                Some(true) => {}
                None => self.builtins.delayed.push(goal),
            }
            let rule = self.heap.rule_of(goal);
            self.log.push(Resolution { goal, rule: BUILT_IN });
            goal = self.heap.next_goal(goal);
            if self.watch.every_step {
                self.trace(goal, rule);
            }
        }
    }

    /// Runs the delayed goals that now have their input. False if one of them fails.
    #[inline]
    fn retry_delayed(&mut self) -> Result<bool, Stop> {
        let mut index = self.builtins.first as usize;
        while let Some(&goal) = self.builtins.delayed.get(index) {
            match self.run_builtin(goal)? {
                Some(false) => return Ok(false),
                None => index += 1,
                Some(true) => {
                    // The goal may have bound the input of an earlier one, so start again.
                    self.builtins.remove_delayed(index);
                    index = self.builtins.first as usize;
                }
            }
        }
        Ok(true)
    }

    fn builtin(&self, goal: Goal) -> Option<Builtin> {
        self.bank.signature.builtin(self.heap.symbol_at(goal))
    }

    /// Records an error in `goal`, and returns the stop that ends the search.
    fn raise(&mut self, goal: Goal, error: EvaluationError) -> Stop {
        let callers = self.log.iter().rev().map(|step| step.rule).filter(|&rule| rule != BUILT_IN).take(MOST_CALLERS);
        let rules = std::iter::once(self.heap.rule_of(goal)).chain(callers).collect();
        let goal = self.goal_term(goal, &mut FxHashMap::default());
        self.builtins.error = Some(RuntimeError { rules, goal, cause: Cause::Evaluation(error) });
        Stop::Cancelled
    }

    /// Whether a built-in goal succeeds. `None` if it lacks its input.
    fn run_builtin(&mut self, goal: Goal) -> Result<Option<bool>, Stop> {
        let builtin = self.builtin(goal).expect("it is built in");
        let holds = if builtin == Builtin::Unify {
            let args = self.heap.arguments_at(goal);
            self.heap.unify(&self.bank.terms, args[0], args[1])
        } else {
            let extracted = &mut FxHashMap::default();
            let atom = self.goal_term(goal, extracted);
            let calculating = std::mem::take(&mut self.builtins.solver.calculator.work);
            self.meter.spend(30 + 10 * extracted.len() as u64 + calculating)?;
            let outcome = match builtin {
                Builtin::Fails(_) if !self.bank.terms.is_ground(atom) => Err(EvaluationError::Unbound),
                Builtin::Fails(_) => Ok(self.negation_holds(atom)?.then_some(atom)),
                _ => self.builtins.solver.solve(builtin, atom, self.bank),
            };
            match (outcome, builtin) {
                (Err(EvaluationError::Unbound), _) => return Ok(None),
                (Err(error), _) => return Err(self.raise(goal, error)),
                (Ok(Some(fact)), Builtin::Is | Builtin::Kind) => {
                    let output = if builtin == Builtin::Is { 0 } else { 1 };
                    let value = Cell::of_ground(self.bank.terms.arg(fact, output));
                    self.heap.unify(&self.bank.terms, self.heap.arguments_at(goal)[output], value)
                }
                (Ok(fact), _) => fact.is_some(),
            }
        };
        if !holds && self.is_traced() {
            let goal = self.goal_term(goal, &mut FxHashMap::default());
            self.watch.report(self.bank, Event::Failed { depth: self.log.len(), goal });
        }
        Ok(Some(holds))
    }

    /// Runs the negated goal with tabling, which sees it fail even where SLD resolution would loop.
    fn negation_holds(&mut self, negation: Term) -> Result<bool, Stop> {
        if let Some(&holds) = self.builtins.negations.get(&negation) {
            return Ok(holds);
        }
        let request = Request::plain(self.budget.saturating_sub(self.meter.work()), &self.program.task.limits);
        let mut earley = Earley::new(self.program, self.bank, Direction::LEFT_TO_RIGHT, &request);
        let outcome = earley.negations_hold(&[negation]).unwrap_or_else(|error| {
            self.builtins.error = Some(error);
            None
        });
        let Some(holds) = outcome else {
            return Err(self.meter.check().err().unwrap_or(Stop::Cancelled));
        };
        self.builtins.negations.insert(negation, holds);
        self.meter.spend(100 + earley.work())?;
        Ok(holds)
    }
}
