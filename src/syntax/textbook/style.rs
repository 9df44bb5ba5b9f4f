//! Which unbound names are variables: the styles, and how a file's style is recognised.
//!
//! A style is inferred from `NameStatistics`. Mostly capitalised predicates, as in `Man(x)`, mean `Style::Textbook`.
//! Small ones mean `Style::Prolog` if the file has signs such as `:-` or `?-`, and else `Style::Plain`.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::logic::{Bank, Kind, Literal, Symbol};

/// A convention for telling variables from constants where no quantifier says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// The letters `u` to `z`; beside capitalised constants, every small letter.
    Textbook,
    /// Every name that begins with a capital.
    Prolog,
    /// Every single capital letter.
    Plain,
    /// Every name that begins with one of `u` to `z`.
    Prover9,
    /// None.
    Bound,
}

/// The letter, if the name is one letter with any digits or primes.
pub fn sole_letter(name: &str) -> Option<char> {
    let mut chars = name.chars();
    chars.next().filter(|c| c.is_alphabetic() && chars.all(|c| c.is_numeric() || "'′″’_".contains(c)))
}

/// Whether the name is one of the letters `u` to `z`, small or capital, with any digits or primes.
pub fn is_usual_letter(name: &str) -> bool {
    sole_letter(name).is_some_and(|letter| matches!(letter, 'u'..='z' | 'U'..='Z'))
}

pub fn is_question_word(name: &str) -> bool {
    const WORDS: [&str; 9] = ["Who", "Whom", "Whose", "What", "Which", "Where", "When", "Why", "How"];
    WORDS.contains(&name.trim_end_matches(|c: char| c.is_ascii_digit()))
}

/// Whether the name is one letter, perhaps primed or doubled, or one of `x`, `y` and `z` with an index. Other letters
/// with a number are mostly the names of things, such as the wire `w1`.
#[inline]
pub fn looks_variable(name: &str) -> bool {
    const MOST_BYTES: usize = 8;
    let mut chars = name.chars();
    let Some(letter) = chars.next() else { return false };
    if name.len() > MOST_BYTES {
        return false;
    }
    let rest = chars.as_str();
    let is_indexed = || {
        matches!(letter, 'x'..='z') && sole_letter(name).is_some() && rest.trim_start_matches('_').chars().count() == 1
    };
    (rest.chars().all(|c| "'′″’".contains(c)) || rest.chars().eq([letter]) || is_indexed())
        && (letter.is_lowercase() || letter.is_uppercase())
}

pub fn is_numeral(name: &str) -> bool {
    let digits = name.strip_prefix('-').unwrap_or(name);
    digits.starts_with(|c: char| c.is_ascii_digit()) && digits.bytes().all(|c| c.is_ascii_digit() || c == b'.')
}

