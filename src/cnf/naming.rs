//! Naming subformulas, so that distribution and nested equivalences do not make exponentially many clauses.
//!
//! `(A₁ ∧ B₁) ∨ … ∨ (Aₙ ∧ Bₙ)` multiplies out to 2ⁿ clauses. With a new atom `dᵢ` for each conjunction it is the one
//! clause `d₁ ∨ … ∨ dₙ`, and each definition `dᵢ → Aᵢ ∧ Bᵢ` adds just two more.
//!
//! From the atoms up, we count how many clauses each subformula and its negation would give. Where a product of such
//! counts passes a threshold, a factor is replaced by a new atom `d(x̄)` over its free variables. The definition is
//! needed only in the direction in which the subformula is used (Plaisted and Greenbaum). Small formulas are left
//! alone.

use super::polarity::{Polarity, negates_child};
use crate::logic::{Bank, Dialect, Formula, Kind, Origin, Term, Var, sort};

/// The most clauses that multiplication may make of a subformula.
const THRESHOLD: u64 = 24;
/// A closure is evidence only for rules without names in them, so a logic program gets few.
const PROGRAM_THRESHOLD: u64 = 500;

/// `∀variables (atom ↔ body)`, where `atom` is the name of the subformula `body`.
#[derive(Clone, Debug)]
pub struct Definition {
    pub variables: Vec<Var>,
    pub atom: Term,
    pub body: Formula,
    /// The polarity of the subformula where it stood.
    polarity: Polarity,
}

impl Definition {
    pub fn equivalence(&self) -> Formula {
        Formula::Iff(Box::new(Formula::Atom(self.atom)), Box::new(self.body.clone())).forall(&self.variables)
    }

    /// The directions that are needed: `atom → body` for a positive subformula, and `body → atom` for a negative one.
    pub fn halves(&self) -> impl Iterator<Item = Formula> {
        let atom = || Box::new(Formula::Atom(self.atom));
        let body = || Box::new(self.body.clone());
        let halves = [
            self.polarity.positive.then(|| Formula::Implies(atom(), body())),
            self.polarity.negative.then(|| Formula::Implies(body(), atom())),
        ];
        halves.into_iter().flatten().map(|half| half.forall(&self.variables))
    }
}

pub fn threshold(dialect: Dialect) -> u64 {
    if dialect == Dialect::Prolog { PROGRAM_THRESHOLD } else { THRESHOLD }
}

/// The formula with names in it, and their definitions, each after those that it uses.
pub fn name(formula: &Formula, threshold: u64, bank: &mut Bank) -> (Formula, Vec<Definition>) {
    let mut namer = Namer { bank, threshold, definitions: Vec::new() };
    let named = namer.visit(formula, Polarity::POSITIVE);
    (named.formula, namer.definitions)
}

/// How many clauses a formula gives, and how many its negation gives.
#[derive(Clone, Copy)]
struct ClauseCounts {
    positive: u64,
    negative: u64,
}

impl ClauseCounts {
    const ATOM: ClauseCounts = ClauseCounts { positive: 1, negative: 1 };

    /// The counts of the formula's negation if `is_negated`, and else these.
    fn negated_if(self, is_negated: bool) -> ClauseCounts {
        if is_negated { ClauseCounts { positive: self.negative, negative: self.positive } } else { self }
    }

    fn total(self) -> u64 {
        self.positive.saturating_add(self.negative)
    }

    /// `A ↔ B` is `(¬A ∨ B) ∧ (A ∨ ¬B)`, and its negation is `(¬A ∨ ¬B) ∧ (A ∨ B)`.
    fn of_equivalence(a: ClauseCounts, b: ClauseCounts) -> ClauseCounts {
        let count = |b: ClauseCounts| {
            a.negative.saturating_mul(b.positive).saturating_add(a.positive.saturating_mul(b.negative))
        };
        ClauseCounts { positive: count(b), negative: count(b.negated_if(true)) }
    }
}

/// A subformula that has its names in it, with its counts.
struct Counted {
    formula: Formula,
    clauses: ClauseCounts,
    atoms: u64,
}

struct Namer<'a> {
    bank: &'a mut Bank,
    threshold: u64,
    definitions: Vec<Definition>,
}

