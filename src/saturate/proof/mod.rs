//! Rebuilding a derivation from the histories of its clauses.
//!
//! The search recorded only rules and positions. Here the few clauses that matter are derived again, by the same
//! code, and this time each unifier and each rewrite step is written down.

mod cases;
mod propagation;

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::store::Store;
use super::rules::{Application, MAIN, SIDE};
use super::simplify::tidy::{plain_value, tidy};
use super::splitting::Splitter;
use super::workspace::Workspace;
use crate::evidence::{Content, Derivation, Premise, Rule, StepId};
use crate::logic::{Bank, Clause, ClauseId, Literal, Meter, Side, Stop, Task, Term, Var};
use crate::saturate::clauses::arena::{replace_at, sides_from, subterm_at};
use crate::saturate::clauses::draft::{Action, Assumptions, Draft, Id, Inference, unite};

/// A clause of the search, with the step that concludes it.
#[derive(Clone, Debug)]
struct Derived {
    step: StepId,
    /// As the search had them. The step has no repeats, and then the negated assumptions.
    literals: Vec<Literal>,
    assumptions: Assumptions,
    /// What the step calls the variables, if it is an input clause with names of its own.
    names: Vec<Var>,
}

pub struct Replay<'a> {
    space: &'a mut Workspace,
    store: &'a Store,
    splitter: &'a mut Splitter,
    is_classroom: bool,
    bank: &'a mut Bank,
    task: &'a Task<'a>,
    meter: Meter,
    pub derivation: Derivation,
    done: FxHashMap<Id, Derived>,
    /// For each name of a component: its proposition and the step that defines it.
    definitions: FxHashMap<u32, (Term, StepId)>,
}

fn without_repeats(literals: &[Literal]) -> Vec<Literal> {
    let mut seen = FxHashSet::default();
    literals.iter().copied().filter(|&literal| seen.insert(literal)).collect()
}

