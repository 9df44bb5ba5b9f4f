//! Forward chaining on relations, for function-free programs: semi-naive evaluation, stratum by stratum.
//!
//! A stratum is a set of predicates that depend on each other; it is finished before any that uses it starts. Within
//! one, each round joins only the rows of the round before with the rest. A row remembers just its round, and its
//! derivation is found again on demand, from rows of earlier rounds.

mod conditions;
mod delta;
mod join;
mod load;
mod plan;
mod relation;
mod results;
mod seen;

use std::collections::BTreeSet;
use std::ops::Range;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use self::conditions::{Domain, Test};
use self::delta::Delta;
use self::join::Join;
use self::plan::{Atom, FlatRule, Stage, Start};
use self::relation::{ConstantId, Relation, Row, Rows};
pub use self::results::{answer, consequences};
use super::arithmetic::EvaluationError;
use super::rules::RuleId;
use crate::logic::{Bank, Limits, Meter, Stop, Symbol};

/// A row of a relation.
type Fact = (usize, Row);

#[derive(Default)]
struct Database {
    relations: Vec<Relation>,
    /// By relation: its predicate, the clause of each row that was stated, and the rules that conclude it.
    predicates: Vec<Symbol>,
    stated: Vec<Vec<RuleId>>,
    rules_for: Vec<Vec<usize>>,
    numbers: FxHashMap<Symbol, usize>,
    domain: Domain,
    /// The rule, the place in its body and the registers at which a computation has failed.
    flaw: Option<(usize, usize, Vec<ConstantId>, EvaluationError)>,
    rules: Vec<FlatRule>,
    plans: FxHashMap<(usize, Start), Vec<Stage>>,
    round: u32,
    /// By relation: whether it has all its rows.
    is_whole: Vec<bool>,
    /// The strata that the current pass has begun. After a stop, it goes on with the next.
    begun: usize,
    /// A relation that needs no more than this many rows.
    enough: Option<(usize, usize)>,
}

impl Database {
    /// The strata, each after those that it uses.
    fn strata(&self) -> Vec<BTreeSet<usize>> {
        let uses = self.rules.iter().flat_map(|rule| {
            rule.body.iter().chain(rule.negated()).map(|atom| (rule.head.relation as u32, atom.relation as u32))
        });
        let mut graph = DiGraph::<(), ()>::from_edges(uses);
        (graph.node_count()..self.relations.len()).for_each(|_| _ = graph.add_node(()));
        let components = petgraph::algo::kosaraju_scc(&graph).into_iter();
        components.map(|stratum| stratum.into_iter().map(NodeIndex::index).collect()).collect()
    }

    /// Works on each stratum that is not whole, for at most `each`, and says whether all are whole now. The rows of
    /// one that is cut short are still true, so those above can use them.
    fn pass(&mut self, each: u64, bank: &mut Bank, meter: &mut Meter) -> Result<bool, Stop> {
        for members in self.strata().into_iter().skip(self.begun) {
            self.begun += 1;
            if members.iter().all(|&relation| self.is_whole[relation]) {
                continue;
            }
            let rules = members.iter().flat_map(|&relation| &self.rules_for[relation]);
            // A row may yet come that is absent now.
            if rules.clone().flat_map(|&rule| self.rules[rule].negated()).any(|atom| !self.is_whole[atom.relation]) {
                continue;
            }
            let mut inputs = rules.flat_map(|&rule| &self.rules[rule].body).map(|atom| atom.relation);
            let has_all_input = inputs.all(|relation| self.is_whole[relation] || members.contains(&relation));
            let mut deltas = FxHashMap::default();
            let outcome = meter.for_at_most(each, |meter| self.stratum(&members, &mut deltas, bank, meter));
            if self.flaw.is_some() {
                return Err(Stop::Cancelled);
            }
            if outcome != Ok(Some(())) {
                // After a limit, there is time for only a few.
                let most = if outcome.is_ok() { Row::MAX } else { 1 << 17 };
                for &head in &members {
                    self.reap(head, &mut deltas, most, &mut Limits::default().meter())?;
                }
            }
            let is_whole = outcome?.is_some() && has_all_input;
            members.iter().for_each(|&relation| self.is_whole[relation] = is_whole);
        }
        self.begun = 0;
        Ok(!self.is_whole.contains(&false))
    }

