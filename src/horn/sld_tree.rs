//! The top of the SLD tree, as a textbook draws it: every branch, also those that Prolog would never reach.
//!
//! A node is a list of goals. Its children are the resolvents of its leftmost goal with each rule, but a built-in goal
//! that lacks an argument is passed over. A rule's variables get the depth as a subscript, so `X` becomes `X₂`. The
//! tree is small, so this module works on plain terms and does not use the machine in `sld`.

use std::collections::VecDeque;

use super::atoms::{numbered, unit};
use super::builtins::Builtins;
use super::earley::{Direction, Earley};
use super::{Program, Request};
use crate::logic::{
    Bank, Builtin, Clause, ClauseId, Limits, Literal, Source, Substitution, Term, Var, disagreements, head_and_body,
};
use crate::textbook_proofs::Bindings;

pub const MOST_NODES: usize = 120;
/// The most rules that are tried for one goal.
const MOST_RULES_TRIED: usize = 100 * MOST_NODES;
/// A node whose goals have more symbols than this is not expanded.
pub const LARGEST_NODE: u32 = 300;
const WORK_FOR_NEGATION: u64 = 1_000_000;

/// What becomes of a node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NodeResult {
    /// The node has children.
    Branches,
    /// No goal is left. These are the values of the query's unknowns.
    Success(Vec<Term>),
    Failure,
    /// The node has the same goals as one of its ancestors, but for the names of variables.
    Loop,
    /// The node is not expanded: it or the tree is too large, or none of its goals can be run.
    CutOff,
    /// A cut has removed the branch before it was run. If it is a clause, its one goal is that clause's head.
    Pruned,
    /// As `Pruned`, but the search has ended before it came to the branch.
    NotTried,
}

#[derive(Clone, Debug)]
pub struct SldNode {
    /// The parent's place in the list of nodes, which is before this node's.
    pub parent: Option<usize>,
    /// The rule that leads here. `None` at a root and after a built-in goal.
    pub rule: Option<Source>,
    pub unifier: Substitution,
    pub goals: Vec<Term>,
    pub result: NodeResult,
    /// What the query's unknowns stand for so far.
    pub(super) answer: Vec<Term>,
    pub depth: usize,
}

struct TreeBuilder<'a> {
    program: &'a Program<'a>,
    bank: &'a mut Bank,
    builtins: Builtins,
    nodes: Vec<SldNode>,
}

/// The nodes down to `depth`. They are made level by level, so that an endless branch leaves room for the others.
pub fn sld_tree(program: &Program, bank: &mut Bank, depth: usize) -> Vec<SldNode> {
    let mut builder = TreeBuilder { program, bank, builtins: Builtins::new(&program.task.limits), nodes: Vec::new() };
    for rule in (program.first_goal..program.size()).filter(|&rule| program.is_query(rule)) {
        let clause = &program.task.clause(ClauseId(rule)).clause;
        let terms = &builder.bank.terms;
        let (head, goals) = head_and_body(clause);
        if head.is_none_or(|head| Some(terms.symbol(head)) == program.task.answer) {
            let answer = head.map_or(Vec::new(), |head| terms.args(head).into());
            let unifier = Substitution::default();
            builder.nodes.push(SldNode {
                parent: None,
                rule: None,
                unifier,
                goals,
                result: NodeResult::CutOff,
                answer,
                depth: 0,
            });
        }
    }
    let mut pending: VecDeque<usize> = (0..builder.nodes.len()).collect();
    while let Some(at) = pending.pop_front() {
        let before = builder.nodes.len();
        builder.nodes[at].result = builder.expand(at, depth);
        pending.extend(before..builder.nodes.len());
    }
    builder.nodes
}

/// The number in lowered digits, such as `₁₂`.
pub fn subscript(number: usize) -> String {
    let lowered = |digit: char| char::from_u32(digit as u32 - '0' as u32 + '₀' as u32);
    number.to_string().chars().filter_map(lowered).collect()
}

