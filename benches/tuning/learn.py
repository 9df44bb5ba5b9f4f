#!/usr/bin/env python3
"""Rebuilds src/saturate/passive/network.json from the prover's own proofs. It needs numpy.

    cargo build --release --features tuning
    learn.py --folder target/tuning --train all.tsv --exclude bench.tsv

Each round runs strategies of the schedule with the network so far, and fits a new one to all proofs in the folder,
which may be that of tune.py. Last, it reports what the network adds to one strategy on problems that it has not seen.
"""

import json
import random

import corpus
import lessons
import network
import schedule
from cover import SECOND
from trials import MODELS, NETWORK, Record, Runner, Slice, key
from tune import SCREEN, arguments, hard_by_class, screen

WORK = SECOND * 15 // 100
TEACHERS = 30  # the first strategies of a round


def tasks(record: Record, rng: random.Random) -> dict[str, list[Slice]]:
    """A new strategy for each problem, and then one that is known to solve it. The hopeless get fewer tries."""
    rounds, chosen = schedule.read(), {}
    for name, problems in hard_by_class(record).items():
        teachers = [strategy for strategy, _ in rounds[name][:TEACHERS] if strategy not in (*SCREEN, MODELS)]
        for problem in problems:
            known, tried = list(record.solved[problem]), record.tried[problem]
            if record.verdicts.get(problem) != "satisfied" and (known or rng.random() < 3 / len(tried)):
                new = rng.choice([strategy for strategy in teachers if strategy not in tried] or teachers)
                chosen[problem] = [(strategy, WORK) for strategy in [new, *rng.sample(known, min(len(known), 1))]]
    return chosen


def refit(record: Record) -> None:
    seen, unseen = lessons.load(record.lessons, False), lessons.load(record.lessons, True)
    fitted = network.fit(seen)
    fitted.write(NETWORK)
    print(f"loss {fitted.loss(seen):.3f} on {len(seen)} problems, {fitted.loss(unseen):.3f} unseen", flush=True)


def main() -> None:
    parser = arguments(__doc__)
    parser.add_argument("--rounds", type=int, default=4, help="with 0, it fits the proofs that there are")
    parser.add_argument("--no-report", action="store_true")
    args = parser.parse_args()
    record = Record(args.folder)
    runner, problems = Runner(args.prove, args.jobs, record), corpus.training(args.train, args.exclude, args.most)
    screen(runner, problems)
    for number in range(1, args.rounds + 1):
        chosen = tasks(record, random.Random(record.log.stat().st_size))
        solved = runner.run({problem: chosen.get(problem, []) for problem in problems}, enough=1)
        print(f"round {number}: {len(solved)} of {len(chosen)} solved", flush=True)
        refit(record)
    if args.rounds == 0:
        refit(record)
    tests = list(filter(corpus.is_unseen, problems))
    for settings in [] if args.no_report else [{}, {"learned": 2}, {"learned": 2, "thrift": 12}]:
        solved = runner.run({problem: [(key(json.loads(SCREEN[1]) | settings), WORK)] for problem in tests})
        print(f"{settings}: {len(solved)} of {len(tests)} unseen problems")


if __name__ == "__main__":
    main()
