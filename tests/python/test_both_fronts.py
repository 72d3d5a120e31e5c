"""One corpus of files goes through the planner and through the package, as paths and as each kind of frame."""

import csv
import io
import json
import os
import re
import subprocess
import sys
import warnings
from pathlib import Path

import pandas as pd
import pytest
from pytest import approx

import newsvendor as nv

pytestmark = pytest.mark.filterwarnings("ignore::newsvendor.DataWarning")
ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("NEWSVENDOR_SHARED", ROOT.parent / "shared"))
PLANNER = [os.environ["NEWSVENDOR_PLANNER"]] if "NEWSVENDOR_PLANNER" in os.environ else [
    sys.executable, "-m", "newsvendor"]
NEUTRAL = nv.MaxExpectedProfit()

TILL = """Date,Time,Item,Qty,Net Sales,Event Type,Void?
2024-01-30,08:15,Rye loaf,22,€99.00,Payment,false
2024-01-30,14:40,Rye loaf,-2,-€9.00,Refund,false
2024-01-31,09:02,Rye loaf,35,€157.50,Payment,false
2024-01-31,09:05,Rye loaf,50,€225.00,Payment,true
"""
OWN = {
    "till": (TILL, {"Rye loaf": [20, 35]}),
    "wide": ("date,rye,bun\n2025-03-03,1.125,4\n2025-03-04,2.375,0\n", {"rye": [1.125, 2.375], "bun": [4, 0]}),
    "long": ("ds,unique_id,y\n2025-03-04,rye,3\n2025-03-03,rye,2\n2025-03-03,bun,7\n2025-03-03,rye,4\n",
             {"rye": [6, 3], "bun": [7, 0]}),
    "days across": ("item,2025-03-03,2025-03-04,2025-03-05\nrye,1,2,3\nbun,4,5,6\n",
                    {"rye": [1, 2, 3], "bun": [4, 5, 6]}),
    "german": ('Datum,Artikel,Menge,Preis\n13.03.2025,"Brot ""fein"", groß","1,5",4\n14.03.2025,Käse,2,9\n',
               {'Brot "fein", groß': [1.5, 0], "Käse": [0, 2]}),
    "money": ("Date,Item,Sales,Units Sold\n2025-02-01,rye,45.5,10\n2025-02-02,rye,54.6,12\n", {"rye": [10, 12]}),
}


def planner(*arguments):
    """Its answer, or None if it refuses the input."""
    run = subprocess.run([*PLANNER, *map(str, arguments), "--json"], capture_output=True, text=True)
    assert run.returncode in (0, 2), run.stderr
    return None if run.returncode else json.loads(run.stdout)


def is_plain_csv(path):
    try:
        rows = list(csv.reader(io.StringIO(path.read_text("utf-8"))))
    except UnicodeDecodeError:
        return False
    return len({*map(len, rows)}) == 1 and len({*rows[0]} - {""}) == len(rows[0]) > 1


def forms_of(*paths):
    """The files as paths, and as the frames of each library that is installed and can hold them."""
    yield paths
    if all(map(is_plain_csv, paths)):
        yield [pd.read_csv(path, keep_default_na=False, na_values=[""]) for path in paths]
        yield [pd.read_csv(path, dtype=str, keep_default_na=False) for path in paths]
        for module in ("polars", "pyarrow.csv"):
            try:
                library = __import__(module, fromlist=["read_csv"])
            except ImportError:
                continue
            yield [library.read_csv(path) for path in paths]


def assert_read_alike(path):
    # `inspect` shows an unfinished last day. `read_sales` leaves it out as a plan does, since its frame has no times.
    whole_days = path.with_name("without-last-day.csv")
    expected = planner("inspect", "--demand", whole_days if whole_days.exists() else path)
    for table, in forms_of(path):
        if expected is None:
            with pytest.raises(ValueError):
                nv.read_sales(table)
            continue
        sales = nv.read_sales(table)
        assert sales.sum().rename(str).to_dict() == approx({name: each["total"]
                                                            for name, each in expected["products"].items()})
        assert len(sales) == expected["days"]
        if table is path:
            assert len(sales.attrs["notes"]) >= len(expected["notes"])
            assert not re.search(r"--[a-z]", " ".join(sales.attrs["notes"]))


@pytest.mark.parametrize("name", OWN)
def test_both_fronts_read_our_own_files_rightly(name, tmp_path):
    text, expected = OWN[name]
    (path := tmp_path / "sales.csv").write_text(text, "utf-8")
    assert_read_alike(path)
    for table, in forms_of(path):
        assert nv.read_sales(table).to_dict("list") == expected


