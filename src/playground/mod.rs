//! What the page in `web/` calls. A request and its reply are JSON. This runs on any target, so `cargo test` covers it.

mod reply;
mod request;
#[cfg(test)]
mod tests;
mod views;

use self::reply::{Feedback, Reply, for_editor};
use self::request::{Action, Problem, Request, View};
use self::views::Shown;
use crate::logic::stack::with_large_stack;
use crate::report::Format;
use crate::solve::Error;
use crate::teaching::grade::worksheet::{Step, Worksheet};

/// What a worker remembers between requests.
#[derive(Default)]
pub struct Session {
    /// The last result, which can still be saved.
    shown: Option<Shown>,
    /// The worksheet for the last problem that was practised.
    practice: Option<(Problem, Worksheet)>,
}

impl Session {
    /// Answers a request. A reply has `diagnostics`, and `refusal` if the request could not be met.
    pub fn respond(&mut self, request: &str) -> String {
        let reply = match serde_json::from_str(request) {
            Ok(request) => with_large_stack(|| self.serve(request)),
            Err(error) => Err(Error::Internal(error.to_string())),
        };
        serde_json::to_string(&reply.unwrap_or_else(Reply::from)).unwrap_or_default()
    }

    fn serve(&mut self, request: Request) -> Result<Reply, Error> {
        match request {
            Request::Lint { problem } => lint(&problem),
            Request::Show { problem, view } => self.show(problem, view),
            Request::Export { format } => self.export(&format),
            Request::Practice { problem, steps, action } => self.practise(problem, &steps, action),
        }
    }

    fn show(&mut self, problem: Problem, view: View) -> Result<Reply, Error> {
        // The old result is dropped first, to free its memory, and so that it cannot be saved after a failure.
        self.shown = None;
        let shown = self.shown.insert(Shown::new(problem, view)?);
        let formats = shown.formats().iter().map(|format| format.suffixes()[0]).collect();
        Ok(Reply::Page { diagnostics: for_editor(&shown.warnings()), page: shown.page()?, formats })
    }

    fn export(&self, suffix: &str) -> Result<Reply, Error> {
        let shown = self.shown.as_ref().ok_or_else(|| Error::Engine("there is no result to save".into()))?;
        let format = Format::from_suffix(suffix).filter(|format| shown.formats().contains(format));
        Ok(Reply::File { diagnostics: Vec::new(), file: shown.render(format.unwrap_or(Format::Text))? })
    }

    fn practise(&mut self, problem: Problem, steps: &[Step], action: Action) -> Result<Reply, Error> {
        let options = problem.options();
        let sheet = match self.practice.take() {
            Some((practised, sheet)) if practised == problem => sheet,
            _ => {
                let knowledge = problem.read()?;
                let subject = problem.subjects(&knowledge).swap_remove(0);
                Worksheet::new(knowledge, subject, options.clone())?
            }
        };
        let (_, sheet) = self.practice.insert((problem, sheet));
        sheet.resume(steps)?;
        let feedback = match action {
            Action::Show => Feedback::Nothing,
            Action::Choose { parents } => sheet.choices(&parents).map_or_else(Feedback::Wrong, Feedback::Choices),
            Action::Add { step } => sheet.add(step)?.map_or_else(Feedback::Wrong, Feedback::Remark),
            Action::Hint => match sheet.hint(&options.limits()) {
                Ok(hint) => Feedback::Hint { lines: hint.lines, remark: hint.outlook },
                Err(why) => Feedback::Remark(Some(why)),
            },
        };
        Ok(Reply::practice(sheet, feedback))
    }
}

/// Reads the text and the query, and only reports on them.
fn lint(problem: &Problem) -> Result<Reply, Error> {
    let knowledge = problem.read()?;
    let mut warnings = knowledge.warnings.clone();
    for subject in problem.subjects(&knowledge) {
        warnings.extend(knowledge.question(subject, &[])?.remarks.warnings);
    }
    Ok(Reply::Lint { diagnostics: for_editor(&warnings) })
}
