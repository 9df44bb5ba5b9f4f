//! Marking a whole refutation against the problem that it is to refute.

use rustc_hash::FxHashMap;

use super::inputs::{Matcher, NeededArguments, Witnesses};
use super::marker::{Marker, ProblemClause};
use super::work::Work;
use super::{Fault, MarkedLine, Marks};
use crate::check::{self, Assumptions, Refusal};
use crate::cnf::{ClauseSet, QueryClauses};
use crate::evidence::Rule;
use crate::knowledge::{KnowledgeBase, Question};
use crate::logic::{Bank, Clause, ClauseId, DistinctConstants, Kind, Limits, Origin, Query, Term};
use crate::solve::{Error, Options};
use crate::teaching::origins::origin;
use crate::teaching::require_logic;

/// A problem that students are to refute. It can mark any number of works.
pub struct Exercise<'a> {
    knowledge: &'a KnowledgeBase,
    bank: Bank,
    query: Option<Query>,
    distinct: DistinctConstants,
}

/// The clause on a line, or the reason why it cannot be read.
type ReadClause<'a> = Result<Clause, &'a String>;

impl<'a> Exercise<'a> {
    pub fn new(knowledge: &'a KnowledgeBase, question: Question, options: &Options) -> Result<Self, Error> {
        let Question { bank, query, .. } = question;
        require_logic(&knowledge.problem, &bank)?;
        let distinct = DistinctConstants::new(&knowledge.problem, query.as_ref(), &bank, options.unique_names);
        Ok(Exercise { knowledge, bank, query, distinct })
    }

    pub fn mark(&self, text: &str, limits: &Limits) -> Result<Marks, Error> {
        self.mark_work(&self.read(text, limits)?, limits)
    }

    pub(super) fn read(&self, text: &str, limits: &Limits) -> Result<Work, Error> {
        Ok(Work::read(text, self.knowledge, &self.bank, &mut limits.meter())?)
    }

    pub(super) fn mark_work(&self, work: &Work, limits: &Limits) -> Result<Marks, Error> {
        let plain = self.mark_against(work, false, limits)?;
        if plain.wrong() == 0 {
            return Ok(plain);
        }
        // The work may use the names that `prove cnf` gives to the parts of a large formula.
        let named = self.mark_against(work, true, limits)?;
        Ok(if named.wrong() < plain.wrong() { named } else { plain })
    }

    /// Marks the work against one clausal form of the problem: with names for subformulas, or without.
    fn mark_against(&self, work: &Work, has_names: bool, limits: &Limits) -> Result<Marks, Error> {
        let problem = &*self.knowledge.problem;
        let mut bank = self.bank.clone();
        let query = self.query.as_ref().map(|query| if work.has_answers() { query.clone() } else { query.closed() });
        let clausal = ClauseSet::by_hand(problem, has_names, &mut bank, limits)?;
        let mut posed = clausal.pose(problem, query.as_ref(), &mut bank, limits)?;
        // A student who forgets to negate the query writes the clauses that refuting its opposite would need.
        let opposite = self.query.as_ref().map(|query| Query::new(query.formula().negated(), Vec::new()));
        let unnegated = clausal.pose(problem, opposite.as_ref(), &mut bank, limits)?;
        let mut needs = NeededArguments::default();
        needs.extend(posed.needs(&bank, &mut limits.meter())?);
        needs.extend(unnegated.needs(&bank, &mut limits.meter())?);

        let task = posed.task(&self.distinct, 1, limits);
        let answer = task.answer;
        let mut lines: Vec<ReadClause> = Vec::new();
        for line in &work.lines {
            lines.push(line.clause.as_ref().map(|clause| work.transfer(clause, answer, &mut bank)));
        }
        let mut clauses = Vec::new();
        for (_, input) in task.clauses() {
            clauses.push(ProblemClause { clause: input.clause.clone(), origin: origin(input.source, problem) });
        }
        let (inputs, witnesses) = identify_inputs(work, &lines, &clauses, Matcher::new(&mut bank, &needs));

        // From here on the problem is Skolemized as the student did it.
        let replacements =
            complete_witnesses(&witnesses, clausal.witnesses.iter().chain(&posed.goal.witnesses), &mut bank);
        let mut as_student = clausal.clone();
        as_student.replace_witnesses(&replacements, &mut bank.terms);
        posed.goal.replace_witnesses(&replacements, &mut bank.terms);
        posed.knowledge = &as_student;
        let task = posed.task(&self.distinct, 1, limits);

        let mut marker = Marker::new(bank, &self.distinct, answer);
        marker.clauses = clauses;
        marker.unnegated = unnegated.goal.clauses.into_iter().map(|input| input.clause).collect();
        marker.needs = needs;
        marker.witnesses = witnesses;
        let mut marked = Vec::new();
        for (at, (written, clause)) in work.lines.iter().zip(lines).enumerate() {
            limits.meter().check()?;
            let input = inputs.get(&at).map(|&id| (id, &task.clause(id).clause));
            marked.push(marker.mark(written, clause, input));
        }
        let fault = self.overall_fault(&marked, marker, &posed, query.as_ref(), limits)?;
        Ok(Marks { correct: fault.is_none(), fault, lines: marked })
    }

