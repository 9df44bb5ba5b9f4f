//! What each engine shows of its search, in a trace or a tree, and what it says when it cannot finish or cannot start.

use crate::{prove, require, with_enough_time};

#[test]
fn a_small_saturation_lists_every_resolvent() {
    let run =
        prove(&["-", "--query", "Rain", "--engine", "resolution", "--trace"], "Rain | Sun\nSun -> Mail\nRain -> Mail");
    for part in ["given 4. ¬Rain", "R[4, 1]  Sun", "  Mail", "is dropped: subsumed by"] {
        assert!(run.out.contains(part), "{part} in {}", run.out);
    }
}

#[test]
fn traces_end_and_name_their_rules() {
    let trace = |rules: &str, limit: &str| prove(&["-", "-q", "p(a)", "--engine=sld", "--trace", limit], rules);
    assert!(trace("p(X) :- p(f(X)).", "--time-limit=0.3").out.lines().count() < 40);
    with_enough_time(|limit| {
        let run = trace("p(X) :- q(X). q(X) :- p(X).", limit);
        require(run.out.contains("this branch never ends"), &run)
    });
    let circular = trace("p(X) :- p(X).", "--time-limit=100");
    assert!(circular.code == 1 && circular.out.contains("a loop") && !circular.out.contains("no fact or rule"));
    assert!(
        prove(&["consequences", "-", "--trace"], "p(a).\nq(X) :- p(X).")
            .err
            .contains("q(a)  [by q(X) ← p(X), <stdin>:2]")
    );
    let tree = prove(&["-", "-q", "n(X), X > 1", "--engine=sld", "--format=svg"], "n(1). n(Y) :- Y is 1 + 1.").out;
    assert!(tree.contains("success: X = 2") && tree.contains(">fails<"), "{tree}");
}

#[test]
fn sld_names_the_goal_on_which_it_loops() {
    with_enough_time(|limit| {
        let run = prove(&["-", "--engine", "sld", limit], "in(X, Y) :- in(X, Z), part(Z, Y).\n?- in(kim, W).");
        require(run.code == 3 && run.out.contains("in(kim, X) keeps coming back") && run.out.contains("tabled"), &run)
    });
}

#[test]
fn a_forced_engine_names_the_statement_outside_its_class() {
    let run = prove(&["problems/alpine-club/who.fol", "--engine", "forward"], "");
    assert!(run.code == 2 && run.err.contains("who.fol:10"), "{run:?}");
}

#[test]
fn an_infinite_least_model_is_cut_off() {
    let run = prove(&["consequences", "-", "--limit", "3"], "nat(0).\nnat(s(X)) :- nat(X).");
    assert!(run.out.starts_with("nat(0).\nnat(s(0)).\n") && run.out.contains("infinite"), "{run:?}");
}
