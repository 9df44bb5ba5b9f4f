//! What the relational engine hands over: answers with proofs, a closure, or all consequences.

use super::plan::Start;
use super::relation::ConstantId;
use super::{Database, Fact};
use crate::evidence::{Closure, End, Finding};
use crate::horn::atoms::most_general;
use crate::horn::program::Program;
use crate::horn::proof::{self, Provenance, Reason};
use crate::horn::rules::BUILT_IN;
use crate::horn::{Cause, Consequences, Request, Run, RuntimeError};
use crate::logic::{Bank, Limits, Meter, Stop, Substitution, Term, Var};

/// Where a few answers are enough, each stratum first gets this little work, and the answers are looked at.
const GLIMPSES: [u64; 2] = [500_000, 8_000_000];
/// The checker's plain join takes about this many times the work of the engine's.
const CHECKING: u64 = 10;

pub fn answer(program: &Program, bank: &mut Bank, request: &Request) -> Run {
    let (mut database, mut meter) = (Database::default(), request.limits.meter());
    let falsum = database.relation(program.falsum, bank);
    let goal = program.answer.map(|goal| database.relation(goal, bank));
    let loaded = database.load(program, bank, &mut meter);
    let (loading, is_skolem): (u64, Vec<bool>) =
        (meter.work(), database.domain.constants.iter().map(|&constant| bank.has_skolem(constant)).collect());
    let has_skolems = is_skolem.contains(&true);
    let is_named = |database: &Database, (relation, row): Fact| {
        !has_skolems
            || database.relations[relation]
                .rows
                .get(row)
                .iter()
                .all(|&value| is_skolem.get(value as usize) != Some(&true))
    };
    database.enough = goal.filter(|_| !has_skolems).map(|goal| (goal, request.wanted));
    let has_enough = |database: &Database| {
        let named = database.facts(goal).filter(|&fact| is_named(database, fact));
        database.facts(Some(falsum)).len() > 0 || named.take(request.wanted).count() == request.wanted
    };
    let outcome = loaded.and_then(|()| database.evaluate(request, has_enough, bank, &mut meter));
    database.require_no_flaw(program, bank)?;

    let has_named = database.facts(goal).any(|fact| is_named(&database, fact));
    let mut answers: Vec<Fact> = Vec::new();
    let all = || database.facts(goal).filter(|&fact| !has_named || is_named(&database, fact));
    let (total, listed) = (all().count(), if request.count_only { request.proofs } else { request.wanted });
    let end = match outcome {
        Ok(true) if request.count_only || total <= listed => End::Exhausted,
        Ok(_) if total == 0 => End::GaveUp,
        Ok(_) => End::Enough,
        Err(stop) => End::Stopped(stop),
    };
    answers.extend(all().take(listed.min(if outcome.is_ok() { usize::MAX } else { 1 << 20 })));
    let statistics = vec![
        ("atoms derived", database.relations.iter().map(|relation| u64::from(relation.rows.count())).sum()),
        ("rounds", database.round.into()),
    ];
    let refutation = database.facts(Some(falsum)).next();
    let is_affordable = request.closure_budget.is_some_and(|closure_budget| {
        CHECKING * (meter.work() - loading) <= closure_budget.saturating_add(meter.work() / 2)
    });
    let closure = (matches!(end, End::Exhausted) && refutation.is_none() && is_affordable)
        .then(|| database.closure(&[Some(falsum), goal], bank, &mut request.limits.meter()).ok())
        .flatten();
    Ok(Finding {
        statistics,
        count: Some(total),
        closure: closure.map(|closure| (closure, meter.work())),
        ..proof::finding(program, bank, request, refutation, end, answers, &mut (database, program))
    })
}

/// With arithmetic there may be no end to them, so it stops after some `work`.
pub fn consequences(
    program: &Program,
    bank: &mut Bank,
    work: u64,
    limits: &Limits,
) -> Result<Consequences, RuntimeError> {
    let (mut database, mut meter) = (Database::default(), limits.meter());
    let outcome = database.load(program, bank, &mut meter).and_then(|()| database.pass(work, bank, &mut meter));
    database.require_no_flaw(program, bank)?;
    let (mut atoms, mut meter) = (Vec::new(), limits.for_answers(3).meter());
    let mut facts = (0..database.relations.len()).flat_map(|relation| database.facts(Some(relation)));
    let listing = facts.try_for_each(|fact| meter.spend(20).map(|()| atoms.push(database.atom(bank, fact))));
    let stop = outcome.err().or(listing.err());
    Ok(Consequences { atoms, is_inconsistent: false, is_whole: stop.is_none() && outcome == Ok(true), stop })
}

impl Database {
    fn atom(&self, bank: &mut Bank, (relation, row): Fact) -> Term {
        let Some(rows) = self.relations.get(relation).map(|relation| &relation.rows) else {
            return Term::from_bits(row);
        };
        let args: smallvec::SmallVec<[Term; 8]> =
            rows.get(row).iter().map(|&value| self.domain.constants[value as usize]).collect();
        bank.terms.app(self.predicates[relation], &args)
    }

    fn instance(&self, goal: Term, registers: &[ConstantId], bank: &mut Bank) -> Term {
        bank.terms.map_vars(goal, &mut |var| self.domain.constants[registers[var.index()] as usize])
    }

