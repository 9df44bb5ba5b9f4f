//! The public face: a knowledge base that is read once and asked many times.

use std::path::Path;
use std::sync::Arc;

use crate::doubts::OtherReadings;
use crate::logic::stack::with_large_stack;
use crate::logic::{Bank, Limits, Problem, Query};
use crate::solve::{Answer, Doubt, Engine, Error, Options, Outcome, Preparation, Progress, Solver, Status};
use crate::syntax::guess::Guess;
use crate::syntax::{self, Asking, Context, Diagnostic, ReadOptions, Reading, Remarks, SourceFile};

/// Statements in any of the languages that `prove` reads.
///
/// Its clauses and indexes are made for the first query, and shared by all later ones, on any thread.
#[derive(Clone, Debug, Default)]
pub struct KnowledgeBase {
    pub(crate) bank: Bank,
    pub(crate) problem: Arc<Problem>,
    pub(crate) context: Context,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) other_readings: OtherReadings,
    preparation: Preparation,
}

impl From<Reading> for KnowledgeBase {
    fn from(Reading { mut bank, problem, warnings, context }: Reading) -> KnowledgeBase {
        bank.share();
        KnowledgeBase { bank, problem: Arc::new(problem), context, warnings, ..KnowledgeBase::default() }
    }
}

/// What is asked.
#[derive(Clone, Debug)]
pub(crate) enum Subject {
    Consistency,
    /// The files' own query with this index.
    Own(usize),
    Apart(Asking),
}

/// A subject that has been read, with the bank that holds its terms.
pub(crate) struct Question {
    pub subject: Subject,
    pub bank: Bank,
    pub query: Option<Query>,
    pub remarks: Remarks,
    /// The bank is a copy of the prepared one.
    is_prepared: bool,
}

impl KnowledgeBase {
    /// Reads statements from text.
    pub fn parse(text: &str) -> Result<KnowledgeBase, Error> {
        with_large_stack(|| {
            KnowledgeBase::read(vec![SourceFile::text("<text>", text)], &ReadOptions::default(), &Limits::default())
        })
    }

    /// Reads files, which together are the knowledge base.
    pub fn open<P: AsRef<Path>>(paths: impl IntoIterator<Item = P>) -> Result<KnowledgeBase, Error> {
        let files = paths
            .into_iter()
            .map(|path| SourceFile::open(path.as_ref()))
            .collect::<Result<_, _>>()
            .map_err(Error::from)?;
        with_large_stack(|| KnowledgeBase::read(files, &ReadOptions::default(), &Limits::default()))
    }

    /// Adds statements, in the style of those so far. What has been prepared is kept, and after an error nothing has
    /// changed.
    pub fn add(&mut self, text: &str) -> Result<(), Error> {
        with_large_stack(|| self.extend(vec![SourceFile::text("<added>", text)], true, &Limits::default(), |_| Ok(())))
    }

