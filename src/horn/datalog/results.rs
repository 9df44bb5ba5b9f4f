//! What the relational engine hands over: answers with proofs, a closure, or all consequences.

use super::explain::{ProofKey, Rederiver};
use super::{Database, FailedCondition, Quota, RowRef};
use crate::evidence::{Closure, End, Finding};
use crate::horn::atoms::most_general;
use crate::horn::program::Program;
use crate::horn::{Cause, Consequences, Request, Run, RuntimeError, proof};
use crate::logic::{Bank, Limits, Meter, Stop, Substitution, Var};

/// Where a few answers are enough, passes with this much work for each stratum come before the unlimited one.
const SHORT_PASSES: [u64; 2] = [500_000, 8_000_000];
/// The work for each stratum in the pass that follows a limit.
const LAST_PASS: u64 = 100_000;
/// The checker's plain join takes about this many times the work of the engine's.
const CHECKING_FACTOR: u64 = 10;
/// After a limit is reached, no more answers than this are listed.
const MOST_LISTED_AFTER_STOP: usize = 1 << 20;

/// The relations that a query is about.
struct Roots {
    falsum: usize,
    answer: Option<usize>,
    /// For each constant of the program, whether it has a Skolem symbol.
    is_skolem: Vec<bool>,
    has_skolems: bool,
}

impl Roots {
    /// The row of `⊥`, if that has been derived.
    fn refutation(&self, database: &Database) -> Option<RowRef> {
        database.rows(Some(self.falsum)).next()
    }

    /// Whether an answer has no Skolem term.
    #[inline]
    fn is_named(&self, database: &Database, RowRef { relation, row }: RowRef) -> bool {
        let is_skolem = |&value: &u32| self.is_skolem.get(value as usize) == Some(&true);
        !self.has_skolems || !database.relations[relation].rows.get(row).iter().any(is_skolem)
    }

    fn have_enough(&self, database: &Database, wanted: usize) -> bool {
        let named = database.rows(self.answer).filter(|&row| self.is_named(database, row));
        self.refutation(database).is_some() || named.take(wanted).count() == wanted
    }

    /// The answers without Skolem terms or, if there are none, all answers.
    fn answers(&self, database: &Database) -> impl Iterator<Item = RowRef> {
        let has_named = database.rows(self.answer).any(|row| self.is_named(database, row));
        database.rows(self.answer).filter(move |&row| !has_named || self.is_named(database, row))
    }
}

/// Answers the query of a relational program.
pub fn answer(program: &Program, bank: &mut Bank, request: &Request) -> Run {
    let mut database = Database::new(&request.limits);
    let mut meter = request.limits.meter();
    let falsum = database.relation(program.falsum, bank);
    let answer = program.answer.map(|atom| database.relation(atom, bank));
    let loaded = database.load(program, bank, &mut meter);
    let loading_work = meter.work();
    let is_skolem: Vec<bool> = database.domain.constants.iter().map(|&constant| bank.has_skolem(constant)).collect();
    let roots = Roots { falsum, answer, has_skolems: is_skolem.contains(&true), is_skolem };
    let outcome = loaded.and_then(|()| database.search(request, &roots, bank, &mut meter));
    database.require_no_error(program, bank)?;

    let total = roots.answers(&database).count();
    let listed = if request.count_only { request.proofs } else { request.wanted };
    let end = match outcome {
        Ok(true) if request.count_only || total <= listed => End::Exhausted,
        Ok(_) if total == 0 => End::GaveUp,
        Ok(_) => End::Enough,
        Err(stop) => End::Stopped(stop),
    };
    let listed = if outcome.is_ok() { listed } else { listed.min(MOST_LISTED_AFTER_STOP) };
    let answers: Vec<ProofKey> = roots.answers(&database).take(listed).map(ProofKey::Row).collect();
    let refutation = roots.refutation(&database).map(ProofKey::Row);
    let statistics = database.statistics();

    let work = meter.work();
    let checking_work = CHECKING_FACTOR * (work - loading_work);
    let is_affordable = request.closure_budget.is_some_and(|budget| checking_work <= budget.saturating_add(work / 2));
    let closure = if matches!(end, End::Exhausted) && refutation.is_none() && is_affordable {
        database.closure(&roots, bank, &mut request.limits.meter()).ok().map(|closure| (closure, work))
    } else {
        None
    };
    let found = proof::finding(program, bank, request, refutation, end, answers, &mut Rederiver { database, program });
    Ok(Finding { statistics, count: Some(total), closure, ..found })
}