    /// The first reason why the lines are no refutation. If each is right, the checker has the last word.
    fn overall_fault(
        &self,
        lines: &[MarkedLine],
        mut marker: Marker,
        posed: &QueryClauses,
        query: Option<&Query>,
        limits: &Limits,
    ) -> Result<Option<Fault>, Error> {
        let refused =
            |refusal| Error::Internal(format!("the checker refused a line that was marked right: {refusal:?}"));
        check::inferences(&marker.derivation, &mut marker.bank).map_err(refused)?;
        for line in lines {
            if let Some(Fault { kind, message }) = &line.fault {
                return Ok(Some(Fault::new(kind, format!("line {}: {message}", line.number))));
            }
        }
        if lines.is_empty() {
            return Ok(Some(Fault::new("empty", "there is no numbered line, such as `4. R[1, 2] Mortal(socrates)`")));
        }
        let Some(end) = marker.end else {
            return Ok(Some(Fault::new("unfinished", "every line is right, but none is the empty clause")));
        };
        let problem = &*self.knowledge.problem;
        let (derivation, ends) = posed.justify(problem, &marker.derivation, &[end]);
        let given = Assumptions { problem, query, distinct: &self.distinct };
        match check::derivation_given(&derivation, &ends, given, &Default::default(), &mut marker.bank, limits) {
            Ok(_) => Ok(None),
            Err(Refusal::Stopped(stop)) => Err(stop.into()),
            // One Skolem term can depend on another, and so on more than its own formula shows.
            Err(Refusal::Wrong(Some(id), reason)) if derivation.step(id).rule == Rule::Skolemization => {
                Ok(Some(Fault::new("skolem_arguments", reason)))
            }
            Err(refusal) => Err(refused(refusal)),
        }
    }
}

/// Which clause of the problem each line without parents is, by the index of the line; and the student's Skolem terms.
fn identify_inputs(
    work: &Work,
    lines: &[ReadClause],
    clauses: &[ProblemClause],
    mut matcher: Matcher,
) -> (FxHashMap<usize, ClauseId>, Witnesses) {
    let mut indices = Vec::new();
    let mut candidates = Vec::new();
    for (at, line) in lines.iter().enumerate() {
        if let Ok(clause) = line
            && work.lines[at].parents.is_empty()
        {
            indices.push(at);
            candidates.push(clause);
        }
    }
    let clauses: Vec<&Clause> = clauses.iter().map(|given| &given.clause).collect();
    let best = matcher.identify(&clauses, &candidates);
    let identified =
        indices.into_iter().zip(best.clauses).filter_map(|(at, index)| Some((at, ClauseId(index? as u32))));
    (identified.collect(), best.witnesses)
}

/// Adds a new symbol for each of our Skolem terms that the student has not named.
fn complete_witnesses<'t>(named: &Witnesses, ours: impl Iterator<Item = &'t Term>, bank: &mut Bank) -> Witnesses {
    let mut all = named.clone();
    for &term in ours.filter(|term| !named.contains_key(term)) {
        let args = bank.terms.args(term).to_vec();
        let symbol = bank.signature.fresh("sk", args.len(), Kind::Function, Origin::Skolem);
        all.insert(term, bank.terms.app(symbol, &args));
    }
    all
}
