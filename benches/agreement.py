#!/usr/bin/env python3
"""Random small problems with equality, on which `prove` and E must never disagree.

agreement.py [--count 2000] [--seed 1]
"""

import argparse
import random
import re
import shutil
import subprocess
import sys
from collections import Counter

from measure import EPROVER, PROVE

SIDES = {"Theorem": "refuted", "ContradictoryAxioms": "refuted", "CounterSatisfiable": "satisfied"}


def term(rng: random.Random, bound: int, depth: int = 2) -> str:
    if depth > 0 and rng.random() < 0.25:
        return rng.choice(
            [f"f({term(rng, bound, depth - 1)})", f"g({term(rng, bound, 0)},{term(rng, bound, depth - 1)})"]
        )
    return f"X{rng.randrange(bound)}" if bound and rng.random() < 0.75 else rng.choice("abc")


def formula(rng: random.Random, depth: int, bound: int = 0) -> str:
    kind = rng.random()
    if depth == 0 or kind < 0.12:
        return rng.choice(
            [
                f"p({term(rng, bound)})",
                f"r({term(rng, bound)},{term(rng, bound)})",
                f"({term(rng, bound)} = {term(rng, bound)})",
                "q",
            ]
        )
    if kind < 0.25:
        return f"~ {formula(rng, depth - 1, bound)}"
    if kind < 0.55:
        return f"({rng.choice('!!?')}[X{bound}]: {formula(rng, depth - 1, bound + 1)})"
    return f"({formula(rng, depth - 1, bound)} {rng.choice(['&', '&', '|', '=>', '<=>', '<~>'])} {formula(rng, depth - 1, bound)})"


def side(command: list[str], problem: str) -> str:
    result = subprocess.run(command, input=problem, capture_output=True, text=True, check=False)
    found = re.search(r"SZS status (\w+)", result.stdout)
    return SIDES.get(found[1], "unknown") if found else "failed"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    if not shutil.which(EPROVER):
        sys.exit(f"{EPROVER} is missing: set EPROVER")
    rng, tally = random.Random(args.seed), Counter[str]()
    for number in range(args.count):
        roles = ["axiom"] * rng.randint(2, 5) + ["conjecture"]
        problem = "".join(f"fof(f{index}, {role}, {formula(rng, 4)}).\n" for index, role in enumerate(roles))
        engine = ["auto", "superposition", "resolution", "models"][number % 4]
        own = side([PROVE, "-", f"--engine={engine}", "--threads=1", "--time-limit=0.2"], problem)
        peer = side(["timeout", "0.3", EPROVER, "--auto", "-s"], problem)
        verdict = (
            "fault"
            if own == "failed" or {own, peer} == {"refuted", "satisfied"}
            else f"both {own}"
            if own == peer != "unknown"
            else "one undecided"
        )
        tally[verdict] += 1
        if verdict == "fault":
            print(f"{engine}: {own}, E: {peer}\n{problem}")
    print(dict(tally))
    return min(tally["fault"], 1)


if __name__ == "__main__":
    sys.exit(main())
