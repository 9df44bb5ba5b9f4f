//! The lexicographic path ordering, arranged as Löchner does to take polynomial time.
//!
//! `s > t` if an argument of `s` is at least `t`; or if `s` is greater than every argument of `t`, and has a greater
//! head, or the same head and a greater first differing argument.

use super::kbo::first_difference;
use crate::logic::Term;
use crate::saturate::clauses::arena::Arena;

/// Whether `s > t`. Each call adds one to `steps`.
pub fn greater(terms: &Arena, precedence: &[u32], s: Term, t: Term, steps: &mut u64) -> bool {
    *steps += 1;
    if s == t || s.is_var() || terms.var_mask(t) & !terms.var_mask(s) != 0 {
        return false;
    }
    let some_reaches =
        |args: &[Term], steps: &mut u64| args.iter().any(|&arg| arg == t || greater(terms, precedence, arg, t, steps));
    let beats_all = |args: &[Term], steps: &mut u64| args.iter().all(|&arg| greater(terms, precedence, s, arg, steps));
    if t.is_var() || precedence[terms.symbol(s).index()] < precedence[terms.symbol(t).index()] {
        return some_reaches(terms.args(s), steps);
    }
    if terms.symbol(s) != terms.symbol(t) {
        return beats_all(terms.args(t), steps);
    }
    let first = first_difference(terms, s, t);
    if greater(terms, precedence, terms.arg(s, first), terms.arg(t, first), steps) {
        beats_all(&terms.args(t)[first + 1..], steps)
    } else {
        some_reaches(&terms.args(s)[first + 1..], steps)
    }
}
