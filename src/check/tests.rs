//! Each kind of forgery, made in a saved proof, is refused; and verdicts agree with brute force.

use serde_json::{Value, json};

use super::saved::{Knowledge, Ruling, review};
use crate::evidence::Interpretation;
use crate::logic::{Claim, Kind, Limits};
use crate::testing::{ask, is_true, random_formula};
use crate::{Engine, KnowledgeBase, Options, Status};

const KNOWLEDGE: &str = "∀x ∃y Loves(x, y)\n\
    ∃z Rich(z)\n\
    ∀x ∀y ∀z (Loves(x, y) ∧ Rich(z) ∧ Man(x) → Happy(x))\n\
    Man(al). Man(f(bo)) ∨ Dog(bo).";

fn saved(knowledge: &str, query: &str, engine: Engine) -> Value {
    serde_json::from_str::<Value>(&ask(knowledge, query, engine).to_json()).unwrap()["results"][0].take()
}

fn ruling(saved: Value, knowledge: &str) -> Ruling {
    let KnowledgeBase { problem, bank, context, .. } = &KnowledgeBase::parse(knowledge).unwrap();
    review(&serde_json::from_value(saved).unwrap(), Knowledge { problem, bank, context }, &Limits::default()).ruling
}

fn steps<'a>(saved: &'a mut Value, rule: &'a str) -> impl Iterator<Item = &'a mut Value> {
    saved["proof"]["steps"].as_array_mut().unwrap().iter_mut().filter(move |step| step["rule"] == rule)
}

/// Asserts that an honest proof is confirmed, and is refused for this reason once it has been forged.
#[track_caller]
fn refused(reason: &str, forge: impl FnOnce(&mut Value)) {
    let mut saved = saved(KNOWLEDGE, "Happy(x)", Engine::Auto);
    assert_eq!(ruling(saved.clone(), KNOWLEDGE), Ruling::Confirmed(Status::Theorem));
    forge(&mut saved);
    let ruling = ruling(saved, KNOWLEDGE);
    assert!(matches!(&ruling, Ruling::Refused(why) if why.contains(reason)), "{ruling:?}");
}

fn replace(saved: &mut Value, old: &str, new: &str) {
    *saved = serde_json::from_str(&saved.to_string().replace(old, new)).unwrap();
}

#[test]
fn a_wrong_unifier() {
    refused("complementary", |saved| {
        for step in steps(saved, "resolution") {
            step["unifier"] = json!([{}, {}]);
        }
    });
}

#[test]
fn a_missing_premise() {
    refused("such premises", |saved| {
        _ = steps(saved, "resolution").next().unwrap()["parents"].as_array_mut().unwrap().pop()
    });
}

#[test]
fn an_altered_clause() {
    refused("missing", |saved| steps(saved, "resolution").next().unwrap()["formula"] = json!("⊥"));
    refused("not a clause of", |saved| steps(saved, "clausification").next().unwrap()["formula"] = json!("Happy(bo)"));
}

#[test]
fn a_skolem_symbol_that_is_not_new_or_lacks_an_argument() {
    refused("not a new symbol", |saved| replace(saved, "sk2", "al"));
    refused("not a new symbol", |saved| replace(saved, "sk1", "f"));
    refused("lacks a variable", |saved| replace(saved, "sk1(x)", "sk9"));
}

#[test]
fn a_skolem_symbol_that_is_used_twice() {
    let knowledge = "∃x P(x)\n∃x Q(x)\n∀x ∀y (P(x) ∧ Q(y) → R ∨ S)";
    let mut saved = saved(knowledge, "R ∨ S", Engine::Resolution);
    replace(&mut saved, "sk2", "sk1");
    assert!(matches!(ruling(saved, knowledge), Ruling::Refused(why) if why.contains("`sk1` is not a new symbol")));
}

#[test]
fn a_cycle() {
    refused("does not come before", |saved| {
        for step in steps(saved, "resolution") {
            step["parents"][0] = step["id"].clone();
        }
    });
}

#[test]
fn another_knowledge_base() {
    let other = ruling(saved(KNOWLEDGE, "Happy(x)", Engine::Auto), &KNOWLEDGE.replace("Man(al)", "Man(cy)"));
    assert!(matches!(other, Ruling::Refused(why) if why.contains("no such statement")));
}

#[test]
fn a_wrong_answer_query_or_status() {
    refused("answer 1", |saved| saved["answers"] = json!([[{"x": "bo"}]]));
    refused("negation of the query", |saved| saved["query"] = json!("∃x Dog(x)"));
    refused("no inconsistency", |saved| {
        saved["status"] = json!("ContradictoryAxioms");
        saved["answers"] = json!([]);
    });
}

