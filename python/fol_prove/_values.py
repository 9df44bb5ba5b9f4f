"""The terms of answers as Python values."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from ._errors import LimitError


class String(str):
    """Text in double quotes: a string of Prolog, or a distinct object of TPTP. A plain `str` is a name."""

    def __repr__(self) -> str:
        return f"String({super().__repr__()})"


@dataclass(frozen=True)
class Variable:
    """Stands for anything. Within one answer, variables of one name stand for the same thing."""

    name: str


@dataclass(frozen=True)
class Compound:
    """A function symbol with its arguments. `1 + 2` has the name `+`, and `[a | T]` has the name `[|]`."""

    name: str
    args: tuple[Value, ...]


@dataclass(frozen=True)
class Skolem:
    """Something that exists, but that has no name in the input. Which thing it is may depend on `args`."""

    name: str
    args: tuple[Value, ...] = ()


Value = str | int | float | Fraction | Decimal | list[Any] | Compound | Variable | Skolem

_LEAVES: dict[str, Any] = {
    "name": str,
    "string": String,
    "integer": lambda digits: int(digits, 16),
    "float": float,
    "rational": Fraction,
    "real": Decimal,
    "variable": Variable,
}


def built(nodes: list[dict[str, Any]]) -> list[Value]:
    """The terms that these nodes spell out in prefix order. Going backwards needs no recursion, so any depth is safe."""
    stack: list[Value] = []

    def take(count: int) -> list[Value]:
        return [stack.pop() for _ in range(count)]

    for node in reversed(nodes):
        kind, content = node["kind"], node.get("value", ())
        if kind == "too_large":
            raise LimitError("an answer has more than a million symbols, which is too large for a Python value")
        elif kind == "list":
            stack.append(take(content))
        elif kind == "partial_list":
            *items, rest = take(content + 1)
            for item in reversed(items):
                rest = Compound("[|]", (item, rest))
            stack.append(rest)
        elif kind in ("compound", "skolem"):
            name, arity = content
            stack.append((Compound if kind == "compound" else Skolem)(name, tuple(take(arity))))
        else:
            stack.append(_LEAVES[kind](content))
    return stack[::-1]
