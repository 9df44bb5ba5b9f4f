//! A first-order resolution theorem prover. Every proof and every countermodel is checked before it is handed over.
//!
//! Read a [`KnowledgeBase`] once, and ask it as often as you like:
//!
//! ```
//! use fol_prove::{KnowledgeBase, Options, Status};
//!
//! let knowledge = KnowledgeBase::parse("Man(socrates). ∀x (Man(x) → Mortal(x)).")?;
//! let options = Options::default();
//!
//! let who = knowledge.ask("Mortal(x)", &options)?;
//! assert_eq!(who.status(), Status::Theorem);
//! assert_eq!(who.answers()[0].to_string(), "x = socrates");
//!
//! let converse = knowledge.ask("∀x (Mortal(x) → Man(x))", &options)?;
//! assert_eq!(converse.status(), Status::CounterSatisfiable);
//! assert!(converse.is_checked());
//! println!("{}", converse.to_text());
//! # Ok::<(), fol_prove::Error>(())
//! ```
#![warn(missing_docs)]
// The core has views that only a front asks for.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod api;
#[cfg(feature = "cli")]
mod batch;
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod cnf;
mod evidence;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
mod horn;
mod knowledge;
mod logic;
mod model;
#[cfg(any(feature = "playground", test))]
#[doc(hidden)]
pub mod playground;
mod report;
mod sat;
mod saturate;
#[doc(hidden)]
pub mod settings;
mod solve;
mod syntax;
mod teaching;
#[cfg(test)]
mod testing;
mod textbook_proofs;

pub use api::*;
