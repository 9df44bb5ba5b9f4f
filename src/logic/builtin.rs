//! What a logic program has beyond Horn clauses: predicates with a fixed meaning, and negation as failure.
//!
//! In a program, different terms denote different things, so a built-in predicate is simply true or false of given
//! ground terms. Built-ins stand only in the bodies of rules, as atoms like any other.
//!
//! A negation is such an atom too. `\+ p(X)` applies a built-in predicate named `\+ p` to `X`. A compound goal under a
//! negation is first given an *auxiliary* predicate, whose [`Template`] remembers what was written.

use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Bank, Chunked, Kind, Origin, Place, Signature, Symbol, Term, Var, WrittenRule};

/// The results of a comparison that make a test true, in the order less, equal, greater. `=<` is `[true, true, false]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Orderings(pub [bool; 3]);

impl Orderings {
    pub fn admit(self, ordering: Ordering) -> bool {
        self.0[(ordering as i8 + 1) as usize]
    }
}

/// The meaning of a built-in predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// `=`, which is equality itself.
    Unify,
    /// `==`, which is equality too, but binds no variable.
    Same,
    /// `\=`, `\==` and `dif`.
    Differ,
    /// `@<`, `@=<`, `@>` and `@>=`, which compare by the standard order of terms.
    Order(Orderings),
    /// `<`, `=<`, `>`, `>=`, `=:=` and `=\=`, which compare the values of two expressions.
    Compare(Orderings),
    /// `is`: the first argument is the value of the second.
    Is,
    /// `$kind`, whose second argument names the kind of the first. The kinds are `integer`, `float`, `atom`, `string`,
    /// `nil` and `compound`.
    Kind,
    /// Negation as failure: the atom of this predicate with the same arguments does not follow.
    Fails(Symbol),
}

impl Builtin {
    /// The built-in predicate of two arguments that has this name.
    pub fn named(name: &str) -> Option<Builtin> {
        let outcomes = |name: &str| match name {
            "<" => Some([true, false, false]),
            "=<" => Some([true, true, false]),
            ">" => Some([false, false, true]),
            ">=" => Some([false, true, true]),
            _ => None,
        };
        Some(match name {
            "=" => Builtin::Unify,
            "==" => Builtin::Same,
            "\\=" | "\\==" | "dif" => Builtin::Differ,
            "=:=" => Builtin::Compare(Orderings([false, true, false])),
            "=\\=" => Builtin::Compare(Orderings([true, false, true])),
            "is" => Builtin::Is,
            "$kind" => Builtin::Kind,
            _ => match name.strip_prefix('@') {
                Some(name) => Builtin::Order(Orderings(outcomes(name)?)),
                None => Builtin::Compare(Orderings(outcomes(name)?)),
            },
        })
    }

    /// Whether it can end in an error, so that the goals written before it must be done first.
    pub fn is_arithmetic(self) -> bool {
        matches!(self, Builtin::Compare(_) | Builtin::Is)
    }
}

/// The predicates that have no rule on purpose. There are two, as a knowledge base may give `fail` a meaning.
pub const FAILURES: [&str; 2] = ["fail", "false"];

/// The logical reading of a rule's body: "and", "or" and negation as failure.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Goal {
    Atom(Term),
    And(Vec<Goal>),
    Or(Vec<Goal>),
    /// A negation, with the variables that are local to it.
    Not(Vec<Var>, Box<Goal>),
}

impl Goal {
    pub fn for_each_atom(&self, visit: &mut impl FnMut(Term)) {
        match self {
            Goal::Atom(atom) => visit(*atom),
            Goal::And(parts) | Goal::Or(parts) => {
                for part in parts {
                    part.for_each_atom(visit);
                }
            }
            Goal::Not(_, inner) => inner.for_each_atom(visit),
        }
    }
}

/// The goal under a negation that an auxiliary predicate stands for. The predicate's arguments appear in the goal as
/// the variables numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Template {
    /// The variables that are local to the negation.
    pub locals: Vec<Var>,
    pub goal: Goal,
}

/// An operator's priority, and the highest that its left and right operands may have.
pub type Priorities = [u16; 3];

/// Prolog's operators by name, in a table for each `Fixity`.
#[derive(Clone, Debug, Default)]
pub struct Operators(pub [FxHashMap<Box<str>, Priorities>; 3]);

