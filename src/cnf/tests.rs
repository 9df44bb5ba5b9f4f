use super::*;
use crate::KnowledgeBase;
use crate::check::{self, Assumptions, Refusal};
use crate::evidence::{Content, Derivation, Rule};
use crate::logic::{DistinctConstants, Limits};
use crate::syntax::{Notation, Printer};

/// The clauses, once the checker has accepted the way to each.
fn clauses(text: &str) -> Vec<String> {
    let KnowledgeBase { mut bank, problem, .. } = KnowledgeBase::parse(text).unwrap();
    let limits = Limits::default();
    let distinct = DistinctConstants::default();
    let mut assumed = Derivation::default();
    let stated = ClauseSet::new(&problem, &mut bank, &limits).unwrap();
    let clausal = stated.pose(&problem, None, &mut bank, &limits).unwrap();
    let roots: Vec<_> = clausal
        .task(&distinct, 1, &limits)
        .clauses()
        .map(|(id, input)| assumed.add(Rule::Assumed(id), Content::Clause(input.clause.clone()), []))
        .collect();
    let verdict = check::derivation(
        &clausal.justify(&problem, &assumed, &roots).0,
        &[],
        Assumptions { problem: &problem, query: None, distinct: &distinct },
        &mut bank,
        &limits,
    );
    // Conclusions are looked at last, so this refusal means that every step was accepted.
    assert_eq!(verdict, Err(Refusal::Wrong(None, "the proof has no conclusion".into())), "{text}");
    stated.clauses.iter().map(|input| Printer::new(&bank, Notation::Unicode).clause(&input.clause)).collect()
}

#[test]
fn course_examples_come_out_as_by_hand() {
    assert_eq!(
        clauses("∀x{P(x) → [∀y(P(y) → P(f(x,y))) ∧ ¬∀y(¬Q(x,y) ∧ P(y))]}"),
        ["¬P(x) ∨ ¬P(y) ∨ P(f(x, y))", "¬P(x) ∨ Q(x, sk1(x)) ∨ ¬P(sk1(x))"]
    );
    assert_eq!(clauses("∀x,y ∃w ∀z. R(x,y,w) ∧ Q(z,w)"), ["R(x, y, sk1(x, y))", "Q(z, sk1(x, y))"]);
    assert_eq!(clauses("¬(A ↔ B)"), ["¬A ∨ ¬B", "A ∨ B"]);
    assert_eq!(
        clauses("∀x (P(x) → ¬∀y Q(x, y) ∧ ∀y (R(y) → S(x)))"),
        ["¬P(x) ∨ ¬Q(x, sk1(x))", "¬P(x) ∨ ¬R(z) ∨ S(x)"]
    );
}

#[test]
fn in_tptp_a_witness_takes_only_what_it_depends_on() {
    assert_eq!(clauses("fof(a, axiom, ![X,Z]: ?[Y]: (p(X) | q(Y,Z)))."), ["p(X) ∨ q(sk1(Z), Z)"]);
}

#[test]
fn naming_keeps_the_clauses_few() {
    let pairs: Vec<String> = (0..60).map(|index| format!("(A{index} & B{index})")).collect();
    assert!(clauses(&pairs.join(" | ")).len() < 150);
    let atoms: Vec<String> = (0..100).map(|index| format!("A{index}")).collect();
    assert!(clauses(&atoms.join(" <-> ")).len() < 1_200);
}

#[test]
fn the_checker_accepts_the_way_to_every_clause() {
    let mut random = fastrand::Rng::with_seed(5);
    let count: usize = (0..600).map(|_| clauses(&crate::testing::random_formula(&mut random, 6, 0)).len()).sum();
    assert!(count > 1_000);
}
