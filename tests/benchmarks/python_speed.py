#!/usr/bin/env python3
"""Times the Python package beside the C++ that it calls, and two Dask workers beside one.

  plan     the bakery from DataFrames, as pandas reads its files, over the C++ solve
  batch    a million normal products from arrays, over the C++ batch
  read     the CPU time of read_sales for each shape of frame
  workers  a chain on one worker, over the same on two
  shop     the time and the memory of one large shop, on one thread

Each ratio is the median over pairs of runs that take turns. Both sides link the same build of the library.
"""

import argparse
import ctypes
import os
import resource
import statistics
import subprocess
import sys
import time
import timeit
import warnings
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("NEWSVENDOR_SHARED", ROOT.parent / "shared"))
PRICES = ["price", "cost", "salvage", "shortage_penalty"]
BUILD = """source examples/setup.sh && need "${test_packages[@]}" "${python_packages[@]}" libbenchmark-dev &&
build .build-python-speed "newsvendor_python python_baseline" -DNEWSVENDOR_BUILD_BENCHMARKS=ON && echo "$python"
"""


def timed(work):
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def compare(name, over, under, pairs, target):
    """Each side gives its seconds and its answer."""
    runs = [(over(), under()) for _ in range(pairs + 1)][1:]
    for (_, answer), (_, expected) in runs:
        if abs(answer - expected) > 1e-9 * abs(expected):
            sys.exit(f"{name}: the answers differ: {answer} and {expected}")
    ratios = [first / second for (first, _), (second, _) in runs]
    times = [statistics.median(run[side][0] for run in runs) * 1e3 for side in (0, 1)]
    print(f"{name}: {times[0]:,.2f} ms over {times[1]:,.2f} ms is {statistics.median(ratios):.2f} "
          f"(from {min(ratios):.2f} to {max(ratios):.2f}; target {target})")


def in_cpp(site, name, *arguments):
    function, answer = getattr(ctypes.CDLL(str(site / "python_baseline.so")), name), ctypes.c_double()
    function.restype = ctypes.c_double
    passed = [each if isinstance(each, int) else ctypes.c_void_p(each.ctypes.data) for each in arguments]
    return lambda: (function(*passed, ctypes.byref(answer)), answer.value)


def time_plan(options):
    import newsvendor as nv
    import numpy as np
    import pandas as pd
    if not (SHARED / "data/bakery").is_dir():
        return print(f"plan: skipped, as there is no reference data in {SHARED}")
    demand, products, limits = (pd.read_csv(SHARED / f"data/bakery/{name}.csv")
                                for name in ("demand", "products", "limits"))
    names = products["product"].tolist()
    matrix, prices = (np.asfortranarray(frame, float) for frame in (demand[names], products[PRICES]))
    rules = np.ascontiguousarray(np.column_stack([limits["relation"].map({"<=": -1, "=": 0, ">=": 1}), limits["bound"],
                                                  limits[names].fillna(0)]), float)

    def in_python():
        best = nv.plan(demand, products, limits, nv.MeanCVaR())
        return best.objective, best.orders

    compare("plan", lambda: timed(lambda: in_python()[0]),
            in_cpp(options.site, "time_plan", matrix, *matrix.shape, prices, rules, len(rules)), 200, "at most 1.5")


def time_batch(options):
    import newsvendor as nv
    import numpy as np
    ranges = np.array([[3, 6], [1, 2.5], [0, 0.9], [0, 1], [50, 200], [5, 20]])
    values = np.random.default_rng(0).uniform(ranges[:, :1], ranges[:, 1:], (6, 1_000_000))
    price, cost, salvage, penalty, mean, deviation = values

    def in_python():
        seconds, orders = timed(lambda: nv.optimal_orders(price, cost, mean, deviation, salvage=salvage,
                                                          shortage_penalty=penalty))
        return seconds, orders.sum()

    compare("batch", in_python, in_cpp(options.site, "time_batch", values, len(price)), 30, "at most 1.2")


