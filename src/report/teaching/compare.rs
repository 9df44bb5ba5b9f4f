//! The comparison of two formulas: the verdict, and a proof or a countermodel for each direction.

use askama::Template;
use serde::Serialize;

use super::{Medium, SCHEMA, exit_status};
use crate::report::html::{self, Html};
use crate::report::json::{self, ResultJson};
use crate::report::{Ink, Look, latex, say, text};
use crate::solve::{Outcome, Status};
use crate::syntax::{Diagnostic, Notation, Printer};
use crate::teaching::compare::{Comparison, Strength};

pub fn render(comparison: &Comparison, medium: Medium, look: Look) -> String {
    match medium {
        Medium::Text => text(comparison, look),
        Medium::Json => json(comparison),
        Medium::Latex => latex(comparison),
        Medium::Html => html(comparison),
    }
}

/// The first formula and the second. Each is the query of the outcome in which it is to follow.
fn formulas(comparison: &Comparison, notation: Notation) -> [String; 2] {
    let [second_follows, first_follows] = &comparison.outcomes;
    [first_follows, second_follows].map(|outcome| {
        let printer = Printer::new(&outcome.bank, notation);
        outcome.query.as_ref().map_or(String::new(), |query| printer.formula(&query.body))
    })
}

fn sentence(comparison: &Comparison) -> String {
    let claim = match (Strength::of(&comparison.outcomes), comparison.are_equivalent()) {
        (Some(strength), _) => strength.claim(),
        (None, Some(_)) => "The two are not equivalent".into(),
        (None, None) => return "Unknown: the comparison was not settled within the limits.".into(),
    };
    claim + if comparison.doubts.is_empty() { "." } else { ", as read." }
}

fn assurance(comparison: &Comparison) -> Option<&'static str> {
    if comparison.is_checked() { Some("checked") } else { comparison.are_equivalent().map(|_| "not all checked") }
}

/// The outcome of each direction, after a sentence that sums it up.
fn directions(comparison: &Comparison) -> [(String, &Outcome); 2] {
    let summary = |outcome: &Outcome, asked: &str, given: &str| match outcome.status {
        Status::ContradictoryAxioms => {
            format!("The {asked} follows from the {given}, but only because what is assumed is inconsistent.")
        }
        Status::Theorem => format!("The {asked} follows from the {given}."),
        Status::CounterSatisfiable => format!("The {asked} does not follow from the {given}."),
        _ => format!("Whether the {asked} follows from the {given} is unknown."),
    };
    let [forth, back] = &comparison.outcomes;
    [(summary(forth, "second", "first"), forth), (summary(back, "first", "second"), back)]
}

fn text(comparison: &Comparison, look: Look) -> String {
    let [first, second] = formulas(comparison, look.notation());
    let assurance = assurance(comparison).map_or(String::new(), |assurance| format!(" [{assurance}]"));
    let mut out = format!("First:  {first}\nSecond: {second}\n");
    say!(out, "{}{}", look.paint(Ink::Bold, &sentence(comparison)), look.paint(Ink::Dim, &assurance));
    for doubt in &comparison.doubts {
        say!(out, "{}", look.paint(Ink::BoldYellow, doubt));
    }
    for (summary, outcome) in directions(comparison) {
        say!(out, "\n{}", look.paint(Ink::Bold, &summary));
        out += &text::glossary(outcome, look);
        out += &text::evidence(outcome, look);
        out += &text::notes(outcome, look);
    }
    look.fit(out)
}

#[derive(Serialize)]
struct Document<'a> {
    schema: u32,
    warnings: &'a [Diagnostic],
    first: String,
    second: String,
    relation: &'static str,
    checked: bool,
    doubts: &'a [String],
    second_from_first: ResultJson<'a>,
    first_from_second: ResultJson<'a>,
}

fn json(comparison: &Comparison) -> String {
    let [first, second] = formulas(comparison, Notation::Unicode);
    let [second_from_first, first_from_second] =
        comparison.outcomes.each_ref().map(|outcome| json::result(outcome, false));
    json::line(&Document {
        schema: SCHEMA,
        warnings: &comparison.warnings,
        first,
        second,
        relation: Strength::of(&comparison.outcomes).map_or("unknown", Strength::name),
        checked: comparison.is_checked(),
        doubts: &comparison.doubts,
        second_from_first,
        first_from_second,
    })
}

fn latex(comparison: &Comparison) -> String {
    let [first, second] = formulas(comparison, Notation::Latex).map(|formula| latex::math(&formula));
    let mut out = format!("First: {first}\\par\nSecond: {second}\\par\n");
    out += &latex::bold(&sentence(comparison));
    for doubt in &comparison.doubts {
        out += &latex::bold(doubt);
    }
    for (summary, outcome) in directions(comparison) {
        out += &format!("\\bigskip\n{}{}", latex::bold(&summary), latex::evidence(outcome));
    }
    latex::document(&out)
}

#[derive(Template)]
#[template(path = "compare.html")]
struct Page {
    first: String,
    second: String,
    verdict: Html,
    directions: [(String, Html); 2],
}

fn html(comparison: &Comparison) -> String {
    let [first, second] = formulas(comparison, Notation::Unicode);
    let verdict = html::fragment(&html::Verdict {
        sentence: sentence(comparison),
        exit_status: exit_status(comparison.are_equivalent()),
        assurance: assurance(comparison),
        doubts: comparison.doubts.iter().map(String::as_str).collect(),
    });
    let directions = directions(comparison).map(|(summary, outcome)| (summary, html::evidence(outcome)));
    html::page("Two formulas compared", &Page { first, second, verdict, directions })
}
