//! Building derivations from what an engine remembers.
//!
//! An engine builds no proof while it searches. Afterwards it can give, for any atom that it derived, a `Reason`: the
//! rule, and the atoms that solved the rule's subgoals. Following reasons down to the facts gives a proof by modus
//! ponens. The substitutions, which the checker needs, are found again by unification.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::Request;
use super::atoms::unit;
use super::program::Program;
use super::rules::{BUILT_IN, RuleId};
use crate::evidence::{Answer, Content, Derivation, End, Finding, Premise, Rule, StepId};
use crate::logic::{Bank, Builtin, Clause, ClauseId, Meter, Stop, Substitution, Term, Terms, Unifier, Var};

/// Why an atom holds: it follows by `rule` from `premises`, one for each subgoal in order. The variables of each atom
/// are numbered from 0.
pub struct Reason<K> {
    pub atom: Term,
    pub rule: RuleId,
    pub premises: Vec<K>,
}

/// What an engine remembers of the atoms that it has derived, each of which it knows by a key of type `K`.
pub trait Provenance<K> {
    fn atom(&self, bank: &mut Bank, key: K) -> Term;
    fn explain(&mut self, bank: &mut Bank, key: K) -> Reason<K>;
}

/// Builds proofs for atoms that an engine knows by keys of type `K`.
pub struct ProofBuilder<'a, K> {
    program: &'a Program<'a>,
    pub derivation: Derivation,
    /// The atom of each key that is proved, and its step.
    pub proved: FxHashMap<K, (Term, StepId)>,
    /// The step that states each rule used so far.
    assumed: FxHashMap<RuleId, StepId>,
    unifier: Unifier,
    meter: Meter,
}

impl<'a, K: Copy + Eq + Hash> ProofBuilder<'a, K> {
    pub fn new(program: &'a Program, meter: Meter) -> Self {
        ProofBuilder {
            program,
            derivation: Derivation::default(),
            proved: FxHashMap::default(),
            assumed: FxHashMap::default(),
            unifier: Unifier::default(),
            meter,
        }
    }

    /// Adds a proof of the atom `root` to the derivation, and returns its last step.
    pub fn prove(
        &mut self,
        bank: &mut Bank,
        root: K,
        explain: &mut impl FnMut(&mut Bank, K) -> Reason<K>,
    ) -> Result<StepId, Stop> {
        // No recursion, as a proof can be a million rules deep. A key comes off the stack twice: first without its
        // reason, and then with it, once its premises are proved.
        let mut pending = vec![(root, None)];
        while let Some((key, reason)) = pending.pop() {
            self.meter.spend(100)?;
            match reason {
                _ if self.proved.contains_key(&key) => {}
                None => {
                    let reason = explain(bank, key);
                    let premises = reason.premises.clone();
                    pending.push((key, Some(reason)));
                    pending.extend(premises.into_iter().rev().map(|premise| (premise, None)));
                }
                Some(reason) => {
                    let step = self.step(bank, &reason);
                    self.proved.insert(key, (reason.atom, step));
                }
            }
        }
        Ok(self.proved[&root].1)
    }

    /// Adds the step for a reason whose premises are proved.
    fn step(&mut self, bank: &mut Bank, reason: &Reason<K>) -> StepId {
        if reason.rule == BUILT_IN {
            let is_negation = matches!(bank.signature.builtin(bank.terms.symbol(reason.atom)), Some(Builtin::Fails(_)));
            let inference = if is_negation { Rule::Failure } else { Rule::Evaluation };
            return self.derivation.add(inference, Content::Clause(unit(reason.atom)), []);
        }
        let program = self.program;
        let clause = &program.task.clause(ClauseId(reason.rule)).clause;
        let assume = || self.derivation.add(Rule::Assumed(ClauseId(reason.rule)), Content::Clause(clause.clone()), []);
        let assumption = *self.assumed.entry(reason.rule).or_insert_with(assume);
        let conclusion = if reason.atom == program.falsum { Clause::default() } else { unit(reason.atom) };
        if *clause == conclusion {
            return assumption;
        }
        let substitutions = self.substitutions(reason, clause, &mut bank.terms);
        let steps = std::iter::once(assumption).chain(reason.premises.iter().map(|key| self.proved[key].1));
        let premises =
            steps.zip(substitutions).map(|(step, substitution)| Premise { step, literal: None, substitution });
        let inference = if reason.premises.is_empty() { Rule::Instance } else { Rule::ModusPonens };
        self.derivation.add(inference, Content::Clause(conclusion), premises)
    }

