//! A unifier, an instance or a composition, with or without the steps that lead to it.

use serde::Serialize;
use serde_json::{Map, Value};

use crate::logic::{Bank, Disagreement, Formula, Obstacle, Term, Var};
use crate::report::json::{self, bindings};
use crate::report::say;
use crate::syntax::{Notation, Piece, Printer};
use crate::teaching::unification::{
    Composition, Failure, Mark, Proposal, Solution, Solved, Unification, Unified, Working,
};

fn printer(bank: &Bank) -> Printer<'_> {
    Printer::new(bank, Notation::Unicode)
}

/// An equation is written with its sign between the sides.
fn term(term: Term, bank: &Bank) -> String {
    let is_equation = !term.is_var() && bank.terms.sides(term).is_some();
    if is_equation { printer(bank).formula(&Formula::Atom(term)) } else { printer(bank).term(term) }
}

fn piece(piece: &Piece, bank: &Bank) -> String {
    match piece {
        Piece::Term(inner) => term(*inner, bank),
        Piece::Formula(formula) => printer(bank).formula(formula),
        Piece::Substitution(substitution) => printer(bank).substitution(&substitution.0),
    }
}

/// A line for each step of applying and composing.
fn workings(Solution { bank, workings, .. }: &Solution) -> Vec<String> {
    let show = |bindings: &[(Var, Term)]| printer(bank).substitution(bindings);
    let mut lines = Vec::new();
    for working in workings {
        match working {
            Working::Apply { substitution, instance } => {
                lines.push(format!("apply {}: {}", show(&substitution.0), piece(instance, bank)));
            }
            Working::Compose(Composition { first, second, applied, left_out, added, dropped }) => {
                lines.push(format!("apply {} to the terms of {}: {}", show(&second.0), show(&first.0), show(applied)));
                if !left_out.is_empty() {
                    lines.push(format!("leave out {}, whose variables are bound already", show(left_out)));
                }
                if !added.is_empty() {
                    lines.push(format!("add {}: {}", show(added), show(&[&applied[..], added].concat())));
                }
                if !dropped.is_empty() {
                    lines.push(format!("drop {}, which changes nothing", show(dropped)));
                }
            }
        }
    }
    lines
}

fn reason(failure: &Failure, printer: Printer) -> String {
    match failure.obstacle {
        Obstacle::Clash => format!("{} clash", failure.pair.map(|term| printer.term(term)).join(" and ")),
        Obstacle::Occurs(var, term) => {
            format!("the occurs check fails, as {} occurs in {}", printer.var(var), printer.term(term))
        }
        Obstacle::TooLarge => "the terms have grown past the limit of a million symbols on a printed term".into(),
    }
}

pub fn text(solution: &Solution, with_steps: bool) -> String {
    let bank = &solution.bank;
    let mut out = String::new();
    if with_steps {
        let mut steps = workings(solution);
        if let Solved::Unification(unification) = &solution.result {
            steps.extend(unification.steps.iter().map(|step| disagreement(step, printer(bank))));
        }
        for (number, step) in (1..).zip(steps) {
            say!(out, "{number}. {step}");
        }
    }
    match &solution.result {
        Solved::Composition(substitution) => say!(out, "{}", printer(bank).substitution(&substitution.0)),
        Solved::Instance(instance) => say!(out, "{}", piece(instance, bank)),
        Solved::Unification(unification) => write_unification(&mut out, unification, bank),
    }
    out
}

fn disagreement(step: &Disagreement, printer: Printer) -> String {
    let mut line = format!("disagreement {{{}}}", step.pair.map(|term| printer.term(term)).join(", "));
    if let Ok(so_far) = &step.outcome {
        line += &format!(", so far {}", printer.substitution(&so_far.0));
    }
    line
}

