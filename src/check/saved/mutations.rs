//! A mutation test: honest results are changed field by field, and whatever the checker still confirms must be true.
//! Truth is found by brute force, over all small models. The submodules do the same for sorts and for built-in symbols.

mod builtins;
mod typed;

use fastrand::Rng;
use serde_json::{Value, json};

use super::{Knowledge, RULES, Review, Ruling, SavedResult, review};
use crate::evidence::{Interpretation, Status};
use crate::logic::{Bank, Claim, Clause, Formula, Kind, Limits, Origin, Substitution, Symbol, Var};
use crate::testing::{is_true, random_formula};
use crate::{KnowledgeBase, Options};

/// Puts every name that a mutation can bring into the signature, without saying anything of it.
const NAMES: &str = "constants a, b.\n?- P(jane) & Q & R(a, f(b))\n";
/// What a mutation takes out of a text, or puts in.
const WORDS: [&str; 12] = ["a", "b", "jane", "sk1", "x", "_1", "P(a)", "P(jane)", "R(_1, _2)", "¬", "Q", "Answer"];

fn random_horn(random: &mut Rng) -> String {
    let mut pick = |options: &[&'static str]| options[random.usize(0..options.len())];
    let facts = (0..3).map(|_| pick(&["P(a)", "P(b)", "R(a, b)", "R(b, b)", "R(b, a)", "Q"])).collect::<Vec<_>>();
    let rules =
        (0..2).map(|_| pick(&["R(x, y) ∧ P(x) → P(y)", "R(x, y) → R(y, x)", "R(x, x) → P(x)", "P(x) ∧ Q → R(x, x)"]));
    facts.into_iter().chain(rules).collect::<Vec<_>>().join("\n")
}

/// A knowledge base and a query.
fn random_problem(is_horn: bool, round: usize, random: &mut Rng) -> (String, String) {
    const HORN_QUERIES: [&str; 4] = ["P(x)", "R(x, a)", "R(a, a)", "P(x) ∧ R(x, x)"];
    if is_horn {
        return (random_horn(random), HORN_QUERIES[round / 2 % 4].into());
    }
    let text = [(); 2].map(|()| random_formula(random, 2, 0)).join("\n");
    (text, random_formula(random, 1, 1))
}

/// All models of one or two elements; for Horn rules, all in which the three names differ, which is exact.
fn models(knowledge: &KnowledgeBase, is_horn: bool) -> Vec<Interpretation> {
    let signature = &knowledge.bank.signature;
    let symbols: Vec<Symbol> = signature.symbols().filter(|&symbol| signature.origin(symbol) == Origin::User).collect();
    let world = |size: usize, mut bits: u32| {
        let mut world = Interpretation { size, functions: Default::default(), predicates: Default::default() };
        let mut names = 0..;
        for &symbol in &symbols {
            let entries = 0..size.pow(signature.arity(symbol) as u32);
            let mut bit = || {
                bits = bits.rotate_right(1);
                bits >> 31
            };
            match (signature.kind(symbol), signature.arity(symbol)) {
                (Kind::Predicate, _) => _ = world.predicates.insert(symbol, entries.map(|_| bit() == 1).collect()),
                (_, 0) if is_horn => _ = world.functions.insert(symbol, names.next().into_iter().collect()),
                _ => {
                    _ = world
                        .functions
                        .insert(symbol, entries.map(|_| if is_horn { 0 } else { bit() % size as u32 }).collect())
                }
            }
        }
        world
    };
    let sizes: &[(usize, u32)] = if is_horn { &[(3, 13)] } else { &[(1, 8), (2, 12)] };
    let all = sizes.iter().flat_map(|&(size, bits)| (0..1 << bits).map(move |bits| (size, bits)));
    all.map(|(size, bits)| world(size, bits)).filter(|world| is_model(world, knowledge)).collect()
}

fn is_model(world: &Interpretation, knowledge: &KnowledgeBase) -> bool {
    let holds = |claim: &Claim| match claim {
        Claim::Formula(formula) => is_true(formula, world, &knowledge.bank, &mut Vec::new()),
        Claim::Distinct(_) => false,
    };
    knowledge.problem.statements.iter().all(|statement| holds(&statement.claim))
}

/// Collects the JSON pointers of all values in a document.
fn pointers(value: &Value, path: String, found: &mut Vec<String>) {
    match value {
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                pointers(item, format!("{path}/{index}"), found);
            }
        }
        Value::Object(fields) => {
            for (name, field) in fields {
                pointers(field, format!("{path}/{name}"), found);
            }
        }
        _ => {}
    }
    found.push(path);
}

