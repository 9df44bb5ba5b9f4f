"""Compares `prove` with SWI-Prolog on random programs with cut, if-then-else, negation, findall and their kin.

    prolog_programs.py --seed 1 --count 3000        (the binary is $PROVE, else target/release/prove)

A predicate calls only earlier ones, so every program ends. For each query the two must give the same answers, and
in the same order if `prove` says that it ran in Prolog's order. A query is left out if SWI-Prolog ends it with an
error. A result that differs is allowed only if `prove` warns that Prolog would answer otherwise, or refuses.
"""

import argparse
import collections
import json
import os
import random
import re
import subprocess
import sys
import tempfile
from pathlib import Path

PROVE = os.environ.get("PROVE", "target/release/prove")
CONSTANTS = ["a", "b", "c", "1", "2", "3"]
VARIABLES = ["X", "Y", "Z", "W"]
BATCH = 100
# A goal's arguments: `t` is any term, `v` a variable, `l` a list, `n` a number, `g` a goal, and `p` and `q` are
# predicates that lack one argument and two. `G` is a variable that no other goal has.
LIBRARY = """member(t,l) memberchk(t,l) append(l,l,v) append(v,v,l) length(l,v) length(v,n) reverse(l,v) msort(l,v)
    sort(l,v) sort(0,@>=,l,v) nth0(v,l,t) nth1(n,l,v) last(l,v) select(t,l,v) selectchk(t,l,v) permutation(l,v)
    permutation(v,l) delete(l,t,v) subtract(l,l,v) intersection(l,l,v) union(l,l,v) subset(l,l) list_to_set(l,v)
    is_set(l) is_list(t) flatten([l,t|l],v) sum_list([n,n],v) max_list([n,n],v) max_member(v,l) min_member(v,l)
    between(n,n,v) numlist(n,n,v) succ(v,n) succ(n,v) plus(n,v,n) var(t) nonvar(t) atom(t) integer(t) atomic(t)
    compound(t) callable(t) ground(t) functor(t,v,v) functor(v,f,n) arg(G,f(t,t),t) t=..v copy_term(t,v)
    keysort([t-t,t-t,t-t],v) compare(v,t,t) dif(t,t)""".split()
COLLECTING = """findall(t,g,v) findall(t,g,v,l) bagof(t,g,v) setof(t,g,v) bagof(t,v^g,v) setof(t,v^g,v) once(g)
    ignore(g) call(g) forall(g,g) aggregate_all(count,g,v) aggregate_all(bag(t),g,v) aggregate_all(set(t),g,v)
    aggregate_all(sum(n),g,v) aggregate_all(max(n),g,v) aggregate_all(min(n,t),g,v) maplist(p,l) maplist(q,l,v)
    include(p,l,v) exclude(p,l,v) call(p,t) call(q,t,t) foldl(step,l,[],v) (G=g,G)""".split()
TESTS = ["t=t", "v=t", "v=t", "t\\=t", "t==t", "t\\==t", "t@<t", "n<n", "n=:=n", "v is n+n", "true", "fail"]

