//! The results of the exercises in `crate::teaching`, a file for each.

pub mod practice;
