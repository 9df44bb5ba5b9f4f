//! Which variable of the SAT solver stands for which entry of which table.
//!
//! The tables lie one after another, each in row-major order. A function's value is its last column, so the entries for
//! `f(0) = 0`, `f(0) = 1`, … are neighbours.

use super::flatten::{FlatLiteral, TableId, Theory};
use super::instances::{Instances, Template, next_tuple};
use super::sizes::Sizes;
use super::sorts::Sorts;
use crate::evidence::Interpretation;
use crate::sat::Literal;

/// The literal that says that a variable is true.
#[inline]
pub fn positive(variable: usize) -> Literal {
    2 * variable as Literal
}

#[inline]
pub fn not(literal: Literal) -> Literal {
    literal ^ 1
}

/// The literal of the same sign for the variable that is `distance` further on.
#[inline]
pub fn shifted(literal: Literal, distance: usize) -> Literal {
    literal + positive(distance)
}

/// The variables of one table.
struct Block {
    first: usize,
    /// The number of elements in each column.
    limits: Vec<usize>,
}

pub struct Layout {
    pub sizes: Sizes,
    blocks: Vec<Block>,
    /// The number of entries in all tables.
    pub count: usize,
}

impl Layout {
    pub fn new(sorts: &Sorts, sizes: &Sizes) -> Layout {
        let mut count = 0;
        let mut blocks = Vec::with_capacity(sorts.columns.len());
        for columns in &sorts.columns {
            let block = Block { first: count, limits: sizes.of(columns) };
            count += block.limits.iter().product::<usize>();
            blocks.push(block);
        }
        Layout { sizes: sizes.clone(), blocks, count }
    }

    /// `None` for a variable that is not an entry.
    pub fn table_of(&self, variable: usize) -> Option<TableId> {
        (variable < self.count).then(|| self.blocks.partition_point(|block| block.first <= variable) - 1)
    }

    /// The number of elements in each column of a table.
    pub fn limits(&self, table: TableId) -> &[usize] {
        &self.blocks[table].limits
    }

    /// The literal that says that a table holds of these values. With no values, that of its first entry.
    pub fn entry(&self, table: TableId, values: impl IntoIterator<Item = usize>) -> Literal {
        let row = self.limits(table).iter().zip(values).fold(0, |row, (&limit, value)| row * limit + value);
        positive(self.blocks[table].first + row)
    }

    /// The entries that give a function each value at `arguments`.
    pub fn values(&self, table: TableId, arguments: &[usize]) -> impl Iterator<Item = Literal> + use<> {
        let first = self.entry(table, arguments.iter().copied().chain([0]));
        (0..self.limits(table)[arguments.len()]).map(move |value| shifted(first, value))
    }

    /// The search for the instances of the clause with this number.
    pub fn instances(&self, theory: &Theory, sorts: &Sorts, clause: usize) -> Instances {
        let templates = theory.clauses[clause].literals.iter().map(|literal| self.template(literal));
        Instances::new(templates, self.sizes.of(&sorts.variables[clause]))
    }

    fn template(&self, literal: &FlatLiteral) -> Template {
        let limits = literal.table.map_or(&[1, 1][..], |table| self.limits(table));
        // The literals of neighbouring variables are 2 apart.
        let stride = |column: usize| 2 * limits[column + 1..].iter().product::<usize>();
        let columns = literal.variables.iter().enumerate();
        let first = literal.table.map(|table| self.entry(table, []));
        Template {
            first: if literal.positive { first } else { first.map(not) },
            strides: columns.map(|(column, &variable)| (variable as usize, stride(column))).collect(),
        }
    }

    /// The interpretation in which just those entries are true that `holds` accepts. Where a sort is smaller than the
    /// domain, each element that it lacks behaves as its first element does.
    pub fn interpretation(&self, theory: &Theory, holds: impl Fn(Literal) -> bool) -> Interpretation {
        let size = self.sizes.domain();
        let mut interpretation = Interpretation { size, functions: Default::default(), predicates: Default::default() };
        for (number, table) in theory.tables.iter().enumerate() {
            let Some(symbol) = table.symbol else { continue };
            let limits = vec![size; table.arity()];
            let mut tuple = vec![0; limits.len()];
            loop {
                let into_sort = |(&value, &limit): (&usize, &usize)| if value < limit { value } else { 0 };
                let within: Vec<usize> = tuple.iter().zip(self.limits(number)).map(into_sort).collect();
                if table.is_function {
                    let value = self.values(number, &within).position(&holds);
                    interpretation.functions.entry(symbol).or_default().push(value.unwrap_or(0) as u32);
                } else {
                    interpretation.predicates.entry(symbol).or_default().push(holds(self.entry(number, within)));
                }
                if next_tuple(&mut tuple, &limits).is_none() {
                    break;
                }
            }
        }
        interpretation
    }
}
