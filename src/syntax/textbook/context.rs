//! Reading queries and formulas that are given apart from a knowledge base, in its style.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::analysis::Analysis;
use super::glue::GluedNames;
use super::guesses::DoubtfulConstants;
use super::lookalikes::{self, Document, stops};
use super::parse;
use super::resolve::{QueryVariables, Resolver, ResolverOptions};
use super::style::{Convention, NameStatistics, Style};
use super::tree::{RawStatement, Sentence, SentenceKind};
use super::vocabulary::Vocabulary;
use crate::logic::{Bank, Formula, Limits, Origin, Query};
use crate::syntax::diagnostic::Fault;
use crate::syntax::guess::{Choice, Guess};
use crate::syntax::log::Log;
use crate::syntax::{ReadError, Remarks, SourceFile, Text};

/// How a knowledge base writes its names. Every file adds to this, and a query that is given later is read by it.
#[derive(Clone, Debug, Default)]
pub struct TextbookContext {
    /// The style that the user asked for, or that a file in another language imposes.
    pub forced: Option<Style>,
    /// Some file that this reader read is named as Prolog.
    pub(super) is_prolog: bool,
    /// Every file is TPTP.
    pub is_tptp: bool,
    pub has_statements: bool,
    pub(super) statistics: NameStatistics,
    /// For each declared name, whether it is a variable.
    pub(super) declared: FxHashMap<Box<str>, bool>,
    pub(super) vocabulary: Vocabulary,
    pub(in crate::syntax) constants: DoubtfulConstants,
    pub(super) glue: GluedNames,
    /// Some file writes connectives as Z3 does, as in `And(P, Q)`.
    pub(super) has_calls: bool,
}

/// A snapshot of all that the statements so far contribute to the reading of a query, except for declarations.
#[derive(Clone, Debug)]
pub struct QueryConventions {
    /// `None` while there is no statement, and the query has its own style.
    convention: Option<Convention>,
    query_variables: QueryVariables,
    glue: GluedNames,
}

impl QueryConventions {
    /// The habits of a knowledge base in another language.
    pub fn of(style: Style) -> QueryConventions {
        QueryConventions {
            convention: Some(NameStatistics::default().convention(Some(style))),
            query_variables: QueryVariables::QuestionWords,
            glue: GluedNames::default(),
        }
    }
}

type Read<T> = Result<(T, Remarks), ReadError>;

/// The one formula that a text holds.
pub(super) fn sole_formula(text: &Text, log: &mut Log) -> Result<Sentence, ReadError> {
    let mut read = |content: &str| -> Result<_, ReadError> {
        let statements = parse::statements(text, content, log, &mut Limits::default().meter())?;
        std::mem::take(log).finish()?;
        Ok(statements)
    };
    let mut statements = read(text.read())?;
    // In one formula, the dot of `A . B` can only mean "and".
    let dots: Vec<usize> =
        statements.windows(2).filter_map(|pair| stops::between(&pair[0], &pair[1], text.read())).collect();
    if !dots.is_empty() {
        statements = read(&stops::as_conjunctions(text.read(), &dots))?;
    }
    let Ok([RawStatement::Formula(sentence)]) = <[RawStatement; 1]>::try_from(statements) else {
        let hint = "join the parts with `&`, or give each by itself";
        return Err(text.locate(Fault::new(0..text.content.len(), "expected one formula", hint)).into());
    };
    Ok(sentence)
}

pub(super) fn refuse_premises(sentence: &Sentence) -> Result<(), Fault> {
    if sentence.premises.is_empty() {
        Ok(())
    } else {
        Err(Fault::new(0..0, "expected one formula, found a sequent", ""))
    }
}

impl TextbookContext {
    pub fn with_style(forced: Option<Style>) -> TextbookContext {
        TextbookContext { forced, ..TextbookContext::default() }
    }

