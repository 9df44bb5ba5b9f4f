//! The stages to clausal form on a page.

use askama::Template;

use super::{Html, fragment, with_marks};
use crate::cnf::Translation;
use crate::logic::Bank;
use crate::report::exposition::MARKS;
use crate::report::stages::{self, NAMING, Stage};
use crate::syntax::{Notation, Printer};
use crate::teaching::conversion::ConvertedFormula;

#[derive(Template)]
#[template(path = "stages.html")]
struct Stages {
    definitions: Vec<String>,
    conversions: Vec<ConversionSection>,
}

struct ConversionSection {
    heading: &'static str,
    formula: String,
    stages: Vec<Stage>,
}

pub fn stages(converted: &ConvertedFormula, bank: &Bank) -> Html {
    let printer = Printer::new(bank, Notation::Unicode);
    let Translation { definitions, conversions } = &converted.translation;
    let section = |conversion| ConversionSection {
        heading: stages::heading(conversion),
        formula: printer.formula(&conversion.formula),
        stages: stages::stages(conversion, bank, Notation::Unicode, MARKS),
    };
    fragment(&Stages {
        definitions: definitions.iter().map(|definition| printer.formula(&definition.equivalence())).collect(),
        conversions: conversions.iter().map(section).collect(),
    })
}
