//! The given-clause loop, in its DISCOUNT form: only active clauses simplify others, so passive ones can stay packed.
//!
//! After the input has been read into the passive set, each turn ([`Prover::step`]) does this:
//!
//! 1. **Choose.** Take the given clause from the passive set. If there is none, the clauses are saturated.
//! 2. **Simplify forward.** Rewrite and shorten it with the active clauses. The turn ends here if the clause is
//!    redundant, is split into cases, or goes back to wait because it would make too many inferences.
//! 3. **Activate.** Select its eligible literals, and enter it in the indexes of the active set.
//! 4. **Simplify backward.** Take out the active clauses that it simplifies. What is left of them becomes passive.
//! 5. **Generate.** Make all inferences between it and the active clauses, itself included.
//! 6. **Keep.** Simplify each conclusion, and make it passive unless it is redundant or known already.
//!
//! Steps 2 to 4 are in `activation`, step 5 in `generation` and step 6 in `retention`. The empty clause ends the loop
//! with a refutation. Each way to end is a [`Halt`], which is returned as an error so that `?` leaves the loop from
//! any depth. `result` then writes out what was found.
//!
//! A turn begins with some upkeep: see `passive_units`, `distinct`, `memory`, and `Prover::follow_model`.

mod activation;
mod answers;
mod distinct;
mod generation;
mod memory;
mod passive_units;
mod result;
mod retention;
mod trace;

use std::collections::VecDeque;

use self::answers::Answers;
use self::distinct::Disequations;
pub use self::result::Search;
pub use self::trace::Event;
use self::trace::Trace;
use super::clauses::active::{ActiveSet, Slot};
use super::clauses::arena::{self, is_positive_equation};
use super::clauses::draft::{Draft, Id};
use super::clauses::store::Store;
use super::passive::extractor::FeatureExtractor;
use super::passive::network::SearchFeatures;
use super::passive::{PassiveSet, Pick};
use super::preprocess::Preprocessed;
use super::rules::{Generator, Triggers};
use super::simplify::Simplifier;
use super::simplify::ac::AcTheory;
use super::splitting::Splitter;
use super::strategy::Strategy;
use super::workspace::Workspace;
use crate::logic::{Meter, Stop, Term};

/// Why the loop ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Halt {
    /// This clause is empty and has no assumptions.
    Refuted(Id),
    /// Every way to choose split components has been refuted.
    RefutedByCases,
    /// No clause is left to give.
    Saturated,
    /// The work allowed has been done, or enough answers have been found.
    OutOfWork,
    /// A limit was reached, or the search was cancelled.
    Stopped(Stop),
}

#[derive(Clone, Copy, Debug, Default)]
struct Counters {
    /// Conclusions drawn.
    generated: u64,
    /// Clauses that were stored as new.
    kept: u64,
    /// Turns that had a given clause.
    given: u64,
    /// Given clauses that became active.
    activated: u32,
}

/// The state of one search under one strategy.
///
/// The `store` holds every kept clause, packed, with a state that says where it is. The `passive` set holds only ids,
/// and the `active` set holds unpacked copies. Most clauses that get a turn go this way:
///
/// ```text
///         keep             activate            retire
/// Draft --------> Passive ----------> Active ----------> Redundant
/// ```
///
/// The prover decides when a clause moves. The [`Generator`] and the [`Simplifier`] only read the active set, and
/// return what they find.
struct Prover {
    strategy: Strategy,
    space: Workspace,
    store: Store,
    passive: PassiveSet,
    extractor: FeatureExtractor,
    active: ActiveSet,
    /// Input clauses that have not been looked at yet, last first.
    unread: Vec<Draft>,
    /// Active clauses outside the set of support that have made no inferences yet.
    postponed: VecDeque<Id>,
    /// Passive units that are yet to be made simplifiers.
    new_passive_units: Vec<Id>,
    splitter: Splitter,
    triggers: Triggers,
    answers: Answers,
    ac: AcTheory,
    disequations: Disequations,
    /// The goal's ground subterms, which are marked again after each garbage collection.
    goal_terms: Vec<Term>,
    /// The size of the arena at which garbage is next collected.
    collect_at: usize,
    /// The newest clause as it was before simplification. Only splitting and the trace need it.
    original: Draft,
    meter: Meter,
    /// The work at which the search ends.
    budget: u64,
    counters: Counters,
    trace: Trace,
}

