//! Hints for the mistakes that beginners make. Where none is sure to fit, there is none.
//!
//! tests/cases/mistakes.toml has an example of each, with the fix that the hint leads to.

/// The place where parsing failed, and what the grammar wanted there.
pub struct Failure<'a> {
    /// The statement up to the failure.
    pub before: &'a str,
    /// The rest of the line.
    pub rest: &'a str,
    /// No space lies between `before` and `rest`.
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

/// Whether the word is in a list that is separated by spaces, in any case.
fn is_one_of(word: &str, list: &str) -> bool {
    !word.is_empty() && list.split(' ').any(|item| item.eq_ignore_ascii_case(word))
}

fn is_letter(word: &str) -> bool {
    word.chars().count() == 1 && word.starts_with(char::is_alphabetic)
}

impl Failure<'_> {
    /// The word just before the failure. Empty if something else stands there.
    fn last(&self) -> &str {
        &self.before[self.before.trim_end_matches(is_word_part).len()..]
    }

    /// The word just after the failure. Empty if something else stands there.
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

/// The hint of the first kind of mistake that fits.
pub fn hint(failure: &Failure) -> Option<String> {
    let kinds = [comment, lookalike, quantifier, sign, english, brackets, arguments, juxtaposition, gap];
    kinds.into_iter().find_map(|kind| kind(failure))
}

/// The hint for a term that stands as a formula because the sign `after` it is a connective, as in `x <= y`.
pub fn connective_after_term(after: &str) -> Option<&'static str> {
    let after = after.trim_start();
    if after.starts_with("<=") {
        Some("`<=` means `if`; for `at most`, write `≤`")
    } else if after.starts_with('^') {
        Some("`^` means `and`; for a power, write `x * x` or `pow(x, 2)`")
    } else {
        None
    }
}

/// A comment in the style of another language.
fn comment(failure: &Failure) -> Option<String> {
    let line = format!("{}{}", failure.before, failure.rest);
    (line.starts_with(';') || line.starts_with("--") && failure.before.starts_with("-- ") || line.starts_with("(*"))
        .then(|| "a comment begins with `%` or `#`".into())
}

/// A quantifier that is misspelt or in the wrong place.
fn quantifier(failure: &Failure) -> Option<String> {
    let last = failure.last();
    let next = failure.next();
    let advise = |is_universal: bool, variable: &str| {
        let (word, sign) = if is_universal { ("forall", '∀') } else { ("exists", '∃') };
        Some(format!("a quantifier is written `{word} {variable}` or `{sign}{variable}`"))
    };
    // `Ax`, which may have been read as a predicate whose arguments then went wrong.
    let opener = match failure.open_bracket() {
        Some((_, opener)) if failure.is_in_term => opener,
        _ => "",
    };
    let glued = [last, &opener[opener.trim_end_matches(is_word_part).len()..], failure.before.trim_matches(['(', ')'])];
    let letters = glued
        .iter()
        .find_map(|word| word.strip_prefix(['A', 'E', 'V']).filter(|x| is_one_of(x, "x y z")).zip(Some(word)));
    let variable_follows = is_letter(next);
    // The `x` of `for every x`.
    let later_variable = words(failure.rest).get(1).copied().filter(|word| is_letter(word));
    if failure.wants_variable && failure.rest.starts_with(['(', '[', '{']) {
        Some("the variable needs no bracket: write `∀x P(x)`".into())
    } else if failure.is_in_term && failure.before.ends_with(['(', ',']) && failure.rest.starts_with(['∀', '∃']) {
        Some("a quantifier goes before the predicate, as in `∃y Loves(x, y)`".into())
    } else if !failure.wants_formula && failure.rest.starts_with(['∀', '∃']) && words(failure.rest).len() == 1
        || is_one_of(next, "for forall") && !failure.rest.contains('(') && failure.before.ends_with(')')
    {
        Some("a quantifier goes before its formula, as in `∀x P(x)`".into())
    } else if variable_follows
        && (matches!(last, "A" | "V") || is_one_of(last, "all forall every each any foreach forany forevery for"))
    {
        advise(true, next)
    } else if variable_follows && (last == "E" || is_one_of(last, "exist exists some exsits exits thereexists")) {
        advise(false, next)
    } else if is_one_of(last, "for") && is_one_of(next, "every each any some") {
        advise(!is_one_of(next, "some"), later_variable.unwrap_or("x"))
    } else if is_one_of(last, "there") && is_one_of(next, "is exist") {
        advise(false, later_variable.unwrap_or("x"))
    } else if failure.before.ends_with("![X]") || failure.before.ends_with("?[X]") {
        advise(failure.before.ends_with("![X]"), "X")
    } else {
        letters.and_then(|(variable, word)| advise(!word.starts_with('E'), variable))
    }
}

