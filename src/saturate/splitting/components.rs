//! The components of a clause: its smallest parts that share no variable.
//!
//! `P(x) ∨ Q(y) ∨ R(x, z) ∨ S(a)` has three: `P(x) ∨ R(x, z)`, `Q(y)` and `S(a)`.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::logic::{Literal, Symbol, Term};
use crate::saturate::clauses::arena::Arena;

/// A hash of a term that is blind to which variables it has.
fn shape(terms: &Arena, term: Term) -> u64 {
    if term.is_var() {
        return 0;
    }
    let mix = |hash: u64, more: u64| (hash.rotate_left(23) ^ more).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    terms.args(term).iter().fold(mix(1, terms.symbol(term).0.into()), |hash, &arg| mix(hash, shape(terms, arg)))
}

/// The components, each as a list of literals.
pub fn partition(terms: &Arena, literals: &[Literal]) -> Vec<Vec<Literal>> {
    let mut sets = UnionFind::new(literals.len());
    let mut first_with = FxHashMap::default();
    for (index, literal) in literals.iter().enumerate() {
        terms.for_each_var(literal.atom(), |var| _ = sets.union(*first_with.entry(var).or_insert(index), index));
    }
    let mut numbers = vec![usize::MAX; literals.len()];
    let mut components = Vec::<Vec<Literal>>::new();
    for (set, &literal) in sets.into_labeling().into_iter().zip(literals) {
        if numbers[set] == usize::MAX {
            numbers[set] = components.len();
            components.push(Vec::new());
        }
        components[numbers[set]].push(literal);
    }
    components
}

/// The form under which a component is named, and `true` if the component is that form, or `false` if its negation.
///
/// Literals and sides are put in an order that depends on their shapes, so that variants nearly always pack alike.
/// A ground literal shares its name with its complement, which lets the SAT solver see that they clash.
pub fn canonical(terms: &mut Arena, component: &[Literal]) -> (Vec<Literal>, bool) {
    let oriented = |literal: &Literal| match terms.sides(literal.atom()) {
        Some([s, t]) if shape(terms, s) < shape(terms, t) => literal.with_atom(terms.app(Symbol::EQUALS, &[t, s])),
        _ => *literal,
    };
    let mut literals: Vec<Literal> = component.iter().map(oriented).collect();
    match literals[..] {
        [only] if terms.is_ground(only.atom()) => (vec![Literal::new(true, only.atom())], only.is_positive()),
        _ => {
            literals.sort_by_cached_key(|literal| (literal.is_positive(), shape(terms, literal.atom())));
            (literals, true)
        }
    }
}
