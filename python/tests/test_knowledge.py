import doctest
import importlib.metadata
import inspect
import os
import pickle
import signal
import subprocess
import sys
import threading
import typing
from pathlib import Path

import fol_prove
import pytest
from fol_prove import KnowledgeBase

ROOT = Path(__file__).parents[2]
ALPINE = ROOT / "problems/alpine-club/who.fol"
# It has only infinite models, and never saturates.
ENDLESS = "¬R(x, x). R(x, y) ∧ R(y, z) → R(x, z). R(x, f(x)). R(x, y) → R(x, g(x, y)) ∧ R(g(x, y), y). f(g(x, y)) ≠ x ∨ R(y, x)."


def test_the_examples_of_the_docs():
    assert doctest.testmod(fol_prove).failed == 0
    results = doctest.testfile(str(ROOT / "docs/calling.md"), module_relative=False, optionflags=doctest.ELLIPSIS)
    assert results.failed == 0 and results.attempted > 10


def test_an_outcome_has_its_evidence_as_values():
    (outcome,) = KnowledgeBase(files=ALPINE).solve()
    assert (outcome.status, outcome.follows, outcome.checked, outcome.answers) == (
        "Theorem",
        True,
        True,
        [{"x": "mike"}],
    )
    assert outcome.steps[-1].clause == "Answer(mike)"
    assert all(parent < place for place, step in enumerate(outcome.steps) for parent in step.parents)
    assert {statement.file for statement in outcome.statements_used} == {str(ALPINE)}
    assert outcome._repr_html_().startswith("<iframe") and "<script>" not in outcome._repr_html_()
    with pytest.raises(TypeError):
        bool(outcome)


def test_models_doubts_and_disjunctive_answers():
    against, within = KnowledgeBase("P(a) ∨ P(b).").ask("P(a)", decide=True).models
    assert (against.query_holds, within.query_holds) == (False, True)
    assert (against.functions["a"][()],) not in against.predicates["P"]
    assert len(KnowledgeBase("P(a) ∨ P(b).").ask("P(x)").disjunctive_answers[0]) == 2
    knowledge = KnowledgeBase("cat(x) => pet(x). cat(tom).")
    assert knowledge.warnings[0].column == 5 and knowledge.ask("pet(tom)").doubts[0].status == "Theorem"
    with pytest.raises(fol_prove.InputError):
        knowledge.ask("pet(tom)", strict=True)


def test_rows_are_data():
    knowledge = KnowledgeBase(facts={"age": [("O'Brien). p(x", 34), ("7", 7.5), ("", 1)]})
    knowledge.add("adult(P) :- age(P, A), A >= 18.")
    assert knowledge.ask("adult(P)", count=True).count == 1
    assert knowledge.ask("age('7', A)").answers == [{"A": "7.5"}] and not knowledge.ask("age(7, _)").follows
    for rows, error in [
        ([("a",), ("a", "b")], fol_prove.InputError),
        (["ab"], TypeError),
        ([(10**40,)], OverflowError),
        ([(None,)], TypeError),
    ]:
        with pytest.raises(error):
            knowledge.add_facts("p", rows)


def test_the_name_of_a_file_is_not_read_as_statements_in_silence():
    with pytest.warns(fol_prove.InputWarning, match="files='family.pl'"):
        knowledge = KnowledgeBase("family.pl")
    with pytest.warns(fol_prove.InputWarning):
        knowledge.add("more.fol")
    assert [warning.file for warning in knowledge.warnings] == ["<text>", "<added>"]
    with pytest.warns(fol_prove.InputWarning), pytest.raises(fol_prove.InputError):
        KnowledgeBase(str(ALPINE))
    with pytest.raises(TypeError, match="files="):
        KnowledgeBase(ALPINE)
    assert not KnowledgeBase("Rain. Wet.").warnings


