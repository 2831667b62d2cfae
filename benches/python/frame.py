"""Counts the triangles of a pandas frame, and prints the count and the seconds.

Usage: frame.py CSV PARQUET TAU
The radius is 1. It first writes the frame as Parquet, for the command line to read.
"""

import sys
import time

import pandas as pd

import perdure

if __name__ == "__main__":
    csv, parquet, tau = sys.argv[1:]
    frame: pd.DataFrame = pd.read_csv(csv)
    frame.to_parquet(parquet)
    began: float = time.perf_counter()
    count: int = perdure.read(frame).count(radius=1, tau=float(tau))
    print(count, round(time.perf_counter() - began, 4))
