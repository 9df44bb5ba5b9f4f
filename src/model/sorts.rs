//! Sort inference: columns that never share a variable hold different sorts of things.
//!
//! Each sort's elements can be permuted by themselves, so symmetry is broken in each. And a sort that only constants
//! produce needs no more elements than it has constants, unless an equation limits how many things there are.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use super::apart::Differences;
use super::flatten::Theory;

#[derive(Debug, Default)]
pub struct Sort {
    /// The functions whose values are of this sort, constants first.
    pub producers: Vec<usize>,
    /// Constants that must all differ.
    pub apart: FxHashSet<usize>,
    /// The most elements that it needs.
    pub enough: Option<usize>,
    /// An equation may limit how many elements it has.
    pub is_counted: bool,
    /// A clause may need two of its terms to be equal.
    pub is_equated: bool,
}

#[derive(Debug)]
pub struct Sorts {
    pub sorts: Vec<Sort>,
    /// By table, the sort of each column; by clause, that of each variable.
    pub columns: Vec<Vec<usize>>,
    pub variables: Vec<Vec<usize>>,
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

    /// Symmetry breaking then gives each of those its element with no search, but no longer in the order of the text.
    pub fn put_apart_first(&mut self) {
        self.sorts.iter_mut().for_each(|sort| sort.producers.sort_by_key(|table| !sort.apart.contains(table)));
    }

    pub fn infer(theory: &Theory) -> Sorts {
        let mut count = 0;
        let mut nodes = |length: usize| {
            count += length;
            (count - length..count).collect::<Vec<usize>>()
        };
        let mut columns: Vec<_> = theory.tables.iter().map(|table| nodes(table.columns)).collect();
        let mut variables: Vec<_> = theory.clauses.iter().map(|clause| nodes(clause.variables)).collect();
        let mut sets = UnionFind::new(count);
        let (mut counted, mut in_equations) = (Vec::new(), Vec::new());
        for (clause, own) in theory.clauses.iter().zip(&variables) {
            // A variable that is the value of a function stands for that term, and so ranges over no new element.
            let mut is_value = vec![false; own.len()];
            for literal in clause.literals.iter().filter(|literal| {
                !literal.positive && literal.table.is_some_and(|table| theory.tables[table].is_function)
            }) {
                literal.variables.last().into_iter().for_each(|&value| is_value[value as usize] = true);
            }
            for literal in &clause.literals {
                let here = || literal.variables.iter().map(|&variable| own[variable as usize]);
                match literal.table {
                    Some(table) => here().zip(&columns[table]).for_each(|(a, &b)| _ = sets.union(a, b)),
                    None => _ = sets.union(own[literal.variables[0] as usize], own[literal.variables[1] as usize]),
                }
                let equated = match literal.table {
                    None => &literal.variables[..],
                    Some(table) if literal.positive && theory.tables[table].is_function => {
                        &literal.variables[literal.variables.len() - 1..]
                    }
                    Some(_) => &[],
                };
                in_equations.extend(equated.iter().map(|&variable| own[variable as usize]));
                counted.extend(
                    equated
                        .iter()
                        .filter(|&&variable| !is_value[variable as usize])
                        .map(|&variable| own[variable as usize]),
                );
            }
        }
        for pair in theory.distinct.iter().flat_map(|group| group.windows(2)) {
            sets.union(columns[pair[0]][0], columns[pair[1]][0]);
        }

        let (mut numbers, mut sorts) = (vec![usize::MAX; count], Vec::new());
        for node in columns.iter_mut().chain(&mut variables).flatten().chain(&mut counted).chain(&mut in_equations) {
            let number = &mut numbers[sets.find_mut(*node)];
            if *number == usize::MAX {
                *number = sorts.len();
                sorts.push(Sort::default());
            }
            *node = *number;
        }
        let mut functions: Vec<usize> =
            (0..theory.tables.len()).filter(|&table| theory.tables[table].is_function).collect();
        functions.sort_by_key(|&table| theory.tables[table].columns);
        for &table in &functions {
            sorts[columns[table][columns[table].len() - 1]].producers.push(table);
        }
        let are_constants = |tables: &[usize]| tables.iter().all(|&table| theory.tables[table].columns == 1);
        let differences = Differences::new(theory);
        for (number, sort) in sorts.iter_mut().enumerate() {
            let clique = differences.clique(&sort.producers);
            let groups = theory.distinct.iter().filter(|group| columns[group[0]][0] == number);
            sort.apart = groups.chain([&clique]).max_by_key(|own| own.len()).into_iter().flatten().copied().collect();
            sort.enough = are_constants(&sort.producers).then_some(sort.producers.len().max(1));
        }
        counted.into_iter().for_each(|sort| (sorts[sort].enough, sorts[sort].is_counted) = (None, true));
        in_equations.into_iter().for_each(|sort| sorts[sort].is_equated = true);
        let by_sort = sorts.iter().try_fold(1, |most, sort| sort.enough.map(|enough| enough.max(most)));
        let bound = by_sort.or(are_constants(&functions).then_some(functions.len().max(1)));
        Sorts { sorts, columns, variables, bound }
    }
}
