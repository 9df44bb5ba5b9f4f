//! The evidence of an outcome as plain values, for programs.

use serde::Serialize;

use crate::Outcome;
use crate::logic::stack::with_large_stack;
use crate::logic::{Role, Symbol, sort_name};
use crate::report::{self, steps, text, world};
use crate::syntax::{Notation, Printer};
use crate::textbook_proofs;

/// A statement of the knowledge base.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Statement {
    /// Its label, or its name in TPTP.
    pub name: Option<String>,
    /// The file, or a stand-in such as `<text>`.
    pub file: String,
    /// From 1.
    pub line: u32,
    /// As it was read.
    pub formula: String,
}

/// A clause of a proof.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// As the text shows it.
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
    /// Constants too. Each tuple has the arguments, and then the value.
    pub functions: Vec<Relation>,
    /// Each with the tuples of which it holds.
    pub predicates: Vec<Relation>,
}

/// The table of a symbol in a [`Model`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Relation {
    /// That of the symbol.
    pub name: String,
    /// Its number of arguments.
    pub arity: usize,
    /// For typed input, only those that are well sorted.
    pub tuples: Vec<Vec<String>>,
}

impl Outcome {
    /// The statements that the proof rests on, in their order.
    pub fn statements_used(&self) -> Vec<Statement> {
        let used = steps::statements_used(self).into_iter().map(|index| &self.problem.statements[index as usize]);
        let statement = |own: &crate::logic::Statement| Statement {
            name: own.label.as_deref().map(Into::into),
            file: self.problem.files[own.place.file as usize].clone(),
            line: own.place.line,
            formula: text::statement(&own.claim, Printer::for_saving(&self.bank)),
        };
        with_large_stack(|| used.filter(|own| own.role != Role::Typing).map(statement).collect())
    }

    /// The proof as a course writes it, each step after its parents. It is empty if there is none.
    pub fn steps(&self) -> Vec<Step> {
        let Some(proof) = self.shown_proof() else { return Vec::new() };
        let step = |line: steps::Line| Step {
            clause: line.text(Notation::Unicode),
            justification: line.justification(),
            parents: line.parents.iter().map(|parent| parent.line).collect(),
            unifier: line.unifier,
        };
        with_large_stack(|| {
            let recast = textbook_proofs::recast(&proof.derivation, &proof.conclusions, self.is_in_rules(), &self.bank);
            steps::lines(self, &recast, Notation::Unicode).into_iter().map(step).collect()
        })
    }

    /// The model or countermodel, if one was found; for `NoConsequence`, then one in which the query holds.
    pub fn models(&self) -> Vec<Model> {
        let model = |shown: &crate::solve::World| {
            let (own, domain) = (&shown.interpretation, world::element_names(&shown.interpretation, &self.bank));
            let relation = |symbol: Symbol, rows: Vec<(usize, Option<u32>)>| {
                let tuple = |(row, value): (usize, Option<u32>)| {
                    let elements =
                        world::tuple(own, &self.bank, symbol, row).into_iter().chain(value.map(|value| value as usize));
                    elements.map(|element| domain[element].clone()).collect()
                };
                let rows = rows.into_iter().filter(|row| world::is_well_sorted(own, &self.bank, symbol, row.0));
                Relation {
                    name: self.bank.signature.name(symbol).into(),
                    arity: self.bank.signature.arity(symbol),
                    tuples: rows.map(tuple).collect(),
                }
            };
            let functions = own
                .functions
                .iter()
                .map(|(&symbol, values)| relation(symbol, values.iter().copied().map(Some).enumerate().collect()));
            let predicates = own.predicates.iter().map(|(&symbol, values)| {
                (
                    symbol,
                    relation(symbol, (0..values.len()).filter(|&row| values[row]).map(|row| (row, None)).collect()),
                )
            });
            let (sorts, predicates): (Vec<_>, Vec<_>) = predicates.partition(|own| self.bank.signature.is_sort(own.0));
            Model {
                query_holds: shown.query_holds,
                sorts: sorts
                    .into_iter()
                    .map(|(sort, own)| (sort_name(sort, &self.bank).into(), own.tuples.concat()))
                    .collect(),
                functions: functions.collect(),
                predicates: predicates.into_iter().map(|own| own.1).collect(),
                domain: domain.clone(),
            }
        };
        self.evidence.worlds().iter().map(model).collect()
    }

    /// The number of answers, if [`Options::count`](crate::Options::count) asked for it.
    pub fn count(&self) -> Option<usize> {
        self.answers.count
    }

    /// Remarks for the reader: what the verdict rests on, what to try next.
    pub fn notes(&self) -> Vec<String> {
        with_large_stack(|| report::json::notes(self))
    }

    /// The page that `prove --format html` writes.
    pub fn to_html(&self) -> String {
        with_large_stack(|| report::html::render(std::slice::from_ref(self)))
    }
}
