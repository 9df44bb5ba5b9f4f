//! Reading the language of `prove`.
//!
//! A file is parsed to raw statements. A first pass over them settles scopes and the file's style; only then is it
//! known which names are variables, and a second pass builds formulas.

mod build;
mod checks;
mod context;
mod explain;
mod formula;
mod glue;
mod guesses;
mod hints;
mod latex;
mod operations;
mod parse;
mod pieces;
mod resolve;
mod scope;
mod statement;
mod style;
mod tree;
mod vocabulary;

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::context::{Habits, TextbookContext, read_exactly};
pub(super) use self::glue::bracketed;
pub(super) use self::parse::is_name;
pub use self::parse::is_query;
pub use self::pieces::{Piece, read_pieces};
pub use self::resolve::unquote;
use self::resolve::{Resolver, ResolverOptions};
use self::scope::ScopeFinder;
use self::style::NameStatistics;
pub use self::style::{Style, declarations};
pub(super) use self::style::{is_numeral, is_usual_letter};
use self::tree::{RawStatement, Sentence, SentenceKind, Span, for_each_fact};
pub(super) use self::vocabulary::advise_of_new_symbol;
use super::diagnostic::{Fault, ReadError};
use super::guess::{self, Choice, Guess};
use super::reading::Pass;
use super::{Reading, Text, language};
use crate::logic::{Claim, Query, Role, Statement};

/// A file's raw statements.
pub struct Parsed {
    statements: Vec<RawStatement>,
    is_prolog: bool,
}

impl Parsed {
    /// A file in another language gets one error that names it, in place of one for each line.
    pub(super) fn new(text: &Text, is_prolog: bool, pass: &mut Pass) -> Result<Parsed, ReadError> {
        let before = pass.log.error_count();
        if !is_prolog {
            translate(text);
        }
        let statements = parse::statements(text, &mut pass.log, &mut pass.meter);
        let has_failed = matches!(statements, Err(ReadError::Invalid(_))) || pass.log.error_count() > before;
        match has_failed.then(|| language::foreign(text)).flatten() {
            Some(fault) => Err(text.locate(fault).into()),
            None => Ok(Parsed { statements: lift_premises(statements?), is_prolog }),
        }
    }

    /// Notes what the file shows of the notation of the whole knowledge base.
    pub(super) fn survey(&self, text: &Text, context: &mut TextbookContext, reversed: &[Guess]) {
        context.glue.reverse(reversed);
        context.glue.survey(&self.statements, text.read());
    }
}

fn translate(text: &Text) {
    if let Cow::Owned(translated) = latex::translate(&text.content) {
        text.translated.get_or_init(|| translated);
    }
}

/// The premises of a file's only sequent are statements. In a list of exercises, each sequent keeps its own.
fn lift_premises(mut statements: Vec<RawStatement>) -> Vec<RawStatement> {
    let is_sequent =
        |statement: &RawStatement| statement.sentence().is_some_and(|found| found.kind == SentenceKind::Conclusion);
    let sequents: Vec<usize> = (0..statements.len()).filter(|&index| is_sequent(&statements[index])).collect();
    if let [only] = sequents[..]
        && let RawStatement::Formula(sequent) = &mut statements[only]
    {
        let premises = std::mem::take(&mut sequent.premises);
        statements.splice(only..only, premises.into_iter().map(RawStatement::Formula));
    }
    statements
}

/// The quantifiers whose scope is not what their spelling says, by where they start.
#[derive(Default)]
struct Scopes {
    widened: FxHashSet<u32>,
    narrowed: FxHashSet<u32>,
}

/// What the first pass finds.
#[derive(Default)]
struct Analysis {
    statistics: NameStatistics,
    scopes: Scopes,
    declared: FxHashMap<Box<str>, bool>,
    /// The places of the variables that are to be universal in a query.
    generalised: FxHashSet<u32>,
}

impl Analysis {
    fn new(content: &str, statements: &[RawStatement]) -> Analysis {
        let mut analysis = Analysis::default();
        let mut finder = ScopeFinder::new(content, &mut analysis.statistics);
        for statement in statements {
            match statement {
                RawStatement::Formula(sentence @ Sentence { start, kind, items, .. }) => {
                    finder.statistics.has_prolog_marks |=
                        *kind == SentenceKind::Denial || content[*start as usize..].starts_with("?-");
                    sentence.premises.iter().for_each(|premise| finder.bracket(&premise.items));
                    // What a query calls its unknowns says nothing of the file's constants.
                    let before =
                        sentence.is_query().then(|| finder.statistics.clone()).filter(NameStatistics::has_predicates);
                    finder.bracket(items);
                    before.into_iter().for_each(|statistics| *finder.statistics = statistics);
                }
                RawStatement::Facts(run) => {
                    let Ok(()) = for_each_fact::<std::convert::Infallible>(content, *run, |predicate, args| {
                        finder.statistics.predicate(predicate.of(content));
                        args.iter().for_each(|arg| finder.statistics.unbound(arg.of(content)));
                        Ok(())
                    });
                }
                RawStatement::Declaration { keyword, names } => {
                    let are_variables = keyword.of(content) == "variables";
                    analysis.declared.extend(names.iter().map(|name| (name.of(content).into(), are_variables)));
                }
            }
        }
        analysis.scopes.widened = finder.widened;
        analysis
    }

