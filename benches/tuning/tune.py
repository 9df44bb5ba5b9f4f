#!/usr/bin/env python3
"""Samples strategies, records what each solves, and rebuilds src/solve/schedule.json by greedy cover.

    cargo build --release --features tuning
    tune.py search --folder target/tuning --train all.tsv --exclude bench.tsv --minutes 60
    tune.py extend --folder target/tuning --train all.tsv --exclude bench.tsv --seconds 0.6
    tune.py build --folder target/tuning

It goes on from the present schedule, and works on the problems that the start of each round leaves. `extend` tries no
new strategy, but gives the best ones more work. Lists have a problem and its status on each line. Nothing is trained
on that has a twin in an excluded list.
"""

import argparse
import json
import os
import random
import sys
import time
from collections import defaultdict
from itertools import accumulate
from pathlib import Path

import corpus
import schedule
import space
from cover import SECOND, cover
from trials import MODELS, Record, Runner, Slice, key

# Problems that one of these solves at once are left out of the search: any schedule will solve them.
SCREEN = [
    key({}),
    key({"splitting": "when_new", "selection": "best_or_maximal", "preference": "lookahead", "unfold": True}),
]
SCREEN_WORK = SECOND // 40
OPENING = SECOND * 3 // 10  # the start of a round, which stays as it is
BUDGET = 6 * SECOND  # of saturation, in a round
BROOD = 5
# After so many milliseconds of saturation, the model finder gets so many more. The share is a judgement: the small
# classes have most of the problems with finite models, and a large problem is seldom small enough to ground.
MODEL_SLICES = {
    "large": [(20, 20), (600, 60), (3000, 200)],
    "general with equality": [(20, 20), (250, 80), (800, 250), (1700, 900), (5000, 600)],
    "rich in equations": [(20, 20), (250, 80), (700, 250), (1200, 900), (5000, 600)],
}
USUAL_MODEL_SLICES = [(20, 20), (200, 100), (400, 300), (800, 800), (4000, 800)]


def screen(runner: Runner, problems: list[str]) -> None:
    due = [problem for problem in problems if problem not in runner.record.classes]
    runner.complete(due, [(strategy, SCREEN_WORK) for strategy in reversed(SCREEN)], enough=1)


def hard_by_class(record: Record) -> dict[str, list[str]]:
    classes: dict[str, list[str]] = defaultdict(list)
    for problem, name in sorted(record.classes.items()):
        if not any(record.solved[problem].get(strategy, SCREEN_WORK) < SCREEN_WORK for strategy in SCREEN):
            classes[name].append(problem)
    return classes


def timed(slices: list[Slice]) -> list[tuple[int, Slice]]:
    """Each with the work that comes before it."""
    return list(zip(accumulate((work for _, work in slices), initial=0), slices, strict=False))


def opening(slices: list[Slice]) -> list[Slice]:
    return [own for start, own in timed(slices) if start < OPENING]


def left_by(record: Record, problems: list[str], slices: list[Slice]) -> list[str]:
    return [
        problem
        for problem in problems
        if not any(record.solved[problem].get(strategy, work + 1) <= work for strategy, work in slices)
    ]


def open_by_class(runner: Runner, problems: list[str], only: list[str] | None) -> dict[str, list[str]]:
    """Those that the start of their round does not solve."""
    record, rounds, wanted, left = runner.record, schedule.read(), set(problems), {}
    for name, own in hard_by_class(record).items():
        if name in (only or rounds):
            slices, own = opening(rounds[name]), [problem for problem in own if problem in wanted]
            runner.complete(left_by(record, own, slices), [entry for entry in slices if entry[0] != MODELS], enough=1)
            left[name] = left_by(record, own, slices)
    return {name: own for name, own in left.items() if own}


