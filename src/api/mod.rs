//! All that other crates can call. Every release must keep what is here working, so keep it small.
//!
//! The types that the rest of the crate works on too, such as [`KnowledgeBase`] and [`Outcome`], are defined where they
//! are made. Their public methods are here, and no module below this one calls them. A method that may recurse over
//! the input runs on a large stack.

mod input;
mod knowledge_base;
mod loaded;
mod outcome;
mod teaching;
mod terms;
mod values;

pub use self::input::Input;
pub use self::values::{Model, Relation, Step};
pub use crate::knowledge::KnowledgeBase;
pub use crate::logic::{Dialect, Interrupt};
pub use crate::report::statements::Statement;
pub use crate::solve::{Answer, Doubt, Engine, Error, Options, Outcome, Status};
pub use crate::syntax::{Cell, Diagnostic, Style};
pub use crate::teaching::compare::Comparison;
pub use crate::teaching::grade::{Fault, MarkedLine, Marks};
