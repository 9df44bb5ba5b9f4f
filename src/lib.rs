//! A first-order resolution theorem prover.
#![allow(dead_code, unused_imports)]

mod check;
#[doc(hidden)]
pub mod cli;
mod cnf;
mod evidence;
mod horn;
mod logic;
mod model;
mod report;
mod sat;
mod saturate;
mod solve;
mod syntax;
