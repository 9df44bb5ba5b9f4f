//! A proof of unit equations as lemmas, each a chain of rewritings.
//!
//! A paramodulant `l = r` of `s = t` is the chain `l = s = t = r`, whose outer links use the other parent. The steps on
//! the negated goal, read backward, grow one chain in the same way. An equation that is used once is then replaced by
//! its own chain, while the result stays short and its terms small; the others are the lemmas.

use rustc_hash::FxHashMap;

use super::shortcut::{cost, shortcut};
use super::{Bindings, Recast};
use crate::check;
use crate::evidence::{Chain, Derivation, Link, Premise, Rule, StepId};
use crate::logic::stack::deep;
use crate::logic::{Clause, Literal, Substitution, Symbol, Term, Terms};

/// In links.
const LONGEST: usize = 10;
const LARGEST_TERM: u32 = 1_000;
/// For the shortcuts of one chain, and of all.
const WORK: [u32; 2] = [1_000_000, 3_000_000];
const LEMMAS_TRIED: usize = 8;

pub struct Equational {
    pub axioms: Vec<StepId>,
    /// The disequation that the last chain contradicts.
    pub goal: StepId,
    pub chains: Vec<Chain>,
}

/// Until the end, a link's equation is the index of its step.
struct Chainer<'a> {
    derivation: &'a Derivation,
    terms: &'a mut Terms,
    chains: FxHashMap<usize, Chain>,
}

/// `None` unless every clause is one equation or disequation.
pub fn in_chains(Recast { bank, derivation, conclusions }: &mut Recast) -> Option<Equational> {
    let [end] = conclusions[..] else { return None };
    let mut chainer = Chainer { derivation, terms: &mut bank.terms, chains: FxHashMap::default() };
    let (mut axioms, mut derived) = (Vec::new(), Vec::new());
    for (id, step) in derivation.steps().filter(|(id, step)| *id != end && step.clause().is_some()) {
        let [literal] = step.clause()?[..] else { return None };
        let sides =
            chainer.terms.sides(literal.atom()).filter(|_| chainer.terms.size(literal.atom()) <= LARGEST_TERM)?;
        match step.rule {
            _ if !literal.is_positive() => {}
            Rule::Clausification | Rule::TermDefinition => axioms.push(id),
            _ => {
                let chain = chainer.lemma(id, sides)?;
                chainer.chains.insert(id.index(), chain);
                derived.push(id.index());
            }
        }
    }
    derivation.step(end).clause()?.is_empty().then_some(())?;
    let (goal, last) = chainer.goal(end)?;
    chainer.chains.insert(end.index(), last);
    derived.push(end.index());
    let stated: Vec<[Term; 2]> = axioms.iter().map(|&id| chainer.sides(&Premise::plain(id))).collect::<Option<_>>()?;
    let known: Vec<_> = axioms.iter().map(|id| id.index()).zip(stated.iter().copied()).collect();
    let mut work = WORK[1];
    for is_last in [false, false, true] {
        let uses = chainer.uses(&derived);
        for &step in derived.iter().filter(|step| uses.contains_key(step)) {
            let chain = chainer.expanded(&chainer.chains[&step].clone(), &uses)?;
            chainer.chains.insert(step, without_detours(chain));
        }
        if !is_last {
            chainer.take_shortcuts(&derived, &known, &mut work);
        }
    }
    let uses = chainer.uses(&derived);
    derived.retain(|step| uses.contains_key(step));
    let numbers: FxHashMap<usize, usize> = axioms.iter().map(|id| id.index()).chain(derived.clone()).zip(0..).collect();
    let mut chains: Vec<Chain> = derived.iter().filter_map(|step| chainer.chains.remove(step)).collect();
    chains.iter_mut().flat_map(|chain| &mut chain.links).for_each(|link| link.equation = numbers[&link.equation]);

    // A lemma is easier to use as a simplification.
    for chain in chains
        .iter_mut()
        .rev()
        .skip(1)
        .filter(|own| chainer.terms.size(own.ends()[0]) < chainer.terms.size(own.ends()[1]))
    {
        *chain = reversed(chain.clone());
    }
    let verdict = check::chains(&stated, &chains, chainer.sides(&Premise::plain(goal))?, chainer.terms);
    debug_assert_eq!(verdict, Ok(()));
    verdict.is_ok().then_some(Equational { axioms, goal, chains })
}

pub fn at(term: Term, path: &[usize], terms: &Terms) -> Term {
    path.iter().fold(term, |term, &place| terms.arg(term, place))
}

