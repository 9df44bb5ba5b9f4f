#!/usr/bin/env python3
"""Makes large training problems: small Mizar problems, each with all the articles before its own as further axioms.

    enlarge.py LIST LARGE_FOLDER OUT_FOLDER [--exclude LIST...]

LARGE_FOLDER holds MPTP's large ("chainy") problems, whose includes give the order of the articles.
"""

import argparse
import re
from pathlib import Path


def names(listing: Path) -> list[Path]:
    return [listing.parent / line.split()[0] for line in listing.read_text().splitlines()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("list", type=Path)
    parser.add_argument("large", type=Path)
    parser.add_argument("out", type=Path)
    parser.add_argument("--exclude", type=Path, nargs="+", default=[])
    parser.add_argument("--every", type=int, default=5)
    args = parser.parse_args()
    order = max(
        (re.findall(r"include\('incl/(\w+)\.ax'\)", path.read_text()) for path in args.large.glob("*.p")), key=len
    )
    excluded = {path.name for listing in args.exclude for path in names(listing)}
    problems = [path for path in names(args.list) if path.name not in excluded][:: args.every]
    args.out.mkdir(parents=True, exist_ok=True)
    for path in problems:
        article = path.name.split("__")[0]
        earlier = order[: order.index(article)] if article in order else order
        includes = "".join(f"include('{args.large.resolve()}/incl/{name}.ax').\n" for name in earlier)
        (args.out / path.name).write_text(includes + path.read_text())
    (args.out / "list.tsv").write_text("".join(f"{path.name}\tTheorem\n" for path in problems))


if __name__ == "__main__":
    main()
