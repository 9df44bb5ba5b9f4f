//! What the checker reads of the JSON document that docs/schema.json describes.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::model::Model;
use crate::evidence::Rule;

/// The version of the format.
pub const SCHEMA: u32 = 1;

/// The saved name of each rule that a finished proof can have, but for `Input`, whose name is `input`.
/// docs/schema.json lists the same names.
pub const RULES: [(&str, Rule); 28] = [
    ("negated_query", Rule::NegatedQuery),
    ("distinct", Rule::Distinct),
    ("evaluation", Rule::Evaluation),
    ("failure", Rule::Failure),
    ("search", Rule::Search),
    ("call", Rule::Call),
    ("sort_erasure", Rule::SortErasure),
    ("definition", Rule::Definition),
    ("definition_half", Rule::DefinitionHalf),
    ("naming", Rule::Naming),
    ("negation_normal_form", Rule::NegationNormalForm),
    ("skolemization", Rule::Skolemization),
    ("clausification", Rule::Clausification),
    ("instance", Rule::Instance),
    ("resolution", Rule::Resolution),
    ("subsumption_resolution", Rule::SubsumptionResolution),
    ("factoring", Rule::Factoring),
    ("modus_ponens", Rule::ModusPonens),
    ("paramodulation", Rule::Paramodulation),
    ("superposition", Rule::Superposition),
    ("demodulation", Rule::Demodulation),
    ("equality_resolution", Rule::EqualityResolution),
    ("equality_factoring", Rule::EqualityFactoring),
    ("term_definition", Rule::TermDefinition),
    ("split_definition", Rule::SplitDefinition),
    ("split_component", Rule::SplitComponent),
    ("split", Rule::Split),
    ("unit_propagation", Rule::UnitPropagation),
];

/// One step of a proof.
#[derive(Debug, Deserialize, Serialize)]
pub struct SavedStep {
    /// Steps are numbered in order, from 1.
    pub id: usize,
    pub rule: String,
    /// The ids of the premises.
    pub parents: Vec<usize>,
    pub formula: String,
    /// Whether `formula` is a clause, and not a closed formula.
    pub clause: bool,
    /// The names in the clause and in the unifier's values that are variables.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub variables: Vec<String>,
    /// For each parent, the position of the literal that the rule acts on, if there is one.
    #[serde(default)]
    pub literals: Vec<Option<usize>>,
    /// For each parent, its substitution.
    #[serde(default)]
    pub unifier: Vec<Map<String, Value>>,
    /// The label, file and line of an input step's statement are for people. The checker goes by the formula.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub label: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<u32>,
}

#[derive(Debug, Deserialize)]
pub struct SavedProof {
    pub steps: Vec<SavedStep>,
    pub conclusions: Vec<usize>,
    /// What shows that the goals of its `failure` steps fail.
    pub closure: Option<SavedClosure>,
}

/// An `evidence::Closure`. Variables are written `_1`, `_2`, ….
#[derive(Debug, Deserialize, Serialize)]
pub struct SavedClosure {
    pub witnesses: Vec<String>,
    pub calls: Vec<String>,
    /// The stage of each call. A missing one is 0, so without negation the list can be empty.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub stages: Vec<u32>,
    pub atoms: Vec<String>,
}

/// An answer: a list of alternatives, each of which maps the unknowns to terms.
pub type SavedAnswer = Vec<Map<String, Value>>;

/// The verdict on one query, with its evidence.
#[derive(Debug, Deserialize)]
pub struct SavedResult {
    pub query: Option<String>,
    #[serde(default)]
    pub unknowns: Vec<String>,
    pub status: String,
    pub answers: Vec<SavedAnswer>,
    /// Whether the result claims that there are no more answers than it lists, or than `count`.
    pub complete: bool,
    pub count: Option<usize>,
    #[serde(default)]
    pub unique_names: bool,
    /// Whether names are spelt as in TPTP, where `"a"` and `1` are objects and `'1'` is not. Otherwise an object is
    /// written as any name is.
    #[serde(default)]
    pub tptp_names: bool,
    /// Terms are written as in Prolog.
    #[serde(default)]
    pub prolog_terms: bool,
    /// The query was run in Prolog's order, and this is how it was written.
    #[serde(default)]
    pub prolog_order: bool,
    pub prolog_query: Option<String>,
    pub proof: Option<SavedProof>,
    pub model: Option<Model>,
    pub closure: Option<SavedClosure>,
    /// With `--decide`, a model or a closure in which the query's negation fails.
    pub model_of_query: Option<Model>,
    pub closure_of_query: Option<SavedClosure>,
}

#[derive(Debug, Deserialize)]
pub struct Document {
    pub schema: u32,
    pub results: Vec<SavedResult>,
}
