//! The reader of TPTP: the dialects fof and cnf, and tff and tcf with sorts.
//!
//! A file is parsed by `grammar.pest`, one statement at a time. This module handles roles, `include` other files, and
//! `formula` builds the formulas. Conjectures wait in `Goals` until all files are read. Then `typing` turns sorts into
//! guards. What the grammar and `formula` do not list is refused, and `unsupported` names the feature that it needs.

mod formula;
mod include;
mod namesakes;
mod number;
mod original;
pub mod typing;
mod unsupported;

use std::ops::Range;
use std::path::PathBuf;

use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

use self::formula::{FormulaBuilder, unquote};
use self::include::Selection;
pub use self::original::TptpSources;
use super::diagnostic::{Cause, Diagnostic, Fault, ReadError};
use super::log::Log;
use super::{Reading, Style, Text};
use crate::logic::{Bank, Claim, Dialect, Formula, Meter, Origin, Query, Role, Statement};

#[derive(pest_derive::Parser)]
#[grammar = "src/syntax/tptp/grammar.pest"]
struct Grammar;

/// The offset after any spacing and comments within a statement.
fn skip_gap(content: &str, at: usize) -> usize {
    skip(Rule::gap, content, at)
}

fn skip(rule: Rule, content: &str, at: usize) -> usize {
    at + Grammar::parse(rule, &content[at..]).map_or(0, |pairs| pairs.as_str().len())
}

