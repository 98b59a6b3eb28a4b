"""The ways in which a file states its clock, its unit, its height and its station."""

from dataclasses import replace
from datetime import UTC, date, datetime

import pytest

from pipeline.records.options import Averaging, Mast, Stamp, Unit

PIER = Mast("Pier", ("time",), "speed", Averaging.HOUR, height_m=10, latitude=52.1, longitude=4.3)
TABLE = "time,speed\n2024-07-21 12:00,5.5\n2024-07-21 13:00,6.5\n"


def first_hour(desk):
    return desk.store.hourly(1000)["time"][0].hour


@pytest.mark.parametrize(
    ("preamble", "hour"),
    [
        ("Time Zone:\tUTC+1:00", 11),
        ("# timezone = GMT-3", 15),
        ("Tijdzone;Europe/Amsterdam;;", 10),
        ("TZ: Etc/GMT-1", 11),
        ("Time zone: CET/CEST", 10),
        ("Time zone: +02:00", 10),
        ("UTC offset: 1", 11),
        ("Offset from UTC (minutes): 120", 10),
        ("All times are in CEST.", 10),
        ("Times are local (UTC+01:00)", 11),
        ("Export time: 2024-08-01 10:00 CEST", 12),
        ("Start time: 2024-07-21 12:00", 12),
        ("Timestamp: start", 13),
        ("Zeitstempel: Intervallbeginn", 13),
        ("# interval_label: left", 13),
        ("Clock offset: +1 h", 11),
        ("Site: Pier (UTC+2)", 10),
        ("Times refer to the beginning of the interval, not its end.", 13),
        ("De tijd is het begin van het interval, in UTC+2", 11),
        ("Each time stamp marks the end of its step", 12),
    ],
)
def test_a_clock_in_the_preamble(desk, preamble, hour):
    desk.ingest(f"{preamble}\n{TABLE}", mast=PIER, unit=Unit.M_S)
    assert first_hour(desk) == hour


@pytest.mark.parametrize(
    ("name", "under", "hour"),
    [
        ("Time (UTC+1)", "", 11),
        ("time_cest", "", 10),
        ("TIMESTAMP_START", "", 13),
        ("t", "GMT+02:00,\n", 10),
    ],
)
def test_a_clock_in_the_heading(desk, name, under, hour):
    content = TABLE.replace("time,speed\n", f"{name},speed\n{under}")
    desk.ingest(content, mast=replace(PIER, time_columns=(name,)), unit=Unit.M_S)
    assert first_hour(desk) == hour


def test_a_zone_for_each_row(desk):
    content = "time,tz,speed\n2024-10-27 02:00,CEST,5\n2024-10-27 02:00,CET,6\n"
    desk.ingest(content, mast=PIER, unit=Unit.M_S)
    assert [time.hour for time in desk.store.hourly(1000)["time"]] == [0, 1]


def test_unix_time_is_not_moved_by_a_stated_zone(desk):
    desk.ingest("Time zone: UTC+2\ntime,speed\n1721563200,5\n", mast=PIER, unit=Unit.M_S)
    assert first_hour(desk) == 12


@pytest.mark.parametrize(
    "preamble",
    [
        "Times are local time",
        "Time zone: W. Europe",
        "Time zone: UTC+1 with DST",
        "Time zone: (UTC+01:00) Amsterdam, Berlin, Bern",
    ],
)
def test_a_clock_that_is_not_utc_but_not_settled(desk, preamble):
    content = f"{preamble}\n{TABLE}"
    assert "Give --time-zone" in desk.refusal(content, mast=PIER, unit=Unit.M_S)
    desk.ingest(content, mast=replace(PIER, time_zone="Europe/Amsterdam"), unit=Unit.M_S)
    assert first_hour(desk) == 10


@pytest.mark.parametrize(
    ("preamble", "option"),
    [
        ("Time zone: UTC+1", "--time-zone"),
        ("Timestamps: start of interval", "--stamp"),
        ("Wind speed in knots", "--unit"),
        ("Units: Beaufort", "--unit"),
        ("Sensor height: 40 m", "--height"),
        ("Wind measured at 131 ft", "--height"),
        ("Latitude: 53.2", "--latitude"),
    ],
)
def test_an_option_that_overrules_the_file_is_warned_of(desk, preamble, option):
    mast = replace(PIER, time_zone="UTC")
    result = desk.ingest(f"{preamble}\n{TABLE}", mast=mast, unit=Unit.M_S, stamp=Stamp.END)
    assert f"but {option} says" in str(result.notices[0])
    assert desk.store.hourly(1000).row(0)[:2] == (datetime(2024, 7, 21, 12, tzinfo=UTC), 5.5)


def test_a_stated_unit_and_code_for_no_value(desk):
    desk.ingest(f"Units: km/h\nMissing value: 6.5\n{TABLE.replace('5.5', '36')}", mast=PIER)
    assert desk.store.hourly(1000)["hourly_mean_m_s"].to_list() == [10]


def test_local_hours_under_knmi_names(desk):
    assert "not in UT" in desk.refusal("STN,date,HH (CET),FH\n260,20200101,1,50\n")


