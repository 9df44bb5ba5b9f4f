//! The JSON document, which docs/schema.json describes. It is a stored format: fields may be added, never changed.
//!
//! The structs here list the fields in the order in which they are written. There can be millions of answers and of
//! steps, so [`Answers`] and [`Steps`] make each item only as it is written.

use serde::{Serialize, Serializer};
use serde_json::{Map, Value};

use super::statements::{self, Statement};
use super::{Look, exposition, text, world};
use crate::check::saved::{Model, RULES, SCHEMA, SavedClosure, SavedStep};
use crate::evidence::{Closure, Content, Rule, StepId};
use crate::logic::{Bank, Formula, Term, Var};
use crate::solve::{Answer, Outcome, Proof, anonymous_names};
use crate::syntax::{Diagnostic, Printer};

/// A value as one line of JSON.
pub fn line(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default() + "\n"
}

/// A substitution as an object from variables to terms.
pub fn bindings(bindings: &[(Var, Term)], printer: Printer) -> Map<String, Value> {
    bindings.iter().map(|&(var, term)| (printer.var(var).into(), printer.term(term).into())).collect()
}

pub fn rule_name(rule: &Rule) -> &'static str {
    if let Rule::Input(_) = rule {
        return "input";
    }
    let (name, _) = RULES.iter().find(|(_, named)| named == rule).expect("each rule of a checked proof is in RULES");
    name
}

#[derive(Serialize)]
struct Document<'a> {
    schema: u32,
    warnings: Vec<&'a Diagnostic>,
    results: Vec<ResultJson<'a>>,
    /// These two are there only if the run has failed.
    #[serde(skip_serializing_if = "Option::is_none")]
    status: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    errors: Option<Errors<'a>>,
}

/// Why a run has no result.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Errors<'a> {
    Located(&'a [Diagnostic]),
    Plain(&'a [Message]),
}

/// An error that has no place in the input.
#[derive(Serialize)]
pub struct Message {
    pub message: String,
}

pub fn document(outcomes: &[Outcome], warnings: &[Diagnostic], with_statistics: bool) -> String {
    let warnings = warnings.iter().chain(outcomes.iter().flat_map(|outcome| &outcome.warnings)).collect();
    let results = outcomes.iter().map(|outcome| result(outcome, with_statistics)).collect();
    line(&Document { schema: SCHEMA, warnings, results, status: None, errors: None })
}

/// The document for a run that has no result.
pub fn failure(status: &str, errors: Errors) -> String {
    line(&Document {
        schema: SCHEMA,
        warnings: Vec::new(),
        results: Vec::new(),
        status: Some(status),
        errors: Some(errors),
    })
}

/// One outcome. The fields that the first version of the format had are always there, if only as `null`.
#[derive(Serialize)]
pub struct ResultJson<'a> {
    query: Option<String>,
    unknowns: Vec<String>,
    status: String,
    engine: String,
    checked: bool,
    answers: Answers<'a>,
    complete: bool,
    #[serde(skip_serializing_if = "is_false")]
    complete_checked: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    count: Option<usize>,
    unique_names: bool,
    #[serde(skip_serializing_if = "is_false")]
    closed_world: bool,
    #[serde(skip_serializing_if = "is_false")]
    prolog_order: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    prolog_query: Option<&'a str>,
    #[serde(skip_serializing_if = "is_false")]
    prolog_terms: bool,
    #[serde(skip_serializing_if = "is_false")]
    tptp_names: bool,
    proof: Option<ProofJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    statements_used: Option<Vec<Statement>>,
    model: Option<Model>,
    #[serde(skip_serializing_if = "Option::is_none")]
    model_of_query: Option<Model>,
    #[serde(skip_serializing_if = "Option::is_none")]
    closure: Option<SavedClosure>,
    #[serde(skip_serializing_if = "Option::is_none")]
    closure_of_query: Option<SavedClosure>,
    notes: Vec<String>,
    doubts: Vec<DoubtJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    statistics: Option<Map<String, Value>>,
}

fn is_false(flag: &bool) -> bool {
    !flag
}

#[derive(Serialize)]
struct ProofJson<'a> {
    steps: Steps<'a>,
    conclusions: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    closure: Option<SavedClosure>,
}

#[derive(Serialize)]
struct DoubtJson<'a> {
    message: &'a str,
    status: String,
}

