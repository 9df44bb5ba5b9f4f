//! Checking a closure: that Horn rules give nothing more, however large the domain. `evidence::Closure` has an example.
//!
//! A closure describes a Herbrand interpretation. A ground atom is true in it
//!
//! - if it is an instance of a stated fact or of a listed atom, or
//! - if rules conclude its predicate, and it is an instance of no call.
//!
//! The second kind is never looked at, as a join uses only subgoals that a call *covers* (is at least as general as).
//! For each call, [`join`] goes through the solutions of each rule whose head unifies with it, and checks two things.
//!
//! 1. **Nothing is missing.** Each solution has a true head, and no constraint (a rule without a head) has a solution.
//!    So the interpretation is a model, and the query holds there only of the solutions of its own clauses.
//! 2. **Nothing is made up.** Each listed atom is the head of a solution that uses only earlier atoms. So all of them
//!    follow, and those solutions of the query are exactly its answers.
//!
//! With negation as failure this goes by stages. A negated atom must be covered by a call of a lower stage, of which
//! all is known by then. So a goal that depends on its own negation has no closure.
//!
//! [`theory`] reads the statements as Horn rules, and [`table`] indexes atoms for the join.

mod join;
mod table;
mod theory;

use rustc_hash::FxHashSet;

use self::join::Join;
use self::table::Table;
pub use self::theory::HornTheory;
use super::bindings::Bindings;
use super::{CheckResult, Refusal, require};
use crate::evidence::{Closure, answers};
use crate::logic::{Bank, Clause, Kind, Meter, Origin, Problem, Query, Term, Var, sort};

/// Checks a closure, and returns all answers to the query, of which none is subsumed by another.
///
/// If there is no answer, the query does not follow. If there is no query, the statements are consistent. `stated`
/// holds any number of the problem's first statements, read with the closure's witnesses.
pub fn closure(
    closure: &Closure,
    stated: &HornTheory,
    problem: &Problem,
    query: Option<&Query>,
    bank: &mut Bank,
    meter: &mut Meter,
) -> CheckResult<Vec<Clause>> {
    let unknowns: Vec<Term> =
        (0..query.map_or(0, |query| query.unknowns.len() as u32)).map(|number| Var(number).into()).collect();
    let answer = bank.signature.fresh("Answer", unknowns.len(), Kind::Predicate, Origin::Answer);
    let answer_atom = (!unknowns.is_empty()).then(|| bank.terms.app(answer, &unknowns));
    let mut found = {
        let indexed = IndexedClosure::new(closure, stated, problem, query, bank, meter)?;
        let mut join = indexed.check_rules(bank, meter)?;
        let (constraints, of_query) = indexed.rest.constraints.split_at(indexed.first_of_query);
        for constraint in stated.constraints.iter().chain(constraints) {
            join.check_rule(constraint, None, None)?;
        }
        // With the answer atom as their head, the query's constraints collect its answers.
        for constraint in of_query {
            join.check_rule(constraint, answer_atom, None)?;
        }
        join.answers
    };
    answers::minimal(&mut found, Clause::clone, bank, meter)?;
    Ok(found)
}

/// Checks a closure, and that by it each of the `negations` holds.
pub fn failures(
    closure: &Closure,
    stated: &HornTheory,
    problem: &Problem,
    negations: &FxHashSet<Term>,
    bank: &mut Bank,
    meter: &mut Meter,
) -> CheckResult {
    let indexed = IndexedClosure::new(closure, stated, problem, None, bank, meter)?;
    let join = indexed.check_rules(bank, meter)?;
    for &negation in negations {
        require(join.decide_negation(negation)? == Some(true), "it does not show that a negated goal fails")?;
    }
    Ok(())
}

/// A closure and the rules that it is about, in the tables that a [`Join`] reads.
struct IndexedClosure<'a> {
    closure: &'a Closure,
    problem: &'a Problem,
    stated: &'a HornTheory,
    /// The statements that `stated` lacks, and then the negated query.
    rest: HornTheory,
    /// Where the query's constraints begin among those of `rest`.
    first_of_query: usize,
    /// Whether the negated query gives a fact or a rule, as that of `P → Q` does.
    has_assumptions: bool,
    calls: Table,
    atoms: Table,
}

impl<'a> IndexedClosure<'a> {
    fn new(
        closure: &'a Closure,
        stated: &'a HornTheory,
        problem: &'a Problem,
        query: Option<&Query>,
        bank: &mut Bank,
        meter: &mut Meter,
    ) -> CheckResult<IndexedClosure<'a>> {
        let mut rest = stated.continuation();
        rest.extend(problem, &closure.witnesses, bank, meter)?;
        let first_of_query = rest.constraints.len();
        let has_assumptions = match query {
            Some(query) => rest.add(&query.body, false, &query.unknowns, &closure.witnesses, bank, meter)?,
            None => false,
        };
        if rest.witnesses != closure.witnesses.len() || !are_different_skolem_constants(&closure.witnesses, bank) {
            return Err(Refusal::Unfit);
        }
        let mut calls = Table::default();
        for &(call, stage) in &closure.calls {
            calls.add(&bank.terms, call, stage);
        }
        let mut atoms = Table::default();
        for (rank, &atom) in (1..).zip(&closure.atoms) {
            atoms.add(&bank.terms, atom, rank);
        }
        meter.spend(5 * closure.atoms.len() as u64)?;
        Ok(IndexedClosure { closure, problem, stated, rest, first_of_query, has_assumptions, calls, atoms })
    }

    /// Checks the rules that have a head, stage by stage. The join that it returns can then decide other goals.
    fn check_rules(&'a self, bank: &'a mut Bank, meter: &'a mut Meter) -> CheckResult<Join<'a>> {
        let has_witnesses = !self.closure.witnesses.is_empty();
        let mut join = Join {
            theories: [self.stated, &self.rest],
            calls: &self.calls,
            atoms: &self.atoms,
            linkage: self.problem.linkage.as_deref(),
            may_test: !has_witnesses,
            may_negate: !has_witnesses && !self.has_assumptions,
            bank,
            meter,
            stage: 0,
            bindings: Bindings::default(),
            is_derived: vec![false; self.closure.atoms.len()],
            answers: Vec::new(),
            answer_atoms: FxHashSet::default(),
        };
        let mut calls = self.closure.calls.clone();
        sort::by_key(&mut calls, |&(_, stage)| stage);
        for (call, stage) in calls {
            join.stage = stage.into();
            join.check_call(call)?;
        }
        require(!join.is_derived.contains(&false), "an atom of it does not follow from those before it")?;
        join.stage = u64::MAX;
        Ok(join)
    }
}

fn are_different_skolem_constants(witnesses: &[Term], bank: &Bank) -> bool {
    let mut seen = FxHashSet::default();
    witnesses.iter().all(|&witness| {
        !witness.is_var()
            && bank.terms.arity(witness) == 0
            && bank.signature.origin(bank.terms.symbol(witness)) == Origin::Skolem
            && seen.insert(witness)
    })
}
