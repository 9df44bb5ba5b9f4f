#!/usr/bin/env python3
"""Extreme input under a 2 GB cap on address space. Each must give a verdict or a refusal that names its limit."""

import sys
import tempfile
from pathlib import Path

from measure import PROVE, run


def inputs() -> dict[str, str]:
    def atoms(count: int, between: str) -> str:
        return between.join(f"a{index}" for index in range(count))

    last = "last([X], X).\nlast([_ | T], X) :- last(T, X).\n"
    return {
        "200,000 conjuncts": f"{atoms(200_000, ' & ')}\n?- a199999",
        "200,000 conjuncts, all asked": f"{atoms(200_000, ' & ')}\n?- {atoms(200_000, ' & ')}",
        "200,000 disjuncts": f"{atoms(200_000, ' | ')}\nb\n?- b",
        "a list of 100,000 items": f"{last}list([{atoms(100_000, ',')}]).\n?- list(_L), last(_L, a99999).",
        "that list as an answer": f"list([{atoms(100_000, ',')}]).\n?- list(L).",
        "3,000 chained <->": atoms(3_000, " <-> "),
        "200,000 brackets": "(" * 200_000 + "p" + ")" * 200_000,
        "200,000 negations": "~" * 200_000 + "p",
        "200,000 function symbols": "p(" + "f(" * 200_000 + "a" + ")" * 200_001,
        "9,000 brackets": "(" * 9_000 + "p" + ")" * 9_000,
        "9,000 function symbols": "p(" + "f(" * 9_000 + "a" + ")" * 9_001 + "\n?- p(X)",
        "9,000 quantifiers": "".join(f"exists x{index} " for index in range(9_000)) + "P(x0)",
        "100,000 distinct names": f"distinct {atoms(100_000, ', ')}.\n?- a0 != a99999",
    }


def main() -> int:
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        for name, text in inputs().items():
            path = Path(folder, "kb.fol")
            path.write_text(text)
            result = run(["prlimit", f"--as={2 << 30}", PROVE, str(path)], 60)
            is_fine = result.code in (0, 1) or result.code == 2 and "limit of" in result.output
            failures += not is_fine
            print(f"{'ok' if is_fine else 'FAILED':6} {name}: exit {result.code}, {result}", flush=True)
    return min(failures, 1)


if __name__ == "__main__":
    sys.exit(main())
