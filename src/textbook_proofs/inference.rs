//! All that binary resolution, factoring and paramodulation give from one or two clauses, with most general unifiers.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Bindings;
use crate::evidence::{Content, Derivation, Premise, Rule, StepId};
use crate::logic::{Clause, Literal, Substitution, Symbol, Term, Terms, Var};

#[derive(Clone, Debug)]
pub struct Inference {
    pub rule: Rule,
    pub clause: Clause,
    /// For each premise in the order of the rule's figure: which parent it is, the literal acted on, and its unifier.
    pub premises: Vec<(usize, Option<usize>, Substitution)>,
}

/// The atom, and an equation also the other way round.
pub fn orientations(atom: Term, terms: &mut Terms) -> SmallVec<[Term; 2]> {
    match terms.sides(atom) {
        Some([s, t]) if s != t => smallvec![atom, terms.app(Symbol::EQUALS, &[t, s])],
        _ => smallvec![atom],
    }
}

pub fn is_same(a: Literal, b: Literal, terms: &Terms) -> bool {
    let is_mirrored = terms.sides(a.atom()).is_some_and(|[s, t]| terms.sides(b.atom()) == Some([t, s]));
    a.is_positive() == b.is_positive() && (a == b || is_mirrored)
}

/// The different terms within an atom, outermost first.
pub fn subterms(atom: Term, terms: &Terms) -> Vec<Term> {
    let (mut found, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
    terms.walk(atom, |term| {
        found.extend((term != atom && seen.insert(term)).then_some(term));
        true
    });
    found
}

fn without(clause: &Clause, place: usize) -> impl Iterator<Item = Literal> {
    clause.iter().enumerate().filter(move |entry| entry.0 != place).map(|entry| *entry.1)
}

fn replaced(term: Term, [old, new]: [Term; 2], terms: &mut Terms) -> Term {
    match term {
        _ if term == old => new,
        _ if term.is_var() => term,
        _ => crate::logic::stack::deep(|| terms.map_args(term, |terms, arg| replaced(arg, [old, new], terms))),
    }
}

/// Clauses that have been renamed apart.
struct Parents {
    bindings: Bindings,
    clauses: Vec<(Clause, Substitution)>,
}

impl Parents {
    fn new(clauses: &[&Clause], terms: &mut Terms) -> Parents {
        let mut bindings = Bindings::default();
        Parents { clauses: clauses.iter().map(|clause| bindings.apart(clause, terms)).collect(), bindings }
    }

    /// Under the bindings, which it undoes. Equal literals merge, and variables are numbered from 0.
    fn conclude(
        &mut self,
        rule: Rule,
        literals: Vec<Literal>,
        acted: &[(usize, usize)],
        terms: &mut Terms,
    ) -> Inference {
        let mut numbers = FxHashMap::default();
        let mut numbered = |term: Term, terms: &mut Terms| {
            let instance = self.bindings.instance(term, terms);
            terms.map_vars(instance, &mut |var| {
                let next = Var(numbers.len() as u32);
                (*numbers.entry(var).or_insert(next)).into()
            })
        };
        let mut clause = Clause::default();
        for literal in literals {
            let literal = literal.with_atom(numbered(literal.atom(), terms));
            clause.0.extend((!clause.iter().any(|&other| is_same(literal, other, terms))).then_some(literal));
        }
        let mut premise = |&(parent, literal): &(usize, usize)| {
            let renaming = &self.clauses[parent].1.0;
            (parent, Some(literal), renaming.iter().map(|&(var, term)| (var, numbered(term, terms))).collect())
        };
        let premises = acted.iter().map(&mut premise).collect();
        self.bindings.undo(0);
        Inference { rule, clause, premises }
    }

    fn resolvents(&mut self, i: usize, j: usize, terms: &mut Terms, found: &mut Vec<Inference>) {
        let (a, b) = (self.clauses[0].0[i], self.clauses[1].0[j]);
        for atom in orientations(b.atom(), terms) {
            if a.is_positive() != b.is_positive() && self.bindings.unify(a.atom(), atom, terms) {
                let rest = without(&self.clauses[0].0, i).chain(without(&self.clauses[1].0, j)).collect();
                found.push(self.conclude(Rule::Resolution, rest, &[(0, i), (1, j)], terms));
            }
        }
    }

    /// The equation replaces a term wherever it is in one literal.
    fn paramodulants(&mut self, (into, i): (usize, usize), j: usize, terms: &mut Terms, found: &mut Vec<Inference>) {
        let (target, equation) = (self.clauses[into].0[i], self.clauses[1 - into].0[j]);
        let Some([l, r]) = terms.sides(equation.atom()).filter(|_| equation.is_positive()) else { return };
        for term in subterms(target.atom(), terms).into_iter().filter(|term| !term.is_var()) {
            for [old, new] in [[l, r], [r, l]] {
                if self.bindings.unify(term, old, terms) {
                    let mut literals = self.clauses[into].0.to_vec();
                    literals[i] = target.with_atom(replaced(target.atom(), [term, new], terms));
                    literals.extend(without(&self.clauses[1 - into].0, j));
                    found.push(self.conclude(Rule::Paramodulation, literals, &[(into, i), (1 - into, j)], terms));
                }
            }
        }
    }

    fn factors(&mut self, i: usize, terms: &mut Terms, found: &mut Vec<Inference>) {
        let clause = self.clauses[0].0.clone();
        let literal = clause[i];
        if terms.sides(literal.atom()).is_some_and(|[s, t]| !literal.is_positive() && self.bindings.unify(s, t, terms))
        {
            found.push(self.conclude(Rule::EqualityResolution, without(&clause, i).collect(), &[(0, i)], terms));
        }
        for other in clause[i + 1..].iter().filter(|other| other.is_positive() == literal.is_positive()) {
            for atom in orientations(other.atom(), terms) {
                if self.bindings.unify(literal.atom(), atom, terms) {
                    found.push(self.conclude(Rule::Factoring, clause.to_vec(), &[(0, i)], terms));
                }
            }
        }
    }
}

/// Of one clause, its factors; of two, their resolvents and then their paramodulants.
pub fn conclusions(clauses: &[&Clause], terms: &mut Terms) -> Vec<Inference> {
    let (mut parents, mut found) = (Parents::new(clauses, terms), Vec::new());
    if let [a, b] = clauses {
        let pairs = || (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j)));
        pairs().for_each(|(i, j)| parents.resolvents(i, j, terms, &mut found));
        for (i, j) in pairs() {
            parents.paramodulants((0, i), j, terms, &mut found);
            parents.paramodulants((1, j), i, terms, &mut found);
        }
    } else {
        (0..clauses[0].len()).for_each(|i| parents.factors(i, terms, &mut found));
    }
    found
}

impl Inference {
    /// On one literal of each clause.
    pub fn resolution([(a, i), (b, j)]: [(&Clause, usize); 2], terms: &mut Terms) -> Option<Inference> {
        let mut found = Vec::new();
        Parents::new(&[a, b], terms).resolvents(i, j, terms, &mut found);
        found.into_iter().next()
    }

    pub fn add_to(self, derivation: &mut Derivation, parents: &[StepId]) -> StepId {
        let premise =
            |(parent, literal, substitution): (usize, _, _)| Premise { step: parents[parent], literal, substitution };
        derivation.add(self.rule, Content::Clause(self.clause), self.premises.into_iter().map(premise))
    }
}