    /// Moves a relation's delta to it, and says whether there was any.
    fn reap(
        &mut self,
        head: usize,
        deltas: &mut FxHashMap<usize, Delta>,
        most: Row,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let Some(delta) = deltas.get_mut(&head).filter(|delta| delta.rows.count() > 0) else {
            return Ok(false);
        };
        let empty = Rows::new(delta.rows.get(0).len());
        let (new, relation) = (std::mem::replace(&mut delta.rows, empty), &mut self.relations[head]);
        let outcome = (0..new.count().min(most)).try_for_each(|row| {
            relation.rows.push(new.get(row));
            if row < 1 << 17 { Ok(()) } else { meter.spend(5) }
        });
        relation.close_round(self.round);
        outcome.and_then(|()| meter.spend(5 * u64::from(new.count().min(1 << 17)))).map(|()| true)
    }

    fn stratum(
        &mut self,
        members: &BTreeSet<usize>,
        deltas: &mut FxHashMap<usize, Delta>,
        bank: &mut Bank,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut due: Vec<(usize, Start)> = members
            .iter()
            .flat_map(|&relation| &self.rules_for[relation])
            .map(|&rule| (rule, Start::Anywhere))
            .collect();
        let mut readers = FxHashMap::<usize, Vec<(usize, Start)>>::default();
        for &(rule, _) in &due {
            let recursive =
                self.rules[rule].body.iter().enumerate().filter(|(_, atom)| members.contains(&atom.relation));
            recursive.for_each(|(subgoal, atom)| {
                readers.entry(atom.relation).or_default().push((rule, Start::Subgoal(subgoal)))
            });
        }
        let conditions = due.iter().flat_map(|&(rule, _)| &self.rules[rule].conditions);
        let is_domain_fixed = conditions.into_iter().all(|condition| !matches!(condition.test, Test::Is(..)));
        // One rule that drops no variable cannot give a row twice.
        let has_no_repeats = matches!(due[..], [(rule, _)] if readers.is_empty() && self.rules[rule].is_one_to_one()
            && self.relations[self.rules[rule].head.relation].rows.count() == 0);
        while !due.is_empty() {
            self.round += 1;
            let heads: BTreeSet<usize> = due.iter().map(|&(rule, _)| self.rules[rule].head.relation).collect();
            for &head in &heads {
                let rows = &self.relations[head].rows;
                let delta = deltas.entry(head).or_insert_with(|| Delta::new(rows, has_no_repeats));
                if is_domain_fixed {
                    delta.use_bits_if_dense(rows, self.domain.constants.len());
                }
                let enough = self.enough.filter(|enough| enough.0 == head).map_or(usize::MAX, |enough| enough.1);
                delta.room = enough.saturating_sub(rows.count() as usize);
            }
            for (rule, start) in due.drain(..) {
                let range = |(subgoal, atom): (usize, &Atom)| {
                    let relation = &self.relations[atom.relation];
                    // The rows that the last round of this stratum could already use.
                    let old = if members.contains(&atom.relation) {
                        relation.rows_before(self.round - 1)
                    } else {
                        relation.rows.count()
                    };
                    match start {
                        Start::Subgoal(new) if subgoal == new => old..relation.rows.count(),
                        Start::Subgoal(new) if subgoal < new => 0..old,
                        _ => 0..relation.rows.count(),
                    }
                };
                let ranges: Vec<Range<Row>> = self.rules[rule].body.iter().enumerate().map(range).collect();
                let (registers, delta) =
                    (self.rules[rule].registers.clone(), deltas.get_mut(&self.rules[rule].head.relation));
                self.join((rule, start), &ranges, registers, delta, bank, meter)?;
            }
            for head in heads {
                if self.reap(head, deltas, Row::MAX, meter)? {
                    due.extend(readers.get(&head).into_iter().flatten());
                }
            }
        }
        Ok(())
    }

    /// Returns the registers, if it is asked for one solution and finds it.
    fn join(
        &mut self,
        (rule, start): (usize, Start),
        ranges: &[Range<Row>],
        registers: Vec<ConstantId>,
        delta: Option<&mut Delta>,
        bank: &mut Bank,
        meter: &mut Meter,
    ) -> Result<Option<Vec<ConstantId>>, Stop> {
        meter.spend(30)?;
        if ranges.iter().any(Range::is_empty) {
            return Ok(None);
        }
        let (flat, domain) = (&self.rules[rule], &mut self.domain);
        let stages = self.plans.entry((rule, start)).or_insert_with(|| plan::plan(flat, start, &mut self.relations));
        let (relations, tuple, error) = (&self.relations, Vec::new(), None);
        let mut join =
            Join { rule: flat, stages, relations, ranges, registers, delta, domain, bank, meter, tuple, error };
        let outcome = join.start();
        if let Some((place, error)) = join.error {
            self.flaw = Some((rule, place, join.registers.clone(), error));
        }
        Ok(outcome?.then_some(join.registers))
    }
}
