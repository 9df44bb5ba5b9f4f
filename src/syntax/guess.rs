//! Guesses: the places where a text has two plausible meanings, and the reader chose one.
//!
//! ```text
//! Human(p) -> Mortal(p)
//! Human(socrates)
//! ?- Mortal(socrates)
//! ```
//!
//! Here `p` is read as a constant, so the query does not follow. But the writer may have meant a variable. The reader
//! warns that "`p` is read as a constant", and records a `Guess` whose choice is `Choice::Constant`. `Log::guess` does
//! both, so a guess is never recorded without its warning.
//!
//! To try the other reading, `Reading::reversing` reads the same text again with some guesses *reversed*. That has the
//! effect of the change that the warning asks for: here, of adding `variables p.` The query now follows, and `describe`
//! gives the words to tell the user so.
//!
//! A new kind of guess needs a `Choice`, a call of `Log::guess`, code in the reader that obeys the reversed guess, and
//! an arm in `describe`.

use std::ops::Range;

use super::Text;
use super::diagnostic::Fault;

/// A kind of guess. Each variant names the reading that was chosen, and then the one that was not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Choice {
    /// A letter in rules is a constant, and not a variable.
    Constant,
    /// A name in a statement is a variable, and not a constant.
    Variable,
    /// A word is a variable by Prover9's rule for first letters, and not a constant.
    Initial,
    /// In Prolog, a small letter in rules is a constant.
    Letter,
    /// In Prolog, a capitalised name in a fact is a variable.
    Capital,
    /// A capitalised name in a query is asked for, and not a constant.
    Unknown,
    /// A name such as `Fx` is a proposition, and not a predicate with its arguments.
    Proposition,
    /// A quantifier's scope is wide, and not narrow.
    WideScope,
    /// A free variable of a conclusion stands for something, and not for everything.
    Existential,
    /// A `.lp` file is Prolog, and not clingo's.
    Clingo,
    /// A file that would be Prolog too is first-order logic.
    Logic,
    /// A dot within a line ends a statement, and does not mean "and".
    FullStop,
    /// A name such as `ExWife` is one name, and does not begin with a quantifier.
    Lettered,
    /// A name such as `PvQ` is one name, and not a disjunction.
    Joined,
    /// A name such as `And` is a predicate, and not what it is in Z3.
    Call,
    /// `True` or `False` is a proposition, and not a truth value.
    Truth,
    /// A sign such as `>` or `==` compares terms, and does not join formulas.
    Relation,
    /// The `==` of `P(x) == Q(x)` joins formulas, and does not compare terms.
    Equivalence,
    /// A `·` beside an equation is a product, and not "and".
    Product,
}

/// One place where the reader made a `Choice`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Guess {
    pub choice: Choice,
    /// The name or the quantifier, as written.
    pub written: Box<str>,
    /// The `Text::source` of the text that has the guess.
    pub source: u32,
    /// The byte offset in that text.
    pub at: u32,
    /// As `file:line`.
    pub place: String,
    /// If the guess is in one of the file's queries, the index of that query.
    pub query: Option<usize>,
}

impl Guess {
    /// Whether reversing the guess changes how the knowledge base is read, and not only a separate query.
    pub fn touches_files(&self) -> bool {
        self.source != Text::STANDALONE || self.choice == Choice::Proposition
    }
}

/// The guesses of one choice in one text.
pub fn within<'a>(guesses: &'a [Guess], text: &Text, choice: Choice) -> impl Iterator<Item = &'a Guess> + use<'a> {
    let source = text.source;
    guesses.iter().filter(move |guess| guess.choice == choice && guess.source == source)
}

/// The warning that goes with `Choice::Existential`.
pub fn existential(span: Range<usize>, name: &str) -> Fault {
    let message = format!("no quantifier binds `{name}`, so it is read as \"for some {name}\"");
    Fault::new(span, message, format!("write `exists {name} (…)` or `all {name} (…)`"))
}

/// Joins items as `a`, `a and b`, or `a, b and c`. A long list ends in "and 3 more".
fn listed(items: &[String]) -> String {
    const MOST: usize = 5;
    match items {
        [] | [_] => items.concat(),
        [most @ .., last] if most.len() < MOST => format!("{} and {last}", most.join(", ")),
        _ => format!("{} and {} more", items[..MOST - 1].join(", "), items.len() - MOST + 1),
    }
}

/// Describes the other reading of some guesses, which all have one choice. Returns what holds in that reading ("`p` is
/// a variable") and how to ask for it ("add `variables p.`").
pub fn describe(guesses: &[Guess]) -> (String, String) {
    let choice = guesses[0].choice;
    let mut seen = rustc_hash::FxHashSet::default();
    let names: Vec<&str> = guesses.iter().map(|guess| &*guess.written).filter(|name| seen.insert(*name)).collect();
    let subject = listed(&names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>());
    let says = |one: &str, many: &str| format!("{subject} {}", if names.len() == 1 { one } else { many });
    let declare = |keyword: &str| format!("add `{keyword} {}.`", names.join(", "));
    match choice {
        Choice::Constant => (says("is a variable", "are variables"), declare("variables")),
        Choice::Variable | Choice::Unknown => (says("is a constant", "are constants"), declare("constants")),
        Choice::Letter => {
            (says("is a variable", "are variables"), format!("use capitals, as in `{}`.", names[0].to_uppercase()))
        }
        Choice::Capital => (says("is a constant", "are constants"), format!("use quotes, as in '{}'.", names[0])),
        Choice::Initial => {
            (says("is a constant", "are constants"), format!("use double quotes, as in \"{}\".", names[0]))
        }
        Choice::Proposition => (
            format!("names such as `{}` are all predicates with arguments", names[0]),
            format!("write them as in `{}`.", super::textbook::bracketed(names[0])),
        ),
        Choice::WideScope => {
            let cited: Vec<String> =
                guesses.iter().map(|guess| format!("`{}` at {}", guess.written, guess.place)).collect();
            let covers = if cited.len() == 1 { "covers" } else { "each cover" };
            (format!("{} {covers} only the next part", listed(&cited)), "bracket the quantifier with that part.".into())
        }
        Choice::Logic => ("the file is Prolog".into(), "give it the suffix .pl, or pass `--syntax prolog`.".into()),
        Choice::Clingo => ("the program is clingo's".into(), "add the line `#program base.`".into()),
        Choice::FullStop => {
            let others = if guesses.len() == 1 { "means" } else { "and those like it mean" };
            (format!("the dot at {} {others} `and`", guesses[0].place), "write `&`.".into())
        }
        Choice::Lettered => (says("has a quantifier", "have quantifiers"), "write `forall x` or `exists x`.".into()),
        Choice::Joined => (says("has `v` for `or`", "have `v` for `or`"), "put spaces around the `v`.".into()),
        Choice::Call => {
            (says("means what it does in Z3", "mean what they do in Z3"), "write signs such as `&` and `!=`.".into())
        }
        Choice::Truth => (says("is a truth value", "are truth values"), "write `true` or `false`.".into()),
        Choice::Relation => (says("joins formulas", "join formulas"), "write `->`, `<->` or `xor`.".into()),
        Choice::Equivalence => ("`==` compares things".into(), "write `=`.".into()),
        Choice::Product => (says("means `and`", "mean `and`"), "write `&`.".into()),
        Choice::Existential => (
            says("stands for everything", "stand for everything"),
            format!("write `{} (…)`.", names.iter().map(|name| format!("all {name}")).collect::<Vec<_>>().join(" ")),
        ),
    }
}
