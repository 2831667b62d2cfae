"""The calls of a graph, on the bundled data. The engine's own tests hold the properties."""

import _thread
import csv
import re
import threading
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import perdure
from perdure import PerdureError, PerdureWarning, _progress
from perdure._read import ReadOptions

NEAR = {"radius": "300m", "tau": "5min"}
TRIO = pd.DataFrame(
    {"source": ["a", "b", "a", "a"], "target": ["b", "c", "c", "c"], "start": [0, 0, 1, 9]}
).assign(end=[20, 20, 6, 15])


def test_counts_are_those_of_the_command_line(harbor, data):
    assert harbor.count(**NEAR) == 364
    assert harbor.count(radius="0.3km", tau=timedelta(minutes=5)) == 364
    assert harbor.count(radius="300m", tau=np.timedelta64(300, "s"), pattern="herd") == 167
    assert len(harbor.restrict(min_speed="2kn").list(pattern="edge", **NEAR)) == 16
    assert len(harbor.totals(radius="300m", at_least="1h")) == 57
    players = perdure.read(data / "ballplayers.csv")
    assert players.spectrum(["10y", "14y"], radius="250km") == [86652, 2353]
    suggested = players.suggest()
    assert players.count(radius=suggested.radius, tau=suggested.tau) > 0


@pytest.mark.parametrize("pattern", ["edge", "triangle", "path:3", "group:3", "herd:3", "sum"])
def test_a_list_has_the_rows_and_columns_of_its_csv(harbor, pattern, tmp_path):
    asked = {"radius": "100m", "tau": "20min", "pattern": pattern, "with_names": True}
    listed = harbor.list(describe=True, **asked)
    harbor.export(tmp_path / "found.csv", describe=True, **asked)
    with open(tmp_path / "found.csv") as file:
        header, *rows = csv.reader(file)
    assert [re.sub("_(m|s|min|h|d)$", "", name) for name in header] == list(listed.columns)
    assert len(rows) == len(listed) > 0
    first = listed.columns.get_loc("id" if "id" in listed else "id1")
    assert sorted(int(row[first]) for row in rows) == sorted(listed.iloc[:, first])
    assert list(tmp_path.iterdir()) == [tmp_path / "found.csv"]


def test_times_and_durations_are_real(harbor):
    best = harbor.top(3, pattern="edge", radius="300m", describe=True)
    assert str(best.start.dt.tz) == "UTC"
    assert ((best.end - best.start - best.durability).abs() <= timedelta(microseconds=1)).all()
    assert (best.start <= best.closest_at).all() and (best.closest <= 300).all()
    window = (datetime(2020, 12, 3, 1), "2020-12-03 01:10")
    assert harbor.top(1, radius="300m", window=window).durability[0] == timedelta(minutes=10)


def test_no_results_keep_their_columns(harbor):
    for pattern in ("edge", "herd"):
        some = harbor.list(pattern=pattern, describe=True, **NEAR)
        none = harbor.list(pattern=pattern, describe=True, radius="1m", tau="1y")
        assert none.empty and none.dtypes.equals(some.dtypes)


def test_totals_by_period_by_category_and_against_chance(data):
    totals = perdure.read(TRIO).totals(per=10)
    assert totals.loc[totals.total < 10].values.tolist()[0][:5] == ["a", "c", 0, 2, 6]
    evening = perdure.read(data / "evening.csv", max_gap="10min")
    pairs = evening.totals(radius="300m", with_attributes="type")
    types = evening.totals(radius="300m", by="type")
    assert list(types.columns) == ["type1", "type2", "meetings", "total", "pairs"]
    tugs = types[(types.type1 == "Tug") & (types.type2 == "Tug")]
    assert tugs.pairs.item() == ((pairs.type1 == "Tug") & (pairs.type2 == "Tug")).sum() > 0
    tested = [evening.totals(radius="50m", shuffles=9, seed=seed) for seed in (1, 1)]
    assert tested[0].equals(tested[1]) and tested[0].p.min() == 0.1


def test_conditions_take_shapes_files_and_tests(data, harbor, tmp_path):
    from shapely import box, to_geojson

    bounds = (-74.2, 40.63, -74.05, 40.66)
    (tmp_path / "kill.json").write_text(to_geojson(box(*bounds)))
    for area in (bounds, box(*bounds), tmp_path / "kill.json"):
        assert harbor.restrict(area=area).count(pattern="edge", radius="300m", tau="3min") == 35
    evening = perdure.read(data / "evening.csv", max_gap="10min")
    across = evening.restrict(between=("type=Tug", "type=Cargo,Tanker"))
    assert across.count(pattern="edge", **NEAR) == 3
    assert evening.restrict(with_="type=Passenger").count(**NEAR) == 56
    flags = pd.DataFrame({"id": ["a", "b", "c"], "age": [7, 8, 9]})
    older = perdure.read(TRIO, entities=flags).restrict(where="age>7")
    assert older.list(pattern="edge", tau=0).values.tolist() == [["b", "c", 0, 20, 20, True]]


