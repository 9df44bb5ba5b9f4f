//! *Look-alikes*: notations of logic books and other programs that are also well formed here, with another meaning.
//!
//! In Carnap `AxF(x)` is `∀x F(x)`, but the grammar takes it for a predicate called `AxF`. So after parsing, each such
//! place is judged by how the knowledge base uses its names (`evidence`). There are three results:
//!
//! | `Likelihood` | Example | What happens |
//! |---|---|---|
//! | `Sure` | `AxF(x)` | The raw tree is rewritten, here to a quantifier and an atom. |
//! | `Maybe` | `ExWife(x, y)` | It stays as it is, and that is a guess. Reversing the guess rewrites it. |
//! | `No` | `Exit(b)` | It stays as it is. |
//!
//! The kinds are in `quantifiers` (`AxF(x)`), `joined` (`PvQ`), `calls` (`And(P, Q)`) and `signs` (`P == Q`).
//! `stops` has the dot of `A . B`.
//!
//! What is not well formed otherwise, such as `P v Q`, needs no judgement. The grammar reads it, and `connectives`
//! refuses the few cases in which that would be rash.

pub mod calls;
mod connectives;
mod evidence;
mod joined;
mod quantifiers;
mod signs;
pub mod stops;
#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use self::calls::Call;
pub use self::connectives::check_connectives;
use self::evidence::Evidence;
use super::explain::term_as_formula;
use super::tree::{Connective, Item, RawStatement, RawTerm, Sentence, Span, for_each_item};
use crate::logic::{Kind, Signature};
use crate::syntax::diagnostic::{Fault, ReadError};
use crate::syntax::guess::{Choice, Guess};
use crate::syntax::log::Log;
use crate::syntax::{Text, operators};

/// How likely it is that a look-alike has the meaning of the notation that it looks like.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Likelihood {
    No,
    Maybe,
    Sure,
}

/// A parsed file or query.
pub struct Document<'a> {
    pub text: &'a Text,
    pub statements: &'a mut [RawStatement],
}

/// Whether the name is an atom as logic books write them: `P`, `Fa`, `Rxy`, `P1`, or one of `p` to `s`.
fn is_book_atom(name: &str) -> bool {
    const MOST_ARGUMENTS: usize = 3;
    let mut letters = name.chars().filter(|c| !c.is_numeric() && !"_'′".contains(*c));
    match letters.next() {
        Some(first) if !name.starts_with(first) => false,
        Some('A'..='Z') => letters.clone().all(|c| c.is_ascii_lowercase()) && letters.count() <= MOST_ARGUMENTS,
        Some('p'..='s') => letters.next().is_none(),
        _ => false,
    }
}

/// The value of Python's `True` or `False`.
fn truth(name: &str) -> Option<bool> {
    matches!(name, "True" | "False").then_some(name == "True")
}

/// Whether a sentence may have a look-alike. This is a quick test that spares most input all other work.
fn may_have_lookalike(sentence: &Sentence, content: &str) -> bool {
    let mut is_found = sentence.label.is_some_and(|label| quantifiers::may_begin(label.of(content)));
    for part in sentence.parts() {
        for_each_item(&part.items, &mut |item| {
            is_found |= match item {
                Item::Atom(name, _) => {
                    let name = name.of(content);
                    quantifiers::may_begin_atom(name)
                        || joined::may_be(name)
                        || Call::named(name).is_some()
                        || truth(name).is_some()
                        || matches!(name, "true" | "false" | "BoolVal")
                }
                Item::Group(span, _) => Call::named(span.of(content)).is_some(),
                Item::Relation(sign, sides) => {
                    quantifiers::may_begin(sides[0].span().of(content))
                        || signs::may_be(sign.of(content), sides, content)
                }
                Item::Connective(_, span) => matches!(span.of(content), "==" | "!="),
                _ => false,
            }
        });
    }
    is_found
}

