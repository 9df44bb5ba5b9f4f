//! Finite interpretations.

use std::collections::BTreeMap;

use crate::logic::Symbol;

/// An interpretation over the elements `0..size`, with a table of values for each symbol.
///
/// Tables are in row-major order: the last argument varies fastest. Over two elements, the table of `f` is
/// `[f(0, 0), f(0, 1), f(1, 0), f(1, 1)]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interpretation {
    pub size: usize,
    pub functions: BTreeMap<Symbol, Vec<u32>>,
    /// Equality is identity, and has no table.
    pub predicates: BTreeMap<Symbol, Vec<bool>>,
}

impl Interpretation {
    /// The arguments that a row of a table is for.
    pub fn tuple(&self, arity: usize, row: usize) -> Vec<usize> {
        (0..arity as u32).rev().map(|place| row / self.size.pow(place) % self.size).collect()
    }
}
