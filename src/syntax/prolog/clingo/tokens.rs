//! The tokens of clingo's language, and a quick way past the plain facts that make up most of a large file.

use super::kinds::Kinds;
use crate::syntax::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Name(&'a str),
    Variable(&'a str),
    /// The digits, with a prefix such as `0x` if there is one.
    Number(&'a str),
    /// The text between the quotes, with its escapes.
    String(&'a str),
    /// `#show`, `#count` and the like.
    Directive(&'a str),
    /// An operator, a bracket or a full stop, and also whatever is no token of clingo's.
    Sign(&'a str),
    End,
}

/// The directive or aggregate that the text begins with. A comment such as `#count the nodes` is none.
pub fn directive(text: &str) -> Option<&str> {
    let length = text.strip_prefix('#')?.find(|c| !is_word_part(c)).map_or(text.len(), |length| length + 1);
    let (word, rest) = text.split_at(length);
    let next = rest.trim_start();
    let after_next = rest.trim_start_matches(' ').trim_start_matches(is_word_part);
    let is_prose = after_next.starts_with(' ') && after_next.trim_start_matches(' ').starts_with(char::is_alphabetic);
    let is_directive = match word {
        "#count" | "#sum" | "#min" | "#max" | "#minimize" | "#maximize" | "#minimise" | "#maximise" => {
            next.starts_with(['{', '+'])
        }
        "#const" => next.trim_start_matches(is_word_part).trim_start().starts_with('='),
        "#include" => next.starts_with(['"', '<']),
        "#script" | "#edge" => next.starts_with('('),
        "#show" | "#defined" | "#program" | "#external" | "#heuristic" | "#project" | "#theory" | "#true"
        | "#false" | "#inf" | "#sup" | "#infimum" | "#supremum" => !is_prose,
        _ => false,
    };
    is_directive.then_some(word)
}

fn is_word_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '\''
}

/// The length of the comment `%* … *%` that the text begins with. Such comments nest, and can hold a `%` comment.
fn block_comment(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut at = 0;
    loop {
        at += match text.as_bytes()[at..] {
            [] => return None,
            [b'*', b'%', ..] if depth == 1 => return Some(at + 2),
            [b'*', b'%', ..] => {
                depth -= 1;
                2
            }
            [b'%', b'*', ..] => {
                depth += 1;
                2
            }
            [b'%', ..] => text[at..].find('\n')?,
            _ => 1,
        };
    }
}

/// The length of the string that the text begins with.
fn string(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        at += match text.as_bytes()[at..] {
            [b'"', ..] => return Some(at + 1),
            [b'\\', b'\\' | b'"' | b'n', ..] => 2,
            [] | [b'\\' | b'\n', ..] => return None,
            _ => 1,
        };
    }
}

#[derive(Clone)]
pub struct Lexer<'a> {
    pub content: &'a str,
    pub at: usize,
    /// There was a token or a comment that Prolog does not have.
    pub is_unlike_prolog: bool,
    /// A comment `%*` was never closed. No later one is searched for its end.
    has_open_comment: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(content: &'a str, at: usize) -> Lexer<'a> {
        Lexer { content, at, is_unlike_prolog: false, has_open_comment: false }
    }

    pub fn rest(&self) -> &'a str {
        &self.content[self.at..]
    }

    /// Skips spacing and comments. As in a Prolog file, a line that begins with `#` and no directive is a comment.
    pub fn skip_gap(&mut self) {
        loop {
            let rest = self.rest().trim_ascii_start();
            self.at = self.content.len() - rest.len();
            let begins_line = || self.content[..self.at].trim_end_matches([' ', '\t']).ends_with('\n') || self.at == 0;
            if rest.starts_with("%*") && !self.has_open_comment {
                let Some(length) = block_comment(rest) else { return };
                let after = rest[length..].trim_start_matches([' ', '\t']);
                let ends_line = after.is_empty() || after.starts_with(['\n', '%']);
                self.is_unlike_prolog |= rest[..length].contains('\n') || !ends_line;
                self.at += length;
            } else if rest.starts_with('%') || rest.starts_with('#') && directive(rest).is_none() && begins_line() {
                self.at += rest.find('\n').unwrap_or(rest.len());
            } else {
                return;
            }
        }
    }

    pub fn next(&mut self) -> (Token<'a>, Span) {
        const PAIRS: [&str; 11] = [":-", ":~", "?-", "..", "**", "<=", ">=", "!=", "<>", "==", "%*"];
        self.skip_gap();
        let rest = self.rest();
        let word = &rest[..rest.find(|c| !is_word_part(c)).unwrap_or(rest.len())];
        // clingo lets a name begin with a prime, but that is far more likely an atom of Prolog's in quotes.
        let initial = word.trim_start_matches('_').chars().next();
        let (token, length) = match rest.chars().next() {
            None => (Token::End, 0),
            Some('0'..='9') => (Token::Number(word), word.len()),
            _ if word == "_" || initial.is_some_and(|c| c.is_ascii_uppercase()) => (Token::Variable(word), word.len()),
            _ if word == "not" => (Token::Sign(word), word.len()),
            _ if initial.is_some_and(|c| c.is_ascii_lowercase()) => (Token::Name(word), word.len()),
            Some('"') => string(rest).map_or((Token::Sign("\""), 1), |end| (Token::String(&rest[1..end - 1]), end)),
            Some('#') => directive(rest).map_or((Token::Sign("#"), 1), |word| (Token::Directive(word), word.len())),
            Some(c) => {
                // Within a statement, `?-` is a bitwise "or" and a minus.
                let is_first = || self.content[..self.at].trim_end_matches([' ', '\t']).ends_with(['\n', '.']);
                let is_pair =
                    PAIRS.iter().any(|pair| rest.starts_with(pair)) && (c != '?' || self.at == 0 || is_first());
                let length = if is_pair { 2 } else { c.len_utf8() };
                (Token::Sign(&rest[..length]), length)
            }
        };
        self.has_open_comment |= token == Token::Sign("%*");
        self.is_unlike_prolog |= matches!(token, Token::Directive(_) | Token::Sign("not" | "!=" | "<=" | ".."));
        self.at += length;
        (token, Span::new((self.at - length) as u32, self.at as u32))
    }
}

/// The predicate's name and the length, if the text begins with a fact that Prolog reads alike, as `e(a, f(-1), "b").`
/// is. Its arguments are described in `kinds`. `is_replaced` tells the names that `#const` defines.
pub fn plain_fact<'a>(
    text: &'a str,
    is_replaced: impl Fn(&str) -> bool,
    kinds: &mut Vec<Kinds>,
) -> Option<(&'a str, usize)> {
    /// A number of more digits may not fit clingo's integers.
    const MOST_DIGITS: usize = 9;
    let bytes = text.as_bytes();
    let past = |at: usize, fits: fn(&u8) -> bool| at + bytes[at..].iter().take_while(|&byte| fits(byte)).count();
    let past_word = |at| past(at, |byte| byte.is_ascii_alphanumeric() || *byte == b'_');
    let name = &text[..past_word(0)];
    if !bytes.first()?.is_ascii_lowercase() || bytes.get(name.len()) != Some(&b'(') {
        return None;
    }
    let mut at = name.len() + 1;
    let mut depth = 0;
    kinds.clear();
    loop {
        let start = past(at, |&byte| byte == b' ');
        let kind;
        (kind, at) = match bytes.get(start)? {
            b'a'..=b'z' => match past_word(start) {
                end if bytes.get(end) == Some(&b'(') => (Kinds::COMPOUND, end + 1),
                end if is_replaced(&text[start..end]) => return None,
                end => (Kinds::NAME, end),
            },
            b'"' => (Kinds::STRING, start + string(&text[start..])?),
            &first => {
                let digits = start + usize::from(first == b'-');
                let end = past(digits, u8::is_ascii_digit);
                let is_plain =
                    end == digits + 1 || (2..=MOST_DIGITS).contains(&(end - digits)) && bytes[digits] != b'0';
                (Kinds::NUMBER, is_plain.then_some(end)?)
            }
        };
        match kinds.last_mut() {
            Some(argument) if depth > 0 => *argument = argument.or(kind.enclosed()),
            _ => kinds.push(kind),
        }
        if kind == Kinds::COMPOUND {
            depth += 1;
            continue;
        }
        while bytes.get(at) == Some(&b')') && depth > 0 {
            depth -= 1;
            at += 1;
        }
        match bytes[at..] {
            [b',', ..] => at += 1,
            [b')', b'.', b'.', ..] => return None,
            [b')', b'.', ..] => return Some((name, at + 2)),
            _ => return None,
        }
    }
}
