//! Runs every `$ prove …` that the README and the docs show, and compares the output. `...` skips lines.

use std::process::Command;

use crate::{PROVE, folder, pipe};

fn fits(expected: &[&str], actual: &[&str]) -> bool {
    match expected {
        [] => actual.is_empty(),
        ["...", rest @ ..] => (0..=actual.len()).any(|skipped| fits(rest, &actual[skipped..])),
        [line, rest @ ..] => actual.first().is_some_and(|first| first.trim_end() == *line) && fits(rest, &actual[1..]),
    }
}

#[cfg(unix)]
#[test]
fn the_commands_shown_give_the_output_shown() {
    let pages = std::fs::read_dir("docs")
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|suffix| suffix == "md"));
    let path =
        format!("{}:{}", std::path::Path::new(PROVE).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let (mut count, mut failures) = (0, String::new());
    for page in pages.chain(["README.md".into()]) {
        let (text, folder) = (std::fs::read_to_string(&page).unwrap(), folder(&[]));
        std::os::unix::fs::symlink(std::fs::canonicalize("problems").unwrap(), folder.path().join("problems")).unwrap();
        let blocks = text.split("```console").skip(1).filter_map(|rest| rest.split("\n```").next());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            let script = format!("{{ {}\n}} 2>&1", command.replace("cargo run -q --release --", "prove"));
            let run = pipe(Command::new("sh").args(["-c", &script]).env("PATH", &path).current_dir(folder.path()), "")
                .unwrap();
            if !fits(&expected.lines().collect::<Vec<_>>(), &run.out.lines().collect::<Vec<_>>()) {
                failures += &format!("{}: $ {command}\n{}\n", page.display(), run.out);
            }
            count += 1;
        }
    }
    assert!(failures.is_empty() && count > 20, "{failures}");
}

#[test]
fn the_picture_in_the_readme_is_current() {
    assert_eq!(
        crate::prove(&["problems/alpine-club/who.fol", "--format", "svg"], "").out,
        std::fs::read_to_string("docs/alpine-club.svg").unwrap()
    );
}
