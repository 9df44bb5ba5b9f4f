//! An interpretation as a student types it, and as `prove` prints it:
//!
//! ```text
//! domain = {a, b}
//! c = a,  f(a) = b,  f(b) = b
//! P = {a},  R = {(a, b)},  Rain = false,  Q(b)
//! a * b = a,  a⁻¹ = b,  a < b
//! + | a  b
//! --+-----
//! a | a  b
//! b | b  a
//! ```

use pest::Parser;
use pest::error::LineColLocation;
use pest::iterators::Pair;

use crate::check::saved::{Model, Table};
use crate::syntax::unquote;

#[derive(pest_derive::Parser)]
#[grammar_inline = r##"
WHITESPACE = _{ WHITE_SPACE }
COMMENT    = _{ ("%" | "#" | "//") ~ (!"\n" ~ ANY)* }
model = _{ SOI ~ ((square | entry) ~ ("," | "." | ";")?)* ~ EOI }
entry = { (postfix | infix | (name | sign) ~ tuple?) ~ (("=" | ":") ~ (set | name))? }
set   = { "{" ~ ((tuple | name) ~ ","?)* ~ "}" | "∅" }
tuple = { ("(" | "<" | "⟨") ~ name ~ ("," ~ name)* ~ (")" | ">" | "⟩") }

square = ${ row ~ WHITE_SPACE+ ~ "-"+ ~ "+" ~ "-"+ ~ (WHITE_SPACE+ ~ !(row ~ WHITE_SPACE+ ~ "-"+ ~ "+" ~ "-") ~ row)+ }
row    = ${ (name | sign) ~ " "+ ~ "|" ~ (" "+ ~ name)+ }

// A word is an operator only where a value follows on the same line, as in `a v b = a`.
infix   = ${ !(name ~ "<" ~ name ~ ("," ~ " "* ~ name)* ~ ">") ~ operand ~ (" "* ~ sign ~ " "* ~ operand | " "+ ~ name ~ " "+ ~ operand ~ &(" "* ~ "=")) }
postfix = ${ (operand ~ &"⁻¹" | "(" ~ name ~ ")") ~ (mark | name) ~ &(" "* ~ "=") }
operand = _{ name | "(" ~ name ~ ")" }
sign    = @{ "==" | !("=" | ":") ~ (!(WHITE_SPACE | COMMENT | name | "(" | ")" | "{" | "}" | "," | "." | ";") ~ ANY)+ }
mark    = @{ "⁻¹" | "'" | sign }

name = @{
    "'" ~ ("\\" ~ ANY | !"'" ~ ANY)* ~ "'" | "\"" ~ ("\\" ~ ANY | !"\"" ~ ANY)* ~ "\""
  | "-"? ~ ASCII_DIGIT+ ~ ("." | "/") ~ ASCII_DIGIT+ ~ ("e" ~ "-"? ~ ASCII_DIGIT+)?
  | ("-" ~ &ASCII_DIGIT)? ~ (LETTER | NUMBER | "_") ~ (LETTER | NUMBER | MARK | "_" | "'" | "′" | "″" | "’" | "-" ~ LETTER)*
}
"##]
struct Grammar;

/// A line and a column.
type Place = (usize, usize);
type Located = (Place, String);

const EXPECTED_ENTRY: &str =
    "expected an entry such as `domain = {a, b}`, `c = a`, `f(a) = b`, `R = {(a, b)}` or `Rain = true`";

/// The interpretation, and the predicates that are empty, whose arities only the formulas can tell.
pub fn read(text: &str) -> Result<(Model, Vec<String>), Located> {
    let entries = Grammar::parse(Rule::model, text).map_err(|error| {
        let (LineColLocation::Pos(place) | LineColLocation::Span(place, _)) = error.line_col;
        (place, EXPECTED_ENTRY.to_owned())
    })?;
    let mut reader = ModelReader::default();
    // An assignment of truth values needs no domain of its own. The end of the input counts as one entry.
    if entries.len() > 1 && entries.clone().all(is_propositional) {
        reader.model.domain.push("e1".into());
    }
    for entry in entries {
        match entry.as_rule() {
            Rule::square => reader.add_square(entry)?,
            Rule::EOI => {}
            _ => reader.add_entry(entry)?,
        }
    }
    let ModelReader { mut model, empty_predicates } = reader;
    // An element's name is a constant for it, unless the text says otherwise.
    for element in &model.domain {
        if !model.functions.iter().any(|table| table.arity == 0 && table.name == *element) {
            add(&mut model.functions, element, 0, vec![vec![element.clone()]]);
        }
    }
    Ok((model, empty_predicates))
}

