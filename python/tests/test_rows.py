import collections
import dataclasses
import datetime
import enum
import pickle
import sqlite3
from decimal import Decimal
from fractions import Fraction

import numpy
import pandas
import pytest
from fol_prove import InputError, InputWarning, KnowledgeBase, RowError

pytestmark = pytest.mark.filterwarnings("error")

Age = collections.namedtuple("Age", "name years")
DICTS = [{"name": "ann", "years": 34}, {"years": 7, "name": "bo"}]
TUPLES = [("ann", 34), ("bo", 7)]
AGES = [("ann", "34"), ("bo", "7")]


@dataclasses.dataclass
class Person:
    name: str
    years: int


class Colour(str, enum.Enum):
    RED = "red"


def pairs(knowledge):
    return sorted((answer["X"], answer["Y"]) for answer in knowledge.ask("p(X, Y)").answers)


def from_database():
    connection = sqlite3.connect(":memory:")
    connection.row_factory = sqlite3.Row
    rows = connection.execute("select 'ann' as name, 34 as years union select 'bo', 7").fetchall()
    connection.close()
    return rows


NAMED = {
    "dicts": DICTS,
    "named tuples": [Age(*row) for row in TUPLES],
    "dataclasses": [Person(*row) for row in TUPLES],
    "database": from_database(),
    "frame": pandas.DataFrame(DICTS),
    "filtered frame": pandas.DataFrame([*DICTS, {"name": "cy", "years": 0}]).iloc[[1, 0]],
    "categories": pandas.DataFrame(DICTS).astype("category"),
    "nullable columns": pandas.DataFrame(DICTS).convert_dtypes(),
    "series": [row for _, row in pandas.DataFrame(DICTS).iterrows()],
    "records": numpy.array(TUPLES, dtype=[("name", "U3"), ("years", "i2")]),
}


@pytest.mark.parametrize("shape", NAMED)
def test_rows_with_names(shape):
    knowledge = KnowledgeBase(facts={"p": NAMED[shape]})
    assert pairs(knowledge) == AGES
    knowledge = KnowledgeBase()
    knowledge.add_facts("p", NAMED[shape], columns=["years", "name"])
    assert pairs(knowledge) == [("34", "ann"), ("7", "bo")]
    with pytest.raises(RowError, match="'age'"):
        knowledge.add_facts("p", NAMED[shape], columns=["age", "name"])


def test_rows_without_names():
    for rows in [dict(TUPLES).items(), set(TUPLES), (iter(row) for row in TUPLES), numpy.array(TUPLES, dtype=object)]:
        assert pairs(KnowledgeBase(facts={"p": rows})) == AGES


def test_rows_need_a_predicate_which_may_have_any_name():
    with pytest.raises(TypeError, match="facts="):
        KnowledgeBase(facts=pandas.DataFrame(DICTS))
    assert KnowledgeBase(facts={"cafe\u0301": [("a",)]}).ask("caf\u00e9(a)").follows


def test_later_calls_keep_the_order_of_the_arguments():
    knowledge = KnowledgeBase(facts={"p": DICTS[:1]})
    knowledge.add_facts("p", DICTS[1:])
    assert pairs(knowledge) == AGES
    swapped = pandas.DataFrame(DICTS)[["years", "name"]]
    with pytest.raises(RowError, match="before"):
        knowledge.add_facts("p", swapped)
    knowledge.add_facts("p", swapped, columns=["years", "name"])
    knowledge.add_facts("p", [{"years": 1, "name": "cy"}])
    assert pairs(knowledge) == [("34", "ann"), ("7", "bo"), *AGES, ("cy", "1")]


