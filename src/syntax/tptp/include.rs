//! `include('file').` and `include('file', [a, b]).`

use std::path::{Path, PathBuf};

use pest::iterators::Pair;
use rustc_hash::FxHashSet;

use super::formula::unquote;
use super::{Reader, Rule};
use crate::syntax::diagnostic::{Cause, Fault, ReadError};
use crate::syntax::{SourceFile, Text};

const MAX_INCLUDE_DEPTH: usize = 64;
/// Includes can multiply: ten files that each include the next twice make a thousand.
const MAX_INCLUDES: usize = 10_000;

/// The list of names in `include('file', [a, b])`. Only the statements with these names are read.
pub struct Selection {
    names: FxHashSet<String>,
    /// The names that no statement has had so far.
    unmet: FxHashSet<String>,
}

impl Reader<'_> {
    /// Notes that a statement has this name, and returns whether all open includes select it.
    pub(super) fn select(&mut self, name: &str) -> bool {
        let mut is_selected = true;
        for selection in &mut self.selections {
            selection.unmet.remove(name);
            is_selected &= selection.names.contains(name);
        }
        is_selected
    }

    pub(super) fn include(&mut self, text: &Text, start: usize, pair: Pair<Rule>) -> Result<(), ReadError> {
        let span = start..start + pair.as_str().len();
        let fault = |message: String, hint: &str| Fault::new(span.clone(), message, hint);
        let parts: Vec<_> = pair.into_inner().collect();
        let part = |rule: Rule| parts.iter().find(|part| part.as_rule() == rule);
        let name = unquote(parts[0].as_str());
        if let Some(space) = part(Rule::space) {
            let fault = super::unsupported::fault(span, space.as_str(), "name spaces");
            return Err(ReadError::Inappropriate(Box::new(text.locate(fault))));
        }
        let Some((path, identity)) = find_include(text.path.as_deref(), &name) else {
            let hint = "put it beside this file, or set TPTP to the library's folder";
            return self.refuse_include(text, fault(format!("cannot find the included file {name}"), hint));
        };
        if self.open.contains(&identity) {
            let hint = "remove one include from the cycle";
            return self.refuse_include(text, fault(format!("{name} includes itself"), hint));
        } else if self.open.len() >= MAX_INCLUDE_DEPTH || self.reading.problem.files.len() >= MAX_INCLUDES {
            let message = format!("includes pass the limit of {MAX_INCLUDE_DEPTH} levels or {MAX_INCLUDES} files");
            return self.refuse_include(text, fault(message, "include each file once, from the top"));
        }
        let depth = self.selections.len();
        if let Some(selection) = part(Rule::selection) {
            let names = selection.clone().into_inner().filter(|name| name.as_rule() == Rule::name);
            let names: FxHashSet<_> = names.map(|name| unquote(name.as_str()).into_owned()).collect();
            if names.is_empty() {
                let message = format!("the list is empty, so no formula of {name} is included");
                self.log.warn(text, fault(message, "to include them all, leave the list out"));
            }
            self.selections.push(Selection { unmet: names.clone(), names });
        }
        self.open.push(identity);
        let included = SourceFile::open(&path)?.decode(self.log)?;
        self.file(&included)?;
        self.open.pop();
        let Some(missing) = self.selections.drain(depth..).flat_map(|selection| selection.unmet).min() else {
            return Ok(());
        };
        let hint = "check the spelling in the selection";
        self.refuse_include(text, fault(format!("{name} has no formula named {missing}"), hint))
    }

    /// Ends the reading, as all that follows may rest on the included file.
    fn refuse_include(&mut self, text: &Text, fault: Fault) -> Result<(), ReadError> {
        Err(self.stop(text.locate(fault).caused_by(Cause::Other)))
    }
}

/// Looks for an included file beside the including one, under `$TPTP`, and above a `Problems` or `Axioms` folder.
/// Returns its path, and its canonical path, by which a cycle is recognised.
fn find_include(from: Option<&Path>, name: &str) -> Option<(PathBuf, PathBuf)> {
    let beside = from.and_then(Path::parent).unwrap_or(Path::new("")).to_path_buf();
    let absolute = from.and_then(|path| path.canonicalize().ok());
    let library = absolute
        .iter()
        .flat_map(|path| path.ancestors())
        .filter(|folder| folder.ends_with("Problems") || folder.ends_with("Axioms"));
    let roots = std::iter::once(beside)
        .chain(std::env::var_os("TPTP").map(PathBuf::from))
        .chain(library.filter_map(Path::parent).map(PathBuf::from));
    let path = roots.map(|root| root.join(name)).find(|path| path.is_file())?;
    Some((path.clone(), path.canonicalize().ok()?))
}
