//! Files: their bytes, their encodings, and places in their text.

use std::cell::{Cell, OnceCell};
use std::io::Read;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::{DecoderResult, Encoding, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use super::diagnostic::{Diagnostic, Fault, ReadError};
use super::log::Log;
use crate::logic::Place;

/// In bytes.
const MAX_FILE_SIZE: u64 = 1 << 30;
/// A diagnostic does not show a line of more bytes than this.
const LONGEST_EXCERPT: usize = 2_000;

/// An input file as bytes, not yet decoded.
#[derive(Clone, Debug)]
pub struct SourceFile {
    pub name: String,
    pub path: Option<PathBuf>,
    pub bytes: Vec<u8>,
    /// Set if the file is a table of facts.
    pub table: Option<super::Table>,
}

impl SourceFile {
    /// Loads a file. The path `-` is standard input.
    pub fn open(path: &Path) -> Result<SourceFile, ReadError> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "<stdin>".into() } else { path.display().to_string() };
        let refuse = |message: String, hint: &str| Diagnostic::about(&name, message).hint(hint);
        let too_large =
            || refuse(format!("{name} is larger than the limit of 1 GB on a file"), "split it into several files");
        let unreadable = |error: std::io::Error| {
            refuse(format!("cannot read {name}: {error}"), "check the file's name and permissions")
        };
        let mut bytes = Vec::new();
        let reader: Box<dyn Read> = if is_stdin {
            Box::new(std::io::stdin().lock())
        } else {
            let metadata = std::fs::metadata(path).map_err(unreadable)?;
            if metadata.is_dir() {
                let hint = "name a file, or run all in the folder with `prove batch`";
                return Err(refuse(format!("{name} is a folder"), hint).into());
            } else if metadata.len() > MAX_FILE_SIZE {
                return Err(too_large().into());
            }
            bytes.reserve(metadata.len() as usize + 1);
            Box::new(std::fs::File::open(path).map_err(unreadable)?)
        };
        reader.take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() as u64 > MAX_FILE_SIZE {
            return Err(too_large().into());
        }
        Ok(SourceFile { name, path: (!is_stdin).then(|| path.into()), bytes, table: None })
    }

    pub fn text(name: &str, text: &str) -> SourceFile {
        SourceFile { name: name.into(), path: None, bytes: text.into(), table: None }
    }

    /// The form of Unicode that the file is plainly in, although the user has named the encoding `named`. Text in
    /// another encoding is hardly ever valid UTF-8 too, unless it is all ASCII.
    pub fn evident_encoding(&self, named: &'static Encoding) -> Option<&'static Encoding> {
        // UTF-16 and ISO-2022-JP can be valid UTF-8, but then have a zero byte or an escape.
        let is_foreign = self.bytes.contains(&0) || named == ISO_2022_JP && self.bytes.contains(&0x1B);
        match Encoding::for_bom(&self.bytes) {
            Some((marked, _)) => Some(marked),
            None => (!is_foreign && std::str::from_utf8(&self.bytes).is_ok()).then_some(UTF_8),
        }
    }

    /// The same file in UTF-8, given that it is in `encoding`.
    pub fn converted_from(self, encoding: &'static Encoding) -> Result<SourceFile, ReadError> {
        match encoding.decode_without_bom_handling_and_without_replacement(&self.bytes) {
            Some(text) => Ok(SourceFile { bytes: text.into_owned().into(), ..self }),
            None => Err(not_valid(&self.name, &self.bytes, encoding).into()),
        }
    }

    /// The text alone, for files that are not in a language of `prove`.
    pub fn into_string(self) -> Result<String, ReadError> {
        Ok(Arc::unwrap_or_clone(self.decode(&mut Log::default())?.content))
    }

    /// Decodes the file to text in Unicode's composed normal form (NFC), with `\n` for every kind of line end.
    pub(super) fn decode(self, log: &mut Log) -> Result<Text, ReadError> {
        let SourceFile { name, path, bytes, .. } = self;
        let (encoding, start) = Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked_encoding(&bytes), 0));
        let (decoded, is_damaged) = encoding.decode_without_bom_handling(&bytes[start..]);
        // Text has no control characters before the tab, or between the carriage return and Ctrl-Z.
        let is_binary = decoded.bytes().any(|byte| byte < b'\t' || (0x0E..0x1A).contains(&byte));
        if is_binary {
            let message = format!("{name} is a binary file, not text");
            return Err(Diagnostic::about(&name, message).hint("save it as plain text in UTF-8").into());
        } else if is_damaged {
            return Err(not_valid(&name, &bytes[start..], encoding).into());
        }
        // Ctrl-Z ends a DOS file.
        let mut content = decoded.trim_end_matches('\u{1A}').to_owned();
        if content.contains('\r') {
            content = content.replace("\r\n", "\n").replace('\r', "\n");
        }
        if !content.is_ascii() {
            content = content.replace(['\u{85}', '\u{2028}', '\u{2029}'], "\n").nfc().collect();
        }
        remove_fence(&mut content);
        let text = Text::new(name, path, content.into());
        // In a browser, pest cannot see how much stack it has left.
        if cfg!(target_arch = "wasm32")
            && let Some(at) = deep_bracket(&text.content)
        {
            return Err(text.locate(Fault::too_deep(at)).into());
        }
        if encoding == WINDOWS_1252 {
            let earlier_lines = text.content.split_inclusive('\n').take(first_invalid_line(&bytes, UTF_8) - 1);
            let line_start: usize = earlier_lines.map(str::len).sum();
            let at = line_start + text.content[line_start..].find(|c: char| !c.is_ascii()).unwrap_or(0);
            let message = "this file is not UTF-8, and is read as Windows-1252";
            let hint = "if names look wrong, save it as UTF-8, or give its encoding to the command with --encoding";
            log.warn(&text, Fault::new(at..at, message, hint));
        }
        Ok(text)
    }
}

