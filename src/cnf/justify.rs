//! Completing an engine's derivation with the steps from the input statements to its clauses.
//!
//! An engine starts from clauses, which it marks `Rule::Assumed`. The checker starts from what the user wrote. So each
//! assumed clause gets the steps that made it, of which those that changed nothing are left out:
//!
//! ```text
//! Input or NegatedQuery → SortErasure → Naming ─┐
//!                                               ├→ NegationNormalForm → Skolemization → Clausification
//!                  Definition → DefinitionHalf ─┘
//! ```
//!
//! `NegationNormalForm` stands for stages 1 to 3, `Skolemization` for stage 4, and `Clausification` for stages 5 to 8.

use rustc_hash::FxHashMap;

use super::{Conversion, QueryClauses, SKOLEMIZED, STANDARDIZED, Translation};
use crate::evidence::{Content, Derivation, Premise, Rule, StepId};
use crate::logic::{Claim, ClauseId, Formula, InputClause, Problem, Source, sort};

/// Builds the steps from the input to clauses.
struct Justifier<'a> {
    posed: &'a QueryClauses<'a>,
    problem: &'a Problem,
    derivation: Derivation,
}

impl QueryClauses<'_> {
    fn clause(&self, id: ClauseId) -> &InputClause {
        let index = id.0 as usize;
        let stated = &self.knowledge.clauses;
        stated.get(index).unwrap_or_else(|| &self.goal.clauses[index - stated.len()])
    }

    /// The id of a source's first clause, and its translation. `None` if the source was a clause already.
    fn translation(&self, source: Source) -> Option<(usize, &Translation)> {
        let is_knowledge = matches!(source, Source::Statement(index) if (index as usize) < self.knowledge.statements);
        let (part, start) = if is_knowledge { (self.knowledge, 0) } else { (&self.goal, self.knowledge.clauses.len()) };
        let translated = part.translations.get(&source)?;
        Some((start + translated.first_clause, &translated.translation))
    }

    /// A derivation with the steps of `found` that `roots` need, and with steps from the input in place of
    /// `Rule::Assumed`. Also returns the roots' ids in it.
    pub fn justify(&self, problem: &Problem, found: &Derivation, roots: &[StepId]) -> (Derivation, Vec<StepId>) {
        let used = found.ancestors(roots.iter().copied());
        let used_steps = || found.steps().filter(|(id, _)| used[id.index()]);
        let assumed = used_steps()
            .filter_map(|(_, step)| if let Rule::Assumed(id) = step.rule { Some(id) } else { None })
            .collect();
        let mut justifier = Justifier { posed: self, problem, derivation: Derivation::default() };
        let inputs = justifier.derive_all(assumed);

        let mut derivation = justifier.derivation;
        let mut new_ids = vec![StepId::end(); used.len()];
        for (id, step) in used_steps() {
            new_ids[id.index()] = if let Rule::Assumed(clause) = step.rule {
                inputs[&clause]
            } else {
                let premises = found
                    .premises(id)
                    .into_iter()
                    .map(|premise| Premise { step: new_ids[premise.step.index()], ..premise.clone() });
                derivation.add(step.rule.clone(), step.content.clone(), premises)
            };
        }
        (derivation, roots.iter().map(|root| new_ids[root.index()]).collect())
    }
}

