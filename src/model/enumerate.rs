//! All models of one size, up to isomorphism.
//!
//! The solver gives one model after another, each forbidden once it is found. Only those are allowed that no swap of two
//! elements makes lexicographically greater, which leaves at least one of each class and few others.

use super::flatten::Theory;
use super::ground::Grounding;
use super::instances::advance;
use super::isomorphism::Classes;
use super::sizes::Sizes;
use super::sorts::Sorts;
use super::{Aim, restrict, split};
use crate::evidence::Interpretation;
use crate::logic::{Bank, Kind, Meter, Stop, Symbol, Task};
use crate::sat::Literal;

/// Of the entries that one swap compares.
const LONGEST_COMPARISON: usize = 1_000;

pub struct Enumeration<'a> {
    bank: &'a Bank,
    vocabulary: &'a [Symbol],
    theory: Theory,
    sorts: Sorts,
    grounding: Grounding,
    /// Those of the vocabulary: each table with its columns.
    entries: Vec<(usize, Vec<usize>)>,
    classes: Classes,
}

impl<'a> Enumeration<'a> {
    /// `None` if it would be too large.
    pub fn new(
        bank: &'a Bank,
        task: &Task,
        vocabulary: &'a [Symbol],
        size: usize,
        meter: &mut Meter,
    ) -> Result<Option<Self>, Stop> {
        let mut theory = Theory::new(bank, task, meter)?;
        split::split(&mut theory, meter)?;
        let mut tables = Vec::new();
        for &symbol in vocabulary {
            let is_function = bank.signature.kind(symbol) == Kind::Function;
            let known = theory.tables.iter().position(|table| table.symbol == Some(symbol));
            let columns = bank.signature.arity(symbol) + usize::from(is_function);
            tables.push(known.unwrap_or_else(|| theory.add_table(Some(symbol), columns, is_function)));
        }
        let (sorts, mut entries) = (Sorts::single(&theory), Vec::new());
        let Some(grounding) = Grounding::new(&theory, &sorts, &Sizes::uniform(&sorts, size), Aim::Smallest, &[]) else {
            return Ok(None);
        };
        for table in tables {
            let (mut tuple, limits) = (vec![0; theory.tables[table].columns], vec![size; theory.tables[table].columns]);
            entries.push((table, tuple.clone()));
            while advance(&mut tuple, &limits).is_some() {
                meter.spend(10)?;
                entries.push((table, tuple.clone()));
            }
        }
        // Constants first, and then outward from the first elements.
        entries.sort_by_key(|(table, tuple)| {
            let arguments = &tuple[..theory.tables[*table].arity()];
            arguments.iter().max().copied()
        });
        let mut enumeration =
            Enumeration { bank, vocabulary, theory, sorts, grounding, entries, classes: Classes::default() };
        enumeration.grounding.declare(&enumeration.theory, meter)?;
        for (a, b) in (0..size).flat_map(|a| (a + 1..size.min(a + 12)).map(move |b| (a, b))) {
            meter.spend(20 * enumeration.entries.len() as u64)?;
            enumeration.forbid_swap(a, b);
        }
        Ok(Some(enumeration))
    }

    fn forbid_swap(&mut self, a: usize, b: usize) {
        let swapped = |element: usize| if element == a || element == b { a + b - element } else { element };
        let pair = |(table, tuple): &(usize, Vec<usize>)| {
            let own = self.grounding.layout.entry(*table, tuple.iter().copied());
            (own, self.grounding.layout.entry(*table, tuple.iter().map(|&element| swapped(element))))
        };
        let pairs: Vec<(Literal, Literal)> =
            self.entries.iter().map(pair).filter(|pair| pair.0 != pair.1).take(LONGEST_COMPARISON).collect();
        // It is false while all earlier entries are equal.
        let mut has_differed: Option<Literal> = None;
        for (own, other) in pairs {
            let next = self.grounding.new_variable();
            for clause in [[own, other ^ 1], [own, next ^ 1], [other ^ 1, next ^ 1]] {
                self.grounding.solver.add_clause(clause.into_iter().chain(has_differed));
            }
            has_differed = Some(next);
        }
    }

    pub fn next(&mut self, meter: &mut Meter) -> Result<Option<Interpretation>, Stop> {
        while let Some(model) = self.grounding.solve(&self.theory, &self.sorts, meter)? {
            meter.spend(100 + 50 * self.entries.len() as u64)?;
            let model = restrict(model, self.vocabulary, self.bank);
            let change = |(table, tuple): &(usize, Vec<usize>)| {
                let entry = self.grounding.layout.entry(*table, tuple.iter().copied());
                let holds = self.grounding.solver.holds(entry);
                (holds || !self.theory.tables[*table].is_function).then_some(entry ^ Literal::from(holds))
            };
            let changes: Vec<Literal> = self.entries.iter().filter_map(change).collect();
            self.grounding.solver.add_clause(changes);
            let model = model.ok_or(Stop::Memory)?;
            if self.classes.insert(&model, self.bank) {
                return Ok(Some(model));
            }
        }
        Ok(None)
    }
}
