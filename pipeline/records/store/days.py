"""A station's days from its hours, and periods of days."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np
import polars as pl

from pipeline.core.arrays import FloatArray, IntArray
from pipeline.records.columns import (
    DAILY_MEAN,
    DIRECTION,
    GUST,
    GUST_HOUR,
    HOUR_US,
    MEAN,
    MEAN_HOUR,
    TEN_MINUTE,
    complete,
)

Days = tuple[date, date]
"""A first and a last day."""

# By whole degree plus one, after a zero for no direction: looking up is faster than computing.
_SINES, _COSINES = (np.append(0, part(np.radians(np.arange(361)))) for part in (np.sin, np.cos))


def extend_days(daily: pl.DataFrame, hourly: pl.DataFrame) -> pl.DataFrame:
    """The daily table, with each value that it lacks taken from that day's hours."""
    if hourly.is_empty():
        return daily
    hour_dates, from_hours = _daily_maxima(hourly)
    own_dates = daily["date"].to_physical().to_numpy()
    dates = np.sort(np.concatenate([own_dates, hour_dates]), kind="stable")
    dates = dates[np.diff(dates, prepend=dates[0] - 1) > 0]
    own_rows, hour_rows = np.searchsorted(dates, own_dates), np.searchsorted(dates, hour_dates)
    days = {name: np.full(len(dates), np.nan) for name in from_hours}
    for name, column in days.items():
        column[own_rows] = daily[name].to_numpy()
    # The hour of a maximum comes from the table that gave the maximum.
    leads = {MEAN_HOUR: MEAN, GUST_HOUR: GUST}
    lacking = {name: np.isnan(days[leads.get(name, name)][hour_rows]) for name in days}
    for name, column in days.items():
        column[hour_rows[lacking[name]]] = from_hours[name][lacking[name]]
    return complete(pl.DataFrame({"date": dates} | days, nan_to_null=True), "daily")


def direction_deg(east: FloatArray, north: FloatArray) -> FloatArray:
    """Of a summed wind vector, in whole degrees; north is 360, and no vector is NaN."""
    degrees = 360 - -np.rint(np.degrees(np.arctan2(east, north))) % 360
    return np.where(np.hypot(east, north) > 1e-9, degrees, np.nan)


def joined(spans: Sequence[Days]) -> list[Days]:
    """In order, and with those that overlap or touch made one."""
    result: list[Days] = []
    for first, last in sorted(spans):
        if result and (first - result[-1][1]).days <= 1:
            result[-1] = result[-1][0], max(last, result[-1][1])
        else:
            result.append((first, last))
    return result


def without(spans: Sequence[Days], taken: Sequence[Days]) -> list[Days]:
    """The days of `spans` that are not in `taken`.

    >>> left = without([(date(2020, 1, 1), date(2020, 1, 9))], [(date(2020, 1, 3),) * 2])
    >>> [(first.day, last.day) for first, last in left]
    [(1, 2), (4, 9)]
    """
    left, day = joined([span for span in spans if span[0] <= span[1]]), timedelta(1)
    for start, end in joined([span for span in taken if span[0] <= span[1]]):
        parts = (((a, min(b, start - day)), (max(a, end + day), b)) for a, b in left)
        left = [(first, last) for pair in parts for first, last in pair if first <= last]
    return left


def _daily_maxima(hourly: pl.DataFrame) -> tuple[IntArray, dict[str, FloatArray]]:
    # The hour that ends at midnight belongs to the day before, as its hour 24.
    start = hourly["time"].to_physical().to_numpy() // HOUR_US - 1
    day = start // 24
    firsts = np.append(0, np.flatnonzero(day[1:] != day[:-1]) + 1)
    counts = np.diff(firsts, append=len(day))
    hour = (start - 24 * day + 1).astype(np.int8)

    speeds = {name: hourly[name].to_numpy() for name in (MEAN, TEN_MINUTE, GUST)}
    days = {name: np.fmax.reduceat(values, firsts) for name, values in speeds.items()}
    for name, speed in ((MEAN_HOUR, MEAN), (GUST_HOUR, GUST)):
        is_lower = speeds[speed] != np.repeat(days[speed], counts)
        first_hour = np.minimum.reduceat(hour + is_lower * np.int8(24), firsts)
        days[name] = np.where(first_hour > 24, np.nan, first_hour)
    mean = (np.add.reduceat(speeds[MEAN], firsts) / 24).round(2)
    days[DAILY_MEAN] = np.where(counts == 24, mean, np.nan)

    weight = speeds[MEAN].copy()
    gaps = np.isnan(weight)
    weight[gaps] = np.nan_to_num(np.fmin(speeds[TEN_MINUTE][gaps], speeds[GUST][gaps]))
    degrees = np.fmax(hourly[DIRECTION].to_numpy() + 1.5, 0).astype(np.intp)
    east, north = (np.add.reduceat(weight * part[degrees], firsts) for part in (_SINES, _COSINES))
    days[DIRECTION] = direction_deg(east, north)
    return day[firsts], days
