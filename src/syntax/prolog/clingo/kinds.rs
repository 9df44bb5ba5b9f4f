//! Which arguments of each predicate can hold something other than a number.
//!
//! clingo compares any two terms, and skips an instance of a rule that does arithmetic on a name. Prolog's `<` and `is`
//! stop with an error there. So a variable that may be no number needs other goals than one that must be a number. This
//! module tells the two apart, by following the kinds of terms from the facts through the rules until nothing changes.

use rustc_hash::FxHashMap;

use super::rule::{Form, Rule, Term, Test};

/// What a term may be besides a number. The low three bits are for the term itself, and the next three for its parts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Kinds(u8);

impl Kinds {
    pub const NUMBER: Kinds = Kinds(0);
    pub const NAME: Kinds = Kinds(1);
    pub const STRING: Kinds = Kinds(2);
    pub const COMPOUND: Kinds = Kinds(4);

    pub fn or(self, other: Kinds) -> Kinds {
        Kinds(self.0 | other.0)
    }

    /// What a compound term gets from an argument of these kinds.
    pub fn enclosed(self) -> Kinds {
        Kinds(((self.0 | (self.0 >> 3)) & 0b111) << 3)
    }

    /// The kinds of an argument of a term of these kinds.
    fn of_parts(self) -> Kinds {
        Kinds((self.0 >> 3) | (self.0 & 0b111_000))
    }

    pub fn is_number(self) -> bool {
        self.0 & 0b111 == 0
    }

    pub fn may_be(self, kind: Kinds) -> bool {
        self.0 & kind.0 != 0
    }

    /// Whether the term, or any part of it, may be of this kind.
    pub fn may_hold(self, kind: Kinds) -> bool {
        self.may_be(kind.or(kind.enclosed()))
    }
}

/// The kinds of the arguments of the predicates that have a fact or a rule. A name has a list for each of its arities.
#[derive(Clone, Debug, Default)]
pub struct Predicates(FxHashMap<Box<str>, Vec<Vec<Kinds>>>);

impl Predicates {
    pub fn get(&self, (name, arity): (&str, usize)) -> Option<&[Kinds]> {
        self.0.get(name)?.iter().find(|kinds| kinds.len() == arity).map(Vec::as_slice)
    }

    /// Notes an atom that may hold. Returns whether that told anything new.
    pub fn add(&mut self, name: &str, arguments: &[Kinds]) -> bool {
        let is_covered = |known: &[Kinds]| known.iter().zip(arguments).all(|(&old, &new)| old.or(new) == old);
        if self.get((name, arguments.len())).is_some_and(is_covered) {
            return false;
        }
        let arities = self.0.entry(name.into()).or_default();
        match arities.iter_mut().find(|kinds| kinds.len() == arguments.len()) {
            Some(known) => *known = known.iter().zip(arguments).map(|(&old, &new)| old.or(new)).collect(),
            None => arities.push(arguments.into()),
        }
        true
    }

    /// Notes what a rule without pools may derive. Returns whether that told anything new.
    pub fn add_rule(&mut self, rule: &Rule) -> bool {
        let Some(head) = &rule.head else { return false };
        let variables = Variables::of(rule, self);
        let (name, _) = head.predicate();
        self.add(name, &head.parts().iter().map(|arg| variables.kinds(arg)).collect::<Vec<_>>())
    }
}

/// The kinds of the variables of one rule. A variable has those of all its places, as any of them may bind it first.
pub struct Variables<'a>(FxHashMap<&'a str, Kinds>);

impl<'a> Variables<'a> {
    /// A predicate without facts or rules may get them from a table, and is taken to hold of numbers. If it does not,
    /// the goal that meets a name reports it.
    pub fn of(rule: &Rule<'a>, predicates: &Predicates) -> Variables<'a> {
        let mut variables = Variables(FxHashMap::default());
        for (atom, _) in rule.calls().filter(|(_, is_negated)| !is_negated) {
            for (arg, &kinds) in atom.parts().iter().zip(predicates.get(atom.predicate()).unwrap_or_default()) {
                variables.admit(arg, kinds);
            }
        }
        let equations = || rule.body.iter().filter(|literal| matches!(literal.test, Test::Compare("=" | "==")));
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for sides in equations().map(|equation| &equation.terms) {
                has_changed |= variables.admit(&sides[0], variables.kinds(&sides[1]));
                has_changed |= variables.admit(&sides[1], variables.kinds(&sides[0]));
            }
        }
        variables
    }

    /// Notes that a term may be matched with one of these kinds. Returns whether that told anything new.
    fn admit(&mut self, term: &Term<'a>, kinds: Kinds) -> bool {
        match &term.form {
            Form::Variable(name) if *name != "_" => {
                let known = self.0.entry(name).or_default();
                std::mem::replace(known, known.or(kinds)) != *known
            }
            Form::Function(_, args) => args.iter().filter(|arg| self.admit(arg, kinds.of_parts())).count() > 0,
            _ => false,
        }
    }

    pub fn kinds(&self, term: &Term) -> Kinds {
        match &term.form {
            Form::Variable(name) => self.0.get(name).copied().unwrap_or_default(),
            Form::String(_) => Kinds::STRING,
            Form::Function(_, args) if args.is_empty() => Kinds::NAME,
            Form::Function(_, args) => args.iter().fold(Kinds::COMPOUND, |all, arg| all.or(self.kinds(arg).enclosed())),
            _ => Kinds::NUMBER,
        }
    }
}
