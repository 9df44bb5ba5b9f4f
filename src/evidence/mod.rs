//! Verdicts and the evidence for them, as plain data. Engines build it, `check` verifies it, and `report` prints it.
//!
//! | Evidence | What it shows |
//! |---|---|
//! | [`Derivation`] | the query follows, or the statements are inconsistent |
//! | [`Interpretation`] | the statements are consistent, or the query does not follow: a finite model |
//! | [`Closure`] | Horn rules give no more answers, even where no model is finite |
//! | [`Chain`] | two terms are equal: an equational proof, recast for people |
//!
//! An engine hands over its evidence in a [`Finding`]. The verdict that the user sees is a [`Status`].

pub mod answers;
mod chain;
mod closure;
mod derivation;
mod finding;
mod interpretation;
mod rule;
mod status;

pub use chain::{Chain, Link};
pub use closure::Closure;
pub use derivation::{Content, Derivation, Premise, StepId};
pub use finding::{Answer, End, Finding};
pub use interpretation::Interpretation;
pub use rule::Rule;
pub use status::Status;
