//! Lists and counts of answers: at their limits, and with their evidence.

use crate::{facts, folder, prove, prove_in, require, with_enough_time};

#[test]
fn a_count_drops_every_subsumed_answer() {
    for engine in ["auto", "sld", "tabled", "forward"] {
        let count = |query, text: String| {
            prove(&["-", "--syntax=prolog", "-q", query, "--count", "--engine", engine], &text).out
        };
        assert_eq!(count("p(X)", facts("p(c#).", 100) + "p(_)."), "1\n", "{engine}");
        assert_eq!(count("p(X, Y)", "p(c2000, a).\n".to_owned() + &facts("p(c#, _).", 2001)), "2001\n", "{engine}");
    }
}

/// Each has 10¹² answers, so it ends only if it does not compute them all.
#[test]
fn one_answer_does_not_wait_for_the_others() {
    let text = facts("d(c#).", 1000) + "t(W, X, Y, Z) :- d(W), d(X), d(Y), d(Z).";
    let wide = "d(W), d(X), d(Y), d(Z)";
    for (query, engine) in [(wide, "auto"), (wide, "tabled"), (wide, "sld"), ("t(W, X, Y, Z)", "auto")] {
        let run = prove(
            &["-", "-q", query, "--answers=1", "--engine", engine, "--time-limit=100", "--stats", "--format=json"],
            &text,
        );
        let result = &run.json()["results"][0];
        assert!(result["answers"].as_array().unwrap().len() == 1 && result["complete"] == false, "{run:?}");
        assert!(result["statistics"]["atoms_derived"].as_u64().unwrap_or(0) < 1_000_000, "{run:?}");
    }
}

#[test]
fn a_limit_keeps_answers_and_their_proofs() {
    let folder = folder(&[("a.pl", &(facts("d(c#).", 1000) + "t(X, Y, Z) :- d(X), d(Y), d(Z)."))]);
    let keeps_answers = |query: &str, limits: &[&str]| {
        let run = prove_in(folder.path(), &[&["a.pl", "-q", query, "--answers=all", "-o", "a.json"], limits].concat());
        require(run.code == 0, &run)?;
        let check = prove_in(folder.path(), &["check", "a.json", "a.pl", "--time-limit=100"]);
        assert!(check.code == 0 && check.out.contains("X = c0") && !check.out.contains("just"), "{limits:?} {check:?}");
        Ok(())
    };
    with_enough_time(|limit| keeps_answers("d(X), d(Y), d(Z)", &[limit]));
    with_enough_time(|limit| keeps_answers("t(X, Y, Z)", &[limit]));
    keeps_answers("d(X), d(Y), d(Z)", &["--memory-limit=40", "--time-limit=100"]).unwrap();
}

#[test]
fn a_closure_is_evidence_however_large_the_domain() {
    let chain: String = (0..150).map(|node| format!("edge(n{node}, n{}).\n", node + 1)).collect();
    let text = chain + "path(X, Y) :- edge(X, Y).\npath(X, Z) :- edge(X, Y), path(Y, Z).\n";
    let folder = folder(&[
        ("a.pl", &text),
        ("b.pl", &(text.clone() + "edge(n150, n0).")),
        ("c.pl", &text.replace("edge(n148, n149).", "")),
    ]);
    for (query, extra, said) in [
        ("path(n140, n3)", "--engine=tabled", "Confirmed: The query does not follow"),
        ("path(n140, n3)", "--engine=sld", "Confirmed: The query does not follow"),
        ("path(n147, X)", "--engine=forward", "It has just 3 answers"),
        ("path(X, Y)", "--count", "It has just 11325 answers"),
    ] {
        prove_in(folder.path(), &["a.pl", "-q", query, extra, "--verify", "--time-limit=100", "-o", "a.json"]);
        let check = |file| prove_in(folder.path(), &["check", "a.json", file, "--time-limit=100"]);
        assert!(check("a.pl").out.contains(said), "{:?}", check("a.pl"));
        // With one fact more something is missing, and with one less an answer is wrong.
        assert_eq!([check("b.pl").code, check("c.pl").code], [1, said.contains("just").into()], "{query}");
    }
}

#[test]
fn existential_statements_and_general_queries_have_closures_too() {
    let text = facts("Dog(d#)", 2100)
        + "∃x (Cat(x) ∧ Pet(x))\n∀x (Cat(x) ∨ Dog(x) → Animal(x) ∧ Furry(x))\nRobot(r) ↔ Metal(r)";
    let folder = folder(&[("a.fol", &text)]);
    for query in ["∀x (Animal(x) → Pet(x))", "∃x (Dog(x) ∧ Pet(x))", "Metal(r)"] {
        assert_eq!(prove_in(folder.path(), &["a.fol", "-q", query, "-o", "a.json"]).code, 1);
        assert_eq!(prove_in(folder.path(), &["check", "a.json", "a.fol"]).code, 0, "{query}");
    }
}

#[test]
fn a_time_limit_ends_a_count_of_infinitely_many_answers() {
    with_enough_time(|limit| {
        let run = prove(&["-", "-q", "nat(X)", "--count", limit], "nat(z).\nnat(s(X)) :- nat(X).");
        let count: u64 = run.out.trim().parse().unwrap_or(0);
        require(count > 0 && run.err.contains("there may be more answers"), &run)
    });
}

#[test]
fn many_general_answers_are_all_counted() {
    let run =
        prove(&["-", "--syntax=prolog", "-q", "p(X, Y)", "--count", "--time-limit=1000"], &facts("p(c#, _).", 10_000));
    assert_eq!((&*run.out, &*run.err), ("10000\n", ""));
}
