//! The predicates that have a meaning only in Prolog's order, and that no rules define.

/// A predicate that the engine for Prolog's order runs by its own code. Those whose names begin with `$` serve the
/// rules of ordered.pl.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Cut,
    Call,
    FindAll,
    Var,
    NonVar,
    Ground,
    Functor,
    /// `Term =.. [Name | Arguments]`.
    Univ,
    CopyTerm,
    /// `$count(Low, High, X)`: `X` is each integer from `Low` to `High` in turn.
    Count,
    /// `$sort(Key, Order, List, Sorted)`, which is `sort/4`.
    Sort,
    /// `$free_variables(Template, Goal, Bare, Free)`: `Bare` is the goal without its prefix `X^Y^`, and `Free` lists
    /// its variables that are neither in that prefix nor in the template.
    FreeVariables,
    /// `$group(Pairs, Groups)` sorts `Key-Value` pairs, and joins those whose keys are variants as `Key-Values`.
    Group,
    /// `$list_end(List, End)`: `End` is what follows the items, which is `[]` for a proper list.
    ListEnd,
    /// `$nonterminal(Term)` is an error unless the term is one nonterminal of a grammar.
    Nonterminal,
    /// `$raise(Term, Expected)` is the error that the term is not as expected.
    Raise,
}

impl Primitive {
    pub fn named(name: &str, arity: usize) -> Option<Primitive> {
        Some(match (name, arity) {
            ("!", 0) => Primitive::Cut,
            ("call", 1..=8) => Primitive::Call,
            ("findall", 3) => Primitive::FindAll,
            ("var", 1) => Primitive::Var,
            ("nonvar", 1) => Primitive::NonVar,
            ("ground", 1) => Primitive::Ground,
            ("functor", 3) => Primitive::Functor,
            ("=..", 2) => Primitive::Univ,
            ("copy_term", 2) => Primitive::CopyTerm,
            ("$count", 3) => Primitive::Count,
            ("$sort", 4) => Primitive::Sort,
            ("$free_variables", 4) => Primitive::FreeVariables,
            ("$group", 2) => Primitive::Group,
            ("$list_end", 2) => Primitive::ListEnd,
            ("$nonterminal", 1) => Primitive::Nonterminal,
            ("$raise", 2) => Primitive::Raise,
            _ => return None,
        })
    }
}
