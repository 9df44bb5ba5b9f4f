//! Whether a verdict hangs on a guess of the reader.
//!
//! The checker vouches for the formulas as they were read, so a misreading is a way to a wrong verdict that it
//! cannot see.
//! After the verdict, the input is read again with all guesses of one choice reversed, and the question is asked
//! again, briefly. Where the result differs, the outcome gets a doubt.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashSet;

use crate::knowledge::{KnowledgeBase, Subject};
use crate::logic::{Claim, Dialect, Formula, Kind, Limits, Problem};
use crate::solve::{self, Doubt, Error, Options, Outcome, Status};
use crate::syntax::Reading;
use crate::syntax::guess::{self, Guess};

/// All other readings together get this part of the time limit.
pub const SHARE: u32 = 10;

/// A knowledge base as it is read with some guesses reversed.
type OtherReading = (Vec<Guess>, Arc<KnowledgeBase>);

/// Those that have been made, kept for the next query.
#[derive(Clone, Debug, Default)]
pub struct OtherReadings(Arc<Mutex<Vec<OtherReading>>>);

enum Trial {
    Reversing(Vec<Guess>),
    UniqueNames,
}

impl KnowledgeBase {
    /// `guesses` are those in a query that was given apart.
    pub(crate) fn weigh_doubts(
        &self,
        outcome: &mut Outcome,
        subject: &Subject,
        mut guesses: Vec<Guess>,
        limits: &Limits,
    ) -> Result<(), Error> {
        if matches!(outcome.status, Status::Timeout | Status::MemoryOut | Status::User) {
            return Ok(());
        }
        let bears =
            |guess: &&Guess| guess.query.is_none_or(|query| matches!(subject, Subject::Own(own) if *own == query));
        guesses.splice(0..0, self.context.guesses.iter().filter(bears).cloned());
        guesses.sort_by_key(|guess| guess.choice);
        let mut trials: Vec<Trial> =
            guesses.chunk_by(|a, b| a.choice == b.choice).map(|alike| Trial::Reversing(alike.to_vec())).collect();
        trials.extend(may_hang_on_names(outcome).then_some(Trial::UniqueNames));

        let limits = limits.within(outcome.options.time_limit / SHARE);
        let aside = Options {
            trace: false,
            draws: false,
            proofs: false,
            verify: false,
            illustrate: false,
            ..outcome.options.clone()
        };
        for (index, trial) in trials.iter().enumerate() {
            let left = (trials.len() - index) as u32;
            let limits = limits.remaining().map_or_else(|| limits.clone(), |time| limits.within(time / left));
            let (other, (condition, remedy)) = match trial {
                Trial::Reversing(guesses) => {
                    (self.ask_reversing(subject, guesses, &aside, &limits), guess::describe(guesses))
                }
                Trial::UniqueNames => (
                    self.ask_reversing(subject, &[], &Options { unique_names: true, ..aside.clone() }, &limits),
                    ("different names denote different things".into(), "use `distinct` or `--unique-names`.".into()),
                ),
            };
            match other {
                Err(error @ Error::Internal(_)) => return Err(error),
                Ok(other) if other.status.is_decided() => {
                    if let Some(result) = difference(outcome, &other) {
                        let message = format!("{result} if {condition}. To say so, {remedy}");
                        outcome.doubts.push(Doubt { message, status: other.status });
                    }
                }
                _ if matches!(trial, Trial::UniqueNames) || !outcome.status.is_decided() => {}
                _ => outcome.notes.push(format!("Whether the result is the same if {condition} was not settled.")),
            }
        }
        Ok(())
    }

    fn ask_reversing(
        &self,
        subject: &Subject,
        guesses: &[Guess],
        options: &Options,
        limits: &Limits,
    ) -> Result<Outcome, Error> {
        let in_files: Vec<Guess> = guesses.iter().filter(|guess| guess.touches_files()).cloned().collect();
        let other = (!in_files.is_empty()).then(|| self.reversing(in_files, limits)).transpose()?;
        let knowledge = other.as_deref().unwrap_or(self);
        let question = knowledge.question(subject.clone(), guesses)?;
        knowledge.search(question, guesses, options, limits, &mut |_, _| {})
    }

    pub(crate) fn reversing(&self, guesses: Vec<Guess>, limits: &Limits) -> Result<Arc<KnowledgeBase>, Error> {
        const MOST_KEPT: usize = 6;
        let kept = || self.other_readings.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, other)) = kept().iter().find(|entry| entry.0 == guesses) {
            return Ok(other.clone());
        }
        let mut reading = Reading::reversing(&self.context, &guesses, limits).map_err(Error::from)?;
        // Some may have been taken back at the prompt.
        if reading.problem.statements.len() != self.problem.statements.len() {
            let places: FxHashSet<_> = self.problem.statements.iter().map(|statement| statement.place).collect();
            let kept = reading.problem.statements.iter().filter(|statement| places.contains(&statement.place));
            reading.problem.statements = kept.cloned().collect();
        }
        let (other, mut kept) = (Arc::new(KnowledgeBase::from(reading)), kept());
        kept.insert(0, (guesses, other.clone()));
        kept.truncate(MOST_KEPT);
        Ok(other)
    }
}