# SWI-Prolog prints a line for each query: its different answers in order, or `error`.
RUNNER = r"""
:- set_prolog_flag(occurs_check, error).
run(Module, Names, Goal) :-
    catch(call_with_inference_limit(findall(Names, Module:Goal, All), 200000, Result), _, Result = error),
    ( Result == (!), term_attvars(All, []) -> maplist(text, All, Texts), list_to_set(Texts, Set),
      atomic_list_concat(Set, ';', Line) ; Line = error ),
    writeln(Line).
seen(_, _, _, _).
text(Values, Text) :- numbervars(Values, 0, _), format(atom(Text), '~q', [Values]).
"""


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.predicates = []
        self.unique = 0

    def term(self, depth=1):
        roll = self.random.random()
        if roll < 0.55:
            return self.random.choice(VARIABLES)
        if roll < 0.85 or depth == 0:
            return self.random.choice(CONSTANTS)
        return self.list(depth - 1) if roll < 0.92 else f"f({self.term(depth - 1)})"

    def list(self, depth=0):
        item = lambda: self.term(depth) if self.random.random() < 0.25 else self.random.choice(CONSTANTS)  # noqa: E731
        return "[" + ",".join(item() for _ in range(self.random.randint(0, 3))) + "]"

    def closure(self, lacking):
        fitting = [(name, arity) for name, arity in self.predicates if arity >= lacking]
        name, arity = self.random.choice(fitting)
        return name + (f"({self.term()})" if arity > lacking else "")

    def fill(self, template, depth):
        self.unique += 1
        makers = {
            "t": self.term,
            "v": lambda: self.random.choice(VARIABLES),
            "l": self.list,
            "n": lambda: self.random.choice(["0", "1", "2", "3", "1", "2", self.random.choice(VARIABLES)]),
            "g": lambda: f"({self.goals(depth - 1)})",
            "p": lambda: self.closure(1),
            "q": lambda: self.closure(2),
            "G": lambda name=f"G{self.unique}": name,
        }
        spaced = re.sub(r"(=\.\.|\\==|=:=|\\=|==|@<|(?<![@>=])[=<](?!=))", r" \1 ", template)
        return re.sub(r"\b[tvlngpqG]\b", lambda letter: makers[letter[0]](), spaced)

    def call(self):
        name, arity = self.random.choice(self.predicates)
        return f"{name}({','.join(self.term() for _ in range(arity))})"

    def goal(self, depth):
        roll = self.random.random() * (1 if depth > 0 else 0.7)
        if roll < 0.42:
            return self.call()
        if roll < 0.5:
            return "!"
        if roll < 0.61:
            return self.fill(self.random.choice(TESTS), depth)
        if roll < 0.7:
            return self.fill(self.random.choice(LIBRARY), depth)
        if roll < 0.83:
            return self.fill(self.random.choice(COLLECTING), depth)
        shapes = ["(g -> g ; g)", "(g -> g ; g)", "(g -> g)", "(g *-> g ; g)", "(g ; g)", "\\+ g", "(g ; g -> g ; g)"]
        return self.fill(self.random.choice(shapes), depth)

    def goals(self, depth):
        return ", ".join(
            self.goal(depth) for _ in range(self.random.choice([1, 1, 2, 2, 3] if depth > 1 else [1, 1, 2]))
        )

    def program(self):
        """The clauses, and the queries as pairs of a goal and its variables."""
        clauses = ["step(X, Xs, [X|Xs])."]
        for name, arity in [("d", 1), ("e", 2), ("h", 2)]:
            for _ in range(self.random.randint(2, 4)):
                value = lambda: "_" if self.random.random() < 0.04 else self.random.choice(CONSTANTS)  # noqa: E731
                clauses.append(f"{name}({','.join(value() for _ in range(arity))}).")
            self.predicates.append((name, arity))
        queries = []
        for name in ["r1", "r2", "r3", "r4"]:
            arity = self.random.randint(1, 2)
            for _ in range(self.random.randint(1, 3)):
                args = [VARIABLES[place] if self.random.random() < 0.75 else self.term() for place in range(arity)]
                clauses.append(f"{name}({','.join(args)}) :- {self.goals(2)}.")
            self.predicates.append((name, arity))
            args = [
                variable if self.random.random() < 0.8 else self.random.choice(CONSTANTS) for variable in "AB"[:arity]
            ]
            queries.append((f"{name}({','.join(args)})", [arg for arg in args if arg in "AB"]))
        return clauses, queries


def canonical(values):
    """An answer as text without spaces, in which the variables are numbered in the order in which they occur."""
    numbers = {}
    text = re.sub(r"\b[A-Z_]\w*", lambda name: f"_{numbers.setdefault(name[0], len(numbers))}", values)
    return re.sub(r"[ ']|\((?=[<=>]\))|(?<=\([<=>])\)", "", text)