#[test]
fn a_false_model() {
    let mut saved = saved(KNOWLEDGE, "Happy(bo)", Engine::Auto);
    assert_eq!(ruling(saved.clone(), KNOWLEDGE), Ruling::Confirmed(Status::CounterSatisfiable));
    saved["model"]["predicates"][0]["tuples"] = json!([]);
    assert!(matches!(ruling(saved, KNOWLEDGE), Ruling::Refused(why) if why.contains("is false in it")));
}

#[test]
fn a_split_of_parts_that_share_a_variable_and_a_circular_definition() {
    let step = |id: u32, rule: &str, parents: &[u32], formula: &str, clause: bool| {
        let variables = if clause { vec!["x"] } else { vec![] };
        json!({
            "id": id, "rule": rule, "parents": parents, "formula": formula, "clause": clause, "variables": variables,
        })
    };
    let forged = |steps: Value| {
        let saved = json!({
            "query": null, "status": "Unsatisfiable", "engine": "", "checked": true, "answers": [], "complete": true,
            "proof": {"steps": steps, "conclusions": [1]},
        });
        format!("{:?}", ruling(saved, "∀x (P(x) ∨ Q(x))"))
    };
    let split = json!([
        step(1, "input", &[], "∀x (P(x) ∨ Q(x))", false),
        step(2, "clausification", &[1], "P(x) ∨ Q(x)", true),
        step(3, "split_definition", &[], "c1 ↔ ∀x P(x)", false),
        step(4, "split_definition", &[], "c2 ↔ ∀x Q(x)", false),
        step(5, "split", &[2, 3, 4], "c1 ∨ c2", true),
    ]);
    assert!(forged(split).contains("step 5: two of its components share a variable"));
    assert!(forged(json!([step(1, "definition", &[], "d ↔ ¬d", false)])).contains("not a new symbol"));
    assert!(forged(json!([step(1, "term_definition", &[], "x = c", true)])).contains("a variable that its name lacks"));
}

/// The interpretation over `size` elements whose table entries are the `bits`, lowest first.
fn world(knowledge: &KnowledgeBase, size: usize, mut bits: u32) -> Interpretation {
    let signature = &knowledge.bank.signature;
    let mut world = Interpretation { size, functions: Default::default(), predicates: Default::default() };
    for symbol in knowledge.problem.vocabulary(None, &knowledge.bank) {
        let entries = (0..size.pow(signature.arity(symbol) as u32)).map(|_| {
            bits = bits.rotate_right(1);
            bits >> 31
        });
        match signature.kind(symbol) {
            Kind::Function => _ = world.functions.insert(symbol, entries.map(|bit| bit % size as u32).collect()),
            Kind::Predicate => _ = world.predicates.insert(symbol, entries.map(|bit| bit == 1).collect()),
        }
    }
    world
}

#[test]
fn verdicts_agree_with_brute_force_over_small_domains() {
    let mut random = fastrand::Rng::with_seed(9);
    let mut satisfiable = 0;
    let mut unsatisfiable = 0;
    for _ in 0..120 {
        let knowledge = KnowledgeBase::parse(&[(); 3].map(|()| random_formula(&mut random, 3, 0)).join(" ∧ ")).unwrap();
        let Claim::Formula(formula) = &knowledge.problem.statements[0].claim else { panic!() };
        let is_model = |world: &Interpretation| is_true(formula, world, &knowledge.bank, &mut Vec::new());
        // The vocabulary has at most eleven entries over two elements, so each number below stands for a world.
        let smallest = [(1, 1 << 6), (2, 1 << 11)]
            .into_iter()
            .find(|&(size, count)| (0..count).any(|bits| is_model(&world(&knowledge, size, bits))));
        for engine in [Engine::Auto, Engine::Superposition, Engine::Resolution, Engine::Models] {
            let options = Options { engine, time_limit: std::time::Duration::from_millis(100), ..Options::default() };
            let outcome = knowledge.solve(&options).unwrap().remove(0);
            assert!(smallest.is_none() || outcome.status() != Status::Unsatisfiable);
            for found in outcome.evidence.worlds().iter().map(|world| &world.interpretation) {
                assert!(is_model(found));
                assert!(engine != Engine::Models || smallest.map_or(found.size > 2, |(size, _)| found.size == size));
            }
            match outcome.status() {
                Status::Satisfiable => satisfiable += 1,
                Status::Unsatisfiable => unsatisfiable += 1,
                _ => {}
            }
        }
    }
    assert!(satisfiable > 30 && unsatisfiable > 30, "{satisfiable} satisfiable, {unsatisfiable} unsatisfiable");
}
