//! Which rows and columns of a table hold its data.
//!
//! ```text
//! Members,,       a title
//!
//! name,age,       the header
//! ann,34,         data: the length of a row is 3, and the table's width is 2
//! ```

use super::cells::{is_missing, is_text, number};
use super::rows::{ROWS_EXAMINED, Row, Sheet};
use crate::syntax::Text;
use crate::syntax::diagnostic::Fault;
use crate::syntax::log::Log;

pub struct Layout {
    pub header: Option<Row>,
    /// The number of rows before the data.
    pub skipped: usize,
    /// The number of cells that each row of data must have.
    pub length: usize,
    /// The number of columns, without those at the end that have neither a name nor a value.
    pub width: usize,
}

impl Layout {
    /// `None` if the table has no rows. Warns of what is passed over, and of what perhaps should be.
    pub fn new(sheet: &Sheet, has_header: bool, text: &Text, log: &mut Log) -> Option<Layout> {
        let beginning = Beginning::new(sheet)?;
        let titles = if has_header { beginning.pass_titles(text, log) } else { 0 };
        let skipped = titles + usize::from(has_header);
        beginning.review_first_fact(skipped, text, log);

        let first = &beginning.rows[titles];
        // The header and the data may differ in whether their lines end with a separator.
        let is_usual_length_possible = has_header
            && first.filled_len() <= beginning.length
            && beginning.rows.get(skipped).is_some_and(|row| row.filled_len() <= first.len());
        let length = if is_usual_length_possible { beginning.length } else { first.len() };
        let most = length.min(first.len());
        let mut width = 0;
        for row in sheet.rows().skip(titles) {
            width = row.filled_len().clamp(width, most);
            if width == most {
                break;
            }
        }
        Some(Layout { header: has_header.then(|| first.clone()), skipped, length, width })
    }

    /// What is wrong with the number of cells in a row of data, if anything.
    pub fn misfit(&self, row: &Row) -> Option<String> {
        let first = if self.header.is_some() { "the header" } else { "the first" };
        match row.len() {
            cells if cells == self.length && (cells == self.width || row.filled_len() <= self.width) => None,
            cells if cells == self.length => {
                Some(format!("this row has {cells} cells, and {first} has {}", self.width))
            }
            cells if self.header.as_ref().is_some_and(|header| header.len() != self.length) => {
                Some(format!("this row has {cells} cells, and most have {}", self.length))
            }
            cells => Some(format!("this row has {cells} cells, and {first} has {}", self.length)),
        }
    }
}

/// The first rows of a table.
struct Beginning {
    rows: Vec<Row>,
    separator: u8,
    /// The usual length of a row.
    length: usize,
    /// The number of columns that the rows of that length fill.
    width: usize,
}

/// A title is mostly one cell, or a comment.
fn is_caption(row: &Row) -> bool {
    row.filled_len() == 1 || row.cell(0).starts_with("# ")
}

impl Beginning {
    fn new(sheet: &Sheet) -> Option<Beginning> {
        let rows: Vec<Row> = sheet.rows().take(ROWS_EXAMINED).collect();
        // In a short table, titles could outnumber the data.
        let later = &rows[rows.len() / 2..];
        let alike = |length: &usize| later.iter().filter(|row| row.len() == *length).count();
        let length = later.iter().map(Row::len).max_by_key(alike)?;
        let width = rows.iter().filter(|row| row.len() == length).map(Row::filled_len).max()?;
        Some(Beginning { rows, separator: sheet.separator, length, width })
    }

    fn has_numbers(&self, index: usize) -> bool {
        self.rows[index].cells().any(|cell| number(cell, self.separator).is_some())
    }

    /// The columns that have numbers, and no text, below a row.
    fn numeric_columns_below(&self, index: usize) -> impl Iterator<Item = usize> {
        (0..self.width).filter(move |&column| {
            let mut cells = self.rows[index + 1..].iter().map(|row| row.cell(column));
            cells.clone().any(|cell| number(cell, self.separator).is_some())
                && !cells.any(|cell| is_text(cell, self.separator))
        })
    }

    /// Whether a row has no numbers, and has text above a column of them.
    fn looks_like_header(&self, index: usize) -> bool {
        let row = &self.rows[index];
        !self.has_numbers(index) && self.numeric_columns_below(index).any(|column| !is_missing(row.cell(column)))
    }

    /// The first row that could name all columns. The first column may be an index, which has no name.
    fn first_full_row(&self) -> Option<usize> {
        self.rows.iter().position(|row| {
            let is_comment = row.cell(0).starts_with('#') && row.len() != self.length;
            !is_comment && row.filled_len() >= self.width && (1..self.width).all(|column| !row.cell(column).is_empty())
        })
    }

    /// Returns the number of rows above the header. None is passed over in silence.
    fn pass_titles(&self, text: &Text, log: &mut Log) -> usize {
        let Some(header) = self.first_full_row().filter(|&header| header > 0) else { return 0 };
        let titles = &self.rows[..header];
        let are_captions = titles.iter().all(is_caption);
        let is_set_apart = self.rows[header].follows_blank;
        let has_numbers = self.has_numbers(header);
        // `name,` may be a header whose second name is missing.
        let may_be_header = self.width == 2 && titles[0].len() == self.length;
        let is_sure = self.looks_like_header(header) && are_captions || is_set_apart && !has_numbers;
        let is_likely =
            self.looks_like_header(header) || are_captions && (is_set_apart || !has_numbers && !may_be_header);
        if !is_sure && !is_likely {
            if are_captions && may_be_header {
                let message = "this row has only one name, and is taken as the header";
                log.warn(
                    text,
                    Fault::new(titles[0].span.clone(), message, "if it is a title, put a blank line below it"),
                );
            }
            return 0;
        }
        let message = "this row is taken as the header, and what is above it as a title";
        let fault =
            Fault::new(self.rows[header].span.clone(), message, "if it is data, give each column a name above it");
        if is_sure {
            log.advise(text, fault);
        } else {
            log.warn(text, fault);
        }
        header
    }

    /// Warns if the first row of data looks like a header, or like a row of units.
    fn review_first_fact(&self, index: usize, text: &Text, log: &mut Log) {
        let Some(row) = self.rows.get(index) else { return };
        let has_no_values = row.cells().all(is_missing) && self.numeric_columns_below(index).next().is_some();
        let is_title =
            index == 0 && self.rows.len() > 2 && self.first_full_row() == Some(1) && self.looks_like_header(1);
        if has_no_values || is_title || self.looks_like_header(index) {
            let message = "this row has no numbers, unlike those below it, but is read as a fact";
            let hint =
                if index == 0 { "if it is a header or a title, add --header" } else { "if it is no data, delete it" };
            log.warn(text, Fault::new(row.span.clone(), message, hint));
        }
    }
}
