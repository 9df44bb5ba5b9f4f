//! Arithmetic as SWI-Prolog does it, on machine integers where they will do.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{FromPrimitive, One, Signed, ToPrimitive, Zero};
use rustc_hash::FxHashMap;

use crate::logic::stack::deep;
use crate::logic::{Bank, Number, Term};

#[derive(Clone, Debug)]
pub enum Value {
    Small(i64),
    /// It does not fit the other.
    Big(Box<BigInt>),
    Float(f64),
}

/// Why an expression has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EvaluationError {
    Unbound,
    /// This term is no number and no function of numbers.
    Unknown(Term),
    NoInteger,
    ZeroDivisor,
    Undefined,
    TooLarge,
}

impl From<BigInt> for Value {
    fn from(value: BigInt) -> Value {
        value.to_i64().map_or_else(|| Value::Big(Box::new(value)), Value::Small)
    }
}

impl Value {
    fn integer(&self) -> Result<BigInt, EvaluationError> {
        match self {
            Value::Small(value) => Ok((*value).into()),
            Value::Big(value) => Ok((**value).clone()),
            Value::Float(_) => Err(EvaluationError::NoInteger),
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

fn float(value: f64) -> Result<Value, EvaluationError> {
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
    /// Division that rounds toward zero or down, and its remainder.
    Quotient {
        is_floored: bool,
    },
    Remainder {
        is_floored: bool,
    },
    /// The second argument, if the first compares so with it.
    Unless(Ordering),
    /// Whether a negative exponent may give a float.
    Power(bool),
    Shift {
        is_left: bool,
    },
    OfIntegers(fn(&BigInt, &BigInt) -> BigInt),
    OfFloats(fn(f64, f64) -> f64),
    /// Its form for integers, and that for floats if it has one.
    Unary(fn(BigInt) -> BigInt, Option<fn(f64) -> f64>),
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
            ("min", 2) => Unless(Ordering::Greater),
            ("max", 2) => Unless(Ordering::Less),
            ("**" | "^", 2) => Power(name == "**"),
            ("<<" | ">>", 2) => Shift { is_left: name == "<<" },
            ("gcd", 2) => OfIntegers(BigInt::gcd),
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
            (_, 1) => {
                let names = ["float", "sqrt", "exp", "log", "log2", "sin", "cos", "tan", "asin", "acos", "atan"];
                let functions = [
                    |a| a,
                    f64::sqrt,
                    f64::exp,
                    f64::ln,
                    f64::log2,
                    f64::sin,
                    f64::cos,
                    f64::tan,
                    f64::asin,
                    f64::acos,
                    f64::atan,
                ];
                OfFloat(functions[names.iter().position(|&other| other == name)?])
            }
            _ => return None,
        })
    }

    /// A function of one number is given it twice.
    #[inline]
    pub fn apply(self, a: &Value, b: &Value) -> Result<Value, EvaluationError> {
        let small = match (self, a, b) {
            (Function::Add, Value::Small(a), Value::Small(b)) => a.checked_add(*b),
            (Function::Subtract, Value::Small(a), Value::Small(b)) => a.checked_sub(*b),
            (Function::Multiply, Value::Small(a), Value::Small(b)) => a.checked_mul(*b),
            (Function::Quotient { .. }, &Value::Small(a @ 0..), &Value::Small(b @ 1..)) => Some(a / b),
            (Function::Remainder { .. }, &Value::Small(a @ 0..), &Value::Small(b @ 1..)) => Some(a % b),
            _ => None,
        };
        match small.map_or_else(|| self.apply_slowly(a, b), |value| Ok(Value::Small(value)))? {
            Value::Big(value) if value.bits() > Number::MOST_BITS => Err(EvaluationError::TooLarge),
            value => Ok(value),
        }
    }

