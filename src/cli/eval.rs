//! `prove eval`: the truth of formulas in an interpretation.

use std::path::{Path, PathBuf};

use anyhow::{Context as _, anyhow, bail};

use super::flags::Bounds;
use super::input::{Reading, read_text};
use super::{console, typed_model};
use crate::check::saved::{Document, Model, Table};
use crate::check::{Evaluator, Refusal};
use crate::logic::{Claim, Kind};
use crate::report::{say, text};
use crate::solve::Error;
use crate::syntax::{self, Notation, Printer};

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
    #[arg(value_name = "FILE", required_unless_present = "formula")]
    files: Vec<PathBuf>,
    /// A formula to evaluate
    #[arg(short = 'e', long, visible_alias = "query", allow_hyphen_values = true)]
    formula: Vec<String>,
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    bounds: Bounds,
}

fn read_model(path: &Path) -> anyhow::Result<(Model, Vec<String>)> {
    let (text, name) = (read_text(path)?, path.display());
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

pub fn run(args: &Args) -> anyhow::Result<u8> {
    let limits = args.bounds.options().limits();
    let (mut saved, empty) = read_model(&args.model)?;
    let files = args.reading.open_with_formulas(&args.files, &args.formula)?;
    // What the interpretation names is a constant, whatever it looks like.
    let options = args.reading.options();
    let mut reading = syntax::Reading { context: syntax::Context::with_style(options.style), ..Default::default() };
    reading
        .context
        .textbook
        .declare_constants(saved.functions.iter().filter(|table| table.arity == 0).map(|table| &*table.name));
    reading.extend(files, options.dialect, true, &limits).map_err(Error::from)?;
    let syntax::Reading { mut bank, problem, warnings, .. } = reading;
    args.reading.report(&warnings)?;
    for name in empty {
        let arities = bank
            .signature
            .named(&name)
            .filter(|&symbol| bank.signature.kind(symbol) == Kind::Predicate)
            .map(|symbol| bank.signature.arity(symbol));
        let unlisted: Vec<usize> = arities
            .filter(|&arity| !saved.predicates.iter().any(|table| table.name == name && table.arity == arity))
            .collect();
        saved.predicates.extend(unlisted.into_iter().map(|arity| Table {
            name: name.clone(),
            arity,
            object: false,
            tuples: Vec::new(),
        }));
    }
    let interpretation =
        saved.interpretation(&mut bank).map_err(|reason| anyhow!("{}: {reason}", args.model.display()))?;
    let refused = |refusal| match refusal {
        Refusal::Wrong(_, reason) => anyhow!("{}: {reason}", args.model.display()),
        Refusal::Unfit => anyhow!("{} is no finite model", args.model.display()),
        Refusal::Stopped(stop) => Error::Stopped(stop.into()).into(),
    };
    let (printer, mut text, mut results) = (Printer::new(&bank, Notation::Unicode), String::new(), Vec::new());
    let claims = problem
        .statements
        .iter()
        .map(|statement| statement.claim.clone())
        .chain(problem.queries.iter().map(|query| Claim::Formula(query.formula())));
    for claim in claims {
        let mut evaluator = Evaluator::new(&interpretation, &bank, &limits).map_err(refused)?;
        let (holds, assignment) = match &claim {
            Claim::Formula(formula) => evaluator.explain(formula).map(|found| (found.0, found.1)).map_err(refused)?,
            Claim::Distinct(members) => (evaluator.are_distinct(members).map_err(refused)?, Vec::new()),
        };
        let assignment: Vec<(String, &String)> =
            assignment.into_iter().map(|(var, element)| (printer.var(var).into(), &saved.domain[element])).collect();
        let bindings =
            assignment.iter().map(|(var, element)| format!("{var} = {element}")).collect::<Vec<_>>().join(", ");
        let remark = if bindings.is_empty() {
            String::new()
        } else {
            format!("  ({} {bindings})", if holds { "witness:" } else { "fails for" })
        };
        say!(text, "{holds:5}  {}{remark}", text::statement(&claim, printer));
        let assignment: serde_json::Map<_, _> =
            assignment.into_iter().map(|(var, element)| (var, element.clone().into())).collect();
        results.push(
            serde_json::json!({"formula": text::statement(&claim, printer), "value": holds, "assignment": assignment}),
        );
    }
    if results.is_empty() {
        bail!("there is no formula to evaluate");
    }
    let all_hold = results.iter().all(|result| result["value"] == true);
    console::print(&if args.format == Format::Json {
        format!("{}\n", serde_json::json!({"schema": 1, "warnings": warnings, "results": results}))
    } else {
        text
    })?;
    Ok(u8::from(!all_hold))
}
