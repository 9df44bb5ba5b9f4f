//! Running a join plan.

use std::ops::Range;

use super::conditions::{Domain, Test};
use super::harvest::Harvest;
use super::plan::{Atom, FlatRule, Scan, Stage};
use super::relation::{MANY, Relation, Row, Value, key};
use super::seen::{BATCH, is_set};
use crate::horn::arithmetic::EvaluationError;
use crate::logic::{Bank, Meter, Stop};

pub struct Join<'a> {
    pub rule: &'a FlatRule,
    pub stages: &'a [Stage],
    pub relations: &'a [Relation],
    /// For each subgoal, the rows that it may use.
    pub ranges: &'a [Range<Row>],
    pub registers: Vec<Value>,
    /// Where new heads go. With none, the join stops at the first solution and leaves it in the registers.
    pub harvest: Option<&'a mut Harvest>,
    pub domain: &'a mut Domain,
    pub bank: &'a mut Bank,
    pub meter: &'a mut Meter,
    /// Why it has been cancelled, with the place of the subgoal.
    pub misstep: Option<(usize, EvaluationError)>,
    /// Scratch space for one tuple.
    pub tuple: Vec<Value>,
}

/// Finds, from one column of a row, the bit of the head that it would give. Most rows give a known one, and are skipped.
#[derive(Clone, Copy)]
struct Sieve {
    base: usize,
    column: usize,
    stride: usize,
}

