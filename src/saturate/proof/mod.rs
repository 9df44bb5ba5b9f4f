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
use crate::sat;
use crate::saturate::clauses::arena::{replace_at, sides_from, subterm_at};
use crate::saturate::clauses::draft::{Action, Assumptions, Draft, Id, Inference, unite};

/// A clause of the search, with the step that concludes it.
#[derive(Clone, Debug)]
struct Derived {
    step: StepId,
    /// The literals as the search had them. The step's clause has them without repeats, and then the negated
    /// assumptions.
    literals: Vec<Literal>,
    assumptions: Assumptions,
    /// What the step calls each variable, if it is an input clause with names of its own. Otherwise empty.
    names: Vec<Var>,
}

/// The proposition that names a split component, and the step that defines it.
#[derive(Clone, Copy, Debug)]
struct NameDefinition {
    atom: Term,
    step: StepId,
}

/// Writes the derivation of some of a finished search's clauses.
///
/// [`Replay::derive`] collects the ancestors of the clauses that are asked for, and goes through them oldest first. For
/// each it applies the steps of the history again. So the history `[Resolution, Rewrite, Rewrite]` becomes three steps
/// of the derivation, each with its clause and its substitutions. Ancestors that several calls share are derived once.
pub struct Replay<'a> {
    space: &'a mut Workspace,
    store: &'a Store,
    splitter: &'a mut Splitter,
    /// Whether to call superposition and rewriting paramodulation, as a course does.
    is_classroom: bool,
    bank: &'a mut Bank,
    task: &'a Task<'a>,
    meter: Meter,
    pub derivation: Derivation,
    /// The stored clauses that have been derived.
    done: FxHashMap<Id, Derived>,
    /// By the name of a component.
    definitions: FxHashMap<u32, NameDefinition>,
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
        // A clause is younger than its premises, so the order of ids is one in which to derive them.
        for id in self.underived_ancestors(roots)? {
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

    /// The `roots` and their ancestors, except those that have been derived already.
    fn underived_ancestors(&mut self, roots: &[Id]) -> Result<BTreeSet<Id>, Stop> {
        let mut needed = BTreeSet::new();
        let mut pending = roots.to_vec();
        while let Some(id) = pending.pop() {
            self.meter.tick()?;
            if !self.done.contains_key(&id) && needed.insert(id) {
                let history = self.store.history(id);
                if history[0].action.has_main_premise() {
                    pending.push(history[0].main.clause);
                }
                pending
                    .extend(history.iter().filter(|step| step.action.has_side_premise()).map(|step| step.side.clause));
            }
        }
        Ok(needed)
    }

    #[cfg(feature = "tuning")]
    pub fn has_derived(&self, id: Id) -> bool {
        self.done.contains_key(&id)
    }

    /// The literals of a stored clause.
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
                let rule = if first.action == Action::Distinct { Rule::Distinct } else { Rule::TermDefinition };
                self.conclude(rule, literals, [])
            }
            Action::Component => self.component(id, first.main.clause),
            _ => self.done[&first.main.clause].clone(),
        }
    }

    /// Applies one step of a history to the clause so far.
    fn apply(&mut self, main: Derived, inference: Inference) -> Derived {
        let side =
            if inference.action.has_side_premise() { self.done[&inference.side.clause].clone() } else { main.clone() };
        let rule = match inference.action {
            Action::Input | Action::Definition | Action::Distinct | Action::Component | Action::Copy => return main,
            Action::Tidy => return self.tidy(main),
            Action::SubsumptionResolution => return self.cut(&main, &side, inference.main.literal as usize),
            Action::Rewrite => {
                let rule = if self.is_classroom { Rule::Paramodulation } else { Rule::Demodulation };
                return self.rewrite(rule, &main, &side, inference);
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

    /// The conclusion of an inference that the search has made. Its unifier stays in the workspace.
    fn infer_again(&mut self, application: Application) -> Vec<Literal> {
        let mut literals = Vec::new();
        application.unify(&self.space.terms, &mut self.space.unifier);
        application.conclude(&mut self.space.terms, &mut self.space.unifier, &mut literals);
        literals
    }

    fn generate(&mut self, rule: Rule, main: &Derived, side: &Derived, inference: Inference) -> Derived {
        let literals = self.infer_again(Application { inference, main: &main.literals, side: &side.literals });
        let mut premises = vec![(main, self.premise(main, Some(inference.main.literal as usize), unified(MAIN)))];
        if inference.action.has_side_premise() {
            premises.push((side, self.premise(side, Some(inference.side.literal as usize), unified(SIDE))));
        }
        self.conclude(rule, literals, premises)
    }

    /// Instantiation by a trigger. The clause with the ground term is no premise, so it is only loaded.
    fn instance(&mut self, main: &Derived, inference: Inference) -> Derived {
        let side = self.stored(inference.side.clause);
        let literals = self.infer_again(Application { inference, main: &main.literals, side: &side });
        let premise = self.premise(main, None, unified(MAIN));
        self.conclude(Rule::Instance, literals, [(main, premise)])
    }

    fn rewrite(&mut self, rule: Rule, main: &Derived, equation: &Derived, inference: Inference) -> Derived {
        let terms = &mut self.space.terms;
        let matcher = &mut self.space.subsumer.matcher;
        let index = inference.main.literal as usize;
        let offset = inference.main.offset;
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

    /// Subsumption resolution. The history does not say which literal of `side` clashes, so that is found again.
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

    /// Tidying, in steps that the checker knows: `t ≠ t` goes by equality resolution, `a = b` for distinct constants by
    /// resolution with `a ≠ b`, and the mirror image of another literal by an instance.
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

    /// A premise that cites a clause, and perhaps one of its literals, under the substitution that `value` gives.
    fn premise(
        &mut self,
        clause: &Derived,
        literal: Option<usize>,
        value: impl Fn(&mut Workspace, Var) -> Term,
    ) -> Premise {
        let variables = clause.literals.iter().copied().collect::<Clause>().variables(&self.space.terms);
        let bind = |var: Var| {
            let term = value(self.space, var);
            let name = clause.names.get(var.index()).copied().unwrap_or(var);
            (name, self.space.symbols.export(&self.space.terms, self.bank, term))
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

    /// The clause of a step, in the caller's bank: the literals without repeats, and then the negated assumptions.
    fn content(&mut self, literals: &[Literal], assumptions: &Assumptions) -> Content {
        let mut clause = self.space.symbols.export_clause(&self.space.terms, self.bank, &without_repeats(literals));
        clause.0.extend(assumptions.iter().map(|&assumption| self.proposition(sat::negated(assumption))));
        Content::Clause(clause)
    }
}

/// Where literal `index` of a clause stands in its step.
fn position(clause: &Derived, index: usize) -> usize {
    let first = clause.literals.iter().take_while(|&&literal| literal != clause.literals[index]).count();
    without_repeats(&clause.literals[..first]).len()
}

/// The substitution of a premise that is used as it stands.
fn unchanged(_: &mut Workspace, var: Var) -> Term {
    var.into()
}

/// The substitution that the last unification gave one premise.
fn unified(bank: Side) -> impl Fn(&mut Workspace, Var) -> Term {
    move |space, var| space.unifier.instance(&mut space.terms, var.into(), bank)
}

/// The substitution that the last match found.
fn matched(space: &mut Workspace, var: Var) -> Term {
    space.subsumer.matcher.get(var)
}
