//! Saved results that would mislead a reader of `prove check`, although each step of them is sound.

use serde_json::{Value, json};

use crate::{Run, folder, prove, prove_in};

fn saved(knowledge: &str, query: &str) -> Value {
    prove(&["-", "-q", query, "--format=json"], knowledge).json()
}

fn check(saved: impl ToString, knowledge: &str) -> Run {
    prove_in(folder(&[("a.json", &saved.to_string()), ("kb", knowledge)]).path(), &["check", "a.json", "kb"])
}

fn saved_for_program(program: &str, query: &str) -> Value {
    prove(&["-", "--syntax=prolog", "-q", query, "--format=json"], program).json()
}

fn check_program(saved: &Value, program: &str) -> Run {
    prove_in(folder(&[("a.json", &saved.to_string()), ("a.pl", program)]).path(), &["check", "a.json", "a.pl"])
}

/// A result which says that a query does not follow, with the closure that has nothing in it.
fn denial(query: &str, prolog_terms: bool) -> Value {
    json!({"schema": 1, "results": [{"query": query, "status": "CounterSatisfiable", "answers": [], "complete": true,
        "prolog_terms": prolog_terms, "closure": {"witnesses": [], "calls": [], "atoms": []}}]})
}

#[test]
fn a_result_cannot_switch_arithmetic_on_or_off() {
    let run = check(saved_for_program("p.", "1 < 2"), "2 < 1\n∀x ∀y (x < y → ¬(y < x))");
    assert!(run.code == 1 && run.out.contains("`<` has another meaning"), "{run:?}");
    assert_eq!(check_program(&denial("1 < 2", false), "p.").code, 1);
    // A goal that only Prolog has does switch it on, for the prover as well.
    assert_eq!(check(saved("P(a)", "X is 1 + 1, X < 3"), "P(a)").code, 0);
}

#[test]
fn a_control_construct_is_not_taken_for_a_predicate() {
    for query in ["not(n(2))", "forall(n(1), n(1))", "otherwise", "1 != 2", "(n(1) -> n(1))", "\\+ \\+ not(n(2))"] {
        for prolog_terms in [false, true] {
            assert_eq!(check_program(&denial(query, prolog_terms), "n(1).").code, 1, "{query}");
        }
    }
    assert_eq!(check_program(&denial("n(2)", true), "n(1).").code, 0);
}

#[test]
fn a_result_cannot_choose_whether_numbers_differ() {
    let (tptp, textbook) = ("fof(a, axiom, p(a)).", "p(a)");
    let run = check(saved(textbook, "1 ≠ 2"), tptp);
    assert!(run.code == 1 && run.out.contains("another meaning"), "{run:?}");
    // Beside a textbook file, the new numerals of a query are ordinary constants.
    let files = folder(&[("a.json", &saved(tptp, "1 ≠ 2").to_string()), ("a.p", tptp), ("b.fol", textbook)]);
    assert_eq!(prove_in(files.path(), &["check", "a.json", "a.p"]).code, 0);
    assert_eq!(prove_in(files.path(), &["check", "a.json", "b.fol", "a.p"]).code, 1);
}

#[test]
fn a_model_cannot_say_what_a_predicate_of_prolog_means() {
    let mut forged = denial("atom_length(a, 1)", true);
    let constants = ["a", "1"].map(|name| json!({"name": name, "arity": 0, "tuples": [["e"]]}));
    let predicates =
        json!([{"name": "p", "arity": 0, "tuples": [[]]}, {"name": "atom_length", "arity": 2, "tuples": []}]);
    forged["results"][0]["closure"].take();
    forged["results"][0]["model"] = json!({"domain": ["e"], "functions": constants, "predicates": predicates});
    assert!(check_program(&forged, "p.").out.contains("a predicate of Prolog"));
    assert_eq!(check_program(&saved_for_program("p.", "¬open(a) ∧ ¬q"), "p.").code, 0);
}

#[test]
fn a_test_on_terms_means_nothing_beside_an_equation() {
    let program = "apart(X, Y) :- X \\== Y.";
    let honest = saved_for_program(program, "apart(a, b)").to_string();
    let files = folder(&[("a.json", &honest), ("a.pl", program), ("b.p", "fof(e, axiom, a = b).")]);
    let run = prove_in(files.path(), &["check", "a.json", "a.pl", "b.p"]);
    assert!(run.code == 1 && run.out.contains("two terms are equal"), "{run:?}");
}

