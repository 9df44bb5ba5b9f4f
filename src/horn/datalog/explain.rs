//! Finding again how a row was derived.
//!
//! A derived row has a rule whose body holds in the rows of earlier rounds. A join with the head given finds such rows,
//! and as they are earlier, no proof can go round in a circle.

use super::plan::Start;
use super::relation::ConstantId;
use super::{Database, RowRef, Variant};
use crate::horn::program::Program;
use crate::horn::proof::{Provenance, Reason};
use crate::horn::rules::BUILT_IN;
use crate::logic::{Bank, Limits, Term};

/// An atom of a proof.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum ProofKey {
    Row(RowRef),
    Builtin(Term),
}

pub(super) struct Rederiver<'a> {
    pub database: Database,
    pub program: &'a Program<'a>,
}

impl Provenance<ProofKey> for Rederiver<'_> {
    fn atom(&self, bank: &mut Bank, key: ProofKey) -> Term {
        match key {
            ProofKey::Row(row) => self.database.atom(bank, row),
            ProofKey::Builtin(atom) => atom,
        }
    }

    fn explain(&mut self, bank: &mut Bank, key: ProofKey) -> Reason<ProofKey> {
        let atom = self.atom(bank, key);
        let ProofKey::Row(fact) = key else { return Reason { atom, rule: BUILT_IN, premises: Vec::new() } };
        if let Some(&rule) = self.database.stated[fact.relation].get(fact.row as usize) {
            return Reason { atom, rule, premises: Vec::new() };
        }
        for rule in self.database.rules_for[fact.relation].clone() {
            if let Some(registers) = self.solve_body(rule, fact, bank)
                && let Some(premises) = self.premises(rule, &registers, bank)
            {
                return Reason { atom, rule: self.database.rules[rule].id, premises };
            }
        }
        unreachable!("a derived row has a derivation from earlier rounds")
    }
}

impl Rederiver<'_> {
    /// The registers with which a rule gives `fact` from rows of earlier rounds, if it does.
    fn solve_body(&mut self, rule: usize, fact: RowRef, bank: &mut Bank) -> Option<Vec<ConstantId>> {
        let database = &mut self.database;
        let flat = &database.rules[rule];
        let relation = &database.relations[fact.relation];
        let mut head = flat.head.registers.iter().zip(relation.rows.get(fact.row));
        let mut registers = flat.registers.clone();
        for (&register, &value) in head.clone() {
            if register < flat.variables {
                registers[register] = value;
            }
        }
        // The head may have a constant, or a variable twice, that the row does not match.
        if head.any(|(&register, &value)| registers[register] != value) {
            return None;
        }
        let round = relation.round_of(fact.row);
        let ranges: Vec<_> =
            flat.body.iter().map(|atom| 0..database.relations[atom.relation].rows_before(round)).collect();
        let variant = Variant { rule, start: Start::Head };
        database.join(variant, &ranges, registers, None, bank, &mut Limits::default().meter()).ok()?
    }

    /// The subgoals of a rule for these registers, in the order written.
    fn premises(&self, rule: usize, registers: &[ConstantId], bank: &mut Bank) -> Option<Vec<ProofKey>> {
        let Database { rules, relations, domain, .. } = &self.database;
        let rule = &rules[rule];
        let mut premises = Vec::new();
        for atom in &rule.body {
            let tuple: Vec<ConstantId> = atom.registers.iter().map(|&register| registers[register]).collect();
            let row = relations[atom.relation].rows.find_early(&tuple)?;
            premises.push(ProofKey::Row(RowRef { relation: atom.relation, row }));
        }
        for condition in &rule.conditions {
            let goal = self.program.body(rule.id)[condition.place];
            let instance = bank.terms.map_vars(goal, &mut |var| domain.constants[registers[var.index()] as usize]);
            premises.insert(condition.place, ProofKey::Builtin(instance));
        }
        Some(premises)
    }
}