impl Namer<'_> {
    /// Replaces a part by a new atom, and records the definition.
    fn define(&mut self, part: &mut Counted, polarity: Polarity) {
        let variables = part.formula.free_variables(&self.bank.terms);
        let symbol = self.bank.signature.fresh("Def", variables.len(), Kind::Predicate, Origin::Definition);
        let atom = self.bank.terms.app(symbol, &variables.iter().map(|&var| var.into()).collect::<Vec<_>>());
        let name = Counted { formula: Formula::Atom(atom), clauses: ClauseCounts::ATOM, atoms: 1 };
        let body = std::mem::replace(part, name).formula;
        self.definitions.push(Definition { variables, atom, body, polarity });
    }

    /// Names what must be named within a formula, innermost parts first.
    fn visit(&mut self, formula: &Formula, polarity: Polarity) -> Counted {
        let mut parts = Vec::new();
        for (index, child) in formula.children().enumerate() {
            parts.push(self.visit(child, polarity.of_child(formula, index)));
        }
        let clauses = match (formula, &mut parts[..]) {
            (_, []) => ClauseCounts::ATOM,
            (_, [only]) => only.clauses.negated_if(negates_child(formula, 0)),
            (Formula::Iff(..), [a, b]) => self.equivalence(a, b),
            (Formula::Xor(..), [a, b]) => self.equivalence(a, b).negated_if(true),
            (_, parts) => self.junction(formula, parts, polarity),
        };
        let atoms = parts.iter().map(|part| part.atoms).sum::<u64>().max(1);
        let mut parts = parts.into_iter();
        let formula = formula.map_children(|_| parts.next().map_or(Formula::True, |part| part.formula));
        Counted { formula, clauses, atoms }
    }

    /// Names parts of a conjunction, disjunction or implication, and counts its clauses.
    ///
    /// The counts of a disjunction's parts multiply, and those of their negations add up. The other two connectives are
    /// read as disjunctions: `A → B` is `¬A ∨ B`, and `A ∧ B` is `¬(¬A ∨ ¬B)`.
    fn junction(&mut self, formula: &Formula, parts: &mut [Counted], polarity: Polarity) -> ClauseCounts {
        let is_conjunction = matches!(formula, Formula::And(_));
        let as_disjunct =
            |index: usize, part: &Counted| part.clauses.negated_if(is_conjunction || negates_child(formula, index));
        let is_multiplied_out = if is_conjunction { polarity.negative } else { polarity.positive };
        if is_multiplied_out {
            let factors: Vec<u64> =
                parts.iter().enumerate().map(|(index, part)| as_disjunct(index, part).positive).collect();
            for index in factors_to_name(&factors, parts, self.threshold) {
                self.define(&mut parts[index], polarity.of_child(formula, index));
            }
        }
        let mut disjunction = ClauseCounts { positive: 1, negative: 0 };
        for (index, part) in parts.iter().enumerate() {
            let disjunct = as_disjunct(index, part);
            disjunction.positive = disjunction.positive.saturating_mul(disjunct.positive);
            disjunction.negative = disjunction.negative.saturating_add(disjunct.negative);
        }
        disjunction.negated_if(is_conjunction)
    }

    /// Names the larger side of `a ↔ b`, and then perhaps the other, until it gives few enough clauses. Counts those.
    fn equivalence(&mut self, a: &mut Counted, b: &mut Counted) -> ClauseCounts {
        loop {
            let clauses = ClauseCounts::of_equivalence(a.clauses, b.clauses);
            let larger = if a.clauses.total() >= b.clauses.total() { &mut *a } else { &mut *b };
            let is_small = clauses.positive.max(clauses.negative) <= self.threshold;
            if is_small || larger.clauses.total() <= ClauseCounts::ATOM.total() {
                return clauses;
            }
            self.define(larger, Polarity::BOTH);
        }
    }
}

/// The indexes of the parts to name, where `factors` has their counts of clauses.
///
/// From the largest factor down, each is left unnamed if the product stays within the threshold. The largest is left
/// even if it passes the threshold by itself, unless each of its many clauses would get a copy of many other atoms.
fn factors_to_name(factors: &[u64], parts: &[Counted], threshold: u64) -> Vec<usize> {
    let mut largest_first: Vec<usize> = (0..factors.len()).filter(|&index| factors[index] > 1).collect();
    sort::by_key(&mut largest_first, |&index| std::cmp::Reverse(factors[index]));
    let atoms: u64 = parts.iter().map(|part| part.atoms).sum();
    let mut product = 1;
    let mut to_name = Vec::new();
    for index in largest_first {
        let grown = factors[index].saturating_mul(product);
        let other_atoms = atoms - parts[index].atoms;
        if grown > threshold && (product > 1 || other_atoms > threshold) {
            to_name.push(index);
        } else {
            product = grown;
        }
    }
    to_name
}