impl Join<'_> {
    #[inline]
    fn load(&mut self, atom: &Atom) {
        self.tuple.clear();
        self.tuple.extend(atom.registers.iter().map(|&register| self.registers[register]));
    }

    pub fn start(&mut self) -> Result<bool, Stop> {
        let outcome = self.run(self.stages.len() - 1);
        outcome.and(self.sift()).and(outcome)
    }

    /// Runs the plan from a stage on. Once the head is known, it says whether the rest of the body can be met.
    #[inline]
    fn run(&mut self, stage: usize) -> Result<bool, Stop> {
        let (stage, head) = (&self.stages[stage], &self.rule.head);
        let Some(harvest) = self.harvest.as_deref().filter(|_| stage.settles_head) else { return self.finish(stage) };
        if stage.is_last && harvest.takes_offers() {
            if stage.condition.map_or(Ok(true), |condition| self.pass(condition))? {
                let tuple = head.registers.iter().map(|&register| self.registers[register]);
                if self.harvest.as_mut().is_some_and(|harvest| harvest.offer(tuple)) {
                    self.sift()?;
                }
            }
            return Ok(false);
        }
        self.load(head);
        if !self.harvest.as_ref().is_some_and(|harvest| harvest.has(&self.relations[head.relation].rows, &self.tuple))
            && self.finish(stage)?
        {
            self.load(head);
            self.harvest.iter_mut().for_each(|harvest| harvest.add(&self.tuple));
            self.charge(1)?;
        }
        Ok(false)
    }

    #[inline(never)]
    fn sift(&mut self) -> Result<(), Stop> {
        let relation = &self.relations[self.rule.head.relation].rows;
        match self.harvest.as_mut().map_or(0, |harvest| harvest.sift(relation)) {
            0 => Ok(()),
            new => self.charge(new),
        }
    }

    #[inline]
    fn charge(&mut self, new: u64) -> Result<(), Stop> {
        self.meter.spend(10 * new)?;
        let is_full = self.harvest.as_ref().is_some_and(|harvest| harvest.rows.count() as usize >= harvest.room);
        if is_full { Err(Stop::Cancelled) } else { Ok(()) }
    }

    fn finish(&mut self, stage: &Stage) -> Result<bool, Stop> {
        let (body, relations) = (&self.rule.body, self.relations);
        for &subgoal in &stage.tests {
            self.load(&body[subgoal]);
            let rows = &relations[body[subgoal].relation].rows;
            let row = if self.harvest.is_some() { rows.find(&self.tuple) } else { rows.find_early(&self.tuple) };
            if !row.is_some_and(|row| self.ranges[subgoal].contains(&row)) {
                return Ok(false);
            }
        }
        if let Some(condition) = stage.condition {
            return self.pass(condition);
        }
        let mut best: Option<(&Scan, Option<&[Row]>, usize)> = None;
        for scan in &stage.scans {
            let bucket = scan.index.as_ref().map(|(index, registers)| {
                relations[body[scan.subgoal].relation]
                    .bucket(*index, key(registers.iter().map(|&register| self.registers[register])))
            });
            let count = bucket.map_or(self.ranges[scan.subgoal].len(), <[Row]>::len);
            if best.is_none_or(|best| count < best.2) {
                best = Some((scan, bucket, count));
            }
            if count <= 1 {
                break;
            }
        }
        let Some((scan, bucket, count)) = best else { return Ok(true) };
        self.meter.spend(1 + count as u64 / 4)?;
        let range = self.ranges[scan.subgoal].clone();
        let sieve = if count > 2 { self.sieve(scan) } else { None };
        match bucket {
            Some(bucket) => self.in_bucket(scan, sieve, bucket, range.end),
            None => self.in_range(scan, sieve, range),
        }
    }

    /// Goes on past a condition, if it is met.
    #[inline(never)]
    fn pass(&mut self, (index, filled, next): (usize, Option<usize>, usize)) -> Result<bool, Stop> {
        let condition = &self.rule.conditions[index];
        if let Some(holds) = self.domain.meet_quickly(&condition.test, &mut self.registers, filled) {
            return Ok(holds && self.run(next)?);
        }
        let holds = self.meet(&condition.test, filled).or_else(|misstep| {
            // The search for a derivation has the head given, and so may try what the rule itself never does.
            self.misstep = self.harvest.is_some().then_some((condition.place, misstep));
            self.misstep.map_or(Ok(false), |_| Err(Stop::Cancelled))
        });
        self.meter.spend(1 + std::mem::take(&mut self.domain.builtins.calculator.work))?;
        Ok(holds? && self.run(next)?)
    }

    #[inline]
    fn in_bucket(&mut self, scan: &Scan, sieve: Option<Sieve>, mut bucket: &[Row], end: Row) -> Result<bool, Stop> {
        let rows = &self.relations[self.rule.body[scan.subgoal].relation].rows;
        loop {
            if let Some(Sieve { base, column, stride }) = sieve
                && let Some((bits, _)) = self.harvest.as_deref().and_then(Harvest::bits)
            {
                bucket =
                    &bucket[rows.count_known(bucket, column, |value| is_set(bits, base + stride * value as usize))..];
            }
            match bucket.split_off_first() {
                Some(&row) if row < end && self.visit(scan, rows.get(row))? => return Ok(true),
                Some(&row) if row < end => {}
                _ => return Ok(false),
            }
        }
    }

    /// In a long range, what the next stage will look up for a batch of rows is first fetched all at once.
    #[inline(never)]
    fn in_range(&mut self, scan: &Scan, sieve: Option<Sieve>, range: Range<Row>) -> Result<bool, Stop> {
        let (relations, body) = (self.relations, &self.rule.body);
        let rows = &relations[body[scan.subgoal].relation].rows;
        let lookup = |next: &Scan| {
            let (index, key) = next.index.as_ref()?;
            let column = |register: &usize| scan.binds.iter().find(|bind| bind.1 == *register).map(|bind| bind.0);
            Some((&relations[body[next.subgoal].relation], *index, key.iter().map(column).collect::<Option<Vec<_>>>()?))
        };
        let ahead = self.stages[scan.next].scans.iter().filter(|_| range.len() >= MANY as usize);
        let lookups: Vec<_> = ahead.filter_map(lookup).collect();
        for row in range.clone() {
            for (relation, index, columns) in lookups.iter().filter(|_| (row as usize).is_multiple_of(BATCH)) {
                let keys = (row..range.end).map(|row| key(columns.iter().map(|&column| rows.value(row, column))));
                relation.warm(*index, keys);
            }
            let is_known =
                sieve.zip(self.harvest.as_deref().and_then(Harvest::bits)).is_some_and(|(sieve, (bits, _))| {
                    is_set(bits, sieve.base + sieve.stride * rows.value(row, sieve.column) as usize)
                });
            if !is_known && self.visit(scan, rows.get(row))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    #[inline]
    fn visit(&mut self, scan: &Scan, values: &[Value]) -> Result<bool, Stop> {
        self.meter.tick()?;
        scan.binds.iter().for_each(|&(column, register)| self.registers[register] = values[column]);
        Ok(scan.checks.iter().all(|&(column, register)| self.registers[register] == values[column])
            && self.run(scan.next)?)
    }

    #[inline(never)]
    fn meet(&mut self, test: &Test, filled: Option<usize>) -> Result<bool, EvaluationError> {
        let (registers, domain) = (&mut self.registers, &mut *self.domain);
        Ok(match *test {
            Test::Absent(ref atom) => {
                self.load(atom);
                self.relations[atom.relation].lacks(&self.tuple, self.domain.constants.len())
            }
            Test::Equal([a, b]) => {
                filled.into_iter().for_each(|register| registers[register] = registers[a + b - register]);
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
                let value = domain.name(number, self.bank)?;
                filled.into_iter().for_each(|register| registers[register] = value);
                registers[result] == value
            }
        })
    }

    /// There is one if the scan completes the head with one column, and the harvest has a bit for each head.
    fn sieve(&self, scan: &Scan) -> Option<Sieve> {
        let (_, constants) = self.harvest.as_ref().filter(|_| self.stages[scan.next].settles_head)?.bits()?;
        let strides = std::iter::successors(Some(1usize), |stride| stride.checked_mul(constants));
        let (mut base, mut open) = (0, None);
        for (&register, stride) in self.rule.head.registers.iter().rev().zip(strides) {
            match scan.binds.iter().find(|bind| bind.1 == register) {
                None => base += stride * self.registers[register] as usize,
                Some(_) if open.is_some() => return None,
                Some(&(column, _)) => open = Some((column, stride)),
            }
        }
        open.map(|(column, stride)| Sieve { base, column, stride })
    }
}
