//! Bytes to a problem, with places and diagnostics; formulas back to text.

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

pub use self::context::{Asking, Context};
pub use self::diagnostic::{Diagnostic, ReadError, refuse_warnings};
pub use self::language::{is_prover9, is_tptp};
pub use self::log::Remarks;
pub use self::print::{Mark, Notation, Printer, Spelling, latex_text, tptp_name};
pub use self::prolog::{Cell, Table, begin as begin_program, is_output, link, text_of};
pub use self::reading::{ReadOptions, Reading, read};
pub use self::source::SourceFile;
use self::source::Text;
pub use self::textbook::{Habits, Piece, Style, declarations, is_query, read_exactly, read_pieces, unquote};
pub use self::tptp::Originals;

/// The deepest nesting of brackets, connectives, quantifiers and function symbols.
pub const MAX_NESTING: usize = if cfg!(target_arch = "wasm32") { 200 } else { 10_000 };
/// The deepest term, where each item of a list counts as a level.
pub const MAX_TERM_DEPTH: usize = if cfg!(target_arch = "wasm32") { 1_000 } else { 200_000 };
