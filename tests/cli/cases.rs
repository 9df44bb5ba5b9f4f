//! Small inputs with their right results, from tests/cases. Each result is also checked again from its JSON.

use serde_json::Value;

use crate::{folder, prove_in};

fn canonical(answers: &Value) -> Vec<Vec<String>> {
    let sorted = |mut items: Vec<String>| {
        items.sort();
        items
    };
    let alternative = |bindings: &Value| {
        sorted(
            bindings
                .as_object()
                .unwrap()
                .iter()
                .map(|(name, value)| format!("{name}={value}").replace(' ', ""))
                .collect(),
        )
        .join(",")
    };
    let mut answers: Vec<_> = answers
        .as_array()
        .unwrap()
        .iter()
        .map(|answer| sorted(answer.as_array().unwrap().iter().map(alternative).collect()))
        .collect();
    answers.sort();
    answers
}

fn run(name: &str) {
    let cases: Value = toml::from_str(&std::fs::read_to_string(format!("tests/cases/{name}.toml")).unwrap()).unwrap();
    for case in cases["case"].as_array().unwrap() {
        let file = format!("kb{}", case["suffix"].as_str().unwrap_or(".fol"));
        let folder = folder(&[(&file, case["kb"].as_str().unwrap())]);
        let query = case["query"].as_str().map(|query| format!("--query={query}"));
        let extra = case["args"].as_array().into_iter().flatten().filter_map(Value::as_str);
        let run = prove_in(
            folder.path(),
            &[&*file, "--format=json"].into_iter().chain(query.as_deref()).chain(extra).collect::<Vec<_>>(),
        );
        let (report, context) = (run.json(), format!("{}: {run:?}", case["name"]));
        if let Some(error) = case["error"].as_str() {
            assert!(
                run.code == 2 && run.err.contains(error) && report["errors"][0]["message"].is_string(),
                "{context}"
            );
            continue;
        }
        let result = &report["results"][0];
        assert!(
            case["status"]
                .as_array()
                .map_or(case["status"] == result["status"], |allowed| allowed.contains(&result["status"])),
            "{context}"
        );
        assert!(case["answers"].is_null() || canonical(&case["answers"]) == canonical(&result["answers"]), "{context}");
        assert!(case["warns"].as_bool().is_none_or(|warns| warns != report["warnings"][0].is_null()), "{context}");
        assert!(case["warns"].as_str().is_none_or(|said| report["warnings"].to_string().contains(said)), "{context}");
        let others: Vec<&Value> = result["doubts"].as_array().unwrap().iter().map(|doubt| &doubt["status"]).collect();
        match &case["otherwise"] {
            Value::Null => {}
            Value::Bool(_) => assert!(others.is_empty(), "{context}"),
            status => assert!(others.contains(&status), "{context}"),
        }
        assert!(case["checked"].is_null() || case["checked"] == result["checked"], "{context}");
        assert!(
            case["domain"]
                .as_u64()
                .is_none_or(|size| result["model"]["domain"].as_array().unwrap().len() as u64 == size),
            "{context}"
        );
        std::fs::write(folder.path().join("saved.json"), &run.out).unwrap();
        let check = prove_in(folder.path(), &["check", "saved.json", &file]);
        assert_eq!(check.code, if result["checked"] == true { 0 } else { 3 }, "{context} {check:?}");
    }
}

#[test]
fn resolution() {
    run("resolution");
}

#[test]
fn language() {
    run("language");
}

#[test]
fn tptp() {
    run("tptp");
}

#[test]
fn typed() {
    run("typed");
}

#[test]
fn prolog() {
    run("prolog");
}

#[test]
fn horn() {
    run("horn");
}

#[test]
fn models() {
    run("models");
}

