import os
import signal

import dask
import dask.dataframe as dd
import numpy as np
import pandas as pd
import psutil
import pytest
from distributed import get_worker

import newsvendor as nv
from loopback import loopback_client

SHOPS = ["north", "quay", "south", "west"]
pytestmark = pytest.mark.filterwarnings("ignore:there is no plan for the shop")


@pytest.fixture(scope="module")
def client():
    with loopback_client(workers=2) as connected:
        yield connected


@pytest.fixture
def chain(season):
    rows = season[-60:].reset_index().melt("date", var_name="product", value_name="quantity")
    return pd.concat([rows.assign(shop=shop, quantity=rows["quantity"] * size) for size, shop in enumerate(SHOPS, 1)],
                     ignore_index=True)


@pytest.fixture
def spoilt(chain):
    return chain.assign(quantity=chain["quantity"].mask(chain.index == 130, -5))


def assert_same(result, expected):
    assert (result.errors, result.notes) == (expected.errors, expected.notes)
    pd.testing.assert_series_equal(result.orders, expected.orders, check_exact=True, check_index_type=False)
    pd.testing.assert_frame_equal(result.shops, expected.shops, check_exact=True)
    assert len(result.orders) >= 6


def test_each_shop_gets_the_plan_that_it_would_get_alone(chain, products):
    result, unforecast = nv.plan_shops(chain, products), nv.plan_shops(chain, products, forecast=False)
    for shop, rows in chain.groupby("shop"):
        alone = nv.plan(nv.forecast(rows), products)
        assert result.orders[shop].to_dict() == alone.orders.to_dict()
        assert result.shops.loc[shop, "objective"] == alone.objective
        assert unforecast.orders[shop].to_dict() == nv.plan(rows, products).orders.to_dict()


def test_wide_frames_give_the_same_plans(chain, products):
    expected = nv.plan_shops(chain, products)
    by_shop = chain.pivot(index=["shop", "date"], columns="product", values="quantity")
    named = chain.assign(name=chain["shop"] + "/" + chain["product"])
    named = named.pivot(index="date", columns="name", values="quantity")
    for demand in (by_shop, named, dd.from_pandas(named, 2)):
        assert_same(nv.plan_shops(demand, products), expected)


def test_bad_data_costs_only_its_own_shop_a_plan(chain, spoilt, products):
    listed = pd.concat([products.assign(shop=shop, cost=None if shop == "south" else 1) for shop in [*SHOPS, "new"]])
    with pytest.warns(nv.DataWarning, match='"new", "quay", "south"'):
        result = nv.plan_shops(pd.concat([spoilt, chain[:1].assign(shop=None)]), listed)
    assert list(result.errors) == ["", "new", "quay", "south"]
    assert "is -5" in result.errors["quay"] and "cost" in result.errors["south"]
    assert result.orders.equals(nv.plan_shops(chain, products.assign(cost=1)).orders[["north", "west"]])


def test_a_shop_whose_sales_end_early_is_named(chain, products):
    with pytest.warns(nv.DataWarning, match='"west" is planned for an earlier day'):
        nv.plan_shops(chain[(chain["shop"] != "west") | (chain["date"] < "2025-03-01")], products)


def test_each_way_to_give_a_shop_its_limits(chain, products):
    listed = pd.concat([products.assign(shop=shop) for shop in SHOPS])
    shelf = pd.DataFrame({"limit": ["shelf"], "relation": "<=", "bound": 50})
    for limits in (shelf.assign(use=1, where="shop=Quay"), shelf.assign(shop="quay", tart=1, loaf=1),
                   shelf.assign(**{"quay/tart": 1, "quay/loaf": 1, "west/loaf": np.nan})):
        totals = nv.plan_shops(chain, listed, limits).orders.groupby("shop").sum()
        assert totals["quay"] == pytest.approx(50) and (totals.drop("quay") > 200).all()
    totals = nv.plan_shops(chain, products, shelf.assign(use=1)).orders.groupby("shop").sum()
    assert totals.tolist() == pytest.approx([50] * 4)
    for limits in (shelf.assign(use=1), shelf.assign(use=1, shop=None),
                   shelf.assign(**{"quay/tart": 1, "west/tart": 1}),
                   pd.concat([shelf.assign(use=1, where=f"shop={shop}") for shop in SHOPS])):
        with pytest.raises(ValueError, match='"shelf" is across shops'):
            nv.plan_shops(chain, listed, limits)
    with pytest.raises(ValueError, match='shop "qay", but there is none'):
        nv.plan_shops(chain, listed, shelf.assign(use=1, shop="qay"))


