import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import newsvendor as nv

os.environ["MPLBACKEND"] = "Agg"


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def shared(root):
    folder = Path(os.environ.get("NEWSVENDOR_SHARED", root.parent / "shared"))
    if not (folder / "reference").is_dir():
        pytest.skip(f"no reference data in {folder}")
    return folder


@pytest.fixture
def cake():
    return nv.Product(price=110, cost=60, salvage=30, shortage_penalty=10)


# For the greatest expected profit the critical fractiles are 0.6 and 0.625, so the orders are the third of four
# values: 5 and 8. They sell 4.25 and 7.25, which earns 11.25 + 17 = 28.25.
@pytest.fixture
def sales():
    return pd.DataFrame({"date": ["2025-03-03", "2025-03-04", "2025-03-05", "2025-03-06"],
                         "tart": [3, 5, 4, 6], "loaf": [7, 9, 8, 6]})


@pytest.fixture
def products():
    return pd.DataFrame({"product": ["tart", "loaf"], "price": [5, 4], "cost": [2, 1.5]})


@pytest.fixture
def season():
    """Thirty weeks up to a Friday. Tarts sell 40 and loaves 100, and twice as many on Saturdays."""
    dates = pd.date_range(end="2025-03-14", periods=210, name="date")
    means = np.outer(np.where(dates.weekday == 5, 2, 1), [40, 100])
    return pd.DataFrame(np.random.default_rng(1).poisson(means), dates, ["tart", "loaf"])
