//! The results of the exercises in `crate::teaching`, a file for each.

pub mod clausal;
pub mod compare;
pub mod ground;
pub mod marks;
pub mod models;
pub mod practice;
mod truth_table;
pub mod unification;

use super::Format;

/// The version of the JSON that the exercises write.
const SCHEMA: u32 = 1;

/// The exit status for the answer to an exercise's question: 0 for yes, 1 for no, and 3 if it is unknown.
pub fn exit_status(answer: Option<bool>) -> u8 {
    match answer {
        Some(true) => 0,
        Some(false) => 1,
        None => 3,
    }
}

/// The formats that most exercises can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    Text,
    Json,
    Latex,
    Html,
}

impl Medium {
    pub const ALL: [Medium; 4] = [Medium::Text, Medium::Json, Medium::Latex, Medium::Html];

    pub fn format(self) -> Format {
        match self {
            Medium::Text => Format::Text,
            Medium::Json => Format::Json,
            Medium::Latex => Format::Latex,
            Medium::Html => Format::Html,
        }
    }
}

#[cfg(feature = "cli")]
impl clap::ValueEnum for Medium {
    fn value_variants<'a>() -> &'a [Medium] {
        &Medium::ALL
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(self.format().name().into())
    }
}
