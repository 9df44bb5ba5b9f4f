//! Finding constants that must all differ. They set the least size of their sort.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flatten::{FlatLiteral, TableId, Theory};
use crate::logic::sort;

/// A graph on the constants, with an edge between `a` and `b` if there is a unit clause `a ≠ b`.
pub struct Differences(FxHashMap<TableId, FxHashSet<TableId>>);

impl Differences {
    pub fn new(theory: &Theory) -> Differences {
        // The flat form of `a ≠ b` is `a ≠ x ∨ b ≠ x`.
        let constant = |literal: &FlatLiteral| {
            if literal.defines_value(theory) && literal.variables[..] == [0] { literal.table } else { None }
        };
        let mut others: FxHashMap<TableId, FxHashSet<TableId>> = FxHashMap::default();
        for clause in &theory.clauses {
            if let [a, b] = &clause.literals[..]
                && let (Some(a), Some(b)) = (constant(a), constant(b))
                && a != b
            {
                others.entry(a).or_default().insert(b);
                others.entry(b).or_default().insert(a);
            }
        }
        Differences(others)
    }

    /// Many constants that all differ from each other, chosen greedily: those with the most edges first.
    pub fn clique(&self, among: &[TableId]) -> Vec<TableId> {
        let mut candidates: Vec<(TableId, &FxHashSet<TableId>)> =
            among.iter().filter_map(|constant| Some((*constant, self.0.get(constant)?))).collect();
        sort::by_key(&mut candidates, |(_, others)| std::cmp::Reverse(others.len()));
        let mut clique = Vec::new();
        for (constant, others) in candidates {
            if clique.iter().all(|member| others.contains(member)) {
                clique.push(constant);
            }
        }
        clique
    }
}