    fn require_no_flaw(&self, program: &Program, bank: &mut Bank) -> Result<(), RuntimeError> {
        let Some((rule, place, registers, misstep)) = &self.flaw else { return Ok(()) };
        let flat = &self.rules[*rule];
        let id = &flat.id;
        let inputs = flat
            .conditions
            .iter()
            .filter(|condition| condition.place == *place)
            .flat_map(|condition| &condition.inputs);
        let values: Substitution =
            inputs.map(|&input| (Var(input as u32), self.domain.constants[registers[input] as usize])).collect();
        Err(RuntimeError {
            rules: vec![*id],
            goal: values.apply(&mut bank.terms, program.body(*id)[*place]),
            cause: Cause::Evaluation(*misstep),
        })
    }

    fn facts(&self, relation: Option<usize>) -> impl ExactSizeIterator<Item = Fact> + use<> {
        let rows = relation.and_then(|relation| self.relations[relation].growth.last()).map_or(0, |growth| growth.rows);
        (0..rows).map(move |row| (relation.unwrap_or(0), row))
    }

    /// Says whether every relation is whole.
    fn evaluate(
        &mut self,
        request: &Request,
        has_enough: impl Fn(&Self) -> bool,
        bank: &mut Bank,
        meter: &mut Meter,
    ) -> Result<bool, Stop> {
        let glimpses = if request.wanted == usize::MAX { &[][..] } else { &GLIMPSES };
        let outcome = meter.for_at_most(request.work, |meter| {
            for each in glimpses.iter().copied().chain([u64::MAX]) {
                let is_whole = self.pass(each, bank, meter)?;
                if is_whole || has_enough(self) {
                    return Ok(is_whole);
                }
            }
            Ok(false)
        });
        // What the lower strata have so far may already give answers.
        if outcome.is_err() && !self.facts(self.enough.map(|enough| enough.0)).any(|_| true) {
            _ = self.pass(GLIMPSES[0] / 5, bank, &mut request.limits.for_answers(4).meter());
        }
        outcome.map(|is_whole| is_whole == Some(true))
    }

    /// The derived rows of all relations but the `roots`, round by round.
    fn closure(&self, roots: &[Option<usize>], bank: &mut Bank, meter: &mut Meter) -> Result<Closure, Stop> {
        let (mut closure, mut spurts) = (Closure::default(), Vec::new());
        let strata = self.strata().into_iter().zip(0..);
        for (number, stage) in
            strata.flat_map(|(members, stage)| members.into_iter().map(move |member| (member, stage)))
        {
            let relation = &self.relations[number];
            if !self.rules_for[number].is_empty() && !roots.contains(&Some(number)) {
                closure.calls.push((most_general(bank, self.predicates[number]), stage));
                spurts
                    .extend(relation.growth.windows(2).map(|pair| (pair[1].round, number, pair[0].rows..pair[1].rows)));
            }
        }
        spurts.sort_by_key(|spurt| spurt.0);
        for fact in spurts.into_iter().flat_map(|(_, relation, rows)| rows.map(move |row| (relation, row))) {
            meter.spend(20)?;
            closure.atoms.push(self.atom(bank, fact));
        }
        Ok(closure)
    }
}

/// A fact of no relation is a built-in atom, and has its term in place of a row.
impl Provenance<Fact> for (Database, &Program<'_>) {
    fn atom(&self, bank: &mut Bank, fact: Fact) -> Term {
        self.0.atom(bank, fact)
    }

    /// A rule and earlier rows that give a row.
    fn explain(&mut self, bank: &mut Bank, fact @ (relation, row): Fact) -> Reason<Fact> {
        let (atom, (database, program)) = (self.0.atom(bank, fact), self);
        if let Some(&rule) = database.stated.get(relation).map_or(Some(&BUILT_IN), |stated| stated.get(row as usize)) {
            return Reason { atom, rule, premises: Vec::new() };
        }
        let (round, tuple) =
            (database.relations[relation].round_of(row), database.relations[relation].rows.get(row).to_vec());
        let rules = database.rules_for[relation].clone();
        let derive = |rule: usize| {
            let flat = &database.rules[rule];
            let mut registers = flat.registers.clone();
            let head = || flat.head.registers.iter().zip(&tuple);
            head()
                .filter(|(register, _)| **register < flat.variables)
                .for_each(|(&register, &value)| registers[register] = value);
            head().all(|(&register, &value)| registers[register] == value).then_some(())?;
            let ranges: Vec<_> =
                flat.body.iter().map(|atom| 0..database.relations[atom.relation].rows_before(round)).collect();
            let registers = database
                .join((rule, Start::Head), &ranges, registers, None, bank, &mut Limits::default().meter())
                .ok()??;
            let flat = &database.rules[rule];
            let id = &flat.id;
            let mut premises = Vec::new();
            for atom in &flat.body {
                let tuple: Vec<ConstantId> = atom.registers.iter().map(|&register| registers[register]).collect();
                premises.push((atom.relation, database.relations[atom.relation].rows.find_early(&tuple)?));
            }
            for place in flat.conditions.iter().map(|condition| condition.place) {
                premises
                    .insert(place, (usize::MAX, database.instance(program.body(*id)[place], &registers, bank).bits()));
            }
            Some(Reason { atom, rule: *id, premises })
        };
        rules.into_iter().find_map(derive).expect("a derived row has a derivation from earlier rounds")
    }
}
