//! The passive set, and clause selection: which waiting clause is given next.
//!
//! Each new clause is measured once (`extractor`), which gives a few dozen numbers (`features`). Each of several
//! priority queues makes a score of them, and the queues take turns to supply their best clause.
//!
//! A queue's score is a linear function of the features. Size, age and the usual weight functions are all special
//! cases, so one tuner can search among them all. One more queue may score with a neural `network` over the same
//! features.

mod cost_penalty;
pub mod extractor;
pub mod features;
#[cfg(feature = "tuning")]
pub mod journal;
pub mod network;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use self::cost_penalty::CostPenalty;
use self::network::{Scorer, SearchFeatures};
use crate::saturate::clauses::draft::Id;
use crate::saturate::clauses::store::{State, Store};
use crate::saturate::passive::features::{Feature, Features};
use crate::saturate::strategy::{Queue, Seed, Strategy};

/// A score in the high half and an id in the low half, so that among equal scores the oldest clause is least.
type Key = u64;

/// The most that a seed adds to the network's score.
const NOISE: u32 = network::SCORE_PER_NAT as u32;

/// By how much another clause must be better for a penalised pick to wait again.
const DEFERRAL_MARGIN: i32 = network::SCORE_PER_NAT as i32 / 4;

/// Flipping the sign bit makes signed scores compare rightly as unsigned numbers.
fn key(score: i32, id: Id) -> Key {
    u64::from(score.cast_unsigned() ^ 1 << 31) << 32 | u64::from(id)
}

fn score_of(key: Key) -> i32 {
    ((key >> 32) as u32 ^ 1 << 31).cast_signed()
}

/// A clause whose turn has come.
#[derive(Clone, Copy, Debug)]
pub struct Pick {
    pub id: Id,
    /// The network's score, if the network chose the clause and its cost is still to be weighed.
    pub score: Option<i32>,
}

#[derive(Debug)]
enum Score {
    Linear(Vec<(Feature, i32)>),
    Learned(Scorer),
}

impl Score {
    #[inline]
    fn of(&self, features: &Features) -> i32 {
        match self {
            Score::Linear(factors) => {
                let products =
                    factors.iter().map(|&(feature, factor)| i64::from(features[feature]) * i64::from(factor));
                products.sum::<i64>().clamp(i32::MIN.into(), i32::MAX.into()) as i32
            }
            Score::Learned(scorer) => scorer.score(features),
        }
    }
}

/// One priority queue.
#[derive(Debug)]
struct Heap {
    /// The queue's turns in each round.
    share: i64,
    /// Grows by `share` at every pick. The queue with the most credit is next, which spreads its turns evenly.
    credit: i64,
    score: Score,
    /// Clauses that another queue has given out stay here until they surface.
    keys: BinaryHeap<Reverse<Key>>,
    /// The greatest key that the last pruning kept. A new clause that is above the limit of every queue is dropped.
    limit: Key,
}

/// The ids of the passive clauses, in one heap for each queue of the strategy.
///
/// Every clause is in every heap. With shares of 4 and 1, [`PassiveSet::pop`] takes four clauses from the first heap
/// for each from the second. A clause that leaves is not looked for in the other heaps: the store has its state, and a
/// heap passes over a clause that is no longer passive.
#[derive(Debug)]
pub struct PassiveSet {
    /// The network's heap, if there is one, is the last.
    heaps: Vec<Heap>,
    /// How many clauses are in the state `Passive`. Passive simplifiers do not count.
    pub count: usize,
    noise: Seed,
    cost_penalty: CostPenalty,
    #[cfg(feature = "tuning")]
    pub journal: Option<journal::Journal>,
}

impl PassiveSet {
    pub fn new(strategy: &Strategy, sketch: impl Fn() -> SearchFeatures) -> PassiveSet {
        let heap = |share: u32, score| Heap {
            share: share.into(),
            credit: 0,
            score,
            keys: BinaryHeap::new(),
            limit: Key::MAX,
        };
        let linear = |queue: &Queue| heap(queue.share, Score::Linear(queue.score.clone().into_iter().collect()));
        let mut heaps: Vec<Heap> = strategy.queues.iter().map(linear).collect();
        if strategy.network_turns > 0 {
            let network = strategy.network.clone().unwrap_or_else(|| network::TRAINED.clone());
            let others: u32 = strategy.queues.iter().map(|queue| queue.share).sum();
            heaps.push(heap(strategy.network_turns * others, Score::Learned(Scorer::new(network, sketch()))));
        }
        PassiveSet {
            heaps,
            count: 0,
            noise: strategy.seed,
            cost_penalty: CostPenalty::new(strategy.cost_exponent),
            #[cfg(feature = "tuning")]
            journal: strategy.records_training_data.then(|| journal::Journal::new(sketch())),
        }
    }

    /// The work of scoring a new clause with the network, or 0 without one.
    pub fn work(&self) -> u64 {
        if matches!(self.heaps.last(), Some(Heap { score: Score::Learned(_), .. })) { network::WORK } else { 0 }
    }