def test_a_name_that_its_capital_makes_a_variable_or_a_constant_is_pointed_out():
    knowledge = KnowledgeBase(facts={"city": [("Paris", "fr"), ("Rome", "it")]})
    for query, name, column in [("city(X, y)", "y", 9), ("city(Paris, it)", "Paris", 6)]:
        (warning,) = knowledge.ask(query).warnings
        assert f"`{name}`" in warning.message and warning.column == column
    for query in ["city('Paris', fr)", "city(City, it)", "member(X, [a, b])"]:
        assert not knowledge.ask(query).warnings


def test_errors_have_their_place():
    with pytest.raises(fol_prove.InputError) as caught:
        KnowledgeBase("P(a).\nQ(a) & & R.")
    assert pickle.loads(pickle.dumps(caught.value)).line == 2
    with pytest.raises(fol_prove.UnsupportedError):
        KnowledgeBase("tff(a, conjecture, $less(1, 2)).")
    for options, error in [
        ({"engine": "fast"}, ValueError),
        ({"time_limit": -1}, ValueError),
        ({"depth": 1}, TypeError),
    ]:
        with pytest.raises(error):
            KnowledgeBase().ask("P", **options)


def test_the_type_hints_list_the_options_that_the_prover_has():
    choices = dict(fol_prove._native.choices())
    hints = typing.get_type_hints(fol_prove.Options)
    assert set(choices) - set(hints) == {"syntax", "variables", "trace", "depth"}
    assert set(hints) <= set(choices)
    assert list(typing.get_args(hints["engine"])) == choices["engine"]
    reading = typing.get_type_hints(KnowledgeBase.__init__)
    for name in ["syntax", "variables"]:
        words, _none = typing.get_args(reading[name])
        assert list(typing.get_args(words)) == choices[name]


def test_the_package_has_its_version_and_type_hints_that_resolve():
    assert fol_prove.__version__ == importlib.metadata.version("fol-prove")
    for public in filter(inspect.isclass, map(vars(fol_prove).get, fol_prove.__all__)):
        for part in [public, *filter(inspect.isfunction, vars(public).values())]:
            typing.get_type_hints(part)
    assert typing.get_type_hints(KnowledgeBase.ask)["return"] is fol_prove.Outcome


def test_options_take_values_that_are_natural_in_python():
    knowledge = KnowledgeBase(facts={"p": [(number,) for number in range(150)]})
    assert len(knowledge.ask("p(X)").answers) == 100
    assert len(knowledge.ask("p(X)", answers=None, memory_limit=None, time_limit=0).answers) == 150
    assert knowledge.ask("p(1)", proof=True, time_limit=9.5).steps
    assert not knowledge.ask("p(1)", proof=False).steps


def test_a_panic_is_an_exception():
    outcome = KnowledgeBase("P.").ask("P")
    with pytest.raises(fol_prove.InternalError):
        outcome._part("no such part")
    assert outcome.steps


def test_another_thread_can_run_and_stop_a_search_by_ctrl_c():
    knowledge = KnowledgeBase(ENDLESS)
    assert knowledge.ask("Q", time_limit=0.1).follows is None
    threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        knowledge.ask("Q", time_limit=0)
    assert knowledge.ask("R(a, f(a))").follows


def test_the_exercises():
    assert fol_prove.compare("∀x P(x)", "P(a)").relation == "stronger"
    knowledge = KnowledgeBase("∀x ∃y R(x, y).")
    assert knowledge.clauses() == ["R(x, sk1(x))"]
    assert knowledge.grade("1. R(x, c)", "R(a, a)").fault.kind == "skolem_constant_for_function"
    assert knowledge.grade("1. R(x, f(x))\n2. ¬R(a, y)\n3. □ (1, 2)", "∃y R(a, y)").correct


def test_the_command_is_installed_and_can_start_itself():
    prove = Path(sys.executable).with_name("prove")
    assert "x = mike" in subprocess.run([prove, ALPINE], capture_output=True, text=True, check=True).stdout
    assert subprocess.run([prove, "-q", "P"], capture_output=True, check=False).returncode == 1
    assert "3 ok" in subprocess.run([prove, "batch", ALPINE.parent], capture_output=True, text=True, check=True).stdout
