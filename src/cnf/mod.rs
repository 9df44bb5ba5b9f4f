//! Clausal form, in eight stages with a file each. The prover and `prove cnf --steps` run the same [`stages`].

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
mod prenex;
mod skolemize;
mod standardize;
#[cfg(test)]
mod tests;
mod witnesses;

pub use self::clausal::{Clausal, Posed};
pub use self::clauses::{as_clause, merged};
use self::naming::Definition;
pub use self::skolemize::Arguments;
pub use self::witnesses::{Witness, as_written};
use crate::logic::{Bank, Clause, Dialect, Formula, Kind, Meter, Origin, Query, Stop, Substitution, Symbol};

/// Up to this size, a formula in the native language is Skolemized as it would be by hand.
const COURSE_SIZE: usize = 60;

const LONGEST_PREFIX: usize = 1_000;

/// What the stages made of one formula.
#[derive(Clone, Debug)]
pub struct Conversion {
    pub formula: Formula,
    /// The index of the definition that the formula is a half of.
    pub definition: Option<usize>,
    /// After each of the first seven stages, if they are kept; else after stages 3 and 4.
    pub results: Vec<Formula>,
    pub witnesses: Substitution,
    pub arguments: Arguments,
    /// Each with the top-level conjunct of the Skolemized formula that it comes from.
    pub clauses: Vec<(usize, Clause)>,
}

/// A statement or negated query that is not a clause as it stands.
#[derive(Clone, Debug)]
pub struct Translation {
    pub definitions: Vec<Definition>,
    /// That of the formula, with any names in it; then those of the definitions.
    pub conversions: Vec<Conversion>,
}

/// Runs the eight stages.
fn stages(
    formula: Formula,
    definition: Option<usize>,
    arguments: Arguments,
    keep: bool,
    bank: &mut Bank,
    meter: &mut Meter,
) -> Result<Conversion, Stop> {
    meter.spend(100 * formula.size() as u64)?;
    let plain = implications::eliminate(&formula);
    let normal = negations::move_in(&plain);
    let standard = standardize::standardize(&normal, bank);
    let (universal, witnesses) = skolemize::skolemize(&standard, arguments, bank, meter)?;
    let (prefix, matrix) = prenex::prenex(&universal);
    let distributed = distribute::distribute(&matrix);
    let flat = flatten::flatten(&distributed);
    let mut clauses = clauses::clauses(&flat);

    let (mut conjunct, mut end) = (0, 0);
    let conjuncts =
        if let Formula::And(parts) = universal.matrix() { &parts[..] } else { std::slice::from_ref(&universal) };
    for (position, _) in &mut clauses {
        while end <= *position {
            end += distribute::count(&conjuncts[conjunct]);
            conjunct += 1;
        }
        *position = conjunct - 1;
    }
    let results = if keep {
        // The prefix is as long as the formula, not as deep, so a huge one is left out.
        let prefix = &prefix[..if prefix.len() > LONGEST_PREFIX { 0 } else { prefix.len() }];
        vec![plain, normal, standard, universal, matrix.forall(prefix), distributed.forall(prefix), flat.forall(prefix)]
    } else {
        vec![standard, universal]
    };
    Ok(Conversion { formula, definition, results, witnesses, arguments, clauses })
}

/// Names what must be named, and converts the formula and the definitions.
pub fn translate(
    formula: &Formula,
    dialect: Dialect,
    keep: bool,
    bank: &mut Bank,
    meter: &mut Meter,
) -> Result<Translation, Stop> {
    let arguments = if dialect != Dialect::Tptp && formula.size() <= COURSE_SIZE {
        Arguments::Enclosing
    } else {
        Arguments::Needed
    };
    translate_with(formula, (arguments, naming::threshold(dialect)), keep, bank, meter)
}

fn translate_with(
    formula: &Formula,
    (arguments, threshold): (Arguments, u64),
    keep: bool,
    bank: &mut Bank,
    meter: &mut Meter,
) -> Result<Translation, Stop> {
    let (named, definitions) = naming::name(formula, threshold, bank);
    let halves = definitions
        .iter()
        .enumerate()
        .flat_map(|(index, definition)| definition.halves().map(move |half| (half, Some(index))));
    let convert = |(formula, definition)| stages(formula, definition, arguments, keep, bank, meter);
    let conversions = std::iter::once((named, None)).chain(halves).map(convert).collect::<Result<_, _>>()?;
    Ok(Translation { definitions, conversions })
}

/// Whether the formula is a clause as it stands, and needs no stage.
pub fn is_clause(formula: &Formula) -> bool {
    clauses::as_clause(formula).is_some()
}

/// The negation of a query, and its answer predicate if it has unknowns.
pub fn negate(query: &Query, bank: &mut Bank) -> (Formula, Option<Symbol>) {
    let negation = query.body.clone().negated();
    if query.unknowns.is_empty() {
        return (negation, None);
    }
    let (signature, arity) = (&mut bank.signature, query.unknowns.len());
    let answer = match signature.is_taken("Answer") {
        true => signature.fresh("Answer", arity, Kind::Predicate, Origin::Answer),
        false => signature.intern("Answer", arity, Kind::Predicate, Origin::Answer),
    };
    let atom = bank.terms.app(answer, &query.unknowns.iter().map(|&var| var.into()).collect::<Vec<_>>());
    (Formula::Or(vec![negation, Formula::Atom(atom)]).forall(&query.unknowns), Some(answer))
}
