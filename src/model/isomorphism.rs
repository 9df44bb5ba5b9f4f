//! Telling interpretations apart up to isomorphism.
//!
//! Each element gets a *colour*: a hash of the places that it has in tuples, and of the colours of its neighbours
//! there. An isomorphism keeps colours, so most pairs of models differ in their colours already. For the rest, a
//! backtracking search tries to map each element to one of the same colour.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::domain::Domain;
use crate::evidence::Interpretation;
use crate::logic::{Bank, Meter, Stop};

/// For each table, the tuples of which it holds, sorted. A function's value is the last element of its tuple.
type Relations = Vec<Vec<Vec<usize>>>;

/// How often the colours are refined by those of the neighbours.
const REFINEMENTS: usize = 3;

struct Structure {
    relations: Relations,
    /// The colour of each element.
    colours: Vec<u64>,
}

/// One model of each isomorphism class so far, grouped by their sorted colours and the lengths of their tables.
#[derive(Default)]
pub struct Classes(FxHashMap<Vec<u64>, Vec<Structure>>);

/// Adds to each element's colour a hash for each place that it has in a tuple. A sum does not depend on their order.
fn refined(old: &[u64], relations: &Relations) -> Vec<u64> {
    let mut colours = old.to_vec();
    for (table, tuples) in relations.iter().enumerate() {
        for tuple in tuples {
            // The first place of each element shows which places hold the same one.
            let describe = |element: &usize| (old[*element], tuple.iter().position(|other| other == element));
            let shape = FxBuildHasher.hash_one((table, tuple.iter().map(describe).collect::<Vec<_>>()));
            for (place, &element) in tuple.iter().enumerate() {
                let hash = FxBuildHasher.hash_one((place, shape));
                colours[element] = colours[element].wrapping_add(hash.wrapping_mul(hash >> 29 | 1));
            }
        }
    }
    colours
}

impl Structure {
    fn new(model: &Interpretation, domain: &Domain, bank: &Bank) -> Structure {
        let tuple = |symbol, row| model.tuple(bank.signature.arity(symbol), row);
        let functions = model.functions.iter().map(|(&symbol, values)| {
            let with_value = |(row, &value): (usize, &u32)| [tuple(symbol, row), vec![value as usize]].concat();
            let tuples = values.iter().enumerate().map(with_value);
            tuples.filter(|tuple| domain.is_well_sorted(symbol, tuple, bank)).collect()
        });
        let predicates = model.predicates.iter().map(|(&symbol, values)| {
            (0..values.len()).filter(|&row| values[row]).map(|row| tuple(symbol, row)).collect()
        });
        let relations: Relations = functions.chain(predicates).collect();
        let mut colours = vec![0; model.size];
        for _ in 0..REFINEMENTS {
            colours = refined(&colours, &relations);
        }
        Structure { relations, colours }
    }

    /// Whether the `images` of the first few elements extend to an isomorphism. Corresponding tables must have equally
    /// many tuples.
    fn maps_to(&self, other: &Structure, images: &mut Vec<usize>, meter: &mut Meter) -> Result<bool, Stop> {
        meter.spend((self.colours.len() + self.relations.iter().map(Vec::len).sum::<usize>()) as u64)?;
        // Only the tuples whose greatest element has just got its image are yet to be checked.
        let is_kept = |(ours, theirs): (&Vec<Vec<usize>>, &Vec<Vec<usize>>)| {
            let mut newly_mapped =
                ours.iter().filter(|tuple| tuple.iter().max().map_or(0, |most| most + 1) == images.len());
            newly_mapped
                .all(|tuple| theirs.binary_search(&tuple.iter().map(|&element| images[element]).collect()).is_ok())
        };
        if !self.relations.iter().zip(&other.relations).all(is_kept) {
            return Ok(false);
        }
        let Some(&colour) = self.colours.get(images.len()) else { return Ok(true) };
        for image in 0..other.colours.len() {
            if other.colours[image] == colour && !images.contains(&image) {
                images.push(image);
                if self.maps_to(other, images, meter)? {
                    return Ok(true);
                }
                images.pop();
            }
        }
        Ok(false)
    }
}

impl Classes {
    /// Adds the model unless it is isomorphic to an earlier one, and says whether it did. All models must have the same
    /// symbols.
    pub fn insert(
        &mut self,
        model: &Interpretation,
        domain: &Domain,
        bank: &Bank,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let structure = Structure::new(model, domain, bank);
        let mut key = structure.colours.clone();
        key.sort_unstable();
        key.extend(structure.relations.iter().map(|relation| relation.len() as u64));
        let alike = self.0.entry(key).or_default();
        for other in alike.iter() {
            if structure.maps_to(other, &mut Vec::new(), meter)? {
                return Ok(false);
            }
        }
        alike.push(structure);
        Ok(true)
    }
}
