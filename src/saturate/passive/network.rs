//! Learned clause selection, after Suda (2025): a network with one hidden layer says how likely a clause is to be of use.
//!
//! It sees the clause's features and a sketch of the search, and no symbol's name. `benches/tuning/learn.py` trains it on
//! the prover's own proofs. It only adds, multiplies and compares, in a fixed order, so all machines agree on its scores.

use std::sync::{Arc, LazyLock};

use serde::Deserialize;

use super::features::Features;
use crate::saturate::clauses::arena::{self, Arena};
use crate::saturate::clauses::draft::Draft;
use crate::saturate::strategy::{Splitting, Strategy, TermOrder, Triggering, UnitResulting};

/// The hidden units of a block, whose sums fit in the processor's registers.
const UNITS: usize = 32;
const SEARCH_FEATURES: usize = 14;
/// Of one score.
pub const WORK: u64 = 30;

/// The difference in scores that stands for a factor of e in the odds.
pub const SCORE_PER_NAT: f32 = 1024.0;

type Layer = [f32; UNITS];

/// The numbers that describe a search as a whole.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct SearchFeatures([i32; SEARCH_FEATURES]);

impl SearchFeatures {
    pub fn new(terms: &Arena, input: &[Draft], symbols: usize, strategy: &Strategy) -> SearchFeatures {
        let count = |is_so: &dyn Fn(&Draft) -> bool| input.iter().filter(|own| is_so(own)).count();
        let size = |is_so: &dyn Fn(&Draft) -> bool| {
            input.iter().filter(|own| is_so(own)).map(|own| arena::size(terms, &own.literals) as usize).sum()
        };
        let traits = [
            input.len(),
            symbols,
            size(&|_| true),
            size(&|own| own.lineage.supported),
            count(&|own| own.lineage.supported),
            count(&|own| own.literals.len() == 1),
            count(&|own| own.literals.iter().filter(|literal| literal.is_positive()).count() > 1),
            count(&|own| {
                own.literals.iter().any(|literal| literal.is_positive() && terms.sides(literal.atom()).is_some())
            }),
            count(&|own| arena::is_ground(terms, &own.literals)),
            (strategy.splitting != Splitting::Never).into(),
            (strategy.triggers != Triggering::Never).into(),
            strategy.support.is_some().into(),
            (strategy.unit_resulting != UnitResulting::Never).into(),
            (strategy.order == TermOrder::Lpo).into(),
        ];
        SearchFeatures(traits.map(|own| own.try_into().unwrap_or(i32::MAX)))
    }
}

#[derive(Debug, Deserialize)]
pub struct Network(Vec<Block>);

#[derive(Debug, Deserialize)]
struct Block {
    /// A row of weights for each trait of the sketch, and for each feature.
    sketch: Vec<Layer>,
    clause: Vec<Layer>,
    bias: Layer,
    output: Layer,
}

pub static TRAINED: LazyLock<Arc<Network>> =
    LazyLock::new(|| Arc::new(serde_json::from_str(include_str!("network.json")).expect("a test reads the network")));

/// `log2(1 + count)`, with straight lines between the powers of two. A library's logarithm differs between machines.
#[inline]
pub fn magnitude(count: i32) -> f32 {
    ((count as f32 + 1.0).to_bits() - 1f32.to_bits()) as f32 / (1 << 23) as f32
}

#[inline]
fn add_weighted(mut sums: Layer, rows: &[Layer], inputs: &[f32]) -> Layer {
    for (row, input) in rows.iter().zip(inputs) {
        sums.iter_mut().zip(row).for_each(|(sum, weight)| *sum += weight * input);
    }
    sums
}

/// The network, for one search.
#[derive(Debug)]
pub struct Scorer {
    network: Arc<Network>,
    /// By block, with the sketch's part, which is the same for all clauses.
    biases: Vec<Layer>,
}

impl Scorer {
    pub fn new(network: Arc<Network>, SearchFeatures(traits): SearchFeatures) -> Scorer {
        Scorer {
            biases: network
                .0
                .iter()
                .map(|block| add_weighted(block.bias, &block.sketch, &traits.map(magnitude)))
                .collect(),
            network,
        }
    }

    /// The lower, the more promising.
    pub fn score(&self, Features(counts): &Features) -> i32 {
        let (inputs, mut lanes) = (counts.map(magnitude), [0.0; 4]);
        for (block, &bias) in self.network.0.iter().zip(&self.biases) {
            for (unit, (sum, weight)) in
                add_weighted(bias, &block.clause, &inputs).into_iter().zip(block.output).enumerate()
            {
                lanes[unit % 4] += if sum > 0.0 { sum } else { 0.0 } * weight;
            }
        }
        (lanes.iter().sum::<f32>() * -SCORE_PER_NAT) as i32
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::saturate::passive::features::COUNT;

    #[test]
    fn the_score_is_that_of_the_textbook_formula() {
        let (network, mut random) = (TRAINED.clone(), fastrand::Rng::with_seed(5));
        assert!(network.0.iter().all(|block| (block.sketch.len(), block.clause.len()) == (SEARCH_FEATURES, COUNT)));
        assert_eq!([0, 1, 2, 7].map(magnitude), [0.0, 1.0, 1.5, 3.0]);
        for _ in 0..100 {
            let mut exponent = || random.u32(0..9);
            let (traits, counts) = ([(); SEARCH_FEATURES].map(|()| exponent()), [(); COUNT].map(|()| exponent()));
            let unit = |block: &Block, unit: usize| {
                let inputs = block.sketch.iter().zip(traits).chain(block.clause.iter().zip(counts));
                let sum: f64 = inputs.map(|(row, input)| f64::from(row[unit]) * f64::from(input)).sum();
                (sum + f64::from(block.bias[unit])).max(0.0) * f64::from(block.output[unit])
            };
            let expected: f64 = network.0.iter().flat_map(|block| (0..UNITS).map(|own| unit(block, own))).sum();
            let scorer = Scorer::new(network.clone(), SearchFeatures(traits.map(|own| (1 << own) - 1)));
            let score = scorer.score(&Features(counts.map(|own| (1 << own) - 1)));
            assert!((f64::from(score) + 1024.0 * expected).abs() < 3.0);
        }
    }
}
