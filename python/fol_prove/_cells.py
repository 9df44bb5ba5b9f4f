"""Turns one Python value into a constant: a name, an integer or a float."""

import datetime
import math
import numbers
from decimal import Decimal
from fractions import Fraction

Constant = str | int | float

_MISSING = "drop the row, or fill in a name such as 'unknown'"


class Refusal(Exception):
    """A value has no constant. The arguments are what the value is, and what to do about it."""


def constant(cell: object) -> Constant:
    """The constant that means what `cell` means. The only near meaning is the one that `is_rounded` reports."""
    # numpy is not imported, so its scalars are known by the code of their type. Its durations pass for integers.
    numpy_kind = getattr(getattr(cell, "dtype", None), "kind", None) if not hasattr(cell, "__len__") else None
    if cell is None or type(cell).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        raise Refusal(f"is missing ({cell})", _MISSING)
    if isinstance(cell, str):
        # `str(cell)` would give `Colour.RED` for a member of an enumeration.
        return str.__str__(cell)
    if isinstance(cell, bool) or numpy_kind == "b":
        return "true" if cell else "false"
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta) or numpy_kind in ("m", "M"):
        raise Refusal(
            f"is a date or a time ({cell})",
            "turn it into text, as with `.isoformat()`, or into a number such as the year",
        )
    if isinstance(cell, numbers.Integral):
        return _integer(int(cell))
    if isinstance(cell, float):
        return _finite(float(cell))
    if numpy_kind == "f":
        # Widening would turn the 32-bit float that prints as 0.1 into 0.10000000149.
        return _float(Decimal(str(cell)))
    if isinstance(cell, Decimal):
        is_integer = cell.is_finite() and int(cell.as_tuple().exponent) >= 0
        return _integer(int(cell)) if is_integer else _float(cell)
    if isinstance(cell, Fraction):
        return _integer(cell.numerator) if cell.denominator == 1 else _float(cell)
    raise Refusal(f"has the type {type(cell).__name__}", "a cell is a string, a number or a truth value")


def is_rounded(cell: object, value: Constant) -> bool:
    """Whether an exact number became a float that only prints the same, as `Decimal("0.1")` does."""
    return isinstance(cell, Decimal | Fraction) and Fraction(cell) != Fraction(value)


def _integer(value: int) -> int:
    if abs(value) >= 1 << 127:
        raise OverflowError("an integer in a row has at most 127 bits: add larger ones as text")
    return value


def _finite(value: float) -> float:
    if math.isnan(value):
        raise Refusal("is missing (NaN)", _MISSING)
    if math.isinf(value):
        raise Refusal(f"is not finite ({value})", "drop the row, or give a finite number")
    return value


def _float(number: Decimal | Fraction) -> float:
    if isinstance(number, Decimal) and not number.is_finite():
        return _finite(math.nan if number.is_nan() else float(number))
    try:
        value = float(number)
    except OverflowError:
        value = math.inf
    if math.isinf(value) or Fraction(number) not in (Fraction(value), Fraction(repr(value))):
        raise Refusal(f"has more digits than a float can hold ({number})", "round it with `float`, or give it as text")
    return value
