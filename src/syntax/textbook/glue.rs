//! *Glued* names: a predicate and its arguments without brackets, as in `∀x (Fx → Rxa)`.
//!
//! `Rxa` is a proposition like `Rain`, until a quantifier shows that it cannot be: its variable occurs only inside such
//! names. From then on they are taken apart throughout the knowledge base, and `Rxa` is `R(x, a)`. Where the evidence
//! is weaker the name stays whole, and that is a guess. If only a later query shows the notation, `knowledge` reads the
//! files again.

use rustc_hash::{FxHashMap, FxHashSet};

use super::resolve::Resolver;
use super::style::is_usual_letter;
use super::tree::{Item, RawStatement, RawTerm, Sentence, Span, for_each_item};
use crate::logic::{Kind, Origin, Signature};
use crate::syntax::Text;
use crate::syntax::diagnostic::Fault;
use crate::syntax::guess::{Choice, Guess};
use crate::syntax::log::Log;

/// A predicate's letter and its number of arguments.
type Shape = (Box<str>, usize);

/// The parts of a name that could be glued: a capital and then small letters, each with its digits and primes.
pub fn letters(name: &str) -> Option<Vec<&str>> {
    let is_shaped = name.starts_with(|c: char| c.is_ascii_uppercase())
        && name[1..].chars().all(|c| c.is_ascii_lowercase() || c.is_numeric() || "'′″’".contains(c));
    if !is_shaped {
        return None;
    }
    let starts = name.match_indices(|c: char| c.is_ascii_alphabetic()).map(|(at, _)| at);
    let starts: Vec<usize> = starts.chain([name.len()]).collect();
    (starts.len() > 2).then(|| starts.windows(2).map(|pair| &name[pair[0]..pair[1]]).collect())
}

fn shape(letters: &[&str]) -> Shape {
    (letters[0].into(), letters.len() - 1)
}

/// Whether the letter is one of those that books keep for constants.
fn is_constant_letter(letter: &str) -> bool {
    letter.starts_with(|c| matches!(c, 'a'..='e'))
}

/// How `Rxy` is written with brackets.
pub fn bracketed(name: &str) -> String {
    letters(name).map_or(name.into(), |letters| format!("{}({})", letters[0], letters[1..].join(", ")))
}

/// The names in one statement.
#[derive(Default)]
struct Names<'a> {
    bound: FxHashSet<&'a str>,
    in_arguments: FxHashSet<&'a str>,
    in_relations: FxHashSet<&'a str>,
}

fn collect_leaves<'a>(terms: &[RawTerm], content: &'a str, found: &mut FxHashSet<&'a str>) {
    for term in terms {
        match term {
            RawTerm::Apply(name, args) if args.is_empty() => _ = found.insert(name.of(content)),
            RawTerm::Apply(_, inner) | RawTerm::List { items: inner, .. } => collect_leaves(inner, content, found),
        }
    }
}

impl<'a> Names<'a> {
    fn new(items: &[Item], content: &'a str) -> Names<'a> {
        let mut names = Names::default();
        for_each_item(items, &mut |item| match item {
            Item::Binder(binder) => names.bound.extend(binder.variables.iter().map(|name| name.of(content))),
            Item::Atom(_, args) => collect_leaves(args, content, &mut names.in_arguments),
            Item::Relation(_, sides) => collect_leaves(&sides[..], content, &mut names.in_relations),
            _ => {}
        });
        names
    }
}

/// What is known of the glued names in a knowledge base.
#[derive(Clone, Debug, Default)]
pub struct GluedNames {
    /// Glued names are taken apart.
    pub is_on: bool,
    /// The shapes of the names that have been seen with a quantifier's variable in them.
    predicates: FxHashSet<Shape>,
    /// Some of the propositions that could be taken apart, by their shapes.
    whole: FxHashMap<Shape, Vec<Box<str>>>,
    /// The shapes in `whole` that have a guess.
    doubted: FxHashSet<Shape>,
    has_equation: bool,
}

impl GluedNames {
    /// Turns the splitting on if the guess that some name is a proposition is among the `reversed` ones.
    pub fn reverse(&mut self, reversed: &[Guess]) {
        for guess in reversed.iter().filter(|guess| guess.choice == Choice::Proposition) {
            self.is_on = true;
            self.predicates.extend(letters(&guess.written).as_deref().map(shape));
        }
    }