/// A sign of a logic book in a place where it is not read.
fn lookalike(failure: &Failure) -> Option<String> {
    let Failure { before, rest, .. } = *failure;
    let line = before.rsplit('\n').next().unwrap_or_default();
    let is_formula = |text: &str| words(text).last().is_some_and(|word| word.starts_with(char::is_uppercase));
    let has_greater = line.rsplit_once(" >").is_some_and(|(left, _)| is_formula(left) || left.ends_with(')'));
    let is_connective = |text: &str| text.starts_with(['⊃', '≡', '∨', '→', '↔']);
    let hint = if rest.starts_with("/ ") && !failure.is_in_term
        || line.contains(" / ") && rest.starts_with(['∀', '∃', '~', '¬'])
    {
        "for `therefore`, write `∴`"
    } else if has_greater && rest.starts_with(['~', '¬', '&', '|', '/', '\\', '>', '-', '.', '(', 'v']) {
        "`>` compares terms; for `implies`, write `->`"
    } else if line.contains(['·', '⋅']) && line.contains(['=', '≠']) && !failure.is_in_term && !rest.is_empty() {
        "beside an equation `·` is a product; for `and`, write `•` or `&`"
    } else if before.is_empty() && is_connective(rest)
        || before.ends_with([':', '.']) && is_connective(rest)
        || rest.strip_prefix([':', '.']).is_some_and(|rest| is_connective(rest.trim_start()))
    {
        "a connective needs a formula on each side; dots do not stand for brackets"
    } else {
        return None;
    };
    Some(hint.into())
}

