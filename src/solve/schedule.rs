//! Which strategies run, in which order and for how long.
//!
//! `schedule.json` holds a round for each class of problem, as names of strategies with their milliseconds. A strategy
//! lists what differs from the default, and `models` is the model finder, which goes on where it stopped.
//! `benches/tuning` builds the file. Slices are measured in work, not time, so that a run on one thread is
//! reproducible. With more time, the round is repeated with longer slices and new seeds, and a complete strategy has
//! the rest.

use std::collections::BTreeMap;

use crate::saturate::{Profile, SECOND, Seed, Strategy};

/// Each round's slices are this many times as long as the last one's.
const GROWTH: u64 = 4;
/// The last strategy alone can run long enough to need it.
const LAST_ROOM: usize = 2_500_000;

#[derive(Clone, Debug)]
pub enum Slice {
    /// A strategy, with its place in the round.
    Saturate(usize, Box<Strategy>, u64),
    Models(u64),
}

#[derive(serde::Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
struct Schedule {
    rounds: BTreeMap<&'static str, Vec<(&'static str, u64)>>,
    /// Only those of one round are read.
    strategies: BTreeMap<&'static str, &'static serde_json::value::RawValue>,
}

impl Schedule {
    fn new() -> Schedule {
        serde_json::from_str(include_str!("schedule.json")).expect("a test reads it")
    }

    /// The model finder has none.
    fn strategy(&self, name: &str) -> Option<Strategy> {
        (name != "models").then(|| serde_json::from_str(self.strategies[name].get()).expect("a test reads them all"))
    }
}

fn round(class: &str) -> Vec<(u64, Option<Strategy>)> {
    let schedule = Schedule::new();
    let slice = |&(name, milliseconds): &(&str, u64)| (milliseconds * SECOND / 1_000, schedule.strategy(name));
    schedule.rounds.get(class).into_iter().flatten().map(slice).collect()
}

/// All that the rounds name.
#[cfg(test)]
pub fn strategies() -> Vec<Strategy> {
    let schedule = Schedule::new();
    schedule.rounds.values().flatten().filter_map(|(name, _)| schedule.strategy(name)).collect()
}

/// The first round, and more slices up to a little over `total`, as work may run a third faster than its name says.
/// The last one is complete, and has no limit of its own.
pub fn slices(profile: &Profile, total: u64) -> Vec<Slice> {
    let round = round(profile.class());
    let (mut slices, mut spent) = (Vec::new(), 0u64);
    'rounds: for number in 0..8 {
        for (place, (work, strategy)) in round.iter().enumerate() {
            if number > 0 && spent > total + total / 8 {
                break 'rounds;
            }
            let work = work * GROWTH.pow(number);
            let seeded = |own: &Strategy| Box::new(Strategy { seed: Seed(number), ..own.clone() });
            slices.push(strategy.as_ref().map_or(Slice::Models(work), |own| Slice::Saturate(place, seeded(own), work)));
            spent += work;
        }
    }
    slices.push(Slice::Saturate(
        round.len(),
        Box::new(Strategy { room: LAST_ROOM, learned: 2, ..Strategy::default() }),
        u64::MAX,
    ));
    slices
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_class_has_a_round_and_more_time_gives_more_slices() {
        for bits in 0..64 {
            let flag = |bit: u32| bits >> bit & 1 == 1;
            let profile = Profile {
                clauses: 9,
                statements: if flag(0) { 999 } else { 9 },
                horn: flag(1),
                unit: flag(2),
                equality: flag(3),
                function_free: flag(4),
                literals: 9,
                equations: if flag(5) { 9 } else { 1 },
            };
            let count = |seconds| slices(&profile, seconds * SECOND).len();
            assert!(5 < count(5) && count(5) < count(60), "{}", profile.class());
        }
    }
}
