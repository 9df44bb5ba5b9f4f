//! Conditions, which are the built-in subgoals of a rule compiled to work on registers, and the numbering of constants.

use rustc_hash::FxHashMap;

use super::plan::Atom;
use super::relation::ConstantId;
use crate::horn::arithmetic::{self, EvaluationError, Function};
use crate::horn::builtins::Builtins;
use crate::logic::{Bank, Orderings, Term};

/// An arithmetic expression.
#[derive(Clone, Debug)]
pub enum Expression {
    Register(usize),
    Apply(Function, Box<Expression>, Option<Box<Expression>>),
    /// A compound term that is not an arithmetic function. Evaluating it is an error.
    Unknown(Term),
}

/// What a condition tests. Each `usize` is a register.
#[derive(Clone, Debug)]
pub enum Test {
    /// A negation: the tuple is not in its relation.
    Absent(Atom),
    Equal([usize; 2]),
    Differ([usize; 2]),
    Order(Orderings, [usize; 2]),
    Compare(Orderings, [Expression; 2]),
    Is(usize, Expression),
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub test: Test,
    /// The subgoal's place in the body as written.
    pub place: usize,
    /// The registers that the test reads. For a unification, either of the two is enough.
    pub inputs: Vec<usize>,
    pub is_unification: bool,
    /// A bit for each subgoal that must be joined first, as it may rule out the values on which the test is an error.
    pub after: u32,
}

/// The constants, numbered from 0 so that rows are small and can index arrays.
#[derive(Default)]
pub struct Domain {
    pub constants: Vec<Term>,
    values: FxHashMap<Term, ConstantId>,
    /// For each constant that has been used as a number, its value if that fits an `i64`.
    integers: Vec<Option<i64>>,
    /// The constants of the small integers that `is` has given.
    by_integer: FxHashMap<i64, ConstantId>,
    pub builtins: Builtins,
}

impl Domain {
    /// The number of a constant, which is added if it is new.
    pub fn value(&mut self, constant: Term) -> ConstantId {
        *self.values.entry(constant).or_insert_with(|| {
            self.constants.push(constant);
            self.constants.len() as ConstantId - 1
        })
    }

    /// The value of a sum, difference or product of small integers that have been used as numbers before.
    #[inline]
    fn small_integer(&self, expression: &Expression, registers: &[ConstantId]) -> Option<i64> {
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

    /// Whether a test holds, in the common cases that need no general arithmetic, and else `None`. `output` is the
    /// register that the test binds, if it binds one.
    #[inline]
    pub fn test_quickly(&self, test: &Test, registers: &mut [ConstantId], output: Option<usize>) -> Option<bool> {
        match test {
            Test::Compare(outcomes, [a, b]) => {
                Some(outcomes.admit(self.small_integer(a, registers)?.cmp(&self.small_integer(b, registers)?)))
            }
            Test::Is(result, expression) => {
                let value = *self.by_integer.get(&self.small_integer(expression, registers)?)?;
                if let Some(register) = output {
                    registers[register] = value;
                }
                Some(registers[*result] == value)
            }
            _ => None,
        }
    }

    pub fn evaluate(
        &mut self,
        expression: &Expression,
        registers: &[ConstantId],
        bank: &Bank,
    ) -> Result<arithmetic::Value, EvaluationError> {
        match expression {
            Expression::Register(register) => match self.integers.get(registers[*register] as usize) {
                Some(&Some(integer)) => Ok(arithmetic::Value::Small(integer)),
                _ => self.number(registers[*register], bank),
            },
            Expression::Apply(function, a, b) => self.apply(*function, a, b.as_deref(), registers, bank),
            Expression::Unknown(term) => Err(EvaluationError::Unknown(*term)),
        }
    }

    fn apply(
        &mut self,
        function: Function,
        a: &Expression,
        b: Option<&Expression>,
        registers: &[ConstantId],
        bank: &Bank,
    ) -> Result<arithmetic::Value, EvaluationError> {
        let a = self.evaluate(a, registers, bank)?;
        match b {
            Some(b) => {
                let b = self.evaluate(b, registers, bank)?;
                self.builtins.calculator.apply(function, &a, &b)
            }
            None => self.builtins.calculator.apply(function, &a, &a),
        }
    }

    #[cold]
    fn number(&mut self, value: ConstantId, bank: &Bank) -> Result<arithmetic::Value, EvaluationError> {
        let number = self.builtins.calculator.value(self.constants[value as usize], bank)?;
        if let arithmetic::Value::Small(integer) = number {
            self.integers.resize(self.constants.len(), None);
            self.integers[value as usize] = Some(integer);
        }
        Ok(number)
    }

    /// The constant that names a number.
    #[inline]
    pub fn constant_for(&mut self, number: arithmetic::Value, bank: &mut Bank) -> Result<ConstantId, EvaluationError> {
        let small_integer = if let arithmetic::Value::Small(integer) = number { Some(integer) } else { None };
        if let Some(&value) = small_integer.and_then(|integer| self.by_integer.get(&integer)) {
            return Ok(value);
        }
        let constant = self.builtins.calculator.constant(number, bank)?;
        let value = self.value(constant);
        if let Some(integer) = small_integer {
            self.by_integer.insert(integer, value);
        }
        Ok(value)
    }
}
