//! A model for programs: for JSON, and as TPTP formulas.

use super::{arguments, element_names};
use crate::check::saved::{Model, Sort, Table};
use crate::evidence::Interpretation;
use crate::logic::{Bank, Origin, Symbol, sort_name};
use crate::report::say;
use crate::syntax::{Notation, Printer};

/// The model in the form that `prove check` reads back.
pub fn saved(interpretation: &Interpretation, bank: &Bank) -> Model {
    let signature = &bank.signature;
    let domain = element_names(interpretation, bank);
    let tuple = |symbol, row| -> Vec<String> {
        arguments(interpretation, bank, symbol, row, &domain).into_iter().map(String::from).collect()
    };
    let table = |symbol: Symbol, tuples| Table {
        name: signature.name(symbol).into(),
        arity: signature.arity(symbol),
        object: signature.origin(symbol) == Origin::Object,
        tuples,
    };
    let mut functions = Vec::new();
    for (&symbol, values) in &interpretation.functions {
        let with_value = |(row, &value): (usize, &u32)| {
            let mut tuple = tuple(symbol, row);
            tuple.push(domain[value as usize].clone());
            tuple
        };
        functions.push(table(symbol, values.iter().enumerate().map(with_value).collect()));
    }
    let mut predicates = Vec::new();
    for (&symbol, values) in &interpretation.predicates {
        let true_rows = (0..values.len()).filter(|&row| values[row]);
        predicates.push(table(symbol, true_rows.map(|row| tuple(symbol, row)).collect()));
    }
    let mut sorts = Vec::new();
    for sort in signature.sorts.iter().flat_map(|sorts| &sorts.all) {
        if let Some(is_member) = interpretation.predicates.get(sort) {
            let members =
                domain.iter().zip(is_member).filter(|(_, is_member)| **is_member).map(|(name, _)| name.clone());
            sorts.push(Sort { name: sort_name(*sort, bank).into(), domain: members.collect() });
        }
    }
    Model { functions, predicates, sorts, domain }
}

/// The model as TPTP formulas. Its elements are distinct objects: the problem's own where it has them.
pub fn tptp(interpretation: &Interpretation, bank: &Bank) -> String {
    let printer = Printer::new(bank, Notation::Tptp);
    let signature = &bank.signature;
    let is_object = |symbol: Symbol| signature.origin(symbol) == Origin::Object;
    let unused = (1..).map(|number| format!("\"e{number}\"")).filter(|name| signature.named(name).next().is_none());
    let mut names: Vec<String> = unused.take(interpretation.size).collect();
    for (&symbol, table) in &interpretation.functions {
        if is_object(symbol) {
            names[table[0] as usize] = signature.name(symbol).into();
        }
    }
    let applied = |symbol, row| match &arguments(interpretation, bank, symbol, row, &names)[..] {
        [] => printer.symbol(symbol).into(),
        arguments => format!("{}({})", printer.symbol(symbol), arguments.join(",")),
    };
    let alternatives: Vec<String> = names.iter().map(|name| format!("X = {name}")).collect();
    let mut text = format!("fof(domain, fi_domain, ![X]: ({})).\n", alternatives.join(" | "));
    for (&symbol, table) in interpretation.functions.iter().filter(|(symbol, _)| !is_object(**symbol)) {
        let equation = |row| format!("{} = {}", applied(symbol, row), names[table[row] as usize]);
        let equations: Vec<String> = (0..table.len()).map(equation).collect();
        say!(text, "fof(function_{}, fi_functors, ({})).", symbol.0, equations.join(" & "));
    }
    for (&symbol, table) in &interpretation.predicates {
        let literal = |row: usize| format!("{}{}", if table[row] { "" } else { "~ " }, applied(symbol, row));
        let literals: Vec<String> = (0..table.len()).map(literal).collect();
        say!(text, "fof(predicate_{}, fi_predicates, ({})).", symbol.0, literals.join(" & "));
    }
    text
}
