//! The reader of TPTP: the dialects fof and cnf, and tff and tcf with sorts.
//!
//! A file is parsed by `grammar.pest`, one statement at a time. This module handles roles and includes, and `formula`
//! builds the formulas. Conjectures wait in `Goals` until all files are read. Then `typing` turns sorts into guards.

mod formula;
mod number;
mod original;
pub mod typing;
mod unsupported;

use std::ops::Range;
use std::path::{Path, PathBuf};

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;
use rustc_hash::FxHashSet;

use self::formula::{FormulaBuilder, unquote};
pub use self::original::TptpSources;
use super::diagnostic::{Diagnostic, Fault, ReadError};
use super::log::Log;
use super::{Reading, SourceFile, Style, Text};
use crate::logic::{Bank, Claim, Dialect, Formula, Meter, Query, Role, Statement};

const MAX_INCLUDE_DEPTH: usize = 64;
/// Includes can multiply: ten files that each include the next twice make a thousand.
const MAX_INCLUDES: usize = 10_000;

#[derive(pest_derive::Parser)]
#[grammar = "src/syntax/tptp/grammar.pest"]
struct Grammar;

/// The offset after any spacing and comments.
fn skip_gap(content: &str, at: usize) -> usize {
    at + Grammar::parse(Rule::gap, &content[at..]).map_or(0, |pairs| pairs.as_str().len())
}

/// A formula by itself, as a query. Its free variables are unknowns.
pub fn query(text: &Text, bank: &mut Bank) -> Result<Query, Fault> {
    let mut pairs =
        Grammar::parse(Rule::lone_formula, &text.content).map_err(|error| explain(&text.content, 0, &error))?;
    let mut builder = FormulaBuilder::new(bank, 0);
    let body = builder.formula(pairs.next().ok_or_else(|| Fault::too_deep(0))?, 0)?;
    let mut query = Query::new(body, builder.free);
    query.ask_for_witnesses(&[]);
    Ok(query)
}

/// The name of the distinct object or number that is written so, if one is.
pub fn object_name(written: &str) -> Option<String> {
    let is_whole = |rule| Grammar::parse(rule, written).is_ok_and(|pairs| pairs.as_str().len() == written.len());
    match written.bytes().next()? {
        b'"' => Some(written.into()),
        b'0'..=b'9' | b'+' | b'-' if is_whole(Rule::name) => number::canonical(written),
        _ => None,
    }
}

/// The conjectures and questions read so far.
#[derive(Default)]
pub struct Goals {
    queries: Vec<Query>,
    /// The warning that there is a second conjecture.
    second: Option<Diagnostic>,
    /// Where each sort and type was declared.
    pub places: typing::Places,
}

impl Goals {
    fn add(&mut self, query: Query, text: &Text, role: Range<usize>) {
        if self.queries.len() == 1 {
            let hint = "some provers accept a proof of any one; to ask for that, join them with `|`";
            self.second =
                Some(text.locate(Fault::new(role, "there are several conjectures, and all must follow", hint)));
        }
        self.queries.push(query);
    }
    /// Adds the goals to the problem. Several become one query, which is their conjunction.
    pub fn finish(&mut self, reading: &mut Reading, log: &mut Log) {
        if let Some(warning) = self.second.take() {
            log.add_warning(warning);
            let body = Formula::And(self.queries.iter().map(Query::formula).collect());
            let others = self.queries[1..].iter().filter_map(|query| query.place).collect();
            self.queries = vec![Query { body, unknowns: Vec::new(), others, ..self.queries.swap_remove(0) }];
        }
        reading.problem.queries.append(&mut self.queries);
    }
}

/// The list of names in `include('file', [a, b])`. Only the statements with these names are read.
struct Selection {
    names: FxHashSet<String>,
    /// The names that no statement has had so far.
    unmet: FxHashSet<String>,
}

struct Reader<'a> {
    reading: &'a mut Reading,
    goals: &'a mut Goals,
    log: &'a mut Log,
    meter: &'a mut Meter,
    /// The files being included, outermost first.
    open: Vec<PathBuf>,
    /// The selections of the includes that are open.
    selections: Vec<Selection>,
}

pub fn read(
    text: &Text,
    reading: &mut Reading,
    goals: &mut Goals,
    log: &mut Log,
    meter: &mut Meter,
) -> Result<(), ReadError> {
    reading.problem.dialect = Dialect::Tptp;
    reading.bank.signature.has_tptp_names = true;
    reading.context.textbook.adopt(Style::Prolog);
    let open = text.path.iter().filter_map(|path| path.canonicalize().ok()).collect();
    Reader { reading, goals, log, meter, open, selections: Vec::new() }.file(text)
}

