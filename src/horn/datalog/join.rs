//! Running a join plan.

use std::ops::Range;

use super::plan::{Atom, FlatRule, Scan, Stage};
use super::relation::{Harvest, Relation, Row, Value, key};
use crate::logic::{Meter, Stop};

pub struct Join<'a> {
    pub rule: &'a FlatRule,
    pub stages: &'a [Stage],
    pub relations: &'a [Relation],
    /// For each subgoal, the rows that it may use.
    pub ranges: &'a [Range<Row>],
    pub registers: Vec<Value>,
    /// Where new heads go. With none, the join stops at the first solution and leaves it in the registers.
    pub harvest: Option<&'a mut Harvest>,
    pub meter: &'a mut Meter,
    /// Scratch space for one tuple.
    pub tuple: Vec<Value>,
}

impl Join<'_> {
    #[inline]
    fn load(&mut self, atom: &Atom) {
        self.tuple.clear();
        self.tuple.extend(atom.registers.iter().map(|&register| self.registers[register]));
    }

    /// Runs the plan from a stage on. Once the head is known, it says whether the rest of the body can be met.
    #[inline]
    pub fn run(&mut self, stage: usize) -> Result<bool, Stop> {
        let (stage, head) = (&self.stages[stage], &self.rule.head);
        if !stage.settles_head || self.harvest.is_none() {
            return self.finish(stage);
        }
        self.load(head);
        if !self.harvest.as_ref().is_some_and(|harvest| harvest.has(&self.relations[head.relation].rows, &self.tuple))
            && self.finish(stage)?
        {
            self.meter.spend(10)?;
            self.load(head);
            self.harvest.iter_mut().for_each(|harvest| harvest.add(&self.tuple));
        }
        Ok(false)
    }

    fn finish(&mut self, stage: &Stage) -> Result<bool, Stop> {
        let (body, relations) = (&self.rule.body, self.relations);
        for &subgoal in &stage.tests {
            self.load(&body[subgoal]);
            if !relations[body[subgoal].relation]
                .rows
                .find(&self.tuple)
                .is_some_and(|row| self.ranges[subgoal].contains(&row))
            {
                return Ok(false);
            }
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
        let Some((scan, bucket, _)) = best else { return Ok(true) };
        let range = self.ranges[scan.subgoal].clone();
        match bucket {
            Some(bucket) => self.each(scan, bucket.iter().copied().take_while(|&row| row < range.end)),
            None => self.each(scan, range),
        }
    }

    #[inline]
    fn each(&mut self, scan: &Scan, rows: impl Iterator<Item = Row>) -> Result<bool, Stop> {
        let relation = &self.relations[self.rule.body[scan.subgoal].relation].rows;
        for row in rows {
            self.meter.tick()?;
            let values = relation.get(row);
            scan.binds.iter().for_each(|&(column, register)| self.registers[register] = values[column]);
            if scan.checks.iter().all(|&(column, register)| self.registers[register] == values[column])
                && self.run(scan.next)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
