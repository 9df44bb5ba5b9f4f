//! Relations: rows of numbered constants, which only grow, with indexes on any set of columns.

use std::cell::OnceCell;
use std::hint::black_box;

use hashbrown::HashTable;
use smallvec::SmallVec;

use super::seen::{BATCH, GOLDEN, Seen};

/// A constant's number in the `Domain`.
pub type ConstantId = u32;
/// A tuple's number in its relation.
pub type Row = u32;

/// With this many rows, a table no longer fits in the processor's cache. In tests it is small, so that they reach the
/// code for large tables.
pub const LARGER_THAN_CACHE: Row = if cfg!(test) { 4 } else { 1 << 15 };

#[inline]
fn hash(values: impl IntoIterator<Item = ConstantId>) -> u64 {
    let mixed = values
        .into_iter()
        .fold(0u64, |sum, value| (sum.rotate_left(32) ^ u64::from(value)).wrapping_add(1).wrapping_mul(GOLDEN));
    mixed ^ mixed >> 32
}

/// A set of tuples, in the order of their arrival.
#[derive(Debug, Default)]
pub struct Rows {
    arity: usize,
    count: Row,
    /// The tuples, one after another.
    values: Vec<ConstantId>,
    /// Built when a tuple is first looked up.
    table: OnceCell<HashTable<Row>>,
}

impl Rows {
    pub fn new(arity: usize) -> Rows {
        Rows { arity, ..Rows::default() }
    }

    pub fn arity(&self) -> usize {
        self.arity
    }

    #[inline]
    pub fn count(&self) -> Row {
        self.count
    }

    #[inline]
    pub fn get(&self, row: Row) -> &[ConstantId] {
        &self.values[row as usize * self.arity..][..self.arity]
    }

    #[inline]
    pub fn value(&self, row: Row, column: usize) -> ConstantId {
        self.values[row as usize * self.arity + column]
    }

    /// The length of the longest prefix of `rows` whose values in `column` all satisfy `is_known`.
    #[inline]
    pub fn count_known(&self, rows: &[Row], column: usize, is_known: impl Fn(ConstantId) -> bool) -> usize {
        let values = &self.values[..];
        let arity = self.arity;
        rows.iter().position(|&row| !is_known(values[row as usize * arity + column])).unwrap_or(rows.len())
    }

    #[inline]
    pub fn find(&self, tuple: &[ConstantId]) -> Option<Row> {
        let table = self.table.get_or_init(|| self.hash_all());
        table.find(hash(tuple.iter().copied()), |&row| self.get(row).iter().eq(tuple)).copied()
    }

    /// Like `find`, but scans the first rows before it builds the table. A proof needs few lookups, mostly of early
    /// rows.
    pub fn find_early(&self, tuple: &[ConstantId]) -> Option<Row> {
        const MOST_SCANNED: Row = 1 << 10;
        let early = if self.table.get().is_some() { 0 } else { self.count.min(MOST_SCANNED) };
        (0..early).find(|&row| self.get(row) == tuple).or_else(|| self.find(tuple))
    }

    #[cold]
    fn hash_all(&self) -> HashTable<Row> {
        let mut table = HashTable::with_capacity(self.count as usize);
        let hash_of = |&row: &Row| hash(self.get(row).iter().copied());
        for row in 0..self.count {
            table.insert_unique(hash_of(&row), row, hash_of);
        }
        table
    }

    /// Adds a tuple that is not there yet.
    pub fn push(&mut self, tuple: &[ConstantId]) {
        self.values.extend(tuple);
        let rehash = |&row: &Row| hash(self.values[row as usize * self.arity..][..self.arity].iter().copied());
        if let Some(table) = self.table.get_mut() {
            table.insert_unique(hash(tuple.iter().copied()), self.count, rehash);
        }
        self.count += 1;
    }
}

/// The rows that have the same key, in ascending order.
type Bucket = SmallVec<[Row; 4]>;

/// The rows of a relation, by their `key` in some columns.
#[derive(Debug, Default)]
struct Index {
    hashed: HashTable<(u64, Bucket)>,
    /// Used in place of `hashed` for a single column that holds a good part of all constants: the bucket of each.
    direct: Option<Vec<Bucket>>,
    /// How many rows are indexed so far.
    rows: Row,
}

/// The values of up to this many columns fit in a key side by side.
pub const WIDEST_EXACT_KEY: usize = 2;

/// The key of some values. More than `WIDEST_EXACT_KEY` are hashed, so whoever reads their bucket must compare them
/// again.
#[inline]
pub fn key(values: impl ExactSizeIterator<Item = ConstantId>) -> u64 {
    if values.len() > WIDEST_EXACT_KEY {
        hash(values)
    } else {
        values.fold(0, |key, value| key << 32 | u64::from(value))
    }
}

#[inline]
fn hash_key(key: u64) -> u64 {
    hash([(key >> 32) as ConstantId, key as ConstantId])
}

