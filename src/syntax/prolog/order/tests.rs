use super::*;
use crate::KnowledgeBase;
use crate::syntax::{ReadOptions, SourceFile, link};

/// The names of the goal that commits and of the open test, or nothing in their place.
fn analysed(program: &str) -> [String; 2] {
    let file = SourceFile::text("a.pl", program);
    let KnowledgeBase { mut bank, problem, .. } =
        KnowledgeBase::read(vec![file], &ReadOptions::default(), &Default::default()).unwrap();
    let query = problem.queries.first();
    let found = analyse_order(&link(&problem, query, &mut bank), query, &[], &bank);
    [found.committing, found.open_test].map(|finding| finding.map_or(String::new(), |finding| finding.name))
}

#[test]
fn a_condition_commits_unless_its_shared_variables_are_ground() {
    let age = "age(ann, 30). n(1). any(_). f(P, A) :- ( age(P, A) -> true ; A = 0 ).";
    for (query, goal) in [
        ("f(ann, A)", "->"),
        ("f(ann, 30)", ""),
        ("n(A), f(ann, A)", ""),
        ("f(ann, A), n(A)", "->"),
        ("any(A), f(ann, A)", "->"),
        ("A = B, n(B), f(ann, A)", ""),
        ("( n(A) ; true ), f(ann, A)", "->"),
        ("append([1], [2], L), member(A, L), f(ann, A)", ""),
        ("append([1], _, L), member(A, L), f(ann, A)", "->"),
        ("( age(ann, _) -> X = 1 ; X = 2 )", ""),
        ("\\+ f(ann, _)", "->"),
        ("( n(N), N > 0 -> X = 1 ; X = 2 )", "->"),
    ] {
        assert_eq!(analysed(&format!("{age} ?- {query}."))[0], goal, "{query}");
    }
}

#[test]
fn a_loss_of_groundness_goes_round_a_recursion() {
    let program = "p(a). p(X) :- q(X). q(X) :- p(Y), r(Y, X). r(a, _). ?- p(X), memberchk(X, [a]).";
    assert_eq!(analysed(program)[0], "memberchk/2");
    assert_eq!(analysed(&program.replace("r(a, _)", "r(a, b)"))[0], "");
}

#[test]
fn only_what_the_query_reaches_counts() {
    assert_eq!(analysed("p(1). one(X) :- p(X), !. ?- p(X).")[0], "");
    assert_eq!(analysed("p(1). one(X) :- p(X), !. ?- one(X).")[0], "!");
    assert_eq!(analysed("var(x). ?- var(X).")[0], "");
}

#[test]
fn a_test_on_an_answer_with_a_variable_is_open() {
    assert_eq!(analysed("likes(_, pizza). ?- likes(X, pizza), X \\= bob.")[1], "\\=");
    assert_eq!(analysed("likes(al, pizza). ?- likes(X, pizza), X \\= bob.")[1], "");
}