@pytest.mark.parametrize("title", ["# wind speed in knots", "FHX = highest hourly mean (in kt)"])
def test_a_title_that_converts_a_knmi_table(desk, title):
    content = f"{title}\nSTN,YYYYMMDD,FHX\n260,20200101,36\n260,20200102,41\n"
    assert "says knots above its table" in desk.refusal(content)
    desk.ingest(content, unit=Unit.KNOTS)
    assert desk.daily()[0] == pytest.approx(18.52)


def test_a_title_that_moves_knmis_hours(desk):
    table = "STN,YYYYMMDD,HH,FH\n260,20200101,1,50\n"
    assert "not in UT" in desk.refusal(f"# times in CET\n{table}")
    desk.ingest(f"# times in UTC\n{table}")


def test_a_unit_for_each_row(desk):
    content = "time,speed,unit\n2024-07-21 12:00,36,kt\n2024-07-21 13:00,18,%s\n"
    assert "several units: 'unit' has kt, m/s" in desk.refusal(content % "m/s", mast=PIER)
    assert "says knots" in desk.refusal(content % "kt", mast=PIER, unit=Unit.M_S)
    desk.ingest(content % "knots", mast=PIER)
    assert desk.daily(station=1000) == [18.52]


def two_sensors(column, first, second, minutes):
    """20.5 every ten minutes, and 8.5 so many minutes after."""
    moments = [(first, 10 * step, 20.5) for step in range(1, 7)]
    moments += [(second, 10 * step + minutes, 8.5) for step in range(1, 7)]
    rows = (
        f"{label},2024-01-21 {minute // 60:02}:{minute % 60:02},{speed}\n"
        for label, minute, speed in sorted(moments, key=lambda moment: moment[1])
    )
    return f"{column},time,speed\n{''.join(rows)}"


@pytest.mark.parametrize(
    ("column", "first", "second", "minutes"),
    [
        ("Site ID", "A", "B", 0),
        ("STN", "1", "2", 600),
        ("height (m)", "10", "40", 5),
        ("z", "10.0", "40.0", 600),
        ("name", "Aa", "Bb", 600),
        ("lat", "52.1", "53.1", 600),
        ("hub height [m]", "10", "40", 600),
        ("bron", "kust", "stad", 5),
        ("k", "1", "2", 0),
    ],
)
def test_several_sensors_under_each_other(desk, column, first, second, minutes):
    content = two_sensors(column, first, second, minutes)
    mast = replace(PIER, averaging=Averaging.TEN_MINUTES)
    assert f'--where "{column}={first}"' in desk.refusal(content, mast=mast, unit=Unit.M_S)
    absent = replace(mast, where=(f"{column}=Q",))
    assert f"It has {first}, {second}" in desk.refusal(content, mast=absent, unit=Unit.M_S)
    desk.ingest(content, mast=replace(mast, where=(f"{column}={first}",)), unit=Unit.M_S)
    assert desk.daily(station=1000) == [20.5]


def test_a_flag_and_a_running_mean_are_one_sensor(desk):
    rows = (
        f"2024-01-21 00:{minute:02},{'ok' if minute < 40 else 'ice'},7\n" for minute in range(60)
    )
    mast = replace(PIER, averaging=Averaging.TEN_MINUTES)
    desk.ingest("time,flag,speed\n" + "".join(rows), mast=mast, unit=Unit.M_S)
    assert set(desk.daily("ten_minute_m_s", 1000)) == {7}


@pytest.mark.parametrize("lines", [("Station: A", "Station: B"), ("Height: 10 m", "Height: 40 m")])
def test_exports_of_two_sensors_in_one_file(desk, lines):
    first, second = f"{lines[0]}\n{TABLE}", f"{lines[1]}\n{TABLE.replace('-21', '-22')}"
    assert "separate files" in desk.refusal(first + second, mast=PIER, unit=Unit.M_S)
    members = {"a.csv": first, "b.csv": second}
    assert "separate files" in desk.refusal(members, "two.zip", mast=PIER, unit=Unit.M_S)


@pytest.mark.parametrize(
    ("columns", "cells"),
    [
        ("year,doy,hhmm", "2024,61,900"),
        ("Year,Day,Hour", "2024,61,9"),
        ("a,b,c,d", "2024,61,9,0"),
        ("jaar,dagnr", "2024,61.375"),
        ("year,day,month,hour", "2024,1,3,9"),
        ("time", "2024-061 09:00"),
        ("date,clock", "2024061,09:00"),
    ],
)
def test_the_day_of_the_year(desk, columns, cells):
    mast = replace(PIER, time_columns=tuple(columns.split(",")))
    desk.ingest(f"{columns},speed\n{cells},7.5\n", mast=mast, unit=Unit.M_S)
    assert desk.store.hourly(1000)["time"].to_list() == [datetime(2024, 3, 1, 9, tzinfo=UTC)]


def test_an_early_day_of_the_year_is_no_month(desk):
    mast = replace(PIER, time_columns=("year", "day", "hour"))
    desk.ingest("year,day,hour,speed\n2024,2,5,7\n", mast=mast, unit=Unit.M_S)
    assert desk.daily("date", 1000) == [date(2024, 1, 2)]
    assert "no day of that year" in desk.refusal(
        "year,day,hour,speed\n2023,366,5,7\n", mast=mast, unit=Unit.M_S
    )
