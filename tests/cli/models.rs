//! Finite models: how they are printed, read back by `prove eval`, and counted by `prove models`.

use crate::{prove, require, with_enough_time};

const GROUPS: &str = "problems/mathematics/right-identity.fol";

#[test]
fn a_countermodel_names_its_witness_and_reads_back() {
    let name = "problems/mathematics/groups-need-not-commute.fol";
    let text = prove(&[name], "").out;
    assert!(text.contains("fails for x = e1, y = e2: e1 * e2 = e3, but e2 * e1 = e4."), "{text}");
    let values = prove(&["eval", "-", name], text.split_once("is false:\n").unwrap().1).out;
    assert_eq!(values.lines().map(|line| line.starts_with("true")).collect::<Vec<_>>(), [true, true, true, false]);
    let text = prove(&["-q", "P → Q"], "").out;
    assert!(
        !text.contains("domain")
            && prove(&["eval", "-", "-e", "P ∧ ¬Q"], text.split_once("is false:\n").unwrap().1).code == 0
    );
    assert!(prove(&["-", "-q", "¬P", "--decide"], "P").out.contains("the query, assumed"));
}

#[test]
fn eval_reads_the_models_that_are_printed() {
    for text in ["a ≠ b ∧ a * b = a⁻¹ ∧ a < b ∧ b ∉ a ∧ -1 < a", "Temp(-1, 2.5) ∧ a - (-1) = -a ∧ x'(a-b) ∧ a⁻¹ ≥ a"]
    {
        let model = prove(&["-"], text).out.split_once("A model:").unwrap().1.to_owned();
        let folder = crate::folder(&[("kb.fol", text), ("kb.model", &model)]);
        let run = crate::prove_in(folder.path(), &["eval", "kb.model", "kb.fol"]);
        assert!(run.code == 0 && run.out.starts_with("true"), "{model} {run:?}");
    }
}

/// The numbers are those of groups, semigroups, binary relations, partial orders and mappings.
#[test]
fn models_are_counted_up_to_isomorphism() {
    let order = "R(x, x) ∧ (R(x, y) ∧ R(y, x) → x = y) ∧ (R(x, y) ∧ R(y, z) → R(x, z))";
    for (theory, counts) in [
        (&[GROUPS][..], &[1, 1, 1, 2, 1, 2, 1, 5][..]),
        (&["-e", "(x * y) * z = x * (y * z)"], &[1, 5, 24]),
        (&["-e", "R(x, y) ∨ ¬R(x, y)"], &[2, 10, 104]),
        (&["-e", order], &[1, 2, 5, 16]),
        (&["-e", "∀x ∃y f(x) = y"], &[1, 3, 7, 19]),
        (&["-e", "∃x ∃y x ≠ y"], &[0, 1, 1]),
    ] {
        for (size, count) in (1..).zip(counts) {
            let run =
                prove(&[&["models", "--count", "--time-limit=120", &format!("--size={size}")], theory].concat(), "");
            assert_eq!(run.out, format!("{count}\n"), "{theory:?} {size}");
        }
    }
    assert_eq!(prove(&["models", "-e", "P ∨ Q ∨ R", "--count"], "").out, "7\n");
    with_enough_time(|limit| {
        let cut = prove(&["models", "-e", "R(x, y) ∨ ¬R(x, y)", "--size=9", "--count", limit], "");
        require(cut.code == 3 && cut.out.contains("there may be more"), &cut)
    });
}

#[test]
fn models_interpret_the_symbols_of_the_query_too() {
    assert_eq!(prove(&["models", "-", "--count", "--size", "1"], "P.\n?- Q.").out, "2\n");
}
