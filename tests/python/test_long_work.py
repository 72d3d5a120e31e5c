"""Long work lets other threads run, and ends on Ctrl-C."""

import signal
import threading
import time

import numpy as np
import pandas as pd
import pytest

import newsvendor as nv

RANDOM = np.random.default_rng(0)
SALES = pd.DataFrame(RANDOM.poisson(RANDOM.gamma(4, 8, (1000, 60))), pd.date_range("2020-01-01", periods=1000))
PRODUCTS = pd.DataFrame({"price": RANDOM.uniform(3, 6, 60), "cost": 2, "pack_size": 7})
LIMITS = pd.DataFrame(RANDOM.uniform(0.5, 1.5, (20, 60))).assign(relation="<=", bound=1500)


@pytest.mark.parametrize("core_function, work", [
    ("plan", lambda: nv.plan(SALES, PRODUCTS, LIMITS, gap=0, time_limit=60)),
    ("frontier", lambda: nv.frontier(SALES, PRODUCTS, points=100_000, time_limit=60)),
    ("backtest", lambda: nv.backtest(SALES, PRODUCTS, LIMITS, days=900, gap=0, time_limit=60)),
    ("optimal_orders", lambda: nv.optimal_orders(np.full(10_000_000, 5.0), 2, 100, 20,
                                                 nv.MinCVaR(min_expected_profit=250))),
])
def test_another_thread_runs_during_the_work_and_can_interrupt_it(core_function, work, monkeypatch):
    started, sent, ended = threading.Event(), [], []
    compiled = getattr(nv._core, core_function)

    def announced(*arguments):
        started.set()
        try:
            return compiled(*arguments)
        except KeyboardInterrupt:
            ended.append(time.process_time())
            raise

    def interrupt():
        if started.wait(60):
            time.sleep(0.05)
            sent.append(time.process_time())
            signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(nv._core, core_function, announced)
    # A job in the background starts with SIGINT ignored.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    thread = threading.Thread(target=interrupt)
    thread.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            try:
                work()
            finally:
                thread.join()
    finally:
        signal.signal(signal.SIGINT, previous)
    assert ended, "the signal came only after the work"
    assert ended[0] - sent[0] < 10, "the work ran on"
