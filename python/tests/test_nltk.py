import re

import pytest
from fol_prove import DoubtWarning, InputWarning
from fol_prove.nltk import Mace, MaceCommand, Prover9, Prover9Command
from nltk.inference import TableauProver
from nltk.inference.prover9 import Prover9FatalException, Prover9LimitExceededException
from nltk.sem import Assignment, Expression, Model
from nltk.sem.drt import DrtExpression

read = Expression.fromstring
pytestmark = pytest.mark.filterwarnings("error", "ignore:.*does not mention")


@pytest.mark.parametrize(
    ("goal", "assumptions", "follows"),
    [
        ("mortal(Socrates)", ["all x.(man(x) -> mortal(x))", "man(Socrates)"], True),
        ("exists x.(dog(x) & barks(x))", ["dog(fido)", "barks(rex)"], False),
        ("P | -P", [], True),
        ("walks(john)", [r"(\x.walks(x))(john)"], True),
        ("all y.exists x.sees(x, y)", ["exists x.all y.sees(x, y)"], True),
    ],
)
def test_it_agrees_with_the_tableau_prover(goal, assumptions, follows):
    goal, assumptions = read(goal), [read(assumption).simplify() for assumption in assumptions]
    assert Prover9().prove(goal, assumptions) == TableauProver().prove(goal, assumptions) == follows
    assert Mace().build_model(goal, assumptions) != follows


def test_free_names_are_read_as_prover9_reads_them():
    assert Prover9().prove(read("P(john)"), [read("P(x)")])
    assert not Prover9().prove(read("P(john)"), [read("P(a)")])
    assert not Prover9().prove(read("P(x)"), [read("P(john)")])
    assert not Prover9().prove(read("P(john)"), [read("P(zeus)"), read("true(distinct)")])
    assert Prover9().prove(None, [read("P"), read("-P")])
    assert Prover9().prove(read("exists x.dog(x)"), [DrtExpression.fromstring("([x],[dog(x)])")])
    with pytest.raises(ValueError, match="first-order"):
        Prover9().prove(read("all P.P(john)"))


def test_commands_keep_a_proof_and_a_valuation():
    command = Prover9Command(read("Q(a)"), [read("all x.(P(x) -> Q(x))")])
    assert not command.prove()
    command.add_assumptions([read("P(a)")])
    assert command.prove() and "R[" in command.proof()
    goal, assumptions = read("exists y.all x.loves(x, y)"), [read("all x.exists y.loves(x, y)"), read("man(john)")]
    builder = MaceCommand(goal, assumptions)
    assert builder.build_model()
    model = Model(builder.valuation.domain, builder.valuation)
    assert [model.satisfy(formula, Assignment(model.domain)) for formula in [*assumptions, goal]] == [True, True, False]
    with pytest.warns(DoubtWarning, match="there may be one"):
        assert not Mace(end_size=1).build_model(goal, assumptions)


def test_a_valuation_has_truth_values_and_the_whole_domain():
    assumptions = [read(text) for text in ["P", "P -> -Q", "owl(c1)", "exists x.-owl(x)", "-exists x.emu(x)"]]
    builder = MaceCommand(None, assumptions)
    assert builder.build_model()
    valuation = builder.valuation
    assert valuation["P"] is True and valuation["Q"] is False and valuation["emu"] == set()
    model = Model(valuation.domain, valuation)
    assert all(model.satisfy(formula, Assignment(model.domain)) is True for formula in assumptions)


def test_unknown_is_not_no():
    order = [
        "-R(x, x)",
        "R(x, y) & R(y, z) -> R(x, z)",
        "R(x, next(x))",
        "R(x, y) -> (R(x, mid(x, y)) & R(mid(x, y), y))",
        "next(mid(x, y)) != x | R(y, x)",
    ]
    with pytest.raises(Prover9LimitExceededException):
        Prover9(timeout=0.1).prove(read("Q"), [read(axiom) for axiom in order])


def test_equals_may_be_substituted_which_the_tableau_prover_misses():
    assert Prover9().prove(read("happy(bob)"), [read("(ann = bob)"), read("happy(ann)")])


@pytest.mark.parametrize("run", [Prover9().prove, Mace().build_model])
@pytest.mark.parametrize(
    ("goal", "assumptions", "name"),
    [
        ("Likes(john, tea)", ["Likes(john)"], "Likes"),
        (None, ["Likes(john, tea)", "Likes(john)"], "Likes"),
        ("Likes(john) & Likes(john, tea)", [], "Likes"),
        ("Drinks(john, Tea)", ["Tea(sencha)"], "Tea"),
        ("Rain", ["Rain(today)"], "Rain"),
        ("Rain", ["Likes(john, Rain)"], "Rain"),
        ("Old(father(john))", ["father(john)"], "father"),
        ("father(john) = father", [], "father"),
        ("P(x)", ["x"], "x"),
    ],
)
def test_a_clash_of_symbols_stops_it_as_it_stops_prover9(run, goal, assumptions, name):
    with pytest.raises(Prover9FatalException, match=f"`{name}` is a .* but a "):
        run(goal and read(goal), [read(assumption) for assumption in assumptions])


def test_a_bound_variable_clashes_with_nothing():
    assert Prover9().prove(read("P(a) & wet(paris)"), [read("all P.wet(P)"), read("all a.P(a)")])
    assert Prover9().prove(read("all v.(v = v | P(v))"))


@pytest.mark.parametrize("run", [Prover9().prove, Mace().build_model])
@pytest.mark.parametrize(
    ("goal", "assumptions", "message"),
    [
        ("man(bo)", ["man(bo)", "Man(al)"], r"assumption 2, `Man\(al\)`: `Man` differs .* `man` in assumption 1"),
        ("mortl(bo)", ["mortal(bo)"], "the goal, .*did you mean `mortal`"),
        (None, ["exists x.(man(x) -> tall(x))"], "assumption 1, .*`∃` over `→`"),
        ("P(a)", ["P(a)", "¬P(a)"], "assumption 2, .*`¬P` is read as one name"),
    ],
)
def test_warnings_reach_the_caller(run, goal, assumptions, message):
    with pytest.warns(InputWarning) as heard:
        run(goal and read(goal), [read(assumption) for assumption in assumptions])
    assert sum(bool(re.search(message, str(warning.message))) for warning in heard) == 1
    assert {warning.filename for warning in heard} == {__file__}


def test_doubts_reach_the_caller():
    with pytest.warns(DoubtWarning, match="different names denote different things"):
        assert not Prover9().prove(read("ann != bo"), [read("likes(ann, bo)")])


def test_the_truth_values_of_prover9():
    assert Prover9().prove(read("$T & -$F"))
