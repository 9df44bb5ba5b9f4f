//! The reader of the textbook language: first-order logic as books and lecture notes write it.
//!
//! Books differ on which names are variables. `x` is one in `Man(x) → Mortal(x)`, but `X` is one in
//! `mortal(X) :- man(X)`. So a formula cannot be built until the whole file has been seen, and reading has these
//! phases:
//!
//! 1. **Parse** the text to raw statements (`tree`), in which a name is only a range of bytes. `latex` replaces LaTeX
//!    commands, `parse` runs `grammar.pest`, and `build` makes the tree. `explain` and `hints` word the errors.
//! 2. **Analyse** the raw statements (`analysis`). `lookalikes` rewrites other notations, such as `AxF(x)`. `glue` takes
//!    `Rxy` apart into `R(x, y)`, `scope` finds how far each quantifier reaches, and `style` infers the file's
//!    convention for variables.
//! 3. **Resolve** each statement to a formula, and then each query. One `Resolver` does that, with its methods in
//!    `statement`, `formula`, `operations` and `resolve`. On the way `checks` warns of likely mistakes, and `guesses`
//!    notes the names that may be meant otherwise.
//! 4. **Review** the new symbols for likely misspellings (`vocabulary`).
//!
//! `context` keeps what the files have shown, and reads later queries by it. `pieces` reads lone terms and
//! substitutions.

mod analysis;
mod build;
mod checks;
mod context;
mod explain;
mod formula;
mod glue;
mod guesses;
mod hints;
mod latex;
mod lookalikes;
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

use self::analysis::Analysis;
pub use self::context::{QueryConventions, TextbookContext, read_exactly};
pub(super) use self::glue::bracketed;
use self::lookalikes::{Document, stops};
pub(super) use self::parse::is_name;
pub use self::parse::is_query;
pub use self::pieces::{Piece, read_pieces};
pub use self::resolve::unquote;
use self::resolve::{Resolver, ResolverOptions};
pub use self::style::{Style, declarations};
pub(super) use self::style::{is_numeral, is_usual_letter};
use self::tree::{RawStatement, Sentence, SentenceKind, Span, for_each_fact};
pub(super) use self::vocabulary::advise_of_new_symbol;
use super::diagnostic::{Fault, ReadError};
use super::guess::{self, Choice};
use super::reading::Pass;
use super::{Reading, Text, language};
use crate::logic::{Claim, Problem, Query, Role, Statement};

/// A file's raw statements.
pub struct Parsed {
    statements: Vec<RawStatement>,
    /// The file is named as Prolog, though it is read here.
    is_prolog: bool,
}

impl Parsed {
    /// Parses a file. One in another language gets one error that names the language, in place of one for each line.
    pub(super) fn new(text: &Text, is_prolog: bool, pass: &mut Pass) -> Result<Parsed, ReadError> {
        let before = pass.log.error_count();
        if !is_prolog {
            translate(text);
        }
        let joined: Vec<usize> =
            guess::within(pass.reversed, text, Choice::FullStop).map(|stop| stop.at as usize).collect();
        let joined = (!joined.is_empty()).then(|| stops::as_conjunctions(text.read(), &joined));
        let statements =
            parse::statements(text, joined.as_deref().unwrap_or(text.read()), &mut pass.log, &mut pass.meter);
        let has_failed = matches!(statements, Err(ReadError::Invalid(_))) || pass.log.error_count() > before;
        if has_failed && let Some(fault) = language::foreign(text) {
            return Err(text.locate(fault).into());
        }
        let statements = statements?;
        if !is_prolog && !has_failed {
            stops::guess(&statements, text, &mut pass.log)?;
        }
        Ok(Parsed { statements: lift_premises(statements), is_prolog })
    }
}

/// Rewrites look-alikes, and looks for names such as `Rxy`. The files of a batch are surveyed together before any is
/// read, as what one shows holds for them all.
pub(super) fn survey(
    files: Vec<(&Text, &mut Parsed)>,
    reading: &mut Reading,
    pass: &mut Pass,
) -> Result<(), ReadError> {
    let context = &mut reading.context.textbook;
    let mut documents: Vec<Document> =
        files.into_iter().map(|(text, parsed)| Document { text, statements: &mut parsed.statements }).collect();
    lookalikes::rewrite(&mut documents, &reading.bank.signature, &mut context.has_calls, pass.reversed, &mut pass.log)?;
    for Document { text, statements } in documents {
        context.glue.reverse(pass.reversed);
        context.glue.survey(statements, text.read());
    }
    Ok(())
}

/// Has the grammar see the text with signs in place of LaTeX commands.
fn translate(text: &Text) {
    if let Cow::Owned(translated) = latex::translate(&text.content) {
        text.translated.get_or_init(|| translated);
    }
}

/// Makes statements of the premises of a file's only sequent, such as `A, B ⊨ C`. Several sequents are a list of
/// exercises, and each keeps its own premises.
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

