//! The evidence for a verdict, as plain data: derivations and finite interpretations.

mod derivation;
mod finding;
mod interpretation;
mod rule;

pub use derivation::{Content, Derivation, Premise, StepId};
pub use finding::{Answer, End, Finding};
pub use interpretation::Interpretation;
pub use rule::Rule;
