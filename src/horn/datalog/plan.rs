//! Join plans.
//!
//! A plan does not fix one order for a rule's subgoals. It is a small graph of *stages*, one for each set of subgoals
//! that may have been joined so far. A stage offers a *scan* of each subgoal that could come next, and the join takes
//! the one with the fewest matching rows for the values in hand. So there are no statistics that could mislead it.
//!
//! For `p(X, Z) :- q(X, Y), r(Y, Z), s(Y)`, the stage after `q` looks `s(Y)` up, as `Y` is known, and scans `r` by an
//! index on its first column. The stage after that knows the head, and has nothing left to do.

use rustc_hash::FxHashMap;

use super::conditions::{Condition, Test};
use super::relation::{ConstantId, Relation, WIDEST_EXACT_KEY};
use crate::horn::rules::RuleId;

/// An atom over registers, which hold a rule's variables and then its constants.
#[derive(Clone, Debug)]
pub struct Atom {
    pub relation: usize,
    pub registers: Vec<usize>,
}

/// A rule over registers.
#[derive(Clone, Debug)]
pub struct FlatRule {
    pub id: RuleId,
    pub head: Atom,
    /// The subgoals that read a relation.
    pub body: Vec<Atom>,
    /// The built-in subgoals, negations among them.
    pub conditions: Vec<Condition>,
    /// The initial values. The first `variables` of them mean nothing.
    pub registers: Vec<ConstantId>,
    pub variables: usize,
}

impl FlatRule {
    pub fn negated(&self) -> impl Iterator<Item = &Atom> {
        self.conditions
            .iter()
            .filter_map(|condition| if let Test::Absent(atom) = &condition.test { Some(atom) } else { None })
    }

    /// Whether the head has all the variables, so that different solutions give different rows.
    pub fn is_one_to_one(&self) -> bool {
        (0..self.variables).all(|variable| self.head.registers.contains(&variable))
    }
}

/// Reading the rows of one subgoal that match the registers.
#[derive(Debug)]
pub struct Scan {
    pub subgoal: usize,
    /// `None` to read every row.
    pub probe: Option<Probe>,
    /// Each column that binds a register, with that register.
    pub binds: Vec<(usize, usize)>,
    /// Each column that must then equal a register, with that register.
    pub checks: Vec<(usize, usize)>,
    /// The stage for each row that passes.
    pub next: usize,
}

impl Scan {
    /// The column from which the scan binds a register, if it does.
    #[inline]
    pub fn column_binding(&self, register: usize) -> Option<usize> {
        self.binds.iter().find(|&&(_, bound)| bound == register).map(|&(column, _)| column)
    }
}

/// A lookup in an index of the subgoal's relation.
#[derive(Debug)]
pub struct Probe {
    pub index: usize,
    /// The registers that hold the key.
    pub key: Vec<usize>,
}

/// Testing one of the rule's conditions.
#[derive(Clone, Copy, Debug)]
pub struct ConditionStep {
    pub condition: usize,
    /// The register that the condition binds, as `X = Y` and `X is Y + 1` may.
    pub output: Option<usize>,
    /// The stage that follows if the condition holds.
    pub next: usize,
}

/// A point in a join. The `lookups` come first, and then either the condition or one of the scans.
#[derive(Debug, Default)]
pub struct Stage {
    /// The head has just become known, so one solution of the remaining subgoals is enough.
    pub settles_head: bool,
    /// No relation is left to read.
    pub is_last: bool,
    /// The subgoals whose arguments have all become known.
    pub lookups: Vec<usize>,
    pub condition: Option<ConditionStep>,
    /// Empty if there is a condition, or if the body is done.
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

/// The stages of a rule's join, which starts at the last one. The relations are told which indexes it needs.
pub fn plan(rule: &FlatRule, start: Start, relations: &mut [Relation]) -> Vec<Stage> {
    let mut planner = Planner { rule, relations, stages: Vec::new(), stage_numbers: FxHashMap::default() };
    let mut known: Vec<bool> = (0..rule.registers.len()).map(|register| register >= rule.variables).collect();
    match start {
        Start::Subgoal(subgoal) => {
            let scan = planner.scan(subgoal, 0, &known, false, false);
            planner.stages.push(Stage { scans: vec![scan], ..Stage::default() });
        }
        Start::Anywhere => _ = planner.stage(0, &known, false),
        Start::Head => {
            for &register in &rule.head.registers {
                known[register] = true;
            }
            planner.stage(0, &known, false);
        }
    }
    planner.stages
}

/// Builds the stages. In the methods, `done` has a bit for each subgoal joined and then one for each condition tested,
/// and `known` says which registers are bound.
struct Planner<'a> {
    rule: &'a FlatRule,
    relations: &'a mut [Relation],
    stages: Vec<Stage>,
    /// The stages built so far, by `done` and by whether the head was known before them.
    stage_numbers: FxHashMap<(u32, bool), usize>,
}

