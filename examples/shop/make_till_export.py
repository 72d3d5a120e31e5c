#!/usr/bin/env python3
"""Writes the synthetic export-*.csv beside it. README.md describes the recipe."""
import csv
import datetime
import math
import pathlib
import random

WEEK = [0.85, 0.85, 0.9, 0.95, 1.1, 1.35, 1.0]  # Monday to Sunday
ITEMS = {  # name: (price, usual lines a day)
    "Sourdough": (5.5, 5),
    "Croissant": (1.9, 6),
    "Quiche": (4.6, 3),
    "Paper bag": (0.2, 1),
}
HEADER = ["Date", "Time", "Receipt number", "Item", "Qty", "Unit price", "Net sales", "Status"]

chance = random.Random(2005)


def lines_of(day: datetime.date) -> list[tuple[str, int, str]]:
    """A day's item, quantity and status for each line, in the order of sale."""
    visitors = WEEK[day.weekday()] * math.exp(chance.gauss(0, 0.15))
    items = [name for name, (_, usual) in ITEMS.items()
             for _ in range(round(usual * visitors * math.exp(chance.gauss(0, 0.2))))]
    chance.shuffle(items)
    lines = [(name, chance.randint(1, 4), "Voided" if chance.random() < 0.02 else "Paid") for name in items]
    refunds = [(name, -1, status) for name, _, status in lines if status == "Paid" and chance.random() < 0.01]
    return lines + refunds


receipt = 1000
for month in (3, 4):
    with open(pathlib.Path(__file__).with_name(f"export-2025-{month:02}.csv"), "w", newline="") as file:
        export = csv.writer(file, lineterminator="\n")
        export.writerow(HEADER)
        day = datetime.date(2025, month, 1)
        while day.month == month:
            lines = lines_of(day)
            minutes = sorted(chance.sample(range(7 * 60, 17 * 60), len(lines)))
            for minute, (name, quantity, status) in zip(minutes, lines):
                receipt += 1
                price = ITEMS[name][0]
                export.writerow([day, f"{minute // 60:02}:{minute % 60:02}", receipt, name, quantity,
                                 f"{price:.2f}", f"{price * quantity:.2f}", status])
            day += datetime.timedelta(days=1)
