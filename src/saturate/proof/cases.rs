//! The steps of a proof by splitting: definitions of names, split clauses, and the propositional refutation.
//!
//! An assumption is written as an ordinary literal, and each clause that the SAT solver has learnt becomes a step of
//! unit propagation. So the checker needs only four more rules for such a proof.

use rustc_hash::FxHashMap;

use super::propagation::{self, Refutation};
use super::{Derived, NameDefinition, Replay, unchanged, without_repeats};
use crate::evidence::{Content, Premise, Rule, StepId};
use crate::logic::{Formula, Kind, Literal, Origin, Stop, Substitution, Var};
use crate::sat;
use crate::saturate::clauses::draft::{Assumption, Assumptions, Id};
use crate::saturate::splitting::{canonical, partition};

impl Replay<'_> {
    /// The literal of the derivation that stands for an assumption whose name has been defined.
    pub(super) fn proposition(&self, assumption: Assumption) -> Literal {
        Literal::new(sat::is_positive(assumption), self.definitions[&sat::variable(assumption)].atom)
    }

    /// The assumption that stands for a component, and the premise that cites its definition. The definition,
    /// `name ↔ ∀x̄ component`, is added to the derivation when it is first needed.
    fn definition(&mut self, component: &[Literal]) -> (Assumption, Premise) {
        let space = &mut *self.space;
        let (canonical, positive) = canonical(&mut space.terms, component);
        let (name, variables) =
            self.splitter.find(&space.terms, &canonical).expect("a component that was split has a name");
        let bound: Vec<Var> = (0..variables.len() as u32).map(Var).collect();
        let &mut NameDefinition { step, .. } = self.definitions.entry(name).or_insert_with(|| {
            let clause =
                space.symbols.export_clause(&space.terms, self.bank, &canonical).numbered(&mut self.bank.terms);
            let body = match clause[..] {
                [literal] => literal.into(),
                _ => Formula::Or(clause.iter().map(|&literal| literal.into()).collect()),
            };
            let symbol = self.bank.signature.fresh("case", 0, Kind::Predicate, Origin::Definition);
            let atom = self.bank.terms.app(symbol, &[]);
            let formula = Formula::Iff(Box::new(Formula::Atom(atom)), Box::new(body.forall(&bound)));
            NameDefinition { atom, step: self.derivation.add(Rule::SplitDefinition, Content::Formula(formula), []) }
        });
        let substitution: Substitution =
            bound.into_iter().zip(variables).map(|(bound, var)| (bound, var.into())).collect();
        (sat::literal(name, positive), Premise { step, literal: None, substitution })
    }

    /// Derives a stored component from its definition.
    pub(super) fn component(&mut self, id: Id, assumption: Assumption) -> Derived {
        let literals = self.stored(id);
        let (_, premise) = self.definition(&literals);
        let assumptions = Assumptions::from_slice(&[assumption]);
        let content = self.content(&literals, &assumptions);
        Derived {
            step: self.derivation.add(Rule::SplitComponent, content, [premise]),
            literals,
            assumptions,
            names: Vec::new(),
        }
    }

    /// Adds the step that splits a derived clause into a propositional one.
    fn split(&mut self, id: Id) -> StepId {
        let clause = self.done[&id].clone();
        if clause.literals.is_empty() {
            return clause.step;
        }
        let mut premises = vec![self.premise(&clause, None, unchanged)];
        let mut literals: Vec<Literal> = Vec::new();
        for component in partition(&self.space.terms, &clause.literals) {
            let (assumption, premise) = self.definition(&component);
            literals.push(self.proposition(assumption));
            premises.push(premise);
        }
        literals.extend(clause.assumptions.iter().map(|&assumption| self.proposition(sat::negated(assumption))));
        let content = Content::Clause(without_repeats(&literals).into_iter().collect());
        self.derivation.add(Rule::Split, content, premises)
    }

    /// Derives the empty clause from the split clauses, which the SAT solver has found unsatisfiable.
    pub fn refute_cases(&mut self) -> Result<Option<StepId>, Stop> {
        let cases = &self.splitter.cases;
        let given = cases.clauses.iter().map(|clause| clause.literals().collect()).collect();
        let Some(Refutation { core, lemmas }) = propagation::refute(given, cases.lemmas(), &mut self.meter)? else {
            return Ok(None);
        };
        let origins: Vec<Id> = core.iter().map(|&number| cases.clauses[number as usize].origin).collect();
        self.derive(&origins)?;
        let mut steps: FxHashMap<u32, StepId> =
            core.into_iter().zip(origins).map(|(number, id)| (number, self.split(id))).collect();
        let mut last = None;
        for lemma in lemmas {
            self.meter.spend(20 * lemma.hints.len() as u64)?;
            // A literal that no clause of the core has was not needed in the first place.
            let defined =
                lemma.literals.iter().filter(|&&literal| self.definitions.contains_key(&sat::variable(literal)));
            let content = Content::Clause(defined.map(|&literal| self.proposition(literal)).collect());
            let premises: Vec<Premise> = lemma.hints.iter().map(|hint| Premise::plain(steps[hint])).collect();
            let step = self.derivation.add(Rule::UnitPropagation, content, premises);
            steps.insert(lemma.number, step);
            last = Some(step);
        }
        Ok(last)
    }
}
