//! The rules of a logic program as they were written.
//!
//! A rule's formula says what follows from it, but not how Prolog runs it: `( C -> T ; E )` and `( C *-> T ; E )` have
//! the same formula. So the reader keeps a [`Body`] beside the formula.

use std::sync::Arc;

use super::{Formula, Goal, Place, Term};

/// The goals of a rule or a query, with Prolog's control constructs.
#[derive(Clone, Debug)]
pub enum Body {
    /// A call. The cut is the atom `!`.
    Atom(Term),
    And(Vec<Body>),
    /// The branches of a disjunction. If there is a conditional, it is the last branch.
    Or(Vec<Body>, Option<Box<Conditional>>),
    Not(Box<Body>),
    /// `call(Goal)`, which keeps a cut in the goal to itself.
    Call(Box<Body>),
    /// A goal of the library that only steers the search, such as a test for a variable. Its formula is `⊤`.
    Guard(Box<Body>),
}

/// `condition -> then ; otherwise`.
#[derive(Clone, Debug)]
pub struct Conditional {
    pub condition: Body,
    pub then: Body,
    pub otherwise: Option<Body>,
    /// The arrow is `*->`, which uses every solution of the condition, and not only the first.
    pub is_soft: bool,
}

/// A rule, a denial, or a fact with a variable.
#[derive(Clone, Debug)]
pub struct WrittenRule {
    /// `None` for a denial.
    pub head: Option<Term>,
    pub body: Arc<Body>,
    /// The place of its statement. That identifies the statement even after others have been taken back.
    pub place: Place,
}

/// A query in Prolog's notation.
#[derive(Clone, Debug)]
pub struct WrittenQuery {
    pub text: String,
    pub body: Body,
}

impl Body {
    pub const TRUE: Body = Body::And(Vec::new());

    /// The logical reading, in which `C -> T ; E` is `C, T ; \+ C, E`. Its negations have no local variables yet.
    pub fn logical_reading(&self) -> Goal {
        let not = |goal| Goal::Not(Vec::new(), Box::new(goal));
        match self {
            Body::Atom(atom) => Goal::Atom(*atom),
            Body::And(parts) => Goal::And(parts.iter().map(Body::logical_reading).collect()),
            Body::Or(branches, conditional) => {
                let mut parts: Vec<Goal> = branches.iter().map(Body::logical_reading).collect();
                if let Some(Conditional { condition, then, otherwise, .. }) = conditional.as_deref() {
                    let condition = condition.logical_reading();
                    parts.push(Goal::And(vec![condition.clone(), then.logical_reading()]));
                    if let Some(otherwise) = otherwise {
                        parts.push(Goal::And(vec![not(condition), otherwise.logical_reading()]));
                    }
                }
                if parts.len() == 1 { parts.remove(0) } else { Goal::Or(parts) }
            }
            Body::Not(inner) => not(inner.logical_reading()),
            Body::Call(inner) => inner.logical_reading(),
            Body::Guard(_) => Goal::And(Vec::new()),
        }
    }

    /// The body that a formula of atoms, `∧` and `∨` stands for. Any other formula gives `None`.
    pub fn of_formula(formula: &Formula) -> Option<Body> {
        let bodies = |parts: &[Formula]| parts.iter().map(Body::of_formula).collect::<Option<Vec<Body>>>();
        match formula {
            Formula::True => Some(Body::TRUE),
            Formula::Atom(atom) => Some(Body::Atom(*atom)),
            Formula::And(parts) => Some(Body::And(bodies(parts)?)),
            Formula::Or(parts) => Some(Body::Or(bodies(parts)?, None)),
            _ => None,
        }
    }

    /// The head and the body of a statement that is a fact, a rule or a denial in any language.
    pub fn of_statement(formula: &Formula) -> Option<(Option<Term>, Body)> {
        match formula.matrix() {
            Formula::Atom(head) => Some((Some(*head), Body::TRUE)),
            Formula::Not(body) => Some((None, Body::of_formula(body)?)),
            Formula::Implies(body, head) => match **head {
                Formula::Atom(head) => Some((Some(head), Body::of_formula(body)?)),
                Formula::False => Some((None, Body::of_formula(body)?)),
                _ => None,
            },
            _ => None,
        }
    }

    /// Calls `visit` on each atom, in the order written.
    pub fn for_each_atom(&self, visit: &mut dyn FnMut(Term)) {
        match self {
            Body::Atom(atom) => visit(*atom),
            Body::And(parts) | Body::Or(parts, _) => {
                for part in parts {
                    part.for_each_atom(visit);
                }
            }
            Body::Not(inner) | Body::Call(inner) | Body::Guard(inner) => inner.for_each_atom(visit),
        }
        if let Body::Or(_, Some(conditional)) = self {
            conditional.condition.for_each_atom(visit);
            conditional.then.for_each_atom(visit);
            if let Some(otherwise) = &conditional.otherwise {
                otherwise.for_each_atom(visit);
            }
        }
    }
}
