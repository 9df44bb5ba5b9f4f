//! Learned clause selection, after Suda (2025): a network with one hidden layer says how likely a clause is to be of
//! use.
//!
//! Its inputs are the features of the clause and of the search as a whole, and never the name of a symbol.
//! `benches/tuning/learn.py` trains it on the prover's own proofs. It only adds, multiplies and compares, in a fixed
//! order, so all machines agree on its scores.

use std::sync::{Arc, LazyLock};

use serde::Deserialize;

use super::features::Features;
use crate::saturate::clauses::arena::{self, Arena, is_positive_equation};
use crate::saturate::clauses::draft::Draft;
use crate::saturate::strategy::{Splitting, Strategy, TermOrder, Triggering, UnitResulting};

/// The hidden units of a block, whose sums fit in the processor's registers.
const UNITS: usize = 32;
const SEARCH_FEATURES: usize = 14;
/// The work of scoring one clause.
pub const WORK: u64 = 30;

/// The difference in scores that stands for a factor of e in the odds.
pub const SCORE_PER_NAT: f32 = 1024.0;

type Layer = [f32; UNITS];

/// The numbers that describe a search as a whole. The training data and `network.json` call them the sketch.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct SearchFeatures([i32; SEARCH_FEATURES]);

impl SearchFeatures {
    pub fn new(terms: &Arena, input: &[Draft], symbols: usize, strategy: &Strategy) -> SearchFeatures {
        let count = |test: &dyn Fn(&Draft) -> bool| input.iter().filter(|clause| test(clause)).count();
        let size = |test: &dyn Fn(&Draft) -> bool| {
            input.iter().filter(|clause| test(clause)).map(|clause| arena::size(terms, &clause.literals) as usize).sum()
        };
        let features = [
            input.len(),
            symbols,
            size(&|_| true),
            size(&|clause| clause.lineage.supported),
            count(&|clause| clause.lineage.supported),
            count(&|clause| clause.literals.len() == 1),
            count(&|clause| clause.literals.iter().filter(|literal| literal.is_positive()).count() > 1),
            count(&|clause| clause.literals.iter().any(|&literal| is_positive_equation(terms, literal))),
            count(&|clause| arena::is_ground(terms, &clause.literals)),
            (strategy.splitting != Splitting::Never).into(),
            (strategy.triggers != Triggering::Never).into(),
            strategy.support.is_some().into(),
            (strategy.unit_resulting != UnitResulting::Never).into(),
            (strategy.order == TermOrder::Lpo).into(),
        ];
        SearchFeatures(features.map(|feature| feature.try_into().unwrap_or(i32::MAX)))
    }
}

/// The weights of the network, with its hidden units in blocks.
///
/// Each unit adds up its bias and the weighted [`magnitude`] of each input, and passes the sum on if it is positive.
/// The weighted sum of the units is the logarithm of the odds that the clause is of use.
#[derive(Debug, Deserialize)]
pub struct Network(Vec<Block>);

#[derive(Debug, Deserialize)]
struct Block {
    /// A row of weights for each feature of the search.
    sketch: Vec<Layer>,
    /// A row of weights for each feature of the clause.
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

/// Adds each input, times its row of weights, to the sums of a block.
#[inline]
fn add_weighted(mut sums: Layer, rows: &[Layer], inputs: &[f32]) -> Layer {
    for (row, input) in rows.iter().zip(inputs) {
        for (sum, weight) in sums.iter_mut().zip(row) {
            *sum += weight * input;
        }
    }
    sums
}

/// The network, made ready to score the clauses of one search.
#[derive(Debug)]
pub struct Scorer {
    network: Arc<Network>,
    /// The biases of each block, plus what the search's features add, which is the same for all clauses.
    biases: Vec<Layer>,
}

impl Scorer {
    pub fn new(network: Arc<Network>, SearchFeatures(features): SearchFeatures) -> Scorer {
        let inputs = features.map(magnitude);
        let biases = network.0.iter().map(|block| add_weighted(block.bias, &block.sketch, &inputs)).collect();
        Scorer { network, biases }
    }

    /// The lower the score, the more promising the clause.
    pub fn score(&self, Features(counts): &Features) -> i32 {
        let inputs = counts.map(magnitude);
        // Four separate sums can be computed side by side.
        let mut lanes = [0.0; 4];
        for (block, &bias) in self.network.0.iter().zip(&self.biases) {
            let sums = add_weighted(bias, &block.clause, &inputs);
            for (unit, (sum, weight)) in sums.into_iter().zip(block.output).enumerate() {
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
        let network = TRAINED.clone();
        let mut random = fastrand::Rng::with_seed(5);
        assert!(network.0.iter().all(|block| (block.sketch.len(), block.clause.len()) == (SEARCH_FEATURES, COUNT)));
        assert_eq!([0, 1, 2, 7].map(magnitude), [0.0, 1.0, 1.5, 3.0]);
        for _ in 0..100 {
            let mut exponent = || random.u32(0..9);
            let of_search = [(); SEARCH_FEATURES].map(|()| exponent());
            let of_clause = [(); COUNT].map(|()| exponent());
            let unit = |block: &Block, unit: usize| {
                let inputs = block.sketch.iter().zip(of_search).chain(block.clause.iter().zip(of_clause));
                let sum: f64 = inputs.map(|(row, input)| f64::from(row[unit]) * f64::from(input)).sum();
                (sum + f64::from(block.bias[unit])).max(0.0) * f64::from(block.output[unit])
            };
            let expected: f64 = network.0.iter().flat_map(|block| (0..UNITS).map(|index| unit(block, index))).sum();
            let scorer = Scorer::new(network.clone(), SearchFeatures(of_search.map(|exponent| (1 << exponent) - 1)));
            let score = scorer.score(&Features(of_clause.map(|exponent| (1 << exponent) - 1)));
            assert!((f64::from(score) + 1024.0 * expected).abs() < 3.0);
        }
    }
}
