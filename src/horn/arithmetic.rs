//! Arithmetic as SWI-Prolog does it: integers of any size, and floats.
//!
//! A number in a program is a constant whose name is its digits. A `Calculator` reads such constants, evaluates
//! expressions over them, and names the results. Integers that fit an `i64` take a quick path.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{FromPrimitive, One, Signed, ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use crate::logic::stack::deep;
use crate::logic::{Bank, Limits, Number, Stop, Term};

#[derive(Clone, Debug)]
pub enum Value {
    Small(i64),
    /// An integer that does not fit an `i64`.
    Big(Box<BigInt>),
    Float(f64),
}

/// Why an expression has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EvaluationError {
    /// The expression has a variable in it.
    Unbound,
    /// This term is neither a number nor an arithmetic function.
    Unknown(Term),
    /// A function of integers was given a float.
    NotAnInteger,
    ZeroDivisor,
    Undefined,
    TooLarge,
    /// A limit was reached in the middle of one long operation.
    Stopped(Stop),
}

impl From<BigInt> for Value {
    fn from(value: BigInt) -> Value {
        value.to_i64().map_or_else(|| Value::Big(Box::new(value)), Value::Small)
    }
}

impl Value {
    fn is_float(&self) -> bool {
        matches!(self, Value::Float(_))
    }

    fn integer(&self) -> Result<BigInt, EvaluationError> {
        match self {
            Value::Small(value) => Ok((*value).into()),
            Value::Big(value) => Ok((**value).clone()),
            Value::Float(_) => Err(EvaluationError::NotAnInteger),
        }
    }

    fn float(&self) -> Result<f64, EvaluationError> {
        match self {
            Value::Small(value) => Ok(*value as f64),
            Value::Big(value) => value.to_f64().filter(|value| value.is_finite()).ok_or(EvaluationError::TooLarge),
            Value::Float(value) => Ok(*value),
        }
    }

    #[inline]
    pub fn compare(&self, other: &Value) -> Result<Ordering, EvaluationError> {
        match (self, other) {
            (Value::Small(a), Value::Small(b)) => Ok(a.cmp(b)),
            (Value::Float(_), _) | (_, Value::Float(_)) => {
                self.float()?.partial_cmp(&other.float()?).ok_or(EvaluationError::Undefined)
            }
            _ => Ok(self.integer()?.cmp(&other.integer()?)),
        }
    }
}

/// The result of an operation on floats, which must be finite.
fn finite(value: f64) -> Result<Value, EvaluationError> {
    match value {
        _ if value.is_nan() => Err(EvaluationError::Undefined),
        _ if value.is_infinite() => Err(EvaluationError::TooLarge),
        _ => Ok(Value::Float(value)),
    }
}

/// A function of one or two numbers.
#[derive(Clone, Copy, Debug)]
pub enum Function {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// Integer division, which rounds down if it `is_floored`, and otherwise toward zero.
    Quotient {
        is_floored: bool,
    },
    /// The remainder of that division.
    Remainder {
        is_floored: bool,
    },
    Min,
    Max,
    Gcd,
    /// With integers and a negative exponent, `**` may give a float, but `^` may not.
    Power {
        may_give_float: bool,
    },
    Shift {
        is_left: bool,
    },
    OfIntegers(fn(&BigInt, &BigInt) -> BigInt),
    OfFloats(fn(f64, f64) -> f64),
    /// A function of one number: its form for integers, and its form for floats if it has one.
    Unary(fn(BigInt) -> BigInt, Option<fn(f64) -> f64>),
    /// A function from a float to an integer.
    Rounding(fn(f64) -> f64),
    OfFloat(fn(f64) -> f64),
}

impl Function {
    pub fn named(name: &str, arity: usize) -> Option<Function> {
        use Function::*;
        Some(match (name, arity) {
            ("+", 2) => Add,
            ("-", 2) => Subtract,
            ("*", 2) => Multiply,
            ("/", 2) => Divide,
            ("//" | "div", 2) => Quotient { is_floored: name == "div" },
            ("rem" | "mod", 2) => Remainder { is_floored: name == "mod" },
            ("min", 2) => Min,
            ("max", 2) => Max,
            ("**" | "^", 2) => Power { may_give_float: name == "**" },
            ("<<" | ">>", 2) => Shift { is_left: name == "<<" },
            ("gcd", 2) => Gcd,
            ("/\\", 2) => OfIntegers(|a, b| a & b),
            ("\\/", 2) => OfIntegers(|a, b| a | b),
            ("xor", 2) => OfIntegers(|a, b| a ^ b),
            ("atan2" | "atan", 2) => OfFloats(f64::atan2),
            ("log", 2) => OfFloats(|base, a| a.ln() / base.ln()),
            ("+", 1) => Unary(|a| a, Some(|a| a)),
            ("-", 1) => Unary(|a| -a, Some(|a| -a)),
            ("abs", 1) => Unary(|a| a.abs(), Some(f64::abs)),
            ("sign", 1) => Unary(|a| a.signum(), Some(|a| if a == 0.0 { a } else { a.signum() })),
            ("\\", 1) => Unary(|a| !a, None),
            ("integer" | "round", 1) => Rounding(f64::round),
            ("truncate", 1) => Rounding(f64::trunc),
            ("floor", 1) => Rounding(f64::floor),
            ("ceiling", 1) => Rounding(f64::ceil),
            ("float", 1) => OfFloat(|a| a),
            ("sqrt", 1) => OfFloat(f64::sqrt),
            ("exp", 1) => OfFloat(f64::exp),
            ("log", 1) => OfFloat(f64::ln),
            ("log2", 1) => OfFloat(f64::log2),
            ("sin", 1) => OfFloat(f64::sin),
            ("cos", 1) => OfFloat(f64::cos),
            ("tan", 1) => OfFloat(f64::tan),
            ("asin", 1) => OfFloat(f64::asin),
            ("acos", 1) => OfFloat(f64::acos),
            ("atan", 1) => OfFloat(f64::atan),
            _ => return None,
        })
    }

