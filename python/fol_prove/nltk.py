"""In place of `Prover9` and `Mace` in `nltk.inference`, with nothing else to install or configure.

Import the classes from here, or call `install` to make NLTK's own classes do the same.

As in Prover9, a free name that begins with one of `u` to `z` is universal if NLTK takes it for a variable, and any other
is a constant. Each warning about the formulas is issued as an `InputWarning`, and each doubt as a `DoubtWarning`.
"""

import itertools
from collections.abc import Sequence

from nltk.inference import api, mace, prover9
from nltk.sem import Valuation, logic

from . import Model, Outcome
from ._errors import DoubtWarning, warn
from ._nltk_question import Question

_DEFAULT_TIMEOUT = 60
#: The exit status of Prover9 when its time is up.
_MAX_SECONDS = 4


class Prover(prover9.Prover9):
    """`timeout` is in seconds, and 0 is none. Where it runs out, `Prover9LimitExceededException` is raised."""

    def __init__(self, timeout: float = _DEFAULT_TIMEOUT) -> None:
        self._timeout = timeout

    def config_prover9(self, binary_location: str | None, verbose: bool = False) -> None:
        """Does nothing, as no program has to be found."""

    def _prove(
        self,
        goal: logic.Expression | None = None,
        assumptions: Sequence[logic.Expression] | None = None,
        verbose: bool = False,
    ) -> tuple[bool, str]:
        outcome = Question(goal, assumptions).ask(self._timeout)
        if verbose:
            print(outcome)
        if outcome.follows is None:
            raise prover9.Prover9LimitExceededException(_MAX_SECONDS, str(outcome))
        return outcome.follows, str(outcome) if outcome.follows else ""


class ModelBuilder(mace.Mace):
    """Looks for a model of the assumptions in which the goal is false, with at most `end_size` elements."""

    _timeout: float = _DEFAULT_TIMEOUT

    def __init__(self, end_size: int = 500, timeout: float = _DEFAULT_TIMEOUT) -> None:
        self._end_size, self._timeout = end_size, timeout

    def config_prover9(self, binary_location: str | None, verbose: bool = False) -> None:
        """Does nothing, as no program has to be found."""

    def find(self, goal: logic.Expression | None, assumptions: Sequence[logic.Expression] | None) -> Outcome | None:
        """The outcome that has such a model, if one is found in time."""
        question = Question(goal, assumptions)
        outcome = question.ask(self._timeout)
        if outcome.follows is False and not _fits(outcome, self._end_size):
            outcome = question.find_smallest_model(self._timeout)
        if _fits(outcome, self._end_size):
            return outcome
        if not outcome.follows:
            warn(f"{question}: no model was found within the limits, but there may be one", DoubtWarning)
        return None

    def _build_model(
        self,
        goal: logic.Expression | None = None,
        assumptions: Sequence[logic.Expression] | None = None,
        verbose: bool = False,
    ) -> tuple[bool, Outcome | None]:
        outcome = self.find(goal, assumptions)
        if verbose:
            print("No model was found." if outcome is None else outcome)
        return outcome is not None, outcome


def _fits(outcome: Outcome, end_size: int) -> bool:
    return any(end_size <= 0 or len(model.domain) <= end_size for model in outcome.models)


def _valuation(model: Model) -> Valuation:
    values: dict[str, object] = {**model.predicates, **model.propositions}
    for name, table in model.functions.items():
        values[name] = table[()] if () in table else {(*args, value) for args, value in table.items()}
    # A valuation's domain is just the elements that it mentions. So each other one gets a constant, as from Mace4.
    mentioned = Valuation(values.items()).domain
    unused_names = (name for number in itertools.count(1) if (name := f"c{number}") not in values)
    for element in model.domain:
        if element not in mentioned:
            values[next(unused_names)] = element
    return Valuation(values.items())


class ProverCommand(prover9.Prover9Command):
    def __init__(
        self,
        goal: logic.Expression | None = None,
        assumptions: Sequence[logic.Expression] | None = None,
        timeout: float = _DEFAULT_TIMEOUT,
        prover: Prover | None = None,
    ) -> None:
        api.BaseProverCommand.__init__(self, prover or Prover(timeout), goal, assumptions or [])

    def decorate_proof(self, proof_string: str, simplify: bool = True) -> str:
        return proof_string


class ModelBuilderCommand(mace.MaceCommand):
    def __init__(
        self,
        goal: logic.Expression | None = None,
        assumptions: Sequence[logic.Expression] | None = None,
        max_models: int = 500,
        model_builder: ModelBuilder | None = None,
    ) -> None:
        api.BaseModelBuilderCommand.__init__(self, model_builder or ModelBuilder(max_models), goal, assumptions or [])

    def _decorate_model(self, outcome: Outcome | None, format: str | None = None) -> Valuation | str | None:
        if outcome is None:
            return None
        return _valuation(outcome.models[0]) if format == "valuation" else str(outcome)


Prover9, Prover9Command, Mace, MaceCommand = Prover, ProverCommand, ModelBuilder, ModelBuilderCommand


def install() -> None:
    """Makes NLTK's own `Prover9` and `Mace` use this prover, for the rest of the process.

    `DiscourseTester`, the nonmonotonic provers and `Expression.equiv` then use it too.
    """
    # The classes are changed and not replaced, so it does not matter who has already imported them.
    for theirs, ours, names in [
        (prover9.Prover9, Prover, ["config_prover9", "_prove"]),
        (prover9.Prover9Command, ProverCommand, ["decorate_proof"]),
        (mace.Mace, ModelBuilder, ["config_prover9", "_timeout", "find", "_build_model"]),
        (mace.MaceCommand, ModelBuilderCommand, ["_decorate_model"]),
    ]:
        for name in names:
            setattr(theirs, name, getattr(ours, name))