@pytest.mark.parametrize(
    ("rows", "message", "line"),
    [
        ([*DICTS, {"name": "cy"}], "no key 'years'", 3),
        ([*DICTS, collections.defaultdict(int, name="cy")], "no key 'years'", 3),
        ([*DICTS, {"name": "cy", "years": 1, "town": "rome"}], "the key 'town'", 3),
        ([{"a", "b"}], "no order", 1),
        ([b"ab"], "no row", 1),
        ([1, 2], r"write \(1,\)", 1),
        ({"name": ["ann"], "years": [34]}, "no list of rows", 0),
        ({("a", "b"): 3}, "no list of rows", 0),
        ("ages.csv", "no list of rows", 0),
        (pandas.DataFrame(DICTS).set_index("name"), "reset_index", 0),
        (pandas.DataFrame(DICTS).set_index("years"), "reset_index", 0),
        (pandas.DataFrame(DICTS).set_index(["name", "years"]), "reset_index", 0),
        (pandas.DataFrame({"years": [34]}, index=["ann"]), "reset_index", 0),
        (pandas.DataFrame([*DICTS, {"name": "cy"}]), "'years' is missing", 3),
        (pandas.DataFrame([*DICTS, {"name": "cy"}]).convert_dtypes(), "'years' is missing", 3),
        (pandas.DataFrame([*DICTS, {"years": 1}]).astype("category"), "'name' is missing", 3),
        (pandas.DataFrame({"born": pandas.to_datetime(["2001-02-03"])}), "'born' is a date", 1),
    ],
)
def test_a_table_that_has_no_clear_meaning_is_refused_at_its_row(rows, message, line):
    knowledge = KnowledgeBase(facts={"q": [("a",)]})
    with pytest.raises(RowError, match=message) as caught:
        knowledge.add_facts("p", rows)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line) == ("<p>", line)
    knowledge.add_facts("p", [{"other": "a", "keys": "b"}])
    assert pairs(knowledge) == [("a", "b")]


@pytest.mark.parametrize(
    ("cell", "written"),
    [
        (True, "true"),
        (numpy.False_, "false"),
        (numpy.str_("Paris"), "'Paris'"),
        (Colour.RED, "red"),
        (numpy.uint64(2**64 - 1), str(2**64 - 1)),
        (numpy.float32(0.1), "0.1"),
        (numpy.float64(0.1), "0.1"),
        (Decimal("12345678901234567890123"), "12345678901234567890123"),
        (Decimal("2.50"), "2.5"),
        (Fraction(6, 2), "3"),
        (Fraction(1, 4), "0.25"),
    ],
)
def test_a_cell_keeps_its_meaning(cell, written):
    frame = pandas.DataFrame({"only": [cell]})
    for rows in [[(cell,)], frame, frame.astype("category")]:
        assert KnowledgeBase(facts={"p": rows}).ask("p(X)").answers == [{"X": written}]


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        *[(cell, "missing") for cell in [None, numpy.nan, pandas.NA, pandas.NaT, numpy.ma.masked, Decimal("sNaN")]],
        *[(cell, "date") for cell in [datetime.date(2001, 2, 3), numpy.datetime64("2001"), numpy.timedelta64(3, "ns")]],
        *[(cell, "digits") for cell in [Fraction(1, 3), Decimal("0.12345678901234567890"), Decimal("1e-400")]],
        *[(cell, "type") for cell in [b"a", ["a"], 1j, numpy.complex64(1), numpy.array([True])]],
        (numpy.float32("inf"), "not finite"),
    ],
)
def test_a_cell_that_has_no_constant_is_refused_at_its_place(cell, message):
    with pytest.raises(RowError, match=message) as caught:
        KnowledgeBase(facts={"p": [("a", 1), ("b", cell)]})
    assert (caught.value.line, caught.value.column) == (2, 2)


@pytest.mark.parametrize(
    ("rows", "message", "written"),
    [
        (pandas.DataFrame([DICTS[0], {"name": "cy"}]).dropna(), "does not match the integer 34", "34.0"),
        ([("ann", Decimal("0.10"))], "rounded", "0.1"),
    ],
)
def test_a_number_that_may_surprise_gets_a_warning(rows, message, written):
    with pytest.warns(InputWarning, match=message) as heard:
        knowledge = KnowledgeBase(facts={"p": rows})
    assert [warning.filename for warning in heard] == [__file__]
    assert pairs(knowledge) == [("ann", written)]
    assert [(warning.line, warning.column) for warning in knowledge.warnings] == [(1, 2)]
    with pytest.raises(InputError, match=message):
        knowledge.ask("p(X, Y)", strict=True)


def test_a_whole_float_among_fractions_is_no_surprise():
    assert pairs(KnowledgeBase(facts={"p": [("a", 7.5), ("b", 8.0)]})) == [("a", "7.5"), ("b", "8.0")]
