//! The evidence that Horn rules give nothing more.

use crate::logic::Term;

/// A table of all that follows from Horn rules, as far as it bears on some goals.
///
/// A derivation shows that something follows. A closure shows that nothing else does: that a query fails, or that a
/// list of answers is complete. It is a part of the rules' least model. The *calls* say which part, and the *atoms*
/// are what is true there besides the stated facts.
///
/// ```text
/// edge(a, b).  edge(b, c).
/// path(X, Y) :- edge(X, Y).
/// path(X, Z) :- edge(X, Y), path(Y, Z).
///
/// calls:  path(b, _1)   path(c, _1)
/// atoms:  path(b, c)
/// ```
///
/// This shows that `path(b, a)` does not follow: it is an instance of a call, and is not listed. The second call is
/// there because the rules for the first one need it. Nothing is claimed about `path(a, c)`, which no call covers.
///
/// Tabling makes only the calls that the query needs, as here. Forward chaining makes the most general ones, such as
/// `path(_1, _2)`. `check::closure` verifies that the rules give each listed atom, and no other.
#[derive(Clone, Debug, Default)]
pub struct Closure {
    /// The Skolem constants for the existential variables of the statements and then of the negated query, in order.
    pub witnesses: Vec<Term>,
    /// Each call with its *stage*, or stratum. A negation in a rule for a call is decided by the calls of lower stages.
    pub calls: Vec<(Term, u32)>,
    /// Each instance of a call that follows is an instance of one of these atoms, or of a stated fact. Each of these
    /// atoms follows from the stated facts and the atoms before it.
    pub atoms: Vec<Term>,
}
