//! The value of a Prolog expression, by the checker's own code.
//!
//! Integers are exact, and floats have 64 bits. `None` stands for every error: a
//! variable, an unknown function, a division by zero, a result that is too large, or a limit that was reached.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

use crate::logic::Number::{Float, Integer};
use crate::logic::stack::deep;
use crate::logic::{Bank, Meter, Number, Term};

fn as_float(number: &Number) -> Option<f64> {
    match number {
        Integer(value) => value.to_f64().filter(|value| value.is_finite()),
        Float(value) => Some(*value),
    }
}

/// Compares two numbers. An integer beside a float is taken as a float.
pub fn compare(a: &Number, b: &Number) -> Option<Ordering> {
    if let (Integer(a), Integer(b)) = (a, b) { Some(a.cmp(b)) } else { as_float(a)?.partial_cmp(&as_float(b)?) }
}

pub fn value(expression: Term, bank: &Bank, meter: &mut Meter) -> Option<Number> {
    meter.spend(30).ok()?;
    if expression.is_var() {
        return None;
    }
    let name = bank.signature.name(bank.terms.symbol(expression));
    let args = bank.terms.args(expression);
    if args.is_empty() {
        return constant(name);
    }
    let operands: Vec<Number> = args.iter().map(|&arg| deep(|| value(arg, bank, meter))).collect::<Option<_>>()?;
    let result = match (name, &operands[..]) {
        ("gcd", [Integer(a), Integer(b)]) => Integer(gcd(a.abs(), b.abs(), meter)?),
        _ => apply(name, &operands)?,
    };
    let fits = match &result {
        Integer(value) => meter.spend(value.bits() / 16).is_ok() && value.bits() <= Number::MOST_BITS,
        Float(value) => value.is_finite(),
    };
    fits.then_some(result)
}

/// Euclid's algorithm, until the numbers are so small that the crate's takes no time to speak of.
fn gcd(mut a: BigInt, mut b: BigInt, meter: &mut Meter) -> Option<BigInt> {
    const QUICK_BITS: u64 = 1 << 15;
    while a.bits() > QUICK_BITS && !b.is_zero() || b.bits() > QUICK_BITS {
        meter.spend(a.bits() / 64).ok()?;
        a %= &b;
        std::mem::swap(&mut a, &mut b);
    }
    Some(a.gcd(&b))
}

fn constant(name: &str) -> Option<Number> {
    match name {
        "inf" => Some(Float(f64::INFINITY)),
        "pi" => Some(Float(std::f64::consts::PI)),
        "e" => Some(Float(std::f64::consts::E)),
        _ => Number::named(name),
    }
}

/// The value of the function `name` at one or more operands.
fn apply(name: &str, operands: &[Number]) -> Option<Number> {
    Some(match (name, operands) {
        ("+", [a]) => a.clone(),
        ("min" | "max", [a, b @ Float(_)]) if compare(a, b)?.is_eq() => b.clone(),
        ("min", [a, b]) => if compare(a, b)? == Ordering::Greater { b } else { a }.clone(),
        ("max", [a, b]) => if compare(a, b)? == Ordering::Less { b } else { a }.clone(),
        ("-" | "abs" | "sign" | "\\" | "integer" | "round" | "truncate" | "floor" | "ceiling", [Integer(a)]) => {
            Integer(match name {
                "-" => -a,
                "abs" => a.abs(),
                "sign" => a.signum(),
                "\\" => !a,
                _ => a.clone(),
            })
        }
        (_, [a]) => of_one_float(name, as_float(a)?)?,
        // These two give a float where the result is no integer.
        ("/", [Integer(a), Integer(b)]) if b.is_zero() || !(a % b).is_zero() => {
            Float(as_float(&operands[0])? / as_float(&operands[1])?)
        }
        ("**", [Integer(a), Integer(b)]) if b.is_negative() && a.abs() != 1.into() => {
            Float(as_float(&operands[0])?.powf(as_float(&operands[1])?))
        }
        ("atan2" | "atan" | "log", [a, b]) => of_two_floats(name, as_float(a)?, as_float(b)?).map(Float)?,
        (_, [Integer(a), Integer(b)]) => Integer(of_integers(name, a, b)?),
        (_, [a, b]) => Float(of_two_floats(name, as_float(a)?, as_float(b)?)?),
        _ => return None,
    })
}

fn of_integers(name: &str, a: &BigInt, b: &BigInt) -> Option<BigInt> {
    let exponent = || b.abs().to_u32().filter(|&exponent| u64::from(exponent) <= Number::MOST_BITS);
    Some(match name {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" | "//" | "mod" | "rem" | "div" if b.is_zero() => return None,
        "/" | "//" => a / b,
        "rem" => a % b,
        "div" => a.div_floor(b),
        "mod" => a - b * a.div_floor(b),
        "/\\" => a & b,
        "\\/" => a | b,
        "xor" => a ^ b,
        // A shift by a negative amount goes the other way.
        "<<" | ">>" if (name == "<<") != b.is_negative() => a << exponent()?,
        "<<" | ">>" => a >> exponent()?,
        "**" | "^" if a.abs() == 1.into() => a.pow(b.is_odd().into()),
        "**" | "^" if !b.is_negative() && a.bits().saturating_sub(1) * u64::from(exponent()?) <= Number::MOST_BITS => {
            a.pow(exponent()?)
        }
        _ => return None,
    })
}

fn of_one_float(name: &str, a: f64) -> Option<Number> {
    let whole = |value: f64| BigInt::from_f64(value).map(Integer);
    Some(Float(match name {
        "integer" | "round" => return whole(a.round()),
        "truncate" => return whole(a.trunc()),
        "floor" => return whole(a.floor()),
        "ceiling" => return whole(a.ceil()),
        "float" => a,
        "-" => -a,
        "abs" => a.abs(),
        "sign" if a == 0.0 => a,
        "sign" => a.signum(),
        "sqrt" => a.sqrt(),
        "exp" => a.exp(),
        "log" => a.ln(),
        "log2" => a.log2(),
        "sin" => a.sin(),
        "cos" => a.cos(),
        "tan" => a.tan(),
        "asin" => a.asin(),
        "acos" => a.acos(),
        "atan" => a.atan(),
        _ => return None,
    }))
}

fn of_two_floats(name: &str, a: f64, b: f64) -> Option<f64> {
    match name {
        "+" => Some(a + b),
        "-" => Some(a - b),
        "*" => Some(a * b),
        "/" => Some(a / b),
        "**" | "^" => Some(a.powf(b)),
        "atan2" | "atan" => Some(a.atan2(b)),
        "log" => Some(b.ln() / a.ln()),
        _ => None,
    }
}
