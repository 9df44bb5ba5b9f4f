//! A proof as a list beside its picture, and as chains of equations.

use crate::report::exposition::{ChainTerm, Chains, MARKS};
use crate::report::horn::Outline;
use crate::report::picture::{Picture, proofs};
use crate::report::steps::legend;
use crate::report::{escape, say};
use crate::syntax::Notation;
use crate::teaching::lines::{FoldedStep, Line, Parent, braced};

/// A picture that opens fitted, and that the script lets the reader zoom and drag.
pub fn viewer(picture: &Picture) -> String {
    let buttons = [("in", "Zoom in", "+"), ("out", "Zoom out", "−"), ("fit", "Show all", "fit")]
        .map(|(action, title, sign)| format!("<button data-zoom=\"{action}\" aria-label=\"{title}\">{sign}</button>"));
    let (width, height) = (picture.width, picture.height);
    format!(
        "<div class=\"graph\" style=\"--width: {width:.0}; --height: {height:.0}\"><div class=\"zoom\">{}</div>{}</div>\n",
        buttons.concat(),
        picture.element("")
    )
}

/// A large picture gets the whole width of the page.
fn beside(list: String, picture: &Picture) -> String {
    let hint = "Click a step to light up what it comes from; ↑ and ↓ move on. Drag the picture, and pinch or Ctrl-scroll to zoom.";
    let class = if picture.width > 1_000.0 { " wide" } else { "" };
    format!("<p class=\"hint\">{hint}</p>\n<div class=\"proof{class}\">\n{list}{}</div>\n", viewer(picture))
}

pub fn steps(lines: &[Line]) -> String {
    let items: String = lines.iter().enumerate().map(item).collect();
    let legend = legend(lines).map_or(String::new(), |legend| format!("<p class=\"hint\">{}</p>\n", escape(&legend)));
    beside(format!("<ol class=\"steps formula\" tabindex=\"0\">\n{items}</ol>\n"), &proofs::proof(lines)) + &legend
}

fn item((index, line): (usize, &Line)) -> String {
    let parents = line
        .parents
        .iter()
        .map(|own| format!("{}:{}", own.line, own.literal.map_or(String::new(), |at| at.to_string())));
    let literals = line.literals.iter().map(|literal| format!("<span class=\"literal\">{}</span>", escape(literal)));
    let reason = |title: &str, words: &str, unifier: &str| {
        let (words, unifier) = (escape(words), escape(&braced(unifier)));
        format!("<span class=\"reason\" title=\"{title}\">{words} <span class=\"bindings\">{unifier}</span></span>")
    };
    let mut reason_of_line = reason(line.rule.map_or("", |rule| rule.meaning), &line.justification(), &line.unifier);
    if !line.folded.is_empty() {
        let step = |(FoldedStep { unifier, clause }, unit): (&FoldedStep, &Parent)| {
            format!("<div>{}{}</div>", reason("", &format!("with {}", unit.line + 1), unifier), escape(clause))
        };
        let steps: String = line.folded.iter().zip(&line.parents[1..]).map(step).collect();
        let summary = format!("{}: {} steps", line.justification(), line.folded.len());
        reason_of_line = format!("<details><summary class=\"reason\">{summary}</summary>{steps}</details>");
    }
    format!(
        "<li class=\"{}\" data-step=\"{index}\" data-parents=\"{}\">{} {reason_of_line}</li>\n",
        line.kind.name(),
        parents.collect::<Vec<_>>().join(" "),
        literals.collect::<Vec<_>>().join(" ∨ ")
    )
}

pub fn tree(Outline { key, rows }: &Outline) -> String {
    let mut premises = vec![String::new(); rows.len()];
    for (row, parent) in proofs::parents(rows).into_iter().enumerate() {
        parent.into_iter().for_each(|parent| premises[parent] += &format!("{row}: "));
    }
    let mut list = String::from("<ul class=\"steps tree formula\" tabindex=\"0\">\n");
    for (index, (row, premises)) in rows.iter().zip(premises).enumerate() {
        say!(
            list,
            "<li class=\"{}\" style=\"--depth: {}\" data-step=\"{index}\" data-parents=\"{premises}\">{}{} <span class=\"reason\">{}</span></li>",
            proofs::class(row),
            row.depth.min(20),
            escape(&row.formula),
            row.words,
            escape(&row.reason)
        );
    }
    let key: String =
        key.iter().map(|entry| format!("<div>Let <span class=\"formula\">{}</span></div>\n", escape(entry))).collect();
    key + &beside(list + "</ul>\n", &proofs::tree(rows))
}

pub fn chains(Chains { axioms, denial, lemmas }: &Chains) -> String {
    let mut html = String::from("<ol class=\"formula\">\n");
    for axiom in axioms {
        say!(html, "<li>{} <small>{}</small></li>", escape(&axiom.text(Notation::Unicode)), escape(&axiom.origin));
    }
    html += "</ol>\n<div class=\"lemmas\">\n";
    for lemma in lemmas {
        let title = &lemma.title;
        say!(
            html,
            "<section><p><b>{title}</b> <span class=\"formula\">{}</span></p><table class=\"chain\">",
            escape(&lemma.equation)
        );
        for ChainTerm { text: term, by } in &lemma.terms {
            let (before, rest) = term.split_once(MARKS[0]).unwrap_or((term, ""));
            let marked = rest
                .split_once(MARKS[1])
                .map(|(spot, after)| format!("<mark>{}</mark>{}", escape(spot), escape(after)));
            let (sign, by) = by.map_or(("", String::new()), |by| ("=", format!("by&nbsp;{by}")));
            let term = escape(before) + &marked.unwrap_or_default();
            say!(html, "<tr><td>{sign}</td><td class=\"formula\">{term}</td><td class=\"reason\">{by}</td></tr>");
        }
        html += "</table></section>\n";
    }
    let (denial, origin) = (escape(&denial.text(Notation::Unicode)), escape(&denial.origin));
    html + &format!(
        "</div>\n<p>That contradicts <span class=\"formula\">{denial}</span> ({origin}). Marked is what the next link rewrites.</p>\n"
    )
}