    fn apply_slowly(self, a: &Value, b: &Value) -> Result<Value, EvaluationError> {
        use Function::*;
        let are_whole = !matches!(a, Value::Float(_)) && !matches!(b, Value::Float(_));
        let divisor = || Some(b.integer()).filter(|_| b.float() != Ok(0.0)).ok_or(EvaluationError::ZeroDivisor)?;
        let count = || {
            b.integer()?
                .abs()
                .to_u32()
                .filter(|&count| u64::from(count) <= Number::MOST_BITS)
                .ok_or(EvaluationError::TooLarge)
        };
        let whole = match self {
            Add if are_whole => a.integer()? + b.integer()?,
            Subtract if are_whole => a.integer()? - b.integer()?,
            Multiply if are_whole => a.integer()? * b.integer()?,
            Divide if b.float() == Ok(0.0) => return Err(EvaluationError::ZeroDivisor),
            Divide if are_whole && (a.integer()? % divisor()?).is_zero() => a.integer()? / divisor()?,
            Add => return float(a.float()? + b.float()?),
            Subtract => return float(a.float()? - b.float()?),
            Multiply => return float(a.float()? * b.float()?),
            Divide => return float(a.float()? / b.float()?),
            Quotient { is_floored: true } => a.integer()?.div_floor(&divisor()?),
            Quotient { .. } => a.integer()? / divisor()?,
            Remainder { is_floored: true } => a.integer()?.mod_floor(&divisor()?),
            Remainder { .. } => a.integer()? % divisor()?,
            Unless(ordering) => {
                let (found, is_float) = (a.compare(b)?, matches!(b, Value::Float(_)));
                return Ok(if found == ordering || found.is_eq() && is_float { b } else { a }.clone());
            }
            Power(_) if are_whole && a.integer()?.abs().is_one() => a.integer()?.pow(b.integer()?.is_odd().into()),
            Power(_) if are_whole && !b.integer()?.is_negative() => {
                let (base, exponent) = (a.integer()?, count()?);
                if base.bits().saturating_sub(1) * u64::from(exponent) > Number::MOST_BITS {
                    return Err(EvaluationError::TooLarge);
                }
                base.pow(exponent)
            }
            Power(false) if are_whole => return Err(EvaluationError::Undefined),
            Power(_) => return float(a.float()?.powf(b.float()?)),
            Shift { is_left } if is_left != b.integer()?.is_negative() => a.integer()? << count()?,
            Shift { .. } => a.integer()? >> count()?,
            OfIntegers(function) => function(&a.integer()?, &b.integer()?),
            OfFloats(function) => return float(function(a.float()?, b.float()?)),
            Unary(_, Some(function)) if !are_whole => return float(function(a.float()?)),
            Unary(function, _) => function(a.integer()?),
            Rounding(function) => {
                a.integer().or_else(|_| BigInt::from_f64(function(a.float()?)).ok_or(EvaluationError::Undefined))?
            }
            OfFloat(function) => return float(function(a.float()?)),
        };
        Ok(whole.into())
    }
}

/// Goes between numbers and the constants that name them.
#[derive(Default)]
pub struct Calculator {
    values: FxHashMap<Term, Value>,
    constants: FxHashMap<i64, Term>,
    /// The work so far that the meter has not been told of.
    pub work: u64,
}

impl Calculator {
    pub fn value(&mut self, expression: Term, bank: &Bank) -> Result<Value, EvaluationError> {
        if !bank.terms.is_ground(expression) {
            return Err(EvaluationError::Unbound);
        } else if let Some(value) = self.values.get(&expression) {
            return Ok(value.clone());
        }
        let (name, args) = (bank.signature.name(bank.terms.symbol(expression)), bank.terms.args(expression));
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
                function.apply(&a, b.as_ref().unwrap_or(&a))?
            }
        };
        self.work += if let Value::Big(value) = &value { value.bits() } else { 5 };
        // A large expression may share its parts many times over.
        if args.is_empty() || bank.terms.size(expression) > 16 {
            self.values.insert(expression, value.clone());
        }
        Ok(value)
    }

    pub fn constant(&mut self, value: Value, bank: &mut Bank) -> Result<Term, EvaluationError> {
        let constant = match &value {
            Value::Small(small) => {
                return Ok(*self.constants.entry(*small).or_insert_with(|| bank.constant(&small.to_string())));
            }
            Value::Big(big) => bank.constant(&big.to_string()),
            Value::Float(value) => float(*value).map(|_| bank.constant(&Number::Float(*value).to_string()))?,
        };
        self.values.insert(constant, value);
        Ok(constant)
    }
}
