//! The instances of a clause that are not true already.
//!
//! The search is depth first: a literal that the first values of a tuple make true rules out all tuples that begin so.

use smallvec::SmallVec;

use crate::logic::{Meter, Stop};
use crate::sat::Literal;

/// A literal of the clause, as a function of the tuple.
pub struct Pattern {
    /// Its instance for a tuple of zeros. `None` for an equation between its two variables.
    pub first: Option<Literal>,
    /// Each variable, with what one more of it adds to the instance.
    pub steps: SmallVec<[(usize, usize); 4]>,
}

pub struct Instances {
    /// Each with the number of values that it needs, the least first.
    patterns: Vec<(usize, Pattern)>,
    limits: Vec<usize>,
    tuple: Vec<usize>,
    /// The instances of the first patterns, none of which is true. An equation has none.
    met: Vec<Option<Literal>>,
    is_done: bool,
}

/// Moves on to the next tuple below `limits`, and returns the place that has grown, if there is one.
pub fn advance(tuple: &mut [usize], limits: &[usize]) -> Option<usize> {
    for (place, (value, &limit)) in tuple.iter_mut().zip(limits).enumerate().rev() {
        *value += 1;
        if *value < limit {
            return Some(place);
        }
        *value = 0;
    }
    None
}

impl Instances {
    pub fn new(patterns: impl Iterator<Item = Pattern>, limits: Vec<usize>) -> Instances {
        let needs = |pattern: &Pattern| pattern.steps.iter().map(|step| step.0 + 1).max().unwrap_or(0);
        let mut patterns: Vec<_> = patterns.map(|pattern| (needs(&pattern), pattern)).collect();
        patterns.sort_by_key(|own| own.0);
        Instances { patterns, tuple: vec![0; limits.len()], limits, met: Vec::new(), is_done: false }
    }

    /// Writes the next instance into `found`, or says that there is none. After a stop, it goes on from where it was.
    #[inline]
    pub fn next(
        &mut self,
        is_true: impl Fn(Literal) -> bool,
        found: &mut Vec<Literal>,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        while !self.is_done {
            meter.tick()?;
            let Some((needs, Pattern { first, steps })) = self.patterns.get(self.met.len()) else {
                found.clear();
                found.extend(self.met.iter().flatten());
                self.skip(self.tuple.len());
                return Ok(true);
            };
            let offset: usize = steps.iter().map(|&(variable, step)| self.tuple[variable] * step).sum();
            let instance = first.map(|first| first + offset as Literal);
            if instance.map_or_else(|| self.tuple[steps[0].0] == self.tuple[steps[1].0], &is_true) {
                self.skip(*needs);
            } else {
                self.met.push(instance);
            }
        }
        Ok(false)
    }

    /// Passes all tuples that share so many first values with this one. The later values are still 0.
    #[inline]
    fn skip(&mut self, shared: usize) {
        let Some(grown) = advance(&mut self.tuple[..shared], &self.limits) else { return self.is_done = true };
        while self.met.len().checked_sub(1).is_some_and(|last| self.patterns[last].0 > grown) {
            self.met.pop();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::Limits;

    #[test]
    fn it_finds_what_a_test_of_every_tuple_finds() {
        let (mut random, limits, mut total) = (fastrand::Rng::with_seed(7), [2, 3, 1, 3], 0);
        for _ in 0..200 {
            let truth = [(); 64].map(|()| random.u8(..4) == 0);
            let literals = [(); 4].map(|()| {
                ((random.u8(..5) > 0).then(|| random.u32(..40)), [3, 1].map(|step| (random.usize(..4), step)))
            });
            let (mut tuple, mut expected) = ([0; 4], Vec::new());
            loop {
                let entry = |first: Literal, steps: [(usize, usize); 2]| {
                    first + (3 * tuple[steps[0].0] + tuple[steps[1].0]) as Literal
                };
                let mut entries: Vec<Literal> = literals.iter().filter_map(|own| Some(entry(own.0?, own.1))).collect();
                let is_equal = literals.iter().any(|(first, [a, b])| first.is_none() && tuple[a.0] == tuple[b.0]);
                entries.sort_unstable();
                expected.extend((!is_equal && entries.iter().all(|&own| !truth[own as usize])).then_some(entries));
                if advance(&mut tuple, &limits).is_none() {
                    break;
                }
            }
            let patterns = literals.iter().map(|&(first, steps)| Pattern { first, steps: steps.into_iter().collect() });
            let (mut instances, mut own, mut found) = (Instances::new(patterns, limits.into()), Vec::new(), Vec::new());
            while instances.next(|entry| truth[entry as usize], &mut own, &mut Limits::default().meter()).unwrap() {
                own.sort_unstable();
                found.push(own.clone());
            }
            assert_eq!(found, expected);
            total += found.len();
        }
        assert!(total > 500, "{total}");
    }
}
