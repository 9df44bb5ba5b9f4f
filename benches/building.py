#!/usr/bin/env python3
"""Compares this checkout with another commit: the time of a first build, and the speed of what it builds.

    benches/building.py COMMIT PROBLEM... [--also target/dist/prove]

Each problem should take about a second, and be solved in the same way by both, so that the same search is timed.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path
from statistics import geometric_mean

from measure import run

REPEATS = 3


def first_build(source: Path, target: Path) -> float:
    """The seconds that `cargo build --release` takes with nothing compiled, and nothing left to download."""
    manifest = ["--locked", "--quiet", "--manifest-path", str(source / "Cargo.toml")]
    subprocess.run(["cargo", "fetch", *manifest], check=True)
    build = run(["cargo", "build", "--release", "--target-dir", str(target), *manifest], limit=3600)
    if build.code != 0:
        raise SystemExit(build.output)
    return build.seconds


def search_times(binaries: list[str], problem: str) -> list[float]:
    """The best time of each binary. They take turns, so that a slow spell of the machine strikes them alike."""
    best = [float("inf")] * len(binaries)
    for _ in range(REPEATS):
        for index, binary in enumerate(binaries):
            search = run([binary, problem, "--threads", "1", "--time-limit", "100"])
            if search.code > 1:
                raise SystemExit(f"{binary} does not solve {problem}")
            best[index] = min(best[index], search.seconds)
    return best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("commit")
    parser.add_argument("problems", nargs="+")
    parser.add_argument("--also", action="append", default=[], help="a further binary to time")
    args = parser.parse_args()
    here = Path(__file__).resolve().parents[1]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", here, folder / "other"], check=True)
        subprocess.run(["git", "-C", folder / "other", "checkout", "--quiet", args.commit], check=True)
        ours = first_build(here, folder / "ours")
        theirs = first_build(folder / "other", folder / "theirs")
        print(f"first build: {ours:.0f} s against {theirs:.0f} s, a ratio of {ours / theirs:.2f}", flush=True)
        binaries = [str(folder / "theirs/release/prove"), str(folder / "ours/release/prove"), *args.also]
        times = [search_times(binaries, problem) for problem in args.problems]
    for index, label in enumerate(["release", *args.also], start=1):
        ratios = [row[index] / row[0] for row in times]
        print(f"search, {label}: a ratio of {geometric_mean(ratios):.3f}, from {min(ratios):.2f} to {max(ratios):.2f}")


if __name__ == "__main__":
    main()
