use super::{Exercise, Marks};
use crate::knowledge::Subject;
use crate::logic::Limits;
use crate::testing::random_formula;
use crate::{Engine, KnowledgeBase, Options};

fn mark(knowledge: &str, query: &str, work: &str) -> Marks {
    let knowledge = KnowledgeBase::parse(knowledge).unwrap();
    let question = knowledge.question(Subject::Apart(query.into()), &[]).unwrap();
    let exercise = Exercise::new(&knowledge, question, &Options::default()).unwrap();
    exercise.mark(&work.replace("; ", "\n"), &Limits::default()).unwrap_or_else(|error| panic!("{error}\n{work}"))
}

const MORTAL: [&str; 2] = ["∀x (Man(x) → Mortal(x)). Man(socrates).", "Mortal(socrates)"];
const LOVES: [&str; 2] = ["∀x ∃y Loves(x, y).", "∃y Loves(ann, y)"];

#[test]
fn right_work_is_accepted_in_the_ways_that_students_write_it() {
    for ([knowledge, query], work) in [
        (
            MORTAL,
            "1. ¬Man(x) ∨ Mortal(x); 2. Man(socrates); 3. ¬Mortal(socrates); 4. R[1, 2] Mortal(socrates); 5. R[3, 4] □",
        ),
        (
            MORTAL,
            "My answer; 1) {Mortal(z), ~Man(z)} premise; 2) Man(socrates); 3) ~Mortal(socrates) (negated query); 4) ~Man(socrates) (1, 3); 5) {} from 2 and 4",
        ),
        (MORTAL, "(1) Man(y) -> Mortal(y); (2) Man(socrates); (3) -Mortal(socrates); (4) [] res 2,1,3 {y/socrates}"),
        (LOVES, "1. Loves(u, beloved(u)); 2. ¬Loves(ann, v); 3. □ (1, 2)"),
        (LOVES, "1. Loves(u, f(u)); 2. ¬Loves(ann, v) ∨ Ans(v); 3. Ans(f(ann)) (1, 2)"),
        (["∀x (P(x) → ∃y Q(y)). P(a).", "∃z Q(z)"], "1. ¬P(x) ∨ Q(c); 2. P(a); 3. ¬Q(z); 4. Q(c) (1, 2); 5. □ (3, 4)"),
        (["∀x ∀y ∃z R(x, y, z).", "∃z R(a, b, z)"], "1. R(x, y, g(y, x)); 2. ¬R(a, b, z); 3. □ (1, 2)"),
        (
            ["∃x P(x). ∃x (P(x) ∧ Q(x)).", "∃x (P(x) ∧ Q(x))"],
            "1. P(c); 2. Q(c); 3. ¬P(x) ∨ ¬Q(x); 4. ¬Q(c) (1, 3); 5. □ (2, 4)",
        ),
        (["P(x) ∨ P(y).", "∃x ∃y (P(x) ∧ P(y))"], "1. P(x) ∨ P(y); 2. ¬P(u) ∨ ¬P(v); 3. □ (1, 2)"),
        (["a = b. P(f(a)).", "P(f(b))"], "1. b = a; 2. P(f(a)); 3. ¬P(f(b)); 4. P(f(b)) (1, 2); 5. □ (3, 4)"),
        (["P(a).", "a = a"], "1. a ≠ a; 2. x = x; 3. □ (1, 2)"),
        (
            ["∀n (Even(n) → Odd(s(n))). Even(o).", "Odd(s(o))"],
            "1. ¬Even(n') ∨ Odd(s(n')); 2. Even(o); 3. ¬Odd(s(o)); 4. R[1, 2, 3] □",
        ),
        (["p(X) :- q(X). q(a).", "p(a)"], "1. p(Y) :- q(Y); 2. q(a); 3. ¬p(a); 4. p(a) [1, 2]; 5. false [3, 4]"),
    ] {
        let marks = mark(knowledge, query, work);
        assert!(marks.correct, "{work}: {:?}", marks.fault);
    }
}

