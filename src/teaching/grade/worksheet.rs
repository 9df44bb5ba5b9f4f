//! A refutation that a student builds in the playground, a line at a time.
//!
//! A worksheet has no marking of its own. After each change it writes itself out as a file, which is marked just as
//! `prove grade` would mark it.

use serde::{Deserialize, Serialize};

use super::{Exercise, diagnosis, no_resolvent};
use crate::knowledge::{KnowledgeBase, Question, Subject};
use crate::logic::{Bank, Clause, Limits, Query};
use crate::solve::{Error, Options};
use crate::syntax::{Diagnostic, Notation, Printer};
use crate::teaching::guide::{Guide, Hint};
use crate::teaching::origins::{Gloss, origin};
use crate::textbook_proofs::Inference;

const MOST_RIGHT_CHOICES: usize = 8;
const MOST_WRONG_CHOICES: usize = 3;

/// For a right step, any remark on it. For a wrong one, the reason.
pub type StepMark = Result<Option<String>, String>;

/// A line that the student adds.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Step {
    pub clause: String,
    /// Numbered from 1.
    pub parents: Vec<usize>,
}

pub struct Worksheet {
    knowledge: KnowledgeBase,
    subject: Subject,
    options: Options,
    guide: Guide,
    /// The clauses to start from, each with its origin.
    pub opening: Vec<(String, String)>,
    pub glossary: Vec<Gloss>,
    pub steps: Vec<Step>,
    /// The checker has accepted the refutation.
    pub is_done: bool,
}

impl Worksheet {
    pub fn new(knowledge: KnowledgeBase, subject: Subject, options: Options) -> Result<Worksheet, Error> {
        let mut question = knowledge.question(subject.clone(), &[])?;
        question.query = question.query.as_ref().map(Query::closed);
        let problem = &knowledge.problem;
        let guide = Guide::new(problem, question, &options)?;
        let mut opening = Vec::new();
        for input in &guide.clauses {
            opening.push((diagnosis::written(&input.clause, &guide.bank), origin(input.source, problem)));
        }
        let glossary = guide.glossary(problem, Notation::Unicode);
        let mut sheet =
            Worksheet { knowledge, subject, options, guide, opening, glossary, steps: Vec::new(), is_done: false };
        match sheet.mark()? {
            Ok(_) => Ok(sheet),
            Err(why) => Err(Error::Engine(format!("these clauses cannot be marked: {why}"))),
        }
    }

    fn question(&self) -> Result<Question, Error> {
        self.knowledge.question(self.subject.clone(), &[])
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        &self.knowledge.warnings
    }

    /// The worksheet as a file for `prove grade`.
    pub fn file(&self) -> String {
        let step = |Step { clause, parents }: &Step| {
            let parents: Vec<String> = parents.iter().map(usize::to_string).collect();
            if parents.is_empty() { clause.clone() } else { format!("{clause}  ({})", parents.join(", ")) }
        };
        let lines = self.opening.iter().map(|(clause, _)| clause.clone()).chain(self.steps.iter().map(step));
        (1..).zip(lines).map(|(number, line)| format!("{number}. {line}\n")).collect()
    }

    /// What is to be proved, if it is not just a contradiction.
    pub fn query(&self) -> Option<String> {
        let Question { query, bank, .. } = self.question().ok()?;
        Some(Printer::new(&bank, Notation::Unicode).formula(&query?.formula()))
    }

    /// Marks all lines. If they are right, the guide is brought up to date, and the last line's mark is returned.
    fn mark(&mut self) -> Result<StepMark, Error> {
        let exercise = Exercise::new(&self.knowledge, self.question()?, &self.options)?;
        let limits = self.options.limits();
        let work = exercise.read(&self.file(), &limits)?;
        let mut marks = exercise.mark_work(&work, &limits)?;
        let of_whole = marks.fault.filter(|fault| !["unfinished", "empty"].contains(&fault.kind));
        if let Some(fault) = marks.lines.iter().find_map(|line| line.fault.clone()).or(of_whole) {
            return Ok(Err(fault.message));
        }
        // The guide has the clauses as they read back, with the Skolem symbols under their written names.
        self.guide.clauses.truncate(self.opening.len());
        for (at, clause) in work.lines.iter().filter_map(|line| line.clause.as_ref().ok()).enumerate() {
            let clause = work.transfer(clause, None, &mut self.guide.bank);
            match self.guide.clauses.get_mut(at) {
                Some(input) => input.clause = clause,
                None => self.guide.add(clause),
            }
        }
        self.is_done = marks.correct;
        Ok(Ok(marks.lines.pop().and_then(|line| line.remark)))
    }

    /// Marks a step, and keeps it if it is right.
    pub fn add(&mut self, Step { clause, parents }: Step) -> Result<StepMark, Error> {
        // A line break would make two lines of one.
        self.steps.push(Step { clause: clause.split_whitespace().collect::<Vec<_>>().join(" "), parents });
        let marked = self.mark();
        if !matches!(marked, Ok(Ok(_))) {
            self.steps.pop();
        }
        marked
    }

    /// Makes these the worksheet's steps, up to the first that is wrong. Those that it already has are not marked
    /// again.
    pub fn resume(&mut self, steps: &[Step]) -> Result<(), Error> {
        let shared = self.steps.iter().zip(steps).take_while(|(ours, theirs)| ours == theirs).count();
        if shared < self.steps.len() {
            self.steps.truncate(shared);
            _ = self.mark()?;
        }
        for step in &steps[shared..] {
            if self.add(step.clone())?.is_err() {
                break;
            }
        }
        Ok(())
    }

