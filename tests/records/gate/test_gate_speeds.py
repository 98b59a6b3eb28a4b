"""Codes for no value and wrong units, by every way in."""

import numpy as np
import pandas as pd
import pytest

import windmark
from pipeline.records.gate.speeds import check_level, judge_speeds
from pipeline.records.options import Averaging, Mast, Unit
from pipeline.records.store.contents import Store

DAYS = pd.date_range("2000-07-01", "2010-06-30")
SPEEDS_M_S = pd.Series(8 * np.random.default_rng(3).weibull(2, len(DAYS)), DAYS).round(1)
PIER = Mast("Pier", ("time",), "speed", Averaging.HOUR, height_m=10, latitude=52.1, longitude=4.3)
CODES = (99.9, 99.99, 999, 999.9, -99, -999.9, 6999, -7999, 9999, 9999.9, -32768, 9.96921e36)


def as_csv(speeds):
    return speeds.rename("speed").rename_axis("time").to_csv()


@pytest.mark.parametrize("unit", [Unit.M_S, Unit.KNOTS, Unit.KM_H, Unit.MPH])
@pytest.mark.parametrize("run", [1, 2, 3, 400])
def test_codes_in_every_unit_and_of_any_length(unit, run):
    for code in (99, *CODES):
        numbers = (SPEEDS_M_S.to_numpy() * 0.85 * unit.per_m_s).round(1)
        numbers[100 : 100 + run] = code
        verdict = judge_speeds(numbers, unit)
        # One 99 km/h is a storm like others in this record, so it can only be doubted.
        may_be_wind = unit is Unit.KM_H and code == 99 and run == 1
        marked = verdict.doubtful if may_be_wind else verdict.codes
        assert np.flatnonzero(marked).tolist() == list(range(100, 100 + run)), code
        assert verdict.impossible is None


def test_a_speed_that_looks_like_a_code_stays_among_its_like():
    gusts_km_h = (np.random.default_rng(0).weibull(2, 20_000) * 50).round()
    assert (gusts_km_h == 99).sum() > 10
    assert judge_speeds(gusts_km_h, Unit.KM_H).codes is None
    assert judge_speeds(np.array([50.0, 99, 99, 60]), Unit.TENTHS).codes is None
    gusts_km_h[500:520] = 99
    assert np.flatnonzero(judge_speeds(gusts_km_h, Unit.KM_H).codes).tolist() == [*range(500, 520)]


@pytest.mark.parametrize("code", [51.39, 88.8])
def test_a_code_that_is_converted_or_the_loggers_own(code):
    numbers = SPEEDS_M_S.to_numpy(copy=True)
    numbers[[5, 900]] = code
    assert np.flatnonzero(judge_speeds(numbers, Unit.M_S).codes).tolist() == [5, 900]


@pytest.mark.parametrize("mark", ["M", "MM", "NAN", "-INF", "///", "*****", "-------", "NoData"])
def test_marks_for_no_value(desk, mark):
    desk.ingest(f"time,speed\n2024-01-01,5\n2024-01-02,{mark}\n", mast=PIER, unit=Unit.M_S)
    assert desk.daily(station=1000) == [5]


def test_a_code_in_a_knmi_table_in_knots(desk):
    desk.ingest("STN,date,FHX (kt)\n260,20200101,36\n260,20200102,99.9\n")
    assert desk.daily() == [pytest.approx(18.52)]


@pytest.mark.parametrize("code", [99, *CODES])
def test_a_series_loses_its_codes_with_a_warning(code):
    speeds = SPEEDS_M_S.astype("float32")
    speeds.iloc[[10, 11]] = code
    found, clean = windmark.extremes(speeds), windmark.extremes(SPEEDS_M_S.astype("float32"))
    assert found.to_pandas()["value"].tolist() == clean.to_pandas()["value"].tolist()
    assert "2 values are codes for no value" in found.warnings[0]
    assert speeds.iloc[10] == np.float32(code)


@pytest.mark.parametrize(
    ("speeds", "words"),
    [
        (SPEEDS_M_S * 10, "is no (wind )?speed in m/s"),
        (SPEEDS_M_S + 35, "on every other day, which no wind does"),
        (pd.concat([SPEEDS_M_S, SPEEDS_M_S / 2]), "several (stations|rows)"),
    ],
)
def test_what_a_file_is_refused_for_a_series_is_too(desk, speeds, words):
    with pytest.raises(windmark.InputError, match=words):
        windmark.extremes(speeds)
    with pytest.raises(AssertionError, match=words):
        desk.ingest(as_csv(speeds), mast=PIER, unit=Unit.M_S)


@pytest.mark.parametrize("factor", [2.4, 3.3])
def test_a_wrong_unit_that_leaves_every_value_possible(desk, factor):
    speeds = SPEEDS_M_S * factor
    assert "the unit" in windmark.extremes(speeds).warnings[0]
    assert "the unit" in str(desk.ingest(as_csv(speeds), mast=PIER, unit=Unit.M_S).notices[0])


