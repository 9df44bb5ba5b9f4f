//! Small inputs with their right results, from tests/cases. Each result is also checked again from its JSON.
//!
//! Every file of that folder is run. To run one, name it: `CASES=prolog cargo test --test cli every_case`.
//!
//! A case has a `name` and a `kb`, and may have a `query`, `args` and a `suffix`. These keys say what it expects:
//!
//! | Key | What must hold |
//! |---|---|
//! | `status` | The result has this status, or one of this list. |
//! | `answers`, `checked`, `domain` | It has these answers, is checked or not, and has a model of this size. |
//! | `warns` | There is a warning or none, or some warning has this text. |
//! | `otherwise` | Some doubt gives this status. `false` means that there is no doubt. |
//! | `error` | The input is refused with a message that has this text. |
//! | `or_error` | Such a refusal is allowed in place of the result. |
//! | `or_doubt` | Another status is allowed, if a doubt gives the right one. |

use std::path::Path;

use serde_json::Value;

use crate::{folder, prove_in, require};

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

/// The message and the hint of each error or warning in a list.
fn said(remarks: &Value) -> String {
    let parts = remarks.as_array().into_iter().flatten().flat_map(|remark| [&remark["message"], &remark["hint"]]);
    parts.filter_map(Value::as_str).collect::<Vec<_>>().join("\n")
}

/// Compares a result and its warnings with what the case expects.
fn compare(case: &Value, report: &Value) -> Result<(), &'static str> {
    let expect = |holds: bool, key| if holds { Ok(()) } else { Err(key) };
    let result = &report["results"][0];
    let is_right =
        |status: &Value| case["status"].as_array().map_or(case["status"] == *status, |any| any.contains(status));
    let others: Vec<&Value> =
        result["doubts"].as_array().ok_or("status")?.iter().map(|doubt| &doubt["status"]).collect();
    if case["or_doubt"] == true && others.iter().any(|status| is_right(status)) {
        return Ok(());
    }
    expect(is_right(&result["status"]), "status")?;
    expect(case["answers"].is_null() || canonical(&case["answers"]) == canonical(&result["answers"]), "answers")?;
    let warnings = said(&report["warnings"]);
    expect(case["warns"].as_bool().is_none_or(|warns| warns != warnings.is_empty()), "warns")?;
    expect(case["warns"].as_str().is_none_or(|part| warnings.contains(part)), "warns")?;
    match &case["otherwise"] {
        Value::Null => {}
        Value::Bool(_) => expect(others.is_empty(), "otherwise")?,
        status => expect(others.contains(&status), "otherwise")?,
    }
    expect(case["checked"].is_null() || case["checked"] == result["checked"], "checked")?;
    let size = result["model"]["domain"].as_array().map(|domain| domain.len() as u64);
    expect(case["domain"].is_null() || case["domain"].as_u64() == size, "domain")
}

/// Runs one case, and says what is wrong with its result.
fn run(case: &Value) -> Result<(), String> {
    let file = format!("kb{}", case["suffix"].as_str().unwrap_or(".fol"));
    let folder = folder(&[(&file, case["kb"].as_str().unwrap())]);
    let query = case["query"].as_str().map(|query| format!("--query={query}"));
    let extra = case["args"].as_array().into_iter().flatten().filter_map(Value::as_str);
    let args: Vec<&str> = [&*file, "--format=json"].into_iter().chain(query.as_deref()).chain(extra).collect();
    let run = prove_in(folder.path(), &args);
    let report = run.json();
    if let Some(error) = case["error"].as_str() {
        return require(run.code == 2 && run.err.contains(error) && report["errors"][0]["message"].is_string(), &run);
    } else if let Some(error) = case["or_error"].as_str().filter(|_| run.code == 2) {
        return require(said(&report["errors"]).contains(error), &run);
    }
    compare(case, &report).map_err(|key| format!("`{key}` does not fit {run:?}"))?;
    std::fs::write(folder.path().join("saved.json"), &run.out).unwrap();
    let check = prove_in(folder.path(), &["check", "saved.json", &file]);
    let is_confirmable = ["checked", "prolog_order"].iter().any(|key| report["results"][0][key] == true);
    require(check.code == if is_confirmable { 0 } else { 3 }, &check)
}

/// Runs the cases of a file, and returns a line for each that fails.
fn failures(path: &Path) -> String {
    let file: Value = toml::from_str(&std::fs::read_to_string(path).unwrap()).unwrap();
    let describe = |case: &Value| Some(format!("{} {}: {}\n", path.display(), case["name"], run(case).err()?));
    file["case"].as_array().unwrap().iter().filter_map(describe).collect()
}

#[test]
fn every_case_gets_its_result() {
    let chosen = std::env::var("CASES").ok();
    let mut paths: Vec<_> = std::fs::read_dir("tests/cases").unwrap().map(|entry| entry.unwrap().path()).collect();
    // The list of mistakes has another form, and a test of its own.
    paths.retain(|path| !path.ends_with("mistakes.toml"));
    paths.retain(|path| chosen.as_ref().is_none_or(|name| path.ends_with(format!("{name}.toml"))));
    let failures: String = std::thread::scope(|scope| {
        let threads: Vec<_> = paths.iter().map(|path| scope.spawn(|| failures(path))).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).collect()
    });
    assert!(failures.is_empty() && !paths.is_empty(), "{failures}");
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
fn each_sequent_of_a_list_has_its_own_premises() {
    let run = crate::prove(&["-", "--format=json"], "P → Q, P ⊨ Q\nP → Q, Q ⊨ P\n⊨ R ∨ ¬R");
    let statuses = [0, 1, 2].map(|index| run.json()["results"][index]["status"].clone());
    assert_eq!((statuses, &*run.err), (["Theorem", "CounterSatisfiable", "Theorem"].map(Value::from), ""));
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
