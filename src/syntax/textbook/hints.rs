//! Hints for the mistakes that beginners make. Where none is sure to fit, there is none.
//!
//! tests/cases/mistakes.toml has an example of each, with the fix that the hint leads to.

/// Where parsing failed.
pub struct Spot<'a> {
    /// The statement up to there, and the rest of the line.
    pub before: &'a str,
    pub rest: &'a str,
    /// No space lies between the two.
    pub is_glued: bool,
    pub wants_formula: bool,
    pub wants_variable: bool,
    pub is_in_term: bool,
}

fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn words(text: &str) -> Vec<&str> {
    text.split(|c| !is_word_part(c)).filter(|word| !word.is_empty()).collect()
}

fn is_one_of(word: &str, list: &str) -> bool {
    !word.is_empty() && list.split(' ').any(|item| item.eq_ignore_ascii_case(word))
}

fn is_letter(word: &str) -> bool {
    word.chars().count() == 1 && word.starts_with(char::is_alphabetic)
}

impl Spot<'_> {
    /// The words on each side, each empty if something else stands there.
    fn last(&self) -> &str {
        &self.before[self.before.trim_end_matches(is_word_part).len()..]
    }

    fn next(&self) -> &str {
        &self.rest[..self.rest.len() - self.rest.trim_start_matches(is_word_part).len()]
    }

    /// Whether the failure is at the start of one of these signs, or inside it.
    fn is_at(&self, signs: &[&str]) -> bool {
        let cuts = |sign: &str| {
            let mut halves = sign.char_indices().map(|(at, _)| sign.split_at(at));
            halves.any(|(read, unread)| self.before.ends_with(read.trim_end()) && self.rest.starts_with(unread))
        };
        signs.iter().any(|sign| cuts(sign))
    }

    /// The innermost bracket that is open, and what stands before it.
    fn open_bracket(&self) -> Option<(char, &str)> {
        let mut depth = 0;
        let (at, bracket) = self.before.char_indices().rfind(|&(_, c)| {
            depth += i32::from(matches!(c, ')' | ']' | '}')) - i32::from(matches!(c, '(' | '[' | '{'));
            depth < 0
        })?;
        Some((bracket, self.before[..at].trim_end()))
    }
}

pub fn hint(spot: &Spot) -> Option<String> {
    let kinds = [comment, quantifier, sign, english, brackets, arguments, juxtaposition, gap];
    kinds.into_iter().find_map(|kind| kind(spot))
}

fn comment(spot: &Spot) -> Option<String> {
    let line = format!("{}{}", spot.before, spot.rest);
    (line.starts_with(';') || line.starts_with("--") && spot.before.starts_with("-- ") || line.starts_with("(*"))
        .then(|| "a comment begins with `%` or `#`".into())
}

fn quantifier(spot: &Spot) -> Option<String> {
    let (last, next) = (spot.last(), spot.next());
    let advise = |is_universal: bool, variable: &str| {
        let (word, sign) = if is_universal { ("forall", '∀') } else { ("exists", '∃') };
        Some(format!("a quantifier is written `{word} {variable}` or `{sign}{variable}`"))
    };
    // `Ax`, which may have been read as a predicate whose arguments then went wrong.
    let opener = spot.open_bracket().filter(|_| spot.is_in_term).map_or("", |open| open.1);
    let glued = [last, &opener[opener.trim_end_matches(is_word_part).len()..], spot.before.trim_matches(['(', ')'])];
    let letters = glued
        .iter()
        .find_map(|word| word.strip_prefix(['A', 'E', 'V']).filter(|x| is_one_of(x, "x y z")).zip(Some(word)));
    let (is_about, verb) = (is_letter(next), words(spot.rest).get(1).copied().filter(|word| is_letter(word)));
    match () {
        () if spot.wants_variable && spot.rest.starts_with(['(', '[', '{']) => {
            Some("the variable needs no bracket: write `∀x P(x)`".into())
        }
        () if spot.is_in_term && spot.before.ends_with(['(', ',']) && spot.rest.starts_with(['∀', '∃']) => {
            Some("a quantifier goes before the predicate, as in `∃y Loves(x, y)`".into())
        }
        () if !spot.wants_formula && spot.rest.starts_with(['∀', '∃']) && words(spot.rest).len() == 1
            || is_one_of(next, "for forall") && !spot.rest.contains('(') && spot.before.ends_with(')') =>
        {
            Some("a quantifier goes before its formula, as in `∀x P(x)`".into())
        }
        () if is_about
            && (matches!(last, "A" | "V")
                || is_one_of(last, "all forall every each any foreach forany forevery for")) =>
        {
            advise(true, next)
        }
        () if is_about && (last == "E" || is_one_of(last, "exist exists some exsits exits thereexists")) => {
            advise(false, next)
        }
        () if is_one_of(last, "for") && is_one_of(next, "every each any some") => {
            advise(!is_one_of(next, "some"), verb.unwrap_or("x"))
        }
        () if is_one_of(last, "there") && is_one_of(next, "is exist") => advise(false, verb.unwrap_or("x")),
        () if spot.before.ends_with("![X]") || spot.before.ends_with("?[X]") => {
            advise(spot.before.ends_with("![X]"), "X")
        }
        () => letters.and_then(|(variable, word)| advise(!word.starts_with('E'), variable)),
    }
}

