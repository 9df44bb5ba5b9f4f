//! A flag either has an effect, or gets a warning.

use crate::{Run, folder, prove_in};

const FILES: &[(&str, &str)] = &[
    ("kb.fol", "Man(socrates). ∀x (Man(x) → Mortal(f(x))).\n?- ∃x Mortal(x) ∧ Man(socrates)"),
    ("plain.fol", "P(a)."),
    ("a.p", "fof(a, axiom, p(a)). fof(b, conjecture, p(a))."),
    ("a.pl", "n(0). n(s(X)) :- n(X)."),
    ("t.csv", "a,b"),
    ("work.txt", "1. P(a)\n2. ¬P(a)\n3. [] (1, 2)"),
    ("none.jsonl", ""),
];

fn run(command: &str) -> Run {
    prove_in(folder(FILES).path(), &command.split(' ').collect::<Vec<_>>())
}

fn is_called_idle(flag: &str, run: &Run) -> bool {
    let name = flag.split('=').next().unwrap();
    run.err.contains(&format!("warning: {name} does nothing "))
}

#[test]
fn in_each_format_a_flag_changes_the_output_or_gets_a_warning() {
    let exercise = ["text", "json", "latex", "html"];
    for (command, flags, formats) in [
        ("kb.fol", &["--ascii", "--stats"][..], &["text", "json", "csv", "dot", "svg", "html", "latex", "tstp"][..]),
        ("cnf kb.fol", &["--ascii", "--steps"], &["text", "json", "latex", "html", "tptp"]),
        ("models kb.fol --size=2", &["--ascii", "--limit=1", "--count"], &exercise),
        ("models -e P∧Q", &["--ascii", "--limit=1", "--count"], &exercise),
        ("ground kb.fol", &["--ascii", "--limit=1", "--depth=2"], &exercise),
        ("compare P∧Q Q∧P", &["--ascii"], &exercise),
        ("grade plain.fol -q P(a) --work=work.txt", &["--ascii"], &["text", "json", "csv"]),
        ("unify P(x) P(a)", &["--steps", "--strict"], &["text", "json"]),
        ("consequences a.pl --limit=2", &["--trace"], &["text", "json"]),
    ] {
        for format in formats {
            // The time that a search took is no effect of a flag.
            let shown = |run: &Run| {
                let timeless =
                    run.out.split("\"seconds\":").map(|part| part.trim_start_matches(|c| c != ',' && c != '}'));
                let out: String = if run.out.contains("\"seconds\":") { timeless.collect() } else { run.out.clone() };
                (out, run.err.lines().filter(|line| !line.contains("does nothing")).count())
            };
            let without = run(&format!("{command} --format={format}"));
            assert!(without.code < 2 && !without.err.contains("does nothing"), "{command}: {without:?}");
            for flag in flags {
                let with = run(&format!("{command} --format={format} {flag}"));
                assert_eq!(shown(&with) == shown(&without), is_called_idle(flag, &with), "{command} {format} {flag}");
            }
        }
    }
}

#[test]
fn a_flag_is_called_idle_only_where_it_is() {
    for (flag, idle, useful) in [
        ("--facts=q=t.csv", "unify P(x) P(a)", "consequences"),
        ("--syntax=prolog", "compare P Q", "cnf -e p"),
        ("--syntax=prolog", "-q p", "a.pl -q n(0)"),
        ("--encoding=gbk", "cnf -e P", "cnf plain.fol"),
        ("--variables=prolog", "a.p", "a.p -q p(X)"),
        ("--steps", "cnf kb.fol -o /dev/null --format=tstp", "cnf a.p"),
        ("--ascii", "a.p", "a.p --format=text"),
        ("--answers=2", "a.pl -q n(0) --count", "a.pl -q n(X)"),
        ("--proof=none", "kb.fol --count", "kb.fol"),
        ("--decide", "plain.fol", "kb.fol"),
        ("--conjectures-are-questions", "a.p -q p(a)", "a.p"),
        ("--depth=2", "a.pl -q n(0) --engine=sld", "a.pl -q n(0) --engine=sld --trace"),
        ("--depth=2", "kb.fol --engine=resolution --trace", "a.pl -q n(0) --engine=sld --format=svg"),
        ("--depth=2", "ground plain.fol", "ground kb.fol"),
        ("--trace", "plain.fol --engine=models", "kb.fol"),
        ("--threads=2", "kb.fol --engine=resolution", "compare P Q"),
        ("--threads=2", "repl --engine=sld", "repl"),
        ("--limit=all", "consequences plain.fol", "ground plain.fol"),
        ("--limit=0", "models plain.fol --count", "ground kb.fol"),
        ("--time-limit=50", "batch --merge none.jsonl", "unify P(x) P(a)"),
    ] {
        let [idle, useful] = [idle, useful].map(|command| run(&format!("{command} {flag}")));
        assert!(is_called_idle(flag, &idle) && idle.code < 2, "{flag}: {idle:?}");
        assert!(!useful.err.contains("does nothing") && useful.code < 2, "{flag}: {useful:?}");
    }
}

#[test]
fn other_spellings_give_the_same_result() {
    for (released, other) in [
        ("cnf kb.fol --format=tptp", "cnf kb.fol --format=tstp"),
        ("a.p --format=tstp", "a.p --format=tptp"),
        ("ground kb.fol --limit=1000000", "ground kb.fol --limit=all"),
    ] {
        let out = run(released).out;
        assert!(!out.is_empty() && out == run(other).out, "{other}");
    }
}
