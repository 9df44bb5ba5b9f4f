//! What a problem's comments say that its result should be:
//!
//! ```text
//! % status: Theorem
//! % answer: x = a, y = b  or  x = b, y = c
//! % options: --decide
//! ```

use super::journal::Judgement;
use crate::logic::sort;
use crate::solve::Status;

/// TPTP's words for a problem whose status nobody knows.
const UNSETTLED: [&str; 2] = ["Unknown", "Open"];

#[derive(Clone, Debug, Default)]
pub struct Expectation {
    pub status: Option<String>,
    /// `None` if the problem lists no answers.
    pub answers: Option<Vec<String>>,
    pub options: Vec<String>,
}

pub fn is_status(word: &str) -> bool {
    Status::named(word).is_some() || UNSETTLED.contains(&word)
}

/// Splits at a separator that is outside all brackets.
fn split_outside(text: &str, separator: &str) -> Vec<String> {
    let (mut parts, mut depth) = (Vec::<String>::new(), 0);
    for piece in text.split(separator) {
        match parts.last_mut().filter(|_| depth > 0) {
            Some(last) => *last += &format!("{separator}{piece}"),
            None => parts.push(piece.into()),
        }
        depth += piece.matches(['(', '[']).count() as isize - piece.matches([')', ']']).count() as isize;
    }
    parts
}

/// Answers in a form in which order and spacing do not show.
fn canonical(answers: &[String]) -> Vec<Vec<Vec<String>>> {
    fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
        let mut items: Vec<T> = items.collect();
        sort::ascending(&mut items);
        items
    }
    let alternative =
        |text: String| sorted(split_outside(&text, ",").into_iter().map(|binding| binding.replace(' ', "")));
    sorted(answers.iter().map(|answer| sorted(split_outside(answer, " or ").into_iter().map(alternative))))
}

impl Expectation {
    pub fn read(text: &str) -> Result<Expectation, String> {
        let mut expectation = Expectation::default();
        for (key, value) in text.lines().filter_map(|line| line.strip_prefix(['%', '#'])?.split_once(':')) {
            let value = value.trim();
            match key.trim() {
                // TPTP's header may say more after the word.
                "Status" => {
                    expectation.status = value.split_whitespace().next().filter(|word| is_status(word)).map(Into::into)
                }
                "status" if is_status(value) => expectation.status = Some(value.into()),
                "status" => return Err(format!("the expected status `{value}` is no SZS status")),
                "answer" => expectation.answers.get_or_insert_default().push(value.into()),
                "options" => expectation.options.extend(value.split_whitespace().map(Into::into)),
                _ => {}
            }
        }
        // A problem must not be able to make its run write a file.
        let is_allowed = |option: &&String| {
            ["--decide", "--unique-names", "--strict"].contains(&&***option)
                || option.starts_with("--answers=")
                || option.starts_with("--variables=")
        };
        match expectation.options.iter().find(|option| !is_allowed(option)) {
            Some(option) => Err(format!("a problem cannot set the option `{option}`")),
            None => Ok(expectation),
        }
    }

    /// A status that a list of problems gives overrides the problem's own.
    pub fn with_listed_status(self, listed: Option<&str>) -> Result<Expectation, String> {
        match listed {
            None => Ok(self),
            Some(status) if is_status(status) => Ok(Expectation { status: Some(status.into()), ..self }),
            Some(status) => Err(format!("the listed status `{status}` is no SZS status")),
        }
    }

    /// A problem that lists answers is expected to be a theorem, unless it says otherwise.
    pub fn expected(&self) -> Option<Status> {
        self.status.as_deref().and_then(Status::named).or(self.answers.as_ref().map(|_| Status::Theorem))
    }

    /// Compares a result with what is expected. Also gives the reason, if they differ.
    pub fn judge(&self, status: Status, answers: &[String], is_complete: bool) -> (Judgement, String) {
        let Some(expected) = self.expected() else {
            return (if status.is_decided() { Judgement::Ok } else { Judgement::Unknown }, String::new());
        };
        // TPTP's statuses say only whether there is a refutation, so `Theorem` also fits `ContradictoryAxioms`.
        let is_coarse = matches!(
            expected,
            Status::Theorem
                | Status::Unsatisfiable
                | Status::ContradictoryAxioms
                | Status::Satisfiable
                | Status::CounterSatisfiable
        );
        if !status.is_decided() {
            return (if expected.is_decided() { Judgement::Unknown } else { Judgement::Ok }, String::new());
        } else if status != expected && !(is_coarse && status.is_refutation() == expected.is_refutation()) {
            return (Judgement::Wrong, format!("expected {expected}"));
        }
        self.judge_answers(answers, is_complete)
    }

    fn judge_answers(&self, answers: &[String], is_complete: bool) -> (Judgement, String) {
        let Some(listed) = &self.answers else { return (Judgement::Ok, String::new()) };
        let wanted = canonical(listed);
        let found = canonical(answers);
        if found == wanted {
            return (Judgement::Ok, String::new());
        }
        // A search that was cut short may just not have reached the others.
        let is_part = !is_complete && found.iter().all(|answer| wanted.contains(answer));
        let judgement = if is_part { Judgement::Unknown } else { Judgement::Wrong };
        (judgement, format!("expected the answers {}", listed.join("; ")))
    }
}
