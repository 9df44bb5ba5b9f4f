//! Forward subsumption and subsumption resolution through one tree of whole clauses, in the manner of code trees.
//!
//! A clause is written literal after literal into a discrimination tree. Wherever a literal ends, retrieval goes on
//! with each unused literal of the query. So clauses that begin alike are matched together, where an index of feature
//! vectors would test each candidate by itself. One literal may be matched with the opposite sign, so the same walk
//! finds the subsumption resolutions.
//!
//! For example, `P(x) ∨ Q(x)` is the path `P x Q x`. The query `Q(a) ∨ R ∨ P(a)` follows it with its third literal and
//! then its first, so it is subsumed. The query `¬Q(a) ∨ P(a)` follows it with one sign changed, so `¬Q(a)` is cut.

use std::cmp::Reverse;

use super::discrimination::{Cursor, DiscriminationTree, FIRST_SYMBOL, Key, NodeId, ROOT, Visitor, flatten, follow};
use crate::logic::{Literal, Symbol, Term};
use crate::saturate::clauses::arena::{self, Arena};
use crate::saturate::simplify::subsumption::{MAX_LITERALS, MAX_SUBSUMPTION_STEPS, Subsumption};

#[derive(Debug, Default)]
pub struct ClauseTree(DiscriminationTree);

/// The key of a literal's predicate and sign. The lowest bit is the sign.
fn head(terms: &Arena, literal: Literal) -> Key {
    FIRST_SYMBOL + 2 * terms.symbol(literal.atom()).0 + u32::from(literal.is_positive())
}

/// Sorts the literals so that those hardest to match come first, which makes a match fail early.
pub fn most_specific_first(terms: &Arena, literals: &[Literal]) -> Vec<Literal> {
    let mut ordered = literals.to_vec();
    ordered.sort_by_cached_key(|&literal| {
        let symbols = arena::symbol_count(terms, literal.atom());
        (Reverse(symbols), Reverse(terms.size(literal.atom())), Reverse(head(terms, literal)))
    });
    ordered
}

impl ClauseTree {
    /// Adds a clause whose literals are in the order of [`most_specific_first`].
    pub fn insert(&mut self, terms: &Arena, literals: &[Literal], entry: u32) {
        let mut variables = Vec::new();
        let mut keys = Vec::new();
        for &literal in literals {
            keys.push(head(terms, literal));
            for &arg in terms.args(literal.atom()) {
                flatten(terms, arg, &mut variables, &mut keys);
            }
        }
        self.0.insert_keys(&keys, entry, 1);
    }

    /// A live entry that subsumes `query`, or else, if `cutting`, one that cuts a literal from it.
    pub fn find_simplifier(
        &self,
        terms: &mut Arena,
        cursor: &mut Cursor,
        query: &[Literal],
        cutting: bool,
        alive: &[bool],
    ) -> Option<(u32, Subsumption)> {
        if query.len() > MAX_LITERALS {
            return None;
        }
        cursor.bindings.clear();
        cursor.pending.clear();
        let give_up_at = cursor.steps + MAX_SUBSUMPTION_STEPS + u64::from(arena::size(terms, query));
        let mut search = Retrieval { query, alive, cutting, give_up_at, used: 0, cut: None, found: None };
        search.arrive(&self.0, ROOT, cursor, terms);
        search.found
    }

    /// A live unit clause that has `s = t` as an instance.
    pub fn find_equation(
        &self,
        terms: &mut Arena,
        cursor: &mut Cursor,
        sides: [Term; 2],
        alive: &[bool],
    ) -> Option<u32> {
        const POSITIVE_EQUATION: Key = FIRST_SYMBOL + 2 * Symbol::EQUALS.0 + 1;
        let node = follow(self.0.edges(ROOT), POSITIVE_EQUATION)?;
        let mut search =
            Retrieval { query: &[], alive, cutting: false, give_up_at: u64::MAX, used: 0, cut: None, found: None };
        cursor.bindings.clear();
        cursor.pending.clear();
        search.match_sides(&self.0, node, cursor, terms, sides);
        search.found.map(|(entry, _)| entry)
    }
}

/// The state of one walk through the tree. Each method returns true to end the walk.
struct Retrieval<'a> {
    query: &'a [Literal],
    /// By entry: whether it may be returned.
    alive: &'a [bool],
    /// Whether to look for subsumption resolutions too.
    cutting: bool,
    /// The count of the cursor's steps at which the walk ends.
    give_up_at: u64,
    /// A bit for each literal of the query that is matched already.
    used: u64,
    /// The literal that is matched with the opposite sign.
    cut: Option<usize>,
    found: Option<(u32, Subsumption)>,
}

impl Retrieval<'_> {
    /// Matches the sides of an equation, either way round.
    fn match_sides(
        &mut self,
        tree: &DiscriminationTree,
        node: NodeId,
        cursor: &mut Cursor,
        terms: &mut Arena,
        [s, t]: [Term; 2],
    ) -> bool {
        [[t, s], [s, t]].into_iter().any(|sides| {
            cursor.pending.extend(sides);
            let done = tree.descend(node, 0, cursor, terms, self);
            cursor.pending.clear();
            done
        })
    }

    /// Matches the arguments of the query's literal `index`, whose predicate has led to `node`.
    fn match_literal(
        &mut self,
        tree: &DiscriminationTree,
        node: NodeId,
        cursor: &mut Cursor,
        terms: &mut Arena,
        index: usize,
    ) -> bool {
        let atom = self.query[index].atom();
        self.used |= 1 << index;
        let done = if let Some(sides) = terms.sides(atom) {
            self.match_sides(tree, node, cursor, terms, sides)
        } else {
            cursor.pending.extend(terms.args(atom).iter().rev());
            let done = tree.descend(node, 0, cursor, terms, self);
            cursor.pending.clear();
            done
        };
        self.used &= !(1 << index);
        done
    }
}

impl Visitor for Retrieval<'_> {
    fn arrive(&mut self, tree: &DiscriminationTree, node: NodeId, cursor: &mut Cursor, terms: &mut Arena) -> bool {
        // Once one cut is known, only a subsumption is better.
        if self.cut.is_some() && self.found.is_some() {
            return false;
        }
        if let Some(&entry) = tree.entries(node).iter().find(|&&entry| self.alive[entry as usize]) {
            self.found = Some((entry, self.cut.map_or(Subsumption::Subsumes, Subsumption::Cuts)));
            return self.cut.is_none();
        }
        if cursor.steps > self.give_up_at {
            return true;
        }
        let edges = tree.edges(node);
        cursor.steps += self.query.len() as u64 / 2;
        for index in 0..self.query.len() {
            if self.used & 1 << index != 0 {
                continue;
            }
            let key = head(terms, self.query[index]);
            if let Some(child) = follow(edges, key)
                && self.match_literal(tree, child, cursor, terms, index)
            {
                return true;
            }
            if self.cutting
                && self.cut.is_none()
                && self.found.is_none()
                && let Some(child) = follow(edges, key ^ 1)
            {
                self.cut = Some(index);
                let done = self.match_literal(tree, child, cursor, terms, index);
                self.cut = None;
                if done {
                    return true;
                }
            }
        }
        false
    }
}
