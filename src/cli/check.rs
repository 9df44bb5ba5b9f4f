//! `prove check`: checks a saved result against the knowledge base.

use std::path::PathBuf;

use anyhow::{Context, bail};

use super::flags::Bounds;
use super::input::{Reading, read_text};
use super::{console, watchdog};
use crate::check::saved::{Document, Knowledge, Review, Ruling, SCHEMA, SavedResult, review};
use crate::knowledge::KnowledgeBase;
use crate::logic::{Kind, Var};
use crate::report::{say, verdict};
use crate::solve::Answer;
use crate::syntax::Printer;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 all is confirmed, 1 something is refused, 2 bad input, 3 there is no evidence to check."
)]
pub struct Args {
    /// What `prove --format json` wrote
    saved: PathBuf,
    /// The knowledge base
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    bounds: Bounds,
}

pub fn run(args: &Args) -> anyhow::Result<u8> {
    let options = args.bounds.options();
    let parse = || read_text(&args.saved).map(|text| serde_json::from_str::<Document>(&text));
    let document = watchdog::watch(&options.limits(), parse)?
        .with_context(|| format!("{} is not a result saved by `prove --format json`", args.saved.display()))?;
    if document.schema > SCHEMA {
        bail!("{} has schema {}, and needs a newer `prove`", args.saved.display(), document.schema);
    } else if document.results.is_empty() {
        bail!("{} holds no result", args.saved.display());
    }
    let knowledge = args.reading.load(&args.files, &options.limits())?;
    let (mut text, mut statuses) = (String::new(), Vec::new());
    for saved in &document.results {
        let limits = options.limits();
        let review_against = |knowledge: &KnowledgeBase| {
            let KnowledgeBase { problem, bank, context, .. } = knowledge;
            let mut review = review(saved, Knowledge { problem, bank, context }, &limits);
            knowledge.run_again(saved, &mut review, &limits);
            review
        };
        let mut review = review_against(&knowledge);
        // The query `∃xFx` has the knowledge base's `Fa` read as `F(a)`, and a saved result does not record that.
        if matches!(review.ruling, Ruling::Refused(_))
            && let Some(other) = knowledge.in_notation_of(&review.bank)?
        {
            say!(
                text,
                "Names such as `Fa` are read as predicates with arguments, as the saved query has such a predicate."
            );
            review = review_against(&other);
        }
        statuses.push(match review.ruling {
            Ruling::Confirmed(_) | Ruling::InPrologOrder(_) => 0,
            Ruling::Refused(_) => 1,
            Ruling::NoEvidence | Ruling::Stopped => super::exit::UNKNOWN,
        });
        for line in lines(review, saved, &knowledge) {
            say!(text, "{}", line.replace(char::is_control, " "));
        }
    }
    console::print(&text)?;
    Ok(if statuses.contains(&1) { 1 } else { statuses.into_iter().max().unwrap_or(0) })
}

/// A saved result may have a constant such as `x`, which the knowledge base would read as a variable. This gives
/// variables of those names, so that the printer puts the constants in quotes.
fn lookalikes(review: &mut Review, knowledge: &KnowledgeBase) -> Vec<Var> {
    let bank = &review.bank;
    let mut names = rustc_hash::FxHashSet::default();
    let mut note = |atom| {
        bank.terms.for_each_symbol(atom, |symbol| {
            let is_constant = bank.signature.kind(symbol) == Kind::Function && bank.signature.arity(symbol) == 0;
            let name = bank.signature.name(symbol);
            if is_constant && knowledge.context.textbook.is_variable(name) {
                names.insert(name.to_owned());
            }
        })
    };
    if let Some(query) = &review.query {
        query.body.for_each_atom(&mut note);
    }
    for literal in review.answers.iter().flat_map(|answer| answer.iter()) {
        note(literal.atom());
    }
    names.iter().map(|name| review.bank.signature.variable(name)).collect()
}

/// The report on one result. All of it is printed from what the checker read, so a forged file cannot put text in it.
fn lines(mut review: Review, saved: &SavedResult, knowledge: &KnowledgeBase) -> Vec<String> {
    let quoted = lookalikes(&mut review, knowledge);
    let Review { bank, query, ruling, answers, total } = &review;
    let own_queries = &knowledge.problem.queries;
    let mut lines = Vec::new();
    if let Some(formula) = query.as_ref().map(|query| query.formula()) {
        let is_own = own_queries.is_empty() || own_queries.iter().any(|query| query.formula() == formula);
        let remark = if is_own { "" } else { "  (not the file's own query)" };
        lines.push(format!("Query: {}{remark}", Printer::for_saving(bank).avoiding(&quoted).formula(&formula)));
    }
    lines.push(match ruling {
        Ruling::Confirmed(status) => {
            format!(
                "Confirmed: {} [{status}{}]",
                verdict::of_status(*status),
                if saved.unique_names { ", assuming unique names" } else { "" }
            )
        }
        Ruling::InPrologOrder(status) => {
            format!(
                "Confirmed by a second run in Prolog's order, and not by the checker alone: the status is {status}."
            )
        }
        Ruling::Refused(reason) => format!("Refused: {reason}."),
        Ruling::NoEvidence => format!("Not checked: the result {} comes with no proof or model.", saved.status),
        Ruling::Stopped => "Not checked: a limit was reached first.".into(),
    });
    for answer in answers {
        let unknowns = query.as_ref().map_or(&[][..], |query| &query.unknowns);
        let is_nameless = answer.iter().any(|literal| bank.has_skolem(literal.atom()));
        let remark = if is_nameless { "  (with a Skolem symbol: something that exists, and has no name)" } else { "" };
        lines.push(format!(
            "  {}{remark}",
            Answer::with_quoted(unknowns, answer, &quoted, Printer::for_saving(bank), bank)
        ));
    }
    match (total, ruling) {
        (Some(total), _) => lines.push(format!("It has just {total} answer{}.", if *total == 1 { "" } else { "s" })),
        (None, Ruling::Confirmed(_)) if saved.count.is_some_and(|count| count > 0) => {
            lines.push("The count is not checked.".into())
        }
        _ => {}
    }
    lines
}
