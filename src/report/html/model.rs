//! A model as tables and pictures.

use askama::Template;

use super::{Html, fragment, svg};
use crate::evidence::Interpretation;
use crate::logic::{Bank, Symbol};
use crate::report::{picture, world};
use crate::syntax::{Notation, Printer};

const MOST_ROWS: usize = 500;

#[derive(Template)]
#[template(path = "model.html")]
struct Model<'a> {
    elements: &'a [String],
    has_domain: bool,
    tables: Vec<Table<'a>>,
    pictures: Vec<Html>,
}

enum Table<'a> {
    /// A constant or a proposition.
    Single { name: String, value: &'a str },
    /// The last argument picks the column, and the others the row.
    Grid { name: String, rows: Vec<Row<'a>> },
}

struct Row<'a> {
    arguments: String,
    cells: Vec<&'a str>,
}

pub fn model(interpretation: &Interpretation, bank: &Bank) -> Html {
    let printer = Printer::new(bank, Notation::Unicode);
    let elements = &world::element_names(interpretation, bank);
    let mut tables = Vec::new();
    for (&symbol, values) in &interpretation.functions {
        let name = printer.heading(symbol).to_string();
        let cells: Vec<&str> = values.iter().map(|&value| &*elements[value as usize]).collect();
        if bank.signature.arity(symbol) > 0 {
            tables.push(Table::Grid { name, rows: rows(symbol, &cells, elements, interpretation, bank) });
        } else if cells[0] != name {
            tables.push(Table::Single { name, value: cells[0] });
        }
    }
    for (&symbol, values) in &interpretation.predicates {
        let name = printer.heading(symbol).to_string();
        if bank.signature.arity(symbol) > 0 {
            let cells: Vec<&str> = values.iter().map(|&holds| if holds { "✓" } else { "·" }).collect();
            tables.push(Table::Grid { name, rows: rows(symbol, &cells, elements, interpretation, bank) });
        } else {
            tables.push(Table::Single { name, value: if values[0] { "true" } else { "false" } });
        }
    }
    let pictures = picture::model(interpretation, bank).iter().map(svg).collect();
    fragment(&Model { elements, has_domain: world::has_domain(interpretation, bank), tables, pictures })
}

fn rows<'a>(
    symbol: Symbol,
    cells: &[&'a str],
    elements: &[String],
    interpretation: &Interpretation,
    bank: &Bank,
) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    for (index, cells) in cells.chunks(interpretation.size).enumerate().take(MOST_ROWS) {
        let mut arguments = world::arguments(interpretation, bank, symbol, index * interpretation.size, elements);
        arguments.pop();
        rows.push(Row { arguments: arguments.join(", "), cells: cells.to_vec() });
    }
    rows
}
