//! All models of one size, up to isomorphism.
//!
//! The solver gives one model after another, and each is forbidden once it is found. Read as a string of truth values,
//! a model is allowed only if no swap of two elements makes that string lexicographically greater. This leaves at least
//! one model of each isomorphism class, and few others. `isomorphism` filters those out.

use super::domain::Domain;
use super::flatten::{TableId, Theory};
use super::ground::Grounding;
use super::instances::next_tuple;
use super::isomorphism::Classes;
use super::layout::not;
use super::sizes::Sizes;
use super::sorts::Sorts;
use super::{Aim, restrict, split};
use crate::evidence::Interpretation;
use crate::logic::{Bank, Kind, Meter, Stop, Symbol, Task, sort};
use crate::sat::Literal;

/// The most entries that are compared for one swap.
const LONGEST_COMPARISON: usize = 1_000;
/// Two elements are swapped only if their numbers differ by less than this.
const SWAP_WINDOW: usize = 12;

/// An entry of a table, with an element for each column.
struct TableEntry {
    table: TableId,
    tuple: Vec<usize>,
}

/// The models of one size, which `next` gives one by one. Two count as different only if they differ on `vocabulary`.
pub struct Enumeration<'a> {
    bank: &'a Bank,
    vocabulary: &'a [Symbol],
    domain: Domain,
    theory: Theory,
    sorts: Sorts,
    grounding: Grounding,
    /// The entries of the vocabulary's tables that the sorts leave open, in the order in which models are compared.
    entries: Vec<TableEntry>,
    classes: Classes,
}

impl<'a> Enumeration<'a> {
    /// `None` if the propositional problem would be too large.
    pub fn new(
        bank: &'a Bank,
        task: &Task,
        vocabulary: &'a [Symbol],
        domain: Domain,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Stop> {
        let size = domain.size;
        let mut theory = Theory::new(bank, task, meter)?;
        split::split(&mut theory, meter)?;
        let mut tables = Vec::new();
        for &symbol in vocabulary {
            let is_function = bank.signature.kind(symbol) == Kind::Function;
            let known = theory.tables.iter().position(|table| table.symbol == Some(symbol));
            let columns = bank.signature.arity(symbol) + usize::from(is_function);
            tables.push(known.unwrap_or_else(|| theory.add_table(Some(symbol), columns, is_function)));
        }
        let sorts = Sorts::single(&theory);
        let Some(grounding) = Grounding::new(&theory, &sorts, &Sizes::uniform(&sorts, size), Aim::Smallest, &[]) else {
            return Ok(None);
        };
        let entries = ordered_entries(&tables, &theory, size, meter)?;
        let mut enumeration =
            Enumeration { bank, vocabulary, domain, theory, sorts, grounding, entries, classes: Classes::default() };
        enumeration.grounding.declare(&enumeration.theory, meter)?;
        enumeration.fix_entries(meter)?;
        for a in 0..size {
            for b in a + 1..size.min(a + SWAP_WINDOW) {
                meter.spend(20 * enumeration.entries.len() as u64)?;
                if enumeration.domain.have_same_sort(a, b) {
                    enumeration.forbid_swap(a, b);
                }
            }
        }
        Ok(Some(enumeration))
    }

    /// Gives their values to the entries that the sorts decide, and takes those out of `entries`.
    fn fix_entries(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        for entry in std::mem::take(&mut self.entries) {
            meter.spend(10)?;
            let literal = self.grounding.layout.entry(entry.table, entry.tuple.iter().copied());
            let symbol = self.theory.tables[entry.table].symbol;
            match symbol.and_then(|symbol| self.domain.fixed_value(symbol, &entry.tuple, self.bank)) {
                Some(holds) => self.grounding.solver.add_clause([if holds { literal } else { not(literal) }]),
                None => self.entries.push(entry),
            }
        }
        Ok(())
    }

    /// Forbids the models that swapping the elements `a` and `b` would make lexicographically greater.
    fn forbid_swap(&mut self, a: usize, b: usize) {
        let swap = |&element: &usize| match element {
            _ if element == a => b,
            _ if element == b => a,
            _ => element,
        };
        let layout = &self.grounding.layout;
        let pair = |TableEntry { table, tuple }: &TableEntry| {
            (layout.entry(*table, tuple.iter().copied()), layout.entry(*table, tuple.iter().map(swap)))
        };
        let pairs: Vec<(Literal, Literal)> = self
            .entries
            .iter()
            .map(pair)
            .filter(|(entry, swapped)| entry != swapped)
            .take(LONGEST_COMPARISON)
            .collect();
        // Forced to be false as long as all earlier pairs are equal.
        let mut has_differed: Option<Literal> = None;
        for (entry, swapped) in pairs {
            let next = self.grounding.new_variable();
            // Unless an earlier pair differs, `entry ≥ swapped`, and if the two are equal then `next` is false.
            for clause in [[entry, not(swapped)], [entry, not(next)], [not(swapped), not(next)]] {
                self.grounding.solver.add_clause(clause.into_iter().chain(has_differed));
            }
            has_differed = Some(next);
        }
    }

    /// Adds the clause that some entry differs from the solver's last model.
    fn forbid_last_model(&mut self) {
        let mut changes = Vec::new();
        for TableEntry { table, tuple } in &self.entries {
            let entry = self.grounding.layout.entry(*table, tuple.iter().copied());
            // A function cannot gain a value without losing one, so its false entries need no mention.
            if self.grounding.solver.holds(entry) {
                changes.push(not(entry));
            } else if !self.theory.tables[*table].is_function {
                changes.push(entry);
            }
        }
        self.grounding.solver.add_clause(changes);
    }

    /// A model that is isomorphic to none given before, if one is left.
    pub fn next(&mut self, meter: &mut Meter) -> Result<Option<Interpretation>, Stop> {
        while let Some(model) = self.grounding.solve(&self.theory, &self.sorts, meter)? {
            meter.spend(100 + 50 * self.entries.len() as u64)?;
            let model = restrict(model, self.vocabulary, self.bank);
            self.forbid_last_model();
            let model = model.ok_or(Stop::Memory)?;
            if self.classes.insert(&model, &self.domain, self.bank, meter)? {
                return Ok(Some(model));
            }
        }
        Ok(None)
    }
}

/// All entries of these tables: constants first, and then outward from the first elements.
fn ordered_entries(
    tables: &[TableId],
    theory: &Theory,
    size: usize,
    meter: &mut Meter,
) -> Result<Vec<TableEntry>, Stop> {
    let mut entries = Vec::new();
    for &table in tables {
        let limits = vec![size; theory.tables[table].columns];
        let mut tuple = vec![0; limits.len()];
        entries.push(TableEntry { table, tuple: tuple.clone() });
        while next_tuple(&mut tuple, &limits).is_some() {
            meter.spend(10)?;
            entries.push(TableEntry { table, tuple: tuple.clone() });
        }
    }
    sort::by_key(&mut entries, |entry| entry.tuple[..theory.tables[entry.table].arity()].iter().max().copied());
    Ok(entries)
}
