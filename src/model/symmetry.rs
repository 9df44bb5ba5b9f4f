//! Breaking symmetry by the least number heuristic.
//!
//! The cells of a sort's functions are put in a row: constants first, and then outward from the first elements. Any
//! model can be permuted, one cell and one sort after another, so that a cell's value is at most one more than the
//! greatest element that is an argument so far, or the value of an earlier cell.

use super::flatten::Theory;
use super::instances::advance;
use super::layout::Layout;
use super::sorts::Sorts;
use crate::sat::{Literal, Solver};

/// The clauses grow with the square of the row.
const MOST_CONSTANTS: usize = 100;
/// Beyond the constants. More gain nothing, as these mostly use up the elements.
const MOST_CELLS: usize = 12;

/// Returns the number of literals that it took.
pub fn break_symmetry(theory: &Theory, sorts: &Sorts, layout: &Layout, solver: &mut Solver) -> usize {
    let mut literals = 0;
    for sort in 0..sorts.sorts.len() {
        let row = row(theory, sorts, layout, sort);
        for (index, &(cell, named)) in row.iter().enumerate() {
            for value in named + 1..layout.sizes.by_sort[sort] {
                let value = 2 * value as Literal;
                solver.add_clause(row[..index].iter().map(|other| other.0 + value - 2).chain([(cell + value) ^ 1]));
                literals += index + 1;
            }
        }
    }
    literals
}

/// For each cell: the entry that gives it the value 0, and how many elements are arguments so far.
fn row(theory: &Theory, sorts: &Sorts, layout: &Layout, sort: usize) -> Vec<(Literal, usize)> {
    let producers = &sorts.sorts[sort].producers;
    let (constants, functions) = producers.split_at(producers.partition_point(|&own| theory.tables[own].arity() == 0));
    let mut row: Vec<_> = constants.iter().take(MOST_CONSTANTS).map(|&own| (layout.entry(own, []), 0)).collect();
    let most = row.len() + MOST_CELLS;
    for named in 0..layout.sizes.by_sort[sort].saturating_sub(1) {
        for &function in functions {
            let columns = &sorts.columns[function][..theory.tables[function].arity()];
            // The elements of a later sort are yet to be permuted.
            if columns.iter().any(|&own| own > sort) || columns.contains(&sort) != (named > 0) {
                continue;
            }
            let limit = |&own: &usize| if own == sort { named } else { layout.sizes.by_sort[own] };
            let (limits, mut tuple): (Vec<usize>, _) = (columns.iter().map(limit).collect(), vec![0; columns.len()]);
            while row.len() < most {
                if named == 0 || tuple.iter().zip(columns).any(|(&value, &own)| own == sort && value + 1 == named) {
                    row.push((layout.entry(function, tuple.iter().copied().chain([0])), named));
                }
                if advance(&mut tuple, &limits).is_none() {
                    break;
                }
            }
        }
    }
    row
}
