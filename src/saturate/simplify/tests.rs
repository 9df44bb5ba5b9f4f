//! Each simplification rule: active clauses, and exactly what they make of the last clause, or it of them.

use super::Redundancy::{self, *};
use super::subsumption::Subsumption;
use crate::saturate::clauses::draft::Action;
use crate::saturate::completeness::Loss;
use crate::saturate::fixture::Fixture;
use crate::saturate::strategy::SimplifyBy;

/// Asserts what simplification makes of the last clause, which counts as derived. Returns any loss of completeness.
#[track_caller]
fn becomes(premises: &str, settings: &str, expected: Result<&str, Redundancy>) -> Option<Loss> {
    let mut fixture = Fixture::new(premises, settings);
    let mut draft = fixture.clauses.pop().unwrap();
    draft.history[0].action = Action::Copy;
    let outcome = fixture.simplifier().simplify(&mut draft, SimplifyBy::All);
    if fixture.strategy.condensation {
        fixture.simplifier().condense(&mut draft);
    }
    assert_eq!(outcome.map(|()| fixture.written(&draft.literals)), expected.map(String::from), "{premises}");
    fixture.space.completeness.loss()
}

#[test]
fn tidying() {
    becomes("f(a) = a. P(f(a)) ∨ P(a) ∨ f(a) ≠ a.", "", Ok("P(a)"));
    becomes("f(a) = a. P(f(a)) ∨ ¬P(a).", "", Err(Tautology));
    becomes("a = b ∨ b = a.", "", Ok("a = b"));
    becomes("distinct a, b. a = b ∨ P(a).", "", Ok("P(a)"));
    becomes("distinct a, b. c = d. a ≠ b ∨ P(a).", "", Err(Tautology));
}

#[test]
fn demodulation() {
    becomes("f(x) = x. g(a) = a. P(f(g(f(a))), g(y)).", "", Ok("P(a, g(x))"));
    becomes("f(x, y) = f(y, x). P(f(g(a), a), f(x, y)).", "", Ok("P(f(a, g(a)), f(x, y))"));
    becomes("f(x) = x ∨ Q. P(f(a)).", "", Ok("P(f(a))"));
}

#[test]
fn demodulation_at_the_top_of_a_unit_needs_a_smaller_or_more_general_equation() {
    becomes("P(a, b). f(x) = b. f(x) = a.", "", Ok("f(x) = a"));
    becomes("P(a, b). f(x) = a. f(x) = b.", "", Ok("a = b"));
    becomes("P(a, b). f(x) = b. f(b) = a.", "", Ok("b = a"));
}

#[test]
fn subsumption() {
    becomes("Q(b). P(x). P(a) ∨ R.", "", Err(Subsumed(1)));
    becomes("P(x) ∨ Q(x). R ∨ Q(a) ∨ P(a).", "", Err(Subsumed(0)));
    becomes("P(x) ∨ Q(x). Q(a) ∨ P(b).", "", Ok("Q(a) ∨ P(b)"));
    becomes("P(x) ∨ P(y). P(a) ∨ R.", "", Ok("P(a) ∨ R"));
    becomes("f(x, y) = f(y, x). g(f(x, y)) = g(f(y, x)).", "", Err(Subsumed(0)));
}

#[test]
fn subsumption_resolution() {
    becomes("P(x). ¬P(a) ∨ R.", "", Ok("R"));
    becomes("P(x) ∨ Q(x). ¬P(a) ∨ Q(a) ∨ R.", "", Ok("Q(a) ∨ R"));
    becomes("P(a). ¬P(x) ∨ R.", "", Ok("¬P(x) ∨ R"));
    becomes("P(x). ¬P(a) ∨ R.", r#""cutting": false"#, Ok("¬P(a) ∨ R"));
}

#[test]
fn condensation() {
    becomes("P(x) ∨ P(a).", r#""condensation": true"#, Ok("P(a)"));
    becomes("R(x, y) ∨ R(y, x).", r#""condensation": true"#, Ok("R(x, y) ∨ R(y, x)"));
}

#[test]
fn the_incomplete_rules_say_that_they_are() {
    let inline = r#""inline_variables": true"#;
    assert_eq!(becomes("x ≠ f(y) ∨ P(x).", inline, Ok("P(f(x))")), Some(Loss::InlinedVariable));
    assert_eq!(becomes("x ≠ f(x) ∨ P(x).", inline, Ok("x ≠ f(x) ∨ P(x)")), None);
    let sums = "x + y = y + x. (x + y) + z = x + (y + z). x + (y + (z + u)) = u + (z + (y + x)).";
    assert_eq!(becomes(sums, r#""drop_ac_tautologies": true"#, Err(Abandoned)), Some(Loss::AcTautology));
}

#[test]
fn ground_joinability() {
    let sums = "x + y = y + x. (x + y) + z = x + (y + z). x + (y + z) = y + (x + z).";
    for (equation, expected) in [
        ("x + (y + (z + u)) = z + (x + (u + y)).", true),
        ("f(x + y, z + x) = f(y + x, x + z).", true),
        ("f(x, y) = f(y, x).", false),
        ("x + (y + x) = y + (x + y).", false),
    ] {
        let mut fixture = Fixture::new(&format!("{sums} {equation}"), r#""ground_joining": true"#);
        let draft = fixture.clauses.pop().unwrap();
        assert_eq!(fixture.simplifier().is_ground_joinable(&draft), expected, "{equation}");
        assert_eq!(fixture.space.completeness.loss(), expected.then_some(Loss::GroundJoinable));
    }
}

#[test]
fn backward_simplification() {
    let mut fixture = Fixture::new("P(a) ∨ Q. Q ∨ ¬P(b). Q ∨ R. P(x).", "");
    let slot = fixture.activate_next();
    assert_eq!(fixture.simplifier().subsumption_victims(slot), [(0, Subsumption::Subsumes), (1, Subsumption::Cuts(1))]);
    let mut fixture = Fixture::new("P(f(g(a))). P(f(x)). g(f(g(x))) ≠ a ∨ Q. f(g(x)) = x.", "");
    let slot = fixture.activate_next();
    assert_eq!(fixture.simplifier().rewriting_victims(slot), [0, 2]);
}
