//! The schedule: which strategies the portfolio runs, in which order and for how long.
//!
//! A slice is one turn of a strategy or of the model finder, and a round is a list of slices. `schedule.json`, which
//! `benches/tuning` builds, holds a round for each class of problem (see `Profile::class`):
//!
//! ```text
//! "rounds":     { "Horn": [["plain-1", 25], ["models", 20], ["split-lookahead-1", 25], …], … }
//! "strategies": { "plain-1": {}, "split-lookahead-1": { "splitting": "when_new", … }, … }
//! ```
//!
//! A round names each strategy with its milliseconds, and a strategy lists what differs from the default. The name
//! `models` stands for the model finder. Milliseconds are turned into units of work, and no clock ends a slice, so
//! that a run on one thread is reproducible.
//!
//! With more time, the round is repeated with longer slices and new seeds. A complete strategy has whatever time is
//! left after that.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use crate::saturate::{Profile, SECOND, Seed, Strategy};

const MOST_ROUNDS: u32 = 8;
/// Each round's slices are this many times as long as those of the round before.
const GROWTH: u64 = 4;
/// The most passive clauses that the last strategy keeps. No other strategy runs long enough to need such a bound.
const LAST_MAX_PASSIVE: usize = 2_500_000;
/// What a round calls the model finder.
const MODEL_FINDER: &str = "models";

/// One turn in the portfolio.
#[derive(Clone, Debug)]
pub struct Slice {
    pub method: Method,
    /// In the units of a `Meter`.
    pub work: u64,
}

/// What runs in a slice.
#[derive(Clone, Debug)]
pub enum Method {
    Saturate {
        strategy: Box<Strategy>,
        /// The slice's index in its round, by which the same strategy is known again in later rounds.
        place: usize,
    },
    FindModel,
}

/// The contents of `schedule.json`.
#[derive(serde::Deserialize)]
#[serde(bound(deserialize = "'de: 'static"))]
struct Schedule {
    /// By class: names with their milliseconds.
    rounds: BTreeMap<&'static str, Vec<(&'static str, u64)>>,
    /// By name. They are left as text, since a run needs only those of one round.
    strategies: BTreeMap<&'static str, &'static RawValue>,
}

impl Schedule {
    fn read() -> Schedule {
        serde_json::from_str(include_str!("schedule.json")).expect("a test reads it")
    }

    /// The strategy of this name, or `None` for the model finder.
    fn strategy(&self, name: &str) -> Option<Strategy> {
        if name == MODEL_FINDER {
            return None;
        }
        Some(serde_json::from_str(self.strategies[name].get()).expect("a test reads them all"))
    }

    fn first_round(&self, class: &str) -> Vec<Slice> {
        let mut round = Vec::new();
        for &(name, milliseconds) in self.rounds.get(class).into_iter().flatten() {
            let method = match self.strategy(name) {
                Some(strategy) => Method::Saturate { strategy: Box::new(strategy), place: round.len() },
                None => Method::FindModel,
            };
            round.push(Slice { method, work: milliseconds * SECOND / 1_000 });
        }
        round
    }
}

impl Slice {
    /// This slice of the first round as it runs in round `number`, counted from 0.
    fn in_round(&self, number: u32) -> Slice {
        let mut method = self.method.clone();
        if let Method::Saturate { strategy, .. } = &mut method {
            strategy.seed = Seed(number);
        }
        Slice { method, work: self.work * GROWTH.pow(number) }
    }
}

/// The strategy of each saturation slice in the file.
#[cfg(test)]
pub fn strategies() -> Vec<Strategy> {
    let schedule = Schedule::read();
    schedule.rounds.values().flatten().filter_map(|(name, _)| schedule.strategy(name)).collect()
}

/// The slices for a run that has time for about `expected_work`: the whole first round, as much of later rounds as
/// there is time for, and then a complete strategy with no limit of its own.
pub fn slices(profile: &Profile, expected_work: u64) -> Vec<Slice> {
    let first_round = Schedule::read().first_round(profile.class());
    // A little more is planned, as work may run a third faster than `SECOND` says.
    let enough = expected_work.saturating_add(expected_work / 8);
    let mut slices = Vec::new();
    let mut planned = 0;
    'rounds: for number in 0..MOST_ROUNDS {
        for slice in &first_round {
            if number > 0 && planned > enough {
                break 'rounds;
            }
            let slice = slice.in_round(number);
            planned += slice.work;
            slices.push(slice);
        }
    }
    let strategy = Box::new(Strategy { max_passive: LAST_MAX_PASSIVE, network_turns: 2, ..Strategy::default() });
    slices.push(Slice { method: Method::Saturate { strategy, place: first_round.len() }, work: u64::MAX });
    slices
}

/// The first of [`slices`], with the last one cut short so that their work adds up to `budget`.
pub fn slices_within(profile: &Profile, budget: u64) -> Vec<Slice> {
    let mut within = Vec::new();
    let mut left = budget;
    for mut slice in slices(profile, budget) {
        if left == 0 {
            break;
        }
        slice.work = slice.work.min(left);
        left -= slice.work;
        within.push(slice);
    }
    within
}

/// The classes that have a round.
#[cfg(test)]
pub fn classes() -> Vec<&'static str> {
    Schedule::read().rounds.into_keys().collect()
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

    #[test]
    fn the_slices_within_a_budget_add_up_to_it() {
        for budget in [0, 1, SECOND / 7, 100 * SECOND, u64::MAX] {
            let slices = slices_within(&Profile::default(), budget);
            assert_eq!(slices.iter().map(|slice| slice.work).sum::<u64>(), budget);
        }
    }
}
