//! A knowledge base that is read once and asked many times.
//!
//! This is the machinery that the fronts share. The methods that other crates see are in `api`.

pub mod doubts;
mod near_misses;
mod query_names;
mod question;
#[cfg(feature = "cli")]
mod rerun;

use std::sync::Arc;

use self::doubts::OtherReadings;
use self::near_misses::NearMisses;
pub use self::question::{Question, Subject};
use crate::logic::{Bank, Limits, Place, Problem};
use crate::solve::{Error, Observer, Options, Outcome, Preparation, Prepared, Solver};
use crate::syntax::guess::Guess;
use crate::syntax::{self, Context, Diagnostic, ReadOptions, Reading, SourceFile};

/// A set of statements that can be asked questions. They may be in any of the languages that `prove` reads.
///
/// Make one from text with [`parse`](KnowledgeBase::parse), or from files with [`open`](KnowledgeBase::open). Then
/// [`ask`](KnowledgeBase::ask) it a query, or let it [`solve`](KnowledgeBase::solve) the queries that its own text
/// holds. Each query gives an [`Outcome`].
///
/// ```
/// use fol_prove::{KnowledgeBase, Options, Status};
///
/// let mut knowledge = KnowledgeBase::parse("∀x (Bird(x) → Flies(x)).")?;
/// let options = Options::default();
/// assert_eq!(knowledge.ask("Flies(tweety)", &options)?.status(), Status::CounterSatisfiable);
///
/// knowledge.add("Bird(tweety).")?;
/// assert_eq!(knowledge.ask("Flies(tweety)", &options)?.status(), Status::Theorem);
/// # Ok::<(), fol_prove::Error>(())
/// ```
///
/// The first query converts the statements to clauses and builds indexes. All later queries share that work, and
/// [`add`](KnowledgeBase::add) converts only the new statements. So keep one knowledge base for many queries, and do not
/// read it again for each. A query leaves no trace in it, and any number of threads may ask it at once.
///
/// A query is read in the style of the statements. For example, if they are Prolog, `X` in a query is a variable.
#[derive(Clone, Debug, Default)]
pub struct KnowledgeBase {
    /// The symbols and terms of the statements.
    pub(crate) bank: Bank,
    /// The statements and the files' own queries, as they were read.
    pub(crate) problem: Arc<Problem>,
    /// What the readers have learnt about the text, such as its operators and which names are variables.
    pub(crate) context: Context,
    pub(crate) warnings: Vec<Diagnostic>,
    /// The predicates that are likely misspelt. Their warnings are among `warnings`.
    near_misses: NearMisses,
    /// Where the statements are that were taken back. The text in `context` still has them.
    removed: Vec<Place>,
    /// The guesses that were made the other way, if this is another reading of a knowledge base.
    reversed: Vec<Guess>,
    /// The same text as it is read when some guesses go the other way.
    other_readings: OtherReadings,
    /// The clauses and indexes, made when the first query needs them.
    preparation: Preparation,
}

impl From<Reading> for KnowledgeBase {
    fn from(Reading { mut bank, problem, warnings, context }: Reading) -> KnowledgeBase {
        bank.share();
        KnowledgeBase { bank, problem: Arc::new(problem), context, warnings, ..KnowledgeBase::default() }
    }
}

impl KnowledgeBase {
    pub(crate) fn read(files: Vec<SourceFile>, options: &ReadOptions, limits: &Limits) -> Result<KnowledgeBase, Error> {
        let mut knowledge = KnowledgeBase::from(syntax::read(files, options, limits)?);
        knowledge.update_near_misses();
        Ok(knowledge)
    }

    /// Brings the warnings about likely misspelt predicates up to date, and returns those that are new.
    fn update_near_misses(&mut self) -> &[Diagnostic] {
        let input = near_misses::Input { problem: &self.problem, bank: &self.bank, context: &self.context };
        let count = self.near_misses.update(input, &mut self.warnings);
        &self.warnings[self.warnings.len() - count..]
    }

