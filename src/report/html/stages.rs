//! The stages to clausal form on a page.

use crate::cnf::Translation;
use crate::logic::Bank;
use crate::report::stages::{NAMING, heading, stages};
use crate::report::{escape, say};
use crate::syntax::{Notation, Printer};
use crate::teaching::conversion::ConvertedFormula;

pub fn html(entry: &ConvertedFormula, bank: &Bank) -> String {
    let (mut html, printer) = (String::new(), Printer::new(bank, Notation::Unicode));
    let Translation { definitions, conversions } = &entry.translation;
    html.extend((!definitions.is_empty()).then(|| format!("<p>{NAMING}</p>\n")));
    definitions.iter().for_each(|definition| {
        say!(html, "<div class=\"formula\">{}</div>", escape(&printer.formula(&definition.equivalence())))
    });
    for conversion in conversions {
        html.extend((!definitions.is_empty()).then(|| {
            format!(
                "<p>{}: <span class=\"formula\">{}</span></p>\n",
                heading(conversion),
                escape(&printer.formula(&conversion.formula))
            )
        }));
        html += "<ol class=\"stages\">\n";
        // No name holds these two characters: a file with them is refused as binary.
        for stage in stages(conversion, bank, Notation::Unicode, ["\x01", "\x02"]) {
            say!(
                html,
                "<li><b>{}</b> <small>{}</small>",
                stage.name,
                if stage.result.is_empty() { "no change".into() } else { escape(stage.law) }
            );
            for result in &stage.result {
                let pieces = result.split(['\x01', '\x02']).zip([false, true].into_iter().cycle());
                let marked: String = pieces
                    .map(
                        |(piece, is_new)| {
                            if is_new { format!("<mark>{}</mark>", escape(piece)) } else { escape(piece) }
                        },
                    )
                    .collect();
                say!(html, "<div class=\"formula\">{marked}</div>");
            }
            stage.remarks.iter().for_each(|remark| say!(html, "<div><small>{}</small></div>", escape(remark)));
            html += "</li>\n";
        }
        html += "</ol>\n";
    }
    html
}
