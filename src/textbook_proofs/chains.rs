//! Setting out a proof of unit equations as lemmas, each proved by a chain of rewritings `a = b = c`.
//!
//! 1. Each derived equation gets a chain. If paramodulation into `s = t` gives `l = r`, the chain is `l = s = t = r`:
//!    the middle link cites `s = t`, and the outer ones cite the other parent.
//! 2. The steps on the negated goal, read backward from the empty clause, grow one last chain in the same way.
//! 3. A link that cites an equation used only once is replaced by that equation's own chain, as long as the result
//!    stays short and its terms small. The equations that are still cited are the lemmas.
//! 4. `shortcut` looks for plainer chains, after which step 3 is repeated.
//!
//! The checker verifies the result.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Recast;
use super::chain_operations::{cost, embedded, joined, reversed, single_link, trivial, without_detours};
use super::paths::{replace_at, rewritten_paths, subterm_at};
use super::shortcut::{Equation, shortcut};
use crate::check;
use crate::evidence::{Chain, Derivation, Link, Premise, Rule, StepId};
use crate::logic::{Term, Terms, sort};

/// Inlining stops before a chain would have more links than this.
const LONGEST_CHAIN: usize = 10;
/// A proof with a larger equation is not set out in chains.
const LARGEST_EQUATION: u32 = 1_000;
/// How often shortcuts are looked for.
const SHORTCUT_ROUNDS: usize = 2;
/// The work for the shortcut of one chain, and for all shortcuts together.
const WORK_PER_CHAIN: u32 = 1_000_000;
const WORK_IN_ALL: u32 = 3_000_000;
/// A shortcut may use the axioms and this many of the smallest earlier lemmas.
const LEMMAS_TRIED: usize = 8;

/// A proof in chains. A link's equation is numbered by counting the `axioms`, and then the `chains`.
pub struct Equational {
    pub axioms: Vec<StepId>,
    /// The disequation that the last chain contradicts.
    pub goal: StepId,
    pub chains: Vec<Chain>,
}

/// The chains while they are being made. Until `numbered_chains`, an equation is known by the index of its step.
struct Chainer<'a> {
    derivation: &'a Derivation,
    terms: &'a mut Terms,
    chains: FxHashMap<usize, Chain>,
    /// The steps that have chains, in the order of the proof. The last is the empty clause, which has the goal's chain.
    derived: Vec<usize>,
}

/// `None` unless the proof is a refutation in which every clause is one equation or disequation.
pub fn in_chains(Recast { bank, derivation, conclusions }: &mut Recast) -> Option<Equational> {
    let [end] = conclusions[..] else { return None };
    let mut chainer = Chainer { derivation, terms: &mut bank.terms, chains: FxHashMap::default(), derived: Vec::new() };
    let axioms = chainer.chain_equations(end)?;
    if !derivation.step(end).clause()?.is_empty() {
        return None;
    }
    let (goal, last) = chainer.goal_chain(end)?;
    chainer.add(end, last);

    let stated: Vec<[Term; 2]> = axioms.iter().map(|&id| chainer.sides(&Premise::plain(id))).collect::<Option<_>>()?;
    let equations: Vec<Equation> =
        axioms.iter().zip(&stated).map(|(id, &sides)| Equation { number: id.index(), sides }).collect();
    let mut work = WORK_IN_ALL;
    chainer.inline_lemmas()?;
    for _ in 0..SHORTCUT_ROUNDS {
        chainer.take_shortcuts(&equations, &mut work);
        chainer.inline_lemmas()?;
    }

    let chains = chainer.numbered_chains(&axioms);
    let verdict = check::chains(&stated, &chains, chainer.sides(&Premise::plain(goal))?, chainer.terms);
    debug_assert_eq!(verdict, Ok(()));
    verdict.is_ok().then_some(Equational { axioms, goal, chains })
}

