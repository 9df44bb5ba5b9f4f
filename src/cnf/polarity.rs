//! Polarity: whether a subformula is asserted or denied by the formula around it.
//!
//! In `¬A ∧ (B → C) ∧ (D ↔ E)`, `A` and `B` are negative, `C` is positive, and `D` and `E` are both.

use crate::logic::Formula;

#[derive(Clone, Copy, Debug)]
pub struct Polarity {
    pub positive: bool,
    pub negative: bool,
}

impl Polarity {
    pub const POSITIVE: Polarity = Polarity { positive: true, negative: false };
    pub const BOTH: Polarity = Polarity { positive: true, negative: true };

    /// The polarity of the child at `index` of a formula that has this polarity.
    pub fn of_child(self, formula: &Formula, index: usize) -> Polarity {
        if matches!(formula, Formula::Iff(..) | Formula::Xor(..)) {
            Polarity::BOTH
        } else if negates_child(formula, index) {
            Polarity { positive: self.negative, negative: self.positive }
        } else {
            self
        }
    }
}

/// Whether the child at `index` is the `A` of `¬A` or of `A → B`.
pub fn negates_child(formula: &Formula, index: usize) -> bool {
    matches!(formula, Formula::Not(_) | Formula::Implies(..)) && index == 0
}
