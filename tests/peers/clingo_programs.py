#!/usr/bin/env python3
"""Random stratified programs in clingo's own syntax: does `prove` ever differ from clingo without saying so?

    PROVE=target/debug/prove tests/peers/clingo_programs.py [--count 100] [--seed 1]

A program must be read exactly, or be doubted, or be refused in words that name clingo. A doubted program is run again
with the line that the doubt asks for, and must then be exact or refused. clingo is the Python package.
"""

import argparse
import importlib
import json
import os
import random
import subprocess
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

PROVE = os.environ.get("PROVE", "target/release/prove")
clingo = importlib.import_module("clingo")

Predicate = tuple[str, int]
Answers = frozenset[tuple[str, ...]]

# Prolog has a meaning of its own for each of these.
PROLOGS = [("member", 2), ("integer", 1), ("number", 1), ("succ", 2), ("is", 2), ("dif", 2), ("call", 1), ("once", 1)]
PROLOGS += [("print", 1), ("var", 1), ("forall", 2), ("between", 3), ("findall", 3), ("table", 1), ("length", 2)]
UNSUPPORTED = ["{ c(1..2) } = 2.", "c(N) :- N = #count { X : p0(X) }.", "c(1) :- p0(X) : p0(X).", "-c(1).", "c(#sup)."]
UNSUPPORTED += [":~ c(X). [1@1]", "#external c(1).", "#program other.\np0(9).", "c(1) ; c(1).", "#minimize { 1 : c }."]
REMARKS = ["#show.", "#show p0/1.", "#defined c/1.", "%* p0(7). *% p0(4).", "%*\np0(8).\n*%", "% p0(9).", "%* a *%"]