    /// As if the text had the declarations and brackets that reverse these guesses.
    fn reversing(mut self, reversed: &[Guess], text: &Text) -> Analysis {
        for (choice, is_variable) in [(Choice::Constant, true), (Choice::Variable, false), (Choice::Unknown, false)] {
            self.declared
                .extend(guess::within(reversed, text, choice).map(|guess| (guess.written.clone(), is_variable)));
        }
        self.scopes.narrowed.extend(guess::within(reversed, text, Choice::WideScope).map(|guess| guess.at));
        self.generalised.extend(guess::within(reversed, text, Choice::Existential).map(|guess| guess.at));
        self
    }
}

pub(super) fn read(text: &Text, mut parsed: Parsed, reading: &mut Reading, pass: &mut Pass) -> Result<(), ReadError> {
    let (bank, problem, context) = (&mut reading.bank, &mut reading.problem, &mut reading.context.textbook);
    let (Pass { log, meter, continues, reversed }, content) = (pass, text.read());
    let file = problem.files.len() as u32;
    problem.files.push(text.name.clone());
    if parsed.statements.is_empty() && !*continues && content.trim().is_empty() {
        log.advise(text, Fault::new(0..0, "this file is empty", "if that is a surprise, check that it was saved"));
    }
    context.glue.take_apart(&mut parsed.statements, content);
    let mut analysis = Analysis::new(content, &parsed.statements).reversing(reversed, text);
    analysis.statistics.has_prolog_marks |= parsed.is_prolog;
    problem.has_rules |= analysis.statistics.has_rules;
    let is_prolog = parsed.is_prolog || *continues && context.is_prolog;
    context.is_prolog |= is_prolog;
    context.is_tptp &= *continues;
    context.statistics.merge(&analysis.statistics);
    context.declared.extend(analysis.declared.clone());
    let (statistics, declared) =
        if *continues { (&context.statistics, &context.declared) } else { (&analysis.statistics, &analysis.declared) };
    let options = ResolverOptions {
        is_prolog,
        has_objects: context.is_tptp,
        is_glued: context.glue.is_on,
        ..ResolverOptions::new(statistics.convention(context.forced), declared)
    };
    let mut resolver = Resolver::new(content, bank, options, &analysis);

    checks::check_premises_after_conclusion(&parsed.statements, text, log);

    // Queries come last, when all that the file knows is known.
    let mut queries = Vec::new();
    for statement in parsed.statements {
        let mut add = |claim, label: Option<Span>, start: u32| {
            let label = label.map(|label| unquote(label.of(content)).into());
            let place = text.place(file, start as usize);
            problem.statements.push(Statement { claim, label, role: Role::Axiom, place });
        };
        match statement {
            RawStatement::Formula(sentence) if sentence.is_query() => queries.push(sentence),
            RawStatement::Formula(sentence @ Sentence { start, label, .. }) => {
                meter.spend(10 * sentence.items.len() as u64)?;
                match resolver.statement(&sentence) {
                    Ok(formula) => {
                        label.into_iter().for_each(|label| resolver.check_label(label));
                        resolver.report(&formula, text, log);
                        add(Claim::Formula(formula), label, start);
                    }
                    Err(fault) => log.error(text, fault)?,
                }
            }
            RawStatement::Facts(run) => for_each_fact(content, run, |predicate, args| {
                let formula = resolver.fact(predicate, args);
                resolver.report(&formula, text, log);
                add(Claim::Formula(formula), None, predicate.0);
                meter.spend(10)
            })?,
            RawStatement::Declaration { keyword, names } if keyword.of(content) == "distinct" => {
                match resolver.distinct(&names) {
                    Ok(claim) => add(claim, None, keyword.0),
                    Err(fault) => log.error(text, fault)?,
                }
            }
            RawStatement::Declaration { .. } => {}
        }
    }
    context.vocabulary.note_constants(&resolver);
    // A sequent may bring its own names.
    let known =
        if queries.iter().all(|query| query.premises.is_empty()) { resolver.new_symbols.len() } else { usize::MAX };
    resolver.options.query_variables = context.query_variables();
    for sentence @ &Sentence { start, label, .. } in &queries {
        log.query = Some(problem.queries.len());
        match resolver.query(sentence, false) {
            Ok(query) => {
                resolver.report(&query.formula(), text, log);
                let label = label.map(|label| unquote(label.of(content)).into());
                problem.queries.push(Query { label, place: Some(text.place(file, start as usize)), ..query });
            }
            Err(fault) => log.error(text, fault)?,
        }
    }
    log.query = None;
    context.constants.note(&resolver, text);
    context.glue.review(&resolver, text, log);
    let capitalised = context.vocabulary.review(&resolver, text, known, log);
    context.vocabulary.remember(&resolver, text, capitalised);
    Ok(())
}