fn is_propositional(entry: Pair<Rule>) -> bool {
    let parts: Vec<_> = entry.into_inner().map(|part| (part.as_rule(), part.as_str())).collect();
    matches!(parts[..], [] | [(Rule::name, _)] | [(Rule::name, _), (_, "true" | "false")])
}

/// The names and operators in a part of the text, from left to right.
fn names(pair: Pair<Rule>) -> Vec<String> {
    match pair.as_rule() {
        Rule::sign | Rule::mark => vec![pair.as_str().into()],
        Rule::name => vec![unquote(pair.as_str()).into()],
        _ => pair.into_inner().flat_map(names).collect(),
    }
}

fn add(tables: &mut Vec<Table>, name: &str, arity: usize, tuples: Vec<Vec<String>>) {
    match tables.iter_mut().find(|table| table.name == name && table.arity == arity) {
        Some(table) => table.tuples.extend(tuples),
        None => tables.push(Table { name: name.into(), arity, object: false, tuples }),
    }
}

#[derive(Default)]
struct ModelReader {
    model: Model,
    empty_predicates: Vec<String>,
}

impl ModelReader {
    fn require_elements(&self, names: &[String], place: Place) -> Result<(), Located> {
        match names.iter().find(|name| !self.model.domain.contains(name)) {
            Some(name) => Err((place, format!("`{name}` is not in the domain"))),
            None => Ok(()),
        }
    }

    /// Reads the table of a binary operation. Its heading begins with the operator.
    fn add_square(&mut self, square: Pair<Rule>) -> Result<(), Located> {
        let mut rows = square.into_inner().map(|row| (row.line_col(), names(row)));
        let (_, heading) = rows.next().unwrap_or_default();
        for (place, row) in rows {
            if row.len() != heading.len() {
                return Err((place, format!("this row needs {} values", heading.len() - 1)));
            }
            self.require_elements(&row, place)?;
            self.require_elements(&heading[1..], place)?;
            let tuple = |column: usize| vec![row[0].clone(), heading[column].clone(), row[column].clone()];
            add(&mut self.model.functions, &heading[0], 2, (1..row.len()).map(tuple).collect());
        }
        Ok(())
    }

    /// Reads a symbol, perhaps with arguments, and perhaps with a value.
    fn add_entry(&mut self, entry: Pair<Rule>) -> Result<(), Located> {
        let place = entry.line_col();
        let mut parts = entry.into_inner().peekable();
        let mut arguments = parts.next().map(names).unwrap_or_default();
        // An operator comes after its first operand.
        let name = arguments.remove(if arguments.len() > 1 { 1 } else { 0 });
        if let Some(tuple) = parts.next_if(|part| part.as_rule() == Rule::tuple) {
            arguments.extend(names(tuple));
        }
        let value = parts.next();
        let is_set = value.as_ref().is_some_and(|value| value.as_rule() == Rule::set);
        if is_set && !arguments.is_empty() {
            return Err((place, EXPECTED_ENTRY.into()));
        }
        if self.model.domain.is_empty() {
            if !is_set || !matches!(&*name, "domain" | "Domain" | "D") {
                return Err((place, "the domain comes first, as in `domain = {a, b}`".into()));
            }
            self.model.domain = value.map(names).unwrap_or_default();
            return Ok(());
        }
        self.require_elements(&arguments, place)?;
        let arity = arguments.len();
        match value {
            Some(set) if is_set => {
                let tuples: Vec<Vec<String>> = set.into_inner().map(names).collect();
                self.require_elements(&tuples.concat(), place)?;
                match tuples.first() {
                    Some(first) => add(&mut self.model.predicates, &name, first.len(), tuples),
                    None => self.empty_predicates.push(name),
                }
            }
            Some(value) if value.as_str() == "false" => add(&mut self.model.predicates, &name, arity, Vec::new()),
            Some(value) if value.as_str() != "true" => {
                let value = names(value);
                self.require_elements(&value, place)?;
                add(&mut self.model.functions, &name, arity, vec![[arguments, value].concat()]);
            }
            _ => add(&mut self.model.predicates, &name, arity, vec![arguments]),
        }
        Ok(())
    }
}
