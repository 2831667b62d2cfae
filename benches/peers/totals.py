#!/usr/bin/env python3
"""Totals a list of `t i j` by pair and period with pandas: FILE HOLD PER AT_LEAST COLUMNS.

COLUMNS is `total` for that alone, or `all` for the meetings, the longest, the first and the last too.
It prints how many totals are kept, and the seconds. Rows never overlap or cross a period's border.
"""

import sys
import time

import numpy as np
import pandas as pd

KEYS = ["a", "b", "period"]


def read(path: str, per: int) -> pd.DataFrame:
    rows = pd.read_csv(path, sep="\t", header=None, usecols=[0, 1, 2], names=["t", "i", "j"])
    a, b = np.minimum(rows.i, rows.j), np.maximum(rows.i, rows.j)
    return pd.DataFrame({"a": a, "b": b, "period": rows.t // per, "t": rows.t})


def total_alone(rows: pd.DataFrame, hold: int) -> pd.DataFrame:
    return (rows.groupby(KEYS).size() * hold).to_frame("total")


def all_columns(rows: pd.DataFrame, hold: int) -> pd.DataFrame:
    rows = rows.sort_values([*KEYS, "t"])
    steps = np.diff(rows.to_numpy(), axis=0)
    breaks = steps[:, :3].any(axis=1) | (steps[:, 3] > hold)
    meetings = rows[np.r_[True, breaks]].assign(end=rows.t.to_numpy()[np.r_[breaks, True]] + hold)
    meetings["length"] = meetings.end - meetings.t
    return meetings.groupby(KEYS, sort=False).agg(
        meetings=("length", "size"),
        total=("length", "sum"),
        longest=("length", "max"),
        first=("t", "min"),
        last=("end", "max"),
    )


def kept_totals(path: str, hold: int, per: int, at_least: int, columns: str) -> pd.DataFrame:
    totals = {"total": total_alone, "all": all_columns}[columns](read(path, per), hold)
    return totals[totals.total >= at_least].sort_values("total", ascending=False)


if __name__ == "__main__":
    began: float = time.perf_counter()
    file, *amounts, wanted = sys.argv[1:]
    hold, per, at_least = map(int, amounts)
    kept: pd.DataFrame = kept_totals(file, hold, per, at_least, wanted)
    print(len(kept), round(time.perf_counter() - began, 4))
