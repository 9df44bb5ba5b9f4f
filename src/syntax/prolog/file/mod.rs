//! Reading a Prolog file, sentence by sentence.
//!
//! The file may turn out to be first-order logic. So it is read into a copy of the `Reading`, which replaces the
//! original only if all went well.

mod evidence;
mod finish;

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::blocks::Blocks;
use super::directives::{self, Directive, Directives};
use super::goals::{ClauseBuilder, ClauseError};
use super::guesses::NameUsage;
use super::library::{self, callees};
use super::parser::{self, Unread};
use super::synonyms::Synonyms;
use super::tokens::{Lexer, TokenKind};
use super::tree::{Node, Sentence, Shape};
use super::{clingo, datalog, startup};
use crate::logic::{
    Body, Claim, Formula, Kind, Meter, Origin, Place, Query, Role, Statement, Stop, Symbol, Term, WrittenRule,
};
use crate::syntax::diagnostic::Fault;
use crate::syntax::guess::{self, Choice};
use crate::syntax::log::{Log, MAX_MESSAGES};
use crate::syntax::reading::Pass;
use crate::syntax::source::Span;
use crate::syntax::{ReadError, Reading, Text, language};

/// Why a file was not read as Prolog.
#[derive(Default)]
pub struct NotProlog {
    pub faults: Vec<Fault>,
    /// The first sign of first-order logic.
    pub classical: Option<Fault>,
    /// The first goal that only Prolog has.
    pub prolog_only_goal: Option<Span>,
    /// Some goal compares a variable, which is weaker evidence of Prolog.
    compares: bool,
    /// As `ClauseBuilder::doubtful_goal`.
    doubtful_goal: Option<Span>,
    /// One of the `faults` is no mistake, but a construct of Prolog's that `prove` does not have.
    has_refusal: bool,
}

/// What a sentence that is no directive becomes.
enum Built {
    Clause { head: Term, body: Body, formula: Formula },
    Query(Query),
    Denial(Body, Formula),
}

/// A sentence `:- Goal`.
struct Denial {
    body: Body,
    formula: Formula,
    place: Place,
    span: Span,
    /// The names in its goal.
    names: Vec<String>,
}

struct Reader<'a> {
    text: &'a Text,
    reading: Reading,
    file: u32,
    /// The file's name, or the user, says that it is a program.
    is_by_name: bool,
    /// The text adds to a program that was read before, as a line at the prompt does.
    continues: bool,
    /// The file may be written for a system that evaluates `X + 1` wherever it stands.
    may_evaluate_terms: bool,
    may_have_intervals: bool,
    directives: Directives,
    blocks: Blocks,
    log: Log,
    not_prolog: NotProlog,
    /// As `ClauseBuilder::reversed`.
    reversed: Vec<(Box<str>, bool)>,
    usage: NameUsage<'a>,
    /// For each predicate that is defined, those that its rules call.
    calls: FxHashMap<Symbol, Vec<Symbol>>,
    called: FxHashSet<Symbol>,
    /// The sentences `:- Goal`. Each is a denial, or a directive that runs a program. Which it is depends on what the
    /// goal calls, so they wait for the end of the file.
    denials: Vec<Denial>,
    /// The directives that run a program, each with the names in its goal.
    startup_goals: Vec<(Place, Vec<String>)>,
}

