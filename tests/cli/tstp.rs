//! TSTP output, as other tools need it.

use crate::prove;

fn tstp(problem: &str) -> String {
    prove(&["-", "--format=tstp"], problem).out
}

/// Each formula of a derivation: its name, its formula, and its source.
fn lines(derivation: &str) -> Vec<[&str; 3]> {
    let split = |line: &'_ str| -> Option<[usize; 3]> {
        let role = line.find(", ")?;
        let source = [", inference(", ", introduced(", ", file("]
            .iter()
            .find_map(|mark| line.rfind(mark))
            .unwrap_or(line.len() - 2);
        Some([role, role + 4 + line[role + 2..].find(", ")?, source])
    };
    let formulas = derivation.lines().filter(|line| !line.starts_with('%'));
    formulas
        .map(|line| split(line).map(|[name, start, end]| [&line[4..name], &line[start..end], &line[end..]]).unwrap())
        .collect()
}

#[test]
fn each_step_follows_from_its_parents_and_the_last_is_false() {
    for problem in [
        "fof(a, axiom, ![X]: ?[Y, Z]: r(X, Y, Z)). fof(b, axiom, p(a) | p(b)). fof(q, question, ?[X]: (p(X) & ?[Y, Z]: r(X, Y, Z))).",
        "fof(d, axiom, $distinct(a, b, c)). cnf(e, axiom, X = a | ~p(X)). fof(c, conjecture, ~p(b) & ~p(c)).",
        "fof(a, axiom, p(a) & p(b)). fof(q, question, ?[X]: p(X)).",
    ] {
        let derivation = tstp(problem);
        let steps = lines(&derivation);
        assert_eq!(steps.last().unwrap()[1], "$false", "{derivation}");
        let stated = |role: &str, name: &str| {
            let language = derivation.lines().find(|line| line[4..].starts_with(&format!("{name},"))).unwrap();
            format!("{}({name}, {role}, {}).\n", &language[..3], steps.iter().find(|step| step[0] == name).unwrap()[1])
        };
        for [name, _, source] in steps.iter().filter(|step| step[2].contains("status(thm)")) {
            let parents = source.rsplit_once('[').unwrap().1.trim_end_matches([']', ')', '.']).split(',');
            let premises: String = parents.map(|parent| stated("axiom", parent)).collect();
            assert_eq!(prove(&["-"], &(premises + &stated("conjecture", name))).code, 0, "{name} of {derivation}");
        }
    }
}

#[test]
fn leaves_are_the_input_as_it_was_written() {
    let out = tstp(
        "fof('o#ax', lemma-mine(x, [1,2]), 'o#Man'(s) <= /* a ' note */ $true).\ncnf(2, axiom, ~'o#Man'(V_1) |\n % SZS status No\n q(V_1)).
        fof(apart, axiom, $distinct(a, b)). fof('3', conjecture, q(s)). fof(last, conjecture, [] --> [a != b, r]).",
    );
    for part in [
        "lemma-mine(x, [1,2]), 'o#Man'(s) <= $true, file('<stdin>', 'o#ax')",
        "axiom, ~'o#Man'(V_1) | q(V_1), file('<stdin>', 2)",
        "plain, ~ 'o#Man'(V_1) | q(V_1), inference",
        "$distinct(a, b), file('<stdin>', apart)",
        "conjecture, q(s), file('<stdin>', '3')",
        "conjecture, [] --> [a != b, r], file('<stdin>', last)",
    ] {
        assert!(out.contains(part) && out.matches("SZS status").count() == 1, "{part} in {out}");
    }
}

#[test]
fn a_source_without_a_name_is_given_none() {
    let out = tstp("P(a)\nunknown: Q(a)\n?- P(a) & Q(a)");
    assert!(out.contains("'P'(a), file('<stdin>')).") && out.contains("'Q'(a), file('<stdin>', 'unknown'))."), "{out}");
}

#[test]
fn different_symbols_get_different_names() {
    let out = prove(&["cnf", "-", "--format=tptp"], "p('é'). p('#e9;'). p(p). p('p#1').").out;
    assert_eq!(out.lines().map(|line| &line[14..]).collect::<std::collections::BTreeSet<_>>().len(), 4, "{out}");
}

#[test]
fn each_skolem_symbol_has_a_step_and_each_definition_its_symbol_first() {
    let out = tstp("fof(a, axiom, ![X]: ?[Y, Z]: r(X, Y, Z)). fof(c, conjecture, ?[Y, Z]: r(a, Y, Z)).");
    assert!(
        out.contains(
            "?[Z]: r(X,sk1(X),Z), inference(skolemize,[status(esa),new_symbols(skolem,[sk1]),skolemize(Y,sk1(X))]"
        ),
        "{out}"
    );
    assert!(out.contains("skolemize(Z,sk2(X))"), "{out}");
}

#[test]
fn a_model_has_the_old_roles_or_the_new_one_and_reads_back() {
    let axioms = "fof(a, axiom, p(a) & ~p(f(a))).\n";
    let [old, new] = ["--format=tstp", "--format=tstp9"].map(|format| prove(&["-", format], axioms).out);
    assert!(old.contains("fi_domain") && old.contains("fi_functors") && !old.contains("interpretation"), "{old}");
    assert!(new.contains("fof(model, interpretation,") && !new.contains("fi_"), "{new}");
    for model in [old, new] {
        assert!(tstp(&(model + &axioms.replace("axiom", "conjecture"))).starts_with("% SZS status Theorem"));
    }
    assert!(prove(&["-", "--format=tstp9"], "P(").out.starts_with("% SZS status SyntaxError"));
}

#[test]
fn a_saturation_has_every_axiom_and_says_that_it_is_unchecked() {
    let out = tstp("cnf(a, axiom, s(X) != z). cnf(b, axiom, s(X) != s(Y) | X = Y). cnf(c, axiom, pure(X) | other(X)).");
    assert!(
        out.contains("start Saturation")
            && out.contains("pure(X) | other(X)")
            && out.contains("% This verdict is not checked."),
        "{out}"
    );
}

#[test]
fn an_error_has_one_status_line() {
    for (args, input, status) in [
        (&["-"][..], "fof(a, axiom, p(a).", "SyntaxError"),
        (&["missing.p"], "", "InputError"),
        (&["-"], "include('missing.ax').", "InputError"),
        (&["-"], "fof(a, axiom, p(a).\ninclude('missing.ax').", "SyntaxError"),
        (&["-"], "tff(a, axiom, ![X: cat]: p(X)).", "TypeError"),
        (&["-"], "tff(p, type, p: $i > $o). tff(a, axiom, p).", "TypeError"),
        (&["-"], "tff(s, type, cat: $tType). tff(a, axiom, ![X: cat]: X = a).", "TypeError"),
        (&["-", "-q", "tom = al"], "tff(s, type, cat: $tType). tff(t, type, tom: cat).", "TypeError"),
        (&["-"], "fof(a, axiom, $less(1, 2)).", "Inappropriate"),
        (&["-", "--engine=sld"], "fof(a, axiom, p | q).", "UsageError"),
        (&["-", "--format=tstp"], "P(", "SyntaxError"),
    ] {
        let run = prove(args, input);
        assert_eq!((run.out.split(" for ").next(), run.code), (Some(&*format!("% SZS status {status}")), 2), "{input}");
    }
    assert_eq!(prove(&["-"], "P(").out, "");
}
