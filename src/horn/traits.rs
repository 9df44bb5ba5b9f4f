//! The properties of rules that decide which engine can run them.

use super::modes::{bind, has_input, is_bound};
use crate::logic::{Bank, Builtin, Term};

/// The relational engine keeps a set of a rule's subgoals in the bits of a `u32`.
const LONGEST_RELATIONAL_BODY: usize = 30;

/// The properties that at least one rule of a set has. The default describes the empty set.
#[derive(Clone, Copy, Debug, Default)]
pub struct Traits {
    /// Outside arithmetic, a compound term contains a variable, as `f(X)` does.
    pub has_functions: bool,
    /// A variable of a head or of a built-in goal is bound by nothing in the body, or a body is very long.
    pub is_unsafe: bool,
    pub has_variables: bool,
    pub has_builtins: bool,
    /// A rule uses `is`, which makes new constants.
    pub computes: bool,
}

impl Traits {
    /// The traits of the union of two sets of rules.
    pub fn union(self, other: Traits) -> Traits {
        Traits {
            has_functions: self.has_functions || other.has_functions,
            is_unsafe: self.is_unsafe || other.is_unsafe,
            has_variables: self.has_variables || other.has_variables,
            has_builtins: self.has_builtins || other.has_builtins,
            computes: self.computes || other.computes,
        }
    }

    /// The traits of one rule, which has this many `variables`.
    pub fn of(head: Term, body: &[Term], variables: usize, bank: &Bank) -> Traits {
        let terms = &bank.terms;
        let is_open_compound = |&arg: &Term| !arg.is_var() && !terms.is_ground(arg);
        let mut traits = Traits { has_variables: variables > 0, ..Traits::default() };
        traits.has_functions = variables > 0 && terms.args(head).iter().any(is_open_compound);

        let mut bound = vec![false; variables];
        let mut waiting = Vec::new();
        for &goal in body {
            let builtin = bank.signature.builtin(terms.symbol(goal));
            let outside_arithmetic = match builtin {
                Some(Builtin::Compare(_)) => &[],
                Some(Builtin::Is) => &terms.args(goal)[..1],
                _ => terms.args(goal),
            };
            traits.has_functions |= outside_arithmetic.iter().any(is_open_compound) || builtin == Some(Builtin::Kind);
            traits.computes |= builtin == Some(Builtin::Is);
            match builtin {
                Some(builtin) => waiting.push((builtin, goal)),
                None => bind(terms, goal, &mut bound),
            }
        }
        traits.has_builtins = !waiting.is_empty();

        // A built-in goal that has its input binds its other variables, which may be the input of another.
        while let Some(place) = waiting
            .iter()
            .take(LONGEST_RELATIONAL_BODY)
            .position(|&(builtin, goal)| has_input(builtin, terms, goal, &bound))
        {
            let (_, goal) = waiting.remove(place);
            bind(terms, goal, &mut bound);
        }
        traits.is_unsafe = body.len() > LONGEST_RELATIONAL_BODY
            || !waiting.is_empty()
            || variables > 0 && !is_bound(terms, head, |var| bound[var]);
        traits
    }
}
