use crate::testing::{answers, ask};
use crate::{Engine, KnowledgeBase, Options, Status};

/// Facts, rules and now and then a constraint. If it `is_safe`, a body binds every variable of its head.
fn random_program(random: &mut fastrand::Rng, is_safe: bool) -> String {
    let atom = |random: &mut fastrand::Rng, terms: &[&str]| {
        let (name, arity) = [("p", 2), ("q", 2), ("r", 1), ("s", 3), ("t", 0)][random.usize(0..5)];
        let args: Vec<&str> = (0..arity).map(|_| terms[random.usize(0..terms.len())]).collect();
        if arity == 0 { name.into() } else { format!("{name}({})", args.join(",")) }
    };
    let mut text = String::new();
    for _ in 0..random.usize(3..12) {
        text +=
            &format!("{}.\n", atom(random, if is_safe { &["a", "b", "c"] } else { &["a", "b", "c", "a", "b", "X"] }));
    }
    for _ in 0..random.usize(1..7) {
        let body = (0..random.usize(1..4))
            .map(|_| atom(random, &["X", "Y", "Z", "X", "Y", "a"]))
            .collect::<Vec<_>>()
            .join(", ");
        let allowed: Vec<&str> =
            ["X", "Y", "Z", "b"].into_iter().filter(|term| !is_safe || *term == "b" || body.contains(term)).collect();
        text +=
            &format!("{} :- {body}.\n", if random.u32(0..25) == 0 { String::new() } else { atom(random, &allowed) });
    }
    text
}

#[test]
fn all_engines_agree_on_random_programs() {
    let mut random = fastrand::Rng::with_seed(11);
    let mut answered = 0;
    let mut ended = 0;
    for round in 0..200 {
        let text = random_program(&mut random, round % 3 > 0);
        let query = ["p(X,Y)", "q(a,X)", "s(X,Y,X), r(Y)"][round / 3 % 3];
        let knowledge = KnowledgeBase::parse(&text).unwrap();
        let run = |engine, milliseconds| {
            let time_limit = std::time::Duration::from_millis(milliseconds);
            knowledge.ask(query, &Options { engine, time_limit, ..Options::default() }).unwrap()
        };
        let forward = run(Engine::Forward, 60_000);
        // SLD resolution may loop. If it does not, it gets the time to be checked however busy the machine is.
        let sld = run(Engine::Sld, 5).is_complete().then(|| run(Engine::Sld, 60_000));
        answered += usize::from(!forward.answers().is_empty());
        ended += usize::from(sld.is_some());
        for other in
            [run(Engine::Tabled, 60_000), run(Engine::Superposition, 60_000), forward.clone()].into_iter().chain(sld)
        {
            let has_all_answers =
                matches!(other.status(), Status::Theorem) && !other.answers().is_empty() && other.is_complete();
            assert!(
                other.is_checked() && other.answers.is_complete_checked == has_all_answers,
                "{} on\n{text}",
                other.engine()
            );
            assert_eq!(
                (other.status(), answers(&other)),
                (forward.status(), answers(&forward)),
                "{} on\n{text}",
                other.engine()
            );
        }
    }
    assert!(answered > 40 && ended > 10, "{answered} {ended}");
}

#[test]
fn an_endless_branch_starves_no_answer() {
    let outcome = ask("p(X) :- p(f(X)).\np(X) :- q(X).\nq(a).", "p(a)", Engine::Tabled);
    assert_eq!((outcome.status(), outcome.is_checked()), (Status::Theorem, true));
}

#[test]
fn an_answer_with_a_variable_subsumes_its_instances() {
    for engine in [Engine::Sld, Engine::Tabled, Engine::Forward] {
        assert_eq!(answers(&ask("p(a, f(a)).\np(X, f(X)).\nq :- q0.", "p(U, V)", engine)), ["U = _1, V = f(_1)"]);
        assert_eq!(ask("same(X, X).\nq :- q0.", "same(Y, f(Y))", engine).status(), Status::CounterSatisfiable);
    }
}

#[test]
fn an_endless_list_of_answers_is_cut_off_and_says_so() {
    let outcome = ask("nat(0).\nnat(s(X)) :- nat(X).", "nat(N)", Engine::Auto);
    assert_eq!((outcome.answers().len(), outcome.is_complete()), (100, false));
}
