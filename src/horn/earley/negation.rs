//! Negation as failure.
//!
//! A goal fails only if its table is complete and empty. So a negation puts the current search aside, and runs the
//! negated goal backward in a new scope until nothing is left to do. All tables of that scope are then complete, and
//! any later search may use them. If the same negation is met again while it runs, the program depends on its own
//! negation, and that is an error.

use std::mem::{replace, take};

use super::chart::{ChannelId, ItemId, Key, NONE, Scope};
use super::{Direction, Earley};
use crate::horn::Tracing;
use crate::horn::builtins::{Cause, RuntimeError};
use crate::logic::stack::deep;
use crate::logic::{Stop, Term};

impl Earley<'_> {
    /// Whether all these ground negations hold. `None` if the work ran out.
    pub fn negations_hold(&mut self, negations: &[Term]) -> Result<Option<bool>, RuntimeError> {
        let mut outcome = Ok(true);
        for &negation in negations {
            outcome = self.negation_holds(negation, None, &mut Tracing::default());
            if outcome != Ok(true) {
                break;
            }
        }
        self.require_no_error()?;
        Ok(outcome.ok())
    }

    /// Whether a ground negation holds. `item` is the one that has it as a subgoal, if any does.
    pub(super) fn negation_holds(
        &mut self,
        negation: Term,
        item: Option<ItemId>,
        watch: &mut Tracing,
    ) -> Result<bool, Stop> {
        let goal = self.bank.negated(negation).expect("it is a negation");
        if let Some(&table) = self.channel_ids.get(&(Key::Atom(goal), Scope::COMPLETE)) {
            return Ok(self.channels[table as usize].facts.is_empty());
        }
        let scope = Scope::of_negated(goal);
        if self.channel_ids.contains_key(&(Key::Atom(goal), scope)) {
            let cycle = self.open_negations.iter().copied().skip_while(|&other| other != negation).collect();
            return Err(self.raise(item, negation, Cause::Cycle(cycle)));
        }

        let first_channel = self.channels.len();
        let backward = Direction::Backward { reorder: self.direction.may_reorder() };
        let outer_direction = replace(&mut self.direction, backward);
        let outer_scope = replace(&mut self.scope, scope);
        let outer_agenda = take(&mut self.agenda);
        let outer_urgent = take(&mut self.urgent);
        self.open_negations.push(negation);

        let table = self.table(goal, watch)?;
        if !deep(|| self.run_agenda(watch, &|_| false))? {
            return Err(Stop::Cancelled);
        }

        self.open_negations.pop();
        self.direction = outer_direction;
        self.scope = outer_scope;
        self.agenda = outer_agenda;
        self.urgent = outer_urgent;
        self.complete_tables(first_channel, scope);
        Ok(self.channels[table as usize].facts.is_empty())
    }

    /// Moves the tables of a finished negation, which are the channels from `first` on, to `Scope::COMPLETE`.
    fn complete_tables(&mut self, first: usize, scope: Scope) {
        let mut index = first;
        while let Some(channel) = self.channels.get_mut(index) {
            if channel.stage == NONE {
                channel.stage = self.stages;
                self.channel_ids.remove(&(channel.key, scope));
                self.channel_ids.entry((channel.key, Scope::COMPLETE)).or_insert(index as ChannelId);
                index += 1;
            } else {
                // Skip the tables of a negation within this one, which are complete already.
                index = self.completed.get(&index).copied().unwrap_or(index + 1);
            }
        }
        self.completed.insert(first, self.channels.len());
        self.stages += 1;
    }
}
