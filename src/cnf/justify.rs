//! Completing an engine's derivation with the steps from the input statements to its clauses.

use rustc_hash::FxHashMap;

use super::{Conversion, Posed, SKOLEMIZED, STANDARDIZED, Translation};
use crate::evidence::{Content, Derivation, Premise, Rule, StepId};
use crate::logic::{Claim, ClauseId, Formula, InputClause, Problem, Source};

struct Justifier<'a> {
    clausal: &'a Posed<'a>,
    problem: &'a Problem,
    derivation: Derivation,
}

impl Posed<'_> {
    fn clause(&self, id: ClauseId) -> &InputClause {
        let (index, stated) = (id.0 as usize, &self.knowledge.clauses);
        stated.get(index).unwrap_or_else(|| &self.goal.clauses[index - stated.len()])
    }

    /// With the id of its first clause.
    fn translation(&self, source: Source) -> Option<(usize, &Translation)> {
        let (part, start) = if !matches!(source, Source::Statement(index) if (index as usize) < self.knowledge.statements)
        {
            (&self.goal, self.knowledge.clauses.len())
        } else {
            (self.knowledge, 0)
        };
        part.translations.get(&source).map(|(first, translation)| (start + first, translation))
    }

    /// The steps that `roots` need, with those from the input in place of `Rule::Assumed`; and the roots' new ids.
    pub fn justify(&self, problem: &Problem, found: &Derivation, roots: &[StepId]) -> (Derivation, Vec<StepId>) {
        let used = found.ancestors(roots.iter().copied());
        let steps = || found.steps().filter(|(id, _)| used[id.index()]);
        let mut assumed: Vec<ClauseId> =
            steps().filter_map(|(_, step)| if let Rule::Assumed(id) = step.rule { Some(id) } else { None }).collect();
        assumed.sort_unstable();
        assumed.dedup();
        let mut justifier = Justifier { clausal: self, problem, derivation: Derivation::default() };
        let source = |id: &ClauseId| self.clause(*id).source;
        let mut inputs = FxHashMap::default();
        for ids in assumed.chunk_by(|a, b| source(a) == source(b)) {
            inputs.extend(ids.iter().copied().zip(justifier.clauses(source(&ids[0]), ids)));
        }
        let mut derivation = justifier.derivation;
        let mut new_ids = vec![StepId::end(); used.len()];
        for (id, step) in steps() {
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
    fn formula(&mut self, rule: Rule, formula: &Formula, premises: impl IntoIterator<Item = Premise>) -> StepId {
        self.derivation.add(rule, Content::Formula(formula.clone()), premises)
    }

    fn original(&mut self, source: Source) -> StepId {
        let (rule, formula) = match source {
            Source::Query => (Rule::NegatedQuery, self.clausal.negated_query.as_ref()),
            Source::Statement(index) => match &self.problem.statements[index as usize].claim {
                Claim::Formula(formula) => (Rule::Input(index), Some(formula)),
                Claim::Distinct(_) => (Rule::Input(index), None),
            },
        };
        let stated = self.formula(rule, formula.unwrap_or(&Formula::True), []);
        let erased = self.clausal.knowledge.erased.get(&source).or(self.clausal.goal.erased.get(&source));
        erased.map_or(stated, |erased| self.formula(Rule::SortErasure, erased, [Premise::plain(stated)]))
    }

    fn clause(&mut self, id: ClauseId, from: StepId, conjunct: Option<usize>) -> StepId {
        let content = Content::Clause(self.clausal.clause(id).clause.clone());
        self.derivation.add(Rule::Clausification, content, [Premise { literal: conjunct, ..Premise::plain(from) }])
    }

    /// Derives some clauses of one source, which are given in order.
    fn clauses(&mut self, source: Source, mut ids: &[ClauseId]) -> Vec<StepId> {
        let Some((first, Translation { definitions, conversions })) = self.clausal.translation(source) else {
            let original = self.original(source);
            return ids.iter().map(|&id| self.clause(id, original, None)).collect();
        };
        // A proof may use only the definitions, and then does not rest on the formula itself.
        let original = ((ids[0].0 as usize) < first + conversions[0].clauses.len()).then(|| self.original(source));
        let defined: Vec<StepId> = definitions
            .iter()
            .map(|definition| self.formula(Rule::Definition, &definition.equivalence(), []))
            .collect();
        let (mut steps, mut start) = (Vec::new(), first);
        for conversion in conversions {
            let end = start + conversion.clauses.len();
            let these;
            (these, ids) = ids.split_at(ids.partition_point(|id| (id.0 as usize) < end));
            if !these.is_empty() {
                let from = match (conversion.definition, original) {
                    (Some(index), _) => {
                        self.formula(Rule::DefinitionHalf, &conversion.formula, [Premise::plain(defined[index])])
                    }
                    (None, Some(original)) if defined.is_empty() => original,
                    (None, _) => self.formula(
                        Rule::Naming,
                        &conversion.formula,
                        original.iter().chain(&defined).map(|&step| Premise::plain(step)),
                    ),
                };
                let universal = self.skolemized(conversion, from);
                let is_conjunction = matches!(conversion.results[SKOLEMIZED].matrix(), Formula::And(_));
                let conjunct = |id: ClauseId| is_conjunction.then(|| conversion.clauses[id.0 as usize - start].0);
                steps.extend(these.iter().map(|&id| self.clause(id, universal, conjunct(id))));
            }
            start = end;
        }
        steps
    }

    fn skolemized(&mut self, conversion: &Conversion, mut step: StepId) -> StepId {
        if conversion.results[STANDARDIZED] != conversion.formula {
            step = self.formula(Rule::NegationNormalForm, &conversion.results[STANDARDIZED], [Premise::plain(step)]);
        }
        if !conversion.witnesses.0.is_empty() {
            let premise = Premise { substitution: conversion.witnesses.clone(), ..Premise::plain(step) };
            step = self.formula(Rule::Skolemization, &conversion.results[SKOLEMIZED], [premise]);
        }
        step
    }
}
