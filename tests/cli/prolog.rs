//! Logic programs: their evidence, their explanations, and tables of facts.

use serde_json::{Value, json};

use crate::{Run, folder, prove, prove_in};

fn ask(program: &str, query: &str, options: &[&str]) -> Run {
    prove(&[&["-", "--syntax=prolog", "--query", query], options].concat(), program)
}

fn check(saved: &Value, program: &str) -> Run {
    prove_in(folder(&[("a.json", &saved.to_string()), ("a.pl", program)]).path(), &["check", "a.json", "a.pl"])
}

fn replaced(saved: &Value, old: &str, new: &str) -> Value {
    assert!(saved.to_string().contains(old), "{old} in {saved}");
    serde_json::from_str(&saved.to_string().replace(old, new)).unwrap()
}

#[test]
fn values_are_those_of_swi_prolog() {
    for (query, value) in [
        ("X is 2 ** 100 // 3 ** 20", "363558641556578823726"),
        ("X is 4 / 2 + 2 ** -1", "2.5"),
        ("X is -7 div 2 - truncate(-2.5) + round(2.5)", "1"),
        ("X is max(1, 1.5) * 1.0e22", "1.5e22"),
        ("X is 0'a + 0xff", "352"),
        ("msort([b, f(a), 2, \"s\", 1.0, 'B', [], 1], X)", "[1.0, 1, 2, \"s\", [], 'B', b, f(a)]"),
        ("X is max(1, 1.0) + 1", "2.0"),
        ("X is min(1, 1.0) + 1", "2.0"),
        ("X = 1 - (2 - 3) * -4", "1-(2-3)* -4"),
        ("X = [(a, b), 'x y', '1', (p :- q)]", "[(a, b), 'x y', '1', (p :- q)]"),
        ("length(X, 2), nth1(2, X, b), member(a, X)", "[a, b]"),
        ("between(1, inf, X), X * X > 50", "8"),
    ] {
        let saved = ask("p.", query, &["--format=json", "--answers=1"]).json();
        assert_eq!(saved["results"][0]["answers"][0][0]["X"], value, "{query}");
        assert_eq!(check(&saved, "p.").code, 0, "{query}");
    }
}

#[test]
fn a_forged_computation_or_test_is_refused() {
    let program = "n(3). n(4). big(Y) :- n(X), X > 3, Y is X * 5, Y \\== 21.";
    let mut honest = ask(program, "big(Y)", &["--format=json"]).json();
    honest["results"][0]["closure"].take();
    assert_eq!(check(&honest, program).code, 0);
    for (old, new) in [("20", "25"), ("20", "21"), ("20", "20.0"), ("\"evaluation\"", "\"failure\"")] {
        assert_eq!(check(&replaced(&honest, old, new), program).code, 1, "{new}");
    }
    for (program, atom) in [
        ("n(3). n(4). big(Y) :- n(X), X > 4, Y is X * 5, Y \\== 21.", "> 4"),
        ("n(3). n(4). big(Y) :- n(X), X < 3, Y is X * 5, Y \\== 21.", "< 3"),
    ] {
        assert!(check(&replaced(&honest, "> 3", atom), program).out.contains("not so by the meaning"), "{atom}");
    }
    // It is true of some instances only.
    let open = replaced(
        &ask("d(X) :- X \\== a.", "d(b)", &["--format=json"]).json(),
        "\"formula\":\"b \\\\== a\"",
        "\"formula\":\"Z \\\\== a\"",
    );
    assert!(check(&open, "d(X) :- X \\== a.").out.contains("not so by the meaning"));
}

#[test]
fn a_forged_failure_is_refused() {
    let program = "bird(tweety). odd(X) :- penguin(X). penguin(pingu). flies(X) :- bird(X), \\+ odd(X).";
    let honest = ask(program, "flies(tweety)", &["--format=json"]).json();
    assert!(check(&honest, program).code == 0 && honest["results"][0]["closed_world"] == true);
    for more in ["penguin(tweety).", "odd(tweety).", "odd(_)."] {
        assert_eq!(check(&honest, &format!("{program} {more}")).code, 1, "{more}");
    }
    assert_eq!(check(&replaced(&honest, "\"calls\":[\"odd(tweety)\"]", "\"calls\":[]"), program).code, 1);
    let mut bare = honest.clone();
    bare["results"][0]["proof"]["closure"].take();
    assert_eq!(check(&bare, program).code, 3);
}

