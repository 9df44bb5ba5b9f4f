//! The reader of input for Prover9 and Mace4.
//!
//! ```text
//! formulas(assumptions).  man(x) -> mortal(x).  man(socrates).  end_of_list.
//! formulas(goals).  mortal(socrates).  end_of_list.
//! ```
//!
//! `commands` goes through a file and keeps its `Settings`, such as the operators. `tokens` and `tree` parse each
//! member of a list, and `formula` builds it. All files are parsed before any formula is built, as
//! `set(prolog_style_variables)` holds wherever it stands.

mod commands;
mod formula;
mod options;
mod settings;
mod tokens;
mod tree;

use rustc_hash::FxHashSet;

use self::commands::{List, Member};
pub use self::commands::{Parsed, parse};
use self::formula::{FormulaBuilder, FreeVariable};
pub use self::settings::Settings;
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

/// Makes a guess of each free variable that looks like a word. By its first letter `zeus` is a variable, which is
/// seldom meant where it is used once, or in a fact.
fn guess_words<'a>(
    builder: &FormulaBuilder,
    body: &Formula,
    guessed: &mut FxHashSet<&'a str>,
    text: &'a Text,
    log: &mut Log,
) {
    for &FreeVariable { span, count, .. } in &builder.free {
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

/// Adds a parsed file's assumptions and goals to the problem.
pub fn read(text: &Text, parsed: Parsed, reading: &mut Reading, pass: &mut Pass) -> Result<(), ReadError> {
    let Reading { bank, problem, context, .. } = reading;
    const WORK_PER_MEMBER: u64 = 100;
    let file = problem.files.len() as u32;
    let constants = constants(pass.reversed);
    let mut guessed = FxHashSet::default();
    problem.files.push(text.name.clone());
    if problem.dialect == Dialect::Native {
        problem.dialect = Dialect::Prover9;
    }
    for Member { list, start, node } in parsed.members {
        pass.meter.spend(WORK_PER_MEMBER)?;
        let place = text.place(file, start as usize);
        let mut builder = FormulaBuilder::new(text.read(), &context.prover9, &constants, bank);
        let claim =
            if list == List::Distinct { builder.distinct(&node) } else { builder.whole(&node).map(Claim::Formula) };
        let body = match claim {
            Ok(Claim::Formula(body)) => body,
            Ok(claim) => {
                problem.statements.push(Statement { claim, label: None, role: Role::Axiom, place });
                continue;
            }
            Err(fault) => {
                pass.log.error(text, fault)?;
                continue;
            }
        };
        guess_words(&builder, &body, &mut guessed, text, &mut pass.log);
        for warning in builder.clashes().into_iter().chain(builder.warnings) {
            pass.log.warn(text, warning);
        }
        let formula = body.forall(&builder.free.iter().map(|free| free.var).collect::<Vec<_>>());
        let label = builder.label;
        if list == List::Goals {
            if problem.queries.len() == 1 {
                let message = "each goal is asked by itself, whereas Prover9 succeeds if it proves any one of them";
                let hint = "to ask for any one, join them with `|`, each with its own quantifiers";
                pass.log.advise(text, Fault::new(start as usize..start as usize, message, hint));
            }
            problem.queries.push(Query { label, place: Some(place), ..Query::new(formula, Vec::new()) });
        } else {
            problem.statements.push(Statement { claim: Claim::Formula(formula), label, role: Role::Axiom, place });
        }
    }
    check_numerals(parsed.domain_size, parsed.for_mace4, bank, text, &mut pass.log);
    Ok(())
}

/// Warns if a file that is meant for Mace4 has numerals, which Mace4 would take as the elements of its domain.
fn check_numerals(domain_size: Option<Span>, for_mace4: Option<Span>, bank: &Bank, text: &Text, log: &mut Log) {
    let Some(span) = domain_size.or(for_mace4) else { return };
    let numerals = bank.signature.symbols().filter(|&symbol| textbook::is_numeral(bank.signature.name(symbol)));
    if numerals.count() <= 1 {
        return;
    }
    let warning = if domain_size.is_some() {
        let message = "this size is skipped: a model may have any size, and numerals may denote the same thing";
        let hint = "say what there is, as in `x = 0 | x = 1.`, and add `list(distinct). [0, 1]. end_of_list.`";
        Fault::new(span.range(), message, hint)
    } else {
        let message =
            "this is for Mace4, where all numerals differ; here they may denote the same thing, as in Prover9";
        Fault::new(span.range(), message, "add `list(distinct). [0, 1]. end_of_list.`")
    };
    log.warn(text, warning);
}

/// A formula by itself, as a query. Its free variables are unknowns, which is a guess: in a goal they are universal.
pub fn query(text: &Text, settings: &Settings, reversed: &[Guess], bank: &mut Bank) -> Result<(Query, Remarks), Fault> {
    let content = text.read();
    let constants = constants(reversed);
    let mut log = Log::default();
    let (tokens, end) = tokens::statement(content, 0, true)?;
    let node = Parser { content, settings }.whole(&tokens, Span::new(0, end as u32), 0)?;
    let mut builder = FormulaBuilder::new(content, settings, &constants, bank);
    let body = builder.whole(&node)?;
    guess_words(&builder, &body, &mut FxHashSet::default(), text, &mut log);
    let FormulaBuilder { free, new_symbols, mut warnings, .. } = builder;
    if let Some(warning) = warnings.pop() {
        return Err(warning);
    }
    let mut universal: Vec<Var> = Vec::new();
    let mut unknowns = Vec::new();
    for FreeVariable { var, span, .. } in free {
        if guess::within(reversed, text, Choice::Existential).any(|guess| guess.at == span.start) {
            universal.push(var);
        } else {
            unknowns.push(var);
            log.guess(text, Choice::Existential, guess::existential(span.range(), span.of(content)));
        }
    }
    let known = new_symbols.first().map_or(0, |(symbol, _)| symbol.index());
    for (symbol, span) in new_symbols {
        textbook::advise_of_new_symbol(symbol, span, known, &bank.signature, text, &mut log);
    }
    let mut query = Query::new(body.forall(&universal), unknowns);
    query.ask_for_witnesses(&[]);
    Ok((query, log.finish().unwrap_or_default()))
}
