//! Explanations for Horn problems: a proof as a tree of rule instances, and why a goal fails.

use rustc_hash::FxHashSet;

use super::{Look, say};
use crate::evidence::Rule;
use crate::horn::Failure;
use crate::logic::{InputClause, Problem, Source, Term};
use crate::solve::Outcome;
use crate::syntax::{Notation, Printer};

const MOST_LINES: usize = 300;
const DEEPEST_INDENT: usize = 30;

/// `head ← body`, as a rule is written.
pub fn rule(head: Option<Term>, body: &[Term], printer: Printer, notation: Notation) -> String {
    let body: Vec<String> = body.iter().map(|&atom| format!(" {}", printer.term(atom))).collect();
    format!(
        "{}{}{}",
        head.map_or(String::new(), |head| printer.term(head) + " "),
        notation.pick(["←", "<-", "", ""]),
        body.join(",")
    )
}

pub fn cite(source: Source, problem: &Problem) -> String {
    match source {
        Source::Statement(index) => problem.cite(index),
        Source::Query => "the query".into(),
    }
}

/// Each atom above the atoms that it follows from, with the place of its rule or fact.
pub fn tree(outcome: &Outcome, most: usize, look: Look) -> String {
    let (mut text, mut shown) = (String::new(), FxHashSet::default());
    let Some(proof) = &outcome.proof else { return text };
    let (derivation, printer) = (&proof.derivation, Printer::new(&outcome.bank, look.notation()));
    let mut pending: Vec<_> = proof.conclusions.iter().take(most).rev().map(|&id| (id, 1)).collect();
    for _ in 0..MOST_LINES {
        let Some((id, depth)) = pending.pop() else { return text };
        let step = derivation.step(id);
        let facts = if step.rule == Rule::ModusPonens { derivation.premises(id).split_off(1) } else { Vec::new() };
        let is_new = shown.insert(id) || facts.is_empty();
        let clause = step.clause().map_or(&[][..], |clause| clause);
        let (atom, reason) = match derivation.step(derivation.source(id)).rule {
            _ if !is_new => (printer.clause(clause), "as above".into()),
            Rule::Input(index) => (
                printer.clause(clause),
                format!("{} at {}", if facts.is_empty() { "fact" } else { "rule" }, outcome.problem.cite(index)),
            ),
            Rule::NegatedQuery if clause.is_empty() => ("yes".into(), "the query".into()),
            Rule::NegatedQuery => (printer.clause(clause), "the query".into()),
            _ => (printer.clause(clause), "by definition".into()),
        };
        say!(text, "{}{atom}  {}", "  ".repeat(depth.min(DEEPEST_INDENT)), look.paint("2", &format!("[{reason}]")));
        pending.extend(facts.iter().rev().filter(|_| is_new).map(|fact| (fact.step, depth + 1)));
    }
    if !pending.is_empty() {
        say!(text, "  ... and more: `--format json` has every step.");
    }
    text
}

pub fn failures(outcome: &Outcome, look: Look) -> String {
    let mut text = String::new();
    outcome.failures.iter().for_each(|failure| explain(&mut text, failure, 1, outcome, look));
    text
}

fn explain(text: &mut String, failure: &Failure, depth: usize, outcome: &Outcome, look: Look) {
    let printer = Printer::new(&outcome.bank, look.notation());
    let (indent, goal) = ("  ".repeat(depth), printer.term(failure.goal));
    match failure.rules.as_deref() {
        None => say!(text, "{indent}{goal} fails"),
        Some([]) => say!(text, "{indent}{goal} fails: no fact or rule fits it"),
        Some(rules) => {
            say!(text, "{indent}{goal} fails:");
            for (InputClause { clause, source, .. }, subgoal) in rules {
                let head = clause.iter().find(|literal| literal.is_positive()).map(|literal| literal.atom());
                let body: Vec<Term> =
                    clause.iter().filter(|literal| !literal.is_positive()).map(|literal| literal.atom()).collect();
                let place = look.paint("2", &format!("[{}]", cite(*source, &outcome.problem)));
                say!(text, "{indent}  {}  {place}", rule(head, &body, printer, look.notation()));
                explain(text, subgoal, depth + 2, outcome, look);
            }
        }
    }
}
