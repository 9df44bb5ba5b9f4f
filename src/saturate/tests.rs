//! The optimised parts against naive ones, and every scheduled strategy against the others.

use fastrand::Rng;

use super::index::{ClauseTree, Cursor, DiscriminationTree, FingerprintIndex, Relation, most_specific_first};
use super::order::{Comparison, Order};
use super::simplify::subsumption::{Subsumer, Subsumption};
use super::strategy::{TermOrder, Triggering, Weights};
use super::*;
use crate::check;
use crate::logic::{Kind, Literal, Origin, Symbol, Term, Unifier};
use crate::saturate::clauses::arena::Arena;
use crate::saturate::clauses::matching::{Matcher, instantiate};
use crate::saturate::clauses::symbols::Symbols;
use crate::testing::{ARITIES, random_formula, random_term, with_task};

fn order(order: TermOrder, weights: Weights) -> Order {
    let mut bank = Bank::default();
    let mut symbols = Symbols::new(&bank);
    for (number, arity) in ARITIES.into_iter().enumerate().skip(1) {
        let symbol = bank.signature.intern(&format!("s{number}"), arity, Kind::Function, Origin::User);
        symbols.local(&bank, symbol);
    }
    Order::new(&Strategy { order, weights, ..Strategy::default() }, &symbols)
}

#[test]
fn orderings_obey_the_laws_of_a_simplification_ordering() {
    let mut random = Rng::with_seed(1);
    for mut order in [
        order(TermOrder::Kbo, Weights::Uniform),
        order(TermOrder::Kbo, Weights::Arity),
        order(TermOrder::Lpo, Weights::Uniform),
    ] {
        // Weights are cached on terms, so each ordering needs an arena of its own.
        let terms = &mut Arena::default();
        for _ in 0..3_000 {
            let [s, t, u, v, w] = [(); 5].map(|()| random_term(&mut random, terms, 3));
            let comparison = order.compare(terms, s, t);
            assert_eq!(comparison, order.compare(terms, t, s).reversed());
            assert_eq!(comparison == Comparison::Greater, order.greater(terms, s, t));
            assert!(comparison != Comparison::Incomparable || !terms.is_ground(s) || !terms.is_ground(t));
            let [above_s, above_t] = [s, t].map(|term| terms.app(Symbol(6), &[u, term]));
            assert!(order.greater(terms, above_s, s));
            if comparison == Comparison::Greater {
                let [s_instance, t_instance] =
                    [s, t].map(|term| instantiate(terms, term, &|var| [u, v, w][var.index()]));
                assert!(order.greater(terms, s_instance, t_instance) && order.greater(terms, above_s, above_t));
                assert!(!order.greater(terms, t, u) || order.greater(terms, s, u));
            }
        }
    }
}

#[test]
fn term_indexes_miss_nothing() {
    let mut random = Rng::with_seed(2);
    let terms = &mut Arena::default();
    let stored: Vec<Term> = (0..300).map(|_| random_term(&mut random, terms, 4)).collect();
    let mut tree = DiscriminationTree::default();
    let mut fingerprints = FingerprintIndex::default();
    for (entry, &term) in (0..).zip(&stored) {
        tree.insert(terms, term, entry, entry + 1);
        fingerprints.occurrences(terms, term).push(entry);
    }
    let mut matcher = Matcher::default();
    let mut unifier = Unifier::default();
    for _ in 0..200 {
        let query = random_term(&mut random, terms, 4);
        let mut general = Vec::new();
        tree.generalisations(terms, &mut Cursor::default(), query, 0, |entry, _, _| {
            general.push(entry);
            false
        });
        let [unifiable, instances] = [Relation::Unifiable, Relation::Instance].map(|relation| {
            let mut found = Vec::<u32>::new();
            fingerprints.candidates(terms, query, relation, |_, entries| found.extend(entries));
            found
        });
        for (entry, &term) in (0..).zip(&stored) {
            assert_eq!(general.contains(&entry), matcher.matches(terms, term, query));
            assert!(unifiable.contains(&entry) || !unifier.unify(terms, (term, 0), (query, 1)));
            assert!(instances.contains(&entry) || !matcher.matches(terms, query, term));
        }
    }
}

#[test]
fn the_clause_tree_agrees_with_pairwise_subsumption() {
    let mut random = Rng::with_seed(3);
    let terms = &mut Arena::default();
    let mut clause = |terms: &mut Arena, length: usize| -> Vec<Literal> {
        let literal = |_| {
            let args = [(); 2].map(|()| random_term(&mut random, terms, 1));
            Literal::new(random.bool(), terms.app([Symbol::EQUALS, Symbol(8), Symbol(9)][random.usize(0..3)], &args))
        };
        (0..length).map(literal).collect()
    };
    let stored: Vec<_> = (0..60).map(|index| clause(terms, 2 + index % 2)).collect();
    let mut tree = ClauseTree::default();
    for (entry, literals) in (0..).zip(&stored) {
        tree.insert(terms, &most_specific_first(terms, literals), entry);
    }
    // How many queries are left alone, cut, and subsumed.
    let mut counts = [0; 3];
    for _ in 0..4_000 {
        let query = clause(terms, 5);
        let any = |cutting| {
            stored.iter().any(|literals| Subsumer::default().test(terms, literals, &query, cutting).is_some())
        };
        let expected = usize::from(any(false)) + usize::from(any(true));
        let found = tree.find_simplifier(terms, &mut Cursor::default(), &query, true, &[true; 60]);
        assert_eq!(found.map_or(0, |(_, verdict)| if verdict == Subsumption::Subsumes { 2 } else { 1 }), expected);
        counts[expected] += 1;
    }
    assert!(counts.iter().all(|&count| count > 20), "{counts:?}");
}

