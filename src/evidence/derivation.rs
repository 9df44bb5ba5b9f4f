//! Proofs, as directed acyclic graphs of steps.

use petgraph::Direction;
use petgraph::graph::{DiGraph, NodeIndex};

use super::Rule;
use crate::logic::{Clause, ClauseId, Formula, Substitution, Term};

/// Steps are numbered from 0, each after its premises.
pub type StepId = NodeIndex<u32>;

/// What a step concludes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    /// A closed formula.
    Formula(Formula),
    Clause(Clause),
}

/// A line of a proof. Its premises are kept by the [`Derivation`].
#[derive(Clone, Debug)]
pub struct Step {
    pub rule: Rule,
    pub content: Content,
}

impl Step {
    pub fn clause(&self) -> Option<&Clause> {
        match &self.content {
            Content::Clause(clause) => Some(clause),
            Content::Formula(_) => None,
        }
    }
}

/// One use of a step by a later one.
#[derive(Clone, Debug)]
pub struct Premise {
    pub step: StepId,
    /// The position of the literal that the rule acts on.
    pub literal: Option<usize>,
    /// From the premise's variables to terms over the conclusion's. Each premise has its own, so premises need
    /// no renaming apart.
    pub substitution: Substitution,
}

impl Premise {
    /// The use of a step as it stands.
    pub fn plain(step: StepId) -> Premise {
        Premise { step, literal: None, substitution: Substitution::default() }
    }
}

/// A proof: a list of steps, each of which follows from earlier ones by a [`Rule`].
///
/// A step may be used many times, so the steps form a graph. Each use is an edge from the premise to the conclusion,
/// and carries a [`Premise`]: which literal the rule acts on, and under which substitution. The checker therefore
/// never has to search for a literal or a unifier.
///
/// ```text
/// step  content                rule             premises
/// 0     ¬Man(x) ∨ Mortal(x)    Assumed(1)
/// 1     Man(socrates)          Assumed(0)
/// 2     Mortal(socrates)       Resolution       step 0, literal 0, {x = socrates};  step 1, literal 0, {}
/// ```
///
/// An engine's derivation begins with `Assumed` clauses of its task, as this one does. `cnf::QueryClauses::justify` puts the
/// steps from the user's statements in their place, and `check::derivation_given` verifies the whole.
///
/// A derivation does not know which steps are its conclusions. It may prove several answers, and have steps that none
/// of them needs. So the ids of the conclusions are kept beside it, and [`Derivation::ancestors`] finds what they use.
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    graph: DiGraph<Step, Premise>,
}

impl Derivation {
    /// Appends a step. Its premises must be steps already.
    pub fn add(&mut self, rule: Rule, content: Content, premises: impl IntoIterator<Item = Premise>) -> StepId {
        let step = self.graph.add_node(Step { rule, content });
        for premise in premises {
            self.graph.add_edge(premise.step, step, premise);
        }
        step
    }

    /// Changes the clause ids of the `Assumed` steps, for a derivation that was found from only some of the clauses.
    pub fn renumber_assumptions(&mut self, new: impl Fn(ClauseId) -> ClauseId) {
        for step in self.graph.node_weights_mut() {
            if let Rule::Assumed(id) = &mut step.rule {
                *id = new(*id);
            }
        }
    }

    pub fn step(&self, id: StepId) -> &Step {
        &self.graph[id]
    }

    /// All steps, each after its premises.
    pub fn steps(&self) -> impl DoubleEndedIterator<Item = (StepId, &Step)> + ExactSizeIterator {
        self.graph.node_indices().map(|id| (id, &self.graph[id]))
    }

    /// The premises of a step, in the order of its rule's figure.
    pub fn premises(&self, id: StepId) -> Vec<&Premise> {
        // Edges are listed newest first.
        let mut premises: Vec<_> =
            self.graph.edges_directed(id, Direction::Incoming).map(|edge| edge.weight()).collect();
        premises.reverse();
        premises
    }

    /// Follows first premises back to a step that has none. For a clause of the input, that is its statement.
    pub fn source(&self, mut id: StepId) -> StepId {
        // Edges are listed newest first.
        while let Some(first) = self.graph.neighbors_directed(id, Direction::Incoming).last() {
            id = first;
        }
        id
    }

    /// The atoms `\+ A` that `Failure` steps conclude. A closure must show that they hold.
    pub fn failures(&self) -> impl Iterator<Item = Term> {
        self.atoms_by(Rule::Failure)
    }

    /// The atoms that the steps of a rule without premises conclude.
    pub fn atoms_by(&self, rule: Rule) -> impl Iterator<Item = Term> {
        let steps = self.steps().filter(move |(_, step)| step.rule == rule);
        steps.filter_map(|(_, step)| Some(step.clause()?.first()?.atom()))
    }

    /// The derivation without the steps that `roots` do not need, and the ids of the roots in it.
    pub fn needed_for(self, roots: &[StepId]) -> (Derivation, Vec<StepId>) {
        let is_needed = self.ancestors(roots.iter().copied());
        if !is_needed.contains(&false) {
            return (self, roots.into());
        }
        let mut needed = Derivation::default();
        let mut new_ids = vec![StepId::end(); is_needed.len()];
        for (id, step) in self.steps().filter(|(id, _)| is_needed[id.index()]) {
            let premises =
                self.premises(id).into_iter().map(|old| Premise { step: new_ids[old.step.index()], ..old.clone() });
            new_ids[id.index()] = needed.add(step.rule.clone(), step.content.clone(), premises);
        }
        (needed, roots.iter().map(|root| new_ids[root.index()]).collect())
    }

    /// For each step, whether one of `roots` is it or depends on it.
    pub fn ancestors(&self, roots: impl IntoIterator<Item = StepId>) -> Vec<bool> {
        let mut used = vec![false; self.graph.node_count()];
        let mut pending: Vec<StepId> = roots.into_iter().collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut used[id.index()], true) {
                pending.extend(self.graph.neighbors_directed(id, Direction::Incoming));
            }
        }
        used
    }
}