pub fn with(term: Term, path: &[usize], part: Term, terms: &mut Terms) -> Term {
    let Some((&place, rest)) = path.split_first() else { return part };
    let mut args = terms.args(term).to_vec();
    args[place] = deep(|| with(args[place], rest, part, terms));
    terms.app(terms.symbol(term), &args)
}

/// Where `a` has one side of the equation and `b` the other, if they are otherwise the same.
fn places([a, b]: [Term; 2], [l, r]: [Term; 2], terms: &Terms) -> Option<Vec<Vec<usize>>> {
    let (mut found, mut pending) = (Vec::new(), vec![(a, b, Vec::new())]);
    while let Some((a, b, path)) = pending.pop() {
        if [a, b] == [l, r] || [a, b] == [r, l] {
            found.push(path);
        } else if a != b {
            (!a.is_var() && !b.is_var() && terms.symbol(a) == terms.symbol(b)).then_some(())?;
            let parts = (0..terms.arity(a)).rev();
            pending
                .extend(parts.map(|place| (terms.arg(a, place), terms.arg(b, place), [&path[..], &[place]].concat())));
        }
    }
    Some(found)
}

pub fn reversed(mut chain: Chain) -> Chain {
    chain.terms.reverse();
    chain.links.reverse();
    chain
}

pub fn joined(mut first: Chain, second: Chain) -> Chain {
    first.terms.extend(&second.terms[1..]);
    first.links.extend(second.links);
    first
}

pub fn only(term: Term) -> Chain {
    Chain { terms: vec![term], links: Vec::new() }
}

fn by(step: StepId, sides: [Term; 2]) -> Chain {
    Chain { terms: sides.into(), links: vec![Link { equation: step.index(), path: Vec::new() }] }
}

/// Leaves out what lies between two visits to one term.
fn without_detours(chain: Chain) -> Chain {
    let mut short = only(chain.terms[0]);
    for (&term, link) in chain.terms[1..].iter().zip(chain.links) {
        short.links.push(link);
        short.terms.push(term);
        let first = short.terms.iter().position(|&other| other == term).unwrap_or(0);
        short.terms.truncate(first + 1);
        short.links.truncate(first);
    }
    short
}