pub fn is_capitalised(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// What a text's names and signs look like, from which its style is inferred.
#[derive(Clone, Debug, Default)]
pub struct NameStatistics {
    predicates: FxHashSet<Box<str>>,
    /// The text has a rule, a denial or `?-`, or is named as Prolog.
    pub has_prolog_marks: bool,
    /// The text has a rule, written with `:-`, `<-` or `←`.
    pub has_rules: bool,
    /// Terms such as `-x`.
    pub has_negatives: bool,
    /// Whether some unbound name of several letters begins with a capital, and whether one begins with a small letter.
    capitalised_words: bool,
    small_words: bool,
}

impl NameStatistics {
    pub fn predicate(&mut self, name: &str) {
        if !self.predicates.contains(name) {
            self.predicates.insert(name.into());
        }
    }

    #[inline]
    pub fn unbound(&mut self, name: &str) {
        let flag = match name.chars().next() {
            Some(first) if first.is_uppercase() => &mut self.capitalised_words,
            Some(first) if first.is_lowercase() => &mut self.small_words,
            _ => return,
        };
        *flag = *flag || sole_letter(name).is_none();
    }

    pub fn has_predicates(&self) -> bool {
        !self.predicates.is_empty()
    }

    pub fn merge(&mut self, other: &NameStatistics) {
        self.predicates.extend(other.predicates.iter().cloned());
        self.has_prolog_marks |= other.has_prolog_marks;
        self.has_negatives |= other.has_negatives;
        self.capitalised_words |= other.capitalised_words;
        self.small_words |= other.small_words;
    }

    /// The convention that these names suggest, unless a style is `forced`.
    pub fn convention(&self, forced: Option<Style>) -> Convention {
        let capitalised = self.predicates.iter().filter(|name| is_capitalised(name)).count();
        let small = self.predicates.iter().filter(|name| name.starts_with(char::is_lowercase)).count();
        let style = forced.unwrap_or(if capitalised > small || self.predicates.is_empty() {
            Style::Textbook
        } else if self.has_prolog_marks {
            Style::Prolog
        } else {
            Style::Plain
        });
        Convention {
            style,
            every_small_letter: self.capitalised_words && !self.small_words,
            has_small_words: self.small_words,
            has_negatives: self.has_negatives,
        }
    }
}

/// A style, with the details of it that depend on the text.
#[derive(Clone, Copy, Debug)]
pub struct Convention {
    pub style: Style,
    /// Constants are capitalised, as in `Likes(p, Mary)`, so the textbook style takes any small letter as a variable.
    every_small_letter: bool,
    pub has_small_words: bool,
    pub has_negatives: bool,
}

impl Convention {
    #[inline]
    pub fn is_variable(self, name: &str) -> bool {
        name.starts_with(['_', '?'])
            || match self.style {
                Style::Textbook => {
                    is_usual_letter(name)
                        || self.every_small_letter && sole_letter(name).is_some_and(char::is_lowercase)
                }
                Style::Prolog => is_capitalised(name),
                Style::Plain => sole_letter(name).is_some_and(char::is_uppercase),
                Style::Prover9 => name.starts_with(|c| matches!(c, 'u'..='z')),
                Style::Bound => false,
            }
    }
}

/// The `variables` and `constants` statements without which these clauses would read back differently.
pub fn declarations<'a>(bank: &Bank, literals: impl Iterator<Item = &'a Literal>) -> String {
    let signature = &bank.signature;
    let mut statistics = NameStatistics::default();
    let mut variables = BTreeSet::new();
    let mut constants = BTreeSet::new();
    for literal in literals {
        bank.terms.for_each_var(literal.atom(), |var| variables.extend(signature.variable_name(var)));
        bank.terms.for_each_symbol(literal.atom(), |symbol| match (signature.kind(symbol), signature.name(symbol)) {
            (_, name) if symbol == Symbol::EQUALS || !super::parse::is_name(name) => {}
            (Kind::Predicate, name) => statistics.predicate(name),
            (Kind::Function, name) if signature.arity(symbol) == 0 => _ = constants.insert(name),
            (Kind::Function, _) => {}
        });
    }
    for name in variables.iter().chain(&constants) {
        statistics.unbound(name);
    }
    let convention = statistics.convention(None);
    let statement = |keyword: &str, names: Vec<&str>| {
        if names.is_empty() { String::new() } else { format!("{keyword} {}.\n", names.join(", ")) }
    };
    // A name that is declared is no guess, and so gets no warning.
    let is_usual = |name: &str| is_usual_letter(name) && looks_variable(&name.to_lowercase());
    let is_plain = |name: &str| convention.is_variable(name) && (is_usual(name) || name.starts_with('_'));
    let is_doubtful = |name: &str| convention.is_variable(name) || looks_variable(name);
    statement("variables", variables.iter().copied().filter(|name| !is_plain(name)).collect())
        + &statement(
            "constants",
            constants.into_iter().filter(|name| is_doubtful(name) && !variables.contains(name)).collect(),
        )
}
