//! Reading the machine's current branch: its goals for a trace, its proof, and the goal on which it loops.

use rustc_hash::FxHashMap;

use super::{Goal, Machine, NO_GOAL};
use crate::evidence::StepId;
use crate::horn::Event;
use crate::horn::atoms::numbered;
use crate::horn::heap::Cell;
use crate::horn::proof::{ProofBuilder, Reason};
use crate::horn::rules::{BUILT_IN, RuleId};
use crate::logic::{ClauseId, Stop, Term};

impl Machine<'_, '_> {
    /// Whether steps at the current depth are reported.
    #[inline]
    pub(super) fn is_traced(&self) -> bool {
        self.watch.every_step && self.log.len() <= self.watch.depth
    }

    /// Reports that `rule` has left the list of goals that begins with `first`.
    #[cold]
    pub(super) fn trace(&mut self, first: Goal, rule: RuleId) {
        const MOST_SHOWN: usize = 20;
        let depth = self.log.len() - 1;
        if depth == self.watch.depth.saturating_add(1) {
            return self.watch.report(self.bank, Event::Deeper { depth });
        } else if depth > self.watch.depth {
            return;
        }
        let extracted = &mut FxHashMap::default();
        let root = self.heap.extract(self.bank, Cell::structure(self.log[0].goal as usize), extracted);
        let head = (root != self.program.falsum).then_some(root);
        let mut body = Vec::new();
        let mut goal = first;
        while goal != NO_GOAL && body.len() < MOST_SHOWN {
            body.push(self.heap.extract(self.bank, Cell::structure(goal as usize), extracted));
            goal = self.heap.next_goal(goal);
        }
        self.watch.report(self.bank, Event::Goals { depth, head, body, rule: ClauseId(rule) });
    }

    /// A goal as it stands now, with its variables numbered from 0.
    pub(super) fn goal_term(&mut self, goal: Goal, extracted: &mut FxHashMap<Cell, Term>) -> Term {
        let atom = self.heap.extract(self.bank, Cell::structure(goal as usize), extracted);
        numbered(atom, &mut self.bank.terms)
    }

    /// The proof of the branch that has just succeeded. The builder's keys are places in the log.
    pub(super) fn prove(&mut self, builder: &mut ProofBuilder<usize>) -> Result<StepId, Stop> {
        // The log is the proof tree in preorder. So a step's first child comes right after it, and each other child
        // where the subtree of the one before it ends.
        let mut subtree_ends = vec![0; self.log.len()];
        let children = |subtree_ends: &[usize], step: usize| -> Vec<usize> {
            let count = self.program.body(self.log[step].rule).len();
            std::iter::successors(Some(step + 1), |&child| subtree_ends.get(child).copied()).take(count).collect()
        };
        for step in (0..self.log.len()).rev() {
            subtree_ends[step] = children(&subtree_ends, step).last().map_or(step + 1, |&last| subtree_ends[last]);
        }
        let extracted = &mut FxHashMap::default();
        builder.proved.clear();
        builder.prove(self.bank, 0, &mut |bank, step| {
            let atom = self.heap.extract(bank, Cell::structure(self.log[step].goal as usize), extracted);
            let atom = numbered(atom, &mut bank.terms);
            Reason { atom, rule: self.log[step].rule, premises: children(&subtree_ends, step) }
        })
    }

    /// The goal on which the branch seems to loop. Of the first few calls of its busiest rule, this is one that comes
    /// twice, or else the first. If all are too large to show, it is the rule's head.
    pub(super) fn repeating_goal(&mut self) -> Option<Term> {
        const CALLS_COMPARED: usize = 4;
        let rule = self.busiest_rule()?;
        let calls: Vec<Goal> =
            self.log.iter().filter(|step| step.rule == rule).map(|step| step.goal).take(CALLS_COMPARED).collect();
        let extracted = &mut FxHashMap::default();
        let mut goals = Vec::new();
        for call in calls {
            if self.heap.is_small(Cell::structure(call as usize)) {
                goals.push(self.goal_term(call, extracted));
            }
        }
        let twice = goals.iter().enumerate().find(|&(index, goal)| goals[..index].contains(goal)).map(|(_, goal)| goal);
        Some(twice.or(goals.first()).copied().unwrap_or(self.program.rule(rule).head))
    }

    /// The rule that the latest steps use most, if they use it often enough to suggest a loop.
    fn busiest_rule(&self) -> Option<RuleId> {
        const LATEST_STEPS: usize = 10_000;
        const FEWEST_USES: usize = 200;
        let mut uses = FxHashMap::<RuleId, usize>::default();
        for step in self.log.iter().rev().take(LATEST_STEPS) {
            if step.rule != BUILT_IN {
                *uses.entry(step.rule).or_default() += 1;
            }
        }
        let (count, rule) = uses.into_iter().map(|(rule, count)| (count, rule)).max()?;
        (count >= FEWEST_USES).then_some(rule)
    }
}
