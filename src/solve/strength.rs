//! Tests that fail if the prover gets much weaker.
//!
//! Each file in tests/strength is a model-written problem, and nearly all are too hard for the portfolio's first look.
//! A file's opening comment says what the problem shows, and then what is expected:
//!
//! ```text
//! % status: Theorem
//! % work: 12_000_000         the budget, in the units of a `Meter`
//! % answers: 1               optional: this many answers are asked for, and must be given
//! % evidence: saturation     optional: the verdict cannot be checked, as all others must be
//! % copies: 80               optional: see `with_copies`
//! ```
//!
//! A budget is of work and never of time, so a slow or busy machine changes no result. It is about twice what the
//! problem needs, counted over the first look and all slices up to the one that succeeds. `SECOND` is 100_000_000.
//!
//! A search is chaotic, so even a good change may push a problem or two past their budgets. If the benchmarks show no
//! loss, double those budgets until they pass. If many problems fail, the prover has lost something.

use std::collections::BTreeSet;

use super::schedule;
use crate::logic::Limits;
use crate::logic::stack::with_large_stack;
use crate::saturate::{SECOND, TaskAnalysis};
use crate::{KnowledgeBase, Options, Outcome, Status};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/strength");

/// Answers the text's own query, with a limit on work and no other.
fn solve_within(text: &str, work: u64, options: &Options) -> Outcome {
    let knowledge = KnowledgeBase::parse(text).unwrap();
    assert!(knowledge.warnings().is_empty(), "{}", knowledge.warnings()[0]);
    with_large_stack(|| {
        let question = knowledge.question(knowledge.own_subjects().remove(0), &[]).unwrap();
        knowledge.answer(question, options, &Limits::default().for_work(work), &mut |_, _| {}).unwrap()
    })
}

/// The class whose round the portfolio runs on this text.
fn class_of(text: &str) -> &'static str {
    crate::testing::with_task(text, |bank, task, _, _| {
        TaskAnalysis::new(&bank, task, &mut task.limits.meter()).unwrap().profile.class()
    })
}

/// A file of tests/strength.
struct Challenge {
    name: String,
    text: String,
}

impl Challenge {
    fn open(name: &str) -> Challenge {
        Challenge { name: name.into(), text: std::fs::read_to_string(format!("{FOLDER}/{name}")).unwrap() }
    }

    fn all() -> Vec<Challenge> {
        let files = std::fs::read_dir(FOLDER).unwrap();
        let names: BTreeSet<String> = files.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
        names.iter().map(|name| Challenge::open(name)).collect()
    }

    /// The value in the line `% key: value`.
    fn field(&self, key: &str) -> Option<&str> {
        let start = format!("% {key}: ");
        self.text.lines().find_map(|line| line.strip_prefix(&start))
    }

    fn number(&self, key: &str) -> Option<u64> {
        let digits = self.field(key)?.replace('_', "");
        Some(digits.parse().unwrap_or_else(|_| panic!("{}: `{key}` is no number", self.name)))
    }

    /// The text, and copies of its lines that begin with `%+`. Each copy has its own number in place of `N`. That
    /// makes a large problem from a small file.
    fn with_copies(&self) -> String {
        let mut text = self.text.clone();
        for copy in 0..self.number("copies").unwrap_or(0) {
            for line in self.text.lines().filter_map(|line| line.strip_prefix("%+ ")) {
                text += &line.replace('N', &copy.to_string());
                text.push('\n');
            }
        }
        text
    }

    /// Runs the problem, and says in what way the outcome falls short, if it does.
    fn shortfall(&self, threads: usize) -> Option<String> {
        let name = &self.name;
        let status = self.field("status").unwrap_or_else(|| panic!("{name} states no status"));
        let budget = self.number("work").unwrap_or_else(|| panic!("{name} states no budget"));
        let answers = self.number("answers").unwrap_or(0) as usize;
        // A proof is checked even if it is not kept, and then no work goes into a plainer one.
        let options = Options { threads, answers: answers.max(1), proofs: false, ..Options::default() };
        let outcome = solve_within(&self.with_copies(), budget, &options);
        let fault = if outcome.status().to_string() != status {
            format!("the status is {}, not {status}", outcome.status())
        } else if !outcome.is_checked() && self.field("evidence") != Some("saturation") {
            "the verdict is not checked".into()
        } else if outcome.answers().len() != answers {
            format!("there are {} answers, not {answers}", outcome.answers().len())
        } else {
            return None;
        };
        Some(format!("tests/strength/{name}, with a budget of {budget} units of work: {fault}"))
    }
}

fn assert_all_solved(challenges: &[Challenge], threads: usize) {
    let shortfalls: Vec<String> = challenges.iter().filter_map(|challenge| challenge.shortfall(threads)).collect();
    assert!(shortfalls.is_empty(), "{} of {} failed:\n{}", shortfalls.len(), challenges.len(), shortfalls.join("\n"));
}

#[test]
fn each_problem_is_solved_within_its_budget() {
    assert_all_solved(&Challenge::all(), 1);
}

#[test]
fn two_threads_find_proofs_models_saturations_and_answers() {
    let names = [
        "detachment-equivalence.p",
        "ontology-cousins.fol",
        "puzzle-schur.fol",
        "lattice-not-orthomodular.fol",
        "coxeter-word-problem.fol",
        "combinator-reversing.fol",
    ];
    assert_all_solved(&names.map(Challenge::open), 2);
}

#[test]
fn each_class_of_the_schedule_has_a_problem() {
    let covered: BTreeSet<&str> = Challenge::all().iter().map(|challenge| class_of(&challenge.with_copies())).collect();
    assert_eq!(Vec::from_iter(covered), schedule::classes());
}

#[test]
fn a_budget_ends_a_search_that_would_go_on() {
    // Rings with x⁷ = x are commutative, but the proof is far out of reach.
    let text = "(x + y) + z = x + (y + z). x + y = y + x. 0 + x = x. (-x) + x = 0. (x * y) * z = x * (y * z).
        x * (y + z) = x * y + x * z. (x + y) * z = x * z + y * z. x * x * x * x * x * x * x = x.
        ?- ∀x ∀y (x * y = y * x)";
    for threads in [1, 2] {
        let outcome = solve_within(text, SECOND / 25, &Options { threads, ..Options::default() });
        assert_eq!(outcome.status(), Status::Timeout);
    }
}
