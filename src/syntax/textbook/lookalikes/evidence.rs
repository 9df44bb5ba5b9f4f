//! What the rest of a knowledge base shows about a name: whether it is a predicate, or stands in terms.

use std::convert::Infallible;

use rustc_hash::FxHashSet;

use super::calls::{Call, Operands, listed};
use super::{Document, Likelihood, joined, quantifiers, signs};
use crate::logic::{Kind, Origin, Signature};
use crate::syntax::operators;
use crate::syntax::textbook::style::is_numeral;
use crate::syntax::textbook::tree::{Item, RawStatement, RawTerm, Sentence, for_each_fact, for_each_item};

/// A name with its number of arguments.
type Key<'a> = (&'a str, usize);

/// The uses of names that leave no doubt, in the texts that are being read and in the signature of earlier ones.
pub struct Evidence<'a> {
    signature: &'a Signature,
    predicates: FxHashSet<Key<'a>>,
    /// The functions, constants and variables.
    terms: FxHashSet<Key<'a>>,
    /// The names that could be look-alikes, but are ordinary predicates in some place, as `ExWife` is in
    /// `ExWife(ann, bob)`.
    ordinary: FxHashSet<&'a str>,
    /// The names of connectives that have a letter such as `x` as an argument, as in `Implies(x, x)`.
    lettered: FxHashSet<&'a str>,
    /// Some connective or quantifier is surely written as a call.
    pub has_calls: bool,
}

impl<'a> Evidence<'a> {
    pub fn new<'d: 'a>(documents: &[Document<'d>], signature: &'a Signature, has_calls: bool) -> Evidence<'a> {
        let mut evidence = Evidence {
            signature,
            predicates: FxHashSet::default(),
            terms: FxHashSet::default(),
            ordinary: FxHashSet::default(),
            lettered: FxHashSet::default(),
            has_calls,
        };
        for document in documents {
            let content = document.text.read();
            for statement in document.statements.iter() {
                evidence.note_statement(statement, content);
            }
        }
        // Each of these steps rests on what the ones before have found in all texts.
        for step in [Evidence::note_sides, Evidence::note_operands, Evidence::note_call] {
            for document in documents {
                let content = document.text.read();
                for sentence in document.statements.iter().filter_map(RawStatement::sentence).flat_map(Sentence::parts)
                {
                    for_each_item(&sentence.items, &mut |item| step(&mut evidence, item, content));
                }
            }
        }
        evidence
    }

    /// Notes what one side of a relation shows about the other. In `f(a) == b`, if `b` is a constant, `f` is a function.
    fn note_sides(&mut self, item: &Item, content: &'a str) {
        let Item::Relation(sign, sides) = item else { return };
        let keys = sides.each_ref().map(|side| (side.span().of(content), side.arguments().len()));
        let has_formula = sides.iter().any(|side| self.is_formula_in_z3(side, content));
        let has_term = sides.iter().any(|side| self.is_term(side, content));
        if has_formula && !has_term && sign.of(content) == "==" {
            self.predicates.extend(keys);
        } else if !has_formula && (has_term || matches!(sign.of(content), "=" | "≠")) {
            self.terms.extend(keys);
        }
    }

    /// Notes whether the arguments of a name such as `And` show that it is a predicate.
    fn note_operands(&mut self, item: &Item, content: &'a str) {
        let Item::Atom(name, args) = item else { return };
        let name = name.of(content);
        if let Some(Call::Not | Call::Connective(_) | Call::If) = Call::of(name, args) {
            let mut operands = Operands::default();
            self.operands(args, content, &mut operands);
            if operands.has_term {
                self.ordinary.insert(name);
            } else if operands.has_letter {
                self.lettered.insert(name);
            }
        }
    }

    fn note_call(&mut self, item: &Item, content: &'a str) {
        self.has_calls = self.has_calls
            || match item {
                Item::Atom(name, args) => self.judge_call(name.of(content), args, content) == Likelihood::Sure,
                Item::Group(span, _) => Call::named(span.of(content)).is_some(),
                _ => false,
            };
    }

