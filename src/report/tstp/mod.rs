//! The output that theorem provers share: an SZS status line, and then a TSTP derivation, a model or a saturated set.

mod derivation;

use super::world::ModelRoles;
use super::{say, world};
use crate::logic::{Bank, Claim, Clause, Symbol};
use crate::solve::Outcome;
use crate::syntax::{Notation, Printer};

/// A line break would end the comment that the text is in.
fn on_one_line(text: &str) -> String {
    text.replace(char::is_control, " ")
}

pub fn status_line(status: impl std::fmt::Display, name: &str) -> String {
    format!("% SZS status {status} for {}\n", on_one_line(name))
}

pub fn render(outcome: &Outcome, name: &str, roles: ModelRoles, with_statistics: bool) -> String {
    let name = on_one_line(name);
    let mut text = status_line(outcome.status, &name);
    if outcome.status.is_decided() && !outcome.evidence.is_checked() {
        say!(text, "% This verdict is not checked.");
    }
    for remark in outcome.doubts.iter().map(|doubt| &doubt.message).chain(&outcome.notes) {
        say!(text, "% {}", on_one_line(remark));
    }
    match outcome.answers.count {
        Some(count) if outcome.status.is_decided() => say!(text, "% Answers: {count}"),
        Some(_) => {}
        None => {
            for clause in &outcome.answers.clauses {
                say!(text, "% SZS answers Tuple [{}|_] for {name}", answer(clause, &outcome.bank));
            }
        }
    }
    let mut section = |kind: &str, body: String| {
        text += &format!("% SZS output start {kind} for {name}\n{body}% SZS output end {kind} for {name}\n")
    };
    if let Some(proof) = outcome.shown_proof() {
        section("CNFRefutation", derivation::write(outcome, proof));
    }
    if outcome.options.proofs {
        for shown in outcome.evidence.worlds() {
            section("FiniteModel", world::tptp(&shown.interpretation, roles, &outcome.bank));
        }
        if outcome.evidence.worlds().is_empty() && !outcome.evidence.saturated().is_empty() {
            section("Saturation", saturation(outcome));
        }
    }
    if with_statistics {
        say!(text, "% engine: {} ({})", outcome.search.engine, outcome.search.reason);
        for (name, value) in &outcome.search.statistics {
            say!(text, "% {name}: {value}");
        }
    }
    text
}

/// `[a,b]`, or `([a,b]|[c,d])` for an answer with alternatives.
fn answer(clause: &Clause, bank: &Bank) -> String {
    let printer = Printer::new(bank, Notation::Tptp);
    let mut tuples = Vec::new();
    for literal in clause.iter() {
        let values: Vec<String> = bank.terms.args(literal.atom()).iter().map(|&value| printer.term(value)).collect();
        tuples.push(format!("[{}]", values.join(",")));
    }
    if tuples.len() > 1 { format!("({})", tuples.join("|")) } else { tuples.concat() }
}

/// The saturated clauses, after the `distinct` statements, which they leave unsaid.
fn saturation(outcome: &Outcome) -> String {
    let printer = Printer::new(&outcome.bank, Notation::Tptp);
    let mut text = String::new();
    for (index, statement) in outcome.problem.statements.since(0) {
        if let Claim::Distinct(members) = &statement.claim {
            say!(text, "fof(d{}, plain, {}).", index + 1, distinct(members, printer));
        }
    }
    for (number, clause) in (1..).zip(outcome.evidence.saturated()) {
        say!(text, "cnf(c{number}, plain, {}).", printer.clause(clause));
    }
    text
}

pub fn distinct(members: &[Symbol], printer: Printer) -> String {
    format!("$distinct({})", members.iter().map(|&member| printer.symbol(member)).collect::<Vec<_>>().join(","))
}
