//! The SLD tree of a run, for a picture or a trace. It shows the branches that a cut removed.
//!
//! A node is made whenever the machine is about to run a goal of the user's, and lists all goals that are left. What
//! happens inside the library or `findall/3` is one step. An if-then-else is shown as the cut that it stands for:
//!
//! ```text
//!              ← (c -> t ; e), rest
//!             /                    \
//!   ← c, !, t, rest              ← e, rest       removed, if the `!` is reached
//! ```

use rustc_hash::FxHashMap;

use super::code::{CompiledRule, Goal};
use super::machine::Machine;
use super::procedures::sides;
use super::records::{Alternative, Commitment, Next, Scope, Task};
use crate::horn::heap::{Cell, Pattern};
use crate::horn::sld_tree::{LARGEST_NODE, MOST_NODES, NodeResult, SldNode, subscript};
use crate::horn::{Event, Tracing};
use crate::logic::stack::deep;
use crate::logic::{Kind, Source, Substitution, Term, Var};

/// A node shows at most this many goals.
const MOST_GOALS: usize = 20;

/// What the machine remembers of a choice point, to draw its branches.
#[derive(Default)]
struct Fork {
    /// The node that the branches begin at. `None` if that is not shown.
    node: Option<usize>,
    /// The branches, as they are shown if they are never run.
    branches: Vec<SldNode>,
}

#[derive(Default)]
pub struct Recorder {
    pub nodes: Vec<SldNode>,
    /// How many of the nodes have been traced.
    traced: usize,
    /// The nodes that were found to fail since the last tracing.
    failed: Vec<usize>,
    most_depth: usize,
    most_nodes: usize,
    /// The latest node of the current branch. `None` below the part that is shown.
    current: Option<usize>,
    /// The rule that has been applied since that node, and the values of its variables.
    step: Option<(Source, Vec<(Var, Cell)>)>,
    /// The unbound variables of each node on the current branch.
    variables: FxHashMap<usize, Vec<(Var, Cell)>>,
    names: FxHashMap<Cell, Var>,
    /// One for each choice point.
    forks: Vec<Fork>,
}

impl Recorder {
    /// A trace has no limit on its length, and a picture has.
    pub fn new(most_depth: usize, is_for_trace: bool) -> Recorder {
        Recorder { most_depth, most_nodes: if is_for_trace { usize::MAX } else { MOST_NODES }, ..Recorder::default() }
    }

    fn add(&mut self, parent: Option<usize>, node: SldNode) -> usize {
        let mut depth = 0;
        if let Some(parent) = parent {
            self.nodes[parent].result = NodeResult::Branches;
            depth = self.nodes[parent].depth + 1;
        }
        self.nodes.push(SldNode { parent, depth, ..node });
        self.nodes.len() - 1
    }

    /// Gives the choice points from `barrier` on their branches, which will never be run.
    pub fn abandon(&mut self, barrier: usize, result: &NodeResult) {
        for Fork { node, branches } in self.forks.split_off(barrier.min(self.forks.len())).into_iter().rev() {
            for branch in branches.into_iter().filter(|_| node.is_some()) {
                if self.nodes.len() < self.most_nodes.saturating_add(MOST_GOALS) {
                    self.add(node, SldNode { result: result.clone(), ..branch });
                }
            }
        }
    }

    /// As `abandon`, for the one choice point at this position, which stays on the stack.
    pub fn disable(&mut self, position: usize) {
        let Fork { node, branches } = std::mem::take(&mut self.forks[position]);
        for branch in branches.into_iter().filter(|_| node.is_some()) {
            self.add(node, SldNode { result: NodeResult::Pruned, ..branch });
        }
    }

    /// The current branch has failed, and the machine goes back to its latest choice point, if it has one.
    pub fn backtrack(&mut self) {
        self.failed.extend(self.current.filter(|&node| self.nodes[node].result == NodeResult::Failure));
        self.current = self.forks.pop().and_then(|fork| fork.node);
        self.step = None;
    }
}

fn leaf(rule: Option<Source>, goals: Vec<Term>) -> SldNode {
    let unifier = Substitution::default();
    SldNode { parent: None, rule, unifier, goals, result: NodeResult::Failure, answer: Vec::new(), depth: 0 }
}

