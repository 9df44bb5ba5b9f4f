//! What the text of one cell stands for.

use std::borrow::Cow;

use crate::logic::Number;

/// The last is the minus sign of typesetters.
const SIGNS: [char; 3] = ['+', '-', '−'];

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn unsigned(cell: &str) -> &str {
    cell.strip_prefix(SIGNS).unwrap_or(cell)
}

/// The name of the number that a cell is. `007` is no number, as its zeros would be lost. Where semicolons separate the
/// cells, a comma is a decimal sign, unless it may group thousands.
#[inline]
pub fn number(cell: &str, separator: u8) -> Option<Cow<'_, str>> {
    let digits = unsigned(cell);
    match digits.as_bytes() {
        [b'0', b'0'..=b'9', ..] => return None,
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {}
        _ => return None,
    }
    let is_negative = digits.len() < cell.len() && !cell.starts_with('+');
    if is_digits(digits) {
        return Some(if is_negative && digits != "0" { format!("-{digits}").into() } else { digits.into() });
    }
    let has_decimal_comma = separator == b';' && digits.contains(',') && !may_be_grouped(cell, separator);
    let digits: Cow<str> = if has_decimal_comma { digits.replacen(',', ".", 1).into() } else { digits.into() };
    let value = digits.parse().ok().filter(|value: &f64| value.is_finite() && !digits.ends_with('.'))?;
    Some(Number::Float(if is_negative { -value } else { value }).to_string().into())
}

/// `2E10` may be a number with an exponent, or a code such as that of a room. `2E+10` and `2.0E10` are numbers.
#[inline]
pub fn may_be_code(cell: &str) -> bool {
    cell.split_once(['e', 'E']).is_some_and(|(before, after)| is_digits(before) && is_digits(after))
}

/// `1,234` and `1.234,5` may be grouped in thousands, and so may `1.234` where the comma is the decimal sign.
#[inline]
pub fn may_be_grouped(cell: &str, separator: u8) -> bool {
    let digits = unsigned(cell);
    if digits.len() < "1,234".len() || !digits.starts_with(|c| matches!(c, '1'..='9')) {
        return false;
    }
    let mut groups = digits.split([',', '.']);
    (separator == b';' || digits.contains(','))
        && groups.clone().all(is_digits)
        && groups.next().is_some_and(|first| first.len() <= 3)
        && groups.next().is_some_and(|second| second.len() == 3)
}

/// Whether a cell that is read as text is a number to a person, as `$5`, `12%`, `(0.25)` and `1 234,5` are.
#[inline]
pub fn resembles_number(cell: &str) -> bool {
    if cell.starts_with(char::is_alphabetic) || is_digits(unsigned(cell)) {
        return false;
    }
    let bare = cell.trim_matches(|c: char| c.is_whitespace() || SIGNS.contains(&c) || "()%$€£¥".contains(c));
    let groups: Vec<&str> = bare.split(|c: char| c.is_whitespace() || ",.'’．".contains(c)).collect();
    // The middle group of a date such as 31.01.2024 is not one of thousands.
    groups.iter().all(|group| !group.is_empty() && group.chars().all(char::is_numeric))
        && groups[..groups.len() - 1].iter().skip(1).all(|group| group.len() == 3)
}

/// Whether a cell is empty, or says in one of the usual ways that its value is not known.
pub fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 7] = ["n/a", "#n/a", "na", "nan", "null", "none", "unknown"];
    cell.chars().all(|c| "-–—?.".contains(c)) || WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Whether a cell has a value that is no number.
pub fn is_text(cell: &str, separator: u8) -> bool {
    number(cell, separator).is_none() && !is_missing(cell)
}