def test_a_coasts_means_in_knots_are_doubted_though_they_could_be_its_gusts():
    # A usual day's highest mean is 9 m/s, or 17.5 knots, and the worst is 22 m/s, or 43 knots.
    knots = np.interp(np.arange(365), [0, 182, 340, 364], [2, 9, 15, 22]) * 3600 / 1852
    (notice,) = check_level("Pier", np.arange(365), knots, gusts=False)
    assert notice.code == "unlikely-level"
    assert check_level("Pier", np.arange(365), knots, gusts=True) == []


def test_a_wrong_unit_for_a_knmi_table(desk):
    content = desk.days(FHX=(SPEEDS_M_S[:400] * 3.3).round().astype(int))
    assert "the unit" in str(desk.ingest(content, unit=Unit.M_S).notices[0])


@pytest.mark.parametrize(
    ("rows", "speed_m_s", "words"),
    [
        (slice(400, 460), 35, "highest speed of 60 days"),
        (slice(400, None, 100), 88.8 / 3.6, "highest speed of 33 days"),
        ([400], 99.9 * 0.44704, "reaches 44.7 m/s"),
    ],
)
def test_a_code_that_could_be_wind_is_warned_of(desk, rows, speed_m_s, words):
    speeds = SPEEDS_M_S.copy()
    speeds.iloc[rows] = speed_m_s
    assert words in windmark.extremes(speeds).warnings[0]
    assert words in str(desk.ingest(as_csv(speeds), mast=PIER, unit=Unit.M_S).notices[0])


def test_real_records_raise_no_doubt(real_workspace):
    store = Store(real_workspace)
    for number in store.numbers():
        days = store.daily(number)
        speeds = days["gust_m_s"].to_numpy()
        notices = check_level("", days["date"].to_physical().to_numpy(), speeds, gusts=True)
        assert "repeated-speed" not in [notice.code for notice in notices], number


def test_a_series_that_is_named_in_knots():
    assert "say knots" in windmark.extremes(SPEEDS_M_S.rename("wind_kt")).warnings[0]
    assert "say bft" in windmark.extremes(SPEEDS_M_S.rename("wind (Bft)")).warnings[0]
    assert windmark.extremes(SPEEDS_M_S.rename("gust_m_s")).warnings == ()


@pytest.mark.parametrize("zone", ["Europe/Amsterdam", "Pacific/Auckland", "America/Denver"])
def test_a_daily_series_keeps_its_dates_in_any_zone(zone):
    speeds = SPEEDS_M_S.copy()
    speeds[["2004-01-01", "2006-12-31"]] = 35
    zoned = windmark.extremes(speeds.tz_localize(zone), block="calendar").to_pandas()
    assert zoned.equals(windmark.extremes(speeds, block="calendar").to_pandas())
    assert zoned.query("value == 35")["year"].tolist() == [2004, 2006]


def hourly(first="2000-01-01 00:00", last="2003-12-31 23:00"):
    """Calm, but for a storm at the midnight between 2001 and 2002."""
    times = pd.date_range(first, last, freq="h", tz="UTC")
    speeds = pd.Series(5 + np.random.default_rng(0).random(len(times)), times)
    speeds["2002-01-01 00:00"] = 30
    return speeds


@pytest.mark.parametrize(
    ("speeds", "year", "warned"),
    [
        (hourly().rename_axis("interval_end"), 2001, False),
        (hourly("2000-01-01 01:00", "2004-01-01 00:00"), 2001, False),
        (hourly().rename_axis("start"), 2002, False),
        (hourly(), 2002, True),
    ],
)
def test_an_hour_at_the_edge_of_a_year(speeds, year, warned):
    found = windmark.extremes(speeds, block="calendar")
    assert found.to_pandas().query("value == 30")["year"].tolist() == [year]
    assert any("edge of a year" in warning for warning in found.warnings) == warned


def test_stored_hours_give_the_years_that_the_store_gives(desk):
    desk.ingest(as_csv(hourly()), mast=PIER, unit=Unit.M_S)
    root = desk.workspace.root
    speeds = windmark.series("Pier", hourly=True, workspace=root)["hourly_mean_m_s"]
    for record in (speeds, "Pier"):
        found = windmark.extremes(record, block="calendar", keep_suspect=True, workspace=root)
        assert found.to_pandas().query("value == 30")["year"].tolist() == [2001]


def test_one_storm_that_tops_two_years():
    speeds = SPEEDS_M_S.copy()
    speeds[["2003-12-31", "2004-01-01"]] = 33, 31
    assert "counts twice" in " ".join(windmark.extremes(speeds, block="calendar").warnings)
    assert windmark.extremes(speeds).warnings == ()