impl Machine<'_> {
    fn recorder(&mut self) -> &mut Recorder {
        self.recorder.as_mut().expect("these methods are called only while a tree is recorded")
    }

    /// Notes that a rule of the user's has been entered, and names its new variables after the depth.
    #[cold]
    pub fn record_rule(&mut self, rule: &CompiledRule, source: Source, scope: Scope) {
        let recorder = self.recorder();
        let depth = recorder.current.map_or(0, |node| recorder.nodes[node].depth + 1);
        let mut values = Vec::new();
        for (&var, address) in rule.variables.iter().zip(scope.frame as usize..) {
            let name = self.bank.signature.variable_name(var).unwrap_or("_");
            let name = if source == Source::Query { name.into() } else { format!("{name}{}", subscript(depth)) };
            let var = self.bank.signature.variable(&name);
            let cell = self.heap.cells[address];
            let is_new = self.heap.dereference(cell) == cell && cell.is_variable() && cell.address() >= self.step_start;
            if is_new {
                self.recorder().names.insert(cell, var);
            }
            if !scope.is_hidden {
                values.push((var, cell));
            }
        }
        self.recorder().step = Some((source, values));
    }

    #[cold]
    pub fn record_fact(&mut self, source: Source) {
        self.recorder().step = Some((source, Vec::new()));
    }

    /// Makes the node for the goals of a continuation, unless its first goal is the library's.
    #[cold]
    pub fn record_node(&mut self, position: Next) {
        let is_shown = match &self.continuations[position as usize].task {
            Task::Run { scope, .. } => !scope.is_hidden,
            Task::Commit { is_hidden, .. } => !is_hidden,
            Task::Collect(_) | Task::Store { .. } => false,
            Task::Done => true,
        };
        let recorder = self.recorder();
        let parent = recorder.current;
        let is_root = parent.is_none() && matches!(recorder.step, Some((Source::Query, _)));
        if !is_shown || parent.is_none() && !is_root {
            return;
        }
        let (rule, mut bound) = recorder.step.take().map_or((None, Vec::new()), |(rule, values)| (Some(rule), values));
        bound.extend(parent.and_then(|parent| recorder.variables.get(&parent)).into_iter().flatten());
        let is_at_limit = recorder.nodes.len() >= recorder.most_nodes
            || parent.is_some_and(|parent| recorder.nodes[parent].depth >= recorder.most_depth);
        if is_at_limit {
            return self.record_limit(parent);
        }
        let mut node = leaf(rule.filter(|_| !is_root), Vec::new());
        node.unifier = bound.into_iter().map(|(var, cell)| (var, self.named(cell, &mut Vec::new()))).collect();
        let mut variables = Vec::new();
        node.goals = self.goals_left(position, &mut variables);
        if position == 0 {
            let unknowns = self.heap.cells[..self.query.map_or(0, |query| query.unknowns.len())].to_vec();
            node.result =
                NodeResult::Success(unknowns.into_iter().map(|cell| self.named(cell, &mut variables)).collect());
        }
        let size = node.goals.iter().fold(0, |sum: u32, &goal| sum.saturating_add(self.bank.terms.size(goal)));
        if size > 10 * LARGEST_NODE {
            return self.record_limit(parent);
        }
        let recorder = self.recorder();
        let id = recorder.add(parent, node);
        recorder.variables.insert(id, variables);
        recorder.current = Some(id);
    }

    /// Reports what has been recorded since the last report.
    #[cold]
    pub fn trace(&mut self, watch: &mut Tracing) {
        let Some(recorder) = self.recorder.as_mut().filter(|_| watch.every_step) else { return };
        for node in &recorder.nodes[recorder.traced..] {
            watch.report(self.bank, Event::Node(Box::new(node.clone())));
        }
        recorder.traced = recorder.nodes.len();
        for node in recorder.failed.drain(..) {
            let SldNode { goals, depth, .. } = &recorder.nodes[node];
            if let Some(&goal) = goals.first() {
                watch.report(self.bank, Event::Failed { depth: depth + 1, goal });
            }
        }
    }

    /// The branch goes on below `parent`, and is not shown.
    fn record_limit(&mut self, parent: Option<usize>) {
        let recorder = self.recorder();
        recorder.current = None;
        let Some(parent) = parent else { return };
        let has_mark = recorder.nodes.last().is_some_and(|last| last.parent == Some(parent) && last.goals.is_empty());
        if !has_mark && recorder.nodes.len() < recorder.most_nodes.saturating_add(MOST_GOALS) {
            recorder.add(Some(parent), SldNode { result: NodeResult::CutOff, ..leaf(None, Vec::new()) });
        }
    }

    /// Notes the branches of the choice point that has just been pushed.
    #[cold]
    pub fn record_choice(&mut self) {
        let node = self.recorder().current;
        let mut branches = Vec::new();
        if let Some(choice) = self.choices.last().filter(|_| node.is_some()) {
            match choice.alternative.clone() {
                Alternative::Clauses { call, candidates, at } if !call.is_hidden => {
                    for &statement in candidates[at..].iter().take(MOST_GOALS) {
                        branches.extend(self.untried_clause(statement, call.goal));
                    }
                }
                Alternative::Branch { goals, scope, .. } if !scope.is_hidden => {
                    let next = choice.next;
                    let variables = &mut Vec::new();
                    let mut shown: Vec<Term> = goals.iter().map(|goal| self.shown(goal, scope, variables)).collect();
                    shown.extend(self.goals_left(next, variables));
                    branches.push(leaf(None, shown));
                }
                _ => {}
            }
        }
        self.recorder().forks.push(Fork { node, branches });
    }

    /// A branch that is shown as the head of a clause, if that fits the goal.
    fn untried_clause(&mut self, statement: u32, goal: u32) -> Option<SldNode> {
        let head = sides(self.procedures.formula(statement)).0?;
        let (cells, trail) = (self.heap.cells.len(), self.heap.trail.len());
        let copy = self.write(head);
        let fits = self.heap.unify(&self.bank.terms, copy, Cell::structure(goal as usize));
        self.heap.undo(cells, trail);
        self.heap.has_met_cycle = false;
        fits.then(|| leaf(Some(Source::Statement(statement)), vec![head]))
    }

    /// The goals of a continuation. Their unbound variables are added to `variables`.
    fn goals_left(&mut self, mut position: Next, variables: &mut Vec<(Var, Cell)>) -> Vec<Term> {
        let mut shown = Vec::new();
        while position != 0 && shown.len() < MOST_GOALS {
            let continuation = self.continuations[position as usize].clone();
            match continuation.task {
                Task::Run { goals, at, scope } if !scope.is_hidden => {
                    for goal in &goals[at as usize..] {
                        shown.push(self.shown(goal, scope, variables));
                    }
                }
                Task::Commit { is_hidden: false, kind, .. } => {
                    shown.push(self.bank.constant("!"));
                    if kind == Commitment::Refute {
                        shown.push(self.bank.constant("fail"));
                        break;
                    }
                }
                _ => {}
            }
            position = continuation.next;
        }
        shown
    }

    /// A goal as a term, with the values that its variables have now.
    fn shown(&mut self, goal: &Goal, scope: Scope, variables: &mut Vec<(Var, Cell)>) -> Term {
        let mut conjunction = |machine: &mut Self, goals: &[Goal]| {
            let terms: Vec<Term> = goals.iter().map(|goal| deep(|| machine.shown(goal, scope, variables))).collect();
            let joined =
                terms.into_iter().rev().reduce(|rest, first| machine.bank.apply(",", Kind::Function, &[first, rest]));
            joined.unwrap_or_else(|| machine.bank.constant("true"))
        };
        let (name, args) = match goal {
            Goal::Atom { predicate, args, .. } => {
                let args: Vec<Term> = args.iter().map(|arg| self.shown_pattern(arg, scope, variables)).collect();
                return self.bank.terms.app(*predicate, &args);
            }
            Goal::Or(first, second) => (";", vec![conjunction(self, first), conjunction(self, second)]),
            Goal::If { condition, then, otherwise, is_soft, .. } => {
                let arrow = if *is_soft { "*->" } else { "->" };
                let sides = vec![conjunction(self, condition), conjunction(self, then)];
                match otherwise {
                    Some(otherwise) => {
                        (";", vec![self.bank.apply(arrow, Kind::Function, &sides), conjunction(self, otherwise)])
                    }
                    None => (arrow, sides),
                }
            }
            Goal::Not { goals, .. } => ("\\+", vec![conjunction(self, goals)]),
            Goal::Call(goals) => ("call", vec![conjunction(self, goals)]),
        };
        self.bank.apply(name, Kind::Function, &args)
    }

    fn shown_pattern(&mut self, pattern: &Pattern, scope: Scope, variables: &mut Vec<(Var, Cell)>) -> Term {
        match pattern {
            Pattern::First(register) | Pattern::Again(register) => {
                self.named(self.heap.cells[scope.frame as usize + register], variables)
            }
            Pattern::Ground(cell) => self.named(*cell, variables),
            Pattern::Compound(symbol, args) => {
                let args: Vec<Term> = args.iter().map(|arg| self.shown_pattern(arg, scope, variables)).collect();
                self.bank.terms.app(*symbol, &args)
            }
        }
    }

    /// The term that a cell stands for, with names for its variables. Those are added to `variables`.
    fn named(&mut self, cell: Cell, variables: &mut Vec<(Var, Cell)>) -> Term {
        let term = self.read(cell);
        let mut names = Vec::new();
        for variable in self.variables(&[cell]) {
            let known = self.recorder().names.get(&variable).copied();
            let var = known.unwrap_or_else(|| self.bank.signature.variable(&format!("_G{}", variable.address())));
            if !variables.contains(&(var, variable)) {
                variables.push((var, variable));
            }
            names.push(var);
        }
        self.bank.terms.map_vars(term, &mut |var| names[var.index()].into())
    }
}
