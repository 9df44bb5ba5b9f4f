//! A refutation that a student builds a line at a time. Its text is the whole truth: each line is marked as `grade`
//! would mark it in a file.

use serde::{Deserialize, Serialize};

use super::{Exercise, diagnosis};
use crate::knowledge::{KnowledgeBase, Question, Subject};
use crate::logic::{Clause, Limits, Query};
use crate::solve::{Error, Options};
use crate::syntax::{Diagnostic, Notation, Printer};
use crate::teaching::guide::{Guide, Hint};
use crate::teaching::lines::Line;
use crate::teaching::origins::{Gloss, origin};

/// Of the right conclusions, and of the wrong ones.
const MOST_CHOICES: [usize; 2] = [8, 3];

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
        let (guide, problem) = (Guide::new(&knowledge.problem, question, &options)?, &knowledge.problem);
        let opening = guide
            .clauses
            .iter()
            .map(|own| (diagnosis::written(&own.clause, &guide.bank), origin(own.source, problem)))
            .collect();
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

    /// As `prove grade` reads it.
    pub fn file(&self) -> String {
        let step = |Step { clause, parents }: &Step| {
            let parents: Vec<String> = parents.iter().map(usize::to_string).collect();
            if parents.is_empty() { clause.clone() } else { format!("{clause}  ({})", parents.join(", ")) }
        };
        let lines = self.opening.iter().map(|own| own.0.clone()).chain(self.steps.iter().map(step));
        (1..).zip(lines).map(|(number, line)| format!("{number}. {line}\n")).collect()
    }

    /// What is to be proved, if it is not just a contradiction.
    pub fn query(&self) -> Option<String> {
        let Question { query, bank, .. } = self.question().ok()?;
        Some(Printer::new(&bank, Notation::Unicode).formula(&query?.formula()))
    }

    /// The remark on the last line if all are right, and else what is wrong.
    fn mark(&mut self) -> Result<Result<Option<String>, String>, Error> {
        let exercise = Exercise::new(&self.knowledge, self.question()?, &self.options)?;
        let work = exercise.read(&self.file());
        let mut marks = exercise.mark_work(&work, &self.options.limits())?;
        let of_whole = marks.fault.filter(|fault| !["unfinished", "empty"].contains(&fault.kind));
        if let Some(fault) = marks.lines.iter().find_map(|line| line.fault.clone()).or(of_whole) {
            return Ok(Err(fault.message));
        }
        // The guide has the clauses as they read back, with the Skolem symbols under their written names.
        self.guide.clauses.truncate(self.opening.len());
        for (at, clause) in work.lines.iter().filter_map(|line| line.clause.as_ref().ok()).enumerate() {
            let clause = work.transfer(clause, None, &mut self.guide.bank);
            match self.guide.clauses.get_mut(at) {
                Some(own) => own.clause = clause,
                None => self.guide.add(clause),
            }
        }
        self.is_done = marks.correct;
        Ok(Ok(marks.lines.pop().and_then(|line| line.remark)))
    }

    /// Keeps the step if it is right, with any remark. Otherwise says why it is not.
    pub fn add(&mut self, Step { clause, parents }: Step) -> Result<Result<Option<String>, String>, Error> {
        // A line break would make two lines of one.
        self.steps.push(Step { clause: clause.split_whitespace().collect::<Vec<_>>().join(" "), parents });
        let marked = self.mark();
        if !matches!(marked, Ok(Ok(_))) {
            self.steps.pop();
        }
        marked
    }

    /// Goes back, and on, to these steps as far as they are right.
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

    /// What these lines give, among the mistakes that students make of it. `Err` says why they give nothing.
    pub fn choices(&mut self, numbers: &[usize]) -> Result<Vec<String>, String> {
        let is_line = |number: &usize| (1..=self.guide.clauses.len()).contains(number);
        if !(1..=2).contains(&numbers.len()) || !numbers.iter().all(is_line) {
            return Err("pick one or two of the clauses".into());
        }
        let places: Vec<usize> = numbers.iter().map(|number| number - 1).collect();
        let (all, Guide { clauses, bank, .. }) = (self.guide.conclusions(&places), &mut self.guide);
        let parents: Vec<&Clause> = places.iter().map(|&place| &clauses[place].clause).collect();
        let (mut right, mut wrong) = (Vec::new(), Vec::new());
        for inference in all.iter().take(MOST_CHOICES[0]) {
            let Line { literals, .. } = diagnosis::named(inference, &parents, bank);
            let written = |is_acted_on: bool| {
                let of_parent = |&(parent, acted, _): &(usize, Option<usize>, _)| {
                    let own =
                        parents[parent].iter().enumerate().filter(move |own| (Some(own.0) == acted) == is_acted_on);
                    own.map(|own| diagnosis::written(&[*own.1], bank))
                };
                inference.premises.iter().flat_map(of_parent).collect::<Vec<_>>()
            };
            let (mut rest, acted_on) = (written(false), written(true));
            rest.dedup();
            let kept =
                acted_on.into_iter().take(1).chain(literals.iter().filter(|_| !inference.clause.is_empty()).cloned());
            // The unifier is not applied; a literal is lost; one of the pair stays.
            wrong.extend([rest, literals[1..].to_vec(), kept.collect()].map(|own| disjunction(&own)));
            right.push(disjunction(&literals));
        }
        match parents[..] {
            [a, b] if right.is_empty() => return Err(diagnosis::no_unifier([a, b], bank).message),
            _ if right.is_empty() => return Err("no two of its literals unify".into()),
            _ => wrong.retain(|own| !right.contains(own)),
        }
        right.extend(wrong.into_iter().take(MOST_CHOICES[1]));
        // Their order must not tell which are right.
        right.sort_by_cached_key(|choice| {
            choice
                .chars()
                .fold(numbers.iter().sum::<usize>() as u32, |hash, c| (hash ^ c as u32).wrapping_mul(0x0100_0193))
        });
        right.dedup();
        Ok(right)
    }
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
        assert!(["Mortal(socrates)", "Mortal(x)", "□"].iter().all(|own| choices.contains(&own.to_string())));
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
