//! The flags that are made from the table in `settings`, in the groups in which subcommands take them.

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Command};

use super::{memory, signals};
use crate::settings::{self, Kind, Setting, Settings};
use crate::solve::Options;

/// Defines a type that a subcommand's `Args` can hold under `#[command(flatten)]`, with a flag for each setting.
macro_rules! flag_group {
    ($(#[$doc:meta])* $name:ident: $($setting:ident),+) => {
        $(#[$doc])*
        pub struct $name(Given);

        impl clap::Args for $name {
            fn augment_args(command: Command) -> Command {
                command.args([$(flag(&settings::$setting)),+])
            }

            fn augment_args_for_update(command: Command) -> Command {
                Self::augment_args(command)
            }
        }

        impl clap::FromArgMatches for $name {
            fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
                Ok($name(Given::new(&[$(&settings::$setting),+], matches)))
            }

            fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
                *self = Self::from_arg_matches(matches)?;
                Ok(())
            }
        }

        impl std::ops::Deref for $name {
            type Target = Given;

            fn deref(&self) -> &Given {
                &self.0
            }
        }
    };
}

flag_group!(
    /// How the main command searches.
    SearchFlags: ENGINE, ANSWERS, COUNT, DECIDE, UNIQUE_NAMES, CONJECTURES_ARE_QUESTIONS, VERIFY, TRACE, DEPTH
);
flag_group!(LanguageFlags: SYNTAX, VARIABLES);
flag_group!(LimitFlags: TIME_LIMIT, MEMORY_LIMIT);
flag_group!(EngineFlag: ENGINE);
flag_group!(
    /// What the main command shows of its result.
    ProofFlag: PROOF
);
flag_group!(StrictFlag: STRICT);
flag_group!(ThreadsFlag: THREADS);
flag_group!(UniqueNamesFlag: UNIQUE_NAMES);

fn flag(setting: &'static Setting) -> Arg {
    let flag = Arg::new(setting.name).long(setting.name).help(setting.help);
    let with_value = |flag: Arg| flag.value_name(setting.value_name).default_value(setting.default);
    match setting.kind {
        Kind::Switch(_) => flag.action(ArgAction::SetTrue),
        Kind::Choice(_) => with_value(flag).value_parser(PossibleValuesParser::new(setting.choices())),
        Kind::Number { .. } => with_value(flag)
            .value_parser(|text: &str| setting.apply(text, &mut Settings::default()).map(|()| text.to_owned())),
    }
}

/// The values that the command line gives to some settings.
pub struct Given(Vec<(&'static Setting, String)>);

impl Given {
    fn new(group: &[&'static Setting], matches: &ArgMatches) -> Given {
        let mut values = Vec::new();
        for &setting in group {
            if let Kind::Switch(_) = setting.kind {
                values.push((setting, matches.get_flag(setting.name).to_string()));
            } else if let Some(value) = matches.get_one::<String>(setting.name) {
                values.push((setting, value.clone()));
            }
        }
        Given(values)
    }

    /// Settings with these values, and the defaults for the rest.
    pub fn settings(&self) -> Settings {
        self.applied_to(Settings::default())
    }

    /// `options`, with these values in place of its own.
    pub fn over(&self, options: Options) -> Options {
        self.applied_to(Settings { options, ..Settings::default() }).options
    }

    fn applied_to(&self, mut settings: Settings) -> Settings {
        for (setting, value) in &self.0 {
            setting.apply(value, &mut settings).expect("the parser has tried each value");
        }
        settings
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct Bounds {
    #[command(flatten)]
    pub limits: LimitFlags,
}

impl Bounds {
    /// Options with these limits, which Ctrl-C interrupts.
    pub fn options(&self) -> Options {
        let options = self.limits.settings().options;
        let memory_limit = Some(options.memory_limit.unwrap_or_else(memory::default_limit));
        Options { memory_limit, interrupt: signals::interrupt(), ..options }
    }
}

/// The value of `--limit`.
pub fn most_items(text: &str) -> Result<usize, &'static str> {
    if text == "all" { Ok(usize::MAX) } else { text.parse().map_err(|_| "expected a whole number, or `all`") }
}

pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
