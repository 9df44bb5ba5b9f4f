//! Each generating rule: premises, and exactly the conclusions of the last with all.

use super::{MAX_UNIT_STEPS, Triggers};
use crate::saturate::clauses::draft::Action::{self, *};
use crate::saturate::clauses::draft::Draft;
use crate::saturate::completeness::Loss;
use crate::saturate::fixture::Fixture;
use crate::saturate::splitting::partition;

const MAXIMAL: &str = r#""selection": "maximal""#;
const ALL: &str = r#""selection": "all""#;

/// Asserts what one `rule` concludes from the last of the `premises` with all of them.
#[track_caller]
fn gives(premises: &str, settings: &str, rule: Action, expected: &[&str]) {
    let mut fixture = Fixture::new(premises, settings);
    let slot = fixture.activate_next();
    let mut inferences = Vec::new();
    for index in fixture.active[slot].eligible.literals.clone() {
        fixture.generator().inferences(slot, index as usize, &mut inferences);
    }
    let mut draft = Draft::default();
    let mut found = Vec::new();
    for inference in inferences.into_iter().filter(|inference| inference.action == rule) {
        if fixture.generator().infer(inference, &mut draft) {
            found.push(fixture.written(&draft.literals));
        }
    }
    found.sort();
    assert_eq!(found, expected, "{premises}");
}

#[test]
fn resolution() {
    gives("P(a). P(f(b)). ¬P(x) ∨ Q(x).", "", Resolution, &["Q(a)", "Q(f(b))"]);
    gives("P(x, a). ¬P(b, x).", "", Resolution, &["□"]);
    gives("P(x, f(x)). ¬P(y, y).", "", Resolution, &[]);
    gives("¬P(x) ∨ P(f(x)).", ALL, Resolution, &["¬P(x) ∨ P(f(f(x)))"]);
}

#[test]
fn resolution_is_only_on_selected_or_maximal_literals() {
    gives("¬Q(f(a)). ¬P(x) ∨ Q(f(x)).", "", Resolution, &[]);
    gives("¬Q(f(a)). ¬P(x) ∨ Q(f(x)).", MAXIMAL, Resolution, &["¬P(a)"]);
    gives("P(a). ¬P(x) ∨ Q(f(x)).", MAXIMAL, Resolution, &[]);
    // Both literals are maximal until the unifier is known.
    gives("¬P(a, f(a)). P(x, y) ∨ P(y, x).", MAXIMAL, Resolution, &[]);
    gives("¬P(f(a), a). P(x, y) ∨ P(y, x).", MAXIMAL, Resolution, &["P(a, f(a))", "P(a, f(a))"]);
}

#[test]
fn with_signs_reversed_heads_are_selected_and_negative_literals_factor() {
    let reversed = r#""reversed": true"#;
    gives("P(a). ¬P(x) ∨ Q(x).", reversed, Resolution, &[]);
    gives("¬Q(a). ¬P(f(x)) ∨ Q(x).", reversed, Resolution, &["¬P(f(a))"]);
    gives("¬P(x, a) ∨ ¬P(b, y).", reversed, Factoring, &["¬P(b, a)"]);
    gives("P(x, a) ∨ P(b, y).", reversed, Factoring, &[]);
    gives("f(x) = a ∨ f(y) = b.", reversed, EqualityFactoring, &["f(x) = a ∨ b ≠ a"]);
}

#[test]
fn unit_resulting_resolution_can_replace_all_but_unit_conflicts() {
    let instead = r#""unit_resulting": "instead""#;
    gives("¬P(x) ∨ Q(x). ¬P(f(x)). P(y).", instead, Resolution, &["□"]);
    gives("P(a). ¬P(x) ∨ Q(x).", instead, Resolution, &[]);
}

#[test]
fn factoring() {
    gives("P(x, a) ∨ P(b, y).", "", Factoring, &["P(b, a)"]);
    gives("P(x) ∨ P(f(x)).", ALL, Factoring, &[]);
    gives("¬P(x) ∨ ¬P(a).", "", Factoring, &[]);
    gives("¬P(x) ∨ ¬P(a).", ALL, Factoring, &["¬P(a)"]);
}

#[test]
fn superposition() {
    gives("f(a) = a. P(f(x), x).", "", Superposition, &["P(a, a)"]);
    gives("P(f(x), f(x)). f(a) = a ∨ b = a.", "", Superposition, &["P(a, a) ∨ b = a", "a = a ∨ b = a ∨ b = a"]);
    gives("f(f(x)) = g(x).", "", Superposition, &["f(g(x)) = g(f(x))", "g(x) = g(x)"]);
}

