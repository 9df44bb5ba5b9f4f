//! `prove cnf` and `prove ground`: the clauses of a knowledge base, the stages that lead to them, and their instances.

use crate::prove;

#[test]
fn every_form_of_the_clauses_keeps_distinct() {
    for format in ["text", "tptp", "json", "latex", "html"] {
        for steps in [&[][..], &["--steps"]] {
            assert!(
                prove(&[&["cnf", "-", "--format", format], steps].concat(), "distinct ann, bob.\nP(c).")
                    .out
                    .contains("bob"),
                "{format}"
            );
        }
    }
}

#[test]
fn clauses_read_back_with_the_same_meaning() {
    let knowledge = "constants x.\n∀person ∃y (Loves(person, y) ∧ y ≠ x)\n?- ∃z ¬(z = x)";
    for format in [&["--format", "text"][..], &["--ascii"], &["--format", "tptp"]] {
        let clauses = prove(&[&["cnf", "-"], format].concat(), knowledge).out;
        let run = prove(&["-", "--format", "json"], &clauses);
        assert_eq!((run.json()["results"][0]["status"].as_str(), &*run.err), (Some("Unsatisfiable"), ""), "{clauses}");
    }
    assert!(
        prove(&["cnf", "--steps", "-e", "(A&B)|(C&D)|(E&F)|(G&H)|(I&J)|(K&L)"], "").out.contains("get names first")
    );
}

#[test]
fn the_prenex_stage_marks_the_quantifier_that_moved() {
    let text = prove(&["cnf", "--steps", "-e", "∀x (P(x) ∨ ∀y Q(y))"], "").out;
    assert!(text.contains("     ∀x ∀y (P(x) ∨ Q(y))\n        ^^\n"), "{text}");
}

#[test]
fn ground_instances_are_listed_to_a_depth() {
    let document = prove(&["ground", "-e", "P(x) → P(f(x))", "--depth=2", "--format=json"], "").json();
    assert_eq!(document["universe"]["items"], serde_json::json!(["a", "f(a)", "f(f(a))"]));
    assert_eq!(document["clauses"][0]["instances"]["items"][1], "¬P(f(a)) ∨ P(f(f(a)))");
    assert!(prove(&["ground", "-e", "P(g(x, y), a, b)", "--depth=9"], "").out.contains("and very many more"));
}
