//! How many elements each sort gets, and which sorts grow when there is no model.
//!
//! The solver says which sorts it found too small, and only those grow. The domain is
//! as large as the largest sort, and grows only when no smaller sort is to blame, so no size of domain is skipped.

use super::flatten::Theory;
use super::sorts::Sorts;

#[derive(Clone, Debug, Default)]
pub struct Sizes {
    pub domain: usize,
    pub by_sort: Vec<usize>,
}

impl Sizes {
    /// Every sort is as large as the domain, or as it can need to be.
    pub fn uniform(sorts: &Sorts, domain: usize) -> Sizes {
        let by_sort = sorts.sorts.iter().map(|sort| sort.enough.map_or(domain, |enough| enough.min(domain))).collect();
        Sizes { domain, by_sort }
    }

    /// Just enough for the constants that are distinct.
    pub fn least(theory: &Theory, sorts: &Sorts) -> Sizes {
        let mut sizes = Sizes::uniform(sorts, 1);
        for group in &theory.distinct {
            let size = &mut sizes.by_sort[sorts.columns[group[0]][0]];
            *size = group.len().max(*size);
        }
        sizes.align(sorts);
        sizes
    }

    pub fn can_grow(&self, sorts: &Sorts, sort: usize) -> bool {
        sorts.sorts[sort].enough.is_none_or(|enough| self.by_sort[sort] < enough)
    }

    /// Enlarges the sorts that are `blamed`.
    pub fn grow(&mut self, sorts: &Sorts, blamed: &[usize]) {
        let has_slack = blamed.iter().any(|&sort| self.by_sort[sort] < self.domain);
        for &sort in blamed {
            self.by_sort[sort] += usize::from(!has_slack || self.by_sort[sort] < self.domain);
        }
        self.align(sorts);
    }

    /// Gives each `blamed` sort of mere constants an element for each, as to show that fewer will not do is as hard as
    /// the pigeonhole principle. Returns false if there is none, or if a larger domain may lack a model that this has.
    pub fn leap(&mut self, sorts: &Sorts, blamed: &[usize]) -> bool {
        let mut has_leapt = false;
        if sorts.sorts.iter().all(|sort| !sort.is_counted) {
            for (sort, enough) in blamed.iter().filter_map(|&sort| Some((sort, sorts.sorts[sort].enough?))) {
                (self.by_sort[sort], has_leapt) = (enough, true);
            }
            self.align(sorts);
        }
        has_leapt
    }

    /// A sort whose elements the clauses count cannot be padded with copies, so it must fill the domain.
    fn align(&mut self, sorts: &Sorts) {
        self.domain = self.by_sort.iter().copied().max().unwrap_or(1);
        for (size, _) in self.by_sort.iter_mut().zip(&sorts.sorts).filter(|(_, sort)| sort.is_counted) {
            *size = self.domain;
        }
    }
}
