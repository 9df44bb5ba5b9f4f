//! A finite interpretation: the names of its elements, and what a report says about it. `text` writes it as a course
//! does, and `export` for programs.
//!
//! A symbol's table has a row for each tuple of arguments, and [`tuple`] says which.

mod export;
mod text;

pub use self::export::{ModelRoles, saved, tptp};
pub use self::text::text;
use crate::check::Evaluator;
use crate::evidence::Interpretation;
use crate::logic::{Bank, Formula, Limits, Symbol};
use crate::solve::{Outcome, World};
use crate::syntax::{Notation, Printer};

/// Text shows this many entries of a table. The exports have them all.
const MOST_SHOWN: usize = 64;
/// The most work that finding the values for `witness` may take.
const WORK_FOR_A_WITNESS: u64 = 10_000_000;

pub fn title(outcome: &Outcome, world: &World) -> String {
    world
        .query_holds
        .map_or("A model".into(), |holds| format!("A model in which the {} is {holds}", outcome.query_name))
}

/// A sentence with the values that break the query's leading universals in a model, or that witness its existentials.
pub fn witness(outcome: &Outcome, world: &World, notation: Notation) -> Option<String> {
    let bank = &outcome.bank;
    let query = outcome.query.as_ref()?.formula();
    let mut evaluator =
        Evaluator::new(&world.interpretation, bank, &Limits::default().for_work(WORK_FOR_A_WITNESS)).ok()?;
    let (holds, assignment, body) = evaluator.explain(&query).ok()?;
    if assignment.is_empty() {
        return None;
    }
    let elements = element_names(&world.interpretation, bank);
    let printer = Printer::new(bank, notation);
    let names: Vec<_> = assignment.iter().map(|&(var, element)| (var, elements[element].clone())).collect();
    let values: Vec<String> = names.iter().map(|(var, name)| format!("{} = {name}", printer.var(*var))).collect();
    let verb = if holds { "holds" } else { "fails" };
    let mut sentence = format!("In the model below, the {} {verb} for {}", outcome.query_name, values.join(", "));
    // For an equation that fails, say what each side comes to.
    if !holds
        && let Formula::Atom(atom) = body
        && let Some(sides) = bank.terms.sides(*atom)
        && let [Ok(Some(left)), Ok(Some(right))] = sides.map(|side| evaluator.denotation(side))
    {
        let mut equations = Vec::new();
        for (side, value) in sides.into_iter().zip([left, right]) {
            let written = printer.renaming(&names).term(side);
            if written != elements[value as usize] {
                equations.push(format!("{written} = {}", elements[value as usize]));
            }
        }
        if !equations.is_empty() {
            sentence += &format!(": {}", equations.join(", but "));
        }
    }
    Some(sentence + ".")
}

/// Whether the elements matter to a model, as they do not to one of propositions.
pub fn has_domain(interpretation: &Interpretation, bank: &Bank) -> bool {
    let has_arguments = interpretation.predicates.keys().any(|&symbol| bank.signature.arity(symbol) > 0);
    has_arguments
        || interpretation.size > 1
        || !interpretation.functions.is_empty()
        || interpretation.predicates.is_empty()
}

/// Each element is called after the first constant that denotes it, or else `e1`, `e2`, ….
pub fn element_names(interpretation: &Interpretation, bank: &Bank) -> Vec<String> {
    element_names_in(interpretation, bank, Notation::Unicode)
}

pub fn element_names_in(interpretation: &Interpretation, bank: &Bank, notation: Notation) -> Vec<String> {
    let printer = Printer::new(bank, notation);
    let mut names = vec![None; interpretation.size];
    for (&symbol, table) in interpretation.functions.iter().filter(|(symbol, _)| bank.signature.arity(**symbol) == 0) {
        names[table[0] as usize].get_or_insert_with(|| printer.symbol(symbol).into_owned());
    }
    let mut unnamed =
        (1..).map(|number| format!("e{number}")).filter(|name| bank.signature.named(name).next().is_none());
    let with_spelling = |name: String| if notation == Notation::Latex { format!("e_{{{}}}", &name[1..]) } else { name };
    names.into_iter().map(|name| name.or_else(|| unnamed.next().map(with_spelling)).unwrap_or_default()).collect()
}

/// The arguments that a row of a table is for.
pub fn tuple(interpretation: &Interpretation, bank: &Bank, symbol: Symbol, row: usize) -> Vec<usize> {
    interpretation.tuple(bank.signature.arity(symbol), row)
}

/// The same arguments, under the `names` of the elements.
pub fn arguments<'a>(
    interpretation: &Interpretation,
    bank: &Bank,
    symbol: Symbol,
    row: usize,
    names: &'a [String],
) -> Vec<&'a str> {
    tuple(interpretation, bank, symbol, row).into_iter().map(|element| &*names[element]).collect()
}

/// Whether each argument of a row is in the domain of its sort. The other rows mean nothing.
pub fn is_well_sorted(interpretation: &Interpretation, bank: &Bank, symbol: Symbol, row: usize) -> bool {
    let Some(symbol_type) = bank.signature.sorts.as_ref().and_then(|sorts| sorts.types.get(&symbol)) else {
        return true;
    };
    let is_member =
        |(sort, element): (&Symbol, usize)| interpretation.predicates.get(sort).is_some_and(|members| members[element]);
    symbol_type.arguments.iter().zip(tuple(interpretation, bank, symbol, row)).all(is_member)
}

/// The first entries with commas between them, and how many more there are.
pub fn abridged(mut entries: impl ExactSizeIterator<Item = String>) -> String {
    let shown: Vec<String> = entries.by_ref().take(MOST_SHOWN).collect();
    shown.join(", ") + &if entries.len() == 0 { String::new() } else { format!(", and {} more", entries.len()) }
}
