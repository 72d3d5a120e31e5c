"""The package knows some of the planner's messages by their wording. Each is provoked here, so none drifts unseen."""

import io
import re
import warnings

import pandas as pd
import pytest

import newsvendor as nv
from newsvendor import _reader

DAYS = pd.date_range("2025-03-03", periods=30, name="date")
RYE = pd.DataFrame({"rye": 20.0}, DAYS)
TERMS = pd.DataFrame({"product": ["rye", "bun"], "price": 5, "cost": 2})
LONG = "date,product,quantity\n"
QUANTILES = "date,0.1,0.9\n2025-03-03,{},9\n2025-03-04,1,9\n"


def frame(text):
    return pd.read_csv(io.StringIO(text))


def sales(table, *products):
    return lambda save: nv.read_sales(save(table) if isinstance(table, str) else table, *products).attrs["notes"]


def forecast(text, **options):
    return lambda save: nv.read_forecast(frame(text), **options).notes


# How each must be told, what it must say, and a call that gives its notes.
CASES = [
    ("warning", "left out", sales(LONG + "2025-03-03,rye,2\n2025-03-03,bun,1\n", ["rye"])),
    ("warning", "added up", sales("date,rye\n2025-03-03 09:00,2\n2025-03-03 10:00,1\n")),
    ("warning", 'overlap="add"', sales("date,rye\n2025-03-03,2\n2025-03-03,1\n2025-03-04,1\n", ["rye"])),
    ("warning", "never", sales(LONG + "2025-03-03,rye,2\n", ["rye", "bun"])),
    ("warning", "refunds", sales(LONG + "2025-03-03,rye,2\n2025-03-03,rye,-3\n2025-03-04,rye,1\n")),
    ("warning", "sorted", forecast(QUANTILES.format(12), for_date="2025-03-03")),
    ("warning", "interval_width=0.95", forecast("ds,yhat,yhat_lower,yhat_upper\n2025-03-03,5,1,9\n")),
    ("warning", "drop the rows of 2025-04-01", sales(RYE.assign(rye=[20] * 29 + [2000]))),
    ("warning", '"stock".*name the products', sales(RYE.assign(bun=3, stock=9))),
    ("warning", '"Rye".*case', sales(frame(LONG + "2025-03-03,rye,2\n2025-03-04,Rye,1\n"))),
    ("note", "header", sales("Our bakery\n\ndate,rye\n2025-03-03,2\n")),
    ("note", "after the last sale", sales("date,rye\n2025-03-03,2\n2025-03-04,\n")),
    ("note", "closed", sales(RYE[DAYS.weekday < 6].to_csv())),
    ("note", "max_order", lambda save: nv.plan(RYE.assign(bun=3), TERMS.assign(max_order=[9, 0])).notes),
    ("any", r'Weighting\(since="2025-03-13"\)',
     lambda save: nv.plan(save(RYE.assign(bun=RYE["rye"][10:]).to_csv()), TERMS).notes),
    ("error", 'model="A"', forecast("ds,A-lo-80,A-hi-80,B-lo-80,B-hi-80\n2025-03-03,1,9,2,8\n")),
    ("error", r'map=\{"quantity": "', sales("date,product,Oven A,Oven B\n2025-03-03,rye,3,5\n2025-03-04,rye,4,7\n")),
    ("error", "cover_days=.*that argument", forecast(QUANTILES.format(1), for_date="2025-03-03", cover_days=2)),
    ("error", "read_parquet", sales("PAR1\x15\0")),
    ("error", 'date_order="dmy"',
     lambda save: nv.forecast(save("date,rye\n03/04/2025,1\n04/03/2025,2\n"))),
]


@pytest.fixture
def save(tmp_path):
    def saved(text):
        (path := tmp_path / "sales.csv").write_text(text)
        return path
    return saved


def told(call, save):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", nv.DataWarning)
        try:
            notes = call(save)
        except ValueError as error:
            return {"error": [str(error)]}
    warned = [str(each.message) for each in caught]
    return {"warning": warned, "note": [each for each in notes if each not in warned], "any": notes}


@pytest.mark.parametrize("kind, words, call", CASES, ids=[words for _, words, _ in CASES])
def test_a_message_is_told_in_pythons_terms(kind, words, call, save):
    messages = told(call, save)
    assert any(re.search(words, each) for each in messages.get(kind, ())), messages
    assert not re.search(r"--[a-z]", str(messages))


def test_every_pattern_is_met_by_some_case(save, monkeypatch):
    raw, translate = [], _reader.Reader._in_python
    monkeypatch.setattr(_reader.Reader, "_in_python", lambda self, text: raw.append(text) or translate(self, text))
    for *_, call in CASES:
        told(call, save)
    patterns = [*_reader._NOTABLE, _reader._DELIBERATE, *_reader._REMEDIES]
    assert [each for each in patterns if not any(re.search(each, message) for message in raw)] == []
