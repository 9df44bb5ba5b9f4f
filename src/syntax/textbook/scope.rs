//! The scope of quantifiers, and with it the census of unbound names.
//!
//! A quantifier without a dot covers the next unit. If its variable then turns up unbound in the same bracket, the
//! writer meant more, and it covers the rest of that bracket.

use rustc_hash::{FxHashMap, FxHashSet};

use super::style::NameStatistics;
use super::tree::{Connective, Item, RawTerm, Span};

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

    pub fn bracket(&mut self, items: &[Item]) {
        // Variables with their quantifiers: before the current unit, to the end of the bracket, and past their unit.
        let (mut narrow, mut wide, mut ended) = (Vec::new(), Vec::new(), Vec::new());
        for item in items {
            match item {
                Item::Not(_) | Item::Truth(_) => {}
                Item::Binder(binder) => {
                    binder.bound.iter().for_each(|(_, range)| self.terms(std::slice::from_ref(range)));
                    for name in binder.variables.iter().map(|name| name.of(self.content)) {
                        *self.bound.entry(name).or_default() += 1;
                        narrow.push((name, binder.span.0));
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
        narrow.into_iter().chain(wide).for_each(|(name, _)| *self.bound.entry(name).or_default() -= 1);
        ended.into_iter().for_each(|name| _ = self.ended.entry(name).or_default().pop());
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
