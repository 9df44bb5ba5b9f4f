//! Axiom selection: which statements a search starts with.

use crate::saturate::fixture::Fixture;

/// `P` is common, `T` is the goal's and rare, and `V` is out of reach.
const AXIOMS: &str = "P(a). ¬P(x) ∨ Q(x). ¬P(x) ∨ R(x) ∨ S(x). ¬T(x) ∨ U(x). ¬U(x) ∨ W. V. ?- P(b) ∨ T(b)";

/// Asserts which axioms are selected, in the order of their ranks.
#[track_caller]
fn selects(relevance: &str, expected: &[&str]) {
    let mut fixture = Fixture::new(AXIOMS, &format!(r#""relevance": {{"tolerance": 1.0, {relevance}}}"#));
    let mut axioms = std::mem::take(&mut fixture.clauses);
    axioms.retain(|draft| !draft.lineage.supported);
    axioms.sort_by_key(|draft| draft.lineage.rank);
    assert_eq!(axioms.iter().map(|draft| fixture.written(&draft.literals)).collect::<Vec<_>>(), expected);
}

#[test]
fn sine_follows_the_rarest_symbols_and_those_below_the_generality_threshold() {
    selects(r#""depth": 9"#, &["¬T(x) ∨ U(x)"]);
    selects(r#""depth": 9, "generality": 2"#, &["¬T(x) ∨ U(x)", "¬U(x) ∨ W"]);
}

#[test]
fn the_ranking_puts_first_what_relevant_symbols_make_up_most_of() {
    selects(r#""rank": 3"#, &["¬T(x) ∨ U(x)", "P(a)", "¬P(x) ∨ Q(x)"]);
    selects(r#""rank": 99"#, &["¬T(x) ∨ U(x)", "P(a)", "¬P(x) ∨ Q(x)", "¬P(x) ∨ R(x) ∨ S(x)", "¬U(x) ∨ W"]);
}
