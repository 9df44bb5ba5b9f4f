//! Join plans. A plan is a small graph: at each stage it offers the subgoals that could be joined next, and the join
//! takes the one with the fewest matching rows for the values in hand. No statistics can mislead it.

use rustc_hash::FxHashMap;

use super::conditions::{Condition, Test};
use super::relation::{Relation, Value};

/// An atom over registers, which hold a rule's variables and then its constants.
#[derive(Clone, Debug)]
pub struct Atom {
    pub relation: usize,
    pub registers: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct FlatRule {
    pub head: Atom,
    /// The subgoals that are relations, and those that are built in.
    pub body: Vec<Atom>,
    pub conditions: Vec<Condition>,
    /// Their first values: those of the variables mean nothing.
    pub registers: Vec<Value>,
    pub variables: usize,
}

impl FlatRule {
    pub fn negated(&self) -> impl Iterator<Item = &Atom> {
        self.conditions
            .iter()
            .filter_map(|condition| if let Test::Absent(atom) = &condition.test { Some(atom) } else { None })
    }

    pub fn is_one_to_one(&self) -> bool {
        (0..self.variables).all(|variable| self.head.registers.contains(&variable))
    }
}

/// A way to go on: read the rows of one subgoal.
#[derive(Debug)]
pub struct Scan {
    pub subgoal: usize,
    /// With the registers that hold its key. `None` to read every row.
    pub index: Option<(usize, Vec<usize>)>,
    /// Columns with the registers that they fill, and with those that they must then equal.
    pub binds: Vec<(usize, usize)>,
    pub checks: Vec<(usize, usize)>,
    pub next: usize,
}

#[derive(Debug, Default)]
pub struct Stage {
    /// The head has just become known, so one way to finish is enough.
    pub settles_head: bool,
    /// No relation is left to read.
    pub is_last: bool,
    /// Subgoals that have become fully known, and are only looked up.
    pub tests: Vec<usize>,
    /// In place of scans: a condition, the register that it fills if it fills one, and the next stage.
    pub condition: Option<(usize, Option<usize>, usize)>,
    /// Empty once the body is done.
    pub scans: Vec<Scan>,
}

/// Where a join begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Start {
    Anywhere,
    /// With the new rows of this subgoal.
    Subgoal(usize),
    /// With the head given: the search for a derivation of one row.
    Head,
}

/// The join starts at the last stage of the list.
pub fn plan(rule: &FlatRule, start: Start, relations: &mut [Relation]) -> Vec<Stage> {
    let mut planner = Planner { rule, relations, stages: Vec::new(), numbers: FxHashMap::default() };
    let mut known: Vec<bool> = (0..rule.registers.len()).map(|register| register >= rule.variables).collect();
    match start {
        Start::Subgoal(subgoal) => {
            let scan = planner.scan(subgoal, 0, &known, false, false);
            planner.stages.push(Stage { scans: vec![scan], ..Stage::default() });
        }
        Start::Anywhere => _ = planner.stage(0, &known, false),
        Start::Head => {
            rule.head.registers.iter().for_each(|&register| known[register] = true);
            planner.stage(0, &known, false);
        }
    }
    planner.stages
}

struct Planner<'a> {
    rule: &'a FlatRule,
    relations: &'a mut [Relation],
    stages: Vec<Stage>,
    /// By the set of subgoals read and then of conditions met, and whether the head was known before.
    numbers: FxHashMap<(u32, bool), usize>,
}

impl Planner<'_> {
    fn stage(&mut self, mut done: u32, known: &[bool], had_head: bool) -> usize {
        /// With more subgoals, there would be too many orders to prepare.
        const MOST_TO_CHOOSE_FROM: usize = 7;
        let key = (done, had_head);
        if let Some(&number) = self.numbers.get(&key) {
            return number;
        }
        let body = &self.rule.body;
        let given = |subgoal: &usize| body[*subgoal].registers.iter().filter(|&&register| known[register]).count();
        let (tests, mut open): (Vec<usize>, Vec<usize>) = (0..body.len())
            .filter(|subgoal| done & 1 << subgoal == 0)
            .partition(|subgoal| given(subgoal) == body[*subgoal].registers.len());
        tests.iter().for_each(|subgoal| done |= 1 << subgoal);
        if open.iter().any(|subgoal| given(subgoal) > 0) {
            open.retain(|subgoal| given(subgoal) > 0);
        }
        if body.len() > MOST_TO_CHOOSE_FROM {
            open = open
                .iter()
                .copied()
                .min_by_key(|subgoal| body[*subgoal].registers.len() - given(subgoal))
                .into_iter()
                .collect();
        }
        let has_head = self.rule.head.registers.iter().all(|&register| known[register]);
        let condition = self.condition(done, known, has_head);
        let is_last = tests.is_empty() && open.is_empty() && self.rule.negated().next().is_none();
        let open = open.into_iter().filter(|_| condition.is_none());
        let scans = open.map(|subgoal| self.scan(subgoal, done, known, has_head, true)).collect();
        self.stages.push(Stage { settles_head: has_head && !had_head, is_last, tests, condition, scans });
        self.numbers.insert(key, self.stages.len() - 1);
        self.stages.len() - 1
    }

    /// The first that can be met now.
    fn condition(&mut self, done: u32, known: &[bool], has_head: bool) -> Option<(usize, Option<usize>, usize)> {
        let is_ready = |&(index, condition): &(usize, &Condition)| {
            let has_input = match condition.test {
                Test::Equal([a, b]) if condition.is_unification => known[a] || known[b],
                _ => condition.inputs.iter().all(|&register| known[register]),
            };
            has_input && done & 1 << (self.rule.body.len() + index) == 0 && condition.after & !done == 0
        };
        let (index, condition) = self.rule.conditions.iter().enumerate().find(is_ready)?;
        let filled = match condition.test {
            Test::Equal(sides) => sides.into_iter().find(|&side| !known[side]),
            Test::Is(result, _) => Some(result).filter(|&result| !known[result]),
            _ => None,
        };
        let mut known = known.to_vec();
        filled.into_iter().for_each(|register| known[register] = true);
        Some((index, filled, self.stage(done | 1 << (self.rule.body.len() + index), &known, has_head)))
    }

    fn scan(&mut self, subgoal: usize, done: u32, known: &[bool], has_head: bool, may_index: bool) -> Scan {
        let atom = &self.rule.body[subgoal];
        let columns: Vec<usize> =
            (0..atom.registers.len()).filter(|&column| may_index && known[atom.registers[column]]).collect();
        let (mut known, mut binds, mut checks) = (known.to_vec(), Vec::new(), Vec::new());
        for (column, &register) in atom.registers.iter().enumerate() {
            if !std::mem::replace(&mut known[register], true) {
                binds.push((column, register));
            } else if columns.len() > 2 || !columns.contains(&column) {
                checks.push((column, register));
            }
        }
        let key = columns.iter().map(|&column| atom.registers[column]).collect();
        let index = (!columns.is_empty()).then(|| (self.relations[atom.relation].index(columns), key));
        Scan { subgoal, index, binds, checks, next: self.stage(done | 1 << subgoal, &known, has_head) }
    }
}
