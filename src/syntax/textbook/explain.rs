//! From a failure of the grammar to a message.

use pest::Parser;
use pest::error::{Error, ErrorVariant, InputLocation};

use super::hints::{self, Failure};
use super::latex::TIE;
use super::parse::{Grammar, Rule};
use super::tree::Span;
use crate::syntax::diagnostic::Fault;

/// What is better named than described as unexpected, at or just before the place where parsing failed.
fn known(content: &str, at: usize) -> Option<Fault> {
    let rest = content[at..].trim_start_matches([' ', '\t']);
    let (before, at) = (content[..at].trim_end(), content.len() - rest.len());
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

pub fn explain(content: &str, start: usize, error: &Error<Rule>) -> Fault {
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let ErrorVariant::ParsingError { positives, .. } = &error.variant else { return Fault::too_deep(start) };
    let at = start + offset;
    if let Some(fault) = known(content, at) {
        return fault;
    }
    let wants = |rule| positives.contains(&rule);
    let wants_formula =
        [Rule::statement, Rule::formula, Rule::not, Rule::atom, Rule::group, Rule::truth].into_iter().any(wants);
    let wants_term = !wants_formula && [Rule::application, Rule::name, Rule::lone_term].into_iter().any(wants);
    let closers = [(Rule::close_round, "`)`"), (Rule::close_square, "`]`"), (Rule::close_curly, "`}`")];
    let is_unclosed = closers.into_iter().any(|closer| wants(closer.0));
    let mut words = Vec::new();
    words.extend(wants_formula.then_some("a formula"));
    words.extend(wants_term.then_some("a term"));
    words.extend((!wants_formula && wants(Rule::variable)).then_some("a variable"));
    words.extend(wants(Rule::substitution).then_some("a substitution such as `{x = a}`"));
    words.extend(wants(Rule::binds).then_some("`=` or `/`"));
    words.extend(wants(Rule::and).then_some("a connective"));
    words.extend(wants(Rule::separator).then_some("`,`"));
    words.extend(closers.into_iter().filter(|closer| wants(closer.0)).map(|closer| closer.1));
    words.extend(
        (!wants_formula && !is_unclosed && (wants(Rule::and) || wants(Rule::end)))
            .then_some("the end of the statement"),
    );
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
        wants_variable: !wants_formula && wants(Rule::variable),
        is_in_term: wants_term || wants(Rule::separator),
    };
    Fault::expected(content, at, words, &hints::hint(&failure).filter(|_| !wants(Rule::binds)).unwrap_or_default())
}

pub fn term_as_formula(content: &str, span: Span) -> Fault {
    let written: String = span.of(content).chars().take(60).collect();
    let hint = if let Some(hint) = hints::connective_after_term(&content[span.1 as usize..]) {
        hint
    } else if written.starts_with('[') {
        ""
    } else if written.starts_with(|c: char| c.is_uppercase() || c == '(') {
        "operators join terms; between formulas write `&` for and, `|` for or, and `~` for not"
    } else {
        "say something of it, as in `x * y = z` or `P(x * y)`"
    };
    Fault::new(span.range(), format!("`{written}` is a term, not a formula"), hint)
}