impl TreeBuilder<'_> {
    /// A node's goals with their variables numbered from 0, so that variants are equal.
    fn pattern(&mut self, node: usize) -> Clause {
        let goals: Clause = self.nodes[node].goals.iter().map(|&goal| Literal::new(false, goal)).collect();
        goals.numbered(&mut self.bank.terms)
    }

    /// Adds the children of the node `at`, unless it is to be a leaf.
    fn expand(&mut self, at: usize, depth: usize) -> NodeResult {
        let node = self.nodes[at].clone();
        let pattern = self.pattern(at);
        let ancestors: Vec<usize> = std::iter::successors(node.parent, |&other| self.nodes[other].parent).collect();
        let size = node.goals.iter().fold(0, |sum: u32, &goal| sum.saturating_add(self.bank.terms.size(goal)));
        if node.goals.is_empty() {
            return NodeResult::Success(node.answer);
        } else if ancestors.into_iter().any(|other| self.pattern(other) == pattern) {
            return NodeResult::Loop;
        }
        let Some(children) = (0..node.goals.len()).find_map(|place| self.children(at, place)) else {
            return NodeResult::CutOff;
        };
        if children.is_empty() {
            NodeResult::Failure
        } else if node.depth >= depth || size > LARGEST_NODE || self.nodes.len() + children.len() > MOST_NODES {
            NodeResult::CutOff
        } else {
            self.nodes.extend(children);
            NodeResult::Branches
        }
    }

    /// The resolvents on the goal at `place`. `None` if that goal cannot be run yet.
    fn children(&mut self, at: usize, place: usize) -> Option<Vec<SldNode>> {
        let program = self.program;
        let goal = self.nodes[at].goals[place];
        let call = numbered(goal, &mut self.bank.terms);
        if let Some(builtin) = self.bank.signature.builtin(self.bank.terms.symbol(goal)) {
            let fact = self.solve_builtin(builtin, goal, call)?;
            return Some(fact.and_then(|fact| self.resolvent(at, place, fact, &[])).into_iter().collect());
        }
        let rules = program.rules_for(&self.bank.terms, call).all().take(MOST_RULES_TRIED);
        let resolve = |rule| {
            let input = program.task.clause(ClauseId(rule));
            let clause = self.subscripted(&input.clause, self.nodes[at].depth + 1);
            let (head, body) = head_and_body(&clause);
            Some(SldNode { rule: Some(input.source), ..self.resolvent(at, place, head?, &body)? })
        };
        Some(rules.filter_map(resolve).take(MOST_NODES).collect())
    }

    /// A true atom for a built-in goal to unify with: `Some(None)` if the goal is false, and `None` if it cannot be
    /// run. `call` is the goal with its variables numbered from 0.
    fn solve_builtin(&mut self, builtin: Builtin, goal: Term, call: Term) -> Option<Option<Term>> {
        match builtin {
            Builtin::Fails(_) if !self.bank.terms.is_ground(goal) => None,
            Builtin::Fails(_) => {
                let request = Request::plain(WORK_FOR_NEGATION, &Limits::default().for_work(WORK_FOR_NEGATION));
                let mut earley = Earley::new(self.program, self.bank, Direction::LEFT_TO_RIGHT, &request);
                Some(earley.negations_hold(&[goal]).ok()??.then_some(goal))
            }
            Builtin::Unify => {
                let terms = &mut self.bank.terms;
                let left = terms.arg(goal, 0);
                Some(Some(terms.app(terms.symbol(goal), &[left; 2])))
            }
            _ => {
                let solved = self.builtins.solve(builtin, call, self.bank);
                let renaming = Bindings::subsumption(&unit(call), &unit(goal), &mut self.bank.terms)?;
                Some(solved.ok()?.map(|fact| renaming.apply(&mut self.bank.terms, fact)))
            }
        }
    }

    /// The clause with `depth` as a subscript on each variable.
    fn subscripted(&mut self, clause: &Clause, depth: usize) -> Clause {
        let subscript = subscript(depth);
        let Bank { signature, terms } = &mut *self.bank;
        clause.map_vars(terms, |var: Var| {
            let name = format!("{}{subscript}", signature.variable_name(var).unwrap_or("_"));
            signature.variable(&name).into()
        })
    }

    /// The child of the node `at` in which `body` replaces the goal at `place`, if that goal unifies with `head`.
    fn resolvent(&mut self, at: usize, place: usize, head: Term, body: &[Term]) -> Option<SldNode> {
        let node = &self.nodes[at];
        let terms = &mut self.bank.terms;
        // The head comes first, so that its variables are the ones bound, and the goal's keep their names.
        let last = disagreements(terms, head, node.goals[place]).pop();
        let unifier = last.map_or(Ok(Substitution::default()), |last| last.outcome).ok()?;
        let mut instances = |all: &[Term]| all.iter().map(|&term| unifier.apply(terms, term)).collect();
        let goals = instances(&[&node.goals[..place], body, &node.goals[place + 1..]].concat());
        let answer = instances(&node.answer);
        let depth = node.depth + 1;
        Some(SldNode { parent: Some(at), rule: None, unifier, goals, result: NodeResult::CutOff, answer, depth })
    }
}
