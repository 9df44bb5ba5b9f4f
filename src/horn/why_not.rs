//! Why a goal does not follow: the rules that could have concluded it, and how far each got.
//!
//! The query is run with tabling, taking subgoals from left to right. Once that has ended, its items show for each goal
//! and rule the furthest subgoal that was reached. That subgoal had no solution, and is explained in the same way. With
//! `flies(X) :- bird(X), light(X)` and `bird(emu)`, the goal `flies(emu)` fails because `light(emu)` does, for which
//! there is no rule.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::atoms::numbered;
use super::earley::{ChannelId, Direction, Earley, FactId};
use super::program::Program;
use super::rules::{BUILT_IN, RuleId};
use super::{Request, Tracing};
use crate::evidence::Closure;
use crate::logic::{Bank, ClauseId, InputClause, Source, Term};

/// How many levels of subgoals are explained.
const DEPTH: usize = 6;
/// How many rules or premises are shown at each level.
const BREADTH: usize = 8;
/// How many of a proof's negations are explained.
const MOST_NEGATIONS: usize = 100;

/// A goal that has no solution.
#[derive(Clone, Debug)]
pub struct Failure {
    pub goal: Term,
    pub because: Because,
}

impl Failure {
    /// Appends the atoms of all the goals and rules in this explanation.
    pub fn add_atoms(&self, atoms: &mut Vec<Term>) {
        atoms.push(self.goal);
        if let Because::Rules(rules) = &self.because {
            for (rule, subgoal) in rules {
                atoms.extend(rule.clause.iter().map(|literal| literal.atom()));
                subgoal.add_atoms(atoms);
            }
        }
    }
}

/// Why a goal has no solution.
#[derive(Clone, Debug)]
pub enum Because {
    /// No reason is given, as the goal lies too deep or has been explained already.
    Omitted,
    /// Each rule whose head fits, with the first subgoal that it could not solve.
    Rules(Vec<(InputClause, Failure)>),
    /// The goal is built in, and false.
    False,
    /// The goal is a negation, and this is the proof of the atom that it negates.
    NegatedGoalHolds(Success),
}

/// The top few levels of the proof of an atom.
#[derive(Clone, Debug)]
pub struct Success {
    pub atom: Term,
    /// Where the rule that gives the atom comes from. `None` for a built-in atom.
    pub source: Option<Source>,
    pub is_fact: bool,
    pub premises: Vec<Success>,
}

/// For each alternative of the query, the subgoal at which it fails. Empty if tabling does not end within the request.
pub fn why_not(program: &Program, bank: &mut Bank, request: &Request) -> Vec<Failure> {
    let mut earley = Earley::new(program, bank, Direction::LEFT_TO_RIGHT, request);
    if earley.saturate(&mut Tracing::default(), |_| false) != Ok(true) {
        return Vec::new();
    }
    let mut explainer = Explainer::new(earley, program);
    let roots = program.roots().filter_map(|goal| explainer.furthest.get(&explainer.earley.table_of(goal)?));
    let goals: Vec<Term> =
        roots.flat_map(|rules| rules.range(program.first_goal..)).filter_map(|(_, attempt)| attempt.stuck_at).collect();
    goals.into_iter().take(BREADTH).map(|goal| explainer.explain(goal, DEPTH)).collect()
}

/// Evidence that the `negations` hold: a closure for the checker, and for the first few, why the negated goal fails.
/// `None` if the request's work is not enough.
pub fn justify_negations(
    program: &Program,
    negations: &[Term],
    bank: &mut Bank,
    request: &Request,
) -> Option<(Closure, Vec<(Term, Failure)>)> {
    let mut earley = Earley::new(program, bank, Direction::LEFT_TO_RIGHT, request);
    earley.negations_hold(negations).ok()??;
    let closure = earley.closure(false);
    let mut explainer = Explainer::new(earley, program);
    let mut failures = Vec::new();
    for &negation in negations.iter().take(MOST_NEGATIONS) {
        explainer.explained.clear();
        if let Some(goal) = explainer.earley.bank.negated(negation) {
            failures.push((negation, explainer.explain(goal, DEPTH / 2)));
        }
    }
    Some((closure, failures))
}

/// How far a rule got for one goal.
#[derive(Clone, Copy)]
struct Attempt {
    /// The number of subgoals solved.
    solved: u32,
    /// The subgoal that came next, unless the rule was finished.
    stuck_at: Option<Term>,
}

struct Explainer<'a> {
    earley: Earley<'a>,
    program: &'a Program<'a>,
    /// For each table, the best attempt of each rule.
    furthest: FxHashMap<ChannelId, BTreeMap<RuleId, Attempt>>,
    /// The goals explained so far. Each is explained only once.
    explained: FxHashSet<Term>,
}

impl<'a> Explainer<'a> {
    fn new(earley: Earley<'a>, program: &'a Program) -> Explainer<'a> {
        let mut furthest = FxHashMap::<ChannelId, BTreeMap<RuleId, Attempt>>::default();
        for item in &earley.items {
            let attempt = Attempt { solved: item.solved, stuck_at: item.awaits.map(|subgoal| subgoal.atom) };
            let best = furthest.entry(item.table).or_default().entry(item.rule).or_insert(attempt);
            if attempt.solved > best.solved {
                *best = attempt;
            }
        }
        Explainer { earley, program, furthest, explained: FxHashSet::default() }
    }

    fn explain(&mut self, goal: Term, depth: usize) -> Failure {
        let bank = &mut *self.earley.bank;
        let goal = numbered(goal, &mut bank.terms);
        let is_builtin = bank.signature.builtin(bank.terms.symbol(goal)).is_some();
        let because = if is_builtin { self.explain_builtin(goal) } else { self.explain_rules(goal, depth) };
        Failure { goal, because }
    }

    fn explain_builtin(&mut self, goal: Term) -> Because {
        let table = self.earley.bank.negated(goal).and_then(|negated| self.earley.table_of(negated));
        match table.and_then(|table| self.earley.first_fact(table)) {
            Some(fact) => Because::NegatedGoalHolds(self.success(fact, DEPTH / 2)),
            None => Because::False,
        }
    }

    fn explain_rules(&mut self, goal: Term, depth: usize) -> Because {
        let Some(attempts) = self.earley.table_of(goal).and_then(|table| self.furthest.get(&table)) else {
            return Because::Rules(Vec::new());
        };
        if depth == 0 || !self.explained.insert(goal) {
            return Because::Omitted;
        }
        let stuck: Vec<(RuleId, Term)> =
            attempts.iter().take(BREADTH).filter_map(|(&rule, attempt)| Some((rule, attempt.stuck_at?))).collect();
        let mut rules = Vec::new();
        for (rule, subgoal) in stuck {
            rules.push((self.program.task.clause(ClauseId(rule)).clone(), self.explain(subgoal, depth - 1)));
        }
        Because::Rules(rules)
    }

    fn success(&self, fact: FactId, depth: usize) -> Success {
        let reason = self.earley.reason(fact);
        let shown = if depth > 0 { BREADTH } else { 0 };
        Success {
            atom: reason.atom,
            source: (reason.rule != BUILT_IN).then(|| self.program.task.clause(ClauseId(reason.rule)).source),
            is_fact: reason.premises.is_empty(),
            premises: reason.premises.iter().take(shown).map(|&fact| self.success(fact, depth - 1)).collect(),
        }
    }
}
