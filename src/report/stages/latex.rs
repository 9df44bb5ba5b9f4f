//! The stages to clausal form as LaTeX.

use super::{NAMING, heading, stages};
use crate::cnf::Translation;
use crate::logic::Bank;
use crate::report::say;
use crate::syntax::{Notation, Printer, latex_text};
use crate::teaching::conversion::ConvertedFormula;

/// A fragment that needs no package.
pub fn latex(converted: &ConvertedFormula, bank: &Bank) -> String {
    let printer = Printer::new(bank, Notation::Latex);
    let mut out = format!("\\noindent ${}$\n\n", printer.formula(&converted.formula));
    let Translation { definitions, conversions } = &converted.translation;
    if !definitions.is_empty() {
        say!(out, "{NAMING}\n");
    }
    for definition in definitions {
        say!(out, "${}$\n", printer.formula(&definition.equivalence()));
    }
    for conversion in conversions {
        if !definitions.is_empty() {
            say!(out, "{}: ${}$", heading(conversion), printer.formula(&conversion.formula));
        }
        say!(out, "\\begin{{enumerate}}");
        for stage in stages(conversion, bank, Notation::Latex, ["\\underline{", "}"]) {
            say!(out, "\\item \\textbf{{{}}}: {}.", stage.name, latex_text(stage.caption()));
            for result in &stage.result {
                say!(out, "  \\par ${result}$");
            }
            for remark in &stage.remarks {
                say!(out, "  \\par {}.", latex_text(remark));
            }
        }
        say!(out, "\\end{{enumerate}}");
    }
    out
}
