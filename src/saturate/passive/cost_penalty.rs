//! A penalty for given clauses that would make many inferences.
//!
//! The network says how likely a clause is to be of use, but processing one clause can cost a thousand times as much as
//! another. The cost shows in the number of partners that the clause has in the active set. Those can be counted only
//! once it is out of the queue, so a costly clause goes back, once, with a worse score.

use rustc_hash::FxHashSet;

use super::network::{SCORE_PER_NAT, magnitude};
use crate::saturate::clauses::draft::Id;

/// What any turn costs, in inferences.
const OVERHEAD: i32 = 15;

#[derive(Debug, Default)]
pub struct CostPenalty {
    /// How much cost matters: a clause's odds become `odds / cost^(power / 10)`.
    power: u32,
    /// A running average of the binary logarithm of the cost of recent turns.
    usual: f32,
    /// The clauses that have gone back once already.
    deferred: FxHashSet<Id>,
}

impl CostPenalty {
    pub fn new(power: u32) -> CostPenalty {
        CostPenalty { power, usual: magnitude(OVERHEAD), ..CostPenalty::default() }
    }

    /// Whether the clause's cost is still to be weighed.
    pub fn is_due(&self, id: Id) -> bool {
        self.power > 0 && !self.deferred.contains(&id)
    }

    /// What to add to the score of a clause with so many partners. It is negative for a clause that is cheaper than
    /// usual.
    pub fn penalty(&mut self, partners: i32) -> i32 {
        let excess = magnitude(partners.saturating_add(OVERHEAD)) - self.usual;
        // The average rises more slowly than it falls.
        self.usual += excess / if excess > 0.0 { 64.0 } else { 16.0 };
        (excess * std::f32::consts::LN_2 * SCORE_PER_NAT * self.power as f32 / 10.0) as i32
    }

    pub fn defer(&mut self, id: Id) {
        self.deferred.insert(id);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turn_that_costs_twice_the_usual_has_its_odds_halved() {
        let mut cost = CostPenalty::new(10);
        assert_eq!([0, 16].map(|partners| cost.penalty(partners)), [0, (SCORE_PER_NAT * 2f32.ln()) as i32]);
        cost.defer(3);
        assert_eq!([cost.is_due(3), cost.is_due(4), CostPenalty::new(0).is_due(4)], [false, true, false]);
    }
}