    /// Takes on the style of a file that another reader has read, and which may have any constants.
    pub fn adopt(&mut self, style: Style) {
        self.forced.get_or_insert(style);
        self.vocabulary.has_constants = true;
    }

    /// Notes a file that the Prolog reader has read, by some of its predicates.
    pub fn note_prolog<'a>(&mut self, predicates: impl Iterator<Item = &'a str>) {
        for name in predicates {
            self.statistics.predicate(name);
        }
        self.statistics.has_prolog_marks = true;
        self.vocabulary.has_constants = true;
        self.is_tptp = false;
    }

    /// Notes a table, which may have any constants.
    pub fn note_table(&mut self, predicate: &str) {
        self.statistics.predicate(predicate);
        self.vocabulary.has_constants = true;
        self.vocabulary.has_capitalised_constants = true;
    }

    pub fn declare_constants<'a>(&mut self, names: impl Iterator<Item = &'a str>) {
        self.declared.extend(names.map(|name| (name.into(), false)));
    }

    pub fn declare(&mut self, name: &str, is_variable: bool) {
        self.declared.insert(name.into(), is_variable);
    }

    pub(super) fn query_variables(&self) -> QueryVariables {
        if self.forced.is_some() {
            QueryVariables::Nothing
        } else if self.vocabulary.has_constants && !self.vocabulary.has_capitalised_constants {
            QueryVariables::Capitals
        } else {
            QueryVariables::QuestionWords
        }
    }

    /// Whether a query would have the name as a variable, if no quantifier bound it.
    pub fn is_variable(&self, name: &str) -> bool {
        let is_asked_for = self.query_variables() == QueryVariables::Capitals && super::style::is_capitalised(name);
        self.declared
            .get(name)
            .copied()
            .unwrap_or(is_asked_for || self.statistics.convention(self.forced).is_variable(name))
    }

    /// The guesses to reverse, so that names such as `Fa` are taken apart if `bank` has their predicate.
    pub fn guesses_of_glued_names(&self, bank: &Bank) -> Vec<Guess> {
        let guess = |name: &str| Guess {
            choice: Choice::Proposition,
            written: name.into(),
            source: Text::STANDALONE,
            at: 0,
            place: String::new(),
            query: None,
        };
        self.glue.whole_with_twins(&bank.signature).into_iter().map(guess).collect()
    }

    pub fn conventions(&self) -> QueryConventions {
        QueryConventions {
            convention: self.has_statements.then(|| self.statistics.convention(self.forced)),
            query_variables: self.query_variables(),
            glue: self.glue.clone(),
        }
    }

    /// Reads a query by the `conventions` given, or else by the present ones.
    pub(in crate::syntax) fn query(
        &self,
        text: &Text,
        conventions: Option<&QueryConventions>,
        reversed: &[Guess],
        bank: &mut Bank,
    ) -> Read<Query> {
        let conventions = conventions.cloned().unwrap_or_else(|| self.conventions());
        self.read(text, &conventions, reversed, bank, true, |resolver, sentence| {
            if sentence.kind == SentenceKind::Denial {
                let hint = "to ask whether it follows, leave it out";
                return Err(Fault::new(0..2, "`:-` says that a formula is false", hint));
            }
            // With no statement, the question is whether the formula is valid.
            resolver.query(sentence, conventions.convention.is_none()).map(|query| (query.formula(), query))
        })
    }

    /// A closed formula, read as a statement is.
    pub fn formula(&self, text: &str, bank: &mut Bank) -> Read<Formula> {
        let text = SourceFile::text("<formula>", text.trim_end()).decode(&mut Log::default())?;
        let conventions = QueryConventions { query_variables: QueryVariables::Nothing, ..self.conventions() };
        self.read(&text, &conventions, &[], bank, false, |resolver, sentence| {
            refuse_premises(sentence)?;
            resolver.statement(sentence).map(|formula| (formula.clone(), formula))
        })
    }

    /// Takes a text with one formula through the phases that a file goes through. `build` resolves the formula, and
    /// returns it twice: for warnings to quote, and as the result.
    fn read<T>(
        &self,
        text: &Text,
        conventions: &QueryConventions,
        reversed: &[Guess],
        bank: &mut Bank,
        is_query: bool,
        build: impl FnOnce(&mut Resolver, &Sentence) -> Result<(Formula, T), Fault>,
    ) -> Read<T> {
        let mut log = Log::default();
        if !self.is_prolog {
            super::translate(text);
        }
        let sentence = sole_formula(text, &mut log)?;
        let content = text.read();
        let mut statements = [RawStatement::Formula(sentence)];
        let mut has_calls = self.has_calls;
        lookalikes::rewrite(
            &mut [Document { text, statements: &mut statements }],
            &bank.signature,
            &mut has_calls,
            reversed,
            &mut log,
        )?;
        let mut glue = conventions.glue.clone();
        glue.reverse(reversed);
        glue.survey(&statements, content);
        glue.take_apart(&mut statements, content);
        let analysis = Analysis::new(content, &statements).reversing(reversed, text);
        let [RawStatement::Formula(sentence)] = &statements else { unreachable!("it was put there above") };
        let mut convention = conventions.convention.unwrap_or_else(|| analysis.statistics.convention(self.forced));
        convention.has_negatives |= analysis.statistics.has_negatives;
        let mut declared = Cow::Borrowed(&self.declared);
        if !analysis.declared.is_empty() {
            declared.to_mut().extend(analysis.declared.clone());
        }
        let options = ResolverOptions {
            query_variables: conventions.query_variables,
            is_prolog: self.is_prolog,
            has_objects: self.is_tptp,
            is_glued: glue.is_on,
            has_calls,
            ..ResolverOptions::new(convention, &declared)
        };
        let mut resolver = Resolver::new(content, bank, options, &analysis);
        let (formula, result) = build(&mut resolver, sentence).map_err(|fault| text.locate(fault))?;
        resolver.report(&formula, text, &mut log);
        let shows_glued_names = glue.has_outdated_names(&resolver.bank.signature);
        glue.review(&resolver, text, &mut log);
        if !sentence.premises.is_empty() {
            let mut constants = self.constants.clone();
            constants.note(&resolver, text);
            constants.settle(std::slice::from_ref(text), &mut Vec::new(), &mut log);
        }
        let first_of_query = (is_query && sentence.premises.is_empty()).then_some(0);
        self.vocabulary.review(&resolver, text, first_of_query, &mut log);
        Ok((result, Remarks { shows_glued_names, ..log.finish()? }))
    }
}

