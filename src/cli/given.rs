//! Warnings about flags that do nothing.
//!
//! A flag can be accepted and still have no effect, as `--steps` has none on TPTP output. To refuse it would break the
//! scripts that pass it, and to say nothing would let the user think that it worked. So each subcommand says here when
//! one of its flags is idle.

use clap::parser::ValueSource;
use clap::{ArgMatches, Command, ValueEnum};

use super::console;
use crate::solve::{Engine, Options};

/// The long names of the flags that were written on the command line.
pub struct GivenFlags(Vec<String>);

impl GivenFlags {
    pub fn new(command: &Command, matches: &ArgMatches) -> GivenFlags {
        if let Some((name, inner)) = matches.subcommand()
            && let Some(subcommand) = command.find_subcommand(name)
        {
            return GivenFlags::new(subcommand, inner);
        }
        let is_given =
            |flag: &&clap::Arg| matches.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine);
        GivenFlags(command.get_arguments().filter(is_given).filter_map(|flag| Some(flag.get_long()?.into())).collect())
    }

    /// Warns of each of these flags that was given. `when` ends the sentence "--flag does nothing".
    pub fn idle(&self, flags: &[&str], when: &str) {
        for flag in flags.iter().filter(|&flag| self.0.iter().any(|given| given == flag)) {
            console::remark(&format!("warning: --{flag} does nothing {when}"));
        }
    }

    pub fn idle_in_format(&self, flag: &str, format: &impl ValueEnum) {
        if let Some(format) = format.to_possible_value() {
            self.idle(&[flag], &format!("in the format {}", format.get_name()));
        }
    }

    /// Only the schedule of strategies is shared among threads. `--threads 1` is obeyed by every engine.
    pub fn review_threads(&self, options: &Options) {
        if options.threads > 1 && !matches!(options.engine, Engine::Auto | Engine::Superposition) {
            self.idle(&["threads"], &format!("with --engine {}", options.engine));
        }
    }
}
