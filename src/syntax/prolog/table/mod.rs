//! Facts from a table, as people save them: CSV or TSV, with whichever separator.
//!
//! Each row is one fact: with the predicate `edge`, the row `a,b` is `edge(a, b)`.
//!
//! `rows` cuts the text into cells, `layout` finds where the data begins and ends, and `cells` says which cells are
//! numbers. `review` warns of what may be meant otherwise than it is read, such as a row of totals.

mod cells;
mod layout;
mod review;
mod rows;

use std::borrow::Cow;
use std::cell::LazyCell;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

use self::layout::Layout;
use self::review::Review;
use self::rows::{Row, Sheet};
use super::tokens::atom_name;
use crate::logic::{Claim, Formula, Kind, Number, Origin, Place, Role, Statement, Term};
use crate::syntax::diagnostic::Fault;
use crate::syntax::reading::Pass;
use crate::syntax::{Diagnostic, ReadError, Reading, Text};

/// What a table's rows are facts of.
#[derive(Clone, Debug)]
pub struct Table {
    pub predicate: String,
    pub has_header: bool,
    /// The rows, if a program gave them as values. The file's text is then not read.
    pub rows: Option<Arc<Vec<Vec<Cell>>>>,
}

/// A constant in a row of facts.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cell {
    /// A name, whatever it looks like.
    Text(String),
    /// A whole number.
    Integer(i128),
    /// It must be finite.
    Float(f64),
}

/// The constant that a cell stands for.
struct Constant<'a> {
    name: Cow<'a, str>,
    is_number: bool,
}

impl<'a> Constant<'a> {
    #[inline]
    fn number(name: Cow<'a, str>) -> Constant<'a> {
        Constant { name, is_number: true }
    }

    #[inline]
    fn atom(text: Cow<'a, str>) -> Constant<'a> {
        Constant { name: atom_name(text), is_number: false }
    }
}

fn add_fact(table: &Table, names: &[Constant], place: Place, Reading { bank, problem, .. }: &mut Reading) {
    let predicate = bank.signature.intern(&table.predicate, names.len(), Kind::Predicate, Origin::User);
    if bank.signature.tables.last() != Some(&predicate) && !bank.signature.tables.contains(&predicate) {
        bank.signature.tables.push(predicate);
    }
    let constant = |Constant { name, is_number }: &Constant| {
        let origin = if *is_number && bank.signature.has_tptp_names { Origin::Object } else { Origin::User };
        let symbol = bank.signature.intern(name, 0, Kind::Function, origin);
        bank.terms.app(symbol, &[])
    };
    let args: smallvec::SmallVec<[Term; 8]> = names.iter().map(constant).collect();
    let claim = Claim::Formula(Formula::Atom(bank.terms.app(predicate, &args)));
    problem.statements.push(Statement { claim, label: None, role: Role::Axiom, place });
}

fn add_rows(rows: &[Vec<Cell>], text: &Text, table: &Table, reading: &mut Reading) -> Result<(), ReadError> {
    for (line, row) in (1..).zip(rows) {
        let refuse =
            |message: String| ReadError::from(Diagnostic { line, column: 1, ..Diagnostic::about(&text.name, message) });
        if row.len() != rows[0].len() {
            return Err(refuse(format!("this row has {} cells, and the first has {}", row.len(), rows[0].len())));
        }
        let names = row.iter().map(|cell| match cell {
            Cell::Text(text) if text.contains(|c| matches!(c, '\0'..='\x08')) => {
                Err(refuse("a cell has a control character".into()))
            }
            Cell::Text(text) => Ok(Constant::atom(text.nfc().collect::<String>().into())),
            Cell::Integer(integer) => Ok(Constant::number(integer.to_string().into())),
            Cell::Float(float) if float.is_finite() => Ok(Constant::number(Number::Float(*float).to_string().into())),
            Cell::Float(float) => Err(refuse(format!("{float} is no number"))),
        });
        let place = Place { file: reading.problem.files.len() as u32 - 1, line, column: 1 };
        add_fact(table, &names.collect::<Result<Vec<_>, _>>()?, place, reading);
    }
    Ok(())
}

/// Adds a fact for each row of a table.
pub fn read_table(text: &Text, table: &Table, reading: &mut Reading, pass: &mut Pass) -> Result<(), ReadError> {
    reading.problem.files.push(text.name.clone());
    reading.context.textbook.note_table(&table.predicate);
    match &table.rows {
        Some(rows) => add_rows(rows, text, table, reading),
        None => add_rows_of_text(text, table, reading, pass),
    }
}

fn add_rows_of_text(text: &Text, table: &Table, reading: &mut Reading, pass: &mut Pass) -> Result<(), ReadError> {
    const WORK_PER_CELL: u64 = 40;
    let file = reading.problem.files.len() as u32 - 1;
    let sheet = Sheet::new(text);
    let Some(layout) = Layout::new(&sheet, table.has_header, text, &mut pass.log) else {
        pass.log.advise(text, Fault::new(0..0, "this table has no rows", ""));
        return Ok(());
    };
    if let Some(other) = sheet.other_separator() {
        let message = "this file is named .tsv but has no tabs, so each line is read as one cell";
        pass.log.advise(text, Fault::new(0..0, message, format!("if `{other}` separates its cells, name it .csv")));
    }
    let has_text = LazyCell::new(|| columns_with_text(&sheet, &layout));
    let mut review = Review::new(text, &layout, sheet.separator);
    let mut rows = sheet.rows();
    let mut row = Row::default();
    let mut count = 0;
    while rows.read(&mut row) {
        pass.meter.spend(WORK_PER_CELL * row.len() as u64)?;
        count += 1;
        if sheet.lacks_closing_quote(&row) {
            let message = "a quotation in this row is never closed";
            pass.log.error(text, Fault::new(row.span.clone(), message, "add the closing quote"))?;
        } else if count <= layout.skipped {
            continue;
        } else if let Some(message) = layout.misfit(&row) {
            let hint = "a cell with a separator in it needs quotes, and only a header can have a title above it";
            pass.log.error(text, Fault::new(row.span.clone(), message, hint))?;
        } else {
            let mut constants = smallvec::SmallVec::<[_; 8]>::new();
            for (column, cell) in row.cells().take(layout.width).enumerate() {
                let number =
                    cells::number(cell, sheet.separator).filter(|_| !(cells::may_be_code(cell) && has_text[column]));
                constants.push(number.map_or_else(|| Constant::atom(cell.into()), Constant::number));
            }
            review.row(&row, &constants, &mut pass.log);
            add_fact(table, &constants, text.place(file, row.span.start), reading);
        }
    }
    review.finish(&mut pass.log);
    if count == layout.skipped {
        pass.log.advise(text, Fault::new(0..0, "this table has no rows below its header", ""));
    }
    Ok(())
}

/// For each column, whether some cell of its data is text.
fn columns_with_text(sheet: &Sheet, layout: &Layout) -> Vec<bool> {
    let mut has_text = vec![false; layout.width];
    for row in sheet.rows().skip(layout.skipped) {
        for (found, cell) in has_text.iter_mut().zip(row.cells()) {
            *found = *found || cells::is_text(cell, sheet.separator);
        }
    }
    has_text
}
