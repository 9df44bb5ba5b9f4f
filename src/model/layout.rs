//! Which variable of the SAT solver stands for which entry of which table.

use super::flatten::{FlatLiteral, Theory};
use super::instances::{Instances, Pattern, advance};
use super::sizes::Sizes;
use super::sorts::Sorts;
use crate::evidence::Interpretation;
use crate::sat::Literal;

pub struct Layout {
    pub sizes: Sizes,
    /// By table: the variable of its first entry, and the size of each column.
    tables: Vec<(usize, Vec<usize>)>,
    /// Of all entries.
    pub count: usize,
}

impl Layout {
    pub fn new(sorts: &Sorts, sizes: &Sizes) -> Layout {
        let mut count = 0;
        let table = |sorts: &Vec<usize>| {
            let (first, limits) = (count, sizes.of(sorts));
            count += limits.iter().product::<usize>();
            (first, limits)
        };
        Layout { tables: sorts.columns.iter().map(table).collect(), sizes: sizes.clone(), count }
    }

    pub fn table_of(&self, variable: usize) -> Option<usize> {
        (variable < self.count).then(|| self.tables.partition_point(|table| table.0 <= variable) - 1)
    }

    pub fn limits(&self, table: usize) -> &[usize] {
        &self.tables[table].1
    }

    pub fn entry(&self, table: usize, values: impl IntoIterator<Item = usize>) -> Literal {
        let row = self.limits(table).iter().zip(values).fold(0, |row, (&limit, value)| row * limit + value);
        2 * (self.tables[table].0 + row) as Literal
    }

    /// The entries that give a function each value at `arguments`.
    pub fn values(&self, table: usize, arguments: &[usize]) -> impl Iterator<Item = Literal> + use<> {
        let first = self.entry(table, arguments.iter().copied().chain([0]));
        (0..self.limits(table)[arguments.len()] as Literal).map(move |value| first + 2 * value)
    }

    pub fn instances(&self, theory: &Theory, sorts: &Sorts, clause: usize) -> Instances {
        let pattern = |literal: &FlatLiteral| {
            let limits = literal.table.map_or(&[1, 1][..], |table| self.limits(table));
            let step = |column: usize| 2 * limits[column + 1..].iter().product::<usize>();
            Pattern {
                first: literal.table.map(|table| self.entry(table, []) + Literal::from(!literal.positive)),
                steps: literal
                    .variables
                    .iter()
                    .enumerate()
                    .map(|(column, &own)| (own as usize, step(column)))
                    .collect(),
            }
        };
        Instances::new(theory.clauses[clause].literals.iter().map(pattern), self.sizes.of(&sorts.variables[clause]))
    }

    /// That of the entries that hold. An element that a sort does not need behaves there as its first does.
    pub fn interpretation(&self, theory: &Theory, holds: impl Fn(Literal) -> bool) -> Interpretation {
        let size = self.sizes.domain();
        let mut interpretation = Interpretation { size, functions: Default::default(), predicates: Default::default() };
        for (number, table) in theory.tables.iter().enumerate() {
            let Some(symbol) = table.symbol else { continue };
            let limits = vec![size; table.arity()];
            let mut tuple = vec![0; limits.len()];
            loop {
                let fold = |(&value, &limit): (&usize, &usize)| if value < limit { value } else { 0 };
                let within: Vec<usize> = tuple.iter().zip(self.limits(number)).map(fold).collect();
                if table.is_function {
                    let value = self.values(number, &within).position(&holds);
                    interpretation.functions.entry(symbol).or_default().push(value.unwrap_or(0) as u32);
                } else {
                    interpretation.predicates.entry(symbol).or_default().push(holds(self.entry(number, within)));
                }
                if advance(&mut tuple, &limits).is_none() {
                    break;
                }
            }
        }
        interpretation
    }
}
