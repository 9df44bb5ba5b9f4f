//! Tab completion at the prompt.

use super::commands::COMMANDS;
use crate::logic::{Origin, Signature, sort};

const MOST_CANDIDATES: usize = 200;

/// Completes commands, the knowledge base's names, and the file after `:load`.
pub struct Completion {
    pub signature: Signature,
}

impl rustyline::completion::Completer for Completion {
    type Candidate = String;

    fn complete(&self, line: &str, at: usize, context: &rustyline::Context) -> rustyline::Result<(usize, Vec<String>)> {
        if line.starts_with(":load ") {
            let (start, files) = rustyline::completion::FilenameCompleter::new().complete(line, at, context)?;
            return Ok((start, files.into_iter().map(|file| file.replacement).collect()));
        }
        let start = line[..at].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || c == ':').len();
        let signature = &self.signature;
        let names = signature
            .symbols()
            .filter(|&symbol| signature.origin(symbol) == Origin::User)
            .map(|symbol| signature.name(symbol));
        let mut found: Vec<String> = names
            .chain(COMMANDS)
            .filter(|name| name.starts_with(&line[start..at]))
            .take(MOST_CANDIDATES)
            .map(Into::into)
            .collect();
        sort::ascending(&mut found);
        found.dedup();
        Ok((start, found))
    }
}

impl rustyline::hint::Hinter for Completion {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Completion {}
impl rustyline::validate::Validator for Completion {}
impl rustyline::Helper for Completion {}
