//! `prove eval`: the truth of formulas in an interpretation.

use std::path::{Path, PathBuf};

use anyhow::{Context as _, anyhow, bail};
use serde::{Serialize, Serializer};

use super::common::Report;
use super::flags::Bounds;
use super::input::Reading;
use super::{console, typed_model, watchdog};
use crate::check::saved::{Document, Model, Table};
use crate::check::{Evaluator, Refusal};
use crate::evidence::Interpretation;
use crate::logic::{Bank, Claim, Kind, Limits};
use crate::report::{json, say};
use crate::solve::Error;
use crate::syntax::{self, Diagnostic, Notation, Printer};

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 all are true, 1 some formula is false, 2 bad input, 3 a limit was reached.")]
pub struct Args {
    /// The interpretation: JSON from `prove`, or text such as `domain = {a, b}  P = {a}  f(a) = b, f(b) = b`
    model: PathBuf,
    /// Files whose statements and queries are evaluated
    #[arg(value_name = "FILE", required_unless_present_any = ["formula", "facts"])]
    files: Vec<PathBuf>,
    /// A formula to evaluate
    #[arg(short = 'e', long, visible_alias = "query", visible_short_alias = 'q', allow_hyphen_values = true)]
    formula: Vec<String>,
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    bounds: Bounds,
}

/// The interpretation, and the predicates that it gives as empty.
fn read_model(path: &Path, reading: &Reading) -> anyhow::Result<(Model, Vec<String>)> {
    let text = reading.text(path)?;
    let name = path.display();
    if !text.trim_start().starts_with('{') {
        return typed_model::read(&text)
            .map_err(|((line, column), message)| anyhow!("{name}:{line}:{column}: {message}"));
    }
    let saved = match serde_json::from_str::<Document>(&text) {
        Ok(document) => document
            .results
            .into_iter()
            .find_map(|result| result.model)
            .with_context(|| format!("no result in {name} has a model"))?,
        Err(_) => serde_json::from_str(&text).with_context(|| format!("{name} is not a model"))?,
    };
    Ok((saved, Vec::new()))
}

/// What `--format json` writes.
#[derive(Serialize)]
struct Evaluations<'a> {
    schema: u32,
    warnings: &'a [Diagnostic],
    results: &'a [Evaluation],
}

/// The truth value of one formula.
#[derive(Serialize)]
struct Evaluation {
    formula: String,
    value: bool,
    /// The elements that show it: a witness for a true `∃`, or a counter-example to a false `∀`.
    #[serde(serialize_with = "as_object")]
    assignment: Vec<(String, String)>,
}

fn as_object<S: Serializer>(pairs: &[(String, String)], serializer: S) -> Result<S::Ok, S::Error> {
    let object: serde_json::Map<_, _> =
        pairs.iter().map(|(name, value)| (name.clone(), value.clone().into())).collect();
    object.serialize(serializer)
}

pub fn run(args: &Args) -> anyhow::Result<u8> {
    let limits = args.bounds.options().limits();
    let Report { text, status } = watchdog::watch(&limits, || report(args, &limits))?;
    console::print(&text)?;
    Ok(status)
}

fn report(args: &Args, limits: &Limits) -> anyhow::Result<Report> {
    let (mut model, empty_predicates) = read_model(&args.model, &args.reading)?;
    let syntax::Reading { mut bank, problem, warnings, .. } = read_formulas(args, &model, limits)?;
    args.reading.report(&warnings)?;
    for name in empty_predicates {
        add_empty_tables(&mut model, &name, &bank);
    }
    let file = args.model.display();
    let interpretation = model.interpretation(&mut bank).map_err(|reason| anyhow!("{file}: {reason}"))?;

    let statements = problem.statements.iter().map(|statement| statement.claim.clone());
    let queries = problem.queries.iter().map(|query| Claim::Formula(query.formula()));
    let mut results = Vec::new();
    for claim in statements.chain(queries) {
        results.push(evaluate(&claim, &interpretation, &model.domain, &bank, limits).map_err(
            |refusal| match refusal {
                Refusal::Wrong(_, reason) => anyhow!("{file}: {reason}"),
                Refusal::Unfit => anyhow!("{file} is no finite model"),
                Refusal::Stopped(stop) => Error::from(stop).into(),
            },
        )?);
    }
    if results.is_empty() {
        bail!("there is no formula to evaluate");
    }
    let text = match args.format {
        Format::Text => text(&results),
        Format::Json => json::line(&Evaluations { schema: 1, warnings: &warnings, results: &results }),
    };
    Ok(Report { text, status: if results.iter().all(|result| result.value) { 0 } else { 1 } })
}

fn read_formulas(args: &Args, model: &Model, limits: &Limits) -> Result<syntax::Reading, Error> {
    let files = args.reading.open_with_formulas(&args.files, &args.formula)?;
    let options = args.reading.options();
    let mut reading = syntax::Reading { context: syntax::Context::with_style(options.style), ..Default::default() };
    // What the interpretation names is a constant, whatever it looks like.
    let constants = model.functions.iter().filter(|table| table.arity == 0).map(|table| &*table.name);
    reading.context.textbook.declare_constants(constants);
    reading.extend(files, options.dialect, true, limits)?;
    Ok(reading)
}

/// `P = {}` does not show how many arguments `P` has. So it gets an empty table for each arity that the formulas use.
fn add_empty_tables(model: &mut Model, name: &str, bank: &Bank) {
    for symbol in bank.signature.named(name) {
        let arity = bank.signature.arity(symbol);
        let is_listed = model.predicates.iter().any(|table| table.name == name && table.arity == arity);
        if bank.signature.kind(symbol) == Kind::Predicate && !is_listed {
            model.predicates.push(Table { name: name.into(), arity, object: false, tuples: Vec::new() });
        }
    }
}

fn evaluate(
    claim: &Claim,
    interpretation: &Interpretation,
    element_names: &[String],
    bank: &Bank,
    limits: &Limits,
) -> Result<Evaluation, Refusal> {
    let mut evaluator = Evaluator::new(interpretation, bank, limits)?;
    let (value, elements) = match claim {
        Claim::Formula(formula) => {
            let (value, elements, ..) = evaluator.explain(formula)?;
            (value, elements)
        }
        Claim::Distinct(members) => (evaluator.are_distinct(members)?, Vec::new()),
    };
    let printer = Printer::new(bank, Notation::Unicode);
    let assignment =
        elements.into_iter().map(|(var, element)| (printer.var(var).into(), element_names[element].clone())).collect();
    Ok(Evaluation { formula: printer.claim(claim), value, assignment })
}

fn text(results: &[Evaluation]) -> String {
    let mut text = String::new();
    for Evaluation { formula, value, assignment } in results {
        let bindings: Vec<String> = assignment.iter().map(|(var, element)| format!("{var} = {element}")).collect();
        if bindings.is_empty() {
            say!(text, "{value:5}  {formula}");
        } else {
            say!(
                text,
                "{value:5}  {formula}  ({} {})",
                if *value { "witness:" } else { "fails for" },
                bindings.join(", ")
            );
        }
    }
    text
}
