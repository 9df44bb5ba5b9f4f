//! What a program can say about the input of a knowledge base.

use std::path::PathBuf;

use crate::logic::Dialect;
use crate::syntax::Style;

/// Files and text, and how to read them. Start from the default, and change what you need.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Input {
    /// Files to read, in this order.
    pub files: Vec<PathBuf>,
    /// Further statements, which are read after the files.
    pub text: Option<String>,
    /// Their language. By default, the suffix and the content of each file decide.
    pub syntax: Option<Dialect>,
    /// Which unquantified names are variables. By default, each file's style decides.
    pub variables: Option<Style>,
}