impl Chainer<'_> {
    fn add(&mut self, step: StepId, chain: Chain) {
        self.chains.insert(step.index(), chain);
        self.derived.push(step.index());
    }

    /// Gives a chain to each derived equation before `end`, and returns the other equations, which are the axioms.
    fn chain_equations(&mut self, end: StepId) -> Option<Vec<StepId>> {
        let derivation = self.derivation;
        let mut axioms = Vec::new();
        for (id, step) in derivation.steps().filter(|(id, step)| *id != end && step.clause().is_some()) {
            let [literal] = step.clause()?[..] else { return None };
            let sides = self.terms.sides(literal.atom())?;
            if self.terms.size(literal.atom()) > LARGEST_EQUATION {
                return None;
            }
            match step.rule {
                _ if !literal.is_positive() => {}
                Rule::Clausification | Rule::TermDefinition => axioms.push(id),
                _ => {
                    let chain = self.lemma_chain(id, sides)?;
                    self.add(id, chain);
                }
            }
        }
        Some(axioms)
    }

    /// The sides of a premise's equation or disequation, under the premise's substitution.
    fn sides(&mut self, premise: &Premise) -> Option<[Term; 2]> {
        let atom = self.derivation.step(premise.step).clause()?.first()?.atom();
        Some(self.terms.sides(atom)?.map(|side| premise.substitution.apply(self.terms, side)))
    }

    /// The chain from `a` to `b`, if they differ only by the equation `from`. It has a link for each place where they
    /// do.
    fn rewriting(&mut self, a: Term, b: Term, from: &Premise) -> Option<Chain> {
        let equation = self.sides(from)?;
        let mut chain = trivial(a);
        for path in rewritten_paths(a, b, equation, self.terms)? {
            chain.terms.push(replace_at(chain.ends()[1], &path, subterm_at(b, &path, self.terms), self.terms));
            chain.links.push(Link { equation: from.step.index(), path });
        }
        Some(chain)
    }

    /// The chain from `l` to `r` by way of `middle`, whose ends the equation `from` rewrites to `l` and `r`.
    fn around(&mut self, [l, r]: [Term; 2], middle: Chain, from: &Premise) -> Option<Chain> {
        [middle.clone(), reversed(middle)].into_iter().find_map(|middle| {
            let [s, t] = middle.ends();
            Some(joined(joined(self.rewriting(l, s, from)?, middle), self.rewriting(t, r, from)?))
        })
    }

    fn lemma_chain(&mut self, id: StepId, sides: [Term; 2]) -> Option<Chain> {
        let [into, from] = self.paramodulation(id)?;
        let middle = single_link(into.step, self.sides(&into)?);
        self.around(sides, middle, &from)
    }

    /// If the step is a paramodulation of any kind: the premise that is rewritten, and the equation that rewrites it.
    fn paramodulation(&self, id: StepId) -> Option<[Premise; 2]> {
        let is_paramodulation =
            matches!(self.derivation.step(id).rule, Rule::Paramodulation | Rule::Superposition | Rule::Demodulation);
        let [into, from] = self.derivation.premises(id)[..] else { return None };
        is_paramodulation.then(|| [into.clone(), from.clone()])
    }

    /// Follows the disequations back from the empty clause `end`. Returns the one that is in the input, and the chain
    /// between the sides of an instance of it.
    fn goal_chain(&mut self, end: StepId) -> Option<(StepId, Chain)> {
        let mut premises = self.derivation.premises(end);
        // The disequation first, and then the equation that it is resolved with, if there is one.
        sort::by_key(&mut premises, |premise| {
            self.derivation.step(premise.step).clause().map(|clause| clause[0].is_positive())
        });
        let mut disequation = (*premises.first()?).clone();
        let sides = self.sides(&disequation)?;
        let mut chain = premises.get(1).map_or(trivial(sides[0]), |equation| single_link(equation.step, sides));
        while let Some(mut parents) = self.paramodulation(disequation.step) {
            // The chain is about one instance, so the later steps' substitution applies to the parents too.
            for parent in &mut parents {
                let variables = self.derivation.step(parent.step).clause()?.variables(self.terms).into_iter();
                let composed = |var| (var, disequation.substitution.apply(self.terms, parent.substitution.get(var)));
                parent.substitution = variables.map(composed).collect();
            }
            let [into, from] = parents;
            let sides = self.sides(&into)?;
            chain = self.around(sides, chain, &from)?;
            disequation = into;
        }
        matches!(self.derivation.step(disequation.step).rule, Rule::Clausification | Rule::Distinct)
            .then_some((disequation.step, chain))
    }

    /// For the last chain and each equation that it depends on, how often those chains cite it.
    fn uses(&self) -> FxHashMap<usize, usize> {
        let mut uses: FxHashMap<usize, usize> = self.derived.last().map(|&last| (last, 1)).into_iter().collect();
        for step in self.derived.iter().rev() {
            if uses.contains_key(step) {
                for link in &self.chains[step].links {
                    *uses.entry(link.equation).or_default() += 1;
                }
            }
        }
        uses
    }

    /// Replaces chains by plainer ones. It goes from the goal backward, so that no work goes to a lemma that a shortcut
    /// has made needless.
    fn take_shortcuts(&mut self, axioms: &[Equation], work: &mut u32) {
        let mut needed: FxHashSet<usize> = self.derived.last().copied().into_iter().collect();
        for (place, step) in self.derived.iter().enumerate().rev() {
            if !needed.contains(step) {
                continue;
            }
            if *work > 0 && self.chains[step].links.len() > 2 {
                let equations = [axioms, &self.smallest_lemmas(&self.derived[..place])].concat();
                let mut left = WORK_PER_CHAIN;
                if let Some(shorter) = shortcut(&self.chains[step], &equations, &mut left, self.terms) {
                    self.chains.insert(*step, shorter);
                }
                *work = work.saturating_sub(WORK_PER_CHAIN - left);
            }
            needed.extend(self.chains[step].links.iter().map(|link| link.equation));
        }
    }

    fn smallest_lemmas(&self, steps: &[usize]) -> Vec<Equation> {
        let mut lemmas: Vec<_> =
            steps.iter().map(|step| Equation { number: *step, sides: self.chains[step].ends() }).collect();
        sort::by_key(&mut lemmas, |&Equation { sides: [l, r], .. }| self.terms.size(l) + self.terms.size(r));
        lemmas.truncate(LEMMAS_TRIED);
        lemmas
    }

    /// Inlines lemmas in each chain that the goal depends on.
    fn inline_lemmas(&mut self) -> Option<()> {
        let uses = self.uses();
        for step in self.derived.clone() {
            if uses.contains_key(&step) {
                let chain = self.inlined(&self.chains[&step].clone(), &uses)?;
                self.chains.insert(step, without_detours(chain));
            }
        }
        Some(())
    }

    /// The chain with links replaced by the chains of the lemmas that they cite, where that reads better.
    fn inlined(&mut self, chain: &Chain, uses: &FxHashMap<usize, usize>) -> Option<Chain> {
        let mut whole = trivial(chain.terms[0]);
        let mut length = chain.links.len();
        for (pair, link) in chain.terms.windows(2).zip(&chain.links) {
            let is_used_once = uses.get(&link.equation) == Some(&1);
            let is_short = |lemma: &&Chain| {
                lemma.links.len() <= 1 || is_used_once && length + lemma.links.len() <= LONGEST_CHAIN + 1
            };
            let mut part = Chain { terms: pair.into(), links: vec![link.clone()] };
            if let Some(lemma) = self.chains.get(&link.equation).filter(is_short).cloned() {
                let cost_apart = cost(&lemma, self.terms) + cost(&part, self.terms);
                let inlined = embedded(lemma, [pair[0], pair[1]], &link.path, self.terms)?;
                // Each term now repeats the context of the link. That may add half to the cost, but no more.
                if inlined.links.len() <= 1 || 2 * cost(&inlined, self.terms) <= 3 * cost_apart {
                    length = length + inlined.links.len() - 1;
                    part = inlined;
                }
            }
            whole = joined(whole, part);
        }
        Some(whole)
    }

    /// Takes out the chains that the goal depends on, with their links numbered as in `Equational`.
    fn numbered_chains(&mut self, axioms: &[StepId]) -> Vec<Chain> {
        let uses = self.uses();
        self.derived.retain(|step| uses.contains_key(step));
        let steps = axioms.iter().map(|id| id.index()).chain(self.derived.iter().copied());
        let numbers: FxHashMap<usize, usize> = steps.zip(0..).collect();
        let mut chains: Vec<Chain> = self.derived.iter().filter_map(|step| self.chains.remove(step)).collect();
        for link in chains.iter_mut().flat_map(|chain| &mut chain.links) {
            link.equation = numbers[&link.equation];
        }
        // A lemma is easier to use if it reads as a simplification. The last chain is the goal's, and keeps its
        // direction.
        for lemma in chains.iter_mut().rev().skip(1) {
            let [left, right] = lemma.ends();
            if self.terms.size(left) < self.terms.size(right) {
                *lemma = reversed(lemma.clone());
            }
        }
        chains
    }
}