fn write_unification(out: &mut String, unification: &Unification, bank: &Bank) {
    if let Some(proposal) = &unification.proposal {
        write_mark(out, proposal, bank);
    }
    match &unification.outcome {
        Ok(Unified { unifier, instance }) => {
            say!(out, "Most general unifier: {}", printer(bank).substitution(&unifier.0));
            say!(out, "Common instance: {}", term(*instance, bank));
        }
        Err(failure) => {
            let verdict = if failure.obstacle == Obstacle::TooLarge { "Unknown" } else { "No unifier" };
            say!(out, "{verdict}: {}.", reason(failure, printer(bank)));
        }
    }
}

fn write_mark(out: &mut String, Proposal { substitution, instances: [s, t], mark }: &Proposal, bank: &Bank) {
    let name = printer(bank).substitution(&substitution.0);
    if *mark == Mark::NoUnifier {
        say!(out, "{name} is not a unifier: it gives {} and {}.", term(*s, bank), term(*t, bank));
    } else {
        say!(out, "{name} is a unifier: it gives {}.", term(*s, bank));
    }
    match mark {
        Mark::NoUnifier | Mark::Unifier => {}
        Mark::MostGeneral => say!(out, "It is most general."),
        Mark::TooSpecial { rest, is_general_on_terms } => {
            let rest = printer(bank).substitution(rest);
            say!(out, "It is not most general: it is the unifier below, followed by {rest}.");
            if *is_general_on_terms {
                say!(
                    out,
                    "It loses nothing on these two terms, but binds or brings in a variable that they do not have."
                );
            }
        }
    }
}

/// Each exercise has only some of the fields. `Some(None)` is written as `null`.
#[derive(Default, Serialize)]
struct Document {
    #[serde(skip_serializing_if = "Option::is_none")]
    substitution: Option<Map<String, Value>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unifier: Option<Option<Map<String, Value>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    instance: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<Vec<StepJson>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    is_unifier: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    is_most_general: Option<Option<bool>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    workings: Vec<String>,
}

#[derive(Serialize)]
struct StepJson {
    disagreement: [String; 2],
    substitution: Option<Map<String, Value>>,
}

pub fn json(solution: &Solution, with_steps: bool) -> String {
    let bank = &solution.bank;
    let mut document = match &solution.result {
        Solved::Composition(composed) => {
            Document { substitution: Some(bindings(&composed.0, printer(bank))), ..Document::default() }
        }
        Solved::Instance(instance) => Document { instance: Some(piece(instance, bank)), ..Document::default() },
        Solved::Unification(unification) => unification_json(unification, with_steps, bank),
    };
    if with_steps {
        document.workings = workings(solution);
    }
    json::line(&document)
}

fn unification_json(Unification { steps, outcome, proposal }: &Unification, with_steps: bool, bank: &Bank) -> Document {
    let printer = printer(bank);
    let step_json = |step: &Disagreement| StepJson {
        disagreement: step.pair.map(|term| printer.term(term)),
        substitution: step.outcome.as_ref().ok().map(|so_far| bindings(&so_far.0, printer)),
    };
    let unified = outcome.as_ref().ok();
    Document {
        unifier: Some(unified.map(|unified| bindings(&unified.unifier.0, printer))),
        instance: unified.map(|unified| term(unified.instance, bank)),
        reason: outcome.as_ref().err().map(|failure| reason(failure, printer)),
        steps: Some(if with_steps { steps.iter().map(step_json).collect() } else { Vec::new() }),
        is_unifier: proposal.as_ref().map(|proposal| proposal.mark != Mark::NoUnifier),
        is_most_general: proposal.as_ref().map(|proposal| match proposal.mark {
            Mark::Unifier => None,
            Mark::MostGeneral => Some(true),
            Mark::NoUnifier | Mark::TooSpecial { .. } => Some(false),
        }),
        ..Document::default()
    }
}

/// The text with its steps, as a page. Only the playground has it.
#[cfg(any(feature = "playground", test))]
pub fn html(solution: &Solution) -> String {
    #[derive(askama::Template)]
    #[template(path = "unification.html")]
    struct Page {
        text: String,
    }
    crate::report::html::page("Unification", &Page { text: text(solution, true) })
}
