"""Finds the contacts of an archive in Parquet on two workers.

Usage: archive.py DAYS
Each day has a million fixes. It prints the contacts, the seconds, and the most bytes that a worker
held. Writing the archive is not timed.
"""

import resource
import sys
import tempfile
import time
from pathlib import Path

import dask.dataframe as dd
import numpy as np
import pandas as pd
from distributed import Client, LocalCluster

import perdure.dask

VESSELS = 2000
FIXES_IN_A_DAY = 500
DAY = 86_400
SEA = 200_000.0
"""Metres across. Each vessel circles a place in it."""


def write_day(folder: Path, day: int) -> None:
    x, y, phase, pace, lag = np.random.default_rng(0).random((5, VESSELS, 1))
    seconds = DAY * (day + (np.arange(FIXES_IN_A_DAY) + lag) / FIXES_IN_A_DAY)
    angle = 2 * np.pi * (phase + (0.5 + pace) * seconds / DAY)
    fixes = {
        "id": np.arange(VESSELS).repeat(FIXES_IN_A_DAY),
        "time": pd.to_datetime(seconds.ravel().round() + 1.7e9 // DAY * DAY, unit="s"),
        "x": (SEA * x + 5000 * np.cos(angle)).ravel(),
        "y": (SEA * y + 5000 * np.sin(angle)).ravel(),
    }
    pd.DataFrame(fixes).to_parquet(folder / f"{day:04}.parquet", use_dictionary=False)


def most_bytes() -> int:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024


def main(days: int) -> None:
    workers = {"n_workers": 2, "threads_per_worker": 1, "memory_limit": "2GB"}
    with (
        tempfile.TemporaryDirectory() as folder,
        LocalCluster(**workers, dashboard_address=None) as cluster,
        Client(cluster) as client,
    ):
        for day in range(days):
            write_day(Path(folder), day)
        first_workers = set(client.run(most_bytes))
        began = time.perf_counter()
        options = {"radius": "300m", "max_gap": "10min", "length_unit": "m"}
        found = perdure.dask.contacts(dd.read_parquet(folder), **options)
        count = perdure.read(found).count(pattern="edge", tau=0)
        seconds = time.perf_counter() - began
        peaks = client.run(most_bytes)
        assert set(peaks) == first_workers, "a worker ran out of memory, and was replaced"
        print(count, round(seconds, 1), max(peaks.values()))


if __name__ == "__main__":
    main(int(sys.argv[1]))
