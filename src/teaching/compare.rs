//! How two formulas stand to each other, given a knowledge base: for marking a translation into logic.

use std::sync::Arc;

use serde_json::json;

use super::Medium;
use crate::knowledge::KnowledgeBase;
use crate::knowledge::doubts::{SHARE, read_again};
use crate::logic::{Claim, Formula, Limits, Problem, Query};
use crate::report::{Look, escape, html, json, latex, say, text};
use crate::solve::{Error, Options, Outcome, Prepared, Solver, Status};
use crate::syntax::{Diagnostic, Notation, Printer, SourceFile, guess};

const NAMES: [&str; 2] = ["first formula", "second formula"];

/// How two formulas stand to each other.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// Whether the second follows from the first, and the first from the second.
    outcomes: [Outcome; 2],
    doubts: Vec<String>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// The formulas are read as statements, so a free variable is universal in both.
pub fn compare(mut knowledge: KnowledgeBase, formulas: [&str; 2], options: &Options) -> Result<Comparison, Error> {
    let (limits, first_file, queries) =
        (options.limits(), knowledge.problem.files.len(), knowledge.problem.queries.len());
    let files = NAMES.iter().zip(formulas).map(|(name, formula)| SourceFile::text(&format!("<{name}>"), formula));
    knowledge.extend(files.collect(), true, &limits, &|_| Ok(()))?;
    super::require_logic(&knowledge.bank)?;
    if knowledge.problem.queries.len() > queries {
        return Err(Error::Engine("expected two formulas, found a query".into()));
    }
    let outcomes = both_ways(&knowledge, first_file, options, &limits)?;
    let mut guesses: Vec<_> = knowledge.context.guesses.iter().filter(|guess| guess.query.is_none()).cloned().collect();
    guesses.sort_by_key(|guess| guess.choice);
    let (mut doubts, brief) = (Vec::new(), limits.with_grace().within(options.time_limit / SHARE));
    for alike in guesses.chunk_by(|a, b| a.choice == b.choice).filter(|_| relation(&outcomes).is_some()) {
        let aside = Options { proofs: false, illustrate: false, ..options.clone() };
        let other = read_again(&knowledge, alike.into(), &brief)
            .and_then(|other| both_ways(&other, first_file, &aside, &brief));
        let (condition, remedy) = guess::describe(alike);
        match other.as_ref().ok().and_then(relation) {
            None => doubts.push(format!("Whether the result is the same if {condition} was not settled.")),
            other if other == relation(&outcomes) => {}
            Some(other) => doubts.push(format!("{} if {condition}. To say so, {remedy}", words(other))),
        }
    }
    Ok(Comparison { outcomes, doubts, warnings: knowledge.warnings })
}

fn both_ways(
    knowledge: &KnowledgeBase,
    first_file: usize,
    options: &Options,
    limits: &Limits,
) -> Result<[Outcome; 2], Error> {
    let ask = |asked: usize, limits: &Limits| {
        let statements = knowledge.problem.statements.iter().cloned();
        let (goals, given): (Vec<_>, Vec<_>) =
            statements.partition(|own| own.place.file as usize == first_file + asked);
        let formula =
            |own: crate::logic::Statement| if let Claim::Formula(formula) = own.claim { Some(formula) } else { None };
        let goals = goals.into_iter().map(formula).collect::<Option<Vec<_>>>().filter(|goals| !goals.is_empty());
        let goal = Formula::all(goals.ok_or_else(|| Error::Engine(format!("the {} is no formula", NAMES[asked])))?);
        let query = Query::new(goal, Vec::new());
        let (statements, queries) = (given.into_iter().collect(), vec![query.clone()]);
        let problem = Arc::new(Problem { statements, queries, ..Problem::clone(&knowledge.problem) });
        let prepared = Prepared::for_one_question(&knowledge.bank, &problem, limits)?;
        let query = Some(query);
        let mut outcome = Solver { prepared: &prepared, options, is_first_question: true }.ask(
            prepared.bank.clone(),
            query,
            limits,
            &mut |_, _| {},
        )?;
        // A world says more here than the rules that failed.
        if outcome.evidence.proof().is_none() {
            (outcome.explanation.failures, outcome.explanation.witnesses) = Default::default();
        }
        Ok::<_, Error>(Outcome { query_name: NAMES[asked], ..outcome })
    };
    let half = limits.remaining().map_or_else(|| limits.clone(), |time| limits.within(time / 2));
    Ok([ask(1, &half)?, ask(0, limits)?])
}

/// That of the first formula to the second.
fn relation(outcomes: &[Outcome; 2]) -> Option<&'static str> {
    match outcomes.each_ref().map(|outcome| outcome.status.exit_code()) {
        [0, 0] => Some("equivalent"),
        [0, 1] => Some("stronger"),
        [1, 0] => Some("weaker"),
        [1, 1] => Some("independent"),
        _ => None,
    }
}

fn words(relation: &str) -> String {
    match relation {
        "equivalent" | "independent" => format!("The two are {relation}"),
        _ => format!("The first is {relation} than the second"),
    }
}