/// All atoms that follow. With arithmetic there may be no end to them, so each stratum gets at most `work`.
pub fn consequences(
    program: &Program,
    bank: &mut Bank,
    work: u64,
    limits: &Limits,
) -> Result<Consequences, RuntimeError> {
    let mut database = Database::new(limits);
    let mut meter = limits.meter();
    let outcome = database.load(program, bank, &mut meter).and_then(|()| database.pass(work, bank, &mut meter));
    database.require_no_error(program, bank)?;

    let mut stop = outcome.err();
    let mut atoms = Vec::new();
    let mut meter = limits.for_answers(3).meter();
    for row in (0..database.relations.len()).flat_map(|relation| database.rows(Some(relation))) {
        if let Err(limit) = meter.spend(20) {
            stop = stop.or(Some(limit));
            break;
        }
        atoms.push(database.atom(bank, row));
    }
    Ok(Consequences { atoms, is_inconsistent: false, is_whole: stop.is_none() && outcome == Ok(true), stop })
}

impl Database {
    /// Runs passes until the request is met, and says whether every relation is complete.
    fn search(&mut self, request: &Request, roots: &Roots, bank: &mut Bank, meter: &mut Meter) -> Result<bool, Stop> {
        // Answers with Skolem terms do not count, so with those the number of rows says nothing.
        if !roots.has_skolems {
            self.quota = roots.answer.map(|relation| Quota { relation, rows: request.wanted });
        }
        let short_passes = if request.wanted == usize::MAX { &[][..] } else { &SHORT_PASSES };
        let outcome = meter.for_at_most(request.work, |meter| {
            for work in short_passes.iter().copied().chain([u64::MAX]) {
                let is_complete = self.pass(work, bank, meter)?;
                if is_complete || roots.have_enough(self, request.wanted) {
                    return Ok(is_complete);
                }
            }
            Ok(false)
        });
        // A limit may have come before the top stratum had its turn. What the lower ones have may already give answers.
        if outcome.is_err() && self.rows(self.quota.map(|quota| quota.relation)).next().is_none() {
            _ = self.pass(LAST_PASS, bank, &mut request.limits.for_answers(4).meter());
        }
        outcome.map(|is_complete| is_complete == Some(true))
    }

    fn require_no_error(&self, program: &Program, bank: &mut Bank) -> Result<(), RuntimeError> {
        let Some(FailedCondition { rule, place, registers, error }) = &self.failure else { return Ok(()) };
        let rule = &self.rules[*rule];
        let failed = rule.conditions.iter().filter(|condition| condition.place == *place);
        let binding = |&input: &usize| (Var(input as u32), self.domain.constants[registers[input] as usize]);
        let values: Substitution = failed.flat_map(|condition| &condition.inputs).map(binding).collect();
        let goal = values.apply(&mut bank.terms, program.body(rule.id)[*place]);
        Err(RuntimeError { rules: vec![rule.id], goal, cause: Cause::Evaluation(*error) })
    }

    /// The rows of a relation from the rounds that are closed. `None` has no rows.
    fn rows(&self, relation: Option<usize>) -> impl Iterator<Item = RowRef> + use<> {
        let count = relation.and_then(|relation| self.relations[relation].growth.last()).map_or(0, |last| last.rows);
        (0..count).map(move |row| RowRef { relation: relation.unwrap_or(0), row })
    }

    fn statistics(&self) -> Vec<(&'static str, u64)> {
        let atoms = self.relations.iter().map(|relation| u64::from(relation.rows.count())).sum();
        vec![("atoms derived", atoms), ("rounds", self.round.into())]
    }

    /// The derived rows of all relations but the `roots`, round by round, so that each follows from those before it.
    fn closure(&self, roots: &Roots, bank: &mut Bank, meter: &mut Meter) -> Result<Closure, Stop> {
        let mut closure = Closure::default();
        // A round, a relation, and the rows that the round added to the relation.
        let mut additions = Vec::new();
        for (stratum, stage) in self.strata().into_iter().zip(0..) {
            for relation in stratum {
                if self.rules_for[relation].is_empty() || relation == roots.falsum || Some(relation) == roots.answer {
                    continue;
                }
                closure.calls.push((most_general(bank, self.predicates[relation]), stage));
                for pair in self.relations[relation].growth.windows(2) {
                    additions.push((pair[1].round, relation, pair[0].rows..pair[1].rows));
                }
            }
        }
        additions.sort_by_key(|&(round, _, _)| round);
        for (_, relation, rows) in additions {
            for row in rows {
                meter.spend(20)?;
                closure.atoms.push(self.atom(bank, RowRef { relation, row }));
            }
        }
        Ok(closure)
    }
}
