use crate::prove;

const ALPINE: &str = "problems/alpine-club/who.fol";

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
fn the_alpine_club_takes_at_most_eight_resolution_steps() {
    for file in [ALPINE, "problems/alpine-club/original.fol"] {
        assert!((1..=8).contains(&prove(&[file], "").out.matches(". R[").count()));
    }
}

#[test]
fn a_small_saturation_lists_every_resolvent() {
    let run =
        prove(&["-", "--query", "Rain", "--engine", "resolution", "--trace"], "Rain | Sun\nSun -> Mail\nRain -> Mail");
    for part in ["given 4. ¬Rain", "R[4, 1]  Sun", "  Mail", "is dropped: subsumed by"] {
        assert!(run.out.contains(part), "{part} in {}", run.out);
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
fn sld_names_the_goal_on_which_it_loops() {
    let run =
        prove(&["-", "--engine", "sld", "--time-limit", "0.5"], "in(X, Y) :- in(X, Z), part(Z, Y).\n?- in(kim, W).");
    assert!(run.code == 3 && run.out.contains("in(kim, X) keeps coming back") && run.out.contains("tabled"), "{run:?}");
}

#[test]
fn a_forced_engine_names_the_statement_outside_its_class() {
    let run = prove(&[ALPINE, "--engine", "forward"], "");
    assert!(run.code == 2 && run.err.contains("who.fol:10"), "{run:?}");
}

#[test]
fn an_infinite_least_model_is_cut_off() {
    let run = prove(&["consequences", "-", "--limit", "3"], "nat(0).\nnat(s(X)) :- nat(X).");
    assert!(run.out.starts_with("nat(0).\nnat(s(0)).\n") && run.out.contains("infinite"), "{run:?}");
}

#[test]
fn the_prompt_survives_errors_and_keeps_its_knowledge() {
    let script = "Man(al).\nMan(bo).\nMan(x) -> Mortal(x).\nMan(.\n?- Mortal(x)\n;\n:how\n;\n:retract 1\n:whynot Mortal(al)\n:cnf A -> B\n:load nowhere\n:list\n";
    let run = prove(&["repl"], script);
    let mut rest = &*run.out;
    for part in [
        "x = al",
        "x = bo",
        "R[2a, 1]{x = bo}  Mortal(bo)",
        "No more answers.",
        "Retracted 1. Man(al)",
        "Man(al) fails",
        "¬A ∨ B",
        "1. Man(bo)",
    ] {
        rest = rest.split_once(part).unwrap_or_else(|| panic!("{part} in {}", run.out)).1;
    }
    assert_eq!((run.code, run.err.matches("error:").count()), (0, 2));
}

#[test]
fn a_group_has_its_operators_in_proof_and_model() {
    assert!(prove(&["problems/mathematics/right-identity.fol"], "").out.contains("x⁻¹ * x = e"));
    assert!(
        prove(&["problems/mathematics/groups-need-not-commute.fol"], "").out.contains("e1 | e1  e5  e3  e4  e2  e")
    );
}

#[test]
fn eval_reads_the_models_that_are_printed() {
    for text in ["a ≠ b ∧ a * b = a⁻¹ ∧ a < b ∧ b ∉ a ∧ -1 < a", "Temp(-1, 2.5) ∧ a - (-1) = -a ∧ x'(a-b) ∧ a⁻¹ ≥ a"]
    {
        let model = prove(&["-"], text).out.split_once("A model:").unwrap().1.to_owned();
        let folder = crate::folder(&[("kb.fol", text), ("kb.model", &model)]);
        let run = crate::prove_in(folder.path(), &["eval", "kb.model", "kb.fol"]);
        assert!(run.code == 0 && run.out.starts_with("true"), "{model} {run:?}");
    }
}

#[test]
fn a_hint_does_not_deny_a_refutation_that_needs_distinct_names() {
    let run = prove(&["repl"], "distinct a, b.\n?- a != b\n:hint\n");
    assert!(run.out.contains("A brief search found no way"), "{run:?}");
}

#[test]
fn the_prompt_has_no_more_answers_from_a_retracted_statement() {
    let run = prove(&["repl"], "P(a).\nP(b).\n?- P(x)\n:retract 2\n;\n");
    assert!(run.out.contains("x = a") && !run.out.contains("x = b"), "{run:?}");
}

#[test]
fn models_interpret_the_symbols_of_the_query_too() {
    assert_eq!(prove(&["models", "-", "--count", "--size", "1"], "P.\n?- Q.").out, "2\n");
}
