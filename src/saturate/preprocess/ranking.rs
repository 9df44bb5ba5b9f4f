//! Ranking statements by their relevance to the goal, after Meng and Paulson.
//!
//! The goal's symbols are relevant. The next statement is always the one of which relevant symbols make up the most,
//! rare ones counting for more. Its other symbols then become relevant too, but less so than it was. SInE looks only
//! at a statement's rarest symbols, so the two go wrong on different problems.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::survey::Statement;
use crate::logic::{Meter, Role, Stop};

/// All that come later, or never, have this rank.
pub const LAST: u16 = 4_095;
/// The relevance of the goal's symbols. Integers make the ranks the same on every machine.
const FULL: u64 = 1 << 10;

#[derive(Clone, Copy, Default)]
struct Overlap {
    /// Sums over its symbols: of weight times relevance, and of the weights of relevant ones and of the others.
    gained: u64,
    relevant: u64,
    foreign: u64,
}

impl Overlap {
    fn score(self) -> u64 {
        3 * self.gained / (3 * self.relevant + 2 * self.foreign + 3)
    }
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
    let overlap = |own: &Statement| Overlap {
        foreign: own.symbols.iter().map(|symbol| weight(symbol.index())).sum(),
        ..Overlap::default()
    };
    let mut overlaps: Vec<Overlap> = statements.iter().map(overlap).collect();
    let first = |(number, own): (usize, &Statement)| match own.role {
        role if role == goal => Some((FULL + 1, Reverse(number))),
        Role::Axiom if !own.symbols.is_empty() => None,
        _ => Some((FULL, Reverse(number))),
    };
    let mut waiting: BinaryHeap<_> = statements.iter().enumerate().filter_map(first).collect();
    let (mut ranks, mut is_relevant, mut rank) = (vec![LAST; statements.len()], vec![false; occurrences.len()], 0);
    while let Some((score, Reverse(number))) = waiting.pop().filter(|_| rank < LAST - 1) {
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
