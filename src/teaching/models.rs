//! All models of a size up to isomorphism, or a truth table.

use serde_json::json;

use super::truth_table::TruthTable;
use super::{Medium, Rendered, stopped};
use crate::check::{self, Evaluator, Premises, Refusal};
use crate::cnf::Clausal;
use crate::evidence::Interpretation;
use crate::knowledge::KnowledgeBase;
use crate::logic::{Bank, Distinctions, Limits, Stop, Symbol};
use crate::model::Enumeration;
use crate::report::{Look, escape, html, latex, say, world};
use crate::solve::{Error, Options, Status};
use crate::syntax::{Notation, Printer, latex_text};

pub struct Request {
    /// With none, the smallest that has a model.
    pub size: Option<usize>,
    /// How many to show; with none, they are only counted.
    pub shown: Option<usize>,
}

#[derive(Default)]
struct Found {
    size: usize,
    count: usize,
    models: Vec<Interpretation>,
    stop: Option<Stop>,
}

pub fn models(
    knowledge: &KnowledgeBase,
    request: &Request,
    options: &Options,
    medium: Medium,
    look: Look,
) -> Result<Rendered, Error> {
    super::require_logic(&knowledge.bank)?;
    let table = request.size.is_none().then(|| TruthTable::new(knowledge)).flatten();
    let found = match table {
        Some(table) if request.shown.is_some() => return Ok(Rendered { text: table.render(medium, look), stop: None }),
        Some(table) => Found { size: 1, count: table.count(), ..Found::default() },
        None => search(knowledge, request, options.unique_names, &options.limits())?,
    };
    let text = match medium {
        Medium::Json => {
            let models: Vec<_> = found.models.iter().map(|model| world::saved(model, &knowledge.bank)).collect();
            let (warnings, is_whole) = (&knowledge.warnings, found.stop.is_none());
            format!(
                "{}\n",
                json!({"schema": 1, "warnings": warnings, "size": found.size, "count": found.count, "complete": is_whole, "models": models})
            )
        }
        // A count that was cut short must not pass for the count.
        Medium::Text if request.shown.is_none() && found.stop.is_none() => format!("{}\n", found.count),
        Medium::Text => look.fit(listed(knowledge, &found, request, medium, look)),
        Medium::Latex => latex::document(&listed(knowledge, &found, request, medium, look)),
        Medium::Html => html::page_of_markup("Models", &listed(knowledge, &found, request, medium, look)),
    };
    Ok(Rendered { text, stop: found.stop })
}

fn search(knowledge: &KnowledgeBase, request: &Request, unique_names: bool, limits: &Limits) -> Result<Found, Error> {
    let (problem, bank) = (&*knowledge.problem, &mut knowledge.bank.clone());
    let queries = problem.queries.iter().map(Some).chain([None]);
    let mut vocabulary: Vec<Symbol> = queries.flat_map(|query| problem.vocabulary(query, bank)).collect();
    vocabulary.sort_unstable();
    vocabulary.dedup();
    let distinct = Distinctions::new(problem, None, bank, unique_names);
    let clausal = Clausal::new(problem, bank, limits).map_err(stopped)?;
    let posed = clausal.pose(problem, None, bank, limits).map_err(stopped)?;
    let (task, bank, meter) = (posed.task(&distinct, 0, limits), &*bank, &mut limits.meter());
    let (given, mut found) = (Premises { problem, query: None, distinct: &distinct }, Found::default());
    let is_propositional =
        !clausal.has_equality && vocabulary.iter().all(|&symbol| bank.signature.is_proposition(symbol));
    let last = request.size.unwrap_or(if is_propositional { 1 } else { usize::MAX });
    for size in request.size.unwrap_or(1)..=last {
        found.size = size;
        let mut all = || {
            let mut enumeration = Enumeration::new(bank, &task, &vocabulary, size, meter)?.ok_or(Stop::Memory)?;
            while let Some(model) = enumeration.next(meter)? {
                check::model(&model, given, None, bank, limits)?;
                found.count += 1;
                found.models.extend((found.models.len() < request.shown.unwrap_or(0)).then_some(model));
            }
            Ok(())
        };
        match all() {
            Ok(()) if found.count == 0 => continue,
            Ok(()) => {}
            Err(Refusal::Stopped(stop)) => found.stop = Some(stop),
            Err(refusal) => return Err(Error::Internal(format!("the checker refused a model: {refusal:?}"))),
        }
        break;
    }
    Ok(found)
}

fn summary(&Found { size, count, stop, ref models }: &Found, request: &Request, bank: &Bank) -> String {
    let has_domain = models.first().is_none_or(|model| world::has_domain(model, bank));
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
    summary.extend((request.size.is_none() && size > 1).then_some(" No smaller size has a model."));
    let is_cut = request.shown.is_some() && models.len() < count;
    summary
        + &if is_cut { format!(" The first {} are shown: --limit shows more.", models.len()) } else { String::new() }
}

fn listed(knowledge: &KnowledgeBase, found: &Found, request: &Request, medium: Medium, look: Look) -> String {
    let is_latex = medium == Medium::Latex;
    let (bank, mut text) = (&knowledge.bank, String::new());
    for (number, model) in (1..).zip(&found.models) {
        text += &match medium {
            Medium::Latex => latex::heading(&format!("Model {number}")) + &latex::model(model, bank),
            Medium::Html => format!("<h2>Model {number}</h2>\n{}", html::model(model, bank).0),
            _ => format!("Model {number}:\n{}", world::text(model, bank, look)),
        };
        for query in knowledge.problem.queries.iter().map(|query| query.formula()) {
            let value = Evaluator::new(model, bank, &Limits::default().for_work(10_000_000))
                .and_then(|mut own| own.holds(&query));
            let written = Printer::new(bank, if is_latex { Notation::Latex } else { look.notation() }).formula(&query);
            match value {
                Ok(value) if is_latex => say!(text, "{} is {value} here.\\par", latex::math(&written)),
                Ok(value) if medium == Medium::Html => {
                    say!(text, "<p><span class=\"formula\">{}</span> is {value} here.</p>", escape(&written))
                }
                Ok(value) => say!(text, "  % {written} is {value} here."),
                Err(_) => {}
            }
        }
        text.push('\n');
    }
    let summary = summary(found, request, bank);
    match medium {
        Medium::Latex => format!("{text}\\bigskip {}\n", latex_text(&summary)),
        Medium::Html => format!("<h1>Models</h1>\n<p>{summary}</p>\n{text}"),
        _ => format!("{text}{summary}\n"),
    }
}