    /// For a function of one number, pass that number as both `a` and `b`.
    #[inline]
    pub fn apply(self, a: &Value, b: &Value, limits: &Limits) -> Result<Value, EvaluationError> {
        let small = match (self, a, b) {
            (Function::Add, Value::Small(a), Value::Small(b)) => a.checked_add(*b),
            (Function::Subtract, Value::Small(a), Value::Small(b)) => a.checked_sub(*b),
            (Function::Multiply, Value::Small(a), Value::Small(b)) => a.checked_mul(*b),
            (Function::Quotient { .. }, &Value::Small(a @ 0..), &Value::Small(b @ 1..)) => Some(a / b),
            (Function::Remainder { .. }, &Value::Small(a @ 0..), &Value::Small(b @ 1..)) => Some(a % b),
            _ => None,
        };
        match small.map_or_else(|| self.apply_slowly(a, b, limits), |value| Ok(Value::Small(value)))? {
            Value::Big(value) if value.bits() > Number::MOST_BITS => Err(EvaluationError::TooLarge),
            value => Ok(value),
        }
    }

    fn apply_slowly(self, a: &Value, b: &Value, limits: &Limits) -> Result<Value, EvaluationError> {
        use Function::*;
        let are_integers = !a.is_float() && !b.is_float();
        let divisor = || if b.float() == Ok(0.0) { Err(EvaluationError::ZeroDivisor) } else { b.integer() };
        let integer = match self {
            Add if are_integers => a.integer()? + b.integer()?,
            Subtract if are_integers => a.integer()? - b.integer()?,
            Multiply if are_integers => a.integer()? * b.integer()?,
            Divide if b.float() == Ok(0.0) => return Err(EvaluationError::ZeroDivisor),
            Divide if are_integers && (a.integer()? % divisor()?).is_zero() => a.integer()? / divisor()?,
            Add => return finite(a.float()? + b.float()?),
            Subtract => return finite(a.float()? - b.float()?),
            Multiply => return finite(a.float()? * b.float()?),
            Divide => return finite(a.float()? / b.float()?),
            Quotient { is_floored: true } => a.integer()?.div_floor(&divisor()?),
            Quotient { .. } => a.integer()? / divisor()?,
            Remainder { is_floored: true } => a.integer()?.mod_floor(&divisor()?),
            Remainder { .. } => a.integer()? % divisor()?,
            Min | Max => {
                let ordering = a.compare(b)?;
                let is_b_better = if matches!(self, Min) { ordering.is_gt() } else { ordering.is_lt() };
                // Of an integer and an equal float, the float is taken.
                return Ok(if is_b_better || ordering.is_eq() && b.is_float() { b } else { a }.clone());
            }
            Power { may_give_float } => return power(a, b, may_give_float),
            Shift { is_left } if is_left != b.integer()?.is_negative() => a.integer()? << magnitude(b)?,
            Shift { .. } => a.integer()? >> magnitude(b)?,
            Gcd => gcd(a.integer()?.abs(), b.integer()?.abs(), limits).map_err(EvaluationError::Stopped)?,
            OfIntegers(function) => function(&a.integer()?, &b.integer()?),
            OfFloats(function) => return finite(function(a.float()?, b.float()?)),
            Unary(_, Some(function)) if !are_integers => return finite(function(a.float()?)),
            Unary(function, _) => function(a.integer()?),
            Rounding(function) => {
                a.integer().or_else(|_| BigInt::from_f64(function(a.float()?)).ok_or(EvaluationError::Undefined))?
            }
            OfFloat(function) => return finite(function(a.float()?)),
        };
        Ok(integer.into())
    }
}

