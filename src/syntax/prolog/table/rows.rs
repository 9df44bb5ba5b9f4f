//! Cutting the text of a table into rows and cells.

use std::borrow::Cow;
use std::ops::Range;

use crate::syntax::Text;

/// How many rows are examined to find a table's separator and its header.
pub const ROWS_EXAMINED: usize = 50;

/// A row that is not blank.
#[derive(Clone, Default)]
pub struct Row {
    record: csv::StringRecord,
    /// Where it is in the text. A quoted cell may make it several lines long.
    pub span: Range<usize>,
    pub follows_blank: bool,
}

impl Row {
    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.record.iter().map(str::trim)
    }

    /// A cell past the end of the row is empty.
    pub fn cell(&self, column: usize) -> &str {
        self.record.get(column).map_or("", str::trim)
    }

    pub fn len(&self) -> usize {
        self.record.len()
    }

    /// The length without the empty cells at the end.
    pub fn filled_len(&self) -> usize {
        (0..self.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }
}

/// The text of a table, with its separator.
pub struct Sheet<'a> {
    /// Its offsets are those of the file's text.
    content: Cow<'a, str>,
    /// The offset of the first row.
    start: usize,
    pub separator: u8,
}

impl<'a> Sheet<'a> {
    pub fn new(text: &'a Text) -> Sheet<'a> {
        let (start, separator) = match text.content.as_bytes() {
            // A spreadsheet may name the separator on a first line.
            [b's', b'e', b'p', b'=', named, b'\n', ..] => ("sep=;\n".len(), *named),
            _ if text.name.to_ascii_lowercase().ends_with(".tsv") => (0, b'\t'),
            _ => (0, likeliest_separator(&text.content)),
        };
        Sheet { content: with_quotes_first(&text.content, separator), start, separator }
    }

    pub fn rows(&self) -> Rows<'_> {
        let mut builder = csv::ReaderBuilder::new();
        builder.has_headers(false).flexible(true).delimiter(self.separator);
        Rows { sheet: self, reader: builder.from_reader(&self.content.as_bytes()[self.start..]) }
    }

    /// The separator that a `.tsv` file seems to have, if it has no tab and its first line has that one.
    pub fn other_separator(&self) -> Option<char> {
        if self.separator != b'\t' || self.content.contains('\t') {
            return None;
        }
        let likeliest = char::from(likeliest_separator(&self.content));
        self.content.lines().next()?.contains(likeliest).then_some(likeliest)
    }

    /// Whether a cell has swallowed the next line because its closing quote is missing. The quote that seems to close
    /// it, if there is one, is then not at the end of a cell.
    pub fn lacks_closing_quote(&self, row: &Row) -> bool {
        if !row.record.as_slice().contains('\n') {
            return false;
        }
        let parts: Vec<&str> = self.content[row.span.clone()].split('"').collect();
        let ends_cell = |after: &&str| {
            after.trim_start_matches(' ').bytes().next().is_none_or(|next| next == self.separator || next == b'\n')
        };
        parts.len().is_multiple_of(2) || !parts.iter().skip(2).step_by(2).all(ends_cell)
    }
}

pub struct Rows<'a> {
    sheet: &'a Sheet<'a>,
    reader: csv::Reader<&'a [u8]>,
}

impl Rows<'_> {
    /// Reads the next row into `row`, whose memory is used again. Returns whether there was one.
    pub fn read(&mut self, row: &mut Row) -> bool {
        let Sheet { content, start, .. } = self.sheet;
        let after_last = start + self.reader.position().byte() as usize;
        while self.reader.read_record(&mut row.record).unwrap_or(false) {
            if row.cells().all(str::is_empty) {
                continue;
            }
            // The reader counts the empty lines before a record as its beginning.
            let before = start + row.record.position().map_or(0, |position| position.byte() as usize);
            let at = content.len() - content[before..].trim_start_matches('\n').len();
            row.span = at..start + self.reader.position().byte() as usize;
            row.follows_blank = at > after_last;
            return true;
        }
        false
    }
}

impl Iterator for Rows<'_> {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        let mut row = Row::default();
        self.read(&mut row).then_some(row)
    }
}

/// The separator that divides most of the first rows into the same number of cells. In a tie the tab comes first, then
/// the semicolon, then the comma, which cells often hold, and last the bar.
fn likeliest_separator(content: &str) -> u8 {
    const BYTES_EXAMINED: usize = 1 << 18;
    let beginning = &content[..content.floor_char_boundary(BYTES_EXAMINED)];
    let agreement = |&separator: &u8| {
        let sheet = Sheet { content: with_quotes_first(beginning, separator), start: 0, separator };
        let lengths: Vec<usize> = sheet.rows().take(ROWS_EXAMINED).map(|row| row.len()).collect();
        let alike = |length: &usize| lengths.iter().filter(|other| *other == length).count();
        lengths.iter().filter(|&&length| length > 1).map(alike).max().unwrap_or(0)
    };
    [b'|', b',', b';', b'\t'].into_iter().max_by_key(agreement).unwrap_or(b',')
}

/// Turns `a, "b"` into `a," b"`. The CSV reader knows a quote only as the first character of a cell, and the spaces
/// are trimmed later. No offset changes.
fn with_quotes_first(content: &str, separator: u8) -> Cow<'_, str> {
    if !content.contains(" \"") && !content.contains("\t\"") {
        return content.into();
    }
    let mut bytes = content.as_bytes().to_vec();
    let mut cell_start = 0;
    let mut is_at_start = true;
    let mut has_opening_quote = false;
    let mut is_in_quotes = false;
    for (at, byte) in content.bytes().enumerate() {
        if !is_in_quotes && (byte == separator || byte == b'\n') {
            (cell_start, is_at_start, has_opening_quote) = (at + 1, true, false);
            continue;
        }
        if byte == b'"' && is_at_start {
            bytes.swap(cell_start, at);
            has_opening_quote = true;
        }
        is_in_quotes ^= byte == b'"' && has_opening_quote;
        // Once the quotation has ended, a quote in the rest of the cell is an ordinary character.
        has_opening_quote &= is_in_quotes || byte == b'"';
        is_at_start &= byte == b' ' || byte == b'\t';
    }
    String::from_utf8(bytes).expect("only ASCII characters have changed places").into()
}
