//! A truth table, with a star on each row that is a model.

use askama::Template;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::{Medium, SCHEMA};
use crate::knowledge::KnowledgeBase;
use crate::logic::Bank;
use crate::report::{Look, html, json, latex, say};
use crate::syntax::{Diagnostic, Notation, Printer, latex_text};
use crate::teaching::truth_table::{ColumnRole, TruthTable};

/// About how many characters fit across a page.
const PAGE_WIDTH: usize = 80;

pub fn render(table: &TruthTable, knowledge: &KnowledgeBase, medium: Medium, look: Look) -> String {
    let bank = &knowledge.bank;
    match medium {
        Medium::Text => text(table, bank, look),
        Medium::Json => json(table, bank, &knowledge.warnings),
        Medium::Latex => latex(table, bank),
        Medium::Html => {
            let layout = Layout::new(table, bank, Notation::Unicode, PAGE_WIDTH);
            html::page("Truth table", &Page { summary: summary(table, bank, Notation::Unicode), layout })
        }
    }
}

/// The atoms, and then the formulas of the columns.
fn headings(table: &TruthTable, bank: &Bank, notation: Notation) -> Vec<String> {
    let printer = Printer::new(bank, notation);
    let atoms = table.atoms.iter().map(|&atom| printer.symbol(atom).into());
    atoms.chain(table.columns.iter().map(|column| printer.formula(&column.formula))).collect()
}

/// A sentence on the statements, if there are any, and one on each query.
fn summary(table: &TruthTable, bank: &Bank, notation: Notation) -> Vec<String> {
    let mut sentences = Vec::new();
    if table.columns.iter().any(|column| column.role == ColumnRole::Statement) {
        let all = table.rows.len();
        sentences.push(match table.model_count() {
            0 => "No row is a model: the statements are unsatisfiable.".into(),
            count if count == all => "Every row is a model: the statements are valid.".into(),
            1 => format!("1 of the {all} rows is a model, marked *."),
            count => format!("{count} of the {all} rows are models, marked *."),
        });
    }
    for (index, column) in table.columns.iter().enumerate().filter(|(_, column)| column.role == ColumnRole::Query) {
        let query = Printer::new(bank, notation).formula(&column.formula);
        sentences.push(match table.countermodel_count(index) {
            0 => format!("The query {query} is true in every model, so it follows."),
            count => format!("The query {query} is false in {count} of the models, so it does not follow."),
        });
    }
    sentences
}

/// The cells of a table, for people.
struct Layout {
    headings: Vec<String>,
    /// If the formulas are too wide for headings, they are numbered: each number, with its formula.
    key: Vec<(String, String)>,
    rows: Vec<RowLayout>,
}

struct RowLayout {
    letters: Vec<&'static str>,
    /// `*` or nothing. No row has a star if all are models.
    star: &'static str,
}

impl Layout {
    fn new(table: &TruthTable, bank: &Bank, notation: Notation, room: usize) -> Layout {
        let mut layout = Layout { headings: headings(table, bank, notation), key: Vec::new(), rows: Vec::new() };
        // A column has three spaces beside it, and the margin and the star take four.
        let width =
            headings(table, bank, Notation::Unicode).iter().map(|heading| heading.width() + 3).sum::<usize>() + 4;
        if width > room {
            for (number, heading) in (1..).zip(&mut layout.headings[table.atoms.len()..]) {
                let label = format!("({number})");
                layout.key.push((label.clone(), std::mem::replace(heading, label)));
            }
        }
        let is_valid = table.model_count() == table.rows.len();
        for row in &table.rows {
            let letters = row.atoms.iter().chain(&row.values).map(|&value| if value { "T" } else { "F" }).collect();
            layout.rows.push(RowLayout { letters, star: if row.is_model && !is_valid { "*" } else { "" } });
        }
        layout
    }
}

fn text(table: &TruthTable, bank: &Bank, look: Look) -> String {
    let Layout { headings, key, rows } = Layout::new(table, bank, look.notation(), look.columns());
    let mut out = String::new();
    for (label, formula) in &key {
        say!(out, "  {label} {formula}");
    }
    if !key.is_empty() {
        say!(out);
    }
    let joined = |cells: &[String]| {
        let (atoms, columns) = cells.split_at(table.atoms.len());
        format!("{} | {}", atoms.join("  "), columns.join("   "))
    };
    let dashes: Vec<String> = headings.iter().map(|heading| "-".repeat(heading.width())).collect();
    say!(out, "  {}", joined(&headings));
    say!(out, "  {}", joined(&dashes).replace(' ', "-").replace('|', "+"));
    for RowLayout { letters, star } in rows {
        let centred = |(letter, heading): (&&str, &String)| format!("{letter:^width$}", width = heading.width());
        let cells: Vec<String> = letters.iter().zip(&headings).map(centred).collect();
        say!(out, "{}", format!("  {}  {star}", joined(&cells)).trim_end());
    }
    for sentence in summary(table, bank, look.notation()) {
        say!(out, "{sentence}");
    }
    look.fit(out)
}

fn latex(table: &TruthTable, bank: &Bank) -> String {
    let Layout { mut headings, key, rows } = Layout::new(table, bank, Notation::Latex, PAGE_WIDTH);
    let mut out = String::new();
    for (label, formula) in &key {
        say!(out, "{label} {}\\par", latex::math(formula));
    }
    // The last column is for the stars.
    let alignment = format!("{}|{}l", "c".repeat(table.atoms.len()), "c".repeat(table.columns.len()));
    headings.push(String::new());
    let cells = |row: &RowLayout| {
        row.letters.iter().map(|letter| format!("\\mathrm{{{letter}}}")).chain([row.star.into()]).collect()
    };
    out += &latex::table(&alignment, &headings, rows.iter().map(cells));
    for sentence in summary(table, bank, Notation::Unicode) {
        say!(out, "{}\\par", latex_text(&sentence));
    }
    latex::document(&out)
}

#[derive(Template)]
#[template(path = "truth_table.html")]
struct Page {
    summary: Vec<String>,
    layout: Layout,
}

#[derive(Serialize)]
struct Document<'a> {
    schema: u32,
    warnings: &'a [Diagnostic],
    count: usize,
    complete: bool,
    table: TableJson<'a>,
}

#[derive(Serialize)]
struct TableJson<'a> {
    atoms: &'a [String],
    columns: Vec<ColumnJson<'a>>,
    rows: Vec<RowJson<'a>>,
}

#[derive(Serialize)]
struct ColumnJson<'a> {
    role: &'static str,
    formula: &'a str,
}

#[derive(Serialize)]
struct RowJson<'a> {
    atoms: &'a [bool],
    values: &'a [bool],
    model: bool,
}

fn json(table: &TruthTable, bank: &Bank, warnings: &[Diagnostic]) -> String {
    let headings = headings(table, bank, Notation::Unicode);
    let (atoms, formulas) = headings.split_at(table.atoms.len());
    let mut columns = Vec::new();
    for (column, formula) in table.columns.iter().zip(formulas) {
        let role = match column.role {
            ColumnRole::Part => "part",
            ColumnRole::Statement => "statement",
            ColumnRole::Query => "query",
        };
        columns.push(ColumnJson { role, formula });
    }
    let rows =
        table.rows.iter().map(|row| RowJson { atoms: &row.atoms, values: &row.values, model: row.is_model }).collect();
    let count = table.model_count();
    json::line(&Document { schema: SCHEMA, warnings, count, complete: true, table: TableJson { atoms, columns, rows } })
}
