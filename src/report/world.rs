//! A finite interpretation as a course shows it, as JSON, and as TPTP.

use unicode_width::UnicodeWidthStr;

use super::{Look, say};
use crate::check::Evaluator;
use crate::check::saved::{Model, Sort, Table};
use crate::evidence::Interpretation;
use crate::logic::{Bank, Formula, Limits, Origin, Symbol, sort_name};
use crate::solve::{Outcome, World};
use crate::syntax::{Notation, Printer};

/// Text shows this many entries of a table. The exports have them all.
const MOST_SHOWN: usize = 64;

pub fn title(outcome: &Outcome, world: &World) -> String {
    world
        .query_holds
        .map_or("A model".into(), |holds| format!("A model in which the {} is {holds}", outcome.query_name))
}

/// The values that break the query's leading universals in a model, or that witness its existentials.
pub fn witness(outcome: &Outcome, world: &World, notation: Notation) -> Option<String> {
    let (bank, query) = (&outcome.bank, outcome.query.as_ref()?.formula());
    let mut evaluator = Evaluator::new(&world.interpretation, bank, &Limits::default().for_work(10_000_000)).ok()?;
    let (holds, assignment, rest) = evaluator.explain(&query).ok().filter(|found| !found.1.is_empty())?;
    let (elements, printer) = (element_names(&world.interpretation, bank), Printer::new(bank, notation));
    let names: Vec<_> = assignment.iter().map(|&(var, element)| (var, elements[element].clone())).collect();
    let values: Vec<String> = names.iter().map(|(var, name)| format!("{} = {name}", printer.var(*var))).collect();
    let mut sides = None;
    if let (Formula::Atom(atom), false) = (rest, holds) {
        let mut side = |term| {
            let (written, value) =
                (printer.renaming(&names).term(term), &elements[evaluator.denotation(term).ok()?? as usize]);
            Some(if written == *value { None } else { Some(format!("{written} = {value}")) })
        };
        let both = bank.terms.sides(*atom).and_then(|[left, right]| Some([side(left)?, side(right)?]));
        sides = both
            .map(|both| both.into_iter().flatten().collect::<Vec<_>>().join(", but "))
            .filter(|text| !text.is_empty());
    }
    Some(format!(
        "In the model below, the {} {} for {}{}.",
        outcome.query_name,
        if holds { "holds" } else { "fails" },
        values.join(", "),
        sides.map_or(String::new(), |sides| format!(": {sides}"))
    ))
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
    let (printer, mut names) = (Printer::new(bank, notation), vec![None; interpretation.size]);
    for (&symbol, table) in interpretation.functions.iter().filter(|(symbol, _)| bank.signature.arity(**symbol) == 0) {
        names[table[0] as usize].get_or_insert_with(|| printer.symbol(symbol).into_owned());
    }
    let mut unnamed =
        (1..).map(|number| format!("e{number}")).filter(|name| bank.signature.named(name).next().is_none());
    let spelt = |name: String| if notation == Notation::Latex { format!("e_{{{}}}", &name[1..]) } else { name };
    names.into_iter().map(|name| name.or_else(|| unnamed.next().map(spelt)).unwrap_or_default()).collect()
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
    let Some(own) = bank.signature.sorts.as_ref().and_then(|sorts| sorts.types.get(&symbol)) else { return true };
    let is_member =
        |(sort, element): (&Symbol, usize)| interpretation.predicates.get(sort).is_some_and(|members| members[element]);
    own.arguments.iter().zip(tuple(interpretation, bank, symbol, row)).all(is_member)
}

pub fn abridged(mut entries: impl ExactSizeIterator<Item = String>) -> String {
    let shown: Vec<String> = entries.by_ref().take(MOST_SHOWN).collect();
    shown.join(", ") + &if entries.len() == 0 { String::new() } else { format!(", and {} more", entries.len()) }
}

/// A binary operation, with its first argument down the side.
fn cayley_table(sign: &str, table: &[u32], names: &[String], look: Look) -> Option<String> {
    let cell = names.iter().map(|name| name.width()).max()?;
    let (side, mut text) = (cell.max(sign.width()), String::new());
    let padded = |name: &str, width: usize| format!("{name}{}", " ".repeat(width - name.width()));
    let mut row = |first: &str, cells: &mut dyn Iterator<Item = &String>| {
        let cells: Vec<String> = cells.map(|name| padded(name, cell)).collect();
        say!(text, "  {} | {}", padded(first, side), cells.join("  ").trim_end());
        if text.lines().count() == 1 {
            say!(text, "  {}+{}", "-".repeat(side + 1), "-".repeat(names.len() * (cell + 2) - 1));
        }
    };
    (names.len() > 1 && side + 3 + names.len() * (cell + 2) <= look.width.unwrap_or(100)).then_some(())?;
    row(sign, &mut names.iter());
    for (name, values) in names.iter().zip(table.chunks(names.len())) {
        row(name, &mut values.iter().map(|&value| &names[value as usize]));
    }
    Some(text)
}