/// Reads the file if all of it is Prolog. With `needs_evidence`, it must also have something that only Prolog has.
/// Otherwise nothing is changed, and the inner error says why. The outer error is for a file that no other reader may
/// try, as it is a program with a construct that `prove` does not have.
pub fn read(
    text: &Text,
    needs_evidence: bool,
    reading: &mut Reading,
    pass: &mut Pass,
) -> Result<Result<(), NotProlog>, ReadError> {
    reading.bank.share();
    let mut reader = Reader::new(text, reading.clone(), !needs_evidence, pass);
    let clingo = reading.context.prolog.clingo.clone();
    let invalid = |faults: Vec<Fault>| ReadError::Invalid(faults.into_iter().map(|fault| text.locate(fault)).collect());
    let is_reversed = guess::within(pass.reversed, text, Choice::Clingo).next().is_some();
    let is_clingo = clingo.choose(text, is_reversed, &mut reader.log).map_err(invalid)?;
    if is_clingo {
        reader.reading.context.prolog.has_clingo_terms |= clingo.is_certain || is_reversed;
        reader.clingo_statements(&clingo, &mut pass.meter)?;
    } else {
        reader.may_evaluate_terms &= !clingo.has_warned(text);
        reader.may_have_intervals &= !clingo.has_warned(text);
        reader.sentences(&mut pass.meter)?;
    }
    if let Some(first) = reader.not_prolog.faults.first() {
        let is_refused = reader.not_prolog.has_refusal && reader.not_prolog.classical.is_none() && !needs_evidence;
        if clingo.is_valid(text) && !is_clingo {
            // The file is no Prolog after all, so it has just one meaning.
            let mut program = clingo::Program::clone(&clingo);
            program.is_certain = true;
            reading.context.prolog.clingo = program.into();
            return read(text, needs_evidence, reading, pass);
        } else if let Some(faults) = clingo.errors(text, first.span.start).filter(|_| !is_clingo) {
            return Err(invalid(faults));
        } else if is_clingo || is_refused {
            return Err(invalid(reader.not_prolog.faults));
        }
    }
    let mut has_evidence =
        reader.not_prolog.prolog_only_goal.is_some() || reader.not_prolog.compares || reader.calls_control();
    if needs_evidence
        && !has_evidence
        && reader.not_prolog.faults.is_empty()
        && let Some(warning) = reader.goal_that_differs_in_logic()
    {
        has_evidence = guess::within(pass.reversed, text, Choice::Logic).next().is_some();
        if !has_evidence {
            pass.log.guess(text, Choice::Logic, warning);
        }
    }
    if !reader.not_prolog.faults.is_empty() || needs_evidence && !has_evidence {
        if let Some(warning) = datalog::classical_negation(text) {
            pass.log.warn(text, warning);
        }
        return Ok(Err(reader.not_prolog));
    }
    let (extended, log) = reader.finish();
    *reading = extended;
    pass.log.absorb(log);
    Ok(Ok(()))
}

/// Whether text that is not Prolog has a sign or a word of the textbook language, outside comments and quotes.
pub fn is_logic(text: &str) -> bool {
    const WORDS: &str = "<- <-> <=> ==> and or implies iff forall exists all variables constants distinct";
    let mut lexer = Lexer::new(text, 0, false);
    while let Ok(token) = lexer.next() {
        let is_textbook = match token.kind {
            TokenKind::End => break,
            TokenKind::Name(name) => {
                name.contains(['~', '&']) || !lexer.rest().starts_with('(') && WORDS.split(' ').any(|word| word == name)
            }
            TokenKind::Mark(mark) => "¬∧∨→←↔⇒⇔∀∃≠⊕⊤⊥".contains(mark),
            _ => false,
        };
        if is_textbook {
            return true;
        }
    }
    false
}