def generation(runner: Runner, rng: random.Random, brood: list[str], problems: list[str], work: int) -> None:
    """Tries a few strategies on a sample, and the best of them on the rest."""
    record = runner.record

    def rarity(problem: str) -> float:
        return 1 / len(record.solved[problem])

    solvable = [problem for problem in problems if record.solved[problem]]
    # The longer a problem has resisted, the more seldom it is tried.
    unsolved = sorted(set(problems) - set(solvable))
    unsolved.sort(key=lambda problem: len(record.tried[problem]) * rng.uniform(1, 2))
    sample = rng.sample(solvable, min(len(solvable), max(6, len(solvable) // 8)))
    runner.complete(sample, [(strategy, work) for strategy in brood])
    best = max(brood, key=lambda own: sum(rarity(problem) for problem in sample if own in record.solved[problem]))
    runner.complete(solvable + unsolved[: len(unsolved) // 5 + 3], [(best, work)])


def search(runner: Runner, classes: dict[str, list[str]], args: argparse.Namespace) -> None:
    record, rounds = runner.record, schedule.read()
    rng, end = random.Random(record.log.stat().st_size), time.monotonic() + 60 * args.minutes
    pool = {name: [own for own, _ in slices if own not in (*SCREEN, MODELS)] for name, slices in rounds.items()}
    everyone = [strategy for strategies in pool.values() for strategy in strategies]

    def propose(name: str, parents: list[str]) -> str:
        kind, is_large = rng.random(), name == "large"
        if kind < 0.15:
            child = json.loads(rng.choice(pool[name]))
        elif kind < 0.25:
            child = space.sample(rng, is_large)
        else:
            parent = rng.choice(parents if parents and kind < 0.75 else pool[name][:30])
            child = space.mutate(rng, json.loads(parent), json.loads(rng.choice(everyone)), is_large)
        child |= {name: value for name, value in args.favour.items() if rng.random() < 0.45}
        return key(space.completed(child) if args.satisfiable else child)

    while time.monotonic() < end:
        for name, problems in classes.items():
            if time.monotonic() < end:
                parents = best_strategies(record, problems)[:10]
                brood = [propose(name, parents) for _ in range(BROOD)]
                generation(runner, rng, brood, problems, int(args.seconds * SECOND))
                solved = sum(bool(record.solved[problem]) for problem in problems)
                print(f"{name}: {solved} of {len(problems)}", flush=True)


def best_strategies(record: Record, problems: list[str]) -> list[str]:
    return [strategy for strategy, _ in cover(record, problems, BUDGET // 2) if strategy not in (*SCREEN, MODELS)]


def extend(runner: Runner, classes: dict[str, list[str]], args: argparse.Namespace) -> None:
    record = runner.record
    for problems in classes.values():
        slices = [(strategy, int(args.seconds * SECOND)) for strategy in best_strategies(record, problems)[: args.best]]
        runner.complete([problem for problem in problems if len(record.solved[problem]) < 3], slices, enough=1)


def merged(old: list[Slice], new: list[Slice]) -> list[Slice]:
    """They share the work evenly. The old slices were chosen on other problems, and so are evidence too."""
    return [own for _, own in sorted(timed(new) + timed(old), key=lambda entry: entry[0])]


def with_models(name: str, slices: list[Slice]) -> list[Slice]:
    due, spent, whole = list(MODEL_SLICES.get(name, USUAL_MODEL_SLICES)), 0, []
    for strategy, work in slices:
        if strategy != MODELS and spent < BUDGET:
            whole.append((strategy, work))
            spent += work
            if due and due[0][0] * schedule.MILLISECOND <= spent:
                whole.append((MODELS, due.pop(0)[1] * schedule.MILLISECOND))
    return whole


def build(record: Record, only: list[str] | None) -> None:
    rounds = schedule.read()
    for name, problems in hard_by_class(record).items():
        if name in (only or rounds):
            first = opening(rounds[name])
            left = left_by(record, problems, first)
            # A class gets as many new slices as its solved problems can vouch for.
            budget = min(BUDGET // 2, sum(bool(record.solved[problem]) for problem in left) * SECOND // 30)
            new = [own for own in cover(record, left, budget) if own[0] not in (*SCREEN, MODELS)]
            old = [own for own in rounds[name][len(first) :] if own[0] not in (MODELS, *dict(new))]
            rounds[name] = with_models(name, first + merged(old, [own for own in new if own[0] not in dict(first)]))
            covered = len(problems) - len(left_by(record, problems, rounds[name]))
            print(f"{name}: {len(rounds[name])} slices cover {covered} of {len(problems)}", file=sys.stderr)
    schedule.write(rounds)


def arguments(description: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--folder", type=Path, required=True, help="with the results so far, which it adds to")
    parser.add_argument("--train", type=Path, nargs="+", default=[])
    parser.add_argument("--exclude", type=Path, nargs="+", default=[])
    parser.add_argument("--most", type=int, default=900, help="problems of each list")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--prove", type=Path, default=Path("target/release/prove"))
    return parser


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("action", choices=["search", "extend", "build"])
    parser.add_argument("--only", nargs="+", help="classes to work on")
    parser.add_argument("--satisfiable", action="store_true", help="work on the problems that have models")
    parser.add_argument("--minutes", type=float, default=60)
    parser.add_argument("--seconds", type=float, default=0.15, help="work for each run")
    parser.add_argument("--favour", type=json.loads, default={}, help="settings, in JSON, to try in many strategies")
    parser.add_argument("--best", type=int, default=3, help="strategies of each class to extend")
    args = parser.parse_args()
    record = Record(args.folder)
    if args.action == "build":
        return build(record, args.only)
    runner = Runner(args.prove, args.jobs, record)
    problems = corpus.training(args.train, args.exclude, args.most, args.satisfiable)
    screen(runner, problems)
    if args.satisfiable:
        hard = set(problems).intersection(problem for own in hard_by_class(record).values() for problem in own)
        runner.complete(sorted(hard), [(MODELS, OPENING // 3)])
    classes = open_by_class(runner, problems, args.only)
    (search if args.action == "search" else extend)(runner, classes, args)


if __name__ == "__main__":
    main()
