//! The tuples that the current round has derived for one relation.

use super::relation::{ConstantId, Rows};
use super::seen::{BATCH, Seen};

/// The Δ of semi-naive evaluation: the tuples that are new in this round. They join their relation when the round ends.
///
/// Most derivations only repeat a known tuple, so the main job here is to detect repeats quickly. A join either asks
/// `has` and then calls `add`, or, once the set is too large for the cache, calls `enqueue` for many tuples and `flush`
/// to look them up together.
#[derive(Debug)]
pub struct Delta {
    pub rows: Rows,
    /// The tuples of all rounds. `None` if no tuple can be derived twice.
    seen: Option<Seen>,
    /// Derived tuples, one after another, that wait for `flush`.
    queue: Vec<ConstantId>,
    /// The join breaks off once `rows` has this many tuples.
    pub room: usize,
}

impl Delta {
    pub fn new(relation: &Rows, has_no_repeats: bool) -> Delta {
        let seen = (!has_no_repeats).then(|| Seen::of(relation, None));
        Delta { rows: Rows::new(relation.arity()), seen, queue: Vec::new(), room: usize::MAX }
    }

    /// Switches to a bit for each possible tuple, if `relation` is dense enough. No more `constants` may arise after
    /// that.
    pub fn use_bits_if_dense(&mut self, relation: &Rows, constants: usize) {
        if matches!(self.seen, Some(Seen::Words(_))) && Seen::bits_for(relation, constants).is_some() {
            self.seen = Some(Seen::of(relation, Some(constants)));
        }
    }

    /// The bits of `Seen::Bits` and its number of constants, if that is the set in use.
    #[inline]
    pub fn bits(&self) -> Option<(&[u64], usize)> {
        if let Some(Seen::Bits { bits, constants }) = &self.seen { Some((bits, *constants)) } else { None }
    }

    /// Whether the tuple is here or in `relation`.
    #[inline]
    pub fn has(&self, relation: &Rows, tuple: &[ConstantId]) -> bool {
        let is_row = || relation.find(tuple).or_else(|| self.rows.find(tuple)).is_some();
        self.seen.as_ref().is_some_and(|seen| seen.has(tuple).unwrap_or_else(is_row))
    }

    #[inline]
    pub fn add(&mut self, tuple: &[ConstantId]) {
        if let Some(seen) = &mut self.seen {
            seen.insert(tuple);
        }
        self.rows.push(tuple);
    }

    /// Whether `enqueue` is quicker than `has` and `add`.
    #[inline]
    pub fn prefers_batches(&self) -> bool {
        self.seen.as_ref().is_some_and(Seen::is_large)
    }

    /// Says whether it is time to `flush`.
    #[inline]
    pub fn enqueue(&mut self, tuple: impl ExactSizeIterator<Item = ConstantId>) -> bool {
        let arity = tuple.len();
        self.queue.extend(tuple);
        self.queue.len() >= BATCH * arity
    }

    /// Adds the queued tuples that are new, and returns their number.
    pub fn flush(&mut self, relation: &Rows) -> u64 {
        if self.queue.is_empty() {
            return 0;
        }
        let Some(seen) = &mut self.seen else { return 0 };
        let before = self.rows.count();
        let tuples = self.queue.chunks_exact(relation.arity());
        seen.prefetch(tuples.clone());
        for tuple in tuples {
            if seen.insert(tuple).unwrap_or_else(|| relation.find(tuple).or_else(|| self.rows.find(tuple)).is_none()) {
                self.rows.push(tuple);
            }
        }
        self.queue.clear();
        u64::from(self.rows.count() - before)
    }
}
