//! Built-in goals in SLD resolution. One that lacks an argument is put off, and tried again after each step.

use rustc_hash::FxHashMap;

use super::heap::Cell;
use super::{Goal, Machine, NO_GOAL};
use crate::horn::arithmetic::EvaluationError;
use crate::horn::builtins::{Builtins, Cause, RuntimeError};
use crate::horn::earley::{Direction, Earley};
use crate::horn::rules::BUILT_IN;
use crate::horn::{Event, Request};
use crate::logic::{Builtin, Stop, Symbol, Term};

#[derive(Default)]
pub struct Tests {
    builtins: Builtins,
    /// The goals that wait are those from `first` on. Those before it are kept for backtracking.
    delayed: Vec<Goal>,
    first: u32,
    negations: FxHashMap<Term, bool>,
    pub flaw: Option<RuntimeError>,
}

impl Tests {
    #[inline]
    pub fn mark(&self) -> (u32, u32) {
        (self.first, self.delayed.len() as u32)
    }

    #[inline]
    pub fn return_to(&mut self, (first, end): (u32, u32)) {
        self.first = first;
        self.delayed.truncate(end as usize);
    }
}

impl Machine<'_, '_> {
    /// Goes past the built-in goals at the front, and those that have waited. `None` if one fails.
    pub(super) fn pass_tests(&mut self, mut goal: Goal) -> Result<Option<Goal>, Stop> {
        loop {
            let mut index = self.tests.first as usize;
            while let Some(&waiting) = self.tests.delayed.get(index) {
                match self.test(waiting)? {
                    Some(false) => return Ok(None),
                    None => index += 1,
                    Some(true) => {
                        let (first, end) = self.tests.mark();
                        self.tests.delayed.extend_from_within(first as usize..index);
                        self.tests.delayed.extend_from_within(index + 1..end as usize);
                        (self.tests.first, index) = (end, end as usize);
                    }
                }
            }
            if goal == NO_GOAL {
                let waiting = self.tests.delayed.get(self.tests.first as usize).copied();
                return waiting.map_or(Ok(Some(goal)), |waiting| Err(self.give_up(waiting, EvaluationError::Unbound)));
            } else if self.builtin(goal).is_none() {
                return Ok(Some(goal));
            }
            match self.test(goal)? {
                Some(false) => return Ok(None),
                Some(true) => {}
                None => self.tests.delayed.push(goal),
            }
            let rule = self.heap.cells[goal as usize - 2].0;
            self.log.push((goal, BUILT_IN));
            goal = self.heap.cells[goal as usize - 1].0;
            if self.watch.every_step {
                self.trace(goal, rule);
            }
        }
    }

    fn builtin(&self, goal: Goal) -> Option<Builtin> {
        self.bank.signature.builtin(Symbol(self.heap.cells[goal as usize].0))
    }

    fn give_up(&mut self, goal: Goal, misstep: EvaluationError) -> Stop {
        let callers = self.log.iter().rev().map(|entry| entry.1).filter(|&rule| rule != BUILT_IN).take(1_000);
        let rules = [self.heap.cells[goal as usize - 2].0].into_iter().chain(callers).collect();
        let goal = self.goal_term(goal, &mut FxHashMap::default());
        self.tests.flaw = Some(RuntimeError { rules, goal, cause: Cause::Evaluation(misstep) });
        Stop::Cancelled
    }

    /// `None` if it has to wait.
    fn test(&mut self, goal: Goal) -> Result<Option<bool>, Stop> {
        let (builtin, args) = (self.builtin(goal).expect("it is built in"), goal as usize + 2);
        let holds = if builtin == Builtin::Unify {
            self.heap.unify(&self.bank.terms, self.heap.cells[args], self.heap.cells[args + 1])
        } else {
            let known = &mut FxHashMap::default();
            let atom = self.goal_term(goal, known);
            self.meter
                .spend(30 + 10 * known.len() as u64 + std::mem::take(&mut self.tests.builtins.calculator.work))?;
            let outcome = match builtin {
                Builtin::Fails(_) if !self.bank.terms.is_ground(atom) => Err(EvaluationError::Unbound),
                Builtin::Fails(_) => Ok(self.fails(atom)?.then_some(atom)),
                _ => self.tests.builtins.solve(builtin, atom, self.bank),
            };
            match (outcome, builtin) {
                (Err(EvaluationError::Unbound), _) => return Ok(None),
                (Err(misstep), _) => return Err(self.give_up(goal, misstep)),
                (Ok(Some(fact)), Builtin::Is | Builtin::Kind) => {
                    let place = usize::from(builtin == Builtin::Kind);
                    self.heap.unify(
                        &self.bank.terms,
                        self.heap.cells[args + place],
                        Cell::of_ground(self.bank.terms.arg(fact, place)),
                    )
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

    /// A negated goal is run with tables, so that it fails wherever it can be seen to.
    fn fails(&mut self, negation: Term) -> Result<bool, Stop> {
        if let Some(&holds) = self.tests.negations.get(&negation) {
            return Ok(holds);
        }
        let request = Request::plain(self.budget.saturating_sub(self.meter.work()), &self.program.task.limits);
        let outcome = Earley::new(self.program, self.bank, Direction::Backward { reorder: false }, &request)
            .all_fail(&[negation]);
        let outcome = outcome.map_err(|flaw| self.tests.flaw = Some(flaw)).ok().flatten();
        let (holds, work) = outcome.ok_or_else(|| self.meter.check().err().unwrap_or(Stop::Cancelled))?;
        self.tests.negations.insert(negation, holds);
        self.meter.spend(100 + work).map(|()| holds)
    }
}
