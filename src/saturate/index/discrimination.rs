//! The perfect discrimination tree: finds the generalisations of a term, and the matcher with them.
//!
//! Patterns are flattened in preorder, with variables numbered by first occurrence, and share their prefixes.
//! Retrieval follows the query's symbol, or binds a variable to the whole subterm and skips it.
//!
//! For example, `f(x, a)` and `f(y, y)` are the paths `f 0 a` and `f 0 0`. The query `f(b, b)` follows `f`, binds
//! variable 0 to `b`, and can then go on only along the second path.
//!
//! Each entry has a *date*, a number that grows as entries are added. A retrieval can skip all subtrees that have had
//! no entry since a given date.

use smallvec::SmallVec;

use crate::logic::{Term, Var};
use crate::saturate::clauses::arena::Arena;

/// The label of an edge: the number of a variable, or `FIRST_SYMBOL` plus the number of a symbol.
pub type Key = u32;
pub type NodeId = u32;

pub const ROOT: NodeId = 0;
pub const FIRST_SYMBOL: Key = 1 << 28;

#[derive(Debug, Default)]
struct Node {
    /// Sorted, so variables come first.
    edges: SmallVec<[(Key, NodeId); 2]>,
    /// The date of the newest entry at or below the node.
    date: u32,
    /// The node's entries, as an index into `leaves`. Leaf 0 is always empty, for nodes that have none.
    leaf: u32,
}

#[derive(Debug)]
pub struct DiscriminationTree {
    nodes: Vec<Node>,
    leaves: Vec<SmallVec<[u32; 4]>>,
}

/// The state of a retrieval. One cursor serves all retrievals, which saves allocating.
#[derive(Debug, Default)]
pub struct Cursor {
    /// The subterms still to match, the next one last.
    pub pending: Vec<Term>,
    /// What the pattern's variables stand for.
    pub bindings: Vec<Term>,
    /// Work done.
    pub steps: u64,
}

/// What to do once the pending subterms are matched. Returning true ends the retrieval.
pub trait Visitor {
    fn arrive(&mut self, tree: &DiscriminationTree, node: NodeId, cursor: &mut Cursor, terms: &mut Arena) -> bool;
}

/// Offers the entries of each node reached to a closure.
struct EachEntry<F>(F);

impl<F: FnMut(u32, &[Term], &mut Arena) -> bool> Visitor for EachEntry<F> {
    #[inline]
    fn arrive(&mut self, tree: &DiscriminationTree, node: NodeId, cursor: &mut Cursor, terms: &mut Arena) -> bool {
        tree.entries(node).iter().any(|&entry| self.0(entry, &cursor.bindings, terms))
    }
}

/// Appends the keys of `term`. `variables` lists those met so far.
pub fn flatten(terms: &Arena, term: Term, variables: &mut Vec<Var>, keys: &mut Vec<Key>) {
    let Some(var) = term.as_var() else {
        keys.push(FIRST_SYMBOL + terms.symbol(term).0);
        for &arg in terms.args(term) {
            flatten(terms, arg, variables, keys);
        }
        return;
    };
    let number = variables.iter().position(|&met| met == var).unwrap_or_else(|| {
        variables.push(var);
        variables.len() - 1
    });
    keys.push(number as Key);
}

impl Default for DiscriminationTree {
    fn default() -> Self {
        DiscriminationTree { nodes: vec![Node::default()], leaves: vec![SmallVec::new()] }
    }
}

impl DiscriminationTree {
    /// The date of the newest entry, or 0.
    #[inline]
    pub fn date(&self) -> u32 {
        self.nodes[ROOT as usize].date
    }

    /// Adds a pattern. Retrieval binds its variables in order of first occurrence. Dates must not fall.
    pub fn insert(&mut self, terms: &Arena, pattern: Term, entry: u32, date: u32) {
        let mut variables = Vec::new();
        let mut keys = Vec::new();
        flatten(terms, pattern, &mut variables, &mut keys);
        self.insert_keys(&keys, entry, date);
    }

