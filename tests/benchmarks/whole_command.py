#!/usr/bin/env python3
"""Times the whole `plan` command on a synthetic chain, beside the solve inside it.

Each shop has ten items and a shelf. The chain has a budget, and an oven for each item."""

import argparse
import json
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np

ITEMS = 10
DAYS = 365


def write_chain(folder: Path, shops: int) -> None:
    """Writes products.csv, limits.csv, and the same sales as wide.csv and long.csv."""
    random = np.random.default_rng(1)
    usual = random.uniform(0.5, 2, (shops, 1)) * random.uniform(10, 60, ITEMS)
    swings = random.lognormal(0, 0.15, (DAYS, 1, 1)) * random.lognormal(0, 0.2, (DAYS, shops, 1))
    sales = random.poisson(usual * swings).reshape(DAYS, -1)
    cost = random.uniform(0.5, 3, ITEMS).round(2)
    price = (cost * random.uniform(1.6, 3, ITEMS)).round(2)
    room = random.uniform(1, 3, ITEMS).round(1)
    pairs = [(f"s{shop}", item) for shop in range(shops) for item in range(ITEMS)]

    products = [f"{shop},i{item},{price[item]},{cost[item]},{room[item]},k{item}" for shop, item in pairs]
    (folder / "products.csv").write_text("\n".join(["shop,product,price,cost,room,kind", *products, ""]))

    limits = [f"budget,<=,{0.8 * (usual @ cost).sum():.0f},cost,"]
    limits += [f"oven{item},<=,{0.85 * usual[:, item].sum():.0f},1,kind=k{item}" for item in range(ITEMS)]
    shelves = usual @ room * random.uniform(0.7, 1.1, shops)
    limits += [f"shelf{shop},<=,{shelves[shop]:.0f},room,shop=s{shop}" for shop in range(shops)]
    (folder / "limits.csv").write_text("\n".join(["limit,relation,bound,use,where", *limits, ""]))

    keys = [f",{shop},i{item}," for shop, item in pairs]
    with open(folder / "wide.csv", "w") as wide, open(folder / "long.csv", "w") as long:
        wide.write(",".join(["date", *(f"{shop}/i{item}" for shop, item in pairs)]) + "\n")
        long.write("date,shop,product,quantity\n")
        for day, row in enumerate(sales):
            date = str(np.datetime64("2024-01-01") + day)
            cells = list(map(str, row.tolist()))
            wide.write(",".join([date, *cells]) + "\n")
            long.write("".join([f"{date}{key}{cell}\n" for key, cell in zip(keys, cells)]))


def timed_plan(planner: Path, folder: Path, demand: str) -> tuple[float, float]:
    """The seconds of the whole command, and of its solve."""
    files = ["--demand", demand, "--products", "products.csv", "--limits", "limits.csv"]
    start = time.perf_counter()
    done = subprocess.run([planner, "plan", "--json", *files], cwd=folder, capture_output=True, check=True)
    whole = time.perf_counter() - start
    answer = json.loads(done.stdout)
    if answer["status"] != "optimal":
        raise SystemExit(f"the plan is {answer['status']}")
    return whole, answer["solve_seconds"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("planner", type=Path, help="a Release build of the newsvendor program")
    parser.add_argument("--shops", type=int, default=3000)
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        write_chain(folder, arguments.shops)
        for demand in ("wide.csv", "long.csv"):
            runs = [timed_plan(arguments.planner.resolve(), folder, demand) for _ in range(arguments.runs)]
            whole, solve = (statistics.median(times) for times in zip(*runs))
            megabytes = (folder / demand).stat().st_size / 1e6
            print(f"{demand}, {megabytes:.0f} MB: {whole:.2f} s in all, of which the solve takes {solve:.2f} s")


if __name__ == "__main__":
    main()
