//! Finding the cell of a table that arithmetic met, when that cell is no number.
//!
//! An engine says only which goal failed on which constant, and many cells may be empty. So the goal's variable is
//! followed through the rules, one step at a time, to the nearest column that has the constant:
//!
//! ```text
//! adult(P) :- age(P, A), A >= 18.      A is argument 2 of age
//! age(P, A) :- person(P, _, A).        which is column 3 of person
//! ```

use rustc_hash::FxHashSet;

use super::ProgramSource;
use crate::logic::{Bank, Clause, ClauseId, Number, Symbol, Term, Terms, Var};
use crate::syntax::{Diagnostic, Notation, Printer};

/// How many rules a value is followed through.
const MOST_STEPS: usize = 20;
/// How many of the other rows with the same cell are listed.
const MOST_LISTED: usize = 5;

/// A predicate, and the index of one of its arguments.
type Column = (Symbol, usize);

struct Cell {
    /// The fact's position in the task.
    rule: u32,
    fact: Term,
    column: Column,
}

/// An error at the row that `constant` came from, if it came from a table. `goal` of `rule` failed on it, and `at_rule`
/// is the error that says so.
pub fn blame(
    source: ProgramSource,
    rule: u32,
    goal: Term,
    constant: Term,
    at_rule: &Diagnostic,
    bank: &Bank,
) -> Option<Diagnostic> {
    let terms = &bank.terms;
    let clause = &source.task.clause(ClauseId(rule)).clause;
    let mut cells = Vec::new();
    for (rule, fact) in rows(source, bank) {
        let places = terms.args(fact).iter().enumerate().filter(|&(_, &cell)| cell == constant);
        cells.extend(places.map(|(index, _)| Cell { rule, fact, column: (terms.symbol(fact), index) }));
    }
    if cells.is_empty() {
        return None;
    }
    let mut variables = Vec::new();
    for literal in clause.iter() {
        let mut found = Vec::new();
        if is_instance(literal.atom(), goal, constant, terms, &mut found) {
            // The constant is written in the rule itself.
            if found.is_empty() {
                return None;
            }
            variables.extend(found);
        }
    }
    let column = nearest_column(source, columns_of(clause, &variables, bank), &cells, bank)
        .or_else(|| column_of_numbers(source, &cells, bank))?;
    cells.retain(|cell| cell.column == column);

    // Of several such rows, the one that the query asks about was the one met.
    let mut asked = FxHashSet::default();
    for literal in source.task.goal.iter().flat_map(|input| input.clause.iter()) {
        asked.extend(terms.args(literal.atom()).iter().copied());
    }
    let is_asked = |cell: &Cell| terms.args(cell.fact).iter().any(|arg| asked.contains(arg));
    let cell = cells.remove(cells.iter().position(is_asked).unwrap_or(0));
    Some(describe(source, &cell, &cells, goal, at_rule, bank))
}

fn describe(
    source: ProgramSource,
    cell: &Cell,
    others: &[Cell],
    goal: Term,
    at_rule: &Diagnostic,
    bank: &Bank,
) -> Diagnostic {
    let shorten = |text: &str| text.chars().take(200).collect::<String>();
    let (_, index) = cell.column;
    let what = match bank.signature.name(bank.terms.symbol(bank.terms.arg(cell.fact, index))) {
        "" => "empty".into(),
        name => format!("`{}`", shorten(name)),
    };
    let goal = shorten(&Printer::new(bank, Notation::Unicode).term(goal));
    let Diagnostic { file, line, .. } = at_rule;
    let message = format!(
        "cell {} of this row is {what}, which is no number, but `{goal}` at {file}:{line} needs one",
        index + 1
    );
    let mut hint = String::from("put a number in the cell, or pass over such rows with a goal like `number(X)`");
    if !others.is_empty() {
        let cite = |other: &Cell| {
            let Diagnostic { file, line, .. } = source.locate(other.rule, String::new(), "");
            format!("{file}:{line}")
        };
        let mut places: Vec<String> = others.iter().take(MOST_LISTED).map(cite).collect();
        if others.len() > MOST_LISTED {
            places.push(format!("and {} more", others.len() - MOST_LISTED));
        }
        hint += &format!(". The same cell is at {}", places.join(", "));
    }
    source.locate(cell.rule, message, &hint)
}