/// The part of a signature that only a logic program has.
#[derive(Clone, Debug, Default)]
pub struct PrologSignature {
    pub operators: std::sync::Arc<Operators>,
    pub builtins: FxHashMap<Symbol, Builtin>,
    pub templates: FxHashMap<Symbol, Template>,
    /// Some rule has an arrow, `->` or `*->`.
    pub has_conditionals: bool,
    /// Set while a saved result is being read whose terms are in the textbook language, not in Prolog's.
    pub is_spelt_plainly: bool,
}

/// The part of a problem that only a logic program has.
#[derive(Clone, Debug, Default)]
pub struct Linkage {
    /// The called predicates that may need rules from elsewhere, each with the place of a call. They are the library's
    /// predicates, auxiliary ones and impure ones.
    pub called: Vec<(Symbol, Place)>,
    /// The predicates with such names that the program defines itself, and all that it declares dynamic.
    pub defined: FxHashSet<Symbol>,
    /// The predicates that are declared `dynamic` or the like.
    pub dynamic: FxHashSet<Symbol>,
    /// A directive that is not run, and a predicate such as `assertz` with which it would change the clauses.
    pub startup_change: Option<(Place, &'static str)>,
    /// The predicates that are declared with `:- table`.
    pub tabled: FxHashSet<Symbol>,
    /// Every statement but the ground facts, in the form in which Prolog would run it.
    pub rules: Chunked<WrittenRule>,
    /// The index of the library in `Problem::files`. The next index is the query's.
    pub library: u32,
    /// How many statements have been searched for predicates to put in `defined`.
    pub searched: usize,
}

impl Linkage {
    /// Whether a directive that is not run could have changed the clauses of a predicate. Prolog allows that only if the
    /// predicate is dynamic or has no clauses.
    pub fn may_be_changed(&self, predicate: Symbol, has_clauses: bool, signature: &Signature) -> bool {
        let is_undefined = || {
            !has_clauses
                && signature.origin(predicate) == Origin::User
                && !signature.is_impure(predicate)
                && !signature.name(predicate).starts_with('$')
                && !FAILURES.contains(&signature.name(predicate))
        };
        self.startup_change.is_some() && (self.dynamic.contains(&predicate) || is_undefined())
    }

    /// Whether the program calls an [impure](Signature::is_impure) predicate that it does not define.
    pub fn calls_impure(&self, signature: &Signature) -> bool {
        self.called.iter().any(|(symbol, _)| signature.is_impure(*symbol) && !self.defined.contains(symbol))
    }
}

impl Signature {
    /// The meaning of a symbol, if it is a built-in predicate of a logic program. Outside a program even `=` is none.
    #[inline]
    pub fn builtin(&self, symbol: Symbol) -> Option<Builtin> {
        let programming = self.programming.as_ref()?;
        if self.origin(symbol) != Origin::BuiltIn {
            return None;
        }
        if symbol == Symbol::EQUALS { Some(Builtin::Unify) } else { programming.builtins.get(&symbol).copied() }
    }

    pub fn template(&self, symbol: Symbol) -> Option<&Template> {
        self.programming.as_ref()?.templates.get(&symbol)
    }

    pub fn programming_mut(&mut self) -> &mut PrologSignature {
        std::sync::Arc::make_mut(self.programming.get_or_insert_default())
    }

    pub fn intern_builtin(&mut self, name: &str, arity: usize, builtin: Builtin) -> Symbol {
        let symbol = self.intern(name, arity, Kind::Predicate, Origin::BuiltIn);
        if self.builtin(symbol).is_none() {
            self.programming_mut().builtins.insert(symbol, builtin);
        }
        symbol
    }
}

impl Bank {
    /// Builds `\+ atom`, where the atom's predicate is the user's or an auxiliary one.
    pub fn negation(&mut self, atom: Term) -> Term {
        let positive = self.terms.symbol(atom);
        let args = self.terms.args(atom).to_vec();
        let gap = if self.signature.template(positive).is_some() { "" } else { " " };
        let name = format!("\\+{gap}{}", self.signature.name(positive));
        let symbol = self.signature.intern_builtin(&name, args.len(), Builtin::Fails(positive));
        self.terms.app(symbol, &args)
    }

    /// The inverse of [`Bank::negation`]: `atom` for `\+ atom`, and `None` for any other atom.
    pub fn negated(&mut self, negation: Term) -> Option<Term> {
        let Builtin::Fails(positive) = self.signature.builtin(self.terms.symbol(negation))? else { return None };
        let args = self.terms.args(negation).to_vec();
        Some(self.terms.app(positive, &args))
    }
}
