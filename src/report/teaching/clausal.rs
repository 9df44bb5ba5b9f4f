//! Clausal form, with or without the stages that lead to it.

use askama::Template;
use serde::Serialize;

use super::{Medium, SCHEMA};
use crate::logic::{Bank, Clause, Symbol};
use crate::report::html::{self, Html};
use crate::report::stages::{self, FormulaJson};
use crate::report::{Look, json, say, tstp};
use crate::syntax::{self, Diagnostic, Notation, Printer, Spelling};
use crate::teaching::clausal::ClausalForm;
use crate::teaching::conversion::{Converted, ConvertedFormula, NEGATED_QUERY};

/// The LaTeX is a fragment, to be pasted into a document.
pub fn render(form: &ClausalForm, with_stages: bool, medium: Medium, look: Look) -> String {
    match medium {
        Medium::Text if with_stages => text_with_stages(form, look),
        Medium::Text => text(form, look),
        Medium::Json => json(form, with_stages),
        Medium::Latex => latex(form, with_stages),
        Medium::Html => html(form, with_stages),
    }
}

fn clauses(form: &ClausalForm) -> impl Iterator<Item = &Clause> {
    form.converted.formulas.iter().flat_map(ConvertedFormula::clauses)
}

/// The names in each group of constants that differ.
fn distinct_names(form: &ClausalForm, printer: Printer) -> Vec<Vec<String>> {
    let names = |group: &[Symbol]| group.iter().map(|&member| printer.symbol(member).into()).collect();
    form.distinct_with_objects().into_iter().map(names).collect()
}

/// Renders each formula, with an empty line between them.
fn each_formula(form: &ClausalForm, render: &dyn Fn(&ConvertedFormula, &Bank) -> String) -> String {
    let Converted { bank, formulas } = &form.converted;
    formulas.iter().map(|formula| render(formula, bank)).collect::<Vec<_>>().join("\n")
}

/// The clauses in a form that `prove` reads back with the same meaning.
fn text(form: &ClausalForm, look: Look) -> String {
    let Converted { bank, formulas } = &form.converted;
    let literals = || clauses(form).flat_map(|clause| clause.iter());
    let mut variables = Vec::new();
    for literal in literals() {
        bank.terms.for_each_var(literal.atom(), |var| variables.push(var));
    }
    variables.sort_unstable();
    variables.dedup();
    // Only a variable that shares its name with a constant matters to the printer.
    variables.retain(|&var| {
        bank.signature.variable_name(var).is_some_and(|name| bank.signature.named(name).next().is_some())
    });
    let printer = Printer::new(bank, look.notation()).with_spelling(Spelling::Textbook).avoiding(&variables);
    let mut out = syntax::declarations(bank, literals());
    for names in distinct_names(form, printer) {
        say!(out, "distinct {}.", names.join(", "));
    }
    for formula in formulas {
        if formula.title == NEGATED_QUERY {
            say!(out, "% The negated query:");
        }
        for clause in formula.clauses() {
            say!(out, "{}", printer.clause(clause));
        }
    }
    out
}

fn text_with_stages(form: &ClausalForm, look: Look) -> String {
    let mut out = String::new();
    for names in distinct_names(form, Printer::new(&form.converted.bank, look.notation())) {
        say!(out, "distinct {}\n", names.join(", "));
    }
    out + &each_formula(form, &|formula, bank| stages::text(formula, bank, look))
}

pub fn tptp(form: &ClausalForm) -> String {
    let printer = Printer::new(&form.converted.bank, Notation::Tptp);
    let mut out = String::new();
    for (number, members) in (1..).zip(&form.distinct) {
        say!(out, "fof(d{number}, axiom, {}).", tstp::distinct(members, printer));
    }
    let mut number = 0;
    for formula in &form.converted.formulas {
        let role = if formula.is_goal { "negated_conjecture" } else { "axiom" };
        for clause in formula.clauses() {
            number += 1;
            say!(out, "cnf(c{number}, {role}, {}).", printer.clause(clause));
        }
    }
    out
}

#[derive(Serialize)]
struct Document<'a> {
    schema: u32,
    warnings: &'a [Diagnostic],
    formulas: Vec<FormulaJson<'a>>,
    distinct: Vec<Vec<String>>,
}

fn json(form: &ClausalForm, with_stages: bool) -> String {
    let Converted { bank, formulas } = &form.converted;
    json::line(&Document {
        schema: SCHEMA,
        warnings: &form.warnings,
        formulas: formulas.iter().map(|formula| stages::json(formula, bank, with_stages)).collect(),
        distinct: distinct_names(form, Printer::new(bank, Notation::Unicode)),
    })
}

fn latex(form: &ClausalForm, with_stages: bool) -> String {
    let printer = Printer::new(&form.converted.bank, Notation::Latex);
    let mut out = String::new();
    for names in distinct_names(form, printer) {
        say!(out, "\\[ \\textrm{{distinct }} {} \\]", names.join(", "));
    }
    if with_stages {
        return out + &each_formula(form, &stages::latex);
    }
    for clause in clauses(form) {
        say!(out, "\\[ {} \\]", printer.clause(clause));
    }
    out
}

#[derive(Template)]
#[template(path = "clausal.html")]
struct Page {
    distinct: Vec<Vec<String>>,
    /// A page has either the clauses, or each formula with its stages.
    clauses: Vec<String>,
    formulas: Vec<(String, Html)>,
}

fn html(form: &ClausalForm, with_stages: bool) -> String {
    let Converted { bank, formulas } = &form.converted;
    let printer = Printer::new(bank, Notation::Unicode);
    let mut page = Page { distinct: distinct_names(form, printer), clauses: Vec::new(), formulas: Vec::new() };
    if with_stages {
        page.formulas =
            formulas.iter().map(|entry| (printer.formula(&entry.formula), html::stages(entry, bank))).collect();
    } else {
        page.clauses = clauses(form).map(|clause| printer.clause(clause)).collect();
    }
    html::page("Clausal form", &page)
}
