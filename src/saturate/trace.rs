//! The events of a search, for `--trace`. Clauses are known by the numbers under which they were kept.

use super::active::Slot;
use super::draft::{Action, Draft, Id};
use super::prover::Prover;
use super::simplify::Redundancy;
use crate::logic::{Bank, Clause};

#[derive(Clone, Debug)]
pub enum Event {
    /// The clause now makes its inferences with the active ones.
    Given { id: Id, clause: Clause },
    /// A clause has been read or derived.
    New {
        /// `Err` if it is not kept.
        id: Result<Id, Redundancy>,
        clause: Clause,
        action: Action,
        parents: Vec<Id>,
        /// The unit equations that rewrote it, and the clauses that cut it.
        simplifiers: Vec<Id>,
    },
    /// A clause is redundant, or with no reason given, is about to be replaced by a simpler one.
    Removed { id: Id, why: Option<Redundancy> },
}

impl Prover {
    pub(super) fn observe_given(&mut self, slot: Slot) {
        if let Some(events) = &mut self.events {
            events.push(Event::Given {
                id: self.active[slot].id,
                clause: self.active[slot].literals.iter().copied().collect(),
            });
        }
    }

    pub(super) fn observe_new(&mut self, id: Option<Id>, draft: &Draft, why: Option<Redundancy>) {
        let Some(events) = &mut self.events else { return };
        let (first, rest) = (draft.history[0], &draft.history[1..]);
        let premises = [(first.action.has_main_premise(), first.main), (first.action.has_side_premise(), first.side)];
        let parents = premises.into_iter().filter(|premise| premise.0).map(|premise| premise.1.clause).collect();
        let mut simplifiers: Vec<Id> =
            rest.iter().filter(|step| step.action.has_side_premise()).map(|step| step.side.clause).collect();
        simplifiers.sort_unstable();
        simplifiers.dedup();
        let literals = match why {
            Some(Redundancy::Abandoned) => return,
            Some(Redundancy::Tautology) => &self.original.literals,
            _ => &draft.literals,
        };
        let id = id.ok_or(why.unwrap_or(Redundancy::Abandoned));
        events.push(Event::New {
            id,
            clause: literals.iter().copied().collect(),
            action: first.action,
            parents,
            simplifiers,
        });
    }

    pub(super) fn observe_removed(&mut self, id: Id, why: Option<Redundancy>) {
        if let Some(events) = &mut self.events {
            events.push(Event::Removed { id, why });
        }
    }

    /// Hands over the events so far, with their clauses in the caller's bank.
    pub(super) fn report_events(&mut self, bank: &mut Bank, observer: &mut dyn FnMut(&Bank, Event)) {
        for mut event in self.events.replace(Vec::new()).unwrap_or_default() {
            if let Event::Given { clause, .. } | Event::New { clause, .. } = &mut event {
                *clause = self.symbols.export_clause(&self.terms, bank, clause).numbered(&mut bank.terms);
            }
            observer(bank, event);
        }
    }
}
