//! The results of the exercises in `crate::teaching`, a file for each.

pub mod clausal;
pub mod practice;

use super::Format;

/// The version of the JSON that the exercises write.
const SCHEMA: u32 = 1;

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
