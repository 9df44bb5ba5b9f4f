//! Training data for the network: which clauses were passive in which turns, and which of them the proof needed.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::features::Features;
use super::network::SearchFeatures;
use crate::saturate::clauses::draft::Id;

/// The most rows in a lesson for clauses of the proof, for other given clauses, and for clauses that were never given.
const MOST_USED: usize = 100;
const MOST_GIVEN: usize = 150;
const MOST_WAITING: usize = 200;

/// The time that one clause spent in the passive set.
#[derive(Debug)]
struct Wait {
    id: Id,
    features: Features,
    /// The turn at which the clause entered.
    from: u32,
    /// The turn at which it left, if it has.
    until: Option<u32>,
    was_given: bool,
}

#[derive(Debug)]
pub struct Journal {
    sketch: SearchFeatures,
    waits: Vec<Wait>,
    /// The index of each clause's last wait.
    latest: FxHashMap<Id, usize>,
    turn: u32,
}

impl Journal {
    pub fn new(sketch: SearchFeatures) -> Journal {
        Journal { sketch, waits: Vec::new(), latest: FxHashMap::default(), turn: 0 }
    }

    pub fn enter(&mut self, id: Id, features: &Features) {
        self.latest.insert(id, self.waits.len());
        self.waits.push(Wait { id, features: *features, from: self.turn, until: None, was_given: false });
    }

    pub fn leave(&mut self, id: Id, was_given: bool) {
        let wait = &mut self.waits[self.latest[&id]];
        wait.until = Some(self.turn);
        wait.was_given = was_given;
        self.turn += u32::from(was_given);
    }

    /// A sample of the waits, as JSON. A row holds whether the proof has the clause, how many clauses the row stands
    /// for, the clause's first and last turn, and its features.
    pub fn lesson(&self, is_used: impl Fn(Id) -> bool) -> Value {
        let mut used = Vec::new();
        let mut given = Vec::new();
        let mut waiting = Vec::new();
        for wait in &self.waits {
            match (is_used(wait.id), wait.was_given) {
                (true, true) => used.push(wait),
                // The clause was of use without a turn, so it says nothing about which to give.
                (true, false) => {}
                (false, true) => given.push(wait),
                (false, false) => waiting.push(wait),
            }
        }
        let mut rows = Vec::new();
        for (in_proof, waits, most) in
            [(true, used, MOST_USED), (false, given, MOST_GIVEN), (false, waiting, MOST_WAITING)]
        {
            let stride = waits.len().div_ceil(most).max(1);
            for wait in waits.iter().step_by(stride) {
                let head = [in_proof.into(), stride as i32, wait.from as i32, wait.until.unwrap_or(self.turn) as i32];
                rows.push([&head, &wait.features.0[..]].concat());
            }
        }
        json!({"sketch": self.sketch, "turns": self.turn, "rows": rows})
    }
}
