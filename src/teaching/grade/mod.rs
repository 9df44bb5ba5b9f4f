//! Marking a refutation that was written by hand.
//!
//! Each line is marked against its parents as the student wrote them, so one slip costs one line. The marks are then
//! turned into a derivation, and nothing is called right that the checker has not accepted.

mod diagnosis;
mod inputs;
mod marker;
mod steps;
#[cfg(test)]
mod tests;
mod work;
#[cfg(any(feature = "playground", test))]
pub mod worksheet;

use rustc_hash::FxHashMap;
use serde::Serialize;

use self::inputs::Matcher;
use self::marker::Marker;
use self::work::Work;
use super::origins::origin;
use super::stopped;
use crate::check::{self, Premises, Refusal};
use crate::cnf::Clausal;
use crate::evidence::{Content, Derivation, Rule};
use crate::knowledge::{KnowledgeBase, Question};
use crate::logic::{Bank, Clause, ClauseId, Distinctions, Kind, Limits, Literal, Origin, Query};
use crate::solve::{Error, Options};

const TRIES: u32 = 2_000_000;

/// What is wrong with a refutation, or with a line of it.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Fault {
    /// Such as `two_pairs` or `query_not_negated`, for counting the mistakes of a class.
    pub kind: &'static str,
    /// For the student.
    pub message: String,
}

/// A line of a refutation, with its mark.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct MarkedLine {
    /// The student's own.
    pub number: u64,
    /// In the file, from 1.
    pub line: usize,
    /// As it was written.
    pub text: String,
    /// `None` if it is right.
    pub fault: Option<Fault>,
    /// For a line that is right: where it comes from, or how it could be better.
    pub remark: Option<String>,
}

/// The marks of a refutation that was written by hand.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Marks {
    /// Every line is right, one is the empty clause or an answer, and the checker agrees.
    pub correct: bool,
    /// What is wrong first.
    pub fault: Option<Fault>,
    /// Those that have a number.
    pub lines: Vec<MarkedLine>,
}

impl Marks {
    pub(crate) fn wrong(&self) -> usize {
        self.lines.iter().filter(|line| line.fault.is_some()).count()
    }
}

/// What is to be refuted.
pub struct Exercise<'a> {
    knowledge: &'a KnowledgeBase,
    bank: Bank,
    query: Option<Query>,
    distinct: Distinctions,
}

/// Why two clauses have none.
pub fn no_resolvent(parents: [&Clause; 2], bank: &mut Bank) -> String {
    diagnosis::no_unifier(parents, bank).message
}

fn fault<T>(kind: &'static str, message: impl Into<String>) -> Result<T, Fault> {
    Err(Fault { kind, message: message.into() })
}

impl<'a> Exercise<'a> {
    pub fn new(
        knowledge: &'a KnowledgeBase,
        Question { bank, query, .. }: Question,
        options: &Options,
    ) -> Result<Self, Error> {
        super::require_logic(&bank)?;
        let distinct = Distinctions::new(&knowledge.problem, query.as_ref(), &bank, options.unique_names);
        Ok(Exercise { knowledge, bank, query, distinct })
    }

    pub fn mark(&self, text: &str, limits: &Limits) -> Result<Marks, Error> {
        let work = Work::read(text, self.knowledge, &self.bank);
        let plain = self.mark_against(&work, false, limits)?;
        if plain.wrong() == 0 {
            return Ok(plain);
        }
        // The work may use the names that `prove cnf` gives to the parts of a large formula.
        let named = self.mark_against(&work, true, limits)?;
        Ok(if named.wrong() < plain.wrong() { named } else { plain })
    }

