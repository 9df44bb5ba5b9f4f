//! The exercises of a logic course, apart from proving. Each returns data, which `report::teaching` renders.
//!
//! | Module | Exercise |
//! |---|---|
//! | `clausal`, `conversion` | clausal form, stage by stage |
//! | `unification` | unifiers and substitutions |
//! | `models`, `truth_table` | all models of a size |
//! | `ground` | the Herbrand universe and ground instances |
//! | `compare` | whether two formulas are equivalent |
//! | `practice`, `guide` | refuting by hand, with hints |
//! | `grade` | marking a refutation |
//!
//! `lines`, `namer` and `origins` write a proof as a course does. The reports on queries use them too.

pub mod clausal;
pub mod compare;
pub mod conversion;
pub mod grade;
pub mod ground;
pub mod guide;
pub mod lines;
pub mod models;
pub mod namer;
pub mod origins;
pub mod practice;
pub mod truth_table;
pub mod unification;

use crate::logic::{Bank, Problem, Symbol};
use crate::solve::Error;

/// Refuses a logic program with goals that have no meaning in these exercises: built-in predicates, if-then-else, and
/// predicates of Prolog's that have no rules in the problem.
pub fn require_logic(problem: &Problem, bank: &Bank) -> Result<(), Error> {
    let Some(programming) = &bank.signature.programming else { return Ok(()) };
    let mut symbols: Vec<Symbol> = programming.builtins.keys().copied().collect();
    if let Some(linkage) = &problem.linkage {
        let has_rules =
            |symbol| linkage.rules.iter().any(|rule| rule.head.is_some_and(|head| bank.terms.symbol(head) == symbol));
        let called = linkage.called.iter().map(|&(symbol, _)| symbol);
        symbols.extend(called.filter(|&symbol| {
            bank.signature.template(symbol).is_none() && !linkage.defined.contains(&symbol) && !has_rules(symbol)
        }));
    }
    let name = match symbols.into_iter().min() {
        Some(symbol) => bank.signature.name(symbol),
        None if programming.has_conditionals => "->",
        None => return Ok(()),
    };
    Err(Error::Engine(format!("this is a logic program, and Prolog's `{name}` is no part of first-order logic")))
}
