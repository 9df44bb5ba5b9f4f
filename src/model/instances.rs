//! The instances of a clause that are not true already.
//!
//! An instance gives each variable an element, so it is a tuple. The search goes through the tuples depth first, and
//! tests a literal as soon as its variables have values. If the literal is true, so is the clause, and all tuples that
//! begin with those values are skipped.

use smallvec::SmallVec;

use crate::logic::{Meter, Stop};
use crate::sat::Literal;

/// A literal of the clause, as a function from the tuple to a literal of the solver.
pub struct Template {
    /// The instance for a tuple of zeros. `None` for an equation between the two variables in `strides`.
    pub first: Option<Literal>,
    /// Each variable, with what the instance grows by when that variable's value grows by one.
    pub strides: SmallVec<[(usize, usize); 4]>,
}

/// The state of the search, which can be stopped and taken up again.
pub struct Instances {
    /// Each literal with the length of the tuple's prefix that it depends on, the shortest first.
    templates: Vec<(usize, Template)>,
    /// The number of values of each variable.
    limits: Vec<usize>,
    tuple: Vec<usize>,
    /// The instances of the first few templates for `tuple`, none of which is true. A false equation is `None`.
    partial: Vec<Option<Literal>>,
    is_done: bool,
}

/// Counts up by one, like an odometer whose wheels have these `limits`, and returns the place that has grown. After the
/// last tuple it returns `None`.
pub fn next_tuple(tuple: &mut [usize], limits: &[usize]) -> Option<usize> {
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
    pub fn new(templates: impl Iterator<Item = Template>, limits: Vec<usize>) -> Instances {
        let needs = |template: &Template| template.strides.iter().map(|&(variable, _)| variable + 1).max().unwrap_or(0);
        let mut templates: Vec<_> = templates.map(|template| (needs(&template), template)).collect();
        templates.sort_by_key(|&(needs, _)| needs);
        Instances { templates, tuple: vec![0; limits.len()], limits, partial: Vec::new(), is_done: false }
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
            let Some((needs, Template { first, strides })) = self.templates.get(self.partial.len()) else {
                found.clear();
                found.extend(self.partial.iter().flatten());
                self.skip(self.tuple.len());
                return Ok(true);
            };
            let offset: usize = strides.iter().map(|&(variable, stride)| self.tuple[variable] * stride).sum();
            let instance = first.map(|first| first + offset as Literal);
            let is_satisfied = match instance {
                Some(instance) => is_true(instance),
                None => {
                    let [(left, _), (right, _)] = [strides[0], strides[1]];
                    self.tuple[left] == self.tuple[right]
                }
            };
            if is_satisfied {
                self.skip(*needs);
            } else {
                self.partial.push(instance);
            }
        }
        Ok(false)
    }

    /// Skips all tuples that have the same first `shared` values as this one. The later values are still 0.
    #[inline]
    fn skip(&mut self, shared: usize) {
        let Some(grown) = next_tuple(&mut self.tuple[..shared], &self.limits) else {
            self.is_done = true;
            return;
        };
        // Forget the instances that depend on a value that has changed.
        while self.templates[..self.partial.len()].last().is_some_and(|&(needs, _)| needs > grown) {
            self.partial.pop();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logic::Limits;

    #[test]
    fn it_finds_what_a_test_of_every_tuple_finds() {
        let mut random = fastrand::Rng::with_seed(7);
        let limits = [2, 3, 1, 3];
        let mut total = 0;
        for _ in 0..200 {
            let truth = [(); 64].map(|()| random.u8(..4) == 0);
            let literals = [(); 4].map(|()| {
                ((random.u8(..5) > 0).then(|| random.u32(..40)), [3, 1].map(|stride| (random.usize(..4), stride)))
            });
            let mut tuple = [0; 4];
            let mut expected = Vec::new();
            loop {
                let entry = |first: Literal, strides: [(usize, usize); 2]| {
                    first + (3 * tuple[strides[0].0] + tuple[strides[1].0]) as Literal
                };
                let mut entries: Vec<Literal> =
                    literals.iter().filter_map(|&(first, strides)| Some(entry(first?, strides))).collect();
                let is_equal = literals.iter().any(|(first, [a, b])| first.is_none() && tuple[a.0] == tuple[b.0]);
                entries.sort_unstable();
                if !is_equal && entries.iter().all(|&entry| !truth[entry as usize]) {
                    expected.push(entries);
                }
                if next_tuple(&mut tuple, &limits).is_none() {
                    break;
                }
            }
            let templates =
                literals.iter().map(|&(first, strides)| Template { first, strides: strides.into_iter().collect() });
            let mut instances = Instances::new(templates, limits.into());
            let mut instance = Vec::new();
            let mut found = Vec::new();
            while instances.next(|entry| truth[entry as usize], &mut instance, &mut Limits::default().meter()).unwrap()
            {
                instance.sort_unstable();
                found.push(instance.clone());
            }
            assert_eq!(found, expected);
            total += found.len();
        }
        assert!(total > 500, "{total}");
    }
}
