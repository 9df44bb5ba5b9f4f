//! Stage 3: standardize variables apart, so that no two quantifiers bind the same one.
//!
//! The first quantifier of a variable keeps it, and each later one gets a name that the formula does not use:
//! `∀x P(x) ∨ ∃x Q(x)` becomes `∀x P(x) ∨ ∃y Q(y)`.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{Bank, Formula, Var};

pub fn standardize(formula: &Formula, bank: &mut Bank) -> Formula {
    let mut renamer = Renamer {
        bank,
        taken: FxHashSet::default(),
        bound: FxHashSet::default(),
        names: FxHashMap::default(),
        tried: 0,
    };
    renamer.note_variables(formula);
    renamer.rename(formula)
}

struct Renamer<'a> {
    bank: &'a mut Bank,
    /// Every variable of the formula, and every new one.
    taken: FxHashSet<Var>,
    /// The variables whose first quantifier has been passed.
    bound: FxHashSet<Var>,
    /// The new variable for each renamed one that is in scope.
    names: FxHashMap<Var, Var>,
    /// How many of the usual names `x`, `y`, `z`, … have been tried.
    tried: usize,
}

impl Renamer<'_> {
    fn note_variables(&mut self, formula: &Formula) {
        if let Formula::Forall(var, _) | Formula::Exists(var, _) = formula {
            self.taken.insert(*var);
        }
        for child in formula.children() {
            self.note_variables(child);
        }
    }

    /// A variable that is not taken yet. It has a capital letter if `like` has.
    fn fresh(&mut self, like: Var) -> Var {
        let signature = &mut self.bank.signature;
        let is_capital = signature.variable_name(like).is_some_and(|name| name.starts_with(char::is_uppercase));
        loop {
            let var = signature.nth_variable(self.tried, is_capital);
            self.tried += 1;
            if let Some(var) = var
                && self.taken.insert(var)
            {
                return var;
            }
        }
    }

    fn rename(&mut self, formula: &Formula) -> Formula {
        match formula {
            Formula::Atom(_) if self.names.is_empty() => formula.clone(),
            Formula::Atom(atom) => Formula::Atom(
                self.bank.terms.map_vars(*atom, &mut |var| self.names.get(&var).copied().unwrap_or(var).into()),
            ),
            Formula::Forall(var, body) | Formula::Exists(var, body) if !self.bound.insert(*var) => {
                let new = self.fresh(*var);
                let outer = self.names.insert(*var, new);
                let body = self.rename(body);
                self.names.remove(var);
                if let Some(outer) = outer {
                    self.names.insert(*var, outer);
                }
                if matches!(formula, Formula::Forall(..)) { body.forall(&[new]) } else { body.exists(&[new]) }
            }
            _ => formula.map_children(|child| self.rename(child)),
        }
    }
}