#[test]
fn no_closure_settles_a_goal_that_depends_on_its_own_negation() {
    let mut forged = ask("p :- \\+ q. q :- r. r :- s.", "p", &["--format=json"]).json();
    for stages in [[0, 0], [0, 1], [1, 0]] {
        forged["results"][0]["proof"]["closure"] =
            json!({"witnesses": [], "calls": ["p", "q"], "stages": stages, "atoms": ["p"]});
        assert_eq!(check(&forged, "p :- \\+ q. q :- \\+ p.").code, 1, "{stages:?}");
    }
}

#[test]
fn no_evidence_gives_a_built_in_another_meaning() {
    let model = json!({"domain": ["a"], "functions": [{"name": "1", "arity": 0, "tuples": [["a"]]}, {"name": "2", "arity": 0, "tuples": [["a"]]}],
        "predicates": [{"name": "p", "arity": 0, "tuples": []}, {"name": "<", "arity": 2, "tuples": []}, {"name": "!", "arity": 0, "tuples": []}]});
    let closure = json!({"witnesses": [], "calls": ["p"], "atoms": []});
    for program in ["p :- 1 < 2.", "p :- !."] {
        for (field, evidence) in [("model", &model), ("closure", &closure)] {
            let result = json!({"query": "p", "status": "CounterSatisfiable", "answers": [], "complete": true, "prolog_terms": true, field: evidence});
            assert_eq!(check(&json!({"schema": 1, "results": [result]}), program).code, 1, "{field} for {program}");
        }
    }
    // Whatever is `q` may be `a`.
    assert_eq!(ask("d(X) :- X \\= a. q(a).", "forall X. q(X) -> d(X)", &[]).code, 2);
    assert_eq!(ask("p :- \\+ q. q :- r.", "r -> p", &[]).code, 2);
}

#[test]
fn explanations_have_the_values_and_the_reasons() {
    let zebra = prove(&["problems/puzzles/zebra.pl"], "").out;
    let tree = zebra.split_once("as a tree:").unwrap().1;
    assert!(
        tree.lines().any(|line| line.trim_start().starts_with("member(") && line.contains("japanese"))
            && !tree.contains("member(X"),
        "{tree}"
    );
    let birds = |query| prove(&["problems/horn/birds.pl", "-q", query], "").out;
    let (flies, grounded) = (birds("flies(tweety)"), birds("flies(pingu)"));
    assert!(
        flies.contains("assuming a closed world")
            && flies.contains("\\+ grounded(tweety)  [the goal fails]\n        grounded(tweety) fails:"),
        "{flies}"
    );
    assert!(
        grounded.contains("\\+ grounded(pingu) fails, as this follows:")
            && grounded.contains("penguin(pingu)  [fact at"),
        "{grounded}"
    );
    let trace = ask("p(X) :- X > 1, q(X). q(1). q(2).", "p(Y)", &["--engine=sld", "--trace"]).out;
    assert!(trace.contains("1 > 1 fails") && trace.contains("found Y = 2"), "{trace}");
}

#[test]
fn the_order_of_goals_is_free_across_rules() {
    let program = "fact(N, F) :- F is N * G, fact(M, G), M is N - 1, N > 0. fact(0, 1).
        apart(X, Y) :- X \\= Y. pair(A, B) :- apart(A, B), colour(A), colour(B). colour(red). colour(blue).
        inverse(X, Y) :- n(X), nonzero(X), Y is 6 // X. n(0). n(2). nonzero(2).";
    for (query, count) in [("fact(20, F)", "1\n"), ("pair(A, B)", "2\n"), ("inverse(X, Y)", "1\n")] {
        let run = ask(program, query, &["--count", "--verify"]);
        assert!(
            run.out == count && !run.err.contains("count could not") && !run.err.contains("did not end"),
            "{run:?}"
        );
    }
}

