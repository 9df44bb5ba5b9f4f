//! The built-in goals that the other engines have too: unification, comparisons and arithmetic.
//!
//! Here a goal runs where it stands, as in Prolog. Only `dif/2` waits for its arguments.

use super::machine::Machine;
use super::records::Call;
use super::{Abort, GoalErrorKind};
use crate::horn::EvaluationError;
use crate::horn::arithmetic::{Function, Value};
use crate::horn::builtins::TermKind;
use crate::horn::heap::Cell;
use crate::logic::Builtin;
use crate::logic::stack::deep;

impl Machine<'_> {
    /// Whether a built-in goal succeeds.
    pub fn builtin(&mut self, builtin: Builtin, call: Call) -> Result<bool, Abort> {
        if let Builtin::Fails(_) = builtin {
            unreachable!("a written body has its negations as `Body::Not`");
        }
        let (a, b) = (self.argument(call, 0), self.argument(call, 1));
        match builtin {
            Builtin::Differ => match self.bank.signature.name(self.heap.symbol_at(call.goal)) {
                "\\==" => Ok(!self.are_identical(a, b)?),
                "dif" => {
                    if self.can_unify(a, b, call)? {
                        self.disequations.push(call);
                    }
                    Ok(true)
                }
                _ => Ok(!self.can_unify(a, b, call)?),
            },
            Builtin::Same => Ok(self.are_identical(a, b)?),
            Builtin::Order(outcomes) => Ok(outcomes.admit(self.compare(a, b, call)?)),
            Builtin::Compare(outcomes) => {
                let ordering = self.value(a, call)?.compare(&self.value(b, call)?);
                Ok(outcomes.admit(self.evaluated(ordering, call)?))
            }
            Builtin::Is => {
                let value = self.value(b, call)?;
                let number = self.number(value, call)?;
                self.unify(a, number, call)
            }
            Builtin::Kind => {
                let Some(symbol) = self.heap.symbol(&self.bank.terms, a) else { return Ok(false) };
                let kind = self.constant(TermKind::of(symbol, &self.bank.signature).name());
                self.unify(b, kind, call)
            }
            Builtin::Unify | Builtin::Fails(_) => self.unify(a, b, call),
        }
    }

    fn evaluated<T>(&mut self, result: Result<T, EvaluationError>, call: Call) -> Result<T, Abort> {
        result.map_err(|error| match error {
            EvaluationError::Unbound => self.error(call, GoalErrorKind::Unbound),
            EvaluationError::Stopped(stop) => stop.into(),
            error => self.error(call, GoalErrorKind::Evaluation(error)),
        })
    }

    pub fn number(&mut self, value: Value, call: Call) -> Result<Cell, Abort> {
        let constant = self.builtins.calculator.constant(value, self.bank);
        self.evaluated(constant, call).map(Cell::of_ground)
    }

    /// The value of an arithmetic expression.
    pub fn value(&mut self, expression: Cell, call: Call) -> Result<Value, Abort> {
        self.meter.spend(5 + std::mem::take(&mut self.builtins.calculator.work))?;
        let expression = self.heap.dereference(expression);
        let value = if expression.is_variable() {
            Err(EvaluationError::Unbound)
        } else if let Some(term) = expression.as_ground() {
            self.builtins.calculator.value(term, self.bank)
        } else {
            let address = expression.address() as u32;
            let args = self.heap.arguments_at(address);
            let (first, second) = (args[0], args.get(1).copied());
            match Function::named(self.bank.signature.name(self.heap.symbol_at(address)), args.len()) {
                Some(function) => {
                    let a = deep(|| self.value(first, call))?;
                    let b = second.map(|second| deep(|| self.value(second, call))).transpose()?;
                    self.builtins.calculator.apply(function, &a, b.as_ref().unwrap_or(&a))
                }
                None => Err(EvaluationError::Unknown(self.read(expression))),
            }
        };
        self.evaluated(value, call)
    }

    /// Whether unifying two terms would succeed. It binds nothing.
    fn can_unify(&mut self, a: Cell, b: Cell, call: Call) -> Result<bool, Abort> {
        self.trying_unification(a, b, call, &mut |machine| Ok(!machine.violates_disequation()?))
    }

    /// Whether two terms unify, and `then` holds under the unifier.
    fn trying_unification(
        &mut self,
        a: Cell,
        b: Cell,
        call: Call,
        then: &mut dyn FnMut(&mut Self) -> Result<bool, Abort>,
    ) -> Result<bool, Abort> {
        let (cells, trail) = (self.heap.cells.len(), self.heap.trail.len());
        let trail_below = std::mem::replace(&mut self.heap.trail_below, cells);
        let holds = self.unify(a, b, call)? && then(self)?;
        self.heap.undo(cells, trail);
        self.heap.trail_below = trail_below;
        Ok(holds)
    }

    /// Whether the two sides of some `dif/2` have become the same.
    pub fn violates_disequation(&mut self) -> Result<bool, Abort> {
        for index in 0..self.disequations.len() {
            let call = self.disequations[index];
            if self.are_identical(self.argument(call, 0), self.argument(call, 1))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Prolog keeps an undecided `dif/2` with the variables of an answer or a copy. Here a term cannot carry one.
    pub fn require_no_open_disequation(&mut self) -> Result<(), Abort> {
        for index in 0..self.disequations.len() {
            let call = self.disequations[index];
            if self.trying_unification(self.argument(call, 0), self.argument(call, 1), call, &mut |_| Ok(true))? {
                return Err(self.error(call, GoalErrorKind::OpenConstraint));
            }
        }
        Ok(())
    }
}
