//! A refutation that the user makes at the prompt: they pick the clauses, and `prove` works out the resolvents.

use super::guide::{Guide, Hint};
use super::lines::Line;
use super::namer::Namer;
use super::origins::{Gloss, origin};
use crate::check;
use crate::evidence::{Content, Derivation, Rule};
use crate::knowledge::{KnowledgeBase, Question};
use crate::logic::{ClauseId, InputClause, Limits};
use crate::solve::{Error, Options};
use crate::syntax::Notation;
use crate::textbook_proofs::{Bindings, Inference};

/// The most lines that one pair of clauses may add.
const MOST_CONCLUSIONS: usize = 24;

pub struct Practice {
    guide: Guide,
    /// Has a line for each of the guide's clauses.
    namer: Namer,
    pub glossary: Vec<Gloss>,
}

/// What came of resolving two lines, or of factoring one. Lines are given by their index.
pub enum Effect {
    /// There are new lines, and the proof has not just ended.
    Added,
    /// A new line is the empty clause.
    Refuted,
    /// This new line is an answer.
    Answered(usize),
    /// Every conclusion was there already, such as this line.
    Known(usize),
    /// With the reason.
    NoResolvent(String),
    NoFactor,
}

impl Practice {
    pub fn new(
        knowledge: &KnowledgeBase,
        question: Question,
        notation: Notation,
        options: &Options,
    ) -> Result<Practice, Error> {
        let guide = Guide::new(&knowledge.problem, question, options)?;
        let mut namer = Namer::new(notation);
        for InputClause { clause, source, .. } in &guide.clauses {
            namer.push_premise(origin(*source, &knowledge.problem), clause, &guide.bank);
        }
        Ok(Practice { glossary: guide.glossary(&knowledge.problem, notation), guide, namer })
    }

    pub fn lines(&self) -> &[Line] {
        &self.namer.lines
    }

    /// Adds the resolvents of two lines or the factors of one. The lines are numbered from 1.
    pub fn resolve(&mut self, numbers: &[usize]) -> Result<Effect, Error> {
        let old_count = self.guide.clauses.len();
        if let Some(number) = numbers.iter().find(|number| !(1..=old_count).contains(number)) {
            return Err(Error::Engine(format!("there is no clause {number}; :clauses lists them")));
        }
        let parents: Vec<usize> = numbers.iter().map(|number| number - 1).collect();
        let was_open = self.guide.end().is_none();
        let mut known = None;
        for inference in self.guide.conclusions(&parents) {
            let Guide { clauses, bank, .. } = &mut self.guide;
            let is_same =
                |input: &InputClause| Bindings::are_variants(&input.clause, &inference.clause, &mut bank.terms);
            match clauses.iter().position(is_same) {
                Some(line) => known = known.or(Some(line)),
                None if clauses.len() < old_count + MOST_CONCLUSIONS => self.add(inference, &parents)?,
                None => {}
            }
        }
        if was_open && let Some(end) = self.guide.end() {
            return Ok(if self.guide.clauses[end].clause.is_empty() { Effect::Refuted } else { Effect::Answered(end) });
        }
        let Guide { clauses, bank, .. } = &mut self.guide;
        Ok(match (known, &parents[..]) {
            _ if clauses.len() > old_count => Effect::Added,
            (Some(line), _) => Effect::Known(line),
            (None, &[a, b]) => {
                Effect::NoResolvent(super::grade::no_resolvent([&clauses[a].clause, &clauses[b].clause], bank))
            }
            (None, _) => Effect::NoFactor,
        })
    }

    /// Adds a line, once the checker has accepted its step.
    fn add(&mut self, inference: Inference, parents: &[usize]) -> Result<(), Error> {
        let mut derivation = Derivation::default();
        let mut steps = Vec::new();
        for &parent in parents {
            let clause = self.guide.clauses[parent].clause.clone();
            steps.push(derivation.add(Rule::Assumed(ClauseId(0)), Content::Clause(clause), []));
        }
        inference.clone().add_to(&mut derivation, &steps);
        check::inferences(&derivation, &mut self.guide.bank)
            .map_err(|refusal| Error::Internal(format!("the checker refused a step: {refusal:?}")))?;
        self.namer.push_inference(&inference, parents, &self.guide.bank);
        self.guide.add(inference.clause);
        Ok(())
    }

    pub fn hint(&mut self, limits: &Limits) -> Result<Hint, String> {
        self.guide.hint(limits)
    }
}
