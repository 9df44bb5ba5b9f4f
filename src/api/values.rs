//! The evidence of an outcome as plain values, for programs.

use serde::Serialize;

use crate::evidence::Interpretation;
use crate::logic::{Bank, Symbol, sort_name};
use crate::report::world;
use crate::solve::World;
use crate::syntax::Notation;
use crate::teaching::lines::Line;

/// A clause of a proof.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The clause as the text report shows it.
    pub clause: String,
    /// Such as `R[1a, 2]`; for a clause of the input, where it comes from.
    pub justification: String,
    /// The places in the proof of the steps that it follows from, from 0.
    pub parents: Vec<usize>,
    /// Such as `x = a, y = b`.
    pub unifier: String,
}

/// A finite world in which every statement holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Model {
    /// The truth value of the query there, if there is a query.
    pub query_holds: Option<bool>,
    /// The names of the elements.
    pub domain: Vec<String>,
    /// For typed input, each sort with its elements.
    pub sorts: Vec<(String, Vec<String>)>,
    /// The functions and constants. Each tuple has the arguments, and then the value.
    pub functions: Vec<Relation>,
    /// The predicates, each with the tuples of which it holds.
    pub predicates: Vec<Relation>,
}

/// The table of a symbol in a [`Model`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Relation {
    /// The name of the symbol.
    pub name: String,
    /// Its number of arguments.
    pub arity: usize,
    /// The rows of the table. For typed input, only the well-sorted ones are listed.
    pub tuples: Vec<Vec<String>>,
}

impl Step {
    pub(super) fn new(line: Line) -> Step {
        Step {
            clause: line.text(Notation::Unicode),
            justification: line.justification(),
            parents: line.parents.iter().map(|parent| parent.line).collect(),
            unifier: line.unifier,
        }
    }
}

impl Model {
    pub(super) fn new(World { interpretation, query_holds }: &World, bank: &Bank) -> Model {
        let domain = world::element_names(interpretation, bank);
        let tables = Tables { interpretation, bank, domain: &domain };
        let functions =
            interpretation.functions.iter().map(|(&symbol, values)| tables.function(symbol, values)).collect();
        let mut sorts = Vec::new();
        let mut predicates = Vec::new();
        for (&symbol, values) in &interpretation.predicates {
            let relation = tables.predicate(symbol, values);
            if bank.signature.is_sort(symbol) {
                sorts.push((sort_name(symbol, bank).into(), relation.tuples.concat()));
            } else {
                predicates.push(relation);
            }
        }
        Model { query_holds: *query_holds, domain, sorts, functions, predicates }
    }
}

/// Turns the tables of an interpretation into relations over the names of its elements.
struct Tables<'a> {
    interpretation: &'a Interpretation,
    bank: &'a Bank,
    domain: &'a [String],
}

impl Tables<'_> {
    fn function(&self, symbol: Symbol, values: &[u32]) -> Relation {
        let mut relation = self.empty(symbol);
        for (row, &value) in values.iter().enumerate() {
            if let Some(mut tuple) = self.arguments(symbol, row) {
                tuple.push(self.domain[value as usize].clone());
                relation.tuples.push(tuple);
            }
        }
        relation
    }

    fn predicate(&self, symbol: Symbol, values: &[bool]) -> Relation {
        let true_rows = (0..values.len()).filter(|&row| values[row]);
        Relation { tuples: true_rows.filter_map(|row| self.arguments(symbol, row)).collect(), ..self.empty(symbol) }
    }

    fn empty(&self, symbol: Symbol) -> Relation {
        let signature = &self.bank.signature;
        Relation { name: signature.name(symbol).into(), arity: signature.arity(symbol), tuples: Vec::new() }
    }

    /// The arguments that a row of a table is for, unless they have the wrong sorts.
    fn arguments(&self, symbol: Symbol, row: usize) -> Option<Vec<String>> {
        if !world::is_well_sorted(self.interpretation, self.bank, symbol, row) {
            return None;
        }
        let elements = world::tuple(self.interpretation, self.bank, symbol, row);
        Some(elements.into_iter().map(|element| self.domain[element].clone()).collect())
    }
}
