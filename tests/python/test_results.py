"""How results show themselves, and what the package ships."""

import inspect
import re
import sys

import pytest
from matplotlib.figure import Figure
from scipy import stats

import newsvendor as nv

NAME = "<b>$\\tart$"


def test_every_result_prints_and_plots(cake, season, products):
    season, products = season.rename(columns={"tart": NAME}), products.replace("tart", NAME)
    best, test = nv.plan(season, products), nv.backtest(season, products, days=3)
    rows = season.reset_index().assign(shop=NAME)
    results = [nv.solve(cake, stats.norm(100, 20)), nv.order_frontier(cake, stats.norm(100, 20)), best, best.figures,
               best.review(best.orders + 1), nv.frontier(season, products, points=3), nv.forecast(season, [NAME]),
               nv.read_forecast({NAME: season[:1].set_axis([0.1, 0.9], axis=1)}), test, test.chosen,
               nv.plan_shops(rows, products)]
    for result in results:
        assert repr(result).startswith(type(result).__name__ + "\n") and "nan" not in repr(result)
        assert "<table" in result._repr_html_() and "<b>" not in result._repr_html_()
        ax = result.plot(ax=Figure(dpi=20).subplots())
        ax.title.get_window_extent(), [label.get_window_extent() for label in ax.get_yticklabels()]
        assert ax.has_data()


def test_a_plan_shows_its_status_and_orders(sales, products):
    shown = repr(nv.plan(sales, products, objective=nv.MaxExpectedProfit()))
    assert re.search(r"status +optimal\n +objective +28.25\n.*tart +5\nloaf +8$", shown, re.DOTALL)


def test_without_matplotlib_only_plot_fails(sales, products, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    best = nv.plan(sales, products)
    with pytest.raises(ImportError, match="install matplotlib"):
        best.plot()


@pytest.mark.parametrize("name", nv.__all__)
def test_every_public_name_has_a_docstring_of_its_own(name):
    assert not inspect.getdoc(getattr(nv, name)).startswith(name + "(")


def test_the_version_is_the_librarys(root):
    assert f"newsvendor VERSION {nv.__version__} " in (root / "CMakeLists.txt").read_text()
    assert f'version = "{nv.__version__}"' in (root / "examples/python/pyproject.toml").read_text()


def test_a_plan_writes_the_planners_page(season, products, tmp_path):
    limits = {"limit": ["oven"], "relation": "<=", "bound": 77, "tart": 1, "loaf": 1}
    page = nv.plan(season, products, limits).report(tmp_path / "plan.html")
    assert page == (tmp_path / "plan.html").read_text("utf-8") and page.lower().startswith("<!doctype html>")
    assert all(words in page for words in ("210 days, 2024-08-17 to 2025-03-14", "oven", "Classical plan", "<svg"))


def test_the_page_of_a_forecast_shows_the_forecast_that_was_planned_for(season, products):
    tomorrow = nv.forecast(season, delivered=season[:3])
    page = nv.plan(tomorrow, products[::-1]).report()
    assert re.search(r"<title>Order plan for .*15", page) and "Why this forecast" in page
    assert "210 days, 2024-08-17 to 2025-03-14" in page and "6 sell-outs" in page
    assert f"{tomorrow.mean['tart']:.2f}" in page.partition("Why this forecast")[2]