impl Chainer<'_> {
    fn sides(&mut self, premise: &Premise) -> Option<[Term; 2]> {
        let atom = self.derivation.step(premise.step).clause()?.first()?.atom();
        Some(self.terms.sides(atom)?.map(|side| premise.substitution.apply(self.terms, side)))
    }

    fn rewriting(&mut self, [a, b]: [Term; 2], from: &Premise) -> Option<Chain> {
        let (mut chain, equation) = (only(a), self.sides(from)?);
        for path in places([a, b], equation, self.terms)? {
            chain.terms.push(with(chain.ends()[1], &path, at(b, &path, self.terms), self.terms));
            chain.links.push(Link { equation: from.step.index(), path });
        }
        Some(chain)
    }

    /// From `l` to `r`, by way of a chain whose ends an equation rewrites to them.
    fn around(&mut self, [l, r]: [Term; 2], middle: Chain, from: &Premise) -> Option<Chain> {
        [middle.clone(), reversed(middle)].into_iter().find_map(|middle| {
            let [s, t] = middle.ends();
            Some(joined(joined(self.rewriting([l, s], from)?, middle), self.rewriting([t, r], from)?))
        })
    }

    fn lemma(&mut self, id: StepId, sides: [Term; 2]) -> Option<Chain> {
        let [into, from] = self.paramodulation(id)?;
        let middle = by(into.step, self.sides(&into)?);
        self.around(sides, middle, &from)
    }

    fn paramodulation(&self, id: StepId) -> Option<[Premise; 2]> {
        let is_one =
            matches!(self.derivation.step(id).rule, Rule::Paramodulation | Rule::Superposition | Rule::Demodulation);
        let [into, from] = self.derivation.premises(id)[..] else { return None };
        is_one.then(|| [into.clone(), from.clone()])
    }

    /// The disequation of the input, and the chain between the sides of an instance of it.
    fn goal(&mut self, end: StepId) -> Option<(StepId, Chain)> {
        let mut premises = self.derivation.premises(end);
        premises.sort_by_key(|own| self.derivation.step(own.step).clause().map(|clause| clause[0].is_positive()));
        let mut denial = (*premises.first()?).clone();
        let sides = self.sides(&denial)?;
        let mut chain = premises.get(1).map_or(only(sides[0]), |equation| by(equation.step, sides));
        while let Some(mut parents) = self.paramodulation(denial.step) {
            for parent in &mut parents {
                let variables = self.derivation.step(parent.step).clause()?.variables(self.terms).into_iter();
                let later = |var| (var, denial.substitution.apply(self.terms, parent.substitution.get(var)));
                parent.substitution = variables.map(later).collect();
            }
            let [into, from] = parents;
            let sides = self.sides(&into)?;
            (chain, denial) = (self.around(sides, chain, &from)?, into);
        }
        matches!(self.derivation.step(denial.step).rule, Rule::Clausification | Rule::Distinct)
            .then_some((denial.step, chain))
    }

    /// How often each chain is cited by those that the last one needs.
    fn uses(&self, steps: &[usize]) -> FxHashMap<usize, usize> {
        let mut uses: FxHashMap<usize, usize> = steps.last().map(|&last| (last, 1)).into_iter().collect();
        for step in steps.iter().rev() {
            let links = if uses.contains_key(step) { &self.chains[step].links[..] } else { &[] };
            links.iter().for_each(|link| *uses.entry(link.equation).or_default() += 1);
        }
        uses
    }

    /// From the goal backward, so that no work goes to a lemma that is no longer needed.
    fn take_shortcuts(&mut self, steps: &[usize], axioms: &[(usize, [Term; 2])], work: &mut u32) {
        let mut needed: rustc_hash::FxHashSet<usize> = steps.last().copied().into_iter().collect();
        for (place, step) in steps.iter().enumerate().rev() {
            if needed.contains(step) && *work > 0 && self.chains[step].links.len() > 2 {
                let mut lemmas: Vec<_> = steps[..place].iter().map(|step| (*step, self.chains[step].ends())).collect();
                lemmas.sort_by_key(|(_, [l, r])| self.terms.size(*l) + self.terms.size(*r));
                lemmas.truncate(LEMMAS_TRIED);
                let (equations, mut left): (Vec<_>, _) = (axioms.iter().copied().chain(lemmas).collect(), WORK[0]);
                let shorter = shortcut(&self.chains[step], &equations, &mut left, self.terms);
                self.chains.extend(shorter.map(|shorter| (*step, shorter)));
                *work = work.saturating_sub(WORK[0] - left);
            }
            let links = if needed.contains(step) { &self.chains[step].links[..] } else { &[] };
            needed.extend(links.iter().map(|link| link.equation));
        }
    }

    fn expanded(&mut self, chain: &Chain, uses: &FxHashMap<usize, usize>) -> Option<Chain> {
        let (mut whole, mut length) = (only(chain.terms[0]), chain.links.len());
        for (pair, link) in chain.terms.windows(2).zip(&chain.links) {
            let is_short = |inner: &&Chain| {
                inner.links.len() <= 1
                    || uses.get(&link.equation) == Some(&1) && length + inner.links.len() <= LONGEST + 1
            };
            let mut part = Chain { terms: pair.into(), links: vec![link.clone()] };
            if let Some(inner) = self.chains.get(&link.equation).filter(is_short).cloned() {
                let plain = cost(&inner, self.terms) + cost(&part, self.terms);
                let embedded = self.embedded(inner, [pair[0], pair[1]], &link.path)?;
                if embedded.links.len() <= 1 || 2 * cost(&embedded, self.terms) <= 3 * plain {
                    (length, part) = (length + embedded.links.len() - 1, embedded);
                }
            }
            whole = joined(whole, part);
        }
        Some(whole)
    }

    /// The instance of a lemma's chain that leads from one term to the other, at a place in them.
    fn embedded(&mut self, inner: Chain, pair: [Term; 2], path: &[usize]) -> Option<Chain> {
        let terms = &mut *self.terms;
        let parts = pair.map(|term| at(term, path, terms));
        let [general, special] =
            [inner.ends(), parts].map(|sides| Literal::new(true, terms.app(Symbol::EQUALS, &sides)));
        let values: Substitution = Bindings::subsumption(&Clause::from_iter([general]), &[special], terms)?;
        let mut chain = if values.apply(terms, inner.terms[0]) == parts[0] { inner } else { reversed(inner) };
        chain.terms.iter_mut().for_each(|term| *term = with(pair[0], path, values.apply(terms, *term), terms));
        chain.links.iter_mut().for_each(|link| link.path = [path, &link.path].concat());
        Some(chain)
    }
}
