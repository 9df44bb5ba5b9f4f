//! Breaking symmetry by the least number heuristic.
//!
//! Permuting the elements of a model gives another model, and the solver should not have to refute each permutation. A
//! *cell* is a function at some arguments, such as `a` or `f(0)`. The cells of a sort are put in a row: constants
//! first, and then outward from the first elements. Any model can be permuted, one cell and one sort after another, so
//! that a cell's value is at most one more than the greatest element used so far, as an argument or as the value of an
//! earlier cell. So for the constants `a`, `b` and `c`, the clauses say that `a = 0`, that `b ≤ 1`, and that `c = 2`
//! only if `b = 1`.

use super::flatten::Theory;
use super::instances::next_tuple;
use super::layout::{Layout, not, shifted};
use super::sorts::{SortId, Sorts};
use crate::sat::{Literal, Solver};

/// The most constants in a row. The size of the clauses grows with the square of its length.
const MOST_CONSTANTS: usize = 100;
/// The most other cells in a row. More gain nothing, as so many mostly use up the elements.
const MOST_CELLS: usize = 12;

struct FunctionCell {
    /// The entry that gives the cell the value 0.
    is_zero: Literal,
    /// How many of the sort's elements are arguments of this cell or of earlier ones.
    arguments_used: usize,
}

/// Adds the clauses that break symmetry, and returns the number of their literals.
pub fn break_symmetry(theory: &Theory, sorts: &Sorts, layout: &Layout, solver: &mut Solver) -> usize {
    let mut literals = 0;
    for sort in 0..sorts.sorts.len() {
        let row = row(theory, sorts, layout, sort);
        for (index, cell) in row.iter().enumerate() {
            // The cell has this value only if an earlier cell has the value before it.
            for value in cell.arguments_used + 1..layout.sizes.by_sort[sort] {
                let earlier = row[..index].iter().map(|other| shifted(other.is_zero, value - 1));
                solver.add_clause(earlier.chain([not(shifted(cell.is_zero, value))]));
                literals += index + 1;
            }
        }
    }
    literals
}

/// The first cells whose values are of this sort, in order.
fn row(theory: &Theory, sorts: &Sorts, layout: &Layout, sort: SortId) -> Vec<FunctionCell> {
    let producers = &sorts.sorts[sort].producers;
    let (constants, functions) =
        producers.split_at(producers.partition_point(|&table| theory.tables[table].arity() == 0));
    let mut row = Vec::new();
    for &constant in constants.iter().take(MOST_CONSTANTS) {
        row.push(FunctionCell { is_zero: layout.entry(constant, []), arguments_used: 0 });
    }
    let longest = row.len() + MOST_CELLS;
    // Each turn allows one more of the sort's elements as an argument, and adds the cells that use that one.
    for used in 0..layout.sizes.by_sort[sort].saturating_sub(1) {
        for &function in functions {
            let columns = &sorts.columns[function][..theory.tables[function].arity()];
            // The elements of a later sort are yet to be permuted, so they cannot be arguments.
            let has_later_sort = columns.iter().any(|&column| column > sort);
            let is_due = columns.contains(&sort) == (used > 0);
            if has_later_sort || !is_due {
                continue;
            }
            let limit = |&column: &SortId| if column == sort { used } else { layout.sizes.by_sort[column] };
            let limits: Vec<usize> = columns.iter().map(limit).collect();
            let mut tuple = vec![0; columns.len()];
            while row.len() < longest {
                let has_newest = tuple.iter().zip(columns).any(|(&value, &column)| column == sort && value + 1 == used);
                if used == 0 || has_newest {
                    let is_zero = layout.entry(function, tuple.iter().copied().chain([0]));
                    row.push(FunctionCell { is_zero, arguments_used: used });
                }
                if next_tuple(&mut tuple, &limits).is_none() {
                    break;
                }
            }
        }
    }
    row
}
