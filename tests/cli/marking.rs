//! Marking students' work: proofs with `prove grade`, and translations into logic with `prove compare`.

use crate::{folder, prove, prove_in};

#[test]
fn a_class_gets_a_table_even_if_a_file_cannot_be_read() {
    let folder =
        folder(&[("kb.fol", "P."), ("a.txt", "1. P\n2. ~P\n3. [] (1, 2)"), ("=b.txt", "1. P"), ("c.txt", "\0\x01")]);
    let run =
        prove_in(folder.path(), &["grade", "kb.fol", "-q", "P", "--work", "a.txt", "=b.txt", "c.txt", "--format=csv"]);
    let rows: Vec<&str> = run.out.lines().collect();
    assert_eq!((run.code, rows[1]), (1, "a.txt,true,3,0,,"));
    assert!(rows[2].starts_with("'=b.txt,false,1,0,unfinished") && rows[3].starts_with("c.txt,false,0,0,unreadable"));
    assert!(prove_in(folder.path(), &["kb.fol", "-o", "a.pdf"]).err.contains("`.pdf` names no format"));
}

#[test]
fn translations_are_compared() {
    for (first, second, given, relation) in [
        ("¬∃x (P(x) ∧ Q(x))", "∀x (P(x) → ¬Q(x))", "", "equivalent"),
        ("∃y ∀x R(x, y)", "∀x ∃y R(x, y)", "", "stronger"),
        ("P(a)", "P(x)", "", "weaker"),
        ("P → Q", "Q → P", "", "independent"),
        ("R(a, b)", "R(b, a)", "∀x ∀y (R(x, y) → R(y, x))", "equivalent"),
    ] {
        let run = prove(&["compare", first, second, "-", "--format=json"], given);
        assert_eq!((run.json()["relation"].as_str(), run.code), (Some(relation), i32::from(relation != "equivalent")));
        assert_eq!(run.json()["checked"], true);
    }
    assert!(
        prove(&["compare", "cat(x) => pet(x)", "all x. cat(x) => pet(x)"], "")
            .out
            .contains("equivalent if `x` is a variable")
    );
}