def test_views_surveys_and_witnesses():
    graph = perdure.read(TRIO)
    view = graph.view()
    assert len(view.update(tau=3).added) == len(view) == 2
    added, removed = view.update(bridge=3)
    assert (len(added), len(removed), added.durability[0]) == (1, 2, 14)
    survey = graph.survey([2, 7], tau=3)
    assert survey.point_counts.values.tolist() == [["a", 2], ["b", 2], ["c", 2]]
    assert survey.alive.alive.tolist() == [1, 0]
    assert graph.witnesses("a", "b").id3.tolist() == ["c", "c"]


def test_visits_are_described_by_their_place():
    stays = pd.DataFrame({"id": [1, 2], "ward": "East", "start": [0, 2], "end": [9, 5]})
    met = perdure.read(stays, place="ward").list(pattern="edge", tau=0, describe=True)
    assert met[["start", "end", "place"]].values.tolist() == [[2, 5, "East"]]


def test_errors_keep_their_codes_and_name_our_keywords(harbor, tmp_path):
    with pytest.raises(PerdureError, match="option time_unit") as caught:
        perdure.read(TRIO).count(tau="5min")
    assert (caught.value.code, caught.value.option) == ("bad_argument", "time_unit")
    for work, error, words in [
        (lambda: harbor.count(radius="300m", tau=5), PerdureError, "needs a unit"),
        (lambda: harbor.count(tau="5min"), PerdureError, "radius"),
        (lambda: harbor.count(raduis="1m", tau="5min"), TypeError, "raduis"),
        (lambda: harbor.restrict(minspeed="2kn"), TypeError, "min_speed"),
        (lambda: harbor.restrict(where="kind=Tug"), PerdureError, "no attribute"),
        (lambda: harbor.witnesses(1, 2, radius="1m"), PerdureError, "no id 1"),
        (lambda: harbor.export(tmp_path / "a.doc", **NEAR), PerdureError, "unknown format"),
        (lambda: perdure.read(tmp_path / "none.csv"), PerdureError, "cannot read"),
        (lambda: perdure.read(TRIO, maxgap=1), TypeError, "max_gap"),
        (lambda: perdure.read(7), TypeError, "data frame or a path"),
        (lambda: perdure.read(TRIO.assign(source=["a", 1, 2, 3])), PerdureError, "source"),
    ]:
        with pytest.raises(error, match=words):
            work()
    assert not list(tmp_path.iterdir())


def test_warnings_are_pythons_and_point_at_the_caller():
    with pytest.warns(PerdureWarning) as caught:
        graph = perdure.read(TRIO.assign(target=["b", "b", "c", "c"]))
    assert (caught[0].message.code, caught[0].filename) == ("skipped_rows", __file__)
    assert graph.skipped.reason.tolist() == ["same_ids"]
    with pytest.warns(PerdureWarning, match="Nothing passes") as caught:
        graph.restrict(with_="id=z")
    assert len(caught) == 1


def test_every_flag_for_reading_is_a_keyword():
    lines = (Path(__file__).parents[1] / "files/flags.txt").read_text().splitlines()
    flags = {re.search("--([a-z-]+)", line)[1] for line in lines if line.startswith("inspect ")}
    keywords = {name.replace("_", "-") for name in ReadOptions.__annotations__}
    assert flags - keywords == {"help", "skipped"}


def test_long_work_lets_other_threads_run_and_stops_on_ctrl_c(monkeypatch):
    # Counting these would take years.
    places = np.random.default_rng(0).random((3000, 2))
    crowd = perdure.read(pd.DataFrame(places, columns=["x", "y"]).assign(start=0, end=1))
    shown = threading.Event()

    class Bar:
        n = 0

        def __init__(self, **_):
            shown.set()

        def update(self, _):
            pass

        def close(self):
            shown.clear()

    monkeypatch.setattr(_progress, "SECONDS_UNSEEN", 0)
    monkeypatch.setattr("tqdm.auto.tqdm", Bar)
    threading.Thread(target=lambda: shown.wait() and _thread.interrupt_main(), daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        crowd.count(pattern="cycle:8", radius=0.3, tau=0)
    assert not shown.is_set()
    assert crowd.count(pattern="edge", radius=2, tau=0) == 3000 * 2999 // 2