fn sign(spot: &Spot) -> Option<String> {
    const SIGNS: [(&[&str], &str); 13] = [
        (&["<>", "/=", "=/=", "!==", "\\==", "~="], "for `differs from`, write `!=` or `≠`"),
        (&["<-->", "<==>", "<>="], "for `if and only if`, write `<->`"),
        (&["-->", "- >", "= >", "->>", "⇾", "➔", "➜", "➝"], "for `implies`, write `->` or `→`"),
        (&["=="], "for `equals`, write one `=`; between formulas, `<->`"),
        (&["=<"], "for `at most`, write `≤`"),
        (&["•", "∙", "⋀", "Λ"], "for `and`, write `&` or `∧`"),
        (&["⋁"], "for `or`, write `|` or `∨`"),
        (&["⊇"], "turn it round, and write `⊆`"),
        (&["∄"], "write `¬∃`"),
        (&["⊭", "⊬"], "write `⊨`: the verdict says whether it follows"),
        (&["◇", "◊", "⋄"], "modal logic is not read"),
        (&["↑", "⊼"], "write `~(P & Q)`"),
        (&["↓", "⊽"], "write `~(P | Q)`"),
    ];
    let ends_in_relation = || words(spot.before).len() > 1 && spot.before.contains(['=', '<', '>', '≤', '≥']);
    let command = spot.rest.strip_prefix('\\').map(words).filter(|_| spot.rest[1..].starts_with(char::is_alphabetic));
    Some(match SIGNS.iter().find(|entry| spot.is_at(entry.0)) {
        Some(entry) => entry.1.into(),
        None if is_one_of(spot.next(), "v") && !spot.is_in_term && !spot.before.is_empty() => {
            "for `or`, write `|` or `∨`".into()
        }
        None if spot.before.ends_with(['□', '◻']) && !spot.wants_formula => {
            "`□` is the empty clause: modal logic is not read".into()
        }
        None if spot.rest.starts_with('\'') && spot.before.ends_with(')') => {
            "for `not`, put `~` before it; for an inverse, write `⁻¹`".into()
        }
        None if spot.rest.starts_with(['=', '<', '>', '≤', '≥'])
            && !spot.is_in_term
            && !spot.wants_formula
            && ends_in_relation() =>
        {
            "a comparison has two sides: for `a = b = c`, write `a = b & b = c`".into()
        }
        None => format!("`\\{}` is not among the LaTeX commands that are read", command?.first()?),
    })
}

fn english(spot: &Spot) -> Option<String> {
    const WORDS: [(&str, &str); 6] = [
        ("then", "write `if P then Q` as `P -> Q`"),
        ("only", "write `P only if Q` as `P -> Q`"),
        ("unless", "write `P unless Q` as `P | Q`"),
        ("but", "for `but`, write `&`"),
        ("nor", "write `neither P nor Q` as `~P & ~Q`"),
        ("if when whenever", "write `P if Q` as `Q -> P`, and `if and only if` as `<->`"),
    ];
    let (last, next) = (spot.last(), spot.next());
    let miscased = [last, next].into_iter().find(|word| {
        is_one_of(word, "and or not implies iff xor") && **word != word.to_lowercase() && **word != word.to_uppercase()
    });
    Some(match () {
        () if spot.is_in_term && !is_one_of(spot.open_bracket().map_or("", |open| open.1), "if") => return None,
        () if is_one_of(last, "if") || is_one_of(spot.open_bracket().map_or("", |open| open.1), "if") => {
            WORDS[0].1.into()
        }
        () if is_one_of(last, "neither") => WORDS[4].1.into(),
        () if is_one_of(last, "either both") => format!("leave `{last}` out"),
        () if is_one_of(spot.before, "therefore hence thus so prove query show goal ask conclude") => {
            "to ask whether F follows, write `?- F`".into()
        }
        () if is_one_of(spot.before, "assume premise axiom fact given") => {
            format!("leave `{last}` out: each statement is assumed")
        }
        () if is_one_of(next, "in") && words(spot.rest).len() > 1 && is_letter(last) => {
            "for membership, write `∈`".into()
        }
        () => match miscased {
            Some(word) => format!("write `{}` or `{}`", word.to_lowercase(), word.to_uppercase()),
            None => WORDS.iter().find(|entry| is_one_of(next, entry.0))?.1.into(),
        },
    })
}

