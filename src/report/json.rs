//! The JSON document, which docs/schema.json describes. It is a stored format: fields may be added, never changed.

use serde::{Serialize, Serializer};
use serde_json::{Map, Value, json};

use super::world;
use crate::check::saved::{RULES, SCHEMA, SavedClosure, SavedStep};
use crate::evidence::{Closure, Content, Rule, StepId};
use crate::logic::{Bank, Formula, Term, Var};
use crate::solve::{Outcome, Proof};
use crate::syntax::{Diagnostic, Printer};

pub fn rule_name(rule: &Rule) -> &'static str {
    RULES.iter().find(|entry| entry.1 == *rule).map_or("input", |entry| entry.0)
}

/// A list whose items are made as they are written: there can be millions.
struct Lazy<F>(F);

impl<I: IntoIterator<Item: Serialize>, F: Fn() -> I> Serialize for Lazy<F> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

#[derive(Serialize)]
struct WrittenProof<S> {
    steps: S,
    conclusions: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    closure: Option<SavedClosure>,
}

/// The fields of a result, in their order.
#[derive(Serialize)]
struct WrittenResult<A, P> {
    #[serde(flatten)]
    verdict: Value,
    answers: A,
    #[serde(flatten)]
    scope: Value,
    proof: Option<P>,
    #[serde(flatten)]
    rest: Value,
}

#[derive(Serialize)]
struct WrittenDocument<W, R> {
    schema: u32,
    warnings: W,
    results: R,
}

fn closure(closure: &Closure, bank: &Bank) -> SavedClosure {
    let atom = |&atom: &Term| {
        let names = crate::solve::anonymous_names([atom], bank);
        Printer::for_saving(bank).renaming(&names).formula(&Formula::Atom(atom))
    };
    SavedClosure {
        witnesses: closure.witnesses.iter().map(|&witness| Printer::for_saving(bank).term(witness)).collect(),
        calls: closure.calls.iter().map(|call| atom(&call.0)).collect(),
        stages: closure.calls.iter().map(|call| call.1).filter(|_| bank.signature.programming.is_some()).collect(),
        atoms: closure.atoms.iter().map(atom).collect(),
    }
}

fn step(outcome: &Outcome, proof: &Proof, id: StepId) -> SavedStep {
    let (terms, step, premises) = (&outcome.bank.terms, proof.derivation.step(id), proof.derivation.premises(id));
    let mut variables: Vec<Var> = step.clause().map_or(Vec::new(), |clause| clause.variables(terms));
    premises
        .iter()
        .flat_map(|premise| &premise.substitution.0)
        .for_each(|binding| terms.for_each_var(binding.1, |var| variables.push(var)));
    variables.sort_unstable();
    variables.dedup();
    let printer = Printer::for_saving(&outcome.bank).beside(&variables);
    let statement =
        if let Rule::Input(index) = step.rule { Some(&outcome.problem.statements[index as usize]) } else { None };
    let bindings = |premise: &&crate::evidence::Premise| {
        premise.substitution.0.iter().map(|&(var, term)| (printer.var(var).into(), printer.term(term).into())).collect()
    };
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
        unifier: premises.iter().map(bindings).collect(),
        label: statement.and_then(|statement| statement.label.as_deref()).map(Into::into),
        file: statement.map(|statement| outcome.problem.files[statement.place.file as usize].clone()),
        line: statement.map(|statement| statement.place.line),
    }
}

/// Leaves out the fields that are `null`, but for those that were always there.
fn without_absent(mut fields: Value) -> Value {
    fields
        .as_object_mut()
        .into_iter()
        .for_each(|fields| fields.retain(|name, value| !value.is_null() || name == "model"));
    fields
}

pub fn notes(outcome: &Outcome) -> Vec<String> {
    let notes = super::text::notes(outcome, super::Look::default());
    notes
        .lines()
        .filter(|note| !note.is_empty())
        .map(String::from)
        .chain(super::exposition::notes_on_answers(outcome))
        .collect()
}

