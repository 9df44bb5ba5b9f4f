//! The active set: the clauses that take part in inferences and simplify others, with their indexes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::arena::{self, Arena, LEFT, for_each_subterm};
use super::draft::{Assumptions, Id, LastInference, Lineage, Position};
use super::matching::instantiate;
use crate::logic::{Literal, Term, Var};
use crate::saturate::index::{ClauseTree, DiscriminationTree, FingerprintIndex, most_specific_first};
use crate::saturate::order::{Comparison, Order};
use crate::saturate::simplify::subsumption::{MAX_LITERALS, Summary};
use crate::saturate::strategy::{Strategy, Triggering, UnitResulting};

/// One activation of a clause. Slots count up until the next garbage collection.
pub type Slot = u32;

/// The literals on which a clause makes inferences.
#[derive(Clone, Debug, Default)]
pub struct Eligible {
    pub literals: SmallVec<[u32; 2]>,
    /// They were chosen as maximal, so one that a unifier makes less than another loses its turn.
    pub recheck_maximality: bool,
}

#[derive(Clone, Debug)]
pub struct ActiveClause {
    pub id: Id,
    pub literals: Vec<Literal>,
    pub assumptions: Assumptions,
    pub lineage: Lineage,
    pub eligible: Eligible,
    /// For each literal that is an equation, how its left side compares to its right.
    pub orientations: SmallVec<[Comparison; 16]>,
    /// Counts activations, and outlasts garbage collection.
    pub serial: u32,
    /// It has made its inferences with all clauses of a lower serial number than this.
    pub inferred_below: u32,
    /// The conclusions that it has had as the partner of a given clause.
    pub uses: u16,
}

impl ActiveClause {
    /// The terms that are not known to be the smaller side of literal `index`, with their offsets: the sides of an
    /// equation, or else the arguments of the atom.
    pub fn greater_terms(&self, terms: &Arena, index: usize) -> SmallVec<[(Term, u32); 4]> {
        let atom = self.literals[index].atom();
        let orientation = self.orientations[index];
        let is_equation = terms.sides(atom).is_some();
        let mut offset = LEFT;
        let mut found = SmallVec::new();
        for (side, &arg) in terms.args(atom).iter().enumerate() {
            if !is_equation || if side == 0 { orientation } else { orientation.reversed() }.may_be_greater() {
                found.push((arg, offset));
            }
            offset += terms.size(arg);
        }
        found
    }

    /// Calls `visit` once for each place in literal `index` into which superposition may go. As all occurrences of a
    /// term are replaced at once, the first on each side stands for the rest.
    pub fn for_each_target(&self, terms: &Arena, index: usize, mut visit: impl FnMut(Term, u32)) {
        let mut seen = rustc_hash::FxHashSet::default();
        for (term, offset) in self.greater_terms(terms, index) {
            if terms.sides(self.literals[index].atom()).is_some() {
                seen.clear();
            }
            for_each_subterm(terms, term, offset, &mut |subterm, offset| {
                let is_new = seen.insert(subterm);
                if is_new {
                    visit(subterm, offset);
                }
                is_new
            });
        }
    }
}

/// A unit equation read as a rewrite rule. Its variables are numbered as the discrimination tree binds them.
#[derive(Clone, Copy, Debug)]
pub struct Demodulator {
    pub slot: Slot,
    /// Of the left side, in the equation.
    pub offset: u32,
    pub left: Term,
    pub right: Term,
    /// If only some instances decrease, the pair that decides which: see `Order::deciding_pair`.
    pub guard: Option<[Term; 2]>,
}

#[derive(Debug, Default)]
pub struct ActiveSet {
    pub clauses: Vec<ActiveClause>,
    /// By slot. The indexes keep dead slots until they are rebuilt.
    pub alive: Vec<bool>,
    pub summaries: Vec<Summary>,
    slots: FxHashMap<Id, Slot>,
    /// Whether the problem has a positive equation. Without one, nothing is indexed for superposition or rewriting.
    pub equality: bool,

    /// Eligible literals other than equations, by sign: for resolution.
    pub atoms: [FingerprintIndex<Position>; 2],
    /// The greater sides of eligible positive equations: superposition goes from them.
    pub sources: FingerprintIndex<Position>,
    /// Subterms of eligible literals: superposition goes into them.
    pub targets: FingerprintIndex<Position>,
    /// The atoms of all units, by sign, if a rule takes several units at once.
    pub unit_atoms: Option<[FingerprintIndex<Slot>; 2]>,

    /// Its entries are positions in `demodulators`, and the date of each is one more.
    pub rewriting: DiscriminationTree,
    pub demodulators: Vec<Demodulator>,
    pub units: ClauseTree,
    pub non_units: ClauseTree,

    /// All subterms, for backward rewriting.
    pub subterms: FingerprintIndex<Slot>,
    /// All atoms, for backward subsumption.
    pub literals: FingerprintIndex<Slot>,
}

impl std::ops::Index<Slot> for ActiveSet {
    type Output = ActiveClause;

    #[inline]
    fn index(&self, slot: Slot) -> &ActiveClause {
        &self.clauses[slot as usize]
    }
}

