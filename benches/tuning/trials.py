"""Runs strategies on problems through `prove trial`, and keeps every result in a folder."""

import json
import queue
import subprocess
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import lessons
from space import DEFAULTS, Strategy

NETWORK = Path("src/saturate/passive/network.json")
MODELS = "null"  # the key of the model finder
Slice = tuple[str, int]  # the key of a strategy, and its work


def key(strategy: Strategy) -> str:
    """Only what differs from the default."""
    own = {name: value for name, value in strategy.items() if name not in DEFAULTS or value != DEFAULTS[name]}
    return json.dumps(own, sort_keys=True, separators=(",", ":"))


class Record:
    """What is known. Work is counted by the prover, so results do not depend on the machine's load."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.log, self.lessons = folder / "runs.jsonl", folder / "lessons"
        self.classes: dict[str, str] = {}
        self.verdicts: dict[str, str] = {}
        self.solved: dict[str, dict[str, int]] = defaultdict(dict)  # problem -> strategy -> the work that it took
        self.tried: dict[str, dict[str, int]] = defaultdict(dict)  # problem -> strategy -> the work that it was given
        for line in self.log.read_text().splitlines() if self.log.exists() else []:
            self.note(json.loads(line))

    def note(self, row: dict[str, Any]) -> None:
        problem = row["problem"]
        self.classes[problem] = row["class"]
        for (strategy, work), run in zip(row["slices"], row["runs"], strict=True):
            self.tried[problem][strategy] = max(work, self.tried[problem].get(strategy, 0))
            result = run["result"]
            if result in ("refuted", "satisfied") and self.verdicts.setdefault(problem, result) == result:
                self.solved[problem][strategy] = run["work"]
            elif result != "unknown":
                print(f"FAULT {result} {problem} {strategy}", flush=True)


class Runner:
    """It uses the network that is in the tree, not the one in the binary, and keeps the lessons of all proofs."""

    def __init__(self, binary: Path, jobs: int, record: Record) -> None:
        self.binary, self.jobs, self.record = binary, jobs, record
        self.idle: queue.Queue[subprocess.Popen[str] | None] = queue.Queue()
        for _ in range(jobs):
            self.idle.put(None)

    def ask(self, problem: str, slices: list[Slice], enough: int | None) -> dict[str, Any] | None:
        worker = self.idle.get() or subprocess.Popen(
            [self.binary, "trial"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
        assert worker.stdin and worker.stdout
        request = {
            "problem": problem,
            "slices": [[json.loads(strategy), work] for strategy, work in slices],
            "enough": enough,
            "network": str(NETWORK),
            "lessons": True,
        }
        print(json.dumps(request), file=worker.stdin, flush=True)
        reply = worker.stdout.readline()
        self.idle.put(worker if reply else None)
        if not reply:
            print(f"FAULT crash {problem} {slices}", flush=True)
            return None
        row: dict[str, Any] = json.loads(reply)
        for (strategy, _), run in zip(slices, row["runs"], strict=False):
            if reported := run.pop("lesson", None):
                lessons.save(self.record.lessons, problem, strategy, reported)
        return row | {"problem": problem, "slices": slices[: len(row["runs"])]}

    def run(self, tasks: dict[str, list[Slice]], enough: int | None = None) -> set[str]:
        """Runs each problem's slices in turn, until `enough` have succeeded. Returns the problems that were solved."""
        solved = set()
        with ThreadPoolExecutor(self.jobs) as pool, self.record.log.open("a") as log:
            due = [(problem, slices) for problem, slices in tasks.items() if slices]
            for row in filter(None, pool.map(lambda task: self.ask(task[0], task[1], enough), due)):
                self.record.note(row)
                print(json.dumps(row), file=log, flush=True)
                if any(run["result"] != "unknown" for run in row["runs"]):
                    solved.add(row["problem"])
        return solved

    def complete(self, problems: list[str], slices: list[Slice], enough: int | None = None) -> None:
        """Runs those of the slices whose result is not known."""

        def due(problem: str) -> list[Slice]:
            solved, tried = self.record.solved[problem], self.record.tried[problem]
            return [(own, work) for own, work in slices if own not in solved and tried.get(own, 0) < work]

        self.run({problem: due(problem) for problem in problems}, enough)
