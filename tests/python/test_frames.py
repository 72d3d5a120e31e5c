"""Each shape of the same data gives the same plan, or an error that names the cause."""

import tracemalloc
import warnings

import numpy as np
import pandas as pd
import pytest

import newsvendor as nv

NEUTRAL = nv.MaxExpectedProfit()


def long(sales):
    return sales.melt("date", var_name="product", value_name="quantity")


def dated(sales):
    return sales.assign(date=pd.to_datetime(sales["date"]))


def with_refund(sales):
    rows = long(sales)
    return pd.concat([rows, rows[:1].assign(quantity=2), rows[:1].assign(quantity=-2)])


SHAPES = {
    "wide": lambda sales: sales,
    "reordered": lambda sales: sales.iloc[::-1, ::-1],
    "undated": lambda sales: sales.drop(columns="date"),
    "labelled days": lambda sales: sales.assign(date=list("abcd")),
    "date index": lambda sales: dated(sales).set_index("date").rename_axis(None),
    "zoned": lambda sales: dated(sales).set_index("date").tz_localize("Asia/Tokyo"),
    "periods": lambda sales: dated(sales).set_index("date").to_period("D"),
    "other columns": lambda sales: sales.assign(temperature=-3.5, weekday="Mon"),
    "capitals": lambda sales: sales.rename(columns=str.upper),
    "nullable": lambda sales: sales.convert_dtypes(),
    "text": lambda sales: sales.astype(str),
    "array": lambda sales: sales[["tart", "loaf"]].to_numpy(),
    "reversed array": lambda sales: sales[["loaf", "tart"]].to_numpy(float)[::-1, ::-1],
    "unaligned": lambda sales: np.frombuffer(b"x" + sales[["tart", "loaf"]].to_numpy(float).tobytes(),
                                             offset=1).reshape(4, 2),
    "long": long,
    "shuffled": lambda sales: long(dated(sales)).sample(frac=1, random_state=0),
    "categories": lambda sales: long(sales).astype({"date": "category", "product": "category"}),
    "nixtla": lambda sales: long(sales).set_axis(["ds", "unique_id", "y"], axis=1).set_index("unique_id"),
    "series": lambda sales: long(sales).set_index(["product", "date"])["quantity"],
    "refund": with_refund,
    "one shop": lambda sales: long(sales).assign(shop="mill"),
    "days as columns": lambda sales: sales.set_index("date").T.rename_axis("product").reset_index(),
    "transposed": lambda sales: sales.set_index("date").T,
    "one shop's columns": lambda sales: pd.concat({"mill": sales.set_index("date")}, axis=1),
    "further columns": lambda sales: long(sales).assign(price=4.5, category="baked"),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_of_demand_gives_the_same_plan(sales, products, shape):
    best = nv.plan(SHAPES[shape](sales), products, objective=NEUTRAL)
    assert (best.orders.to_dict(), best.objective) == ({"tart": 5, "loaf": 8}, pytest.approx(28.25))


@pytest.mark.parametrize("shape", [
    lambda products: products[::-1],
    lambda products: products.set_index("product").rename_axis(None),
    lambda products: products.set_axis(["Item", "Price", "Unit cost"], axis=1).assign(max_order=np.nan, kind="baked"),
    lambda products: {"loaf": nv.Product(4, 1.5), "tart": nv.Product(5, 2)},
])
def test_each_shape_of_products_gives_the_same_plan(sales, products, shape):
    assert nv.plan(sales, shape(products), objective=NEUTRAL).orders.to_dict() == {"tart": 5, "loaf": 8}


def test_numbers_as_names_match_their_text(sales, products):
    best = nv.plan(sales.set_axis(["date", "7", "3"], axis=1), products.assign(product=[7, 3]), objective=NEUTRAL)
    assert best.orders.to_dict() == {7: 5, 3: 8}


@pytest.mark.parametrize("name", ["a,b", '5" pie', "two\nlines", " lead", "NA", "007", "shop", 7])
@pytest.mark.parametrize("shape", [lambda sales: sales, long, lambda sales: long(sales).assign(void=False)])
def test_a_name_comes_back_as_it_was_given(sales, name, shape):
    demand, terms = shape(sales.rename(columns={"tart": name})), {name: nv.Product(5, 2), "loaf": nv.Product(4, 1.5)}
    limits = {"limit": ["oven"], "relation": "<=", "bound": 4, name: 1}
    assert nv.plan(demand, terms, limits, NEUTRAL).orders.to_dict() == pytest.approx({name: 4, "loaf": 8})
    assert name == "shop" or list(nv.read_sales(demand)) == [name, "loaf"]


@pytest.mark.filterwarnings("ignore:.*void")
@pytest.mark.parametrize("column, last, tarts", [("category", "cake", 6), ("price", 5, 6), ("void", True, 0)])
def test_a_further_column_passes_through_text_only_if_it_has_a_role(column, last, tarts, monkeypatch):
    days = pd.date_range("2020-01-01", periods=1000)
    rows = long(pd.DataFrame({"date": days, "loaf": 8, "tart": np.arange(1000) % 3 + 6}))
    rows[column] = [type(last)()] * 1999 + [last]
    if column != "void":
        monkeypatch.setattr("newsvendor._sales._read_text", None)
    assert nv.read_sales(rows, ["tart", "loaf"]).iloc[-1].tolist() == [tarts, 8]


@pytest.mark.parametrize("days, slips", [(30, [29]), (70, [0, 1, 69]), (730, range(0, 730, 73))])
def test_a_clean_frame_is_warned_of_as_many_outliers_as_the_library_allows(days, slips):
    frame = pd.DataFrame({"loaf": 8.0, "tart": 10.0}, pd.date_range("2023-01-02", periods=days))
    frame.iloc[2, 1], frame.iloc[list(slips), 1] = 50, 150
    with pytest.warns(nv.DataWarning, match='150 of "tart"'):
        assert nv.read_sales(frame).to_numpy().tolist() == frame.to_numpy().tolist()


def test_a_long_frame_has_zeros_where_it_has_no_row(sales, products):
    assert nv.plan(long(sales).drop([1, 2, 3]), products, objective=NEUTRAL).orders["tart"] == 0


def test_rows_at_several_times_of_a_day_add_up(sales, products):
    halves = [sales.assign(date=sales["date"] + time, tart=sales["tart"] / 2, loaf=sales["loaf"] / 2)
              for time in (" 09:30", " 15:00")]
    with pytest.warns(nv.DataWarning, match="added up"):
        assert nv.plan(pd.concat(halves), products, objective=NEUTRAL).orders.tolist() == [5, 8]


@pytest.mark.parametrize("shape", [long, lambda sales: sales])
def test_a_product_in_a_shop_is_named_for_both(sales, products, shape):
    chain = pd.concat([shape(sales).assign(shop="a"), shape(sales.assign(tart=1)).assign(shop="b")])
    listed = pd.concat([products.assign(shop="b"), products.assign(shop="a")])
    assert nv.plan(chain, listed, objective=NEUTRAL).orders.to_dict() == {
        "a/tart": 5, "a/loaf": 8, "b/tart": 1, "b/loaf": 8}


@pytest.mark.parametrize("change, message", [
    (lambda sales: pd.concat([long(sales), long(sales)[:1].assign(product="gift card")]), "gift card"),
    (lambda sales: long(sales)[:4], '"loaf".*never'),
    (lambda sales: sales.assign(tart=[0, 5, 4, 6], loaf=[0, 9, 8, 6]), "2025-03-03.*skip_closed_days"),
    (lambda sales: pd.concat([sales, sales]), "repeated dates"),
    (lambda sales: long(sales.replace("2025-03-06", "2025-04-20")), "4 of 49 days"),
])
def test_what_is_left_out_or_assumed_is_noted_at_the_callers_line(sales, products, change, message):
    with pytest.warns(nv.DataWarning, match=message) as notes:
        nv.plan(change(sales), products)
    assert notes[0].filename == __file__


def test_a_column_of_products_that_nothing_reads_is_noted(sales, products):
    with pytest.warns(nv.DataWarning, match="least to buy"):
        nv.plan(sales, products.assign(**{"least to buy": 3}))


@pytest.mark.parametrize("change, message", [
    (lambda sales: sales.rename(columns={"tart": "tarts"}), '"tart".*"tarts"'),
    (lambda sales: sales.assign(loaf=[7, -9, 8, 6]), '"loaf" on 2025-03-04 is -9'),
    (lambda sales: sales.assign(loaf=[7, 9, None, 6]), '"loaf" on 2025-03-05 is nan.*dropna'),
    (lambda sales: sales.assign(loaf=[7, 9, "many", 6]), 'demand, row 2.*"loaf".*"many"'),
    (lambda sales: pd.concat([sales, sales[["tart"]]], axis=1), '"tart" is repeated'),
    (lambda sales: sales[:0], "empty"),
    (lambda sales: long(sales).assign(date=pd.NaT), 'row 0.*"date"'),
    (lambda sales: long(sales).drop(columns="date"), 'column "date"'),
    (lambda sales: long(sales).rename(columns={"quantity": "AutoETS"}), 'quantity'),
    (lambda sales: np.ones((4, 3)), "shape"),
    (lambda sales: "sales.csv", "sales.csv: cannot open"),
    (lambda sales: 3, "DataFrame"),
])
def test_bad_demand_is_named(sales, products, change, message):
    with pytest.raises(ValueError, match=message):
        nv.plan(change(sales), products)


@pytest.mark.parametrize("change, message", [
    (lambda products: products.assign(salvage=[0, 3]), '"loaf".*salvage|salvage.*"loaf"'),
    (lambda products: products.assign(cost=[2, None]), 'cost of "loaf"'),
    (lambda products: products.drop(columns="cost"), 'column "cost"'),
    (lambda products: products.assign(salvge=1), '"salvge".*"salvage"'),
    (lambda products: products.assign(product="tart"), "repeated"),
    (lambda products: products.drop(columns="product"), '"0"'),
    (lambda products: products[:0], "at least one product"),
])
def test_bad_products_are_named(sales, products, change, message):
    with pytest.raises(ValueError, match=message):
        nv.plan(sales, change(products))


def test_dates_that_can_be_read_in_two_ways_are_refused_where_they_matter(sales, products):
    rows = long(sales.assign(date=["03/04/2025", "03/05/2025", "04/03/2025", "05/03/2025"]))
    with pytest.raises(ValueError, match="date_order="):
        nv.plan(rows, products, for_date="2025-06-01")


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("wrap, copies", [(lambda array: array, 0), (lambda array: pd.DataFrame(array, copy=False), 1),
                                          (lambda array: pd.DataFrame(array.astype(int)), 1)])
def test_an_array_of_doubles_is_not_copied_and_a_frame_only_once(order, wrap, copies):
    array = np.random.default_rng(0).poisson(20, (5000, 20)).astype(float, order)
    array.flags.writeable = False
    demand, products = wrap(array), [nv.Product(5, 2)] * 20
    nv.plan(demand, products, objective=NEUTRAL)
    tracemalloc.start()
    best = nv.plan(demand, products, objective=NEUTRAL)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert best.status == "optimal" and peak < array.nbytes * (copies + 1 / 4)


TWINS = pd.DataFrame({"date": pd.date_range("2025-03-03", periods=28), "aB1": 5, "Ab1": 50, "a-b1": 9})
TWIN_PRODUCTS = pd.DataFrame({"product": ["Ab1", "a-b1", "aB1"], "price": 5, "cost": 2})


@pytest.mark.parametrize("shape", [lambda sales: sales, long, with_refund], ids=["wide", "long", "refund"])
def test_listed_labels_that_differ_only_in_case_are_two_products(shape):
    limits = pd.DataFrame({"limit": ["cap", "CAP"], "relation": "<=", "bound": [40, 4], "Ab1": [1, 0], "aB1": [0, 1]})
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", nv.DataWarning)
        plan = nv.plan(shape(TWINS), TWIN_PRODUCTS, limits, NEUTRAL)
    assert plan.orders.to_dict() == pytest.approx({"Ab1": 40, "a-b1": 9, "aB1": 4})


@pytest.mark.parametrize("shape", [lambda sales: sales, long], ids=["wide", "long"])
def test_whole_series_stay_apart_where_only_their_case_differs(shape):
    assert nv.read_sales(shape(TWINS.drop(columns="a-b1"))).mean().to_dict() == {"aB1": 5, "Ab1": 50}


def test_a_file_of_products_may_not_repeat_a_name_in_another_case(tmp_path):
    TWIN_PRODUCTS.to_csv(tmp_path / "products.csv", index=False)
    with pytest.raises(ValueError, match='"aB1" is repeated'):
        nv.plan(TWINS, tmp_path / "products.csv")
