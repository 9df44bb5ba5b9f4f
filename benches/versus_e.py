#!/usr/bin/env python3
"""`prove` against E, on one core each.

    versus_e.py start-up                   the Alpine Club as a whole process
    versus_e.py rate PROBLEM...            clauses a second with like settings; needs a build with `--features tuning`
    versus_e.py solved LIST... --log FILE  problems solved in 5 s, appended to a JSON Lines log
    versus_e.py plot LIST... --log FILE    a cactus plot of that log, as SVG
    versus_e.py checking LIST...           the share of the time that the checker takes

A list has a problem and its status on each line.
"""

import argparse
import json
import math
import re
import statistics
import subprocess
import tempfile
import time
from itertools import product
from pathlib import Path
from typing import Any

from measure import EPROVER, PROVE, Run, run

LIMIT = 5
SIDES = dict.fromkeys(["Theorem", "Unsatisfiable", "ContradictoryAxioms"], "refuted")
SIDES |= dict.fromkeys(["CounterSatisfiable", "Satisfiable"], "satisfied")
COMMANDS = {
    "prove": [PROVE, "--threads=1", f"--time-limit={LIMIT}"],
    "e-schedule": [EPROVER, "--auto-schedule=1", "-s", f"--cpu-limit={LIMIT}"],
}


def start_up() -> None:
    problem = "problems/alpine-club/who.fol"
    with tempfile.NamedTemporaryFile(suffix=".p") as clauses:
        subprocess.run([PROVE, "cnf", problem, "--format=tptp"], stdout=clauses, check=True)
        for name, command in {"prove": [PROVE, problem], "E": [EPROVER, "--auto", "-s", "-p", clauses.name]}.items():
            times = []
            for _ in range(200):
                start = time.monotonic()
                subprocess.run(command, stdout=subprocess.DEVNULL, check=True)
                times.append(time.monotonic() - start)
            print(f"{name}: median {1000 * statistics.median(times):.1f} ms")


def rate(paths: list[Path]) -> None:
    """Both take five lightest clauses to one oldest, select a largest negative literal, and use KBO."""
    strategy = {"queues": [{"share": 5, "score": {"size": 1}}, {"share": 1, "score": {}}], "purity": False}
    settings = [
        "-H(5*Clauseweight(ConstPrio,1,1,1),1*FIFOWeight(ConstPrio))",
        "-WSelectLargestNegLit",
        "-tKBO6",
        "-Ginvfreqconstmin",
        "-wconstant",
    ]
    ratios = []
    for problem in paths:
        request = json.dumps({"problem": str(problem), "slices": [[strategy, 200_000_000]]})
        own = json.loads(
            subprocess.run([PROVE, "trial"], input=request, capture_output=True, text=True, check=True).stdout
        )["runs"][0]
        peer = run(
            [EPROVER, *settings, "--simul-paramod", "--soft-cpu-limit=2", "--print-statistics", "-s", str(problem)]
        )
        if own["seconds"] > 0.5 and peer.seconds > 0.5:
            mine = [dict(own["statistics"])[f"{kind} clauses"] / own["seconds"] for kind in ("generated", "given")]
            theirs = [
                int(re.findall(rf"{kind} clauses *: (\d+)", peer.output)[0]) / peer.seconds
                for kind in ("Generated", "Processed")
            ]
            ratios.append([a / b for a, b in zip(mine, theirs, strict=True)])
            print(
                f"{problem.name}: generated {mine[0]:.0f} against {theirs[0]:.0f} a second, processed {mine[1]:.0f} against {theirs[1]:.0f}"
            )
    generated, processed = (statistics.geometric_mean(column) for column in zip(*ratios, strict=True))
    print(f"prove / E, geometric mean over {len(ratios)}: generated {generated:.1f}, processed {processed:.1f}")


def problems(listing: Path) -> dict[str, str]:
    return {name: status for name, status in map(str.split, listing.read_text().splitlines())}