/// The saved result of a query.
fn honest(knowledge: &KnowledgeBase, query: &str, options: &Options) -> Value {
    serde_json::from_str::<Value>(&knowledge.ask(query, options).unwrap().to_json()).unwrap()["results"][0].take()
}

/// What the checker makes of a result, unless it is not even in the format.
fn reviewed(result: &Value, knowledge: &KnowledgeBase) -> Option<(SavedResult, Review)> {
    let KnowledgeBase { problem, bank, context, .. } = knowledge;
    let saved = serde_json::from_value(result.clone()).ok()?;
    let review = review(&saved, Knowledge { problem, bank, context }, &Limits::default());
    Some((saved, review))
}

/// For each value in a result, a copy of the result in which that value is changed.
fn mutants(honest: &Value, words: &[&str], random: &mut Rng) -> Vec<Value> {
    let mut paths = Vec::new();
    pointers(honest, String::new(), &mut paths);
    paths.iter().map(|path| mutate(honest, path, words, random)).collect()
}

/// A copy of the document with the value at `pointer` changed at random, by taking `words` out or putting them in.
fn mutate(saved: &Value, pointer: &str, words: &[&str], random: &mut Rng) -> Value {
    let mut mutant = saved.clone();
    let [old, new] = [(); 2].map(|()| words[random.usize(0..words.len())]);
    let field = mutant.pointer_mut(pointer).unwrap();
    match field {
        Value::Bool(value) => *value ^= true,
        Value::Number(_) | Value::Null => *field = json!(random.usize(0..6)),
        Value::String(_) if pointer == "/status" => *field = json!(Status::ALL[random.usize(0..7)].to_string()),
        Value::String(_) if pointer.ends_with("/rule") => {
            let (name, _) = &RULES[random.usize(0..RULES.len())];
            *field = json!(name)
        }
        Value::String(text) if text.contains(old) => *text = text.replace(old, new),
        Value::String(text) => *text = if random.bool() { new.into() } else { format!("¬({text})") },
        Value::Array(items) if !items.is_empty() && random.bool() => _ = items.remove(random.usize(0..items.len())),
        Value::Array(items) => items.push(items.first().filter(|_| random.bool()).cloned().unwrap_or(json!(new))),
        // A name is changed throughout, so that the steps still fit each other.
        Value::Object(_) => {
            let quoted = |word| [format!("\"{word}\""), format!("({word})"), format!(" {word})"), format!("({word},")];
            let text =
                quoted(old).iter().zip(quoted(new)).fold(field.to_string(), |text, (old, new)| text.replace(old, &new));
            *field = serde_json::from_str(&text).unwrap_or_default();
        }
    }
    mutant
}

/// The formula which says that `answer` is an answer to the query with this body and these unknowns.
fn claim_of_answer(answer: &Clause, body: &Formula, unknowns: &[Var], bank: &mut Bank) -> Formula {
    let answer = answer.numbered(&mut bank.terms);
    let mut alternatives = Vec::new();
    for literal in answer.iter() {
        let values = bank.terms.args(literal.atom()).iter().copied();
        let substitution = Substitution(unknowns.iter().copied().zip(values).collect());
        alternatives.push(substitution.apply_to_formula(bank, body));
    }
    Formula::any(alternatives).forall(&answer.variables(&bank.terms))
}

