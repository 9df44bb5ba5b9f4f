//! Instantiation by triggers, as in SMT solvers. No refutation needs it, but it shortens many.
//!
//! A trigger is a literal or a subterm that has as many of its clause's variables as any. When a unit that descends
//! from the goal has a ground instance of it, the clause is instantiated, whatever the ordering and the selection say,
//! and splitting takes the instance apart.
//!
//! - A literal reasons backward: `a ≠ b` and `x = y ∨ x ⊈ y ∨ y ⊈ x` give the subgoals `a ⊈ b` and `b ⊈ a`.
//! - A subterm brings in what is known of it: `f(a)` and `¬P(x) ∨ f(x) = x` give `¬P(a) ∨ f(a) = a`.
//!
//! This helps where axioms are guarded by type predicates. Forward resolution then drowns in well-typed terms, while
//! triggers start from the goal's own terms.

use super::Generator;
use super::multi_step::MAX_PREMISE_LITERALS;
use crate::logic::Term;
use crate::saturate::clauses::active::{ActiveClause, Slot};
use crate::saturate::clauses::arena::{self, Arena, for_each_subterm};
use crate::saturate::clauses::draft::{Action, Draft, Position};
use crate::saturate::index::{FingerprintIndex, Relation};
use crate::saturate::strategy::Triggering;

/// A trigger, and a ground part of a unit that may be an instance of it.
#[derive(Clone, Copy, Debug)]
pub struct Match {
    pub pattern: Position,
    pub ground: Position,
}

type Occurrences = Vec<(Term, Position)>;

/// The indexes of triggers and of the ground terms that set them off. Positions name slots, and one with offset 0 is
/// a whole literal.
#[derive(Debug, Default)]
pub struct Triggers {
    patterns: FingerprintIndex<Position>,
    /// Ground units, and the first occurrence of each ground subterm of a unit.
    ground: FingerprintIndex<Position>,
    /// The matches that left variables unbound. Later units may bind them, so they are tried again now and then.
    partial: Vec<Match>,
    /// The number of activated clauses at which `partial` is tried next.
    retry_at: u32,
}

/// The triggers of a clause. A literal is one if no other has more variables. A subterm is one if it has at least half
/// of the clause's variables and as many as any subterm, and none of its arguments does.
fn patterns(terms: &Arena, clause: &ActiveClause, slot: Slot, kinds: Triggering) -> Occurrences {
    let mut found = Occurrences::new();
    let atoms = || clause.literals.iter().map(|literal| literal.atom());
    let variables = |term: Term| if term.is_var() { 0 } else { terms.var_mask(term).count_ones() };
    let all = atoms().fold(0, |mask, atom| mask | terms.var_mask(atom)).count_ones();
    if all == 0 || !(2..=MAX_PREMISE_LITERALS).contains(&clause.literals.len()) {
        return found;
    }
    let in_atom = atoms().map(variables).max().unwrap_or(0);
    let in_term = atoms().flat_map(|atom| terms.args(atom)).map(|&arg| variables(arg)).max().unwrap_or(0);
    let covers = |term| variables(term) >= in_term.max(all.div_ceil(2));
    for (index, atom) in atoms().enumerate() {
        // Such a literal is left to ordinary resolution, which gives the same instances.
        let is_plain_resolution = in_atom == all && clause.eligible.literals.contains(&(index as u32));
        if variables(atom) == in_atom && !is_plain_resolution {
            found.push((atom, Position::new(slot, index, 0)));
        }
        if kinds == Triggering::Terms {
            for_each_subterm(terms, atom, 0, &mut |term, offset| {
                let is_least = offset > 0 && covers(term) && !terms.args(term).iter().any(|&arg| covers(arg));
                if is_least && found.iter().all(|&(other, _)| other != term) {
                    found.push((term, Position::new(slot, index, offset)));
                }
                covers(term)
            });
        }
    }
    found
}

/// What may set off a trigger: the ground atom and subterms, but not constants, of a unit in the set of support.
fn ground_parts(terms: &Arena, clause: &ActiveClause, slot: Slot, kinds: Triggering) -> Occurrences {
    let mut found = Occurrences::new();
    if let [unit] = clause.literals[..]
        && clause.lineage.supported
    {
        for_each_subterm(terms, unit.atom(), 0, &mut |term, offset| {
            if terms.is_ground(term) && terms.arity(term) > 0 {
                found.push((term, Position::new(slot, 0, offset)));
            }
            kinds == Triggering::Terms
        });
    }
    found
}

