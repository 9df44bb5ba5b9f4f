//! One self-contained page for an outcome: verdict, proof as list and graph, clausal form, models.

mod model;
mod proof;
pub mod stages;

pub use self::model::model;
use super::exposition::{expound, glossary};
use super::{escape, horn, picture, say, steps, world};
use crate::logic::Claim;
use crate::solve::Outcome;
use crate::syntax::{Notation, Printer};
use crate::teaching::conversion::Converted;
use crate::teaching::origins::Gloss;

/// The statements whose eight stages are shown.
const MOST_STATEMENTS: usize = 100;

/// A page in the style that all pages share.
pub fn page(title: &str, body: &str) -> String {
    let (style, script) = (include_str!("assets/page.css"), include_str!("assets/page.js"));
    let head = "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">";
    format!(
        "{head}\n<title>{}</title>\n<style>\n{}{style}</style>\n</head>\n<body>\n{body}<script type=\"module\">\n{script}enliven(document.body);\n</script>\n</body>\n</html>\n",
        escape(title),
        picture::STYLE
    )
}

pub fn render(outcomes: &[Outcome]) -> String {
    let title = outcomes.first().and_then(|outcome| super::query(outcome, Notation::Unicode));
    page(
        &title.unwrap_or_else(|| "prove".into()),
        &outcomes.iter().map(|outcome| article(&super::without_folders(outcome))).collect::<String>(),
    )
}

fn article(outcome: &Outcome) -> String {
    let query = super::query(outcome, Notation::Unicode).unwrap_or_else(|| "Is the knowledge base consistent?".into());
    let mut html = format!("<article>\n<h1 class=\"formula\">{}</h1>\n", escape(&query));
    html += &verdict(
        &super::verdict::sentence(outcome),
        outcome.status.exit_code(),
        super::verdict::assurance(outcome).unwrap_or_default(),
    );
    html.extend(outcome.doubts.iter().map(|own| doubt(&own.message)));
    html + &evidence(outcome) + &statements(outcome) + "</article>\n"
}

/// Its colour is that of an exit status.
pub fn verdict(sentence: &str, exit: u8, assurance: &str) -> String {
    format!("<p class=\"verdict exit{exit}\">{} <small>{assurance}</small></p>\n", escape(sentence))
}

pub fn doubt(message: &str) -> String {
    format!("<p class=\"doubt\">{}</p>\n", with_code(message))
}

/// The answers, and the proof or the reason that there is none.
pub fn evidence(outcome: &Outcome) -> String {
    let mut html = String::new();
    if !outcome.explanation.witnesses.is_empty() {
        let entry = |Gloss { term, meaning }| {
            format!("<dt class=\"formula\">{}</dt><dd>{}</dd>", escape(&term), escape(&meaning))
        };
        let entries: String = glossary(outcome, Notation::Unicode).into_iter().map(entry).collect();
        say!(html, "<h2>Skolem symbols, for things that have no name</h2>\n<dl>{entries}</dl>");
    }
    if !outcome.answers.clauses.is_empty() {
        let items: String =
            super::answers(outcome).map(|answer| format!("<li>{}</li>", escape(&answer.to_string()))).collect();
        say!(
            html,
            "<h2>Answers</h2>\n<ul class=\"formula\">{items}</ul>{}",
            if outcome.answers.is_complete { "" } else { "<p>The list may be incomplete.</p>" }
        );
    }
    outcome.notes.iter().for_each(|note| say!(html, "<p>{}</p>", with_code(note)));
    if !outcome.explanation.sld_tree.is_empty() {
        say!(html, "<h2>The SLD tree</h2>\n{}", proof::viewer(&picture::proofs::sld(outcome)));
    }
    if let Some(shown) = expound(outcome, usize::MAX, Notation::Unicode) {
        say!(html, "<h2>{}</h2>", shown.title);
        let tree = || proof::tree(&horn::tree(outcome, usize::MAX, picture::MOST_ROWS, Notation::Unicode));
        let (first, steps) =
            (outcome.is_in_rules().then(tree).or(shown.chains.as_ref().map(proof::chains)), proof::steps(&shown.lines));
        html += &match first {
            Some(first) => {
                format!("{first}<details><summary>The same as numbered steps</summary>\n{steps}</details>\n")
            }
            None => steps,
        };
    }
    if !outcome.explanation.failures.is_empty() {
        say!(html, "<h2>Why not</h2>\n{}", proof::tree(&horn::failures(outcome, Notation::Unicode)));
    }
    for shown in outcome.evidence.worlds() {
        say!(html, "<h2>{}</h2>", world::title(outcome, shown));
        html.extend(
            world::witness(outcome, shown, Notation::Unicode).map(|witness| format!("<p>{}</p>\n", escape(&witness))),
        );
        html += &model(&shown.interpretation, &outcome.bank);
    }
    html
}

/// A sentence, with what it has between backquotes set as code.
fn with_code(sentence: &str) -> String {
    let set = |(index, part)| if index % 2 == 1 { format!("<code>{}</code>", escape(part)) } else { escape(part) };
    sentence.split('`').enumerate().map(set).collect()
}

/// The statements that the proof uses, or else all, and the negated query, each with its stages.
fn statements(outcome: &Outcome) -> String {
    let (problem, query) = (&outcome.problem, outcome.evidence.proof().map_or(&outcome.query, |proof| &proof.query));
    let shown = if outcome.evidence.proof().is_some() {
        steps::statements_used(outcome)
    } else {
        (0..problem.statements.len() as u32).collect()
    };
    let mut html = format!(
        "<h2>{}, and their clausal form</h2>\n",
        if outcome.evidence.proof().is_some() { "The statements used" } else { "The statements" }
    );
    let derived = Converted::again(problem, query.as_ref(), &outcome.bank, &shown[..shown.len().min(MOST_STATEMENTS)]);
    let printer = Printer::new(&derived.bank, Notation::Unicode);
    for entry in &derived.formulas {
        say!(
            html,
            "<details><summary><span class=\"formula\">{}</span> <small>{}</small></summary>",
            escape(&printer.formula(if outcome.is_in_rules() { entry.formula.matrix() } else { &entry.formula })),
            escape(&entry.title)
        );
        say!(html, "{}</details>", stages::html(entry, &derived.bank));
    }
    for &index in shown
        .iter()
        .take(MOST_STATEMENTS)
        .filter(|&&index| matches!(problem.statements[index as usize].claim, Claim::Distinct(_)))
    {
        say!(
            html,
            "<p class=\"formula\">{}</p>",
            escape(&super::text::statement(&problem.statements[index as usize].claim, printer))
        );
    }
    if shown.len() > MOST_STATEMENTS {
        say!(html, "<p>And {} more.</p>", shown.len() - MOST_STATEMENTS);
    }
    html
}