/// Whether the input has equality, and the verdict has no model in which all names differ.
fn may_hang_on_names(outcome: &Outcome) -> bool {
    let Outcome { problem, bank, .. } = outcome;
    let worlds = outcome.evidence.worlds();
    let is_open = matches!(outcome.status, Status::CounterSatisfiable | Status::Satisfiable | Status::NoConsequence);
    // TPTP has distinct objects for this, so its other names may coincide on purpose.
    if !is_open
        || !outcome.features.has_equality
        || bank.signature.programming.is_some() && worlds.is_empty()
        || outcome.options.unique_names
        || problem.dialect == Dialect::Tptp
    {
        return false;
    }
    let is_constant = |symbol| bank.signature.kind(symbol) == Kind::Function && bank.signature.arity(symbol) == 0;
    let merges = |world: &solve::World| {
        let mut values = FxHashSet::default();
        world.interpretation.functions.iter().any(|(&symbol, table)| is_constant(symbol) && !values.insert(table[0]))
    };
    if !worlds.is_empty() && !worlds.iter().any(merges) {
        return false;
    }
    // Whoever writes `clark = superman` knows that two names may denote one thing.
    let equates_names = |formula: &Formula| matches!(formula, Formula::Atom(atom) if bank.terms.sides(*atom).is_some_and(|[a, b]| a != b && bank.terms.size(*atom) == 3));
    !formulas(problem).any(equates_names)
        && problem.vocabulary(outcome.query.as_ref(), bank).into_iter().filter(|&symbol| is_constant(symbol)).count()
            > 1
}

fn formulas(problem: &Problem) -> impl Iterator<Item = &Formula> {
    problem.statements.iter().filter_map(|statement| match &statement.claim {
        Claim::Formula(formula) => Some(formula),
        Claim::Distinct(_) => None,
    })
}

/// What the other reading gives, in words, if that is not the same.
fn difference(first: &Outcome, other: &Outcome) -> Option<&'static str> {
    use Status::*;
    Some(match (first.status, other.status) {
        (Theorem, Theorem) if have_other_answers(first, other) => "The answers differ",
        (a, b) if a == b => return None,
        // Under `--decide`, this status is left where the second question was not settled.
        (CounterSatisfiable, CounterTheorem | NoConsequence) | (CounterTheorem | NoConsequence, CounterSatisfiable) => {
            return None;
        }
        (_, Theorem) if first.problem.files.is_empty() => "It is valid",
        (_, CounterSatisfiable) if first.problem.files.is_empty() => "It is not valid",
        (ContradictoryAxioms, Theorem) => "It follows without a contradiction",
        (_, Theorem) => "It does follow",
        (_, CounterSatisfiable) => "It does not follow",
        (_, CounterTheorem) => "Its negation follows",
        (_, NoConsequence) => "Neither it nor its negation follows",
        (_, Satisfiable) => "It is consistent",
        _ => "The knowledge base is inconsistent",
    })
}

/// Compares the values of the unknowns that both readings have.
fn have_other_answers(first: &Outcome, other: &Outcome) -> bool {
    let unknowns = |outcome: &Outcome| -> Vec<String> {
        let unknowns = outcome.query.iter().flat_map(|query| &query.unknowns);
        unknowns.filter_map(|&var| outcome.bank.signature.variable_name(var)).map(Into::into).collect()
    };
    let (ours, theirs) = (unknowns(first), unknowns(other));
    if first.answers.count.is_some() {
        return first.answers.is_complete && other.answers.is_complete && first.answers.count != other.answers.count;
    }
    let shared = |bindings: Vec<(String, String)>| -> BTreeSet<_> {
        bindings.into_iter().filter(|(name, _)| ours.contains(name) && theirs.contains(name)).collect()
    };
    let [a, b] = [first, other].map(|outcome| -> BTreeSet<BTreeSet<_>> {
        outcome.answers().into_iter().map(|answer| answer.alternatives.into_iter().map(shared).collect()).collect()
    });
    // What a list that was cut short lacks may only have come later.
    let is_whole =
        |outcome: &Outcome| outcome.answers.is_complete || outcome.answers.clauses.len() < outcome.options.answers;
    ours.iter().any(|name| theirs.contains(name))
        && (is_whole(first) && !b.is_subset(&a) || is_whole(other) && !a.is_subset(&b))
}
