//! The vocabulary that every other module shares: symbols, terms, formulas, clauses, problems and limits.

mod builtin;
mod chunked;
mod clause;
mod distinct;
mod formula;
mod limits;
mod number;
mod problem;
mod robinson;
mod signature;
mod sorts;
pub mod stack;
mod substitution;
mod task;
mod term;
mod unify;

pub use builtin::{
    Builtin, FAILURES, Goal, Linkage, Operators, Outcomes, Priorities, Programming, Template, is_impure,
};
pub use chunked::Chunked;
pub use clause::{Clause, Literal, head_and_body};
pub use distinct::{Distinctions, Reason};
pub use formula::Formula;
pub use limits::{Interrupt, Limits, Meter, Stop};
pub use number::Number;
pub use problem::{Claim, Dialect, Place, Problem, Query, Role, Statement};
pub use robinson::{Disagreement, Obstacle, disagreements};
pub use signature::{Fixity, Kind, Origin, Signature, Symbol, usual_variable};
pub use sorts::{SORT, Sorts, Type, sort_name};
pub use substitution::{Substitution, generalises};
pub use task::{ClauseId, InputClause, Source, Task};
pub use term::{Term, Terms, Var, widen};
pub use unify::{Side, Unifier};

/// Everything that an id refers to. It only grows, so an id stays valid in every later copy.
#[derive(Clone, Debug, Default)]
pub struct Bank {
    pub signature: Signature,
    pub terms: Terms,
}

impl Bank {
    /// Makes copies cheap: they share all that is here now.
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

    /// The list of these items, of which the last may be its tail.
    pub fn list(&mut self, mut items: Vec<Term>, has_tail: bool) -> Term {
        let end = items.pop_if(|_| has_tail).unwrap_or_else(|| self.terms.app(Symbol::NIL, &[]));
        items.into_iter().rfold(end, |rest, item| self.terms.app(Symbol::CONS, &[item, rest]))
    }

    /// The application of the user's symbol `name` to `args`.
    pub fn apply(&mut self, name: &str, kind: Kind, args: &[Term]) -> Term {
        let symbol = self.signature.intern(name, args.len(), kind, Origin::User);
        self.terms.app(symbol, args)
    }
}
