//! Input whose files are in memory. The Python package keeps it, to pickle a knowledge base as it was read.

use std::path::PathBuf;

use super::Input;
use crate::knowledge::KnowledgeBase;
use crate::logic::Limits;
use crate::logic::stack::with_large_stack;
use crate::solve::Error;
use crate::syntax::{ReadOptions, SourceFile};

/// A file's name, its path unless it is standard input, and its content.
type LoadedFile = (String, Option<PathBuf>, Vec<u8>);

impl Input {
    /// Loads the files.
    #[doc(hidden)]
    pub fn load(&self) -> Result<Vec<LoadedFile>, Error> {
        let mut loaded = Vec::new();
        for path in &self.files {
            let file = SourceFile::open(path)?;
            loaded.push((file.name, file.path, file.bytes));
        }
        Ok(loaded)
    }
}

impl KnowledgeBase {
    /// As `from_input`, but with `loaded` in place of the files that `input` names.
    #[doc(hidden)]
    pub fn from_loaded(loaded: Vec<LoadedFile>, input: &Input) -> Result<KnowledgeBase, Error> {
        let mut files = Vec::new();
        for (name, path, bytes) in loaded {
            files.push(SourceFile { path, bytes, ..SourceFile::text(&name, "") });
        }
        if let Some(text) = &input.text {
            files.push(SourceFile::text("<text>", text));
        }
        let options = ReadOptions { dialect: input.syntax, style: input.variables };
        with_large_stack(|| KnowledgeBase::read(files, &options, &Limits::default()))
    }

    /// The names of the texts that have been read, from the one at `start` on. An included file is named by its path.
    #[doc(hidden)]
    pub fn source_names(&self, start: usize) -> Vec<String> {
        self.problem.files.since(start).map(|(_, name)| name.clone()).collect()
    }
}
