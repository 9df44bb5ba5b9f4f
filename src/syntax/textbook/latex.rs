//! Reading LaTeX as it prints: `\forall x` as `∀ x`.
//!
//! Each command is overwritten with its sign and padded with spaces to the same number of bytes. So the grammar needs
//! to know no command, and every offset still points into the text as it was written.

use std::borrow::Cow;

use pest::Parser;

use super::parse::{Grammar, Rule};

/// Stands for a `~` among LaTeX commands, which may be a space or a negation. No rule of the grammar takes it.
pub const TIE: &str = "\u{7F}";

/// Stands for the `!` of `!A`, by which the Open Logic Project means any formula. No rule of the grammar takes it.
pub const METAVARIABLE: &str = "\u{1C}";

/// Commands that only the Open Logic Project has.
const OPEN_LOGIC: [&str; 7] = ["\\lif", "\\lforall", "\\lexists", "\\lfalse", "\\ltrue", "\\Entails", "\\Proves"];

/// Each sign, and the commands that print it. Those such as `\lif` are the Open Logic Project's, and those such as
/// `\eif` are from the book *forall x*.
const SIGNS: [(&str, &str); 37] = [
    ("∀", "forall lforall"),
    ("∃", "exists lexists"),
    ("¬∃", "nexists"),
    ("¬", "neg lnot sim enot"),
    ("∧", "land wedge eand"),
    ("•", "bullet"),
    ("∨", "lor vee eor"),
    ("⊕", "oplus veebar"),
    ("→", "to rightarrow Rightarrow longrightarrow Longrightarrow implies supset lif eif limp limplies"),
    ("←", "gets leftarrow Leftarrow longleftarrow Longleftarrow impliedby"),
    ("↔", "iff leftrightarrow Leftrightarrow longleftrightarrow Longleftrightarrow equiv liff eiff"),
    ("⊤", "top ltrue"),
    ("⊥", "bot perp lfalse ered"),
    ("□", "Box square"),
    ("⊢", "vdash proves Proves"),
    ("⊨", "models vDash entails Entails"),
    ("∴", "therefore"),
    ("=", "eq"),
    ("≠", "ne neq"),
    ("<", "lt"),
    (">", "gt"),
    ("≤", "le leq leqslant"),
    ("≥", "ge geq geqslant"),
    ("∈", "in"),
    ("∉", "notin"),
    ("⊆", "subseteq"),
    ("⊂", "subset"),
    ("∪", "cup"),
    ("∩", "cap"),
    ("∅", "emptyset varnothing"),
    ("·", "cdot"),
    ("×", "times"),
    ("*", "ast"),
    ("∘", "circ"),
    ("|", "mid"),
    (":", "colon"),
    ("", "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr quad qquad displaystyle Obj"),
];

/// The Greek letters in the order of the alphabet, in which Unicode has them too.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho varsigma \
                     sigma tau upsilon phi chi psi omega";

/// The commands that only choose a typeface for their argument.
const FACES: &str = "text textit textrm textsf texttt textbf textsc mbox emph \
                     mathit mathrm mathsf mathtt mathbf mathcal operatorname Obj";

fn position(list: &str, name: &str) -> Option<usize> {
    list.split(' ').position(|item| item == name)
}

fn greek(name: &str) -> Option<String> {
    let name = if name == "varsigma" { name } else { name.strip_prefix("var").unwrap_or(name) };
    let letter = char::from_u32('α' as u32 + position(GREEK, &name.to_lowercase())? as u32)?;
    Some(if name.starts_with(char::is_uppercase) { letter.to_uppercase().collect() } else { letter.into() })
}

/// What is between the braces that `text` begins with, if that has no further braces.
fn argument(text: &str) -> Option<&str> {
    text.strip_prefix('{')?.split_once('}').map(|(inner, _)| inner).filter(|inner| !inner.contains('{'))
}