#[test]
fn a_failure_does_not_hold_under_an_assumption() {
    let program = "p :- \\+ q. q :- r.";
    let mut forged = saved_for_program(program, "p");
    let result = &mut forged["results"][0];
    result["query"] = json!("¬r ∨ p");
    result["closure"].take();
    for step in result["proof"]["steps"].as_array_mut().unwrap() {
        if step["rule"] == "negated_query" {
            step["formula"] = json!("¬(¬r ∨ p)");
        }
    }
    let run = check_program(&forged, program);
    assert!(run.code == 1 && run.out.contains("assumes something"), "{run:?}");
}

#[test]
fn a_typed_query_cannot_drop_its_guard() {
    let typed = "tff(c, type, cat: $tType). tff(p, type, purrs: cat > $o). tff(a, axiom, ![X: cat]: purrs(X)).";
    let forged = saved("∃X 'sort:cat'(X)\n∀X ('sort:cat'(X) → purrs(X))", "∀X purrs(X)");
    let run = check(forged, typed);
    assert!(run.code == 1 && run.out.contains("not well sorted"), "{run:?}");
}

#[test]
fn type_tests_are_confirmed() {
    for query in ["atomic(a)", "atomic(1)", "atomic(1.5)", "atomic(\"s\")", "atomic([])", "\\+ atomic(f(a))"] {
        assert_eq!(check_program(&saved_for_program("n(1).", query), "n(1).").code, 0, "{query}");
    }
}

#[test]
fn an_answer_cannot_have_a_name_that_the_proof_defined() {
    for name in ["jane", "sk1"] {
        let mut forged = saved("Happy(john)", "Happy(x)");
        let result = &mut forged["results"][0];
        let steps = result["proof"]["steps"].as_array_mut().unwrap();
        let last = steps.len();
        steps.push(json!({"id": last + 1, "rule": "term_definition", "formula": format!("john = {name}"), "parents": [], "clause": true}));
        steps.push(json!({"id": last + 2, "rule": "paramodulation", "formula": format!("Answer({name})"), "parents": [last, last + 1],
            "clause": true, "literals": [0, 0]}));
        (result["proof"]["conclusions"], result["answers"]) = (json!([last + 2]), json!([[{"x": name}]]));
        let run = check(forged, "Happy(john)");
        assert!(run.code == 1 && run.out.contains("the proof itself has defined"), "{run:?}");
    }
}

#[test]
fn a_skolem_constant_does_not_pass_for_a_name() {
    let (knowledge, other) = ("∃x Murderer(x)", "\n?- Suspect(john)");
    let honest = saved(knowledge, "Murderer(x)").to_string();
    assert!(check(&honest, knowledge).out.contains("x = sk1  (with a Skolem symbol"));
    for knowledge in [knowledge.to_owned(), format!("{knowledge}{other}")] {
        assert_eq!(check(honest.replace("sk1", "john"), &knowledge).code, 1);
    }
}

#[test]
fn a_number_is_not_the_name_that_is_spelt_alike() {
    let run = check(saved("p(1).", "p(1)"), "fof(a, axiom, p('1')).\nfof(c, conjecture, p(1)).");
    assert_eq!(run.code, 1, "{run:?}");
    let run = check(saved("p(1).", "p(1)"), "fof(a, axiom, p('1')).");
    assert!(run.code == 1 && run.out.contains("another meaning"), "{run:?}");
    // The first release wrote `'1'` without its quotes. The file's own query shows what was meant.
    let run = check(saved("p(1).", "p(1)"), "fof(a, axiom, p('1')).\nfof(c, conjecture, p('1')).");
    assert!(run.out.starts_with("Query: p('1')\nConfirmed"), "{run:?}");
}

#[test]
fn the_query_is_shown_as_it_was_read() {
    let mut forged = saved("Happy(john)", "Guilty(john) | ~Guilty(john)");
    forged["results"][0]["query"] = json!("Guilty(john) %\n∨ ¬Guilty(john)");
    assert!(check(forged, "Happy(john)").out.starts_with("Query: Guilty(john) ∨ ¬Guilty(john)\nConfirmed"));
    let constant = saved("constants x.\nHappy(john)", "Happy(x)");
    assert!(check(constant, "Happy(john)").out.starts_with("Query: Happy('x')\nConfirmed"));
}

#[test]
fn a_query_may_use_the_name_of_a_skolem_constant() {
    let run = prove(&["-", "-q", "P(x)", "-q", "P(sk1)", "-q", "Q(sk1) -> P(x) & Q(y)", "--format=json"], "∃x P(x)");
    let results = &run.json()["results"];
    assert_eq!([&results[0]["status"], &results[1]["status"]], ["Theorem", "CounterSatisfiable"]);
    assert!(run.out.contains(r#"{"x":"sk2","y":"sk1"}"#) && check(&run.out, "∃x P(x)").code == 0, "{run:?}");
}
