//! Recasting a proof without the steps that a textbook does not have.
//!
//! A step that only takes an instance is dropped, or becomes factoring if it merges literals. Modus ponens with `n`
//! facts becomes `n` resolutions. As resolution uses most general unifiers, a new step may say more than the old one
//! did. So each old step has a *stand-in*: a new step that subsumes it, with the substitution that takes the new clause
//! to the old. The checker verifies the new inferences too.

use rustc_hash::FxHashMap;

use super::{Bindings, Inference, is_same};
use crate::check;
use crate::evidence::{Content, Derivation, Premise, Rule, StepId};
use crate::logic::{Bank, Clause, Literal, Substitution, Terms};

/// A rule with more subgoals stays one step, as its resolvents would take quadratic room.
const LONGEST_RULE: usize = 100;

/// A recast proof, with a copy of the bank that has its new terms.
pub struct Recast {
    pub bank: Bank,
    pub derivation: Derivation,
    pub conclusions: Vec<StepId>,
}

/// The new step that takes the place of an old one.
#[derive(Clone)]
struct StandIn {
    step: StepId,
    /// Takes the new step's clause to the old one's.
    to_old: Substitution,
}

struct Recaster<'a> {
    old: &'a Derivation,
    new: Derivation,
    terms: &'a mut Terms,
    stand_ins: FxHashMap<StepId, StandIn>,
    keeps_rules: bool,
}

/// Recasts the steps that `conclusions` need. With `keeps_rules`, modus ponens stays as it is.
pub fn recast(old: &Derivation, conclusions: &[StepId], keeps_rules: bool, bank: &Bank) -> Recast {
    let mut bank = bank.clone();
    let mut recaster = Recaster {
        old,
        new: Derivation::default(),
        terms: &mut bank.terms,
        stand_ins: FxHashMap::default(),
        keeps_rules,
    };
    let new_conclusions = recaster.run(conclusions);
    let derivation = recaster.new;
    if let Some(conclusions) = new_conclusions
        && check::inferences(&derivation, &mut bank).is_ok()
    {
        return Recast { bank, derivation, conclusions };
    }
    debug_assert!(false, "a checked proof can be recast");
    Recast { bank, derivation: old.clone(), conclusions: conclusions.into() }
}

impl Recaster<'_> {
    /// Builds the new derivation, and returns its step for each of `conclusions`.
    fn run(&mut self, conclusions: &[StepId]) -> Option<Vec<StepId>> {
        let old = self.old;
        let is_used = old.ancestors(conclusions.iter().copied());
        for (id, _) in old.steps().filter(|(id, _)| is_used[id.index()]) {
            let stand_in = self.step(id)?;
            self.stand_ins.insert(id, stand_in);
        }
        conclusions.iter().map(|&id| self.conclusion(id)).collect()
    }

    fn instance(&mut self, literal: Literal, substitution: &Substitution) -> Literal {
        literal.with_atom(substitution.apply(self.terms, literal.atom()))
    }

    /// The premise that uses the stand-in as `old` used the old step.
    fn premise(&mut self, old: &Premise) -> Option<Premise> {
        let StandIn { step, to_old } = self.stand_ins[&old.step].clone();
        let clauses = self.new.step(step).clause().zip(self.old.step(old.step).clause());
        let Some((new, written)) = clauses.filter(|(new, written)| new != written || !to_old.0.is_empty()) else {
            return Some(Premise { step, ..old.clone() });
        };
        let new = new.clone();
        let acted = old.literal.map(|place| written[place]);
        let variables = new.variables(self.terms).into_iter();
        let substitution = variables.map(|var| (var, old.substitution.apply(self.terms, to_old.get(var)))).collect();
        let literal = match acted {
            Some(acted) => {
                Some(new.iter().position(|&literal| is_same(self.instance(literal, &to_old), acted, self.terms))?)
            }
            None => None,
        };
        Some(Premise { step, literal, substitution })
    }

    /// Makes the stand-in for an old step whose premises have theirs.
    fn step(&mut self, id: StepId) -> Option<StandIn> {
        let step = self.old.step(id);
        let premises: Vec<Premise> =
            self.old.premises(id).iter().map(|old| self.premise(old)).collect::<Option<_>>()?;
        let first_length =
            premises.first().and_then(|first| self.new.step(first.step).clause()).map(|clause| clause.len());
        let rule = match (&step.rule, step.clause()) {
            (Rule::Instance, Some(clause)) if first_length == Some(clause.len()) => {
                return Some(StandIn { step: premises[0].step, to_old: premises[0].substitution.clone() });
            }
            (Rule::Instance, _) => Rule::Factoring,
            (Rule::ModusPonens, Some(clause)) if !self.keeps_rules && first_length <= Some(LONGEST_RULE) => {
                return self.resolutions(&premises, clause);
            }
            (rule, _) => rule.clone(),
        };
        Some(StandIn { step: self.new.add(rule, step.content.clone(), premises), to_old: Substitution::default() })
    }

    /// Resolves a rule with its facts one by one. The old step's instances say which fact is for which subgoal.
    fn resolutions(&mut self, premises: &[Premise], conclusion: &Clause) -> Option<StandIn> {
        let mut step = premises[0].step;
        let mut clause = self.new.step(step).clause()?.clone();
        let mut to_old = premises[0].substitution.clone();
        for premise in &premises[1..] {
            let fact = self.new.step(premise.step).clause()?.clone();
            let subgoal = self.instance(fact[0], &premise.substitution).negated();
            // Equal subgoals have merged, so an earlier fact may have resolved this one.
            let Some(place) = clause.iter().position(|&literal| self.instance(literal, &to_old) == subgoal) else {
                continue;
            };
            let inference = Inference::resolution([(&clause, place), (&fact, 0)], self.terms)?;
            // The old substitutions unify the two as well, so they are instances of the most general one.
            let mut bindings = Bindings::default();
            let (_, renaming) = bindings.apart(&inference.clause, self.terms);
            let (_, _, unifier) = &inference.premises[0];
            for (_, &literal) in clause.iter().enumerate().filter(|&(other, _)| other != place) {
                let general = unifier.apply(self.terms, literal.atom());
                let general = renaming.apply(self.terms, general);
                let old = to_old.apply(self.terms, literal.atom());
                if !bindings.unify(general, old, self.terms) {
                    return None;
                }
            }
            to_old = bindings.substitution(&renaming, self.terms);
            clause = inference.clause.clone();
            step = inference.add_to(&mut self.new, &[step, premise.step]);
        }
        let subsumes = clause.iter().all(|&literal| conclusion.contains(&self.instance(literal, &to_old)));
        subsumes.then_some(StandIn { step, to_old })
    }

    /// The new step for a conclusion. An answer must stay the one that is reported, so if its stand-in says more, an
    /// instance of that is added.
    fn conclusion(&mut self, id: StepId) -> Option<StepId> {
        let premise = self.premise(&Premise::plain(id))?;
        let old = self.old.step(id).clause()?;
        if Bindings::are_variants(self.new.step(premise.step).clause()?, old, self.terms) {
            return Some(premise.step);
        }
        Some(self.new.add(Rule::Instance, Content::Clause(old.clone()), [premise]))
    }
}
