"""Puts NLTK's expressions to the prover, and passes on all that it says about them.

The expressions are written in the textbook language, one to a line. Every name is quoted and every variable is bound,
so the reader has nothing to guess. NLTK's provers return only `True` or `False`, so warnings and doubts are issued as
Python warnings, which name the expression in place of its line.
"""

import re
from collections.abc import Iterable

from nltk.inference.prover9 import Prover9FatalException
from nltk.sem import logic

from ._errors import Diagnostic, DoubtWarning, warn
from ._knowledge import KnowledgeBase, Options
from ._outcome import Outcome

_CONNECTIVES = [
    (logic.AndExpression, "∧"),
    (logic.OrExpression, "∨"),
    (logic.ImpExpression, "→"),
    (logic.IffExpression, "↔"),
]
_TRUTH_VALUES = {"$T": "true", "$F": "false"}
#: The exit status of Prover9 after an error in its input.
_FATAL = 1


def _role(arity: int, is_atom: bool) -> str:
    if arity == 0:
        return "a proposition" if is_atom else "a constant"
    return f"a {'predicate' if is_atom else 'function'} of {arity} argument{'s' * (arity > 1)}"


class _Writer:
    """Writes one expression as a closed formula, and lists how it uses its names."""

    def __init__(self, expression: logic.Expression) -> None:
        if not isinstance(expression, logic.Expression):
            raise TypeError(f"{expression!r} is no Expression: read it with `Expression.fromstring`")
        self._variables: dict[str, str] = {}
        self._free: dict[str, None] = {}
        #: Each name that no quantifier binds, with what it is there.
        self.uses: list[tuple[str, str]] = []
        # A discourse representation has its own way to first-order logic.
        plain = expression.simplify()
        body = self._formula(plain.fol() if hasattr(plain, "fol") else plain, frozenset())
        self.text = "".join(f"∀{self._variable(name)} " for name in self._free) + f"({body})"

    def _variable(self, name: str) -> str:
        is_plain = re.fullmatch("[a-z][0-9]*", name)
        return self._variables.setdefault(name, name if is_plain else f"v_{len(self._variables) + 1}")

    def _term(self, expression: logic.Expression, bound: frozenset[str], is_atom: bool = False) -> str:
        head, args = expression.uncurry() if isinstance(expression, logic.ApplicationExpression) else (expression, [])
        if not isinstance(head, logic.AbstractVariableExpression):
            raise ValueError(f"{expression} is not first-order")
        name: str = head.variable.name
        if name in bound:
            if args or is_atom:
                raise ValueError(f"{expression} is not first-order: {name} is quantified")
            return self._variable(name)
        if isinstance(head, logic.IndividualVariableExpression) and name[0] in "uvwxyz" and not args and not is_atom:
            self._free[name] = None
            self.uses.append((name, "a variable"))
            return self._variable(name)
        if name in _TRUTH_VALUES and is_atom and not args:
            return _TRUTH_VALUES[name]
        self.uses.append((name, _role(len(args), is_atom)))
        quoted = "'" + name.replace("\\", "\\\\").replace("'", "\\'").replace("\n", "\\n") + "'"
        return f"{quoted}({', '.join(self._term(arg, bound) for arg in args)})" if args else quoted

    def _formula(self, expression: logic.Expression, bound: frozenset[str]) -> str:
        if isinstance(expression, logic.NegatedExpression):
            return f"¬({self._formula(expression.term, bound)})"
        if isinstance(expression, logic.EqualityExpression):
            return f"{self._term(expression.first, bound)} = {self._term(expression.second, bound)}"
        if isinstance(expression, logic.AllExpression | logic.ExistsExpression):
            sign, name = "∀" if isinstance(expression, logic.AllExpression) else "∃", expression.variable.name
            return f"{sign}{self._variable(name)} ({self._formula(expression.term, bound | {name})})"
        for kind, sign in _CONNECTIVES:
            if isinstance(expression, kind):
                return f"({self._formula(expression.first, bound)}) {sign} ({self._formula(expression.second, bound)})"
        return self._term(expression, bound, is_atom=True)


class Question:
    """Whether a goal follows from assumptions or, with no goal, whether they are inconsistent."""

    def __init__(self, goal: logic.Expression | None, assumptions: Iterable[logic.Expression] | None) -> None:
        #: The assumptions, and then the goal if there is one.
        self._expressions = list(assumptions or [])
        self._assumption_count = len(self._expressions)
        if goal is not None:
            self._expressions.append(goal)
        writers = [_Writer(expression) for expression in self._expressions]
        self._check_names(writers)
        statements = "".join(f"{writer.text}.\n" for writer in writers[: self._assumption_count])
        self._knowledge = KnowledgeBase(statements or "true.", syntax="fol", variables="bound")
        self._query = None if goal is None else writers[-1].text
        # The double negation keeps a leading ∃ from asking for answers.
        if self._query is not None and self._query.startswith("(∃"):
            self._query = f"¬¬{self._query}"

    def __str__(self) -> str:
        if self._query is not None:
            return self._cited(self._assumption_count)
        return f"the assumptions `{'; '.join(map(str, self._expressions))}`"

    def _label(self, index: int) -> str:
        return f"assumption {index + 1}" if index < self._assumption_count else "the goal"

    def _cited(self, index: int) -> str:
        return f"{self._label(index)}, `{self._expressions[index]}`"

    def _check_names(self, writers: list[_Writer]) -> None:
        """Refuses a name that has two roles, as Prover9 does. The prover itself would see two unrelated symbols."""
        first_uses: dict[str, tuple[str, int]] = {}
        for index, writer in enumerate(writers):
            for name, role in writer.uses:
                # NLTK takes any sign that it does not know for a part of a name, as in `¬P(a)` or `x<y`.
                if name not in first_uses and not re.fullmatch(r"[\w$']+", name):
                    warn(f"{self._cited(index)}: `{name}` is read as one name, and its signs have no meaning")
                first_role, first_index = first_uses.setdefault(name, (role, index))
                if role != first_role:
                    message = (
                        f"`{name}` is {role} in {self._cited(index)}, but {first_role} in {self._cited(first_index)}"
                    )
                    raise Prover9FatalException(_FATAL, message)

    def ask(self, seconds: float) -> Outcome:
        """Searches for the verdict, and issues every warning and doubt."""
        for warning in self._knowledge.warnings:
            warn(self._described(warning))
        outcome = self._search(Options(time_limit=seconds))
        for warning in outcome.warnings:
            warn(self._described(warning))
        for doubt in outcome.doubts:
            remedy = "add assumptions such as `ann != bo`."
            warn(f"{self}: {doubt.message.replace('use `distinct` or `--unique-names`.', remedy)}", DoubtWarning)
        return outcome

    def find_smallest_model(self, seconds: float) -> Outcome:
        return self._search(Options(time_limit=seconds, engine="models"))

    def _search(self, options: Options) -> Outcome:
        if self._query is None:
            return self._knowledge.solve(**options)[0]
        return self._knowledge.ask(self._query, **options)

    def _described(self, warning: Diagnostic) -> str:
        """A warning, with each place in the written text replaced by the expression that it is in."""

        def index(source: str, line: int) -> int:
            return self._assumption_count if source == "<query>" else line - 1

        text = warning.message + (f"; {warning.hint}" if warning.hint else "")
        place = r"at (<text>|<query>):(\d+)(:\d+)?"
        text = re.sub(place, lambda found: f"in {self._label(index(found[1], int(found[2])))}", text)
        return f"{self._cited(index(warning.file, warning.line)) if warning.line else self}: {text}"
