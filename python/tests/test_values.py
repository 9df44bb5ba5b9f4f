from decimal import Decimal
from fractions import Fraction

import pytest
from fol_prove import Compound, KnowledgeBase, LimitError, Skolem, String, Variable

ANY = Variable("_1")


def value(knowledge, query="p(X)"):
    ((found,),) = (answer.values() for answer in knowledge.ask(query).values)
    return found


@pytest.mark.parametrize(
    ("language", "written", "expected"),
    [
        ("prolog", "'Paris'", "Paris"),
        ("prolog", "34", 34),
        ("prolog", "'34'", "34"),
        ("prolog", "-2.5", -2.5),
        ("prolog", "-(3)", Compound("-", (3,))),
        ("prolog", "'_1'", "_1"),
        ("prolog", "'[]'", "[]"),
        ("prolog", "'f(a)'", "f(a)"),
        ("prolog", '"a b"', String("a b")),
        ("prolog", "'\"a b\"'", '"a b"'),
        ("prolog", "[[], [1, a], 2.0]", [[], [1, "a"], 2.0]),
        ("prolog", "[a, b | T]", Compound("[|]", ("a", Compound("[|]", ("b", ANY))))),
        ("prolog", "'1'(A, B, A)", Compound("1", (ANY, Variable("_2"), ANY))),
        ("fol", "Paris", "Paris"),
        ("fol", "f(34, 007, 1.5, 1.50)", Compound("f", (34, "007", 1.5, "1.50"))),
        ("fol", "[a + b]", [Compound("+", ("a", "b"))]),
        ("tptp", "f(1, '1', -1/3, 0.10)", Compound("f", (1, "1", Fraction(-1, 3), Decimal("0.1")))),
        ("tptp", r'"a \"b\" \\n"', String(r'a "b" \n')),
    ],
)
def test_a_term_becomes_the_value_of_its_kind(language, written, expected):
    text = f"cnf(a, axiom, p({written}))." if language == "tptp" else f"p({written})."
    # Unlike `==`, this tells 2.0 from 2, and a string from a name.
    assert repr(value(KnowledgeBase(text, syntax=language))) == repr(expected)


@pytest.mark.parametrize("text", [None, "q(a) :- r(a).", "∃x Q(x).", "fof(a, axiom, q)."])
def test_cells_come_back_as_they_went_in(text):
    cells = ["Paris", "O'Brien", "'a'", '"a"', "34", "1.5", "", " a\n\\", "[]", "_", "é", 34, -(10**30), 0.5]
    knowledge = KnowledgeBase(text, facts={"p": list(enumerate(cells))})
    found = {answer["X"]: answer["Y"] for answer in knowledge.ask("∃X ∃Y p(X, Y)").values}
    assert [found[place] for place in range(len(cells))] == cells


def test_what_has_no_name_is_not_taken_for_a_name():
    outcome = KnowledgeBase("∀x ∃y Mother(y, x).").ask("Mother(y, ann)")
    assert (outcome.answers, outcome.values) == ([{"y": "sk1(ann)"}], [{"y": Skolem("sk1", ("ann",))}])


def test_disjunctive_answers_have_values_too():
    outcome = KnowledgeBase("P(1) ∨ P(2).").ask("P(x)")
    (alternatives,) = outcome.disjunctive_values
    assert outcome.values == [] and sorted(answer["x"] for answer in alternatives) == [1, 2]


def test_large_values():
    assert value(KnowledgeBase("p(X) :- X is 10 ^ 5000.")) == 10**5000
    assert value(KnowledgeBase(f"p({list(range(5000))}).", syntax="prolog")) == list(range(5000))
    term, depth = value(KnowledgeBase(f"p({'s(' * 3000}0{')' * 3000}).", syntax="prolog")), 0
    while term != 0:
        term, depth = term.args[0], depth + 1
    assert depth == 3000
    doubling = "d(0, a). d(N, f(T, T)) :- N > 0, M is N - 1, d(M, T)."
    with pytest.raises(LimitError):
        value(KnowledgeBase(doubling), "d(21, X)")
