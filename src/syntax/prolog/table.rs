//! Facts from a table, as people save them: CSV or TSV, with whichever separator.
//!
//! Each row is one fact: with the predicate `edge`, the row `a,b` is `edge(a, b)`.

use std::borrow::Cow;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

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

fn reader(content: &str, separator: u8) -> csv::Reader<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).trim(csv::Trim::All).delimiter(separator).from_reader(content.as_bytes())
}

fn is_blank(row: &csv::StringRecord) -> bool {
    row.iter().all(str::is_empty)
}

/// The separator that divides most of the first rows into the same number of cells. In a tie the tab comes first, then
/// the semicolon, then the comma, which cells often hold, and last the bar.
fn separator(content: &str) -> u8 {
    const ROWS_EXAMINED: usize = 50;
    let agreement = |&separator: &u8| {
        let rows = reader(content, separator).into_records().flatten().filter(|row| !is_blank(row));
        let widths: Vec<usize> = rows.take(ROWS_EXAMINED).map(|row| row.len()).collect();
        let alike = |width: &usize| widths.iter().filter(|other| *other == width).count();
        widths.iter().filter(|&&width| width > 1).map(alike).max().unwrap_or(0)
    };
    [b'|', b',', b';', b'\t']
        .into_iter()
        .max_by_key(|separator| (agreement(separator), *separator != b'|'))
        .unwrap_or(b',')
}

/// The name of the number that a cell looks like. `007` is no number, as its zeros would be lost.
fn number(cell: &str, has_decimal_comma: bool) -> Option<Cow<'_, str>> {
    let digits = cell.strip_prefix(['-', '+']).unwrap_or(cell);
    if !digits.starts_with(|c: char| c.is_ascii_digit())
        || digits.len() > 1 && digits.starts_with('0') && digits.as_bytes()[1].is_ascii_digit()
    {
        None
    } else if digits.bytes().all(|c| c.is_ascii_digit()) {
        Some(if digits == "0" { digits } else { cell.trim_start_matches('+') }.into())
    } else {
        let cell = if has_decimal_comma { cell.replacen(',', ".", 1) } else { cell.into() };
        let value =
            cell.parse().ok().filter(|value: &f64| value.is_finite() && cell.contains('.') && !cell.ends_with('.'))?;
        Some(Number::Float(value).to_string().into())
    }
}

/// `1,234` and `1.234,5` may be grouped in thousands, and so may `1.234` where the comma is the decimal sign.
fn may_be_grouped(cell: &str, separator: u8) -> bool {
    let groups: Vec<&str> = cell.trim_start_matches('-').split([',', '.']).collect();
    (cell.contains(',') || separator == b';')
        && groups.iter().all(|group| !group.is_empty() && group.bytes().all(|c| c.is_ascii_digit()))
        && (1..=3).contains(&groups[0].len())
        && !groups[0].starts_with('0')
        && groups.get(1).is_some_and(|group| group.len() == 3)
}

/// The constant of a cell. `doubt` gets a message, unless it has one, if the cell may be a number with grouped digits.
#[inline]
fn constant<'a>(cell: &'a str, separator: u8, doubt: &mut Option<String>) -> Constant<'a> {
    let is_unclear =
        cell.len() > 4 && cell.starts_with(|c: char| c.is_ascii_digit() || c == '-') && may_be_grouped(cell, separator);
    let number = if is_unclear && cell.contains(',') { None } else { number(cell, separator == b';') };
    if is_unclear && doubt.is_none() {
        let reading = number.as_deref().unwrap_or("text");
        *doubt = Some(format!("`{cell}` may be grouped in thousands, and is read as {reading}"));
    }
    number.map_or_else(|| Constant::atom(cell.into()), Constant::number)
}

/// The offset of the first row, and the separator. A spreadsheet may name that on a first line such as `sep=;`.
fn start_and_separator(text: &Text) -> (usize, u8) {
    match text.content.as_bytes() {
        [b's', b'e', b'p', b'=', named, b'\n', ..] => ("sep=;\n".len(), *named),
        _ if text.name.ends_with(".tsv") => (0, b'\t'),
        _ => (0, separator(&text.content)),
    }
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
    const WORK_PER_ROW: u64 = 100;
    let file = reading.problem.files.len() as u32 - 1;
    let (start, separator) = start_and_separator(text);
    let mut rows = reader(&text.content[start..], separator);
    let mut row = csv::StringRecord::new();
    let mut first_width = None;
    let mut doubt = None;
    while rows.read_record(&mut row).unwrap_or(false) {
        let before = start + row.position().map_or(0, |position| position.byte() as usize);
        let at = text.content.len() - text.content[before..].trim_start_matches('\n').len();
        let line = || at..at + text.content[at..].find('\n').unwrap_or(text.content.len() - at);
        pass.meter.spend(WORK_PER_ROW)?;
        if is_blank(&row) {
            continue;
        }
        let is_header = first_width.is_none() && table.has_header;
        let width = *first_width.get_or_insert(row.len());
        if is_header {
            continue;
        } else if row.len() != width {
            let message = format!("this row has {} cells, and the first has {width}", row.len());
            let hint = "a table has no title, and a cell with a separator in it needs quotes";
            pass.log.error(text, Fault::new(line(), message, hint))?;
            continue;
        } else if row.iter().any(|cell| cell.contains('\n'))
            && text.content[at..start + rows.position().byte() as usize].matches('"').count() % 2 == 1
        {
            let message = "a quotation in this row is never closed";
            pass.log.error(text, Fault::new(line(), message, "add the closing quote"))?;
        }
        let has_warned = doubt.is_some();
        let names: smallvec::SmallVec<[_; 8]> = row.iter().map(|cell| constant(cell, separator, &mut doubt)).collect();
        if !has_warned && let Some(message) = &doubt {
            let hint = "save numbers without grouping, and with a decimal point";
            pass.log.warn(text, Fault::new(line(), message, hint));
        }
        add_fact(table, &names, text.place(file, at), reading);
    }
    if first_width.is_none() {
        pass.log.advise(text, Fault::new(0..0, "this table has no rows", ""));
    }
    Ok(())
}
