//! The mutation test for typed results. Truth is found in all models with one or two cats and one dog.

use fastrand::Rng;
use serde_json::{Value, json};

use super::{claim_of_answer, honest, is_model, mutants, reviewed};
use crate::check::saved::{Review, Ruling};
use crate::evidence::{Interpretation, Status};
use crate::logic::{Formula, Kind, Origin};
use crate::testing::is_true;
use crate::{KnowledgeBase, Options};

const TYPES: &str = "tff(t, type, cat: $tType). tff(t, type, dog: $tType). tff(t, type, tom: cat).
    tff(t, type, rex: dog). tff(t, type, mother: cat > cat). tff(t, type, purrs: cat > $o).
    tff(t, type, chases: (dog * cat) > $o).";
const AXIOMS: [&str; 6] = [
    "![X: cat]: purrs(X)",
    "![X: cat]: purrs(mother(X))",
    "![X: cat]: X = tom",
    "![X: cat]: (purrs(X) => chases(rex, X))",
    "![D: dog]: ?[X: cat]: chases(D, X)",
    "purrs(tom) | chases(rex, tom)",
];
const QUERIES: [&str; 5] =
    ["purrs(X)", "chases(D, X)", "![X: cat]: purrs(X)", "![X: cat]: mother(X) = X", "chases(rex, mother(tom))"];
const WORDS: [&str; 10] =
    ["tom", "rex", "mother(tom)", "mother(rex)", "X", "'sort:cat'", "'sort:dog'", "purrs", "'sort:cat'(X) → ", ""];

/// The models, in which the last element is the dog. The mother of a dog is no cat, so an ill-sorted answer is false.
fn models(knowledge: &KnowledgeBase) -> Vec<Interpretation> {
    let signature = &knowledge.bank.signature;
    let symbol = |name, arity, kind| signature.find(name, arity, kind, Origin::User).unwrap();
    let mut models = Vec::new();
    for (cats, bits) in [1, 2].into_iter().flat_map(|cats| (0..64).map(move |bits| (cats, bits))) {
        let size = cats + 1;
        let is_set = |first: usize, cat: usize| cat < cats && bits >> (first + cat) & 1 == 1;
        let mothers = (0..size).map(|of| if of == cats { cats } else { usize::from(is_set(0, of)) % cats } as u32);
        let functions = [("tom", 0, vec![0]), ("rex", 0, vec![cats as u32]), ("mother", 1, mothers.collect())];
        let predicates: [(_, _, Vec<bool>); 4] = [
            ("sort:cat", 1, (0..size).map(|element| element < cats).collect()),
            ("sort:dog", 1, (0..size).map(|element| element == cats).collect()),
            ("purrs", 1, (0..size).map(|element| is_set(2, element)).collect()),
            ("chases", 2, (0..size * size).map(|row| row / size == cats && is_set(4, row % size)).collect()),
        ];
        let mut world = Interpretation { size, functions: Default::default(), predicates: Default::default() };
        for (name, arity, table) in functions {
            world.functions.insert(symbol(name, arity, Kind::Function), table);
        }
        for (name, arity, table) in predicates {
            world.predicates.insert(symbol(name, arity, Kind::Predicate), table);
        }
        if is_model(&world, knowledge) {
            models.push(world);
        }
    }
    models
}

/// A copy of the result whose last answer has `value` for each variable, with the step that derives it.
fn instantiated(honest: &Value, value: &str) -> Option<Value> {
    let mut mutant = honest.clone();
    let parent = honest["proof"]["conclusions"].as_array()?.last()?.as_u64()?;
    let steps = mutant["proof"]["steps"].as_array_mut()?;
    let mut step = steps[parent as usize - 1].clone();
    let mut formula = step["formula"].as_str()?.to_owned();
    let mut unifier = json!({});
    for name in step["variables"].as_array()?.iter().filter_map(Value::as_str) {
        formula = formula.replace(&format!("({name})"), &format!("({value})"));
        unifier[name] = json!(value);
    }
    let id = steps.len() + 1;
    step = json!({"id": id, "rule": "instance", "parents": [parent], "formula": formula, "clause": true, "unifier": [unifier]});
    steps.push(step);
    mutant["proof"]["conclusions"] = json!([id]);
    let answer = honest["answers"].as_array()?.last()?;
    mutant["answers"] = serde_json::from_str(&json!([answer]).to_string().replace("_1", value)).ok()?;
    Some(mutant)
}

fn is_confirmation_true(review: Review, status: Status, models: &[Interpretation]) -> bool {
    let Review { mut bank, query, answers, .. } = review;
    let Some(query) = query else { return models.is_empty() == (status == Status::Unsatisfiable) };
    let mut claims = vec![query.formula()];
    let tom = bank.constant("tom");
    for answer in answers {
        if !answer.iter().any(|literal| bank.has_skolem(literal.atom())) {
            // A variable can only be the argument of `mother`, and so stands for any cat.
            let answer = answer.map_vars(&mut bank.terms, |_| tom);
            claims.push(claim_of_answer(&answer, &query.body, &query.unknowns, &mut bank));
        }
    }
    let holds = |claim: &Formula, world: &Interpretation| is_true(claim, world, &bank, &mut Vec::new());
    match status {
        Status::Theorem => claims.iter().all(|claim| models.iter().all(|world| holds(claim, world))),
        Status::CounterSatisfiable => models.iter().any(|world| !holds(&claims[0], world)),
        _ => false,
    }
}

#[test]
fn whatever_is_confirmed_is_true_in_the_typed_models() {
    let mut random = Rng::with_seed(7);
    let mut confirmed = 0;
    let mut ill_sorted = 0;
    for round in 0..15 {
        let axioms = [AXIOMS[round % AXIOMS.len()], AXIOMS[random.usize(..AXIOMS.len())]];
        let source = format!("{TYPES} tff(a, axiom, {}). tff(b, axiom, {}).", axioms[0], axioms[1]);
        let knowledge = KnowledgeBase::parse(&source).unwrap();
        let models = models(&knowledge);
        let honest = honest(&knowledge, QUERIES[round / 3], &Options::default());
        let ruling = reviewed(&honest, &knowledge).unwrap().1.ruling;
        assert!(matches!(ruling, Ruling::Confirmed(_)), "{ruling:?}\n{source}\n{honest}");
        let instances = ["tom", "rex", "mother(rex)"].into_iter().filter_map(|value| instantiated(&honest, value));
        for mutant in mutants(&honest, &WORDS, &mut random).into_iter().step_by(3).chain(instances) {
            let Some((_, review)) = reviewed(&mutant, &knowledge) else { continue };
            let known = knowledge.bank.signature.symbols().len();
            let vocabulary = knowledge.problem.vocabulary(review.query.as_ref(), &review.bank);
            match review.ruling {
                Ruling::Confirmed(status) if vocabulary.iter().all(|symbol| symbol.index() < known) => {
                    confirmed += 1;
                    assert!(is_confirmation_true(review, status, &models), "{source}\n{mutant}");
                }
                Ruling::Refused(reason) if reason == "an answer is not well sorted" => ill_sorted += 1,
                _ => {}
            }
        }
    }
    assert!(confirmed > 100 && ill_sorted > 0, "{confirmed} confirmed, {ill_sorted} ill sorted");
}
