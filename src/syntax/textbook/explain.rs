//! From a failure of the grammar to a message.

use pest::Parser;
use pest::error::{Error, ErrorVariant, InputLocation};

use super::hints::{self, Failure};
use super::latex::{METAVARIABLE, TIE};
use super::lookalikes::calls::Call;
use super::parse::{Grammar, Rule};
use super::tree::Span;
use crate::syntax::diagnostic::Fault;

/// A message of its own for a well-known mistake, such as Prolog's cut, at or just before the offset where parsing
/// failed.
fn known_mistake(content: &str, at: usize) -> Option<Fault> {
    let rest = content[at..].trim_start_matches([' ', '\t']);
    let before = content[..at].trim_end();
    let at = content.len() - rest.len();
    let fault = |length: usize, message: &str, hint: &str| Some(Fault::new(at..at + length, message, hint));
    let is_evaluation = rest.starts_with("is ")
        && rest.lines().next().is_some_and(|line| line.contains(|c: char| c.is_ascii_digit() || "+*/".contains(c)));
    if rest.starts_with("\\+") {
        let hint = "`\\+ p` says that p cannot be proved; `~p` says that p is false, and must itself follow from what is known";
        fault(2, "negation as failure is not first-order logic", hint)
    } else if before.ends_with('!')
        && before.contains(":-")
        && (rest.starts_with([',', '.', ';', ')']) || rest.is_empty())
    {
        let hint = "remove it: every rule that applies is used";
        Some(Fault::new(before.len() - 1..before.len(), "Prolog's cut is not first-order logic", hint))
    } else if rest.starts_with("/*") {
        fault(2, "this comment is never closed", "end it with `*/`")
    } else if rest.starts_with(TIE) {
        fault(1, "`~` is a space in LaTeX, and elsewhere a negation", "write `\\,` or `\\neg`")
    } else if rest.starts_with(METAVARIABLE) {
        let message = "with the Open Logic Project's commands, `!A` stands for any formula, and elsewhere for `not A`";
        fault(1, message, "leave the `!` out, or write `\\lnot`")
    } else if rest.starts_with(['\'', '"', '‘', '“'])
        && !before.ends_with(')')
        && Grammar::parse(Rule::name, rest).is_err()
    {
        fault(0, "this quotation is not closed on its line", "add the closing quote")
    } else {
        let operator =
            ["=:=", "=\\="].into_iter().find(|sign| rest.starts_with(sign)).or(is_evaluation.then_some("is"))?;
        let hint = "numerals are ordinary constants: state what you need of them, as in `1 + 1 = 2`";
        fault(operator.len(), &format!("`{operator}` is arithmetic, which is not first-order logic"), hint)
    }
}

/// The error for a statement that begins as `AND(P, Q)` does.
fn misspelt_call(content: &str, start: usize) -> Option<Fault> {
    let rest = &content[start..];
    let word = &rest[..rest.len() - rest.trim_start_matches(char::is_alphabetic).len()];
    let is_call = matches!(Call::named(word)?, Call::Connective(_)) && rest[word.len()..].starts_with('(');
    let spelling = word[..1].to_uppercase() + &word[1..].to_lowercase();
    (is_call && word != spelling).then(|| {
        let hint = format!("as a call it is written `{spelling}(P, Q)`; for a predicate, write '{word}'");
        Fault::new(start..start + word.len(), format!("`{word}` needs a formula before it"), hint)
    })
}

/// Words pest's error about the statement at `start` as "expected …, found …", with a hint if one fits.
pub fn explain(content: &str, start: usize, error: &Error<Rule>) -> Fault {
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else { return Fault::too_deep(start) };
    let at = start + offset;
    if let Some(fault) = known_mistake(content, at).or_else(|| misspelt_call(content, start)) {
        return fault;
    }
    let wants = |rule| positives.contains(&rule);
    let wants_formula =
        [Rule::statement, Rule::formula, Rule::enclosed, Rule::not, Rule::atom, Rule::group, Rule::truth]
            .into_iter()
            .any(wants);
    let wants_term = !wants_formula && [Rule::application, Rule::name, Rule::lone_term].into_iter().any(wants);
    let wants_variable = !wants_formula && wants(Rule::variable);
    let is_unclosed = [Rule::close_round, Rule::close_square, Rule::close_curly].into_iter().any(wants);
    let wants_end = !wants_formula && !is_unclosed && (wants(Rule::and) || wants(Rule::end));
    let expectations = [
        (wants_formula, "a formula"),
        (wants_term, "a term"),
        (wants_variable, "a variable"),
        (wants(Rule::substitution), "a substitution such as `{x = a}`"),
        (wants(Rule::binds), "`=` or `/`"),
        (wants(Rule::and), "a connective"),
        (wants(Rule::separator), "`,`"),
        (wants(Rule::close_round), "`)`"),
        (wants(Rule::close_square), "`]`"),
        (wants(Rule::close_curly), "`}`"),
        (wants_end, "the end of the statement"),
    ];
    let words = expectations.iter().filter(|(is_wanted, _)| *is_wanted).map(|&(_, words)| words).collect();
    // A bracket left open at the end of a line is to blame, not what the next line begins with.
    let written = start + content[start..at].trim_end().len();
    let at = if is_unclosed && content[written..at].contains('\n') {
        written + content[written..].find('\n').unwrap_or(0)
    } else {
        at
    };
    let failure = Failure {
        before: content[start..at].trim_end(),
        rest: content[at..].lines().next().unwrap_or_default().trim(),
        is_glued: !content[..at].ends_with(char::is_whitespace),
        wants_formula,
        wants_variable,
        is_in_term: wants_term || wants(Rule::separator),
    };
    let hint = if wants(Rule::binds) { None } else { hints::hint(&failure) };
    Fault::expected(content, at, words, &hint.unwrap_or_default())
}

/// The error for a formula in brackets before a sign that joins terms, as in `(P & Q) > R`. `rest` is what follows the
/// bracket.
pub fn formula_as_term(content: &str, rest: Span) -> Option<Fault> {
    const SIGNS: [(&str, &str); 6] = [
        (">", "for `implies`, write `->`"),
        ("=", "for `if and only if`, write `<->`"),
        ("!=", "for `exclusive or`, write `xor`"),
        ("·", "for `and`, write `•` or `&`"),
        ("⋅", "for `and`, write `•` or `&`"),
        ("/", "for `therefore`, write `∴`"),
    ];
    let written = rest.of(content).trim_start();
    let (sign, hint) = SIGNS.into_iter().find(|(sign, _)| written.starts_with(sign))?;
    let at = rest.end as usize - written.len();
    Some(Fault::new(at..at + sign.len(), format!("this `{sign}` joins terms, but a formula stands before it"), hint))
}

/// The error for a term such as `x * y` where a formula must stand.
pub fn term_as_formula(content: &str, span: Span) -> Fault {
    let written: String = span.of(content).chars().take(60).collect();
    let hint = if let Some(hint) = hints::connective_after_term(&content[span.end as usize..]) {
        hint
    } else if written.contains(" / ") && written.starts_with(char::is_uppercase) {
        "for `therefore`, write `∴`"
    } else if written.starts_with('[') {
        ""
    } else if written.starts_with(|c: char| c.is_uppercase() || c == '(') {
        "operators join terms; between formulas write `&` for and, `|` for or, and `~` for not"
    } else {
        "say something of it, as in `x * y = z` or `P(x * y)`"
    };
    Fault::new(span.range(), format!("`{written}` is a term, not a formula"), hint)
}