/// Rewrites the look-alikes in texts that are read together, and logs the guesses about them. `signature` has the
/// symbols of all that was read before. `has_calls` says whether any text so far writes connectives as calls.
pub fn rewrite(
    documents: &mut [Document],
    signature: &Signature,
    has_calls: &mut bool,
    reversed: &[Guess],
    log: &mut Log,
) -> Result<(), ReadError> {
    let has_lookalike = |document: &Document| {
        let mut sentences = document.statements.iter().filter_map(RawStatement::sentence);
        sentences.any(|sentence| may_have_lookalike(sentence, document.text.read()))
    };
    if !documents.iter().any(has_lookalike) {
        return Ok(());
    }
    // What the first round rewrites shows more predicates, such as the `F` of `AxF(x)`. So guesses wait for the second.
    for is_last_round in [false, true] {
        let evidence = Evidence::new(documents, signature, *has_calls);
        *has_calls = evidence.has_calls;
        for Document { text, statements } in documents.iter_mut() {
            let mut rewriter = Rewriter {
                content: text.read(),
                evidence: &evidence,
                reversed,
                bound: FxHashMap::default(),
                is_one_atom: false,
                is_in_call: false,
                is_last_round,
                guesses: Vec::new(),
            };
            for statement in statements.iter_mut() {
                if let RawStatement::Formula(sentence) = statement
                    && may_have_lookalike(sentence, rewriter.content)
                    && let Err(fault) = rewriter.sentence(sentence)
                {
                    // The statement was taken apart, and must not cause a second error.
                    (sentence.items, sentence.premises) = (Box::new([Item::Truth(true)]), Box::default());
                    log.error(text, fault)?;
                }
            }
            let mut seen = FxHashSet::default();
            for (choice, fault) in rewriter.guesses {
                if is_last_round && seen.insert((choice, &text.read()[fault.span.clone()])) {
                    log.guess(text, choice, fault);
                }
            }
        }
    }
    Ok(())
}

/// Rewrites the sentences of one text. Each kind of look-alike adds its own methods.
struct Rewriter<'a> {
    content: &'a str,
    evidence: &'a Evidence<'a>,
    reversed: &'a [Guess],
    /// The variables of the sentence's quantifiers so far. True for those whose quantifier is a letter, as in `Ax`.
    bound: FxHashMap<&'a str, bool>,
    /// The sentence has no connective.
    is_one_atom: bool,
    /// The present item is inside a call such as `And(…)`.
    is_in_call: bool,
    is_last_round: bool,
    guesses: Vec<(Choice, Fault)>,
}

impl Rewriter<'_> {
    fn sentence(&mut self, sentence: &mut Sentence) -> Result<(), Fault> {
        for premise in &mut sentence.premises {
            self.sentence(premise)?;
        }
        self.bound.clear();
        self.is_in_call = false;
        self.is_one_atom = sentence.items.iter().all(|item| matches!(item, Item::Not(_) | Item::Atom(..)));
        let mut items = Vec::new();
        self.label(sentence, &mut items);
        for item in std::mem::take(&mut sentence.items) {
            self.item(item, &mut items)?;
        }
        self.check_comparisons(&items)?;
        sentence.items = items.into();
        Ok(())
    }

    /// Appends to `run` what the item stands for.
    fn item(&mut self, item: Item, run: &mut Vec<Item>) -> Result<(), Fault> {
        match item {
            Item::Group(span, inner) => {
                let was_in_call = self.is_in_call;
                self.is_in_call |= Call::named(span.of(self.content)).is_some();
                let mut items = Vec::new();
                for item in inner {
                    self.item(item, &mut items)?;
                }
                self.is_in_call = was_in_call;
                self.check_comparisons(&items)?;
                run.push(Item::Group(span, items.into()));
            }
            Item::Binder(binder) => {
                let is_lettered = quantifiers::may_begin(binder.span.of(self.content).trim_start_matches('('));
                self.bound.extend(binder.variables.iter().map(|name| (name.of(self.content), is_lettered)));
                run.push(Item::Binder(binder));
            }
            Item::Atom(name, args) => self.atom(name, args, run)?,
            Item::Relation(sign, sides) => self.relation(sign, sides, run)?,
            Item::Connective(_, span) if self.is_in_call && matches!(span.of(self.content), "<=" | "^") => {
                let message = format!("`{}` means one thing in Z3, and another here", span.of(self.content));
                return Err(Fault::new(
                    span.range(),
                    message,
                    "write `≤` or `<-` for `<=`, and `Xor` or `And` for `^`",
                ));
            }
            other => run.push(other),
        }
        Ok(())
    }

    fn atom(&mut self, name: Span, args: Box<[RawTerm]>, run: &mut Vec<Item>) -> Result<(), Fault> {
        let written = name.of(self.content);
        if let ("BoolVal", [value]) = (written, &*args)
            && let Some(value) = truth(value.span().of(self.content))
        {
            run.push(Item::Truth(value));
            return Ok(());
        }
        // Before a `·` the grammar takes these for names.
        if args.is_empty() && matches!(written, "true" | "false") {
            run.push(Item::Truth(written == "true"));
            return Ok(());
        }
        if let Some(value) = truth(written).filter(|_| args.is_empty() && !self.evidence.is_old_predicate(written, 0)) {
            let likelihood =
                if self.is_in_call || self.evidence.has_calls { Likelihood::Sure } else { Likelihood::Maybe };
            if self.accepts(likelihood, Choice::Truth, name) {
                run.push(Item::Truth(value));
                return Ok(());
            }
        }
        if self.accepts(self.judge_call(name, &args), Choice::Call, name) {
            return self.call(name, args, run);
        }
        self.refuse_shared_quantifier(name, &args)?;
        // `AvB` could be `∀v B`, but only `AvF(v)` is likely to.
        let as_quantifier = self.judge_quantifiers(name, &args);
        let as_disjunction = self.judge_disjunction(name, &args);
        if as_disjunction > Likelihood::No && as_quantifier < Likelihood::Sure {
            if self.accepts(as_disjunction, Choice::Joined, name) {
                return self.disjunction(name, args, run);
            }
        } else if self.accepts(as_quantifier, Choice::Lettered, name) {
            return self.quantified_atom(name, args, run);
        }
        if self.is_in_call {
            self.refuse_calls_in_terms(&args)?;
        }
        run.push(Item::Atom(name, args));
        Ok(())
    }

    /// Whether to rewrite a look-alike. If that is open and it is not rewritten, this makes a guess of it.
    fn accepts(&mut self, likelihood: Likelihood, choice: Choice, span: Span) -> bool {
        if likelihood != Likelihood::Maybe {
            return likelihood == Likelihood::Sure;
        }
        // A name must mean the same in all files and queries, so one reversed guess reverses all of its kind.
        let is_reversed = self.reversed.iter().any(|guess| guess.choice == choice);
        if !is_reversed {
            self.guesses.push((choice, warning(choice, span, span.of(self.content))));
        }
        is_reversed
    }
}

