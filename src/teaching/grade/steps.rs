//! Finding the literals and the unifier that make a line follow from its parents.
//!
//! A student may use any unifier, reorder literals, and merge equal ones without saying so. So it is not enough to
//! compare the line with the resolvents. This is a backtracking search instead. It first chooses the literals to act
//! on, and unifies them. Then every other literal of a parent must unify with one of the line's, or merge with one that
//! is acted on; and each of the line's literals must be reached in that way. The line's own variables cannot be bound.

use crate::evidence::Rule;
use crate::logic::stack::deep;
use crate::logic::{Clause, Literal, Substitution, Symbol, Term, Terms};
use crate::textbook_proofs::{Bindings, Inference, orientations, subterms};

const TRIES: u32 = 1_000_000;

#[derive(Clone, Copy)]
enum Goal {
    /// This literal of the parent with this index is to be found in the line.
    Place(usize, Literal),
    /// The equation is to rewrite the first term to the second, in any number of places.
    Rewrite(Term, Term),
}

/// A parent with its variables renamed apart from all others.
struct Parent {
    clause: Clause,
    renaming: Substitution,
}

/// A literal of a parent, by their indices.
#[derive(Clone, Copy, PartialEq)]
struct Position {
    parent: usize,
    literal: usize,
}

/// The paramodulation that is being tried.
#[derive(Clone, Copy)]
struct Rewriting {
    /// The index of the parent that is rewritten.
    into: usize,
    sides: [Term; 2],
}

/// Something that must happen at least once for the line to be explained.
#[derive(Clone, Copy, PartialEq)]
enum Reached {
    /// The line's literal with this index comes from a parent.
    Literal(usize),
    /// The equation has been used.
    Rewrite,
}

/// The search for one line. Its methods return whether they have succeeded, and leave the state as it was if not.
pub struct Search<'a> {
    terms: &'a mut Terms,
    bindings: Bindings,
    parents: Vec<Parent>,
    target: &'a Clause,
    acted_on: Vec<Position>,
    rewriting: Option<Rewriting>,
    reached: Vec<Reached>,
    /// The attempts that are left. At 0 the search gives up.
    pub tries: u32,
}

