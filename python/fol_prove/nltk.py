"""In place of `Prover9` and `Mace` in `nltk.inference`, with nothing else to install or configure.

As in Prover9, a free name that begins with one of `u` to `z` is universal if NLTK takes it for a variable, and any other
is a constant. Each warning about the formulas is issued as an `InputWarning`, and each doubt as a `DoubtWarning`.
"""

from collections.abc import Sequence

from nltk.inference import api
from nltk.inference.prover9 import Prover9LimitExceededException
from nltk.sem import Valuation, logic

from . import Model, Outcome
from ._errors import DoubtWarning, warn
from ._nltk_question import Question


class Prover(api.Prover):
    """`timeout` is in seconds, and 0 is none. Where it runs out, `Prover9LimitExceededException` is raised."""

    def __init__(self, timeout: float = 60) -> None:
        self._timeout = timeout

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
            raise Prover9LimitExceededException(4, str(outcome))
        return outcome.follows, str(outcome) if outcome.follows else ""


class ModelBuilder(api.ModelBuilder):
    """Looks for a model of the assumptions in which the goal is false, with at most `end_size` elements."""

    def __init__(self, end_size: int = 500, timeout: float = 60) -> None:
        self._end_size, self._timeout = end_size, timeout

    def find(self, goal: logic.Expression | None, assumptions: Sequence[logic.Expression] | None) -> Outcome | None:
        """The outcome that has such a model, if one is found in time."""
        question = Question(goal, assumptions)
        outcome = question.ask(self._timeout)
        if outcome.follows is False and not self._fits(outcome):
            outcome = question.find_smallest_model(self._timeout)
        if self._fits(outcome):
            return outcome
        if not outcome.follows:
            warn(f"{question}: no model was found within the limits, but there may be one", DoubtWarning)
        return None

    def _fits(self, outcome: Outcome) -> bool:
        return any(self._end_size <= 0 or len(model.domain) <= self._end_size for model in outcome.models)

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


def _valuation(model: Model) -> Valuation:
    values: list[tuple[str, object]] = [(name, table[()]) for name, table in model.functions.items() if () in table]
    values += [
        (name, {(*args, value) for args, value in table.items()})
        for name, table in model.functions.items()
        if () not in table
    ]
    values += [(name, True if () in tuples else tuples) for name, tuples in model.predicates.items()]
    return Valuation(values)


class ProverCommand(api.BaseProverCommand):
    def __init__(
        self,
        goal: logic.Expression | None = None,
        assumptions: Sequence[logic.Expression] | None = None,
        timeout: float = 60,
        prover: Prover | None = None,
    ) -> None:
        super().__init__(prover or Prover(timeout), goal, assumptions or [])


class ModelBuilderCommand(api.BaseModelBuilderCommand):
    def __init__(
        self,
        goal: logic.Expression | None = None,
        assumptions: Sequence[logic.Expression] | None = None,
        max_models: int = 500,
        model_builder: ModelBuilder | None = None,
    ) -> None:
        super().__init__(model_builder or ModelBuilder(max_models), goal, assumptions or [])

    @property
    def valuation(self) -> Valuation | None:
        return self.model("valuation")

    def _decorate_model(self, outcome: Outcome | None, format: str | None = None) -> Valuation | str | None:
        if outcome is None:
            return None
        return _valuation(outcome.models[0]) if format == "valuation" else str(outcome)


Prover9, Prover9Command, Mace, MaceCommand = Prover, ProverCommand, ModelBuilder, ModelBuilderCommand
