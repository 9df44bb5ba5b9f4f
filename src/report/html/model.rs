//! A model as tables and pictures.

use crate::evidence::Interpretation;
use crate::logic::{Bank, Symbol};
use crate::report::{escape, picture, world};
use crate::syntax::{Notation, Printer};

pub fn model(interpretation: &Interpretation, bank: &Bank) -> String {
    let pictures: String = picture::model(interpretation, bank).iter().map(|picture| picture.element("")).collect();
    format!("<div class=\"model\">{}{pictures}</div>\n", tables(interpretation, bank))
}

fn tables(interpretation: &Interpretation, bank: &Bank) -> String {
    const MOST_ROWS: usize = 500;
    let (printer, size) = (Printer::new(bank, Notation::Unicode), interpretation.size);
    let names: Vec<String> = world::element_names(interpretation, bank).iter().map(|name| escape(name)).collect();
    let table = |symbol: Symbol, cells: Vec<&str>| {
        let (name, arity) = (escape(&printer.heading(symbol)), bank.signature.arity(symbol));
        if arity == 0 && cells[0] == name {
            return String::new();
        } else if arity == 0 {
            let value = match cells[0] {
                "✓" => "true",
                "·" => "false",
                element => element,
            };
            return format!("<table><tr><th>{name}</th><td>{value}</td></tr></table>\n");
        }
        let mut html = format!("<table><tr><th>{name}</th><th>{}</th></tr>", names.join("</th><th>"));
        for (row, cells) in cells.chunks(size).enumerate().take(MOST_ROWS) {
            let leading: Vec<&str> = world::tuple(interpretation, bank, symbol, row * size)[..arity - 1]
                .iter()
                .map(|&element| &*names[element])
                .collect();
            html += &format!("<tr><th>{}</th><td>{}</td></tr>", leading.join(", "), cells.join("</td><td>"));
        }
        html + "</table>\n"
    };
    let functions = interpretation
        .functions
        .iter()
        .map(|(&symbol, values)| table(symbol, values.iter().map(|&value| &*names[value as usize]).collect()));
    let predicates = interpretation
        .predicates
        .iter()
        .map(|(&symbol, values)| table(symbol, values.iter().map(|&holds| if holds { "✓" } else { "·" }).collect()));
    let domain = world::has_domain(interpretation, bank).then(|| format!("<p>domain = {{{}}}</p>\n", names.join(", ")));
    format!(
        "<div class=\"tables formula\">{}</div>",
        domain.into_iter().chain(functions).chain(predicates).collect::<String>()
    )
}