fn direction(outcome: &Outcome) -> String {
    let [asked, given] = if outcome.query_name == NAMES[0] { ["first", "second"] } else { ["second", "first"] };
    match outcome.status {
        Status::ContradictoryAxioms => {
            format!("The {asked} follows from the {given}, but only because what is assumed is inconsistent.")
        }
        Status::Theorem => format!("The {asked} follows from the {given}."),
        Status::CounterSatisfiable => format!("The {asked} does not follow from the {given}."),
        _ => format!("Whether the {asked} follows from the {given} is unknown."),
    }
}

impl Comparison {
    /// That of the first to the second: `equivalent`, `stronger`, `weaker` or `independent`; `None` if it is unknown.
    pub fn relation(&self) -> Option<&'static str> {
        relation(&self.outcomes)
    }

    /// Whether the second follows from the first, and whether the first follows from the second.
    pub fn outcomes(&self) -> &[Outcome; 2] {
        &self.outcomes
    }

    /// The other readings of the input under which the relation differs, or was not settled.
    pub fn doubts(&self) -> &[String] {
        &self.doubts
    }

    /// Whether they are equivalent. One direction that fails settles that.
    pub(crate) fn verdict(&self) -> Option<bool> {
        let differ = self.outcomes.iter().any(|outcome| outcome.status.exit_code() == 1);
        if differ { Some(false) } else { relation(&self.outcomes).map(|_| true) }
    }

    fn is_checked(&self) -> bool {
        self.outcomes.iter().all(|outcome| outcome.evidence.is_checked())
    }

    fn assurance(&self) -> Option<&'static str> {
        if self.is_checked() { Some("checked") } else { self.verdict().map(|_| "not all checked") }
    }

    fn sentence(&self) -> String {
        let plain = match (relation(&self.outcomes), self.verdict()) {
            (Some(relation), _) => words(relation),
            (None, Some(_)) => "The two are not equivalent".into(),
            (None, None) => return "Unknown: the comparison was not settled within the limits.".into(),
        };
        plain + if self.doubts.is_empty() { "." } else { ", as read." }
    }

    fn formulas(&self, notation: Notation) -> [String; 2] {
        [1, 0].map(|which| &self.outcomes[which]).map(|outcome| {
            outcome
                .query
                .as_ref()
                .map_or(String::new(), |query| Printer::new(&outcome.bank, notation).formula(&query.body))
        })
    }

    pub(crate) fn render(&self, medium: Medium, look: Look) -> String {
        let mut out = String::new();
        match medium {
            Medium::Json => {
                let [first, second] = self.formulas(Notation::Unicode);
                let [forth, back] = self.outcomes.each_ref().map(|outcome| json::result(outcome, false));
                let document = json!({
                    "schema": 1, "warnings": self.warnings, "first": first, "second": second,
                    "relation": relation(&self.outcomes).unwrap_or("unknown"), "checked": self.is_checked(), "doubts": self.doubts,
                    "second_from_first": forth, "first_from_second": back,
                });
                format!("{document}\n")
            }
            Medium::Latex => {
                let [first, second] = self.formulas(Notation::Latex).map(|formula| latex::math(&formula));
                say!(out, "First: {first}\\par\nSecond: {second}\\par");
                [self.sentence()].iter().chain(&self.doubts).for_each(|line| out += &latex::bold(line));
                self.outcomes.iter().for_each(|own| {
                    out += &format!("\\bigskip\n{}{}", latex::bold(&direction(own)), latex::evidence(own))
                });
                latex::document(&out)
            }
            Medium::Html => {
                let [first, second] = self.formulas(Notation::Unicode).map(|formula| escape(&formula));
                say!(
                    out,
                    "<dl><dt>First</dt><dd class=\"formula\">{first}</dd><dt>Second</dt><dd class=\"formula\">{second}</dd></dl>"
                );
                let exit = self.verdict().map_or(3, |are_equivalent| u8::from(!are_equivalent));
                let doubts = self.doubts.iter().map(String::as_str).collect();
                out += &html::Verdict {
                    sentence: self.sentence(),
                    exit_status: exit,
                    assurance: self.assurance(),
                    doubts,
                }
                .to_string();
                self.outcomes
                    .iter()
                    .for_each(|own| say!(out, "<h1>{}</h1>\n{}", direction(own), html::evidence(own).0));
                html::page_of_markup("Two formulas compared", &out)
            }
            Medium::Text => {
                let [first, second] = self.formulas(look.notation());
                let assurance = self.assurance().map_or(String::new(), |assurance| format!(" [{assurance}]"));
                say!(
                    out,
                    "First:  {first}\nSecond: {second}\n{}{}",
                    look.paint("1", &self.sentence()),
                    look.paint("2", &assurance)
                );
                self.doubts.iter().for_each(|doubt| say!(out, "{}", look.paint("1;33", doubt)));
                for outcome in &self.outcomes {
                    say!(out, "\n{}", look.paint("1", &direction(outcome)));
                    out += &[text::glossary, text::evidence, text::notes].map(|part| part(outcome, look)).concat();
                }
                look.fit(out)
            }
        }
    }
}
