"""Writes made-up tables in many forms, to `twins/`. It needs pyarrow and openpyxl.

Every file named `buoys*` holds the same points as `buoys.csv`, and likewise for `shifts` and
`vectors`.
"""

import csv
import gzip
import io
import json
from collections.abc import Callable
from datetime import UTC, datetime, timedelta, timezone
from decimal import Decimal
from pathlib import Path
from typing import Any

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
from openpyxl.utils.datetime import CALENDAR_MAC_1904

FOLDER = Path(__file__).parent / "twins"
HEADER = ["id", "name", "lat", "lon", "start", "end"]
ROWS: list[list[Any]] = [
    ["b1", "Île buoy", 48.25, -4.5, datetime(2019, 1, 15), datetime(2023, 3, 2)],
    ["b2", "North, outer", 48.3125, -4.625, datetime(2019, 2, 3), datetime(2022, 12, 25)],
    ["b3", 'The "€" mark', 48.125, -4.4375, datetime(2018, 11, 30), datetime(2024, 6, 1)],
    ["b4", "Reef", 48.375, -4.375, datetime(2020, 7, 4), None],
    ["b5", "Far", -33.875, 151.25, datetime(2019, 5, 6), datetime(2021, 8, 9)],
    ["b6", "Brief", 48.25, -4.5625, datetime(2021, 10, 10), datetime(2021, 10, 20)],
]


def write(name: str, content: str | bytes, encoding: str = "utf-8") -> None:
    (FOLDER / name).write_bytes(content.encode(encoding) if isinstance(content, str) else content)


def cells(
    date: Callable[[datetime], Any] = lambda time: f"{time:%Y-%m-%d}", blank: Any = ""
) -> list[list[Any]]:
    return [[*row[:4], date(row[4]), date(row[5]) if row[5] else blank] for row in ROWS]


def text(
    rows: list[list[Any]], header: list[str] = HEADER, mark: str = ",", end: str = "\n"
) -> str:
    out = io.StringIO()
    csv.writer(out, delimiter=mark, lineterminator=end).writerows([header, *rows])
    return out.getvalue()


def delimited() -> None:
    clean = text(cells())
    write("buoys.csv", clean)
    for name, mark in [("semicolons", ";"), ("tabs", "\t"), ("bars", "|")]:
        write(f"buoys-{name}.txt", text(cells(), mark=mark))
    write("buoys-spaces.txt", text(cells(blank="NA"), mark=" ").replace(" 48", "    48"))
    for name, encoding in [
        ("bom", "utf-8-sig"),
        ("utf16", "utf-16"),
        ("utf16be", "utf-16-be"),
        ("1252", "cp1252"),
    ]:
        write(f"buoys-{name}.csv", clean, encoding)
    write("buoys-crlf.csv", text(cells(), end="\r\n"))
    write("buoys-cr.csv", text(cells(), end="\r"))
    write("buoys-titles.csv", "Buoys of the bay\nMade up, for tests\n\n" + clean)
    write("buoys-empty-rows.csv", clean.replace("\nb3", "\n\n,,,,,\nb3") + "\n\n")
    write(
        "buoys-line-breaks.csv",
        text([[*row, "one,\ntwo"] for row in cells()], [*HEADER, "remarks"]),
    )
    commas = [
        [*row[:2], *(str(x).replace(".", ",") for x in row[2:4]), *row[4:]] for row in cells()
    ]
    write("buoys-decimal-commas.csv", text(commas, mark=";"))
    write("buoys-na.csv", text(cells(blank="#N/A")))
    write("buoys.csv.gz", gzip.compress(clean.encode(), mtime=0))
    other = ["ID", "Title", "Latitude (degrees)", "lng", "Began", "Ended", "Latitude"]
    write("buoys-other-names.csv", text([[*row, int(row[2] * 1e7)] for row in cells()], other))


