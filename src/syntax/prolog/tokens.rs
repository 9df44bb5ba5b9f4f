//! Prolog's tokens. They are found by hand: a file can be millions of facts, and pest takes ten times as long.

use std::borrow::Cow;

use num_bigint::BigInt;

use crate::logic::Number;
use crate::syntax::diagnostic::Fault;
use crate::syntax::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub enum TokenKind<'a> {
    /// A word or a run of signs. Only this kind can be an operator.
    Name(&'a str),
    /// An atom in single quotes, as its symbol is named: see `atom_name`.
    Quoted(Cow<'a, str>),
    /// A number in its one canonical spelling, or a string with its quotes.
    Value(Cow<'a, str>),
    Variable(&'a str),
    /// A bracket, a comma, a bar, or any character that begins no other token.
    Mark(char),
    FullStop,
    End,
}

#[derive(Clone, Debug)]
pub struct Token<'a> {
    pub kind: TokenKind<'a>,
    pub span: Span,
}

/// Whether the character can be part of a symbolic atom such as `=..`.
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

/// The name of an atom's symbol. An atom that looks like a number or a string keeps its quotes, so `'1'` is not `1`.
pub fn atom_name(text: Cow<str>) -> Cow<str> {
    if text.starts_with(['\'', '"']) || Number::named(&text).is_some() { quoted(&text, '\'').into() } else { text }
}

/// The text of the atom or string that has this name, if the name has its quotes in it.
pub fn unquote_prolog(name: &str) -> Option<String> {
    let quote = name.chars().next().filter(|c| matches!(c, '\'' | '"'))?;
    let mut lexer = Lexer::new(name, 1, false);
    let text = lexer.text(quote).ok()?;
    (lexer.at == name.len() && quoted(&text, quote) == name).then(|| text.into())
}

/// Cuts a text into tokens, one for each call of `next`.
#[derive(Clone)]
pub struct Lexer<'a> {
    content: &'a str,
    pub at: usize,
    /// The text is a formula that `prove` wrote, with logic's signs and perhaps the textbook's variables.
    pub is_exact: bool,
    /// The clause so far has a goal that may hold arithmetic. If the last token can also end an operand, `//` is a
    /// division and not a comment.
    has_arithmetic: bool,
    /// The last token can end an operand.
    is_after_operand: bool,
}

/// The directive or aggregate of clingo's that the text begins with, if it changes what a program means.
pub fn clingo_word(text: &str) -> Option<&str> {
    let (word, rest) = text.split_at(text.strip_prefix('#')?.find(|c: char| !c.is_ascii_lowercase())? + 1);
    let rest = rest.trim_start_matches(' ');
    let changes_meaning = match word {
        "#count" | "#sum" | "#min" | "#max" | "#minimize" | "#maximize" => rest.starts_with(['{', '+']),
        "#const" => rest.trim_start_matches(is_word_part).trim_start_matches(' ').starts_with('='),
        "#include" => rest.starts_with(['"', '<']),
        _ => false,
    };
    changes_meaning.then_some(word)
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

    /// Skips spacing and comments.
    fn skip_gap(&mut self) -> Result<(), Fault> {
        loop {
            self.take(|c| c.is_whitespace() || matches!(c, '\u{200B}' | '\u{FEFF}'));
            let rest = self.rest();
            if let Some(word) = clingo_word(rest) {
                let message = format!("`{word}` belongs to answer set programming, which is not read");
                return Err(Fault::new(self.at..self.at + word.len(), message, ""));
            } else if rest.starts_with('%')
                || (rest.starts_with('#') || rest.starts_with("//")) && self.is_at_foreign_comment()
            {
                self.take(|c| c != '\n');
            } else if let Some(inside) = rest.strip_prefix("/*") {
                let unclosed = || Fault::new(self.at..self.at + 2, "this comment is never closed", "end it with `*/`");
                self.at += inside.find("*/").ok_or_else(unclosed)? + 4;
            } else {
                return Ok(());
            }
        }
    }

    /// Whether the `#` or `//` that comes next begins a line to skip: clingo's `#show`, a script's first line, or a
    /// comment of Datalog. It must be first on its line, or follow a full stop.
    fn is_at_foreign_comment(&self) -> bool {
        let before = self.content[..self.at].trim_end_matches([' ', '\t']);
        let is_first = before.is_empty() || before.ends_with(['\n', '.']);
        let is_operator = if self.rest().starts_with("//") {
            self.has_arithmetic && self.is_after_operand
        } else {
            self.rest()[1..].starts_with(['=', '<', '>', '\\'])
        };
        is_first && !is_operator
    }

    pub fn next(&mut self) -> Result<Token<'a>, Fault> {
        self.skip_gap()?;
        let start = self.at;
        let rest = self.rest();
        let is_exact = self.is_exact;
        let Some(c) = rest.chars().next() else {
            return Ok(Token { kind: TokenKind::End, span: Span::new(start as u32, start as u32) });
        };
        let after = &rest[c.len_utf8()..];
        let kind = match c {
            '0'..='9' => TokenKind::Value(self.number()?),
            _ if is_word_part(c) || is_exact && c == '?' && after.starts_with(is_word_part) => {
                self.at += c.len_utf8();
                self.take(|c| is_word_part(c) || is_exact && "'′″’".contains(c));
                let word = &self.content[start..self.at];
                if c.is_uppercase() || c == '_' || c == '?' { TokenKind::Variable(word) } else { TokenKind::Name(word) }
            }
            '\'' | '"' => {
                self.at += 1;
                let text = self.text(c)?;
                if c == '"' { TokenKind::Value(quoted(&text, c).into()) } else { TokenKind::Quoted(atom_name(text)) }
            }
            '.' if after.is_empty()
                || after.starts_with(|c: char| c.is_whitespace() || c == '%')
                || self.ends_clause(after) =>
            {
                self.at += 1;
                TokenKind::FullStop
            }
            _ if is_sign(c) => TokenKind::Name(self.take(is_sign)),
            _ => {
                self.at += if rest.starts_with("!=") { 2 } else { c.len_utf8() };
                let is_name = matches!(c, '!' | ';') || is_exact && "¬∧∨→↔⊕≠⊤⊥".contains(c);
                if is_name { TokenKind::Name(&self.content[start..self.at]) } else { TokenKind::Mark(c) }
            }
        };
        self.is_after_operand = matches!(kind, TokenKind::Value(_) | TokenKind::Variable(_) | TokenKind::Mark(')'));
        self.has_arithmetic = kind != TokenKind::FullStop
            && (self.has_arithmetic
                || matches!(kind, TokenKind::Name("is" | "=" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=")));
        Ok(Token { kind, span: Span::new(start as u32, self.at as u32) })
    }

    /// Whether a dot with no space after it is a full stop. Datalog is often written `p(a).p(b).`, and no term goes on
    /// in that way after a bracket.
    fn ends_clause(&self, after: &str) -> bool {
        self.content[..self.at].ends_with(')') && (after.starts_with(is_word_part) || after.starts_with("/*"))
    }

    /// Takes a number, and returns it in decimal without leading zeros. `0'a` is the code of `a`.
    fn number(&mut self) -> Result<Cow<'a, str>, Fault> {
        let start = self.at;
        let rest = self.rest();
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
        // A fraction and then an exponent, each only if a digit follows its opening.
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
            let leading_zeros = whole.len() - whole.trim_start_matches('0').len();
            return Ok(whole[leading_zeros.min(whole.len() - 1)..].into());
        }
        let value = written.parse().ok().filter(|value: &f64| value.is_finite());
        value
            .map(|value| Number::Float(value).to_string().into())
            .ok_or_else(|| Fault::new(start..self.at, "this number is too large", ""))
    }

    /// Takes the escape after a backslash, and returns its character. `None` for a line end, which stands for nothing.
    fn escape(&mut self) -> Result<Option<char>, Fault> {
        let start = self.at - 1;
        let c = self.rest().chars().next().unwrap_or('?');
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
            // The codes of `\a`, `\b` and so on to `\r`, of the escape character `\e`, and of the space `\s`.
            _ => "abtnvfres".find(c).map(|index| [7, 8, 9, 10, 11, 12, 13, 27, 32][index]),
        };
        let unknown = || Fault::new(start..self.at, "this is no escape of Prolog's", "for a backslash, write two");
        code.and_then(char::from_u32).map(Some).ok_or_else(unknown)
    }

    /// Takes quoted text, from after its opening quote to after its closing one, and returns it without escapes.
    fn text(&mut self, quote: char) -> Result<Cow<'a, str>, Fault> {
        let start = self.at - 1;
        let mut text = Cow::Borrowed("");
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
