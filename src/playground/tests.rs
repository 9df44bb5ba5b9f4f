use serde_json::{Value, json};

use super::Session;

fn ask(session: &mut Session, request: Value) -> Value {
    serde_json::from_str(&session.respond(&request.to_string())).unwrap()
}

#[test]
fn each_view_is_a_page_in_which_names_stay_text_and_can_be_saved() {
    let (session, problem) = (&mut Session::default(), json!({"text": "'<i>'. '<i>' -> q.", "query": "q"}));
    for (view, expected) in [
        (json!({"name": "prove"}), "The query follows."),
        (json!({"name": "tree"}), "The SLD tree"),
        (json!({"name": "clauses"}), "Skolemize"),
        (json!({"name": "models"}), "1 of the 4 rows is a model"),
        (json!({"name": "models", "size": 1}), "is true here"),
        (json!({"name": "unify", "terms": ["p(x)", "p('<i>')", " "]}), "Most general unifier"),
        (json!({"name": "compare", "formulas": ["'<i>' & r", "r"], "assume": false}), "first is stronger"),
        (json!({"name": "compare", "formulas": ["'<i>' & r", "r"], "assume": true}), "are equivalent"),
    ] {
        let reply = ask(session, json!({"kind": "show", "problem": problem, "view": view}));
        let page = reply["page"].as_str().unwrap_or_else(|| panic!("{view}: {reply}"));
        assert!(page.contains(expected) && page.contains("&lt;i&gt;") && !page.contains("<i>"), "{view}: {page}");
        for format in reply["formats"].as_array().unwrap() {
            let saved = ask(session, json!({"kind": "export", "format": format}));
            let file = saved["file"].as_str().unwrap();
            assert_eq!(serde_json::from_str::<Value>(file).is_ok(), format == "json", "{view}: {file}");
            assert_eq!(file.contains("\\documentclass"), format == "tex", "{view}: {file}");
        }
    }
}

#[test]
fn a_slip_has_its_place_in_the_text_or_in_the_query() {
    let lint = |text, query| {
        ask(&mut Session::default(), json!({"kind": "lint", "problem": {"text": text, "query": query}}))["diagnostics"]
            .take()
    };
    let in_text = &lint("P(a).\n¬P(b) ∧ ∧ Q.", "")[0];
    assert_eq!(json!([in_text["file"], in_text["line"], in_text["column"], in_text["length"]]), json!(["kb", 2, 9, 1]));
    assert_eq!(lint("P(a).", "P(a")[0]["file"], "<query>");
    assert_eq!(lint("P(a).", "P(x)"), json!([]));
}

#[test]
fn a_query_alone_is_asked_whether_it_is_valid() {
    let request = json!({"kind": "show", "problem": {"text": "\n", "query": "P | ~P"}, "view": {"name": "prove"}});
    assert!(ask(&mut Session::default(), request)["page"].as_str().unwrap().contains("The formula is valid."));
}

#[test]
fn a_proof_too_large_for_a_browser_leaves_its_verdict() {
    let problem = json!({"text": "n(0, z).\nn(N, s(T)) :- N > 0, M is N - 1, n(M, T).", "query": "n(600, T)", "settings": {"time-limit": "600"}});
    let reply = ask(&mut Session::default(), json!({"kind": "show", "problem": problem, "view": {"name": "prove"}}));
    let page = reply["page"].as_str().unwrap();
    assert!(page.len() < 100_000 && page.contains("The query follows.") && page.contains("too large to show here"));
}

#[test]
fn a_hint_after_steps_are_taken_back_leans_on_none_of_them() {
    let problem = json!({"text": "P | Q. P | ~Q. ~P | Q. ~P | ~Q.", "query": ""});
    let practise = |session: &mut Session, steps: Value| {
        ask(session, json!({"kind": "practice", "problem": problem, "steps": steps, "action": {"name": "hint"}}))
    };
    let session = &mut Session::default();
    let steps = json!([{"clause": "P", "parents": [1, 2]}, {"clause": "¬P", "parents": [3, 4]}]);
    assert_eq!(practise(session, steps)["remark"], "That ends the proof.");
    assert_eq!(practise(session, json!([]))["hint"], practise(&mut Session::default(), json!([]))["hint"]);
}
