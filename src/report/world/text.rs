//! A model as text, in the form that `prove eval` reads.

use unicode_width::UnicodeWidthStr;

use super::{abridged, arguments, element_names, has_domain};
use crate::evidence::Interpretation;
use crate::logic::Bank;
use crate::report::{Look, say};
use crate::syntax::Printer;

pub fn text(interpretation: &Interpretation, bank: &Bank, look: Look) -> String {
    let printer = Printer::new(bank, look.notation());
    let names = element_names(interpretation, bank);
    let arguments = |symbol, row| arguments(interpretation, bank, symbol, row, &names);
    let mut text = String::new();
    if has_domain(interpretation, bank) {
        say!(text, "  domain = {{{}}}", names.join(", "));
    }
    for (&symbol, table) in &interpretation.functions {
        let arity = bank.signature.arity(symbol);
        let entry = |(row, &value): (usize, &u32)| {
            format!("{} = {}", printer.entry(symbol, &arguments(symbol, row)), names[value as usize])
        };
        if arity == 2
            && let Some(square) = cayley_table(&printer.heading(symbol), table, &names, look)
        {
            text += &square;
        } else if arity > 0 || printer.symbol(symbol) != names[table[0] as usize] {
            say!(text, "  {}", abridged(table.iter().enumerate().map(entry)));
        }
    }
    for (&symbol, table) in &interpretation.predicates {
        let true_rows: Vec<usize> = (0..table.len()).filter(|&row| table[row]).collect();
        if printer.operator(symbol).is_some() && !true_rows.is_empty() {
            say!(
                text,
                "  {}",
                abridged(true_rows.into_iter().map(|row| printer.entry(symbol, &arguments(symbol, row))))
            );
            continue;
        }
        let listed = |row| arguments(symbol, row).join(", ");
        let value = match bank.signature.arity(symbol) {
            0 => table[0].to_string(),
            1 => format!("{{{}}}", abridged(true_rows.into_iter().map(listed))),
            _ => format!("{{{}}}", abridged(true_rows.into_iter().map(|row| format!("({})", listed(row))))),
        };
        say!(text, "  {} = {value}", printer.symbol(symbol));
    }
    text
}

/// A binary operation as a square, with its first argument down the side. `None` if there is only one element, or if
/// the square is too wide.
fn cayley_table(sign: &str, table: &[u32], names: &[String], look: Look) -> Option<String> {
    let cell = names.iter().map(|name| name.width()).max()?;
    let side = cell.max(sign.width());
    let body_width = names.len() * (cell + 2);
    if names.len() == 1 || side + 3 + body_width > look.columns() {
        return None;
    }
    let padded = |name: &str, width: usize| format!("{name}{}", " ".repeat(width - name.width()));
    let row = |first: &str, cells: Vec<&String>| {
        let cells: Vec<String> = cells.into_iter().map(|name| padded(name, cell)).collect();
        format!("  {} | {}\n", padded(first, side), cells.join("  ").trim_end())
    };
    let mut text = row(sign, names.iter().collect());
    say!(text, "  {}+{}", "-".repeat(side + 1), "-".repeat(body_width - 1));
    for (name, values) in names.iter().zip(table.chunks(names.len())) {
        text += &row(name, values.iter().map(|&value| &names[value as usize]).collect());
    }
    Some(text)
}