/// Stein's algorithm. It takes seconds on the largest integers, so it watches the limits, as the crate's does not.
fn gcd(mut a: BigInt, mut b: BigInt, limits: &Limits) -> Result<BigInt, Stop> {
    const QUICK_BITS: u64 = 1 << 12;
    let (Some(a_twos), Some(b_twos)) = (a.trailing_zeros(), b.trailing_zeros()) else { return Ok(a + b) };
    if a.bits().max(b.bits()) <= QUICK_BITS {
        return Ok(a.gcd(&b));
    }
    let mut meter = Limits { work: None, ..limits.clone() }.meter();
    b >>= b_twos;
    while let Some(twos) = a.trailing_zeros() {
        meter.spend(1 + a.bits() / 256)?;
        a >>= twos;
        if a < b {
            std::mem::swap(&mut a, &mut b);
        }
        a -= &b;
    }
    Ok(b << a_twos.min(b_twos))
}

fn power(base: &Value, exponent: &Value, may_give_float: bool) -> Result<Value, EvaluationError> {
    if !base.is_float() && !exponent.is_float() {
        let integer = base.integer()?;
        // The powers of 1 and -1 are integers, however large or negative the exponent is.
        if integer.abs().is_one() {
            return Ok(integer.pow(exponent.integer()?.is_odd().into()).into());
        }
        if !exponent.integer()?.is_negative() {
            let exponent = magnitude(exponent)?;
            if integer.bits().saturating_sub(1) * u64::from(exponent) > Number::MOST_BITS {
                return Err(EvaluationError::TooLarge);
            }
            return Ok(integer.pow(exponent).into());
        }
        if !may_give_float {
            return Err(EvaluationError::Undefined);
        }
    }
    finite(base.float()?.powf(exponent.float()?))
}

/// The absolute value of an exponent or of the distance of a shift.
fn magnitude(value: &Value) -> Result<u32, EvaluationError> {
    let magnitude = value.integer()?.abs().to_u32();
    magnitude.filter(|&magnitude| u64::from(magnitude) <= Number::MOST_BITS).ok_or(EvaluationError::TooLarge)
}

/// Evaluates expressions, and converts between numbers and the constants that name them.
#[derive(Default)]
pub struct Calculator {
    /// The values of the constants and the large expressions met so far.
    values: FxHashMap<Term, Value>,
    constants: FxHashMap<i64, Term>,
    /// Work that is not charged yet. The caller takes it and charges its meter.
    pub work: u64,
    limits: Limits,
}

impl Calculator {
    pub fn new(limits: &Limits) -> Calculator {
        Calculator { limits: limits.clone(), ..Calculator::default() }
    }

    pub fn value(&mut self, expression: Term, bank: &Bank) -> Result<Value, EvaluationError> {
        /// A larger expression is cached, as it may share its parts many times over.
        const LARGEST_UNCACHED: u32 = 16;
        if !bank.terms.is_ground(expression) {
            return Err(EvaluationError::Unbound);
        } else if let Some(value) = self.values.get(&expression) {
            return Ok(value.clone());
        }
        let name = bank.signature.name(bank.terms.symbol(expression));
        let args = bank.terms.args(expression);
        let value = match (args, name) {
            ([], "inf") => Value::Float(f64::INFINITY),
            ([], "pi") => Value::Float(std::f64::consts::PI),
            ([], "e") => Value::Float(std::f64::consts::E),
            ([], _) => match Number::named(name).ok_or(EvaluationError::Unknown(expression))? {
                Number::Integer(value) => value.into(),
                Number::Float(value) => Value::Float(value),
            },
            _ => {
                let function = Function::named(name, args.len()).ok_or(EvaluationError::Unknown(expression))?;
                let a = deep(|| self.value(args[0], bank))?;
                let b = args.get(1).map(|&arg| deep(|| self.value(arg, bank))).transpose()?;
                function.apply(&a, b.as_ref().unwrap_or(&a), &self.limits)?
            }
        };
        self.work += if let Value::Big(value) = &value { value.bits() } else { 5 };
        if args.is_empty() || bank.terms.size(expression) > LARGEST_UNCACHED {
            self.values.insert(expression, value.clone());
        }
        Ok(value)
    }

    /// As `Function::apply`, and counts the work.
    #[inline]
    pub fn apply(&mut self, function: Function, a: &Value, b: &Value) -> Result<Value, EvaluationError> {
        let value = function.apply(a, b, &self.limits)?;
        if let Value::Big(value) = &value {
            self.work += value.bits();
        }
        Ok(value)
    }

    /// The constant that names a number.
    pub fn constant(&mut self, value: Value, bank: &mut Bank) -> Result<Term, EvaluationError> {
        let constant = match &value {
            Value::Small(small) => {
                return Ok(*self.constants.entry(*small).or_insert_with(|| bank.constant(&small.to_string())));
            }
            Value::Big(big) => bank.constant(&big.to_string()),
            Value::Float(value) => finite(*value).map(|_| bank.constant(&Number::Float(*value).to_string()))?,
        };
        self.values.insert(constant, value);
        Ok(constant)
    }
}
