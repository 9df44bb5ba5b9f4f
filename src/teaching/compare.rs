//! How two formulas stand to each other, given a knowledge base. This is for marking a translation into logic.
//!
//! The prover is asked twice: does the second follow from the first, and does the first follow from the second? If the
//! input was ambiguous, both are asked again under each other reading, to see whether the result depends on the guess.

use std::sync::Arc;

use crate::knowledge::KnowledgeBase;
use crate::knowledge::doubts::{TIME_DIVISOR, read_again};
use crate::logic::{Claim, Formula, Limits, Problem, Query, Statement, sort};
use crate::solve::{Error, Options, Outcome, Prepared, Solver};
use crate::syntax::{Diagnostic, SourceFile, guess};

const NAMES: [&str; 2] = ["first formula", "second formula"];

/// How two formulas stand to each other.
// Its public methods are in `api/teaching.rs`.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// Whether the second follows from the first, and whether the first follows from the second.
    pub(crate) outcomes: [Outcome; 2],
    pub(crate) doubts: Vec<String>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// The strength of the first formula, relative to the second.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strength {
    Equivalent,
    Stronger,
    Weaker,
    Independent,
}

impl Strength {
    /// `None` unless both directions are decided.
    pub fn of(outcomes: &[Outcome; 2]) -> Option<Strength> {
        if !outcomes.iter().all(|outcome| outcome.status.is_decided()) {
            return None;
        }
        Some(match outcomes.each_ref().map(|outcome| outcome.status.is_refutation()) {
            [true, true] => Strength::Equivalent,
            [true, false] => Strength::Stronger,
            [false, true] => Strength::Weaker,
            [false, false] => Strength::Independent,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Strength::Equivalent => "equivalent",
            Strength::Stronger => "stronger",
            Strength::Weaker => "weaker",
            Strength::Independent => "independent",
        }
    }

    /// A sentence without its full stop.
    pub fn claim(self) -> String {
        match self {
            Strength::Equivalent | Strength::Independent => format!("The two are {}", self.name()),
            Strength::Stronger | Strength::Weaker => format!("The first is {} than the second", self.name()),
        }
    }
}

impl Comparison {
    /// `None` if it is unknown. One direction that fails is enough for a no.
    pub(crate) fn are_equivalent(&self) -> Option<bool> {
        let fails = |outcome: &Outcome| outcome.status.is_decided() && !outcome.status.is_refutation();
        if self.outcomes.iter().any(fails) { Some(false) } else { Strength::of(&self.outcomes).map(|_| true) }
    }

    pub(crate) fn is_checked(&self) -> bool {
        self.outcomes.iter().all(|outcome| outcome.evidence.is_checked())
    }
}

/// The formulas are read as statements, so a free variable is universal in both.
pub fn compare(mut knowledge: KnowledgeBase, formulas: [&str; 2], options: &Options) -> Result<Comparison, Error> {
    let limits = options.limits();
    let first_file = knowledge.problem.files.len();
    let queries_before = knowledge.problem.queries.len();
    let files = NAMES.iter().zip(formulas).map(|(name, formula)| SourceFile::text(&format!("<{name}>"), formula));
    knowledge.extend(files.collect(), true, &limits, &|_| Ok(()))?;
    super::require_logic(&knowledge.problem, &knowledge.bank)?;
    if knowledge.problem.queries.len() > queries_before {
        return Err(Error::Engine("expected two formulas, found a query".into()));
    }
    let pair = Pair { knowledge: &knowledge, first_file };
    let outcomes = pair.ask_both_ways(options, &limits)?;
    let doubts = match Strength::of(&outcomes) {
        Some(strength) => pair.doubts(strength, options, &limits),
        None => Vec::new(),
    };
    Ok(Comparison { outcomes, doubts, warnings: knowledge.warnings })
}

/// A knowledge base to which the two formulas have been added, as a file each.
#[derive(Clone, Copy)]
struct Pair<'a> {
    knowledge: &'a KnowledgeBase,
    /// The index of the first formula's file. The second's comes next.
    first_file: usize,
}

impl Pair<'_> {
    fn ask_both_ways(self, options: &Options, limits: &Limits) -> Result<[Outcome; 2], Error> {
        let half = limits.fraction(2);
        Ok([self.ask(1, options, &half)?, self.ask(0, options, limits)?])
    }

    /// Asks whether the formula with the index `asked`, 0 or 1, follows from all other statements.
    fn ask(self, asked: usize, options: &Options, limits: &Limits) -> Result<Outcome, Error> {
        let KnowledgeBase { problem, bank, .. } = self.knowledge;
        let is_asked = |statement: &Statement| statement.place.file as usize == self.first_file + asked;
        let (goals, given): (Vec<_>, Vec<_>) = problem.statements.iter().cloned().partition(is_asked);
        let goal = conjunction(goals).ok_or_else(|| Error::Engine(format!("the {} is no formula", NAMES[asked])))?;
        let query = Query::new(goal, Vec::new());
        let statements = given.into_iter().collect();
        let problem = Arc::new(Problem { statements, queries: vec![query.clone()], ..Problem::clone(problem) });
        let prepared = Prepared::for_one_question(bank, &problem, limits)?;
        let solver = Solver { prepared: &prepared, options, is_first_question: true };
        let mut outcome = solver.ask(prepared.bank.clone(), Some(query), limits, &mut |_, _| {})?;
        outcome.query_name = NAMES[asked];
        // A countermodel says more here than the rules that failed.
        if outcome.evidence.proof().is_none() {
            outcome.explanation.failures.clear();
            outcome.explanation.witnesses.clear();
        }
        Ok(outcome)
    }

    /// Reverses each kind of guess in turn, and describes those readings under which the result may not be `strength`.
    fn doubts(self, strength: Strength, options: &Options, limits: &Limits) -> Vec<String> {
        let mut guesses: Vec<_> =
            self.knowledge.context.guesses.iter().filter(|guess| guess.query.is_none()).cloned().collect();
        sort::by_key(&mut guesses, |guess| guess.choice);
        let brief = limits.with_grace().within(options.time_limit / TIME_DIVISOR);
        let verdict_only = Options { proofs: false, illustrate: false, ..options.clone() };
        let mut doubts = Vec::new();
        for alike in guesses.chunk_by(|a, b| a.choice == b.choice) {
            let outcomes = read_again(self.knowledge, alike.into(), &brief).and_then(|other| {
                Pair { knowledge: &other, first_file: self.first_file }.ask_both_ways(&verdict_only, &brief)
            });
            let (condition, remedy) = guess::describe(alike);
            match outcomes.as_ref().ok().and_then(Strength::of) {
                None => doubts.push(format!("Whether the result is the same if {condition} was not settled.")),
                Some(other) if other == strength => {}
                Some(other) => doubts.push(format!("{} if {condition}. To say so, {remedy}", other.claim())),
            }
        }
        doubts
    }
}

/// `None` if there is no statement, or if one is a `distinct` statement.
fn conjunction(statements: Vec<Statement>) -> Option<Formula> {
    let mut formulas = Vec::new();
    for statement in statements {
        let Claim::Formula(formula) = statement.claim else { return None };
        formulas.push(formula);
    }
    (!formulas.is_empty()).then(|| Formula::all(formulas))
}
