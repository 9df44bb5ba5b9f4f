//! Positions in terms. A path lists the argument to enter at each level, from 0: in `f(a, g(b))`, `b` is at `[1, 0]`.

use crate::logic::stack::deep;
use crate::logic::{Term, Terms};

pub fn subterm_at(term: Term, path: &[usize], terms: &Terms) -> Term {
    path.iter().fold(term, |term, &place| terms.arg(term, place))
}

/// The term with `part` in place of the subterm at `path`.
pub fn replace_at(term: Term, path: &[usize], part: Term, terms: &mut Terms) -> Term {
    let Some((&place, rest)) = path.split_first() else { return part };
    let mut args = terms.args(term).to_vec();
    args[place] = deep(|| replace_at(args[place], rest, part, terms));
    terms.app(terms.symbol(term), &args)
}

/// The paths of all subterms, shortest first.
pub fn all_paths(term: Term, terms: &Terms) -> Vec<Vec<usize>> {
    let mut found = vec![Vec::new()];
    let mut next = 0;
    while let Some(path) = found.get(next).cloned() {
        let subterm = subterm_at(term, &path, terms);
        if !subterm.is_var() {
            found.extend((0..terms.arity(subterm)).map(|place| [&path[..], &[place]].concat()));
        }
        next += 1;
    }
    found
}

/// The paths at which `a` has one side of the equation `l = r` and `b` the other. `None` if they differ in any other
/// way.
pub fn rewritten_paths(a: Term, b: Term, [l, r]: [Term; 2], terms: &Terms) -> Option<Vec<Vec<usize>>> {
    let mut found = Vec::new();
    let mut pending = vec![(a, b, Vec::new())];
    while let Some((a, b, path)) = pending.pop() {
        if [a, b] == [l, r] || [a, b] == [r, l] {
            found.push(path);
        } else if a != b {
            if a.is_var() || b.is_var() || terms.symbol(a) != terms.symbol(b) {
                return None;
            }
            for place in (0..terms.arity(a)).rev() {
                pending.push((terms.arg(a, place), terms.arg(b, place), [&path[..], &[place]].concat()));
            }
        }
    }
    Some(found)
}
