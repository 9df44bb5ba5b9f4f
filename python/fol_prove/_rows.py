"""Turns a table, in any of the shapes that Python programs have, into rows of constants.

The arguments of a fact have places and no names. So the work here is to settle which cell goes to which place, and to
refuse a table for which that is in doubt. No library of data frames is imported: a frame is known by its methods.
"""

import dataclasses
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from typing import Any

from ._cells import Constant, Refusal, constant, is_rounded
from ._errors import Diagnostic, RowError

#: Tuples, lists, dicts, named tuples or dataclasses, or a data frame.
Rows = Iterable[Any]
Names = tuple[Hashable, ...]

_CHOOSE = "to choose the columns and their order, pass `columns=` to `add_facts`"


class Table:
    """The facts of one call of `add_facts`.

    `columns` are the columns that the caller chose. `earlier` are the names that the predicate's arguments have had in
    earlier calls.
    """

    def __init__(self, predicate: str, rows: Rows, columns: Sequence[Hashable] | None, earlier: Names | None) -> None:
        if isinstance(columns, str | Set):
            raise TypeError("`columns` is a list of names, in the order of the arguments")
        self._file = f"<{predicate}>"
        self._is_chosen = columns is not None
        #: The names of the arguments, once they are known.
        self.names = earlier if columns is None else tuple(columns)
        self.rows: list[tuple[Constant, ...]] = []
        self.warnings: list[Diagnostic] = []
        self._rounded_columns: set[int] = set()
        #: The number of the row that is being read, from 1. It is 0 before the first.
        self._line = 0
        for row in self._rows_of(rows):
            self._line += 1
            self._add(row if self._is_frame else self._cells(row))
        self._warn_of_whole_floats()

    def _error(self, message: str, hint: str, column: int = 1) -> RowError:
        place = f"{self._file}, row {self._line}" if self._line else self._file
        diagnostic = Diagnostic(message, self._file, self._line, column if self._line else 0, hint)
        return RowError(f"{place}: {message}; {hint}", [diagnostic])

    def _column(self, index: int) -> str:
        if self.names is not None and index < len(self.names):
            return f"column {self.names[index]!r}"
        return f"column {index + 1}"

    def _rows_of(self, table: Any) -> Iterable[Any]:  # noqa: ANN401
        """The rows of a table. Those of a frame already have their cells in the order of the arguments."""
        self._is_frame = hasattr(table, "columns")
        if hasattr(table, "itertuples"):
            self._check_index(table.index)
            columns = [_column_cells(table.iloc[:, place]) for place in self._places(tuple(table.columns))]
            return zip(*columns, strict=True)
        kind = type(table).__name__
        if self._is_frame:
            # Other frames give their columns when they are iterated over.
            hint = "pass its rows, as from `to_dicts()` or `to_pylist()`"
            raise self._error(f"only pandas' frames are read, and this {kind} is not one", hint)
        # The edges of a networkx graph are a mapping too, but first of all a set.
        if isinstance(table, Mapping) and not isinstance(table, Set):
            hint = "pass its `items()` or its `keys()`, or `zip(*table.values())` if it holds columns"
            raise self._error(f"a {kind} is no list of rows", hint)
        if isinstance(table, str | bytes) or not isinstance(table, Iterable):
            raise self._error(f"a value of the type {kind} is no list of rows", "pass a list of tuples or of dicts")
        return table

    def _check_index(self, index: Any) -> None:  # noqa: ANN401
        """Refuses an index that may hold data. One that has no name and only integers just numbers the rows."""
        is_numbering = list(index.names) == [None] and index.dtype.kind in "iu"
        if not is_numbering and not self._is_chosen and len(index) > 0:
            hint = "`reset_index()` makes it the first argument, and `reset_index(drop=True)` leaves it out"
            raise self._error("the index of this DataFrame may hold data", hint)

    def _cells(self, row: Any) -> Sequence[object]:  # noqa: ANN401
        """The cells of a row, in the order of the arguments."""
        if type(row) in (tuple, list) and not self._is_chosen:
            cells: Sequence[object] = row
            return cells
        if isinstance(row, Mapping):
            return self._cells_by_key(row)
        if dataclasses.is_dataclass(row) and not isinstance(row, type):
            names: Names | None = tuple(field.name for field in dataclasses.fields(row))
            cells = [getattr(row, field.name) for field in dataclasses.fields(row)]
        elif isinstance(row, Set):
            raise self._error("a set has no order, so it cannot be a row", "use a tuple")
        elif isinstance(row, str | bytes | bytearray) or not (isinstance(row, Iterable) or _field_names(row)):
            raise self._error(f"{row!r} is no row", f"for a row of one cell, write ({row!r},)")
        else:
            names = _field_names(row)
            cells = list(row)
        if names is not None:
            return [cells[place] for place in self._places(names)]
        if self._is_chosen:
            raise self._error("the cells of this row have no names", "leave out `columns=`")
        return cells

    def _cells_by_key(self, row: Mapping[Hashable, object]) -> list[object]:
        if self.names is None:
            self.names = tuple(row)
        for name in self.names:
            if name not in row:
                raise self._error(f"this row has no key {name!r}", f"give each row the same keys, or, {_CHOOSE}")
        if len(row) > len(self.names) and not self._is_chosen:
            extra = next(key for key in row if key not in self.names)
            raise self._error(f"this row has the key {extra!r}, and earlier rows do not", _CHOOSE)
        return [row[name] for name in self.names]

    def _places(self, names: Names) -> Sequence[int]:
        """Where each argument is, among cells that have both an order and these names."""
        if self.names is None or self.names == names:
            self.names = names
            return range(len(names))
        if self._is_chosen:
            for name in self.names:
                if names.count(name) != 1:
                    how_many = "more than one" if name in names else "no"
                    raise self._error(f"there is {how_many} column {name!r}", f"the columns are {list(names)}")
            return [names.index(name) for name in self.names]
        # Either the order or the names may be meant: swapped columns are also the way to add the reverse of each edge.
        for place, name in enumerate(names):
            if name in self.names and self.names.index(name) != place:
                raise self._error(f"the columns are {list(names)} here, but were {list(self.names)} before", _CHOOSE)
        return range(len(names))

    def _add(self, cells: Sequence[object]) -> None:
        constants: list[Constant] = []
        for index, cell in enumerate(cells):
            # Nearly all cells are of these kinds, which need no further look.
            if type(cell) is str or (type(cell) is int or type(cell) is float) and abs(cell) < 1e30:
                constants.append(cell)
                continue
            try:
                constants.append(constant(cell))
            except Refusal as refusal:
                what, hint = refusal.args
                raise self._error(f"the cell in {self._column(index)} {what}", hint, index + 1) from None
            if index not in self._rounded_columns and is_rounded(cell, constants[-1]):
                self._rounded_columns.add(index)
                message = f"{cell!r} in {self._column(index)} is read as a float, so arithmetic on it is rounded"
                hint = "for exact arithmetic use integers, such as cents; if a float will do, convert it with `float`"
                self.warnings.append(Diagnostic(message, self._file, self._line, index + 1, hint))
        self.rows.append(tuple(constants))

    def _warn_of_whole_floats(self) -> None:
        """Warns of a column whose floats are all whole. pandas makes those of integers when a cell is missing."""
        for index in range(min(map(len, self.rows), default=0)):
            floats = ((line, cell) for line, row in enumerate(self.rows, 1) if isinstance(cell := row[index], float))
            first = next(floats, None)
            if first is not None and _may_be_integer(first[1]) and all(_may_be_integer(cell) for _, cell in floats):
                line, cell = first
                message = f"{cell} in {self._column(index)} is a float, and does not match the integer {int(cell)}"
                hint = "if the column holds integers, convert it with `int` or `astype(int)`"
                self.warnings.append(Diagnostic(message, self._file, line, index + 1, hint))


def _may_be_integer(number: float) -> bool:
    # Every float past 64 bits is whole, but no column of integers has turned into it.
    return number.is_integer() and abs(number) <= 1 << 64


def _column_cells(column: Any) -> Iterable[object]:  # noqa: ANN401
    """The cells of a pandas column. Short floats stay numpy's scalars, as `tolist` would add digits to them."""
    array = column.to_numpy()
    cells: Iterable[object] = array if array.dtype.name in ("float16", "float32") else column.tolist()
    return cells


def _field_names(row: Any) -> Names | None:  # noqa: ANN401
    """The names of the cells of a named tuple, a database's row, a pandas Series or a numpy record."""
    if isinstance(row, tuple) and hasattr(row, "_fields"):
        return tuple(row._fields)
    if hasattr(row, "keys"):
        return tuple(row.keys())
    return getattr(getattr(row, "dtype", None), "names", None)
