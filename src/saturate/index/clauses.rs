//! Forward subsumption and subsumption resolution through one tree of whole clauses, in the manner of code trees.
//!
//! A clause is spelt literal after literal into a discrimination tree. Wherever a literal ends, retrieval goes on
//! with each unused literal of the query, so clauses that begin alike are matched together. One literal may be taken
//! with the opposite sign: that finds the subsumption resolutions.

use std::cmp::Reverse;

use super::discrimination::{Cursor, DiscriminationTree, FIRST_SYMBOL, Key, NodeId, ROOT, Visitor, flatten, follow};
use crate::logic::{Literal, Symbol, Term};
use crate::saturate::clauses::arena::{Arena, for_each_subterm};
use crate::saturate::simplify::subsumption::{MAX_LITERALS, MAX_SUBSUMPTION_STEPS, Subsumption};

#[derive(Debug, Default)]
pub struct ClauseTree(DiscriminationTree);

fn head(terms: &Arena, literal: Literal) -> Key {
    FIRST_SYMBOL + 2 * terms.symbol(literal.atom()).0 + u32::from(literal.is_positive())
}

/// The literals with those first that are hardest to match, so that a match fails early.
pub fn most_specific_first(terms: &Arena, literals: &[Literal]) -> Vec<Literal> {
    let mut ordered = literals.to_vec();
    ordered.sort_by_cached_key(|&literal| {
        let mut symbols = 0;
        for_each_subterm(terms, literal.atom(), 0, &mut |_, _| {
            symbols += 1;
            true
        });
        (Reverse(symbols), Reverse(terms.size(literal.atom())), Reverse(head(terms, literal)))
    });
    ordered
}

impl ClauseTree {
    /// Adds a clause whose literals are in the order of [`most_specific_first`].
    pub fn insert(&mut self, terms: &Arena, literals: &[Literal], entry: u32) {
        let (mut variables, mut keys) = (Vec::new(), Vec::new());
        for &literal in literals {
            keys.push(head(terms, literal));
            terms.args(literal.atom()).iter().for_each(|&arg| flatten(terms, arg, &mut variables, &mut keys));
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
        let give_up_at =
            cursor.steps + MAX_SUBSUMPTION_STEPS + u64::from(crate::saturate::clauses::arena::size(terms, query));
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
        let node = follow(self.0.edges(ROOT), FIRST_SYMBOL + 2 * Symbol::EQUALS.0 + 1)?;
        let mut search =
            Retrieval { query: &[], alive, cutting: false, give_up_at: u64::MAX, used: 0, cut: None, found: None };
        cursor.bindings.clear();
        cursor.pending.clear();
        search.match_sides(&self.0, node, cursor, terms, sides);
        search.found.map(|(entry, _)| entry)
    }
}

struct Retrieval<'a> {
    query: &'a [Literal],
    alive: &'a [bool],
    cutting: bool,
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
