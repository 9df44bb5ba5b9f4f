//! The parameters of an ordering: a precedence on symbols, and their weights.

use crate::logic::{Kind, Origin, Symbol};
use crate::saturate::clauses::symbols::Symbols;
use crate::saturate::strategy::{Placement, Precedence, Strategy, Weights};

/// Each symbol's rank in the precedence, from 0 for the least. Predicates are above all functions.
pub fn ranks(strategy: &Strategy, symbols: &Symbols) -> Vec<u32> {
    let place = |placement: Placement, applies: bool| match placement {
        Placement::High if applies => 1,
        Placement::Low if applies => -1,
        _ => 0,
    };
    let key = |&symbol: &Symbol| {
        let info = &symbols[symbol];
        let arity = i64::from(info.arity);
        let frequency = i64::from(info.frequency);
        let scheme = match strategy.precedence {
            Precedence::Rare => (-frequency, arity),
            Precedence::RareFunctions => (arity.min(1), -frequency),
            Precedence::Frequent => (frequency, arity),
            Precedence::Arity => (arity, -frequency),
            Precedence::UnaryFirst => (if arity == 1 { i64::MAX } else { arity }, -frequency),
            Precedence::LowArity => (-arity, -frequency),
            Precedence::Occurrence => (0, 0),
            Precedence::Distant => (i64::from(info.level), -frequency),
        };
        // A name for a goal term must be below the term, or nothing rewrites to it.
        let is_name = info.global.is_none();
        let introduced = place(strategy.introduced_symbols, info.origin.is_introduced());
        // An earlier part of this key outweighs all later ones.
        (
            info.kind,
            !is_name,
            introduced,
            place(strategy.goal_symbols, info.in_goal),
            scheme,
            strategy.seed.of(symbol.0),
            symbol,
        )
    };
    let mut ascending: Vec<Symbol> = symbols.all().collect();
    ascending.sort_by_cached_key(key);
    let mut ranks = vec![0; ascending.len()];
    for (rank, symbol) in (0..).zip(ascending) {
        ranks[symbol.index()] = rank;
    }
    ranks
}

/// Each symbol's Knuth-Bendix weight. None is so large that a term within the size limit overflows.
pub fn weights(strategy: &Strategy, symbols: &Symbols, ranks: &[u32]) -> Vec<u32> {
    const HEAVIEST: u32 = 200;
    const SKOLEM_WEIGHT: u32 = 8;
    let mut frequencies: Vec<u32> = symbols.all().map(|symbol| symbols[symbol].frequency).collect();
    frequencies.sort_unstable_by(|a, b| b.cmp(a));
    frequencies.dedup();
    let greatest_function =
        symbols.all().filter(|&s| symbols[s].kind == Kind::Function).max_by_key(|s| ranks[s.index()]);
    let weight = |symbol: Symbol| {
        let info = &symbols[symbol];
        match strategy.weights {
            // Only the greatest function may weigh 0, and only if it is unary. That lets i(x·y) rewrite to i(y)·i(x).
            _ if strategy.weightless_unary && info.arity == 1 && Some(symbol) == greatest_function => 0,
            // Heavy, so that equations rewrite an answer to the user's own terms.
            Weights::NamedFirst if info.origin == Origin::Skolem => SKOLEM_WEIGHT,
            _ if info.arity == 0 => 1,
            Weights::Uniform | Weights::NamedFirst => 1,
            Weights::Arity => 1 + info.arity,
            Weights::Rare => 1 + frequencies.partition_point(|&other| other > info.frequency) as u32,
            Weights::Precedence => 1 + ranks[symbol.index()],
        }
    };
    symbols.all().map(|symbol| weight(symbol).min(HEAVIEST)).collect()
}
