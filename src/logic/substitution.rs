//! Substitutions as plain data, the form in which proofs carry them.

use super::{Bank, Formula, Term, Terms, Var};

/// Bindings that apply all at once: `{x = y, y = a}` takes `P(x, y)` to `P(y, a)`. No variable is bound twice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Substitution(pub Vec<(Var, Term)>);

impl Substitution {
    /// What `var` becomes: itself, if it is not bound.
    pub fn get(&self, var: Var) -> Term {
        self.0.iter().find(|&&(bound, _)| bound == var).map_or(var.into(), |&(_, term)| term)
    }

    /// The composition that applies this substitution and then `next`.
    pub fn then(&self, next: &Substitution, terms: &mut Terms) -> Substitution {
        let later = next.0.iter().copied().filter(|&(var, _)| self.0.iter().all(|&(bound, _)| bound != var));
        self.0.iter().map(|&(var, term)| (var, next.apply(terms, term))).chain(later).collect()
    }

    pub fn apply<const N: usize>(&self, terms: &mut Terms<N>, term: Term) -> Term {
        terms.map_vars(term, &mut |var| self.get(var))
    }

    /// Replaces the free variables. A bound variable is renamed where it would capture one of a replacement:
    /// `{x = y}` takes `∀y P(x, y)` to `∀y' P(y, y')`.
    pub fn apply_to_formula(&self, bank: &mut Bank, formula: &Formula) -> Formula {
        let (var, body) = match formula {
            Formula::Atom(atom) => return Formula::Atom(self.apply(&mut bank.terms, *atom)),
            Formula::Forall(var, body) | Formula::Exists(var, body) => (*var, body),
            _ => return formula.map_children(|child| self.apply_to_formula(bank, child)),
        };
        let free = formula.free_variables(&bank.terms);
        let mut taken = Vec::new();
        for &free_var in &free {
            bank.terms.for_each_var(self.get(free_var), |var| taken.push(var));
        }
        let mut renamed = var;
        while taken.contains(&renamed) {
            let name = format!("{}'", bank.signature.variable_name(renamed).unwrap_or("x"));
            renamed = bank.signature.variable(&name);
        }
        let inner: Substitution =
            free.iter().map(|&free| (free, self.get(free))).chain([(var, renamed.into())]).collect();
        let body = inner.apply_to_formula(bank, body);
        if matches!(formula, Formula::Forall(..)) { body.forall(&[renamed]) } else { body.exists(&[renamed]) }
    }
}

/// Leaves out bindings of a variable to itself.
impl FromIterator<(Var, Term)> for Substitution {
    fn from_iter<I: IntoIterator<Item = (Var, Term)>>(bindings: I) -> Substitution {
        Substitution(bindings.into_iter().filter(|&(var, term)| term != var.into()).collect())
    }
}

/// Matching: whether one substitution takes each of `patterns` to the target at the same index.
pub fn generalises(terms: &Terms, patterns: &[Term], targets: &[Term]) -> bool {
    let mut images = rustc_hash::FxHashMap::default();
    let mut pending: Vec<(Term, Term)> = patterns.iter().copied().zip(targets.iter().copied()).collect();
    while let Some((pattern, target)) = pending.pop() {
        // Applications are remembered as well as variables, so that a shared subterm is matched only once.
        let known_image = if terms.is_ground(pattern) { Some(pattern) } else { images.insert(pattern, target) };
        if let Some(image) = known_image {
            if image != target {
                return false;
            }
        } else if !pattern.is_var() {
            if target.is_var() || terms.symbol(pattern) != terms.symbol(target) {
                return false;
            }
            pending.extend(terms.args(pattern).iter().copied().zip(terms.args(target).iter().copied()));
        }
    }
    true
}