#[test]
fn includes_are_found_selected_and_kept_from_circling() {
    let folder = folder(&[
        ("Problems/ABC/one.p", "include('Axioms/outer.ax', [p]).\nfof(c, conjecture, p & ~ ~ q)."),
        ("Problems/ABC/all.p", "include('Axioms/outer.ax').\nfof(c, conjecture, p & q)."),
        ("Axioms/outer.ax", "include('inner.ax')."),
        ("Axioms/inner.ax", "fof(p, axiom, p). fof(q, axiom, q)."),
        ("loop.p", "include('loop.p')."),
    ]);
    assert!(prove_in(folder.path(), &["Problems/ABC/all.p"]).out.starts_with("% SZS status Theorem for all\n"));
    assert!(
        prove_in(folder.path(), &["Problems/ABC/one.p"]).out.starts_with("% SZS status CounterSatisfiable for one\n")
    );
    assert!(prove_in(folder.path(), &["loop.p"]).err.contains("includes itself"));
}

#[test]
fn the_names_of_one_query_do_not_count_for_another() {
    let run = crate::prove(&["-", "--unique-names", "--format=json"], "∀x (x = a)\n?- P(a)\n?- P(b)");
    let statuses = [0, 1].map(|index| run.json()["results"][index]["status"].clone());
    assert_eq!(statuses, ["CounterSatisfiable", "ContradictoryAxioms"]);
}

#[test]
fn languages() {
    run("languages");
}

#[test]
fn doubts() {
    run("doubts");
}

#[test]
fn textbook() {
    run("textbook");
}

#[test]
fn each_sequent_of_a_list_has_its_own_premises() {
    let run = crate::prove(&["-", "--format=json"], "P → Q, P ⊨ Q\nP → Q, Q ⊨ P\n⊨ R ∨ ¬R");
    let statuses = [0, 1, 2].map(|index| run.json()["results"][index]["status"].clone());
    assert_eq!((statuses, &*run.err), (["Theorem", "CounterSatisfiable", "Theorem"].map(Value::from), ""));
}

#[test]
fn prover9() {
    run("prover9");
}

#[test]
fn a_prover9_file_keeps_its_operators_and_each_goal_is_a_query() {
    let text =
        "formulas(sos). x' v x = 1 # label(top). end_of_list. formulas(goals). a' v a = 1. a' = a v a. end_of_list.";
    let run = crate::prove(&["-"], text);
    assert!(run.out.contains("x' v x = 1  <stdin>:1 (top)") && run.out.matches("Query:").count() == 2, "{run:?}");
    let model = run.out.rsplit_once("false:").unwrap().1;
    let folder = folder(&[("kb.in", text), ("kb.model", model)]);
    assert!(prove_in(folder.path(), &["eval", "kb.model", "kb.in"]).out.ends_with("false  a' = a v a\n"), "{model}");
}

#[test]
fn a_note_says_whether_a_model_was_sought() {
    let many: String = (0..2_100).map(|index| format!("p(c{index}).\n")).collect();
    assert!(
        crate::prove(&["-", "--engine=superposition"], "s(x) ≠ 0\ns(x) = s(y) → x = y")
            .out
            .contains("found no finite model")
    );
    assert!(
        crate::prove(&["-", "-q", "p(d) | p(e) & p(k)", "--engine=resolution"], &(many + "q | r"))
            .out
            .contains("No model was sought")
    );
}

#[test]
fn a_hint_leads_to_the_fix_or_there_is_none() {
    let first_remark = |text: &Value| match fol_prove::KnowledgeBase::parse(text.as_str().unwrap()) {
        Ok(knowledge) => knowledge.warnings().first().cloned(),
        Err(fol_prove::Error::Input(errors)) => errors.first().cloned(),
        Err(other) => panic!("{other}"),
    };
    let file: Value = toml::from_str(include_str!("../cases/mistakes.toml")).unwrap();
    let (mistakes, mut misfits) = (file["mistakes"].as_array().unwrap(), String::new());
    for mistake in mistakes {
        let hint = first_remark(&mistake["text"]).map(|remark| remark.hint);
        let fits = match (mistake["hint"].as_str(), &hint) {
            (Some(part), Some(Some(hint))) => hint.contains(part),
            (expected, given) => expected.is_none() && *given == Some(None),
        };
        let left = mistake.get("fix").and_then(first_remark);
        if !fits || left.is_some() {
            misfits += &format!("{}: {hint:?} {left:?}\n", mistake["text"]);
        }
    }
    assert!(misfits.is_empty() && mistakes.len() >= 40, "{misfits}");
}