    fn note_statement(&mut self, statement: &RawStatement, content: &'a str) {
        match statement {
            RawStatement::Formula(sentence) => {
                for Sentence { items, .. } in sentence.parts() {
                    for_each_item(items, &mut |item| self.note_item(item, content));
                }
            }
            RawStatement::Facts(run) => {
                let Ok(()) = for_each_fact::<Infallible>(content, *run, |predicate, args| {
                    self.predicates.insert((predicate.of(content), args.len()));
                    self.terms.extend(args.iter().map(|arg| (arg.of(content), 0)));
                    Ok(())
                });
            }
            RawStatement::Declaration { names, .. } => {
                self.terms.extend(names.iter().map(|name| (name.of(content), 0)))
            }
        }
    }

    fn note_item(&mut self, item: &Item, content: &'a str) {
        match item {
            Item::Binder(binder) => self.terms.extend(binder.variables.iter().map(|name| (name.of(content), 0))),
            Item::Atom(name, args) => {
                let name = name.of(content);
                self.predicates.insert((name, args.len()));
                if quantifiers::may_begin(name) && !quantifiers::are_all_used(name, args, content) {
                    self.ordinary.insert(name);
                }
                self.note_arguments(name, args, content);
            }
            Item::Relation(sign, sides) if signs::may_be(sign.of(content), sides, content) => {
                self.note_inside(&sides[..], content)
            }
            Item::Relation(_, sides) => self.note_terms(&sides[..], content),
            _ => {}
        }
    }

    /// Notes the arguments of a name. Those of a look-alike may be formulas, so only what is inside them counts.
    fn note_arguments(&mut self, name: &str, args: &[RawTerm], content: &'a str) {
        let may_have_formulas = match Call::of(name, args) {
            Some(call) => call != Call::Distinct,
            None => {
                quantifiers::is_only_quantifiers(name)
                    || joined::ends_in_or(name)
                    || matches!(name, "-" | "not" | "·" | "⋅")
            }
        };
        if may_have_formulas {
            self.note_inside(listed(args), content);
        } else {
            self.note_terms(args, content);
        }
    }

    /// Notes what is inside terms that may be formulas.
    fn note_inside(&mut self, args: &[RawTerm], content: &'a str) {
        for arg in args {
            if let RawTerm::Apply(name, inner) = arg {
                self.note_arguments(name.of(content), inner, content);
            }
        }
    }

    fn note_terms(&mut self, terms: &[RawTerm], content: &'a str) {
        for term in terms {
            if let RawTerm::Apply(name, args) = term {
                self.terms.insert((name.of(content), args.len()));
            }
            self.note_terms(term.arguments(), content);
        }
    }

    /// Whether an earlier text has this predicate.
    pub fn is_old_predicate(&self, name: &str, arity: usize) -> bool {
        self.signature.find(name, arity, Kind::Predicate, Origin::User).is_some()
    }

    pub fn is_predicate(&self, name: &str, arity: usize) -> bool {
        self.predicates.contains(&(name, arity)) || self.is_old_predicate(name, arity)
    }

    /// Whether a name that could be a look-alike is known as an ordinary predicate.
    pub fn is_ordinary(&self, name: &str, arity: usize) -> bool {
        self.ordinary.contains(name) || self.is_old_predicate(name, arity)
    }

    pub fn has_letters(&self, name: &str) -> bool {
        self.lettered.contains(name)
    }

    /// Whether what was parsed as a term is known to be one.
    pub fn is_term(&self, term: &RawTerm, content: &str) -> bool {
        let RawTerm::Apply(name, args) = term else { return true };
        let name = name.of(content);
        match (operators::canonical(name), args.len()) {
            // These are also "not" and "and".
            ("-", 1) | ("·", 2) => args.iter().any(|arg| self.is_term(arg, content)),
            (sign, arity) => {
                is_numeral(name)
                    || name.starts_with(['_', '?'])
                    || operators::find(sign, Kind::Function, arity).is_some()
                    || self.terms.contains(&(name, arity))
                    || self.signature.find(name, arity, Kind::Function, Origin::User).is_some()
            }
        }
    }

    /// Whether what was parsed as a term is known to be an atom.
    pub fn is_formula(&self, term: &RawTerm, content: &str) -> bool {
        matches!(term, RawTerm::Apply(name, args) if self.is_predicate(name.of(content), args.len()))
    }
}
