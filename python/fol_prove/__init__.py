"""A first-order theorem prover whose proofs and countermodels are checked before they are shown.

>>> from fol_prove import KnowledgeBase
>>> KnowledgeBase("Man(socrates). ∀x (Man(x) → Mortal(x)).").ask("Mortal(x)").answers
[{'x': 'socrates'}]
"""

from ._errors import Diagnostic, Error, InputError, InputWarning, InternalError, LimitError, RowError, UnsupportedError
from ._knowledge import Comparison, Fault, KnowledgeBase, MarkedLine, Marks, Options, compare
from ._outcome import Doubt, Model, Outcome, Statement, Status, Step

__all__ = [
    "Comparison",
    "Diagnostic",
    "Doubt",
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
    "Statement",
    "Status",
    "Step",
    "UnsupportedError",
    "compare",
]
