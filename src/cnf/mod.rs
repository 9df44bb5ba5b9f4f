//! Clausal form: turning formulas into clauses that are satisfiable just when the formulas are.
//!
//! A formula goes through the textbook's eight stages, each of which has a file:
//!
//! ```text
//!                  ∀x (P(x) → ¬∀y Q(x, y) ∧ ∀y (R(y) → S(x)))
//! 1 implications   ∀x (¬P(x) ∨ (¬∀y Q(x, y) ∧ ∀y (¬R(y) ∨ S(x))))                 A → B is ¬A ∨ B
//! 2 negations      ∀x (¬P(x) ∨ (∃y ¬Q(x, y) ∧ ∀y (¬R(y) ∨ S(x))))                 ¬ moves in, to the atoms
//! 3 standardize    ∀x (¬P(x) ∨ (∃y ¬Q(x, y) ∧ ∀z (¬R(z) ∨ S(x))))                 no variable is bound twice
//! 4 skolemize      ∀x (¬P(x) ∨ (¬Q(x, sk1(x)) ∧ ∀z (¬R(z) ∨ S(x))))               a new function replaces ∃y
//! 5 prenex         ∀x ∀z (¬P(x) ∨ (¬Q(x, sk1(x)) ∧ (¬R(z) ∨ S(x))))               each ∀ moves to the front
//! 6 distribute     ∀x ∀z ((¬P(x) ∨ ¬Q(x, sk1(x))) ∧ (¬P(x) ∨ (¬R(z) ∨ S(x))))     ∨ moves inside ∧
//! 7 flatten        ∀x ∀z ((¬P(x) ∨ ¬Q(x, sk1(x))) ∧ (¬P(x) ∨ ¬R(z) ∨ S(x)))       nested ∨ and ∧ are merged
//! 8 clauses        ¬P(x) ∨ ¬Q(x, sk1(x))                                          each conjunct is a clause
//!                  ¬P(x) ∨ ¬R(z) ∨ S(x)
//! ```
//!
//! Stage 4 keeps only satisfiability, and the others keep equivalence. The term that replaces an existential variable,
//! here `sk1(x)`, is called its *witness*. The prover and `prove cnf --steps` run the same [`stages`].
//!
//! Two steps may come first. [`erasure`] drops the sort guards that a typed formula can do without. [`naming`] replaces
//! subformulas by new atoms where stages 1 and 6 would make exponentially many clauses. A formula that is a clause
//! already, as most facts and rules are, skips the stages.
//!
//! [`ClauseSet`] holds the clauses of a knowledge base, and [`QueryClauses`] adds those of a query. They keep enough of each
//! conversion for [`justify`] to put it into a proof, so the checker need not trust this module.

mod aliases;
mod clausal;
mod clauses;
mod distribute;
mod erasure;
mod flatten;
mod implications;
mod justify;
mod miniscope;
mod naming;
mod negations;
mod polarity;
mod prenex;
mod skolemize;
mod standardize;
#[cfg(test)]
mod tests;
mod witnesses;

pub use self::clausal::{ClauseSet, QueryClauses};
pub use self::clauses::{as_clause, merged};
use self::naming::Definition;
pub use self::skolemize::Arguments;
pub use self::witnesses::{Witness, as_written};
use crate::logic::{Bank, Clause, Dialect, Formula, Kind, Meter, Origin, Query, Stop, Substitution, Symbol};

/// Up to this size, a formula is Skolemized as it would be by hand, unless it is written in TPTP.
const COURSE_SIZE: usize = 60;

/// A longer prefix of quantifiers is left out of the stages that are kept for showing. Each quantifier nests the
/// formula one level deeper, and the reader's limit on depth does not bound how many a wide formula has.
const LONGEST_PREFIX: usize = 1_000;

/// Where `Conversion::results` has the formulas after stages 3 and 4, if the other stages are not kept.
const STANDARDIZED: usize = 0;
const SKOLEMIZED: usize = 1;

/// The choices in converting a formula.
#[derive(Clone, Copy, Debug)]
struct Settings {
    arguments: Arguments,
    /// The most clauses that a subformula may multiply out to before a part of it is named.
    naming_threshold: u64,
}

/// What the stages made of one formula.
#[derive(Clone, Debug)]
pub struct Conversion {
    pub formula: Formula,
    /// If the formula is one direction of a definition, that definition's index in `Translation::definitions`.
    pub definition: Option<usize>,
    /// The formula after each of the first seven stages, if they are kept for showing. Otherwise it is just those after
    /// stages 3 and 4, which proofs need.
    pub results: Vec<Formula>,
    /// The Skolem term of each existential variable, in the order of the quantifiers.
    pub witnesses: Substitution,
    pub arguments: Arguments,
    /// Each clause, after the index of the top-level conjunct of the Skolemized formula that it comes from.
    pub clauses: Vec<(usize, Clause)>,
}

