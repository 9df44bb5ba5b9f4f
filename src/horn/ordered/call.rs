//! Goals that are built as terms: `call/N`, and the goal of `findall/3`.
//!
//! The term is converted as a whole before it runs, as the standard says. So a variable that stands for a goal at that
//! moment keeps its cuts to itself, even if it is bound to `!` later.

use std::rc::Rc;

use super::code::{Goal, Goals, Part};
use super::machine::Machine;
use super::records::{Alternative, Call, Entry, Flow, Next, Reason, Scope, Task};
use super::{Abort, GoalErrorKind};
use crate::horn::builtins::TermKind;
use crate::horn::heap::{Cell, Pattern};
use crate::logic::stack::deep;
use crate::logic::{Builtin, Kind, Origin, Symbol, Term};

impl Machine<'_> {
    /// `call(Goal, Extra…)` runs the goal with the extra arguments added.
    pub fn meta_call(&mut self, call: Call, next: Next) -> Flow {
        let args = self.heap.arguments_at(call.goal).to_vec();
        let mut goal = args[0];
        if args.len() > 1 {
            let (name, own) = self.callable(goal, call)?;
            goal = self.compound(&name, &[&own, &args[1..]].concat());
        }
        self.run_term(goal, call, next)
    }

    /// Runs the term that `call` has as its goal.
    fn run_term(&mut self, goal: Cell, call: Call, next: Next) -> Flow {
        if self.heap.dereference(goal).is_variable() {
            return Err(self.error(call, GoalErrorKind::Unbound));
        }
        let goals = self.goals_of(goal, call)?;
        let scope = Scope { parent: self.log.len() as u32, is_hidden: call.is_hidden, ..Scope::default() };
        self.log.push(Entry { call, by: Reason::Call });
        Ok(Some(self.then_call(&goals, scope, next)))
    }

    /// `findall(Template, Goal, List)` runs the goal to its end. Its choice point is tried last, and makes the list.
    pub fn find_all(&mut self, call: Call, next: Next) -> Flow {
        self.push_choice(Alternative::Collected(call), next);
        self.bags.push(Vec::new());
        let collect = self.then(Task::Collect(call), next);
        self.run_term(self.argument(call, 1), Call { is_hidden: true, ..call }, collect)
    }

    pub fn collect(&mut self, call: Call) -> Flow {
        let copy = self.copy(self.argument(call, 0))?;
        self.bags.last_mut().expect("`find_all` has made it").push(copy);
        Ok(None)
    }

    pub fn finish_collecting(&mut self, call: Call, next: Next) -> Flow {
        let mut items = Vec::new();
        for term in self.bags.pop().unwrap_or_default() {
            self.meter.spend(5)?;
            items.push(self.write(term));
        }
        let list = self.list(&items);
        let fits = self.unify(self.argument(call, 2), list, call)?;
        Ok(self.succeed_if(fits, call, Reason::Search, next))
    }

    /// A copy of a term that outlives backtracking.
    pub fn copy(&mut self, cell: Cell) -> Result<Term, Abort> {
        let term = self.read(cell);
        if !self.bank.terms.is_ground(term) {
            self.require_no_open_disequation()?;
        }
        Ok(term)
    }

    /// Builds `call(Term)`, and returns its address.
    pub fn goal_that_calls(&mut self, term: Cell) -> u32 {
        let predicate = self.predicate("call", 1);
        self.heap.structure(predicate, &[term]).address() as u32
    }

    /// The name and the arguments of what must be an atom or a compound term. A module before it is passed over.
    pub fn callable(&mut self, mut term: Cell, call: Call) -> Result<(String, Vec<Cell>), Abort> {
        loop {
            let signature = &self.bank.signature;
            match self.parts(term) {
                Some((symbol, args)) if signature.name(symbol) == ":" && args.len() == 2 => term = args[1],
                Some((symbol, args))
                    if matches!(TermKind::of(symbol, signature), TermKind::Atom | TermKind::Compound) =>
                {
                    return Ok((signature.name(symbol).into(), args));
                }
                _ => return Err(self.unexpected(term, "a goal", call)),
            }
        }
    }

    fn predicate(&mut self, name: &str, arity: usize) -> Symbol {
        match Builtin::named(name) {
            Some(builtin) if arity == 2 => self.bank.signature.intern_builtin(name, arity, builtin),
            _ => self.bank.signature.intern(name, arity, Kind::Predicate, Origin::User),
        }
    }

    fn goals_of(&mut self, term: Cell, call: Call) -> Result<Goals, Abort> {
        let mut goals = Vec::new();
        self.add_goals(term, call, &mut goals)?;
        Ok(goals.into())
    }

    fn add_goals(&mut self, term: Cell, call: Call, goals: &mut Vec<Goal>) -> Result<(), Abort> {
        self.meter.spend(20)?;
        let is_variable = self.heap.dereference(term).is_variable();
        let (name, args) = if is_variable { ("call".into(), vec![term]) } else { self.callable(term, call)? };
        let negation = |goals| Goal::Not { goals, part: Part::Called, term: Some(term) };
        let goal = match (name.as_str(), &args[..]) {
            ("true", []) => return Ok(()),
            (",", &[first, second]) => {
                deep(|| self.add_goals(first, call, goals))?;
                return deep(|| self.add_goals(second, call, goals));
            }
            (";" | "|", &[first, second]) => deep(|| self.branches(first, Some(second), call))?,
            ("->" | "*->", [_, _]) => deep(|| self.branches(self.without_module(term), None, call))?,
            ("\\+" | "not", &[inner]) => negation(deep(|| self.goals_of(inner, call))?),
            ("forall", &[condition, action]) => {
                let mut counterexample = Vec::new();
                deep(|| self.add_goals(condition, call, &mut counterexample))?;
                counterexample.push(negation(deep(|| self.goals_of(action, call))?));
                negation(counterexample.into())
            }
            _ => {
                let predicate = self.predicate(&name, args.len());
                Goal::Atom { predicate, args: args.into_iter().map(Pattern::Ground).collect(), part: Part::Called }
            }
        };
        goals.push(goal);
        Ok(())
    }

    fn without_module(&self, term: Cell) -> Cell {
        match self.parts(term) {
            Some((symbol, args)) if self.bank.signature.name(symbol) == ":" && args.len() == 2 => {
                self.without_module(args[1])
            }
            _ => term,
        }
    }

    /// `First ; Second`, which is an if-then-else if `First` has an arrow. Without `second`, it must have one.
    fn branches(&mut self, first: Cell, second: Option<Cell>, call: Call) -> Result<Goal, Abort> {
        let otherwise = second.map(|second| self.goals_of(second, call)).transpose()?;
        if let Some((symbol, args)) = self.parts(first)
            && let (arrow @ ("->" | "*->"), &[condition, then]) = (self.bank.signature.name(symbol), &args[..])
        {
            let is_soft = arrow == "*->";
            let (condition, then) = (self.goals_of(condition, call)?, self.goals_of(then, call)?);
            return Ok(Goal::If { condition, then, otherwise, is_soft, part: Part::None });
        }
        Ok(Goal::Or(self.goals_of(first, call)?, otherwise.unwrap_or_else(Rc::default)))
    }
}