def test_numbered_shops_keep_their_labels_and_order(chain, products):
    numbered = chain.assign(shop=chain["shop"].map(dict(zip(SHOPS, [10, 9, 2, 33]))))
    listed = pd.concat([products.assign(shop=shop) for shop in ("2", "9", "10", "33")])
    assert nv.plan_shops(numbered, listed).shops["status"].to_dict() == dict.fromkeys([2, 9, 10, 33], "optimal")


def test_the_cluster_listens_on_the_loopback_address_alone(client):
    processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
    sockets = [each for process in processes for each in getattr(process, "net_connections", process.connections)()]
    assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}


@pytest.mark.parametrize("layout", ["pandas", "by shop", "by date", "shuffled"])
def test_a_client_changes_nothing(spoilt, products, client, layout, monkeypatch):
    expected = nv.plan_shops(spoilt, products)
    demand = spoilt
    if layout != "pandas":
        demand = dd.from_pandas(spoilt if layout == "by shop" else spoilt.sort_values("date"), 7, sort=False)
        assert_same(nv.plan_shops(demand, products), expected)
    if layout == "shuffled":
        monkeypatch.setattr("newsvendor._by_shop.MOST_PIECES", 0)
    if layout == "by shop":
        products = dd.from_pandas(pd.concat([products.assign(shop=shop) for shop in SHOPS], ignore_index=True), 3)
    assert_same(nv.plan_shops(demand, products, client=client), expected)


@pytest.mark.parametrize("layout", ["monthly files", "shop", "product", "shuffled"])
def test_every_file_of_a_parquet_data_set_is_used(products, layout, tmp_path, monkeypatch):
    pytest.importorskip("pyarrow")
    # Each month sells its own number, and only the later shops open late. A month that is lost changes an order.
    rows = pd.DataFrame([(day, shop, name, day.month) for day in pd.date_range("2024-01-01", "2024-12-31")
                         for opening, shop in enumerate(SHOPS) if day.month > 3 * opening for name in ("tart", "loaf")],
                        columns=["date", "shop", "product", "quantity"])
    if layout in ("shop", "product"):
        rows.to_parquet(tmp_path, partition_cols=[layout], index=False)
    else:
        for month, part in rows.groupby("quantity"):
            part.to_parquet(tmp_path / f"{month:02}.parquet", index=False)
    if layout == "shuffled":
        monkeypatch.setattr("newsvendor._by_shop.MOST_PIECES", -1)
    plans = nv.plan_shops(dd.read_parquet(tmp_path), products, objective=nv.MaxExpectedProfit(), forecast=False)
    for shop, sold in rows[rows["product"] == "tart"].groupby("shop")["quantity"]:
        assert plans.orders[shop, "tart"] == pytest.approx(np.quantile(sold, 0.6, method="inverted_cdf"))
    assert_same(plans, nv.plan_shops(rows, products, objective=nv.MaxExpectedProfit(), forecast=False))


def test_the_history_of_a_dask_frame_stays_on_the_workers(chain, products, client, tmp_path):
    def load(shop):
        get_worker()  # It raises anywhere else.
        return pd.read_pickle(tmp_path / shop)

    for shop, rows in chain.groupby("shop"):
        rows.to_pickle(tmp_path / shop)
    demand = dd.from_delayed([dask.delayed(load)(shop) for shop in SHOPS], chain[:0])
    assert_same(nv.plan_shops(demand, products, client=client), nv.plan_shops(chain, products))


@pytest.mark.parametrize("is_lazy", [False, True])
def test_nothing_is_lost_when_a_worker_dies_in_mid_run(chain, products, client, tmp_path, is_lazy):
    def arm(marker):
        """The first worker that has planned one shop dies on its second."""
        compiled, calls = nv._core.plan, []

        def plan(problem):
            calls.append(None)
            if len(calls) == 2 and not marker.exists():
                marker.touch()
                os.kill(os.getpid(), signal.SIGKILL)
            return compiled(problem)

        nv._core.plan = plan

    client.wait_for_workers(2)
    client.run(arm, tmp_path / "died")
    result = nv.plan_shops(dd.from_pandas(chain, 4) if is_lazy else chain, products, client=client)
    assert (tmp_path / "died").exists()
    assert_same(result, nv.plan_shops(chain, products))
