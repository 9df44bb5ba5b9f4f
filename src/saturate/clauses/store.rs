//! Every clause that the search has kept, packed, with its history and its state.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::arena::Arena;
use super::draft::{Action, Assumptions, Draft, Id, Inference, Lineage};
use super::packing::{Packer, Unpacker, pack_history};
use super::symbols::Symbols;
use crate::logic::widen;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Passive,
    /// It still waits for its turn, but is in the active set already, to simplify others.
    PassiveSimplifier,
    Active,
    /// Subsumed, simplified or split: it has done its part for good.
    Redundant,
    /// Redundant as long as certain components stay asserted.
    Frozen,
    /// One of its assumptions is not asserted.
    Parked,
    /// Dropped from the passive set, as an orphan or for want of room.
    Discarded,
}

const NO_PARENT: Id = Id::MAX;

#[derive(Clone, Copy, Debug)]
struct Record {
    /// Where its bytes begin; they end where the next record's begin.
    start: u32,
    /// Where its history begins, after the clause.
    history: u32,
    /// The premises whose redundancy makes it an orphan. Cleared once anything else relies on it.
    parents: [Id; 2],
    lineage: Lineage,
    state: State,
}

#[derive(Debug, Default)]
pub struct Store {
    records: Vec<Record>,
    bytes: Vec<u8>,
    /// Clauses with the hash of their bytes.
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

    /// A stored clause that can stand in for the staged one, and from now on does.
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

    pub fn add(&mut self, terms: &Arena, draft: &Draft, state: State) -> Id {
        let hash = self.stage(terms, draft);
        self.commit(hash, draft, state)
    }

    /// Unpacks a clause into `draft`, as a copy of itself.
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

    /// Whether offsets are about to outgrow their type.
    pub fn is_full(&self) -> bool {
        self.bytes.len() > (u32::MAX / 2) as usize
    }

    /// Frees the bytes of discarded clauses.
    pub fn compact(&mut self) {
        let mut length = 0;
        for index in 0..self.records.len() {
            let end = self.records.get(index + 1).map_or(self.bytes.len(), |next| next.start as usize);
            let record = &mut self.records[index];
            let (start, clause_length) = (record.start as usize, record.history - record.start);
            (record.start, record.history) = (length as u32, length as u32);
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
