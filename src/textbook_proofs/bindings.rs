//! Unification that can be undone, and in which only some variables may be bound. With the others it is matching.

use rustc_hash::FxHashMap;

use super::orientations;
use crate::logic::stack::deep;
use crate::logic::{Clause, Literal, Substitution, Term, Terms, Var};

/// The variables that may be bound. Those of the engines come before them, and the named ones after.
const FLEXIBLE: std::ops::Range<u32> = 1 << 29..1 << 30;

#[derive(Debug, Default)]
pub struct Bindings {
    values: FxHashMap<Var, Term>,
    trail: Vec<Var>,
    made: u32,
}

impl Bindings {
    /// The clause with new variables that may be bound, and the renaming to them.
    pub fn apart(&mut self, clause: &Clause, terms: &mut Terms) -> (Clause, Substitution) {
        let mut rename = |var| {
            self.made += 1;
            (var, Var(FLEXIBLE.start + self.made).into())
        };
        let renaming: Substitution = clause.variables(terms).into_iter().map(&mut rename).collect();
        (clause.map_vars(terms, |var| renaming.get(var)), renaming)
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        self.trail.drain(mark..).for_each(|var| _ = self.values.remove(&var));
    }

    /// The term, or what it is bound to.
    pub fn top(&self, mut term: Term) -> Term {
        while let Some(&value) = term.as_var().and_then(|var| self.values.get(&var)) {
            term = value;
        }
        term
    }

    pub fn instance(&self, term: Term, terms: &mut Terms) -> Term {
        let term = self.top(term);
        if term.is_var() || terms.is_ground(term) {
            return term;
        }
        deep(|| terms.map_args(term, |terms, arg| self.instance(arg, terms)))
    }

    /// What a renaming has become.
    pub fn substitution(&self, renaming: &Substitution, terms: &mut Terms) -> Substitution {
        renaming.0.iter().map(|&(var, term)| (var, self.instance(term, terms))).collect()
    }

    fn occurs(&self, var: Var, term: Term, terms: &Terms) -> bool {
        let (mut pending, mut seen) = (vec![term], rustc_hash::FxHashSet::default());
        while let Some(term) = pending.pop() {
            let mut is_here = false;
            terms.for_each_var(term, |other| {
                is_here |= other == var;
                pending.extend(self.values.get(&other).filter(|_| seen.insert(other)));
            });
            if is_here {
                return true;
            }
        }
        false
    }

    /// After a failure, nothing has been bound.
    pub fn unify(&mut self, a: Term, b: Term, terms: &Terms) -> bool {
        let (mark, mut pending) = (self.mark(), vec![(a, b)]);
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.top(a), self.top(b));
            let flexible = |term: Term| term.as_var().filter(|var| FLEXIBLE.contains(&var.0));
            match flexible(b).map(|var| (var, a)).or(flexible(a).map(|var| (var, b))) {
                _ if a == b => {}
                Some((var, value)) if !self.occurs(var, value, terms) => {
                    self.values.insert(var, value);
                    self.trail.push(var);
                }
                None if !a.is_var() && !b.is_var() && terms.symbol(a) == terms.symbol(b) => {
                    if terms.size(a) < 64 || seen.insert((a, b)) {
                        pending.extend(terms.args(a).iter().copied().zip(terms.args(b).iter().copied()).rev());
                    }
                }
                _ => {
                    self.undo(mark);
                    return false;
                }
            }
        }
        true
    }

    /// Whether each literal can be made one of `targets`, by bindings that it then keeps.
    pub fn embed(&mut self, literals: &[Literal], targets: &[Literal], terms: &mut Terms, tries: &mut u32) -> bool {
        let Some((first, rest)) = literals.split_first() else { return true };
        let mark = self.mark();
        for target in targets.iter().filter(|target| target.is_positive() == first.is_positive()) {
            for atom in orientations(target.atom(), terms) {
                *tries = tries.saturating_sub(1);
                if *tries > 0 && self.unify(first.atom(), atom, terms) && self.embed(rest, targets, terms, tries) {
                    return true;
                }
                self.undo(mark);
            }
        }
        false
    }

    /// A substitution that takes each literal of `general` to one of `special`.
    pub fn subsumption(general: &Clause, special: &[Literal], terms: &mut Terms) -> Option<Substitution> {
        let mut bindings = Bindings::default();
        let (general, renaming) = bindings.apart(general, terms);
        bindings.embed(&general, special, terms, &mut 100_000).then(|| bindings.substitution(&renaming, terms))
    }

    pub fn are_variants(a: &Clause, b: &Clause, terms: &mut Terms) -> bool {
        a.len() == b.len()
            && Bindings::subsumption(a, b, terms).is_some()
            && Bindings::subsumption(b, a, terms).is_some()
    }
}
