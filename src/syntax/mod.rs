//! Reading text as a problem, and printing formulas as text.
//!
//! # How text becomes a problem
//!
//! `read` takes a batch of files through these steps. `reading` runs them.
//!
//! 1. **Decode** (`source`). The bytes of each `SourceFile` become a `Text`, in normalised Unicode.
//! 2. **Choose the language** (`language`), by the file's suffix and content.
//! 3. **Parse.** The textbook and Prover9 files of the batch are all parsed before any formula is built, because one
//!    file can change what the names in another mean. TPTP and Prolog are parsed during the next step.
//! 4. **Build formulas.** The language's reader decides which names are variables, puts the symbols and terms in the
//!    `Bank`, and adds statements and queries to the `Problem`.
//! 5. **Finish.** TPTP's conjectures become one query, sorts become guards, and the errors and warnings are collected.
//!
//! The result is a `Reading`. Its `Context` remembers how the files were written, so that a later query is read alike.
//!
//! | Reader | Example |
//! |---|---|
//! | `textbook` | `∀x (Man(x) → Mortal(x))` |
//! | `prolog`, which also reads tables | `mortal(X) :- man(X).` |
//! | `tptp` | `fof(a, axiom, ![X]: (man(X) => mortal(X))).` |
//! | `prover9` | `formulas(sos). man(x) -> mortal(x). end_of_list.` |
//!
//! A reader reports a mistake to the `Log` as a `Fault`, which is a message about a range of bytes, and goes on with
//! the next statement. The log turns it into a `Diagnostic`, which has a line and a column. Where a text has two
//! plausible meanings, the reader picks one and records that: see `guess`. `print` goes the other way, from formulas to
//! text.
//!
//! # Adding a reader
//!
//! 1. Add a variant to `logic::Dialect`, and recognise the language in `language::of`.
//! 2. Write a module beside `prover9`, which is the smallest example. Its `read` adds the file's name to
//!    `Problem::files`, adds the statements and queries, and charges the `Meter` after each statement so that a limit
//!    can stop it. It must refuse input that is deeper than `MAX_NESTING`.
//! 3. In `reading`, add a variant to `Parsed`, and an arm to `Reading::parse` and to `Reading::build`.
//! 4. If queries may be written in the language too, add it to `Context::query`.
//! 5. Give it a word in the setting `SYNTAX` (settings/table.rs), and in Python's type hint for `syntax`.

mod context;
mod diagnostic;
pub mod guess;
mod language;
mod log;
mod operators;
mod print;
mod prolog;
mod prover9;
mod reading;
mod source;
#[cfg(test)]
mod tests;
mod textbook;
mod tptp;

pub use self::context::{Context, QueryText};
pub use self::diagnostic::{Cause, Diagnostic, ReadError, refuse_warnings};
pub use self::language::{is_prover9, is_tptp};
pub use self::log::Remarks;
pub use self::print::{Mark, Notation, Printer, Spelling, latex_text, tptp_name};
pub use self::prolog::operators::with_first_operators;
pub use self::prolog::{
    Cell, OrderedGoal, Table, analyse_order, begin as begin_program, is_output, library_name, link, link_in_order,
    needs_linking, unquote_prolog,
};
pub use self::reading::{ReadOptions, Reading, read};
pub use self::source::SourceFile;
use self::source::Text;
pub use self::textbook::{Piece, QueryConventions, Style, declarations, is_query, read_exactly, read_pieces, unquote};
pub use self::tptp::TptpSources;

/// The deepest nesting of brackets, connectives, quantifiers and function symbols.
pub const MAX_NESTING: usize = if cfg!(target_arch = "wasm32") { 200 } else { 10_000 };
/// The deepest term, where each item of a list counts as a level.
pub const MAX_TERM_DEPTH: usize = if cfg!(target_arch = "wasm32") { 1_000 } else { 200_000 };
