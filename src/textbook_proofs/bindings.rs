//! Unification that can be undone, and in which only some variables may be bound.

use rustc_hash::{FxHashMap, FxHashSet};

use super::orientations;
use crate::logic::stack::deep;
use crate::logic::{Clause, Literal, Substitution, Term, Terms, Var};

/// The numbers of the variables that may be bound. The engines' variables are below this range, and named ones above.
const FLEXIBLE: std::ops::Range<u32> = 1 << 29..1 << 30;

/// The search for a subsumption can take exponential time, so it gives up after this many attempts.
const MOST_TRIES: u32 = 100_000;

/// A substitution that is built up by unification, and can be taken back to an earlier state.
///
/// Only *flexible* variables are ever bound, and `apart` makes those. All others act as constants. So the same code
/// unifies, if both clauses are renamed with `apart`, and matches, if just one is:
///
/// ```text
/// let (general, renaming) = bindings.apart(P(x, y));
/// bindings.unify(general, P(a, z))        true, and z stays as it is
/// bindings.substitution(&renaming)        {x = a, y = z}
/// ```
///
/// A search takes a `mark` before it tries something, and calls `undo` with it to backtrack.
#[derive(Debug, Default)]
pub struct Bindings {
    values: FxHashMap<Var, Term>,
    /// The bound variables, oldest first.
    trail: Vec<Var>,
    /// How many flexible variables have been made.
    made: u32,
}

impl Bindings {
    /// The clause with new flexible variables, and the renaming to them.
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
        for var in self.trail.drain(mark..) {
            self.values.remove(&var);
        }
    }

    /// Follows bound variables to a term that is not one. That term's arguments are left as they are.
    pub fn top(&self, mut term: Term) -> Term {
        while let Some(&value) = term.as_var().and_then(|var| self.values.get(&var)) {
            term = value;
        }
        term
    }

    /// The term with all the bindings applied.
    pub fn instance(&self, term: Term, terms: &mut Terms) -> Term {
        let term = self.top(term);
        if term.is_var() || terms.is_ground(term) {
            return term;
        }
        deep(|| terms.map_args(term, |terms, arg| self.instance(arg, terms)))
    }

    /// What each variable of a `renaming` from `apart` stands for now.
    pub fn substitution(&self, renaming: &Substitution, terms: &mut Terms) -> Substitution {
        renaming.0.iter().map(|&(var, term)| (var, self.instance(term, terms))).collect()
    }

    fn occurs(&self, var: Var, term: Term, terms: &Terms) -> bool {
        let mut pending = vec![term];
        let mut seen = FxHashSet::default();
        while let Some(term) = pending.pop() {
            let mut is_here = false;
            terms.for_each_var(term, |other| {
                is_here |= other == var;
                if let Some(&value) = self.values.get(&other)
                    && seen.insert(other)
                {
                    pending.push(value);
                }
            });
            if is_here {
                return true;
            }
        }
        false
    }

    /// Binds flexible variables so that the terms become equal. If that fails, the bindings stay as they were.
    pub fn unify(&mut self, a: Term, b: Term, terms: &Terms) -> bool {
        /// A pair of terms this large is taken apart only once, as they may share their parts many times over.
        const LARGE: u32 = 64;
        let mark = self.mark();
        let mut pending = vec![(a, b)];
        let mut seen = FxHashSet::default();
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
                    if terms.size(a) < LARGE || seen.insert((a, b)) {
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

    /// Whether each of `literals` unifies with one of `targets`. If so, the bindings are kept. Each attempt uses up one
    /// of `tries`, and the search fails when they run out.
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
        let mut tries = MOST_TRIES;
        let mut bindings = Bindings::default();
        let (general, renaming) = bindings.apart(general, terms);
        bindings.embed(&general, special, terms, &mut tries).then(|| bindings.substitution(&renaming, terms))
    }

    /// Whether the clauses have the same length and subsume each other, as those do that differ only in their
    /// variables' names.
    pub fn are_variants(a: &Clause, b: &Clause, terms: &mut Terms) -> bool {
        a.len() == b.len()
            && Bindings::subsumption(a, b, terms).is_some()
            && Bindings::subsumption(b, a, terms).is_some()
    }
}
