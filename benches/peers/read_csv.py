#!/usr/bin/env python3
"""Reads a CSV file with pandas, and prints its rows and the seconds. Further arguments name date columns."""

import sys
import time

import pandas as pd

if __name__ == "__main__":
    began: float = time.perf_counter()
    table: pd.DataFrame = pd.read_csv(sys.argv[1], parse_dates=sys.argv[2:] or None)
    print(len(table), round(time.perf_counter() - began, 4))
