//! The proof as a Graphviz graph.

use super::exposition::expound;
use super::{Look, say, world};
use crate::solve::Outcome;
use crate::syntax::Notation;
use crate::teaching::lines::LineKind;

/// Graphviz reads entities and escapes even in a quoted label, and refuses very long ones.
fn label(text: &str) -> String {
    let text: String = text.chars().take(2_000).map(|c| if c.is_control() && c != '\n' { ' ' } else { c }).collect();
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n"))
}

pub fn render(outcomes: &[Outcome]) -> String {
    let mut text =
        String::from("digraph proof {\n  node [shape=box, style=\"rounded,filled\", fontname=\"sans-serif\"];\n");
    for (index, outcome) in outcomes.iter().enumerate() {
        let title = super::query(outcome, Notation::Unicode).map_or(String::new(), |query| query + "\n")
            + &super::verdict::with_doubts(outcome).join("\n");
        say!(text, "  subgraph cluster_{index} {{\n    label={}; fontname=\"sans-serif\"; color=white;", label(&title));
        let lines = expound(outcome, usize::MAX, Notation::Unicode).map_or(Vec::new(), |shown| shown.lines);
        for (number, line) in (1..).zip(&lines) {
            let colour = match line.kind {
                LineKind::Premise => "#dbeafe",
                LineKind::Query => "#fef3c7",
                LineKind::Derived => "#ffffff",
                LineKind::Conclusion => "#bbf7d0",
            };
            let content = label(&format!("{number}. {}\n{}", line.text(Notation::Unicode), line.reason()));
            say!(text, "    n{index}_{number} [label={content}, fillcolor=\"{colour}\"];");
            line.parents.iter().for_each(|parent| say!(text, "    n{index}_{} -> n{index}_{number};", parent.line + 1));
        }
        if lines.is_empty() {
            let models: String = outcome
                .evidence
                .worlds()
                .iter()
                .map(|shown| {
                    format!(
                        "\n{}\n{}",
                        world::title(outcome, shown),
                        world::text(&shown.interpretation, &outcome.bank, Look::default())
                    )
                })
                .collect();
            say!(text, "    n{index} [label={}, fillcolor=white];", label(&format!("{}{models}", outcome.status)));
        }
        say!(text, "  }}");
    }
    text + "}\n"
}