/// Reads a formula that `prove` wrote. Its unbound variables are just those listed, and stay free; a name that the
/// bank does not have becomes a symbol of the `origin` given.
pub fn read_exactly(text: &str, variables: &[String], origin: Origin, bank: &mut Bank) -> Result<Formula, ReadError> {
    let mut log = Log::default();
    let text = SourceFile::text("<formula>", text).decode(&mut log)?;
    if bank.signature.programming.as_ref().is_some_and(|programming| !programming.is_spelt_plainly) {
        return crate::syntax::prolog::read_exactly(&text.content, variables, origin, bank)
            .map_err(|fault| text.locate(fault).into());
    }
    let sentence = sole_formula(&text, &mut log)?;
    refuse_premises(&sentence).map_err(|fault| text.locate(fault))?;
    let declared = variables.iter().map(|name| (name.as_str().into(), true)).collect();
    let options = ResolverOptions {
        exact: Some(origin),
        has_objects: bank.signature.has_tptp_names,
        ..ResolverOptions::new(NameStatistics::default().convention(Some(Style::Bound)), &declared)
    };
    let analysis = Analysis::default();
    let phrase = Resolver::new(&text.content, bank, options, &analysis).phrase(&sentence.items, 0);
    Ok(phrase.map_err(|fault| text.locate(fault))?.formula)
}