/// How a search ends on a knowledge base and its query, if any. A refutation must pass the checker.
fn checked_end(text: &str, strategy: Strategy, work: u64) -> End {
    with_task(text, |mut bank, task, posed, given| {
        let finding = run(&mut bank, task, strategy, Some(work), None);
        if let End::Refuted(root) = finding.end {
            let (derivation, roots) = posed.justify(given.problem, &finding.derivation, &[root]);
            check::derivation(&derivation, &roots, given, &mut bank, &task.limits).unwrap();
        }
        finding.end
    })
}

#[test]
fn triggers_reach_a_guarded_equation_that_forward_reasoning_does_not() {
    let term = |f: &str| (0..6).fold("a".to_owned(), |term, level| format!("{f}({term}, {})", ["b", "c"][level % 2]));
    let text = format!(
        "T(a). T(b). T(c). T(x) & T(y) -> T(g(x, y)) & T(h(x, y)). T(x) & T(y) -> k(x, y) = k(y, x).
         ?- k({0}, {1}) = k({1}, {0})",
        term("g"),
        term("h")
    );
    let ground_first =
        r#"{"splitting": "when_given", "queues": [{"share": 1, "score": {"size": 1, "non_ground": 999}}]}"#;
    let plain: Strategy = serde_json::from_str(ground_first).unwrap();
    let plain = Strategy { support: Some(1_000), ..plain };
    assert!(matches!(checked_end(&text, plain.clone(), 1_000_000), End::GaveUp));
    assert!(matches!(
        checked_end(&text, Strategy { triggers: Triggering::Terms, ..plain }, 1_000_000),
        End::Refuted(_)
    ));
}

#[test]
fn seeds_cost_penalties_and_passive_simplifiers_lose_no_clause() {
    let chain: String = (0..25).map(|n| format!("R(c{n}, c{}).", n + 1)).collect();
    let order = format!("{chain} R(x, y) ∧ R(y, z) → R(x, z). ¬R(x, x).");
    for settings in [r#"{"learned": 2, "seed": 7}"#, r#"{"learned": 9, "thrift": 40}"#, r#"{"enlisting": true}"#] {
        let strategy: Strategy = serde_json::from_str(settings).unwrap();
        let facts = with_task(&order, |mut bank, task, _, _| {
            let finding = run(&mut bank, task, strategy.clone(), None, None);
            assert!(matches!(finding.end, End::Exhausted), "{settings}");
            finding.saturated.iter().filter(|clause| clause.len() == 1 && clause[0].is_positive()).count()
        });
        assert_eq!(facts, 26 * 25 / 2, "{settings}");
        let group = "e * x = x. i(x) * x = e. (x * y) * z = x * (y * z). ?- i(a * b) = i(b) * i(a)";
        assert!(matches!(checked_end(group, strategy, SECOND), End::Refuted(_)), "{settings}");
    }
    assert_eq!([Seed(0).of(1), Seed(0).of(2)], [0, 0]);
    assert!(Seed(1).of(1) != Seed(1).of(2) && Seed(1).of(1) != Seed(2).of(1));
}

#[test]
fn reversed_signs_chain_backward_and_so_end_where_forward_chaining_does_not() {
    let text = "N(a). N(x) → N(s(x)). ?- N(s(s(b)))";
    assert!(matches!(checked_end(text, Strategy::default(), 100_000), End::GaveUp));
    assert!(matches!(checked_end(text, Strategy { swap_signs: true, ..Strategy::default() }, 100_000), End::Exhausted));
}

#[test]
fn a_passive_unit_simplifies_though_it_is_never_given() {
    let text = "N(a). N(x) → N(s(x)). P(f(f(f(f(f(f(b))))))). ?- P(f(f(f(f(f(f(b)))))))";
    let deepest_first = r#"{"purity": false, "queues": [{"share": 1, "score": {"derived": -99, "size": 1}}]}"#;
    let plain: Strategy = serde_json::from_str(deepest_first).unwrap();
    assert!(matches!(checked_end(text, plain.clone(), 100_000), End::GaveUp));
    assert!(matches!(checked_end(text, Strategy { passive_units_simplify: true, ..plain }, 100_000), End::Refuted(_)));
}

/// A strategy that wrongly thinks itself complete shows as a saturation beside another's checked refutation.
#[test]
fn scheduled_strategies_never_contradict_each_other() {
    let strategies = crate::solve::schedule::strategies();
    let mut random = Rng::with_seed(4);
    let mut refuted = 0;
    let mut saturated = 0;
    for _ in 0..120 {
        let mut text: Vec<String> = (0..4).map(|_| random_formula(&mut random, 4, 0)).collect();
        if random.bool() {
            text.push("distinct a, b, c.".into());
        }
        let mut is_refuted = false;
        let mut is_saturated = false;
        let varied = |_| {
            let scheduled = strategies[random.usize(0..strategies.len())].clone();
            Strategy { swap_signs: random.bool(), passive_units_simplify: random.bool(), ..scheduled }
        };
        for strategy in (0..8).map(varied).chain([Strategy::classroom()]) {
            let end = checked_end(&text.join("\n"), strategy, 100_000);
            is_refuted |= matches!(end, End::Refuted(_));
            is_saturated |= matches!(end, End::Exhausted);
        }
        assert!(!(is_refuted && is_saturated), "{text:?}");
        refuted += usize::from(is_refuted);
        saturated += usize::from(is_saturated);
    }
    assert!(refuted > 20 && saturated > 20, "{refuted} refuted, {saturated} saturated");
}
