//! A TPTP statement as it was written, for a derivation to cite.

use pest::Parser;
use pest::iterators::Pair;
use rustc_hash::FxHashMap;

use super::{Grammar, Rule, skip_gap};
use crate::logic::{Place, Problem};

/// Finds statements in the text of a problem's TPTP files.
pub struct TptpSources<'a> {
    problem: &'a Problem,
    /// Where the lines start, for each file that has been cited.
    lines: FxHashMap<u32, Vec<usize>>,
}

impl<'a> TptpSources<'a> {
    pub fn new(problem: &'a Problem) -> TptpSources<'a> {
        TptpSources { problem, lines: FxHashMap::default() }
    }

    /// The language, name, role and formula of the statement there, each on one line.
    pub fn at(&mut self, place: Place) -> Option<[String; 4]> {
        let (_, text) = self.problem.tptp_texts.iter().find(|(file, _)| *file == place.file)?;
        let starts = || [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let line = &text[*self.lines.entry(place.file).or_insert_with(starts).get(place.line as usize - 1)?..];
        let (offset, _) = line.char_indices().nth(place.column as usize - 1)?;
        let rest = &line[offset..];
        let parts = Grammar::parse(Rule::annotated, rest).ok()?.flat_map(Pair::into_inner);
        let mut parts = parts.filter(|part| part.as_rule() != Rule::separator).map(|part| one_line(part.as_str()));
        Some([parts.next()?, parts.next()?, parts.next()?, parts.next()?])
    }
}

/// The text with one space for each run of spacing and comments outside quotes.
fn one_line(text: &str) -> String {
    let mut line = String::new();
    let mut at = 0;
    let mut quote = None;
    let mut is_escaped = false;
    while let Some(c) = text[at..].chars().next() {
        let end = if quote.is_none() && (c.is_whitespace() || "%#/".contains(c)) { skip_gap(text, at) } else { at };
        line.push(if end > at { ' ' } else { c });
        at = end.max(at + c.len_utf8());
        match c {
            '\'' | '"' if quote.is_none() => quote = Some(c),
            _ if quote == Some(c) && !is_escaped => quote = None,
            _ => {}
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    line.trim_end().into()
}