impl<'a> Search<'a> {
    pub fn new(target: &'a Clause, parents: &[&Clause], terms: &'a mut Terms) -> Search<'a> {
        let mut bindings = Bindings::default();
        let apart = parents.iter().map(|parent| bindings.apart(parent, terms));
        let parents = apart.map(|(clause, renaming)| Parent { clause, renaming }).collect();
        Search {
            terms,
            bindings,
            parents,
            target,
            acted_on: Vec::new(),
            rewriting: None,
            reached: Vec::new(),
            tries: TRIES,
        }
    }

    /// Unifies the pairs and goes on with `then`. If that fails, all is undone.
    fn attempt(&mut self, pairs: &[(Term, Term)], then: impl FnOnce(&mut Self) -> bool) -> bool {
        let mark = self.bindings.mark();
        let reached = self.reached.len();
        let acted_on = self.acted_on.len();
        self.tries = self.tries.saturating_sub(1);
        let succeeds =
            self.tries > 0 && pairs.iter().all(|&(a, b)| self.bindings.unify(a, b, self.terms)) && deep(|| then(self));
        if !succeeds {
            self.bindings.undo(mark);
            self.reached.truncate(reached);
            self.acted_on.truncate(acted_on);
        }
        succeeds
    }

    /// Meets the goals, the last first.
    fn solve(&mut self, goals: &[Goal]) -> bool {
        match goals.split_last() {
            Some((&Goal::Place(parent, literal), rest)) => self.place(parent, literal, rest),
            Some((&Goal::Rewrite(old, new), rest)) => self.rewrite(old, new, rest),
            None => {
                (0..self.target.len()).all(|index| self.reached.contains(&Reached::Literal(index)))
                    && (self.rewriting.is_none() || self.reached.contains(&Reached::Rewrite))
            }
        }
    }

    /// Makes a parent's literal one of the line's, or merges it with one of the same parent that is acted on.
    fn place(&mut self, parent: usize, literal: Literal, rest: &[Goal]) -> bool {
        let mut candidates: Vec<_> = (0..).map(Some).zip(self.target.iter().copied()).collect();
        for position in self.acted_on.iter().filter(|position| position.parent == parent) {
            candidates.push((None, self.parents[parent].clause[position.literal]));
        }
        candidates.retain(|(_, candidate)| candidate.is_positive() == literal.is_positive());
        let is_rewritten = self.rewriting.is_some_and(|rewriting| rewriting.into == parent);
        for (index_in_line, candidate) in candidates {
            for atom in orientations(candidate.atom(), self.terms) {
                let with_this_atom = |search: &mut Self| {
                    if let Some(index) = index_in_line {
                        search.reached.push(Reached::Literal(index));
                    }
                    if is_rewritten {
                        search.rewrite_arguments(literal.atom(), atom, rest)
                    } else {
                        search.attempt(&[(literal.atom(), atom)], |search| search.solve(rest))
                    }
                };
                if self.attempt(&[], with_this_atom) {
                    return true;
                }
            }
        }
        false
    }

    /// Turns `old` into `new` by using the equation at the top, or else further down or not at all.
    fn rewrite(&mut self, old: Term, new: Term, rest: &[Goal]) -> bool {
        let [left, right] = self.rewriting.map_or([old, new], |rewriting| rewriting.sides);
        let old = self.bindings.top(old);
        let after_rewriting = |search: &mut Self| {
            search.reached.push(Reached::Rewrite);
            search.solve(rest)
        };
        if self.attempt(&[(old, left), (right, new)], after_rewriting) {
            true
        } else if old.is_var() {
            self.attempt(&[(old, new)], |search| search.solve(rest))
        } else {
            self.rewrite_arguments(old, new, rest)
        }
    }

    fn rewrite_arguments(&mut self, old: Term, new: Term, rest: &[Goal]) -> bool {
        if new.is_var() || self.terms.symbol(old) != self.terms.symbol(new) {
            return false;
        }
        let args = self.terms.args(old).iter().zip(self.terms.args(new)).map(|(&old, &new)| Goal::Rewrite(old, new));
        let goals: Vec<Goal> = rest.iter().copied().chain(args).collect();
        self.attempt(&[], |search| search.solve(&goals))
    }

    /// Places all literals but those acted on. `extra` is one that the rule adds to the first parent.
    fn place_the_rest(&mut self, extra: Option<Literal>) -> bool {
        let mut goals = Vec::from_iter(extra.map(|literal| Goal::Place(0, literal)));
        for (parent, Parent { clause, .. }) in self.parents.iter().enumerate() {
            for literal in 0..clause.len() {
                if !self.acted_on.contains(&Position { parent, literal }) {
                    goals.push(Goal::Place(parent, clause[literal]));
                }
            }
        }
        self.solve(&goals)
    }

    fn literals(&self, parent: usize) -> Vec<(Position, Literal)> {
        (0..).map(|literal| Position { parent, literal }).zip(self.parents[parent].clause.iter().copied()).collect()
    }

    /// Resolves the parent `main` with each of the `others` in turn.
    fn resolve(&mut self, main: usize, others: &[usize]) -> bool {
        let Some((&other, rest)) = others.split_first() else { return self.place_the_rest(None) };
        let partners = self.literals(other);
        for (position, literal) in self.literals(main) {
            for &(partner_position, partner) in &partners {
                if literal.is_positive() == partner.is_positive() || self.acted_on.contains(&position) {
                    continue;
                }
                for atom in orientations(partner.atom(), self.terms) {
                    let go_on = |search: &mut Self| {
                        search.acted_on.extend([position, partner_position]);
                        search.resolve(main, rest)
                    };
                    if self.attempt(&[(literal.atom(), atom)], go_on) {
                        return true;
                    }
                }
            }
        }
        false
    }

    /// The sides of a parent's equations, or of its disequations, both ways round.
    fn equations(&self, parent: usize, is_positive: bool) -> Vec<(Position, [Term; 2])> {
        let mut equations = Vec::new();
        for (position, literal) in self.literals(parent) {
            if literal.is_positive() == is_positive
                && let Some([s, t]) = self.terms.sides(literal.atom())
            {
                equations.extend([(position, [s, t]), (position, [t, s])]);
            }
        }
        equations
    }

    /// A step that unifies one pair of terms and removes one literal.
    fn act_on(&mut self, position: Position, pair: (Term, Term), extra: Option<Literal>) -> bool {
        self.attempt(&[pair], |search| {
            search.acted_on.push(position);
            search.place_the_rest(extra)
        })
    }

    /// Rewrites the parent `into` by an equation of the other.
    fn paramodulate(&mut self, into: usize) -> bool {
        let atoms = self.parents[into].clause.iter().map(|literal| literal.atom());
        let spots: Vec<Term> = atoms.flat_map(|atom| subterms(atom, self.terms)).collect();
        let found = self.equations(1 - into, true).into_iter().any(|(position, sides)| {
            self.rewriting = Some(Rewriting { into, sides });
            spots.iter().any(|&spot| self.act_on(position, (spot, sides[0]), None))
        });
        self.rewriting = None;
        found
    }

    fn resolve_equation(&mut self) -> bool {
        self.equations(0, false).into_iter().any(|(position, [s, t])| self.act_on(position, (s, t), None))
    }

    fn factor_equations(&mut self) -> bool {
        let equations = self.equations(0, true);
        equations.iter().any(|&(position, [s, t])| {
            equations.iter().filter(|(other, _)| *other != position).any(|&(_, [same, u])| {
                let condition = Literal::new(false, self.terms.app(Symbol::EQUALS, &[t, u]));
                self.act_on(position, (s, same), Some(condition))
            })
        })
    }

    /// Resolves the parent `main` with all the others, which must be unit clauses.
    fn resolve_with_units(&mut self, main: usize) -> bool {
        let others: Vec<usize> = (0..self.parents.len()).filter(|&other| other != main).collect();
        others.iter().all(|&other| self.parents[other].clause.len() == 1) && self.resolve(main, &others)
    }

    /// Whether the line comes out if two pairs of literals are resolved away in one step, which is unsound.
    pub fn drops_two_pairs(&mut self) -> bool {
        self.resolve(0, &[1, 1])
    }

    /// An inference that gives the line from its parents, by any rule for that many parents.
    pub fn inference(&mut self) -> Option<Inference> {
        let count = self.parents.len();
        let (rule, main) = match count {
            1 if self.place_the_rest(None) => (Rule::Factoring, 0),
            1 if self.resolve_equation() => (Rule::EqualityResolution, 0),
            1 if self.factor_equations() => (Rule::EqualityFactoring, 0),
            1 => return None,
            2 if self.resolve(0, &[1]) => (Rule::Resolution, 0),
            2 => (Rule::Paramodulation, (0..2).find(|&into| self.paramodulate(into))?),
            _ => (Rule::ModusPonens, (0..count).find(|&main| self.resolve_with_units(main))?),
        };
        let mut premises = Vec::new();
        for parent in [main].into_iter().chain((0..count).filter(|&other| other != main)) {
            let literal =
                self.acted_on.iter().find(|position| position.parent == parent).map(|position| position.literal);
            premises.push((parent, literal, self.bindings.substitution(&self.parents[parent].renaming, self.terms)));
        }
        Some(Inference { rule, clause: self.target.clone(), premises })
    }
}
