//! First-order formulas.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Literal, Term, Terms, Var};

/// A formula. `And` and `Or` are n-ary, so that a long conjunction is wide and not deep.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    True,
    False,
    Atom(Term),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Implies(Box<Formula>, Box<Formula>),
    Iff(Box<Formula>, Box<Formula>),
    Xor(Box<Formula>, Box<Formula>),
    Forall(Var, Box<Formula>),
    Exists(Var, Box<Formula>),
}

impl From<Literal> for Formula {
    fn from(literal: Literal) -> Formula {
        let atom = Formula::Atom(literal.atom());
        if literal.is_positive() { atom } else { atom.negated() }
    }
}

impl Formula {
    /// The conjunction of `parts`: `True` if there are none, and the part itself if there is one.
    pub fn all(mut parts: Vec<Formula>) -> Formula {
        if parts.len() > 1 { Formula::And(parts) } else { parts.pop().unwrap_or(Formula::True) }
    }

    /// The disjunction of `parts`: `False` if there are none, and the part itself if there is one.
    pub fn any(mut parts: Vec<Formula>) -> Formula {
        if parts.len() > 1 { Formula::Or(parts) } else { parts.pop().unwrap_or(Formula::False) }
    }

    /// The formula with `change` applied to each immediate subformula.
    pub fn map_children(&self, mut change: impl FnMut(&Formula) -> Formula) -> Formula {
        let mut boxed = |child: &Formula| Box::new(change(child));
        match self {
            Formula::True | Formula::False | Formula::Atom(_) => self.clone(),
            Formula::Not(a) => Formula::Not(boxed(a)),
            Formula::Implies(a, b) => Formula::Implies(boxed(a), boxed(b)),
            Formula::Iff(a, b) => Formula::Iff(boxed(a), boxed(b)),
            Formula::Xor(a, b) => Formula::Xor(boxed(a), boxed(b)),
            Formula::Forall(var, body) => Formula::Forall(*var, boxed(body)),
            Formula::Exists(var, body) => Formula::Exists(*var, boxed(body)),
            Formula::And(parts) => Formula::And(parts.iter().map(change).collect()),
            Formula::Or(parts) => Formula::Or(parts.iter().map(change).collect()),
        }
    }

    /// What is left after the leading universal quantifiers.
    pub fn matrix(&self) -> &Formula {
        let mut formula = self;
        while let Formula::Forall(_, body) = formula {
            formula = body;
        }
        formula
    }

    /// The number of connectives, quantifiers and atoms.
    pub fn size(&self) -> usize {
        1 + self.children().map(Formula::size).sum::<usize>()
    }

    pub fn negated(self) -> Formula {
        Formula::Not(Box::new(self))
    }

    /// `∀vars self`, the first variable outermost.
    pub fn forall(self, vars: &[Var]) -> Formula {
        vars.iter().rev().fold(self, |body, &var| Formula::Forall(var, Box::new(body)))
    }

    /// `∃vars self`, the first variable outermost.
    pub fn exists(self, vars: &[Var]) -> Formula {
        vars.iter().rev().fold(self, |body, &var| Formula::Exists(var, Box::new(body)))
    }

    pub fn as_literal(&self) -> Option<Literal> {
        match self {
            Formula::Atom(atom) => Some(Literal::new(true, *atom)),
            Formula::Not(inner) => match **inner {
                Formula::Atom(atom) => Some(Literal::new(false, atom)),
                _ => None,
            },
            _ => None,
        }
    }

    /// The immediate subformulas, left to right.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Formula> {
        let (many, first, second): (&[Formula], _, _) = match self {
            Formula::True | Formula::False | Formula::Atom(_) => (&[], None, None),
            Formula::Not(a) | Formula::Forall(_, a) | Formula::Exists(_, a) => (&[], Some(&**a), None),
            Formula::And(parts) | Formula::Or(parts) => (parts, None, None),
            Formula::Implies(a, b) | Formula::Iff(a, b) | Formula::Xor(a, b) => (&[], Some(&**a), Some(&**b)),
        };
        many.iter().chain(first).chain(second)
    }

    /// Calls `visit` on each atom, left to right.
    pub fn for_each_atom(&self, visit: &mut impl FnMut(Term)) {
        match self {
            Formula::Atom(atom) => visit(*atom),
            _ => {
                for child in self.children() {
                    child.for_each_atom(visit);
                }
            }
        }
    }

    /// The free variables in order of first occurrence.
    pub fn free_variables(&self, terms: &Terms) -> Vec<Var> {
        let mut seen = FxHashSet::default();
        let mut ordered = Vec::new();
        self.for_each_free(terms, &mut FxHashMap::default(), &mut |var| {
            if seen.insert(var) {
                ordered.push(var);
            }
        });
        ordered
    }

    /// Calls `visit` on the free variables. `binders` counts the enclosing quantifiers of each variable.
    fn for_each_free(&self, terms: &Terms, binders: &mut FxHashMap<Var, u32>, visit: &mut impl FnMut(Var)) {
        match self {
            Formula::Atom(atom) => terms.for_each_var(*atom, |var| {
                if binders.get(&var).is_none_or(|&count| count == 0) {
                    visit(var);
                }
            }),
            Formula::Forall(var, body) | Formula::Exists(var, body) => {
                *binders.entry(*var).or_default() += 1;
                body.for_each_free(terms, binders, visit);
                *binders.entry(*var).or_default() -= 1;
            }
            _ => {
                for child in self.children() {
                    child.for_each_free(terms, binders, visit);
                }
            }
        }
    }
}
