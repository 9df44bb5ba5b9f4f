//! A knowledge base that is asked many times, and grows.

use fol_prove::{KnowledgeBase, Options};

fn verdict(knowledge: &KnowledgeBase, query: &str) -> String {
    let outcome = knowledge.ask(query, &Options::default()).unwrap();
    let mut answers: Vec<String> = outcome.answers().iter().map(ToString::to_string).collect();
    answers.sort();
    format!("{} {} {answers:?}", outcome.status(), outcome.is_checked())
}

#[test]
fn adding_statements_gives_what_reading_them_at_once_gives() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut text: String = (0..2_100).map(|node| format!("edge(m{node}, n{}).\n", node % 7)).collect();
    text += "path(X, Y) :- edge(X, Y).\npath(X, Z) :- edge(X, Y), path(Y, Z).\n";
    let (mut growing, mut kept) = (KnowledgeBase::parse(&text).unwrap(), Vec::new());
    for round in 0..12 {
        let [a, b] = [(); 2].map(|()| random.usize(0..10));
        let line = if round == 5 { "exists X. edge(n1, X) & far(X).\n".into() } else { format!("edge(n{a}, n{b}).\n") };
        assert!(growing.add(&format!("{line}edge(n0, n9).\nedge(")).is_err());
        growing.add(&line).unwrap();
        text += &line;
        let whole = KnowledgeBase::parse(&text).unwrap();
        for query in [format!("path(m{a}, X)"), format!("path(n{b}, n9)"), "far(_)".into()] {
            assert_eq!(verdict(&growing, &query), verdict(&whole, &query), "{query}");
        }
        if round % 4 == 0 {
            kept.push((growing.clone(), verdict(&growing, "path(n1, X)")));
        }
    }
    assert!(kept.iter().all(|(earlier, said)| verdict(earlier, "path(n1, X)") == *said));
}

#[test]
fn a_query_leaves_no_trace_for_the_next_or_for_another_thread() {
    let knowledge = KnowledgeBase::parse("∃x Cat(x)\n∀x (Cat(x) → Pet(x))").unwrap();
    let queries = ["Cat(tom) → Pet(tom)", "Pet(tom)", "∀x (Pet(x) → Cat(x))", "Pet(x)"];
    let alone =
        queries.map(|query| KnowledgeBase::clone(&knowledge).ask(query, &Options::default()).unwrap().to_text());
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| {
                assert_eq!(queries.map(|query| knowledge.ask(query, &Options::default()).unwrap().to_text()), alone)
            });
        }
    });
}

#[test]
fn names_that_are_declared_distinct_later_differ_from_then_on() {
    let mut knowledge = KnowledgeBase::parse("P(a). P(b).").unwrap();
    assert!(verdict(&knowledge, "a ≠ b").starts_with("CounterSatisfiable"));
    knowledge.add("distinct a, b.").unwrap();
    assert!(verdict(&knowledge, "a ≠ b").starts_with("Theorem true"));
}
