//! Which language a file is in: by its suffix where that names one, and else by its content.

use super::Text;
use super::diagnostic::Fault;
use crate::logic::Dialect;

const TPTP_KEYWORDS: [&str; 6] = ["fof", "cnf", "tff", "thf", "tcf", "tpi"];

pub fn has_suffix(text: &Text, suffixes: &[&str]) -> bool {
    text.name
        .rsplit_once('.')
        .is_some_and(|(_, found)| suffixes.iter().any(|suffix| found.eq_ignore_ascii_case(suffix)))
}

/// The text after any spacing, and after the comments of the languages that are read.
fn past_comments(mut rest: &str) -> &str {
    loop {
        rest = rest.trim_start();
        let end = if rest.starts_with("/*") {
            "*/"
        } else if rest.starts_with(['%', '#']) || rest.starts_with("//") {
            "\n"
        } else {
            return rest;
        };
        rest = rest.split_once(end).map_or("", |(_, after)| after);
    }
}

/// What follows `keyword(`, if the text begins with that.
fn arguments<'a>(text: &'a str, keyword: &str) -> Option<&'a str> {
    past_comments(text.strip_prefix(keyword)?).strip_prefix('(').map(past_comments)
}

fn past_word(text: &str) -> &str {
    past_comments(text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_'))
}

/// Whether the text begins with a TPTP statement or include. A fact such as `cnf(f, g).` does not count, as it has no
/// third argument.
fn begins_as_tptp(text: &str) -> bool {
    let past_argument = |rest| past_word(rest).strip_prefix(',').map(past_comments);
    let is_annotated = |rest| past_argument(rest).is_some_and(|role| past_word(role).starts_with([',', '-']));
    let mut annotated = TPTP_KEYWORDS.iter().filter_map(|keyword| arguments(text, keyword));
    annotated.any(|rest| rest.starts_with('\'') || is_annotated(rest))
        || arguments(text, "include").is_some_and(|rest| rest.starts_with('\''))
}

/// The rest of the text from the start of each line, without its indent.
fn lines(content: &str) -> impl Iterator<Item = &str> {
    let starts = std::iter::once(0).chain(content.match_indices('\n').map(|(at, _)| at + 1));
    starts.map(|start| content[start..].trim_start_matches([' ', '\t']))
}

/// Whether the offset `at` is outside comments, and first on its line or after a full stop.
fn begins_statement(content: &str, at: usize) -> bool {
    const LOOK_BACK: usize = 1_000;
    let near = &content[content.floor_char_boundary(at.saturating_sub(LOOK_BACK))..at];
    let line = near.rsplit('\n').next().unwrap_or_default().trim();
    (line.is_empty() || line.ends_with('.'))
        && !line.contains(['%', '#'])
        && !line.contains("//")
        && !near.rsplit("*/").next().is_some_and(|open| open.contains("/*"))
}

/// Whether some statement opens or closes one of Prover9's lists. A fact `formulas(x).` alone is not enough.
pub fn is_prover9(content: &str) -> bool {
    const LISTS: [&str; 6] = ["assumptions", "sos", "usable", "demodulators", "goals", "hints"];
    // `contains` is many times as quick as `match_indices`, and most files have neither word.
    let statements = |word: &'static str| {
        let places = content.contains(word).then(|| content.match_indices(word)).into_iter().flatten();
        places.filter(|&(at, _)| begins_statement(content, at)).map(|(at, _)| &content[at..])
    };
    let opens_list =
        |rest| arguments(rest, "formulas").is_some_and(|rest| LISTS.iter().any(|list| rest.starts_with(list)));
    let closes_list = |rest: &str| past_word(rest).starts_with('.') && rest.starts_with("end_of_list");
    let has_list = |word| statements(word).any(|rest| arguments(rest, word).is_some());
    statements("formulas").any(opens_list)
        || statements("end_of_list").any(closes_list)
            && ["formulas", "clauses", "list", "formula_list"].into_iter().any(has_list)
}

/// Whether this is a file of Prover9's settings alone, to be read with others.
fn has_prover9_settings(text: &Text) -> bool {
    let first = past_comments(&text.content);
    has_suffix(text, &["in", "p9"])
        && (["op", "redeclare", "if"].iter().any(|command| arguments(first, command).is_some())
            || first.starts_with("assign(max_")
            || first.starts_with("set(prolog_style_variables)"))
}

