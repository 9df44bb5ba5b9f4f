//! AVATAR splitting (Voronkov, 2014).
//!
//! A clause `C₁ ∨ … ∨ Cₙ` whose components share no variable holds only if one of them does. Each component gets a
//! propositional *name*, and a SAT solver chooses which components to *assert*. What is derived from a component
//! carries its name as an *assumption*, so an empty clause refutes only that choice. The problem is refuted when the
//! solver has no choice left.
//!
//! For example, `P(x) ∨ Q(y)` gives the solver `p ∨ q`. It asserts `p`, so `P(x)` becomes passive under the assumption
//! `p`. With `¬P(a)` that gives the empty clause under `p`, so the solver gets `¬p`, retracts `p` and asserts `q`.
//!
//! Two kinds of clause wait for the choice to change:
//!
//! - A *parked* clause has an assumption that is not asserted. It comes back when that one is asserted.
//! - A *frozen* clause was made redundant by a clause with other assumptions. It comes back when one of those is
//!   retracted.

mod cases;
mod components;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use self::cases::Cases;
use self::cases::SplitClause;
pub use self::components::{canonical, partition};
use crate::logic::{Literal, Var};
use crate::sat;
use crate::saturate::clauses::active::ActiveSet;
use crate::saturate::clauses::arena::{self, Arena};
use crate::saturate::clauses::draft::{Action, Assumption, Draft, Id, Inference};
use crate::saturate::clauses::packing::Packer;
use crate::saturate::clauses::store::{State, Store};
use crate::saturate::workspace::Workspace;

/// The clauses whose state depends on one assumption. A list may hold clauses whose state has changed since.
#[derive(Debug, Default)]
struct Watchers {
    /// Whether the component itself has been stored as a clause.
    has_clause: bool,
    /// To be parked when the assumption is retracted.
    active: Vec<Id>,
    /// To come back when it is retracted.
    frozen: Vec<Id>,
    /// To come back when it is asserted.
    parked: Vec<Id>,
}

/// The first-order side of splitting: it names components, and keeps track of the clauses that depend on each.
#[derive(Default)]
pub struct Splitter {
    pub cases: Cases,
    /// The name of each component, by its packed canonical form.
    names: FxHashMap<Vec<u8>, u32>,
    /// By assumption.
    watchers: Vec<Watchers>,
    packer: Packer,
    /// See `Strategy::assert_largest`.
    assert_largest: bool,
}

impl Splitter {
    pub fn new(assert_largest: bool) -> Splitter {
        Splitter { assert_largest, ..Splitter::default() }
    }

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

    /// The assumption that stands for a component. If the component is new and `preferred`, the solver first tries it
    /// as true.
    fn assumption(&mut self, terms: &mut Arena, component: &[Literal], preferred: bool) -> Assumption {
        let (canonical, positive) = canonical(terms, component);
        let key = self.key(terms, &canonical);
        let name = *self.names.entry(key).or_insert_with(|| {
            self.watchers.extend([Watchers::default(), Watchers::default()]);
            self.cases.new_name(positive == preferred)
        });
        sat::literal(name, positive)
    }

    /// Tells the solver that the `assumptions` of the stored clause `origin` imply one of the `components`.
    pub fn add_clause(&mut self, origin: Id, assumptions: &[Assumption], components: &[Assumption]) {
        self.cases.add(SplitClause { origin, assumptions: assumptions.into(), components: components.into() });
    }

    pub fn watch_active(&mut self, id: Id, assumptions: &[Assumption]) {
        for &assumption in assumptions {
            self.watchers[assumption as usize].active.push(id);
        }
    }

    pub fn watch_frozen(&mut self, id: Id, assumption: Assumption) {
        self.watchers[assumption as usize].frozen.push(id);
    }

    /// Hands a stored clause to the SAT solver if it has several components, or is a component known already.
    /// Returns true if the components take its place.
    pub fn split(&mut self, space: &mut Workspace, store: &mut Store, id: Id, draft: &Draft) -> bool {
        space.work += 20 + 4 * u64::from(arena::size(&space.terms, &draft.literals));
        let mut components = partition(&space.terms, &draft.literals);
        if let [whole] = &components[..] {
            let (canonical, positive) = canonical(&mut space.terms, whole);
            let Some((name, _)) = self.find(&space.terms, &canonical) else { return false };
            let known = sat::literal(name, positive);
            if draft.assumptions.contains(&known) {
                return false;
            }
            // The component holds outright. The solver is told so, and the clause stays as it is.
            if draft.assumptions.is_empty() {
                self.add_component(&space.terms, store, known, whole, draft);
                self.add_clause(id, &[], &[known]);
                return false;
            }
        }
        components.sort_by_key(|component| {
            let size = i64::from(arena::size(&space.terms, component));
            (component.iter().any(|literal| literal.is_positive()), if self.assert_largest { -size } else { size })
        });
        let mut names = SmallVec::<[Assumption; 4]>::new();
        for component in &components {
            let name = self.assumption(&mut space.terms, component, names.is_empty());
            self.add_component(&space.terms, store, name, component, draft);
            names.push(name);
        }
        space.work += 60 * names.len() as u64;
        self.add_clause(id, &draft.assumptions, &names);
        store.set_state(id, State::Redundant);
        true
    }

    /// Stores a component the first time that it is met, parked until it is asserted.
    fn add_component(
        &mut self,
        terms: &Arena,
        store: &mut Store,
        name: Assumption,
        literals: &[Literal],
        parent: &Draft,
    ) {
        let watchers = &mut self.watchers[name as usize];
        if !std::mem::replace(&mut watchers.has_clause, true) {
            let mut draft = Draft::new(literals.to_vec(), Inference::of(Action::Component, name), parent.lineage);
            draft.assumptions.push(name);
            watchers.parked.push(store.add(terms, &draft, State::Parked));
        }
    }

    /// If one of a clause's assumptions is not asserted, parks the clause until it is, and returns true.
    pub fn park_if_unasserted(&mut self, space: &mut Workspace, store: &mut Store, id: Id) -> bool {
        let unasserted = store.assumptions(id).into_iter().find(|&assumption| !self.cases.is_asserted(assumption));
        if let Some(assumption) = unasserted {
            space.work += 30;
            store.set_state(id, State::Parked);
            self.watchers[assumption as usize].parked.push(id);
        }
        unasserted.is_some()
    }

    /// Acts on an assumption that has been asserted or retracted. If it is retracted, the active clauses that have it
    /// are parked. Returns the clauses that may come back, and the state that each must still be in to do so.
    pub fn follow(
        &mut self,
        space: &mut Workspace,
        store: &mut Store,
        active: &mut ActiveSet,
        assumption: Assumption,
    ) -> (Vec<Id>, State) {
        let watchers = &mut self.watchers[assumption as usize];
        if self.cases.is_asserted(assumption) {
            return (std::mem::take(&mut watchers.parked), State::Parked);
        }
        let frozen = std::mem::take(&mut watchers.frozen);
        for id in std::mem::take(&mut watchers.active) {
            if let Some(slot) = active.slot_of(id) {
                active.remove(slot);
                self.park_if_unasserted(space, store, id);
            }
        }
        (frozen, State::Frozen)
    }
}
