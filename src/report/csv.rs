//! Answers as a table.

use crate::logic::{Number, Term};
use crate::solve::Outcome;
use crate::syntax::{Printer, text_of};

/// A spreadsheet would take text that begins so for a formula, and run it.
pub fn guarded(text: &str) -> String {
    if text.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r']) {
        format!("'{text}")
    } else {
        text.into()
    }
}

/// A constant is its text, without Prolog's quotes. Only a number may pass for one.
fn cell(term: Term, outcome: &Outcome, written: String) -> String {
    let (terms, signature) = (&outcome.bank.terms, &outcome.bank.signature);
    let name = (!term.is_var() && terms.arity(term) == 0).then(|| signature.name(terms.symbol(term)));
    match name.map(|name| (name, text_of(name).unwrap_or(name.into()))) {
        Some((name, _)) if Number::named(name).is_some() => name.into(),
        Some((_, text)) if text.parse::<f64>().is_ok_and(f64::is_finite) => format!("'{text}"),
        Some((_, text)) => guarded(&text),
        None => guarded(&written),
    }
}

/// A row for each answer under the names of the unknowns; for a query without any, its status.
pub fn render(outcome: &Outcome) -> Result<String, &'static str> {
    let (mut writer, printer) = (csv::Writer::from_writer(Vec::new()), Printer::for_saving(&outcome.bank));
    let mut row = |cells: Vec<String>| _ = writer.write_record(cells);
    match (outcome.answers.count, outcome.unknowns()) {
        (Some(count), _) if outcome.status.is_decided() => {
            ["count".into(), count.to_string()].into_iter().for_each(|cell| row(vec![cell]))
        }
        (Some(_), _) | (_, []) => {
            ["status".into(), outcome.status.to_string()].into_iter().for_each(|cell| row(vec![cell]))
        }
        (_, unknowns) => {
            row(unknowns.iter().map(|&var| printer.var(var).into()).collect());
            for (clause, answer) in outcome.answers.clauses.iter().zip(outcome.each_answer()) {
                let ([literal], Some(bindings)) = (&clause[..], answer.alternatives.into_iter().next()) else {
                    return Err("an answer has alternatives, which no row can hold: use --format text or json");
                };
                let values = outcome.bank.terms.args(literal.atom()).iter().zip(bindings);
                row(values.map(|(&term, (_, written))| cell(term, outcome, written)).collect());
            }
        }
    }
    Ok(String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into())
}