/// A formula by itself, as a query. Its free variables are unknowns.
pub fn query(text: &Text, bank: &mut Bank) -> Result<Query, Fault> {
    let mut pairs =
        Grammar::parse(Rule::lone_formula, &text.content).map_err(|error| explain(&text.content, 0, &error))?;
    let mut builder = FormulaBuilder::new(bank, 0, false);
    let body = builder
        .formula(pairs.next().ok_or_else(|| Fault::too_deep(0))?, 0)
        .map_err(|(Mistake::Syntax(fault) | Mistake::Type(fault) | Mistake::Unsupported(fault))| fault)?;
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

/// Why a statement is refused.
enum Mistake {
    Syntax(Fault),
    Type(Fault),
    /// It is in a part of TPTP that `prove` does not read.
    Unsupported(Fault),
}

impl From<Fault> for Mistake {
    fn from(fault: Fault) -> Mistake {
        Mistake::Syntax(fault)
    }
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
        let mut at = skip(Rule::between, content, 0);
        while at < content.len() {
            let start = at;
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
                    Err(fault.into())
                }
            };
            if let Err(mistake) = outcome {
                match unsupported::find(content, start).map_or(mistake, Mistake::Unsupported) {
                    Mistake::Syntax(fault) => self.log.error(text, fault)?,
                    Mistake::Type(fault) => return Err(self.stop(text.locate(fault).caused_by(Cause::Type))),
                    Mistake::Unsupported(fault) => return Err(ReadError::Inappropriate(Box::new(text.locate(fault)))),
                }
            }
            self.meter.spend((at - start) as u64)?;
            at = skip(Rule::between, content, at);
        }
        Ok(())
    }

    /// The errors so far, and then one that ends the reading.
    fn stop(&mut self, last: Diagnostic) -> ReadError {
        let mut errors = match std::mem::take(self.log).finish() {
            Err(ReadError::Invalid(errors)) => errors,
            _ => Vec::new(),
        };
        errors.push(last);
        ReadError::Invalid(errors)
    }

    /// Reads a statement, an include or a declaration. The inner error is about that statement alone.
    fn input(
        &mut self,
        text: &Text,
        file: u32,
        start: usize,
        pair: Pair<Rule>,
    ) -> Result<Result<(), Mistake>, ReadError> {
        match pair.as_rule() {
            Rule::annotated => Ok(self.statement(text, file, start, pair)),
            Rule::include => self.include(text, start, pair).map(Ok),
            Rule::declaration => Ok(self.declaration(text, file, start, pair)),
            _ => {
                let message = format!("this is TPTP's {} dialect, which `prove` does not read", pair.as_str());
                let fault = Fault::new(start..start + 3, message, "use fof, cnf or tff");
                Err(ReadError::Inappropriate(Box::new(text.locate(fault))))
            }
        }
    }

    fn declaration(&mut self, text: &Text, file: u32, start: usize, pair: Pair<Rule>) -> Result<(), Mistake> {
        let span = |pair: &Pair<Rule>| start + pair.as_span().start()..start + pair.as_span().end();
        let whole = span(&pair);
        let words: Vec<_> =
            pair.into_inner().filter(|part| matches!(part.as_rule(), Rule::name | Rule::object | Rule::sort)).collect();
        let [label, name, sorts @ ..] = &words[..] else { unreachable!("the grammar has a label and a symbol") };
        // A declaration holds whether or not an include selects it.
        self.select(&unquote(label.as_str()));
        let builder = FormulaBuilder::new(&mut self.reading.bank, start, true);
        let (symbol_name, origin) = if name.as_rule() == Rule::object {
            builder.check_escapes(name)?;
            (name.as_str().into(), Origin::Object)
        } else {
            (builder.user_name(name)?, Origin::User)
        };
        let sorts: Vec<_> = sorts.iter().map(|sort| builder.sort_name(sort)).collect::<Result<_, _>>()?;
        let bank = &mut self.reading.bank;
        let symbol =
            typing::declare(&symbol_name, origin, &sorts, text.place(file, start), &mut self.goals.places, bank)
                .map_err(|message| Mistake::Type(Fault::new(whole, message, "")))?;
        if let Some(warning) = namesakes::review(symbol, span(name), true, bank)? {
            self.log.warn(text, warning);
        }
        Ok(())
    }

    /// Reads `fof(name, role, formula).` and its like.
    fn statement(&mut self, text: &Text, file: u32, start: usize, pair: Pair<Rule>) -> Result<(), Mistake> {
        let parts: Vec<_> = pair.into_inner().filter(|part| part.as_rule() != Rule::separator).collect();
        let [language, name, role, formula, ..] = &parts[..] else { return Ok(()) };
        let language = language.as_str();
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
        if role_name.as_str() == "unknown" {
            let message = "TPTP calls the role `unknown` an error; the formula is read as an axiom";
            self.log.warn(text, Fault::new(span(&role_name), message, "say `axiom` or `conjecture`"));
        }

        let mut builder = FormulaBuilder::new(&mut self.reading.bank, start, language.starts_with('t'));
        let members = if role.is_some() { builder.distinct(formula.clone())? } else { None };
        let claim = match members {
            Some(members) => Claim::Distinct(members),
            None if language == "tcf" => Claim::Formula(builder.typed_clause(formula.clone())?),
            None => Claim::Formula(builder.formula(formula.clone(), 0)?),
        };
        let FormulaBuilder { free, warnings, has_quantifier, .. } = builder;
        for warning in warnings {
            self.log.warn(text, warning);
        }
        // Only a clause leaves its quantifiers out.
        if !free.is_empty() && (has_quantifier || matches!(language, "fof" | "tff")) {
            let name = self.reading.bank.signature.variable_name(free[0]).unwrap_or_default();
            let message = format!("no quantifier binds `{name}`, so it is read as universal over the whole formula");
            let hint = "in TPTP a quantifier's scope is one unit: bracket what it should cover";
            self.log.warn(text, Fault::new(span(formula), message, hint));
        }

        let claim = match claim {
            Claim::Formula(body) => Claim::Formula(body.forall(&free)),
            distinct => distinct,
        };
        match (role, claim) {
            (None, Claim::Formula(body)) => {
                let mut query = Query { label, place: Some(place), ..Query::new(body, Vec::new()) };
                if role_name.as_str() == "question" {
                    query.ask_for_witnesses(&[]);
                }
                self.goals.add(query, text, span(&role_name));
            }
            (role, claim) => {
                self.reading.problem.statements.push(Statement { claim, label, role: role.unwrap_or_default(), place })
            }
        }
        Ok(())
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
        "type" => Err(Fault::new(span, "this is no declaration of a type", "write `tff(name, type, p: $i > $o).`")),
        _ => {
            Err(Fault::new(span, format!("`{name}` is no role"), "the usual ones are axiom, hypothesis and conjecture"))
        }
    }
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
