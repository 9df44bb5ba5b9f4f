//! Naming the part of TPTP that a statement uses and `prove` lacks, such as arithmetic or polymorphism.
//!
//! The grammar and `formula` read only what they list, and refuse all else. But to them `$int` is just an unknown sort,
//! and `!>` a syntax error. So the tokens of a refused statement are scanned here, to give the true reason.

use std::ops::Range;

use crate::syntax::diagnostic::Fault;

pub const ARITHMETIC: &str = "arithmetic";
const POLYMORPHISM: &str = "polymorphism";
pub const BOOLEAN_TERMS: &str = "Boolean terms";
const OTHER_LOGICS: &str = "non-classical logics";

/// The words and signs that belong to a feature wherever they stand.
const FEATURES: [(&str, &str); 9] = [
    (
        ARITHMETIC,
        "$int $rat $real $less $lesseq $greater $greatereq $is_int $is_rat $uminus $sum $difference $product \
         $quotient $quotient_e $quotient_t $quotient_f $remainder_e $remainder_t $remainder_f $floor $ceiling \
         $truncate $round $abs $to_int $to_rat $to_real",
    ),
    (POLYMORPHISM, "!> ?*"),
    ("Boolean terms and local definitions", "$ite $ite_f $ite_t $let $let_tf $let_ff $let_tt $let_ft :="),
    (
        OTHER_LOGICS,
        "{ [.] <.> (.) $box $dia $modal $alethic_modal $deontic_modal $epistemic_modal $doxastic_modal \
         $temporal_instant $world $in_world $local_world $accessible_world",
    ),
    ("higher-order logic", "@ ^"),
    ("subtypes", "<<"),
    ("back-quoted names", "`"),
    ("meta-level definitions", "=="),
    ("epsilon terms", "#"),
];

/// The signs of more than one character. None begins with an earlier one.
const LONG_SIGNS: [&str; 16] =
    ["-->", "<=>", "<~>", "[.]", "<.>", "(.)", "=>", "<=", "~|", "~&", "!=", "!>", "?*", "<<", "==", ":="];
/// What can stand only in a formula, and in no term.
const OF_FORMULAS: [&str; 15] =
    ["~", "&", "|", "=>", "<=", "<=>", "<~>", "~|", "~&", "!", "?", "=", "!=", "$true", "$false"];

/// The error for something that belongs to a feature.
pub fn fault(span: Range<usize>, written: &str, feature: &str) -> Fault {
    let message = format!("`{written}` belongs to TPTP's {feature}, which `prove` does not have");
    Fault::new(span, message, "it reads fof and cnf, and tff and tcf with sorts alone")
}

/// An error about the first such feature in the statement at `start`, if it has one and its brackets match.
pub fn find(content: &str, start: usize) -> Option<Fault> {
    let tokens = tokens(content, start)?;
    let texts: Vec<&str> = tokens.iter().map(|span| &content[span.clone()]).collect();
    let (index, feature) = match texts[..] {
        [_, "(", _, ",", "logic", ..] => (4, OTHER_LOGICS),
        [_, "(", _, ",", "type", "-", subrole, ..] if subrole.contains("datatype") => (6, "data types"),
        [language @ ("fof" | "cnf" | "tff" | "tcf"), "(", _, ",", role, ",", ..] => {
            let scanner = Scanner {
                is_typed: language.starts_with('t'),
                is_declaration: role == "type",
                is_sequent: texts.contains(&"-->"),
            };
            scanner.first_feature(&texts, 6)?
        }
        _ => return None,
    };
    Some(fault(tokens[index].clone(), texts[index], feature))
}

/// The tokens of a statement, up to the end of its formula. `None` if a bracket or a quotation is not closed.
fn tokens(content: &str, start: usize) -> Option<Vec<Range<usize>>> {
    let mut tokens = Vec::new();
    let mut at = start;
    let mut depth = 0;
    let mut commas = 0;
    loop {
        let token = first_token(&content[at..]).filter(|&token| token != ".")?;
        depth += i32::from(matches!(token, "(" | "[")) - i32::from(matches!(token, ")" | "]"));
        commas += i32::from(token == "," && depth == 1);
        if commas > 2 || depth <= 0 && token == ")" {
            return Some(tokens);
        }
        tokens.push(at..at + token.len());
        at = super::skip_gap(content, at + token.len());
    }
}

/// The quotation, number, word or sign that `text` begins with. `None` at the end, and if a quotation is not closed.
fn first_token(text: &str) -> Option<&str> {
    let first = text.chars().next()?;
    let run = |is_part: &dyn Fn(char) -> bool| text.find(|c| !is_part(c)).unwrap_or(text.len());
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
        '0'..='9' => run(&|c| c.is_ascii_alphanumeric() || c == '.' || c == '/'),
        _ => match LONG_SIGNS.iter().find(|&&sign| text.starts_with(sign)) {
            Some(sign) => sign.len(),
            None => run(&|c| c.is_ascii_alphanumeric() || c == '_' || c == '$').max(first.len_utf8()),
        },
    };
    Some(&text[..length])
}

fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_lowercase() || c == '\'' || c == '$')
}

/// What decides which feature a token belongs to, besides its neighbours.
struct Scanner {
    is_typed: bool,
    is_declaration: bool,
    is_sequent: bool,
}

impl Scanner {
    /// The first token from `start` on that belongs to a feature, and that feature.
    fn first_feature(&self, tokens: &[&str], start: usize) -> Option<(usize, &'static str)> {
        // For each round bracket that is open, whether it holds terms.
        let mut brackets: Vec<bool> = Vec::new();
        for (index, &token) in tokens.iter().enumerate().skip(start) {
            let before = [tokens[index - 2], tokens[index - 1]];
            let is_in_term = brackets.last() == Some(&true);
            if let Some((feature, _)) = FEATURES.iter().find(|(_, words)| words.split(' ').any(|word| word == token)) {
                return Some((index, feature));
            } else if self.is_typed
                && let Some(feature) = self.by_position(before, &tokens[index..], is_in_term)
            {
                return Some((index, feature));
            }
            match token {
                "(" => brackets.push(is_in_term || is_name(before[1]) || matches!(before[1], "=" | "!=")),
                ")" => _ = brackets.pop(),
                _ => {}
            }
        }
        None
    }

    /// The feature that the first of the `rest` of a typed statement's tokens shows by where it stands.
    fn by_position(&self, before: [&str; 2], rest: &[&str], is_in_term: bool) -> Option<&'static str> {
        let token = rest[0];
        let next = rest.get(1).copied().unwrap_or_default();
        let is_sort_of_variable = before[1] == ":" && before[0].starts_with(char::is_uppercase);
        let is_sort = is_sort_of_variable || self.is_declaration;
        let is_argument_sort = || rest.contains(&">");
        match token {
            "$tType" if is_sort_of_variable || before[1] == ">" || is_argument_sort() => Some(POLYMORPHISM),
            "$o" | "$oType" if is_sort_of_variable || is_argument_sort() => Some(BOOLEAN_TERMS),
            "$true" | "$false" if [before[1], next].iter().any(|&sign| sign == "=" || sign == "!=") => {
                Some(BOOLEAN_TERMS)
            }
            "[" if !matches!(before[1], "!" | "?") && (is_in_term || !self.is_sequent) => Some("tuples"),
            _ if is_sort && is_name(token) && next == "(" => Some(POLYMORPHISM),
            _ if is_in_term && OF_FORMULAS.contains(&token) => Some(BOOLEAN_TERMS),
            _ if token.starts_with(|c: char| c.is_ascii_digit()) => Some(ARITHMETIC),
            _ => None,
        }
    }
}