/// Whether what a review confirms is true, to judge by the `models` of the knowledge base.
fn is_confirmation_true(
    mut review: Review,
    status: Status,
    saved: &SavedResult,
    knowledge: &KnowledgeBase,
    models: &[Interpretation],
) -> bool {
    let shown = [&saved.model, &saved.model_of_query]
        .into_iter()
        .flatten()
        .filter_map(|model| model.interpretation(&mut review.bank).ok());
    let shown: Vec<Interpretation> = shown.collect();
    let Review { mut bank, query, answers, total, .. } = review;
    let (body, unknowns) = query.map_or((Formula::False, Vec::new()), |query| (query.body, query.unknowns));
    let mut claims = vec![body.clone().exists(&unknowns)];
    for answer in &answers {
        if !answer.iter().any(|literal| bank.has_skolem(literal.atom())) {
            claims.push(claim_of_answer(answer, &body, &unknowns, &mut bank));
        }
    }
    let holds = |claim: &Formula, world: &Interpretation| is_true(claim, world, &bank, &mut Vec::new());
    let can_be = |value: bool| {
        let has_value = |world: &&Interpretation| holds(&claims[0], world) == value;
        let shown = shown.get(usize::from(value)).filter(|world| is_model(world, knowledge));
        shown.filter(has_value).or_else(|| models.iter().find(has_value)).is_some()
    };
    let is_answer =
        |element| models.iter().all(|world| is_true(&body, world, &bank, &mut vec![(unknowns[0], element)]));
    // The models of Horn rules have an element for each name, so there the answers can be counted.
    let is_exact = models.first().is_some_and(|world| world.size == 3) && unknowns.len() == 1 && !(0..3).all(is_answer);
    let is_total_right = |total: usize| {
        total == (0..3).filter(|&element| is_answer(element)).count() && saved.count.unwrap_or(answers.len()) >= total
    };
    match status {
        Status::Theorem => {
            claims.iter().all(|claim| models.iter().all(|world| holds(claim, world)))
                && (!is_exact || total.is_none_or(is_total_right))
        }
        Status::CounterTheorem => models.iter().all(|world| !holds(&claims[0], world)),
        Status::Unsatisfiable | Status::ContradictoryAxioms => models.is_empty(),
        _ => can_be(false) && (status != Status::NoConsequence || can_be(true)),
    }
}

#[test]
fn whatever_is_confirmed_is_true() {
    let mut random = Rng::with_seed(4);
    let mut unconfirmed = 0;
    let mut confirmed = 0;
    for round in 0..48 {
        let is_horn = round % 2 == 0;
        let (text, query) = random_problem(is_horn, round, &mut random);
        let source = format!("{NAMES}{text}");
        let knowledge = KnowledgeBase::parse(&source).unwrap();
        let fresh = KnowledgeBase::parse(&source).unwrap();
        let options = Options { decide: round % 5 == 1, count: round % 6 == 0, ..Options::default() };
        let honest = honest(&knowledge, &query, &options);
        let models = models(&fresh, is_horn);
        for mutant in mutants(&honest, &WORDS, &mut random).into_iter().chain([honest.clone()]) {
            let Some((saved, review)) = reviewed(&mutant, &fresh) else { continue };
            let Ruling::Confirmed(status) = review.ruling else {
                assert!(
                    mutant != honest || honest["checked"] == false || options.count,
                    "{:?}\n{source}\n{honest}",
                    review.ruling
                );
                unconfirmed += 1;
                continue;
            };
            // The brute force knows only the names of the knowledge base.
            let mut vocabulary = fresh.problem.vocabulary(review.query.as_ref(), &review.bank);
            if vocabulary.pop().is_none_or(|last| last.index() < fresh.bank.signature.symbols().len()) {
                confirmed += 1;
                assert!(is_confirmation_true(review, status, &saved, &fresh, &models), "{source}\n{mutant}");
            }
        }
    }
    assert!(unconfirmed > 500 && confirmed > 300, "{unconfirmed} unconfirmed, {confirmed} confirmed");
}