impl Planner<'_> {
    /// The number of the stage for this point of the join. It is built, after all its successors, if it is new.
    fn stage(&mut self, mut done: u32, known: &[bool], had_head: bool) -> usize {
        /// With more subgoals, there would be too many orders to prepare.
        const MOST_TO_CHOOSE_FROM: usize = 7;
        let key = (done, had_head);
        if let Some(&number) = self.stage_numbers.get(&key) {
            return number;
        }
        let body = &self.rule.body;
        let given = |subgoal: &usize| body[*subgoal].registers.iter().filter(|&&register| known[register]).count();
        let (lookups, mut open): (Vec<usize>, Vec<usize>) = (0..body.len())
            .filter(|subgoal| done & 1 << subgoal == 0)
            .partition(|subgoal| given(subgoal) == body[*subgoal].registers.len());
        for subgoal in &lookups {
            done |= 1 << subgoal;
        }
        // Avoid a cross product where possible.
        if open.iter().any(|subgoal| given(subgoal) > 0) {
            open.retain(|subgoal| given(subgoal) > 0);
        }
        if body.len() > MOST_TO_CHOOSE_FROM {
            let unknowns = |subgoal: &usize| body[*subgoal].registers.len() - given(subgoal);
            open = Vec::from_iter(open.into_iter().min_by_key(unknowns));
        }
        let has_head = self.rule.head.registers.iter().all(|&register| known[register]);
        let condition = self.condition(done, known, has_head);
        let is_last = lookups.is_empty() && open.is_empty() && self.rule.negated().next().is_none();
        if condition.is_some() {
            open.clear();
        }
        let scans = open.into_iter().map(|subgoal| self.scan(subgoal, done, known, has_head, true)).collect();
        self.stages.push(Stage { settles_head: has_head && !had_head, is_last, lookups, condition, scans });
        self.stage_numbers.insert(key, self.stages.len() - 1);
        self.stages.len() - 1
    }

    /// The step for the first untested condition that can be tested now.
    fn condition(&mut self, done: u32, known: &[bool], has_head: bool) -> Option<ConditionStep> {
        let subgoals = self.rule.body.len();
        let bit = |index: usize| 1 << (subgoals + index);
        let is_ready = |&(index, condition): &(usize, &Condition)| {
            let has_input = match condition.test {
                Test::Equal([a, b]) if condition.is_unification => known[a] || known[b],
                _ => condition.inputs.iter().all(|&register| known[register]),
            };
            has_input && done & bit(index) == 0 && condition.after & !done == 0
        };
        let (index, condition) = self.rule.conditions.iter().enumerate().find(is_ready)?;
        let output = match condition.test {
            Test::Equal(sides) => sides.into_iter().find(|&side| !known[side]),
            Test::Is(result, _) => Some(result).filter(|&result| !known[result]),
            _ => None,
        };
        let mut known = known.to_vec();
        if let Some(register) = output {
            known[register] = true;
        }
        Some(ConditionStep { condition: index, output, next: self.stage(done | bit(index), &known, has_head) })
    }

    fn scan(&mut self, subgoal: usize, done: u32, known: &[bool], has_head: bool, may_index: bool) -> Scan {
        let atom = &self.rule.body[subgoal];
        let columns: Vec<usize> =
            (0..atom.registers.len()).filter(|&column| may_index && known[atom.registers[column]]).collect();
        let mut known = known.to_vec();
        let mut binds = Vec::new();
        let mut checks = Vec::new();
        for (column, &register) in atom.registers.iter().enumerate() {
            if !std::mem::replace(&mut known[register], true) {
                binds.push((column, register));
            } else if columns.len() > WIDEST_EXACT_KEY || !columns.contains(&column) {
                checks.push((column, register));
            }
        }
        let key = columns.iter().map(|&column| atom.registers[column]).collect();
        let probe = (!columns.is_empty()).then(|| Probe { index: self.relations[atom.relation].index(columns), key });
        Scan { subgoal, probe, binds, checks, next: self.stage(done | 1 << subgoal, &known, has_head) }
    }
}