def times() -> None:
    forms = {
        "compact": "%Y%m%d",
        "compact-floats": "%Y%m%d.0",
        "day-first": "%d/%m/%Y",
        "month-first": "%m/%d/%Y",
        "month-names": "%B %d, %Y",
        "short-months": "%d-%b-%Y",
        "am-pm": "%m/%d/%Y %I:%M %p",
        "no-zone": "%Y-%m-%d %H:%M:%S",
    }
    for name, form in forms.items():
        write(f"buoys-{name}.csv", text(cells(lambda time, form=form: time.strftime(form))))
    west = timezone(timedelta(hours=-7, minutes=-30))
    write(
        "buoys-zones.csv",
        text(cells(lambda time: time.replace(tzinfo=UTC).astimezone(west).isoformat())),
    )
    days = [
        [*cell[:5], (row[5] - row[4]).days if row[5] else ""]
        for row, cell in zip(ROWS, cells(), strict=False)
    ]
    write("buoys-durations.csv", text(days, [*HEADER[:5], "duration (days)"]))


def shifts() -> None:
    """Times of day, and durations of less than a day."""
    starts = [
        datetime(2024, 3, day, hour, 30) for day, hour in [(13, 11), (13, 12), (13, 11), (14, 0)]
    ]
    lengths = [timedelta(minutes=minutes) for minutes in [90, 45, 125, 5]]
    ends = [start + length for start, length in zip(starts, lengths, strict=False)]
    xs = [0.1, 0.4, 0.7, -12.345]
    days, from_times, to_times = (
        [t.date() for t in starts],
        [t.time() for t in starts],
        [t.time() for t in ends],
    )
    write("shifts.csv", text(list(zip(xs, starts, ends, strict=False)), ["x", "start", "end"]))
    write(
        "shifts-date.csv",
        text(list(zip(xs, days, from_times, to_times, strict=False)), ["x", "date", "from", "to"]),
    )
    write(
        "shifts-end-time.csv",
        text(list(zip(xs, starts, to_times, strict=False)), ["x", "start", "end"]),
    )
    apart = [
        [x, *(time.strftime(form) for time in times for form in ["%d/%m/%Y", "%I:%M %p"])]
        for x, *times in zip(xs, starts, ends, strict=False)
    ]
    write(
        "shifts-apart.csv", text(apart, ["x", "Start Date", "Start Time", "End Date", "End Time"])
    )
    book = openpyxl.Workbook()
    for row in [
        ["x", "date", "time", "duration"],
        *zip(xs, days, from_times, lengths, strict=False),
    ]:
        book.active.append(row)
    book.save(FOLDER / "shifts.xlsx")
    singles = pa.array(xs, pa.float32())
    columnar(
        "shifts-durations",
        pa.table(
            [singles, starts, pa.array(lengths, pa.duration("ns"))], ["x", "start", "duration"]
        ),
        [],
    )
    clocks = [pa.array(from_times, pa.time32("s")), pa.array(to_times, pa.time64("ns"))]
    columnar("shifts-times", pa.table([xs, days, *clocks], ["x", "day", "start", "end"]), [])


def jsons() -> None:
    rows = cells(blank=None)
    records = [dict(zip(HEADER, row, strict=False)) for row in rows]
    columns = {name: [row[name] for row in records] for name in HEADER}
    nested = [
        {
            "id": row[0],
            "name": row[1],
            "place": {"lat": row[2], "lon": row[3]},
            "start": row[4],
            "end": row[5],
        }
        for row in rows
    ]
    features = [
        {
            "type": "Feature",
            "id": row[0],
            "geometry": {"type": "Point", "coordinates": [row[3], row[2], 0]},
            "properties": {"name": row[1], "start": row[4], "end": row[5], "lat": 0},
        }
        for row in rows
    ]
    shapes = {
        ".json": records,
        "-wrapped.json": {"count": 6, "result": {"items": nested}},
        "-columns.json": columns,
        "-indexed.json": {name: dict(enumerate(values)) for name, values in columns.items()},
        "-keyed.json": {row[0]: dict(zip(HEADER[1:], row[1:], strict=False)) for row in rows},
        "-numbered.json": dict(enumerate(records)),
        "-split.json": {"columns": HEADER, "index": list(range(6)), "data": rows},
        "-arrays.json": [HEADER, *rows],
        "-nan.json": [dict(zip(HEADER, row, strict=False)) for row in cells(blank=float("nan"))],
        ".geojson": {"type": "FeatureCollection", "features": features},
    }
    for name, shape in shapes.items():
        write(f"buoys{name}", json.dumps(shape))
    lines = "".join(
        json.dumps({k: v for k, v in row.items() if v}, ensure_ascii=False) + "\n"
        for row in records
    )
    write("buoys.jsonl", lines)
    write("buoys.jsonl.gz", gzip.compress(lines.encode(), mtime=0))


