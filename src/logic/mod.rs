//! The vocabulary that every other module shares: symbols, terms, formulas, clauses, problems and limits.
//!
//! A reader turns text into a [`Problem`], whose statements are [`Formula`]s. The clausifier turns those into
//! [`Clause`]s, and an engine gets them as a [`Task`]. None of these holds a name or a term itself. They hold small
//! ids, [`Symbol`] and [`Term`], which refer to a [`Bank`]. Start there.
//!
//! Whatever may run for long is given [`Limits`], and reports its work to a [`Meter`].

mod body;
mod builtin;
mod chunked;
mod clause;
mod distinct;
mod formula;
mod limits;
mod number;
mod primitive;
mod problem;
mod robinson;
mod signature;
pub mod sort;
mod sorts;
pub mod stack;
mod substitution;
mod swi;
mod task;
mod term;
mod unify;

pub use body::{Body, Conditional, WrittenQuery, WrittenRule};
pub use builtin::{Builtin, FAILURES, Goal, Linkage, Operators, Orderings, Priorities, PrologSignature, Template};
pub use chunked::Chunked;
pub use clause::{Clause, Literal, head_and_body};
pub use distinct::{DistinctConstants, Reason};
pub use formula::Formula;
pub use limits::{Interrupt, Limits, Meter, Stop};
pub use number::Number;
pub use primitive::Primitive;
pub use problem::{Claim, Dialect, Place, Problem, Query, Role, Statement};
pub use robinson::{Disagreement, Obstacle, disagreements};
pub use signature::{Fixity, Kind, Origin, Signature, Symbol, usual_variable};
pub use sorts::{SORT, Sorts, Type, sort_name};
pub use substitution::{Substitution, generalises};
pub use swi::is_impure_name;
pub use task::{ClauseId, InputClause, Source, Task};
pub use term::{Term, Terms, Var, widen};
pub use unify::{Side, Unifier};

/// The tables that give ids their meaning: the [`Signature`] for symbols and variables, and [`Terms`] for terms.
///
/// A [`Symbol`], a [`Var`] and a [`Term`] are each a 32-bit number. They are cheap to copy, compare and hash, but say
/// nothing by themselves. So a function that looks inside a term takes a `&Bank`, and one that builds terms takes a
/// `&mut Bank`. If it needs no names, it takes just the `Terms`.
///
/// ```text
/// let socrates = bank.constant("socrates");
/// let atom = bank.apply("Man", Kind::Predicate, &[socrates]);    // Man(socrates)
///
/// bank.terms.args(atom)                                          // [socrates]
/// bank.signature.name(bank.terms.symbol(atom))                   // "Man"
/// bank.apply("Man", Kind::Predicate, &[socrates]) == atom        // true: equal terms have equal ids
/// ```
///
/// A bank only grows, so an id stays valid in that bank and in every later clone. A knowledge base relies on this.
/// It calls [`Bank::share`], and each query works in a clone, which is cheap and takes the query's terms with it when
/// it is dropped. An id that was made in one clone means nothing in another, so a result keeps its bank beside it.
#[derive(Clone, Debug, Default)]
pub struct Bank {
    pub signature: Signature,
    pub terms: Terms,
}

impl Bank {
    /// Makes later clones cheap: they share what the bank holds now, and do not copy it.
    pub fn share(&mut self) {
        self.signature.share();
        self.terms.share();
    }

    /// Whether a term holds a Skolem symbol, and so names nothing that the user knows.
    pub fn has_skolem(&self, term: Term) -> bool {
        if !self.signature.has_skolems {
            return false;
        }
        let mut found = false;
        self.terms.for_each_symbol(term, |symbol| found |= self.signature.origin(symbol) == Origin::Skolem);
        found
    }

    /// Builds the list `[a, b, c]` from its items, or `[a, b | c]` if it `has_tail`.
    pub fn list(&mut self, mut items: Vec<Term>, has_tail: bool) -> Term {
        let end = items.pop_if(|_| has_tail).unwrap_or_else(|| self.terms.app(Symbol::NIL, &[]));
        items.into_iter().rfold(end, |rest, item| self.terms.app(Symbol::CONS, &[item, rest]))
    }

    /// The application of the user's symbol `name` to `args`.
    pub fn apply(&mut self, name: &str, kind: Kind, args: &[Term]) -> Term {
        let symbol = self.signature.intern(name, args.len(), kind, Origin::User);
        self.terms.app(symbol, args)
    }

    /// The user's constant `name`.
    pub fn constant(&mut self, name: &str) -> Term {
        self.apply(name, Kind::Function, &[])
    }
}
