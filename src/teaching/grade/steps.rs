//! Finding the literals and the unifier that make a line follow from its parents.
//!
//! The line's own variables cannot be bound. Once the literals to act on are chosen, every other literal of a parent
//! must become one of the line's, or merge with one that is acted on; and each of the line's must be reached so.

use crate::evidence::Rule;
use crate::logic::stack::deep;
use crate::logic::{Clause, Literal, Substitution, Symbol, Term, Terms};
use crate::textbook_proofs::{Bindings, Inference, orientations, subterms};

#[derive(Clone, Copy)]
enum Goal {
    /// A literal of this parent is to find its place.
    Place(usize, Literal),
    /// The equation is to rewrite the one term to the other, in any number of places.
    Rewrite(Term, Term),
}

pub struct Search<'a> {
    terms: &'a mut Terms,
    bindings: Bindings,
    parents: Vec<(Clause, Substitution)>,
    target: &'a Clause,
    /// Each with its parent.
    acted: Vec<(usize, usize)>,
    /// The parent that an equation rewrites, and its sides.
    rewriting: Option<(usize, [Term; 2])>,
    /// The line's literals that have been reached, and `None` for each rewriting.
    reached: Vec<Option<usize>>,
    pub tries: u32,
}

impl<'a> Search<'a> {
    pub fn new(target: &'a Clause, parents: &[&Clause], terms: &'a mut Terms) -> Search<'a> {
        let mut bindings = Bindings::default();
        let parents = parents.iter().map(|parent| bindings.apart(parent, terms)).collect();
        Search {
            terms,
            bindings,
            parents,
            target,
            acted: Vec::new(),
            rewriting: None,
            reached: Vec::new(),
            tries: 1_000_000,
        }
    }

    /// Unifies the pairs and goes on, and undoes that if it leads nowhere.
    fn given(&mut self, pairs: &[(Term, Term)], then: impl FnOnce(&mut Self) -> bool) -> bool {
        let (mark, reached, acted) = (self.bindings.mark(), self.reached.len(), self.acted.len());
        self.tries = self.tries.saturating_sub(1);
        let holds =
            self.tries > 0 && pairs.iter().all(|&(a, b)| self.bindings.unify(a, b, self.terms)) && deep(|| then(self));
        if !holds {
            self.bindings.undo(mark);
            self.reached.truncate(reached);
            self.acted.truncate(acted);
        }
        holds
    }

    fn solve(&mut self, goals: &[Goal]) -> bool {
        let Some((&goal, rest)) = goals.split_last() else {
            let all = (0..self.target.len()).map(Some).chain(self.rewriting.map(|_| None));
            return all.into_iter().all(|wanted| self.reached.contains(&wanted));
        };
        match goal {
            Goal::Place(parent, literal) => {
                let own = self
                    .acted
                    .iter()
                    .filter(|acted| acted.0 == parent)
                    .map(|acted| (None, self.parents[parent].0[acted.1]));
                let homes: Vec<_> = (0..).map(Some).zip(self.target.iter().copied()).chain(own).collect();
                homes.into_iter().filter(|home| home.1.is_positive() == literal.is_positive()).any(|(place, home)| {
                    orientations(home.atom(), self.terms).into_iter().any(|atom| {
                        self.given(&[], |search| {
                            search.reached.extend(place.map(Some));
                            match search.rewriting.filter(|rewriting| rewriting.0 == parent) {
                                Some(_) => search.within(literal.atom(), atom, rest),
                                None => search.given(&[(literal.atom(), atom)], |search| search.solve(rest)),
                            }
                        })
                    })
                })
            }
            Goal::Rewrite(old, new) => {
                let (old, [l, r]) =
                    (self.bindings.top(old), self.rewriting.map_or([old, new], |rewriting| rewriting.1));
                let rewritten = |search: &mut Self| {
                    search.reached.push(None);
                    search.solve(rest)
                };
                self.given(&[(old, l), (r, new)], rewritten)
                    || if old.is_var() {
                        self.given(&[(old, new)], |search| search.solve(rest))
                    } else {
                        self.within(old, new, rest)
                    }
            }
        }
    }

    fn within(&mut self, old: Term, new: Term, rest: &[Goal]) -> bool {
        if new.is_var() || self.terms.symbol(old) != self.terms.symbol(new) {
            return false;
        }
        let args = self.terms.args(old).iter().zip(self.terms.args(new)).map(|(&old, &new)| Goal::Rewrite(old, new));
        let goals: Vec<Goal> = rest.iter().copied().chain(args).collect();
        self.given(&[], |search| search.solve(&goals))
    }

    /// Places all literals but those acted on, and any `more` of the first parent.
    fn finish(&mut self, more: Option<Literal>) -> bool {
        let mut goals: Vec<Goal> = more.map(|literal| Goal::Place(0, literal)).into_iter().collect();
        for (parent, (clause, _)) in self.parents.iter().enumerate() {
            let left = (0..clause.len()).filter(|&place| !self.acted.contains(&(parent, place)));
            goals.extend(left.map(|place| Goal::Place(parent, clause[place])));
        }
        self.solve(&goals)
    }

    fn literals(&self, parent: usize) -> Vec<(usize, Literal)> {
        self.parents[parent].0.iter().copied().enumerate().collect()
    }

    /// Resolves one parent with each of the `others` in turn.
    fn resolve(&mut self, main: usize, others: &[usize]) -> bool {
        let Some((&other, rest)) = others.split_first() else { return self.finish(None) };
        let (own, theirs) = (self.literals(main), self.literals(other));
        let pairs = own.iter().flat_map(|a| theirs.iter().map(move |b| (*a, *b)));
        pairs.filter(|(a, b)| a.1.is_positive() != b.1.is_positive()).any(|((i, a), (j, b))| {
            !self.acted.contains(&(main, i))
                && orientations(b.atom(), self.terms).into_iter().any(|atom| {
                    self.given(&[(a.atom(), atom)], |search| {
                        search.acted.extend([(main, i), (other, j)]);
                        search.resolve(main, rest)
                    })
                })
        })
    }

    /// Both ways round, each with its place.
    fn equations(&self, parent: usize, sign: bool) -> Vec<(usize, [Term; 2])> {
        let literals = self.literals(parent).into_iter().filter(|entry| entry.1.is_positive() == sign);
        let sides = literals.filter_map(|(place, literal)| Some((place, self.terms.sides(literal.atom())?)));
        sides.flat_map(|(place, [s, t])| [(place, [s, t]), (place, [t, s])]).collect()
    }

    fn acting(&mut self, on: (usize, usize), pair: (Term, Term), more: Option<Literal>) -> bool {
        self.given(&[pair], |search| {
            search.acted.push(on);
            search.finish(more)
        })
    }

    fn paramodulate(&mut self, into: usize) -> bool {
        let atoms = self.parents[into].0.iter().map(|literal| literal.atom());
        let spots: Vec<Term> = atoms.flat_map(|atom| subterms(atom, self.terms)).collect();
        let found = self.equations(1 - into, true).into_iter().any(|(place, sides)| {
            self.rewriting = Some((into, sides));
            spots.iter().any(|&spot| self.acting((1 - into, place), (spot, sides[0]), None))
        });
        self.rewriting = None;
        found
    }

    fn factor_equations(&mut self) -> bool {
        let equations = self.equations(0, true);
        equations.iter().any(|&(place, [s, t])| {
            equations.iter().filter(|other| other.0 != place).any(|&(_, [same, u])| {
                let condition = Literal::new(false, self.terms.app(Symbol::EQUALS, &[t, u]));
                self.acting((0, place), (s, same), Some(condition))
            })
        })
    }

    /// Whether the line comes out if two pairs of literals are resolved away in one step, which is unsound.
    pub fn drops_two_pairs(&mut self) -> bool {
        self.resolve(0, &[1, 1])
    }

    pub fn inference(&mut self) -> Option<Inference> {
        let count = self.parents.len();
        let with_first = |first: usize| [first].into_iter().chain((0..count).filter(move |&other| other != first));
        let (rule, first) = match count {
            1 if self.finish(None) => (Rule::Factoring, 0),
            1 if self.equations(0, false).into_iter().any(|(at, [s, t])| self.acting((0, at), (s, t), None)) => {
                (Rule::EqualityResolution, 0)
            }
            1 => (Rule::EqualityFactoring, self.factor_equations().then_some(0)?),
            2 if self.resolve(0, &[1]) => (Rule::Resolution, 0),
            2 => (Rule::Paramodulation, (0..2).find(|&into| self.paramodulate(into))?),
            _ => {
                let resolves = |&main: &usize| {
                    let others: Vec<usize> = with_first(main).skip(1).collect();
                    others.iter().all(|&other| self.parents[other].0.len() == 1) && self.resolve(main, &others)
                };
                (Rule::ModusPonens, (0..count).find(resolves)?)
            }
        };
        let premise = |parent: usize| {
            let literal = self.acted.iter().find(|acted| acted.0 == parent).map(|acted| acted.1);
            (parent, literal, self.bindings.substitution(&self.parents[parent].1, self.terms))
        };
        Some(Inference { rule, clause: self.target.clone(), premises: with_first(first).map(premise).collect() })
    }
}
