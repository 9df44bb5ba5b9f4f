//! Many-sorted logic, as one-sorted logic with a guard on every quantifier.
//!
//! A sort `s` is a predicate, and the atom `s(x)` is a *guard*. `∀x:s F` is read as `∀x (s(x) → F)`, and `∃x:s F` as
//! `∃x (s(x) ∧ F)`. Statements are added which say that no sort is empty and that each function keeps to its type.
//! That is what typed input means, and what evidence is checked against. `cnf::erasure` drops the guards that the
//! engines can do without.

use rustc_hash::FxHashMap;

use super::stack::deep;
use super::{Bank, Formula, Symbol, Term, Terms, Var};

/// The prefix of a sort's predicate: that of the sort `person` is named `sort:person`.
pub const SORT: &str = "sort:";

/// The sorts of a symbol's arguments and of its result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Type {
    pub arguments: Vec<Symbol>,
    /// `None` for a predicate.
    pub result: Option<Symbol>,
}

/// The sorts of a typed problem, each known by its predicate, and the types of its symbols.
#[derive(Clone, Debug)]
pub struct Sorts {
    /// The sort of whatever is not declared: TPTP's `$i`.
    pub default: Symbol,
    /// The sorts that are known not to be empty.
    pub all: Vec<Symbol>,
    pub types: FxHashMap<Symbol, Type>,
}

/// The name of a sort as the user wrote it.
pub fn sort_name(sort: Symbol, bank: &Bank) -> &str {
    bank.signature.name(sort).strip_prefix(SORT).unwrap_or_default()
}

impl Sorts {
    /// The sort and the variable, if the formula is a guard.
    pub fn guard(&self, formula: &Formula, terms: &Terms) -> Option<(Symbol, Var)> {
        let Formula::Atom(atom) = *formula else { return None };
        let [argument] = *terms.args(atom) else { return None };
        let var = argument.as_var()?;
        let sort = terms.symbol(atom);
        self.all.contains(&sort).then_some((sort, var))
    }

    /// The variable, its sort and the scope, if the formula begins with a guarded quantifier.
    pub fn binder<'f>(&self, formula: &'f Formula, terms: &Terms) -> Option<(Var, Symbol, &'f Formula)> {
        let (var, guard, scope) = match (formula, formula.children().next()?) {
            (Formula::Forall(var, _), Formula::Implies(guard, scope)) => (*var, &**guard, &**scope),
            (Formula::Exists(var, _), Formula::And(parts)) if parts.len() == 2 => (*var, &parts[0], &parts[1]),
            _ => return None,
        };
        let (sort, guarded_var) = self.guard(guard, terms)?;
        (guarded_var == var).then_some((var, sort, scope))
    }

    /// The sort of a term, or why it is not well sorted. `scope` has the variables with their sorts, innermost last.
    pub fn of(&self, term: Term, scope: &[(Var, Symbol)], bank: &Bank) -> Result<Symbol, String> {
        if let Some(var) = term.as_var() {
            let innermost = scope.iter().rfind(|&&(bound, _)| bound == var);
            return innermost.map(|&(_, sort)| sort).ok_or_else(|| "a variable has no sort".into());
        }
        let symbol = bank.terms.symbol(term);
        let result = self.types.get(&symbol).and_then(|declared| declared.result);
        let result = result.ok_or_else(|| format!("`{}` is not declared", bank.signature.name(symbol)))?;
        deep(|| self.check_arguments(term, scope, bank))?;
        Ok(result)
    }

    fn check_arguments(&self, term: Term, scope: &[(Var, Symbol)], bank: &Bank) -> Result<(), String> {
        let symbol = bank.terms.symbol(term);
        for (place, &argument) in bank.terms.args(term).iter().enumerate() {
            let wanted = self.types.get(&symbol).map_or(self.default, |declared| declared.arguments[place]);
            let found = self.of(argument, scope, bank)?;
            if found != wanted {
                let name = bank.signature.name(symbol);
                let wanted = sort_name(wanted, bank);
                let found = sort_name(found, bank);
                return Err(format!("argument {} of `{name}` must have the sort {wanted}, but has {found}", place + 1));
            }
        }
        Ok(())
    }

    /// Checks that an atom is well sorted, and says why if it is not.
    pub fn check(&self, atom: Term, scope: &[(Var, Symbol)], bank: &Bank) -> Result<(), String> {
        let Some([left, right]) = bank.terms.sides(atom) else {
            let is_guard = bank.signature.name(bank.terms.symbol(atom)).starts_with(SORT);
            return if is_guard {
                Err(format!("names that begin with `{SORT}` are kept for sorts"))
            } else {
                self.check_arguments(atom, scope, bank)
            };
        };
        match [self.of(left, scope, bank)?, self.of(right, scope, bank)?] {
            [a, b] if a == b => Ok(()),
            [a, b] => Err(format!(
                "the sides of an equation have the sorts {} and {}",
                sort_name(a, bank),
                sort_name(b, bank)
            )),
        }
    }
}