impl Justifier<'_> {
    /// Derives the clauses, and gives the step of each. Clauses of one source share the steps before their last.
    fn derive_all(&mut self, mut ids: Vec<ClauseId>) -> FxHashMap<ClauseId, StepId> {
        sort::ascending(&mut ids);
        ids.dedup();
        let posed = self.posed;
        let source = |id: &ClauseId| posed.clause(*id).source;
        let mut steps = FxHashMap::default();
        for group in ids.chunk_by(|a, b| source(a) == source(b)) {
            steps.extend(group.iter().copied().zip(self.derive(source(&group[0]), group)));
        }
        steps
    }

    /// Derives some clauses of one source. Their ids must be in ascending order.
    fn derive(&mut self, source: Source, mut ids: &[ClauseId]) -> Vec<StepId> {
        let Some((first, Translation { definitions, conversions })) = self.posed.translation(source) else {
            let original = self.add_original(source);
            return ids.iter().map(|&id| self.add_clause(id, original, None)).collect();
        };
        // A proof may use only the definitions, and then does not rest on the formula itself.
        let uses_formula = (ids[0].0 as usize) < first + conversions[0].clauses.len();
        let original = uses_formula.then(|| self.add_original(source));
        let defined: Vec<StepId> = definitions
            .iter()
            .map(|definition| self.add_formula(Rule::Definition, &definition.equivalence(), []))
            .collect();
        let mut steps = Vec::new();
        let mut start = first;
        for conversion in conversions {
            let end = start + conversion.clauses.len();
            let (these, later) = ids.split_at(ids.partition_point(|id| (id.0 as usize) < end));
            if !these.is_empty() {
                let named = self.add_named(conversion, original, &defined);
                let skolemized = self.add_skolemized(conversion, named);
                let is_conjunction = matches!(conversion.results[SKOLEMIZED].matrix(), Formula::And(_));
                for &id in these {
                    let conjunct = is_conjunction.then(|| conversion.clauses[id.0 as usize - start].0);
                    steps.push(self.add_clause(id, skolemized, conjunct));
                }
            }
            ids = later;
            start = end;
        }
        steps
    }

    fn add_formula(&mut self, rule: Rule, formula: &Formula, premises: impl IntoIterator<Item = Premise>) -> StepId {
        self.derivation.add(rule, Content::Formula(formula.clone()), premises)
    }

    /// The step that gives a source's formula, less any guards that were erased.
    fn add_original(&mut self, source: Source) -> StepId {
        let (rule, formula) = match source {
            Source::Query => (Rule::NegatedQuery, self.posed.negated_query.as_ref()),
            Source::Statement(index) => match &self.problem.statements[index as usize].claim {
                Claim::Formula(formula) => (Rule::Input(index), Some(formula)),
                Claim::Distinct(_) => (Rule::Input(index), None),
            },
        };
        let stated = self.add_formula(rule, formula.unwrap_or(&Formula::True), []);
        match self.posed.knowledge.erased.get(&source).or(self.posed.goal.erased.get(&source)) {
            Some(erased) => self.add_formula(Rule::SortErasure, erased, [Premise::plain(stated)]),
            None => stated,
        }
    }

    /// The step that gives the formula that a conversion starts from. `defined` has the steps of the definitions.
    fn add_named(&mut self, conversion: &Conversion, original: Option<StepId>, defined: &[StepId]) -> StepId {
        match (conversion.definition, original) {
            (Some(index), _) => {
                self.add_formula(Rule::DefinitionHalf, &conversion.formula, [Premise::plain(defined[index])])
            }
            (None, Some(original)) if defined.is_empty() => original,
            (None, _) => {
                let premises = original.iter().chain(defined).map(|&step| Premise::plain(step));
                self.add_formula(Rule::Naming, &conversion.formula, premises)
            }
        }
    }

    fn add_clause(&mut self, id: ClauseId, from: StepId, conjunct: Option<usize>) -> StepId {
        let content = Content::Clause(self.posed.clause(id).clause.clone());
        self.derivation.add(Rule::Clausification, content, [Premise { literal: conjunct, ..Premise::plain(from) }])
    }

    /// The step that gives a conversion's formula after stage 4, from the `step` that gives it before stage 1.
    fn add_skolemized(&mut self, conversion: &Conversion, mut step: StepId) -> StepId {
        if conversion.results[STANDARDIZED] != conversion.formula {
            step =
                self.add_formula(Rule::NegationNormalForm, &conversion.results[STANDARDIZED], [Premise::plain(step)]);
        }
        if !conversion.witnesses.0.is_empty() {
            let premise = Premise { substitution: conversion.witnesses.clone(), ..Premise::plain(step) };
            step = self.add_formula(Rule::Skolemization, &conversion.results[SKOLEMIZED], [premise]);
        }
        step
    }
}
