#!/usr/bin/env python3
"""Finds the maximal cliques of each snapshot of a contact list, and prints their number and the seconds.

Usage: snapshots.py FILE
FILE has the columns time, source and target. Reading it is not timed. This does less than
`group:2`, since it never follows a clique from one snapshot to the next.
"""

import csv
import sys
import time
from collections import defaultdict

import networkx as nx

with open(sys.argv[1], newline="") as file:
    rows = [
        (int(row["time"]), int(row["source"]), int(row["target"])) for row in csv.DictReader(file)
    ]

began = time.perf_counter()
snapshots: dict[int, list[tuple[int, int]]] = defaultdict(list)
for when, source, target in rows:
    snapshots[when].append((source, target))
count = sum(1 for edges in snapshots.values() for _ in nx.find_cliques(nx.Graph(edges)))
print(count, round(time.perf_counter() - began, 4))