/// The way to the clauses of a statement or negated query that is not a clause already.
#[derive(Clone, Debug)]
pub struct Translation {
    /// The subformulas that were named.
    pub definitions: Vec<Definition>,
    /// The conversion of the formula, with the names in it; then those of the definitions.
    pub conversions: Vec<Conversion>,
}

/// Runs the eight stages. With `keep_stages`, the result of each is kept for showing.
fn stages(
    formula: Formula,
    definition: Option<usize>,
    arguments: Arguments,
    keep_stages: bool,
    bank: &mut Bank,
    meter: &mut Meter,
) -> Result<Conversion, Stop> {
    meter.spend(100 * formula.size() as u64)?;
    let without_arrows = implications::eliminate(&formula);
    let normal = negations::move_in(&without_arrows);
    let standardized = standardize::standardize(&normal, bank);
    let (skolemized, witnesses) = skolemize::skolemize(&standardized, arguments, bank, meter)?;
    let (prefix, matrix) = prenex::prenex(&skolemized);
    let distributed = distribute::distribute(&matrix);
    let flat = flatten::flatten(&distributed);
    let mut clauses = clauses::clauses(&flat);
    trace_to_conjuncts(&mut clauses, &skolemized);

    let results = if keep_stages {
        let prefix = if prefix.len() > LONGEST_PREFIX { &[] } else { &prefix[..] };
        let [prenex, distributed, flat] = [matrix, distributed, flat].map(|matrix| matrix.forall(prefix));
        vec![without_arrows, normal, standardized, skolemized, prenex, distributed, flat]
    } else {
        vec![standardized, skolemized]
    };
    Ok(Conversion { formula, definition, results, witnesses, arguments, clauses })
}

/// Replaces each clause's position after stage 7 by the index of the conjunct of `skolemized` that it comes from.
/// The checker then has only that conjunct to read.
fn trace_to_conjuncts(clauses: &mut [(usize, Clause)], skolemized: &Formula) {
    let conjuncts =
        if let Formula::And(parts) = skolemized.matrix() { &parts[..] } else { std::slice::from_ref(skolemized) };
    // The conjuncts before `next` give the positions before `end`.
    let mut next = 0;
    let mut end = 0;
    for (position, _) in clauses {
        while end <= *position {
            end += distribute::count(&conjuncts[next]);
            next += 1;
        }
        *position = next - 1;
    }
}

/// Names what must be named, and converts the formula and the definitions.
pub fn translate(
    formula: &Formula,
    dialect: Dialect,
    keep_stages: bool,
    bank: &mut Bank,
    meter: &mut Meter,
) -> Result<Translation, Stop> {
    let arguments = if dialect != Dialect::Tptp && formula.size() <= COURSE_SIZE {
        Arguments::Enclosing
    } else {
        Arguments::Needed
    };
    let settings = Settings { arguments, naming_threshold: naming::threshold(dialect) };
    translate_with(formula, settings, keep_stages, bank, meter)
}

fn translate_with(
    formula: &Formula,
    settings: Settings,
    keep_stages: bool,
    bank: &mut Bank,
    meter: &mut Meter,
) -> Result<Translation, Stop> {
    let (named, definitions) = naming::name(formula, settings.naming_threshold, bank);
    let mut conversions = vec![stages(named, None, settings.arguments, keep_stages, bank, meter)?];
    for (index, definition) in definitions.iter().enumerate() {
        for half in definition.halves() {
            conversions.push(stages(half, Some(index), settings.arguments, keep_stages, bank, meter)?);
        }
    }
    Ok(Translation { definitions, conversions })
}

/// Whether the formula is a clause as it stands, and needs no stage.
pub fn is_clause(formula: &Formula) -> bool {
    clauses::as_clause(formula).is_some()
}

/// The negation of a query, and its answer predicate if it has unknowns: `∀x (¬Mortal(x) ∨ Answer(x))` for `Mortal(x)`.
pub fn negate(query: &Query, bank: &mut Bank) -> (Formula, Option<Symbol>) {
    let negation = query.body.clone().negated();
    if query.unknowns.is_empty() {
        return (negation, None);
    }
    let arity = query.unknowns.len();
    let answer = if bank.signature.is_taken("Answer") {
        bank.signature.fresh("Answer", arity, Kind::Predicate, Origin::Answer)
    } else {
        bank.signature.intern("Answer", arity, Kind::Predicate, Origin::Answer)
    };
    let atom = bank.terms.app(answer, &query.unknowns.iter().map(|&var| var.into()).collect::<Vec<_>>());
    (Formula::Or(vec![negation, Formula::Atom(atom)]).forall(&query.unknowns), Some(answer))
}