    pub(super) fn insert_keys(&mut self, keys: &[Key], entry: u32, date: u32) {
        let mut node = ROOT as usize;
        for &key in keys {
            let new = self.nodes.len();
            let Node { edges, date: newest, .. } = &mut self.nodes[node];
            *newest = date;
            node = match edges.binary_search_by_key(&key, |&(label, _)| label) {
                Ok(index) => edges[index].1 as usize,
                Err(index) => {
                    edges.insert(index, (key, new as NodeId));
                    self.nodes.push(Node::default());
                    new
                }
            };
        }
        let node = &mut self.nodes[node];
        node.date = date;
        if node.leaf == 0 {
            node.leaf = self.leaves.len() as u32;
            self.leaves.push(SmallVec::new());
        }
        // Newest first: older entries for the same pattern are most often dead.
        self.leaves[node.leaf as usize].insert(0, entry);
    }

    #[inline]
    pub(super) fn entries(&self, node: NodeId) -> &[u32] {
        &self.leaves[self.nodes[node as usize].leaf as usize]
    }

    #[inline]
    pub(super) fn edges(&self, node: NodeId) -> &[(Key, NodeId)] {
        &self.nodes[node as usize].edges
    }

    /// Offers `accept` each entry newer than `since` (and perhaps older ones) whose pattern generalises `query`,
    /// with the bindings, until it returns true.
    #[inline]
    pub fn generalisations(
        &self,
        terms: &mut Arena,
        cursor: &mut Cursor,
        query: Term,
        since: u32,
        accept: impl FnMut(u32, &[Term], &mut Arena) -> bool,
    ) -> bool {
        cursor.bindings.clear();
        cursor.pending.clear();
        cursor.pending.push(query);
        self.descend(ROOT, since, cursor, terms, &mut EachEntry(accept))
    }

    /// Matches the pending subterms from `node` on. Unless it returns true, it leaves the cursor as it was.
    pub(super) fn descend(
        &self,
        node: NodeId,
        since: u32,
        cursor: &mut Cursor,
        terms: &mut Arena,
        visitor: &mut impl Visitor,
    ) -> bool {
        let Node { edges, date, .. } = &self.nodes[node as usize];
        if *date <= since {
            return false;
        }
        cursor.steps += 1;
        let Some(term) = cursor.pending.pop() else {
            return visitor.arrive(self, node, cursor, terms);
        };
        // First the variable edges. A new variable is bound to the term, and an old one must equal it.
        let mut rest = &edges[..];
        while let [(key, child), others @ ..] = rest
            && *key < FIRST_SYMBOL
        {
            rest = others;
            if *key as usize == cursor.bindings.len() {
                cursor.bindings.push(term);
                if self.descend(*child, since, cursor, terms, visitor) {
                    return true;
                }
                cursor.bindings.pop();
            } else if cursor.bindings[*key as usize] == term && self.descend(*child, since, cursor, terms, visitor) {
                return true;
            }
        }
        // Then the edge of the term's own symbol.
        if !rest.is_empty()
            && !term.is_var()
            && let Some(child) = follow(rest, FIRST_SYMBOL + terms.symbol(term).0)
        {
            let depth = cursor.pending.len();
            cursor.pending.extend(terms.args(term).iter().rev());
            if self.descend(child, since, cursor, terms, visitor) {
                return true;
            }
            cursor.pending.truncate(depth);
        }
        cursor.pending.push(term);
        false
    }
}

/// The end of the edge labelled `key`, among sorted edges.
#[inline]
pub fn follow(edges: &[(Key, NodeId)], key: Key) -> Option<NodeId> {
    const MOST_TO_SCAN: usize = 8;
    if edges.len() <= MOST_TO_SCAN {
        edges.iter().find(|&&(label, _)| label == key).map(|&(_, child)| child)
    } else {
        edges.binary_search_by_key(&key, |&(label, _)| label).ok().map(|index| edges[index].1)
    }
}
