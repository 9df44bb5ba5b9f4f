//! The page for a query: its verdict, answers, proof or models, and the clausal form of the statements.

use askama::Template;

use super::model::model;
use super::stages::stages;
use super::{Html, Verdict, fragment, page, proof, with_code};
use crate::logic::Claim;
use crate::report::exposition::{expound, glossary};
use crate::report::{self, horn, picture, steps, verdict, world};
use crate::solve::Outcome;
use crate::syntax::{Notation, Printer};
use crate::teaching::conversion::Converted;
use crate::teaching::origins::Gloss;

/// The most statements whose eight stages are shown.
const MOST_STATEMENTS: usize = 100;

#[derive(Template)]
#[template(path = "outcomes.html")]
struct Outcomes {
    articles: Vec<Article>,
}

struct Article {
    query: Option<String>,
    verdict: Html,
    evidence: Html,
    statements: Html,
}

pub fn render(outcomes: &[Outcome]) -> String {
    let articles: Vec<Article> = outcomes.iter().map(|outcome| article(&report::without_folders(outcome))).collect();
    let title = articles.first().and_then(|article| article.query.clone());
    page(title.as_deref().unwrap_or("prove"), &Outcomes { articles })
}

fn article(outcome: &Outcome) -> Article {
    let verdict = Verdict {
        sentence: verdict::sentence(outcome),
        exit_status: outcome.status.exit_code(),
        assurance: verdict::assurance(outcome),
        doubts: outcome.doubts.iter().map(|doubt| &*doubt.message).collect(),
    };
    Article {
        query: report::query(outcome, Notation::Unicode),
        verdict: fragment(&verdict),
        evidence: evidence(outcome),
        statements: statements(outcome),
    }
}

#[derive(Template)]
#[template(path = "evidence.html")]
struct Evidence<'a> {
    glossary: Vec<Gloss>,
    answers: Vec<String>,
    is_complete: bool,
    notes: &'a [String],
    sld_tree: Option<Html>,
    proof: Option<ProofSection>,
    why_not: Option<Html>,
    worlds: Vec<WorldSection>,
}

struct ProofSection {
    title: String,
    /// The proof as a tree of rules or as chains of equations, where that reads better than the steps.
    preferred: Option<Html>,
    steps: Html,
}

struct WorldSection {
    title: String,
    witness: Option<String>,
    model: Html,
}

/// The answers, and the proof or the reason that there is none.
pub fn evidence(outcome: &Outcome) -> Html {
    let explanation = &outcome.explanation;
    let world_section = |world| WorldSection {
        title: world::title(outcome, world),
        witness: world::witness(outcome, world, Notation::Unicode),
        model: model(&world.interpretation, &outcome.bank),
    };
    fragment(&Evidence {
        glossary: glossary(outcome, Notation::Unicode),
        answers: report::answers(outcome).map(|answer| answer.to_string()).collect(),
        is_complete: outcome.answers.is_complete,
        notes: &outcome.notes,
        sld_tree: (!explanation.sld_tree.is_empty()).then(|| proof::viewer(&picture::proofs::sld(outcome))),
        proof: proof_section(outcome),
        why_not: (!explanation.failures.is_empty()).then(|| proof::tree(&horn::failures(outcome, Notation::Unicode))),
        worlds: outcome.evidence.worlds().iter().map(world_section).collect(),
    })
}

fn proof_section(outcome: &Outcome) -> Option<ProofSection> {
    let exposition = expound(outcome, usize::MAX, Notation::Unicode)?;
    let preferred = if outcome.is_in_rules() {
        Some(proof::tree(&horn::tree(outcome, usize::MAX, picture::MOST_ROWS, Notation::Unicode)))
    } else {
        exposition.chains.as_ref().map(proof::chains)
    };
    Some(ProofSection { title: exposition.title, preferred, steps: proof::steps(&exposition.lines) })
}

#[derive(Template)]
#[template(path = "statements.html")]
struct Statements<'a> {
    has_proof: bool,
    formulas: Vec<StatementSection<'a>>,
    /// The `distinct` statements, which have no stages.
    distinct: Vec<String>,
    left_out: usize,
}

struct StatementSection<'a> {
    formula: String,
    title: &'a str,
    stages: Html,
}

/// The statements that the proof uses, or else all, and the negated query, each with its stages.
fn statements(outcome: &Outcome) -> Html {
    let problem = &outcome.problem;
    let (mut shown, query) = match outcome.evidence.proof() {
        Some(proof) => (steps::statements_used(outcome), &proof.query),
        None => ((0..problem.statements.len() as u32).collect(), &outcome.query),
    };
    let left_out = shown.len().saturating_sub(MOST_STATEMENTS);
    shown.truncate(MOST_STATEMENTS);
    let converted = Converted::again(problem, query.as_ref(), &outcome.bank, &shown);
    let printer = Printer::new(&converted.bank, Notation::Unicode);
    let mut formulas = Vec::new();
    for entry in &converted.formulas {
        // A rule is written without its quantifiers.
        let formula = printer.formula(if outcome.is_in_rules() { entry.formula.matrix() } else { &entry.formula });
        formulas.push(StatementSection { formula, title: &entry.title, stages: stages(entry, &converted.bank) });
    }
    let claims = shown.iter().map(|&index| &problem.statements[index as usize].claim);
    let distinct =
        claims.filter(|claim| matches!(claim, Claim::Distinct(_))).map(|claim| printer.claim(claim)).collect();
    fragment(&Statements { has_proof: outcome.evidence.proof().is_some(), formulas, distinct, left_out })
}
