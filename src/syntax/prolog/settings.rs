//! What the files of a logic program say about how to read other text, and reading a query in that way.

use std::path::PathBuf;
use std::sync::Arc;

use super::clingo;
use super::parser::{self, Flags, Unread};
use super::synonyms::Synonyms;
use super::tree::Node;
use crate::logic::{Bank, Meter, Stop};
use crate::syntax::diagnostic::Fault;
use crate::syntax::{Text, language};

/// How the files that were read so far are written. Their operators are in the signature, as printing needs them too.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The flags at the end of the last file that set any.
    pub(super) flags: Flags,
    /// The paths of the programs.
    pub(super) paths: Vec<PathBuf>,
    pub(super) clingo: Arc<clingo::Program>,
    /// The program is clingo's, so its terms in a query are clingo's too.
    pub(super) has_clingo_terms: bool,
}

impl Settings {
    /// Goes over the programs of a batch before any is read, as one can change what another means.
    pub fn survey(&mut self, mut texts: Vec<&Text>, meter: &mut Meter) -> Result<(), Stop> {
        self.paths.extend(texts.iter().filter_map(|text| text.path.clone()));
        texts.retain(|text| language::has_suffix(text, &["lp"]));
        if texts.is_empty() { Ok(()) } else { Arc::make_mut(&mut self.clingo).survey(&texts, meter) }
    }

    /// Parses a query that is given by itself.
    pub(super) fn parse_query<'a>(&'a self, content: &'a str, bank: &mut Bank) -> Result<Node<'a>, Unread> {
        let start = content.len() - content.trim_start().trim_start_matches("?-").trim_start_matches('?').len();
        if self.has_clingo_terms
            && let Some(node) = self.clingo.query(content, start)?
        {
            return Ok(node);
        }
        let table = bank.signature.programming_mut().operators.clone();
        let sentence = |at| parser::sentence(content, at, &table, self.flags);
        let whole = sentence(start)?.filter(|found| matches!(sentence(found.end), Ok(None)));
        let mut node =
            whole.ok_or_else(|| Fault::new(0..content.len(), "expected one query", "join its goals with commas"))?.node;
        if self.has_clingo_terms {
            self.clingo.check_arguments(&node)?;
        }
        Synonyms { signature: &bank.signature, names_predicate: &|_| false }.goal(&mut node);
        Ok(node)
    }
}
