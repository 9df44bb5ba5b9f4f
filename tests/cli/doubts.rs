//! How a guess shows in each output, and at the prompt. tests/cases/doubts.toml has the guesses themselves.

use fol_prove::{Error, KnowledgeBase, Options, Status};

use crate::{folder, prove, prove_in};

const CATS: &str = "cat(x) => pet(x). pet(x) => fed(x). cat(Tom).";

#[test]
fn every_format_says_that_the_verdict_hangs_on_a_guess() {
    let text = prove(&["-", "-q", "fed(Tom)"], CATS);
    let lines = "The query does not follow, as read. [checked]\n\
                 It does follow if `x` is a variable. To say so, add `variables x.`\n";
    assert!(text.code == 1 && text.out.contains(lines) && text.err.matches("warning").count() == 1, "{text:?}");
    for format in ["html", "json", "tstp", "dot", "svg"] {
        assert!(
            prove(&["-", "-q", "fed(Tom)", "--format", format], CATS).out.contains("It does follow if"),
            "{format}"
        );
    }
    assert!(prove(&["-", "-q", "fed(Tom)", "--count"], CATS).err.contains("It does follow if"));
    let settled = prove(&["-", "-q", "fed(Tom)"], &format!("{CATS}\nvariables x."));
    assert_eq!((settled.code, &*settled.err), (0, ""));
}

#[test]
fn the_library_has_doubts_and_can_be_strict() {
    let (knowledge, mut options) = (KnowledgeBase::parse(CATS).unwrap(), Options::default());
    let outcome = knowledge.ask("fed(Tom)", &options).unwrap();
    assert_eq!((outcome.status(), outcome.doubts()[0].status), (Status::CounterSatisfiable, Status::Theorem));
    options.strict = true;
    assert!(matches!(knowledge.ask("fed(Tom)", &options), Err(Error::Input(errors)) if errors[0].line == 1));
}

#[test]
fn a_fact_in_another_file_settles_a_letter() {
    let folder = folder(&[("rules.fol", "On(a, b) → Above(a, b)"), ("facts.fol", "On(a, b)")]);
    assert_eq!(prove_in(folder.path(), &["rules.fol", "facts.fol", "-q", "Above(a, b)"]).err, "");
}

#[test]
fn a_guess_in_one_query_is_no_doubt_of_another() {
    let run = prove(&["-", "--format=json"], "Man(al)\n?- Man(Zeus)\n?- Man(al)");
    assert_eq!([0, 1].map(|index| run.json()["results"][index]["doubts"].as_array().unwrap().len()), [1, 0]);
}

#[test]
fn at_the_prompt_a_repeated_query_is_read_as_before() {
    let run = prove(&["repl"], "Man(al)\n?- Man(Zeus)\nGod(Hera)\n?- Man(Zeus)\nhelp\nquit\nP\n");
    assert_eq!(run.out.matches("Query: ∃Zeus Man(Zeus)").count(), 2, "{run:?}");
    assert_eq!((run.out.matches("Added").count(), run.out.matches(":retract").count()), (2, 1));
}

#[test]
fn a_retracted_statement_has_no_part_in_the_other_reading() {
    let run = prove(&["repl"], "cat(Tom)\ncat(x) => pet(x)\n?- pet(Tom)\n:retract 1\n?- pet(Tom)\n");
    assert_eq!(run.out.matches("It does follow if").count(), 1, "{run:?}");
}

#[test]
fn with_no_file_the_question_is_validity() {
    assert!(prove(&["-q", "∃x (D(x) → ∀y D(y))"], "").out.contains("The formula is valid."));
    assert!(prove(&["-q", "a != b", "--unique-names"], "").out.contains("in which different names are different"));
    assert!(prove(&["-q", "P → Q"], "").out.contains("The formula is not valid."));
    assert!(prove(&["-q", "P(x) → P(y)"], "").out.contains("It is not valid if `x` and `y` stand for everything"));
    assert!(prove(&["-"], "P").out.contains("`?- F`"));
}

#[test]
fn no_example_gets_a_warning() {
    let folders = std::fs::read_dir("problems").unwrap().map(|entry| entry.unwrap().path());
    let files = folders.flat_map(|folder| std::fs::read_dir(folder).unwrap()).map(|entry| entry.unwrap().path());
    let problems: Vec<_> = files.filter(|path| path.extension().is_some_and(|suffix| suffix != "model")).collect();
    let warnings = problems.iter().flat_map(|path| KnowledgeBase::open([path]).unwrap().warnings().to_vec());
    assert_eq!(warnings.map(|warning| format!("{warning}\n")).collect::<String>(), "");
    assert!(problems.len() > 60);
}

