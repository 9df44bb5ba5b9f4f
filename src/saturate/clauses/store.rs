//! Every clause that the search has kept, packed, with its history and its state.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::arena::Arena;
use super::draft::{Action, Assumptions, Draft, Id, Inference, Lineage};
use super::packing::{Packer, Unpacker, pack_history};
use super::symbols::Symbols;
use crate::logic::widen;

/// Where a stored clause is in its life.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// Waiting to be given.
    Passive,
    /// A unit that waits to be given, but is also in the active set to simplify others: see `search::passive_units`.
    PassiveSimplifier,
    Active,
    /// Subsumed, simplified or split, and never needed again.
    Redundant,
    /// Redundant as long as certain components stay asserted.
    Frozen,
    /// Set aside because one of its assumptions is not asserted.
    Parked,
    /// Dropped from the passive set, as an orphan or for want of room.
    Discarded,
}

const NO_PARENT: Id = Id::MAX;

#[derive(Clone, Copy, Debug)]
struct Record {
    /// Where the clause's bytes begin. They end where those of the next record begin.
    start: u32,
    /// Where the history begins, after the clause.
    history: u32,
    /// The premises whose redundancy makes the clause an orphan. `protect` clears them once anything relies on it.
    parents: [Id; 2],
    lineage: Lineage,
    state: State,
}

/// All kept clauses by [`Id`], packed to about a byte a symbol.
///
/// A clause is added in steps, so that a repeated one is packed only once and never stored:
///
/// ```text
/// let hash = store.stage(terms, &draft);           // pack it into a buffer
/// if store.variant(hash).is_none() {               // is it new?
///     store.commit(hash, &draft, State::Passive);  // give it an id
/// }
/// ```
///
/// An *orphan* is a passive clause with a premise that has become redundant. The inference that made it is then
/// redundant too, so the clause is dropped when its turn comes. That is wrong once something else relies on the
/// clause, for instance when a later copy was dropped in its favour. [`Store::protect`] is for that case.
#[derive(Debug, Default)]
pub struct Store {
    records: Vec<Record>,
    bytes: Vec<u8>,
    /// Finds a clause by its bytes. Each entry is an id with the hash of those bytes.
    variants: HashTable<(Id, u32)>,
    packer: Packer,
    staged: Vec<u8>,
}

impl Store {
    fn clause_bytes(&self, id: Id) -> &[u8] {
        let record = &self.records[id as usize];
        &self.bytes[record.start as usize..record.history as usize]
    }

    /// Packs a clause for `variant` and `commit`, and returns its hash.
    pub fn stage(&mut self, terms: &Arena, draft: &Draft) -> u32 {
        self.staged.clear();
        self.packer.clause(&mut self.staged, terms, &draft.literals, &draft.assumptions);
        FxBuildHasher.hash_one(&self.staged) as u32
    }

    /// The number of different variables in the staged clause.
    pub fn staged_variables(&self) -> usize {
        self.packer.variables().len()
    }

    /// Finds a stored clause that packs as the staged one does, and protects it, as it now stands for both.
    pub fn variant(&mut self, hash: u32) -> Option<Id> {
        let same = |&(id, other): &(Id, u32)| {
            other == hash && self.state(id) != State::Discarded && self.clause_bytes(id) == self.staged
        };
        let &(id, _) = self.variants.find(widen(hash), same)?;
        self.protect(id);
        Some(id)
    }

    /// Stores the staged clause.
    pub fn commit(&mut self, hash: u32, draft: &Draft, state: State) -> Id {
        let id = self.records.len() as Id;
        let start = self.bytes.len() as u32;
        self.bytes.extend_from_slice(&self.staged);
        let history = self.bytes.len() as u32;
        pack_history(&mut self.bytes, &draft.history);
        let Inference { action, main, side } = draft.history[0];
        let parents = [
            if action.has_main_premise() && action != Action::Copy { main.clause } else { NO_PARENT },
            if action.has_side_premise() { side.clause } else { NO_PARENT },
        ];
        self.records.push(Record { start, history, parents, lineage: draft.lineage, state });
        self.variants.insert_unique(widen(hash), (id, hash), |&(_, hash)| widen(hash));
        id
    }

    /// Stores a clause without looking for a variant.
    pub fn add(&mut self, terms: &Arena, draft: &Draft, state: State) -> Id {
        let hash = self.stage(terms, draft);
        self.commit(hash, draft, state)
    }

    /// Unpacks a clause into `draft`, whose history becomes a single `Copy` step.
    pub fn load(&self, id: Id, symbols: &Symbols, terms: &mut Arena, draft: &mut Draft) {
        draft.restart(Inference::of(Action::Copy, id), self.records[id as usize].lineage);
        let mut unpacker = Unpacker(self.clause_bytes(id));
        draft.assumptions = unpacker.assumptions();
        unpacker.literals(symbols, terms, &mut draft.literals);
    }

    pub fn assumptions(&self, id: Id) -> Assumptions {
        Unpacker(self.clause_bytes(id)).assumptions()
    }

    pub fn history(&self, id: Id) -> Vec<Inference> {
        Unpacker(&self.bytes[self.records[id as usize].history as usize..]).history()
    }

    #[inline]
    pub fn state(&self, id: Id) -> State {
        self.records[id as usize].state
    }

    pub fn set_state(&mut self, id: Id, state: State) {
        self.records[id as usize].state = state;
    }

    /// Whether a premise of the clause has become redundant, and with it the inference.
    pub fn is_orphan(&self, id: Id) -> bool {
        self.records[id as usize]
            .parents
            .iter()
            .any(|&parent| parent != NO_PARENT && self.state(parent) == State::Redundant)
    }

    /// Keeps the clause from ever counting as an orphan.
    pub fn protect(&mut self, id: Id) {
        self.records[id as usize].parents = [NO_PARENT; 2];
    }

    /// Whether a proof may pass through the clause, so that it must outlive its discarding.
    fn is_protected(record: &Record) -> bool {
        record.parents == [NO_PARENT; 2]
    }

    /// Whether the positions of bytes are about to outgrow `u32`.
    pub fn is_full(&self) -> bool {
        self.bytes.len() > (u32::MAX / 2) as usize
    }

    /// Frees the bytes of discarded clauses.
    pub fn compact(&mut self) {
        let mut length = 0;
        for index in 0..self.records.len() {
            let end = self.records.get(index + 1).map_or(self.bytes.len(), |next| next.start as usize);
            let record = &mut self.records[index];
            let start = record.start as usize;
            let clause_length = record.history - record.start;
            record.start = length as u32;
            record.history = length as u32;
            if record.state != State::Discarded || Self::is_protected(record) {
                record.history += clause_length;
                self.bytes.copy_within(start..end, length);
                length += end - start;
            }
        }
        self.bytes.truncate(length);
        self.variants.retain(|&mut (id, _)| self.records[id as usize].state != State::Discarded);
    }
}
