"""Which problems may be trained on. A list has a problem and its status on each line."""

import random
import re
import zlib
from pathlib import Path


def twins(problem: str) -> str:
    """The same for all forms of one TPTP problem."""
    number = re.match(r"[A-Z]{2}[A-Z\d]\d{3,}", Path(problem).name)
    return number[0] if number else Path(problem).name


def listed(listing: Path) -> dict[str, str]:
    rows = map(str.split, listing.read_text().splitlines())
    return {str((listing.parent / name).resolve()): status for name, status in rows}


def is_unseen(problem: str) -> bool:
    """One problem in seven teaches the network nothing, and so can test it."""
    return zlib.crc32(twins(problem).encode()) % 7 == 0


def training(lists: list[Path], excluded: list[Path], most: int | None = None, satisfiable: bool = False) -> list[str]:
    """Up to `most` of each list that may be theorems, or else that are not, without the excluded and their twins."""
    barred = {twins(problem) for listing in excluded for problem in listed(listing)}
    chosen: set[str] = set()
    for listing in lists:
        own = [
            problem
            for problem, status in listed(listing).items()
            if status.endswith("Satisfiable") == satisfiable and twins(problem) not in barred
        ]
        chosen.update(random.Random(0).sample(own, min(len(own), most or len(own))))
    return sorted(chosen)
