//! The numbers of logic programs.
//!
//! Terms have no case for numbers: a number is a constant with a name such as `42` or `1.5`. Each number has exactly
//! one spelling, so equal numbers are the same term.

use num_bigint::BigInt;

#[derive(Clone, Debug, PartialEq)]
pub enum Number {
    Integer(BigInt),
    Float(f64),
}

impl Number {
    /// An integer past this size is an error, as it could not be printed in time.
    pub const MOST_BITS: u64 = 1 << 20;

    /// The number that a constant of this name stands for. Other spellings, such as `007` and `1.50`, give `None`.
    pub fn named(name: &str) -> Option<Number> {
        let digits = name.strip_prefix('-').unwrap_or(name);
        if !digits.starts_with(|c: char| c.is_ascii_digit()) {
            None
        } else if digits.bytes().all(|c| c.is_ascii_digit()) {
            let is_canonical = name == "0" || !digits.starts_with('0');
            if is_canonical { name.parse().ok().map(Number::Integer) } else { None }
        } else {
            name.parse().ok().map(Number::Float).filter(|number| number.to_string() == name)
        }
    }
}

impl std::fmt::Display for Number {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Number::Integer(value) => write!(formatter, "{value}"),
            // The shortest digits that read back, and always a point.
            Number::Float(value) => match format!("{value:?}") {
                text if text.contains('.') => formatter.write_str(&text),
                text => formatter.write_str(&text.replace('e', ".0e")),
            },
        }
    }
}
