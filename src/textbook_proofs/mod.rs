//! Inferences as a textbook makes them, and proofs recast in a textbook's forms.
//!
//! `inference` has plain resolution, factoring and paramodulation, with no orderings or indexes, for the exercises.
//! `recast` rewrites an engine's proof to use such steps, and `chains` sets out a proof of unit equations as chains `a
//! = b = c`. All of this is for people to read, so it is built for small inputs and not for speed.

mod bindings;
mod chain_operations;
mod chains;
mod inference;
mod paths;
mod recast;
mod shortcut;

pub use self::bindings::Bindings;
pub use self::chains::{Equational, in_chains};
pub use self::inference::{Inference, conclusions, is_same, orientations, subterms};
pub use self::recast::{Recast, recast};
