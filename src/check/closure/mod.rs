//! Checking that Horn rules give nothing more, however large the domain.
//!
//! A closure describes a Herbrand interpretation. A ground atom is true in it if it is an instance of a stated fact or
//! of a listed atom, or if rules conclude its predicate and it is an instance of no call. The last kind is never looked
//! at: a rule is checked for each call that its head fits, by joining subgoals that calls cover. If each solution has a
//! true head, and no constraint has a solution, the interpretation is a model, and the query holds there only of the
//! solutions of its own clauses. If also each listed atom is the head of a solution that uses only earlier ones, then
//! all of them follow, and so those solutions are exactly the answers.
//!
//! With negation as failure this goes by stages. A negated atom must be covered by a call of a lower stage, of which
//! all is known by then. So a goal that depends on its own negation has no closure.

mod join;
mod table;
mod theory;

use rustc_hash::FxHashSet;

use self::join::Join;
use self::table::Table;
pub use self::theory::Theory;
use super::{CheckResult, Refusal, require};
use crate::evidence::{Closure, answers};
use crate::logic::{Bank, Clause, Kind, Meter, Origin, Problem, Query, Term, Var};

/// All answers to the query, none subsumed by another. With none, the query does not follow; with no query, the
/// statements are consistent. `stated` holds the problem's first statements, read with the closure's witnesses.
pub fn closure(
    closure: &Closure,
    stated: &Theory,
    problem: &Problem,
    query: Option<&Query>,
    bank: &mut Bank,
    meter: &mut Meter,
) -> CheckResult<Vec<Clause>> {
    let unknowns: Vec<Term> =
        (0..query.map_or(0, |query| query.unknowns.len() as u32)).map(|number| Var(number).into()).collect();
    let answer = bank.signature.fresh("Answer", unknowns.len(), Kind::Predicate, Origin::Answer);
    let tuple = (!unknowns.is_empty()).then(|| bank.terms.app(answer, &unknowns));
    let mut found = within(closure, stated, problem, query, bank, meter, |join, [stated, goal], first_asked| {
        let (denials, asked) = goal.constraints.split_at(first_asked);
        stated.constraints.iter().chain(denials).try_for_each(|rule| join.rule(rule, None, None))?;
        asked.iter().try_for_each(|rule| join.rule(rule, tuple, None))?;
        Ok(std::mem::take(&mut join.answers))
    })?;
    answers::minimal(&mut found, Clause::clone, bank, meter)?;
    Ok(found)
}

/// Checks that each of the `negations` holds.
pub fn failures(
    closure: &Closure,
    stated: &Theory,
    problem: &Problem,
    negations: &FxHashSet<Term>,
    bank: &mut Bank,
    meter: &mut Meter,
) -> CheckResult {
    within(closure, stated, problem, None, bank, meter, |join, _, _| {
        let mut holds = |&negation: &Term| join.fails(negation).map(|holds| holds == Some(true));
        negations
            .iter()
            .try_for_each(|negation| require(holds(negation)?, "it does not show that a negated goal fails"))
    })
}

/// Checks a closure, and then lets `conclude` use it. That also gets the place of the query's first constraint.
fn within<R>(
    closure: &Closure,
    stated: &Theory,
    problem: &Problem,
    query: Option<&Query>,
    bank: &mut Bank,
    meter: &mut Meter,
    conclude: impl FnOnce(&mut Join, [&Theory; 2], usize) -> CheckResult<R>,
) -> CheckResult<R> {
    let mut goal = stated.sequel();
    goal.extend(problem, &closure.witnesses, bank, meter)?;
    let first_asked = goal.constraints.len();
    let assumes = query
        .map(|query| goal.add(&query.body, false, &query.unknowns, &closure.witnesses, bank, meter))
        .transpose()?;
    let (terms, signature, mut seen) = (&bank.terms, &bank.signature, FxHashSet::default());
    let is_new = |&witness: &Term| {
        !witness.is_var()
            && terms.arity(witness) == 0
            && signature.origin(terms.symbol(witness)) == Origin::Skolem
            && seen.insert(witness)
    };
    if goal.witnesses != closure.witnesses.len() || !closure.witnesses.iter().all(is_new) {
        return Err(Refusal::Unfit);
    }
    let (mut calls, mut atoms, mut order) = (Table::default(), Table::default(), closure.calls.clone());
    closure.calls.iter().for_each(|&(call, stage)| calls.add(terms, call, stage));
    (1..).zip(&closure.atoms).for_each(|(rank, &atom)| atoms.add(terms, atom, rank));
    meter.spend(5 * closure.atoms.len() as u64)?;
    let mut join = Join {
        theories: [stated, &goal],
        calls: &calls,
        atoms: &atoms,
        linkage: problem.linkage.as_deref(),
        may_test: closure.witnesses.is_empty(),
        may_negate: closure.witnesses.is_empty() && assumes != Some(true),
        bank,
        meter,
        stage: 0,
        bindings: Default::default(),
        is_derived: vec![false; closure.atoms.len()],
        answers: Vec::new(),
        is_answer: FxHashSet::default(),
    };
    order.sort_by_key(|call| call.1);
    for (call, stage) in order {
        join.stage = stage.into();
        join.call(call)?;
    }
    require(!join.is_derived.contains(&false), "an atom of it does not follow from those before it")?;
    join.stage = u64::MAX;
    conclude(&mut join, [stated, &goal], first_asked)
}
