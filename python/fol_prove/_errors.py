"""Exceptions, and the places that they and warnings point at."""

import inspect
import json
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from . import _native


@dataclass(frozen=True)
class Diagnostic:
    """A message about a place in the input. Lines and columns count from 1; line 0 is the whole file."""

    message: str
    file: str
    line: int
    column: int
    hint: str | None = None


def described(diagnostic: Diagnostic) -> str:
    """A diagnostic on one line."""
    place = f"{diagnostic.file}:{diagnostic.line}:{diagnostic.column}" if diagnostic.line else diagnostic.file
    return f"{place}: {diagnostic.message}" + (f"; {diagnostic.hint}" if diagnostic.hint else "")


class Error(Exception):
    """There is no outcome."""


class InputError(Error):
    """The input is not well formed. `file`, `line` and `column` are those of the first of `errors`."""

    def __init__(self, message: str, errors: list[Diagnostic]) -> None:
        super().__init__(message, errors)
        self.errors = errors
        self.file, self.line, self.column = errors[0].file, errors[0].line, errors[0].column

    def __str__(self) -> str:
        return str(self.args[0])


class UnsupportedError(InputError):
    """The input has arithmetic, polymorphism or higher orders."""


class RowError(InputError, TypeError):
    """Rows cannot be made facts. `line` is the number of the row, and `column` that of the cell."""


class LimitError(Error):
    """A limit was reached where no outcome can say so."""


class InternalError(Error):
    """A fault in `prove`: the checker refused a result, or there was a panic."""


class InputWarning(UserWarning):
    """The input may not mean what its writer thinks."""


class DoubtWarning(UserWarning):
    """A result that is only `True` or `False` rests on something that its caller may not intend."""


def warn(message: str, category: type[Warning] = InputWarning) -> None:
    """Issues a Python warning at the user's own line, however deep in this package or in NLTK the cause is."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__name__", "").partition(".")[0] in ("fol_prove", "nltk"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


@contextmanager
def translated() -> Iterator[None]:
    try:
        yield
    except _native.Failure as failure:
        kind, message, places = failure.args
        if errors := [Diagnostic(**place) for place in json.loads(places)]:
            raise (UnsupportedError if kind == "unsupported" else InputError)(message, errors) from None
        raise {"limit": LimitError, "internal": InternalError}.get(kind, Error)(message) from None
