//! What makes an outcome easier to understand: a model to look at, the reasons for a failure, notes.

use rustc_hash::FxHashSet;

use super::{Engine, Error, Outcome};
use crate::check::Refusal;
use crate::cnf::Posed;
use crate::evidence::{End, Rule};
use crate::horn::{self, Program, Request};
use crate::logic::{Dialect, Kind, Origin, Reason, Symbol, Task};
use crate::model::{Aim, Finder};
use crate::saturate::SECOND;

/// The work for each of these extras.
const BRIEFLY: u64 = SECOND / 25;
/// A model with more named things is too large to read.
const MOST_NAMES: usize = 40;

/// For "does not follow": looks briefly for a model that keeps the named constants apart, and for where Horn rules fail.
/// Says whether a model was sought.
pub fn illustrate(
    outcome: &mut Outcome,
    task: &Task,
    program: Option<&Program>,
    wants_model: bool,
) -> Result<bool, Error> {
    // TSTP has no place for reasons, and any model does there.
    let is_tptp = outcome.problem.dialect == Dialect::Tptp;
    let (clauses, limits) = (task.knowledge.len() + task.goal.len(), task.limits.for_work(BRIEFLY));
    if let Some(program) = program.filter(|_| !is_tptp) {
        // A query on a large knowledge base must not come to cost what that does.
        let work = if clauses < 200_000 { BRIEFLY / 10 + 100 * clauses as u64 } else { 20_000 };
        outcome.failures =
            horn::why_not(program, &mut outcome.bank, &Request::plain(work, &task.limits.for_work(work.min(BRIEFLY))));
    }
    if !wants_model || clauses > 2_000 || is_tptp && !outcome.worlds.is_empty() {
        return Ok(false);
    }
    let signature = &outcome.bank.signature;
    let mut names: Vec<Symbol> = outcome.problem.vocabulary(outcome.query.as_ref(), &outcome.bank);
    names.retain(|&symbol| signature.kind(symbol) == Kind::Function && signature.arity(symbol) == 0);
    let mut apart = task.distinct.clone();
    apart.add(Reason::UniqueNames, names.clone());
    let named = Task { distinct: &apart, ..task.clone() };

    let mut end = if names.len() <= MOST_NAMES {
        Finder::new(Aim::Readable).run(&outcome.bank, &named, &limits)
    } else {
        End::GaveUp
    };
    if !matches!(end, End::Model(_)) && outcome.worlds.is_empty() {
        end = Finder::new(Aim::Readable).run(&outcome.bank, task, &limits);
    }
    if let End::Model(interpretation) = end
        && let Err(Refusal::Wrong(_, reason)) =
            outcome.add_world(interpretation, task.distinct, &task.limits.for_work(10 * BRIEFLY))
    {
        return Err(Error::Internal(format!("the checker refused a model: {reason}")));
    }
    Ok(true)
}

/// The search sets aside what cannot matter to it, such as a clause with a pure literal. A reader needs all of them.
pub fn add_input_to_saturation(outcome: &mut Outcome, task: &Task) {
    if outcome.engine == Engine::Superposition && outcome.worlds.is_empty() || !outcome.saturated.is_empty() {
        let (found, mut seen) = (std::mem::take(&mut outcome.saturated), FxHashSet::default());
        let all = task.clauses().map(|(_, input)| input.clause.clone()).chain(found);
        outcome.saturated = all.filter(|clause| seen.insert(clause.numbered(&mut outcome.bank.terms))).collect();
    }
}

pub fn say_what_it_rests_on(outcome: &mut Outcome, was_sought: bool, is_horn: bool) {
    if outcome.worlds.is_empty() && outcome.checked {
        outcome.notes.push(
            "The evidence is the least model of the rules, which the checker has found closed under them.".into(),
        );
    } else if outcome.worlds.is_empty() {
        let ground = match outcome.engine {
            Engine::Forward => "forward chaining has derived all that follows",
            Engine::Sld | Engine::Tabled => "every way to use the rules has been tried",
            _ => "a complete search has run out of inferences",
        };
        let lack = if was_sought { "A brief look found no finite model to show" } else { "No model was sought" };
        let remedy = if is_horn && !outcome.options.verify { " `--verify` tries harder to check it." } else { "" };
        outcome.notes.push(format!("{lack}, so this verdict is not checked. It rests on this: {ground}.{remedy}"));
    }
}

pub fn note_witnesses(outcome: &mut Outcome, posed: &Posed) {
    let bank = &outcome.bank;
    if !bank.signature.has_skolems {
        return;
    }
    let steps = outcome.shown_proof().into_iter().flat_map(|proof| proof.derivation.steps());
    let inputs = steps.filter(|(_, step)| step.rule == Rule::Clausification).filter_map(|(_, step)| step.clause());
    let literals = inputs.chain(outcome.answers.iter().take(100)).flat_map(|clause| clause.iter());
    let (mut atoms, mut symbols): (Vec<_>, _) =
        (literals.map(|literal| literal.atom()).collect(), FxHashSet::default());
    outcome.failures.iter().for_each(|failure| failure.add_atoms(&mut atoms));
    atoms.into_iter().for_each(|atom| bank.terms.for_each_symbol(atom, |symbol| _ = symbols.insert(symbol)));
    if symbols.iter().any(|&symbol| bank.signature.origin(symbol) == Origin::Skolem) {
        outcome.witnesses = posed.witnesses(|symbol| symbols.contains(&symbol), &bank.terms);
    }
}

/// Steps share their terms, so a proof that is small in memory can be too large to write out.
pub fn withhold_huge_proof(outcome: &mut Outcome) {
    const MOST_SYMBOLS: u64 = 30_000_000;
    let clauses = outcome
        .shown_proof()
        .into_iter()
        .flat_map(|proof| proof.derivation.steps())
        .filter_map(|(_, step)| step.clause());
    let size: u64 = clauses
        .flat_map(|clause| clause.iter())
        .map(|literal| u64::from(outcome.bank.terms.size(literal.atom())))
        .sum();
    if size > MOST_SYMBOLS {
        outcome.options.proofs = false;
        outcome.notes.push(format!(
            "The proof has been checked, but as text it would pass the limit of {MOST_SYMBOLS} symbols."
        ));
    }
}
