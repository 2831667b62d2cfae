"""A real cluster of two worker processes, against one machine."""

import os
import signal

import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest
from distributed import Client, LocalCluster

import perdure
import perdure.dask


@pytest.fixture(scope="module", autouse=True)
def client():
    options = {"threads_per_worker": 1, "dashboard_address": None, "host": "127.0.0.1"}
    with LocalCluster(n_workers=2, **options) as cluster, Client(cluster) as client:
        yield client


def assert_same(found, expected, slack):
    def ordered(frame):
        pairs = np.sort(frame[["id1", "id2"]].to_numpy(), axis=1)
        frame = frame.assign(id1=pairs[:, 0], id2=pairs[:, 1])
        return frame.sort_values(["id1", "id2", "start"], ignore_index=True)

    found, expected = ordered(found), ordered(expected)
    assert len(expected) > 0 and found[["id1", "id2"]].equals(expected[["id1", "id2"]])
    assert all((found[end] - expected[end]).abs().max() <= slack for end in ("start", "end"))


def test_the_harbor_has_the_answers_of_one_machine(fixes):
    scattered = dd.from_pandas(fixes.sample(frac=1, random_state=0, ignore_index=True), 3)
    for conditions in ({}, {"min_speed": "2kn", "area": (-74.2, 40.6, -74, 40.8)}):
        alone = perdure.read(fixes, max_gap="10min").restrict(**conditions)
        options = {"radius": "300m", "max_gap": "10min", "period": "37min", **conditions}
        graph = perdure.read(perdure.dask.contacts(scattered, **options))
        expected = alone.list(pattern="edge", radius="300m", tau=0)
        assert_same(graph.list(pattern="edge", tau=0), expected, pd.Timedelta("10us"))
        for pattern in ("triangle", "group:2", "herd:2", "path:3"):
            asked = {"pattern": pattern, "tau": "5min"}
            assert graph.count(**asked) == alone.count(radius="300m", **asked)


def walks(seed):
    """Times in tenths fall on the borders of periods, and many are repeated."""
    rng = np.random.default_rng(seed)
    size = 400
    return pd.DataFrame(
        {
            "id": rng.choice(list("abcdef"), size),
            "time": rng.integers(-20, 60, size) / 10,
            "x": rng.integers(0, 3, size).astype(float),
            "y": rng.integers(0, 2, size).astype(float),
        }
    )


@pytest.mark.filterwarnings("ignore::perdure.PerdureWarning")
@pytest.mark.parametrize("period", [0.3, 0.7, 100])
def test_no_border_parts_a_contact(period):
    fixes = walks(int(10 * period))
    options = {"radius": 1.2377, "max_gap": 0.4}
    found = perdure.dask.contacts(dd.from_pandas(fixes, 3), period=period, **options)
    expected = perdure.read(fixes, max_gap=0.4).list(pattern="edge", radius=1.2377, tau=0)
    assert_same(perdure.read(found).list(pattern="edge", tau=0), expected, 1e-9)


def test_a_worker_that_is_killed_midway_changes_nothing(client, fixes, harbor, tmp_path):
    def die_once(contacts, partition_info=None):
        if partition_info["number"] == 3 and not (tmp_path / "died").exists():
            (tmp_path / "died").touch()
            os.kill(os.getpid(), signal.SIGKILL)
        return contacts

    options = {"radius": "300m", "max_gap": "10min", "period": "30min"}
    found = perdure.dask.contacts(dd.from_pandas(fixes, 4), **options)
    graph = perdure.read(found.map_partitions(die_once, meta=found._meta))
    assert (tmp_path / "died").exists()
    assert graph.count(tau="5min") == harbor.count(radius="300m", tau="5min") == 364
    client.wait_for_workers(2)


def test_no_fixes_have_no_contacts(fixes):
    found = perdure.dask.contacts(dd.from_pandas(fixes.iloc[:0], 1), radius="1m", max_gap="1min")
    assert list(found.compute().columns) == ["source", "target", "start", "end"]
    assert perdure.read(found).count(tau=0) == 0


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"eps": 0.1}, "eps cannot be exact"),
        ({"max_speed": "9kn"}, "spike"),
        ({"period": "1s"}, "too short"),
        ({"where": "kind=Tug"}, "no attribute"),
    ],
)
def test_what_cannot_be_exact_is_refused(fixes, options, words):
    with pytest.raises(perdure.PerdureError, match=words):
        perdure.dask.contacts(dd.from_pandas(fixes, 2), radius="300m", max_gap="10min", **options)
