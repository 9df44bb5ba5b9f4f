//! The stages to clausal form as JSON.

use serde::Serialize;

use super::stages;
use crate::cnf::{Conversion, Translation};
use crate::logic::Bank;
use crate::syntax::{Notation, Printer};
use crate::teaching::conversion::ConvertedFormula;

#[derive(Serialize)]
pub struct FormulaJson<'a> {
    source: &'a str,
    formula: String,
    clauses: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    definitions: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conversions: Option<Vec<ConversionJson>>,
}

#[derive(Serialize)]
struct ConversionJson {
    formula: String,
    stages: Vec<StageJson>,
}

#[derive(Serialize)]
struct StageJson {
    name: &'static str,
    law: &'static str,
    changed: bool,
    /// `None` for the last stage, whose result is the clauses.
    formula: Option<String>,
    remarks: Vec<String>,
}

pub fn json<'a>(converted: &'a ConvertedFormula, bank: &Bank, with_stages: bool) -> FormulaJson<'a> {
    let printer = Printer::new(bank, Notation::Unicode);
    let mut json = FormulaJson {
        source: &converted.title,
        formula: printer.formula(&converted.formula),
        clauses: converted.clauses().map(|clause| printer.clause(clause)).collect(),
        definitions: None,
        conversions: None,
    };
    if with_stages {
        let Translation { definitions, conversions } = &converted.translation;
        json.definitions =
            Some(definitions.iter().map(|definition| printer.formula(&definition.equivalence())).collect());
        json.conversions = Some(conversions.iter().map(|conversion| conversion_json(conversion, bank)).collect());
    }
    json
}

fn conversion_json(conversion: &Conversion, bank: &Bank) -> ConversionJson {
    let printer = Printer::new(bank, Notation::Unicode);
    let mut json = ConversionJson { formula: printer.formula(&conversion.formula), stages: Vec::new() };
    for (index, stage) in stages(conversion, bank, Notation::Unicode, [""; 2]).into_iter().enumerate() {
        json.stages.push(StageJson {
            name: stage.name,
            law: stage.law,
            changed: !stage.result.is_empty(),
            formula: conversion.results.get(index).map(|result| printer.formula(result)),
            remarks: stage.remarks,
        });
    }
    json
}