def corpus(*patterns):
    paths = sorted(path for pattern in patterns for path in SHARED.glob(pattern))
    return pytest.mark.parametrize("path", paths, ids=[f"{path.parent.name}/{path.name}" for path in paths])


@pytest.mark.shared
@corpus("exports/*/sales.*", "cases/reading/*/[!p]*.*", "cases/python/*/[!p]*.csv")
def test_both_fronts_read_each_export_alike(path):
    assert_read_alike(path)


@pytest.mark.shared
@corpus("exports/*/sales.*", "cases/reading/*/sales.*", "cases/python/*/sales.csv")
def test_both_fronts_plan_each_export_alike(path):
    if (products := path.with_name("products.csv")).exists():
        expected = planner("plan", "--demand", path, "--products", products, "--objective", "expected-profit")
        for tables in forms_of(path, products) if expected else ():
            assert nv.plan(*tables, objective=NEUTRAL).expected_profit == approx(expected["expected_profit"])


@pytest.mark.shared
@corpus("cases/python/tills/*")
def test_each_till_sold_three_loaves_and_two_buns_a_day(path):
    for table, in forms_of(path):
        assert nv.read_sales(table).to_dict("list") == {"rye": [3] * 7, "bun": [2] * 7}


@pytest.mark.shared
def test_money_is_not_taken_for_demand(shared):
    folder = shared / "cases/python/money-as-demand"
    for tables in forms_of(folder / "sales.csv", folder / "products.csv"):
        assert nv.plan(*tables).orders["rye"] == approx(9)


def test_a_void_is_left_out_with_a_warning():
    with pytest.warns(nv.DataWarning, match="void"):
        assert nv.read_sales(pd.read_csv(io.StringIO(TILL))).loc["2024-01-31", "Rye loaf"] == 35


@pytest.mark.parametrize("column, cells, orders", [
    ("max qty", [4, None], [4, 8]), ("in stock", [2, 0], [3, 8]), ("order multiple", [None, 3], [5, 9]),
    ("min qty", [7, None], [7, 8]), ("min_service_level", ["95%", None], [6, 8])])
def test_products_have_the_planners_headings(sales, products, column, cells, orders):
    assert nv.plan(sales, products.assign(**{column: cells}), objective=NEUTRAL).orders.tolist() == approx(orders)


def test_limits_have_the_planners_headings(sales, products):
    limits = pd.DataFrame({"constraint": ["oven"], "operator": "<=", "rhs": 4, "tart": 1})
    assert nv.plan(sales, products, limits, NEUTRAL).orders.tolist() == approx([4, 8])
    by_column = limits.drop(columns="tart").assign(rhs=4.5, use="litres")
    assert nv.plan(sales, products.assign(litres=[1.125, 0]), by_column, NEUTRAL).orders.tolist() == approx([4, 8])


def test_every_function_takes_paths_and_frames(root, tmp_path):
    paths = [root / f"examples/shop/{name}.csv" for name in ("demand", "products", "limits")]
    expected = planner("plan", "--demand", paths[0], "--products", paths[1], "--limits", paths[2], "--whole-units")
    pd.Series(expected["orders"], name="order").rename_axis("product").to_csv(own := tmp_path / "orders.csv")
    answers = []
    for demand, products, limits, orders in forms_of(*paths, own):
        best = nv.plan(demand, products, limits, whole_units=True)
        assert best.orders.to_dict() == approx(expected["orders"])
        assert best.review(orders).own.objective == approx(expected["objective"])
        answers.append([nv.frontier(demand, products, limits, points=2).table["cvar"].sum(),
                        nv.backtest(demand, products, days=2).chosen.mean_profit,
                        nv.forecast(demand, products, for_date="2023-03-01").mean.sum()])
    assert all(answer == approx(answers[0]) for answer in answers)