impl Generator<'_> {
    /// Enters the active clause at `slot` in the indexes. Returns its triggers, and its ground parts that are new.
    pub fn index_triggers(&mut self, triggers: &mut Triggers, slot: Slot) -> [Occurrences; 2] {
        let terms = &self.space.terms;
        let clause = &self.active[slot];
        let patterns = patterns(terms, clause, slot, self.strategy.triggers);
        let mut ground = ground_parts(terms, clause, slot, self.strategy.triggers);
        self.space.work += 20 * (1 + patterns.len() + ground.len()) as u64;
        for &(term, at) in &patterns {
            triggers.patterns.occurrences(terms, term).push(at);
        }
        ground.retain(|&(term, at)| {
            let occurrences = triggers.ground.occurrences(terms, term);
            let is_new = at.offset == 0 || occurrences.is_empty();
            if is_new {
                occurrences.push(at);
            }
            is_new
        });
        [patterns, ground]
    }

    /// Adds the ground instances that one match gives to `found`, within so many `steps`.
    pub fn instantiate(
        &mut self,
        triggers: &mut Triggers,
        Match { pattern, ground }: Match,
        steps: &mut usize,
        found: &mut Vec<Draft>,
    ) {
        let is_positive = |at: Position| self.active[at.clause].literals[at.literal as usize].is_positive();
        let is_alive = |at: Position| self.active.alive[at.clause as usize];
        let action = match pattern.offset {
            _ if !is_alive(pattern) => return,
            0 if !is_alive(ground) || is_positive(pattern) == is_positive(ground) => return,
            0 => Action::Resolution,
            _ => Action::Instance,
        };
        if let Some(instance) = self.extended(&self.copy_of(pattern.clause), action, pattern, ground) {
            if !arena::is_ground(&self.space.terms, &instance.literals) {
                triggers.partial.push(Match { pattern, ground });
            }
            self.ground_results(instance, steps, found);
        }
    }

    /// Enters the newly active clause at `slot` in the indexes, and returns the matches to try.
    pub fn matches(&mut self, triggers: &mut Triggers, slot: Slot) -> Vec<Match> {
        let [patterns, ground] = self.index_triggers(triggers, slot);
        let terms = &self.space.terms;
        let mut found = Vec::new();
        for (term, at) in patterns {
            self.space.work += triggers.ground.candidates(terms, term, Relation::Instance, |_, occurrences| {
                found.extend(occurrences.iter().map(|&there| Match { pattern: at, ground: there }));
            });
        }
        for (term, at) in ground {
            self.space.work += triggers.patterns.candidates(terms, term, Relation::Unifiable, |_, occurrences| {
                found.extend(occurrences.iter().map(|&there| Match { pattern: there, ground: at }));
            });
        }
        let activated = self.active[slot].serial + 1;
        if activated >= triggers.retry_at {
            triggers.retry_at = activated + activated / 2 + 20;
            found.append(&mut triggers.partial);
        }
        found
    }

    /// Binds the variables that the trigger lacked, by resolution with units. The literal with the fewest units goes
    /// first.
    fn ground_results(&mut self, draft: Draft, steps: &mut usize, found: &mut Vec<Draft>) {
        if arena::is_ground(&self.space.terms, &draft.literals) {
            return found.push(draft);
        }
        let mut choices = Vec::new();
        for (index, &literal) in draft.literals.iter().enumerate() {
            if !self.space.terms.is_ground(literal.atom()) {
                choices.push((index, self.clashing_units(literal)));
            }
        }
        choices.retain(|(_, units)| !units.is_empty());
        let Some((index, units)) = choices.into_iter().min_by_key(|(_, units)| units.len()) else { return };
        for unit in units {
            let Some(left) = steps.checked_sub(1) else { break };
            *steps = left;
            if let Some(resolvent) = self.resolve_with_unit(&draft, index, unit) {
                self.ground_results(resolvent, steps, found);
            }
        }
    }
}