/// A sign that the language does not have.
fn sign(failure: &Failure) -> Option<String> {
    const SIGNS: [(&[&str], &str); 13] = [
        (
            &["<>", "/=", "=/=", "!==", "\\==", "~="],
            "for `differs from`, write `!=` or `≠`; between formulas, `<->` or `xor`",
        ),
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
    let ends_in_relation = || words(failure.before).len() > 1 && failure.before.contains(['=', '<', '>', '≤', '≥']);
    let command = failure.rest.strip_prefix('\\').filter(|name| name.starts_with(char::is_alphabetic)).map(words);
    Some(match SIGNS.iter().find(|(signs, _)| failure.is_at(signs)) {
        Some(&(_, hint)) => hint.into(),
        None if is_one_of(failure.next(), "v") && !failure.is_in_term && !failure.before.is_empty() => {
            "for `or`, write `|` or `∨`".into()
        }
        None if failure.before.ends_with(['□', '◻']) && !failure.wants_formula => {
            "`□` is the empty clause: modal logic is not read".into()
        }
        None if failure.rest.starts_with('\'') && failure.before.ends_with(')') => {
            "for `not`, put `~` before it; for an inverse, write `⁻¹`".into()
        }
        None if failure.rest.starts_with(['=', '<', '>', '≤', '≥'])
            && !failure.is_in_term
            && !failure.wants_formula
            && ends_in_relation() =>
        {
            "a comparison has two sides: for `a = b = c`, write `a = b & b = c`".into()
        }
        None => format!("`\\{}` is not among the LaTeX commands that are read", command?.first()?),
    })
}

/// English words in place of connectives.
fn english(failure: &Failure) -> Option<String> {
    const IF_THEN: &str = "write `if P then Q` as `P -> Q`";
    const NEITHER_NOR: &str = "write `neither P nor Q` as `~P & ~Q`";
    const WORDS: [(&str, &str); 6] = [
        ("then", IF_THEN),
        ("only", "write `P only if Q` as `P -> Q`"),
        ("unless", "write `P unless Q` as `P | Q`"),
        ("but", "for `but`, write `&`"),
        ("nor", NEITHER_NOR),
        ("if when whenever", "write `P if Q` as `Q -> P`, and `if and only if` as `<->`"),
    ];
    let last = failure.last();
    let next = failure.next();
    let miscased = [last, next].into_iter().find(|word| {
        is_one_of(word, "and or not implies iff xor") && **word != word.to_lowercase() && **word != word.to_uppercase()
    });
    let is_in_if = failure.open_bracket().is_some_and(|(_, opener)| is_one_of(opener, "if"));
    if failure.is_in_term && !is_in_if {
        return None;
    }
    Some(if is_one_of(last, "if") || is_in_if {
        IF_THEN.into()
    } else if is_one_of(last, "neither") {
        NEITHER_NOR.into()
    } else if is_one_of(last, "either both") {
        format!("leave `{last}` out")
    } else if is_one_of(failure.before, "therefore hence thus so prove query show goal ask conclude") {
        "to ask whether F follows, write `?- F`".into()
    } else if is_one_of(failure.before, "assume premise axiom fact given") {
        format!("leave `{last}` out: each statement is assumed")
    } else if is_one_of(next, "in") && words(failure.rest).len() > 1 && is_letter(last) {
        "for membership, write `∈`".into()
    } else {
        match miscased {
            Some(word) => format!("write `{}` or `{}`", word.to_lowercase(), word.to_uppercase()),
            None => WORDS.iter().find(|(words, _)| is_one_of(next, words)).map(|&(_, hint)| hint)?.into(),
        }
    })
}

/// Brackets that do not match, or are of the wrong shape.
fn brackets(failure: &Failure) -> Option<String> {
    let is_at_end =
        failure.rest.is_empty() || failure.rest.starts_with(['.', '%', '#']) && words(failure.rest).is_empty();
    let is_complete = !failure.wants_formula && !failure.before.ends_with([',', '(']);
    Some(match (failure.open_bracket(), failure.rest.chars().next()) {
        (None, Some(')' | ']' | '}')) if is_complete => "this bracket closes nothing".into(),
        (Some((open, _)), Some(close @ (')' | ']' | '}'))) if is_complete => {
            format!("`{open}` is closed here by `{close}`")
        }
        (Some((open, _)), _) if is_at_end && is_complete => format!("a `{open}` is never closed"),
        (_, Some('[' | '{')) if failure.is_glued && !failure.last().is_empty() => {
            format!("arguments go in round brackets, as in `{}(a)`", failure.last())
        }
        _ => return None,
    })
}

/// A mistake in a list of arguments.
fn arguments(failure: &Failure) -> Option<String> {
    let last = failure.last();
    let next = failure.next();
    if !failure.is_in_term && !failure.rest.starts_with(',') {
        return None;
    }
    let (bracket, opener) = failure.open_bracket()?;
    Some(if failure.before.ends_with(',') && failure.rest.starts_with([')', ']', ',']) {
        "remove the comma, or add an argument after it".into()
    } else if failure.rest.starts_with(',') && bracket == '(' && !opener.ends_with(is_word_part) {
        "there are no tuples: use a function, as in `pair(a, b)`".into()
    } else if failure.rest.starts_with(';') {
        "arguments are separated by commas".into()
    } else if is_one_of(next, "and or") || failure.rest.starts_with(['&', '∧', '|', '∨']) {
        "a connective joins whole formulas, as in `P(a) & P(b)`".into()
    } else if is_one_of(last, "not") || failure.rest.starts_with(['~', '¬']) {
        "a negation goes before the predicate, as in `~P(a)`".into()
    } else if failure.rest.starts_with("->") || failure.rest.starts_with(['→', '=']) {
        "an argument names a thing, and cannot be a formula: is a `)` missing before this?".into()
    } else if !last.is_empty() && !next.is_empty() {
        format!("put a comma between two arguments; one name with a space goes in quotes, as in '{last} {next}'")
    } else if failure.is_glued && !last.is_empty() && failure.rest.starts_with(['.', '@', ':', '!', '$', '?']) {
        "a name with signs in it goes in quotes, as in 'St. John'".into()
    } else {
        return None;
    })
}

/// Two things side by side, with nothing to join them.
fn juxtaposition(failure: &Failure) -> Option<String> {
    let last = failure.last();
    let next = failure.next();
    let is_applied = failure.rest[next.len()..].starts_with('(');
    let run: Vec<&str> =
        failure.rest.split(|c: char| !is_word_part(c) && c != ' ').next().map(words).unwrap_or_default();
    let begins_formula = !next.is_empty() || failure.rest.starts_with(['(', '~', '¬', '∀', '∃']);
    if failure.is_in_term || failure.wants_formula || !begins_formula {
        return None;
    }
    Some(if !last.is_empty() && run.iter().any(|word| is_one_of(word, "is are has have the does")) {
        "English is not read: write `Man(socrates)`, or `∀x (Man(x) → Mortal(x))`".into()
    } else if last.is_empty()
        || run.is_empty()
        || is_one_of(next, "not")
        || is_applied
        || is_letter(last) && next.starts_with(char::is_uppercase)
    {
        "join two formulas with a connective such as `&`, or end the first with `.`".into()
    } else if run.len() == 2 {
        // `john loves mary` and `loves john mary` look alike.
        format!(
            "write the predicate first and its arguments in brackets, as in `{next}({last}, {0})` or `{last}({next}, {0})`",
            run[1]
        )
    } else if run.len() == 1 {
        format!("arguments go in brackets, as in `{last}({next})`")
    } else {
        return None;
    })
}

/// Nothing where something is needed.
fn gap(failure: &Failure) -> Option<String> {
    if !failure.wants_formula {
        return None;
    }
    let Failure { before, rest, .. } = *failure;
    let is_connective = |c: char| "&|∧∨→↔⇒⇔>".contains(c);
    let hint = if before.ends_with([';', ',']) && (rest.is_empty() || rest == ".") {
        "a statement ends with `.` or with its line"
    } else if before.ends_with(is_connective) && rest.starts_with(is_connective) {
        "two connectives stand side by side: remove one"
    } else if before.ends_with(is_connective) || rest.starts_with(is_connective) || rest.starts_with("->") {
        "a connective needs a formula on each side"
    } else if words(before).len() == 1 && before.starts_with(['∀', '∃']) {
        "a quantifier needs a variable and then a formula, as in `∀x P(x)`"
    } else {
        return None;
    };
    Some(hint.into())
}
