#!/usr/bin/env python3
"""Random Prolog terms: does `prove` read each as SWI-Prolog does, and print it so that both read it back?

    PROVE=target/debug/prove tests/peers/prolog_terms.py [--count 100] [--seed 1]

The terms have few brackets, so that priorities decide, and operators stand as atoms too. Only those that SWI-Prolog
reads are counted. `prove` may refuse one, but must not read it as another term. SWIPL names the peer.
"""

import argparse
import json
import os
import random
import subprocess
import tempfile
from collections import Counter
from pathlib import Path

PROVE = os.environ.get("PROVE", "target/release/prove")
SWIPL = os.environ.get("SWIPL", "swipl")

DECLARATIONS = ":- op(700, xfx, likes), op(200, xfy, &), op(300, fy, neg), op(250, yf, done).\n"
INFIX = r":- --> => | ; -> *-> , := = \= == is =.. < >= as >:< : + - /\ * / // mod rdiv xor << ** ^ likes &".split()
PREFIX = r"- - + \ \+ :- ?- dynamic table public $ neg".split()
ATOMS = ["a", "b", "not", "é", "[]", "'[]'", "{}", "'{}'", "!", ";", "'|'", "','", "''", "'A b'", "'1'", "'[|]'", "#"]
ATOMS += ["'it''s'", r"'\x41\\n\e\101\'", r"'\u00e9'", "'two\nlines'", "'a\\c\n  b'", "'\"s\"'", "'/*'", "'.'"]
TEXTS = ['"ab"', '""', '"a""\\"1"', "`ab`", "``", '"\n"']
NUMBERS = ["0", "1", "007", "-1", "1.5", "-0.0", "1e3", "1.0E-7", "1_000", "1 000", "1_\n000", "0'a", "0' ", "0'''"]
NUMBERS += [r"0'\n", "0xfF", "0o17", "0b1_0", "16'ff", "36'Z", "123456789012345678901234567890", "1.5e300"]
REFUSED = ["1r3", "1.0Inf", "1.5NaN", "f()", "p{a: 1}"]
GAPS = [" "] * 8 + [""] * 6 + ["\n", " /* a /* b */ c */ ", " % c\n"]

# For each file, this writes a line with the term in a notation that has no operators, or `error`. It also says whether
# the term is the same as that of a second file.
PEER = r"""
term_of(File, Term) :- catch(setup_call_cleanup(open(File, read, In, [encoding(utf8)]), facts(In, Term), close(In)), _, fail).
facts(In, Term) :- read(In, First), ( First = (:- Goal) -> call(Goal), facts(In, Term) ; First = t(v, Term), read(In, end_of_file) ).
codes(Quote, Text) :- atom_codes(Text, Codes), write(Quote), forall(member(C, Codes), format('\\x~16r\\', C)), write(Quote).
plain(T) :- ( number(T) ; T == [] ), !, writeq(T).
plain(T) :- string(T), !, codes('"', T).
plain(T) :- atom(T), !, codes('\'', T).
plain([H | T]) :- !, write('['), plain(H), write('|'), plain(T), write(']').
plain(T) :- compound_name_arguments(T, Name, Args), plain(Name), write('('),
    forall(nth0(I, Args, Arg), (( I > 0 -> write(',') ; true ), plain(Arg))), write(')').
reset :- set_prolog_flag(double_quotes, string).
show(File) :- reset, ( term_of(File, T), catch(with_output_to(string(S), plain(T)), _, fail) -> writeln(S) ; writeln(error) ).
same(A, B) :- reset, ( term_of(A, S), reset, term_of(B, T), S == T -> writeln(same) ; writeln(other) ).
"""