const HUMANS: &str = "Human(ann)\n∀x (Humans(x) → Mortal(x))\n";

#[test]
fn a_compared_formula_may_settle_a_near_miss() {
    assert_eq!(prove(&["compare", "Humans(bo)", "Humans(bo)", "-"], HUMANS).code, 0);
}

#[test]
fn a_near_miss_is_underlined_once() {
    let run = prove(&["-", "-q", "Mortal(ann)", "-q", "Mortal(bo)"], HUMANS);
    assert!(run.err.contains("<stdin>:2:5") && run.err.matches("close to `Human`").count() == 1, "{run:?}");
    let folder = folder(&[
        ("kb.pl", "parent(ann, bob).\nchild(X, Y) :- parnet(Y, X)."),
        ("case.fol", "Human(ann)\nhuman(bo) → Q"),
        ("query.fol", "Human(ann)\n?- Humans(ann)"),
    ]);
    for args in [&["kb.pl", "-q", "child(X, Y)"][..], &["case.fol"], &["query.fol"]] {
        let run = prove_in(folder.path(), args);
        assert_eq!(run.err.matches("warning").count(), 1, "{run:?}");
    }
}

#[test]
fn a_near_miss_inside_findall_has_both_names() {
    let folder = folder(&[("kb.pl", "parent(ann, bob).\nall(L) :- findall(X, parnet(X, _), L).")]);
    let run = prove_in(folder.path(), &["kb.pl", "-q", "all(L)"]);
    assert!(run.err.contains("`parnet/2`") && run.err.contains("close to `parent`"), "{run:?}");
}

#[test]
fn a_near_miss_is_found_and_settled_across_files_and_tables() {
    let folder = folder(&[
        ("rules.pl", "child(X, Y) :- parents(Y, X)."),
        ("more.pl", "parents(bob, cy)."),
        ("table.csv", "ann,bob\n"),
    ]);
    let args = ["rules.pl", "--facts", "parent=table.csv", "-q", "child(X, Y)"];
    assert!(prove_in(folder.path(), &args).err.contains("close to `parent`"));
    assert_eq!(prove_in(folder.path(), &[&["more.pl"], &args[..]].concat()).err, "");
}

#[test]
fn a_near_miss_comes_and_goes_as_statements_are_added() {
    let mut knowledge = KnowledgeBase::parse("∀x (Humans(x) → Mortal(x))").unwrap();
    let counts = ["Dog(rex)", "Human(ann)", "Human(bo)", "Humans(cy)"].map(|statement| {
        knowledge.add(statement).unwrap();
        knowledge.warnings().len()
    });
    assert_eq!(counts, [0, 1, 1, 0]);
    let run = prove(&["repl"], &format!("{HUMANS}Dog(rex)\n?- Mortal(ann)\n"));
    assert_eq!(run.err.matches("close to `Human`").count(), 1, "{run:?}");
}

#[test]
fn other_notations_are_read_at_the_prompt() {
    let lines = "P v Q\nP -> !?\nQ • ~P?\nFa\n?- ExFx\nForAll(x, Implies(F(x), G(x)))\n?- Implies(F(b), G(b))\n";
    let run = prove(&["repl"], lines);
    assert_eq!(run.out.matches("The query follows").count(), 3, "{run:?}");
    assert!(run.out.contains("so `Fa` is read in that way too"), "{run:?}");
}

#[test]
fn other_notations_are_read_in_a_students_work() {
    for clause in ["~P v Q", "~PvQ", "~P V Q", r"\enot P \eor Q", "Or(Not(P), Q)"] {
        let work = format!("1. P\n2. {clause}\n3. ~Q\n4. Q (1, 2)\n5. _|_ (3, 4)");
        let folder = folder(&[("kb.fol", "P\nP → Q"), ("work.txt", &work)]);
        let run = prove_in(folder.path(), &["grade", "kb.fol", "-q", "Q", "--work", "work.txt"]);
        assert_eq!(run.code, 0, "{run:?}");
    }
}

#[test]
fn an_exercise_is_warned_that_its_query_has_another_notation() {
    let run = prove(&["ground", "-", "-q", "∃xFx"], "Fa");
    assert!(run.err.contains("the earlier `Fa` is read as a proposition"), "{run:?}");
}
