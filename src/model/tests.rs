use super::{Aim, Domain, Enumeration, Finder, restrict};
use crate::evidence::End;
use crate::testing::{ask, random_formula, with_task};
use crate::{Engine, Status, check};

fn smallest(knowledge: &str, query: &str) -> usize {
    let outcome = ask(knowledge, query, Engine::Models);
    assert!(outcome.is_checked());
    outcome.evidence.worlds()[0].interpretation.size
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
    assert_eq!(ask("x = a | x = b\ndistinct c, d, e.", "Q", Engine::Models).status(), Status::ContradictoryAxioms);
}

#[test]
fn a_model_for_reading_keeps_names_apart_or_suggests_that() {
    assert_eq!(ask("Tall(ann). Tall(bob).", "Tall(cy)", Engine::Auto).evidence.worlds()[0].interpretation.size, 3);
    assert!(ask("Tall(ann). Tall(bob).", "ann != bob", Engine::Auto).doubts()[0].message.contains("--unique-names"));
}

/// The size of the model that a finder gets within some work, which must pass the checker.
fn size_found(text: &str, mut finder: Finder, work: u64) -> Option<usize> {
    with_task(text, |bank, task, _, given| {
        let End::Model(model) = finder.run(&bank, task, &task.limits.for_work(work)) else { return None };
        let model = restrict(model, &given.problem.vocabulary(None, &bank), &bank).unwrap();
        check::model(&model, given, None, &bank, &task.limits).unwrap();
        Some(model.size)
    })
}

#[test]
fn sorts_that_grow_by_themselves_give_as_small_a_model() {
    let mut random = fastrand::Rng::with_seed(6);
    let mut sizes = Vec::new();
    for _ in 0..200 {
        let apart = ["", "distinct a, b, c.", "S(k). ¬S(l).", "S(k). ¬S(l). S(x) → x = k."][random.usize(..4)];
        let text = [(); 3].map(|()| random_formula(&mut random, 3, 0)).join("\n") + "\n" + apart;
        if let Some(size) = size_found(&text, Finder::new(Aim::Smallest), 100_000) {
            assert_eq!(size_found(&text, Finder::new(Aim::Any), 2_000_000), Some(size), "{text}");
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
    assert_eq!(size_found(&text, Finder::new(Aim::Any), 2_000_000), Some(12));
    assert_eq!(size_found(&text, Finder::new(Aim::Smallest), 2_000_000), None);
}

#[test]
fn broken_symmetry_loses_no_size_that_has_a_model() {
    let mut random = fastrand::Rng::with_seed(8);
    let mut sizes = Vec::new();
    for _ in 0..150 {
        let laws = ["g(x, y) = g(y, x).", "g(x, x) ≠ x.", "g(x, y) = g(x, z) → y = z.", "f(f(x)) ≠ x.", "g(x, x) = x."];
        let facts = [
            "g(a, b) ≠ a.",
            "g(a, b) ≠ b.",
            "a ≠ b.",
            "f(a) ≠ g(b, a).",
            "S(h(x), x). ¬S(h(a), b).",
            "T(k(h(x))).",
            "distinct a, b, c, d.",
        ];
        let chosen: Vec<&str> = laws.into_iter().chain(facts).filter(|_| random.bool()).collect();
        let text = chosen.join("\n") + "\n" + &random_formula(&mut random, 2, 0);
        // The enumeration breaks symmetry in another way.
        let expected = with_task(&text, |bank, task, _, given| {
            let vocabulary = given.problem.vocabulary(None, &bank);
            let meter = &mut task.limits.meter();
            let mut first = |size| {
                Enumeration::new(&bank, task, &vocabulary, Domain::all(size, &bank).next()?, meter)
                    .unwrap()?
                    .next(meter)
                    .unwrap()
            };
            (1..=4).find(|&size| first(size).is_some())
        });
        if expected.is_some() {
            assert_eq!(size_found(&text, Finder::new(Aim::Smallest), 10_000_000), expected, "{text}");
            sizes.extend(expected);
        }
    }
    assert!((2..=4).all(|size| sizes.contains(&size)), "{sizes:?}");
}

#[test]
fn a_clause_with_too_many_instances_gets_only_those_that_it_needs() {
    let pairs = |among: &[String]| -> Vec<[String; 2]> {
        (0..among.len()).flat_map(|b| (0..b).map(move |a| [a, b].map(|place| among[place].clone()))).collect()
    };
    let [points, variables] =
        [("n", 14), ("x", 7)].map(|(stem, count)| (0..count).map(|n| format!("{stem}{n}")).collect::<Vec<_>>());
    let edges: String =
        pairs(&points).iter().map(|[a, b]| format!("{a} ≠ {b}. Red({a}, {b}) ∨ Blue({a}, {b}).\n")).collect();
    let no_clique =
        |colour| pairs(&variables).iter().map(|[a, b]| format!("¬{colour}({a}, {b})")).collect::<Vec<_>>().join(" ∨ ");
    let text = format!("{edges}{}.\n{}.", no_clique("Red"), no_clique("Blue"));
    let size = with_task(&text, |bank, task, _, _| match Finder::new(Aim::Any).run(&bank, task, &task.limits) {
        End::Model(model) => {
            // The checker would try all 14⁷ tuples. The points are the elements, in order.
            for table in model.predicates.values() {
                let has_clique = |set: u32| {
                    let members = || (0..14).filter(move |point| set >> point & 1 == 1);
                    members().all(|b| members().take_while(|&a| a < b).all(|a| table[14 * a + b]))
                };
                assert!(!(0..1 << 14).filter(|set: &u32| set.count_ones() == 7).any(has_clique));
            }
            model.size
        }
        other => panic!("{other:?}"),
    });
    assert_eq!(size, 14);
}
