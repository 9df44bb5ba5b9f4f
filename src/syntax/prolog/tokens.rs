//! Prolog's tokens. They are found by hand: a file can be millions of facts, and pest takes ten times as long.

use std::borrow::Cow;
use std::ops::Range;

use crate::logic::Number;
use crate::syntax::diagnostic::Fault;
use crate::syntax::source::Span;

#[derive(Clone, Debug, PartialEq)]
pub enum TokenKind<'a> {
    /// A word or a run of signs. Only this kind can be an operator.
    Name(&'a str),
    /// An atom in single quotes, as its symbol is named: see `atom_name`.
    Quoted(Cow<'a, str>),
    /// A number in its one canonical spelling.
    Number(Cow<'a, str>),
    /// The text between double quotes or back quotes, and which of the two it is.
    Text(Cow<'a, str>, char),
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
    pub content: &'a str,
    pub at: usize,
    /// The text is a formula that `prove` wrote, with logic's signs and perhaps the textbook's variables.
    pub is_exact: bool,
    /// `~` and `¬` are names by themselves, as they negate a goal.
    pub has_datalog_signs: bool,
    /// A token has been taken since the last full stop.
    is_in_sentence: bool,
    /// The last token can end an operand, so `//` is a division and not a comment.
    is_after_operand: bool,
    /// The last error was about something that SWI-Prolog reads and `prove` does not.
    pub has_refused: bool,
    /// The offset of the first quotation that went on over a line end.
    pub long_quotation: Option<usize>,
}

/// The directive or aggregate of clingo's that the text begins with, if it changes what a program means.
pub fn clingo_word(text: &str) -> Option<&str> {
    super::clingo::directive(text).filter(|word| !matches!(*word, "#show" | "#defined"))
}

/// The length of a block comment after its `/*`. Comments nest, as in SWI-Prolog. If that leaves the comment open, it
/// ends at the first `*/`, as in standard Prolog.
fn comment_length(inside: &str) -> Option<usize> {
    /// This keeps many open comments from each being searched to the end of the file.
    const DEEPEST: usize = 8;
    let mut depth = 1;
    for (at, pair) in inside.as_bytes().windows(2).enumerate() {
        match pair {
            b"*/" if depth == 1 => return Some(at + 2),
            b"*/" => depth -= 1,
            b"/*" if depth == DEEPEST => break,
            b"/*" => depth += 1,
            _ => {}
        }
    }
    inside.find("*/").map(|at| at + 2)
}

impl<'a> Lexer<'a> {
    pub fn new(content: &'a str, at: usize, is_exact: bool) -> Lexer<'a> {
        Lexer {
            content,
            at,
            is_exact,
            has_datalog_signs: false,
            is_in_sentence: false,
            is_after_operand: false,
            has_refused: false,
            long_quotation: None,
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.content[self.at..]
    }

    /// The error for a construct of SWI-Prolog's that `prove` does not have.
    pub fn refuse(&mut self, span: Range<usize>, what: &str, hint: &str) -> Fault {
        self.has_refused = true;
        Fault::new(span, format!("this is {what}, which `prove` does not have"), hint)
    }

    pub fn take(&mut self, fits: impl Fn(char) -> bool) -> &'a str {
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
                let message = format!("`{word}` belongs to answer set programming with clingo, and is no Prolog");
                let hint = "a file is read as clingo's if it has the suffix .lp, and only clingo's syntax";
                return Err(Fault::new(self.at..self.at + word.len(), message, hint));
            } else if rest.starts_with('%')
                || (rest.starts_with('#') || rest.starts_with("//")) && self.is_at_foreign_comment()
            {
                self.take(|c| c != '\n');
            } else if let Some(inside) = rest.strip_prefix("/*") {
                let unclosed = || Fault::new(self.at..self.at + 2, "this comment is never closed", "end it with `*/`");
                self.at += comment_length(inside).ok_or_else(unclosed)? + 2;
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
        let is_constraint = self.rest().starts_with('#') && self.rest()[1..].starts_with(['=', '<', '>', '\\', '/']);
        // Within a sentence, the sign is an atom or an operator unless words follow that no term could go on with.
        let after = self.rest().trim_start_matches(['#', '/']).trim_start_matches(' ');
        let word = after.split(|c| !is_word_part(c)).next().unwrap_or_default();
        let is_prose = !matches!(word, "" | "is" | "as" | "mod" | "rem" | "div" | "rdiv" | "xor");
        is_first && !is_constraint && (!self.is_in_sentence || is_prose && !self.is_after_operand)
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
            '0'..='9' => TokenKind::Number(self.number()?),
            _ if !c.is_ascii() && c.is_numeric() && !c.is_alphabetic() && !is_exact => {
                return Err(self.refuse(start..start + c.len_utf8(), "a digit of another script", "use 0 to 9"));
            }
            _ if is_word_part(c) || is_exact && c == '?' && after.starts_with(is_word_part) => {
                self.at += c.len_utf8();
                self.take(|c| is_word_part(c) || is_exact && "'′″’".contains(c));
                let word = &self.content[start..self.at];
                if c.is_uppercase() || c == '_' || c == '?' { TokenKind::Variable(word) } else { TokenKind::Name(word) }
            }
            '\'' | '"' | '`' => {
                self.at += 1;
                let text = self.text(c)?;
                if c == '\'' { TokenKind::Quoted(atom_name(text)) } else { TokenKind::Text(text, c) }
            }
            '.' if after.is_empty()
                || after.starts_with(|c: char| c.is_whitespace() || c == '%')
                || self.ends_clause(after) =>
            {
                self.at += 1;
                TokenKind::FullStop
            }
            '~' | '¬' if self.has_datalog_signs => {
                self.at += c.len_utf8();
                TokenKind::Name(&self.content[start..self.at])
            }
            _ if is_sign(c) && self.has_datalog_signs => TokenKind::Name(self.take(|c| is_sign(c) && c != '~')),
            _ if is_sign(c) => TokenKind::Name(self.take(is_sign)),
            _ => {
                self.at += if rest.starts_with("!=") { 2 } else { c.len_utf8() };
                let is_name = matches!(c, '!' | ';') || is_exact && "¬∧∨→↔⊕≠⊤⊥".contains(c);
                if is_name { TokenKind::Name(&self.content[start..self.at]) } else { TokenKind::Mark(c) }
            }
        };
        self.is_in_sentence = !matches!(kind, TokenKind::FullStop);
        self.is_after_operand = match kind {
            TokenKind::Name(_) => is_word_part(c),
            TokenKind::Mark(mark) => matches!(mark, ')' | ']' | '}'),
            _ => self.is_in_sentence,
        };
        Ok(Token { kind, span: Span::new(start as u32, self.at as u32) })
    }

    /// Whether a dot with no space after it is a full stop. Datalog is often written `p(a).p(b).`, and no term goes on
    /// in that way after a bracket.
    fn ends_clause(&self, after: &str) -> bool {
        self.content[..self.at].ends_with(')') && (after.starts_with(is_word_part) || after.starts_with("/*"))
    }
}
