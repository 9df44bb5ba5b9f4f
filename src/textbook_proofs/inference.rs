//! All that binary resolution, factoring and paramodulation give from one or two clauses, with most general unifiers.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Bindings;
use crate::evidence::{Content, Derivation, Premise, Rule, StepId};
use crate::logic::{Clause, Literal, Substitution, Symbol, Term, Terms, Var};

/// One step from one or two parent clauses, with the `clause` that it concludes.
#[derive(Clone, Debug)]
pub struct Inference {
    pub rule: Rule,
    pub clause: Clause,
    /// For each premise, in the order of the rule's figure: which parent it is, the place of the literal acted on, and
    /// the parent's part of the unifier.
    pub premises: Vec<(usize, Option<usize>, Substitution)>,
}

/// The atom, and an equation also the other way round.
pub fn orientations(atom: Term, terms: &mut Terms) -> SmallVec<[Term; 2]> {
    match terms.sides(atom) {
        Some([s, t]) if s != t => smallvec![atom, terms.app(Symbol::EQUALS, &[t, s])],
        _ => smallvec![atom],
    }
}

/// Whether two literals are equal, but for the order of an equation's sides.
pub fn is_same(a: Literal, b: Literal, terms: &Terms) -> bool {
    let is_mirrored = terms.sides(a.atom()).is_some_and(|[s, t]| terms.sides(b.atom()) == Some([t, s]));
    a.is_positive() == b.is_positive() && (a == b || is_mirrored)
}

/// The different terms within an atom, outermost first.
pub fn subterms(atom: Term, terms: &Terms) -> Vec<Term> {
    let mut found = Vec::new();
    let mut seen = rustc_hash::FxHashSet::default();
    terms.walk(atom, |term| {
        if term != atom && seen.insert(term) {
            found.push(term);
        }
        true
    });
    found
}

fn without(clause: &Clause, place: usize) -> impl Iterator<Item = Literal> {
    clause.iter().enumerate().filter(move |&(other, _)| other != place).map(|(_, &literal)| literal)
}

/// The term with `new` in place of every occurrence of `old`.
fn replaced(term: Term, old: Term, new: Term, terms: &mut Terms) -> Term {
    match term {
        _ if term == old => new,
        _ if term.is_var() => term,
        _ => crate::logic::stack::deep(|| terms.map_args(term, |terms, arg| replaced(arg, old, new, terms))),
    }
}

/// A literal of one of the parents.
#[derive(Clone, Copy)]
struct LiteralRef {
    parent: usize,
    place: usize,
}

/// The parents of inferences, renamed apart.
struct Parents {
    bindings: Bindings,
    clauses: Vec<Clause>,
    /// For each parent, the renaming from its original variables.
    renamings: Vec<Substitution>,
}

impl Parents {
    fn new(clauses: &[&Clause], terms: &mut Terms) -> Parents {
        let mut bindings = Bindings::default();
        let (clauses, renamings) = clauses.iter().map(|clause| bindings.apart(clause, terms)).unzip();
        Parents { bindings, clauses, renamings }
    }

