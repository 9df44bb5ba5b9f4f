//! Atoms, indexed by predicate and by argument, for the checker's joins.
//!
//! A lookup only narrows the search: it returns every row that may fit and perhaps others, and the caller unifies. For
//! `edge(a, X)` it returns the rows whose first argument is `a`, and those whose first argument has a variable. If
//! several arguments are ground, it goes by the one that leaves the fewest rows.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use crate::logic::{Symbol, Term, Terms};

/// The key of every term that has a variable in it.
const NOT_GROUND: Term = Term::from_bits(u32::MAX);
/// Fewer rows than this are just read through.
const FEW_ROWS: usize = 8;
/// The columns of a relation with more rows than this are worth building ahead.
const MANY_ROWS: usize = 1_000;

/// An atom, with a number that means something to the table's owner: a rule's index, a stage or a rank.
type Row = (Term, u32);

/// A linked list of rows.
#[derive(Clone, Copy, Debug, Default)]
struct List {
    head: u32,
    length: u32,
}

/// An index of a relation by one argument. The rows that have the same key form a list, newest first.
#[derive(Clone, Debug, Default)]
struct Column {
    lists: FxHashMap<Term, List>,
    /// For each row, the next in its list.
    links: Vec<u32>,
}

impl Column {
    /// Adds the next row. Its key is the argument at `place`, or the whole atom if `place` is past the last argument.
    fn add(&mut self, terms: &Terms, atom: Term, place: usize) {
        let key = terms.args(atom).get(place).copied().unwrap_or(atom);
        let list = self.lists.entry(if terms.is_ground(key) { key } else { NOT_GROUND }).or_default();
        self.links.push(list.head);
        *list = List { head: self.links.len() as u32 - 1, length: list.length + 1 };
    }
}

/// The atoms of one predicate.
#[derive(Clone, Debug)]
struct Relation {
    rows: Vec<Row>,
    /// One for each argument, and then one for the whole atom. Each is built when it is first read.
    columns: Vec<OnceLock<Column>>,
}

impl Relation {
    fn column(&self, terms: &Terms, place: usize) -> &Column {
        self.columns[place].get_or_init(|| {
            let mut column = Column::default();
            for &(atom, _) in &self.rows {
                column.add(terms, atom, place);
            }
            column
        })
    }

    #[inline]
    fn all_rows(&self) -> Rows<'_> {
        let all = List { head: 0, length: self.rows.len() as u32 };
        Rows { rows: &self.rows, links: None, lists: [all, List::default()] }
    }

    /// The rows that have `key` at `place`, if there is a key, and those that have a variable there.
    #[inline]
    fn rows_with(&self, terms: &Terms, place: usize, key: Option<Term>) -> Rows<'_> {
        let column = self.column(terms, place);
        let list = |key: Option<Term>| key.and_then(|key| column.lists.get(&key).copied()).unwrap_or_default();
        Rows { rows: &self.rows, links: Some(&column.links), lists: [list(key), list(Some(NOT_GROUND))] }
    }
}

/// Atoms of any predicates, each with a number.
#[derive(Clone, Debug, Default)]
pub struct Table(FxHashMap<Symbol, Relation>);

/// The result of a lookup: an iterator over the rows of two lists.
#[derive(Clone, Copy, Default)]
pub struct Rows<'a> {
    rows: &'a [Row],
    /// Without links, each row is followed by the next in `rows`.
    links: Option<&'a [u32]>,
    lists: [List; 2],
}

impl Rows<'_> {
    pub fn length(&self) -> u32 {
        self.lists[0].length + self.lists[1].length
    }
}

impl Iterator for Rows<'_> {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        let list = self.lists.iter_mut().find(|list| list.length > 0)?;
        let row = list.head;
        *list = List { head: self.links.map_or(row + 1, |links| links[row as usize]), length: list.length - 1 };
        Some(self.rows[row as usize])
    }
}

/// Which rows a lookup must not miss: those that unify with the goal, or just those of which it is an instance.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Unifiable,
    MoreGeneral,
}

impl Table {
    pub fn add(&mut self, terms: &Terms, atom: Term, number: u32) {
        let new = || Relation { rows: Vec::new(), columns: vec![OnceLock::new(); terms.arity(atom) + 1] };
        let relation = self.0.entry(terms.symbol(atom)).or_insert_with(new);
        relation.rows.push((atom, number));
        for (place, column) in relation.columns.iter_mut().enumerate() {
            if let Some(column) = column.get_mut() {
                column.add(terms, atom, place);
            }
        }
    }

    pub fn has(&self, predicate: Symbol) -> bool {
        self.0.contains_key(&predicate)
    }

    /// Builds the large columns now, so that no later lookup has to.
    pub fn build_columns(&self, terms: &Terms) {
        for relation in self.0.values().filter(|relation| relation.rows.len() > MANY_ROWS) {
            for place in 0..relation.columns.len() {
                relation.column(terms, place);
            }
        }
    }

    /// The rows that may fit the goal `predicate(args)`.
    pub fn rows(&self, terms: &Terms, predicate: Symbol, args: &[Term], wanted: Wanted) -> Rows<'_> {
        let Some(relation) = self.0.get(&predicate) else { return Rows::default() };
        let mut best = relation.all_rows();
        if relation.rows.len() >= FEW_ROWS && args.iter().all(|&arg| terms.is_ground(arg)) {
            best = relation.rows_with(terms, args.len(), terms.find(predicate, args));
        }
        for (place, &arg) in args.iter().enumerate() {
            // An argument with a variable may unify with anything, but is an instance only of a term with a variable.
            if best.length() as usize >= FEW_ROWS && (terms.is_ground(arg) || wanted == Wanted::MoreGeneral) {
                let rows = relation.rows_with(terms, place, terms.is_ground(arg).then_some(arg));
                best = std::cmp::min_by_key(best, rows, Rows::length);
            }
        }
        best
    }
}
