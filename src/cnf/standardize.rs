//! Stage 3: standardize variables, so that no two quantifiers bind the same one. The first keeps its name.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::logic::{Bank, Formula, Var};

pub fn standardize(formula: &Formula, bank: &mut Bank) -> Formula {
    let mut renamer = Renamer {
        bank,
        written: FxHashSet::default(),
        bound: FxHashSet::default(),
        names: FxHashMap::default(),
        tried: 0,
    };
    renamer.note(formula);
    renamer.rename(formula)
}

struct Renamer<'a> {
    bank: &'a mut Bank,
    /// Every variable of the formula, and every new one.
    written: FxHashSet<Var>,
    /// Those that a quantifier has bound so far.
    bound: FxHashSet<Var>,
    /// The new names in scope.
    names: FxHashMap<Var, Var>,
    tried: usize,
}

impl Renamer<'_> {
    fn note(&mut self, formula: &Formula) {
        if let Formula::Forall(var, _) | Formula::Exists(var, _) = formula {
            self.written.insert(*var);
        }
        formula.children().for_each(|child| self.note(child));
    }

    fn fresh(&mut self, like: Var) -> Var {
        let signature = &mut self.bank.signature;
        let is_capital = signature.variable_name(like).is_some_and(|name| name.starts_with(char::is_uppercase));
        loop {
            let var = signature.nth_variable(self.tried, is_capital);
            self.tried += 1;
            if let Some(var) = var.filter(|&var| self.written.insert(var)) {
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
                self.names.extend(outer.map(|outer| (*var, outer)));
                if matches!(formula, Formula::Forall(..)) { body.forall(&[new]) } else { body.exists(&[new]) }
            }
            _ => formula.map_children(|child| self.rename(child)),
        }
    }
}