    /// The inference that concludes `literals` under the current bindings, which are then undone. Equal literals merge,
    /// and variables are numbered from 0. `acted` has the literal that the rule acts on in each premise.
    fn conclude(&mut self, rule: Rule, literals: Vec<Literal>, acted: &[LiteralRef], terms: &mut Terms) -> Inference {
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
            if !clause.iter().any(|&other| is_same(literal, other, terms)) {
                clause.0.push(literal);
            }
        }
        let mut premises = Vec::new();
        for &LiteralRef { parent, place } in acted {
            let unifier = self.renamings[parent].0.iter().map(|&(var, term)| (var, numbered(term, terms))).collect();
            premises.push((parent, Some(place), unifier));
        }
        self.bindings.undo(0);
        Inference { rule, clause, premises }
    }

    /// Adds the resolvents on literal `i` of the first parent and literal `j` of the second.
    fn resolvents(&mut self, i: usize, j: usize, terms: &mut Terms, found: &mut Vec<Inference>) {
        let (a, b) = (self.clauses[0][i], self.clauses[1][j]);
        for atom in orientations(b.atom(), terms) {
            if a.is_positive() != b.is_positive() && self.bindings.unify(a.atom(), atom, terms) {
                let rest = without(&self.clauses[0], i).chain(without(&self.clauses[1], j)).collect();
                found.push(self.conclude(
                    Rule::Resolution,
                    rest,
                    &[LiteralRef { parent: 0, place: i }, LiteralRef { parent: 1, place: j }],
                    terms,
                ));
            }
        }
    }

    /// Adds the paramodulants of the equation `from` into the literal `into`. All occurrences of a term in that literal
    /// are replaced at once.
    fn paramodulants(&mut self, into: LiteralRef, from: LiteralRef, terms: &mut Terms, found: &mut Vec<Inference>) {
        let target = self.clauses[into.parent][into.place];
        let equation = self.clauses[from.parent][from.place];
        if !equation.is_positive() {
            return;
        }
        let Some([l, r]) = terms.sides(equation.atom()) else { return };
        for term in subterms(target.atom(), terms).into_iter().filter(|term| !term.is_var()) {
            for [old, new] in [[l, r], [r, l]] {
                if self.bindings.unify(term, old, terms) {
                    let mut literals = self.clauses[into.parent].to_vec();
                    literals[into.place] = target.with_atom(replaced(target.atom(), term, new, terms));
                    literals.extend(without(&self.clauses[from.parent], from.place));
                    found.push(self.conclude(Rule::Paramodulation, literals, &[into, from], terms));
                }
            }
        }
    }

    /// Adds the equality resolvent on literal `i` of the only parent, and the factors of that literal with each later
    /// one.
    fn factors(&mut self, i: usize, terms: &mut Terms, found: &mut Vec<Inference>) {
        let clause = self.clauses[0].clone();
        let literal = clause[i];
        let acted = [LiteralRef { parent: 0, place: i }];
        if !literal.is_positive()
            && let Some([s, t]) = terms.sides(literal.atom())
            && self.bindings.unify(s, t, terms)
        {
            found.push(self.conclude(Rule::EqualityResolution, without(&clause, i).collect(), &acted, terms));
        }
        for other in clause[i + 1..].iter().filter(|other| other.is_positive() == literal.is_positive()) {
            for atom in orientations(other.atom(), terms) {
                if self.bindings.unify(literal.atom(), atom, terms) {
                    found.push(self.conclude(Rule::Factoring, clause.to_vec(), &acted, terms));
                }
            }
        }
    }
}

/// All inferences from these clauses: the factors and equality resolvents of one, or the resolvents and then the
/// paramodulants of two.
pub fn conclusions(clauses: &[&Clause], terms: &mut Terms) -> Vec<Inference> {
    let mut parents = Parents::new(clauses, terms);
    let mut found = Vec::new();
    if let [a, b] = clauses {
        let pairs = || (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j)));
        for (i, j) in pairs() {
            parents.resolvents(i, j, terms, &mut found);
        }
        for (i, j) in pairs() {
            let first = LiteralRef { parent: 0, place: i };
            let second = LiteralRef { parent: 1, place: j };
            parents.paramodulants(first, second, terms, &mut found);
            parents.paramodulants(second, first, terms, &mut found);
        }
    } else {
        for i in 0..clauses[0].len() {
            parents.factors(i, terms, &mut found);
        }
    }
    found
}

impl Inference {
    /// The resolvent of two clauses, each on the literal at the place given with it.
    pub fn resolution([(a, i), (b, j)]: [(&Clause, usize); 2], terms: &mut Terms) -> Option<Inference> {
        let mut found = Vec::new();
        Parents::new(&[a, b], terms).resolvents(i, j, terms, &mut found);
        found.into_iter().next()
    }

    /// Adds this as a step. `parents` has the step of each parent.
    pub fn add_to(self, derivation: &mut Derivation, parents: &[StepId]) -> StepId {
        let premise =
            |(parent, literal, substitution): (usize, _, _)| Premise { step: parents[parent], literal, substitution };
        derivation.add(self.rule, Content::Clause(self.clause), self.premises.into_iter().map(premise))
    }
}