    /// Looks for the variables of quantifiers inside names.
    pub(super) fn survey(&mut self, statements: &[RawStatement], content: &str) {
        let sentences = statements.iter().filter_map(RawStatement::sentence).flat_map(Sentence::parts);
        for Sentence { items, .. } in sentences {
            let mut candidates = Vec::new();
            let mut has_quantifier = false;
            for_each_item(items, &mut |item| match item {
                Item::Binder(_) => has_quantifier = true,
                Item::Atom(name, args) if has_quantifier && args.is_empty() => {
                    candidates.extend(letters(name.of(content)))
                }
                _ => {}
            });
            if !candidates.is_empty() {
                let names = Names::new(items, content);
                for candidate in candidates {
                    self.note_candidate(&candidate, &names);
                }
            }
        }
    }

    /// Judges the letters of a name that follows a quantifier, by the `names` of its statement.
    fn note_candidate(&mut self, letters: &[&str], names: &Names) {
        let (bound, others): (Vec<&str>, Vec<&str>) =
            letters[1..].iter().partition(|letter| names.bound.contains(*letter));
        // `Sunny` has a `y`, but too many other letters to be a predicate with its arguments.
        let is_short = letters.len() <= 4 && !others.iter().any(|letter| is_usual_letter(letter));
        let has_only_customary_letters =
            others.iter().all(|letter| is_constant_letter(letter) || matches!(*letter, "x" | "y" | "z"));
        if !bound.is_empty() && (is_short || has_only_customary_letters) {
            self.predicates.insert(shape(letters));
            let has_no_other_use = |letter: &&str| {
                !names.in_arguments.contains(letter) && (others.is_empty() || !names.in_relations.contains(letter))
            };
            self.is_on |= bound.iter().any(has_no_other_use);
        }
    }

    fn is_predicate(&self, letters: &[&str]) -> bool {
        letters.len() == 2
            || letters[1..].iter().all(|letter| is_constant_letter(letter))
            || letters[1..].iter().all(|letter| is_usual_letter(letter))
            || self.predicates.contains(&shape(letters))
    }

    /// Rewrites each glued name as a predicate with arguments, if the splitting is on.
    pub(super) fn take_apart(&self, statements: &mut [RawStatement], content: &str) {
        if !self.is_on {
            return;
        }
        for statement in statements {
            if let RawStatement::Formula(Sentence { items, premises, .. }) = statement {
                for premise in premises {
                    self.split(&mut premise.items, content);
                }
                self.split(items, content);
            }
        }
    }

    fn split(&self, items: &mut [Item], content: &str) {
        for item in items {
            match item {
                Item::Group(_, inner) => self.split(inner, content),
                Item::Atom(name, args) if args.is_empty() => {
                    let Some(letters) = letters(name.of(content)).filter(|letters| self.is_predicate(letters)) else {
                        continue;
                    };
                    let mut end = name.start;
                    let mut spans = letters.iter().map(|letter| {
                        end += letter.len() as u32;
                        Span::new(end - letter.len() as u32, end)
                    });
                    *name = spans.next().unwrap_or(*name);
                    *args = spans.map(|span| RawTerm::Apply(span, Box::default())).collect();
                }
                _ => {}
            }
        }
    }

    /// Whether a name that was left whole may still be meant as a predicate with arguments. `Ljm` may, and `Sun` not.
    fn may_be_glued(&self, name: &str, signature: &Signature) -> bool {
        const MOST_ARGUMENTS: usize = 3;
        let Some(letters) = letters(name) else { return false };
        let arguments = &letters[1..];
        let is_constant = |letter: &&str| signature.find(letter, 0, Kind::Function, Origin::User).is_some();
        let has_vowel = arguments.iter().any(|letter| letter.starts_with(['a', 'e', 'i', 'o', 'u', 'y']));
        self.is_predicate(&letters)
            || arguments.len() <= MOST_ARGUMENTS && (!has_vowel || arguments.iter().any(is_constant))
    }

    /// The names that were left whole although `signature` has their predicate: `Fa`, if it has `F` of one argument.
    pub fn whole_with_twins(&self, signature: &Signature) -> Vec<&str> {
        let has_twin =
            |(letter, arity): &Shape| signature.find(letter, *arity, Kind::Predicate, Origin::User).is_some();
        let names = self.whole.iter().filter(|(shape, _)| has_twin(shape)).flat_map(|(_, names)| names);
        names.map(|name| &**name).filter(|name| self.may_be_glued(name, signature)).collect()
    }