/// The language of a text. `Dialect::Native` is the textbook language, which is the default.
pub fn of(text: &Text) -> Dialect {
    let content = &text.content;
    if begins_as_tptp(past_comments(content))
        || has_suffix(text, &["p", "ax", "tptp"]) && lines(content).any(begins_as_tptp)
    {
        Dialect::Tptp
    } else if is_prover9(content) || has_prover9_settings(text) {
        Dialect::Prover9
    } else if has_suffix(text, &["pl", "dl", "lp", "pro"]) {
        Dialect::Prolog
    } else {
        Dialect::Native
    }
}

/// An error that names the language, if the text looks like a well-known one that `prove` does not read.
pub fn foreign(text: &Text) -> Option<Fault> {
    const SOUFFLE: [&str; 5] = [".decl ", ".type ", ".input ", ".output ", ".comp "];
    const SMT_LIB: [&str; 7] =
        ["(set-logic", "(set-info", "(set-option", "(declare-", "(define-fun", "(assert ", "(check-sat"];
    const KIF: [&str; 8] =
        ["(forall (?", "(exists (?", "(=> ", "(=>\n", "(<=> ", "(instance ", "(subclass ", "(documentation "];
    let is_dimacs = |line: &str| line.split_whitespace().take(2).eq(["p", "cnf"]);
    let content = &text.content;
    let (line, name, hint) = lines(content).find_map(|line| {
        let begins = |marks: &[&str]| marks.iter().any(|mark| line.starts_with(mark));
        let (name, hint) = if begins(&SOUFFLE) {
            ("Soufflé's Datalog", "remove the lines that begin with a dot, and give the variables capitals")
        } else if begins(&SMT_LIB) {
            ("SMT-LIB", "use an SMT solver, or write the problem in TPTP's fof")
        } else if begins(&KIF) {
            ("KIF", "write `(=> (P ?x) (Q ?x))` as `P(?x) -> Q(?x)`")
        } else if begins(&["begin_problem("]) {
            ("SPASS's DFG", "convert it to TPTP")
        } else if line.starts_with("p ") && is_dimacs(line) {
            ("DIMACS", "use a SAT solver, or write `1 -2 0` as `p1 | ~p2`")
        } else {
            return None;
        };
        Some((line, name, hint))
    })?;
    let at = content.len() - line.len();
    let end = at + line.find('\n').unwrap_or(line.len());
    Some(Fault::new(at..end, format!("this is {name}, which `prove` does not read"), hint))
}

/// Whether a file is TPTP, to judge by its name and its beginning.
pub fn is_tptp(file: &super::SourceFile) -> bool {
    const BYTES_EXAMINED: usize = 1 << 18;
    let beginning = String::from_utf8_lossy(&file.bytes[..file.bytes.len().min(BYTES_EXAMINED)]);
    let text = Text::new(file.name.clone(), None, beginning.trim_start_matches('\u{FEFF}').to_owned().into());
    of(&text) == Dialect::Tptp || past_comments(&text.content).is_empty() && has_suffix(&text, &["p", "ax", "tptp"])
}

/// The name of the language, if any, in which this predicate would be a keyword.
pub fn keyword(name: &str, arity: usize) -> Option<&'static str> {
    match (name, arity) {
        ("include", 1) => Some("TPTP"),
        (_, 3..=5) if TPTP_KEYWORDS.contains(&name) => Some("TPTP"),
        ("formulas" | "formula_list", 1) | ("end_of_list", 0) => Some("Prover9"),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::SourceFile;

    #[test]
    fn the_suffix_decides_unless_the_content_is_plain() {
        for (name, content, dialect) in [
            ("a.p", "oops\nfof(a, axiom, p).", Dialect::Tptp),
            ("a.p", "Man(socrates).", Dialect::Native),
            ("a.txt", "# note\n// note\nfof( % (1)\n a /* b) */, axiom, p).", Dialect::Tptp),
            ("a.pl", "cnf(a, axiom, p).", Dialect::Tptp),
            ("a.pl", "cnf(f, g).", Dialect::Prolog),
            ("a.LP", "p(a).", Dialect::Prolog),
            ("a.pl", "set(auto). formulas(sos). p. end_of_list.", Dialect::Prover9),
            ("a.in", "formulas(theory).\np.\nend_of_list.", Dialect::Prover9),
            ("a.in", "op(400, infix, @).", Dialect::Prover9),
            ("a.in", "set(a).\n% formulas(sos).\n/*\nformulas(goals).\n*/", Dialect::Native),
            ("a", "include(a).", Dialect::Native),
        ] {
            let text = SourceFile::text(name, content).decode(&mut Default::default()).unwrap();
            assert_eq!(of(&text), dialect, "{name}: {content}");
        }
    }
}
