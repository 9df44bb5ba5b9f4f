//! The checker: verifies the evidence for a verdict, so that a fault in an engine cannot become a wrong answer.
//!
//! | Evidence | Checked by | How |
//! |---|---|---|
//! | a derivation | [`derivation_given`] | each step is compared with the figure of its rule in `evidence::Rule` |
//! | a finite model | [`model`] | each statement is evaluated in it |
//! | a closure | [`closure()`], [`failures`] | the Horn rules are applied to it, and must give nothing new |
//! | chains of equations | [`chains`] | each link is matched with its equation |
//! | any of the first three, in a file | [`saved::review`] | its text is parsed, and then checked as above |
//!
//! # What is not trusted
//!
//! The clausifier, the engines and the SAT solver are not trusted. A derivation must start from the user's statements,
//! so the way to its clauses is checked too, and models and closures are held against the statements themselves. Where
//! the checker needs what the engines also have, such as unification, normal forms, arithmetic and joins, it has plain
//! code of its own. **These repeats are on purpose**: a fault in shared code could pass its own check.
//!
//! # What is trusted
//!
//! - The readers in `syntax`. A [`Problem`] is taken to be what the user meant, including the guards and typing
//!   statements of typed input, and the auxiliary and library rules of a logic program. Its statements are taken to be
//!   well sorted, and to have no symbol that is marked as introduced. The readers also parse saved results.
//! - The data types in `logic` and `evidence`: that equal terms have equal ids, what the free variables of a formula
//!   are, and which constants are distinct.
//! - `evidence::answers`, which drops subsumed answers. It is the only inference code that the engines use too.
//! - The printer, to show what was checked.
//! - The caller, to check the `failures` that it passes to [`derivation_given`], and to claim no more than was
//!   [`Established`].

mod arithmetic;
mod bindings;
mod builtins;
mod chain;
mod checker;
mod clausal;
mod closure;
mod evaluate;
mod inference;
mod instantiation;
mod literal_set;
mod normal_form;
mod ordered;
pub mod saved;
mod skolemization;
mod sorts;
mod splitting;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashSet;

pub use self::chain::chains;
use self::checker::Checker;
pub use self::closure::{HornTheory, closure, failures};
pub use self::evaluate::{Evaluator, model};
use crate::evidence::{Derivation, Premise, StepId};
use crate::logic::{Bank, Clause, DistinctConstants, Limits, Problem, Query, Stop, Term};

/// Why evidence was not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The evidence is wrong, for this reason. In a derivation, the step is the one at fault.
    Wrong(Option<StepId>, String),
    /// This kind of evidence cannot settle this problem. A closure, for example, is evidence only for Horn rules
    /// without equality, whose existential variables can be replaced by constants.
    Unfit,
    /// A limit was reached before the check was done.
    Stopped(Stop),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Refusal {
        Refusal::Stopped(stop)
    }
}

type CheckResult<T = ()> = Result<T, Refusal>;

fn wrong(reason: &str) -> Refusal {
    Refusal::Wrong(None, reason.into())
}

/// Refuses the evidence, with the reason `otherwise`, unless the condition holds.
fn require(holds: bool, otherwise: &str) -> CheckResult {
    if holds { Ok(()) } else { Err(wrong(otherwise)) }
}

/// What evidence is checked against: the statements, the query, and which constants differ.
#[derive(Clone, Copy)]
pub struct Assumptions<'a> {
    pub problem: &'a Problem,
    pub query: Option<&'a Query>,
    pub distinct: &'a DistinctConstants,
}

/// What a correct derivation's conclusions establish.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Established {
    /// The statements are inconsistent by themselves.
    Inconsistency,
    /// The query follows.
    Query,
    /// The query follows, and in each of these clauses it holds of the arguments of at least one literal.
    Answers(Vec<Clause>),
}

/// As `derivation_given`, for a derivation without negation as failure.
#[cfg(any(test, feature = "tuning"))]
pub fn derivation(
    derivation: &Derivation,
    conclusions: &[StepId],
    given: Assumptions,
    bank: &mut Bank,
    limits: &Limits,
) -> CheckResult<Established> {
    derivation_given(derivation, conclusions, given, &FxHashSet::default(), bank, limits)
}

/// Checks every step, and says what `conclusions` establish, provided that the negations in `failures` hold.
pub fn derivation_given(
    derivation: &Derivation,
    conclusions: &[StepId],
    given: Assumptions,
    failures: &FxHashSet<Term>,
    bank: &mut Bank,
    limits: &Limits,
) -> CheckResult<Established> {
    let mut checker = Checker::new(derivation, given, failures, bank, limits);
    if let Some(query) = given.query {
        checker.note_formula(&query.body);
    }
    for (id, _) in derivation.steps() {
        checker.step(id).map_err(|refusal| match refusal {
            Refusal::Wrong(_, reason) => Refusal::Wrong(Some(id), reason),
            stopped => stopped,
        })?;
    }
    let established = checker.established(conclusions)?;
    if let (Established::Answers(answers), Some(query)) = (&established, given.query) {
        sorts::check_answers(answers, query, bank)?;
    }
    Ok(established)
}

/// Checks just the steps that lead from clauses to clauses. The other steps are the caller's to vouch for.
pub fn inferences(derivation: &Derivation, bank: &mut Bank) -> CheckResult {
    let given = Assumptions { problem: &Problem::default(), query: None, distinct: &DistinctConstants::default() };
    let failures = FxHashSet::default();
    let mut checker = Checker::new(derivation, given, &failures, bank, &Limits::default());
    for (id, step) in derivation.steps() {
        let premises = derivation.premises(id);
        let is_clause = |premise: &&Premise| derivation.step(premise.step).clause().is_some();
        if let Some(clause) = step.clause()
            && !premises.is_empty()
            && premises.iter().all(is_clause)
        {
            checker.clause_step(&step.rule, clause, &premises)?;
        }
    }
    Ok(())
}
