//! The built-in subgoals of a rule, on registers, and the constants that those hold.

use rustc_hash::FxHashMap;

use super::plan::Atom;
use super::relation::Value;
use crate::horn::arithmetic::{self, EvaluationError, Function};
use crate::horn::builtins::Builtins;
use crate::logic::{Bank, Outcomes, Term};

#[derive(Clone, Debug)]
pub enum Expression {
    Register(usize),
    Apply(Function, Box<Expression>, Option<Box<Expression>>),
    /// It is no function of numbers.
    Unknown(Term),
}

#[derive(Clone, Debug)]
pub enum Test {
    Absent(Atom),
    Equal([usize; 2]),
    Differ([usize; 2]),
    Order(Outcomes, [usize; 2]),
    Compare(Outcomes, [Expression; 2]),
    Is(usize, Expression),
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub test: Test,
    /// Its place in the body as written.
    pub place: usize,
    /// The registers that it reads. For `=`, either of the two will do.
    pub inputs: Vec<usize>,
    pub is_unification: bool,
    /// The subgoals that must be joined first, as they may be what keeps it from an error.
    pub after: u32,
}

/// The constants, numbered from 0.
#[derive(Default)]
pub struct Domain {
    pub constants: Vec<Term>,
    values: FxHashMap<Term, Value>,
    /// By value, once it has been used as a number and is a small integer.
    integers: Vec<Option<i64>>,
    by_integer: FxHashMap<i64, Value>,
    pub builtins: Builtins,
}

impl Domain {
    pub fn value(&mut self, constant: Term) -> Value {
        *self.values.entry(constant).or_insert_with(|| {
            self.constants.push(constant);
            self.constants.len() as Value - 1
        })
    }

    /// The value of a sum, difference or product of small integers that have been used as numbers before.
    #[inline]
    fn small(&self, expression: &Expression, registers: &[Value]) -> Option<i64> {
        let operand = |operand: &Expression| match operand {
            Expression::Register(register) => *self.integers.get(registers[*register] as usize)?,
            _ => None,
        };
        match expression {
            Expression::Apply(Function::Add, a, Some(b)) => operand(a)?.checked_add(operand(b)?),
            Expression::Apply(Function::Subtract, a, Some(b)) => operand(a)?.checked_sub(operand(b)?),
            Expression::Apply(Function::Multiply, a, Some(b)) => operand(a)?.checked_mul(operand(b)?),
            _ => operand(expression),
        }
    }

    /// Whether a test holds, in the common cases that need no general arithmetic.
    #[inline]
    pub fn meet_quickly(&self, test: &Test, registers: &mut [Value], filled: Option<usize>) -> Option<bool> {
        match test {
            Test::Compare(outcomes, [a, b]) => {
                Some(outcomes.admit(self.small(a, registers)?.cmp(&self.small(b, registers)?)))
            }
            Test::Is(result, expression) => {
                let value = *self.by_integer.get(&self.small(expression, registers)?)?;
                filled.into_iter().for_each(|register| registers[register] = value);
                Some(registers[*result] == value)
            }
            _ => None,
        }
    }

    pub fn evaluate(
        &mut self,
        expression: &Expression,
        registers: &[Value],
        bank: &Bank,
    ) -> Result<arithmetic::Value, EvaluationError> {
        match expression {
            Expression::Register(register) => match self.integers.get(registers[*register] as usize) {
                Some(&Some(integer)) => Ok(arithmetic::Value::Small(integer)),
                _ => self.number(registers[*register], bank),
            },
            Expression::Apply(function, a, b) => self.apply(*function, (a, b.as_deref()), registers, bank),
            Expression::Unknown(term) => Err(EvaluationError::Unknown(*term)),
        }
    }

    fn apply(
        &mut self,
        function: Function,
        (a, b): (&Expression, Option<&Expression>),
        registers: &[Value],
        bank: &Bank,
    ) -> Result<arithmetic::Value, EvaluationError> {
        let a = self.evaluate(a, registers, bank)?;
        match b {
            Some(b) => function.apply(&a, &self.evaluate(b, registers, bank)?),
            None => function.apply(&a, &a),
        }
    }

    #[cold]
    fn number(&mut self, value: Value, bank: &Bank) -> Result<arithmetic::Value, EvaluationError> {
        let number = self.builtins.calculator.value(self.constants[value as usize], bank)?;
        if let arithmetic::Value::Small(integer) = number {
            self.integers.resize(self.constants.len(), None);
            self.integers[value as usize] = Some(integer);
        }
        Ok(number)
    }

    /// The constant that names a number.
    #[inline]
    pub fn name(&mut self, number: arithmetic::Value, bank: &mut Bank) -> Result<Value, EvaluationError> {
        let small = if let arithmetic::Value::Small(integer) = number { Some(integer) } else { None };
        if let Some(&value) = small.and_then(|integer| self.by_integer.get(&integer)) {
            return Ok(value);
        }
        let constant = self.builtins.calculator.constant(number, bank)?;
        let value = self.value(constant);
        self.by_integer.extend(small.map(|integer| (integer, value)));
        Ok(value)
    }
}
