#!/usr/bin/env python3
"""Finds the contacts of tracks in the plane with MEOS, and prints their number and the seconds.

Usage: meos.py FILE MAX_GAP OUT
FILE has the columns id, time, x and y, in order, and the radius is 1. OUT gets the contacts as
JSON. Reading the file and building the tracks are not timed.
"""

import itertools
import json
import sys
import time
from datetime import UTC, datetime, timedelta

import pandas as pd
from pymeos import TGeomPointSeqSet, pymeos_initialize

EPOCH = datetime(2000, 1, 1, tzinfo=UTC)


def track(fixes: pd.DataFrame, max_gap: float) -> TGeomPointSeqSet:
    def instant(fix) -> str:
        return f"Point({fix.x!r} {fix.y!r})@{EPOCH + timedelta(seconds=fix.time)}"

    segments = fixes.groupby((fixes.time.diff() > max_gap).cumsum())
    texts = (f"[{', '.join(map(instant, segment.itertuples()))}]" for _, segment in segments)
    return TGeomPointSeqSet(f"{{{', '.join(texts)}}}")


if __name__ == "__main__":
    path, max_gap, out = sys.argv[1:]
    pymeos_initialize("UTC")
    table = pd.read_csv(path)
    tracks = [track(fixes, float(max_gap)) for _, fixes in table.groupby("id")]

    began = time.perf_counter()
    boxes = [one.bounding_box().expand(0.5) for one in tracks]
    periods = []
    for a, b in itertools.combinations(range(len(tracks)), 2):
        near = tracks[a].within_distance(tracks[b], 1.0) if boxes[a].overlaps(boxes[b]) else None
        when = near and near.when_true()
        if when:
            periods.append((a, b, when))
    seconds = time.perf_counter() - began

    contacts = [
        [a, b, (span.lower() - EPOCH).total_seconds(), (span.upper() - EPOCH).total_seconds()]
        for a, b, when in periods
        for span in when.spans()
    ]
    with open(out, "w") as file:
        json.dump(contacts, file)
    print(len(contacts), round(seconds, 4))