impl<'a> Replay<'a> {
    pub fn new(
        space: &'a mut Workspace,
        store: &'a Store,
        splitter: &'a mut Splitter,
        is_classroom: bool,
        bank: &'a mut Bank,
        task: &'a Task<'a>,
        meter: Meter,
    ) -> Replay<'a> {
        Replay {
            space,
            store,
            splitter,
            is_classroom,
            bank,
            task,
            meter,
            derivation: Derivation::default(),
            done: FxHashMap::default(),
            definitions: FxHashMap::default(),
        }
    }

    /// Derives the stored clauses `roots`, and returns their steps.
    pub fn derive(&mut self, roots: &[Id]) -> Result<Vec<StepId>, Stop> {
        let (mut needed, mut pending) = (BTreeSet::new(), roots.to_vec());
        while let Some(id) = pending.pop() {
            self.meter.tick()?;
            if !self.done.contains_key(&id) && needed.insert(id) {
                let history = self.store.history(id);
                pending.extend(history[0].action.has_main_premise().then_some(history[0].main.clause));
                pending
                    .extend(history.iter().filter(|step| step.action.has_side_premise()).map(|step| step.side.clause));
            }
        }
        // A clause is younger than its premises.
        for id in needed {
            let history = self.store.history(id);
            let mut clause = self.origin(id, history[0]);
            for inference in history {
                self.meter.spend(100 + 20 * clause.literals.len() as u64)?;
                clause = self.apply(clause, inference);
            }
            self.done.insert(id, clause);
        }
        Ok(roots.iter().map(|id| self.done[id].step).collect())
    }

    #[cfg(feature = "tuning")]
    pub fn has_derived(&self, id: Id) -> bool {
        self.done.contains_key(&id)
    }

    fn stored(&mut self, id: Id) -> Vec<Literal> {
        let mut draft = Draft::default();
        self.store.load(id, &self.space.symbols, &mut self.space.terms, &mut draft);
        draft.literals
    }

    /// The clause that a history starts from.
    fn origin(&mut self, id: Id, first: Inference) -> Derived {
        match first.action {
            Action::Input => {
                let input = ClauseId(first.main.clause);
                let clause = &self.task.clause(input).clause;
                let literals = self.space.symbols.import(self.bank, &mut self.space.terms, clause);
                let step = self.derivation.add(Rule::Assumed(input), Content::Clause(clause.clone()), []);
                Derived { step, literals, assumptions: Assumptions::new(), names: clause.variables(&self.bank.terms) }
            }
            Action::Definition | Action::Distinct => {
                let literals = self.stored(id);
                self.conclude(
                    if first.action == Action::Distinct { Rule::Distinct } else { Rule::TermDefinition },
                    literals,
                    [],
                )
            }
            Action::Component => self.component(id, first.main.clause),
            _ => self.done[&first.main.clause].clone(),
        }
    }

    fn apply(&mut self, main: Derived, inference: Inference) -> Derived {
        let side =
            if inference.action.has_side_premise() { self.done[&inference.side.clause].clone() } else { main.clone() };
        let rule = match inference.action {
            Action::Input | Action::Definition | Action::Distinct | Action::Component | Action::Copy => return main,
            Action::Tidy => return self.tidy(main),
            Action::Cut => return self.cut(&main, &side, inference.main.literal as usize),
            Action::Rewrite => {
                return self.rewrite(
                    if self.is_classroom { Rule::Paramodulation } else { Rule::Demodulation },
                    &main,
                    &side,
                    inference,
                );
            }
            Action::Instance => return self.instance(&main, inference),
            Action::Resolution => Rule::Resolution,
            Action::Factoring => Rule::Factoring,
            Action::Superposition if self.is_classroom => Rule::Paramodulation,
            Action::Superposition => Rule::Superposition,
            Action::EqualityResolution => Rule::EqualityResolution,
            Action::EqualityFactoring => Rule::EqualityFactoring,
        };
        self.generate(rule, &main, &side, inference)
    }

    fn generate(&mut self, rule: Rule, main: &Derived, side: &Derived, inference: Inference) -> Derived {
        let application = Application { inference, main: &main.literals, side: &side.literals };
        let mut literals = Vec::new();
        application.unify(&self.space.terms, &mut self.space.unifier);
        application.conclude(&mut self.space.terms, &mut self.space.unifier, &mut literals);
        let mut premises = vec![(main, self.premise(main, Some(inference.main.literal as usize), unified(MAIN)))];
        if inference.action.has_side_premise() {
            premises.push((side, self.premise(side, Some(inference.side.literal as usize), unified(SIDE))));
        }
        self.conclude(rule, literals, premises)
    }

    fn instance(&mut self, main: &Derived, inference: Inference) -> Derived {
        let (side, mut literals) = (self.stored(inference.side.clause), Vec::new());
        let application = Application { inference, main: &main.literals, side: &side };
        application.unify(&self.space.terms, &mut self.space.unifier);
        application.conclude(&mut self.space.terms, &mut self.space.unifier, &mut literals);
        let premise = self.premise(main, None, unified(MAIN));
        self.conclude(Rule::Instance, literals, [(main, premise)])
    }

    fn rewrite(&mut self, rule: Rule, main: &Derived, equation: &Derived, inference: Inference) -> Derived {
        let (terms, matcher) = (&mut self.space.terms, &mut self.space.subsumer.matcher);
        let (index, offset) = (inference.main.literal as usize, inference.main.offset);
        let [left, right] = sides_from(terms, equation.literals[0].atom(), inference.side.offset);
        let mut literals = main.literals.clone();
        let atom = literals[index].atom();
        matcher.matches(terms, left, subterm_at(terms, atom, offset));
        let result = matcher.apply(terms, right);
        literals[index] = literals[index].with_atom(replace_at(terms, atom, offset, result));
        let premises =
            [(main, self.premise(main, Some(index), unchanged)), (equation, self.premise(equation, Some(0), matched))];
        self.conclude(rule, literals, premises)
    }

    fn cut(&mut self, main: &Derived, side: &Derived, index: usize) -> Derived {
        let Workspace { terms, subsumer, .. } = &mut *self.space;
        let pattern = super::index::most_specific_first(terms, &side.literals);
        subsumer.recover_cut(terms, &pattern, &main.literals, index);
        let mut literals = main.literals.clone();
        let cut = literals.remove(index);
        let clashes = |literal: &Literal| {
            let instance = subsumer.matcher.apply(terms, literal.atom());
            let is_mirror = terms.sides(instance).is_some_and(|[s, t]| terms.sides(cut.atom()) == Some([t, s]));
            literal.is_positive() != cut.is_positive() && (instance == cut.atom() || is_mirror)
        };
        let clashing = side.literals.iter().position(clashes);
        let premises =
            [(main, self.premise(main, Some(index), unchanged)), (side, self.premise(side, clashing, matched))];
        self.conclude(Rule::SubsumptionResolution, literals, premises)
    }

    fn tidy(&mut self, mut clause: Derived) -> Derived {
        clause.literals = without_repeats(&clause.literals);
        let is_false = |space: &Workspace, literal: &Literal| {
            plain_value(&space.terms, &space.distinct, literal.atom()) == Some(!literal.is_positive())
        };
        while let Some(index) = clause.literals.iter().position(|literal| is_false(self.space, literal)) {
            let mut literals = clause.literals.clone();
            let gone = literals.remove(index);
            let main = (&clause, self.premise(&clause, Some(index), unchanged));
            clause = if gone.is_positive() {
                let distinct = self.conclude(Rule::Distinct, vec![gone.negated()], []);
                let side = (&distinct, self.premise(&distinct, Some(0), unchanged));
                self.conclude(Rule::Resolution, literals, [main, side])
            } else {
                self.conclude(Rule::EqualityResolution, literals, [main])
            };
        }
        let mut literals = clause.literals.clone();
        tidy(&self.space.terms, &self.space.distinct, &mut literals);
        if literals.len() == clause.literals.len() {
            return clause;
        }
        let premise = self.premise(&clause, None, unchanged);
        self.conclude(Rule::Instance, literals, [(&clause, premise)])
    }

    /// The use of a clause under the substitution that `value` gives.
    fn premise(
        &mut self,
        clause: &Derived,
        literal: Option<usize>,
        value: impl Fn(&mut Workspace, Var) -> Term,
    ) -> Premise {
        let variables = clause.literals.iter().copied().collect::<Clause>().variables(&self.space.terms);
        let bind = |var: Var| {
            let term = value(self.space, var);
            (
                clause.names.get(var.index()).copied().unwrap_or(var),
                self.space.symbols.export(&self.space.terms, self.bank, term),
            )
        };
        let substitution = variables.into_iter().map(bind).collect();
        Premise { step: clause.step, literal: literal.map(|index| position(clause, index)), substitution }
    }

    /// Adds a step. Its clause inherits the assumptions of its premises.
    fn conclude<'p>(
        &mut self,
        rule: Rule,
        literals: Vec<Literal>,
        premises: impl IntoIterator<Item = (&'p Derived, Premise)>,
    ) -> Derived {
        let mut assumptions = Assumptions::new();
        let inherit = |(clause, premise): (&Derived, Premise)| {
            unite(&mut assumptions, &clause.assumptions);
            premise
        };
        let premises: Vec<Premise> = premises.into_iter().map(inherit).collect();
        let content = self.content(&literals, &assumptions);
        Derived { step: self.derivation.add(rule, content, premises), literals, assumptions, names: Vec::new() }
    }

    fn content(&mut self, literals: &[Literal], assumptions: &Assumptions) -> Content {
        let mut clause = self.space.symbols.export_clause(&self.space.terms, self.bank, &without_repeats(literals));
        clause.0.extend(assumptions.iter().map(|assumption| self.proposition(assumption ^ 1)));
        Content::Clause(clause)
    }
}

/// Where literal `index` of a clause stands in its step.
fn position(clause: &Derived, index: usize) -> usize {
    let first = clause.literals.iter().take_while(|&&literal| literal != clause.literals[index]).count();
    without_repeats(&clause.literals[..first]).len()
}

fn unchanged(_: &mut Workspace, var: Var) -> Term {
    var.into()
}

fn unified(bank: Side) -> impl Fn(&mut Workspace, Var) -> Term {
    move |space, var| space.unifier.instance(&mut space.terms, var.into(), bank)
}

fn matched(space: &mut Workspace, var: Var) -> Term {
    space.subsumer.matcher.get(var)
}
