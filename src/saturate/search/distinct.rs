//! Distinct constants, without a clause for every pair.
//!
//! `a ≠ b` can take part in an inference only if an equation may rewrite `a` or `b`. So the disequations of a constant
//! are added only when it becomes the greater side of an active equation. If a variable does, it may rewrite any
//! constant, so all disequations are added.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use crate::logic::{DistinctConstants, Literal, Symbol};
use crate::saturate::clauses::active::ActiveClause;
use crate::saturate::clauses::arena::{Arena, is_positive_equation};
use crate::saturate::clauses::draft::{Action, Draft, Inference, Lineage};

#[derive(Debug, Default)]
pub struct Disequations {
    /// The constants whose disequations are yet to be added.
    due: VecDeque<Symbol>,
    /// The constants that are or have been due.
    seen: FxHashSet<Symbol>,
    all_seen: bool,
}

impl Disequations {
    pub fn is_done(&self) -> bool {
        self.due.is_empty()
    }

    /// Notes the constants that a newly active clause may rewrite.
    pub fn observe(&mut self, terms: &Arena, distinct: &DistinctConstants, clause: &ActiveClause) {
        if self.all_seen || distinct.groups().next().is_none() {
            return;
        }
        for index in clause.eligible.literals.iter().map(|&index| index as usize) {
            if !is_positive_equation(terms, clause.literals[index]) {
                continue;
            }
            for (side, _) in clause.greater_terms(terms, index) {
                if side.is_var() {
                    self.all_seen = true;
                    let everyone = distinct.groups().flat_map(|(_, members)| members);
                    self.due.extend(everyone.filter(|&&constant| self.seen.insert(constant)));
                } else if distinct.others(terms.symbol(side)).next().is_some() && self.seen.insert(terms.symbol(side)) {
                    self.due.push_back(terms.symbol(side));
                }
            }
        }
    }

    /// The disequations of the next constant that is due. One constant a turn keeps many from holding up the search.
    pub fn next(&mut self, terms: &mut Arena, distinct: &DistinctConstants) -> Vec<Draft> {
        let Some(constant) = self.due.pop_front() else { return Vec::new() };
        let disequation = |other: Symbol| {
            let sides = [constant.min(other), constant.max(other)].map(|symbol| terms.app(symbol, &[]));
            let literal = Literal::new(false, terms.app(Symbol::EQUALS, &sides));
            Draft::new(vec![literal], Inference::of(Action::Distinct, 0), Lineage::default())
        };
        distinct.others(constant).map(disequation).collect()
    }
}
