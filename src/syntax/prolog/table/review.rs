//! Warnings about rows and cells that are read as data, but may be meant otherwise.

use std::ops::Range;

use super::Constant;
use super::cells::{may_be_grouped, resembles_number};
use super::layout::Layout;
use super::rows::Row;
use crate::syntax::Text;
use crate::syntax::diagnostic::Fault;
use crate::syntax::log::Log;

/// What spreadsheets call a row that sums up the others, in lower case.
const SUMMARIES: [&str; 16] = [
    "total",
    "totals",
    "subtotal",
    "grand total",
    "sum",
    "average",
    "mean",
    "summe",
    "gesamt",
    "totale",
    "totaal",
    "suma",
    "итого",
    "всего",
    "合计",
    "合計",
];
/// Past this many rows, no sums are kept, as that would slow the reading. A total is then known only by its label.
const MOST_ROWS_SUMMED: usize = 10_000;
/// Below fewer rows than this, a row can easily be their sum by chance.
const FEWEST_ROWS_SUMMED: usize = 3;

#[derive(Clone, Default)]
struct Column {
    /// One of its cells has had a warning. The others would only repeat it.
    is_reported: bool,
    sum: f64,
    /// The first number in it, such as `34.0`, if it is whole but written as a float. And where its row is.
    whole_float: Option<(String, Range<usize>)>,
    has_other_numbers: bool,
}

/// Is shown each row of data, and then finished.
pub struct Review<'a> {
    text: &'a Text,
    header: Option<&'a Row>,
    separator: u8,
    columns: Vec<Column>,
    rows: usize,
    /// The last row so far, if it looks like a total.
    last_total: Option<Range<usize>>,
    has_reported_total: bool,
}

fn is_summary(label: &str) -> bool {
    let label = label.trim_end_matches(':');
    if label.is_ascii() {
        SUMMARIES.iter().any(|word| label.eq_ignore_ascii_case(word))
    } else {
        SUMMARIES.iter().any(|word| label.chars().flat_map(char::to_lowercase).eq(word.chars()))
    }
}

impl<'a> Review<'a> {
    pub fn new(text: &'a Text, layout: &'a Layout, separator: u8) -> Review<'a> {
        let columns = vec![Column::default(); layout.width];
        let header = layout.header.as_ref();
        Review { text, header, separator, columns, rows: 0, last_total: None, has_reported_total: false }
    }

    pub fn row(&mut self, row: &Row, constants: &[Constant], log: &mut Log) {
        if self.header.is_some_and(|header| header.cells().zip(row.cells()).all(|(name, cell)| name == cell)) {
            let message = "this row repeats the header, but is read as a fact";
            log.warn(self.text, Fault::new(row.span.clone(), message, "if it is no data, delete it"));
        }
        self.last_total = None;
        if constants.iter().any(|constant| constant.is_number) {
            self.look_for_total(row, constants, log);
        }
        for (column, constant) in constants.iter().enumerate() {
            self.cell(row, column, constant, log);
        }
        self.rows += 1;
    }

    fn look_for_total(&mut self, row: &Row, constants: &[Constant], log: &mut Log) {
        let label = row.cells().find(|cell| !cell.is_empty()).unwrap_or_default();
        let is_labelled = is_summary(label);
        // In the middle of a table, `sum` may be just a word.
        if is_labelled && !label.starts_with(char::is_lowercase) {
            self.report_total(row.span.clone(), log);
        } else if is_labelled || self.is_sum_of_others(row, constants) {
            self.last_total = Some(row.span.clone());
        }
    }

    fn is_sum_of_others(&self, row: &Row, constants: &[Constant]) -> bool {
        if constants[0].is_number || !(1..MOST_ROWS_SUMMED).contains(&self.rows) {
            return false;
        }
        let label = row.cell(0);
        let is_sum = |(constant, column): (&Constant, &Column)| {
            !constant.is_number || (value(constant) - column.sum).abs() <= 1e-9 * column.sum.abs()
        };
        constants.iter().zip(&self.columns).all(is_sum)
            && constants.iter().any(|constant| value(constant) != 0.0)
            && (self.rows >= FEWEST_ROWS_SUMMED || label.is_empty() || label.split(' ').any(is_summary))
    }

    fn report_total(&mut self, row: Range<usize>, log: &mut Log) {
        if !std::mem::replace(&mut self.has_reported_total, true) {
            let message = "this row looks like a total of the others, but is read as a fact";
            log.warn(self.text, Fault::new(row, message, "if it is no data, delete it"));
        }
    }

    fn cell(&mut self, row: &Row, index: usize, constant: &Constant, log: &mut Log) {
        let column = &mut self.columns[index];
        let cell = row.cell(index);
        if constant.is_number {
            if self.rows < MOST_ROWS_SUMMED {
                column.sum += value(constant);
            }
            if constant.name.ends_with(".0") {
                column.whole_float.get_or_insert_with(|| (constant.name.to_string(), row.span.clone()));
            } else {
                column.has_other_numbers = true;
            }
        }
        if column.is_reported {
            return;
        }
        if may_be_grouped(cell, self.separator) {
            let reading = if constant.is_number { &constant.name } else { "text" };
            let message = format!("`{cell}` may be grouped in thousands, and is read as {reading}");
            let hint = "save numbers without grouping, and with a decimal point";
            log.warn(self.text, Fault::new(row.span.clone(), message, hint));
            column.is_reported = true;
        } else if !constant.is_number && resembles_number(cell) {
            let message = format!("`{cell}` looks like a number, but is read as text");
            let hint = "for arithmetic, save numbers in plain form, such as -1234.5";
            log.advise(self.text, Fault::new(row.span.clone(), message, hint));
            column.is_reported = true;
        }
    }

    pub fn finish(mut self, log: &mut Log) {
        if let Some(row) = self.last_total.take() {
            self.report_total(row, log);
        }
        for column in self.columns.into_iter().filter(|column| !column.has_other_numbers && !column.is_reported) {
            if let Some((float, row)) = column.whole_float {
                let integer = float.trim_end_matches(".0");
                let message = format!("this row has the float {float}, which does not match the integer {integer}");
                let hint = "compare the numbers of that column with `=:=`, or save them as plain digits";
                log.advise(self.text, Fault::new(row, message, hint));
            }
        }
    }
}

/// Text counts as 0.
fn value(constant: &Constant) -> f64 {
    if constant.is_number { constant.name.parse().unwrap_or_default() } else { 0.0 }
}
