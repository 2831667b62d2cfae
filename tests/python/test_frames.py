"""Each kind of frame gives the file's answer, as a frame of its own kind."""

import duckdb
import geopandas
import numpy as np
import pandas as pd
import polars
import pyarrow as pa
import pytest

import perdure

NEAR = {"pattern": "edge", "radius": "300m", "tau": "5min"}


def on_a_map(fixes):
    places = geopandas.points_from_xy(fixes.lon, fixes.lat)
    return geopandas.GeoDataFrame(fixes.drop(columns=["lon", "lat"]), geometry=places, crs=4326)


KINDS = {
    "pandas": (lambda fixes: fixes, pd.DataFrame),
    "indexed": (lambda fixes: fixes.set_index(["mmsi", "time"]), pd.DataFrame),
    "shuffled": (lambda fixes: fixes.sample(frac=1, random_state=0), pd.DataFrame),
    "categories": (lambda fixes: fixes.astype({"mmsi": "category"}), pd.DataFrame),
    "geopandas": (on_a_map, pd.DataFrame),
    "polars": (polars.from_pandas, polars.DataFrame),
    "lazy": (lambda fixes: polars.from_pandas(fixes).lazy(), polars.DataFrame),
    "pyarrow": (pa.table, pa.Table),
    "batches": (lambda fixes: pa.table(fixes).to_reader(1000), pa.Table),
    "duckdb": (duckdb.from_df, duckdb.DuckDBPyRelation),
}


def meetings(frame):
    """To the second. The last bit of a time that is solved for depends on the order of the ids."""
    rows = frame.df() if hasattr(frame, "df") else pa.table(frame).to_pandas()
    ids = np.sort(rows[["id1", "id2"]].to_numpy()).tolist()
    starts = rows.start.dt.tz_localize(None).dt.round("s")
    return sorted(zip(ids, starts, rows.durability.dt.round("s"), strict=True))


@pytest.mark.parametrize("name", KINDS)
def test_a_frame_gives_the_answer_of_its_file(name, fixes, harbor):
    make, kind = KINDS[name]
    found = perdure.read(make(fixes), max_gap="10min").list(**NEAR)
    assert isinstance(found, kind)
    assert meetings(found) == meetings(harbor.list(**NEAR))


@pytest.mark.parametrize(
    "ids", [["007", "7"], ["1", "2"], [2**62 + 1, 2**62], pd.array([1, 2], "uint8"), [0.5, 1.5]]
)
def test_ids_come_back_as_they_were_given(ids):
    points = pd.DataFrame({"id": ids, "x": 0.0, "y": 0.0, "start": 0, "end": 1})
    found = perdure.read(points).list(pattern="edge", radius=1, tau=0)
    assert found.id1.dtype == points.id.dtype
    assert {found.id1[0], found.id2[0]} == set(ids)


def test_a_files_ids_are_integers_only_if_nothing_is_lost(tmp_path):
    for ids, expected in [(["1", "20"], [1, 20]), (["1", "020"], ["1", "020"])]:
        (tmp_path / "met.csv").write_text(f"source,target,start,end\n{','.join(ids)},0,1\n")
        assert perdure.read(tmp_path / "met.csv").entities == expected


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_times_keep_their_zone_and_their_microseconds(zone):
    start = pd.Timestamp("2024-05-04 09:30:00.123456", tz=zone)
    rows = {"source": ["a"], "target": "b", "start": start, "end": start + pd.Timedelta("1h")}
    assert perdure.read(pd.DataFrame(rows)).top(pattern="edge").start[0] == start


def test_an_empty_frame_has_no_results(fixes):
    assert perdure.read(fixes.iloc[:0], kind="tracks").count(**NEAR) == 0


def test_a_folder_has_an_entity_in_each_file(tmp_path):
    for name in ("owl", "fox"):
        (tmp_path / f"{name}.csv").write_text("time,x,y\n0,0,0\n60,1,0\n")
    assert perdure.read(tmp_path).entities == ["fox", "owl"]
    assert perdure.read([tmp_path / "owl.csv", str(tmp_path / "fox.csv")]).entities == [
        "owl",
        "fox",
    ]
