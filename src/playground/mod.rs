//! The front for the page in `web/`: a request and its reply are JSON. It runs on any target, so `cargo test` covers it.

mod request;
#[cfg(test)]
mod tests;
mod views;

use serde_json::{Value, json};

use self::request::{Action, Problem, Request};
use crate::logic::stack::with_large_stack;
use crate::solve::Error;
use crate::syntax::Diagnostic;
use crate::teaching::grade::worksheet::{Step, Worksheet};

/// What a worker remembers between requests.
#[derive(Default)]
pub struct Session {
    shown: Option<views::Shown>,
    practice: Option<(Problem, Worksheet)>,
}

fn placed(diagnostics: &[Diagnostic]) -> Value {
    let place = |own: &Diagnostic| {
        let length = own.excerpt.as_ref().and_then(|(line, span)| Some(line.get(span.clone())?.chars().count()));
        json!({
            "message": own.message, "hint": own.hint, "file": own.file, "line": own.line, "column": own.column,
            "length": length.unwrap_or(1), "isError": own.is_error,
        })
    };
    diagnostics.iter().map(place).collect()
}

impl Session {
    /// A reply has `diagnostics`, and `refusal` if the request could not be met.
    pub fn respond(&mut self, request: &str) -> String {
        let request = serde_json::from_str(request).map_err(|error| Error::Internal(error.to_string()));
        let reply =
            with_large_stack(|| request.and_then(|request| self.serve(request))).unwrap_or_else(|error| match error {
                Error::Input(errors) => json!({"diagnostics": placed(&errors), "refusal": "the input cannot be read"}),
                Error::Inappropriate(error) => {
                    json!({"diagnostics": placed(&[*error]), "refusal": "the input cannot be read"})
                }
                // Not by `Display`, which would bring the terminal's diagnostics into the module.
                Error::Engine(why) => json!({"diagnostics": [], "refusal": why}),
                Error::Stopped(status) => {
                    json!({"diagnostics": [], "refusal": crate::report::verdict::of_status(status)})
                }
                Error::Internal(why) => json!({"diagnostics": [], "refusal": format!("internal error: {why}")}),
            });
        reply.to_string()
    }

    fn serve(&mut self, request: Request) -> Result<Value, Error> {
        match request {
            Request::Lint { problem } => {
                let knowledge = problem.read()?;
                let mut warnings = knowledge.warnings.clone();
                for subject in problem.subjects(&knowledge) {
                    warnings.extend(knowledge.question(subject, &[])?.remarks.warnings);
                }
                Ok(json!({"diagnostics": placed(&warnings)}))
            }
            Request::Show { problem, view } => {
                self.shown = None;
                let shown = self.shown.insert(views::Shown::new(problem, view)?);
                Ok(
                    json!({"diagnostics": placed(&shown.warnings()), "page": shown.page()?, "formats": shown.formats().iter().map(|format| format.suffixes()[0]).collect::<Vec<_>>()}),
                )
            }
            Request::Export { format } => {
                let shown = self.shown.as_ref().ok_or_else(|| Error::Engine("there is no result to save".into()))?;
                Ok(
                    json!({"diagnostics": [], "file": shown.render(crate::report::Format::from_suffix(&format).unwrap_or(crate::report::Format::Text))?}),
                )
            }
            Request::Practice { problem, steps, action } => self.practise(problem, &steps, action),
        }
    }

    fn practise(&mut self, problem: Problem, steps: &[Step], action: Action) -> Result<Value, Error> {
        let (problem, sheet) = match self.practice.take().filter(|kept| kept.0 == problem) {
            Some(kept) => self.practice.insert(kept),
            None => {
                let knowledge = problem.read()?;
                let subject = problem.subjects(&knowledge).swap_remove(0);
                let sheet = Worksheet::new(knowledge, subject, problem.options())?;
                self.practice.insert((problem, sheet))
            }
        };
        sheet.resume(steps)?;
        let mut reply = match action {
            Action::Show => json!({}),
            Action::Choose { parents } => {
                sheet.choices(&parents).map_or_else(|why| json!({"wrong": why}), |choices| json!({"choices": choices}))
            }
            Action::Add { step } => {
                sheet.add(step)?.map_or_else(|why| json!({"wrong": why}), |remark| json!({"remark": remark}))
            }
            Action::Hint => sheet
                .hint(&problem.options().limits())
                .map_or_else(|why| json!({"remark": why}), |hint| json!({"hint": hint.lines, "remark": hint.outlook})),
        };
        reply["diagnostics"] = placed(sheet.warnings());
        reply["sheet"] = json!({
            "query": sheet.query(), "opening": sheet.opening, "glossary": sheet.glossary.iter().map(|gloss| [&gloss.term, &gloss.meaning]).collect::<Vec<_>>(), "steps": sheet.steps,
            "isDone": sheet.is_done, "file": sheet.file(),
        });
        Ok(reply)
    }
}