impl Reader<'_> {
    fn file(&mut self, text: &Text) -> Result<(), ReadError> {
        let file = self.reading.problem.files.len() as u32;
        self.reading.problem.files.push(text.name.clone());
        self.reading.problem.tptp_texts.push((file, text.content.clone()));
        let content = &text.content;
        let mut at = skip_gap(content, 0);
        while at < content.len() {
            let start = at;
            if let Some(fault) = unsupported::find(content, start) {
                return Err(ReadError::Inappropriate(Box::new(text.locate(fault))));
            }
            let outcome = match Grammar::parse(Rule::input, &content[at..]) {
                Ok(pairs) => {
                    at += pairs.as_str().len();
                    pairs
                        .flat_map(Pair::into_inner)
                        .next()
                        .map_or(Ok(Ok(())), |pair| self.input(text, file, start, pair))?
                }
                Err(error) => {
                    let fault = explain(content, at, &error);
                    let from = fault.span.start;
                    at = content[from..].find(").\n").map_or(content.len(), |index| from + index + 2);
                    Err(fault)
                }
            };
            if let Err(fault) = outcome {
                self.log.error(text, fault)?;
            }
            self.meter.spend((at - start) as u64)?;
            at = skip_gap(content, at);
        }
        Ok(())
    }

    /// Reads a statement, an include or a declaration. The inner error is one after which reading can go on.
    fn input(
        &mut self,
        text: &Text,
        file: u32,
        start: usize,
        pair: Pair<Rule>,
    ) -> Result<Result<(), Fault>, ReadError> {
        match pair.as_rule() {
            Rule::annotated => Ok(self.statement(text, file, start, pair)),
            Rule::include => self.include(text, start, pair),
            Rule::declaration => Ok(self.declaration(text, file, start, pair)),
            _ => {
                let message = format!("this is TPTP's {} dialect, which `prove` does not read", pair.as_str());
                let fault = Fault::new(start..start + 3, message, "use fof, cnf or tff");
                Err(ReadError::Inappropriate(Box::new(text.locate(fault))))
            }
        }
    }

    fn declaration(&mut self, text: &Text, file: u32, start: usize, pair: Pair<Rule>) -> Result<(), Fault> {
        let span = start..start + pair.as_str().len();
        let words = pair.into_inner().filter(|part| matches!(part.as_rule(), Rule::name | Rule::sort));
        let words: Vec<_> = words.map(|word| unquote(word.as_str())).collect();
        let [label, symbol, sorts @ ..] = &words[..] else { unreachable!("the grammar has a label and a symbol") };
        // A declaration holds whether or not an include selects it.
        self.select(label);
        typing::declare(symbol, sorts, text.place(file, start), &mut self.goals.places, &mut self.reading.bank)
            .map_err(|message| Fault::new(span, message, ""))
    }

    /// Notes that a statement has this name, and returns whether all open includes select it.
    fn select(&mut self, name: &str) -> bool {
        let mut is_selected = true;
        for selection in &mut self.selections {
            selection.unmet.remove(name);
            is_selected &= selection.names.contains(name);
        }
        is_selected
    }

    /// Reads `fof(name, role, formula).` and its like.
    fn statement(&mut self, text: &Text, file: u32, start: usize, pair: Pair<Rule>) -> Result<(), Fault> {
        let parts: Vec<_> = pair.into_inner().filter(|part| part.as_rule() != Rule::separator).collect();
        let [language, name, role, formula, ..] = &parts[..] else { return Ok(()) };
        let name = unquote(name.as_str());
        if !self.select(&name) {
            return Ok(());
        }
        let span = |pair: &Pair<Rule>| start + pair.as_span().start()..start + pair.as_span().end();
        let place = text.place(file, start);
        let label = Some(name.into());
        // A subrole, as in `axiom-main`, is ignored.
        let role_name = role.clone().into_inner().next().unwrap_or_else(|| role.clone());
        let role = role_named(role_name.as_str(), span(&role_name))?;
        let mut builder = FormulaBuilder::new(&mut self.reading.bank, start);
        if let Some(role) = role
            && let Some(members) = builder.distinct(formula.clone())?
        {
            self.reading.problem.statements.push(Statement { claim: Claim::Distinct(members), label, role, place });
            return Ok(());
        }
        let body = builder.formula(formula.clone(), 0)?;
        let free = builder.free;
        if matches!(language.as_str(), "fof" | "tff") && !free.is_empty() {
            let name = self.reading.bank.signature.variable_name(free[0]).unwrap_or_default();
            let message = format!("no quantifier binds `{name}`, so it is read as universal over the whole formula");
            let hint = "in TPTP a quantifier's scope is one unit: bracket what it should cover";
            self.log.warn(text, Fault::new(span(formula), message, hint));
        }
        let body = body.forall(&free);
        if let Some(role) = role {
            self.reading.problem.statements.push(Statement { claim: Claim::Formula(body), label, role, place });
        } else {
            let mut query = Query { label, place: Some(place), ..Query::new(body, Vec::new()) };
            if role_name.as_str() == "question" {
                query.ask_for_witnesses(&[]);
            }
            self.goals.add(query, text, span(&role_name));
        }
        Ok(())
    }

    fn include(&mut self, text: &Text, start: usize, pair: Pair<Rule>) -> Result<Result<(), Fault>, ReadError> {
        let span = start..start + pair.as_str().len();
        let refuse = |message: String, hint: &str| Ok(Err(Fault::new(span.clone(), message, hint)));
        let mut parts = pair.into_inner();
        let name = parts.next().map(|name| unquote(name.as_str())).unwrap_or_default();
        let Some((path, identity)) = find_include(text.path.as_deref(), &name) else {
            return refuse(
                format!("cannot find the included file {name}"),
                "put it beside this file, or set TPTP to the library's folder",
            );
        };
        if self.open.contains(&identity) {
            return refuse(format!("{name} includes itself"), "remove one include from the cycle");
        } else if self.open.len() >= MAX_INCLUDE_DEPTH || self.reading.problem.files.len() >= MAX_INCLUDES {
            let message = format!("includes pass the limit of {MAX_INCLUDE_DEPTH} levels or {MAX_INCLUDES} files");
            return Err(text.locate(Fault::new(span, message, "include each file once, from the top")).into());
        }
        let selection = parts.find(|part| part.as_rule() == Rule::selection).map(|selection| {
            let names = selection.into_inner().filter(|name| name.as_rule() == Rule::name);
            names.map(|name| unquote(name.as_str()).into_owned()).collect::<FxHashSet<_>>()
        });
        let depth = self.selections.len();
        if let Some(names) = selection {
            self.selections.push(Selection { unmet: names.clone(), names });
        }
        self.open.push(identity);
        let included = SourceFile::open(&path)?.decode(self.log)?;
        self.file(&included)?;
        self.open.pop();
        match self.selections.drain(depth..).flat_map(|selection| selection.unmet).min() {
            Some(missing) => {
                refuse(format!("{name} has no formula named {missing}"), "check the spelling in the selection")
            }
            None => Ok(Ok(())),
        }
    }
}