def synthetic_sales(shop, products, days):
    """Long, with a row for each product and day: Poisson sales that share the weekday and the day's luck."""
    import numpy as np
    import pandas as pd
    random = np.random.default_rng(shop)
    dates = pd.date_range(end="2025-03-14", periods=days)
    footfall = (1 + 0.1 * dates.weekday.to_numpy()) * random.lognormal(0, 0.15, days)
    quantity = random.poisson(np.outer(footfall, random.lognormal(1.5, 1, products)))
    return pd.DataFrame({"shop": np.int32(shop), "date": dates.repeat(products),
                         "product": np.tile(np.arange(products, dtype=np.int32), days),
                         "quantity": quantity.ravel().astype(np.int32)})


def synthetic_terms(products):
    """Prices, and a budget that binds."""
    import numpy as np
    import pandas as pd
    prices = pd.DataFrame({"product": range(products), "price": np.random.default_rng(0).uniform(3, 6, products),
                           "cost": 2, "salvage": 0.3})
    return prices, pd.DataFrame({"limit": ["budget"], "relation": "<=", "bound": 12 * products, "use": "cost"})


def planned(demand, products, **options):
    import newsvendor as nv
    result = nv.plan_shops(demand, *synthetic_terms(products), threads=1, **options)
    if (result.shops["status"] != "optimal").any():
        sys.exit(f"not every shop has a proven plan:\n{result}")
    return result.shops["objective"].sum()


def time_read(options):
    import newsvendor as nv
    long = synthetic_sales(0, 2000, 730).drop(columns="shop")
    wide = long.pivot(index="date", columns="product", values="quantity")
    for name, frame in {"wide": wide, "long": long, "long with a column of prices": long.assign(price=4.5)}.items():
        seconds = min(timeit.repeat(lambda: nv.read_sales(frame, range(2000)), timer=time.process_time, number=1))
        print(f"read, 2,000 products and 730 days, {name}: {seconds * 1e3:.0f} ms")


def time_workers(options):
    import dask
    import dask.dataframe as dd
    from distributed import wait
    from loopback import loopback_client
    products = 1000
    chain = dd.from_delayed([dask.delayed(synthetic_sales)(shop, products, 730) for shop in range(options.shops)],
                            synthetic_sales(0, 1, 1)[:0])

    def on(client):
        held = client.persist(chain)
        with client.as_current():
            wait(held)
        return lambda: timed(lambda: planned(held, products, client=client))

    with loopback_client(workers=1) as one, loopback_client(workers=2) as two:
        compare(f"workers, {options.shops} shops of {products} products and 730 days", on(one), on(two), 3,
                "at least 1.7")


def time_shop(options):
    sales = synthetic_sales(0, options.products, 730)
    seconds, _ = timed(lambda: planned(sales, options.products))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2 ** 20
    print(f"shop, {options.products} products and 730 days: {seconds:.1f} s, and at most {peak:.1f} GiB, "
          f"of which its frame is {sales.memory_usage().sum() / 2 ** 30:.1f}. "
          f"From that, an estimate for 5,000 shops: {5000 * seconds / 3600:.0f} core-hours")


def main():
    cases = {"plan": time_plan, "batch": time_batch, "read": time_read, "workers": time_workers, "shop": time_shop}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("cases", nargs="*", metavar="CASE", help="by default, all")
    parser.add_argument("--site", type=Path, help="the python folder of a build with benchmarks; else one is made")
    parser.add_argument("--shops", type=int, default=12, help="for workers")
    parser.add_argument("--products", type=int, default=30_000, help="for shop")
    options = parser.parse_args()
    if set(options.cases) - set(cases):
        parser.error(f"a case is one of {', '.join(cases)}")
    if options.site is None:
        python = subprocess.run(["bash", "-c", BUILD], cwd=ROOT, check=True, text=True, stdout=subprocess.PIPE).stdout
        os.execvp(python.strip(), [python.strip(), *sys.argv, "--site", str(ROOT / ".build-python-speed/python")])
    options.site = options.site.resolve()
    sys.path[:0] = [str(options.site), str(ROOT / "tests/python")]
    warnings.filterwarnings("ignore", "nothing sold|Far more sold")
    for name in options.cases or cases:
        cases[name](options)


if __name__ == "__main__":
    main()
