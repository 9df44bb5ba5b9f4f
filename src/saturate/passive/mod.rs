//! The passive set: clauses that wait their turn in several priority queues.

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

/// A score above an id, so that among equal scores the oldest is least.
type Key = u64;

/// The most that a seed adds to the network's score.
const NOISE: u32 = network::SCORE_PER_NAT as u32;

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
    /// The network's score, if that chose it and its cost is still to be weighed.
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

#[derive(Debug)]
struct Heap {
    share: i64,
    /// Grows by `share` at every pick; the queue with the most is next, which spreads the turns evenly.
    credit: i64,
    score: Score,
    /// Clauses that another queue has given out stay here until they surface.
    keys: BinaryHeap<Reverse<Key>>,
    /// Since the last pruning, greater keys have had no hope of a turn.
    limit: Key,
}

#[derive(Debug)]
pub struct PassiveSet {
    heaps: Vec<Heap>,
    /// The clauses in it, but for enlisted ones.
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
        if strategy.learned > 0 {
            let network = strategy.network.clone().unwrap_or_else(|| network::TRAINED.clone());
            let others: u32 = strategy.queues.iter().map(|queue| queue.share).sum();
            heaps.push(heap(strategy.learned * others, Score::Learned(Scorer::new(network, sketch()))));
        }
        PassiveSet {
            heaps,
            count: 0,
            noise: strategy.seed,
            cost_penalty: CostPenalty::new(strategy.cost_exponent),
            #[cfg(feature = "tuning")]
            journal: strategy.keeps_journal.then(|| journal::Journal::new(sketch())),
        }
    }

    /// What the network adds to the work on each new clause.
    pub fn work(&self) -> u64 {
        if matches!(self.heaps.last(), Some(Heap { score: Score::Learned(_), .. })) { network::WORK } else { 0 }
    }

    /// Whether a new clause has any hope of a turn.
    pub fn admits(&self, features: &Features) -> bool {
        self.heaps.iter().any(|heap| heap.limit == Key::MAX || key(heap.score.of(features), Id::MAX) <= heap.limit)
    }

    pub fn push(&mut self, id: Id, features: &Features) {
        self.enter(id, features, None);
    }

    /// The score with which a pick that has so many `partners` must wait again, if another is now better.
    pub fn weigh(&mut self, score: i32, partners: i32) -> Option<i32> {
        let score = score.saturating_add(self.cost_penalty.penalty(partners));
        let &Reverse(next) = self.heaps.last()?.keys.peek()?;
        (score > score_of(next).saturating_add(network::SCORE_PER_NAT as i32 / 4)).then_some(score)
    }

    /// Takes a pick back. It needs `features` if simplification has made another clause of it.
    pub fn defer(&mut self, id: Id, score: i32, features: Option<Features>) {
        self.cost_penalty.defer(id);
        if let Some(features) = features {
            self.enter(id, &features, Some(score));
        } else if let Some(heap) = self.heaps.last_mut() {
            self.count += 1;
            heap.keys.push(Reverse(key(score, id)));
        }
    }

    fn enter(&mut self, id: Id, features: &Features, learned: Option<i32>) {
        self.count += 1;
        #[cfg(feature = "tuning")]
        self.journal.iter_mut().for_each(|journal| journal.enter(id, features));
        for heap in &mut self.heaps {
            let own = || heap.score.of(features);
            let score = match heap.score {
                Score::Linear(_) => own(),
                Score::Learned(_) => {
                    learned.unwrap_or_else(|| own().saturating_add_unsigned(self.noise.of(id) / (u32::MAX / NOISE)))
                }
            };
            heap.keys.push(Reverse(key(score, id)));
        }
    }

    /// Takes the next clause, and discards the orphans before it. The caller must change its state.
    pub fn pop(&mut self, store: &mut Store) -> Option<Pick> {
        let round: i64 = self.heaps.iter().map(|heap| heap.share).sum();
        self.heaps.iter_mut().for_each(|heap| heap.credit += heap.share);
        let heap = self.heaps.iter_mut().min_by_key(|heap| Reverse(heap.credit))?;
        heap.credit -= round;
        while let Some(Reverse(key)) = heap.keys.pop() {
            let id = key as Id;
            if matches!(store.state(id), State::Passive | State::PassiveSimplifier) {
                self.count -= usize::from(store.state(id) == State::Passive);
                #[cfg(feature = "tuning")]
                self.journal.iter_mut().for_each(|journal| journal.leave(id, !store.is_orphan(id)));
                if !store.is_orphan(id) {
                    let is_due = matches!(heap.score, Score::Learned(_)) && self.cost_penalty.is_due(id);
                    return Some(Pick { id, score: is_due.then_some(score_of(key)) });
                }
                store.set_state(id, State::Discarded);
            }
        }
        None
    }

    /// The limited-resource step: keeps about `room` clauses, each queue's best by its share, and discards the rest.
    pub fn prune(&mut self, store: &mut Store, room: usize) {
        let round: i64 = self.heaps.iter().map(|heap| heap.share).sum();
        let mut lists: Vec<Vec<Reverse<Key>>> =
            self.heaps.iter_mut().map(|heap| std::mem::take(&mut heap.keys).into_vec()).collect();
        for (heap, list) in self.heaps.iter_mut().zip(&mut lists) {
            heap.keys.extend(list.iter().filter(|&&Reverse(key)| store.state(key as Id) == State::PassiveSimplifier));
            list.retain(|&Reverse(key)| store.state(key as Id) == State::Passive);
        }
        lists[0].iter().for_each(|&Reverse(key)| store.set_state(key as Id, State::Discarded));
        self.count = 0;
        for (heap, list) in self.heaps.iter_mut().zip(&mut lists) {
            let quota = (room * heap.share as usize / round as usize).min(list.len().saturating_sub(1));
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
        self.heaps.iter_mut().for_each(|heap| heap.limit = Key::MAX);
    }
}
