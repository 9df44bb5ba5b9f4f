//! A proof without the steps that a course does not know: no bare instances, and resolutions for modus ponens.
//!
//! Each step of the old proof is stood for by a new one that subsumes it. The checker sees the new inferences too.

use rustc_hash::FxHashMap;

use super::{Bindings, Inference, is_same};
use crate::check;
use crate::evidence::{Content, Derivation, Premise, Rule, StepId};
use crate::logic::{Bank, Clause, Literal, Substitution, Terms};

/// A rule with more subgoals stays one step, as its resolvents would take quadratic room.
const LONGEST_RULE: usize = 100;

pub struct Recast {
    pub bank: Bank,
    pub derivation: Derivation,
    pub conclusions: Vec<StepId>,
}

struct Recaster<'a> {
    old: &'a Derivation,
    new: Derivation,
    terms: &'a mut Terms,
    /// For each old step, the new one and what takes that to the old.
    stand_ins: FxHashMap<StepId, (StepId, Substitution)>,
}

/// The steps that `conclusions` need. Modus ponens stays if the proof `keeps_rules`.
pub fn recast(old: &Derivation, conclusions: &[StepId], keeps_rules: bool, bank: &Bank) -> Recast {
    let (used, mut bank) = (old.ancestors(conclusions.iter().copied()), bank.clone());
    let mut recaster =
        Recaster { old, new: Derivation::default(), terms: &mut bank.terms, stand_ins: FxHashMap::default() };
    let ends = (|| {
        for (id, _) in old.steps().filter(|(id, _)| used[id.index()]) {
            let stand_in = recaster.step(id, keeps_rules)?;
            recaster.stand_ins.insert(id, stand_in);
        }
        conclusions.iter().map(|&id| recaster.conclusion(id)).collect::<Option<Vec<StepId>>>()
    })();
    let derivation = recaster.new;
    match ends.filter(|_| check::inferences(&derivation, &mut bank).is_ok()) {
        Some(conclusions) => Recast { bank, derivation, conclusions },
        None => {
            debug_assert!(false, "a checked proof can be recast");
            Recast { bank, derivation: old.clone(), conclusions: conclusions.into() }
        }
    }
}

impl Recaster<'_> {
    fn instance(&mut self, literal: Literal, substitution: &Substitution) -> Literal {
        literal.with_atom(substitution.apply(self.terms, literal.atom()))
    }

    /// The same use of the stand-in.
    fn premise(&mut self, old: &Premise) -> Option<Premise> {
        let (step, first) = self.stand_ins[&old.step].clone();
        let clauses = self.new.step(step).clause().zip(self.old.step(old.step).clause());
        let Some((new, written)) = clauses.filter(|(new, written)| new != written || !first.0.is_empty()) else {
            return Some(Premise { step, ..old.clone() });
        };
        let (new, acted) = (new.clone(), old.literal.map(|place| written[place]));
        let variables = new.variables(self.terms).into_iter();
        let substitution = variables.map(|var| (var, old.substitution.apply(self.terms, first.get(var)))).collect();
        let literal = match acted {
            Some(acted) => Some(new.iter().position(|&own| is_same(self.instance(own, &first), acted, self.terms))?),
            None => None,
        };
        Some(Premise { step, literal, substitution })
    }

    fn step(&mut self, id: StepId, keeps_rules: bool) -> Option<(StepId, Substitution)> {
        let step = self.old.step(id);
        let premises: Vec<Premise> =
            self.old.premises(id).iter().map(|old| self.premise(old)).collect::<Option<_>>()?;
        let first = premises.first().and_then(|first| self.new.step(first.step).clause()).map(|clause| clause.len());
        let rule = match (&step.rule, step.clause()) {
            (Rule::Instance, Some(clause)) if first == Some(clause.len()) => {
                return Some((premises[0].step, premises[0].substitution.clone()));
            }
            (Rule::Instance, _) => Rule::Factoring,
            (Rule::ModusPonens, Some(clause)) if !keeps_rules && first <= Some(LONGEST_RULE) => {
                return self.resolutions(&premises, clause);
            }
            (rule, _) => rule.clone(),
        };
        Some((self.new.add(rule, step.content.clone(), premises), Substitution::default()))
    }

    /// Resolves a rule with its facts one by one. The old step's instances say which fact is for which subgoal.
    fn resolutions(&mut self, premises: &[Premise], conclusion: &Clause) -> Option<(StepId, Substitution)> {
        let (mut step, mut clause) = (premises[0].step, self.new.step(premises[0].step).clause()?.clone());
        let mut to_old = premises[0].substitution.clone();
        for premise in &premises[1..] {
            let fact = self.new.step(premise.step).clause()?.clone();
            let settled = self.instance(fact[0], &premise.substitution).negated();
            let Some(place) = clause.iter().position(|&literal| self.instance(literal, &to_old) == settled) else {
                continue;
            };
            let inference = Inference::resolution([(&clause, place), (&fact, 0)], self.terms)?;
            // The old substitutions unify the two as well, so they are instances of the most general one.
            let mut bindings = Bindings::default();
            let (_, renaming) = bindings.apart(&inference.clause, self.terms);
            for (_, &literal) in clause.iter().enumerate().filter(|entry| entry.0 != place) {
                let general = inference.premises[0].2.apply(self.terms, literal.atom());
                let (general, old) = (renaming.apply(self.terms, general), to_old.apply(self.terms, literal.atom()));
                bindings.unify(general, old, self.terms).then_some(())?;
            }
            (to_old, clause) = (bindings.substitution(&renaming, self.terms), inference.clause.clone());
            step = inference.add_to(&mut self.new, &[step, premise.step]);
        }
        clause.iter().all(|&literal| conclusion.contains(&self.instance(literal, &to_old))).then_some((step, to_old))
    }

    /// An answer stays the one that is reported, even where its stand-in says more.
    fn conclusion(&mut self, id: StepId) -> Option<StepId> {
        let (premise, old) = (self.premise(&Premise::plain(id))?, self.old.step(id).clause()?);
        if Bindings::are_variants(self.new.step(premise.step).clause()?, old, self.terms) {
            return Some(premise.step);
        }
        Some(self.new.add(Rule::Instance, Content::Clause(old.clone()), [premise]))
    }
}
