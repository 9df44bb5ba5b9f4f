//! The loops of semi-naive evaluation: over the strata, and over the rounds of one stratum.

use std::collections::BTreeSet;
use std::ops::Range;

use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use super::conditions::Test;
use super::delta::Delta;
use super::plan::{Atom, Start};
use super::relation::{Row, Rows};
use super::{Database, Variant};
use crate::logic::{Bank, Limits, Meter, Stop};

/// Relations that depend on each other.
type Stratum = BTreeSet<usize>;
/// The delta of each relation of a stratum.
type Deltas = FxHashMap<usize, Delta>;

/// So many rows of a delta are added to their relation even after a limit is reached.
const ROWS_DESPITE_LIMIT: Row = 1 << 17;

impl Database {
    /// The strata, each after those that it uses.
    pub(super) fn strata(&self) -> Vec<Stratum> {
        let uses = self.rules.iter().flat_map(|rule| {
            rule.body.iter().chain(rule.negated()).map(|atom| (rule.head.relation as u32, atom.relation as u32))
        });
        let mut graph = DiGraph::<(), ()>::from_edges(uses);
        while graph.node_count() < self.relations.len() {
            graph.add_node(());
        }
        let components = petgraph::algo::kosaraju_scc(&graph).into_iter();
        components.map(|stratum| stratum.into_iter().map(NodeIndex::index).collect()).collect()
    }

    /// Gives each incomplete stratum at most `work`, and says whether all are complete now. The rows of a stratum that
    /// is cut short are still true, so those above can use them.
    pub(super) fn pass(&mut self, work: u64, bank: &mut Bank, meter: &mut Meter) -> Result<bool, Stop> {
        for stratum in self.strata().into_iter().skip(self.strata_begun) {
            self.strata_begun += 1;
            if stratum.iter().all(|&relation| self.is_complete[relation]) {
                continue;
            }
            let rules = self.rules_of(&stratum).map(|rule| &self.rules[rule]);
            // A negation cannot be tested while its relation may still grow.
            if rules.clone().flat_map(|rule| rule.negated()).any(|atom| !self.is_complete[atom.relation]) {
                continue;
            }
            let has_all_input = rules
                .flat_map(|rule| &rule.body)
                .all(|atom| self.is_complete[atom.relation] || stratum.contains(&atom.relation));
            let mut deltas = Deltas::default();
            let outcome = meter.for_at_most(work, |meter| self.run_rounds(&stratum, &mut deltas, bank, meter));
            if self.failure.is_some() {
                return Err(Stop::Cancelled);
            }
            if outcome != Ok(Some(())) {
                // Keep what the unfinished round has found.
                let most = if outcome.is_ok() { Row::MAX } else { ROWS_DESPITE_LIMIT };
                for &relation in &stratum {
                    self.merge_delta(relation, &mut deltas, most, &mut Limits::default().meter())?;
                }
            }
            let is_complete = outcome?.is_some() && has_all_input;
            for &relation in &stratum {
                self.is_complete[relation] = is_complete;
            }
        }
        self.strata_begun = 0;
        Ok(!self.is_complete.contains(&false))
    }

    fn rules_of(&self, stratum: &Stratum) -> impl Iterator<Item = usize> + Clone {
        stratum.iter().flat_map(|&relation| &self.rules_for[relation]).copied()
    }