    /// Whether names that were left whole would be taken apart, if they were read now.
    pub(super) fn has_outdated_names(&self, signature: &Signature) -> bool {
        let is_predicate = |name: &&str| letters(name).is_some_and(|letters| self.is_predicate(&letters));
        self.is_on && self.whole_with_twins(signature).iter().any(is_predicate)
    }

    /// Makes a guess of each name that was left whole, if it looks like a predicate with its arguments and taking it
    /// apart could change a verdict. That needs a variable in it, the same predicate elsewhere, or an equation.
    pub(super) fn review(&mut self, resolver: &Resolver, text: &Text, log: &mut Log) {
        const MOST_OF_A_SHAPE: usize = 8;
        let signature = &resolver.bank.signature;
        let mut new_names = Vec::new();
        for &(symbol, span) in &resolver.new_symbols {
            if signature.kind(symbol) != Kind::Predicate {
                continue;
            }
            let name = span.of(resolver.content);
            if signature.arity(symbol) > 0 {
                self.review_predicate((name.into(), signature.arity(symbol)), span, resolver, text, log);
            } else if let Some(letters) = letters(name) {
                new_names.push((letters, span));
            }
        }
        for (letters, span) in &new_names {
            let name = span.of(resolver.content);
            let may_be_glued = self.may_be_glued(name, signature);
            let has_twin = signature.find(letters[0], letters.len() - 1, Kind::Predicate, Origin::User).is_some();
            if letters[1..].iter().all(|letter| letter.starts_with(['x', 'y', 'z']))
                || self.predicates.contains(&shape(letters))
                || has_twin && may_be_glued
            {
                self.guess(name, *span, text, log);
            }
            let names = self.whole.entry(shape(letters)).or_default();
            // The likely ones come first, so that words do not crowd them out.
            names.insert(if may_be_glued { 0 } else { names.len() }, name.into());
            names.truncate(MOST_OF_A_SHAPE);
        }
        self.has_equation |= resolver.usage.equation.is_some();
        if self.has_equation {
            self.review_pairs(&new_names, resolver, text, log);
        }
    }

    /// Makes a guess of an earlier `Fa` where `F` first has an argument, at `span`.
    fn review_predicate(&mut self, shape: Shape, span: Span, resolver: &Resolver, text: &Text, log: &mut Log) {
        let mut names = self.whole.get(&shape).into_iter().flatten();
        if let Some(name) = names.find(|name| self.may_be_glued(name, &resolver.bank.signature)).cloned() {
            self.guess(&name, span, text, log);
        }
    }

    /// Makes a guess of two names such as `Fa` and `Fb`, which an equation could link.
    fn review_pairs(&mut self, new_names: &[(Vec<&str>, Span)], resolver: &Resolver, text: &Text, log: &mut Log) {
        let mut doubted = Vec::new();
        for (shape, names) in self.whole.iter().filter(|(shape, _)| !self.doubted.contains(shape)) {
            let mut likely = names.iter().filter(|name| self.may_be_glued(name, &resolver.bank.signature));
            let Some((name, _)) = likely.next().zip(likely.next()) else { continue };
            let own_span = new_names
                .iter()
                .find(|(letters, span)| letters[0] == &*shape.0 && span.of(resolver.content) == &**name);
            doubted
                .extend(own_span.map(|&(_, span)| span).or(resolver.usage.equation).map(|span| (name.clone(), span)));
        }
        for (name, span) in doubted {
            self.guess(&name, span, text, log);
        }
    }

    /// Logs the guess that `name` is a proposition. `span` is the name, or what has now made it doubtful.
    fn guess(&mut self, name: &str, span: Span, text: &Text, log: &mut Log) {
        self.doubted.extend(letters(name).as_deref().map(shape));
        let subject = if span.of(text.read()) == name { "" } else { "the earlier " };
        let message = format!("{subject}`{name}` is read as a proposition, with no arguments");
        let hint = format!("for a predicate, write `{}`; for a proposition, '{name}'", bracketed(name));
        log.guess_about(name, text, Choice::Proposition, Fault::new(span.range(), message, hint));
    }
}