/// The role of a statement, or `None` for a goal.
fn role_named(name: &str, span: Range<usize>) -> Result<Option<Role>, Fault> {
    match name {
        "axiom" | "definition" | "lemma" | "theorem" | "corollary" | "plain" | "unknown" | "interpretation"
        | "fi_domain" | "fi_functors" | "fi_predicates" => Ok(Some(Role::Axiom)),
        "hypothesis" | "assumption" => Ok(Some(Role::Hypothesis)),
        "negated_conjecture" => Ok(Some(Role::NegatedConjecture)),
        "conjecture" | "question" => Ok(None),
        _ => {
            Err(Fault::new(span, format!("`{name}` is no role"), "the usual ones are axiom, hypothesis and conjecture"))
        }
    }
}

/// Looks for an included file beside the including one, under `$TPTP`, and above a `Problems` or `Axioms` folder.
/// Returns its path, and its canonical path, by which a cycle is recognised.
fn find_include(from: Option<&Path>, name: &str) -> Option<(PathBuf, PathBuf)> {
    let beside = from.and_then(Path::parent).unwrap_or(Path::new("")).to_path_buf();
    let absolute = from.and_then(|path| path.canonicalize().ok());
    let library = absolute
        .iter()
        .flat_map(|path| path.ancestors())
        .filter(|folder| folder.ends_with("Problems") || folder.ends_with("Axioms"));
    let roots = std::iter::once(beside)
        .chain(std::env::var_os("TPTP").map(PathBuf::from))
        .chain(library.filter_map(Path::parent).map(PathBuf::from));
    let path = roots.map(|root| root.join(name)).find(|path| path.is_file())?;
    Some((path.clone(), path.canonicalize().ok()?))
}

/// Words pest's error about the statement at `start`.
fn explain(content: &str, start: usize, error: &pest::error::Error<Rule>) -> Fault {
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else { return Fault::too_deep(start) };
    let words = positives.iter().filter_map(|rule| match rule {
        Rule::input | Rule::annotated | Rule::language | Rule::include | Rule::foreign | Rule::declaration => {
            Some("`fof(`, `cnf(`, `tff(` or `include(`")
        }
        Rule::formula | Rule::sequent | Rule::side | Rule::not | Rule::quantifier | Rule::atom => Some("a formula"),
        Rule::variable => Some("a variable"),
        Rule::application | Rule::role | Rule::name | Rule::sort | Rule::object => Some("a name"),
        Rule::connective => Some("a connective"),
        Rule::separator => Some("`,`"),
        Rule::colon => Some("`:`"),
        Rule::close_round => Some("`)`"),
        Rule::close_square => Some("`]`"),
        Rule::full_stop => Some("`.`"),
        _ => None,
    });
    Fault::expected(
        content,
        start + offset,
        words.collect(),
        "a TPTP statement looks like `fof(name, axiom, ![X]: (p(X) => q(X))).`",
    )
}
