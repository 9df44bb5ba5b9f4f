//! The way to clausal form, stage by stage. This file says what there is to show of each stage, and its children and
//! `html::stages` lay that out.

mod highlight;
mod json;
mod latex;
mod text;

use self::highlight::highlighted;
pub use self::json::{FormulaJson, json};
pub use self::latex::latex;
pub use self::text::text;
use crate::cnf::{Arguments, Conversion};
use crate::logic::{Bank, Formula, Term, Var};
use crate::syntax::{Notation, Printer};
use crate::teaching::origins::in_prose;

/// Each stage's name, and its law in the native notation.
const STAGES: [(&str, &str); 8] = [
    ("Eliminate implications", "A → B is ¬A ∨ B, and A ↔ B is (¬A ∨ B) ∧ (¬B ∨ A) or (A ∧ B) ∨ (¬A ∧ ¬B)"),
    ("Move negations in", "De Morgan's laws, ¬¬A is A, ¬∀x A is ∃x ¬A, and ¬∃x A is ∀x ¬A"),
    ("Standardize variables", "each quantifier gets a variable of its own"),
    ("Skolemize", "a new function replaces each ∃ variable; this keeps satisfiability, not equivalence"),
    ("Prenex", "each ∀ moves to the front"),
    ("Distribute", "A ∨ (B ∧ C) is (A ∨ B) ∧ (A ∨ C)"),
    ("Flatten", "(A ∨ B) ∨ C is A ∨ B ∨ C, and likewise for ∧"),
    ("Clausify", "each ∀ and ∧ is left unsaid; repeated literals merge and tautologies go"),
];
/// Indices into `STAGES`.
const SKOLEMIZE: usize = 3;
const PRENEX: usize = 4;

/// Introduces the definitions, where a formula has any.
pub const NAMING: &str = "Plain distribution would give too many clauses, so parts of the formula get names first.";

/// What one stage did.
pub struct Stage {
    pub name: &'static str,
    law: &'static str,
    /// The formula after the stage with the changes marked, or the clauses. It is empty if nothing changed.
    pub result: Vec<String>,
    pub remarks: Vec<String>,
}

impl Stage {
    /// The law that the stage applied, or "no change".
    pub fn caption(&self) -> &'static str {
        if self.result.is_empty() { "no change" } else { self.law }
    }
}

/// The eight stages of a conversion. `marks` go around what a stage changed. With empty marks the text is for a
/// program, and has no aliases for symbols either.
pub fn stages(conversion: &Conversion, bank: &Bank, notation: Notation, marks: [&str; 2]) -> Vec<Stage> {
    let new_printer = if marks[0].is_empty() { Printer::new } else { Printer::for_people };
    let printer = new_printer(bank, notation);
    let mut stages = Vec::from(STAGES.map(|(name, law)| Stage { name, law, result: Vec::new(), remarks: Vec::new() }));
    let mut before = &conversion.formula;
    for (index, after) in conversion.results.iter().enumerate() {
        if before != after {
            stages[index].result.push(highlighted(before, after, index == PRENEX, printer, marks));
        }
        before = after;
    }
    let clauses = &mut stages[STAGES.len() - 1].result;
    clauses.extend(conversion.clauses.iter().map(|(_, clause)| printer.clause(clause)));
    if clauses.is_empty() {
        clauses.push(printer.formula(&Formula::True));
    }
    let prose = new_printer(bank, in_prose(notation));
    for &(var, witness) in &conversion.witnesses.0 {
        stages[SKOLEMIZE].remarks.push(explain_skolem_term(var, witness, conversion.arguments, bank, prose));
    }
    stages
}

/// Says why the Skolem term for `var` has the arguments that it has.
fn explain_skolem_term(var: Var, witness: Term, policy: Arguments, bank: &Bank, printer: Printer) -> String {
    let arguments = bank.terms.args(witness).iter().map(|&arg| printer.term(arg)).collect::<Vec<_>>().join(", ");
    let why = match (arguments.is_empty(), policy) {
        (true, Arguments::Enclosing) => "it is in the scope of no universal quantifier, so a constant will do".into(),
        (true, Arguments::Needed) => "it depends on no universal variable, so a constant will do".into(),
        (false, Arguments::Enclosing) => {
            format!("it is in the scope of the universal {arguments}, and may depend on that")
        }
        (false, Arguments::Needed) => format!("of the universal variables around it, it depends on {arguments}"),
    };
    format!("{} replaces {}: {why}", printer.term(witness), printer.var(var))
}

/// The heading of a conversion, where definitions give a formula several.
pub fn heading(conversion: &Conversion) -> &'static str {
    if conversion.definition.is_some() { "What is needed of a definition" } else { "With names" }
}
