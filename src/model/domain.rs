//! The elements of the models that are listed, and which of them each declared sort has.
//!
//! In a typed problem, each element belongs to exactly one sort, and each sort has at least one. So with the sorts `cat`
//! and `dog`, a model of three elements has one cat and two dogs, or two cats and one dog. An entry such as the mother
//! of a dog, where `mother` is a function of cats, means nothing, and must not make two models differ.

use std::ops::Range;

use crate::logic::{Bank, Symbol};

pub struct Domain {
    pub size: usize,
    /// Each sort with its elements. It is empty if the problem is untyped.
    sorts: Vec<(Symbol, Range<usize>)>,
}

impl Domain {
    /// Each way to share `size` elements among the sorts. An untyped problem has one.
    pub fn all(size: usize, bank: &Bank) -> impl Iterator<Item = Domain> {
        let sorts = bank.signature.sorts.as_ref().map_or(&[][..], |sorts| &sorts.all);
        // The first element of each sort. The last that can move on does so, and those after it follow closely.
        let next = move |starts: &Vec<usize>| {
            let moved = (1..starts.len()).rfind(|&sort| starts[sort] + starts.len() - sort < size)?;
            Some(starts[..moved].iter().copied().chain(starts[moved] + 1..).take(starts.len()).collect())
        };
        let first = (sorts.len() <= size).then(|| (0..sorts.len()).collect());
        std::iter::successors(first, next).map(move |starts| {
            let members = |sort: usize| starts[sort]..starts.get(sort + 1).copied().unwrap_or(size);
            Domain { size, sorts: sorts.iter().enumerate().map(|(index, &sort)| (sort, members(index))).collect() }
        })
    }

    /// The elements of a sort, if `symbol` is one.
    fn members(&self, symbol: Symbol) -> Option<&Range<usize>> {
        self.sorts.iter().find(|(sort, _)| *sort == symbol).map(|(_, members)| members)
    }

    pub fn have_same_sort(&self, a: usize, b: usize) -> bool {
        self.sorts.iter().all(|(_, members)| members.contains(&a) == members.contains(&b))
    }

    /// Whether a tuple begins with arguments of the sorts that `symbol` takes.
    pub fn is_well_sorted(&self, symbol: Symbol, tuple: &[usize], bank: &Bank) -> bool {
        let Some(declared) = bank.signature.sorts.as_ref().and_then(|sorts| sorts.types.get(&symbol)) else {
            return true;
        };
        let is_member = |(&sort, element)| self.members(sort).is_some_and(|members| members.contains(element));
        declared.arguments.iter().zip(tuple).all(is_member)
    }

    /// The truth value of an entry, if the sorts leave no choice. A function's tuple ends with its value. On arguments
    /// of the wrong sorts, a predicate is false, and a function gives the first element of its result's sort.
    pub fn fixed_value(&self, symbol: Symbol, tuple: &[usize], bank: &Bank) -> Option<bool> {
        if let Some(members) = self.members(symbol) {
            return Some(members.contains(&tuple[0]));
        }
        let declared = bank.signature.sorts.as_ref()?.types.get(&symbol)?;
        let is_well_sorted = self.is_well_sorted(symbol, tuple, bank);
        match declared.result.and_then(|sort| self.members(sort)).zip(tuple.last()) {
            Some((values, value)) if is_well_sorted => (!values.contains(value)).then_some(false),
            Some((values, value)) => Some(*value == values.start),
            None => (!is_well_sorted).then_some(false),
        }
    }
}
