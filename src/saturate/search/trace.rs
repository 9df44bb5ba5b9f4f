//! The events of a search, for `--trace`. Clauses are known by the numbers under which they were kept.

use crate::logic::{Bank, Clause, sort};
use crate::saturate::clauses::active::ActiveClause;
use crate::saturate::clauses::draft::{Action, Draft, Id};
use crate::saturate::simplify::Redundancy;
use crate::saturate::workspace::Workspace;

#[derive(Clone, Debug)]
pub enum Event {
    /// The clause now makes its inferences with the active ones.
    Given { id: Id, clause: Clause },
    /// A clause has been read or derived.
    New {
        /// The number under which the clause is kept, or the reason why it is not.
        id: Result<Id, Redundancy>,
        clause: Clause,
        action: Action,
        parents: Vec<Id>,
        /// The unit equations that rewrote the clause, and the clauses that cut literals from it.
        simplifiers: Vec<Id>,
    },
    /// A clause is redundant. If no reason is given, it is about to be replaced by a simpler one.
    Removed { id: Id, why: Option<Redundancy> },
}

/// The events since the observer last looked, or `None` if there is no observer. Their terms are in the search's arena.
#[derive(Default)]
pub struct Trace(Option<Vec<Event>>);

impl Trace {
    pub fn begin(&mut self) {
        self.0 = Some(Vec::new());
    }

    pub fn is_on(&self) -> bool {
        self.0.is_some()
    }

    pub fn given(&mut self, clause: &ActiveClause) {
        if let Some(events) = &mut self.0 {
            events.push(Event::Given { id: clause.id, clause: clause.literals.iter().copied().collect() });
        }
    }

    /// Records a new clause. A tautology is shown as the `original` that it was before it was simplified.
    pub fn derived(&mut self, id: Result<Id, Redundancy>, draft: &Draft, original: &Draft) {
        let Some(events) = &mut self.0 else { return };
        let first = draft.history[0];
        let rest = &draft.history[1..];
        let mut parents = Vec::new();
        if first.action.has_main_premise() {
            parents.push(first.main.clause);
        }
        if first.action.has_side_premise() {
            parents.push(first.side.clause);
        }
        let mut simplifiers: Vec<Id> =
            rest.iter().filter(|step| step.action.has_side_premise()).map(|step| step.side.clause).collect();
        sort::ascending(&mut simplifiers);
        simplifiers.dedup();
        let literals = match id {
            Err(Redundancy::Abandoned) => return,
            Err(Redundancy::Tautology) => &original.literals,
            _ => &draft.literals,
        };
        events.push(Event::New {
            id,
            clause: literals.iter().copied().collect(),
            action: first.action,
            parents,
            simplifiers,
        });
    }

    pub fn removed(&mut self, id: Id, why: Option<Redundancy>) {
        if let Some(events) = &mut self.0 {
            events.push(Event::Removed { id, why });
        }
    }

    /// Hands over the events so far, with their clauses in the caller's bank.
    pub fn report(&mut self, space: &mut Workspace, bank: &mut Bank, observer: &mut dyn FnMut(&Bank, Event)) {
        for mut event in self.0.replace(Vec::new()).unwrap_or_default() {
            if let Event::Given { clause, .. } | Event::New { clause, .. } = &mut event {
                *clause = space.symbols.export_clause(&space.terms, bank, clause).numbered(&mut bank.terms);
            }
            observer(bank, event);
        }
    }
}
