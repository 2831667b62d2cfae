#!/usr/bin/env python3
"""Reads visits and counts the pairs' meetings by a self-join in DuckDB. Prints the count and the seconds.

Usage: visits.py plain|binned FILE TAU THREADS
No two visits of one patient may touch, so that no meetings merge. Reading the file is timed.
"""

import sys
import time

import duckdb

JOINS: dict[str, str] = {
    "plain": """
        select count(*) from visits a join visits b on a.ward = b.ward and a.patient < b.patient
        where least(a."end", b."end") - greatest(a.start, b.start) >= $tau
    """,
    # The later visit starts in one of the bins of time that the earlier one covers.
    "binned": """
        with long as (select * from visits where "end" - start >= $tau),
        bin as (select ceil(avg("end" - start))::bigint size from long),
        covered as (select long.*, unnest(range(start // size, ("end" - $tau) // size + 1)) bin from long, bin),
        begun as (select long.*, start // size bin from long, bin)
        select count(*) from covered a join begun b using (ward, bin)
        where (a.start < b.start or a.start = b.start and a.patient < b.patient) and a."end" - b.start >= $tau
    """,
}

if __name__ == "__main__":
    join, path, tau, threads = sys.argv[1:]
    db = duckdb.connect(config={"threads": int(threads)})
    began: float = time.perf_counter()
    db.execute("create table visits as from read_csv($path)", {"path": path})
    count: int = db.execute(JOINS[join], {"tau": int(tau)}).fetchall()[0][0]
    print(count, round(time.perf_counter() - began, 4))
