//! Finding constants that must all differ. They set the least size of their sort.

use rustc_hash::{FxHashMap, FxHashSet};

use super::flatten::{FlatLiteral, Theory};

/// For each constant, those that a unit clause says it is not.
pub struct Differences(FxHashMap<usize, FxHashSet<usize>>);

impl Differences {
    pub fn new(theory: &Theory) -> Differences {
        let constant = |literal: &FlatLiteral| {
            literal
                .table
                .filter(|&own| !literal.positive && theory.tables[own].is_function && literal.variables[..] == [0])
        };
        let mut others: FxHashMap<usize, FxHashSet<usize>> = FxHashMap::default();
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

    /// A large clique, by greedy choice.
    pub fn clique(&self, among: &[usize]) -> Vec<usize> {
        let mut candidates: Vec<(usize, &FxHashSet<usize>)> =
            among.iter().filter_map(|own| Some((*own, self.0.get(own)?))).collect();
        candidates.sort_by_key(|(_, others)| std::cmp::Reverse(others.len()));
        let mut clique = Vec::new();
        for (constant, others) in candidates {
            clique.extend(clique.iter().all(|member| others.contains(member)).then_some(constant));
        }
        clique
    }
}
