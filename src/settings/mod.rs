//! The options that a user can set by name, defined once for the command line, Python and the browser.
//!
//! A [`Setting`] has a name, a line of help, and a function that stores its value in [`Settings`]. Every front passes
//! values as text, in the words of the command line. So `--answers all`, Python's `answers=None` and a field of the web
//! page all end in `ANSWERS.apply("all", &mut settings)`.
//!
//! To add an option:
//!
//! 1. Give [`Options`] a field with a default. `solve` reads it from there, and `report` as `outcome.options`, as it does
//!    `proofs`. (How a terminal shows text, such as its width, is no option but part of `report::Look`.)
//! 2. Describe it in `table.rs`, and list it in [`ALL`].
//! 3. For the command line, add it to a group in `cli/flags.rs`. Each subcommand's `Args` shows which groups it takes.
//! 4. For Python, add it to the type `Options` in `python/fol_prove/_knowledge.py`; a test fails until you do. If `None`
//!    is to mean something, translate that in `_settings` there.
//! 5. For the page, if it is to offer it, add a field to `web/src/index.html`, and to `BLANK` and `problem` in
//!    `web/src/work.ts`.
//! 6. Describe it in docs/cli.md and docs/calling.md.
//!
//! This module is public only so that the crates in `python/` and `web/` can use it. It may change in any release.

mod table;

pub use self::table::*;
use crate::logic::Dialect;
use crate::solve::Options;
use crate::syntax::{ReadOptions, Style};

/// The values of all settings.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// How questions are answered.
    pub options: Options,
    /// The language of the input, unless it is to be recognised.
    pub syntax: Option<Dialect>,
    /// Which unquantified names are variables, unless that is to be recognised.
    pub variables: Option<Style>,
}

impl Settings {
    pub(crate) fn read_options(&self) -> ReadOptions {
        ReadOptions { dialect: self.syntax, style: self.variables }
    }
}

/// One option.
#[derive(Debug)]
pub struct Setting {
    /// The flag without its two dashes, as in `unique-names`. Python has underscores in place of the hyphens.
    pub name: &'static str,
    /// One line for the user.
    pub help: &'static str,
    /// What the help calls the value, as in `SECONDS`.
    pub value_name: &'static str,
    /// The value that it has unless it is set, if that can be written down.
    pub default: Option<&'static str>,
    /// Which values it takes.
    pub kind: Kind,
}

/// A word, and what choosing it does.
pub type Choice = (&'static str, fn(&mut Settings));

/// The values that a setting takes, with the function that stores them.
#[derive(Debug)]
pub enum Kind {
    /// `true` or `false`. On the command line it is a flag without a value.
    Switch(fn(&mut Settings, bool)),
    /// One of some words.
    Choice(&'static [Choice]),
    /// A number, or a word such as `all`. The function gives `None` if it refuses the text.
    Number {
        /// What it takes, in words that follow "expected".
        expected: &'static str,
        /// Reads and stores the value.
        set: fn(&mut Settings, &str) -> Option<()>,
    },
}

impl Setting {
    /// The setting with this name.
    pub fn named(name: &str) -> Option<&'static Setting> {
        ALL.iter().copied().find(|setting| setting.name == name)
    }

    /// The words to choose from. There are none unless it is a choice.
    pub fn choices(&self) -> Vec<&'static str> {
        match self.kind {
            Kind::Choice(choices) => choices.iter().map(|&(word, _)| word).collect(),
            _ => Vec::new(),
        }
    }

    /// Stores a value, or says what was expected in its place.
    pub fn apply(&self, value: &str, settings: &mut Settings) -> Result<(), String> {
        match self.kind {
            Kind::Switch(set) => set(settings, value.parse().map_err(|_| "expected `true` or `false`")?),
            Kind::Choice(choices) => match choices.iter().find(|&&(word, _)| word == value) {
                Some((_, choose)) => choose(settings),
                None => return Err(format!("expected one of {}", self.choices().join(", "))),
            },
            Kind::Number { expected, set } => set(settings, value).ok_or_else(|| format!("expected {expected}"))?,
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with(setting: &Setting, value: &str) -> Result<Settings, String> {
        let mut settings = Settings::default();
        setting.apply(value, &mut settings).map(|()| settings)
    }

    #[test]
    fn the_defaults_in_the_help_are_the_real_ones() {
        for setting in ALL {
            let default = if matches!(setting.kind, Kind::Switch(_)) { Some("false") } else { setting.default };
            if let Some(default) = default {
                let settings = with(setting, default).unwrap();
                assert_eq!(format!("{settings:?}"), format!("{:?}", Settings::default()), "{}", setting.name);
            }
        }
    }

    #[test]
    fn no_two_switches_or_choices_do_the_same() {
        let mut effects = std::collections::BTreeSet::from([format!("{:?}", Settings::default())]);
        for setting in ALL {
            let values = if matches!(setting.kind, Kind::Switch(_)) { vec!["true"] } else { setting.choices() };
            for value in values.into_iter().filter(|&value| Some(value) != setting.default) {
                assert!(effects.insert(format!("{:?}", with(setting, value).unwrap())), "{} {value}", setting.name);
            }
        }
    }

    #[test]
    fn an_engine_is_printed_by_the_word_that_chooses_it() {
        for word in ENGINE.choices() {
            assert_eq!(with(&ENGINE, word).unwrap().options.engine.to_string(), word);
        }
    }

    #[test]
    fn numbers_are_held_to_their_ranges() {
        for (setting, value) in [(&ANSWERS, "0"), (&THREADS, "1025"), (&TIME_LIMIT, "-1"), (&TIME_LIMIT, "NaN")] {
            assert!(with(setting, value).unwrap_err().starts_with("expected "), "{} {value}", setting.name);
        }
        assert_eq!(with(&ANSWERS, "all").unwrap().options.answers, usize::MAX);
        assert_eq!(with(&MEMORY_LIMIT, "3").unwrap().options.memory_limit, Some(3 << 20));
        for value in ["0", "inf"] {
            assert_eq!(with(&TIME_LIMIT, value).unwrap().options.time_limit, UNLIMITED);
        }
    }
}
