//! What the files of a logic program say about how to read later text, and reading a query in that way.

use std::path::PathBuf;

use super::parser::{self, Flags};
use super::synonyms::Synonyms;
use super::tree::Node;
use crate::logic::Bank;
use crate::syntax::Text;
use crate::syntax::diagnostic::Fault;

/// How the files that were read so far are written. Their operators are in the signature, as printing needs them too.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The flags at the end of the last file that set any.
    pub(super) flags: Flags,
    /// The paths of the programs.
    pub(super) paths: Vec<PathBuf>,
}

impl Settings {
    /// Goes over the programs of a batch before any is read, as one can change what another means.
    pub fn survey(&mut self, texts: &[&Text]) {
        self.paths.extend(texts.iter().filter_map(|text| text.path.clone()));
    }

    /// Parses a query that is given by itself.
    pub(super) fn parse_query<'a>(&self, content: &'a str, bank: &mut Bank) -> Result<Node<'a>, Fault> {
        let table = bank.signature.programming_mut().operators.clone();
        let start = content.len() - content.trim_start().trim_start_matches("?-").trim_start_matches('?').len();
        let sentence = |at| parser::sentence(content, at, &table, self.flags).map_err(|unread| unread.fault);
        let whole = sentence(start)?.filter(|found| matches!(sentence(found.end), Ok(None)));
        let mut node =
            whole.ok_or_else(|| Fault::new(0..content.len(), "expected one query", "join its goals with commas"))?.node;
        Synonyms { signature: &bank.signature, names_predicate: &|_| false }.goal(&mut node);
        Ok(node)
    }
}
