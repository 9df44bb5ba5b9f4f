//! How many elements each sort gets, and which sorts grow when there is no model.
//!
//! The solver says which sorts it found too small, and only those grow. The domain is as large as the largest sort,
//! and grows only when no smaller sort is to blame. So no size of domain is skipped, but by a `leap`.

use super::sorts::Sorts;

#[derive(Clone, Debug, Default)]
pub struct Sizes {
    pub by_sort: Vec<usize>,
}

impl Sizes {
    /// Every sort is as large as the domain, or as it can need to be.
    pub fn uniform(sorts: &Sorts, domain: usize) -> Sizes {
        Sizes { by_sort: sorts.sorts.iter().map(|sort| sort.enough.map_or(domain, |most| most.min(domain))).collect() }
    }

    /// Just enough for the constants that must differ.
    pub fn least(sorts: &Sorts) -> Sizes {
        let mut sizes = Sizes { by_sort: sorts.sorts.iter().map(|sort| sort.apart.len().max(1)).collect() };
        sizes.align(sorts);
        sizes
    }

    pub fn domain(&self) -> usize {
        self.by_sort.iter().copied().max().unwrap_or(1)
    }

    pub fn of(&self, sorts: &[usize]) -> Vec<usize> {
        sorts.iter().map(|&sort| self.by_sort[sort]).collect()
    }

    pub fn can_grow(&self, sorts: &Sorts, sort: usize) -> bool {
        sorts.sorts[sort].enough.is_none_or(|enough| self.by_sort[sort] < enough)
    }

    /// Enlarges the sorts that are `blamed`.
    pub fn grow(&mut self, sorts: &Sorts, blamed: &[usize]) {
        let domain = self.domain();
        let has_slack = blamed.iter().any(|&sort| self.by_sort[sort] < domain);
        for &sort in blamed {
            self.by_sort[sort] += usize::from(!has_slack || self.by_sort[sort] < domain);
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
        let domain = self.domain();
        for (size, _) in self.by_sort.iter_mut().zip(&sorts.sorts).filter(|(_, sort)| sort.is_counted) {
            *size = domain;
        }
    }
}