/// What is between the brackets that `text` begins with, translated, and what follows them.
fn translated_argument(text: &str, [open, close]: [char; 2]) -> Option<(Cow<'_, str>, &str)> {
    const DEEPEST: i32 = 3;
    let inner = text.strip_prefix(open)?;
    let mut depth = 1;
    let end = inner.find(|c| {
        depth += i32::from(c == open) - i32::from(c == close);
        depth == 0 || depth > DEEPEST
    })?;
    (depth == 0).then(|| (translate(&inner[..end]), &inner[end + 1..]))
}

/// What `\lforall[x]`, `\eq[a][b]` or `\Atom{P}{a}` prints, and what follows it. `rest` is the text after the command's
/// name. The second bracket of `\lforall[x][…]` stays, as it is the quantifier's scope.
fn with_arguments<'a>(name: &str, rest: &'a str) -> Option<(String, &'a str)> {
    const SQUARE: [char; 2] = ['[', ']'];
    const CURLY: [char; 2] = ['{', '}'];
    let (sign, brackets, rest) = match (name, rest.chars().next()?) {
        ("lforall", _) => ("∀", SQUARE, rest),
        ("lexists", '!') => ("∃!", SQUARE, &rest[1..]),
        ("lexists", _) => ("∃", SQUARE, rest),
        ("eq", '/') if !rest[1..].starts_with('[') => return Some(("≠".into(), &rest[1..])),
        ("eq", '/') => ("≠", SQUARE, &rest[1..]),
        ("eq", _) => ("=", SQUARE, rest),
        ("Atom" | "atom", _) => ("", CURLY, rest),
        _ => return None,
    };
    let (first, rest) = translated_argument(rest, brackets)?;
    if sign.starts_with(['∀', '∃']) {
        return Some((format!("{sign}{} ", first.trim()), rest));
    }
    let (second, rest) = translated_argument(rest, brackets)?;
    let printed =
        if sign.is_empty() { format!("{}({second})", first.trim()) } else { format!("({first}{sign}{second})") };
    Some((printed, rest))
}

/// Whether the line's dollar signs are existential quantifiers, as in `$xFx`. One that closes a formula of LaTeX has no
/// variable after it.
fn has_dollar_quantifiers(line: &str) -> bool {
    line.split('$').skip(1).all(|after| after.starts_with(|c| matches!(c, 's'..='z')))
}

/// What the command at the start of `text` prints, and the command's length in bytes.
fn command(text: &str) -> Option<(Cow<'_, str>, usize)> {
    let length = text[1..].bytes().take_while(u8::is_ascii_alphabetic).count() + 1;
    let name = &text[1..length];
    let rest = &text[length..];
    if name.is_empty() {
        let printed = match rest.chars().next()? {
            ',' | ';' | ':' | '!' | ' ' | '(' | ')' | '[' | ']' => "",
            '{' | '}' | '&' => &rest[..1],
            '\\' => "\n",
            _ => return None,
        };
        return Some((printed.into(), 2));
    }
    if let Some((printed, after)) = with_arguments(name, rest) {
        return Some((printed.into(), text.len() - after.len()));
    }
    let after_space = rest.trim_start_matches(' ');
    match (name, argument(rest)) {
        ("not", _) if after_space.starts_with('=') => Some(("≠".into(), text.len() - after_space.len() + 1)),
        ("not", _) if after_space.starts_with("\\in") => Some(("∉".into(), text.len() - after_space.len() + 3)),
        ("mathbb", Some(set)) => Some((["ℕ", "ℤ", "ℚ", "ℝ", "ℂ"][position("N Z Q R C", set)?].into(), length + 3)),
        (_, Some(inner)) if position(FACES, name).is_some() => {
            Some((inner.replace("\\_", "_").into(), length + inner.len() + 2))
        }
        (_, inner) => match SIGNS.iter().find(|(_, commands)| position(commands, name).is_some()) {
            Some(&(sign, _)) => Some(match inner {
                Some(variable) if matches!(sign, "∀" | "∃") => {
                    (format!("{sign}{variable} ").into(), length + variable.len() + 2)
                }
                _ => (sign.into(), length),
            }),
            None => Some((greek(name)?.into(), length)),
        },
    }
}

