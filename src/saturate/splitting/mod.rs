//! AVATAR splitting (Voronkov, 2014).
//!
//! A clause `C₁ ∨ … ∨ Cₙ` whose components share no variable holds only if one of them does. Each component gets a
//! name, and a SAT solver chooses which to assert. What is derived from a component carries its name as an
//! assumption, so an empty clause refutes only that choice. When the choice changes, clauses whose assumptions no
//! longer hold are parked, and those that they had made redundant are thawed.

mod cases;
mod components;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use self::cases::Cases;
use self::cases::SplitClause;
pub use self::components::{canonical, partition};
use super::arena::{self, Arena};
use super::draft::{Action, Assumption, Draft, Id, Inference};
use super::packing::Packer;
use super::prover::{Halt, Prover};
use super::store::State;
use crate::logic::{Literal, Var};

/// The clauses whose state turns on one assumption. A list may hold clauses that have moved on since.
#[derive(Debug, Default)]
struct Watchers {
    /// Whether the component itself has been stored as a clause.
    has_clause: bool,
    active: Vec<Id>,
    frozen: Vec<Id>,
    parked: Vec<Id>,
}

#[derive(Default)]
pub struct Splitter {
    pub cases: Cases,
    /// From the packed canonical form of a component.
    names: FxHashMap<Vec<u8>, u32>,
    /// By assumption.
    watchers: Vec<Watchers>,
    packer: Packer,
}

impl Splitter {
    fn key(&mut self, terms: &Arena, canonical: &[Literal]) -> Vec<u8> {
        let mut key = Vec::new();
        self.packer.clause(&mut key, terms, canonical, &[]);
        key
    }

    /// The name of a canonical component, if it has one, and its variables in the order in which they are packed.
    pub fn find(&mut self, terms: &Arena, canonical: &[Literal]) -> Option<(u32, Vec<Var>)> {
        let key = self.key(terms, canonical);
        self.names.get(&key).map(|&name| (name, self.packer.variables().to_vec()))
    }

    /// The assumption that stands for a component. If it is new, the solver tries it first if it is `preferred`.
    fn assumption(&mut self, terms: &mut Arena, component: &[Literal], preferred: bool) -> Assumption {
        let (canonical, positive) = canonical(terms, component);
        let key = self.key(terms, &canonical);
        let name = *self.names.entry(key).or_insert_with(|| {
            self.watchers.extend([Watchers::default(), Watchers::default()]);
            self.cases.new_name(positive == preferred)
        });
        2 * name + Assumption::from(!positive)
    }

    pub fn add_clause(&mut self, origin: Id, assumptions: &[Assumption], components: &[Assumption]) {
        self.cases.add(SplitClause { origin, assumptions: assumptions.into(), components: components.into() });
    }

    pub fn watch_active(&mut self, id: Id, assumptions: &[Assumption]) {
        assumptions.iter().for_each(|&assumption| self.watchers[assumption as usize].active.push(id));
    }

    pub fn watch_frozen(&mut self, id: Id, assumption: Assumption) {
        self.watchers[assumption as usize].frozen.push(id);
    }
}

impl Prover {
    /// Hands a stored clause to the SAT solver if it has several components, or is a component known already.
    /// Returns true if the components take its place.
    pub(super) fn split(&mut self, id: Id, draft: &Draft) -> bool {
        self.work += 20 + 4 * u64::from(arena::size(&self.terms, &draft.literals));
        let mut components = partition(&self.terms, &draft.literals);
        if let [whole] = &components[..] {
            let (canonical, positive) = canonical(&mut self.terms, whole);
            let known =
                self.splitter.find(&self.terms, &canonical).map(|(name, _)| 2 * name + Assumption::from(!positive));
            let Some(known) = known.filter(|known| !draft.assumptions.contains(known)) else { return false };
            if draft.assumptions.is_empty() {
                self.add_component(known, whole, draft);
                self.splitter.add_clause(id, &[], &[known]);
                return false;
            }
        }
        components.sort_by_key(|component| {
            let size = i64::from(arena::size(&self.terms, component));
            (
                component.iter().any(|literal| literal.is_positive()),
                if self.strategy.assert_largest { -size } else { size },
            )
        });
        let mut names = SmallVec::<[Assumption; 4]>::new();
        for component in &components {
            let name = self.splitter.assumption(&mut self.terms, component, names.is_empty());
            self.add_component(name, component, draft);
            names.push(name);
        }
        self.work += 60 * names.len() as u64;
        self.splitter.add_clause(id, &draft.assumptions, &names);
        self.store.set_state(id, State::Redundant);
        true
    }

    /// Stores a component the first time that it is met, parked until it is asserted.
    fn add_component(&mut self, name: Assumption, literals: &[Literal], parent: &Draft) {
        let watchers = &mut self.splitter.watchers[name as usize];
        if !std::mem::replace(&mut watchers.has_clause, true) {
            let mut draft = Draft::new(literals.to_vec(), Inference::of(Action::Component, name), parent.lineage);
            draft.assumptions.push(name);
            watchers.parked.push(self.store.add(&self.terms, &draft, State::Parked));
        }
    }

    /// Parks a clause until an assumption of its that is not asserted is. Returns false if there is none.
    pub(super) fn park_if_unasserted(&mut self, id: Id) -> bool {
        let unasserted =
            self.store.assumptions(id).into_iter().find(|&assumption| !self.splitter.cases.is_asserted(assumption));
        if let Some(assumption) = unasserted {
            self.work += 30;
            self.store.set_state(id, State::Parked);
            self.splitter.watchers[assumption as usize].parked.push(id);
        }
        unasserted.is_some()
    }

    /// Lets the SAT solver revise its choice, and moves the clauses that this affects.
    pub(super) fn follow_model(&mut self) -> Result<(), Halt> {
        if !self.splitter.cases.settle(&mut self.meter).map_err(Halt::Stopped)? {
            return Err(Halt::RefutedByCases);
        }
        for assumption in std::mem::take(&mut self.splitter.cases.changed) {
            let watchers = &mut self.splitter.watchers[assumption as usize];
            let (returning, from) = if self.splitter.cases.is_asserted(assumption) {
                (std::mem::take(&mut watchers.parked), State::Parked)
            } else {
                let frozen = std::mem::take(&mut watchers.frozen);
                for id in std::mem::take(&mut watchers.active) {
                    if let Some(slot) = self.active.slot_of(id) {
                        self.active.remove(slot);
                        self.park_if_unasserted(id);
                    }
                }
                (frozen, State::Frozen)
            };
            for id in returning {
                if self.store.state(id) == from && !self.park_if_unasserted(id) {
                    self.requeue(id);
                }
                self.charge()?;
            }
        }
        Ok(())
    }
}
