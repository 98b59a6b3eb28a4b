import shutil
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import numpy as np
import pytest

from pipeline.core.errors import InputError
from pipeline.records.ingest import rebuild_store
from pipeline.records.options import Averaging, Mast, Stamp, Unit
from pipeline.records.quality import resolution_m_s

PIER = Mast("Pier", ("time",), "speed", Averaging.TEN_MINUTES, None, None, "UTC", 24, 52.1, 4.3)
HOURLY = replace(PIER, averaging=Averaging.HOUR)


def log(speeds, first=datetime(2024, 1, 1, 0, 10), minutes=10, header="time,speed"):
    rows = (f"{first + timedelta(minutes=minutes * row)},{v}\n" for row, v in enumerate(speeds))
    return f"{header}\n{''.join(rows)}"


def hours(desk, *columns, station=1000):
    return desk.store.hourly(station)[columns].rows()


def test_ten_minute_means_become_hours(desk):
    rows = ["4,9,350", "6,8,10", "5,15,0", "11,14,0", "5,7,350", "5,7,10"]
    mast = replace(PIER, gust_column="gust", direction_column="from")
    desk.ingest(log(rows, header="time,speed,gust,from"), mast=mast, unit=Unit.M_S)
    assert desk.store.hourly(1000).rows() == [(datetime(2024, 1, 1, 1, tzinfo=UTC), 6, 11, 15, 1)]
    stored = desk.store.resolve("pier")
    assert (stored.station.own_mast, stored.station.sensor_height_m) == (True, 24)
    assert stored.variables == ("hourly-mean", "ten-minute", "gust")


def test_an_hourly_mean_needs_five_of_its_six_rows(desk):
    desk.ingest(log([5, 5, 5, 5, 10, -9999, 8, 8, 8, 8, "", ""]), mast=PIER, unit=Unit.M_S)
    assert hours(desk, "hourly_mean_m_s", "ten_minute_m_s") == [(6, 10), (None, 8)]


def test_minute_means_are_averaged_to_ten_minutes(desk):
    rows = log([30] + [10] * 9 + [6] * 50, datetime(2024, 1, 1), minutes=1)
    mast = replace(PIER, averaging=Averaging.MINUTE)
    desk.ingest(rows, mast=mast, unit=Unit.M_S, stamp=Stamp.START)
    assert hours(desk, "hourly_mean_m_s", "ten_minute_m_s", "gust_m_s") == [(7, 12, None)]


def test_one_ten_minute_mean_an_hour_is_no_hourly_mean(desk):
    result = desk.ingest(log([5, 6, 7], minutes=60), mast=PIER, unit=Unit.M_S)
    assert "no hourly means" in str(result.notices[0])
    assert desk.store.resolve(1000).variables == ("ten-minute",)


def test_one_row_a_day_is_a_daily_maximum(desk):
    result = desk.ingest("time,speed\n2024-01-01,9\n2024-01-02,7\n", mast=HOURLY, unit=Unit.M_S)
    assert "that day's highest" in str(result.notices[0])
    assert desk.daily(station=1000) == [9, 7]


@pytest.mark.parametrize(("column", "speed_m_s"), [("wind_kt", 18.52), ("Wind (km/h)", 10)])
def test_the_unit_in_a_column_name_is_used(desk, column, speed_m_s):
    desk.ingest(log([36], header=f"time,{column}"), mast=replace(HOURLY, speed_column=column))
    assert desk.daily(station=1000) == [pytest.approx(speed_m_s)]
    station = desk.store.resolve(1000).station
    assert resolution_m_s(station, np.zeros(1, "datetime64[D]")) == pytest.approx(speed_m_s / 36)


@pytest.mark.parametrize("order", [1, -1])
def test_the_hour_that_comes_twice_in_autumn(desk, order):
    rows = [f"27-10-2024;{hour}:00;{speed},5\n" for speed, hour in enumerate([1, 2, 2, 3])]
    mast = replace(HOURLY, time_columns=("day", "clock"), time_zone="Europe/Amsterdam")
    desk.ingest("day;clock;speed\n" + "".join(rows[::order]), mast=mast, unit=Unit.M_S)
    found = [(time.hour, speed) for time, speed in hours(desk, "time", "hourly_mean_m_s")]
    assert found == [(23, 0.5), (0, 1.5), (1, 2.5), (2, 3.5)]


