//! An answer as text.

use crate::logic::{Bank, Literal, Term, Var};
use crate::syntax::Printer;

/// Values for a query's variables.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// At least one of these satisfies the query, so a definite answer has just one. Each pairs variables with terms.
    pub alternatives: Vec<Vec<(String, String)>>,
}

impl Answer {
    /// `clause` has a literal of the answer predicate for each alternative, whose arguments are the values of `unknowns`.
    pub(crate) fn new(unknowns: &[Var], clause: &[Literal], printer: Printer, bank: &Bank) -> Answer {
        Answer::with_quoted(unknowns, clause, &[], printer, bank)
    }

    /// As `new`, but a constant that has the name of a variable in `quoted` is put in quotes.
    pub(crate) fn with_quoted(
        unknowns: &[Var],
        clause: &[Literal],
        quoted: &[Var],
        printer: Printer,
        bank: &Bank,
    ) -> Answer {
        let names = anonymous_names(clause.iter().map(|literal| literal.atom()), bank);
        let for_values = printer.avoiding(quoted).renaming(&names);
        let bindings = |literal: &Literal| {
            let pairs = unknowns.iter().zip(bank.terms.args(literal.atom()));
            pairs.map(|(&unknown, &value)| (printer.var(unknown).into_owned(), for_values.term(value))).collect()
        };
        Answer { alternatives: clause.iter().map(bindings).collect() }
    }
}

impl std::fmt::Display for Answer {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let bindings = |alternative: &Vec<(String, String)>| {
            alternative.iter().map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ")
        };
        formatter.write_str(&self.alternatives.iter().map(bindings).collect::<Vec<_>>().join("  or  "))
    }
}

/// Names for the variables of these atoms, which stand for anything: `_1`, `_2`, ….
pub fn anonymous_names(atoms: impl IntoIterator<Item = Term>, bank: &Bank) -> Vec<(Var, String)> {
    let mut variables = Vec::new();
    for atom in atoms {
        bank.terms.for_each_var(atom, |var| {
            if !variables.contains(&var) {
                variables.push(var);
            }
        });
    }
    variables.into_iter().zip(1..).map(|(var, number)| (var, format!("_{number}"))).collect()
}
