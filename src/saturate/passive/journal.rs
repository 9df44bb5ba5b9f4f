//! Which clauses waited when, and which the proof needed: what the network is trained on.

use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::features::Features;
use super::network::SearchFeatures;
use crate::saturate::clauses::draft::Id;

/// Of each kind of clause: those of the proof, the others that were given, and the rest.
const MOST: [usize; 3] = [100, 150, 200];

#[derive(Debug)]
struct Wait {
    id: Id,
    features: Features,
    /// Both in turns.
    from: u32,
    until: Option<u32>,
    was_given: bool,
}

#[derive(Debug)]
pub struct Journal {
    sketch: SearchFeatures,
    waits: Vec<Wait>,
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
        (wait.until, wait.was_given) = (Some(self.turn), was_given);
        self.turn += u32::from(was_given);
    }

    /// A row is whether the proof has the clause, how many clauses it stands for, its first and last turn, and its features.
    pub fn lesson(&self, is_used: impl Fn(Id) -> bool) -> Value {
        let mut kinds = [(); 3].map(|()| Vec::new());
        for wait in &self.waits {
            match (is_used(wait.id), wait.was_given) {
                (true, true) => kinds[0].push(wait),
                // It was of use without a turn.
                (true, false) => {}
                (false, was_given) => kinds[2 - usize::from(was_given)].push(wait),
            }
        }
        let mut rows = Vec::new();
        for (kind, (waits, most)) in kinds.iter().zip(MOST).enumerate() {
            let stride = waits.len().div_ceil(most).max(1);
            for wait in waits.iter().step_by(stride) {
                let head =
                    [(kind == 0).into(), stride as i32, wait.from as i32, wait.until.unwrap_or(self.turn) as i32];
                rows.push([&head, &wait.features.0[..]].concat());
            }
        }
        json!({"sketch": self.sketch, "turns": self.turn, "rows": rows})
    }
}
