//! The propositional side of splitting: which components are asserted.
//!
//! Once `settle` returns, this invariant holds: every split clause whose assumptions are all asserted has an asserted
//! component. Only components that are true in the SAT solver's model are asserted, and only as the invariant needs.

use smallvec::SmallVec;

use crate::logic::{Meter, Stop};
use crate::sat::{self, Solver};
use crate::saturate::clauses::draft::{Assumption, Id};

/// A clause that was split, or is empty: its assumptions imply one of its components.
#[derive(Debug)]
pub struct SplitClause {
    /// The stored clause that this one stands for.
    pub origin: Id,
    pub assumptions: SmallVec<[Assumption; 4]>,
    /// In order of preference.
    pub components: SmallVec<[Assumption; 4]>,
}

impl SplitClause {
    /// The propositional clause: the negated assumptions, and the components.
    pub fn literals(&self) -> impl Iterator<Item = Assumption> {
        self.assumptions.iter().copied().map(sat::negated).chain(self.components.iter().copied())
    }
}

/// What is known of one assumption.
#[derive(Debug, Default)]
struct Case {
    asserted: bool,
    /// The numbers of the split clauses that have it as an assumption.
    assumed_by: Vec<u32>,
    /// The numbers of the split clauses that have it as a component.
    offered_by: Vec<u32>,
}

/// The split clauses, and a choice of components that satisfies them.
#[derive(Default)]
pub struct Cases {
    pub clauses: Vec<SplitClause>,
    /// By assumption.
    cases: Vec<Case>,
    /// The value of each name. A name that is newer than the solver's last model has `None`, and can take either value.
    model: Vec<Option<bool>>,
    /// Split clauses that may break the invariant.
    unchecked: Vec<u32>,
    /// Made when first needed.
    solver: Option<Solver>,
    /// What has been asserted or retracted since the owner last looked.
    pub changed: Vec<Assumption>,
    /// How often the solver has been asked for a model.
    pub solved: u64,
}

impl Cases {
    /// A new name, which the solver will first try as `value`.
    pub fn new_name(&mut self, value: bool) -> u32 {
        self.solver().add_variable(Some(value));
        self.model.push(None);
        self.cases.extend([Case::default(), Case::default()]);
        self.model.len() as u32 - 1
    }

    #[inline]
    pub fn is_asserted(&self, assumption: Assumption) -> bool {
        self.cases[assumption as usize].asserted
    }

    pub fn add(&mut self, clause: SplitClause) {
        let number = self.clauses.len() as u32;
        for &assumption in &clause.assumptions {
            self.cases[assumption as usize].assumed_by.push(number);
        }
        for &component in &clause.components {
            self.cases[component as usize].offered_by.push(number);
        }
        self.solver().add_clause(clause.literals());
        self.clauses.push(clause);
        self.unchecked.push(number);
    }

    /// Restores the invariant. Returns false if no choice of components can.
    pub fn settle(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        while let Some(number) = self.unchecked.pop() {
            meter.spend(3)?;
            let clause = &self.clauses[number as usize];
            let applies = clause.assumptions.iter().all(|&assumption| self.is_asserted(assumption));
            if !applies || clause.components.iter().any(|&component| self.is_asserted(component)) {
                continue;
            }
            // The solver is asked only if the present model rules out every component.
            let is_open = |&component: &Assumption| {
                self.model[sat::variable(component) as usize].is_none_or(|value| value == sat::is_positive(component))
            };
            if let Some(component) = clause.components.iter().copied().find(is_open) {
                self.model[sat::variable(component) as usize] = Some(sat::is_positive(component));
                self.set(component, true);
            } else if self.change_model(meter)? {
                self.unchecked.push(number);
            } else {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Asserts or retracts an assumption, and notes the split clauses for which that may break the invariant.
    fn set(&mut self, assumption: Assumption, asserted: bool) {
        let case = &mut self.cases[assumption as usize];
        case.asserted = asserted;
        self.unchecked.extend(if asserted { &case.assumed_by } else { &case.offered_by });
        self.changed.push(assumption);
    }

    /// Asks the solver for a model of all split clauses, and retracts what is false in it. Returns false if there is
    /// none.
    fn change_model(&mut self, meter: &mut Meter) -> Result<bool, Stop> {
        self.solved += 1;
        meter.spend(100 + 8 * self.model.len() as u64)?;
        let names = self.model.len() as u32;
        let solver = self.solver();
        if !solver.solve(meter)? {
            return Ok(false);
        }
        self.model = (0..names).map(|name| Some(solver.holds(sat::literal(name, true)))).collect();
        for name in 0..names {
            let false_one = sat::literal(name, self.model[name as usize] != Some(true));
            if self.is_asserted(false_one) {
                self.set(false_one, false);
            }
        }
        Ok(true)
    }

    /// The clauses that the solver has learnt, in order.
    pub fn lemmas(&self) -> Vec<Vec<Assumption>> {
        self.solver.iter().flat_map(Solver::learnt).cloned().collect()
    }

    fn solver(&mut self) -> &mut Solver {
        self.solver.get_or_insert_with(|| Solver::new(true))
    }
}
