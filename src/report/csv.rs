//! Answers as a table.

use crate::logic::{Bank, Number, Term};
use crate::solve::Outcome;
use crate::syntax::{Printer, unquote_prolog};

/// Puts an apostrophe before text that a spreadsheet would take for a formula, and run.
pub fn guarded(text: &str) -> String {
    if text.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r']) {
        format!("'{text}")
    } else {
        text.into()
    }
}

/// The cell for a term that is `written` so. A constant is its text, without Prolog's quotes. Text that only looks like
/// a number is guarded, so that a spreadsheet keeps it as text.
fn cell(term: Term, written: &str, Bank { terms, signature }: &Bank) -> String {
    if term.is_var() || terms.arity(term) > 0 {
        return guarded(written);
    }
    let name = signature.name(terms.symbol(term));
    if Number::named(name).is_some() {
        return name.into();
    }
    let text = unquote_prolog(name).unwrap_or(name.into());
    if text.parse::<f64>().is_ok_and(f64::is_finite) { format!("'{text}") } else { guarded(&text) }
}

/// A row for each answer under the names of the unknowns; for a query without any, its status.
pub fn render(outcome: &Outcome) -> Result<String, &'static str> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let mut row = |cells: Vec<String>| _ = writer.write_record(cells);
    match (outcome.answers.count, outcome.unknowns()) {
        (Some(count), _) if outcome.status.is_decided() => {
            row(vec!["count".into()]);
            row(vec![count.to_string()]);
        }
        (Some(_), _) | (_, []) => {
            row(vec!["status".into()]);
            row(vec![outcome.status.to_string()]);
        }
        (None, unknowns) => {
            let printer = Printer::for_saving(&outcome.bank);
            row(unknowns.iter().map(|&var| printer.var(var).into()).collect());
            for (clause, answer) in outcome.answers.clauses.iter().zip(outcome.each_answer()) {
                let ([literal], Some(bindings)) = (&clause[..], answer.alternatives.first()) else {
                    return Err("an answer has alternatives, which no row can hold: use --format text or json");
                };
                let values = outcome.bank.terms.args(literal.atom()).iter().zip(bindings);
                row(values.map(|(&term, (_, written))| cell(term, written, &outcome.bank)).collect());
            }
        }
    }
    Ok(String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into())
}
