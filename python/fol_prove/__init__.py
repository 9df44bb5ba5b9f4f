"""A first-order theorem prover whose proofs and countermodels are checked before they are shown.

>>> from fol_prove import KnowledgeBase
>>> KnowledgeBase("Man(socrates). ∀x (Man(x) → Mortal(x)).").ask("Mortal(x)").answers
[{'x': 'socrates'}]
"""

from . import _native
from ._errors import (
    Diagnostic,
    DoubtWarning,
    Error,
    InputError,
    InputWarning,
    InternalError,
    LimitError,
    RowError,
    UnsupportedError,
)
from ._knowledge import Comparison, Fault, KnowledgeBase, MarkedLine, Marks, Options, compare
from ._outcome import Doubt, Model, Outcome, Statement, Status, Step
from ._values import Compound, Skolem, String, Value, Variable

__version__ = _native.VERSION

__all__ = [
    "Comparison",
    "Compound",
    "Diagnostic",
    "Doubt",
    "DoubtWarning",
    "Error",
    "Fault",
    "InputError",
    "InputWarning",
    "InternalError",
    "KnowledgeBase",
    "LimitError",
    "MarkedLine",
    "Marks",
    "Model",
    "Options",
    "Outcome",
    "RowError",
    "Skolem",
    "Statement",
    "Status",
    "Step",
    "String",
    "UnsupportedError",
    "Value",
    "Variable",
    "compare",
]