impl Index {
    #[cold]
    fn new(rows: &Rows, columns: &[usize]) -> Index {
        let is_dense = |column: usize| (0..rows.count()).all(|row| rows.get(row)[column] / 4 < rows.count());
        let direct =
            matches!(*columns, [column] if rows.count() >= LARGER_THAN_CACHE && is_dense(column)).then(Vec::new);
        let mut index = Index { direct, ..Index::default() };
        index.catch_up(rows, columns);
        index
    }

    /// Indexes the rows that were added since the last call.
    fn catch_up(&mut self, rows: &Rows, columns: &[usize]) {
        for row in self.rows..rows.count() {
            let key = key(columns.iter().map(|&column| rows.get(row)[column]));
            if let Some(direct) = &mut self.direct {
                direct.resize(direct.len().max(key as usize + 1), Bucket::new());
                direct[key as usize].push(row);
            } else {
                let entry = self.hashed.entry(hash_key(key), |&(other, _)| other == key, |&(other, _)| hash_key(other));
                let (_, bucket) = entry.or_insert_with(|| (key, Bucket::new())).into_mut();
                bucket.push(row);
            }
        }
        self.rows = rows.count();
    }

    #[inline]
    fn bucket(&self, key: u64) -> &[Row] {
        let bucket = match &self.direct {
            Some(direct) => direct.get(key as usize),
            None => self.hashed.find(hash_key(key), |&(other, _)| other == key).map(|(_, bucket)| bucket),
        };
        bucket.map_or(&[], |bucket| bucket)
    }
}

/// The number of rows that a relation had at the end of a round.
#[derive(Clone, Copy, Debug)]
pub struct Growth {
    pub round: u32,
    pub rows: Row,
}

/// The known tuples of one predicate.
///
/// Rows are only appended, so those of each round are a range of row numbers. That is how a join tells new rows from
/// old ones, and how a proof finds premises that came before their conclusion. Nothing else is kept of where a row came
/// from.
#[derive(Debug)]
pub struct Relation {
    pub rows: Rows,
    /// The indexes that plans have asked for, each with its columns. An index is built when it is first read.
    indexes: Vec<(Vec<usize>, OnceCell<Index>)>,
    /// All rows, for `lacks`.
    complete_set: OnceCell<Seen>,
    /// An entry for round 0, which has the stated facts, and for each later round that added rows.
    pub growth: Vec<Growth>,
}

impl Relation {
    pub fn new(arity: usize) -> Relation {
        Relation { rows: Rows::new(arity), indexes: Vec::new(), complete_set: OnceCell::new(), growth: Vec::new() }
    }

    /// The number of the index on these columns.
    pub fn index(&mut self, columns: Vec<usize>) -> usize {
        self.indexes.iter().position(|(indexed, _)| *indexed == columns).unwrap_or_else(|| {
            self.indexes.push((columns, OnceCell::new()));
            self.indexes.len() - 1
        })
    }

    #[inline]
    pub fn bucket(&self, index: usize, key: u64) -> &[Row] {
        let (columns, index) = &self.indexes[index];
        index.get_or_init(|| Index::new(&self.rows, columns)).bucket(key)
    }

    /// Brings the buckets of some keys and their first rows into the cache, if the index is a large one. These reads
    /// do not wait for each other, as those of a join do.
    pub fn prefetch(&self, index: usize, keys: impl Iterator<Item = u64>) {
        let (_, index) = &self.indexes[index];
        let Some(index) = index.get().filter(|index| index.rows >= LARGER_THAN_CACHE) else { return };
        let mut buckets = [&[][..]; BATCH];
        for (bucket, key) in buckets.iter_mut().zip(keys) {
            *bucket = index.bucket(key);
        }
        let mut firsts = [0; BATCH];
        for (first, bucket) in firsts.iter_mut().zip(buckets) {
            *first = bucket.first().copied().unwrap_or(0);
        }
        black_box(firsts.iter().fold(0, |sum, &row| sum ^ self.rows.value(row, 0)));
    }

    /// Whether the tuple is absent, for a negation. The relation must be complete, as the set built here is never
    /// updated.
    #[inline]
    pub fn lacks(&self, tuple: &[ConstantId], constants: usize) -> bool {
        let set = self.complete_set.get_or_init(|| Seen::of(&self.rows, Some(constants)));
        !set.has(tuple).unwrap_or_else(|| self.rows.find(tuple).is_some())
    }

    /// Assigns the rows added since the last call to this round, and brings the indexes up to date.
    pub fn close_round(&mut self, round: u32) {
        self.growth.push(Growth { round, rows: self.rows.count() });
        for (columns, index) in &mut self.indexes {
            if let Some(index) = index.get_mut() {
                index.catch_up(&self.rows, columns);
            }
        }
    }

    pub fn round_of(&self, row: Row) -> u32 {
        self.growth[self.growth.partition_point(|growth| growth.rows <= row)].round
    }

    /// How many rows the relation had when this round began.
    pub fn rows_before(&self, round: u32) -> Row {
        let earlier = &self.growth[..self.growth.partition_point(|growth| growth.round < round)];
        earlier.last().map_or(0, |growth| growth.rows)
    }
}
