"""Compares src/logic/swi_predicates.txt with the installed SWI-Prolog, or with `--write` makes it again.

The file lists the built-in and library predicates of SWI-Prolog for which library.pl has no rules.
"""

import argparse
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LIST = ROOT / "src/logic/swi_predicates.txt"
LIBRARY = ROOT / "src/syntax/prolog/library.pl"
# These are common, and are not loaded on demand, so SWI-Prolog's index lacks them.
MODULES = ["clpfd", "clpb", "clpr", "dcg/basics", "dcg/high_order", "simplex"]
# The reader gives these their meaning.
FAILURES = {"fail/0", "false/0"}

SHOW = "show(N, A) :- ( sub_atom(N, 0, 1, _, $) -> true ; format('~w/~w~n', [N, A]) )."
KNOWN = f"""
known(N, A) :- current_predicate(system:N/A).
known(N, A) :- '$in_library'(N, A, _).
known(N, A) :- member(M, [{", ".join(MODULES)}]),
    absolute_file_name(library(M), F, [file_type(prolog), access(read)]),
    use_module(F, []), module_property(Module, file(F)), module_property(Module, exports(Es)), member(N/A, Es).
"""
DEFINED = f"""
known(N, A) :- read_file_to_terms('{LIBRARY}', Terms, []), member(T, Terms),
    ( T = (H :- _) -> true ; H = T ), functor(H, N, A).
"""


def ask(program):
    goal = "load_files(s, [stream(user_input)]), forall(known(N, A), show(N, A))"
    command = ["swipl", "-q", "-g", goal, "-t", "halt"]
    run = subprocess.run(command, input=f"{SHOW}\n{program}", capture_output=True, text=True, check=True)
    return set(run.stdout.split())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true")
    is_writing = parser.parse_args().write
    lacking = ask(KNOWN) - ask(DEFINED) - FAILURES
    if is_writing:
        LIST.write_text("".join(f"{indicator}\n" for indicator in sorted(lacking)))
    missing = sorted(lacking - set(LIST.read_text().split()))
    print(f"{len(lacking)} predicates, of which the list lacks {len(missing)}: {' '.join(missing)}")
    return 1 if missing else 0


if __name__ == "__main__":
    sys.exit(main())
