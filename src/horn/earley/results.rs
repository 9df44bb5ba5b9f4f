//! What a run of Earley deduction hands over: answers with proofs, a closure, or all consequences.

use rustc_hash::FxHashSet;

use super::chart::{ChannelId, Fact, FactId, Item, Key, NONE, Scope};
use super::{Direction, Earley};
use crate::evidence::{Closure, End, Finding, answers};
use crate::horn::atoms::{most_general, unit};
use crate::horn::proof::{self, Provenance, Reason};
use crate::horn::{Consequences, Run, RuntimeError, Tracing};
use crate::logic::{Bank, Term, generalises};

/// The part of a run that proofs are read from.
struct History<'a> {
    items: &'a [Item],
    facts: &'a [Fact],
}

impl History<'_> {
    /// Follows the parents of the item that concluded a fact, and collects the fact that each was fed.
    fn reason(&self, fact: FactId) -> Reason<FactId> {
        let Fact { atom, item } = self.facts[fact as usize];
        let mut item = &self.items[item as usize];
        let mut premises = vec![NONE; item.solved as usize];
        while item.parent != NONE {
            let parent = &self.items[item.parent as usize];
            if let Some(subgoal) = parent.awaits {
                premises[subgoal.place as usize] = item.premise;
            }
            item = parent;
        }
        Reason { atom, rule: item.rule, premises }
    }
}

impl Provenance<FactId> for History<'_> {
    fn atom(&self, _: &mut Bank, fact: FactId) -> Term {
        self.facts[fact as usize].atom
    }

    fn explain(&mut self, _: &mut Bank, fact: FactId) -> Reason<FactId> {
        self.reason(fact)
    }
}

impl Earley<'_> {
    /// Searches for the answers to the query, or for `⊥`.
    pub fn run(mut self, watch: &mut Tracing) -> Run {
        let has_enough = |run: &Self| run.refutation.is_some() || run.named_answers >= run.request.wanted;
        let mut end = match self.saturate(watch, has_enough) {
            Ok(true) => End::Exhausted,
            Ok(false) if self.answers.is_empty() => End::GaveUp,
            Ok(false) => End::Enough,
            Err(stop) => End::Stopped(stop),
        };
        self.require_no_error()?;
        let needs_closure =
            matches!(end, End::Exhausted) && self.refutation.is_none() && self.request.closure_budget.is_some();
        let closure = needs_closure.then(|| (self.closure(true), self.meter.work()));
        let Earley { program, bank, request, items, facts, mut answers, refutation, .. } = self;
        let meter = &mut request.limits.for_answers(4).meter();
        if let Err(stop) = answers::minimal(&mut answers, |&fact| unit(facts[fact as usize].atom), bank, meter) {
            end = End::Stopped(stop);
        }
        let statistics = vec![("atoms derived", facts.len() as u64), ("rule instances tried", items.len() as u64)];
        let count = Some(answers.len());
        if request.count_only {
            answers.truncate(request.proofs);
        }
        let history = &mut History { items: &items, facts: &facts };
        let found = proof::finding(program, bank, request, refutation, end, answers, history);
        Ok(Finding { statistics, count, closure, ..found })
    }

    /// The table of a goal: a complete one, or else one of the main search.
    pub fn table_of(&self, goal: Term) -> Option<ChannelId> {
        let in_scope = |scope| self.channel_ids.get(&(Key::Atom(goal), scope)).copied();
        in_scope(Scope::COMPLETE).or_else(|| in_scope(Scope::MAIN))
    }

    pub fn first_fact(&self, table: ChannelId) -> Option<FactId> {
        self.channels[table as usize].facts.first().copied()
    }

    pub fn reason(&self, fact: FactId) -> Reason<FactId> {
        History { items: &self.items, facts: &self.facts }.reason(fact)
    }

    /// The calls and derived atoms of the tables that negations have completed, and, if the main search `has_ended`,
    /// of that search too.
    pub fn closure(&mut self, has_ended: bool) -> Closure {
        let program = self.program;
        let roots: Vec<_> = program.roots().map(|root| self.bank.terms.symbol(root)).collect();
        let is_needed = |&atom: &Term| {
            let predicate = self.bank.terms.symbol(atom);
            program.is_derived(predicate) && !roots.contains(&predicate)
        };
        let mut seen = FxHashSet::default();
        let mut atoms = Vec::new();
        for &Fact { atom, item } in &self.facts {
            if self.items[item as usize].solved > 0 && is_needed(&atom) && seen.insert(atom) {
                atoms.push(atom);
            }
        }
        let mut calls = Vec::new();
        for channel in &self.channels {
            let is_table = channel.stage != NONE || self.direction != Direction::Forward;
            if is_table
                && let Key::Atom(goal) = channel.key
                && is_needed(&goal)
            {
                // The main search is the last stage.
                calls.push((goal, channel.stage.min(self.stages)));
            }
        }
        // Forward chaining has in effect called each predicate with no argument given.
        if has_ended && self.direction == Direction::Forward {
            let heads = self.forward_rules().into_iter().map(|rule| program.rule(rule).head).filter(is_needed);
            let mut predicates: Vec<_> = heads.map(|head| self.bank.terms.symbol(head)).collect();
            predicates.sort_unstable();
            predicates.dedup();
            calls.extend(predicates.into_iter().map(|predicate| (most_general(self.bank, predicate), self.stages)));
        }
        Closure { witnesses: Vec::new(), calls, atoms }
    }

    /// Chains forward until nothing is new, or until there are `most` more facts than the program has rules.
    pub fn consequences(mut self, most: usize, watch: &mut Tracing) -> Result<Consequences, RuntimeError> {
        /// Only so many atoms with variables are tried as generalisations of each atom.
        const MOST_COMPARED: usize = 1_000;
        let stated = self.program.size() as usize;
        let outcome = self.saturate(watch, |run| run.facts.len() >= most.saturating_add(stated));
        self.require_no_error()?;
        // Leave out the facts in the tables of negations.
        self.facts.retain(|fact| self.items[fact.item as usize].table == NONE);
        let terms = &self.bank.terms;
        let derived = self.facts.iter().map(|fact| fact.atom);
        let open: Vec<Term> = derived.clone().filter(|&atom| !terms.is_ground(atom)).take(MOST_COMPARED).collect();
        let is_subsumed = |atom: Term| open.iter().any(|&other| other != atom && generalises(terms, &[other], &[atom]));
        let atoms = derived.filter(|&atom| !is_subsumed(atom)).collect();
        Ok(Consequences { atoms, is_inconsistent: false, is_whole: outcome == Ok(true), stop: outcome.err() })
    }
}