/// Adds a parsed file's statements and queries to the problem.
pub(super) fn read(text: &Text, mut parsed: Parsed, reading: &mut Reading, pass: &mut Pass) -> Result<(), ReadError> {
    let Reading { bank, problem, context, .. } = reading;
    let context = &mut context.textbook;
    let file = problem.files.len() as u32;
    problem.files.push(text.name.clone());
    warn_about_whole_file(text, &parsed.statements, pass);

    let analysis = analyse(text, &mut parsed, context, pass);
    problem.has_rules |= analysis.statistics.has_rules;
    // A file that continues the knowledge base is read in the style of the whole, and any other in its own.
    let statistics = if pass.continues { &context.statistics } else { &analysis.statistics };
    let declared = if pass.continues { &context.declared } else { &analysis.declared };
    let options = ResolverOptions {
        is_prolog: parsed.is_prolog || pass.continues && context.is_prolog,
        has_objects: context.is_tptp,
        is_glued: context.glue.is_on,
        has_calls: context.has_calls,
        ..ResolverOptions::new(statistics.convention(context.forced), declared)
    };
    let mut resolver = Resolver::new(text.read(), bank, options, &analysis);

    let mut output = Output { text, file, problem };
    let queries = output.add_statements(parsed.statements, &mut resolver, pass)?;

    // Queries come last, because the file's constants decide which names in a query are unknowns.
    context.vocabulary.note_constants(&resolver);
    resolver.options.query_variables = context.query_variables();
    // A sequent may bring its own names, so beside one no name of a query is reported as new.
    let has_sequent = queries.iter().any(|query| !query.premises.is_empty());
    let first_of_queries = (!has_sequent).then_some(resolver.new_symbols.len());
    output.add_queries(&queries, &mut resolver, pass)?;

    context.constants.note(&resolver, text);
    context.glue.review(&resolver, text, &mut pass.log);
    let capitalised = context.vocabulary.review(&resolver, text, first_of_queries, &mut pass.log);
    context.vocabulary.remember(&resolver, text, capitalised);
    Ok(())
}

fn warn_about_whole_file(text: &Text, statements: &[RawStatement], pass: &mut Pass) {
    if statements.is_empty() && !pass.continues && text.read().trim().is_empty() {
        pass.log.advise(text, Fault::new(0..0, "this file is empty", "if that is a surprise, check that it was saved"));
    }
    checks::check_premises_after_conclusion(statements, text, &mut pass.log);
}

/// Runs the first pass over a file, and adds its findings to the context.
fn analyse(text: &Text, parsed: &mut Parsed, context: &mut TextbookContext, pass: &Pass) -> Analysis {
    context.glue.take_apart(&mut parsed.statements, text.read());
    let mut analysis = Analysis::new(text.read(), &parsed.statements).reversing(pass.reversed, text);
    analysis.statistics.has_prolog_marks |= parsed.is_prolog;
    context.is_prolog |= parsed.is_prolog;
    context.is_tptp &= pass.continues;
    context.statistics.merge(&analysis.statistics);
    context.declared.extend(analysis.declared.clone());
    analysis
}

/// Where the statements and queries of one file go.
struct Output<'a> {
    text: &'a Text,
    /// The index of the text in `Problem::files`.
    file: u32,
    problem: &'a mut Problem,
}

impl Output<'_> {
    /// Resolves and adds all statements but the queries, which it returns.
    fn add_statements(
        &mut self,
        statements: Vec<RawStatement>,
        resolver: &mut Resolver,
        pass: &mut Pass,
    ) -> Result<Vec<Sentence>, ReadError> {
        /// The work that is charged for a simple fact, and for each item of any other statement.
        const WORK_PER_ITEM: u64 = 10;
        let text = self.text;
        let content = text.read();
        let mut queries = Vec::new();
        for statement in statements {
            match statement {
                RawStatement::Formula(sentence) if sentence.is_query() => queries.push(sentence),
                RawStatement::Formula(sentence) => {
                    pass.meter.spend(WORK_PER_ITEM * sentence.items.len() as u64)?;
                    match resolver.statement(&sentence) {
                        Ok(formula) => {
                            if let Some(label) = sentence.label {
                                resolver.check_label(label);
                            }
                            resolver.report(&formula, text, &mut pass.log);
                            self.add_claim(Claim::Formula(formula), sentence.label, sentence.start);
                        }
                        Err(fault) => pass.log.error(text, fault)?,
                    }
                }
                RawStatement::Facts(run) => for_each_fact(content, run, |predicate, args| {
                    let formula = resolver.fact(predicate, args);
                    resolver.report(&formula, text, &mut pass.log);
                    self.add_claim(Claim::Formula(formula), None, predicate.start);
                    pass.meter.spend(WORK_PER_ITEM)
                })?,
                RawStatement::Declaration { keyword, names } if keyword.of(content) == "distinct" => {
                    match resolver.distinct(&names) {
                        Ok(claim) => self.add_claim(claim, None, keyword.start),
                        Err(fault) => pass.log.error(text, fault)?,
                    }
                }
                RawStatement::Declaration { .. } => {}
            }
        }
        Ok(queries)
    }

    #[inline]
    fn add_claim(&mut self, claim: Claim, label: Option<Span>, start: u32) {
        let label = label.map(|label| unquote(label.of(self.text.read())).into());
        let place = self.text.place(self.file, start as usize);
        self.problem.statements.push(Statement { claim, label, role: Role::Axiom, place });
    }

    fn add_queries(&mut self, queries: &[Sentence], resolver: &mut Resolver, pass: &mut Pass) -> Result<(), ReadError> {
        let text = self.text;
        for sentence in queries {
            pass.log.query = Some(self.problem.queries.len());
            match resolver.query(sentence, false) {
                Ok(query) => {
                    resolver.report(&query.formula(), text, &mut pass.log);
                    let label = sentence.label.map(|label| unquote(label.of(text.read())).into());
                    let place = Some(text.place(self.file, sentence.start as usize));
                    self.problem.queries.push(Query { label, place, ..query });
                }
                Err(fault) => pass.log.error(text, fault)?,
            }
        }
        pass.log.query = None;
        Ok(())
    }
}
