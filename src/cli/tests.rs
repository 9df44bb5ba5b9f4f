//! Holds all subcommands to one meaning for each flag, and to the table of flags in docs/cli.md.

use std::collections::{BTreeMap, BTreeSet};

use clap::{Arg, Command, CommandFactory};

use super::Cli;
use crate::report::Format;

/// The main command, and each subcommand that does logic.
fn commands() -> Vec<Command> {
    let mut main = Cli::command();
    main.build();
    let does_logic = |command: &&Command| !matches!(command.get_name(), "completions" | "help" | "trial");
    [main.clone()].into_iter().chain(main.get_subcommands().filter(does_logic).cloned()).collect()
}

/// Each long name, with the subcommands that have a flag of that name.
fn flags() -> BTreeMap<String, Vec<(String, Arg)>> {
    let mut flags = BTreeMap::<_, Vec<_>>::new();
    for command in commands() {
        for flag in command.get_arguments() {
            for name in flag.get_long_and_visible_aliases().unwrap_or_default() {
                flags.entry(name.to_owned()).or_default().push((command.get_name().to_owned(), flag.clone()));
            }
        }
    }
    flags
}

fn accepts(flag: &Arg, value: &str) -> bool {
    let alone = Arg::new("flag").long("flag").value_parser(flag.get_value_parser().clone());
    Command::new("prove").arg(alone).try_get_matches_from(["prove", &format!("--flag={value}")]).is_ok()
}

#[test]
fn a_flag_has_the_same_letter_and_values_wherever_it_is() {
    let samples = ["0", "1", "300", "2000000", "0.5", "-1", "all", "auto", "tptp", "prolog", "utf-8", "p=a.csv"];
    for (name, uses) in flags() {
        let (first_command, first) = &uses[0];
        for (command, flag) in &uses {
            let context = format!("--{name} in {first_command} and {command}");
            let letters = flag.get_short_and_visible_aliases().unwrap_or_default();
            assert!(first.get_short().map_or(letters.is_empty(), |letter| letters.contains(&letter)), "{context}");
            assert_eq!(first.get_action().takes_values(), flag.get_action().takes_values(), "{context}");
            if flag.get_action().takes_values() && name != "format" {
                for value in samples {
                    assert_eq!(accepts(first, value), accepts(flag, value), "{context}: {value}");
                }
            }
        }
    }
}

#[test]
fn a_format_has_the_same_names_wherever_it_is_offered() {
    for (command, flag) in &flags()["format"] {
        assert!(accepts(flag, "text") && accepts(flag, "json"), "{command}");
        assert_eq!(accepts(flag, "tptp"), accepts(flag, "tstp"), "{command}");
        for value in flag.get_possible_values() {
            assert!(Format::ALL.iter().any(|format| value.matches(format.name(), false)), "{command}: {value:?}");
        }
    }
}

#[test]
fn every_subcommand_takes_both_limits() {
    for limit in ["time-limit", "memory-limit"] {
        assert_eq!(flags()[limit].len(), commands().len(), "{limit}");
    }
}

/// A flag that `--help` hides is accepted only for the sake of old scripts, and is not in the table.
#[test]
fn the_manual_says_which_subcommands_share_a_flag() {
    let page = std::fs::read_to_string("docs/cli.md").unwrap();
    let mut rows =
        page.lines().skip_while(|line| !line.starts_with("| Flags | main |")).take_while(|line| !line.is_empty());
    let cells = |row: &str| row.split('|').map(|cell| cell.trim().trim_matches('`').to_owned()).collect::<Vec<_>>();
    let columns = cells(&rows.next().unwrap().replace("main", "prove"));
    let mut listed = BTreeMap::new();
    for row in rows.skip(1).map(cells) {
        let marked = columns.iter().zip(&row).skip(2).filter(|(_, mark)| !mark.is_empty());
        let commands: BTreeSet<String> = marked.map(|(command, _)| command.clone()).collect();
        for name in row[1].split("`, `") {
            listed.insert(name.trim_start_matches('-').to_owned(), commands.clone());
        }
    }
    let mut shared = BTreeMap::new();
    for (name, uses) in flags().into_iter().filter(|(name, _)| name != "help") {
        let shown = uses.into_iter().filter(|(_, flag)| !flag.is_hide_set());
        let commands: BTreeSet<String> = shown.map(|(command, _)| command).collect();
        if commands.len() > 1 {
            shared.insert(name, commands);
        }
    }
    assert_eq!(listed, shared);
}