pub fn result(outcome: &Outcome, with_statistics: bool) -> impl Serialize {
    let printer = Printer::for_saving(&outcome.bank);
    let model = |holds: bool| {
        let world = outcome.evidence.worlds().iter().find(|world| world.query_holds.unwrap_or(false) == holds)?;
        Some(world::saved(&world.interpretation, &outcome.bank))
    };
    let closed = |is_of_negation: bool| {
        outcome
            .evidence
            .closures()
            .iter()
            .find(|closed| closed.is_of_negation == is_of_negation)
            .map(|closed| closure(&closed.closure, &closed.bank))
    };
    let counters = outcome.search.statistics.iter().map(|&(name, value)| (name.replace(' ', "_"), value.into()));
    let extras = [
        ("seconds".into(), outcome.search.elapsed.as_secs_f64().into()),
        ("engine_reason".into(), outcome.search.reason.into()),
    ];
    let alternative = |bindings: Vec<(String, String)>| -> Map<String, Value> {
        bindings.into_iter().map(|(name, value)| (name, value.into())).collect()
    };
    let answers = move || {
        let listed = outcome.each_answer().filter(|_| outcome.answers.count.is_none());
        listed.map(move |answer| answer.alternatives.into_iter().map(alternative).collect::<Vec<_>>())
    };
    let doubts =
        outcome.doubts.iter().map(|doubt| json!({"message": doubt.message, "status": doubt.status.to_string()}));
    WrittenResult {
        verdict: json!({
            "query": outcome.query.as_ref().map(|query| printer.formula(&query.formula())),
            "unknowns": outcome.unknowns().iter().map(|&var| printer.var(var)).collect::<Vec<_>>(),
            "status": outcome.status.to_string(),
            "engine": outcome.search.engine.to_string(),
            "checked": outcome.evidence.is_checked(),
        }),
        answers: Lazy(answers),
        scope: without_absent(json!({
            "complete": outcome.answers.is_complete,
            "complete_checked": outcome.answers.is_complete_checked.then_some(true),
            "count": outcome.answers.count,
            "unique_names": outcome.options.unique_names,
            "closed_world": outcome.features.is_closed_world.then_some(true),
            "prolog_terms": outcome.bank.signature.programming.is_some().then_some(true),
            "tptp_names": outcome.bank.signature.has_tptp_names.then_some(true),
        })),
        proof: outcome.shown_proof().map(|proof| WrittenProof {
            steps: Lazy(move || proof.derivation.steps().map(move |(id, _)| step(outcome, proof, id))),
            conclusions: proof.conclusions.iter().map(|id| id.index() + 1).collect(),
            closure: proof.closure.as_ref().map(|own| closure(own, &outcome.bank)),
        }),
        rest: without_absent(json!({
            "statements_used": outcome.evidence.proof().filter(|_| outcome.answers.count.is_none()).map(|_| super::statements::used(outcome)),
            "model": model(false),
            "model_of_query": model(true),
            "closure": closed(false),
            "closure_of_query": closed(true),
            "notes": notes(outcome),
            "doubts": doubts.collect::<Vec<_>>(),
            "statistics": with_statistics.then(|| counters.chain(extras).collect::<Map<_, _>>()),
        })),
    }
}

pub fn document(outcomes: &[Outcome], warnings: &[Diagnostic], with_statistics: bool) -> String {
    let warnings = Lazy(|| warnings.iter().chain(outcomes.iter().flat_map(|outcome| &outcome.warnings)));
    let results = Lazy(|| outcomes.iter().map(|outcome| result(outcome, with_statistics)));
    serde_json::to_string(&WrittenDocument { schema: SCHEMA, warnings, results }).unwrap_or_default() + "\n"
}

/// The document for a run that has no result.
pub fn failure(status: &str, errors: Value) -> String {
    json!({"schema": SCHEMA, "warnings": [], "results": [], "status": status, "errors": errors}).to_string() + "\n"
}
