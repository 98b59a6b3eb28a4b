from datetime import date, timedelta

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.climate.station.screening import Archive
from pipeline.records.quality import find_suspects

DAY = 50


def record(scale=1.0, **on_the_day):
    """A hundred ordinary days, but for the values given."""
    mean = scale * (8 + 3 * np.sin(np.arange(100)))
    columns = {"hourly_mean": mean, "ten_minute": 1.05 * mean, "gust": 1.5 * mean}
    columns["daily_mean"] = 0.6 * mean
    for name, value in on_the_day.items():
        columns[name][DAY] = value
    days = [date(2000, 1, 1) + timedelta(day) for day in range(100)]
    table = pl.DataFrame({"date": days} | {f"{name}_m_s": v for name, v in columns.items()})
    return table.fill_nan(None)


def flagged(daily, neighbours=()):
    return set(find_suspects(daily, neighbours)["column"])


STORM = {"hourly_mean": 30, "ten_minute": 32, "gust": 45, "daily_mean": 20}


def test_a_storm_is_believed_if_the_neighbours_have_it_too():
    assert not flagged(record(**STORM), [record(**STORM), record(), record()])


def test_a_storm_that_no_neighbour_has_is_suspect_in_every_column():
    assert flagged(record(**STORM), [record()] * 3) == {
        "hourly_mean_m_s",
        "ten_minute_m_s",
        "gust_m_s",
    }


def test_two_witnesses_are_too_few_to_convict():
    assert not flagged(record(**STORM), [record()] * 2)


def test_sheltered_neighbours_do_not_condemn_an_open_station():
    assert not flagged(record(scale=2.2), [record(scale=0.8)] * 3)


def test_neighbours_decide_between_a_mean_and_a_lower_gust():
    odd = record(**STORM | {"gust": 12, "ten_minute": np.nan})
    assert flagged(odd) == {"hourly_mean_m_s"}
    assert flagged(odd, [record(**STORM)] * 3) == {"gust_m_s"}


def test_a_storm_that_ends_just_after_midnight_is_no_spike():
    spike = record(hourly_mean=24, daily_mean=5, gust=np.nan)
    assert flagged(spike) == {"hourly_mean_m_s"}
    eve = pl.int_range(100) == DAY - 1
    stormy_eve = spike.with_columns(
        pl.when(eve).then(value).otherwise(name).alias(name)
        for name, value in (("hourly_mean_m_s", 25), ("daily_mean_m_s", 15), ("gust_m_s", 36))
    )
    assert not flagged(stormy_eve)


@given(st.floats(26, 36))
def test_a_thunderstorm_gust_stays(gust_m_s):
    assert not flagged(record(hourly_mean=7, gust=gust_m_s), [record()] * 3)


@pytest.fixture(scope="module")
def real_suspects(real_workspace):
    archive = Archive(real_workspace)
    return {
        (number, str(each.day), each.variable)
        for number in archive.stations
        for each in archive.record(number).suspects
    }


def test_the_known_errors_go(real_suspects):
    assert {(380, "1912-06-04", "hourly-mean"), (315, "2013-02-05", "gust")} <= real_suspects


def test_the_known_storms_stay(real_suspects):
    assert not {day for _, day, _ in real_suspects} & {"1976-01-03", "1984-01-14", "1990-01-25"}
    assert len(real_suspects) < 10