class Generator:
    """Writes one program. Its numbers stay small, as clingo's overflow at 32 bits."""

    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        # Such a program is also Prolog, and so tests the doubts.
        self.is_prolog = rng.random() < 0.3
        # How often a construct is used that Prolog lacks or reads otherwise.
        self.spice = rng.choice([0.0, 0.05, 0.15, 0.3]) if self.is_prolog else rng.choice([0.15, 0.3])
        self.values = ["0", "1", "2", "3", "-1", "-2"]
        self.values += rng.choice([[], [], ["a", "e"], ['"s"', '"T\\n"'], ["b", "f(1)", "(1,a)", "_x"], ["a", '"s"']])
        self.lines: list[str] = []
        if not self.is_prolog and self.chance(0.3):
            self.lines.append(f"#const k = {rng.choice(['2', '1+2', '-1', 'a', 'f(2)'])}.")
            self.values += ["k", "a'"]
        self.predicates = [("p0", 1), ("p1", 2)] + [(f"p{index}", rng.randint(0, 2)) for index in (2, 3, 4)]
        if self.chance(0.2):
            self.predicates[rng.randint(1, 4)] = rng.choice(PROLOGS)

    def chance(self, probability: float) -> bool:
        return self.rng.random() < probability

    def expression(self, bound: list[str], depth: int) -> str:
        if depth == 0:
            return self.rng.choice([*bound, *bound, "1", "2", "3"])
        a, b = (self.expression(bound, self.rng.randrange(depth)) for _ in range(2))
        forms = [f"{a}+{b}", f"{a} - {b}", f"2*{a}", f"({a})*3", f"{a}/({b})", f"-({a})"]
        if not self.is_prolog:
            forms += [f"{a}\\({b})", f"|{a}|", f"(({a})\\3)**(({b})\\3)", f"{a}&{b}", f"{a}?{b}", f"{a}^{b}", f"~{a}"]
        return self.rng.choice(forms)

    def term(self, bound: list[str]) -> str:
        """A term whose variables all have values."""
        if not self.chance(self.spice):
            return self.rng.choice(bound if bound and self.chance(0.8) else self.values)
        a, b = self.term(bound), self.term(bound)
        forms = [self.expression(bound, 2), self.expression(bound, 1), f"({a};{b})", f"f({a})", f"({a},{b})"]
        forms.append(f"({a},{b},1)")
        if not self.is_prolog:
            forms += ["-1..1", f"{self.rng.randint(0, 2)}..({self.expression(bound, 1)})\\4", f"({a},)"]
        return self.rng.choice(forms)

    def atom(self, predicate: Predicate, bound: list[str]) -> str:
        name, arity = predicate
        pool = [",".join(self.term(bound) for _ in range(arity)) for _ in range(1 + self.chance(self.spice / 2))]
        return f"{name}({';'.join(pool)})" if arity else name

    def binding_atom(self, predicate: Predicate, bound: list[str]) -> str:
        name, arity = predicate
        known = list(bound)
        args = []
        for _ in range(arity):
            variable = self.rng.choice(["X", "Y", "V1"] if self.is_prolog else ["X", "Y", "V1", "X'", "_Z"])
            if self.chance(0.2):
                args.append(self.rng.choice(["_", self.term(known)]))
            else:
                args.append(self.rng.choice([f"f({variable})", f"({variable},_)"]) if self.chance(0.05) else variable)
                bound.append(variable)
        return f"{name}({','.join(args)})" if arity else name

    def test(self, lower: list[Predicate], bound: list[str]) -> str:
        signs = ["<", ">", ">=", "=", "=="] + ([] if self.is_prolog else ["<=", "!=", "<>"])
        negation = "" if self.is_prolog else self.rng.choice(["", "", "not ", "not ", "not not "])
        kind = self.rng.random()
        if kind < 0.35:
            callee = self.rng.choice(PROLOGS if self.chance(self.spice / 3) else lower)
            if callee not in self.predicates or callee in lower:
                return negation + self.atom(callee, bound + ["_"] * self.chance(0.1))
        if kind < 0.6:
            value, variable = self.term(bound), f"N{len(bound)}"
            bound.append(variable)
            return self.rng.choice([f"{variable} = {value}", f"{value} = {variable}"])
        left = self.expression(bound, 1) if self.chance(0.2) else self.term(bound)
        chain = f" <= {self.term(bound)}" if not self.is_prolog and not negation and self.chance(0.05) else ""
        return f"{negation}{left} {self.rng.choice(signs)} {self.term(bound)}{chain}"

    def body(self, lower: list[Predicate], bound: list[str]) -> str:
        literals = [self.binding_atom(self.rng.choice(lower), bound) for _ in range(self.rng.randint(1, 2))]
        literals += [self.test(lower, bound) for _ in range(self.rng.randint(0, 2))]
        self.rng.shuffle(literals)
        return literals[0] + "".join(("; " if self.chance(self.spice) else ", ") + rest for rest in literals[1:])

    def program(self) -> str:
        for predicate in self.predicates[:2]:
            self.lines += [f"{self.atom(predicate, [])}." for _ in range(5)]
        for index, predicate in enumerate(self.predicates[2:], 2):
            for _ in range(self.rng.randint(1, 2)):
                bound: list[str] = []
                body = self.body(self.predicates[:index], bound)
                self.lines.append(f"{self.atom(predicate, bound)} :- {body}.")
            name, arity = predicate
            if arity == 2 and self.chance(0.3):
                self.lines.append(f"{name}(X,Z) :- {name}(X,Y), {name}(Y,Z).")
            if arity == 1 and self.chance(self.spice):
                self.lines.append(f"{name}(X+1) :- {name}(X), X < 4, X > -4.")
        if self.chance(0.1):
            self.lines.append(f":- {self.body(self.predicates, [])}.")
        if self.chance(0.3):
            self.lines.append(self.rng.choice(REMARKS[-2:] if self.is_prolog else REMARKS))
        self.rng.shuffle(self.lines)
        if self.chance(0.05):
            self.lines.append(self.rng.choice(UNSUPPORTED))
        return "\n".join(self.lines) + "\n"


