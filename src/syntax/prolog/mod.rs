//! The reader of Prolog and Datalog, and of tables of facts.
//!
//! `tokens` and `tree` parse each sentence to a term. `goals` makes of it the formula that the textbook reader would:
//! `mortal(X) :- man(X)` is `∀X (man(X) → mortal(X))`. What only Prolog has becomes an atom of a built-in predicate,
//! such as arithmetic, or negation as failure (`negation`). `file` runs these steps over a file, with `directives`,
//! `grammar_rules` and `guesses`. A file that turns out to be first-order logic is left to the textbook reader.
//!
//! The rules of `member/2` and the like are not added while reading. `library::link` adds those that a question needs.

mod blocks;
mod clingo;
mod datalog;
mod directives;
mod exact;
mod file;
mod goals;
mod grammar_rules;
mod guesses;
mod library;
mod literals;
mod negation;
pub(super) mod operators;
mod order;
mod parser;
mod settings;
mod startup;
mod synonyms;
mod table;
mod tokens;
mod tree;

use std::sync::Arc;

pub use self::exact::read as read_exactly;
pub use self::file::{NotProlog, is_logic, read};
use self::goals::{ClauseBuilder, ClauseError};
pub use self::library::{is_output, library_name, link, link_in_order, needs_linking};
pub use self::order::{OrderedGoal, analyse_order};
use self::parser::Unread;
pub use self::settings::Settings;
pub use self::table::{Cell, Table, read_table};
pub use self::tokens::unquote_prolog;
pub(super) use self::tokens::{clingo_word, is_sign, is_word_part, quoted};
use self::tree::Node;
use super::log::Log;
use super::source::Span;
use super::{Reading, Remarks, Text};
use crate::logic::{
    Bank, Body, Chunked, Claim, FAILURES, Formula, Kind, Linkage, Origin, Place, Query, Signature, Statement, Symbol,
    WrittenQuery, WrittenRule,
};

/// Why a query such as `p -> q` is left to the textbook reader.
pub const IMPLICATION: &str = "this is an implication";

/// The predicates that mark a text as Prolog, if it calls them and does not define them.
const CONTROL: &str = "findall bagof setof aggregate_all maplist foldl include exclude once ignore var nonvar call \
    assert asserta assertz retract";

fn is_control(predicate: Symbol, signature: &Signature) -> bool {
    CONTROL.split(' ').any(|name| name == signature.name(predicate)) && signature.is_impure(predicate)
}

/// Whether the text has a word of `CONTROL` before a bracket.
fn has_control(content: &str) -> bool {
    /// A longer text is no query by itself, and calls nothing unless it has a rule or a query.
    const LONGEST_QUERY: usize = 10_000;
    if content.len() > LONGEST_QUERY && !content.contains(":-") && !content.contains("?-") {
        return false;
    }
    CONTROL.split(' ').any(|name| {
        let is_word = |(at, _): (usize, &str)| !content[..at].ends_with(is_word_part);
        content.match_indices(&format!("{name}(")).any(is_word)
    })
}

/// Whether a word in the body of some `:-` rule is the name of one of Prolog's predicates.
fn may_call_prolog(content: &str) -> bool {
    let bodies = content.split(":-").skip(1).filter_map(|rest| rest.split(".\n").next());
    bodies
        .flat_map(|body| body.split(|c| !is_word_part(c)))
        .any(|word| word.len() > 1 && library::is_prologs_name(word))
}

/// Whether some `!` stands by itself, where it cannot be a negation.
fn has_cut(content: &str) -> bool {
    content.split('!').skip(1).any(|after| after.trim_start().starts_with([',', '.', ';', ')']))
}

/// Whether the text may have something that only Prolog has.
pub fn has_marks(content: &str) -> bool {
    ["\\+", " is ", "\\==", "=<", "=:=", "=\\="].iter().any(|mark| content.contains(mark))
        || content.contains(":-") && (content.contains(['<', '>']) || has_cut(content))
        || has_control(content)
        || content.contains("-->") && content.contains('[')
        || may_call_prolog(content)
}

/// Marks the bank as a logic program's, so that its terms are read and printed as in Prolog.
pub fn begin(bank: &mut Bank) {
    if bank.signature.programming.is_none() {
        bank.signature.programming_mut().operators = operators::STANDARD.clone();
    }
}

/// Adds stand-in files for the library and for a separate query. Returns the index of the library's.
fn add_files(files: &mut Chunked<String>) -> u32 {
    files.push("<library>".into());
    files.push("<query>".into());
    files.len() as u32 - 2
}

/// The problem's record of which predicates are called and defined, which is made at the first use.
fn linkage(reading: &mut Reading) -> &mut Linkage {
    let problem = &mut reading.problem;
    let new = || Arc::new(Linkage { library: add_files(&mut problem.files), ..Linkage::default() });
    Arc::make_mut(problem.linkage.get_or_insert_with(new))
}

