//! `prove batch`: judging results against what problems expect, resuming and merging runs, and the reports.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::{PROVE, folder, prove, prove_in, require, with_enough_time};

/// Without their times, in order.
fn rows(path: &Path) -> Vec<String> {
    let timeless = |line: &str| {
        let mut row: serde_json::Value = serde_json::from_str(line).unwrap();
        row["seconds"].take();
        row.to_string()
    };
    let mut rows: Vec<String> = std::fs::read_to_string(path).unwrap().lines().map(timeless).collect();
    rows.sort();
    rows
}

#[test]
fn the_problems_meet_their_expectations() {
    let run = prove(&["batch", "problems", "--time-limit", "100"], "");
    assert!(run.code == 0 && run.out.lines().count() > 60, "{}", run.out);
}

#[test]
fn a_resumed_run_and_merged_shards_give_the_rows_of_one_run() {
    let folder = folder(&[]);
    let [whole, killed, merged, parts @ ..] =
        ["whole", "killed", "merged", "1", "2", "3"].map(|name| format!("{}/{name}.jsonl", folder.path().display()));
    let batch = |args: &[&str]| prove(&[&["batch", "problems/course", "problems/quantifiers"], args].concat(), "");
    assert_eq!(batch(&["-o", &whole]).code, 0);
    assert!(batch(&["-o", &whole]).err.contains("--resume"));

    let mut child = Command::new(PROVE)
        .args(["batch", "problems/course", "problems/quantifiers", "-j1", "-o", &killed])
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    while std::fs::read_to_string(&killed).unwrap_or_default().lines().count() < 5 {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    std::fs::write(&killed, std::fs::read_to_string(&killed).unwrap() + "{\"schema\":1,\"prob").unwrap();
    assert_eq!(batch(&["-o", &killed, "--resume"]).code, 0);
    assert_eq!(rows(killed.as_ref()), rows(whole.as_ref()));

    for (number, part) in (1..).zip(&parts) {
        assert_eq!(batch(&["--shard", &format!("{number}/3"), "-o", part]).code, 0);
    }
    assert_eq!(batch(&["-o", &merged, "--merge", &parts[0], &parts[1], &parts[2]]).code, 0);
    assert_eq!(rows(merged.as_ref()), rows(whole.as_ref()));
    let short = batch(&["--merge", &parts[1], &parts[2]]);
    assert!(short.code == 1 && short.out.contains("missing: problems/course/barber.fol"), "{short:?}");
}

#[test]
fn wrong_unknown_and_error_are_told_apart_in_every_report() {
    let folder = folder(&[
        ("=<b>&\".fol", "% status: Theorem\n% answer: x = b\nP(a)\n?- P(x)"),
        ("broken.fol", "P("),
        ("endless.fol", "R(x,y) & R(y,z) -> R(x,z).\n~R(x,x).\nR(x, f(x))."),
        ("fine.p", "% Status : Unsatisfiable\ncnf(a, axiom, $false)."),
    ]);
    with_enough_time(|limit| {
        let reports = ["--proofs=kept", "-o", "r.csv", "-o", "r.xml", "-o", "r.html"];
        let run = prove_in(folder.path(), &[&["batch", ".", "--engine=models", limit][..], &reports].concat());
        require(run.code == 1 && run.out.ends_with("4 problems: 1 ok, 1 unknown, 1 error, 1 wrong\n"), &run)
    });
    let read = |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(read("r.csv").contains("\"'=<b>&\"\".fol\",wrong"));
    assert!(
        read("r.xml").contains("failures=\"1\" errors=\"1\" skipped=\"1\"")
            && read("r.xml").contains("=&lt;b&gt;&amp;&quot;.fol")
    );
    assert!(read("r.html").contains("<polyline") && !read("r.html").contains("<b>&"));
    assert_eq!(prove_in(folder.path(), &["check", "kept/4-fine.json", "fine.p"]).code, 0);
}

#[test]
fn any_refutation_meets_the_expectation_of_contradictory_axioms() {
    let folder = crate::folder(&[(
        "a.p",
        "% Status : ContradictoryAxioms\nfof(b, axiom, p & ~p).\nfof(c, conjecture, q | ~q).",
    )]);
    assert_eq!(crate::prove_in(folder.path(), &["batch", "a.p"]).code, 0);
}

#[test]
fn expected_answers_are_judged_without_an_expected_status() {
    let folder = folder(&[("a.fol", "% answer: x = b\nP(a)\n?- P(x)")]);
    let run = prove_in(folder.path(), &["batch", "a.fol"]);
    assert!(run.code == 1 && run.out.contains("expected the answers x = b"), "{run:?}");
}

#[test]
fn every_report_is_written() {
    let folder = folder(&[("a.fol", "P\n?- P")]);
    assert_eq!(prove_in(folder.path(), &["batch", "a.fol", "-o", "x.jsonl", "-o", "y.jsonl"]).code, 0);
    assert_eq!(rows(&folder.path().join("x.jsonl")), rows(&folder.path().join("y.jsonl")));
}