/// The warning that goes with the guess that a look-alike is only what the grammar took it for.
fn warning(choice: Choice, span: Span, written: &str) -> Fault {
    let (message, hint) = match choice {
        Choice::Lettered => (
            format!("`{written}` is read as a name, and not as a quantifier"),
            format!("a quantifier is written `forall x` or `exists x`; for a name, write '{written}'"),
        ),
        Choice::Call => (
            format!("`{written}` is read as a predicate, and not as it is in Z3"),
            format!("write `&`, `|`, `~`, `->`, `!=`, `forall x` or `exists x`; for a predicate, '{written}'"),
        ),
        Choice::Relation => (
            format!("this `{written}` is read as comparing two things, and not as joining two formulas"),
            match written {
                ">" => "for `implies`, write `->`; if they are things, declare them with `constants`".into(),
                "==" => "between things write `=`, and between formulas `<->`".into(),
                _ => "between formulas write `<->` or `xor`".into(),
            },
        ),
        Choice::Equivalence => (
            "this `==` is read as `if and only if`, and not as comparing two things".into(),
            "between things write `=`, and between formulas `<->`".into(),
        ),
        Choice::Product => (
            format!("this `{written}` is read as a product of terms, and not as `and`"),
            "for `and`, write `•` or `&`; for a product, `*`".into(),
        ),
        Choice::Truth => (
            format!("`{written}` is read as a proposition like any other"),
            format!("for the truth value, write `{}`; for a proposition, '{written}'", written.to_lowercase()),
        ),
        _ => (
            format!("`{written}` is read as one name, so its `v` does not mean `or`"),
            format!("for `or`, put spaces around the `v`; for a name, write '{written}'"),
        ),
    };
    Fault::new(span.range(), message, hint)
}

/// Appends the formula that a term spells, as the argument of `Ax(-F(x))` does.
fn push_as_formula(term: RawTerm, content: &str, run: &mut Vec<Item>) -> Result<(), Fault> {
    let RawTerm::Apply(name, args) = term else { return Err(term_as_formula(content, term.span())) };
    let written = name.of(content);
    let is_negation = args.len() == 1 && matches!(written, "-" | "not" | "NOT");
    if is_negation {
        run.push(Item::Not(name));
        return args.into_iter().try_for_each(|arg| push_as_formula(arg, content, run));
    }
    if operators::canonical(written) == "·" {
        let mut parts = Vec::new();
        for factor in args {
            push_as_formula(factor, content, &mut parts)?;
            parts.push(Item::Connective(Connective::And, name));
        }
        parts.pop();
        run.push(Item::Group(name, parts.into()));
    } else if operators::find(operators::canonical(written), Kind::Function, args.len()).is_some() {
        let message = format!("`{written}` joins terms, but a formula must stand here");
        return Err(Fault::new(name.range(), message, "between formulas write `&` for and, and `|` for or"));
    } else if args.is_empty() && matches!(written, "true" | "TRUE" | "false" | "FALSE") {
        run.push(Item::Truth(written.starts_with(['t', 'T'])));
    } else {
        run.push(Item::Atom(name, args));
    }
    Ok(())
}

/// The formula that an argument spells, in the brackets that it had. `name` is the name before them.
fn bracketed_formula(name: Span, args: Box<[RawTerm]>, content: &str) -> Result<Item, Fault> {
    let mut items = Vec::new();
    for arg in args {
        push_as_formula(arg, content, &mut items)?;
    }
    Ok(Item::Group(Span::new(name.end, name.end), items.into()))
}
