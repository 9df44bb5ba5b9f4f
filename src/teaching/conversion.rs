//! Converting formulas to clausal form while keeping the result of every stage, so that the work can be shown.

use crate::cnf::{self, Translation};
use crate::logic::{Bank, Claim, Clause, Formula, Limits, Problem, Query, Role, Stop};

/// The title of the formula that negates the query.
pub const NEGATED_QUERY: &str = "the negated query";

/// One formula, and all that was done to it.
pub struct ConvertedFormula {
    /// Where the formula comes from.
    pub title: String,
    pub formula: Formula,
    /// It is the negated query, or a negated conjecture of a TPTP file.
    pub is_goal: bool,
    pub translation: Translation,
}

impl ConvertedFormula {
    pub fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.translation.conversions.iter().flat_map(|conversion| &conversion.clauses).map(|(_, clause)| clause)
    }
}

/// Converted formulas, with the bank that holds their new symbols.
#[derive(Default)]
pub struct Converted {
    pub bank: Bank,
    pub formulas: Vec<ConvertedFormula>,
}

impl Converted {
    /// Converts the statements whose index `is_wanted`, and the negation of a query. The other statements are converted
    /// and dropped, so that new symbols get the names that they have in a proof.
    pub fn new(
        problem: &Problem,
        query: Option<&Query>,
        mut bank: Bank,
        is_wanted: &dyn Fn(u32) -> bool,
        limits: &Limits,
    ) -> Result<Converted, Stop> {
        let meter = &mut limits.meter();
        let mut formulas = Vec::new();
        for (index, statement) in problem.statements.since(0) {
            let Claim::Formula(formula) = &statement.claim else { continue };
            if is_wanted(index) {
                formulas.push(ConvertedFormula {
                    title: problem.cite(index),
                    formula: formula.clone(),
                    is_goal: statement.role == Role::NegatedConjecture,
                    translation: cnf::translate(formula, problem.dialect, true, &mut bank, meter)?,
                });
            } else if !cnf::is_clause(formula) {
                cnf::translate(formula, problem.dialect, false, &mut bank, meter)?;
            }
        }
        if let Some(query) = query {
            let (formula, _) = cnf::negate(query, &mut bank);
            let translation = cnf::translate(&formula, problem.dialect, true, &mut bank, meter)?;
            formulas.push(ConvertedFormula { title: NEGATED_QUERY.into(), formula, is_goal: true, translation });
        }
        Ok(Converted { bank, formulas })
    }

    /// As `new`, for a bank in which the problem has been converted before.
    pub fn again(problem: &Problem, query: Option<&Query>, bank: &Bank, wanted: &[u32]) -> Converted {
        let mut bank = bank.clone();
        bank.signature.forget_introduced();
        Converted::new(problem, query, bank, &|index| wanted.contains(&index), &Limits::default()).unwrap_or_default()
    }
}