    /// As `add`, for files that may have their own style. `admit` sees the new warnings first.
    pub(crate) fn extend(
        &mut self,
        files: Vec<SourceFile>,
        continues: bool,
        limits: &Limits,
        admit: impl FnOnce(&[Diagnostic]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let bank = self.preparation.bank().unwrap_or_else(|| self.bank.clone());
        let mut reading =
            Reading { bank, problem: (*self.problem).clone(), warnings: Vec::new(), context: self.context.clone() };
        reading.extend(files, None, continues, limits).map_err(Error::from)?;
        admit(&reading.warnings)?;
        self.preparation.outdate();
        (self.bank, self.problem, self.context) = (reading.bank, Arc::new(reading.problem), reading.context);
        self.bank.share();
        self.warnings.append(&mut reading.warnings);
        self.other_readings = OtherReadings::default();
        Ok(())
    }

    /// Takes a statement back. The next query prepares the rest afresh.
    pub(crate) fn remove(&mut self, statement: u32) {
        let kept = self.problem.statements.since(0).filter(|entry| entry.0 != statement);
        Arc::make_mut(&mut self.problem).statements = kept.map(|entry| entry.1.clone()).collect();
        self.bank.signature.forget_introduced();
        (self.preparation, self.other_readings) = Default::default();
    }

    /// The likely slips that were noticed in reading.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Whether `query` follows, and for which values of its variables.
    pub fn ask(&self, query: &str, options: &Options) -> Result<Outcome, Error> {
        with_large_stack(|| {
            self.answer(self.question(Subject::Apart(query.into()), &[])?, options, &options.limits(), &mut |_, _| {})
        })
    }

    /// Answers the queries or the conjecture that the text itself holds; with none, whether it is consistent.
    pub fn solve(&self, options: &Options) -> Result<Vec<Outcome>, Error> {
        let answer = |subject| self.answer(self.question(subject, &[])?, options, &options.limits(), &mut |_, _| {});
        with_large_stack(|| self.own_subjects().into_iter().map(answer).collect())
    }

    pub(crate) fn read(files: Vec<SourceFile>, options: &ReadOptions, limits: &Limits) -> Result<KnowledgeBase, Error> {
        syntax::read(files, options, limits).map(KnowledgeBase::from).map_err(Error::from)
    }

    pub(crate) fn own_subjects(&self) -> Vec<Subject> {
        match self.problem.queries.len() {
            0 => vec![Subject::Consistency],
            count => (0..count).map(Subject::Own).collect(),
        }
    }

    /// Each query has a bank of its own, so that none leaves a trace for the next.
    pub(crate) fn question(&self, subject: Subject, reversed: &[Guess]) -> Result<Question, Error> {
        let prepared = self.preparation.ready();
        let mut bank = prepared.as_ref().map_or(&self.bank, |prepared| &prepared.bank).clone();
        let (query, remarks) = match &subject {
            Subject::Consistency => (None, Remarks::default()),
            Subject::Own(index) => (self.problem.queries.get(*index).cloned(), Remarks::default()),
            Subject::Apart(asking) => {
                let (query, remarks) = self.context.query(asking, reversed, &mut bank).map_err(Error::from)?;
                (Some(query), remarks)
            }
        };
        Ok(Question { subject, bank, query, remarks, is_prepared: prepared.is_some() })
    }

    /// Answers a question that was read with some guesses `reversed`.
    pub(crate) fn search(
        &self,
        question: Question,
        reversed: &[Guess],
        options: &Options,
        limits: &Limits,
        observer: &mut dyn FnMut(&Bank, Progress),
    ) -> Result<Outcome, Error> {
        if self.bank.signature.sorts.is_some()
            || options.conjectures_are_questions && matches!(question.subject, Subject::Own(_))
        {
            return self.search_alone(question, options, limits, observer);
        }
        let (prepared, is_first) = match self.preparation.get(&self.bank, &self.problem, !options.is_last, limits) {
            Ok(prepared) => prepared,
            Err(stop) => {
                return Ok(Outcome::unknown(stop.into(), self.problem.clone(), question.bank, question.query, options));
            }
        };
        let Question { bank, query, .. } =
            if question.is_prepared { question } else { self.question(question.subject, reversed)? };
        Solver { prepared: &prepared, options, is_first_question: is_first }.ask(bank, query, limits, observer)
    }

    /// With a preparation of its own: which guards a typed problem needs depends on the query.
    fn search_alone(
        &self,
        Question { bank, mut query, subject, .. }: Question,
        options: &Options,
        limits: &Limits,
        observer: &mut dyn FnMut(&Bank, Progress),
    ) -> Result<Outcome, Error> {
        let is_opened = |query: &&mut Query| {
            query.unknowns.is_empty() && options.conjectures_are_questions && matches!(subject, Subject::Own(_))
        };
        query.iter_mut().filter(is_opened).for_each(|query| query.ask_for_sorted_witnesses(usize::MAX, &bank));
        let queries = query.iter().cloned().collect();
        let problem = Arc::new(Problem { queries, may_assert_query: options.decide, ..Problem::clone(&self.problem) });
        match Preparation::default().get(&bank, &problem, false, limits) {
            Ok((prepared, _)) => Solver { prepared: &prepared, options, is_first_question: true }.ask(
                prepared.bank.clone(),
                query,
                limits,
                observer,
            ),
            Err(stop) => Ok(Outcome::unknown(stop.into(), problem, bank, query, options)),
        }
    }

    pub(crate) fn answer(
        &self,
        mut question: Question,
        options: &Options,
        limits: &Limits,
        observer: &mut dyn FnMut(&Bank, Progress),
    ) -> Result<Outcome, Error> {
        let (subject, remarks) = (question.subject.clone(), std::mem::take(&mut question.remarks));
        if options.strict {
            syntax::refuse_warnings(self.warnings.iter().chain(&remarks.warnings)).map_err(Error::from)?;
        }
        let mut outcome = self.search(question, &[], options, limits, observer)?;
        self.weigh_doubts(&mut outcome, &subject, remarks.guesses, limits)?;
        outcome.warnings.splice(0..0, remarks.warnings);
        Ok(outcome)
    }
}

impl Outcome {
    /// The answers, if the query has variables.
    pub fn answers(&self) -> Vec<Answer> {
        self.each_answer().collect()
    }

    /// The verdict.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The engine that reached it.
    pub fn engine(&self) -> Engine {
        self.search.engine
    }

    /// Whether the checker has accepted a proof, a model or a closure for the verdict.
    pub fn is_checked(&self) -> bool {
        self.evidence.is_checked()
    }

    /// Whether it is known that there are no more answers.
    pub fn is_complete(&self) -> bool {
        self.answers.is_complete
    }

    /// The other readings of the input under which the status or the answers differ.
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }

    /// The likely slips that were noticed in the query.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The verdict, answers and evidence as `prove` prints them.
    pub fn to_text(&self) -> String {
        with_large_stack(|| crate::report::text::render(self, crate::report::Look::default()))
    }

    /// The document that `prove --format json` prints, and that `prove check` reads.
    pub fn to_json(&self) -> String {
        with_large_stack(|| crate::report::json::document(std::slice::from_ref(self), &[], false))
    }
}