def workbooks() -> None:
    book = openpyxl.Workbook()
    for row in [HEADER, *ROWS]:
        book.active.append(row)
    book.save(FOLDER / "buoys.xlsx")
    book = openpyxl.Workbook()
    book.epoch = CALENDAR_MAC_1904
    book.active.title = "About"
    book.active.append(["Made up, for tests"])
    sheet = book.create_sheet("Buoys")
    for row in [["Buoys of the bay"], [], HEADER, *ROWS]:
        sheet.append([None, *row])
    book.save(FOLDER / "buoys-second-sheet-1904.xlsx")


def columnar(stem: str, table: pa.Table, codecs: list[str]) -> None:
    pq.write_table(table, FOLDER / f"{stem}.parquet", row_group_size=4)
    with pa.ipc.new_stream(FOLDER / f"{stem}.arrows", table.schema) as stream:
        stream.write_table(table, max_chunksize=4)
    for codec in codecs:
        pq.write_table(table, FOLDER / f"{stem}-{codec}.parquet", compression=codec)
        if codec in ["lz4", "zstd"]:
            options = pa.ipc.IpcWriteOptions(compression=codec)
            with pa.ipc.new_file(
                FOLDER / f"{stem}-{codec}.arrow", table.schema, options=options
            ) as file:
                file.write_table(table)


def tables() -> None:
    ids, names, lats, lons, starts, ends = map(list, zip(*ROWS, strict=False))
    columnar(
        "buoys",
        pa.table([ids, names, lats, lons, starts, ends], HEADER),
        ["lz4", "zstd", "gzip", "brotli"],
    )
    place = [{"lat": Decimal(lat), "lon": lon} for lat, lon in zip(lats, lons, strict=False)]
    typed = {
        "id": pa.array(ids).dictionary_encode(),
        "name": pa.array(names, pa.large_string()),
        "place": pa.array(place, pa.struct([("lat", pa.decimal128(9, 4)), ("lon", pa.float32())])),
        "start": pa.array(starts).cast(pa.date32()),
        "end": pa.array(ends).cast(pa.timestamp("ns", "Asia/Tokyo")),
    }
    columnar("buoys-types", pa.table(typed), [])

    ids = [2**60 + row for row in range(5)]
    vectors = [[row / 4, 0.5, -row / 8] for row in range(5)]
    starts, ends = [1, 2, 3, 4, 5], [9, 9, 8, 8, 7]
    rows = [list(row) for row in zip(ids, vectors, starts, ends, strict=False)]
    header = ["id", "embedding", "start", "end"]
    write(
        "vectors.csv",
        text(
            [[row[0], *row[1], *row[2:]] for row in rows], ["id", "e0", "e1", "e2", "start", "end"]
        ),
    )
    write("vectors-list.csv", text(rows, header))
    write(
        "vectors.jsonl",
        "".join(json.dumps(dict(zip(header, row, strict=False))) + "\n" for row in rows),
    )
    columnar("vectors", pa.table([ids, vectors, starts, ends], header), [])
    columnar(
        "vectors-fixed",
        pa.table([ids, pa.array(vectors, pa.list_(pa.float32(), 3)), starts, ends], header),
        [],
    )


if __name__ == "__main__":
    for make in [delimited, times, shifts, jsons, workbooks, tables]:
        make()
