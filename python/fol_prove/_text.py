"""Notices a file's name where the text of statements is expected. `family.pl` is well formed, as two propositions."""

import os
import re

from ._errors import Diagnostic

_FILE_NAME = re.compile(r"[\w./\\:~-]+\.(fol|pl|pro|prolog|dl|lp|p|ax|tptp|in|p9|txt|csv|tsv)", re.IGNORECASE)
_LONGEST_PATH = 1000


def file_name_warnings(text: str, source: str) -> list[Diagnostic]:
    """A warning if the text looks like the name of a file, or is one. `source` is what messages call the text."""
    if not isinstance(text, str):
        raise TypeError(f"statements are a str, and not a {type(text).__name__}; to read a file, pass `files=`")
    if len(text) > _LONGEST_PATH:
        return []
    name = text.strip()
    if not _FILE_NAME.fullmatch(name) and not os.path.isfile(name):
        return []
    message = f"`{name}` looks like the name of a file, but is read as statements"
    return [Diagnostic(message, source, 1, 1, f"to read the file, write `KnowledgeBase(files={name!r})`")]
