//! The active set: the clauses that take part in inferences and simplify others, with their indexes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::arena::{self, Arena, LEFT, for_each_subterm, is_positive_equation};
use super::draft::{Assumptions, Id, LastInference, Lineage, Position};
use super::matching::instantiate;
use crate::logic::{Literal, Term, Var};
use crate::saturate::index::{ClauseTree, DiscriminationTree, FingerprintIndex, most_specific_first};
use crate::saturate::order::{Comparison, Order};
use crate::saturate::simplify::subsumption::{MAX_LITERALS, Summary};
use crate::saturate::strategy::{Strategy, Triggering, UnitResulting};

/// The place of a clause in the active set. Each activation takes a new slot, and garbage collection renumbers them.
pub type Slot = u32;

/// The literals on which a clause makes inferences.
#[derive(Clone, Debug, Default)]
pub struct Eligible {
    /// Indices into the clause's literals.
    pub literals: SmallVec<[u32; 2]>,
    /// Set if several literals were chosen as maximal. A unifier may make one of them less than another, and an
    /// inference on that one is then skipped.
    pub recheck_maximality: bool,
}

/// An unpacked clause, with what the rules need to know of it.
#[derive(Clone, Debug)]
pub struct ActiveClause {
    pub id: Id,
    pub literals: Vec<Literal>,
    pub assumptions: Assumptions,
    pub lineage: Lineage,
    pub eligible: Eligible,
    /// For each literal that is an equation, how its left side compares to its right.
    pub orientations: SmallVec<[Comparison; 16]>,
    /// How many clauses were activated before this one. Unlike the slot, this number outlasts garbage collection.
    pub serial: u32,
    /// The clause has made its inferences with all clauses whose serial number is lower than this.
    pub inferred_below: u32,
    /// How many conclusions the clause has had as the partner of a given clause.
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
            let comparison = if side == 0 { orientation } else { orientation.reversed() };
            if !is_equation || comparison.may_be_greater() {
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
    /// The offset of the rule's left side in the equation.
    pub offset: u32,
    pub left: Term,
    pub right: Term,
    /// If only some instances of the rule make a term smaller, the two terms to compare to find out whether one does:
    /// see `Order::deciding_pair`.
    pub guard: Option<[Term; 2]>,
}

/// The active clauses, and an index for each question that the search asks about them.
///
/// [`ActiveSet::insert`] gives a clause the next [`Slot`] and enters its parts in the indexes. [`ActiveSet::remove`]
/// only marks the slot as dead, so whoever reads an index must test `alive`. When garbage outweighs the living clauses,
/// `search::memory` builds a new set from them.
///
/// For example, the unit `f(g(x)) = x` enters `f(g(x))` in `sources` and `rewriting`, `f(g(x))` and `g(x)` in `targets`
/// and `subterms`, and the whole equation in `units` and `literals`.
#[derive(Debug, Default)]
pub struct ActiveSet {
    /// By slot, dead clauses too.
    pub clauses: Vec<ActiveClause>,
    /// By slot. The indexes keep dead slots until they are rebuilt.
    pub alive: Vec<bool>,
    /// By slot: a quick test that rules out most subsumptions.
    pub summaries: Vec<Summary>,
    /// The slots of the living clauses.
    slots: FxHashMap<Id, Slot>,
    /// Whether the problem has a positive equation. Without one, nothing is indexed for superposition or rewriting.
    pub equality: bool,

    /// Eligible literals other than equations, by sign: for resolution.
    pub atoms: [FingerprintIndex<Position>; 2],
    /// The greater sides of eligible positive equations: superposition goes from them.
    pub sources: FingerprintIndex<Position>,
    /// Subterms of eligible literals: superposition goes into them.
    pub targets: FingerprintIndex<Position>,
    /// The atoms of all units, by sign. Kept only for the rules of `rules::multi_step`.
    pub unit_atoms: Option<[FingerprintIndex<Slot>; 2]>,

    /// The left sides of the demodulators. An entry is an index into `demodulators`, and its date is that index plus 1.
    pub rewriting: DiscriminationTree,
    pub demodulators: Vec<Demodulator>,
    /// Whole clauses, for forward subsumption and subsumption resolution.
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

    /// The number of living clauses.
    pub fn count(&self) -> usize {
        self.slots.len()
    }

    /// Counts a use of `partner`, and describes its inference with the `given` clause for clause selection.
    #[inline]
    pub fn record_inference(&mut self, given: Slot, partner: Slot, siblings: usize) -> LastInference {
        let size = |slot: Slot| self.summaries[slot as usize].size.try_into().unwrap_or(u8::MAX);
        let uses = &mut self.clauses[partner as usize].uses;
        *uses = uses.saturating_add(1);
        LastInference {
            given_size: size(given),
            partner_size: size(partner),
            siblings: siblings.try_into().unwrap_or(u16::MAX),
            partner_uses: *uses,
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
                if is_positive_equation(terms, literal) {
                    self.add_demodulators(terms, order, &clause, slot);
                }
            }
            // Too long for the subsumption test.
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
                    // The atom itself is no subterm to rewrite.
                    if offset == 0 {
                        return true;
                    }
                    let slots = self.subterms.occurrences(terms, term);
                    let is_new = slots.last() != Some(&slot);
                    if is_new {
                        slots.push(slot);
                    }
                    is_new
                });
            }
        }
    }

    /// Makes a rewrite rule of each direction of a unit equation that can make a term smaller.
    fn add_demodulators(&mut self, terms: &mut Arena, order: &mut Order, clause: &ActiveClause, slot: Slot) {
        let atom = clause.literals[0].atom();
        for (left, offset) in clause.greater_terms(terms, 0) {
            let [_, right] = arena::sides_from(terms, atom, offset);
            let mut variables = Vec::new();
            terms.for_each_var(left, |var| {
                if !variables.contains(&var) {
                    variables.push(var);
                }
            });
            let mut all_bound = true;
            terms.for_each_var(right, |var| all_bound &= variables.contains(&var));
            if left.is_var() || !all_bound {
                continue;
            }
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