def on_one_core(command: list[str], problem: Path) -> Run:
    return run(["env", f"TPTP={problem.resolve().parents[2]}", "taskset", "-c", "0", *command, str(problem)], LIMIT + 1)


def is_solved(row: dict[str, Any], expected: str) -> bool:
    """Where the status is not known, any verdict counts."""
    side = SIDES.get(row["status"])
    return side is not None and SIDES.get(expected, side) == side and row["seconds"] <= LIMIT + 0.25


def solved(lists: list[Path], log: Path) -> None:
    for listing, (prover, command) in product(lists, COMMANDS.items()):
        count = 0
        for name, expected in problems(listing).items():
            result = on_one_core(command, listing.parent / name)
            status = next((word for word in re.findall(r"SZS status (\w+)", result.output) if word in SIDES), "Unknown")
            row = {"key": [prover, name], "status": status, "seconds": result.seconds}
            count += is_solved(row, expected)
            if status in SIDES and expected in SIDES and SIDES[status] != SIDES[expected]:
                print(f"  {name}: {status}, but listed as {expected}")
            with log.open("a") as file:
                print(json.dumps(row), file=file)
        print(f"{listing.stem} {prover}: {count}")


def checking(lists: list[Path]) -> None:
    """Counts only the problems that have a checked result, so that no time-out flatters it."""
    total, checker = 0.0, 0.0
    for listing in lists:
        for name in problems(listing):
            result = on_one_core([*COMMANDS["prove"], "--format=json", "--stats"], listing.parent / name)
            outcome = json.loads(result.output.splitlines()[0])["results"][0]
            if outcome["checked"]:
                total += outcome["statistics"]["seconds"]
                checker += outcome["statistics"]["microseconds_checking"] / 1e6
    print(f"{checker:.2f} s of {total:.2f} s: checking adds {100 * checker / (total - checker):.1f}%")


def plot(lists: list[Path], log: Path) -> None:
    rows = {tuple(row["key"][:2]): row for row in map(json.loads, log.read_text().splitlines())}
    listed = [problem for listing in lists for problem in problems(listing).items()]
    times = {
        prover: sorted(
            rows[prover, name]["seconds"] for name, status in listed if is_solved(rows[prover, name], status)
        )
        for prover in COMMANDS
    }
    most = 100 * math.ceil(max(map(len, times.values())) / 100)

    def point(count: int, seconds: float) -> tuple[float, float]:
        return round(60 + 540 * count / most, 1), round(280 - 50 * seconds, 1)

    print('<svg xmlns="http://www.w3.org/2000/svg" width="640" height="330" font-family="sans-serif" font-size="13">')
    print('<rect width="640" height="330" fill="white"/><path d="M60 20V280H600" fill="none" stroke="#888"/>')
    for seconds in range(LIMIT + 1):
        print(f'<text x="52" y="{point(0, seconds)[1] + 4}" text-anchor="end">{seconds} s</text>')
    for count in range(0, most + 1, 100):
        print(f'<text x="{point(count, 0)[0]}" y="298" text-anchor="middle">{count}</text>')
    for row, ((prover, series), colour) in enumerate(zip(times.items(), ["#c2410c", "#1d4ed8"], strict=True)):
        points = " ".join("{},{}".format(*point(count, seconds)) for count, seconds in enumerate(series, 1))
        print(f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>')
        print(f'<text x="80" y="{40 + 20 * row}" fill="{colour}">{prover}: {len(series)}</text>')
    print('<text x="330" y="320" text-anchor="middle">problems solved</text></svg>')


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("action", choices=["start-up", "rate", "solved", "plot", "checking"])
    parser.add_argument("paths", nargs="*", type=Path)
    parser.add_argument("--log", type=Path, default=Path("versus-e.jsonl"))
    args = parser.parse_args()
    if args.action == "start-up":
        start_up()
    elif args.action == "rate":
        rate(args.paths)
    elif args.action == "solved":
        solved(args.paths, args.log)
    elif args.action == "checking":
        checking(args.paths)
    else:
        plot(args.paths, args.log)


if __name__ == "__main__":
    main()
