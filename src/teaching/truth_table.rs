//! The truth table of propositional statements and queries.

use crate::check::Evaluator;
use crate::evidence::Interpretation;
use crate::logic::{Bank, Claim, Formula, Limits, Problem, Symbol, sort};

const MOST_ATOMS: usize = 10;
const MOST_FORMULAS: usize = 999;
/// If a single formula has at most this many compound subformulas, each gets a column.
const MOST_PARTS: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ColumnRole {
    /// A subformula.
    Part,
    Statement,
    Query,
}

pub struct Column {
    pub role: ColumnRole,
    pub formula: Formula,
}

pub struct Row {
    /// A value for each atom.
    pub atoms: Vec<bool>,
    /// A value for each column.
    pub values: Vec<bool>,
    /// Every statement is true.
    pub is_model: bool,
}

pub struct TruthTable {
    /// In the order of their names.
    pub atoms: Vec<Symbol>,
    /// Any parts come first, then the statements, and then the queries.
    pub columns: Vec<Column>,
    /// All atoms are true in the first row, and the last atom changes fastest.
    pub rows: Vec<Row>,
}

impl TruthTable {
    /// `None` unless the problem is propositional and small enough.
    pub fn new(problem: &Problem, bank: &Bank) -> Option<TruthTable> {
        let mut columns = statements_and_queries(problem)?;
        let mut atoms = Vec::new();
        for column in &columns {
            column.formula.for_each_atom(&mut |atom| atoms.push(bank.terms.symbol(atom)));
        }
        sort::by_key(&mut atoms, |&atom| bank.signature.name(atom));
        atoms.dedup();
        if atoms.len() > MOST_ATOMS || !atoms.iter().all(|&atom| bank.signature.is_proposition(atom)) {
            return None;
        }
        if let [only] = &columns[..] {
            let mut parts = Vec::new();
            collect_parts(&only.formula, &mut parts);
            if parts.len() <= MOST_PARTS {
                columns.splice(0..0, parts.into_iter().map(|formula| Column { role: ColumnRole::Part, formula }));
            }
        }
        let rows = (0..1 << atoms.len()).map(|number| row(number, &atoms, &columns, bank)).collect::<Option<_>>()?;
        Some(TruthTable { atoms, columns, rows })
    }

    pub fn model_count(&self) -> usize {
        self.rows.iter().filter(|row| row.is_model).count()
    }

    /// The number of models in which the formula of a column is false.
    pub fn countermodel_count(&self, column: usize) -> usize {
        self.rows.iter().filter(|row| row.is_model && !row.values[column]).count()
    }
}

/// `None` if there are too many, or if one is a `distinct` statement.
fn statements_and_queries(problem: &Problem) -> Option<Vec<Column>> {
    if problem.statements.len() + problem.queries.len() > MOST_FORMULAS {
        return None;
    }
    let mut columns = Vec::new();
    for statement in problem.statements.iter() {
        let Claim::Formula(formula) = &statement.claim else { return None };
        columns.push(Column { role: ColumnRole::Statement, formula: formula.clone() });
    }
    columns.extend(problem.queries.iter().map(|query| Column { role: ColumnRole::Query, formula: query.formula() }));
    Some(columns)
}

/// Collects the compound proper subformulas, inner ones first, until there is one too many.
fn collect_parts(formula: &Formula, found: &mut Vec<Formula>) {
    for child in formula.children().filter(|child| child.children().next().is_some()) {
        collect_parts(child, found);
        if found.len() <= MOST_PARTS && !found.contains(child) {
            found.push(child.clone());
        }
    }
}

/// The bits of `number` give the atoms their values, with 0 for true.
fn row(number: usize, atoms: &[Symbol], columns: &[Column], bank: &Bank) -> Option<Row> {
    let assignment: Vec<bool> = (0..atoms.len()).rev().map(|bit| number >> bit & 1 == 0).collect();
    let predicates = atoms.iter().zip(&assignment).map(|(&atom, &value)| (atom, vec![value])).collect();
    let world = Interpretation { size: 1, functions: Default::default(), predicates };
    let mut evaluator = Evaluator::new(&world, bank, &Limits::default()).ok()?;
    let values: Vec<bool> =
        columns.iter().map(|column| evaluator.holds(&column.formula).ok()).collect::<Option<_>>()?;
    let is_model = columns.iter().zip(&values).all(|(column, &value)| value || column.role != ColumnRole::Statement);
    Some(Row { atoms: assignment, values, is_model })
}
