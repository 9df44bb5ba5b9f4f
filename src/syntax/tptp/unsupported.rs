//! Recognising the features of typed TPTP that `prove` lacks: polymorphism, Boolean terms and arithmetic.
//!
//! They are found by scanning a statement's tokens before it is parsed, as the grammar would only report a syntax
//! error.

use crate::syntax::diagnostic::Fault;

/// An error about the first such feature, if the statement at `start` is typed and has one.
pub fn find(content: &str, start: usize) -> Option<Fault> {
    if !content[start..].starts_with("tff") && !content[start..].starts_with("tcf") {
        return None;
    }
    let mut at = start;
    let mut depth = 0;
    // The index of the current argument in `tff(name, role, formula, annotations)`.
    let mut argument = 0;
    let mut last_two = ["", ""];
    let mut is_declaration = false;
    loop {
        if content[at..].starts_with(|c: char| c.is_whitespace() || "%#/".contains(c)) {
            at = super::skip_gap(content, at);
        }
        let token = first_token(&content[at..])?;
        depth += i32::from(matches!(token, "(" | "[")) - i32::from(matches!(token, ")" | "]"));
        argument += i32::from(token == "," && depth == 1);
        is_declaration |= argument == 1 && token == "type";
        if argument > 2 || depth <= 0 && token == ")" || token == "." {
            return None;
        }
        if argument == 2
            && let Some(feature) = feature(token, last_two, is_declaration)
        {
            let message = format!("`{token}` belongs to TPTP's {feature}, which `prove` does not have");
            return Some(Fault::new(at..at + token.len(), message, "it reads tff and tcf with sorts alone"));
        }
        at += token.len();
        last_two = [last_two[1], token];
    }
}

/// The quotation, word or sign that `text` begins with. `None` at the end, and if a quotation is not closed.
#[inline]
fn first_token(text: &str) -> Option<&str> {
    let first = text.chars().next()?;
    let length = match first {
        '\'' | '"' => {
            let mut is_escaped = false;
            let closes = |c: char| {
                let was_escaped = is_escaped;
                is_escaped = c == '\\' && !was_escaped;
                c == first && !was_escaped
            };
            text[1..].find(closes)? + 2
        }
        _ if text.starts_with("!>") || text.starts_with("?*") => 2,
        _ => {
            let word_end = text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '$');
            word_end.unwrap_or(text.len()).max(first.len_utf8())
        }
    };
    Some(&text[..length])
}

/// The unsupported feature that a token of a formula or a type shows, given the two tokens `before` it.
#[inline]
fn feature(token: &str, before: [&str; 2], is_declaration: bool) -> Option<&'static str> {
    let is_sort_of_variable = !is_declaration && before[1] == ":" && before[0].starts_with(char::is_uppercase);
    match token {
        "!>" | "?*" => Some("polymorphism"),
        "$tType" if is_sort_of_variable || before[1] == "*" || before[1] == ">" => Some("polymorphism"),
        "$o" if is_sort_of_variable => Some("Boolean terms"),
        ">" | "*" if before[1] == "$o" => Some("Boolean terms"),
        ">" if before == ["$o", ")"] => Some("Boolean terms"),
        "$ite" | "$ite_f" | "$ite_t" | "$let" | "$let_tf" | "$let_ff" | "$let_tt" | "$let_ft" => {
            Some("Boolean terms and local definitions")
        }
        "$true" | "$false" | "$i" | "$o" | "$tType" | "$distinct" => None,
        _ if token.starts_with(|c: char| c.is_ascii_digit() || c == '$') && !token.starts_with("$$") => {
            Some("arithmetic")
        }
        _ => None,
    }
}