pub fn result(outcome: &Outcome, with_statistics: bool) -> ResultJson<'_> {
    let Outcome { bank, evidence, answers, .. } = outcome;
    let printer = Printer::for_saving(bank);
    let model_where = |query_holds: bool| {
        let found = evidence.worlds().iter().find(|world| world.query_holds.unwrap_or(false) == query_holds)?;
        Some(world::saved(&found.interpretation, bank))
    };
    let closure_for = |is_of_negation: bool| {
        let found = evidence.closures().iter().find(|closed| closed.is_of_negation == is_of_negation)?;
        Some(saved_closure(&found.closure, &found.bank))
    };
    let doubts =
        outcome.doubts.iter().map(|doubt| DoubtJson { message: &doubt.message, status: doubt.status.to_string() });
    ResultJson {
        query: outcome.query.as_ref().map(|query| printer.formula(&query.formula())),
        unknowns: outcome.unknowns().iter().map(|&var| printer.var(var).into()).collect(),
        status: outcome.status.to_string(),
        engine: outcome.search.engine.to_string(),
        checked: evidence.is_checked(),
        answers: Answers(outcome),
        complete: answers.is_complete,
        complete_checked: answers.is_complete_checked,
        count: answers.count,
        unique_names: outcome.options.unique_names,
        closed_world: outcome.features.is_closed_world,
        prolog_order: outcome.features.is_in_prolog_order,
        prolog_query: outcome.written_query(),
        prolog_terms: bank.signature.programming.is_some(),
        tptp_names: bank.signature.has_tptp_names,
        proof: outcome.shown_proof().map(|proof| ProofJson {
            steps: Steps { outcome, proof },
            conclusions: proof.conclusions.iter().map(|id| id.index() + 1).collect(),
            closure: proof.closure.as_ref().map(|closure| saved_closure(closure, bank)),
        }),
        statements_used: (evidence.proof().is_some() && answers.count.is_none()).then(|| statements::used(outcome)),
        model: model_where(false),
        model_of_query: model_where(true),
        closure: closure_for(false),
        closure_of_query: closure_for(true),
        notes: notes(outcome),
        doubts: doubts.collect(),
        statistics: with_statistics.then(|| statistics(outcome)),
    }
}

/// The notes that the text has, and those on Skolem symbols in the answers.
pub fn notes(outcome: &Outcome) -> Vec<String> {
    let in_text = text::notes(outcome, Look::default());
    let mut notes: Vec<String> = in_text.lines().filter(|note| !note.is_empty()).map(String::from).collect();
    notes.extend(exposition::notes_on_answers(outcome));
    notes
}

fn statistics(Outcome { search, .. }: &Outcome) -> Map<String, Value> {
    let mut fields = Map::new();
    for &(name, value) in &search.statistics {
        fields.insert(name.replace(' ', "_"), value.into());
    }
    fields.insert("seconds".into(), search.elapsed.as_secs_f64().into());
    fields.insert("engine_reason".into(), search.reason.into());
    fields
}

fn saved_closure(closure: &Closure, bank: &Bank) -> SavedClosure {
    let printer = Printer::for_saving(bank);
    let written = |atom: Term| printer.renaming(&anonymous_names([atom], bank)).formula(&Formula::Atom(atom));
    let is_program = bank.signature.programming.is_some();
    SavedClosure {
        witnesses: closure.witnesses.iter().map(|&witness| printer.term(witness)).collect(),
        calls: closure.calls.iter().map(|&(call, _)| written(call)).collect(),
        stages: if is_program { closure.calls.iter().map(|&(_, stage)| stage).collect() } else { Vec::new() },
        atoms: closure.atoms.iter().map(|&atom| written(atom)).collect(),
    }
}

/// The list of answers. It is empty if only their number was asked for.
struct Answers<'a>(&'a Outcome);

impl Serialize for Answers<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Answers(outcome) = self;
        let listed = if outcome.answers.count.is_none() { usize::MAX } else { 0 };
        serializer.collect_seq(outcome.each_answer().take(listed).map(saved_answer))
    }
}

/// An object for each alternative.
fn saved_answer(answer: Answer) -> Vec<Map<String, Value>> {
    let object =
        |bindings: Vec<(String, String)>| bindings.into_iter().map(|(name, value)| (name, value.into())).collect();
    answer.alternatives.into_iter().map(object).collect()
}

/// The list of a proof's steps.
struct Steps<'a> {
    outcome: &'a Outcome,
    proof: &'a Proof,
}

impl Serialize for Steps<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.proof.derivation.steps().map(|(id, _)| self.saved_step(id)))
    }
}

impl Steps<'_> {
    fn saved_step(&self, id: StepId) -> SavedStep {
        let Outcome { bank, problem, .. } = self.outcome;
        let step = self.proof.derivation.step(id);
        let premises = self.proof.derivation.premises(id);
        let mut variables: Vec<Var> = step.clause().map_or(Vec::new(), |clause| clause.variables(&bank.terms));
        for &(_, value) in premises.iter().flat_map(|premise| &premise.substitution.0) {
            bank.terms.for_each_var(value, |var| variables.push(var));
        }
        variables.sort_unstable();
        variables.dedup();
        let printer = Printer::for_saving(bank).avoiding(&variables);
        let statement =
            if let Rule::Input(index) = step.rule { Some(&problem.statements[index as usize]) } else { None };
        SavedStep {
            id: id.index() + 1,
            rule: rule_name(&step.rule).into(),
            parents: premises.iter().map(|premise| premise.step.index() + 1).collect(),
            formula: match &step.content {
                Content::Clause(clause) => printer.clause(clause),
                Content::Formula(formula) => printer.formula(formula),
            },
            clause: step.clause().is_some(),
            variables: variables.iter().map(|&var| printer.var(var).into()).collect(),
            literals: premises.iter().map(|premise| premise.literal).collect(),
            unifier: premises.iter().map(|premise| bindings(&premise.substitution.0, printer)).collect(),
            label: statement.and_then(|statement| statement.label.as_deref()).map(Into::into),
            file: statement.map(|statement| problem.files[statement.place.file as usize].clone()),
            line: statement.map(|statement| statement.place.line),
        }
    }
}