    /// Adds the statements of `files`, in the style of those so far if `keeps_style`. `admit` sees the new warnings
    /// about the reading first, and may refuse them. After an error nothing has changed. `admit` then sees any new advice
    /// about misspelt predicates. Earlier advice that the files settle is taken out of `warnings`.
    pub(crate) fn extend(
        &mut self,
        files: Vec<SourceFile>,
        keeps_style: bool,
        limits: &Limits,
        admit: &dyn Fn(&[Diagnostic]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let bank = self.preparation.bank().unwrap_or_else(|| self.bank.clone());
        let mut reading =
            Reading { bank, problem: (*self.problem).clone(), warnings: Vec::new(), context: self.context.clone() };
        reading.extend(files, None, keeps_style, limits)?;
        admit(&reading.warnings)?;
        self.preparation.outdate();
        self.bank = reading.bank;
        self.problem = Arc::new(reading.problem);
        self.context = reading.context;
        self.bank.share();
        self.warnings.append(&mut reading.warnings);
        self.other_readings = OtherReadings::default();
        admit(self.update_near_misses())
    }

    /// Takes a statement back. The next query prepares the rest afresh.
    pub(crate) fn remove(&mut self, statement: u32) {
        self.removed.push(self.problem.statements[statement as usize].place);
        let kept = self.problem.statements.since(0).filter(|&(index, _)| index != statement);
        Arc::make_mut(&mut self.problem).statements = kept.map(|(_, statement)| statement.clone()).collect();
        self.bank.signature.forget_introduced();
        self.preparation = Preparation::default();
        self.near_misses.clear(&mut self.warnings);
        self.update_near_misses();
        self.other_readings = OtherReadings::default();
    }

    /// The files' own queries or, if they have none, the question whether they are consistent.
    pub(crate) fn own_subjects(&self) -> Vec<Subject> {
        match self.problem.queries.len() {
            0 => vec![Subject::Consistency],
            count => (0..count).map(Subject::Own).collect(),
        }
    }

    /// The query given, or else the files' only one, or the question whether they are consistent.
    pub(crate) fn sole_subject(&self, query: Option<&str>) -> Result<Subject, Error> {
        match (query, &self.own_subjects()[..]) {
            (Some(text), _) => Ok(Subject::Exercise(text.into())),
            (None, [only]) => Ok(only.clone()),
            _ => Err(Error::Engine("the files have several queries, so one must be given".into())),
        }
    }

    /// Reads a subject, with the guesses in `reversed` made the other way.
    pub(crate) fn question(&self, subject: Subject, reversed: &[Guess]) -> Result<Question, Error> {
        let prepared = self.preparation.ready();
        let mut bank = prepared.as_ref().map_or(&self.bank, |prepared| &prepared.bank).clone();
        let (query, mut remarks) = match &subject {
            Subject::Consistency => (None, Default::default()),
            Subject::Own(index) => (self.problem.queries.get(*index).cloned(), Default::default()),
            Subject::Apart(asking) | Subject::Exercise(asking) => {
                let (query, remarks) = self.context.query(asking, reversed, &mut bank)?;
                (Some(query), remarks)
            }
        };
        let may_reread = matches!(subject, Subject::Apart(_)) && reversed.is_empty() && self.reversed.is_empty();
        let reread = if remarks.shows_glued_names && may_reread { self.in_notation_of(&bank)? } else { None };
        if let Some(other) = &reread {
            remarks = other.question(subject.clone(), &[])?.remarks;
        }
        Ok(Question { subject, bank, query, remarks, has_prepared_bank: prepared.is_some(), reread })
    }

    /// The knowledge base read again, so that `Fa` is `F(a)` if `bank` has that predicate. `None` if it has no such name.
    pub(crate) fn in_notation_of(&self, bank: &Bank) -> Result<Option<Arc<KnowledgeBase>>, Error> {
        let guesses = self.context.textbook.guesses_of_glued_names(bank);
        if guesses.is_empty() { Ok(None) } else { doubts::read_again(self, guesses, &Limits::default()).map(Some) }
    }

    /// Reads a subject and answers it, within limits that start once it is read.
    pub(crate) fn answer_subject(&self, subject: Subject, options: &Options) -> Result<Outcome, Error> {
        self.answer(self.question(subject, &[])?, options, &options.limits(), &mut |_, _| {})
    }

    /// Searches for a verdict, and then tries whether another reading of the input would change it.
    pub(crate) fn answer(
        &self,
        mut question: Question,
        options: &Options,
        limits: &Limits,
        observer: Observer,
    ) -> Result<Outcome, Error> {
        let subject = question.subject.clone();
        if let Some(other) = question.reread {
            let mut outcome = other.answer(other.question(subject, &[])?, options, limits, observer)?;
            let name = &other.reversed[0].written;
            outcome
                .notes
                .push(format!("The query writes arguments without brackets, so `{name}` is read in that way too."));
            return Ok(outcome);
        }
        let remarks = std::mem::take(&mut question.remarks);
        if options.strict {
            syntax::refuse_warnings(self.warnings.iter().chain(&remarks.warnings))?;
        }
        let mut outcome = self.search(question, &[], options, limits, observer)?;
        doubts::add_doubts(self, &mut outcome, &subject, remarks.guesses, limits)?;
        self.near_misses.revise(&mut outcome.warnings, &self.bank);
        outcome.warnings.splice(0..0, remarks.warnings);
        if let Subject::Apart(query) = &subject {
            query_names::review(self, &query.text, &mut outcome);
        }
        Ok(outcome)
    }

    /// Searches for the verdict on a question that was read with the guesses in `reversed` made the other way.
    fn search(
        &self,
        question: Question,
        reversed: &[Guess],
        options: &Options,
        limits: &Limits,
        observer: Observer,
    ) -> Result<Outcome, Error> {
        if self.bank.signature.sorts.is_some() || question.is_conjecture_to_answer(options) {
            return self.search_unshared(question, options, limits, observer);
        }
        let is_first_question = self.preparation.is_unused();
        let prepared = match self.preparation.get(&self.bank, &self.problem, !options.is_last, limits) {
            Ok(prepared) => prepared,
            Err(stop) => {
                return Ok(Outcome::unknown(stop.into(), self.problem.clone(), question.bank, question.query, options));
            }
        };
        // Preparing adds terms, so a query that was read before that is read again, on top of them.
        let question = if question.has_prepared_bank { question } else { self.question(question.subject, reversed)? };
        Solver { prepared: &prepared, options, is_first_question }.ask(question.bank, question.query, limits, observer)
    }

    /// Searches with clauses that are made for this question alone. A typed problem needs that, as the query decides
    /// which sort guards can be left out.
    fn search_unshared(
        &self,
        question: Question,
        options: &Options,
        limits: &Limits,
        observer: Observer,
    ) -> Result<Outcome, Error> {
        let wants_answers = question.is_conjecture_to_answer(options);
        let Question { bank, mut query, .. } = question;
        if let Some(query) = &mut query
            && query.unknowns.is_empty()
            && wants_answers
        {
            query.ask_for_sorted_witnesses(usize::MAX, &bank);
        }
        let queries = query.iter().cloned().collect();
        let problem = Arc::new(Problem { queries, may_assert_query: options.decide, ..Problem::clone(&self.problem) });
        match Prepared::for_one_question(&bank, &problem, limits) {
            Ok(prepared) => {
                let solver = Solver { prepared: &prepared, options, is_first_question: true };
                solver.ask(prepared.bank.clone(), query, limits, observer)
            }
            Err(stop) => Ok(Outcome::unknown(stop.into(), problem, bank, query, options)),
        }
    }
}