#[test]
fn superposition_goes_from_and_into_greater_sides_and_into_no_variable() {
    gives("f(a) = a. P(a, x).", "", Superposition, &[]);
    gives("f(a) = a. g(g(x)) ≠ f(x).", "", Superposition, &[]);
    gives("f(x, y) = f(y, x). P(f(a, g(a))).", "", Superposition, &[]);
    gives("f(x, y) = f(y, x). P(f(g(a), a)).", "", Superposition, &["P(f(a, g(a)))", "P(f(a, g(a)))"]);
}

#[test]
fn equality_resolution() {
    gives("f(x, a) ≠ f(b, y) ∨ P(x, y).", "", EqualityResolution, &["P(b, a)"]);
    gives("f(x) ≠ x ∨ P(x).", "", EqualityResolution, &[]);
}

#[test]
fn equality_factoring() {
    gives("f(x) = a ∨ f(y) = b.", "", EqualityFactoring, &["f(x) = a ∨ b ≠ a"]);
    gives("f(a) = a ∨ g(a) = a.", "", EqualityFactoring, &[]);
}

#[test]
fn selecting_a_positive_literal_loses_completeness() {
    for (settings, loss) in [("", None), (r#""selection": "best""#, Some(Loss::PositiveSelection))] {
        assert_eq!(Fixture::new("¬P(x) ∨ Q(f(x)). R.", settings).space.completeness.loss(), loss);
    }
}

#[test]
fn instantiation_by_triggers() {
    for (premises, expected) in [
        ("x = y ∨ ¬Sub(x, y) ∨ ¬Sub(y, x). a ≠ b.", "¬Sub(a, b) ∨ ¬Sub(b, a)"),
        ("¬P(x) ∨ f(x) = x. ¬Q(f(a)).", "¬P(a) ∨ f(a) = a"),
        ("¬R(x, y) ∨ ¬R(y, z) ∨ R(x, z). R(a, b). ¬R(a, c).", "¬R(b, c)"),
    ] {
        let mut fixture = Fixture::new(premises, r#""triggers": "terms""#);
        let slot = fixture.activate_next();
        let triggers = &mut Triggers::default();
        for earlier in 0..slot {
            fixture.generator().index_triggers(triggers, earlier);
        }
        let mut found = Vec::new();
        for candidate in fixture.generator().matches(triggers, slot) {
            fixture.generator().instantiate(triggers, candidate, &mut { MAX_UNIT_STEPS }, &mut found);
        }
        assert_eq!(found.iter().map(|draft| fixture.written(&draft.literals)).collect::<Vec<_>>(), [expected]);
    }
}

#[test]
fn unit_resulting_resolution() {
    const TRANSITIVE: &str = "¬R(x, y) ∨ ¬R(y, z) ∨ R(x, z).";
    for (premises, expected) in [
        (format!("{TRANSITIVE} R(a, b). R(b, c)."), &["R(a, c)"][..]),
        (format!("{TRANSITIVE} R(a, b). ¬R(a, c)."), &["¬R(b, c)"]),
        (format!("R(a, b). R(b, c). ¬R(a, d). {TRANSITIVE}"), &["R(a, c)", "¬R(b, d)"]),
        (format!("{TRANSITIVE} R(a, b). R(b, c). R(d, e)."), &[]),
    ] {
        let mut fixture = Fixture::new(&premises, r#""unit_resulting": "also""#);
        let slot = fixture.activate_next();
        let mut found = Vec::new();
        for nucleus in fixture.generator().nuclei(slot) {
            fixture.generator().unit_results(slot, nucleus, &mut { MAX_UNIT_STEPS }, &mut found);
        }
        let mut written: Vec<String> = found.iter().map(|draft| fixture.written(&draft.literals)).collect();
        written.sort();
        assert_eq!(written, expected, "{premises}");
    }
}

#[test]
fn splitting() {
    let mut fixture = Fixture::new("P(x) ∨ Q(y) ∨ R(x, z) ∨ S(a) ∨ P(z).", "");
    let components = partition(&fixture.space.terms, &fixture.clauses[0].literals);
    let written: Vec<String> = components.iter().map(|component| fixture.written(component)).collect();
    assert_eq!(written, ["P(x) ∨ R(x, y) ∨ P(y)", "Q(x)", "S(a)"]);
}
