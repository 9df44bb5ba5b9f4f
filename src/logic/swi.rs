//! The predicates that SWI-Prolog has built in or in its libraries.
//!
//! A predicate without rules never holds. So a call of `selectchk/3` would just fail if `prove` did not know that
//! Prolog has it, and a negation of that call would succeed.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::{Signature, Symbol};

/// A line `name/arity` for each predicate that library.pl has no rules for. tests/peers/swi_predicates.py makes it.
const LIST: &str = include_str!("swi_predicates.txt");

static PREDICATES: LazyLock<FxHashSet<(&str, usize)>> = LazyLock::new(|| {
    let mut predicates = FxHashSet::default();
    for (name, arity) in LIST.lines().filter_map(|line| line.rsplit_once('/')) {
        predicates.insert((name, arity.parse().unwrap_or_default()));
    }
    predicates
});

/// Whether `Signature::is_impure` holds of this name with some number of arguments.
pub fn is_impure_name(name: &str) -> bool {
    const MOST_ARGUMENTS: usize = 9;
    (0..=MOST_ARGUMENTS).any(|arity| PREDICATES.contains(&(name, arity)))
}

impl Signature {
    /// Whether Prolog has this predicate, and no rules of logic give its meaning. Examples are the cut, `findall/3`
    /// and `assert/1`. A program may still define a predicate of the same name.
    pub fn is_impure(&self, predicate: Symbol) -> bool {
        PREDICATES.contains(&(self.name(predicate), self.arity(predicate)))
    }
}
