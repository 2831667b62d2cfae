from datetime import UTC, datetime, timedelta

import pytest

import perdure

NEAR = {"pattern": "edge", "radius": "300m", "tau": "5min"}


def test_a_feed_ends_what_a_list_gives(fixes, harbor):
    feed = perdure.create_stream("tracks", max_gap="10min", min_speed="2kn", **NEAR)
    ended = []
    for _, part in fixes.groupby(fixes.time.dt.floor("7min")):
        ended += feed.push(ids=part.mmsi, times=part.time, coords=part[["lon", "lat"]]).ended
    assert feed.horizon <= fixes.time.max().tz_localize(UTC)
    ended += feed.finish().ended
    listed = harbor.restrict(min_speed="2kn").list(**NEAR).sort_values(["start", "id1"])
    assert len(ended) == len(listed) == 16
    for event, row in zip(sorted(ended, key=lambda e: e.start), listed.itertuples(), strict=True):
        assert set(event.ids) == {row.id1, row.id2}
        assert abs(event.end - row.end) < timedelta(milliseconds=1)


def test_contacts_and_visits_take_attributes_and_report_late_rows():
    visits = perdure.create_stream("visits", pattern="edge", tau=2, where="role!=cook")
    rows = {"ids": ["a", "b", "c"], "places": ["hall"] * 3, "starts": [5] * 3, "ends": [9] * 3}
    visits.push(**rows, attributes={"role": ["nurse", None, "cook"]})
    assert [sorted(event.ids) for event in visits.advance(8).matured] == [["a", "b"]]
    assert len(visits.ongoing()) == 1
    contacts = perdure.create_stream("contacts", pattern="edge", tau=2)
    contacts.push(sources=[1], targets=[2], starts=[5], ends=[9])
    late = contacts.push(sources=[1], targets=[3], starts=[4], ends=[9])
    assert [row.reason for row in late.skipped] == ["late"]
    assert contacts.finish().ended == [perdure.Event([1, 2], 5, 9)]


def test_points_open_and_close():
    stream = perdure.create_stream(pattern="edge", radius="2km", tau=timedelta(hours=1))
    stream.open("a", [0, 0], datetime(2024, 5, 4))
    stream.open(7, [0.01, 0], "2024-05-04 9:30")
    assert stream.advance("2024-05-04 10:30").matured[0].ids == [7, "a"]
    assert stream.close(7, "2024-05-05").ended[0].end == datetime(2024, 5, 5, tzinfo=UTC)
    with pytest.raises(perdure.PerdureError) as caught:
        stream.close(7, "2024-05-06")
    assert caught.value.code == "unknown_id"


def test_numbers_are_never_taken_for_dates():
    feed = perdure.create_stream("tracks", max_gap="10min", **NEAR)
    with pytest.raises(perdure.PerdureError, match="timestamps"):
        feed.push(ids=["a"], times=[1_700_000_000], coords=[[0, 0]])
    with pytest.raises(perdure.PerdureError, match="max_gap"):
        perdure.create_stream("tracks", **NEAR)
