//! `prove repl`: adding and retracting statements, asking for more answers, and hints.

use crate::prove;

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
fn the_prompt_has_no_more_answers_from_a_retracted_statement() {
    let run = prove(&["repl"], "P(a).\nP(b).\n?- P(x)\n:retract 2\n;\n");
    assert!(run.out.contains("x = a") && !run.out.contains("x = b"), "{run:?}");
}

#[test]
fn following_the_hints_ends_the_proof() {
    for name in ["problems/alpine-club/who.fol", "problems/course/factoring.fol", "problems/pelletier/48.fol"] {
        let mut script = String::new();
        for _ in 0..25 {
            let reply = prove(&["repl", name], &format!("{script}:hint\n")).out;
            let Some(step) = reply.lines().last().and_then(|hint| hint.split('`').nth(1)) else { break };
            script += &format!("{step}\n");
        }
        assert!(prove(&["repl", name], &script).out.ends_with("is complete.\n"), "{name}: {script}");
    }
}

#[test]
fn a_hint_does_not_deny_a_refutation_that_needs_distinct_names() {
    let run = prove(&["repl"], "distinct a, b.\n?- a != b\n:hint\n");
    assert!(run.out.contains("A brief search found no way"), "{run:?}");
}
