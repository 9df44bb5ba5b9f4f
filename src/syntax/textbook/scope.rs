//! Finding the scope of quantifiers, and with it the names that are unbound.
//!
//! A quantifier without a dot covers the next unit, so `∀x P(x) → Q` is `(∀x P(x)) → Q`. If its variable then turns up
//! unbound in the same bracket, as in `∀x P(x) → Q(x)`, the writer meant more. The quantifier is then *widened* to the
//! rest of that bracket.

use rustc_hash::{FxHashMap, FxHashSet};

use super::style::NameStatistics;
use super::tree::{Connective, Item, RawTerm, Span};

/// Walks raw statements to find the quantifiers to widen. It adds the predicates and unbound names to `statistics`.
pub struct ScopeFinder<'a> {
    content: &'a str,
    pub statistics: &'a mut NameStatistics,
    /// The quantifiers that are widened, by where they start.
    pub widened: FxHashSet<u32>,
    /// How many quantifiers bind each name here.
    bound: FxHashMap<&'a str, u32>,
    /// For each name, the quantifiers in open brackets whose unit has ended.
    ended: FxHashMap<&'a str, Vec<u32>>,
}

impl<'a> ScopeFinder<'a> {
    pub fn new(content: &'a str, statistics: &'a mut NameStatistics) -> ScopeFinder<'a> {
        ScopeFinder {
            content,
            statistics,
            widened: FxHashSet::default(),
            bound: FxHashMap::default(),
            ended: FxHashMap::default(),
        }
    }

    /// Walks the contents of one bracket, or of a whole statement.
    pub fn bracket(&mut self, items: &[Item]) {
        // The variables, each with the offset of its quantifier, whose scope ends with the current unit.
        let mut narrow = Vec::new();
        // The same for scopes that end with the bracket.
        let mut wide = Vec::new();
        // The names that this bracket has added to `self.ended`.
        let mut ended = Vec::new();
        for item in items {
            match item {
                Item::Not(_) | Item::Truth(_) => {}
                Item::Binder(binder) => {
                    if let Some((_, range)) = &binder.bound {
                        self.terms(std::slice::from_ref(range));
                    }
                    for name in binder.variables.iter().map(|name| name.of(self.content)) {
                        *self.bound.entry(name).or_default() += 1;
                        narrow.push((name, binder.span.start));
                    }
                    if binder.dotted {
                        wide.append(&mut narrow);
                    }
                }
                Item::Connective(connective, span) => {
                    self.statistics.has_rules |=
                        *connective == Connective::If && matches!(span.of(self.content), ":-" | "<-" | "←");
                    self.statistics.has_prolog_marks |= self.statistics.has_rules;
                    for (name, quantifier) in narrow.drain(..) {
                        *self.bound.entry(name).or_default() -= 1;
                        self.ended.entry(name).or_default().push(quantifier);
                        ended.push(name);
                    }
                }
                Item::Atom(name, args) => {
                    self.statistics.predicate(name.of(self.content));
                    self.terms(args);
                }
                Item::Relation(_, sides) => self.terms(&sides[..]),
                Item::Group(_, inner) => self.bracket(inner),
            }
        }
        for (name, _) in narrow.into_iter().chain(wide) {
            *self.bound.entry(name).or_default() -= 1;
        }
        for name in ended {
            self.ended.entry(name).or_default().pop();
        }
    }

    pub fn terms(&mut self, terms: &[RawTerm]) {
        for term in terms {
            match term {
                RawTerm::Apply(name, args) if args.is_empty() => self.name(*name),
                RawTerm::Apply(name, args) => {
                    self.statistics.has_negatives |= args.len() == 1 && name.of(self.content) == "-";
                    self.terms(args);
                }
                RawTerm::List { items, .. } => self.terms(items),
            }
        }
    }

    fn name(&mut self, span: Span) {
        let name = span.of(self.content);
        if self.bound.get(name).is_none_or(|&count| count == 0) {
            match self.ended.get(name).and_then(|quantifiers| quantifiers.last()) {
                Some(&quantifier) => _ = self.widened.insert(quantifier),
                None => self.statistics.unbound(name),
            }
        }
    }
}
