//! Ranking statements by their relevance to the goal, after Meng and Paulson.
//!
//! At first only the goal's symbols are relevant. The next statement in the ranking is always the one that consists
//! most of relevant symbols, where rare symbols count for more. Its other symbols then become relevant too, but less so
//! than the statement was. SInE looks only at a statement's rarest symbols, so the two methods go wrong on different
//! problems.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::survey::Statement;
use crate::logic::{Meter, Role, Stop};

/// The rank of all statements that come this late, or are never reached.
pub const LAST: u16 = 4_095;
/// The relevance of the goal's symbols. Integers make the ranks the same on every machine.
const FULL: u64 = 1 << 10;

/// How much of a statement is relevant so far. A symbol's weight grows with its rarity.
#[derive(Clone, Copy, Default)]
struct Overlap {
    /// The sum of weight times relevance over the statement's relevant symbols.
    gained: u64,
    /// The total weight of its relevant symbols.
    relevant: u64,
    /// The total weight of its other symbols.
    foreign: u64,
}

impl Overlap {
    /// About the mean relevance of the statement's symbols, where those that are not relevant count two thirds.
    fn score(self) -> u64 {
        3 * self.gained / (3 * self.relevant + 2 * self.foreign + 3)
    }
}

/// The statements that need no relevant symbol, each with its score and its number. The goal has a score above all
/// others. Then come the statements that are no axioms or have no symbols.
fn starting_statements(statements: &[Statement], goal: Role) -> BinaryHeap<(u64, Reverse<usize>)> {
    let entry = |(number, statement): (usize, &Statement)| match statement.role {
        role if role == goal => Some((FULL + 1, Reverse(number))),
        Role::Axiom if !statement.symbols.is_empty() => None,
        _ => Some((FULL, Reverse(number))),
    };
    statements.iter().enumerate().filter_map(entry).collect()
}

/// The rank of each statement: 0 for the goal. `occurrences` has the statements of each symbol.
pub fn ranks(
    statements: &[Statement],
    occurrences: &[Vec<u32>],
    goal: Option<Role>,
    meter: &mut Meter,
) -> Result<Vec<u16>, Stop> {
    let Some(goal) = goal else { return Ok(vec![0; statements.len()]) };
    let weight = |symbol: usize| u64::from((4 * statements.len() / occurrences[symbol].len()).ilog2());
    let overlap = |statement: &Statement| Overlap {
        foreign: statement.symbols.iter().map(|symbol| weight(symbol.index())).sum(),
        ..Overlap::default()
    };
    let mut overlaps: Vec<Overlap> = statements.iter().map(overlap).collect();
    let mut waiting = starting_statements(statements, goal);
    let mut ranks = vec![LAST; statements.len()];
    let mut is_relevant = vec![false; occurrences.len()];
    let mut rank = 0;
    while rank < LAST - 1
        && let Some((score, Reverse(number))) = waiting.pop()
    {
        // A statement waits once for each change of its score, and only its best entry counts.
        if ranks[number] < LAST {
            continue;
        }
        rank += u16::from(score <= FULL);
        ranks[number] = rank;
        let relevance = if score > FULL { FULL } else { score * 9 / 10 };
        for symbol in statements[number].symbols.iter().map(|symbol| symbol.index()) {
            if std::mem::replace(&mut is_relevant[symbol], true) {
                continue;
            }
            meter.spend(6 * occurrences[symbol].len() as u64)?;
            let weight = weight(symbol);
            for other in occurrences[symbol].iter().map(|&other| other as usize).filter(|&other| ranks[other] == LAST) {
                let overlap = &mut overlaps[other];
                overlap.gained += weight * relevance;
                overlap.relevant += weight;
                overlap.foreign -= weight;
                waiting.push((overlap.score(), Reverse(other)));
            }
        }
    }
    Ok(ranks)
}
