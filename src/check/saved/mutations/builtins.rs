//! The mutation test for symbols whose meaning depends on the knowledge base, such as `<`, `not` and numerals.
//!
//! A result is changed field by field. It is also moved to each other knowledge base, under each spelling that it can
//! claim. Whatever is confirmed must be what the prover says when it is asked the text of the query.

use fastrand::Rng;
use serde_json::{Value, json};

use super::{honest, mutants, reviewed};
use crate::check::saved::Ruling;
use crate::evidence::Status;
use crate::logic::{Dialect, Limits};
use crate::syntax::{ReadOptions, SourceFile};
use crate::{KnowledgeBase, Options};

const KNOWLEDGE: [(Dialect, &str); 5] = [
    (Dialect::Prolog, "n(1). n(2). big(X) :- n(X), X > 1. small(X) :- n(X), \\+ big(X)."),
    (Dialect::Prolog, "n(2). n(\"a\"). big(X) :- X is 1 + 2. small(X) :- atomic(X), X \\== 2."),
    (Dialect::Native, "n(1)\nn(a)\n2 < 1\n∀x ∀y (x < y → big(y))"),
    (Dialect::Tptp, "fof(a, axiom, n(1) & n(\"a\") & big('2'))."),
    (Dialect::Prover9, "formulas(sos). n(2). 1 < 2 -> big(1). end_of_list."),
];
const QUERIES: [&str; 14] = [
    "1 < 2",
    "2 < 1",
    "1 != 2",
    "n(a)",
    "n(\"a\")",
    "big(2)",
    "big(3)",
    "small(1)",
    "small(2)",
    "not(n(2))",
    "\\+ n(1)",
    "3 is 1 + 2",
    "atomic(a)",
    "big(X)",
];
const WORDS: [&str; 10] = ["1", "2", "3", "<", ">", "n", "not", "big", "small", "a"];

fn read((dialect, text): (Dialect, &str)) -> KnowledgeBase {
    let options = ReadOptions { dialect: Some(dialect), style: None };
    KnowledgeBase::read(vec![SourceFile::text("kb", text)], &options, &Limits::default()).unwrap()
}

/// The results that claim of each query that it does not follow, with an empty closure.
fn bare_denials() -> [Value; QUERIES.len()] {
    QUERIES.map(|query| {
        json!({"query": query.replace('X', "1"), "status": "CounterSatisfiable", "answers": [], "complete": true,
            "closure": {"witnesses": [], "calls": [], "atoms": []}})
    })
}

/// Asserts that the prover agrees with the result if the checker confirms it. Returns whether the checker does.
fn is_rightly_confirmed(result: &Value, knowledge: &KnowledgeBase, prover: &KnowledgeBase) -> bool {
    let Some((saved, review)) = reviewed(result, knowledge) else { return false };
    let (Ruling::Confirmed(status), Some(text)) = (review.ruling, saved.query) else { return false };
    let mut claims = vec![text.clone()];
    if let Some(body) = text.strip_prefix("∃X ") {
        let values = saved.answers.iter().filter_map(|answer| answer[0]["X"].as_str());
        claims = values.map(|value| body.replace('X', value)).chain([body.into()]).collect();
    }
    for claim in claims {
        // If the prover does not read the text, it gives it no other meaning.
        if let Ok(outcome) = prover.ask(&claim, &Options::default())
            && outcome.status().is_decided()
        {
            assert_eq!(outcome.status() == Status::Theorem, status == Status::Theorem, "{claim}\n{result}");
        }
    }
    true
}

#[test]
fn whatever_is_confirmed_is_what_the_prover_says() {
    let mut random = Rng::with_seed(5);
    // The checker needs a knowledge base that has not been asked anything.
    let (fresh, provers) = (KNOWLEDGE.map(read), KNOWLEDGE.map(read));
    let mut results = bare_denials().to_vec();
    let mut counts = [0; 2];
    for (knowledge, prover) in fresh.iter().zip(&provers) {
        for query in QUERIES.iter().filter(|query| prover.ask(query, &Options::default()).is_ok()) {
            let honest = honest(prover, query, &Options::default());
            assert!(is_rightly_confirmed(&honest, knowledge, prover) || honest["checked"] == false, "{honest}");
            if honest["prolog_terms"] == true {
                for mutant in mutants(&honest, &WORDS, &mut random) {
                    counts[usize::from(is_rightly_confirmed(&mutant, knowledge, prover))] += 1;
                }
            }
            results.push(honest);
        }
    }
    for mut result in results {
        for spelling in 0..4 {
            result["prolog_terms"] = json!(spelling & 1 == 1);
            result["tptp_names"] = json!(spelling & 2 == 2);
            for (knowledge, prover) in fresh.iter().zip(&provers) {
                counts[usize::from(is_rightly_confirmed(&result, knowledge, prover))] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 500), "{counts:?}");
}