    fn mark_against(&self, work: &Work, has_names: bool, limits: &Limits) -> Result<Marks, Error> {
        let (problem, mut bank) = (&*self.knowledge.problem, self.bank.clone());
        let query = self.query.as_ref().map(|query| if work.has_answers() { query.clone() } else { query.closed() });
        let opposite = self.query.as_ref().map(|query| Query::new(query.formula().negated(), Vec::new()));
        let clausal = Clausal::by_hand(problem, has_names, &mut bank, limits).map_err(stopped)?;
        let mut posed = clausal.pose(problem, query.as_ref(), &mut bank, limits).map_err(stopped)?;
        let unnegated = clausal.pose(problem, opposite.as_ref(), &mut bank, limits).map_err(stopped)?;
        let (task, mut needs) = (posed.task(&self.distinct, 1, limits), FxHashMap::default());
        for own in [&posed, &unnegated] {
            needs.extend(own.needs(&bank, &mut limits.meter()).map_err(stopped)?);
        }
        let answer = task.answer;
        let lines: Vec<_> = work
            .lines
            .iter()
            .map(|line| line.clause.as_ref().map(|clause| work.transfer(clause, answer, &mut bank)))
            .collect();
        let clauses: Vec<_> =
            task.clauses().map(|(_, own)| (own.clause.clone(), origin(own.source, problem))).collect();

        let inputs: Vec<(usize, &Clause)> = (0..lines.len())
            .filter(|&at| work.lines[at].parents.is_empty())
            .filter_map(|at| Some((at, lines[at].as_ref().ok()?)))
            .collect();
        let mut matcher = Matcher { bank: &mut bank, needs: &needs, tries: TRIES };
        let ours: Vec<&Clause> = clauses.iter().map(|own| &own.0).collect();
        let (found, witnesses) = matcher.identify(&ours, &inputs.iter().map(|input| input.1).collect::<Vec<_>>());
        let found: FxHashMap<usize, usize> =
            inputs.iter().zip(found).filter_map(|(input, id)| Some((input.0, id?))).collect();

        // From here on the problem is Skolemized as the student did it.
        let mut others = witnesses.clone();
        for &ours in clausal.witnesses.iter().chain(&posed.goal.witnesses).filter(|ours| !witnesses.contains_key(ours))
        {
            let args = bank.terms.args(ours).to_vec();
            let symbol = bank.signature.fresh("sk", args.len(), Kind::Function, Origin::Skolem);
            others.insert(ours, bank.terms.app(symbol, &args));
        }
        let mut theirs = clausal.clone();
        [&mut theirs, &mut posed.goal].into_iter().for_each(|part| part.replace_witnesses(&others, &mut bank.terms));
        posed.knowledge = &theirs;
        let task = posed.task(&self.distinct, 1, limits);

        let unnegated = unnegated.goal.clauses.into_iter().map(|input| input.clause).collect();
        let mut marker =
            Marker { bank, clauses, unnegated, needs, derivation: Derivation::default(), earlier: Vec::new() };
        let (mut marked, mut end) = (Vec::new(), None);
        for (at, (written, clause)) in work.lines.iter().zip(lines).enumerate() {
            limits.meter().check().map_err(stopped)?;
            let outcome = match (&clause, found.get(&at)) {
                _ if marker.earlier.iter().any(|line| line.0 == written.number) => {
                    fault("syntax", "an earlier line has this number")
                }
                (Err(message), _) => fault("syntax", *message),
                (Ok(clause), Some(&id)) => marker.input(clause, id, &task.clause(ClauseId(id as u32)).clause),
                (Ok(clause), None) if written.parents.is_empty() => marker.axiom(clause, &self.distinct, &witnesses),
                (Ok(clause), None) => marker.step(clause, &written.parents),
            };
            let (clause, (step, remark)) = (clause.ok(), outcome.clone().unwrap_or_default());
            // A wrong line is taken as it stands by those that use it.
            let assume = |clause: &Clause| {
                marker.derivation.add(Rule::Assumed(ClauseId(0)), Content::Clause(clause.clone()), [])
            };
            let step = step.or(clause.as_ref().filter(|_| outcome.is_err()).map(assume));
            let is_answer =
                |literal: &Literal| literal.is_positive() && Some(marker.bank.terms.symbol(literal.atom())) == answer;
            end = end.or(step.filter(|_| clause.as_ref().is_some_and(|clause| clause.iter().all(is_answer))));
            marker.earlier.push((written.number, clause, step));
            let (number, line, text) = (written.number, written.line, written.text.clone());
            marked.push(MarkedLine { number, line, text, fault: outcome.err(), remark });
        }

        let refused =
            |refusal| Error::Internal(format!("the checker refused a line that was marked right: {refusal:?}"));
        check::inferences(&marker.derivation, &mut marker.bank).map_err(refused)?;
        let first = marked.iter().find_map(|line| Some((line.number, line.fault.clone()?)));
        let verdict = match (first, end) {
            (Some((number, Fault { kind, message })), _) => fault(kind, format!("line {number}: {message}")),
            _ if marked.is_empty() => {
                fault("empty", "there is no numbered line, such as `4. R[1, 2] Mortal(socrates)`")
            }
            (_, None) => fault("unfinished", "every line is right, but none is the empty clause"),
            (_, Some(end)) => {
                let (derivation, ends) = posed.justify(problem, &marker.derivation, &[end]);
                let given = Premises { problem, query: query.as_ref(), distinct: &self.distinct };
                match check::derivation_given(&derivation, &ends, given, &Default::default(), &mut marker.bank, limits)
                {
                    Ok(_) => Ok(()),
                    Err(Refusal::Stopped(stop)) => return Err(stopped(stop)),
                    // One Skolem term can depend on another, and so on more than its own formula shows.
                    Err(Refusal::Wrong(Some(id), reason)) if derivation.step(id).rule == Rule::Skolemization => {
                        fault("skolem_arguments", reason)
                    }
                    Err(refusal) => return Err(refused(refusal)),
                }
            }
        };
        Ok(Marks { correct: verdict.is_ok(), fault: verdict.err(), lines: marked })
    }
}