    /// Whether a new clause is good enough for some queue to have any hope of a turn.
    pub fn admits(&self, features: &Features) -> bool {
        self.heaps.iter().any(|heap| heap.limit == Key::MAX || key(heap.score.of(features), Id::MAX) <= heap.limit)
    }

    pub fn push(&mut self, id: Id, features: &Features) {
        self.enter(id, features, None);
    }

    /// Adds the penalty for so many `partners` to the network's score of a pick. Returns the new score if another
    /// clause is now better, so that the pick must wait again.
    pub fn weigh(&mut self, score: i32, partners: i32) -> Option<i32> {
        let score = score.saturating_add(self.cost_penalty.penalty(partners));
        let &Reverse(next) = self.heaps.last()?.keys.peek()?;
        (score > score_of(next).saturating_add(DEFERRAL_MARGIN)).then_some(score)
    }

    /// Takes a pick back, with a new `score` for the network's queue. If simplification has made another clause of it,
    /// that clause is in no queue yet, so its `features` are needed.
    pub fn defer(&mut self, id: Id, score: i32, features: Option<Features>) {
        self.cost_penalty.defer(id);
        if let Some(features) = features {
            self.enter(id, &features, Some(score));
        } else if let Some(heap) = self.heaps.last_mut() {
            self.count += 1;
            heap.keys.push(Reverse(key(score, id)));
        }
    }

    /// Puts a clause into every queue. The network's queue takes the score `learned`, if one is given.
    fn enter(&mut self, id: Id, features: &Features, learned: Option<i32>) {
        self.count += 1;
        #[cfg(feature = "tuning")]
        if let Some(journal) = &mut self.journal {
            journal.enter(id, features);
        }
        for heap in &mut self.heaps {
            let score = match (&heap.score, learned) {
                (Score::Linear(_), _) => heap.score.of(features),
                (Score::Learned(_), Some(score)) => score,
                (Score::Learned(_), None) => {
                    let noise = self.noise.of(id) / (u32::MAX / NOISE);
                    heap.score.of(features).saturating_add_unsigned(noise)
                }
            };
            heap.keys.push(Reverse(key(score, id)));
        }
    }

    /// Takes the next clause, and discards the orphans before it. The caller must change its state.
    pub fn pop(&mut self, store: &mut Store) -> Option<Pick> {
        let round: i64 = self.heaps.iter().map(|heap| heap.share).sum();
        for heap in &mut self.heaps {
            heap.credit += heap.share;
        }
        let heap = self.heaps.iter_mut().min_by_key(|heap| Reverse(heap.credit))?;
        heap.credit -= round;
        while let Some(Reverse(key)) = heap.keys.pop() {
            let id = key as Id;
            if matches!(store.state(id), State::Passive | State::PassiveSimplifier) {
                self.count -= usize::from(store.state(id) == State::Passive);
                #[cfg(feature = "tuning")]
                if let Some(journal) = &mut self.journal {
                    journal.leave(id, !store.is_orphan(id));
                }
                if !store.is_orphan(id) {
                    let is_due = matches!(heap.score, Score::Learned(_)) && self.cost_penalty.is_due(id);
                    return Some(Pick { id, score: is_due.then_some(score_of(key)) });
                }
                store.set_state(id, State::Discarded);
            }
        }
        None
    }

    /// Makes room, as in Vampire's limited resource strategy: keeps about `most` clauses and discards the rest. Each
    /// queue keeps its best clauses, in proportion to its share.
    pub fn prune(&mut self, store: &mut Store, most: usize) {
        let round: i64 = self.heaps.iter().map(|heap| heap.share).sum();
        let mut lists: Vec<Vec<Reverse<Key>>> =
            self.heaps.iter_mut().map(|heap| std::mem::take(&mut heap.keys).into_vec()).collect();
        // Passive simplifiers always stay.
        for (heap, list) in self.heaps.iter_mut().zip(&mut lists) {
            heap.keys.extend(list.iter().filter(|&&Reverse(key)| store.state(key as Id) == State::PassiveSimplifier));
            list.retain(|&Reverse(key)| store.state(key as Id) == State::Passive);
        }
        // Discard all clauses, and then let each queue take back its best.
        for &Reverse(key) in &lists[0] {
            store.set_state(key as Id, State::Discarded);
        }
        self.count = 0;
        for (heap, list) in self.heaps.iter_mut().zip(&mut lists) {
            let quota = (most * heap.share as usize / round as usize).min(list.len().saturating_sub(1));
            if list.is_empty() {
                continue;
            }
            let (best, &mut Reverse(limit), _) = list.select_nth_unstable_by_key(quota, |&Reverse(key)| key);
            heap.limit = limit;
            for &mut Reverse(key) in best {
                self.count += usize::from(store.state(key as Id) == State::Discarded);
                store.set_state(key as Id, State::Passive);
            }
        }
        for (heap, mut list) in self.heaps.iter_mut().zip(lists) {
            list.retain(|&Reverse(key)| store.state(key as Id) == State::Passive);
            heap.keys.extend(list);
        }
    }

    /// Admits every clause again.
    pub fn lift_limits(&mut self) {
        for heap in &mut self.heaps {
            heap.limit = Key::MAX;
        }
    }
}