/// Takes the statements of other languages into the linkage, if there is one.
pub fn note_other_statements(reading: &mut Reading) {
    let Reading { problem, bank, .. } = reading;
    if let Some(linkage) = problem.linkage.as_mut().filter(|linkage| linkage.searched < problem.statements.len()) {
        note_statements(Arc::make_mut(linkage), &problem.statements, bank);
    }
}

/// Notes the rules among the statements that the linkage has not seen. All their predicates count as defined, so that
/// the library does not define them too.
fn note_statements(linkage: &mut Linkage, statements: &Chunked<Statement>, bank: &Bank) {
    let mut seen = rustc_hash::FxHashSet::default();
    for (_, statement) in statements.since(linkage.searched) {
        if let Claim::Formula(formula) = &statement.claim {
            formula.for_each_atom(&mut |atom| _ = seen.insert(bank.terms.symbol(atom)));
            if !matches!(formula, Formula::Atom(_)) {
                note_rules(linkage, formula, statement.place);
            }
        }
    }
    linkage.defined.extend(seen.into_iter().filter(|&symbol| library::needs_linking(symbol, &bank.signature)));
    linkage.searched = statements.len();
}

/// A statement that is no rule may call or conclude any of its atoms, so each is noted as a denial and as a fact.
fn note_rules(linkage: &mut Linkage, formula: &Formula, place: Place) {
    let mut note = |head, body| linkage.rules.push(WrittenRule { head, body: Arc::new(body), place });
    match Body::of_statement(formula) {
        Some((head, body)) => note(head, body),
        None => formula.for_each_atom(&mut |atom| {
            note(None, Body::Atom(atom));
            note(Some(atom), Body::TRUE);
        }),
    }
}

impl ClauseBuilder<'_> {
    fn query(&mut self, node: &Node, arrow_commits: bool) -> Result<Query, ClauseError> {
        // A query that is only an arrow asks about an implication, unless brackets make it Prolog's if-then.
        let is_implication = matches!(node.parts(), ("->", [_, _])) && !node.is_bracketed && !arrow_commits;
        if is_implication || matches!(node.parts(), (":-", [_, _] | [_])) {
            return Err(ClauseError::Classical(node.fault(IMPLICATION, "")));
        }
        let body = self.body(node, None)?;
        let is_anonymous = |var: &_| self.variables.iter().any(|used| used.var == *var && used.is_anonymous);
        let (hidden, unknowns): (Vec<_>, Vec<_>) = self.free(&body).into_iter().partition(is_anonymous);
        let written = WrittenQuery {
            text: self.text.trim_start_matches("?-").trim().trim_end_matches('.').into(),
            body: self.written.clone(),
        };
        Ok(Query { written: Some(Arc::new(written)), ..Query::new(Formula::exists(body, &hidden), unknowns) })
    }
}

/// Reads a query that is given by itself. Also returns whether it has a goal that only Prolog has.
pub fn query(text: &Text, settings: &Settings, bank: &mut Bank) -> Result<(Query, bool), Unread> {
    begin(bank);
    let content = text.content.trim_end_matches('?');
    let node = settings.parse_query(content, bank)?;
    let known = bank.signature.symbols().len();
    let mut builder = ClauseBuilder::new(bank, content.trim());
    match builder.query(&node, false) {
        Ok(query) => {
            let mut is_prolog = builder.prolog_only_goal.is_some();
            query.body.for_each_atom(&mut |atom| {
                let predicate = bank.terms.symbol(atom);
                is_prolog |= predicate.index() >= known && is_control(predicate, &bank.signature);
            });
            Ok((query, is_prolog))
        }
        Err(ClauseError::Syntax(fault) | ClauseError::Classical(fault)) => Err(fault.into()),
    }
}

/// Says which predicates and atoms of a query are not among the `known` first symbols.
pub fn advise_of_new_names(text: &Text, known: usize, bank: &Bank) -> Remarks {
    let signature = &bank.signature;
    let mut log = Log::default();
    for symbol in signature.symbols().skip(known).filter(|&symbol| signature.origin(symbol) == Origin::User) {
        let name = signature.name(symbol);
        let is_predicate = signature.kind(symbol) == Kind::Predicate;
        // An atom that is short, or is beside a list, is mostly just data, and no misspelling of a known name.
        let is_notable = if is_predicate {
            !library::needs_linking(symbol, signature) && !FAILURES.contains(&name)
        } else {
            signature.arity(symbol) == 0
                && name.len() > 2
                && !matches!(name, "count" | "inf")
                && !text.content.contains('[')
        };
        if is_notable
            && name.starts_with(char::is_alphabetic)
            && let Some(at) = text.content.find(name)
        {
            let span = Span::new(at as u32, (at + name.len()) as u32);
            super::textbook::advise_of_new_symbol(symbol, span, known, signature, text, &mut log);
        }
    }
    log.finish().unwrap_or_default()
}