def spelling(symbol: Any) -> str:  # noqa: ANN401
    """A term of clingo's as `prove` writes it, without spaces."""
    if symbol.type != clingo.SymbolType.Function or symbol.negative:
        return str(symbol)
    name, args = symbol.name, [spelling(arg) for arg in symbol.arguments]
    if name == "" and len(args) == 2:
        return f"({args[0]},{args[1][1:-1] if args[1].startswith('(') else args[1]})"
    if not name.isalnum():
        name = "'" + (name or ",").replace("'", "\\'") + "'"
    return f"{name}({','.join(args)})" if args else name


def by_clingo(text: str, predicates: list[Predicate]) -> list[Answers] | None:
    """The atoms of each predicate in the answer set, or `None` if there is no answer set."""
    control = clingo.Control(["--warn=none"], logger=lambda code, message: None)
    control.add("base", [], text)
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        for model in models:
            atoms = model.symbols(atoms=True)
            return [
                frozenset(tuple(map(spelling, atom.arguments)) for atom in atoms if atom.match(*predicate))
                for predicate in predicates
            ]
    return None


def compare(path: Path, predicate: Predicate, expected: Answers | None) -> str:
    """How `prove` treats one query: "exact", "doubted", "refused" or "undecided", or else what is wrong."""
    name, arity = predicate
    unknowns = "ABC"[:arity]
    query = f"'{name}'({','.join(unknowns)})" if arity else name
    # Without an answer set every query follows, so the question is whether the program is consistent.
    asking = [] if expected is None else ["--query", query, "--answers=all"]
    command = [PROVE, str(path), *asking, "--format=json", "--time-limit=20"]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode not in (0, 1, 2, 3):
        return f"{query}: exit status {run.returncode}: {run.stderr}"
    if "is read as in Prolog" in run.stdout + run.stderr and "add the line" in run.stdout + run.stderr:
        return "doubted"
    report = json.loads(run.stdout)
    if run.returncode == 2:
        return "refused" if "clingo" in report["errors"][0]["message"] else f"{query}: {run.stderr}"
    result = report["results"][0]
    if run.returncode == 3:
        return "undecided"
    found: Answers | None = None
    if result["status"] == "Theorem" and not arity:
        found = frozenset({()})
    elif result["status"] not in ("ContradictoryAxioms", "Unsatisfiable"):
        found = frozenset(tuple(answer[0][x].replace(" ", "") for x in unknowns) for answer in result["answers"])
    return "exact" if found == expected and result["checked"] else f"{query}: {found}, and clingo has {expected}"


def judge(path: Path, text: str, predicates: list[Predicate]) -> str:
    """The first outcome of a query that is not "exact"."""
    path.write_text(text)
    expected = by_clingo(text, predicates)
    for index, predicate in enumerate(predicates):
        outcome = compare(path, predicate, None if expected is None else expected[index])
        if outcome == "doubted":
            declared = judge(path, "#program base.\n" + text, predicates) if "#program base" not in text else "a doubt"
            return outcome if declared in ("exact", "refused", "undecided") else f"as clingo's: {declared}"
        if outcome != "exact":
            return outcome
    return "exact"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    rng, tally = random.Random(args.seed), Counter[str]()
    with tempfile.TemporaryDirectory() as folder:
        while tally.total() < args.count:
            generator = Generator(rng)
            text = generator.program()
            try:
                outcome = judge(Path(folder, "random.lp"), text, generator.predicates[2:])
            except RuntimeError:
                # clingo rejects the program, as for an unsafe variable.
                continue
            if outcome not in ("exact", "doubted", "refused", "undecided"):
                print(f"{text}{outcome}\n", flush=True)
                outcome = "wrong"
            tally[outcome] += 1
    print(dict(tally))
    raise SystemExit(tally["wrong"] > 0)


if __name__ == "__main__":
    main()