impl Prover {
    fn new(mut input: Preprocessed, strategy: Strategy, wanted: usize, meter: Meter, budget: u64) -> Prover {
        let mut space = Workspace::new(&mut input, &strategy);
        let Preprocessed { store, mut clauses, goal_terms, .. } = input;
        let mut ac = AcTheory::default();
        for clause in &clauses {
            ac.observe(&space.terms, &clause.literals);
        }
        let mut literals = clauses.iter().flat_map(|clause| &clause.literals);
        let equality = literals.any(|&literal| is_positive_equation(&space.terms, literal));
        for &term in &goal_terms {
            FeatureExtractor::mark_goal_term(&mut space.terms, term);
        }
        clauses.reverse();
        Prover {
            passive: PassiveSet::new(&strategy, || {
                SearchFeatures::new(&space.terms, &clauses, space.symbols.all().len(), &strategy)
            }),
            extractor: FeatureExtractor::new(&space.symbols, &space.terms, &clauses),
            active: ActiveSet::new(equality, &strategy),
            unread: clauses,
            postponed: VecDeque::new(),
            new_passive_units: Vec::new(),
            splitter: Splitter::new(strategy.assert_largest),
            triggers: Triggers::default(),
            answers: Answers::new(wanted),
            disequations: Disequations::default(),
            collect_at: memory::next_collection(&space.terms),
            original: Draft::default(),
            counters: Counters::default(),
            trace: Trace::default(),
            strategy,
            space,
            store,
            ac,
            goal_terms,
            meter,
            budget,
        }
    }

    fn generator(&mut self) -> Generator<'_> {
        Generator { space: &mut self.space, active: &self.active, strategy: &self.strategy }
    }

    fn simplifier(&mut self) -> Simplifier<'_> {
        Simplifier { space: &mut self.space, active: &self.active, strategy: &self.strategy, ac: &self.ac }
    }

    /// One turn of the loop.
    fn step(&mut self) -> Result<(), Halt> {
        if !self.unread.is_empty() {
            return self.read_input();
        }
        self.charge()?;
        // Passive units may split or refute a case, so the SAT solver's model is followed after they are indexed.
        self.index_passive_units()?;
        self.follow_model()?;
        self.add_disequations()?;
        self.reclaim_memory()?;
        if let Some(slot) = self.next_postponed() {
            return self.generate(slot);
        }
        let Some(pick) = self.passive.pop(&mut self.store) else {
            let is_done = self.postponed.is_empty() && self.disequations.is_done();
            return if is_done { Err(Halt::Saturated) } else { Ok(()) };
        };
        self.counters.given += 1;
        self.unindex_passive_unit(pick.id);
        match self.activate(pick)? {
            Some(slot) => self.generate(slot),
            None => Ok(()),
        }
    }

    /// Tells the meter of the work done, and stops if there is no more to spend.
    fn charge(&mut self) -> Result<(), Halt> {
        self.meter.spend(self.space.take_work()).map_err(Halt::Stopped)?;
        if self.meter.work() > self.budget { Err(Halt::OutOfWork) } else { Ok(()) }
    }

    /// Makes the input clauses passive. With a set of support, the axioms become active at once, but their inferences
    /// are postponed.
    fn read_input(&mut self) -> Result<(), Halt> {
        let mut axioms = Vec::new();
        while let Some(mut draft) = self.unread.pop() {
            if let Some(id) = self.keep(&mut draft)?
                && self.strategy.support.is_some()
                && !draft.lineage.supported
            {
                axioms.push(id);
            }
        }
        for id in axioms {
            self.passive.count -= 1;
            if let Some(slot) = self.activate(Pick { id, score: None })? {
                self.postponed.push_back(self.active[slot].id);
            }
            self.charge()?;
        }
        Ok(())
    }

    /// The next postponed axiom that is still active, if it is the axioms' turn: see `Strategy::support`.
    fn next_postponed(&mut self) -> Option<Slot> {
        let period = u64::from(self.strategy.support?);
        if self.passive.count > 0 && self.counters.given % period != period - 1 {
            return None;
        }
        let slot = std::iter::from_fn(|| self.postponed.pop_front()).find_map(|id| self.active.slot_of(id))?;
        self.counters.given += 1;
        Some(slot)
    }

    /// Unpacks a stored clause.
    fn load(&mut self, id: Id) -> Draft {
        let mut draft = Draft::default();
        self.store.load(id, &self.space.symbols, &mut self.space.terms, &mut draft);
        self.space.work += 60 + 6 * u64::from(arena::size(&self.space.terms, &draft.literals));
        draft
    }
}
