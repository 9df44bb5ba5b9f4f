//! Fingerprint indexing: finds the terms that may unify with a query, or be its instances.
//!
//! A term's fingerprint is the symbol at each of a few fixed positions, or a wildcard at and below a variable. Two
//! terms with different symbols at one position cannot unify. The top four positions are the levels of a trie;
//! sixteen deeper ones take a byte each, and are compared all at once in its leaves. A term is entered once, with
//! the list of its occurrences, so one unification serves them all.
//!
//! For example, the top four positions of `f(a, x)` hold `f`, `a`, a wildcard and nothing. It may unify with
//! `f(y, g(b))`, which has `f`, a wildcard, `g` and nothing, but not with `f(b, c)`.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::discrimination::follow;
use crate::logic::Term;
use crate::saturate::clauses::arena::Arena;

const WILDCARD: u32 = 0;
const ABSENT: u32 = 1;
const FIRST_SYMBOL: u32 = 2;

/// The trie's levels: the term's own symbol, and those of its first three arguments.
const LEVELS: usize = 4;
/// The positions that are compared in the leaves: as many as a `u128` has bytes.
const DEEP_POSITIONS: usize = 16;

/// The sampled positions below the top. `(p, i)` is argument `i` of position `p`, where position 0 is the top and this
/// list numbers the others from 1.
#[rustfmt::skip]
const POSITIONS: [(usize, usize); LEVELS - 1 + DEEP_POSITIONS] = [
    (0, 0), (0, 1), (0, 2),
    (1, 0), (1, 1), (2, 0), (2, 1), (3, 0), (3, 1), (0, 3), (0, 4),
    (4, 0), (4, 1), (5, 0), (5, 1), (6, 0), (6, 1), (7, 0), (7, 1),
];

/// How the terms sought relate to the query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Unifiable,
    Instance,
}

/// What a term has at the deep positions, a byte for each.
#[derive(Clone, Copy, Debug)]
struct DeepSamples {
    /// The low byte of each symbol's number.
    symbols: u128,
    /// All ones for a position that is no wildcard.
    known: u128,
}

/// The path of a term in the trie, and its deep samples.
fn fingerprint(terms: &Arena, term: Term) -> ([u32; LEVELS], DeepSamples) {
    let mut found = [Some(term); 1 + POSITIONS.len()];
    for (index, &(parent, argument)) in POSITIONS.iter().enumerate() {
        found[index + 1] = match found[parent] {
            Some(above) if !above.is_var() => terms.args(above).get(argument).copied(),
            variable_or_absent => variable_or_absent,
        };
    }
    let feature = |found: Option<Term>| match found {
        Some(term) if term.is_var() => WILDCARD,
        Some(term) => FIRST_SYMBOL + terms.symbol(term).0,
        None => ABSENT,
    };
    let deep: [u32; DEEP_POSITIONS] = std::array::from_fn(|index| feature(found[LEVELS + index]));
    let symbols = u128::from_le_bytes(deep.map(|feature| feature as u8));
    let known = u128::from_le_bytes(deep.map(|feature| if feature == WILDCARD { 0 } else { 0xff }));
    (std::array::from_fn(|index| feature(found[index])), DeepSamples { symbols, known })
}

#[derive(Debug)]
struct Entry {
    samples: DeepSamples,
    term: Term,
    bucket: u32,
}

/// A set of terms, each with a list of its occurrences of type `T`.
#[derive(Debug)]
pub struct FingerprintIndex<T> {
    /// The trie's nodes, as sorted edges `(key, child)`. The edges of the last level lead to `leaves`.
    nodes: Vec<SmallVec<[(u32, u32); 2]>>,
    leaves: Vec<Vec<Entry>>,
    /// The occurrences of each term.
    buckets: Vec<SmallVec<[T; 1]>>,
    bucket_of: FxHashMap<Term, u32>,
}

impl<T> Default for FingerprintIndex<T> {
    fn default() -> Self {
        FingerprintIndex {
            nodes: vec![SmallVec::new()],
            leaves: Vec::new(),
            buckets: Vec::new(),
            bucket_of: FxHashMap::default(),
        }
    }
}

impl<T> FingerprintIndex<T> {
    /// The list of occurrences of `term`, for the caller to add to. A new term is entered with an empty list.
    pub fn occurrences(&mut self, terms: &Arena, term: Term) -> &mut SmallVec<[T; 1]> {
        let new = self.buckets.len() as u32;
        let bucket = *self.bucket_of.entry(term).or_insert(new);
        if bucket == new {
            self.buckets.push(SmallVec::new());
            let (path, samples) = fingerprint(terms, term);
            let leaf = self.leaf(path);
            self.leaves[leaf].push(Entry { samples, term, bucket });
        }
        &mut self.buckets[bucket as usize]
    }

    /// The leaf at the end of `path`, which is added if it is new.
    fn leaf(&mut self, path: [u32; LEVELS]) -> usize {
        let mut node = 0;
        for (level, key) in path.into_iter().enumerate() {
            node = match self.nodes[node].binary_search_by_key(&key, |&(label, _)| label) {
                Ok(index) => self.nodes[node][index].1 as usize,
                Err(index) => {
                    let new = if level + 1 < LEVELS {
                        self.nodes.push(SmallVec::new());
                        self.nodes.len() - 1
                    } else {
                        self.leaves.push(Vec::new());
                        self.leaves.len() - 1
                    };
                    self.nodes[node].insert(index, (key, new as u32));
                    new
                }
            };
        }
        node
    }

    /// Calls `visit` with every term that stands in `relation` to `query`, and some that do not. Returns the work done.
    pub fn candidates(&self, terms: &Arena, query: Term, relation: Relation, mut visit: impl FnMut(Term, &[T])) -> u64 {
        let (path, wanted) = fingerprint(terms, query);
        // Where the query has a symbol, an instance of it cannot have a variable.
        let must_be_known = if relation == Relation::Instance { wanted.known } else { 0 };
        let mut work = 8;
        self.for_each_leaf(0, &path, relation, &mut |leaf| {
            work += 2 + leaf.len() as u64 / 4;
            for Entry { samples, term, bucket } in leaf {
                let clashes = (samples.symbols ^ wanted.symbols) & samples.known & wanted.known;
                let too_general = must_be_known & !samples.known;
                if clashes | too_general == 0 {
                    let occurrences = &self.buckets[*bucket as usize];
                    work += 5 + occurrences.len() as u64 / 4;
                    visit(*term, occurrences);
                }
            }
        });
        work
    }

    fn for_each_leaf(&self, node: u32, path: &[u32], relation: Relation, visit: &mut impl FnMut(&[Entry])) {
        let [key, rest @ ..] = path else {
            return visit(&self.leaves[node as usize]);
        };
        let edges = &self.nodes[node as usize];
        if *key == WILDCARD {
            for &(_, child) in edges {
                self.for_each_leaf(child, rest, relation, visit);
            }
            return;
        }
        // The edges are sorted, so a wildcard is the first.
        if relation == Relation::Unifiable
            && let Some(&(WILDCARD, child)) = edges.first()
        {
            self.for_each_leaf(child, rest, relation, visit);
        }
        if let Some(child) = follow(edges, *key) {
            self.for_each_leaf(child, rest, relation, visit);
        }
    }
}
