//! The proof as a Graphviz graph.

use super::exposition::expound;
use super::{Look, say, world};
use crate::solve::Outcome;
use crate::syntax::Notation;
use crate::teaching::lines::LineKind;

/// Graphviz refuses very long labels.
const LONGEST_LABEL: usize = 2_000;

/// Quotes a label. Graphviz reads entities and escapes even within quotes.
fn label(text: &str) -> String {
    let text: String =
        text.chars().take(LONGEST_LABEL).map(|c| if c.is_control() && c != '\n' { ' ' } else { c }).collect();
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n"))
}

/// One graph, with a cluster for each outcome.
pub fn render(outcomes: &[Outcome]) -> String {
    let mut text =
        String::from("digraph proof {\n  node [shape=box, style=\"rounded,filled\", fontname=\"sans-serif\"];\n");
    for (index, outcome) in outcomes.iter().enumerate() {
        let title = super::query(outcome, Notation::Unicode).map_or(String::new(), |query| query + "\n")
            + &super::verdict::with_doubts(outcome).join("\n");
        say!(text, "  subgraph cluster_{index} {{\n    label={}; fontname=\"sans-serif\"; color=white;", label(&title));
        let lines = expound(outcome, usize::MAX, Notation::Unicode).map_or(Vec::new(), |shown| shown.lines);
        for (number, line) in (1..).zip(&lines) {
            let content = label(&format!("{number}. {}\n{}", line.text(Notation::Unicode), line.reason()));
            say!(text, "    n{index}_{number} [label={content}, fillcolor=\"{}\"];", colour(line.kind));
            for parent in &line.parents {
                say!(text, "    n{index}_{} -> n{index}_{number};", parent.line + 1);
            }
        }
        if lines.is_empty() {
            say!(text, "    n{index} [label={}, fillcolor=white];", label(&status_and_models(outcome)));
        }
        say!(text, "  }}");
    }
    text + "}\n"
}

fn colour(kind: LineKind) -> &'static str {
    match kind {
        LineKind::Premise => "#dbeafe",
        LineKind::Query => "#fef3c7",
        LineKind::Derived => "#ffffff",
        LineKind::Conclusion => "#bbf7d0",
    }
}

/// The text of the single node that stands for an outcome without a proof.
fn status_and_models(outcome: &Outcome) -> String {
    let mut text = outcome.status.to_string();
    for shown in outcome.evidence.worlds() {
        let tables = world::text(&shown.interpretation, &outcome.bank, Look::default());
        text += &format!("\n{}\n{tables}", world::title(outcome, shown));
    }
    text
}
