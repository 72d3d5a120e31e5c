"""The peer of reading.cpp: times pandas.read_csv on a demand file.

Usage: reading.py FILE RUNS
Prints the median seconds of read_csv alone, and the sum of all demand.
"""

import statistics
import sys
import time

import pandas

path, runs = sys.argv[1], int(sys.argv[2])
seconds = []
for _ in range(runs):
    frame = None  # Freeing the last result is no part of reading.
    started = time.perf_counter()
    frame = pandas.read_csv(path)
    seconds.append(time.perf_counter() - started)
demand = frame[["Qty"]] if "Qty" in frame else frame.select_dtypes("number")
print(statistics.median(seconds), demand.sum().sum())
