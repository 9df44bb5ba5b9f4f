//! Prolog's tokens. They are found by hand: a file can be millions of facts, and pest takes ten times as long.

use std::borrow::Cow;

use num_bigint::BigInt;

use crate::logic::Number;
use crate::syntax::diagnostic::Fault;
use crate::syntax::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub enum Kind<'a> {
    /// A word or a run of signs. Only this kind can be an operator.
    Name(&'a str),
    /// These two are as the symbol is named.
    Quoted(Cow<'a, str>),
    /// A number or a string.
    Value(Cow<'a, str>),
    Variable(&'a str),
    Mark(char),
    FullStop,
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

pub fn is_sign(c: char) -> bool {
    "+-*/\\^<>=~:.?@#&$".contains(c)
}

pub fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || !c.is_ascii() && unicode_normalization::char::is_combining_mark(c)
}

/// Text between quotes, as Prolog reads it back.
pub fn quoted(text: &str, quote: char) -> String {
    let escape = |c: char| match c {
        '\n' => "\\n".into(),
        '\t' => "\\t".into(),
        _ if c == quote || c == '\\' => format!("\\{c}"),
        _ if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') => format!("\\x{:x}\\", c as u32),
        _ => c.to_string(),
    };
    format!("{quote}{}{quote}", text.chars().map(escape).collect::<String>())
}

/// The name of an atom's symbol. One that a number or a string could have keeps its quotes, so `'1'` is not `1`.
pub fn atom_name(text: Cow<str>) -> Cow<str> {
    if text.starts_with(['\'', '"']) || Number::named(&text).is_some() { quoted(&text, '\'').into() } else { text }
}

/// The text of the atom or string that has this name, if the name has its quotes in it.
pub fn text_of(name: &str) -> Option<String> {
    let quote = name.chars().next().filter(|c| matches!(c, '\'' | '"'))?;
    let mut lexer = Lexer::new(name, 1, false);
    let text = lexer.text(quote).ok()?;
    (lexer.at == name.len() && quoted(&text, quote) == name).then(|| text.into())
}

#[derive(Clone)]
pub struct Lexer<'a> {
    content: &'a str,
    pub at: usize,
    /// The text is a formula that `prove` wrote, with logic's signs and perhaps the textbook's variables.
    pub is_exact: bool,
    /// The clause has had a goal that may hold arithmetic, and the last token can end an operand.
    has_arithmetic: bool,
    is_after_operand: bool,
}

/// The directive or aggregate of clingo's that the text begins with, if it changes what a program means.
pub fn clingo_word(text: &str) -> Option<&str> {
    let (word, rest) = text.split_at(text.strip_prefix('#')?.find(|c: char| !c.is_ascii_lowercase())? + 1);
    let rest = rest.trim_start_matches(' ');
    let is_so = match word {
        "#count" | "#sum" | "#min" | "#max" | "#minimize" | "#maximize" => rest.starts_with(['{', '+']),
        "#const" => rest.trim_start_matches(is_word_part).trim_start_matches(' ').starts_with('='),
        "#include" => rest.starts_with(['"', '<']),
        _ => false,
    };
    is_so.then_some(word)
}

impl<'a> Lexer<'a> {
    pub fn new(content: &'a str, at: usize, is_exact: bool) -> Lexer<'a> {
        Lexer { content, at, is_exact, has_arithmetic: false, is_after_operand: false }
    }

    pub fn rest(&self) -> &'a str {
        &self.content[self.at..]
    }

    fn take(&mut self, fits: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !fits(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn skip_gap(&mut self) -> Result<(), Fault> {
        loop {
            self.take(|c| c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}'));
            let rest = self.rest();
            // `#show`, a script's first line, and the comments of Datalog.
            let is_remark = || {
                let is_first = self.content[..self.at]
                    .trim_end_matches([' ', '\t'])
                    .chars()
                    .next_back()
                    .is_none_or(|c| "\n.".contains(c));
                let is_division = self.has_arithmetic && self.is_after_operand;
                is_first
                    && if rest.starts_with("//") { !is_division } else { !rest[1..].starts_with(['=', '<', '>', '\\']) }
            };
            if let Some(word) = clingo_word(rest) {
                let message = format!("`{word}` belongs to answer set programming, which is not read");
                return Err(Fault::new(self.at..self.at + word.len(), message, ""));
            } else if rest.starts_with('%') || (rest.starts_with('#') || rest.starts_with("//")) && is_remark() {
                self.take(|c| c != '\n');
            } else if let Some(inside) = rest.strip_prefix("/*") {
                let unclosed = || Fault::new(self.at..self.at + 2, "this comment is never closed", "end it with `*/`");
                self.at += inside.find("*/").ok_or_else(unclosed)? + 4;
            } else {
                return Ok(());
            }
        }
    }

    pub fn next(&mut self) -> Result<Token<'a>, Fault> {
        self.skip_gap()?;
        let (start, rest, is_exact) = (self.at, self.rest(), self.is_exact);
        let Some(c) = rest.chars().next() else {
            return Ok(Token { kind: Kind::End, span: Span(start as u32, start as u32) });
        };
        let after = &rest[c.len_utf8()..];
        let kind = match c {
            '0'..='9' => Kind::Value(self.number()?),
            _ if is_word_part(c) || is_exact && c == '?' && after.starts_with(is_word_part) => {
                self.at += c.len_utf8();
                self.take(|c| is_word_part(c) || is_exact && "'′″’".contains(c));
                let word = &self.content[start..self.at];
                if c.is_uppercase() || c == '_' || c == '?' { Kind::Variable(word) } else { Kind::Name(word) }
            }
            '\'' | '"' => {
                self.at += 1;
                let text = self.text(c)?;
                if c == '"' { Kind::Value(quoted(&text, c).into()) } else { Kind::Quoted(atom_name(text)) }
            }
            '.' if after.is_empty()
                || after.starts_with(|c: char| c.is_whitespace() || c == '%')
                || self.ends_clause(after) =>
            {
                self.at += 1;
                Kind::FullStop
            }
            _ if is_sign(c) => Kind::Name(self.take(is_sign)),
            _ => {
                self.at += if rest.starts_with("!=") { 2 } else { c.len_utf8() };
                let is_name = matches!(c, '!' | ';') || is_exact && "¬∧∨→↔⊕≠⊤⊥".contains(c);
                if is_name { Kind::Name(&self.content[start..self.at]) } else { Kind::Mark(c) }
            }
        };
        self.is_after_operand = matches!(kind, Kind::Value(_) | Kind::Variable(_) | Kind::Mark(')'));
        self.has_arithmetic = kind != Kind::FullStop
            && (self.has_arithmetic
                || matches!(kind, Kind::Name("is" | "=" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=")));
        Ok(Token { kind, span: Span(start as u32, self.at as u32) })
    }

    /// Datalog is often written `p(a).p(b).`, and no term goes on so after a bracket.
    fn ends_clause(&self, after: &str) -> bool {
        self.content[..self.at].ends_with(')') && (after.starts_with(is_word_part) || after.starts_with("/*"))
    }

    fn number(&mut self) -> Result<Cow<'a, str>, Fault> {
        let (start, rest) = (self.at, self.rest());
        let is_digit = |c: char| c.is_ascii_digit();
        if let Some(character) = rest.strip_prefix("0'").and_then(|rest| rest.chars().next()) {
            self.at += 2 + character.len_utf8() + usize::from(rest.starts_with("0\'\'\'"));
            let code = if character == '\\' { self.escape()? } else { Some(character) };
            return Ok(u32::from(code.unwrap_or('\n')).to_string().into());
        }
        for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
            if rest.strip_prefix(prefix).is_some_and(|digits| digits.starts_with(|c: char| c.is_digit(radix))) {
                self.at += 2;
                let digits = self.take(|c| c.is_digit(radix));
                return Ok(BigInt::parse_bytes(digits.as_bytes(), radix).unwrap_or_default().to_string().into());
            }
        }
        let whole = self.take(is_digit);
        for openings in [&["."][..], &["e", "E", "e-", "E-", "e+", "E+"]] {
            let fits =
                |opening: &&&str| self.rest().strip_prefix(**opening).is_some_and(|rest| rest.starts_with(is_digit));
            if let Some(opening) = openings.iter().find(fits) {
                self.at += opening.len();
                self.take(is_digit);
            }
        }
        let written = &self.content[start..self.at];
        if written.len() == whole.len() {
            return Ok(whole[(whole.len() - whole.trim_start_matches('0').len()).min(whole.len() - 1)..].into());
        }
        let value = written.parse().ok().filter(|value: &f64| value.is_finite());
        value
            .map(|value| Number::Float(value).to_string().into())
            .ok_or_else(|| Fault::new(start..self.at, "this number is too large", ""))
    }

    /// What stands after a backslash. `None` for the end of a line, which stands for nothing.
    fn escape(&mut self) -> Result<Option<char>, Fault> {
        let (start, c) = (self.at - 1, self.rest().chars().next().unwrap_or('?'));
        self.at = self.content.len().min(self.at + if c.is_digit(8) { 0 } else { c.len_utf8() });
        let code = match c {
            '\n' => return Ok(None),
            'x' | '0'..='7' => {
                let radix = if c == 'x' { 16 } else { 8 };
                let digits = self.take(|c| c.is_digit(radix));
                self.at += usize::from(self.rest().starts_with('\\'));
                u32::from_str_radix(digits, radix).ok()
            }
            'u' | 'U' => {
                let digits = self.rest().get(..if c == 'u' { 4 } else { 8 }).unwrap_or_default();
                self.at += digits.len();
                u32::from_str_radix(digits, 16).ok()
            }
            '\\' | '\'' | '"' | '`' => Some(c.into()),
            _ => "abtnvfres".find(c).map(|index| [7, 8, 9, 10, 11, 12, 13, 27, 32][index]),
        };
        let unknown = || Fault::new(start..self.at, "this is no escape of Prolog's", "for a backslash, write two");
        code.and_then(char::from_u32).map(Some).ok_or_else(unknown)
    }

    /// What stands before the closing quote.
    fn text(&mut self, quote: char) -> Result<Cow<'a, str>, Fault> {
        let (start, mut text) = (self.at - 1, Cow::Borrowed(""));
        loop {
            text += self.take(|c| c != quote && c != '\\' && c != '\n');
            let c = self.rest().chars().next().filter(|&c| c != '\n');
            let unclosed =
                || Fault::new(start..start + 1, "this quotation is not closed on its line", "add the closing quote");
            self.at += c.ok_or_else(unclosed)?.len_utf8();
            if c == Some('\\') {
                text.to_mut().extend(self.escape()?);
            } else if self.rest().starts_with(quote) {
                self.at += 1;
                text.to_mut().push(quote);
            } else {
                return Ok(text);
            }
        }
    }
}
