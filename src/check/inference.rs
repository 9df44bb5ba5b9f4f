//! The rules that conclude a clause.
//!
//! Nearly all are checked in the same way. Apply each premise's substitution, and take out the literal that the rule
//! acts on. See that those literals fit the rule's figure, and that the conclusion keeps all the others. The conclusion
//! may have more literals than that, as a longer clause says less.

use rustc_hash::FxHashSet;

use super::checker::Introduced;
use super::instantiation::Instantiation;
use super::literal_set::{LiteralSet, is_same_literal};
use super::{CheckResult, Checker, require, wrong};
use crate::evidence::{Premise, Rule};
use crate::logic::stack::deep;
use crate::logic::{Literal, Symbol, Term, Terms};

impl Checker<'_> {
    /// The literals of a premise under its substitution.
    pub(super) fn instance(&mut self, premise: &Premise) -> CheckResult<Vec<Literal>> {
        let clause = self
            .derivation
            .step(premise.step)
            .clause()
            .ok_or_else(|| wrong("a premise is a formula where a clause is needed"))?;
        self.meter.spend(10 * clause.len() as u64)?;
        let mut instantiation = Instantiation::new(&premise.substitution);
        Ok(clause
            .iter()
            .map(|literal| literal.with_atom(instantiation.of(&mut self.bank.terms, literal.atom())))
            .collect())
    }

    /// The literal of a premise that the rule acts on, and the literals that differ from it, under the substitution.
    fn split_off_literal(&mut self, premise: &Premise) -> CheckResult<(Literal, Vec<Literal>)> {
        let mut rest = self.instance(premise)?;
        let index = premise
            .literal
            .filter(|&index| index < rest.len())
            .ok_or_else(|| wrong("it names no literal of a premise"))?;
        let literal = rest.remove(index);
        rest.retain(|&other| !is_same_literal(&self.bank.terms, other, literal));
        Ok((literal, rest))
    }

    /// The sides of a literal, which must be an equation of this sign.
    fn equation(&self, literal: Literal, positive: bool) -> CheckResult<[Term; 2]> {
        match self.bank.terms.sides(literal.atom()) {
            Some(sides) if literal.is_positive() == positive => Ok(sides),
            _ => Err(wrong("the literal that it acts on is no equation of the right sign")),
        }
    }

    /// Requires that the conclusion has each of the literals.
    pub(super) fn require_kept(&self, conclusion: &LiteralSet, literals: &[Literal]) -> CheckResult {
        require(
            literals.iter().all(|&literal| conclusion.has(&self.bank.terms, literal)),
            "a literal of a premise is missing from it",
        )
    }

    /// Checks a step that concludes a clause.
    pub(super) fn clause_step(&mut self, rule: &Rule, clause: &[Literal], premises: &[&Premise]) -> CheckResult {
        let conclusion = &LiteralSet::new(&self.bank.terms, clause);
        match (rule, premises) {
            (Rule::Clausification, [formula]) => self.clausification(formula, conclusion),
            (Rule::Instance | Rule::Factoring, [premise]) => {
                let instance = self.instance(premise)?;
                self.require_kept(conclusion, &instance)
            }
            (Rule::Resolution | Rule::SubsumptionResolution, [first, second]) => {
                self.resolution(first, second, conclusion)
            }
            (Rule::ModusPonens, [rule, facts @ ..]) => self.modus_ponens(rule, facts, conclusion),
            (Rule::Paramodulation | Rule::Superposition | Rule::Demodulation, [into, from]) => {
                self.paramodulation(into, from, clause, conclusion)
            }
            (Rule::EqualityResolution, [premise]) => self.equality_resolution(premise, conclusion),
            (Rule::EqualityFactoring, [premise]) => self.equality_factoring(premise, clause, conclusion),
            (Rule::Distinct, []) => self.distinct(clause),
            (Rule::Evaluation | Rule::Failure, []) => self.builtin_step(rule, clause),
            (Rule::Search, []) => self.search_step(clause),
            (Rule::Call, _) => self.call_step(clause, premises),
            (Rule::TermDefinition, []) => self.term_definition(clause),
            (Rule::SplitComponent, [definition]) => self.split_component(definition, conclusion),
            (Rule::Split, [whole, definitions @ ..]) => self.split(whole, definitions, conclusion),
            (Rule::UnitPropagation, _) => self.unit_propagation(clause, premises),
            _ => Err(wrong("its rule does not give a clause from such premises")),
        }
    }

    fn resolution(&mut self, first: &Premise, second: &Premise, conclusion: &LiteralSet) -> CheckResult {
        let (first_literal, first_rest) = self.split_off_literal(first)?;
        let (second_literal, second_rest) = self.split_off_literal(second)?;
        require(
            is_same_literal(&self.bank.terms, first_literal, second_literal.negated()),
            "the unifier does not make the two literals complementary",
        )?;
        self.require_kept(conclusion, &first_rest)?;
        self.require_kept(conclusion, &second_rest)
    }

    fn modus_ponens(&mut self, rule: &Premise, facts: &[&Premise], conclusion: &LiteralSet) -> CheckResult {
        let mut refuted = LiteralSet::default();
        for fact in facts {
            let [fact] = self.instance(fact)?[..] else {
                return Err(wrong("a premise after the first is no unit clause"));
            };
            refuted.add(&self.bank.terms, fact.negated());
        }
        let mut rest = self.instance(rule)?;
        rest.retain(|&literal| !refuted.has(&self.bank.terms, literal));
        self.require_kept(conclusion, &rest)
    }

    /// Each literal of `into` must be in the conclusion, either as it is or rewritten by the equation of `from`.
    fn paramodulation(
        &mut self,
        into: &Premise,
        from: &Premise,
        clause: &[Literal],
        conclusion: &LiteralSet,
    ) -> CheckResult {
        let (equation, rest) = self.split_off_literal(from)?;
        let equation = self.equation(equation, true)?;
        self.require_kept(conclusion, &rest)?;
        for old in self.instance(into)? {
            let terms = &self.bank.terms;
            if conclusion.has(terms, old) {
                continue;
            }
            self.meter.spend(10 * clause.len() as u64)?;
            let alike = |a, b| differ_only_by(terms, equation, a, b, &mut FxHashSet::default());
            let is_rewritten = |new: &Literal| {
                let is_mirrored = terms
                    .sides(old.atom())
                    .zip(terms.sides(new.atom()))
                    .is_some_and(|([s, t], [u, v])| alike(s, v) && alike(t, u));
                new.is_positive() == old.is_positive() && (is_mirrored || alike(old.atom(), new.atom()))
            };
            require(
                clause.iter().any(is_rewritten),
                "a literal of its first premise is changed by more than the equation",
            )?;
        }
        Ok(())
    }

    fn equality_resolution(&mut self, premise: &Premise, conclusion: &LiteralSet) -> CheckResult {
        let (literal, rest) = self.split_off_literal(premise)?;
        let [s, t] = self.equation(literal, false)?;
        require(s == t, "the unifier does not make the two sides the same")?;
        self.require_kept(conclusion, &rest)
    }

    /// The dropped literal `s = t` implies `t ≠ u ∨ s = u`. So the conclusion must have those two for some `u`, with
    /// each equation read in either direction.
    fn equality_factoring(&mut self, premise: &Premise, clause: &[Literal], conclusion: &LiteralSet) -> CheckResult {
        let (literal, rest) = self.split_off_literal(premise)?;
        let [l, r] = self.equation(literal, true)?;
        self.require_kept(conclusion, &rest)?;
        let terms = &mut self.bank.terms;
        let kept: Vec<[Term; 2]> =
            clause.iter().filter(|other| other.is_positive()).filter_map(|other| terms.sides(other.atom())).collect();
        let mut pairings = kept.into_iter().flat_map(|[a, b]| [[l, r, a, b], [l, r, b, a], [r, l, a, b], [r, l, b, a]]);
        let is_factored = pairings.any(|[s, t, same, u]| {
            let condition = Literal::new(false, terms.app(Symbol::EQUALS, &[t, u]));
            s == same && (t == u || conclusion.has(terms, condition))
        });
        require(is_factored, "it lacks the disequation or the equation that equality factoring gives")
    }

    fn distinct(&self, clause: &[Literal]) -> CheckResult {
        let [literal] = *clause else { return Err(wrong("it is no unit clause")) };
        let terms = &self.bank.terms;
        let as_constant = |side: Term| (!side.is_var() && terms.arity(side) == 0).then(|| terms.symbol(side));
        let [a, b] = self.equation(literal, false)?.map(as_constant);
        require(
            a.zip(b).is_some_and(|(a, b)| self.given.distinct.reason(a, b).is_some()),
            "nothing says that these two are distinct",
        )
    }

    fn term_definition(&mut self, clause: &[Literal]) -> CheckResult {
        let [literal] = *clause else { return Err(wrong("it is no unit clause")) };
        let [body, name] = self.equation(literal, true)?;
        let parameters = self.parameters(name)?;
        let mut is_determined = true;
        self.bank.terms.for_each_var(body, |var| is_determined &= parameters.contains(&var));
        require(is_determined, "the definition has a variable that its name lacks")?;
        self.note_term(body);
        self.introduce(self.bank.terms.symbol(name), Introduced::Name)
    }
}

/// Whether `a` and `b` differ only in places where one has `l` and the other has `r`. `accepted` remembers large pairs
/// of subterms, so that each is compared once.
fn differ_only_by(terms: &Terms, [l, r]: [Term; 2], a: Term, b: Term, accepted: &mut FxHashSet<[Term; 2]>) -> bool {
    const LARGEST_UNREMEMBERED: u32 = 64;
    if a == b || [a, b] == [l, r] || [a, b] == [r, l] {
        return true;
    }
    if a.is_var() || b.is_var() || terms.symbol(a) != terms.symbol(b) {
        return false;
    }
    // A pair met before has been accepted, since the first rejection ends the whole comparison.
    if terms.size(a) > LARGEST_UNREMEMBERED && !accepted.insert([a, b]) {
        return true;
    }
    terms.args(a).iter().zip(terms.args(b)).all(|(&a, &b)| deep(|| differ_only_by(terms, [l, r], a, b, accepted)))
}
