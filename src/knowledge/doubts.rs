//! Whether a verdict depends on a guess of the reader.
//!
//! The checker vouches for the formulas as they were read, so it cannot see a wrong verdict that comes from a
//! misreading. Take `∀x P(x) → Q(x)`: the quantifier may cover `P(x)` or all of it, and the reader has to guess. After the
//! verdict, the input is therefore read again with all guesses of one kind made the other way, and the question is
//! asked again, briefly. Where the result differs, the outcome gets a doubt.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashSet;

use super::{KnowledgeBase, Subject};
use crate::logic::{Claim, Dialect, Formula, Kind, Limits, Statement, sort};
use crate::solve::{Doubt, Error, Options, Outcome, Status, World};
use crate::syntax::Reading;
use crate::syntax::guess::{self, Guess};

/// All other readings together get the time limit divided by this.
pub const TIME_DIVISOR: u32 = 10;
/// How many other readings of a knowledge base are kept for later queries.
const MOST_KEPT: usize = 6;

/// A knowledge base as it is read with some guesses reversed.
#[derive(Debug)]
struct OtherReading {
    reversed: Vec<Guess>,
    knowledge: Arc<KnowledgeBase>,
}

/// The other readings that have been made, the latest first.
#[derive(Clone, Debug, Default)]
pub struct OtherReadings(Arc<Mutex<Vec<OtherReading>>>);

impl OtherReadings {
    fn lock(&self) -> MutexGuard<'_, Vec<OtherReading>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Another thing that the user may have meant.
enum Alternative {
    /// These guesses, all of one kind, go the other way.
    Reversed(Vec<Guess>),
    /// Different names denote different things.
    UniqueNames,
}

impl Alternative {
    /// What it assumes, and how to ask for it.
    fn describe(&self) -> (String, String) {
        match self {
            Alternative::Reversed(guesses) => guess::describe(guesses),
            Alternative::UniqueNames => {
                ("different names denote different things".into(), "use `distinct` or `--unique-names`.".into())
            }
        }
    }

