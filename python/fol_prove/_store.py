"""The extension's knowledge base, with a record of all that went into it.

The extension's own data cannot be pickled. So the record is pickled, and is read again in the same order. It has the
content of each file, and so does not depend on what becomes of the file. The exception is a file that TPTP's `include`
names, which the reader opens by itself. The record has a digest of that, so that a change is noticed.
"""

import copy
import hashlib
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from . import _native
from ._cells import Constant
from ._errors import Error, translated

#: A file's name, its path unless it is standard input, and its content.
File = tuple[str, str | os.PathLike[str] | None, bytes]
#: Text, or a predicate and its rows.
Addition = str | tuple[str, Sequence[Sequence[Constant]]]


class Store:
    def __init__(self, text: str | None, files: list[File], settings: Mapping[str, object]) -> None:
        with translated():
            self.native = _native.Knowledge(text, files, settings)
        self._start = (text, files, settings)
        self._additions: list[Addition] = []
        #: The folder that relative paths start from, if a file is included.
        self._folder: str | None = None
        #: The name and the digest of each included file, in the order of reading.
        self._included: list[tuple[str, str]] = []
        self._source_count = 0
        self._note_included()

    def add(self, addition: Addition) -> None:
        # After Ctrl-C the extension still completes the change, so the record is made first.
        self._additions.append(addition)
        try:
            with translated():
                if isinstance(addition, str):
                    self.native.add(addition)
                else:
                    self.native.add_facts(*addition)
        except Exception:
            self._additions.pop()
            raise
        self._note_included()

    def _note_included(self) -> None:
        names = self.native.source_names(self._source_count)
        self._source_count += len(names)
        given = {name for name, _, _ in self._start[1]}
        for name in names:
            # Text and rows have names such as `<text>`.
            if name not in given and not name.startswith("<") and os.path.isfile(name):
                self._folder = self._folder or os.getcwd()
                self._included.append((name, hashlib.sha256(Path(name).read_bytes()).hexdigest()))

    def copy(self) -> "Store":
        twin = Store.__new__(Store)
        vars(twin).update({name: copy.copy(value) for name, value in vars(self).items()})
        return twin

    def __deepcopy__(self, _memo: object) -> "Store":
        return self.copy()

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (*self._start, self._additions, self._folder, self._included)


def _restored(
    text: str | None,
    files: list[File],
    settings: Mapping[str, object],
    additions: list[Addition],
    folder: str | None,
    included: list[tuple[str, str]],
) -> Store:
    if folder is not None and folder != os.getcwd():
        files = [(name, path and os.path.join(folder, path), content) for name, path, content in files]
    store = Store(text, files, settings)
    for addition in additions:
        store.add(addition)
    for (name, digest), (_, present) in zip(included, store._included, strict=False):
        if digest != present:
            raise Error(f"the included file {name} has changed since this knowledge base read it")
    return store
