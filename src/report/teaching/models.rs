//! A list of models, each with the truth values of the queries.

use askama::Template;
use serde::Serialize;

use super::{Medium, SCHEMA, truth_table};
use crate::check::saved;
use crate::evidence::Interpretation;
use crate::knowledge::KnowledgeBase;
use crate::report::html::{self, Html};
use crate::report::{Look, json, latex, say, world};
use crate::solve::Status;
use crate::syntax::{Diagnostic, Notation, Printer, latex_text};
use crate::teaching::models::{ModelList, Models, query_values};

pub fn render(models: &Models, knowledge: &KnowledgeBase, medium: Medium, look: Look) -> String {
    match (models, medium) {
        (Models::Table(table), _) => truth_table::render(table, knowledge, medium, look),
        (Models::List(list), Medium::Text) => text(list, knowledge, look),
        (Models::List(list), Medium::Json) => json(list, knowledge),
        (Models::List(list), Medium::Latex) => latex(list, knowledge),
        (Models::List(list), Medium::Html) => html(list, knowledge, look.notation()),
    }
}

fn summary(list: &ModelList, knowledge: &KnowledgeBase) -> String {
    let &ModelList { request, size, count, stop, .. } = list;
    let has_domain = list.models.first().is_none_or(|model| world::has_domain(model, &knowledge.bank));
    let which = if has_domain { format!(" of size {size}, up to isomorphism") } else { String::new() };
    let mut summary = match (count, stop) {
        (0, None) if request.size.is_none() => "There is no model.".into(),
        (0, None) => format!("There is no model of size {size}."),
        (1, None) => format!("There is 1 model{which}."),
        (_, None) => format!("There are {count} models{which}."),
        (_, Some(stop)) => {
            format!("A limit was reached ({}) with {count} found{which}: there may be more.", Status::from(stop))
        }
    };
    if request.size.is_none() && size > 1 {
        summary += " No smaller size has a model.";
    }
    if request.shown.is_some() && list.models.len() < count {
        summary += &format!(" The first {} are shown: --limit shows more.", list.models.len());
    }
    summary
}

/// Each query as text, with its truth value in the model.
fn queries(model: &Interpretation, knowledge: &KnowledgeBase, notation: Notation) -> Vec<(String, bool)> {
    let printer = Printer::new(&knowledge.bank, notation);
    query_values(model, knowledge).into_iter().map(|(query, value)| (printer.formula(&query), value)).collect()
}

fn text(list: &ModelList, knowledge: &KnowledgeBase, look: Look) -> String {
    // A count that was cut short gets a sentence, so that it cannot pass for the count.
    if list.request.shown.is_none() && list.stop.is_none() {
        return format!("{}\n", list.count);
    }
    let mut out = String::new();
    for (number, model) in (1..).zip(&list.models) {
        say!(out, "Model {number}:");
        out += &world::text(model, &knowledge.bank, look);
        for (query, value) in queries(model, knowledge, look.notation()) {
            say!(out, "  % {query} is {value} here.");
        }
        say!(out);
    }
    say!(out, "{}", summary(list, knowledge));
    look.fit(out)
}

#[derive(Serialize)]
struct Document<'a> {
    schema: u32,
    warnings: &'a [Diagnostic],
    size: usize,
    count: usize,
    complete: bool,
    models: Vec<saved::Model>,
}

fn json(list: &ModelList, knowledge: &KnowledgeBase) -> String {
    json::line(&Document {
        schema: SCHEMA,
        warnings: &knowledge.warnings,
        size: list.size,
        count: list.count,
        complete: list.stop.is_none(),
        models: list.models.iter().map(|model| world::saved(model, &knowledge.bank)).collect(),
    })
}

fn latex(list: &ModelList, knowledge: &KnowledgeBase) -> String {
    let mut out = String::new();
    for (number, model) in (1..).zip(&list.models) {
        out += &latex::heading(&format!("Model {number}"));
        out += &latex::model(model, &knowledge.bank);
        for (query, value) in queries(model, knowledge, Notation::Latex) {
            say!(out, "{} is {value} here.\\par", latex::math(&query));
        }
        say!(out);
    }
    say!(out, "\\bigskip {}", latex_text(&summary(list, knowledge)));
    latex::document(&out)
}

#[derive(Template)]
#[template(path = "models.html")]
struct Page {
    summary: String,
    models: Vec<ModelSection>,
}

struct ModelSection {
    tables: Html,
    queries: Vec<(String, bool)>,
}

fn html(list: &ModelList, knowledge: &KnowledgeBase, notation: Notation) -> String {
    let section = |model| ModelSection {
        tables: html::model(model, &knowledge.bank),
        queries: queries(model, knowledge, notation),
    };
    html::page("Models", &Page { summary: summary(list, knowledge), models: list.models.iter().map(section).collect() })
}