impl ActiveSet {
    pub fn new(equality: bool, strategy: &Strategy) -> ActiveSet {
        let has_shortcuts = strategy.unit_resulting != UnitResulting::Never || strategy.triggers != Triggering::Never;
        ActiveSet { equality, unit_atoms: has_shortcuts.then(Default::default), ..ActiveSet::default() }
    }

    pub fn slot_of(&self, id: Id) -> Option<Slot> {
        self.slots.get(&id).copied()
    }

    pub fn living(&self) -> impl Iterator<Item = &ActiveClause> {
        self.clauses.iter().zip(&self.alive).filter_map(|(clause, &alive)| alive.then_some(clause))
    }

    pub fn count(&self) -> usize {
        self.slots.len()
    }

    /// Notes a conclusion of the `given` clause, one of a `siblings`, and describes it for clause selection.
    #[inline]
    pub fn record_inference(&mut self, given: Slot, partner: Slot, siblings: usize) -> LastInference {
        let sizes = [given, partner].map(|slot| self.summaries[slot as usize].size.try_into().unwrap_or(u8::MAX));
        let uses = &mut self.clauses[partner as usize].uses;
        *uses = uses.saturating_add(1);
        LastInference {
            sizes,
            siblings: siblings.try_into().unwrap_or(u16::MAX),
            uses: *uses,
            ..LastInference::default()
        }
    }

    pub fn remove(&mut self, slot: Slot) {
        self.alive[slot as usize] = false;
        self.slots.remove(&self.clauses[slot as usize].id);
    }

    pub fn insert(&mut self, terms: &mut Arena, order: &mut Order, clause: ActiveClause) -> Slot {
        let slot = self.clauses.len() as Slot;
        self.index_for_inferences(terms, &clause, slot);
        self.index_for_backward_simplification(terms, &clause, slot);
        match clause.literals[..] {
            [literal] => {
                self.units.insert(terms, &clause.literals, slot);
                if let Some(unit_atoms) = &mut self.unit_atoms {
                    unit_atoms[usize::from(literal.is_positive())].occurrences(terms, literal.atom()).push(slot);
                }
                if literal.is_positive() && terms.sides(literal.atom()).is_some() {
                    self.add_demodulators(terms, order, &clause, slot);
                }
            }
            _ if clause.literals.len() > MAX_LITERALS => {}
            _ => self.non_units.insert(terms, &most_specific_first(terms, &clause.literals), slot),
        }
        self.slots.insert(clause.id, slot);
        self.summaries.push(Summary::new(terms, &clause.literals));
        self.clauses.push(clause);
        self.alive.push(true);
        slot
    }

    fn index_for_inferences(&mut self, terms: &Arena, clause: &ActiveClause, slot: Slot) {
        for index in clause.eligible.literals.iter().map(|&index| index as usize) {
            let literal = clause.literals[index];
            if terms.sides(literal.atom()).is_none() {
                let atoms = &mut self.atoms[usize::from(literal.is_positive())];
                atoms.occurrences(terms, literal.atom()).push(Position::new(slot, index, 0));
            } else if literal.is_positive() {
                for (side, offset) in clause.greater_terms(terms, index) {
                    self.sources.occurrences(terms, side).push(Position::new(slot, index, offset));
                }
            }
            if self.equality {
                clause.for_each_target(terms, index, |term, offset| {
                    self.targets.occurrences(terms, term).push(Position::new(slot, index, offset));
                });
            }
        }
    }

    fn index_for_backward_simplification(&mut self, terms: &Arena, clause: &ActiveClause, slot: Slot) {
        for literal in &clause.literals {
            self.literals.occurrences(terms, literal.atom()).push(slot);
            if self.equality {
                for_each_subterm(terms, literal.atom(), 0, &mut |term, offset| {
                    if offset == 0 {
                        return true;
                    }
                    let slots = self.subterms.occurrences(terms, term);
                    let is_new = slots.last() != Some(&slot);
                    slots.extend(is_new.then_some(slot));
                    is_new
                });
            }
        }
    }

    fn add_demodulators(&mut self, terms: &mut Arena, order: &mut Order, clause: &ActiveClause, slot: Slot) {
        let atom = clause.literals[0].atom();
        for (left, offset) in clause.greater_terms(terms, 0) {
            let [_, right] = arena::sides_from(terms, atom, offset);
            let mut bound = Vec::new();
            terms.for_each_var(left, |var| bound.push(var));
            let mut all_bound = true;
            terms.for_each_var(right, |var| all_bound &= bound.contains(&var));
            if left.is_var() || !all_bound {
                continue;
            }
            let mut variables = Vec::new();
            bound.iter().for_each(|var| variables.extend((!variables.contains(var)).then_some(*var)));
            let renumber = |var| Var(variables.iter().position(|&met| met == var).unwrap_or(0) as u32).into();
            let [left, right] = [left, right].map(|side| instantiate(terms, side, &renumber));
            // An equation such as commutativity is the same rule in both directions.
            if self.demodulators.last().is_some_and(|last| (last.slot, last.left, last.right) == (slot, left, right)) {
                continue;
            }
            let guard =
                (clause.orientations[0] == Comparison::Incomparable).then(|| order.deciding_pair(terms, left, right));
            let entry = self.demodulators.len() as u32;
            self.rewriting.insert(terms, left, entry, entry + 1);
            self.demodulators.push(Demodulator { slot, offset, left, right, guard });
        }
    }
}
