//! What makes a verdict easier to understand: a model to look at, the reasons for a failure, and notes.

use rustc_hash::FxHashSet;

use super::attempt::Attempt;
use super::conclude::Conclusion;
use super::evidence::{Consistency, Evidence, World};
use super::outcome::Explanation;
use super::{Engine, Error, Outcome};
use crate::check::Refusal;
use crate::cnf::Witness;
use crate::evidence::{End, Rule};
use crate::horn::{self, Failure, Request};
use crate::logic::{Bank, Clause, Dialect, Kind, Origin, Reason, Symbol, Task, Term};
use crate::model::{Aim, Finder};
use crate::saturate::SECOND;

/// The work for each of these extras.
const BRIEFLY: u64 = SECOND / 25;
/// A model with more named things is too large to read.
const MOST_NAMES: usize = 40;
/// No model is sought for more clauses than this.
const MOST_CLAUSES: usize = 2_000;

impl Attempt<'_> {
    /// Explains a conclusion. The conclusion also gets notes, and a model that is easier to read if one is found.
    pub fn explain(
        &self,
        conclusion: &mut Conclusion,
        engine: Engine,
        repeating_goal: Option<Term>,
        bank: &mut Bank,
    ) -> Result<Explanation, Error> {
        let mut failures = Vec::new();
        if let Evidence::Consistency(consistency) = &mut conclusion.evidence {
            if !consistency.saturated.is_empty() || engine == Engine::Superposition && consistency.worlds.is_empty() {
                consistency.saturated = self.with_input(std::mem::take(&mut consistency.saturated), bank);
            }
            let mut was_model_sought = engine == Engine::Models;
            if self.options.illustrate && !self.options.count && self.options.engine != Engine::Models {
                failures = self.reasons_for_failure(bank);
                was_model_sought |= self.improve_model(consistency, bank)?;
            }
            conclusion.notes.extend(self.note_on_consistency(consistency, engine, was_model_sought));
        }
        let notes = self.notes_on_proof(conclusion);
        conclusion.notes.extend(notes);

        let witnesses = self.witnesses(conclusion, &failures, bank);
        let sld_tree = match self.program {
            Ok(program) if self.options.engine == Engine::Sld && self.options.draws => {
                horn::sld_tree(program, bank, self.options.depth)
            }
            _ => Vec::new(),
        };
        Ok(Explanation { failures, witnesses, sld_tree, repeating_goal })
    }

    /// The search sets aside what cannot matter to it, such as a clause with a pure literal. A reader needs them all.
    fn with_input(&self, saturated: Vec<Clause>, bank: &mut Bank) -> Vec<Clause> {
        let mut seen = FxHashSet::default();
        let all = self.task.clauses().map(|(_, input)| input.clause.clone()).chain(saturated);
        all.filter(|clause| seen.insert(clause.numbered(&mut bank.terms))).collect()
    }

    /// Looks briefly for the places where Horn rules fail to give the query.
    fn reasons_for_failure(&self, bank: &mut Bank) -> Vec<Failure> {
        let Ok(program) = self.program else { return Vec::new() };
        // TSTP output has no place for reasons.
        if self.problem.dialect == Dialect::Tptp {
            return Vec::new();
        }
        // On a large knowledge base, the reasons must not cost more than a query does.
        let clauses = self.clause_count() as u64;
        let work = if clauses < 200_000 { BRIEFLY / 10 + 100 * clauses } else { 20_000 };
        horn::why_not(program, bank, &Request::plain(work, &self.task.limits.for_work(work.min(BRIEFLY))))
    }

    /// Looks briefly for a model to show, and says whether it looked.
    fn improve_model(&self, consistency: &mut Consistency, bank: &Bank) -> Result<bool, Error> {
        let has_model = !consistency.worlds.is_empty();
        // For TPTP input, any model will do.
        let has_enough = has_model && self.problem.dialect == Dialect::Tptp;
        if has_enough || self.calls_builtins || self.clause_count() > MOST_CLAUSES {
            return Ok(false);
        }
        if let Some(world) = self.readable_world(has_model, bank)? {
            consistency.worlds = vec![world];
            consistency.is_checked = true;
        }
        Ok(true)
    }

    /// A small model in which different names are different things or, failing that and `has_model`, any small model.
    fn readable_world(&self, has_model: bool, bank: &Bank) -> Result<Option<World>, Error> {
        let limits = self.task.limits.for_work(BRIEFLY);
        let mut names: Vec<Symbol> = self.problem.vocabulary(self.query, bank);
        names.retain(|&symbol| bank.signature.kind(symbol) == Kind::Function && bank.signature.arity(symbol) == 0);

        let mut end = End::GaveUp;
        if names.len() <= MOST_NAMES {
            let mut distinct = self.task.distinct.clone();
            distinct.add(Reason::UniqueNames, names);
            end = Finder::new(Aim::Readable).run(bank, &Task { distinct: &distinct, ..self.task.clone() }, &limits);
        }
        if !has_model && !matches!(end, End::Model(_)) {
            end = Finder::new(Aim::Readable).run(bank, self.task, &limits);
        }
        let End::Model(interpretation) = end else { return Ok(None) };
        match self.check_world(interpretation, bank, &self.task.limits.for_work(10 * BRIEFLY)) {
            Err(Refusal::Wrong(_, reason)) => Err(Error::Internal(format!("the checker refused a model: {reason}"))),
            world => Ok(world.unwrap_or(None)),
        }
    }

    /// Says what "does not follow" rests on, where there is no model to show.
    fn note_on_consistency(&self, consistency: &Consistency, engine: Engine, was_model_sought: bool) -> Option<String> {
        if !consistency.worlds.is_empty() {
            return None;
        }
        if consistency.is_checked {
            let note = "The evidence is the least model of the rules, which the checker has found closed under them.";
            return Some(note.into());
        }
        let ground = match engine {
            Engine::Forward => "forward chaining has derived all that follows",
            Engine::Sld | Engine::Tabled => "every way to use the rules has been tried",
            _ => "a complete search has run out of inferences",
        };
        let lack = if was_model_sought { "A brief look found no finite model to show" } else { "No model was sought" };
        let can_verify = self.program.is_ok() && !self.options.verify;
        let remedy = if can_verify { " `--verify` tries harder to check it." } else { "" };
        Some(format!("{lack}, so this verdict is not checked. It rests on this: {ground}.{remedy}"))
    }

    /// Says which claims around a proof could not be checked.
    fn notes_on_proof(&self, Conclusion { evidence, answers, .. }: &Conclusion) -> Vec<String> {
        let Some(proof) = evidence.proof() else { return Vec::new() };
        let mut notes = Vec::new();
        if self.options.verify && answers.is_complete && !answers.clauses.is_empty() && !answers.is_complete_checked {
            notes.push("That there are no more answers could not be checked.".into());
        }
        if !proof.is_checked {
            let remedy = if self.options.verify { "" } else { " `--verify` tries harder." };
            notes.push(format!(
                "Each step is checked, but not that its negated goals fail: no closure was had within the limits.{remedy}"
            ));
        }
        notes
    }

    /// The Skolem terms that the reader will meet in the proof, the first answers and the failures.
    fn witnesses(&self, conclusion: &Conclusion, failures: &[Failure], bank: &Bank) -> Vec<Witness> {
        if !bank.signature.has_skolems {
            return Vec::new();
        }
        let mut clauses: Vec<&Clause> = conclusion.answers.clauses.iter().take(100).collect();
        if let Some(proof) = conclusion.evidence.proof()
            && self.options.shows_proof()
        {
            let inputs = proof.derivation.steps().filter(|(_, step)| step.rule == Rule::Clausification);
            clauses.extend(inputs.filter_map(|(_, step)| step.clause()));
        }
        let mut atoms: Vec<Term> =
            clauses.iter().flat_map(|clause| clause.iter()).map(|literal| literal.atom()).collect();
        for failure in failures {
            failure.add_atoms(&mut atoms);
        }
        let mut symbols = FxHashSet::default();
        for atom in atoms {
            bank.terms.for_each_symbol(atom, |symbol| _ = symbols.insert(symbol));
        }
        if !symbols.iter().any(|&symbol| bank.signature.origin(symbol) == Origin::Skolem) {
            return Vec::new();
        }
        self.posed.witnesses(|symbol| symbols.contains(&symbol), &bank.terms)
    }
}

/// Hides a proof that is too large to write out. Steps share their terms, so it can still be small in memory.
pub fn without_huge_proof(mut outcome: Outcome) -> Outcome {
    const MOST_SYMBOLS: u64 = 30_000_000;
    let Some(proof) = outcome.shown_proof() else { return outcome };
    let literals = proof.derivation.steps().filter_map(|(_, step)| step.clause()).flat_map(|clause| clause.iter());
    let symbols: u64 = literals.map(|literal| u64::from(outcome.bank.terms.size(literal.atom()))).sum();
    if symbols > MOST_SYMBOLS {
        outcome.options.proofs = false;
        let note =
            format!("The proof has been checked, but as text it would pass the limit of {MOST_SYMBOLS} symbols.");
        outcome.notes.push(note);
    }
    outcome
}
