"""NLTK's own classes after `install`. They are imported before it is called."""

import functools
import operator

import fol_prove.nltk
import nltk
import pytest
from nltk.inference.discourse import DiscourseTester, ReadingCommand
from nltk.inference.nonmonotonic import ClosedDomainProver, ClosedWorldProver, UniqueNamesProver
from nltk.inference.prover9 import Prover9FatalException
from nltk.sem.drt import DrtExpression

read = nltk.Expression.fromstring
pytestmark = pytest.mark.filterwarnings("ignore::fol_prove.InputWarning", "ignore::fol_prove.DoubtWarning")


@pytest.fixture(autouse=True)
def installed():
    fol_prove.nltk.install()


class Formulas(ReadingCommand):
    """Each sentence is a formula, so no grammar has to be downloaded."""

    def parse_to_readings(self, sentence):
        return [read(sentence)]

    def combine_readings(self, readings):
        return functools.reduce(operator.and_, readings)

    def to_fol(self, expression):
        return expression


def test_equiv():
    assert read("-exists x.owl(x)").equiv(read("all y.-owl(y)"))
    assert not read("exists x.owl(x)").equiv(read("all y.owl(y)"))
    assert DrtExpression.fromstring("([x],[owl(x), old(x)])").equiv(DrtExpression.fromstring("([y],[old(y), owl(y)])"))
    with pytest.raises(Prover9FatalException):
        read("owl(al)").equiv(read("owl(al, bo)"))


@pytest.mark.parametrize(
    ("decorator", "goal", "assumptions"),
    [
        (ClosedDomainProver, "hoots(al)", ["owl(al)", "exists x.hoots(x)"]),
        (UniqueNamesProver, "al != bo", ["owl(al)", "owl(bo)"]),
        (ClosedWorldProver, "-owl(bo)", ["owl(al)", "al != bo"]),
    ],
)
def test_the_nonmonotonic_provers(decorator, goal, assumptions):
    command = nltk.Prover9Command(read(goal), [read(assumption) for assumption in assumptions])
    assert not command.prove()
    closed = decorator(command)
    assert closed.prove() and "[checked]" in closed.proof()


def test_the_discourse_tester(capsys):
    tester = DiscourseTester(["owl(al)", "all x.(owl(x) -> bird(x))"], Formulas())
    tester.models()
    assert "Consistent discourse" in capsys.readouterr().out
    tester.add_sentence("bird(al)", informchk=True)
    assert "Not informative" in capsys.readouterr().out
    tester.add_sentence("-exists x.bird(x)", consistchk=True)
    assert "Inconsistent discourse" in capsys.readouterr().out


def test_code_that_was_written_for_prover9_runs(capsys):
    prover = nltk.Prover9()
    prover.config_prover9("/opt/prover9/bin")
    assert prover.prove(read("P | -P"))
    for classes in [nltk, fol_prove.nltk]:
        command = classes.MaceCommand(read("Q"), [read("exists x.P(x)")])
        assert command.build_model() and command.valuation["Q"] is False
        command.print_assumptions(output_format="Prover9")
        assert capsys.readouterr().out == "exists x P(x)\n"
