//! Sets of tuples that answer "is this one known?" without reading the relation's rows.
//!
//! On large relations most of the time goes to waiting for memory. So a test here touches a single bit or word, and
//! `prefetch` lets the cache misses of many tests overlap.

use std::hint::black_box;

use super::relation::{ConstantId, LARGER_THAN_CACHE, Row, Rows};

/// How many reads from memory are started together.
pub const BATCH: usize = 64;

/// 2⁶⁴ divided by the golden ratio. Multiplying by it mixes a number's bits into the high ones.
pub const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;

/// A hash set of non-zero words, with linear probing. A word's home slot is the high bits of its hash, so growing the
/// table reads and writes it in order.
#[derive(Debug)]
pub struct WordSet {
    /// 0 is an empty slot.
    slots: Vec<u64>,
    count: usize,
    /// Shifting a hash right by this gives a slot.
    shift: u32,
}

impl WordSet {
    fn with_room(count: usize) -> WordSet {
        let size = (count + count / 2).next_power_of_two().max(8);
        WordSet { slots: vec![0; size], count: 0, shift: 64 - size.trailing_zeros() }
    }

    #[inline]
    fn home(&self, word: u64) -> usize {
        let mixed = word.wrapping_mul(GOLDEN);
        ((mixed ^ mixed >> 32).wrapping_mul(GOLDEN) >> self.shift) as usize
    }

    /// Where the word is, or would go.
    #[inline]
    fn slot(&self, word: u64) -> usize {
        let mut slot = self.home(word);
        while self.slots[slot] != word && self.slots[slot] != 0 {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    #[inline]
    fn insert(&mut self, word: u64) -> bool {
        let slot = self.slot(word);
        let is_new = self.slots[slot] == 0;
        if is_new {
            self.slots[slot] = word;
            self.count += 1;
            // Keep the table at most 70% full.
            if 10 * self.count > 7 * self.slots.len() {
                self.grow();
            }
        }
        is_new
    }

    #[cold]
    fn grow(&mut self) {
        let old = std::mem::replace(self, WordSet::with_room(self.slots.len()));
        for word in old.slots {
            if word != 0 {
                self.insert(word);
            }
        }
    }
}

/// The tuple as one non-zero word. `None` if its values are too many or too large for that.
#[inline]
fn pack(tuple: &[ConstantId]) -> Option<u64> {
    const WIDTH_BY_ARITY: [u32; 7] = [32, 32, 32, 21, 16, 12, 10];
    let width = *WIDTH_BY_ARITY.get(tuple.len())?;
    let (word, all) =
        tuple.iter().fold((0u64, 0), |(word, all), &value| (word << width | u64::from(value), all | value));
    let all_fit = u64::from(all) >> width == 0;
    if all_fit { word.checked_add(1) } else { None }
}

/// A set of tuples of one arity.
#[derive(Debug)]
pub enum Seen {
    /// For a dense relation on few constants: a bit for each possible tuple, at the tuple's `place`.
    Bits { bits: Vec<u64>, constants: usize },
    /// For any other relation: the tuples that can be packed into a word. The caller must look others up in the rows.
    Words(WordSet),
}

impl Seen {
    /// The number of bits that `Seen::Bits` would need, if that is small or in proportion to the number of rows.
    pub fn bits_for(rows: &Rows, constants: usize) -> Option<usize> {
        const ALWAYS_AFFORDABLE: usize = 1 << 20;
        const MOST_PER_ROW: usize = 256;
        let most = ALWAYS_AFFORDABLE.max(MOST_PER_ROW * rows.count() as usize);
        constants.checked_pow(rows.arity() as u32).filter(|&bits| bits <= most)
    }

    /// The set of `rows`. To allow bits, give the number of `constants`: no tuple with a later constant may then be
    /// added.
    #[cold]
    pub fn of(rows: &Rows, constants: Option<usize>) -> Seen {
        let mut seen = match constants.and_then(|constants| Some((Seen::bits_for(rows, constants)?, constants))) {
            Some((bits, constants)) => Seen::Bits { bits: vec![0; bits / 64 + 1], constants },
            None => Seen::Words(WordSet::with_room(rows.count() as usize)),
        };
        for first in (0..rows.count()).step_by(BATCH) {
            let batch = (first..rows.count().min(first + BATCH as Row)).map(|row| rows.get(row));
            seen.prefetch(batch.clone());
            for tuple in batch {
                seen.insert(tuple);
            }
        }
        seen
    }

    #[inline]
    pub fn is_large(&self) -> bool {
        matches!(self, Seen::Words(words) if words.count >= LARGER_THAN_CACHE as usize)
    }

    /// Brings the slots of up to `BATCH` tuples into the cache.
    pub fn prefetch<'a>(&self, tuples: impl Iterator<Item = &'a [ConstantId]>) {
        let Seen::Words(words) = self else { return };
        let mut homes = [0; BATCH];
        for (home, word) in homes.iter_mut().zip(tuples.filter_map(pack)) {
            *home = words.home(word);
        }
        black_box(homes.iter().fold(0, |sum, &home| sum ^ words.slots[home]));
    }

    /// Whether the tuple is in the set. `None` for one that cannot be packed.
    #[inline]
    pub fn has(&self, tuple: &[ConstantId]) -> Option<bool> {
        match self {
            Seen::Bits { bits, constants } => {
                Some(tuple.iter().all(|&value| (value as usize) < *constants) && is_set(bits, place(tuple, *constants)))
            }
            Seen::Words(words) => pack(tuple).map(|word| words.slots[words.slot(word)] != 0),
        }
    }

    /// Adds the tuple, and says whether it is new. `None` for one that cannot be packed.
    #[inline]
    pub fn insert(&mut self, tuple: &[ConstantId]) -> Option<bool> {
        match self {
            Seen::Bits { bits, constants } => {
                let place = place(tuple, *constants);
                let is_new = !is_set(bits, place);
                bits[place / 64] |= 1 << (place % 64);
                Some(is_new)
            }
            Seen::Words(words) => pack(tuple).map(|word| words.insert(word)),
        }
    }
}

/// The tuple read as the digits of a number, to the base `constants`.
#[inline]
fn place(tuple: &[ConstantId], constants: usize) -> usize {
    tuple.iter().fold(0, |place, &value| place * constants + value as usize)
}

#[inline]
pub fn is_set(bits: &[u64], place: usize) -> bool {
    bits[place / 64] & 1 << (place % 64) != 0
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn it_agrees_with_a_plain_set_wherever_it_answers() {
        let mut rng = fastrand::Rng::with_seed(5);
        for (arity, most) in
            (0..8).flat_map(|arity| [3, 40, 1 << 16, (1 << 16) + 2, u32::MAX].map(|most| (arity, most)))
        {
            let mut seen = Seen::of(&Rows::new(arity), Some(most as usize));
            let mut plain = HashSet::new();
            for _ in 0..2000 {
                let tuple: Vec<ConstantId> = (0..arity).map(|_| most - 1 - rng.u32(..most.min(40))).collect();
                let had = seen.has(&tuple);
                let is_new = seen.insert(&tuple);
                assert!(had.is_some() || arity > 2);
                assert_eq!(had.map(|had| !had), is_new);
                assert!(is_new.is_none_or(|is_new| is_new == plain.insert(tuple)));
            }
        }
    }
}