/// In the form that `prove eval` reads.
pub fn text(interpretation: &Interpretation, bank: &Bank, look: Look) -> String {
    let (printer, names, mut text) =
        (Printer::new(bank, look.notation()), element_names(interpretation, bank), String::new());
    let arguments = |symbol, row| -> Vec<&str> {
        tuple(interpretation, bank, symbol, row).into_iter().map(|element| &*names[element]).collect()
    };
    if has_domain(interpretation, bank) {
        say!(text, "  domain = {{{}}}", names.join(", "));
    }
    for (&symbol, table) in &interpretation.functions {
        let entry = |(row, &value): (usize, &u32)| {
            format!("{} = {}", printer.entry(symbol, &arguments(symbol, row)), names[value as usize])
        };
        let is_binary = bank.signature.arity(symbol) == 2;
        if let Some(square) = is_binary.then(|| cayley_table(&printer.heading(symbol), table, &names, look)).flatten() {
            text += &square;
        } else if bank.signature.arity(symbol) > 0 || printer.symbol(symbol) != names[table[0] as usize] {
            say!(text, "  {}", abridged(table.iter().enumerate().map(entry)));
        }
    }
    for (&symbol, table) in &interpretation.predicates {
        let rows: Vec<usize> = (0..table.len()).filter(|&row| table[row]).collect();
        if printer.operator(symbol).is_some() && !rows.is_empty() {
            say!(text, "  {}", abridged(rows.into_iter().map(|row| printer.entry(symbol, &arguments(symbol, row)))));
            continue;
        }
        let listed = |row| arguments(symbol, row).join(", ");
        let value = match bank.signature.arity(symbol) {
            0 => table[0].to_string(),
            1 => format!("{{{}}}", abridged(rows.into_iter().map(listed))),
            _ => format!("{{{}}}", abridged(rows.into_iter().map(|row| format!("({})", listed(row))))),
        };
        say!(text, "  {} = {value}", printer.symbol(symbol));
    }
    text
}

pub fn saved(interpretation: &Interpretation, bank: &Bank) -> Model {
    let domain = element_names(interpretation, bank);
    let table = |symbol: Symbol, rows: &mut dyn Iterator<Item = (usize, Option<u32>)>| {
        let named = |(row, value): (usize, Option<u32>)| {
            tuple(interpretation, bank, symbol, row)
                .into_iter()
                .chain(value.map(|value| value as usize))
                .map(|element| domain[element].clone())
                .collect()
        };
        Table {
            name: bank.signature.name(symbol).into(),
            arity: bank.signature.arity(symbol),
            object: bank.signature.origin(symbol) == Origin::Object,
            tuples: rows.map(named).collect(),
        }
    };
    let functions = interpretation
        .functions
        .iter()
        .map(|(&symbol, values)| table(symbol, &mut values.iter().copied().map(Some).enumerate()))
        .collect();
    let holding = |(&symbol, values): (&Symbol, &Vec<bool>)| {
        table(symbol, &mut (0..values.len()).filter(|&row| values[row]).map(|row| (row, None)))
    };
    let sort = |sort: &Symbol| {
        let members = interpretation.predicates.get(sort)?.iter().zip(&domain).filter(|entry| *entry.0);
        Some(Sort { name: sort_name(*sort, bank).into(), domain: members.map(|entry| entry.1.clone()).collect() })
    };
    let sorts = bank.signature.sorts.iter().flat_map(|sorts| &sorts.all).filter_map(sort).collect();
    Model { functions, predicates: interpretation.predicates.iter().map(holding).collect(), sorts, domain }
}

/// Elements are distinct objects: the problem's own where it has them.
pub fn tptp(interpretation: &Interpretation, bank: &Bank) -> String {
    let (printer, signature, mut text) = (Printer::new(bank, Notation::Tptp), &bank.signature, String::new());
    let mut unnamed =
        (1..).map(|number| format!("\"e{number}\"")).filter(|name| signature.named(name).next().is_none());
    let mut names: Vec<String> = unnamed.by_ref().take(interpretation.size).collect();
    let is_object = |symbol: &Symbol| signature.origin(*symbol) == Origin::Object;
    interpretation
        .functions
        .iter()
        .filter(|entry| is_object(entry.0))
        .for_each(|(&symbol, table)| names[table[0] as usize] = signature.name(symbol).into());
    let applied = |symbol, row| {
        let arguments: Vec<&str> =
            tuple(interpretation, bank, symbol, row).into_iter().map(|element| &*names[element]).collect();
        if arguments.is_empty() {
            printer.symbol(symbol).into()
        } else {
            format!("{}({})", printer.symbol(symbol), arguments.join(","))
        }
    };
    say!(
        text,
        "fof(domain, fi_domain, ![X]: ({})).",
        names.iter().map(|name| format!("X = {name}")).collect::<Vec<_>>().join(" | ")
    );
    for (&symbol, table) in interpretation.functions.iter().filter(|entry| !is_object(entry.0)) {
        let entries: Vec<String> = table
            .iter()
            .enumerate()
            .map(|(row, &value)| format!("{} = {}", applied(symbol, row), names[value as usize]))
            .collect();
        say!(text, "fof(function_{}, fi_functors, ({})).", symbol.0, entries.join(" & "));
    }
    for (&symbol, table) in &interpretation.predicates {
        let entries: Vec<String> = table
            .iter()
            .enumerate()
            .map(|(row, &holds)| format!("{}{}", if holds { "" } else { "~ " }, applied(symbol, row)))
            .collect();
        say!(text, "fof(predicate_{}, fi_predicates, ({})).", symbol.0, entries.join(" & "));
    }
    text
}
