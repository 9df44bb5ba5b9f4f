//! `prove compare`, `prove ground` and `prove models`, and the options that they share.

pub mod compare;
pub mod ground;
pub mod models;

use std::path::PathBuf;

use super::destination::Destination;
use super::flags::Bounds;
use super::input::Reading;
use crate::knowledge::KnowledgeBase;
use crate::report::teaching::Medium;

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
        let knowledge = self.reading.load_for(&self.destination, paths, formulas, &self.bounds.options().limits())?;
        Ok((knowledge, medium))
    }
}
