"""Runs the doctests on inference that come with NLTK, with this prover in place of Prover9 and Mace4.

Only the examples that print `True` or `False` are judged. Some others print a proof or a model as those programs do.
"""

import doctest
from pathlib import Path

import fol_prove.nltk
import nltk
import pytest


class VerdictRunner(doctest.DocTestRunner):
    def __init__(self):
        super().__init__(verbose=False)
        self.right, self.wrong = [], []
        #: A data file of NLTK's has not been downloaded, so the next verdict lacks its premises.
        self.lacks_data = False

    def note(self, example, into):
        if example.want.strip() in ("True", "False"):
            if not self.lacks_data:
                into.append(example.source)
            self.lacks_data = False

    def report_success(self, out, test, example, got):
        self.note(example, self.right)

    def report_failure(self, out, test, example, got):
        self.note(example, self.wrong)

    def report_unexpected_exception(self, out, test, example, exc_info):
        self.note(example, self.wrong)
        self.lacks_data |= "nltk.data.load" in example.source


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", ["inference", "nonmonotonic"])
def test_each_verdict_is_the_one_that_nltk_expects(name):
    fol_prove.nltk.install()
    text = (Path(nltk.__file__).parent / "test" / f"{name}.doctest").read_text(encoding="utf-8")
    runner = VerdictRunner()
    runner.run(doctest.DocTestParser().get_doctest(text, {}, name, None, 0))
    assert runner.wrong == [] and len(runner.right) > 15