def ask_swi(programs, folder):
    """The answers to each query of each program. `None` stands for an error."""
    lines = [":- style_check(-singleton).", RUNNER]
    for number, (clauses, queries) in enumerate(programs):
        # SWI-Prolog 9.0.4 can let `h(W, W)` match `h(1, 2)` if W first occurs in a branch that was not taken. A first
        # goal with all variables in it avoids that fault.
        lines += [f"m{number}:({clause[:-1].replace(':-', ':- seen(X,Y,Z,W),')})." for clause in clauses]
        lines += [f"query(m{number}, [{','.join(names)}], {goal})." for goal, names in queries]
    path = Path(folder, "all.pl")
    path.write_text(":- discontiguous query/3.\n" + "\n".join(lines))
    # With its optimisations SWI-Prolog 9.0.4 gets some clauses wrong that begin with unifications.
    goal = f"set_prolog_flag(optimise_unify, false), consult('{path}'), forall(query(M, N, G), run(M, N, G))"
    printed = subprocess.run(["swipl", "-q", "-g", goal, "-t", "halt"], capture_output=True, text=True).stdout
    return [
        None if line == "error" else [canonical(text) for text in line.split(";") if text]
        for line in printed.splitlines()
    ]


def judge(path, goal, names, expected):
    """What `prove` makes of a query, as one of a few phrases. That of a fault begins with "DIFFERENT"."""
    run = subprocess.run(
        [PROVE, path, "-q", goal, "--format=json", "--answers=all", "--time-limit=2"], capture_output=True, text=True
    )
    if run.returncode == 2:
        return "refused: " + re.sub(r"`.*`", "…", json.loads(run.stdout)["errors"][0]["message"])
    if run.returncode == 3:
        return "unknown"
    if run.returncode not in (0, 1):
        return f"DIFFERENT: exit status {run.returncode}, {run.stderr[:200]}"
    report = json.loads(run.stdout)
    result = report["results"][0]
    answers = [canonical("[" + ",".join(answer[0][name] for name in names) + "]") for answer in result["answers"]]
    if not names:
        answers = ["[]"] * (run.returncode == 0)
    if result.get("prolog_order"):
        if answers == expected:
            return "the same, in Prolog's order"
        if not result["complete"] and names and answers == expected[: len(answers)]:
            return "the first answers, and then a refusal"
    elif set(answers) <= set(expected) and all(any(subsumes(a, b) for a in answers) for b in expected):
        return "the same, by logic"
    is_flagged = any(
        "Prolog" in warning["message"] and "otherwise" in warning["message"] for warning in report["warnings"]
    )
    return "another result, with a warning" if is_flagged else f"DIFFERENT: {answers}"


def subsumes(general, special):
    """The pure engines leave out an answer that is an instance of another. This test is lenient."""
    return re.fullmatch(re.sub(r"_\d+", ".+", re.escape(general)), special) is not None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=100)
    options = parser.parse_args()
    tally = collections.Counter()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "program.pl")
        for first in range(options.seed, options.seed + options.count, BATCH):
            seeds = range(first, min(first + BATCH, options.seed + options.count))
            programs = [Generator(seed).program() for seed in seeds]
            results = ask_swi(programs, folder)
            assert len(results) == sum(len(queries) for _, queries in programs)
            for seed, (clauses, queries) in zip(seeds, programs, strict=True):
                path.write_text("\n".join(clauses) + "\n")
                for goal, names in queries:
                    expected = results.pop(0)
                    verdict = "an error in SWI-Prolog" if expected is None else judge(path, goal, names, expected)
                    tally[verdict.split(": [")[0]] += 1
                    if verdict.startswith("DIFFERENT"):
                        print(f"seed {seed}: {goal} is {verdict}, not {expected}", *clauses, sep="\n    ")
    for verdict, count in tally.most_common():
        print(f"{count:6} {verdict}")
    return 1 if any(verdict.startswith("DIFFERENT") for verdict in tally) else 0


if __name__ == "__main__":
    sys.exit(main())
