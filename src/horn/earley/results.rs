//! What a run of Earley deduction hands over: answers with proofs, a closure, or all consequences.

use rustc_hash::FxHashSet;

use super::{Direction, Earley, Item, Key, NONE};
use crate::evidence::{Closure, End, Finding, answers};
use crate::horn::atoms::{most_general, unit};
use crate::horn::proof::{self, Provenance, Reason};
use crate::horn::{Consequences, Run, RuntimeError, Watch};
use crate::logic::{Bank, Stop, Term, generalises};

/// The items, and each atom with the one that gave it.
struct History(Vec<Item>, Vec<(Term, u32)>);

impl Provenance<u32> for History {
    fn atom(&self, _: &mut Bank, fact: u32) -> Term {
        self.1[fact as usize].0
    }

    fn explain(&mut self, _: &mut Bank, fact: u32) -> Reason<u32> {
        reason(&self.0, &self.1, fact)
    }
}

fn reason(items: &[Item], facts: &[(Term, u32)], fact: u32) -> Reason<u32> {
    let (atom, last) = facts[fact as usize];
    let mut item = &items[last as usize];
    let mut premises = vec![NONE; item.solved as usize];
    while let (before, fact) = item.before
        && before != NONE
    {
        item = &items[before as usize];
        item.awaits.into_iter().for_each(|(_, place)| premises[place as usize] = fact);
    }
    Reason { atom, rule: item.rule, premises }
}

impl Earley<'_> {
    pub fn run(mut self, watch: &mut Watch) -> Run {
        let mut end =
            match self.saturate(watch, |this| this.refutation.is_some() || this.named_answers >= this.request.wanted) {
                Ok(true) => End::Exhausted,
                Ok(false) if self.answers.is_empty() => End::GaveUp,
                Ok(false) => End::Enough,
                Err(stop) => End::Stopped(stop),
            };
        self.flaw.take().map_or(Ok(()), Err)?;
        let is_closed =
            matches!(end, End::Exhausted) && self.refutation.is_none() && self.request.closure_budget.is_some();
        let closure = is_closed.then(|| (self.closure(true), self.meter.work()));
        let Earley { program, bank, request, items, facts, mut answers, .. } = self;
        let meter = &mut request.limits.for_answers(4).meter();
        if let Err(stop) = answers::minimal(&mut answers, |&fact| unit(facts[fact as usize].0), bank, meter) {
            end = End::Stopped(stop);
        }
        let statistics = vec![("atoms derived", facts.len() as u64), ("rule instances tried", items.len() as u64)];
        let count = Some(answers.len());
        answers.truncate(if request.count_only { request.proofs } else { usize::MAX });
        let found = proof::finding(program, bank, request, self.refutation, end, answers, &mut History(items, facts));
        Ok(Finding { statistics, count, closure, ..found })
    }

    /// Whether each negation holds, and the work that it took. `None` if the work ran out.
    pub fn all_fail(&mut self, negations: &[Term]) -> Result<Option<(bool, u64)>, RuntimeError> {
        let holds = negations
            .iter()
            .try_fold(true, |all, &negation| Ok::<_, Stop>(all && self.fails(negation, None, &mut Watch::default())?));
        self.flaw.take().map_or(Ok(holds.ok().map(|holds| (holds, self.meter.work()))), Err)
    }

    pub fn first_fact(&self, table: u32) -> Option<u32> {
        self.channels[table as usize].facts.first().copied()
    }

    pub fn reason(&self, fact: u32) -> Reason<u32> {
        reason(&self.items, &self.facts, fact)
    }

    /// The tables that negations have completed; and if the search `has_ended`, all that it found.
    pub fn closure(&mut self, has_ended: bool) -> Closure {
        let (program, mut seen) = (self.program, FxHashSet::default());
        let roots: Vec<_> = program.roots().map(|root| self.bank.terms.symbol(root)).collect();
        let is_needed = |&atom: &Term| {
            let predicate = self.bank.terms.symbol(atom);
            program.is_derived(predicate) && !roots.contains(&predicate)
        };
        let derived = self.facts.iter().filter(|&&(_, item)| self.items[item as usize].solved > 0);
        let atoms = derived.map(|fact| fact.0).filter(is_needed).filter(|&atom| seen.insert(atom)).collect();
        let tables = self.channels.iter().filter(|table| table.stage != NONE || self.direction != Direction::Forward);
        let goals = tables.filter_map(|table| {
            if let Key::Atom(goal) = table.key { Some((goal, table.stage.min(self.stages))) } else { None }
        });
        let mut calls: Vec<_> = goals.filter(|call| is_needed(&call.0)).collect();
        if has_ended && self.direction == Direction::Forward {
            let heads = self.started().into_iter().map(|rule| program.rule(rule).head).filter(is_needed);
            let mut predicates: Vec<_> = heads.map(|head| self.bank.terms.symbol(head)).collect();
            predicates.sort_unstable();
            predicates.dedup();
            calls.extend(predicates.into_iter().map(|predicate| (most_general(self.bank, predicate), self.stages)));
        }
        Closure { witnesses: Vec::new(), calls, atoms }
    }

    pub fn consequences(mut self, most: usize, watch: &mut Watch) -> Result<Consequences, RuntimeError> {
        let stated = self.program.size() as usize;
        let outcome = self.saturate(watch, |this| this.facts.len() >= most.saturating_add(stated));
        self.flaw.take().map_or(Ok(()), Err)?;
        // The others are built-in, or in the tables of negations.
        self.facts.retain(|fact| self.items[fact.1 as usize].table == NONE);
        let terms = &self.bank.terms;
        let open: Vec<Term> = self.facts.iter().map(|fact| fact.0).filter(|&atom| !terms.is_ground(atom)).collect();
        let is_needless =
            |atom: Term| open.iter().take(1_000).any(|&other| other != atom && generalises(terms, &[other], &[atom]));
        let atoms = self.facts.iter().map(|fact| fact.0).filter(|&atom| !is_needless(atom)).collect();
        Ok(Consequences { atoms, is_inconsistent: false, is_whole: outcome == Ok(true), stop: outcome.err() })
    }
}
