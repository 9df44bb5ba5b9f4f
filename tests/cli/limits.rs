//! Every subcommand stops at both limits. Each task here would take years, or many times the memory that it is given.

use crate::{Run, facts, folder, prove, prove_in, require, with_enough_time};

fn numbered(pattern: &str, count: usize, joint: &str) -> String {
    facts(pattern, count).lines().collect::<Vec<_>>().join(joint)
}

/// Runs a command whose arguments are separated by two spaces.
fn run(command: &str, limits: &[&str]) -> Run {
    let doubling =
        |levels| (0..levels).map(|level| format!("{{x{level}/f(x{0},x{0})}}", level + 1)).collect::<String>();
    let long_name = format!("{}{{x14/{}}}", doubling(14), "c".repeat(20_000));
    let parity = format!("{} ({}Q{})", numbered("∀x#", 30, " "), numbered("P(x#) ↔ (", 30, ""), ")".repeat(30));
    let folder = folder(&[
        ("tuples.pl", &(facts("d(c#).", 100) + "t(A, B, C, D, E, F) :- d(A), d(B), d(C), d(D), d(E), d(F).")),
        ("trees.pl", "t(a). t(f(X, Y)) :- t(X), t(Y)."),
        ("model.txt", "domain = {a, b, c, d}  P = {}  Q = true"),
        ("endless.fol", "∀x (x < s(x)). ∀x ¬(x < x). ∀x ∀y ∀z (x < y ∧ y < z → x < z). ∀x ∀y (s(x) = s(y) → x = y)."),
    ]);
    let command =
        command.replace("DOUBLING", &doubling(60)).replace("LONG_NAME", &long_name).replace("PARITY", &parity);
    prove_in(folder.path(), &[&command.split("  ").collect::<Vec<_>>(), limits].concat())
}

const GROWING: [&str; 5] = [
    "consequences  tuples.pl",
    "consequences  trees.pl  --limit=all",
    "ground  -e  ∀x ∀y ∀z P(f(x, y), z, a, b)  --depth=9  --limit=all",
    "ground  -e  P(f(x, x, x, x, x, x, x, x), a)  --depth=9  --limit=all  --format=json",
    "models  -e  R(x, y, z) ∨ ¬R(x, y, z)  --size=60  --limit=all",
];

#[test]
fn every_subcommand_stops_at_the_time_limit() {
    let slow = [
        "unify  P(x0)DOUBLING",
        "eval  model.txt  -e  PARITY",
        "compare  P  Q  endless.fol  --threads=1",
        "models  endless.fol",
        "models  -e  ∀x (f(x) ≠ x) ∧ ∀x ∀y (f(x) = f(y) → x = y)  --size=24  --count",
    ];
    for command in GROWING.iter().chain(&slow) {
        let run = run(command, &["--time-limit=0.2"]);
        assert_eq!(run.code, 3, "{command}: {}", run.err);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn every_subcommand_stops_at_the_memory_limit() {
    for command in GROWING.iter().chain(&["unify  P(x0)LONG_NAME"]) {
        let run = run(command, &["--time-limit=600", "--memory-limit=35"]);
        assert!(run.code == 3 && (run.err + &run.out).contains("MemoryOut"), "{command}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_that_never_ends_is_read_only_up_to_the_memory_limit() {
    for command in
        ["cnf", "models", "ground", "consequences", "repl", "eval /dev/null", "compare P Q", "grade --work=w --"]
    {
        let (name, rest) = command.split_once(' ').unwrap_or((command, "--"));
        let args = [&[name, "--memory-limit=35"], &rest.split(' ').collect::<Vec<_>>()[..], &["/dev/zero"]].concat();
        let run = prove(&args, "");
        assert!(run.code == 3 && run.err.contains("MemoryOut"), "{command}: {run:?}");
    }
    assert_eq!(prove(&["repl", "--memory-limit=35"], ":load /dev/zero\n").code, 3);
    let run = prove(&["/dev/zero", "--memory-limit=35", "--format=json"], "");
    assert!(run.code == 3 && run.json()["results"][0]["status"] == "MemoryOut", "{run:?}");
}

#[test]
fn a_list_that_a_limit_cuts_short_is_still_printed() {
    for (command, item, note) in [
        ("consequences  tuples.pl", "d(c0).", "% Cut off by a limit (Timeout)"),
        ("models  -e  R(x, y) ∨ ¬R(x, y)  --size=7  --limit=all", "Model 1:", "there may be more"),
    ] {
        with_enough_time(|limit| {
            let run = run(command, &[limit]);
            require(run.code == 3 && run.out.contains(item) && run.out.contains(note), &run)
        });
    }
}

#[cfg(target_os = "linux")]
#[test]
fn work_that_is_too_large_costs_only_its_own_mark() {
    let large = facts("#. P | Q#", 500_000);
    let folder = folder(&[("kb.fol", "P"), ("large.txt", &large), ("small.txt", "1. P\n2. ~P\n3. [] (1, 2)")]);
    let args = ["grade", "kb.fol", "-q", "P", "--format=csv", "--memory-limit=60", "--work", "large.txt", "small.txt"];
    let run = prove_in(folder.path(), &args);
    let rows: Vec<&str> = run.out.lines().collect();
    assert!(rows[1].contains("too_large") && rows[2].starts_with("small.txt,true"), "{run:?}");
}
