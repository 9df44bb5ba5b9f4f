//! x
#[cfg(feature = "tuning")]
mod trial;
pub fn run() -> std::process::ExitCode { crate::logic::stack::roomy(|| trial::run().unwrap().into()) }
