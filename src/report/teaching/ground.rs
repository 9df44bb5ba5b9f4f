//! The Herbrand universe, the Herbrand base and the ground instances.

use askama::Template;
use serde::Serialize;

use super::{Medium, SCHEMA};
use crate::logic::{Literal, Term};
use crate::report::{Look, html, json, latex, say, wrap};
use crate::syntax::{Diagnostic, Notation, Printer, latex_text};
use crate::teaching::ground::{Grounding, Listing};

pub fn render(grounding: &Grounding, warnings: &[Diagnostic], medium: Medium, look: Look) -> String {
    match medium {
        Medium::Text => text(&sections(grounding, look.notation()), look),
        Medium::Json => json(grounding, warnings),
        Medium::Latex => latex(&sections(grounding, Notation::Latex)),
        Medium::Html => html::page("Ground instances", &Page { sections: sections(grounding, look.notation()) }),
    }
}

struct Section {
    title: String,
    lines: Vec<IndentedLine>,
}

struct IndentedLine {
    depth: usize,
    text: String,
}

fn atom(atom: Term, printer: Printer) -> String {
    printer.clause(&[Literal::new(true, atom)])
}

/// The words that end a list that was cut short.
fn and_more<T>(listing: &Listing<T>) -> Option<String> {
    match listing.left_out() {
        0 => None,
        _ if listing.total == u128::MAX => Some("and very many more".into()),
        more => Some(format!("and {more} more")),
    }
}

/// What the formats for people show. For LaTeX, the lines are ready to be typeset.
fn sections(grounding: &Grounding, notation: Notation) -> [Section; 3] {
    let printer = Printer::for_people(&grounding.bank, notation);
    let is_latex = notation == Notation::Latex;
    let math = |formula: String| if is_latex { latex::math(&formula) } else { formula };
    let on_one_line = |listing: &Listing<Term>, print: &dyn Fn(Term) -> String| {
        let items: Vec<String> = listing.items.iter().map(|&item| math(print(item))).chain(and_more(listing)).collect();
        vec![IndentedLine { depth: 1, text: items.join(", ") }]
    };
    let mut instances = Vec::new();
    for grounded in &grounding.clauses {
        let origin = if is_latex { latex_text(&grounded.origin) } else { grounded.origin.clone() };
        instances
            .push(IndentedLine { depth: 1, text: format!("{}  ({origin})", math(printer.clause(&grounded.clause))) });
        for instance in grounded.instances.items.iter().filter(|instance| **instance != grounded.clause) {
            instances.push(IndentedLine { depth: 2, text: math(printer.clause(instance)) });
        }
        if let Some(text) = and_more(&grounded.instances) {
            instances.push(IndentedLine { depth: 2, text });
        }
    }
    let to_depth = grounding.depth.map_or(String::new(), |depth| format!(", which is infinite, to depth {depth}"));
    let added = if grounding.has_added_constant { " (the clauses have no constant, so one is added)" } else { "" };
    let over = if grounding.depth.is_some() { " over those terms" } else { "" };
    [
        Section {
            title: format!("Herbrand universe{to_depth}{added}"),
            lines: on_one_line(&grounding.universe, &|term| printer.term(term)),
        },
        Section {
            title: format!("Herbrand base{over}"),
            lines: on_one_line(&grounding.base, &|term| atom(term, printer)),
        },
        Section { title: format!("Ground instances{over}"), lines: instances },
    ]
}

fn text(sections: &[Section], look: Look) -> String {
    let mut out = String::new();
    for Section { title, lines } in sections {
        say!(out, "\n{title}:");
        for IndentedLine { depth, text } in lines {
            say!(out, "{}{text}", "  ".repeat(*depth));
        }
    }
    wrap::wrap(out.trim_start(), look.columns())
}

fn latex(sections: &[Section]) -> String {
    let mut out = String::new();
    for Section { title, lines } in sections {
        out += &latex::heading(title);
        for IndentedLine { depth, text } in lines {
            say!(out, "{{\\leftskip={depth}em {text}\\par}}");
        }
    }
    latex::document(&out)
}

#[derive(Template)]
#[template(path = "ground.html")]
struct Page {
    sections: [Section; 3],
}

#[derive(Serialize)]
struct Document<'a> {
    schema: u32,
    warnings: &'a [Diagnostic],
    finite: bool,
    depth: usize,
    universe: ListJson,
    base: ListJson,
    clauses: Vec<ClauseJson<'a>>,
}

#[derive(Serialize)]
struct ClauseJson<'a> {
    clause: String,
    source: &'a str,
    instances: ListJson,
}

#[derive(Serialize)]
struct ListJson {
    items: Vec<String>,
    complete: bool,
}

fn list_json<T>(listing: &Listing<T>, print: &dyn Fn(&T) -> String) -> ListJson {
    ListJson { items: listing.items.iter().map(print).collect(), complete: listing.left_out() == 0 }
}

fn json(grounding: &Grounding, warnings: &[Diagnostic]) -> String {
    let printer = Printer::for_saving(&grounding.bank);
    let clauses = grounding.clauses.iter().map(|grounded| ClauseJson {
        clause: printer.clause(&grounded.clause),
        source: &grounded.origin,
        instances: list_json(&grounded.instances, &|instance| printer.clause(instance)),
    });
    json::line(&Document {
        schema: SCHEMA,
        warnings,
        finite: grounding.depth.is_none(),
        depth: grounding.depth.unwrap_or(0),
        universe: list_json(&grounding.universe, &|&term| printer.term(term)),
        base: list_json(&grounding.base, &|&term| atom(term, printer)),
        clauses: clauses.collect(),
    })
}
