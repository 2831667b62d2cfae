#!/usr/bin/env python3
"""Totals a list of `t i j` by pair and period with pandas: FILE HOLD PER AT_LEAST.

It prints how many totals are kept, and the seconds. Rows never overlap, so counting them is enough.
"""

import sys
import time

import numpy as np
import pandas as pd


def kept_totals(path: str, hold: int, per: int, at_least: int) -> pd.Series:
    rows = pd.read_csv(path, sep="\t", header=None, usecols=[0, 1, 2], names=["t", "i", "j"])
    keys = [np.minimum(rows.i, rows.j), np.maximum(rows.i, rows.j), rows.t // per]
    totals = rows.groupby(keys).size() * hold
    return totals[totals >= at_least].sort_values(ascending=False)


if __name__ == "__main__":
    began: float = time.perf_counter()
    kept: pd.Series = kept_totals(sys.argv[1], *map(int, sys.argv[2:]))
    print(len(kept), round(time.perf_counter() - began, 4))
