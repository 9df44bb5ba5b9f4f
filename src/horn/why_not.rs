//! Why a goal does not follow: the rules that could have concluded it, and how far each got.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::atoms::numbered;
use super::earley::{Direction, Earley};
use super::program::Program;
use super::rules::{BUILT_IN, RuleId};
use super::{Request, Watch};
use crate::evidence::Closure;
use crate::logic::{Bank, ClauseId, InputClause, Source, Term};

/// How many levels of subgoals are explained, and how many rules at each.
const DEPTH: usize = 6;
const BREADTH: usize = 8;
/// How many negations of a proof are explained.
const MOST_DENIED: usize = 100;

/// A goal that has no solution.
#[derive(Clone, Debug)]
pub struct Failure {
    pub goal: Term,
    pub because: Because,
}

impl Failure {
    /// Those of its goals and of its rules.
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

#[derive(Clone, Debug)]
pub enum Because {
    /// That is not gone into.
    Unsaid,
    /// Each rule whose head fits, with the first subgoal that it could not solve.
    Rules(Vec<(InputClause, Failure)>),
    /// It is built in, and false.
    False,
    /// It is a negation, and this is the proof of what it denies.
    Defeated(Success),
}

/// An atom with the rule that gives it, unless it is built in, and with the top of that rule's premises.
#[derive(Clone, Debug)]
pub struct Success {
    pub atom: Term,
    pub source: Option<Source>,
    pub is_fact: bool,
    pub premises: Vec<Success>,
}

/// The first subgoal of each alternative of the query that fails. Empty if tabling does not end within the request.
pub fn why_not(program: &Program, bank: &mut Bank, request: &Request) -> Vec<Failure> {
    let mut earley = Earley::new(program, bank, Direction::Backward { reorder: false }, request);
    if earley.saturate(&mut Watch::default(), |_| false) != Ok(true) {
        return Vec::new();
    }
    let mut explainer = Explainer::new(earley, program);
    let roots = program.roots().filter_map(|goal| explainer.furthest.get(&explainer.earley.table_of(goal)?));
    let goals: Vec<Term> =
        roots.flat_map(|rules| rules.range(program.first_goal..)).filter_map(|(_, attempt)| attempt.1).collect();
    goals.into_iter().take(BREADTH).map(|goal| explainer.explain(goal, DEPTH)).collect()
}

/// What shows that the negations hold, and why the first few do. `None` if the request's
/// work is not enough.
pub fn deny(
    program: &Program,
    negations: &[Term],
    bank: &mut Bank,
    request: &Request,
) -> Option<(Closure, Vec<(Term, Failure)>)> {
    let mut earley = Earley::new(program, bank, Direction::Backward { reorder: false }, request);
    earley.all_fail(negations).ok()??;
    let closure = earley.closure(false);
    let mut explainer = Explainer::new(earley, program);
    let explain = |&negation: &Term| {
        explainer.explained.clear();
        explainer.earley.bank.negated(negation).map(|goal| (negation, explainer.explain(goal, DEPTH / 2)))
    };
    Some((closure, negations.iter().take(MOST_DENIED).filter_map(explain).collect()))
}

/// How many subgoals a rule has solved at best, and the one at which it then stopped.
type Attempt = (u32, Option<Term>);

struct Explainer<'a> {
    earley: Earley<'a>,
    program: &'a Program<'a>,
    /// By table.
    furthest: FxHashMap<u32, BTreeMap<RuleId, Attempt>>,
    explained: FxHashSet<Term>,
}

impl<'a> Explainer<'a> {
    fn new(earley: Earley<'a>, program: &'a Program) -> Explainer<'a> {
        let mut furthest = FxHashMap::<u32, BTreeMap<RuleId, Attempt>>::default();
        for item in &earley.items {
            let attempt = (item.solved, item.awaits.map(|awaits| awaits.0));
            let best = furthest.entry(item.table).or_default().entry(item.rule).or_insert(attempt);
            *best = if item.solved > best.0 { attempt } else { *best };
        }
        Explainer { earley, program, furthest, explained: FxHashSet::default() }
    }

    fn explain(&mut self, goal: Term, depth: usize) -> Failure {
        let goal = numbered(goal, &mut self.earley.bank.terms);
        let bank = &mut *self.earley.bank;
        if bank.signature.builtin(bank.terms.symbol(goal)).is_some() {
            let fact = bank.negated(goal).and_then(|denied| self.earley.first_fact(self.earley.table_of(denied)?));
            return Failure {
                goal,
                because: fact.map_or(Because::False, |fact| Because::Defeated(self.success(fact, DEPTH / 2))),
            };
        }
        let rules = self.earley.table_of(goal).and_then(|table| self.furthest.get(&table));
        let is_wanted = rules.is_none() || depth > 0 && self.explained.insert(goal);
        let attempts: Vec<(RuleId, Term)> =
            rules.into_iter().flatten().take(BREADTH).filter_map(|(&rule, attempt)| Some((rule, attempt.1?))).collect();
        let explain =
            |(rule, subgoal)| (self.program.task.clause(ClauseId(rule)).clone(), self.explain(subgoal, depth - 1));
        Failure {
            goal,
            because: if is_wanted {
                Because::Rules(attempts.into_iter().map(explain).collect())
            } else {
                Because::Unsaid
            },
        }
    }

    fn success(&self, fact: u32, depth: usize) -> Success {
        let reason = self.earley.reason(fact);
        Success {
            atom: reason.atom,
            source: (reason.rule != BUILT_IN).then(|| self.program.task.clause(ClauseId(reason.rule)).source),
            is_fact: reason.premises.is_empty(),
            premises: reason
                .premises
                .iter()
                .take(if depth > 0 { BREADTH } else { 0 })
                .map(|&fact| self.success(fact, depth - 1))
                .collect(),
        }
    }
}
