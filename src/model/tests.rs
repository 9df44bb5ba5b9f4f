use super::{Finder, restrict};
use crate::check::{self, Premises};
use crate::cnf::Clausal;
use crate::evidence::End;
use crate::logic::{Distinctions, Limits};
use crate::testing::{ask, random_formula};
use crate::{Engine, KnowledgeBase, Status};

fn smallest(knowledge: &str, query: &str) -> usize {
    let outcome = ask(knowledge, query, Engine::Models);
    assert!(outcome.checked);
    outcome.worlds[0].interpretation.size
}

#[test]
fn the_smallest_domain_comes_first() {
    assert_eq!(smallest("P(a). P(b).", "Q"), 1);
    assert_eq!(smallest("distinct a, b, c, d.\nP(a).", "Q"), 4);
    assert_eq!(smallest("f(f(f(x))) = x\nf(x) != x", "Q"), 3);
    assert_eq!(smallest("R(x, y) & R(y, z) -> ~R(x, z)\nR(x, f(x))\nR(x, y) -> ~R(y, x)", "Q"), 3);
}

#[test]
fn a_function_free_problem_has_a_size_at_which_to_stop() {
    assert_eq!(ask("x = a | x = b\ndistinct c, d, e.", "Q", Engine::Models).status, Status::ContradictoryAxioms);
}

#[test]
fn a_model_for_reading_keeps_names_apart_or_suggests_that() {
    assert_eq!(ask("Tall(ann). Tall(bob).", "Tall(cy)", Engine::Auto).worlds[0].interpretation.size, 3);
    assert!(ask("Tall(ann). Tall(bob).", "ann != bob", Engine::Auto).doubts[0].message.contains("--unique-names"));
}

/// The size of the model that a finder gets within some work, which must pass the checker.
fn size_found(text: &str, mut finder: Finder, work: u64) -> Option<usize> {
    let KnowledgeBase { mut bank, problem, .. } = KnowledgeBase::parse(text).unwrap();
    let (limits, distinct) = (Limits::default(), Distinctions::new(&problem, None, &bank, false));
    let stated = Clausal::new(&problem, &mut bank, &limits).unwrap();
    let posed = stated.pose(&problem, None, &mut bank, &limits).unwrap();
    let End::Model(model) = finder.run(&bank, &posed.task(&distinct, 1, &limits), &limits.for_work(work)) else {
        return None;
    };
    let model = restrict(model, &problem.vocabulary(None, &bank), &bank).unwrap();
    check::model(&model, Premises { problem: &problem, query: None, distinct: &distinct }, None, &bank, &limits)
        .unwrap();
    Some(model.size)
}

#[test]
fn sorts_that_grow_by_themselves_give_as_small_a_model() {
    let (mut random, mut sizes) = (fastrand::Rng::with_seed(6), Vec::new());
    for _ in 0..200 {
        let apart = ["", "distinct a, b, c.", "S(k). ¬S(l).", "S(k). ¬S(l). S(x) → x = k."][random.usize(..4)];
        let text = [(); 3].map(|()| random_formula(&mut random, 3, 0)).join("\n") + "\n" + apart;
        if let Some(size) = size_found(&text, Finder::default(), 100_000) {
            assert_eq!(size_found(&text, Finder::by_sort(), 2_000_000), Some(size), "{text}");
            sizes.push(size);
        }
    }
    assert!((1..=3).all(|size| sizes.contains(&size)), "{sizes:?}");
}

#[test]
fn many_constants_that_must_differ_do_not_hold_up_the_other_sorts() {
    let chain: String = (1..12).map(|n| format!("Less(n{}, n{n}).\n", n - 1)).collect();
    let text = chain
        + "Less(x, y) ∧ Less(y, z) → Less(x, z). ¬Less(x, x). W(x, y, z, u, v) → W(y, z, u, v, f(x)). W(c, c, c, c, c).";
    assert_eq!(size_found(&text, Finder::by_sort(), 2_000_000), Some(12));
    assert_eq!(size_found(&text, Finder::default(), 2_000_000), None);
}
