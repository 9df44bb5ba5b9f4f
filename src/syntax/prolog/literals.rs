//! The tokens that have a value: numbers, and text in quotes.

use std::borrow::Cow;

use num_bigint::BigInt;

use super::tokens::Lexer;
use crate::logic::Number;
use crate::syntax::diagnostic::Fault;

/// The error for the quotation that opens at the offset `at`.
pub fn unclosed(at: usize) -> Fault {
    Fault::new(at..at + 1, "this quotation is not closed on its line", "add the closing quote")
}

fn begins_with_digit(text: &str, radix: u32) -> bool {
    text.starts_with(|c: char| c.is_digit(radix))
}

/// The base that a number such as `0xff` or `16'ff` names, and the length of the part that names it.
fn base(text: &str) -> Option<(u32, usize)> {
    let (radix, length) = match text.as_bytes() {
        [b'0', b'x', ..] => (16, 2),
        [b'0', b'o', ..] => (8, 2),
        [b'0', b'b', ..] => (2, 2),
        [_, b'\'', ..] => (text[..1].parse().ok()?, 2),
        [_, b'0'..=b'9', b'\'', ..] => (text[..2].parse().ok()?, 3),
        _ => return None,
    };
    ((2..=36).contains(&radix) && begins_with_digit(&text[length..], radix)).then_some((radix, length))
}

impl<'a> Lexer<'a> {
    /// Takes a number, and returns it in decimal without leading zeros. `0'a` is the code of `a`.
    pub fn number(&mut self) -> Result<Cow<'a, str>, Fault> {
        let start = self.at;
        let rest = self.rest();
        if let Some(character) = rest.strip_prefix("0'").and_then(|rest| rest.chars().next()) {
            self.at += 2 + character.len_utf8() + usize::from(rest.starts_with("0\'\'\'"));
            let code = if character == '\\' { self.escape()? } else { Some(character) };
            return Ok(u32::from(code.unwrap_or('\n')).to_string().into());
        }
        if let Some((radix, length)) = base(rest) {
            self.at += length;
            return Ok(BigInt::parse_bytes(self.digits(radix).as_bytes(), radix)
                .unwrap_or_default()
                .to_string()
                .into());
        }
        let whole = self.digits(10);
        if self.rest().strip_prefix('r').is_some_and(|rest| begins_with_digit(rest, 10)) {
            self.at += 1;
            self.digits(10);
            return Err(self.refuse(start..self.at, "a rational number", "divide with `/` for a float"));
        }
        match whole {
            Cow::Owned(grouped) => Ok(without_leading_zeros(&grouped).to_owned().into()),
            Cow::Borrowed(_) if self.take_fraction_and_exponent() => self.float(start),
            Cow::Borrowed(whole) => Ok(without_leading_zeros(whole).into()),
        }
    }

    /// Takes digits, which may be in groups as in `1_000` and `1 000`. They are borrowed if there is only one group.
    fn digits(&mut self, radix: u32) -> Cow<'a, str> {
        let mut digits = Cow::Borrowed(self.take(|c| c.is_digit(radix)));
        loop {
            let rest = self.rest();
            let group = match rest.as_bytes() {
                [b'_', ..] => rest[1..].trim_start(),
                [b' ', b'0'..=b'9', ..] => &rest[1..],
                _ => return digits,
            };
            if !begins_with_digit(group, radix) {
                return digits;
            }
            self.at += rest.len() - group.len();
            digits.to_mut().push_str(self.take(|c| c.is_digit(radix)));
        }
    }

    /// Takes each of the two only if a digit follows its opening. Returns whether there was either.
    fn take_fraction_and_exponent(&mut self) -> bool {
        let start = self.at;
        for openings in [&["."][..], &["e", "E", "e-", "E-", "e+", "E+"]] {
            let fits =
                |opening: &&&str| self.rest().strip_prefix(**opening).is_some_and(|rest| begins_with_digit(rest, 10));
            if let Some(opening) = openings.iter().find(fits) {
                self.at += opening.len();
                self.take(|c| c.is_ascii_digit());
            }
        }
        self.at > start
    }

    /// The float whose digits were just taken, from the offset `start`.
    fn float(&mut self, start: usize) -> Result<Cow<'a, str>, Fault> {
        if self.rest().starts_with("Inf") || self.rest().starts_with("NaN") {
            return Err(self.refuse(start..self.at + 3, "an infinite or undefined float", ""));
        }
        match self.content[start..self.at].parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(Number::Float(value).to_string().into()),
            _ => Err(Fault::new(start..self.at, "this number is too large", "")),
        }
    }

    /// Takes the escape after a backslash, and returns its character. A line end and `\c` stand for none, and skip the
    /// spacing after them.
    fn escape(&mut self) -> Result<Option<char>, Fault> {
        let start = self.at - 1;
        let c = self.rest().chars().next().unwrap_or('?');
        self.at = self.content.len().min(self.at + if c.is_digit(8) { 0 } else { c.len_utf8() });
        let code = match c {
            '\n' | 'c' => {
                self.take(|next| next.is_whitespace() && next != c);
                return Ok(None);
            }
            'x' | '0'..='7' => {
                let radix = if c == 'x' { 16 } else { 8 };
                let digits = self.take(|c| c.is_digit(radix));
                self.at += usize::from(self.rest().starts_with('\\'));
                u32::from_str_radix(digits, radix).ok()
            }
            'u' | 'U' => {
                let digits = self.rest().get(..if c == 'u' { 4 } else { 8 }).unwrap_or_default();
                self.at += digits.len();
                u32::from_str_radix(digits, 16).ok().filter(|_| begins_with_digit(digits, 16))
            }
            '\\' | '\'' | '"' | '`' => Some(c.into()),
            // The codes of `\a`, `\b` and so on to `\r`, of the escape character `\e`, and of the space `\s`.
            _ => "abtnvfres".find(c).map(|index| [7, 8, 9, 10, 11, 12, 13, 27, 32][index]),
        };
        let unknown = || Fault::new(start..self.at, "this is no escape of Prolog's", "for a backslash, write two");
        code.and_then(char::from_u32).map(Some).ok_or_else(unknown)
    }

    /// Takes quoted text, from after its opening quote to after its closing one, and returns it without escapes.
    pub fn text(&mut self, quote: char) -> Result<Cow<'a, str>, Fault> {
        let start = self.at - 1;
        let mut text = Cow::Borrowed("");
        loop {
            text += self.take(|c| c != quote && c != '\\' && c != '\n');
            let c = self.rest().chars().next().ok_or_else(|| unclosed(start))?;
            self.at += 1;
            if c == '\\' {
                text.to_mut().extend(self.escape()?);
            } else if c == '\n' {
                self.long_quotation.get_or_insert(start);
                text.to_mut().push(c);
            } else if self.rest().starts_with(quote) {
                self.at += 1;
                text.to_mut().push(quote);
            } else {
                return Ok(text);
            }
        }
    }
}

fn without_leading_zeros(digits: &str) -> &str {
    let zeros = digits.len() - digits.trim_start_matches('0').len();
    &digits[zeros.min(digits.len() - 1)..]
}