    /// The substitutions that make a step an exact modus ponens: for the rule's `clause`, and then for each premise.
    fn substitutions(&mut self, reason: &Reason<K>, clause: &Clause, terms: &mut Terms) -> Vec<Substitution> {
        let unifier = &mut self.unifier;
        unifier.reset();
        let head = (self.program.rule(reason.rule).head, reason.atom);
        let facts = reason.premises.iter().map(|key| self.proved[key].0);
        let body = self.program.body(reason.rule).iter().copied().zip(facts);

        // The conclusion and the facts share one side of the unifier, so each gets its own range of variables.
        let mut offset = 0;
        let mut ranges = Vec::new();
        for (pattern, atom) in std::iter::once(head).chain(body) {
            let count = unit(atom).variables(terms).len() as u32;
            let shifted = terms.map_vars(atom, &mut |var| Var(var.0 + offset).into());
            unifier.extend(terms, (pattern, 0), (shifted, 1));
            ranges.push(offset..offset + count);
            offset += count;
        }
        // The unifier numbers variables as it meets them. Those of the conclusion come first, and keep their numbers.
        let mut substitutions: Vec<Substitution> = Vec::with_capacity(ranges.len());
        for range in ranges {
            let binding = |number| (Var(number - range.start), unifier.instance(terms, Var(number).into(), 1));
            substitutions.push(range.clone().map(binding).collect());
        }
        // The conclusion is not a premise, so the rule takes its place.
        let variables = clause.variables(terms).into_iter().zip(0..);
        substitutions[0] =
            variables.map(|(var, number)| (var, unifier.instance(terms, Var(number).into(), 0))).collect();
        substitutions
    }
}

/// Turns the result of a search into a `Finding`: the proof of `refutation` if `⊥` was derived, and otherwise `end`
/// with as many of `answers` as the limits leave room to check and print. No answer may subsume another.
pub fn finding<K: Copy + Eq + Hash>(
    program: &Program,
    bank: &mut Bank,
    request: &Request,
    refutation: Option<K>,
    end: End,
    answers: impl IntoIterator<Item = K>,
    provenance: &mut impl Provenance<K>,
) -> Finding {
    let mut builder = ProofBuilder::new(program, request.limits.with_grace().meter());
    let share = request.limits.for_answers(4);
    if let Some(key) = refutation {
        let proof = builder.prove(bank, key, &mut |bank, key| provenance.explain(bank, key));
        return Finding { derivation: builder.derivation, ..proof.map_or_else(End::Stopped, End::Refuted).into() };
    }
    let mut found = Vec::new();
    for key in answers {
        // The first answer is the verdict, so it may take all that is left. The others get only a share.
        if found.len() == 1 {
            builder.meter = share.meter();
        }
        let step = if found.len() < request.proofs {
            builder.prove(bank, key, &mut |bank, key| provenance.explain(bank, key)).map(Some)
        } else {
            builder.meter.spend(20).map(|()| None)
        };
        match step {
            Ok(step) => found.push(Answer { clause: unit(provenance.atom(bank, key)), step }),
            Err(stop) if found.is_empty() => return End::Stopped(stop).into(),
            Err(_) => break,
        }
    }
    Finding { answers: found, derivation: builder.derivation, ..end.into() }
}