/// Cuts a line into commands, names and single characters. Each comes as what it prints, and its length as written.
fn pieces(line: &str) -> Vec<(Cow<'_, str>, usize)> {
    let mut pieces = Vec::new();
    let mut rest = line;
    let mut depth = 0;
    let mut is_comment = false;
    let has_command =
        line.match_indices('\\').any(|(at, _)| command(&line[at..]).is_some_and(|(_, length)| length > 2));
    let has_dollars = has_command || line.matches('$').count().is_multiple_of(2) && !has_dollar_quantifiers(line);
    let is_open_logic = has_command && OPEN_LOGIC.iter().any(|command| line.contains(command));
    while let Some(first) = rest.chars().next() {
        let same = |length: usize| (Cow::from(&rest[..length]), length);
        depth += i32::from(first == '(') - i32::from(first == ')');
        is_comment |= ["%", "#", "//", ":::"].iter().any(|mark| rest.starts_with(mark));
        let (printed, length) = match first {
            // In a comment `\\` stays, because as a line break it would end the comment.
            '\\' if is_comment && rest.starts_with("\\\\") => same(2),
            '/' if rest.starts_with("/\\") => same(2),
            '\\' => command(rest).unwrap_or_else(|| same(1)),
            '$' if has_dollars && depth <= 0 => ("".into(), 1),
            '~' if has_command => (TIE.into(), 1),
            '!' if is_open_logic && rest[1..].starts_with(char::is_uppercase) => (METAVARIABLE.into(), 1),
            '^' if rest.starts_with("^{-1}") => ("⁻¹".into(), 5),
            _ if first.is_alphanumeric() || "_'\"‘“„".contains(first) => {
                name(rest).unwrap_or_else(|| same(first.len_utf8()))
            }
            _ => same(first.len_utf8()),
        };
        rest = &rest[length..];
        pieces.push((printed, length));
    }
    pieces
}

/// A name, quoted or not, with any `\_` and `_{…}` in it.
fn name(text: &str) -> Option<(Cow<'_, str>, usize)> {
    let mut length = Grammar::parse(Rule::name, text).ok()?.as_str().len();
    if !text.starts_with(|c: char| c.is_alphanumeric() || c == '_') {
        return Some((text[..length].into(), length));
    }
    while let Some(more) = text[length..].strip_prefix("\\_") {
        length += 2 + more.find(|c: char| !c.is_alphanumeric()).unwrap_or(more.len());
    }
    let stem = text[..length].replace("\\_", "_");
    let index = argument(&text[length..]);
    Some(match index.filter(|index| stem.ends_with('_') && index.chars().all(char::is_alphanumeric)) {
        Some(index) => (format!("{stem}{index}  ").into(), length + index.len() + 2),
        None => (stem.into(), length),
    })
}

/// The text with each LaTeX command replaced. It is borrowed if it can have none.
pub fn translate(content: &str) -> Cow<'_, str> {
    let may_have_latex = |text: &str| text.contains('\\') || text.contains('$') || text.contains('{');
    if !may_have_latex(content) {
        return content.into();
    }
    let mut translated = String::with_capacity(content.len());
    for line in content.split_inclusive('\n') {
        if !may_have_latex(line) {
            translated.push_str(line);
            continue;
        }
        for (printed, length) in pieces(line) {
            // The padding goes on the left, so that `\exists!` and `\alpha_1` stay whole.
            translated.extend(std::iter::repeat_n(' ', length - printed.len()));
            translated.push_str(&printed);
        }
    }
    translated.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_sign_is_longer_than_its_command() {
        let commands = SIGNS.iter().flat_map(|(_, commands)| commands.split(' ')).chain(GREEK.split(' '));
        for text in commands.map(|name| format!("\\{name}")) {
            assert!(translate(&text).len() == text.len() && !translate(&text).contains('\\'), "{text}");
        }
    }

    #[test]
    fn what_is_not_latex_stays() {
        for text in ["p('\\to', \"$a$\")", "p/\\top \\/ a \\= b", "price($5, $6)", "∀x{~P(x)}", "'it''s \\in'"] {
            assert_eq!(translate(text), text);
        }
    }
}