#[test]
fn the_library_keeps_to_its_own_rules_and_gives_way_to_the_prompt() {
    assert_eq!(ask("select(pen, desk, shop).", "permutation([a, b, c], P)", &["--count"]).out, "6\n");
    let folder = folder(&[("a.pl", "in(X) :- member(X, [a]).")]);
    let mut command = std::process::Command::new(crate::PROVE);
    let run =
        crate::pipe(command.current_dir(folder.path()).args(["repl", "a.pl"]), "?- in(X).\nmember(b, _).\n?- in(X).\n")
            .unwrap();
    assert!(run.out.contains("X = a") && run.out.ends_with("X = b\n"), "{run:?}");
}

#[test]
fn tables_are_read_as_people_save_them() {
    let rules = "far(A, B) :- edge(A, B, D), D > 2.";
    let utf16: Vec<u8> =
        "\u{FEFF}from\tto\tkm\r\nAnn\tZoë\t2.5\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for table in [
        "from,to,km\nAnn,Zoë,2.5\n\n,,\nBo,\"Cy, Jr\",1\n".as_bytes(),
        "\u{FEFF}sep=;\r\nfrom;to;km\r\n Ann ;\"Zoë\";2,50\r\n".as_bytes(),
        b"from|to|km\nAnn|Zo\xEB|+3",
        &utf16,
    ] {
        let folder = folder(&[("a.pl", rules)]);
        std::fs::write(folder.path().join("e.csv"), table).unwrap();
        let run =
            prove_in(folder.path(), &["a.pl", "--facts", "edge=e.csv", "--header", "-q", "far(A, B)", "--format=csv"]);
        assert_eq!(run.out, "A,B\nAnn,Zoë\n", "{run:?}");
    }
    let folder = folder(&[("e.csv", "a,b\n\nc,d\ne\n"), ("f.csv", "=1+1,-2,007,\"1,234\"\n")]);
    let ragged = prove_in(folder.path(), &["--facts", "edge=e.csv", "-q", "edge(X, Y)"]);
    assert!(ragged.code == 2 && ragged.err.contains("e.csv:4:1"), "{ragged:?}");
    let run = prove_in(
        folder.path(),
        &["--facts", "row=f.csv", "-q", "row(A, B, C, D), B < 0", "-o", "/dev/stdout", "--format=csv"],
    );
    assert!(run.out == "A,B,C,D\n'=1+1,-2,'007,\"1,234\"\n" && run.err.contains("thousands"), "{run:?}");
}

const CUTS: &str = "p(1). p(2). p(3).\nfirst(X) :- p(X), X > 1, !.\nfirst(0).\nall(L) :- findall(X, p(X), L).";

#[test]
fn a_verdict_in_prologs_order_names_what_is_not_checked() {
    let text = ask(CUTS, "all(L)", &[]).out;
    assert!(text.contains("in Prolog's order. [only the derivation is checked]"), "{text}");
    assert!(text.contains("So do the steps for `findall/3`") && !text.contains("[checked]"), "{text}");
    for query in ["first(X)", "first(1)"] {
        let result = &ask(CUTS, query, &["--format=json"]).json()["results"][0];
        assert_eq!((&result["prolog_order"], &result["checked"]), (&json!(true), &json!(false)), "{query}");
    }
    assert_eq!(ask(CUTS, "p(X)", &["--format=json"]).json()["results"][0]["checked"], true);
}

#[test]
fn answers_come_in_prologs_order_and_survive_a_later_error() {
    let run = ask("n(3). n(1). n(a). n(2).", "nonvar(a), n(X), X > 0", &["--format=csv"]);
    assert_eq!((run.code, &*run.out), (0, "X\n3\n1\n"));
    let result = &ask("n(3). n(a).", "nonvar(a), n(X), X > 0", &["--format=json"]).json()["results"][0];
    assert!(result["complete"] == false && result["notes"][1].as_str().unwrap().contains("`a` is no number"));
}

