//! A refutation that the user makes at the prompt, step by step.

use super::guide::{Guide, origin};
use crate::check;
use crate::evidence::{Content, Derivation, Rule};
use crate::knowledge::{KnowledgeBase, Question};
use crate::logic::{ClauseId, InputClause, Limits};
use crate::report::steps::{Kind, Line, Namer};
use crate::report::{Look, say, text};
use crate::solve::{Error, Options};
use crate::syntax::Printer;
use crate::textbook_proofs::{Bindings, Inference};

/// Of one pair of clauses.
const MOST_CONCLUSIONS: usize = 24;

pub struct Practice {
    guide: Guide,
    look: Look,
    namer: Namer,
    glossary: Vec<(String, String)>,
}

impl Practice {
    pub fn new(
        knowledge: &KnowledgeBase,
        question: Question,
        look: Look,
        options: &Options,
    ) -> Result<Practice, Error> {
        let (guide, mut namer) = (Guide::new(&knowledge.problem, question, options)?, Namer::default());
        for InputClause { clause, source, .. } in &guide.clauses {
            let printer = Printer::new(&guide.bank, look.notation());
            let names =
                clause.variables(&guide.bank.terms).into_iter().map(|var| (var, printer.var(var).into())).collect();
            let line = Line::new(Kind::Premise, origin(*source, &knowledge.problem));
            namer.push(line, clause, names, &guide.bank, look.notation());
        }
        Ok(Practice { glossary: guide.glossary(&knowledge.problem, look.notation()), guide, look, namer })
    }

    pub fn list(&self) -> String {
        let glossary: String = self.glossary.iter().map(|(term, meaning)| format!("{term} is {meaning}.\n")).collect();
        glossary + &text::numbered(&self.namer.lines, 0, self.look)
    }

    /// Adds the resolvents of two lines or the factors of one. They are numbered from 1.
    pub fn resolve(&mut self, numbers: &[usize]) -> Result<String, Error> {
        if let Some(number) = numbers.iter().find(|number| !(1..=self.guide.clauses.len()).contains(number)) {
            return Err(Error::Engine(format!("there is no clause {number}; :clauses lists them")));
        }
        let (parents, before) = (numbers.iter().map(|number| number - 1).collect::<Vec<_>>(), self.guide.clauses.len());
        let (was_open, mut known) = (self.guide.end().is_none(), Vec::new());
        for inference in self.guide.conclusions(&parents) {
            let terms = &mut self.guide.bank.terms;
            if let Some(line) =
                self.guide.clauses.iter().position(|own| Bindings::are_variants(&own.clause, &inference.clause, terms))
            {
                known.extend((line < before).then(|| (line + 1).to_string()));
            } else if self.guide.clauses.len() < before + MOST_CONCLUSIONS {
                self.add(inference, &parents)?;
            }
        }
        let mut reply = text::numbered(&self.namer.lines, before, self.look);
        match (self.guide.end().filter(|_| was_open), &known[..], &parents[..]) {
            (Some(end), ..) if self.guide.clauses[end].clause.is_empty() => {
                say!(reply, "That is the empty clause: the refutation is complete.")
            }
            (Some(end), ..) => say!(reply, "Line {} is an answer: the proof is complete.", end + 1),
            _ if !reply.is_empty() => {}
            (_, [first, ..], _) => say!(reply, "That gives nothing new: see line {first}."),
            (_, _, &[a, b]) => {
                let parents = [&self.guide.clauses[a].clause, &self.guide.clauses[b].clause];
                say!(reply, "There is no resolvent: {}.", super::grade::no_resolvent(parents, &mut self.guide.bank));
            }
            _ => say!(reply, "It has no factor: no two of its literals unify."),
        }
        Ok(reply)
    }

    fn add(&mut self, inference: Inference, parents: &[usize]) -> Result<(), Error> {
        let mut derivation = Derivation::default();
        let assume = |&parent: &usize| {
            derivation.add(Rule::Assumed(ClauseId(0)), Content::Clause(self.guide.clauses[parent].clause.clone()), [])
        };
        let steps: Vec<_> = parents.iter().map(assume).collect();
        inference.clone().add_to(&mut derivation, &steps);
        check::inferences(&derivation, &mut self.guide.bank)
            .map_err(|refusal| Error::Internal(format!("the checker refused a step: {refusal:?}")))?;
        let premises: Vec<_> = inference.premises.iter().map(|own| (parents[own.0], own.1, &own.2)).collect();
        self.namer.derive((&inference.rule, &inference.clause), &premises, &self.guide.bank, self.look.notation());
        self.guide.add(inference.clause);
        Ok(())
    }

    pub fn hint(&mut self, limits: &Limits) -> String {
        match self.guide.hint(limits) {
            Ok((lines, way)) => {
                let numbers: Vec<String> = lines.iter().map(usize::to_string).collect();
                format!("Try `:resolve {}`. {way}\n", numbers.join(" "))
            }
            Err(why) => why + "\n",
        }
    }
}