fn not_valid(name: &str, bytes: &[u8], encoding: &'static Encoding) -> Diagnostic {
    let error = Diagnostic::about(name, format!("{name} is not valid {}", encoding.name()));
    Diagnostic { line: first_invalid_line(bytes, encoding) as u32, column: 1, ..error }
        .hint("save it as plain text in UTF-8")
}

/// The number of the first line with bytes that mean nothing in `encoding`.
fn first_invalid_line(mut bytes: &[u8], encoding: &'static Encoding) -> usize {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut buffer = [0; 4096];
    let mut line = 1;
    let mut previous = 0;
    loop {
        let (result, read, written) = decoder.decode_to_utf8_without_replacement(bytes, &mut buffer, true);
        for &byte in &buffer[..written] {
            line += usize::from(byte == b'\r' || byte == b'\n' && previous != b'\r');
            previous = byte;
        }
        if result != DecoderResult::OutputFull {
            return line;
        }
        bytes = &bytes[read..];
    }
}

/// Text that is copied from a chat or a README may come between two lines of backticks. They become empty lines.
fn remove_fence(content: &mut String) {
    const FENCE: &str = "```";
    let Some((language, rest)) = content.trim().strip_prefix(FENCE).and_then(|rest| rest.split_once('\n')) else {
        return;
    };
    if let Some(inside) = rest.strip_suffix(FENCE)
        && language.trim().chars().all(char::is_alphanumeric)
        && inside.ends_with('\n')
        && !inside.contains(FENCE)
    {
        let before = &content[..content.len() - content.trim_start().len()];
        *content = format!("{before}\n{inside}");
    }
}

/// The offset of the first bracket that is nested more deeply than `MAX_NESTING`.
fn deep_bracket(content: &str) -> Option<usize> {
    let mut depth = 0usize;
    content.bytes().position(|byte| {
        depth = (depth + usize::from(b"([{".contains(&byte))).saturating_sub(b")]}".contains(&byte).into());
        depth > super::MAX_NESTING
    })
}

/// The encoding of a file with no byte order mark. UTF-16 shows in the zero bytes of its ASCII characters, which are
/// all at even offsets or all at odd ones.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros = |side: usize| sample.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > sample.len() / 8 && odd > 2 * even => UTF_16LE,
        (even, odd) if even > sample.len() / 8 && even > 2 * odd => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

/// A range of bytes in a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    #[inline]
    pub fn new(start: u32, end: u32) -> Span {
        Span { start, end }
    }
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn of(self, content: &str) -> &str {
        &content[self.range()]
    }
}

/// A decoded file or query. It turns byte offsets into lines and columns.
#[derive(Debug)]
pub struct Text {
    pub name: String,
    pub path: Option<PathBuf>,
    pub content: Arc<String>,
    /// The content with its LaTeX commands replaced by signs, if it has any. Offsets are the same in both.
    pub translated: OnceCell<String>,
    /// The text's number among those of a knowledge base, or `Text::STANDALONE`.
    pub source: u32,
    /// The last offset located, with its line and column. Counting goes on from there, as the next is mostly near.
    last: Cell<(usize, u32, u32)>,
}

impl Text {
    /// The source of a text that is no part of a knowledge base, such as a query.
    pub const STANDALONE: u32 = u32::MAX;

    pub fn new(name: String, path: Option<PathBuf>, content: Arc<String>) -> Text {
        Text { name, path, content, translated: OnceCell::new(), source: Text::STANDALONE, last: Cell::new((0, 1, 1)) }
    }

    /// The text that the grammar is to read.
    pub fn read(&self) -> &str {
        self.translated.get().unwrap_or(&self.content)
    }

    /// The line and column of an offset, as a place in the file with the index `file`.
    pub(super) fn place(&self, file: u32, offset: usize) -> Place {
        let bytes = self.content.as_bytes();
        let (mut start, mut line, mut column) = self.last.get();
        if offset < start {
            line -= bytes[offset..start].iter().filter(|&&byte| byte == b'\n').count() as u32;
            start = bytes[..offset].iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
            column = 1;
        }
        for &byte in &bytes[start..offset] {
            if byte == b'\n' {
                line += 1;
                column = 1;
            } else if byte & 0xC0 != 0x80 {
                // The byte begins a character, as it is no continuation byte of UTF-8.
                column += 1;
            }
        }
        self.last.set((offset, line, column));
        Place { file, line, column }
    }

    /// Turns a fault into an error with its line, its column and an excerpt.
    pub(super) fn locate(&self, Fault { span, message, hint }: Fault) -> Diagnostic {
        // At the end of the input, point after the last thing written.
        let at = if span.start >= self.content.len() {
            self.content.trim_end().len()
        } else {
            self.content.floor_char_boundary(span.start)
        };
        let Place { line, column, .. } = self.place(0, at);
        let start = self.content[..at].rfind('\n').map_or(0, |index| index + 1);
        let end = self.content[at..].find('\n').map_or(self.content.len(), |index| at + index);
        let underlined = at - start..self.content.floor_char_boundary(span.end.clamp(at, end)) - start;
        let excerpt = (end - start <= LONGEST_EXCERPT).then(|| (self.content[start..end].into(), underlined));
        let hint = Some(hint).filter(|hint| !hint.is_empty());
        Diagnostic { line, column, hint, excerpt, ..Diagnostic::about(&self.name, message) }
    }
}
