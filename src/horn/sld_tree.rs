//! The top of the SLD tree, as a course draws it: every branch, also those that Prolog would never come to.
//!
//! A rule's variables get the depth as an index. The leftmost goal is taken, but for a test that has to wait.

use std::collections::VecDeque;

use super::atoms::{numbered, unit};
use super::builtins::Builtins;
use super::earley::{Direction, Earley};
use super::{Program, Request};
use crate::logic::{
    Bank, Builtin, Clause, ClauseId, Limits, Literal, Source, Substitution, Term, Var, disagreements, head_and_body,
};
use crate::textbook_proofs::Bindings;

const MOST_NODES: usize = 120;
/// In symbols, of all the goals of a node.
const LARGEST: u32 = 300;
const WORK_FOR_NEGATION: u64 = 1_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It has children.
    Branches,
    /// No goal is left. These are the values of the query's unknowns.
    Success(Vec<Term>),
    Failure,
    /// It has the goals of a node above it.
    Loop,
    CutOff,
}

#[derive(Clone, Debug)]
pub struct SldNode {
    /// It comes before this node.
    pub parent: Option<usize>,
    /// The rule that leads here, unless a built-in goal does, and what it does to the variables.
    pub rule: Option<Source>,
    pub unifier: Substitution,
    pub goals: Vec<Term>,
    pub fate: Fate,
    answer: Vec<Term>,
    depth: usize,
}

struct Grower<'a> {
    program: &'a Program<'a>,
    bank: &'a mut Bank,
    builtins: Builtins,
    nodes: Vec<SldNode>,
}

/// Level by level, so that an endless branch leaves room for the others.
pub fn sld_tree(program: &Program, bank: &mut Bank, depth: usize) -> Vec<SldNode> {
    let mut grower = Grower { program, bank, builtins: Builtins::default(), nodes: Vec::new() };
    for rule in (program.first_goal..program.size()).filter(|&rule| program.is_query(rule)) {
        let (clause, terms) = (&program.task.clause(ClauseId(rule)).clause, &grower.bank.terms);
        let (head, goals) = head_and_body(clause);
        if head.is_none_or(|head| Some(terms.symbol(head)) == program.task.answer) {
            let answer = head.map_or(Vec::new(), |head| terms.args(head).into());
            let (parent, rule, unifier) = Default::default();
            grower.nodes.push(SldNode { parent, rule, unifier, goals, fate: Fate::CutOff, answer, depth: 0 });
        }
    }
    let mut pending: VecDeque<usize> = (0..grower.nodes.len()).collect();
    while let Some(at) = pending.pop_front() {
        let before = grower.nodes.len();
        grower.nodes[at].fate = grower.grow(at, depth);
        pending.extend(before..grower.nodes.len());
    }
    grower.nodes
}

impl Grower<'_> {
    fn pattern(&mut self, node: usize) -> Clause {
        let goals: Clause = self.nodes[node].goals.iter().map(|&goal| Literal::new(false, goal)).collect();
        goals.numbered(&mut self.bank.terms)
    }

    fn grow(&mut self, at: usize, depth: usize) -> Fate {
        let (node, pattern) = (self.nodes[at].clone(), self.pattern(at));
        let above: Vec<usize> = std::iter::successors(node.parent, |&other| self.nodes[other].parent).collect();
        let size = node.goals.iter().fold(0, |sum: u32, &goal| sum.saturating_add(self.bank.terms.size(goal)));
        if node.goals.is_empty() {
            return Fate::Success(node.answer);
        } else if above.into_iter().any(|other| self.pattern(other) == pattern) {
            return Fate::Loop;
        }
        let Some(children) = (0..node.goals.len()).find_map(|place| self.children(at, place)) else {
            return Fate::CutOff;
        };
        if children.is_empty() {
            Fate::Failure
        } else if node.depth >= depth || size > LARGEST || self.nodes.len() + children.len() > MOST_NODES {
            Fate::CutOff
        } else {
            self.nodes.extend(children);
            Fate::Branches
        }
    }

    /// `None` if the goal at this place cannot be run yet.
    fn children(&mut self, at: usize, place: usize) -> Option<Vec<SldNode>> {
        let (program, goal) = (self.program, self.nodes[at].goals[place]);
        let numbered = numbered(goal, &mut self.bank.terms);
        let fact = match self.bank.signature.builtin(self.bank.terms.symbol(goal)) {
            None => {
                let rules = program.rules_for(&self.bank.terms, numbered).all().take(100 * MOST_NODES);
                let resolve = |rule| {
                    let input = program.task.clause(ClauseId(rule));
                    let clause = self.indexed(&input.clause, self.nodes[at].depth + 1);
                    let (head, body) = head_and_body(&clause);
                    Some(SldNode { rule: Some(input.source), ..self.resolvent(at, place, head?, &body)? })
                };
                return Some(rules.filter_map(resolve).take(MOST_NODES).collect());
            }
            Some(Builtin::Fails(_)) => {
                self.bank.terms.is_ground(goal).then_some(())?;
                let request = Request::plain(WORK_FOR_NEGATION, &Limits::default().for_work(WORK_FOR_NEGATION));
                let mut earley = Earley::new(program, self.bank, Direction::Backward { reorder: false }, &request);
                earley.all_fail(&[goal]).ok()??.0.then_some(goal)
            }
            Some(Builtin::Unify) => {
                let (predicate, left) = (self.bank.terms.symbol(goal), self.bank.terms.arg(goal, 0));
                Some(self.bank.terms.app(predicate, &[left; 2]))
            }
            Some(builtin) => {
                let solved = self.builtins.solve(builtin, numbered, self.bank);
                let values = Bindings::subsumption(&unit(numbered), &unit(goal), &mut self.bank.terms)?;
                solved.ok()?.map(|fact| values.apply(&mut self.bank.terms, fact))
            }
        };
        Some(fact.and_then(|fact| self.resolvent(at, place, fact, &[])).into_iter().collect())
    }

    fn indexed(&mut self, clause: &Clause, depth: usize) -> Clause {
        let index: String =
            depth.to_string().chars().filter_map(|digit| char::from_u32(digit as u32 + 0x2050)).collect();
        let Bank { signature, terms } = &mut *self.bank;
        clause.map_vars(terms, |var: Var| {
            let name = format!("{}{index}", signature.variable_name(var).unwrap_or("_"));
            signature.variable(&name).into()
        })
    }

    fn resolvent(&mut self, at: usize, place: usize, head: Term, body: &[Term]) -> Option<SldNode> {
        let (node, terms) = (&self.nodes[at], &mut self.bank.terms);
        // The head comes first, so that its variables give way to the goal's.
        let last = disagreements(terms, head, node.goals[place]).pop();
        let unifier = last.map_or(Ok(Substitution::default()), |last| last.outcome).ok()?;
        let mut instances = |all: &[Term]| all.iter().map(|&term| unifier.apply(terms, term)).collect();
        let goals = instances(&[&node.goals[..place], body, &node.goals[place + 1..]].concat());
        let (answer, depth) = (instances(&node.answer), node.depth + 1);
        Some(SldNode { parent: Some(at), rule: None, unifier, goals, fate: Fate::CutOff, answer, depth })
    }
}
