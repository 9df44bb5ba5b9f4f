//! `prove models` on typed problems: only the elements and entries that the sorts allow are counted.

use crate::prove;

const GROUPS: &str =
    "tff(g, type, g: $tType). tff(e, type, e: g). tff(m, type, m: (g * g) > g). tff(i, type, i: g > g).
tff(a, axiom, ![X: g, Y: g, Z: g]: m(m(X, Y), Z) = m(X, m(Y, Z))).
tff(b, axiom, ![X: g]: (m(e, X) = X & m(i(X), X) = e)).";
const PETS: &str = "tff(c, type, cat: $tType). tff(d, type, dog: $tType).";

fn count(problem: &str, flags: &[&str]) -> String {
    prove(&[&["models", "-", "--syntax=tptp", "--count", "--time-limit=120"], flags].concat(), problem).out
}

/// The numbers are those of groups, of mappings between two sets, of bipartite graphs, and of ways to share elements.
#[test]
fn models_are_counted_up_to_a_renaming_within_each_sort() {
    let relation = "tff(r, type, r: (cat * dog) > $o). tff(a, axiom, ![X: cat, Y: dog]: (r(X, Y) | ~r(X, Y))).";
    for (problem, counts) in [
        (GROUPS.to_owned(), &[1, 1, 1, 2][..]),
        (format!("{PETS} tff(f, type, rival: cat > dog)."), &[0, 1, 2, 4, 6]),
        (format!("{PETS} {relation}"), &[0, 2, 6, 15]),
        (format!("{PETS} tff(b, type, bird: $tType)."), &[0, 0, 1, 3, 6]),
    ] {
        for (size, expected) in (1..).zip(counts) {
            assert_eq!(count(&problem, &[&format!("--size={size}")]), format!("{expected}\n"), "{problem} {size}");
        }
    }
}

#[test]
fn the_smallest_model_may_have_sorts_of_different_sizes() {
    let problem = format!(
        "{PETS} tff(t, type, tom: cat). tff(r, type, rex: dog). tff(s, type, spot: dog).
        tff(a, axiom, ![X: cat]: X = tom)."
    );
    let run = prove(&["models", "-", "--syntax=tptp", "--unique-names", "--format=json"], &problem);
    assert_eq!((run.json()["size"].as_u64(), run.json()["count"].as_u64()), (Some(3), Some(1)), "{run:?}");
}