/// The facts of the predicates that have tables, each with its position in the task.
fn rows<'a>(source: ProgramSource<'a>, bank: &'a Bank) -> impl Iterator<Item = (u32, Term)> {
    (0..).zip(source.task.knowledge).filter_map(move |(rule, input)| match input.clause[..] {
        [fact] if fact.is_positive() && bank.signature.tables.contains(&bank.terms.symbol(fact.atom())) => {
            Some((rule, fact.atom()))
        }
        _ => None,
    })
}

fn contains(term: Term, is_sought: &dyn Fn(Term) -> bool, terms: &Terms) -> bool {
    let mut is_found = false;
    terms.walk(term, |part| {
        is_found |= is_sought(part);
        !is_found
    });
    is_found
}

/// Whether `instance` has the shape of `pattern`. Adds the variables whose values hold `constant` to `found`.
fn is_instance(pattern: Term, instance: Term, constant: Term, terms: &Terms, found: &mut Vec<Var>) -> bool {
    let mut pairs = vec![(pattern, instance)];
    while let Some((pattern, instance)) = pairs.pop() {
        if let Some(var) = pattern.as_var() {
            if contains(instance, &|part| part == constant, terms) {
                found.push(var);
            }
        } else if instance.is_var() || terms.symbol(pattern) != terms.symbol(instance) {
            return false;
        } else {
            pairs.extend(terms.args(pattern).iter().copied().zip(terms.args(instance).iter().copied()));
        }
    }
    true
}

/// The arguments of a clause's atoms in which one of the variables occurs. Built-in predicates hold no data.
fn columns_of(clause: &Clause, variables: &[Var], bank: &Bank) -> FxHashSet<Column> {
    let terms = &bank.terms;
    let is_sought = |part: Term| part.as_var().is_some_and(|var| variables.contains(&var));
    let mut columns = FxHashSet::default();
    for atom in clause.iter().map(|literal| literal.atom()) {
        for (index, &argument) in terms.args(atom).iter().enumerate() {
            if bank.signature.builtin(terms.symbol(atom)).is_none() && contains(argument, &is_sought, terms) {
                columns.insert((terms.symbol(atom), index));
            }
        }
    }
    columns
}

/// Goes outward from `columns`, through the variables that rules share between them, to a column with one of `cells`.
fn nearest_column(
    source: ProgramSource,
    mut columns: FxHashSet<Column>,
    cells: &[Cell],
    bank: &Bank,
) -> Option<Column> {
    let terms = &bank.terms;
    let clauses = source.task.clauses().map(|(_, input)| &input.clause);
    let rules: Vec<&Clause> =
        clauses.filter(|clause| clause.iter().any(|goal| !terms.is_ground(goal.atom()))).collect();
    for _ in 0..MOST_STEPS {
        if let Some(cell) = cells.iter().find(|cell| columns.contains(&cell.column)) {
            return Some(cell.column);
        }
        let mut reached = Vec::new();
        for rule in &rules {
            let mut variables = Vec::new();
            for atom in rule.iter().map(|literal| literal.atom()) {
                for (index, &argument) in terms.args(atom).iter().enumerate() {
                    if columns.contains(&(terms.symbol(atom), index)) {
                        terms.for_each_var(argument, |var| variables.push(var));
                    }
                }
            }
            reached.extend(columns_of(rule, &variables, bank));
        }
        columns.extend(reached);
    }
    None
}

/// For a value that has come through a built-in predicate: the only column with one of `cells` that has numbers too.
fn column_of_numbers(source: ProgramSource, cells: &[Cell], bank: &Bank) -> Option<Column> {
    let is_number =
        |cell: Term| !cell.is_var() && Number::named(bank.signature.name(bank.terms.symbol(cell))).is_some();
    let has_numbers = |&(predicate, index): &Column| {
        rows(source, bank).any(|(_, row)| bank.terms.symbol(row) == predicate && is_number(bank.terms.arg(row, index)))
    };
    let mut columns: FxHashSet<Column> = cells.iter().map(|cell| cell.column).collect();
    columns.retain(has_numbers);
    if columns.len() == 1 { columns.into_iter().next() } else { None }
}
