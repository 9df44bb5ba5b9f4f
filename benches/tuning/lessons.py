"""What a proof teaches: which clauses waited at some turns of its search, and which of them it needed."""

import zlib
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import corpus
import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float32]
TURNS = 12  # looked at in each search
KEPT = 6  # for each problem; a new lesson may replace an old one


@dataclass
class Lesson:
    sketch: Array
    features: Array  # a row for each clause
    waiting: Array  # for each turn and clause: how many clauses it stands for, if it waits then
    wanted: Array  # for each turn: a distribution over the proof's waiting clauses


def magnitude(counts: ArrayLike) -> Array:
    bits = (np.asarray(counts, dtype=np.float32) + 1).view(np.int32) - np.float32(1).view(np.int32)
    return np.asarray(bits / (1 << 23), dtype=np.float32)


def save(folder: Path, problem: str, strategy: str, reported: dict[str, Any]) -> None:
    rows = np.array(reported["rows"])
    if reported["turns"] < 25 or not rows[:, 0].any():
        return
    turns = np.linspace(0, reported["turns"] - 1, TURNS).round()[:, None]
    waiting = ((rows[:, 2] <= turns) & (turns <= rows[:, 3])) * rows[:, 1]
    wanted = waiting * rows[:, 0]
    telling = wanted.any(axis=1)
    if telling.any():
        waiting, wanted = waiting[telling], wanted[telling] / wanted[telling].sum(axis=1, keepdims=True)
        seen = waiting.any(axis=0)
        parts = [magnitude(reported["sketch"]), magnitude(rows[seen, 4:]), waiting[:, seen], wanted[:, seen]]
        name = f"{int(corpus.is_unseen(problem))}-{zlib.crc32(problem.encode())}-{zlib.crc32(strategy.encode()) % KEPT}"
        folder.mkdir(exist_ok=True)
        np.savez(folder / name, *(part.astype(np.float32) for part in parts))


def load(folder: Path, unseen: bool) -> list[list[Lesson]]:
    """By problem."""
    found = defaultdict(list)
    for path in sorted(folder.glob(f"{int(unseen)}-*.npz")):
        found[path.name.split("-")[1]].append(Lesson(*np.load(path).values()))
    return list(found.values())
