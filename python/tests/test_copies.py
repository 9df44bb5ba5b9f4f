import copy
import pickle
import subprocess
import sys

import fol_prove
import pytest
from fol_prove import KnowledgeBase


def pickled(original):
    return pickle.loads(pickle.dumps(original))


each_way = pytest.mark.parametrize("copied", [copy.copy, copy.deepcopy, pickled])


def names(knowledge):
    return sorted(answer["X"] for answer in knowledge.ask("p(X, _)").values)


@each_way
def test_a_copy_and_its_original_go_their_own_ways(copied):
    rows = [{"name": "a", "size": 1}]
    original = KnowledgeBase("p(X, 0) :- q(X).", facts={"p": rows})
    assert names(original) == ["a"]
    original.add("q(b).")
    with pytest.raises(fol_prove.InputError):
        original.add("q(never). q(")
    rows[0]["name"] = "changed"
    twin = copied(original)
    twin.add_facts("p", [{"size": 2, "name": "c"}])
    original.add("q(d).")
    assert names(original) == names(copied(original)) == ["a", "b", "d"]
    assert names(twin) == names(copied(twin)) == ["a", "b", "c"]


@each_way
def test_a_copy_reads_as_its_original_does(copied):
    assert not copied(KnowledgeBase("P(x).", variables="bound")).ask("P(a)").follows
    original = KnowledgeBase("cat(x) => pet(x). cat(tom).")
    with pytest.warns(fol_prove.InputWarning):
        original.add_facts("age", [("tom", 3.0)])
    twin = copied(original)
    assert twin.warnings == original.warnings and len(twin.warnings) == 2
    assert twin.ask("pet(tom)").doubts == original.ask("pet(tom)").doubts != []


@each_way
def test_a_copy_does_not_need_the_files(copied, tmp_path):
    path = tmp_path / "facts.pl"
    path.write_bytes("p(é, 1).".encode("utf-16"))
    original = KnowledgeBase(files=path)
    path.unlink()
    twin = copied(original)
    assert names(twin) == ["é"] and twin.ask("p(é, 1)").statements_used[0].file == str(path)


def test_a_pickle_notices_a_change_to_an_included_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "main.p").write_text("include('more.ax').")
    (tmp_path / "more.ax").write_text("fof(a, axiom, p).")
    saved = pickle.dumps(KnowledgeBase(files="main.p"))
    monkeypatch.chdir(tmp_path.parent)
    assert pickle.loads(saved).ask("p").follows
    (tmp_path / "more.ax").write_text("fof(a, axiom, ~p).")
    with pytest.raises(fol_prove.Error, match="more.ax has changed"):
        pickle.loads(saved)


@each_way
@pytest.mark.parametrize("query", ["P(x)", "P(b)", "Q(x)"])
def test_a_copy_of_an_outcome_has_every_part(copied, query):
    original = KnowledgeBase("P([1, a]). Q(a) ∨ Q(b).").ask(query)
    twin = copied(copied(original))
    for name in dir(original):
        if not name.startswith("_"):
            ours, theirs = getattr(original, name), getattr(twin, name)
            assert ours() == theirs() if callable(ours) else ours == theirs
    assert str(twin) == str(original)


def test_an_outcome_with_a_deep_value_can_be_pickled():
    outcome = KnowledgeBase(f"p({'s(' * 2000}0{')' * 2000}).", syntax="prolog").ask("p(X)", proof=False)
    assert outcome.values[0]["X"].name == pickled(outcome).values[0]["X"].name == "s"


def test_pickles_cross_between_processes():
    script = "import pickle, sys; pickle.dump(pickle.load(sys.stdin.buffer).compare('P(a)', 'Q'), sys.stdout.buffer)"
    knowledge = pickle.dumps(KnowledgeBase("P(x) → Q."))
    result = subprocess.run([sys.executable, "-c", script], input=knowledge, capture_output=True, check=True)
    comparison = pickle.loads(result.stdout)
    assert comparison.relation == "stronger" and comparison.second_from_first.steps
