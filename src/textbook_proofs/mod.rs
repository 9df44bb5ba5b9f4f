//! Inferences as a course makes them, and proofs recast in its forms.

mod bindings;
mod chains;
mod inference;
mod recast;
mod shortcut;

pub use self::bindings::Bindings;
pub use self::chains::{Equational, in_chains};
pub use self::inference::{Inference, conclusions, is_same, orientations, subterms};
pub use self::recast::{Recast, recast};