@pytest.mark.parametrize(
    ("content", "changes", "message"),
    [
        (log([5]), {"speed_column": "sped"}, "no column 'sped'. Did you mean 'speed'?"),
        (log([5, 6]), {"averaging": Averaging.HOUR}, "a row every 10 minutes"),
        (log([5, 140]), {}, "line 3: 140 in column speed is no wind speed in m/s"),
        (log([5], header="time,v_kt"), {"speed_column": "v_kt"}, "says knots, but --unit"),
        (log([5], datetime(2024, 3, 31, 2, 30)), {"time_zone": "Europe/Amsterdam"}, "not exist"),
    ],
)
def test_options_that_do_not_fit_the_table(desk, content, changes, message):
    assert message in desk.refusal(content, mast=replace(PIER, **changes), unit=Unit.M_S)


def test_a_new_mast_needs_its_height(desk):
    mast = replace(PIER, height_m=None)
    assert "needs --height" in desk.refusal(log([5]), mast=mast, unit=Unit.M_S)


def test_the_unit_is_never_guessed(desk):
    assert "Give --unit" in desk.refusal(log([5]), mast=PIER)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"height_m": 0}, "--height"),
        ({"height_m": float("nan")}, "--height"),
        ({"latitude": 4.3, "longitude": 52.1}, "Swap"),
        ({"time_zone": "Holland"}, "--time-zone"),
        ({"name": "de bilt"}, "is a KNMI station"),
        ({"name": "260"}, "takes a name"),
    ],
)
def test_impossible_facts(desk, changes, message):
    with pytest.raises(InputError, match=message):
        desk.ingest(log([5]), mast=replace(PIER, **changes), unit=Unit.M_S)


def test_a_further_file_extends_the_mast_but_cannot_move_it(desk):
    desk.ingest(log([5] * 6), mast=PIER, unit=Unit.M_S)
    later = log([7] * 6, datetime(2024, 1, 2, 0, 10))
    assert "--height 24" in desk.refusal(later, mast=replace(PIER, height_m=10), unit=Unit.M_S)
    desk.ingest(later, mast=replace(PIER, height_m=None, latitude=None), unit=Unit.M_S)
    assert desk.daily(station=1000) == [5, 7]


def test_files_that_meet_within_an_hour_keep_its_peak(desk):
    desk.ingest(log([5, 5, 20, 5, 5]), mast=PIER, unit=Unit.M_S)
    result = desk.ingest(log([6] * 7, datetime(2024, 1, 1, 1)), mast=PIER, unit=Unit.M_S)
    assert hours(desk, "ten_minute_m_s") == [(20,), (6,)]
    assert result.stations[0].revised_values == 0


def test_ingesting_a_file_again_with_other_options_leaves_no_trace_of_the_first(desk):
    content = log([36, 72], datetime(2024, 1, 1, 1), minutes=60)
    desk.ingest(content, mast=HOURLY, unit=Unit.M_S)
    corrected = replace(HOURLY, time_zone="Etc/GMT-1", height_m=30)
    desk.ingest(content, mast=corrected, unit=Unit.KM_H)
    assert desk.store.daily(1000)["date", "hourly_mean_m_s"].rows() == [
        (date(2023, 12, 31), 10),
        (date(2024, 1, 1), 20),
    ]
    assert desk.store.resolve("Pier").station.sensor_height_m == 30


def test_two_sensors_in_one_file_survive_a_rebuild(desk):
    content = log(["5,8"] * 6, header="time,speed,top")
    desk.ingest(content, mast=PIER, unit=Unit.M_S)
    top = replace(PIER, name="Pier top", speed_column="top", height_m=40)
    desk.ingest(content, mast=top, unit=Unit.M_S)
    before = desk.store.stations()
    shutil.rmtree(desk.workspace.processed)
    assert not rebuild_store(desk.workspace).failures
    assert desk.store.stations() == before
    assert (desk.daily(station=1000), desk.daily(station=1001)) == ([5], [8])
