//! `prove compare`, `prove ground` and `prove models`, and the options that they share.

pub mod compare;
pub mod ground;
pub mod models;

use std::path::PathBuf;

use super::input::{Bounds, Reading};
use super::output::Destination;
use crate::knowledge::KnowledgeBase;
use crate::report::teaching::Medium;
use crate::syntax::SourceFile;

#[derive(clap::Args)]
struct Common {
    /// [default: text]
    #[arg(long)]
    format: Option<Medium>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    bounds: Bounds,
}

impl Common {
    fn load(&self, paths: &[PathBuf], formulas: &[String]) -> anyhow::Result<(KnowledgeBase, Medium)> {
        let medium = self.destination.format(self.format).unwrap_or(Medium::Text);
        self.destination.protect(paths)?;
        let mut files = self.reading.open(paths)?;
        files.extend(formulas.iter().map(|formula| SourceFile::text("<formula>", formula)));
        let knowledge = self.reading.read(files, &self.bounds.options().limits())?;
        self.destination.protect(knowledge.problem.files.iter())?;
        Ok((knowledge, medium))
    }
}