def term(rng: random.Random, depth: int) -> str:
    if depth == 0 or rng.random() < 0.15:
        kinds = [ATOMS, NUMBERS, TEXTS, INFIX + PREFIX, REFUSED]
        return rng.choice(rng.choices(kinds, [10, 8, 2, 3, 0.2])[0])
    a, b = term(rng, depth - 1), term(rng, depth - 1)
    before, after = rng.choice(GAPS), rng.choice(GAPS)
    name = rng.choice(["f", "f", "'[|]'", "{}", "'a b'", rng.choice(INFIX + PREFIX)])
    infix, prefix = f"{a}{before}{rng.choice(INFIX)}{after}{b}", f"{rng.choice(PREFIX)}{after}{a}"
    forms = [infix, prefix, f"({a})", f"{name}({a})", f"{name}({a},{after}{b})", f"[{a}, {b}]", f"[{a}|{b}]"]
    return rng.choices([*forms, f"{{{a}}}", f"{a} done"], [10, 3, 2, 1, 2, 1, 1, 1, 0.5])[0]


def ask_peer(folder: Path, goals: list[str]) -> list[str]:
    """One line for each goal."""
    (folder / "peer.pl").write_text(PEER + "".join(f"goal({goal}).\n" for goal in goals))
    command = [SWIPL, "-q", "-g", "forall(goal(G), G)", "-t", "halt", "peer.pl"]
    environment = {**os.environ, "LC_ALL": "C.UTF-8"}
    run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=True)
    return run.stdout.splitlines()


def compare(path: Path, plain: str) -> tuple[str, str]:
    """Whether the term is "same" or "refused", or else what is wrong; and the term as `prove` prints it."""
    # The plain notation has no double quotes but for strings, so it is read after the flag is set back.
    with_query = path.with_name("query.pl")
    ending = f":- set_prolog_flag(double_quotes, string).\n?- t(v, T), T == {plain}.\n"
    with_query.write_text(path.read_text() + ending)
    run = subprocess.run([PROVE, str(with_query), "--format=json"], capture_output=True, text=True, check=False)
    if run.returncode == 2:
        return "refused", ""
    if run.returncode != 0:
        return f"it is read as another term, with exit status {run.returncode}", ""
    printed = json.loads(run.stdout)["results"][0]["answers"][0][0]["T"]
    saved = path.with_name("saved.json")
    saved.write_text(run.stdout)
    check = subprocess.run([PROVE, "check", str(saved), str(with_query)], capture_output=True, text=True, check=False)
    return "same" if check.returncode == 0 else f"`{printed}` does not read back: {check.stdout}", printed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--show-refused", action="store_true")
    args = parser.parse_args()
    rng = random.Random(args.seed)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # SWI-Prolog reads about half of them.
        texts = [term(rng, rng.randint(1, 3)) for _ in range(4 * args.count)]
        for index, text in enumerate(texts):
            flag = f":- set_prolog_flag(double_quotes, {rng.choice(['string', 'string', 'codes', 'chars', 'atom'])}).\n"
            (folder / f"{index}.pl").write_text(f"{DECLARATIONS}{flag}t(v, ({text})).\n")
        plain = ask_peer(folder, [f"show('{index}.pl')" for index in range(len(texts))])
        outcomes = {}
        for index in [index for index, line in enumerate(plain) if line != "error"][: args.count]:
            outcomes[index], printed = compare(folder / f"{index}.pl", plain[index])
            (folder / f"printed{index}.pl").write_text(f"t(v, ({printed})).\n")
        read = [index for index, outcome in outcomes.items() if outcome == "same"]
        for index, line in zip(read, ask_peer(folder, [f"same('{i}.pl', 'printed{i}.pl')" for i in read]), strict=True):
            if line != "same":
                outcomes[index] = f"SWI-Prolog reads another term in {(folder / f'printed{index}.pl').read_text()}"
    for index, outcome in outcomes.items():
        if outcome != "same" and (outcome != "refused" or args.show_refused):
            print(f"{texts[index]!r}: {outcome}")
    tally = Counter(outcome if outcome in ("same", "refused") else "wrong" for outcome in outcomes.values())
    print(dict(tally))
    raise SystemExit(tally["wrong"] > 0)


if __name__ == "__main__":
    main()
