//! Dropping clauses that no refutation needs.
//!
//! A predicate that occurs with one sign only is pure: making it true, or false, satisfies its clauses. And of a
//! definition `p(x̄) ↔ F`, the half that concludes `p` is unused if nothing else has `¬p`; likewise the other half.

use rustc_hash::FxHashMap;

use crate::logic::{Bank, ClauseId, InputClause, Literal, Meter, Role, Source, Stop, Symbol, Task};

/// Dropping clauses can make more predicates pure, but later rounds seldom find much.
const ROUNDS: usize = 8;

/// A longer clause is not taken for part of a definition.
const MAX_DEFINITION_LITERALS: usize = 32;

/// Where a predicate occurs with one sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Occurs {
    /// Only in this axiom, and there only in the form of a definition.
    InDefinition(Source),
    Elsewhere,
}

/// Whether the literal may be the `p(x̄)` of a definition: a predicate of the user's, on variables, once in an axiom's
/// clause.
fn has_definition_form(bank: &Bank, input: &InputClause, literal: Literal) -> bool {
    let terms = &bank.terms;
    let atom = literal.atom();
    input.role == Role::Axiom
        && input.clause.len() <= MAX_DEFINITION_LITERALS
        && !bank.signature.origin(terms.symbol(atom)).is_introduced()
        && terms.args(atom).iter().all(|arg| arg.is_var())
        && input.clause.iter().filter(|other| terms.symbol(other.atom()) == terms.symbol(atom)).count() == 1
}

/// Removes the clauses with a pure predicate from `chosen` and, with `definitions`, the unused halves of definitions.
///
/// Returns whether the clauses left are sure to be as satisfiable as before. That is not so once half a definition is
/// gone, since in clausal form what looks like a definition may be none.
pub fn eliminate(
    bank: &Bank,
    task: &Task,
    chosen: &mut Vec<ClauseId>,
    definitions: bool,
    meter: &mut Meter,
) -> Result<bool, Stop> {
    let key = |literal: Literal| (bank.terms.symbol(literal.atom()), literal.is_positive());
    let mut exact = true;
    for _ in 0..ROUNDS {
        let mut occurrences = FxHashMap::default();
        for input in chosen.iter().map(|&id| task.clause(id)) {
            meter.spend(4 * input.clause.len() as u64)?;
            for &literal in input.clause.iter() {
                let is_defined = definitions && has_definition_form(bank, input, literal);
                let here = if is_defined { Occurs::InDefinition(input.source) } else { Occurs::Elsewhere };
                let occurs = occurrences.entry(key(literal)).or_insert(here);
                if *occurs != here {
                    *occurs = Occurs::Elsewhere;
                }
            }
        }
        let before = chosen.len();
        chosen.retain(|&id| {
            let input = task.clause(id);
            input.clause.iter().all(|&literal| {
                let predicate = bank.terms.symbol(literal.atom());
                if predicate == Symbol::EQUALS || Some(predicate) == task.answer {
                    return true;
                }
                let Some(&opposite) = occurrences.get(&key(literal.negated())) else { return false };
                let is_unused =
                    opposite == Occurs::InDefinition(input.source) && has_definition_form(bank, input, literal);
                exact &= !is_unused;
                !is_unused
            })
        });
        if chosen.len() == before {
            break;
        }
    }
    Ok(exact)
}
