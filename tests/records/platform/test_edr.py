import json
from datetime import UTC, date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.core.errors import InputError
from pipeline.records.ingest import rebuild_store
from pipeline.records.options import ReadOptions, Unit
from pipeline.records.platform import edr
from pipeline.records.reading import read_records
from tests.data_platform import reply

DAYS = ["2020-01-02T00:00:00Z", "2020-01-03T00:00:00Z", "2020-01-04T00:00:00Z"]
HOURS = ["2020-01-01T23:00:00Z", "2020-01-02T00:00:00Z", "2020-01-02T01:00:00Z"]
DAILY = reply(DAYS, FHX=[12.0, None, 9.0], FXX=[20.0, 15.0, 14.0])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_day_is_stamped_with_the_midnight_that_ends_it(desk, encoding):
    desk.ingest(json.dumps(json.loads(DAILY), indent=2).encode(encoding), "reply.json")
    assert desk.daily("date") == [date(2020, 1, day) for day in (1, 2, 3)]
    assert desk.daily() == [12.0, None, 9.0]


def test_hours_end_at_their_stamp_and_a_calm_or_variable_wind_has_no_direction(desk):
    bare = json.loads(reply(HOURS, "0-528-0-06317", FH=[5, 9, 7], DD=[0, 990, 360]))["coverages"][0]
    desk.ingest(json.dumps(bare), "reply.json")
    hours = desk.store.hourly(317)
    assert hours["time"][1] == datetime(2020, 1, 2, tzinfo=UTC)
    assert hours["direction_deg"].to_list() == [None, None, 360]
    assert desk.daily(station=317) == [9, 7]
    assert desk.daily("hourly_mean_hour", 317) == [24, 1]


def test_a_new_station_stands_where_its_reply_says(desk):
    (change,) = desk.ingest(reply(DAYS, "0-528-0-06399", FXX=[9, 9, 9]), "a.json").stations
    assert (change.station.number, change.station.latitude) == (399, 52.1)


def test_an_impossible_value_is_left_out_with_a_warning(desk):
    result = desk.ingest(reply(DAYS, FHX=[-9999, 5, 6]), "daily-validated.json")
    assert [notice.code for notice in result.notices] == ["impossible-parameter"]
    assert desk.daily() == [5, 6]


@pytest.mark.parametrize("name", ["reply.json", "unvalidated.json", "non-validated.json"])
@pytest.mark.parametrize("reply_first", [True, False])
def test_validated_values_win_whichever_comes_first_or_runs_later(desk, name, reply_first):
    files = [(desk.days(FHX=[110]),), (DAILY, name)]
    for file in files[::-1] if reply_first else files:
        desk.ingest(*file)
    assert desk.daily() == [11.0, None, 9.0]
    (notice,) = desk.store.station(260).notices
    assert notice.values.items() >= {"first": date(2020, 1, 2), "count": 2}.items()
    rebuild_store(desk.workspace)
    assert desk.daily() == [11.0, None, 9.0]


def test_a_reply_named_as_validated_corrects_an_earlier_file(desk):
    desk.ingest(desk.days(FHX=[110]))
    assert not desk.ingest(DAILY, "daily-observations-validated.json").notices
    assert desk.daily() == [12.0, None, 9.0]
    assert desk.store.station(260).notices == ()


IN_KNOTS = json.dumps(json.loads(DAILY) | {"parameters": {"FXX": {"unit": {"symbol": "kt"}}}})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (DAILY[:-40], "cut short"),
        (reply(DAYS, FXX=[1, 2]), "not a time series"),
        (reply(DAYS, FXX=[1, True, "3"]), "not a time series"),
        (reply([day[:-1] for day in DAYS], FXX=[1, 2, 3]), "not a time series"),
        (reply(HOURS, FXX=[1, 2, 3]), "do not fit KNMI's daily data"),
        (reply(DAYS[:1] * 2, FXX=[1, 2]), "a time twice"),
        (reply(["2020-02-01T00:00:00Z", "2020-03-01T00:00:00Z"], FXX=[25, 31]), "months or years"),
        (reply(DAYS, TG=[1, 2, 3]), "no wind"),
        (reply(DAYS, "0-20000-0-78990", FXX=[1, 2, 3]), "no wind of a Dutch station"),
        (IN_KNOTS, "FXX in m/s"),
        ('{"coverages":' + "[" * 100_000, "cut short"),
        ('{"coverages":[' + "[]," * edr.MAX_BRACKETS, "more than the limit"),
        ('{"coverages":[' + "1," * (edr.MAX_VALUES + 1), "more than the limit"),
    ],
    ids=lambda value: value[-25:],
)
def test_what_is_no_sound_reply_is_refused(desk, content, message):
    assert message in desk.refusal(content, "reply.json")


def test_the_size_limit_and_options_that_contradict_the_service(desk, monkeypatch):
    assert "Leave out --unit" in desk.refusal(DAILY, "reply.json", unit=Unit.TENTHS)
    monkeypatch.setattr(edr, "MAX_REPLY_BYTES", 100)
    assert "larger than the limit" in desk.refusal(DAILY, "reply.json")


ANY_JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.floats()
    | st.integers()
    | st.just(10**400)
    | st.text(max_size=8),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
    max_leaves=4,
)


def places(node):
    keys = node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ()
    for key in keys:
        yield node, key
        yield from places(node[key])


@given(st.integers(0, 1000), ANY_JSON | st.datetimes().map(lambda moment: f"{moment}Z"))
def test_any_value_in_any_place_is_read_or_refused(index, value):
    document = json.loads(reply(DAYS, FHX=[12.0, None, 9.0], FHXH=[1, 2, 24], DDVEC=[1, 0, 360]))
    spots = list(places(document))
    node, key = spots[index % len(spots)]
    node[key] = value
    try:
        (piece,), _ = read_records("reply.json", json.dumps(document).encode(), ReadOptions())
    except InputError as error:
        assert str(error).startswith("reply.json")
    else:
        assert piece.rows["hourly_mean_m_s"].drop_nulls().is_between(0, 90).all()
        assert piece.rows["date"].is_sorted()


def test_real_days_equal_the_bulk_files(desk, shared, real_workspace):
    from pipeline.records.store.contents import Store

    desk.ingest((shared / "platform/edr_daily.json").read_bytes(), "edr_daily.json")
    for number, names in ((260, ["gust_m_s", "daily_mean_m_s"]), (240, ["gust_m_s"])):
        ours = desk.store.daily(number).select("date", *names)
        bulk = Store(real_workspace).daily(number).select("date", *names)
        assert ours.height == 7
        assert ours.equals(bulk.join(ours, on="date", how="semi"))


@pytest.mark.parametrize(("name", "hours"), [("edr_hourly.json", 24), ("edr_10_minutes.json", 3)])
def test_real_hours_and_ten_minutes_are_read(desk, shared, name, hours):
    desk.ingest((shared / "platform" / name).read_bytes(), name)
    assert [desk.store.hourly(n)["hourly_mean_m_s"].count() for n in (240, 260)] == [hours] * 2