def test_one_product_a_forecast_and_a_chain_take_paths_and_frames(sales, products, tmp_path):
    rows = sales.melt("date", var_name="product", value_name="quantity")
    tables = {"tart": sales[["date", "tart"]], "forecast": pd.DataFrame({"id": ["tart"], "0.1": 60, "0.9": 140}),
              "chain": pd.concat([rows.assign(shop="a"), rows.assign(shop="b", quantity=2 * rows["quantity"])]),
              "products": pd.concat([products.assign(shop="a"), products.assign(shop="b")]),
              "limits": pd.DataFrame({"limit": ["oven"], "relation": "<=", "bound": 4, "shop": "a", "tart": 1})}
    for name, table in tables.items():
        table.to_csv(tmp_path / name, index=False)
    for tart, given, *chain in forms_of(*(tmp_path / name for name in tables)):
        assert nv.solve(nv.Product(5, 2), tart, NEUTRAL).order == 5
        assert nv.read_forecast(given)["tart"].ppf(0.6) == approx(110)
        assert nv.plan_shops(*chain, NEUTRAL, forecast=False).orders.tolist() == approx([4, 8, 10, 16])


def test_several_tables_are_read_together(sales, tmp_path):
    sales[:2].to_csv(tmp_path / "first.csv", index=False)
    assert nv.read_sales([str(tmp_path / "first.csv"), sales[2:]])["tart"].tolist() == [3, 5, 4, 6]


def test_a_remedy_is_a_keyword_that_works():
    rows = pd.DataFrame({"date": ["2025-03-03", "2025-03-04"], "product": "rye", "Oven A": [3, 4], "Oven B": [5, 7]})
    with pytest.raises(ValueError, match=r'map=\{"quantity": "') as refusal:
        nv.read_sales(rows, ["rye"])
    assert "--" not in str(refusal.value)
    assert nv.read_sales(rows, ["rye"], map={"quantity": "Oven B"})["rye"].tolist() == [5, 7]
    with pytest.raises(TypeError, match="mapp"):
        nv.read_sales(rows, mapp={})


def test_a_zoned_stamp_keeps_its_own_day():
    stamps = pd.DatetimeIndex(["2025-03-03 08:00", "2025-03-03 17:00", "2025-03-04 08:00"], tz="Asia/Tokyo")
    rows = pd.DataFrame({"date": stamps, "product": "rye", "quantity": [1, 2, 4]})
    assert nv.read_sales(rows)["rye"].tolist() == [3, 4]


def test_doubles_pass_through_text_exactly():
    values = [0.1 + 0.2, 1 / 3, 1.125, 1e-7, 123456.789, 2.5e11]
    rows = pd.DataFrame({"Datum": pd.date_range("2025-03-03", periods=6), "Artikel": "rye", "Menge": values})
    assert nv.read_sales(rows)["rye"].tolist() == values


def test_a_mistyped_sale_is_named(season, products):
    season.loc["2025-01-07", "tart"] = 4040
    with pytest.warns(nv.DataWarning, match="4040.*drop the rows of 2025-01-07"):
        nv.plan(season, products)


def test_plain_notes_give_no_warning(sales, products):
    with warnings.catch_warnings():
        warnings.simplefilter("error", nv.DataWarning)
        assert "colour" in " ".join(nv.plan(sales, products.assign(colour="red")).notes)


def test_each_type_of_arrow_is_read():
    pa = pytest.importorskip("pyarrow")
    days = pa.array(pd.to_datetime(["2025-03-01", "2025-03-03", "2025-03-04", "2025-03-05"]))
    names = pa.array(["skipped", "a name too long for a view", "rye", "rye"])
    counts = pa.array([9, 3, None, 5])
    variants = {
        "date": [days.cast(pa.date32()), days.cast(pa.date64()), days.cast(pa.timestamp("s", "+10:00"))],
        "product": [names.cast(pa.large_string()), names.cast(pa.string_view()), names.dictionary_encode()],
        "quantity": [counts.cast(kind) for kind in (pa.int8(), pa.uint16(), pa.int32(), pa.float32(),
                                                    pa.decimal128(22, 2), pa.decimal256(42, 3))],
        "tags": [pa.array([[1], [], None, [2]]), pa.nulls(4), pa.array([True, None, False, True])]}
    for heading, columns in variants.items():
        for column in columns:
            table = pa.table({"date": days, "product": names, "quantity": counts, heading: column})
            sales = nv.read_sales(pa.concat_tables([table.slice(1, 1), table.slice(2)]).to_reader())
            assert sales.sum().to_dict() == {"a name too long for a view": 3, "rye": 5}
            assert sales.index[0] == pd.Timestamp("2025-03-03") and sales["rye"].isna().sum() == 1


def test_the_package_runs_the_planners_command():
    run = subprocess.run([sys.executable, "-m", "newsvendor", "plan", "--demand", "absent.csv", "--products", "p.csv"],
                         capture_output=True, text=True)
    assert run.returncode == 2 and "p.csv" in run.stderr
