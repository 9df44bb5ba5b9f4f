//! The formats in which the outcomes of queries can be written.

use super::world::ModelRoles;
use super::{Look, csv, dot, html, json, latex, picture, text, tstp};
use crate::solve::Outcome;
use crate::syntax::Diagnostic;

/// An output format. The parent module says how to add one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Json,
    Csv,
    Dot,
    Svg,
    Html,
    Latex,
    Tstp,
    /// As `Tstp`, but a model has the role `interpretation`, as version 9 of TPTP requires.
    Tstp9,
}

impl Format {
    /// In the order in which `--help` lists them.
    pub const ALL: [Format; 9] = [
        Format::Text,
        Format::Json,
        Format::Csv,
        Format::Dot,
        Format::Svg,
        Format::Html,
        Format::Latex,
        Format::Tstp,
        Format::Tstp9,
    ];

    /// The name that `--format` takes, and the suffixes of files in this format, the usual one first.
    fn spellings(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Format::Text => ("text", &["txt", "text", "fol"]),
            Format::Json => ("json", &["json"]),
            Format::Csv => ("csv", &["csv"]),
            Format::Dot => ("dot", &["dot", "gv"]),
            Format::Svg => ("svg", &["svg"]),
            Format::Html => ("html", &["html", "htm"]),
            Format::Latex => ("latex", &["tex", "latex"]),
            Format::Tstp => ("tstp", &["tstp", "tptp", "p", "s"]),
            Format::Tstp9 => ("tstp9", &["tstp9"]),
        }
    }

    pub fn name(self) -> &'static str {
        let (name, _) = self.spellings();
        name
    }

    /// In lower case and without the dot. The usual one is first.
    pub fn suffixes(self) -> &'static [&'static str] {
        let (_, suffixes) = self.spellings();
        suffixes
    }

    /// Whether it shows the SLD tree, which the search keeps only on request.
    pub fn draws_sld_tree(self) -> bool {
        matches!(self, Format::Svg | Format::Html)
    }

    /// Whether it has an SZS status line.
    pub fn is_tstp(self) -> bool {
        matches!(self, Format::Tstp | Format::Tstp9)
    }

    /// The format of a file whose name has this suffix, in lower case.
    pub fn from_suffix(suffix: &str) -> Option<Format> {
        Format::ALL.into_iter().find(|format| format.suffixes().contains(&suffix))
    }
}

#[cfg(feature = "cli")]
impl clap::ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Format] {
        &Format::ALL
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        let value = clap::builder::PossibleValue::new(self.name());
        // `prove cnf` calls this format `tptp`.
        Some(if *self == Format::Tstp { value.alias("tptp") } else { value })
    }
}

/// What some formats need besides the outcomes.
#[derive(Clone, Copy, Default)]
pub struct RenderOptions<'a> {
    pub look: Look,
    /// The warnings about the knowledge base, which JSON lists before those about the queries.
    pub warnings: &'a [Diagnostic],
    /// What TSTP's status lines call the problem.
    pub problem_name: &'a str,
}

/// Writes the outcomes as one document. It fails, with the reason, if the format cannot hold them.
pub fn render(format: Format, outcomes: &[Outcome], options: RenderOptions) -> Result<String, &'static str> {
    let RenderOptions { look, warnings, problem_name } = options;
    Ok(match format {
        Format::Text => {
            let are_counts = outcomes.iter().any(|outcome| outcome.options.count);
            let texts: Vec<String> = outcomes.iter().map(|outcome| text::render(outcome, look)).collect();
            texts.join(if are_counts { "" } else { "\n" })
        }
        Format::Json => json::document(outcomes, warnings, look.statistics),
        Format::Csv => outcomes.iter().map(csv::render).collect::<Result<Vec<_>, _>>()?.join("\n"),
        Format::Dot => dot::render(outcomes),
        Format::Svg => picture::render(outcomes),
        Format::Html => html::render(outcomes),
        Format::Latex => latex::render(outcomes),
        Format::Tstp | Format::Tstp9 => {
            let roles = if format == Format::Tstp9 { ModelRoles::Interpretation } else { ModelRoles::Parts };
            outcomes.iter().map(|outcome| tstp::render(outcome, problem_name, roles, look.statistics)).collect()
        }
    })
}
