//! Each view of the playground. A view works out its result once, and can then render it as the page that the command
//! line writes, or in another format for a download.

use std::sync::Arc;
use std::time::Duration;

use super::request::{Problem, View};
use crate::knowledge::{KnowledgeBase, Subject};
use crate::logic;
use crate::report::teaching::{self as exercise_report, Medium};
use crate::report::{self, Format, Look, RenderOptions, html, latex};
use crate::solve::{Engine, Error, Options, Outcome};
use crate::syntax::Diagnostic;
use crate::teaching::clausal::ClausalForm;
use crate::teaching::compare::{self, Comparison};
use crate::teaching::models::{self, Models};
use crate::teaching::unification::{self, Solution};

/// Only the top of an SLD tree is drawn, and an endless branch would use up any limit.
const TIME_FOR_A_TREE: Duration = Duration::from_secs(1);
const MOST_MODELS: usize = 30;
/// In bytes. A browser cannot lay out a much larger page.
const LARGEST_PAGE: usize = 4 << 20;

/// The downloads that each kind of view offers, in the order of their buttons.
const QUERY_FORMATS: &[Format] = &[Format::Json, Format::Dot, Format::Svg, Format::Latex, Format::Html, Format::Text];
const EXERCISE_FORMATS: &[Format] = &[Format::Json, Format::Latex, Format::Html, Format::Text];
const UNIFICATION_FORMATS: &[Format] = &[Format::Json, Format::Html, Format::Text];

/// The result that the page is showing.
pub enum Shown {
    /// With the warnings about the knowledge base.
    Outcomes(Vec<Outcome>, Vec<Diagnostic>),
    Clauses(Box<ClausalForm>),
    Models(Models, Box<KnowledgeBase>),
    Comparison(Box<Comparison>),
    Unification(Box<Solution>),
}

impl Shown {
    pub fn new(mut problem: Problem, view: View) -> Result<Shown, Error> {
        let options = problem.options();
        match view {
            View::Prove => prove(&problem, &options),
            View::Tree => {
                let time_limit = options.time_limit.min(TIME_FOR_A_TREE);
                prove(&problem, &Options { engine: Engine::Sld, decide: false, time_limit, ..options })
            }
            View::Clauses => {
                let knowledge = read_with_query(&problem)?;
                let query = knowledge.problem.queries.first().cloned();
                Ok(Shown::Clauses(Box::new(ClausalForm::new(knowledge, query.as_ref(), &options.limits())?)))
            }
            View::Models { size } => {
                let size = size.filter(|&size| size > 0).map(usize::from);
                let knowledge = read_with_query(&problem)?;
                let models = Models::find(&knowledge, models::Request { size, shown: Some(MOST_MODELS) }, &options)?;
                Ok(Shown::Models(models, Box::new(knowledge)))
            }
            View::Compare { formulas: [first, second], assume } => {
                if !assume {
                    problem.text.clear();
                }
                Ok(Shown::Comparison(Box::new(compare::compare(problem.read()?, [&first, &second], &options)?)))
            }
            View::Unify { mut terms } => {
                terms.retain(|term| !term.trim().is_empty());
                let usage = "give two terms or atoms, or a substitution after a term or formula, or two substitutions";
                let solution =
                    unification::solve(&terms, problem.style())?.ok_or_else(|| Error::Engine(usage.into()))?;
                Ok(Shown::Unification(Box::new(solution)))
            }
        }
    }

    pub fn warnings(&self) -> Vec<Diagnostic> {
        match self {
            Shown::Outcomes(outcomes, warnings) => {
                warnings.iter().chain(outcomes.iter().flat_map(|outcome| &outcome.warnings)).cloned().collect()
            }
            Shown::Clauses(form) => form.warnings.clone(),
            Shown::Models(_, knowledge) => knowledge.warnings.clone(),
            Shown::Comparison(comparison) => comparison.warnings.clone(),
            Shown::Unification(_) => Vec::new(),
        }
    }

    /// The formats that it can be saved in. HTML is always one.
    pub fn formats(&self) -> &'static [Format] {
        match self {
            Shown::Outcomes(..) => QUERY_FORMATS,
            Shown::Clauses(_) | Shown::Models(..) | Shown::Comparison(_) => EXERCISE_FORMATS,
            Shown::Unification(_) => UNIFICATION_FORMATS,
        }
    }

    pub fn render(&self, format: Format) -> Result<String, Error> {
        let look = Look::default();
        let medium = Medium::ALL.into_iter().find(|medium| medium.format() == format).unwrap_or(Medium::Text);
        Ok(match self {
            Shown::Outcomes(outcomes, warnings) => {
                report::render(format, outcomes, RenderOptions { warnings, ..RenderOptions::default() })
                    .map_err(|why| Error::Engine(why.into()))?
            }
            Shown::Clauses(form) => {
                let rendered = exercise_report::clausal::render(form, true, medium, look);
                if medium == Medium::Latex { latex::document(&rendered) } else { rendered }
            }
            Shown::Models(models, knowledge) => exercise_report::models::render(models, knowledge, medium, look),
            Shown::Comparison(comparison) => exercise_report::compare::render(comparison, medium, look),
            Shown::Unification(solution) => match format {
                Format::Html => exercise_report::unification::html(solution),
                Format::Json => exercise_report::unification::json(solution, true),
                _ => exercise_report::unification::text(solution, true),
            },
        })
    }

    /// The page to show. If it is too large, it loses its proofs, and if that is not enough, everything.
    pub fn page(&self) -> Result<String, Error> {
        let mut page = self.render(Format::Html)?;
        if page.len() > LARGEST_PAGE
            && let Shown::Outcomes(outcomes, _) = self
        {
            // A worker has little memory, so the large page goes before the next is made.
            drop(page);
            page = html::render(&outcomes.iter().map(without_proof).collect::<Vec<_>>());
        }
        if page.len() > LARGEST_PAGE {
            page = html::notice("The result is too large to show here, but can be saved.");
        }
        Ok(page)
    }
}

fn without_proof(outcome: &Outcome) -> Outcome {
    let mut outcome = outcome.clone();
    outcome.options.proofs = false;
    outcome.notes.push("The proof is too large to show here, but can be saved.".into());
    outcome
}

/// Reads the text. If the query box is not empty, its query takes the place of the text's own.
fn read_with_query(problem: &Problem) -> Result<KnowledgeBase, Error> {
    let mut knowledge = problem.read()?;
    if let [Subject::Apart(query)] = &problem.subjects(&knowledge)[..] {
        let question = knowledge.question(Subject::Exercise(query.clone()), &[])?;
        let queries = question.query.into_iter().collect();
        knowledge.problem = Arc::new(logic::Problem { queries, ..logic::Problem::clone(&knowledge.problem) });
        knowledge.bank = question.bank;
        knowledge.warnings.extend(question.remarks.warnings);
    }
    Ok(knowledge)
}

fn prove(problem: &Problem, options: &Options) -> Result<Shown, Error> {
    let knowledge = problem.read()?;
    let mut outcomes = Vec::new();
    for subject in problem.subjects(&knowledge) {
        outcomes.push(knowledge.answer_subject(subject, options)?);
    }
    Ok(Shown::Outcomes(outcomes, knowledge.warnings))
}
