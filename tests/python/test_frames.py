"""Each shape of the same data gives the same plan, or an error that names the cause."""

import tracemalloc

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
@pytest.mark.parametrize("wrap", [lambda array: array, lambda array: pd.DataFrame(array, copy=False)])
def test_an_array_of_doubles_is_not_copied(order, wrap):
    """Of a frame the reader keeps one copy, outside the memory that is traced, and NumPy makes no other."""
    array = np.random.default_rng(0).poisson(20, (5000, 20)).astype(float, order)
    array.flags.writeable = False
    demand, products = wrap(array), [nv.Product(5, 2)] * 20
    nv.plan(demand, products, objective=NEUTRAL)
    tracemalloc.start()
    best = nv.plan(demand, products, objective=NEUTRAL)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert best.status == "optimal" and peak < array.nbytes / 4