#[test]
fn each_mistake_is_named() {
    let start = "1. ¬Man(x) ∨ Mortal(x); 2. Man(socrates); ";
    for ([knowledge, query], work, kind) in [
        (["P ∨ Q. ¬P ∨ ¬Q.", "R"], "1. P ∨ Q; 2. ¬P ∨ ¬Q; 3. □ (1, 2)".into(), "two_pairs"),
        (["P(a).", "P(b)"], "1. P(a); 2. ¬P(b); 3. □ (1, 2)".into(), "no_unifier"),
        (["P(x, f(x)).", "∃y P(y, y)"], "1. P(x, f(x)); 2. ¬P(x, x); 3. □ (1, 2)".into(), "no_unifier"),
        (["P ∨ Q ∨ R. ¬P.", "Q"], "1. P ∨ Q ∨ R; 2. ¬P; 3. Q (1, 2)".into(), "literal_lost"),
        (["P ∨ Q ∨ R. ¬P.", "Q"], "1. P ∨ Q".into(), "literal_lost"),
        (LOVES, "1. Loves(x, c)".into(), "skolem_constant_for_function"),
        (LOVES, "1. Loves(x, y)".into(), "skolem_term_missing"),
        (["∃x P(x). Q(a).", "P(a)"], "1. P(a)".into(), "query_not_negated"),
        (["∃x P(x). Q(a).", "R"], "1. P(a)".into(), "skolem_name_not_new"),
        (["∃x P(x). ∃x Q(x).", "R"], "1. P(c); 2. Q(c)".into(), "skolem_name_not_new"),
        (["∃x (P(x) ∧ Q(x)).", "R"], "1. P(c); 2. Q(d)".into(), "skolem_name_changed"),
        (MORTAL, format!("{start}3. Mortal(socrates)"), "query_not_negated"),
        (MORTAL, format!("{start}3. Mortal(x) (1, 2)"), "unifier_not_applied"),
        (MORTAL, format!("{start}3. Mortal(socrates) ∨ Man(socrates) (1, 2)"), "extra_literal"),
        (MORTAL, format!("{start}3. Mortal(socrates) (1, 4)"), "no_such_line"),
        (MORTAL, format!("{start}3. Mortal(socrates) (1, 2)"), "unfinished"),
        (MORTAL, format!("{start}3. ¬Mortal(socrates); 4. ¬Man(socrates)"), "parents_missing"),
        (MORTAL, format!("{start}3. □ (2, 2)"), "no_complementary_literals"),
        (MORTAL, format!("{start}3. Mortal(socrates (1, 2)"), "syntax"),
        (MORTAL, "1. Man(x) ∨ Mortal(x)".into(), "not_a_clause_of_the_problem"),
        (MORTAL, "1. □".into(), "not_a_clause_of_the_problem"),
        (MORTAL, "I could not do it.".into(), "empty"),
    ] {
        let marks = mark(knowledge, query, &work);
        assert_eq!(
            (marks.correct, marks.fault.clone().map(|fault| fault.kind)),
            (false, Some(kind)),
            "{work}: {:?}",
            marks.fault
        );
    }
}

/// A line is unsound if it does not follow from its parents, as a countermodel shows.
#[test]
fn every_printed_proof_passes_and_none_with_an_unsound_step() {
    let (mut random, mut passed, mut refused) = (fastrand::Rng::with_seed(3), 0, 0);
    let brief = Options { time_limit: std::time::Duration::from_millis(500), ..Options::default() };
    for round in 0..260 {
        let knowledge: String = (0..5)
            .map(|_| random_formula(&mut random, 3, 0) + ".\n")
            .filter(|own| !own.contains("false") && !own.contains("true"))
            .collect();
        let (query, engine) =
            (random_formula(&mut random, 2, 0), [Engine::Auto, Engine::Resolution, Engine::Superposition][round % 3]);
        let outcome =
            KnowledgeBase::parse(&knowledge).unwrap().ask(&query, &Options { engine, ..brief.clone() }).unwrap();
        let text = outcome.to_text();
        if outcome.evidence.proof().is_none()
            || ["Goal.", "a case", "unit propagation"].iter().any(|mark| text.contains(mark))
        {
            continue;
        }
        let marks = mark(&knowledge, &query, &text);
        assert!(marks.correct, "{knowledge}{text}{:?}", marks.fault);
        passed += 1;
        let clauses: Vec<&str> = marks
            .lines
            .iter()
            .map(|line| {
                let mut parts = line.text.split("  ");
                if line.text.contains('[') { parts.last() } else { parts.next() }.unwrap()
            })
            .collect();
        for (line, clause) in marks.lines.iter().zip(&clauses).filter(|entry| entry.0.text.contains('[')) {
            let changes = [
                clause.replacen('a', "b", 1),
                clause.replacen('b', "x", 1),
                clause.replacen('¬', "", 1),
                clause.rsplit_once(" ∨ ").map_or("□", |parts| parts.0).into(),
            ];
            let Some(changed) = random.choice(changes.iter().filter(|own| own != clause).collect::<Vec<_>>()) else {
                continue;
            };
            let cited = line.text.split(['[', ']']).nth(1).unwrap().split(", ");
            let parents: String = cited
                .map(|own| {
                    format!("{}.\n", clauses[own.trim_end_matches(char::is_alphabetic).parse::<usize>().unwrap() - 1])
                })
                .collect();
            let question = format!("{parents}?- ∀x ∀y ∀z ∀u ∀v ∀w ({})", changed.replace('□', "false"));
            let verdict = KnowledgeBase::parse(&question).ok().map(|own| own.solve(&brief).unwrap()[0].status());
            if verdict.is_some_and(|status| status.is_decided() && !status.is_refutation()) {
                let altered = format!("{}. {}{changed}", line.number, line.text.strip_suffix(clause).unwrap());
                let work: Vec<String> = marks
                    .lines
                    .iter()
                    .map(|own| {
                        if own.number == line.number {
                            altered.clone()
                        } else {
                            format!("{}. {}", own.number, own.text)
                        }
                    })
                    .collect();
                let marks = mark(&knowledge, &query, &work.join("\n"));
                assert!(
                    !marks.correct && marks.lines[line.number as usize - 1].fault.is_some(),
                    "{knowledge}{text}{altered}"
                );
                refused += 1;
            }
        }
    }
    assert!(passed > 60 && refused > 30, "{passed} {refused}");
}
