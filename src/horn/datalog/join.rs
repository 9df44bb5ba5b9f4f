//! Running a join plan: nested loops over the rows of a rule's subgoals, with the variables in registers.
//!
//! This is the innermost loop of forward chaining. Most solutions of a body only give a head that is known already, so
//! much of the code is there to see that early.

use std::ops::Range;

use super::conditions::{Domain, Test};
use super::delta::Delta;
use super::plan::{Atom, ConditionStep, FlatRule, Scan, Stage};
use super::relation::{ConstantId, LARGER_THAN_CACHE, Relation, Row, key};
use super::seen::{BATCH, is_set};
use crate::horn::arithmetic::EvaluationError;
use crate::logic::{Bank, Meter, Stop};

/// One run of a rule's plan.
///
/// `run` enters a stage, `solve_rest` does its lookups and chooses a scan, and `visit` binds the registers from one row
/// and runs the next stage. These return `Ok(true)` if the rest of the body has a solution, which ends the loops above
/// them. That goes up only as far as the stage that settled the head: there the head is added to `delta`, and the join
/// goes on for other heads.
pub struct Join<'a> {
    pub rule: &'a FlatRule,
    pub stages: &'a [Stage],
    pub relations: &'a [Relation],
    /// For each subgoal, the rows that it may use.
    pub ranges: &'a [Range<Row>],
    pub registers: Vec<ConstantId>,
    /// Where new heads go. Without it, the join stops at the first solution and leaves that in the registers.
    pub delta: Option<&'a mut Delta>,
    pub domain: &'a mut Domain,
    pub bank: &'a mut Bank,
    pub meter: &'a mut Meter,
    /// The error that has cancelled the join, with its subgoal's place in the body as written.
    pub error: Option<(usize, EvaluationError)>,
    /// Scratch space for one tuple.
    pub tuple: Vec<ConstantId>,
}

/// Skips the rows of a scan that would give a known head, which most do. If a row has `value` in `column`, the head's
/// bit in the delta is at `base + stride * value`.
#[derive(Clone, Copy)]
struct HeadFilter {
    base: usize,
    column: usize,
    stride: usize,
}

impl HeadFilter {
    #[inline]
    fn is_known(self, bits: &[u64], value: ConstantId) -> bool {
        is_set(bits, self.base + self.stride * value as usize)
    }
}

