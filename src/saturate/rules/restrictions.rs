//! The ordering restrictions that can be tested only once the unifier is known.

use super::{Generator, MAIN, SIDE};
use crate::logic::{Side, Term, Unifier};
use crate::saturate::clauses::active::ActiveClause;
use crate::saturate::clauses::arena::{Arena, sides_from};
use crate::saturate::clauses::draft::{Action, Inference, Position};
use crate::saturate::order::{Comparison, Order};

impl Generator<'_> {
    /// Whether the inference, just unified, still acts on greatest literals and on the greater sides of equations.
    pub(super) fn is_needed(&mut self, Inference { action, main, side }: Inference) -> bool {
        let mut check = OrderingCheck {
            terms: &mut self.space.terms,
            unifier: &mut self.space.unifier,
            order: &mut self.space.order,
            max_size: self.space.max_size,
        };
        let main_clause = &self.active[main.clause];
        let side_clause = &self.active[side.clause];
        match action {
            Action::Resolution => {
                check.is_maximal(main_clause, main, MAIN) && check.is_maximal(side_clause, side, SIDE)
            }
            Action::Superposition => {
                check.is_greater_side(side_clause, side, SIDE)
                    && check.is_greater_side(main_clause, main, MAIN)
                    && check.is_maximal(side_clause, side, SIDE)
                    && check.is_maximal(main_clause, main, MAIN)
            }
            Action::EqualityFactoring => {
                check.is_greater_side(main_clause, main, MAIN) && check.is_maximal(main_clause, main, MAIN)
            }
            _ => check.is_maximal(main_clause, main, MAIN),
        }
    }
}

/// Compares parts of the premises under the unifier.
struct OrderingCheck<'a> {
    terms: &'a mut Arena,
    unifier: &'a mut Unifier,
    order: &'a mut Order,
    /// Instances above this size pass untested.
    max_size: u32,
}

impl OrderingCheck<'_> {
    /// The instances of two terms, unless one is too large to compare.
    fn instances(&mut self, pair: [Term; 2], bank: Side) -> Option<[Term; 2]> {
        let pair = pair.map(|term| self.unifier.instance(self.terms, term, bank));
        let size = pair.iter().map(|&term| self.terms.size(term)).max().filter(|&size| size <= self.max_size)?;
        self.order.steps += 2 * u64::from(size);
        Some(pair)
    }

    /// Whether the side of an equation that holds `position` may still be the greater one. True for other atoms.
    fn is_greater_side(&mut self, clause: &ActiveClause, position: Position, bank: Side) -> bool {
        let index = position.literal as usize;
        if clause.orientations[index] != Comparison::Incomparable {
            return true;
        }
        let sides = sides_from(self.terms, clause.literals[index].atom(), position.offset);
        self.instances(sides, bank)
            .is_none_or(|[this, other]| this != other && !self.order.greater(self.terms, other, this))
    }

    /// Whether no other eligible literal has become greater than the one at `position`.
    fn is_maximal(&mut self, clause: &ActiveClause, position: Position, bank: Side) -> bool {
        let this = clause.literals[position.literal as usize];
        let rivals = clause.eligible.literals.iter().filter(|&&index| index != position.literal);
        !clause.eligible.recheck_maximality
            || rivals.map(|&index| clause.literals[index as usize]).all(|rival| {
                self.instances([this.atom(), rival.atom()], bank).is_none_or(|[a, b]| {
                    self.order.compare_literals(self.terms, this.with_atom(a), rival.with_atom(b)) != Comparison::Less
                })
            })
    }
}
