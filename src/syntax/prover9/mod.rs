//! Reading the input of Prover9 and Mace4.
//!
//! All files are parsed before any formula is built, as `set(prolog_style_variables)` holds wherever it stands.

mod commands;
mod formula;
mod notation;
mod tokens;
mod tree;

use rustc_hash::FxHashSet;

use self::commands::List;
pub use self::commands::{Parsed, parse};
use self::formula::Builder;
pub use self::notation::Notation;
use self::tree::Parser;
use super::diagnostic::{Fault, ReadError};
use super::guess::{self, Choice, Guess};
use super::log::Log;
use super::reading::Pass;
use super::source::Span;
use super::{Reading, Remarks, Text, textbook};
use crate::logic::{Bank, Claim, Dialect, Formula, Query, Role, Statement, Var};

/// The words that are to be constants, against Prover9's rule.
fn constants(reversed: &[Guess]) -> FxHashSet<&str> {
    reversed.iter().filter(|guess| guess.choice == Choice::Initial).map(|guess| &*guess.written).collect()
}

/// By its initial `zeus` is a variable, which is seldom meant where it links nothing.
fn guess_words<'a>(builder: &Builder, body: &Formula, guessed: &mut FxHashSet<&'a str>, text: &'a Text, log: &mut Log) {
    for &(_, span, count) in &builder.free {
        let name = span.of(text.read());
        let is_word =
            name.chars().filter(|c| c.is_alphabetic()).count() > 2 && name.contains(|c| matches!(c, 'a'..='t'));
        if is_word && (count == 1 || body.as_literal().is_some()) && guessed.insert(name) {
            let message = format!("`{name}` is read as a variable, by its first letter");
            let hint = format!("if it names one thing, write \"{name}\"; if not, put `all {name}` before the formula");
            log.guess(text, Choice::Initial, Fault::new(span.range(), message, hint));
        }
    }
}

pub fn read(text: &Text, parsed: Parsed, reading: &mut Reading, pass: &mut Pass) -> Result<(), ReadError> {
    let Reading { bank, problem, context, .. } = reading;
    let (file, constants, mut guessed) = (problem.files.len() as u32, constants(pass.reversed), FxHashSet::default());
    problem.files.push(text.name.clone());
    if problem.dialect == Dialect::Native {
        problem.dialect = Dialect::Prover9;
    }
    for (list, start, node) in parsed.members {
        pass.meter.spend(100)?;
        let (place, mut builder) =
            (text.place(file, start as usize), Builder::new(text.read(), &context.prover9, &constants, bank));
        if list == List::Distinct {
            match builder.distinct(&node) {
                Ok(claim) => problem.statements.push(Statement { claim, label: None, role: Role::Axiom, place }),
                Err(fault) => pass.log.error(text, fault)?,
            }
            continue;
        }
        let body = match builder.formula(&node) {
            Ok(body) => body,
            Err(fault) => {
                pass.log.error(text, fault)?;
                continue;
            }
        };
        guess_words(&builder, &body, &mut guessed, text, &mut pass.log);
        builder.warnings.into_iter().for_each(|warning| pass.log.warn(text, warning));
        let (formula, label) =
            (body.forall(&builder.free.iter().map(|free| free.0).collect::<Vec<_>>()), builder.label);
        if list == List::Goals {
            problem.queries.push(Query { label, place: Some(place), ..Query::new(formula, Vec::new()) });
        } else {
            problem.statements.push(Statement { claim: Claim::Formula(formula), label, role: Role::Axiom, place });
        }
    }
    let numerals = bank.signature.symbols().filter(|&symbol| textbook::is_numeral(bank.signature.name(symbol)));
    if let Some(span) = parsed.domain_size.filter(|_| numerals.count() > 1) {
        let message = "this size is skipped: a model may have any size, and numerals may denote the same thing";
        let hint = "say what there is, as in `x = 0 | x = 1.`, and add `list(distinct). [0, 1]. end_of_list.`";
        pass.log.warn(text, Fault::new(span.range(), message, hint));
    }
    Ok(())
}

/// A formula by itself, as a query. Its free variables are unknowns, which is a guess: in a goal they are universal.
pub fn query(text: &Text, notation: &Notation, reversed: &[Guess], bank: &mut Bank) -> Result<(Query, Remarks), Fault> {
    let (content, constants, mut log) = (text.read(), constants(reversed), Log::default());
    let (tokens, end) = tokens::statement(content, 0, true)?;
    let node = Parser { content, notation }.whole(&tokens, Span(0, end as u32), 0)?;
    let mut builder = Builder::new(content, notation, &constants, bank);
    let body = builder.formula(&node)?;
    guess_words(&builder, &body, &mut FxHashSet::default(), text, &mut log);
    let Builder { free, new_symbols, mut warnings, .. } = builder;
    warnings.pop().map_or(Ok(()), Err)?;
    let (mut universal, mut unknowns) = (Vec::<Var>::new(), Vec::new());
    for (var, span, _) in free {
        if guess::within(reversed, text, Choice::Existential).any(|guess| guess.at == span.0) {
            universal.push(var);
        } else {
            unknowns.push(var);
            log.guess(text, Choice::Existential, guess::existential(span.range(), span.of(content)));
        }
    }
    let known = new_symbols.first().map_or(0, |new| new.0.index());
    for (symbol, span) in new_symbols {
        textbook::advise_of_new_symbol(symbol, span, known, &bank.signature, text, &mut log);
    }
    let mut query = Query::new(body.forall(&universal), unknowns);
    query.ask_for_witnesses(&[]);
    Ok((query, log.finish().unwrap_or_default()))
}