#[test]
fn the_tree_and_the_trace_show_what_a_cut_removes() {
    let picture = ask(CUTS, "first(X)", &["--engine=sld", "--format=svg"]).out;
    assert_eq!(picture.matches("removed by a cut").count(), 2, "{picture}");
    let trace = ask(CUTS, "first(X)", &["--engine=sld", "--trace"]).out;
    for line in ["1 > 1 fails", "the cut removes p(3)", "the cut removes first(0)", "found X = 2"] {
        assert!(trace.contains(line), "{line} in {trace}");
    }
}

#[test]
fn rules_that_commit_have_no_least_model() {
    let run = prove(&["consequences", "-", "--syntax=prolog"], "p(1). p(2). q(X) :- ( p(X) -> true ; X = 0 ).");
    assert!(run.code == 2 && run.err.contains("no least model"), "{run:?}");
}

#[test]
fn a_result_in_prologs_order_is_confirmed_by_a_second_run() {
    let program = format!("{CUTS}\ninc(X, Y) :- Y is X + 1.");
    for query in [
        "first(X)",
        "first(1)",
        "( p(X) -> Y = 1 ; Y = 2 )",
        "all(K), maplist(inc, K, L), \\+ member(_, []), call((p(X), \\+ X = 1))",
        "functor(T, pair, 2), aggregate_all(max(X, a), p(X), M)",
    ] {
        let run = check(&ask(&program, query, &["--format=json"]).json(), &program);
        assert!(run.code == 0 && run.out.contains("by a second run"), "{query}: {run:?}");
    }
    let honest = ask(&program, "all(L)", &["--format=json"]).json();
    assert_eq!(check(&replaced(&honest, "[1, 2, 3]", "[1, 2]"), &program).code, 1);
    assert_eq!(check(&replaced(&honest, "\"prolog_order\":true,", ""), &program).code, 1);
    let failure = ask(&program, "first(1)", &["--format=json"]).json();
    assert_eq!(check(&replaced(&failure, "first(1)", "first(2)"), &program).code, 1);
}

#[test]
fn an_answer_that_prolog_cuts_off_is_not_confirmed() {
    let (pure, committing) = ("p(1). p(2). q(X) :- p(X).", "p(1). p(2). q(X) :- ( p(X) -> true ).");
    let mut saved = ask(committing, "q(X)", &["--format=json"]).json();
    saved["results"][0]["answers"] = ask(pure, "q(X)", &["--format=json"]).json()["results"][0]["answers"].take();
    saved["results"][0]["proof"].take();
    assert!(check(&saved, committing).out.contains("other answers"));
}

#[test]
fn a_goal_of_prologs_is_refused_beside_the_numbers_of_tptp() {
    let run = prove(&["-", "--syntax=tptp", "--query", "\\+ n(1)"], "fof(a, axiom, n(1)).");
    assert!(run.code == 2 && run.err.contains("cannot be mixed"), "{run:?}");
}

#[test]
fn the_exercises_of_logic_refuse_goals_that_commit() {
    for (program, goal) in [("p :- q, !.", "`!`"), ("p :- ( q -> r ).", "`->`"), ("p :- once(q).", "`once`")] {
        for command in [&["cnf"][..], &["models", "--size=1"], &["ground"]] {
            let run = prove(&[command, &["-", "--syntax=prolog"]].concat(), program);
            assert!(run.code == 2 && run.err.contains(goal), "{run:?}");
        }
    }
}

#[test]
fn a_cell_that_is_no_number_is_located_in_prologs_order_too() {
    let files = [
        ("a.pl", "adults(L) :- findall(P, adult(P), L).\nadult(P) :- age(P, A), A >= 18."),
        ("t.csv", "ann,34\nbo,n/a"),
    ];
    let run = prove_in(folder(&files).path(), &["a.pl", "--facts=age=t.csv", "--query=adults(L)"]);
    assert!(run.code == 2 && run.err.contains("t.csv:2"), "{run:?}");
}
