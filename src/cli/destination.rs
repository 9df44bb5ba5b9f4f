//! Where a result goes, and in which format: the flags `--output` and `--ascii`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

use super::console;
use super::files::{protect, write_file};
use crate::report::{Format, Look};

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Destination {
    /// Write to a file, in the format that its suffix names; `-` is standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Write connectives and quantifiers in ASCII
    #[arg(long)]
    ascii: bool,
}

impl Destination {
    pub fn look(&self) -> Look {
        if self.output.is_none() { console::look(self.ascii) } else { Look { ascii: self.ascii, ..Look::default() } }
    }

    /// The format that was asked for, or else the one that the file's suffix names.
    pub fn format<F: ValueEnum>(&self, asked: Option<F>) -> Option<F> {
        if asked.is_some() {
            return asked;
        }
        let suffix = self.output.as_ref()?.extension()?.to_str()?.to_lowercase();
        let name = Format::from_suffix(&suffix).map_or(&*suffix, |format| format.name());
        let format = F::from_str(name, false).ok();
        if format.is_none() && !matches!(&*suffix, "out" | "log") {
            let known =
                F::value_variants().iter().filter_map(F::to_possible_value).map(|value| value.get_name().to_owned());
            let known = known.collect::<Vec<_>>().join(", ");
            console::remark(&format!(
                "warning: `.{suffix}` names no format, so the default one is used. --format takes {known}"
            ));
        }
        format
    }

    /// Refuses to go on if the output cannot be written, or would overwrite one of the inputs.
    pub fn protect(&self, inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> anyhow::Result<()> {
        self.output.as_ref().map_or(Ok(()), |path| protect(path, inputs))
    }

    /// Writes the result: to the file, whole or not at all, or else to standard output.
    pub fn deliver(&self, text: &str) -> anyhow::Result<()> {
        self.output.as_ref().map_or_else(|| console::print(text), |path| write_file(path, text))
    }
}
