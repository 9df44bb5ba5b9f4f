//! `prove unify`: unifiers, applying and composing substitutions, and marking a proposed unifier.

use crate::prove;

#[test]
fn unification_examples() {
    let unify = |a, b| prove(&["unify", a, b], "").out;
    assert!(unify("P(a,x,h(g(z)))", "P(z,h(y),h(y))").contains("{z = a, x = h(g(a)), y = g(a)}"));
    assert_eq!(unify("P(f(a),g(x))", "P(y,y)"), "No unifier: g(x) and f(a) clash.\n");
    assert!(unify("P(x,x)", "P(y,f(y))").contains("occurs check"));
    assert_eq!(prove(&["unify", "P(x,g(y,z)){x=y, y=f(a)}"], "").out, "P(y, g(f(a), z))\n");
    assert_eq!(unify("{x=f(y), y=z}", "{x=a, y=b, z=y}"), "{x = f(b), z = y}\n");
    assert!(unify("x * y = e", "a * z = w").ends_with("Common instance: a * z = e\n"));
    assert!(unify("likes(X, mary)", "likes(john, Y)").contains("{X = john, Y = mary}"));
}

#[test]
fn substitutions_apply_to_clauses_and_formulas_without_capture() {
    let apply = |a, b| prove(&["unify", a, b], "").out;
    assert_eq!(apply("p(X, Y)", "{X/a, Y/f(X)}"), "p(a, f(X))\n");
    assert_eq!(apply("~P(x) | Q(x, y)", "{x ↦ y, y := a}"), "¬P(y) ∨ Q(y, a)\n");
    assert_eq!(apply("[P(x), ~Q(x)]", "{x/a}"), "P(a) ∨ ¬Q(a)\n");
    assert_eq!(apply("q(A) :- p(A, B)", "{A/b}"), "p(b, B) → q(b)\n");
    assert_eq!(apply("P(x) & ∀x Q(x, y)", "{x/a, y/f(x)}"), "P(a) ∧ ∀x' Q(x', f(x))\n");
    assert_eq!(apply("∀x ∃x' R(x, x', y)", "{y/x}"), "∀x' ∃x'' R(x', x'', x)\n");
    assert!(prove(&["unify", "P(x)", "{a/x}"], "").err.contains("the variable comes first"));
}

#[test]
fn a_composition_shows_its_steps() {
    let run = prove(&["unify", "--steps", "{x/f(y), y/z}", "{x/a, y/b, z/y}"], "");
    let lines: Vec<&str> = run.out.lines().collect();
    assert!(lines[0].ends_with(": {x = f(b), y = y}") && lines[1].contains("leave out {x = a, y = b}"), "{run:?}");
    assert_eq!(lines[3..], ["4. drop {y = y}, which changes nothing", "{x = f(b), z = y}"]);
}

#[test]
fn a_proposed_unifier_is_marked() {
    for (proposal, is_unifier, is_most_general) in [
        ("{x/a, y/z}", true, true),
        ("{x/a, z/y}", true, true),
        ("{x/a, y/w, z/w, w/y}", true, true),
        ("{x/a, y/w, z/w}", true, false),
        ("{x/a, y/b, z/b}", true, false),
        ("{x/a, y/z, w/b}", true, false),
        ("{x/a, y/z, z/y}", false, false),
        ("{x/a}", false, false),
    ] {
        let run = prove(&["unify", "P(x, y)", "P(a, z)", proposal, "--format=json"], "");
        let marks = (run.json()["is_unifier"].as_bool(), run.json()["is_most_general"].as_bool(), run.code);
        assert_eq!(marks, (Some(is_unifier), Some(is_most_general), i32::from(!is_unifier)), "{proposal}");
        assert_eq!(run.json()["unifier"], serde_json::json!({"x": "a", "y": "z"}));
    }
}

#[test]
fn a_wrong_proposal_has_no_part_in_the_most_general_unifier() {
    let out = prove(&["unify", "p(A, b, C, D)", "p(X, Y, Z, e)", "{Y = b, D = e}"], "").out;
    assert!(out.starts_with("{Y = b, D = e} is not a unifier"), "{out}");
    assert!(out.contains("Most general unifier: {A = X, Y = b, C = Z, D = e}"), "{out}");
}