    fn ask(
        &self,
        knowledge: &KnowledgeBase,
        subject: &Subject,
        options: &Options,
        limits: &Limits,
    ) -> Result<Outcome, Error> {
        let (reversed, unique_names) = match self {
            Alternative::Reversed(guesses) => (&guesses[..], options.unique_names),
            Alternative::UniqueNames => (&[][..], true),
        };
        // Only the verdict and the answers are compared, so nothing is made to be shown.
        let options = Options {
            unique_names,
            trace: false,
            draws: false,
            proofs: false,
            verify: false,
            illustrate: false,
            ..options.clone()
        };
        let in_files: Vec<Guess> = reversed.iter().filter(|guess| guess.touches_files()).cloned().collect();
        let reread = if in_files.is_empty() { None } else { Some(read_again(knowledge, in_files, limits)?) };
        let knowledge = reread.as_deref().unwrap_or(knowledge);
        let question = knowledge.question(subject.clone(), reversed)?;
        knowledge.search(question, reversed, &options, limits, &mut |_, _| {})
    }
}

/// Gives the outcome a doubt for each alternative that changes it. `query_guesses` are the guesses in a query that was
/// given apart from the files.
pub(super) fn add_doubts(
    knowledge: &KnowledgeBase,
    outcome: &mut Outcome,
    subject: &Subject,
    query_guesses: Vec<Guess>,
    limits: &Limits,
) -> Result<(), Error> {
    if matches!(outcome.status, Status::Timeout | Status::MemoryOut | Status::User) {
        return Ok(());
    }
    let alternatives = alternatives(knowledge, outcome, subject, query_guesses);
    let limits = limits.within(outcome.options.time_limit / TIME_DIVISOR);
    for (index, alternative) in alternatives.iter().enumerate() {
        let left = (alternatives.len() - index) as u32;
        let limits = limits.fraction(left);
        let (condition, remedy) = alternative.describe();
        match alternative.ask(knowledge, subject, &outcome.options, &limits) {
            Err(error @ Error::Internal(_)) => return Err(error),
            Ok(other) if other.status.is_decided() => {
                if let Some(result) = difference(outcome, &other) {
                    let message = format!("{result} if {condition}. To say so, {remedy}");
                    outcome.doubts.push(Doubt { message, status: other.status });
                }
            }
            _ if matches!(alternative, Alternative::UniqueNames) || !outcome.status.is_decided() => {}
            _ => outcome.notes.push(format!("Whether the result is the same if {condition} was not settled.")),
        }
    }
    Ok(())
}

fn alternatives(
    knowledge: &KnowledgeBase,
    outcome: &Outcome,
    subject: &Subject,
    query_guesses: Vec<Guess>,
) -> Vec<Alternative> {
    // A guess in one of the files' queries bears only on that query.
    let is_relevant =
        |guess: &&Guess| guess.query.is_none_or(|query| matches!(subject, Subject::Own(asked) if *asked == query));
    let mut guesses: Vec<Guess> = knowledge.context.guesses.iter().filter(is_relevant).cloned().collect();
    guesses.extend(query_guesses);
    sort::by_key(&mut guesses, |guess| guess.choice);
    let mut alternatives: Vec<Alternative> =
        guesses.chunk_by(|a, b| a.choice == b.choice).map(|alike| Alternative::Reversed(alike.to_vec())).collect();
    if may_depend_on_unique_names(outcome) {
        alternatives.push(Alternative::UniqueNames);
    }
    alternatives
}

/// The knowledge base as it is read when the guesses in `reversed` go the other way.
pub fn read_again(
    knowledge: &KnowledgeBase,
    reversed: Vec<Guess>,
    limits: &Limits,
) -> Result<Arc<KnowledgeBase>, Error> {
    if let Some(kept) = knowledge.other_readings.lock().iter().find(|kept| kept.reversed == reversed) {
        return Ok(kept.knowledge.clone());
    }
    let all_reversed = [&knowledge.reversed[..], &reversed].concat();
    let mut reading = Reading::reversing(&knowledge.context, &all_reversed, limits)?;
    if !knowledge.removed.is_empty() {
        let remaining =
            reading.problem.statements.iter().filter(|statement| !knowledge.removed.contains(&statement.place));
        reading.problem.statements = remaining.cloned().collect();
    }
    let other =
        Arc::new(KnowledgeBase { reversed: all_reversed, removed: knowledge.removed.clone(), ..reading.into() });
    let mut kept = knowledge.other_readings.lock();
    kept.insert(0, OtherReading { reversed, knowledge: other.clone() });
    kept.truncate(MOST_KEPT);
    Ok(other)
}

/// Whether "does not follow" may rest on two names that denote one thing, which a beginner seldom intends.
fn may_depend_on_unique_names(outcome: &Outcome) -> bool {
    let Outcome { problem, bank, .. } = outcome;
    let worlds = outcome.evidence.worlds();
    let has_model = matches!(outcome.status, Status::CounterSatisfiable | Status::Satisfiable | Status::NoConsequence);
    if !has_model || !outcome.features.has_equality || outcome.options.unique_names {
        return false;
    }
    // TPTP has distinct objects, so its other names may coincide on purpose. A least model merges no names.
    if problem.dialect == Dialect::Tptp || bank.signature.programming.is_some() && worlds.is_empty() {
        return false;
    }
    let is_constant = |symbol| bank.signature.kind(symbol) == Kind::Function && bank.signature.arity(symbol) == 0;
    let merges_names = |world: &World| {
        let mut values = FxHashSet::default();
        world.interpretation.functions.iter().any(|(&symbol, table)| is_constant(symbol) && !values.insert(table[0]))
    };
    if !worlds.is_empty() && !worlds.iter().any(merges_names) {
        return false;
    }
    // Whoever writes `clark = superman` knows that two names may denote one thing.
    let equates_names = |statement: &Statement| {
        let Claim::Formula(Formula::Atom(atom)) = statement.claim else { return false };
        bank.terms.sides(atom).is_some_and(|[left, right]| left != right && bank.terms.size(atom) == 3)
    };
    if problem.statements.iter().any(equates_names) {
        return false;
    }
    problem.vocabulary(outcome.query.as_ref(), bank).into_iter().filter(|&symbol| is_constant(symbol)).count() > 1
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
        outcome.each_answer().map(|answer| answer.alternatives.into_iter().map(shared).collect()).collect()
    });
    // What a list that was cut short lacks may only have come later.
    let is_whole =
        |outcome: &Outcome| outcome.answers.is_complete || outcome.answers.clauses.len() < outcome.options.answers;
    ours.iter().any(|name| theirs.contains(name))
        && (is_whole(first) && !b.is_subset(&a) || is_whole(other) && !a.is_subset(&b))
}
