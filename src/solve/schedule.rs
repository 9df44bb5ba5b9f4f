//! Which strategies run, in which order and for how long.
//!
//! `schedule.json` holds a round of about five seconds for each class of problem, as names of strategies with their
//! milliseconds. A strategy lists what differs from the default. `benches/tuning` builds the file. Slices are
//! measured in work, not time, so that a run on one thread is reproducible. With more time, the round is repeated
//! with longer slices, and a complete strategy has the rest.

use std::collections::BTreeMap;

use crate::saturate::{Profile, SECOND, Strategy};

/// After this much work in a round, the model finder gets this much.
const MODEL_SLICES: [(u64, u64); 5] = [
    (SECOND / 50, SECOND / 50),
    (SECOND / 4, SECOND / 10),
    (SECOND, SECOND / 5),
    (5 * SECOND / 2, SECOND / 3),
    (9 * SECOND / 2, SECOND),
];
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

#[derive(Default, serde::Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
struct Schedule {
    rounds: BTreeMap<&'static str, Vec<(&'static str, u64)>>,
    /// Only those of one round are read.
    strategies: BTreeMap<&'static str, &'static serde_json::value::RawValue>,
}

impl Schedule {
    fn new() -> Schedule {
        serde_json::from_str(include_str!("schedule.json")).unwrap_or_default()
    }

    fn strategy(&self, name: &str) -> Option<Strategy> {
        serde_json::from_str(self.strategies.get(name)?.get()).ok()
    }
}

fn round(class: &str) -> Vec<(u64, Strategy)> {
    let schedule = Schedule::new();
    let slice = |&(name, milliseconds): &(&str, u64)| Some((milliseconds * SECOND / 1_000, schedule.strategy(name)?));
    schedule.rounds.get(class).into_iter().flatten().filter_map(slice).collect()
}

/// All that are named. One that cannot be read is a panic.
#[cfg(test)]
pub fn strategies() -> Vec<Strategy> {
    let schedule = Schedule::new();
    schedule.rounds.values().flatten().map(|(name, _)| schedule.strategy(name).expect(name)).collect()
}

/// The first round, and more slices up to a little over `total`, as work mostly runs a third faster than its name says.
/// The last one is complete, and has no limit of its own.
pub fn slices(profile: &Profile, total: u64) -> Vec<Slice> {
    let round = round(profile.class());
    let (mut slices, mut spent) = (Vec::new(), 0u64);
    'rounds: for scale in std::iter::successors(Some(1), |scale| Some(scale * GROWTH)).take(8) {
        let (mut within, mut models) = (0, MODEL_SLICES.iter().peekable());
        for (place, (work, strategy)) in round.iter().enumerate() {
            if scale > 1 && spent > total + total / 8 {
                break 'rounds;
            }
            slices.push(Slice::Saturate(place, Box::new(strategy.clone()), work * scale));
            within += work;
            spent += work * scale;
            if let Some(&(_, work)) = models.next_if(|&&(after, _)| after <= within) {
                slices.push(Slice::Models(work * scale));
                spent += work * scale;
            }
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
        for bits in 0..32 {
            let flag = |bit: u32| bits >> bit & 1 == 1;
            let profile = Profile {
                clauses: 9,
                statements: if flag(0) { 999 } else { 9 },
                horn: flag(1),
                unit: flag(2),
                equality: flag(3),
                function_free: flag(4),
                ..Profile::default()
            };
            let count = |seconds| slices(&profile, seconds * SECOND).len();
            assert!(5 < count(5) && count(5) < count(60), "{}", profile.class());
        }
    }
}