    pub fn hint(&mut self, limits: &Limits) -> Result<Hint, String> {
        self.guide.hint(limits)
    }

    /// A multiple-choice question: the clauses that follow from these lines, mixed with typical mistakes. `Err` says
    /// why nothing follows.
    pub fn choices(&mut self, numbers: &[usize]) -> Result<Vec<String>, String> {
        let is_line = |number: &usize| (1..=self.guide.clauses.len()).contains(number);
        if !(1..=2).contains(&numbers.len()) || !numbers.iter().all(is_line) {
            return Err("pick one or two of the clauses".into());
        }
        let indices: Vec<usize> = numbers.iter().map(|number| number - 1).collect();
        let inferences = self.guide.conclusions(&indices);
        let Guide { clauses, bank, .. } = &mut self.guide;
        let parents: Vec<&Clause> = indices.iter().map(|&index| &clauses[index].clause).collect();
        if inferences.is_empty() {
            return Err(match parents[..] {
                [a, b] => no_resolvent([a, b], bank),
                _ => "no two of its literals unify".into(),
            });
        }
        let mut choices = Vec::new();
        let mut wrong = Vec::new();
        for inference in inferences.iter().take(MOST_RIGHT_CHOICES) {
            let literals = diagnosis::named(inference, &parents, bank).literals;
            choices.push(disjunction(&literals));
            wrong.extend(typical_mistakes(inference, &literals, &parents, bank));
        }
        wrong.retain(|choice| !choices.contains(choice));
        choices.extend(wrong.into_iter().take(MOST_WRONG_CHOICES));
        // Their order must not tell which are right, so they are sorted by an FNV hash.
        let seed = numbers.iter().sum::<usize>() as u32;
        choices.sort_by_cached_key(|choice| {
            choice.chars().fold(seed, |hash, c| (hash ^ c as u32).wrapping_mul(0x0100_0193))
        });
        choices.dedup();
        Ok(choices)
    }
}

/// What students write in place of a conclusion that has these `literals`.
fn typical_mistakes(inference: &Inference, literals: &[String], parents: &[&Clause], bank: &Bank) -> [String; 3] {
    let mut without_unifier = Vec::new();
    let mut acted_on = Vec::new();
    for &(parent, acted, _) in &inference.premises {
        for (place, &literal) in parents[parent].iter().enumerate() {
            let list = if Some(place) == acted { &mut acted_on } else { &mut without_unifier };
            list.push(diagnosis::written(&[literal], bank));
        }
    }
    without_unifier.dedup();
    let one_lost = &literals[1..];
    let mut one_too_many: Vec<String> = acted_on.into_iter().take(1).collect();
    if !inference.clause.is_empty() {
        one_too_many.extend_from_slice(literals);
    }
    [disjunction(&without_unifier), disjunction(one_lost), disjunction(&one_too_many)]
}

fn disjunction(literals: &[String]) -> String {
    if literals.is_empty() { "□".into() } else { literals.join(" ∨ ") }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sheet(text: &str) -> Worksheet {
        let knowledge = KnowledgeBase::parse(text).unwrap();
        let subject = knowledge.sole_subject(None).unwrap();
        Worksheet::new(knowledge, subject, Options::default()).unwrap()
    }

    fn step(clause: &str, parents: &[usize]) -> Step {
        Step { clause: clause.into(), parents: parents.into() }
    }

    #[test]
    fn a_wrong_step_is_explained_and_not_kept() {
        let mut sheet = sheet("∀x (Man(x) → Mortal(x)). Man(socrates). ?- Mortal(socrates).");
        let choices = sheet.choices(&[1, 2]).unwrap();
        assert!(["Mortal(socrates)", "Mortal(x)", "□"].iter().all(|clause| choices.contains(&clause.to_string())));
        assert!(sheet.add(step("Mortal(x)", &[1, 2])).unwrap().unwrap_err().contains("unifier"));
        assert!(sheet.add(step("Man(socrates)\n5. □", &[])).unwrap().is_err());
        assert!(sheet.choices(&[2, 3]).unwrap_err().contains("no predicate in common"));
        sheet.resume(&[step("Mortal(socrates)", &[1, 2]), step("□", &[4, 3])]).unwrap();
        assert!(sheet.is_done);
        sheet.resume(&[step("Mortal(socrates)", &[1, 2]), step("□", &[4, 2])]).unwrap();
        assert_eq!((sheet.is_done, sheet.steps.len()), (false, 1));
    }

    #[test]
    fn hints_and_choices_lead_to_a_file_that_is_graded_right() {
        for text in [
            include_str!("../../../problems/alpine-club/who.fol"),
            include_str!("../../../problems/course/barber.fol"),
            include_str!("../../../problems/course/doctors-and-quacks.fol"),
            include_str!("../../../problems/course/factoring.fol"),
            include_str!("../../../problems/pelletier/48.fol"),
            include_str!("../../../problems/horn/ancestor-down.pl"),
        ] {
            let mut sheet = sheet(text);
            while let Ok(Hint { lines: parents, .. }) = sheet.hint(&Limits::default()) {
                for choice in sheet.choices(&parents).unwrap() {
                    _ = sheet.add(step(&choice, &parents)).unwrap();
                }
                assert!(sheet.steps.len() < 60, "{}", sheet.file());
            }
            let marks = sheet.knowledge.grade(None, &sheet.file(), &Options::default()).unwrap();
            assert!(sheet.is_done && marks.correct, "{}", sheet.file());
        }
    }
}