impl<'a> Reader<'a> {
    fn new(text: &'a Text, mut reading: Reading, is_by_name: bool, pass: &Pass) -> Reader<'a> {
        let file = reading.problem.files.len() as u32;
        reading.problem.files.push(text.name.clone());
        super::begin(&mut reading.bank);
        super::linkage(&mut reading);
        super::note_other_statements(&mut reading);
        let mut reversed_names = Vec::new();
        for (choice, is_variable) in [(Choice::Letter, true), (Choice::Capital, false)] {
            for guess in guess::within(pass.reversed, text, choice) {
                reversed_names.push((guess.written.clone(), is_variable));
            }
        }
        Reader {
            text,
            directives: Directives {
                flags: if pass.continues { reading.context.prolog.flags } else { datalog::flags(text) },
                path: text.path.clone(),
                given: reading.context.prolog.paths.clone(),
                ..Directives::default()
            },
            blocks: Blocks::default(),
            may_have_intervals: text.content.contains(".."),
            may_evaluate_terms: language::has_suffix(text, &["lp", "dl"]),
            reading,
            file,
            is_by_name,
            continues: pass.continues,
            log: Log::default(),
            not_prolog: NotProlog::default(),
            reversed: reversed_names,
            usage: NameUsage::default(),
            calls: FxHashMap::default(),
            called: FxHashSet::default(),
            denials: Vec::new(),
            startup_goals: Vec::new(),
        }
    }

    /// Reads all sentences. After an error it goes on at the next full stop that ends a line.
    fn sentences(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let content = self.text.content.as_str();
        let mut operators = self.reading.bank.signature.programming_mut().operators.clone();
        let mut at = 0;
        while self.not_prolog.faults.len() < MAX_MESSAGES {
            let start = at;
            let outcome = match parser::sentence(content, at, &operators, self.directives.flags) {
                Ok(None) => break,
                Ok(Some(Sentence { node, .. })) if matches!(node.parts(), ("end_of_file", [])) => break,
                Ok(Some(Sentence { mut node, start, end })) => {
                    at = end;
                    self.replace_synonyms(&mut node);
                    let outcome = self.sentence(&node, start..end);
                    // A directive may have declared operators.
                    if matches!(node.parts(), (":-" | "?-", [_])) {
                        operators = self.reading.bank.signature.programming_mut().operators.clone();
                    }
                    outcome
                }
                Err(Unread { fault, is_refused }) => {
                    let from = fault.span.start;
                    at = content[from..].find(".\n").map_or(content.len(), |index| from + index + 1);
                    if self.blocks.is_skipping() {
                        meter.spend((at - start) as u64)?;
                        continue;
                    }
                    self.not_prolog.has_refusal |= is_refused;
                    Err(if !(is_refused && self.is_by_name) && is_logic(&content[start..at]) {
                        ClauseError::Classical(fault)
                    } else {
                        ClauseError::Syntax(fault)
                    })
                }
            };
            match outcome {
                Ok(()) => {}
                Err(ClauseError::Syntax(fault)) => self.not_prolog.faults.push(fault),
                Err(ClauseError::Classical(fault)) => {
                    self.not_prolog.faults.push(self.not_prolog.classical.get_or_insert(fault).clone())
                }
            }
            meter.spend((at - start) as u64)?;
        }
        if let Some(fault) = self.blocks.unclosed() {
            self.not_prolog.has_refusal = true;
            self.not_prolog.faults.push(fault);
        }
        Ok(())
    }

    /// Reads all statements of a file of clingo's.
    fn clingo_statements(&mut self, program: &clingo::Program, meter: &mut Meter) -> Result<(), Stop> {
        for (name, arity) in &program.undefined {
            let symbol = self.reading.bank.signature.intern(name, *arity, Kind::Predicate, Origin::User);
            self.calls.entry(symbol).or_default();
        }
        program.translate(&self.text.content, &mut |sentence, range| {
            let work = range.len() as u64;
            let outcome = sentence.map_err(ClauseError::from).and_then(|node| self.add(&node, range));
            if let Err(ClauseError::Syntax(fault) | ClauseError::Classical(fault)) = outcome
                && self.not_prolog.faults.len() < MAX_MESSAGES
            {
                self.not_prolog.faults.push(fault);
            }
            meter.spend(work)
        })
    }

    fn replace_synonyms(&self, node: &mut Node) {
        // At the start of a line, a minus is the negation of a statement that has no full stop before it.
        let names_predicate = |node: &Node| {
            self.directives.operators.contains(node.name())
                || self.is_by_name
                    && matches!(node.parts(), ("-" | "+" | "*" | "/", [_, _]))
                    && !self.text.content[..node.span.start as usize].trim_end_matches([' ', '\t']).ends_with('\n')
        };
        Synonyms { signature: &self.reading.bank.signature, names_predicate: &names_predicate }.sentence(node);
    }

    fn sentence(&mut self, node: &Node, range: Range<usize>) -> Result<(), ClauseError> {
        if self.blocks.absorb(node).inspect_err(|_| self.not_prolog.has_refusal = true)? {
            return Ok(());
        }
        // Older programs write their directives with `?-`.
        if let (mark @ (":-" | "?-"), [goal]) = node.parts()
            && (mark == ":-" || directives::is_setup(goal))
        {
            let obeyed = self.directives.obey(goal, &mut self.reading.bank);
            match obeyed.inspect_err(|_| self.not_prolog.has_refusal = true)? {
                Directive::Goal => {}
                directive => {
                    self.directive(directive, goal);
                    return Ok(());
                }
            }
        }
        let head = if let (":-", [head, _]) = node.parts() { head } else { node };
        if let Some(fault) = directives::special_clause(head, &self.text.content, self.continues) {
            self.not_prolog.has_refusal = true;
            return Err(fault.into());
        }
        if matches!(head.parts(), ("dif", [_, _]) | ("not" | "\\+", [Node { shape: Shape::Variable(_), .. }])) {
            let message = format!("`{}` is built in, so this clause is skipped", head.name());
            self.log.advise(self.text, head.fault(message, ""));
            return Ok(());
        }
        if (self.may_evaluate_terms || self.may_have_intervals && !self.directives.operators.contains(".."))
            && let Some(warning) = datalog::other_meaning(node, self.may_evaluate_terms)
        {
            self.log.warn(self.text, warning);
        }
        self.add(node, range)
    }

    /// Adds a sentence that is no directive.
    fn add(&mut self, node: &Node, range: Range<usize>) -> Result<(), ClauseError> {
        let place = self.text.place(self.file, range.start);
        match self.build(node, range)? {
            Built::Clause { head, body, formula } => {
                let called = match formula.matrix() {
                    Formula::Implies(body, _) => callees(body, &self.reading.bank),
                    _ => Vec::new(),
                };
                self.note_calls(&called, place);
                self.calls.entry(self.reading.bank.terms.symbol(head)).or_default().extend(called);
                self.add_statement(Some(head), body, formula, place);
            }
            Built::Query(query) => self.reading.problem.queries.push(Query { place: Some(place), ..query }),
            Built::Denial(body, formula) => {
                let mut names = Vec::new();
                startup::add_names(node, &mut names);
                self.denials.push(Denial { body, formula, place, span: node.span, names });
            }
        }
        Ok(())
    }

    /// Builds a sentence's formula. Its evidence of Prolog is noted even if that fails.
    #[inline]
    fn build(&mut self, node: &Node, range: Range<usize>) -> Result<Built, ClauseError> {
        let text = self.text;
        let mut builder = ClauseBuilder::new(&mut self.reading.bank, &text.content[range]);
        builder.reversed = &self.reversed;
        let built = match node.parts() {
            // In a file that is named as a program, an arrow is always Prolog's.
            ("?-", [goal]) => builder.query(goal, self.is_by_name && !self.continues).map(Built::Query),
            (":-", [goal]) => builder.body(goal, None).map(|body| {
                let variables = builder.free(&body);
                Built::Denial(builder.written.clone(), body.negated().forall(&variables))
            }),
            _ => builder.clause(node).map(|(head, formula)| {
                self.usage.note(&builder, head, &formula, text, &mut self.log);
                Built::Clause { head, body: std::mem::replace(&mut builder.written, Body::TRUE), formula }
            }),
        };
        self.not_prolog.prolog_only_goal = self.not_prolog.prolog_only_goal.or(builder.prolog_only_goal);
        self.not_prolog.compares |= builder.compares;
        if matches!(node.parts(), (":-", [_, _])) {
            self.not_prolog.doubtful_goal = self.not_prolog.doubtful_goal.or(builder.doubtful_goal);
        }
        built
    }

    fn add_statement(&mut self, head: Option<Term>, body: Body, formula: Formula, place: Place) {
        if !matches!(formula, Formula::Atom(_)) {
            super::linkage(&mut self.reading).rules.push(WrittenRule { head, body: Arc::new(body), place });
        }
        self.reading.problem.statements.push(Statement {
            claim: Claim::Formula(formula),
            label: None,
            role: Role::Axiom,
            place,
        });
    }

    fn note_calls(&mut self, called: &[Symbol], place: Place) {
        for &symbol in called {
            if self.called.insert(symbol) && library::needs_linking(symbol, &self.reading.bank.signature) {
                super::linkage(&mut self.reading).called.push((symbol, place));
            }
        }
    }

    fn directive(&mut self, directive: Directive, goal: &Node) {
        match directive {
            Directive::Dynamic(symbols) => {
                let linkage = super::linkage(&mut self.reading);
                linkage.dynamic.extend(&symbols);
                linkage.defined.extend(symbols);
            }
            Directive::Tabled(symbols) => super::linkage(&mut self.reading).tabled.extend(symbols),
            Directive::Starts => {
                let mut names = Vec::new();
                startup::add_names(goal, &mut names);
                self.startup_goals.push((self.text.place(self.file, goal.span.start as usize), names));
            }
            Directive::Loads => self
                .log
                .advise(self.text, goal.fault("this directive is skipped", "name that file on the command line")),
            _ => {}
        }
    }
}
