//! SZS status lines and TSTP derivations.

mod derivation;

use super::{say, world};
use crate::logic::{Claim, Literal, Symbol};
use crate::solve::Outcome;
use crate::syntax::{Notation, Printer};

pub fn status_line(status: impl std::fmt::Display, name: &str) -> String {
    format!("% SZS status {status} for {}\n", name.replace(char::is_control, " "))
}

pub fn render(outcome: &Outcome, name: &str, with_statistics: bool) -> String {
    let (mut text, printer) = (status_line(outcome.status, name), Printer::new(&outcome.bank, Notation::Tptp));
    let name = name.replace(char::is_control, " ");
    let is_unchecked = !outcome.evidence.is_checked() && outcome.status.is_decided();
    let remarks = outcome.doubts.iter().map(|doubt| &doubt.message).chain(&outcome.notes).map(String::as_str);
    for remark in is_unchecked.then_some("This verdict is not checked.").into_iter().chain(remarks) {
        say!(text, "% {}", remark.replace(char::is_control, " "));
    }
    for reply in outcome.answers.clauses.iter().filter(|_| outcome.answers.count.is_none()) {
        let tuple = |literal: &Literal| {
            format!(
                "[{}]",
                outcome
                    .bank
                    .terms
                    .args(literal.atom())
                    .iter()
                    .map(|&value| printer.term(value))
                    .collect::<Vec<_>>()
                    .join(",")
            )
        };
        let alternatives = reply.iter().map(tuple).collect::<Vec<_>>().join("|");
        let answer = if reply.len() > 1 { format!("({alternatives})") } else { alternatives };
        say!(text, "% SZS answers Tuple [{answer}|_] for {name}");
    }
    outcome
        .answers
        .count
        .filter(|_| outcome.status.is_decided())
        .into_iter()
        .for_each(|count| say!(text, "% Answers: {count}"));
    let mut section = |kind: &str, body: String| {
        text += &format!("% SZS output start {kind} for {name}\n{body}% SZS output end {kind} for {name}\n")
    };
    if let Some(proof) = outcome.shown_proof() {
        section("CNFRefutation", derivation::write(outcome, proof));
    }
    for shown in outcome.evidence.worlds().iter().filter(|_| outcome.options.proofs) {
        section("FiniteModel", world::tptp(&shown.interpretation, &outcome.bank));
    }
    if outcome.evidence.worlds().is_empty() && !outcome.evidence.saturated().is_empty() && outcome.options.proofs {
        let mut body = String::new();
        for (number, statement) in outcome.problem.statements.since(0) {
            if let Claim::Distinct(members) = &statement.claim {
                say!(body, "fof(d{}, plain, {}).", number + 1, distinct(members, printer));
            }
        }
        (1..)
            .zip(outcome.evidence.saturated())
            .for_each(|(number, clause)| say!(body, "cnf(c{number}, plain, {}).", printer.clause(clause)));
        section("Saturation", body);
    }
    if with_statistics {
        say!(text, "% engine: {} ({})", outcome.search.engine, outcome.search.reason);
        outcome.search.statistics.iter().for_each(|(name, value)| say!(text, "% {name}: {value}"));
    }
    text
}

pub fn distinct(members: &[Symbol], printer: Printer) -> String {
    format!("$distinct({})", members.iter().map(|&member| printer.symbol(member)).collect::<Vec<_>>().join(","))
}