fn brackets(spot: &Spot) -> Option<String> {
    let is_at_end = spot.rest.is_empty() || spot.rest.starts_with(['.', '%', '#']) && words(spot.rest).is_empty();
    let is_complete = !spot.wants_formula && !spot.before.ends_with([',', '(']);
    Some(match (spot.open_bracket(), spot.rest.chars().next()) {
        (None, Some(')' | ']' | '}')) if is_complete => "this bracket closes nothing".into(),
        (Some((open, _)), Some(close @ (')' | ']' | '}'))) if is_complete => {
            format!("`{open}` is closed here by `{close}`")
        }
        (Some((open, _)), _) if is_at_end && is_complete => format!("a `{open}` is never closed"),
        (_, Some('[' | '{')) if spot.is_glued && !spot.last().is_empty() => {
            format!("arguments go in round brackets, as in `{}(a)`", spot.last())
        }
        _ => return None,
    })
}

fn arguments(spot: &Spot) -> Option<String> {
    let (last, next) = (spot.last(), spot.next());
    let (bracket, opener) = spot.open_bracket().filter(|_| spot.is_in_term || spot.rest.starts_with(','))?;
    Some(match () {
        () if spot.before.ends_with(',') && spot.rest.starts_with([')', ']', ',']) => {
            "remove the comma, or add an argument after it".into()
        }
        () if spot.rest.starts_with(',') && bracket == '(' && !opener.ends_with(is_word_part) => {
            "there are no tuples: use a function, as in `pair(a, b)`".into()
        }
        () if spot.rest.starts_with(';') => "arguments are separated by commas".into(),
        () if is_one_of(next, "and or") || spot.rest.starts_with(['&', '∧', '|', '∨']) => {
            "a connective joins whole formulas, as in `P(a) & P(b)`".into()
        }
        () if is_one_of(last, "not") || spot.rest.starts_with(['~', '¬']) => {
            "a negation goes before the predicate, as in `~P(a)`".into()
        }
        () if spot.rest.starts_with("->") || spot.rest.starts_with(['→', '=']) => {
            "an argument names a thing, and cannot be a formula: is a `)` missing before this?".into()
        }
        () if !last.is_empty() && !next.is_empty() => {
            format!("put a comma between two arguments; one name with a space goes in quotes, as in '{last} {next}'")
        }
        () if spot.is_glued && !last.is_empty() && spot.rest.starts_with(['.', '@', ':', '!', '$', '?']) => {
            "a name with signs in it goes in quotes, as in 'St. John'".into()
        }
        () => return None,
    })
}

/// Two things side by side, with nothing to join them.
fn juxtaposition(spot: &Spot) -> Option<String> {
    let (last, next) = (spot.last(), spot.next());
    let is_applied = spot.rest[next.len()..].starts_with('(');
    let run: Vec<&str> = spot.rest.split(|c: char| !is_word_part(c) && c != ' ').next().map(words).unwrap_or_default();
    let begins_formula = !next.is_empty() || spot.rest.starts_with(['(', '~', '¬', '∀', '∃']);
    Some(match () {
        () if spot.is_in_term || spot.wants_formula || !begins_formula => return None,
        () if !last.is_empty() && run.iter().any(|word| is_one_of(word, "is are has have the does")) => {
            "English is not read: write `Man(socrates)`, or `∀x (Man(x) → Mortal(x))`".into()
        }
        () if last.is_empty()
            || run.is_empty()
            || is_one_of(next, "not")
            || is_applied
            || is_letter(last) && next.starts_with(char::is_uppercase) =>
        {
            "join two formulas with a connective such as `&`, or end the first with `.`".into()
        }
        // `john loves mary` and `loves john mary` look alike.
        () if run.len() == 2 => format!(
            "write the predicate first and its arguments in brackets, as in `{next}({last}, {0})` or `{last}({next}, {0})`",
            run[1]
        ),
        () if run.len() == 1 => format!("arguments go in brackets, as in `{last}({next})`"),
        () => return None,
    })
}

/// Nothing where something is needed.
fn gap(spot: &Spot) -> Option<String> {
    let is_connective = |c: char| "&|∧∨→↔⇒⇔>".contains(c);
    Some(
        match () {
            () if !spot.wants_formula => return None,
            () if spot.before.ends_with([';', ',']) && (spot.rest.is_empty() || spot.rest == ".") => {
                "a statement ends with `.` or with its line"
            }
            () if spot.before.ends_with(is_connective) && spot.rest.starts_with(is_connective) => {
                "two connectives stand side by side: remove one"
            }
            () if spot.before.ends_with(is_connective)
                || spot.rest.starts_with(is_connective)
                || spot.rest.starts_with("->") =>
            {
                "a connective needs a formula on each side"
            }
            () if words(spot.before).len() == 1 && spot.before.starts_with(['∀', '∃']) => {
                "a quantifier needs a variable and then a formula, as in `∀x P(x)`"
            }
            () => return None,
        }
        .into(),
    )
}
