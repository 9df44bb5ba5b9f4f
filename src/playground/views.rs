//! Each view, as the page that the command line writes and in its other formats.

use std::sync::Arc;
use std::time::Duration;

use super::request::{Problem, View};
use crate::knowledge::KnowledgeBase;
use crate::logic;
use crate::report::teaching::Medium;
use crate::report::{self, Format, Look, Settings, escape, html, latex};
use crate::solve::{Engine, Error, Options, Outcome};
use crate::syntax::Diagnostic;
use crate::teaching::clausal::ClausalForm;
use crate::teaching::{compare, models, unification};

/// The top of a tree is all that is drawn, and an endless branch would use up any limit.
const TIME_FOR_A_TREE: Duration = Duration::from_secs(1);
const MOST_MODELS: usize = 30;
/// In bytes.
const LARGEST_PAGE: usize = 4 << 20;
/// The format of a page without its proofs.
const SUMMARY: &str = "summary";

type Render = Box<dyn Fn(&str) -> Result<String, Error> + Send>;

pub struct Shown {
    /// The suffixes of the files that it can be saved as. `html` is always one.
    pub formats: &'static [&'static str],
    pub warnings: Vec<Diagnostic>,
    pub render: Render,
}

impl Shown {
    /// One that a browser can lay out.
    pub fn page(&self) -> Result<String, Error> {
        let too_large = || html::notice("The result is too large to show here, but can be saved.");
        let fitting = |format| (self.render)(format).map(|page| (page.len() <= LARGEST_PAGE).then_some(page));
        match fitting("html")? {
            Some(page) => Ok(page),
            None if self.formats.contains(&"dot") => Ok(fitting(SUMMARY)?.unwrap_or_else(too_large)),
            None => Ok(too_large()),
        }
    }
}

fn without_proof(outcome: &Outcome) -> Outcome {
    let mut outcome = outcome.clone();
    outcome.options.proofs = false;
    outcome.notes.push("The proof is too large to show here, but can be saved.".into());
    outcome
}

fn in_media(warnings: Vec<Diagnostic>, render: impl Fn(Medium) -> Result<String, Error> + Send + 'static) -> Shown {
    let medium = |format: &str| match format {
        "json" => Medium::Json,
        "tex" => Medium::Latex,
        "html" => Medium::Html,
        _ => Medium::Text,
    };
    Shown { formats: &["json", "tex", "html", "txt"], warnings, render: Box::new(move |format| render(medium(format))) }
}

pub fn show(mut problem: Problem, view: View) -> Result<Shown, Error> {
    let (options, look) = (problem.options(), Look::default());
    match view {
        View::Prove => prove(&problem, &options),
        View::Tree => {
            let time_limit = options.time_limit.min(TIME_FOR_A_TREE);
            prove(&problem, &Options { engine: Engine::Sld, decide: false, time_limit, ..options })
        }
        View::Clauses => {
            let knowledge = with_queries(&problem)?;
            let (query, warnings) = (knowledge.problem.queries.first().cloned(), knowledge.warnings.clone());
            let form = ClausalForm::new(knowledge, query.as_ref(), &options.limits())?;
            let document = |medium, text: String| if medium == Medium::Latex { latex::document(&text) } else { text };
            Ok(in_media(warnings, move |medium| {
                Ok(document(medium, report::teaching::clausal::render(&form, true, medium, look)))
            }))
        }
        View::Models { size } => {
            let request =
                models::Request { size: size.filter(|&size| size > 0).map(usize::from), shown: Some(MOST_MODELS) };
            let knowledge = with_queries(&problem)?;
            let found = models::Models::find(&knowledge, request, &options)?;
            Ok(in_media(knowledge.warnings.clone(), move |medium| {
                Ok(report::teaching::models::render(&found, &knowledge, medium, look))
            }))
        }
        View::Compare { formulas: [first, second], assume } => {
            if !assume {
                problem.text.clear();
            }
            let comparison = compare::compare(problem.read()?, [&first, &second], &options)?;
            Ok(in_media(comparison.warnings.clone(), move |medium| {
                Ok(report::teaching::compare::render(&comparison, medium, look))
            }))
        }
        View::Unify { mut terms } => {
            terms.retain(|term| !term.trim().is_empty());
            let usage = "give two terms or atoms, or a substitution after a term or formula, or two substitutions";
            let worked =
                unification::work(&terms, problem.style(), true)?.ok_or_else(|| Error::Engine(usage.into()))?;
            let lines: String =
                worked.text.lines().map(|line| format!("<p class=\"formula\">{}</p>\n", escape(line))).collect();
            let shown = in_media(Vec::new(), move |medium| {
                Ok(match medium {
                    Medium::Html => html::page_of_markup("Unification", &lines),
                    Medium::Json => format!("{}\n", worked.json),
                    _ => worked.text.clone(),
                })
            });
            Ok(Shown { formats: &["json", "html", "txt"], ..shown })
        }
    }
}

/// The text, with the query box in place of its own queries if that is not empty.
fn with_queries(problem: &Problem) -> Result<KnowledgeBase, Error> {
    let mut knowledge = problem.read()?;
    if let [subject @ crate::knowledge::Subject::Apart(_)] = &problem.subjects(&knowledge)[..] {
        let question = knowledge.question(subject.clone(), &[])?;
        let queries = question.query.into_iter().collect();
        knowledge.problem = Arc::new(logic::Problem { queries, ..logic::Problem::clone(&knowledge.problem) });
        knowledge.bank = question.bank;
        knowledge.warnings.extend(question.remarks.warnings);
    }
    Ok(knowledge)
}

fn prove(problem: &Problem, options: &Options) -> Result<Shown, Error> {
    let knowledge = problem.read()?;
    let answer = |subject| knowledge.answer_subject(subject, options);
    let outcomes = problem.subjects(&knowledge).into_iter().map(answer).collect::<Result<Vec<_>, _>>()?;
    let own = knowledge.warnings;
    let warnings = own.iter().chain(outcomes.iter().flat_map(|outcome| &outcome.warnings)).cloned().collect();
    let render = move |suffix: &str| {
        if suffix == SUMMARY {
            return Ok(html::render(&outcomes.iter().map(without_proof).collect::<Vec<_>>()));
        }
        let format = Format::from_suffix(suffix).unwrap_or(Format::Text);
        report::render(format, &outcomes, Settings { warnings: &own, ..Settings::default() })
            .map_err(|why| Error::Engine(why.into()))
    };
    Ok(Shown { formats: &["json", "dot", "svg", "tex", "html", "txt"], warnings, render: Box::new(render) })
}