    /// Runs rounds until one adds no row. The first runs every rule on all rows, and each later one runs the variants
    /// that read a relation that has just grown.
    fn run_rounds(
        &mut self,
        stratum: &Stratum,
        deltas: &mut Deltas,
        bank: &mut Bank,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut due: Vec<Variant> =
            self.rules_of(stratum).map(|rule| Variant { rule, start: Start::Anywhere }).collect();
        let readers = self.delta_readers(stratum);
        let makes_constants = self
            .rules_of(stratum)
            .flat_map(|rule| &self.rules[rule].conditions)
            .any(|condition| matches!(condition.test, Test::Is(..)));
        // A lone rule that is not recursive and drops no variable cannot give a row twice.
        let has_no_repeats = match due[..] {
            [Variant { rule, .. }] if readers.is_empty() => {
                let rule = &self.rules[rule];
                rule.is_one_to_one() && self.relations[rule.head.relation].rows.count() == 0
            }
            _ => false,
        };
        while !due.is_empty() {
            self.round += 1;
            let heads: BTreeSet<usize> = due.iter().map(|variant| self.rules[variant.rule].head.relation).collect();
            for &head in &heads {
                let rows = &self.relations[head].rows;
                let delta = deltas.entry(head).or_insert_with(|| Delta::new(rows, has_no_repeats));
                if !makes_constants {
                    delta.use_bits_if_dense(rows, self.domain.constants.len());
                }
                let needed = self.quota.filter(|quota| quota.relation == head).map_or(usize::MAX, |quota| quota.rows);
                delta.room = needed.saturating_sub(rows.count() as usize);
            }
            for variant in due.drain(..) {
                let rule = &self.rules[variant.rule];
                let ranges = self.ranges(variant, stratum);
                self.join(variant, &ranges, rule.registers.clone(), deltas.get_mut(&rule.head.relation), bank, meter)?;
            }
            for head in heads {
                if self.merge_delta(head, deltas, Row::MAX, meter)? {
                    due.extend(readers.get(&head).into_iter().flatten());
                }
            }
        }
        Ok(())
    }

    /// For each relation of the stratum, the variants of the stratum's rules that start from its new rows.
    fn delta_readers(&self, stratum: &Stratum) -> FxHashMap<usize, Vec<Variant>> {
        let mut readers = FxHashMap::<usize, Vec<Variant>>::default();
        for rule in self.rules_of(stratum) {
            for (subgoal, atom) in self.rules[rule].body.iter().enumerate() {
                if stratum.contains(&atom.relation) {
                    readers.entry(atom.relation).or_default().push(Variant { rule, start: Start::Subgoal(subgoal) });
                }
            }
        }
        readers
    }

    /// The rows that each subgoal reads in this round: new ones where the variant starts, old ones before, and all
    /// after.
    fn ranges(&self, variant: Variant, stratum: &Stratum) -> Vec<Range<Row>> {
        let range = |(subgoal, atom): (usize, &Atom)| {
            let relation = &self.relations[atom.relation];
            let all = relation.rows.count();
            let old = if stratum.contains(&atom.relation) { relation.rows_before(self.round - 1) } else { all };
            match variant.start {
                Start::Subgoal(start) if subgoal == start => old..all,
                Start::Subgoal(start) if subgoal < start => 0..old,
                _ => 0..all,
            }
        };
        self.rules[variant.rule].body.iter().enumerate().map(range).collect()
    }

    /// Empties a relation's delta, adds up to `most` of its rows to the relation, and says whether it had any.
    fn merge_delta(&mut self, head: usize, deltas: &mut Deltas, most: Row, meter: &mut Meter) -> Result<bool, Stop> {
        let Some(delta) = deltas.get_mut(&head).filter(|delta| delta.rows.count() > 0) else {
            return Ok(false);
        };
        let empty = Rows::new(delta.rows.arity());
        let new = std::mem::replace(&mut delta.rows, empty);
        let relation = &mut self.relations[head];
        // The first rows are charged afterwards, so that a limit cannot keep them out.
        let outcome = (0..new.count().min(most)).try_for_each(|row| {
            relation.rows.push(new.get(row));
            if row < ROWS_DESPITE_LIMIT { Ok(()) } else { meter.spend(5) }
        });
        relation.close_round(self.round);
        outcome?;
        meter.spend(5 * u64::from(new.count().min(ROWS_DESPITE_LIMIT)))?;
        Ok(true)
    }
}
