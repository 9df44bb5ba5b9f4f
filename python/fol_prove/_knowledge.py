"""A knowledge base that is read once and asked many times."""

from __future__ import annotations

import json
import sys
import threading
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from . import _native
from ._errors import Diagnostic, InputError, described, translated, warn
from ._outcome import Outcome
from ._rows import Names, Rows, Table
from ._store import Store
from ._text import file_name_warnings

if sys.version_info >= (3, 11):
    from typing import Unpack
elif TYPE_CHECKING:
    from typing_extensions import Unpack
else:
    # Any generic class lets `typing.get_type_hints` resolve the hints, with no dependency.
    Unpack = list


class Options(TypedDict, total=False):
    """Those of the command line. `answers=None` asks for all, `time_limit=0` is none, and memory is in megabytes."""

    engine: Literal["auto", "resolution", "superposition", "sld", "tabled", "forward", "models"]
    answers: int | None
    count: bool
    decide: bool
    unique_names: bool
    verify: bool
    strict: bool
    proof: bool
    conjectures_are_questions: bool
    time_limit: float
    memory_limit: int | None
    threads: int


def _native_settings(options: Options) -> dict[str, object]:
    """The options as the extension takes them. It has the defaults, and checks the values."""
    if unknown := sorted(options.keys() - Options.__optional_keys__):
        raise TypeError(f"there is no option {unknown[0]!r}; there are {', '.join(Options.__annotations__)}")
    settings: dict[str, object] = dict(options)
    # Three options have values that are natural in Python, and that the command line says otherwise.
    if "answers" in options and options["answers"] is None:
        settings["answers"] = "all"
    if "proof" in options:
        settings["proof"] = "full" if options["proof"] else "none"
    if (megabytes := options.get("memory_limit")) is None:
        settings.pop("memory_limit", None)
    elif megabytes == 0:
        settings["memory_limit"] = 1
    return settings


@dataclass(frozen=True)
class Comparison:
    """`relation` is that of the first formula to the second, or `None` if it is unknown."""

    relation: Literal["equivalent", "stronger", "weaker", "independent"] | None
    second_from_first: Outcome
    first_from_second: Outcome
    doubts: list[str]


@dataclass(frozen=True)
class Fault:
    kind: str
    message: str


@dataclass(frozen=True)
class MarkedLine:
    number: int
    line: int
    text: str
    fault: Fault | None
    remark: str | None


@dataclass(frozen=True)
class Marks:
    """`fault` is what is wrong first."""

    correct: bool
    fault: Fault | None
    lines: list[MarkedLine]


def _with_fault(fields: dict[str, Any]) -> dict[str, Any]:
    return fields | {"fault": fields["fault"] and Fault(**fields["fault"])}


def _issued(warnings: list[Diagnostic]) -> list[Diagnostic]:
    """Issues these as Python warnings too. Do that before any change, as the user's filter may make them errors."""
    for warning in warnings:
        warn(described(warning))
    return warnings


class KnowledgeBase:
    """Statements from text, files and rows of facts. Any number of threads may ask it at once."""

    def __init__(
        self,
        text: str | None = None,
        *,
        files: Iterable[str | PathLike[str]] | str | PathLike[str] = (),
        facts: Mapping[str, Rows] | None = None,
        syntax: Literal["fol", "prolog", "tptp", "prover9"] | None = None,
        variables: Literal["textbook", "prolog", "plain", "bound"] | None = None,
    ) -> None:
        paths = [files] if isinstance(files, str | PathLike) else list(files)
        given = {"syntax": syntax, "variables": variables}
        settings = {name: value for name, value in given.items() if value is not None}
        #: The warnings about what only Python can see, such as the type of a cell.
        self._warnings = [] if text is None else _issued(file_name_warnings(text, "<text>"))
        with translated():
            self._store = Store(text, _native.load(paths) if paths else [], settings)
        #: The names of the arguments of each predicate whose rows have had names.
        self._names: dict[str, Names] = {}
        #: Is held during a change.
        self._lock = threading.RLock()
        if facts is not None and not isinstance(facts, Mapping):
            raise TypeError('`facts` gives each predicate its rows, as in `facts={"parent": rows}`')
        for predicate, rows in (facts or {}).items():
            self.add_facts(predicate, rows)

    def __getstate__(self) -> dict[str, Any]:
        """What `copy` and `pickle` take. It shares nothing that a later change to this knowledge base would alter."""
        with self._lock:
            state = vars(self) | {
                "_store": self._store.copy(),
                "_warnings": [*self._warnings],
                "_names": {**self._names},
            }
        del state["_lock"]
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _lock=threading.RLock())

    def add(self, text: str) -> None:
        """Adds statements, in the style of those so far. After an error nothing has changed."""
        warnings = _issued(file_name_warnings(text, "<added>"))
        with self._lock:
            self._store.add(text)
            self._warnings += warnings

    def add_facts(self, predicate: str, rows: Rows, *, columns: Sequence[Hashable] | None = None) -> None:
        """Adds a fact for each row. A string is a name, whatever it looks like. After an error nothing has changed.

        `rows` is a pandas DataFrame, or holds tuples, lists, dicts, named tuples or dataclasses. The predicate's first
        dict gives the order of the arguments, and later dicts are matched by key. `columns` picks columns by name, and
        gives their order.
        """
        with self._lock:
            table = Table(predicate, rows, columns, self._names.get(predicate))
            warnings = _issued(table.warnings)
            self._store.add((predicate, table.rows))
            self._warnings += warnings
            if table.names is not None and table.rows:
                self._names.setdefault(predicate, table.names)

    @property
    def warnings(self) -> list[Diagnostic]:
        """The likely slips that were noticed in reading."""
        return [Diagnostic(**warning) for warning in json.loads(self._store.native.warnings())] + self._warnings

    def _settings(self, options: Options) -> dict[str, object]:
        if options.get("strict") and self._warnings:
            raise InputError("\n".join(map(described, self._warnings)), list(self._warnings))
        return _native_settings(options)

    def ask(self, query: str, **options: Unpack[Options]) -> Outcome:
        """Whether the query follows, and for which values of its variables."""
        with translated():
            return Outcome(self._store.native.ask(query, self._settings(options)))

    def solve(self, **options: Unpack[Options]) -> list[Outcome]:
        """Answers the input's own queries; with none, whether it is consistent."""
        with translated():
            return [Outcome(native) for native in self._store.native.solve(self._settings(options))]

    def clauses(self, **options: Unpack[Options]) -> list[str]:
        """The clausal form of the statements."""
        with translated():
            return self._store.native.clauses(self._settings(options))

    def compare(self, first: str, second: str, **options: Unpack[Options]) -> Comparison:
        """How two formulas stand to each other, given these statements."""
        with translated():
            summary, (forth, back) = self._store.native.compare(first, second, self._settings(options))
        relation, doubts = json.loads(summary)
        return Comparison(relation, Outcome(forth), Outcome(back), doubts)

    def grade(self, work: str, query: str | None = None, **options: Unpack[Options]) -> Marks:
        """Marks a refutation that was written by hand."""
        with translated():
            marks = _with_fault(json.loads(self._store.native.grade(query, work, self._settings(options))))
        return Marks(marks["correct"], marks["fault"], [MarkedLine(**_with_fault(line)) for line in marks["lines"]])


def compare(first: str, second: str, **options: Unpack[Options]) -> Comparison:
    """How two formulas stand to each other by logic alone."""
    return KnowledgeBase().compare(first, second, **options)
