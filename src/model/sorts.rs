//! Sort inference: columns that never share a variable hold different sorts of things.
//!
//! In `Owns(x, y) → Person(x)`, the first column of `Owns` has the sort of `Person`'s, and its second may have another.
//! Knowing this helps twice. Each sort's elements can be permuted by themselves, so symmetry is broken in each. And a
//! sort whose only terms are constants needs no more elements than it has constants, unless an equation such as `x = a
//! ∨ x = b` limits how many things there are.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use super::apart::Differences;
use super::flatten::{FlatClause, TableId, Theory};
use crate::logic::sort;

/// A place in `Sorts::sorts`.
pub type SortId = usize;

#[derive(Debug, Default)]
pub struct Sort {
    /// The functions whose values are of this sort, constants first.
    pub producers: Vec<TableId>,
    /// Constants that must all differ.
    pub apart: FxHashSet<TableId>,
    /// The most elements that the sort can need, if that is known.
    pub enough: Option<usize>,
    /// A positive equation has a variable of this sort as a side, and so may limit how many elements there are.
    pub is_counted: bool,
    /// Some positive equation is between terms of this sort, so two of them may have to be equal.
    pub is_equated: bool,
}

#[derive(Debug)]
pub struct Sorts {
    pub sorts: Vec<Sort>,
    /// For each table, the sort of each column.
    pub columns: Vec<Vec<SortId>>,
    /// For each clause, the sort of each variable.
    pub variables: Vec<Vec<SortId>>,
    /// If there is a model, there is one of at most this size.
    pub bound: Option<usize>,
}

impl Sorts {
    /// One sort with no producers, so that no model is left out as symmetric to another.
    pub fn single(theory: &Theory) -> Sorts {
        let columns = theory.tables.iter().map(|table| vec![0; table.columns]).collect();
        let variables = theory.clauses.iter().map(|clause| vec![0; clause.variables]).collect();
        Sorts { sorts: vec![Sort::default()], columns, variables, bound: None }
    }

    /// Moves the constants that must differ to the front of each sort's producers. Symmetry breaking then gives each
    /// its element with no search, but elements are no longer numbered in the order of the text.
    pub fn put_apart_first(&mut self) {
        for sort in &mut self.sorts {
            sort::by_key(&mut sort.producers, |table| !sort.apart.contains(table));
        }
    }

    pub fn infer(theory: &Theory) -> Sorts {
        let mut sorts = Sorts::partition(theory);
        let mut functions: Vec<TableId> =
            (0..theory.tables.len()).filter(|&table| theory.tables[table].is_function).collect();
        sort::by_key(&mut functions, |&table| theory.tables[table].columns);
        for &function in &functions {
            let value_sort = sorts.columns[function][theory.tables[function].arity()];
            sorts.sorts[value_sort].producers.push(function);
        }
        for (number, clause) in theory.clauses.iter().enumerate() {
            sorts.note_equations(number, clause, theory);
        }
        sorts.find_apart(theory);

        let count_if_constants = |tables: &[TableId]| {
            tables.iter().all(|&table| theory.tables[table].arity() == 0).then_some(tables.len().max(1))
        };
        for sort in &mut sorts.sorts {
            if !sort.is_counted {
                sort.enough = count_if_constants(&sort.producers);
            }
        }
        let largest = sorts.sorts.iter().try_fold(1, |most, sort| sort.enough.map(|enough| enough.max(most)));
        sorts.bound = largest.or(count_if_constants(&functions));
        sorts
    }

    /// Gives each column and each variable a sort, and makes two sorts one only where the clauses demand it.
    fn partition(theory: &Theory) -> Sorts {
        let mut count = 0;
        let mut new_nodes = |length: usize| {
            count += length;
            (count - length..count).collect::<Vec<usize>>()
        };
        let mut columns: Vec<_> = theory.tables.iter().map(|table| new_nodes(table.columns)).collect();
        let mut variables: Vec<_> = theory.clauses.iter().map(|clause| new_nodes(clause.variables)).collect();
        let mut sets = UnionFind::new(count);
        for (clause, nodes) in theory.clauses.iter().zip(&variables) {
            for literal in &clause.literals {
                let node_at = |place: usize| nodes[literal.variables[place] as usize];
                if let Some(table) = literal.table {
                    for (place, &column) in columns[table].iter().enumerate() {
                        sets.union(node_at(place), column);
                    }
                } else {
                    sets.union(node_at(0), node_at(1));
                }
            }
        }
        for pair in theory.distinct.iter().flat_map(|group| group.windows(2)) {
            sets.union(columns[pair[0]][0], columns[pair[1]][0]);
        }

        // Replace each node by the sort of its set. Sorts are numbered as they are met.
        let mut sort_of_set = vec![None; count];
        let mut sorts = Vec::new();
        for node in columns.iter_mut().chain(&mut variables).flatten() {
            *node = *sort_of_set[sets.find_mut(*node)].get_or_insert_with(|| {
                sorts.push(Sort::default());
                sorts.len() - 1
            });
        }
        Sorts { sorts, columns, variables, bound: None }
    }

    /// Marks the sorts in the positive equations of the clause with this `number` as equated, or as counted too.
    fn note_equations(&mut self, number: usize, clause: &FlatClause, theory: &Theory) {
        // A variable that is the value of a function stands for that term, and so ranges over no new element.
        let mut is_value = vec![false; clause.variables];
        for literal in &clause.literals {
            if literal.defines_value(theory)
                && let Some(&value) = literal.variables.last()
            {
                is_value[value as usize] = true;
            }
        }
        for literal in &clause.literals {
            let equated = match literal.table.map(|table| theory.tables[table]) {
                None => &literal.variables[..],
                Some(table) if literal.positive && table.is_function => &literal.variables[table.arity()..],
                Some(_) => &[],
            };
            for &variable in equated {
                let sort = &mut self.sorts[self.variables[number][variable as usize]];
                sort.is_equated = true;
                sort.is_counted |= !is_value[variable as usize];
            }
        }
    }

    /// Sets each sort's `apart` to its largest `distinct` group, or to a clique of disequations if that is no smaller.
    fn find_apart(&mut self, theory: &Theory) {
        let differences = Differences::new(theory);
        for (number, sort) in self.sorts.iter_mut().enumerate() {
            let clique = differences.clique(&sort.producers);
            let groups = theory.distinct.iter().filter(|group| self.columns[group[0]][0] == number);
            let largest = groups.chain([&clique]).max_by_key(|group| group.len());
            sort.apart = largest.into_iter().flatten().copied().collect();
        }
    }
}
