//! A list that is cheap to clone and then extend.
//!
//! Items are kept in chunks of a fixed size. A full chunk never changes, so clones share it. Only the items after the
//! last full chunk are copied.

use std::sync::Arc;

const CHUNK: usize = 256;

#[derive(Clone, Debug)]
pub struct Chunked<T> {
    full: Vec<Arc<Vec<T>>>,
    rest: Vec<T>,
}

impl<T> Default for Chunked<T> {
    fn default() -> Self {
        Chunked { full: Vec::new(), rest: Vec::new() }
    }
}

impl<T> Chunked<T> {
    pub fn len(&self) -> usize {
        self.full.len() * CHUNK + self.rest.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        match self.full.get(index / CHUNK) {
            Some(chunk) => chunk.get(index % CHUNK),
            None => self.rest.get(index - self.full.len() * CHUNK),
        }
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &T> + Clone {
        self.full.iter().flat_map(|chunk| chunk.iter()).chain(&self.rest)
    }

    /// The items from an index on, with their indexes.
    pub fn since(&self, start: usize) -> impl Iterator<Item = (u32, &T)> {
        (start..self.len()).map(|index| (index as u32, &self[index]))
    }

    pub fn push(&mut self, item: T) {
        self.rest.push(item);
        if self.rest.len() == CHUNK {
            self.full.push(Arc::new(std::mem::replace(&mut self.rest, Vec::with_capacity(CHUNK))));
        }
    }
}

impl<T> std::ops::Index<usize> for Chunked<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        self.get(index).expect("the index is within the list")
    }
}

impl<T> FromIterator<T> for Chunked<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = Chunked::default();
        for item in items {
            list.push(item);
        }
        list
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_a_list_whose_copies_do_not_see_each_other() {
        let original: Chunked<usize> = (0..2 * CHUNK - 1).collect();
        let mut copy = original.clone();
        for item in 2 * CHUNK - 1..3 * CHUNK + 5 {
            copy.push(item);
        }
        assert!(
            copy.iter().copied().eq(0..3 * CHUNK + 5) && copy.since(7).all(|(index, &item)| index as usize == item)
        );
        assert_eq!((original.len(), original.get(2 * CHUNK - 1), copy.get(4 * CHUNK)), (2 * CHUNK - 1, None, None));
    }
}
