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

/// The roles of a model's formulas in TPTP.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ModelRoles {
    /// A formula for the domain and for each symbol, with the roles `fi_domain`, `fi_functors` and `fi_predicates`.
    Parts,
    /// One formula with the role `interpretation`, which has replaced those.
    Interpretation,
}

/// The model as TPTP formulas. Its elements are distinct objects: the problem's own where it has them.
pub fn tptp(interpretation: &Interpretation, roles: ModelRoles, bank: &Bank) -> String {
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
    // Each part is a name, a role and a formula.
    let mut parts = vec![("domain".to_owned(), "fi_domain", format!("![X]: ({})", alternatives.join(" | ")))];
    for (&symbol, table) in interpretation.functions.iter().filter(|(symbol, _)| !is_object(**symbol)) {
        let equation = |row| format!("{} = {}", applied(symbol, row), names[table[row] as usize]);
        let equations: Vec<String> = (0..table.len()).map(equation).collect();
        parts.push((format!("function_{}", symbol.0), "fi_functors", format!("({})", equations.join(" & "))));
    }
    for (&symbol, table) in &interpretation.predicates {
        let literal = |row: usize| format!("{}{}", if table[row] { "" } else { "~ " }, applied(symbol, row));
        let literals: Vec<String> = (0..table.len()).map(literal).collect();
        parts.push((format!("predicate_{}", symbol.0), "fi_predicates", format!("({})", literals.join(" & "))));
    }
    if roles == ModelRoles::Interpretation {
        let formulas: Vec<String> = parts.into_iter().map(|(.., formula)| formula).collect();
        return format!("fof(model, interpretation,\n    ( {} )).\n", formulas.join("\n    & "));
    }
    let mut text = String::new();
    for (name, role, formula) in parts {
        say!(text, "fof({name}, {role}, {formula}).");
    }
    text
}