impl Join<'_> {
    #[inline]
    fn load_tuple(&mut self, atom: &Atom) {
        self.tuple.clear();
        self.tuple.extend(atom.registers.iter().map(|&register| self.registers[register]));
    }

    /// Runs the whole plan. Without a delta, the result says whether there is a solution.
    pub fn start(&mut self) -> Result<bool, Stop> {
        let outcome = self.run(self.stages.len() - 1);
        // The queued heads are true even if the join was stopped.
        let flushed = self.flush();
        outcome.and(flushed).and(outcome)
    }

    /// Runs the plan from a stage on.
    #[inline]
    fn run(&mut self, stage: usize) -> Result<bool, Stop> {
        let stage = &self.stages[stage];
        let head = &self.rule.head;
        let delta = match self.delta.as_deref() {
            Some(delta) if stage.settles_head => delta,
            _ => return self.solve_rest(stage),
        };
        if stage.is_last && delta.prefers_batches() {
            if stage.condition.map_or(Ok(true), |step| self.run_condition(step))? {
                let tuple = head.registers.iter().map(|&register| self.registers[register]);
                if self.delta.as_mut().is_some_and(|delta| delta.enqueue(tuple)) {
                    self.flush()?;
                }
            }
            return Ok(false);
        }
        self.load_tuple(head);
        let is_known =
            self.delta.as_ref().is_some_and(|delta| delta.has(&self.relations[head.relation].rows, &self.tuple));
        if !is_known && self.solve_rest(stage)? {
            // The rest of the body has used the scratch tuple.
            self.load_tuple(head);
            if let Some(delta) = &mut self.delta {
                delta.add(&self.tuple);
            }
            self.count_new(1)?;
        }
        Ok(false)
    }

    #[inline(never)]
    fn flush(&mut self) -> Result<(), Stop> {
        let relation = &self.relations[self.rule.head.relation].rows;
        match self.delta.as_mut().map_or(0, |delta| delta.flush(relation)) {
            0 => Ok(()),
            new => self.count_new(new),
        }
    }

    /// Charges for new heads, and cancels the join if the delta has no room for more.
    #[inline]
    fn count_new(&mut self, new: u64) -> Result<(), Stop> {
        self.meter.spend(10 * new)?;
        let is_full = self.delta.as_ref().is_some_and(|delta| delta.rows.count() as usize >= delta.room);
        if is_full { Err(Stop::Cancelled) } else { Ok(()) }
    }

    fn solve_rest(&mut self, stage: &Stage) -> Result<bool, Stop> {
        let body = &self.rule.body;
        let relations = self.relations;
        for &subgoal in &stage.lookups {
            self.load_tuple(&body[subgoal]);
            let rows = &relations[body[subgoal].relation].rows;
            let row = if self.delta.is_some() { rows.find(&self.tuple) } else { rows.find_early(&self.tuple) };
            if !row.is_some_and(|row| self.ranges[subgoal].contains(&row)) {
                return Ok(false);
            }
        }
        if let Some(step) = stage.condition {
            return self.run_condition(step);
        }
        // The scan with the fewest rows, its bucket if it uses an index, and that number of rows.
        let mut best: Option<(&Scan, Option<&[Row]>, usize)> = None;
        for scan in &stage.scans {
            let bucket = scan.probe.as_ref().map(|probe| {
                let key = key(probe.key.iter().map(|&register| self.registers[register]));
                relations[body[scan.subgoal].relation].bucket(probe.index, key)
            });
            let count = bucket.map_or(self.ranges[scan.subgoal].len(), <[Row]>::len);
            if best.is_none_or(|(_, _, fewest)| count < fewest) {
                best = Some((scan, bucket, count));
            }
            if count <= 1 {
                break;
            }
        }
        let Some((scan, bucket, count)) = best else { return Ok(true) };
        self.meter.spend(1 + count as u64 / 4)?;
        let range = self.ranges[scan.subgoal].clone();
        let filter = if count > 2 { self.head_filter(scan) } else { None };
        match bucket {
            Some(bucket) => self.scan_bucket(scan, filter, bucket, range.end),
            None => self.scan_range(scan, filter, range),
        }
    }

    /// Tests a condition, and goes on to the next stage if it holds.
    #[inline(never)]
    fn run_condition(&mut self, step: ConditionStep) -> Result<bool, Stop> {
        let condition = &self.rule.conditions[step.condition];
        if let Some(holds) = self.domain.test_quickly(&condition.test, &mut self.registers, step.output) {
            return Ok(holds && self.run(step.next)?);
        }
        let holds = match self.test(&condition.test, step.output) {
            Ok(holds) => Ok(holds),
            // The search for a derivation has the head given, and so may try values that the rule itself never does.
            Err(_) if self.delta.is_none() => Ok(false),
            Err(error) => {
                self.error = Some((condition.place, error));
                Err(Stop::Cancelled)
            }
        };
        self.meter.spend(1 + std::mem::take(&mut self.domain.builtins.calculator.work))?;
        Ok(holds? && self.run(step.next)?)
    }

    /// Visits the rows of an index's bucket that come before the row `end`.
    #[inline]
    fn scan_bucket(
        &mut self,
        scan: &Scan,
        filter: Option<HeadFilter>,
        mut bucket: &[Row],
        end: Row,
    ) -> Result<bool, Stop> {
        let rows = &self.relations[self.rule.body[scan.subgoal].relation].rows;
        loop {
            if let Some(filter) = filter
                && let Some((bits, _)) = self.delta.as_deref().and_then(Delta::bits)
            {
                bucket = &bucket[rows.count_known(bucket, filter.column, |value| filter.is_known(bits, value))..];
            }
            match bucket.split_off_first() {
                Some(&row) if row < end && self.visit(scan, rows.get(row))? => return Ok(true),
                Some(&row) if row < end => {}
                _ => return Ok(false),
            }
        }
    }

    /// Visits a range of rows. In a long one, what the next stage will look up is prefetched for each batch of rows.
    #[inline(never)]
    fn scan_range(&mut self, scan: &Scan, filter: Option<HeadFilter>, range: Range<Row>) -> Result<bool, Stop> {
        let relations = self.relations;
        let body = &self.rule.body;
        let rows = &relations[body[scan.subgoal].relation].rows;
        // A lookup can be foreseen if its whole key comes from columns of this scan.
        let foresee = |next: &Scan| {
            let probe = next.probe.as_ref()?;
            let columns: Vec<usize> =
                probe.key.iter().map(|&register| scan.column_binding(register)).collect::<Option<_>>()?;
            Some((&relations[body[next.subgoal].relation], probe.index, columns))
        };
        let is_long = range.len() >= LARGER_THAN_CACHE as usize;
        let lookups =
            if is_long { self.stages[scan.next].scans.iter().filter_map(foresee).collect() } else { Vec::new() };
        for row in range.clone() {
            if (row as usize).is_multiple_of(BATCH) {
                for (relation, index, columns) in &lookups {
                    let keys = (row..range.end).map(|row| key(columns.iter().map(|&column| rows.value(row, column))));
                    relation.prefetch(*index, keys);
                }
            }
            if let Some(filter) = filter
                && let Some((bits, _)) = self.delta.as_deref().and_then(Delta::bits)
                && filter.is_known(bits, rows.value(row, filter.column))
            {
                continue;
            }
            if self.visit(scan, rows.get(row))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline]
    fn visit(&mut self, scan: &Scan, values: &[ConstantId]) -> Result<bool, Stop> {
        self.meter.tick()?;
        for &(column, register) in &scan.binds {
            self.registers[register] = values[column];
        }
        Ok(scan.checks.iter().all(|&(column, register)| self.registers[register] == values[column])
            && self.run(scan.next)?)
    }

    /// Whether a condition holds, once it has bound the register `output`.
    #[inline(never)]
    fn test(&mut self, test: &Test, output: Option<usize>) -> Result<bool, EvaluationError> {
        let registers = &mut self.registers;
        let domain = &mut *self.domain;
        Ok(match *test {
            Test::Absent(ref atom) => {
                self.load_tuple(atom);
                self.relations[atom.relation].lacks(&self.tuple, self.domain.constants.len())
            }
            Test::Equal([a, b]) => {
                if let Some(register) = output {
                    registers[register] = registers[if register == a { b } else { a }];
                }
                registers[a] == registers[b]
            }
            Test::Differ([a, b]) => registers[a] != registers[b],
            Test::Order(outcomes, sides) => {
                let [a, b] = sides.map(|side| domain.constants[registers[side] as usize]);
                outcomes.admit(domain.builtins.order(a, b, self.bank)?)
            }
            Test::Compare(outcomes, [ref a, ref b]) => outcomes
                .admit(domain.evaluate(a, registers, self.bank)?.compare(&domain.evaluate(b, registers, self.bank)?)?),
            Test::Is(result, ref expression) => {
                let number = domain.evaluate(expression, registers, self.bank)?;
                let value = domain.constant_for(number, self.bank)?;
                if let Some(register) = output {
                    registers[register] = value;
                }
                registers[result] == value
            }
        })
    }

    /// A scan has a filter if it completes the head, by binding just one place of it, and the delta uses bits.
    fn head_filter(&self, scan: &Scan) -> Option<HeadFilter> {
        if !self.stages[scan.next].settles_head {
            return None;
        }
        let (_, constants) = self.delta.as_ref()?.bits()?;
        let strides = std::iter::successors(Some(1usize), |stride| stride.checked_mul(constants));
        let mut base = 0;
        let mut open = None;
        for (&register, stride) in self.rule.head.registers.iter().rev().zip(strides) {
            match scan.column_binding(register) {
                None => base += stride * self.registers[register] as usize,
                Some(_) if open.is_some() => return None,
                Some(column) => open = Some((column, stride)),
            }
        }
        open.map(|(column, stride)| HeadFilter { base, column, stride })
    }
}
