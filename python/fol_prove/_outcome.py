"""What asking a question yields."""

import html
import json
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import Any

from . import _native
from ._errors import Diagnostic, translated
from ._values import Value, built


class Status(str, Enum):
    """A verdict, equal to its SZS name."""

    THEOREM = "Theorem"
    UNSATISFIABLE = "Unsatisfiable"
    CONTRADICTORY_AXIOMS = "ContradictoryAxioms"
    COUNTER_SATISFIABLE = "CounterSatisfiable"
    SATISFIABLE = "Satisfiable"
    COUNTER_THEOREM = "CounterTheorem"
    NO_CONSEQUENCE = "NoConsequence"
    TIMEOUT = "Timeout"
    MEMORY_OUT = "MemoryOut"
    GAVE_UP = "GaveUp"
    USER = "User"

    def __str__(self) -> str:
        return self.value


@dataclass(frozen=True)
class Doubt:
    """Another way to read the input, under which the result is not the same."""

    message: str
    status: Status


@dataclass(frozen=True)
class Statement:
    name: str | None
    file: str
    line: int
    formula: str


@dataclass(frozen=True)
class Step:
    """A clause of a proof. `parents` are places in `Outcome.steps`."""

    clause: str
    justification: str
    parents: list[int]
    unifier: str


@dataclass(frozen=True)
class Model:
    """A finite world. A constant is a function of `()`, and a true proposition holds of `()`."""

    query_holds: bool | None
    domain: list[str]
    sorts: dict[str, list[str]]
    functions: dict[str, dict[tuple[str, ...], str]]
    predicates: dict[str, set[tuple[str, ...]]]
    #: The truth value of each predicate that has no arguments.
    propositions: dict[str, bool] = field(default_factory=dict, compare=False)


def _model(fields: dict[str, Any]) -> Model:
    model = Model(fields["query_holds"], fields["domain"], dict(fields["sorts"]), {}, {})
    # One name may have several arities, whose tuples differ in length.
    for table in fields["functions"]:
        model.functions.setdefault(table["name"], {}).update((tuple(row[:-1]), row[-1]) for row in table["tuples"])
    for table in fields["predicates"]:
        model.predicates.setdefault(table["name"], set()).update(map(tuple, table["tuples"]))
        if table["arity"] == 0:
            model.propositions[table["name"]] = bool(table["tuples"])
    return model


class _Parts:
    """The parts of an outcome that the extension makes on request. A pickle holds them all, ready made."""

    _NAMES = ("answers", "values", "statements_used", "steps", "models", "notes", "text", "html", "json")

    def __init__(self, source: _native.Outcome | dict[str, str]) -> None:
        self._source = source

    def get(self, name: str) -> str:
        if isinstance(self._source, dict):
            return self._source[name]
        with translated():
            return self._source.part(name)

    def __deepcopy__(self, _memo: object) -> "_Parts":
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return _Parts, ({name: self.get(name) for name in self._NAMES},)


class Outcome:
    """The verdict on one query, with its evidence. It has no truth value, as "unknown" is not "no": see `follows`."""

    def __init__(self, native: _native.Outcome) -> None:
        self._parts = _Parts(native)
        summary = json.loads(native.summary())
        self.status = Status(summary["status"])
        self.engine: str = summary["engine"]
        #: Whether the checker has accepted the evidence.
        self.checked: bool = summary["checked"]
        #: Whether it is known that there are no more answers.
        self.complete: bool = summary["complete"]
        #: The number of answers, if `count=True` asked for it.
        self.count: int | None = summary["count"]
        self.doubts = [Doubt(message, Status(status)) for message, status in summary["doubts"]]
        self.warnings = [Diagnostic(**warning) for warning in summary["warnings"]]

    def _part(self, name: str) -> str:
        return self._parts.get(name)

    def __getstate__(self) -> dict[str, Any]:
        # What is cached can be made again, and a value may be too deep for `pickle`.
        is_cached = {name for name, member in vars(Outcome).items() if isinstance(member, cached_property)}
        return {name: value for name, value in vars(self).items() if name not in is_cached}

    @property
    def follows(self) -> bool | None:
        """Whether the query follows or, with none, the statements are inconsistent; `None` if that is unknown."""
        if self.status in (Status.TIMEOUT, Status.MEMORY_OUT, Status.GAVE_UP, Status.USER):
            return None
        return self.status in (Status.THEOREM, Status.UNSATISFIABLE, Status.CONTRADICTORY_AXIOMS)

    @cached_property
    def _alternatives(self) -> list[list[dict[str, str]]]:
        return [[dict(bindings) for bindings in answer] for answer in json.loads(self._part("answers"))]

    @property
    def answers(self) -> list[dict[str, str]]:
        """For each answer, the term of each of the query's variables, as text that can be put in another query."""
        return [answer[0] for answer in self._alternatives if len(answer) == 1]

    @property
    def disjunctive_answers(self) -> list[list[dict[str, str]]]:
        """Answers that are lists of alternatives, of which at least one holds."""
        return [answer for answer in self._alternatives if len(answer) > 1]

    @cached_property
    def _value_alternatives(self) -> list[list[dict[str, Value]]]:
        return [
            [dict(zip(texts[0], built(nodes), strict=True)) for nodes in terms]
            for texts, terms in zip(self._alternatives, json.loads(self._part("values")), strict=True)
        ]

    @property
    def values(self) -> list[dict[str, Value]]:
        """The `answers` as Python values: a name is a `str`, a number is a number, and a list is a `list`."""
        return [answer[0] for answer in self._value_alternatives if len(answer) == 1]

    @property
    def disjunctive_values(self) -> list[list[dict[str, Value]]]:
        """The `disjunctive_answers` as Python values."""
        return [answer for answer in self._value_alternatives if len(answer) > 1]

    @cached_property
    def statements_used(self) -> list[Statement]:
        return [Statement(**fields) for fields in json.loads(self._part("statements_used"))]

    @cached_property
    def steps(self) -> list[Step]:
        """The proof as a course writes it."""
        return [Step(**fields) for fields in json.loads(self._part("steps"))]

    @cached_property
    def models(self) -> list[Model]:
        """The model or countermodel; for `NoConsequence`, then one in which the query holds."""
        return [_model(fields) for fields in json.loads(self._part("models"))]

    @cached_property
    def notes(self) -> list[str]:
        return list(json.loads(self._part("notes")))

    def to_json(self) -> str:
        """The document that `prove check` reads."""
        return self._part("json")

    def to_html(self) -> str:
        return self._part("html")

    def __str__(self) -> str:
        return self._part("text")

    def __repr__(self) -> str:
        return f"<Outcome {self.status}{', checked' * self.checked}>"

    def __bool__(self) -> bool:
        raise TypeError("an outcome may be unknown, so it has no truth value: use `.follows` or `.status`")

    def _repr_html_(self) -> str:
        # A frame keeps the page's style and script apart from the notebook's.
        style = "width: 100%; height: 38rem; border: 0; resize: vertical"
        return f'<iframe sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(self.to_html())}"></iframe>'
