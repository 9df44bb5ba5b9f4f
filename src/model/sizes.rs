//! How many elements each sort gets, and which sorts grow when there is no model.
//!
//! The solver *blames* the sorts that it found too small, and only those grow. The domain is as large as the largest
//! sort. `grow` enlarges the domain by one element, and only when no smaller sort is to blame, so it skips no size.
//! `leap` does skip sizes, so the model that follows it may be larger than it need be.

use super::sorts::{SortId, Sorts};

#[derive(Clone, Debug, Default)]
pub struct Sizes {
    pub by_sort: Vec<usize>,
}

impl Sizes {
    /// Gives every sort the size of the domain, or fewer elements if those are enough for it.
    pub fn uniform(sorts: &Sorts, domain: usize) -> Sizes {
        Sizes { by_sort: sorts.sorts.iter().map(|sort| sort.enough.map_or(domain, |most| most.min(domain))).collect() }
    }

    /// Just enough for the constants that must differ.
    pub fn least(sorts: &Sorts) -> Sizes {
        let mut sizes = Sizes { by_sort: sorts.sorts.iter().map(|sort| sort.apart.len().max(1)).collect() };
        sizes.widen_counted(sorts);
        sizes
    }

    pub fn domain(&self) -> usize {
        self.by_sort.iter().copied().max().unwrap_or(1)
    }

    /// The size of each of these sorts.
    pub fn of(&self, sorts: &[SortId]) -> Vec<usize> {
        sorts.iter().map(|&sort| self.by_sort[sort]).collect()
    }

    pub fn can_grow(&self, sorts: &Sorts, sort: SortId) -> bool {
        sorts.sorts[sort].enough.is_none_or(|enough| self.by_sort[sort] < enough)
    }

    /// Adds an element to each `blamed` sort that is smaller than the domain or, if none is, to each blamed sort.
    pub fn grow(&mut self, sorts: &Sorts, blamed: &[SortId]) {
        let domain = self.domain();
        let is_smaller_blamed = blamed.iter().any(|&sort| self.by_sort[sort] < domain);
        for &sort in blamed {
            if self.by_sort[sort] < domain || !is_smaller_blamed {
                self.by_sort[sort] += 1;
            }
        }
        self.widen_counted(sorts);
    }

    /// Gives each `blamed` sort that has only constants an element for each constant. To show that fewer will not do
    /// can be as hard as the pigeonhole principle.
    ///
    /// Returns false, and changes nothing, if there is no such sort, or if the clauses count the elements of some sort:
    /// then a larger domain may lack a model that a smaller one has.
    pub fn leap(&mut self, sorts: &Sorts, blamed: &[SortId]) -> bool {
        if sorts.sorts.iter().any(|sort| sort.is_counted) {
            return false;
        }
        let mut has_leapt = false;
        for &sort in blamed {
            if let Some(enough) = sorts.sorts[sort].enough {
                self.by_sort[sort] = enough;
                has_leapt = true;
            }
        }
        has_leapt
    }

    /// A small sort is padded to the size of the domain with copies of an element. If the clauses count its elements,
    /// copies could make them false, so such a sort must fill the domain by itself.
    fn widen_counted(&mut self, sorts: &Sorts) {
        let domain = self.domain();
        for (size, sort) in self.by_sort.iter_mut().zip(&sorts.sorts) {
            if sort.is_counted {
                *size = domain;
            }
        }
    }
}
