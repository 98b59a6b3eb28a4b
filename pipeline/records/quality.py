"""How far a station's values can be trusted: their rounding, and which of them are suspect.

A value is suspect if the same day's other columns or the neighbouring stations contradict it.
The rules only touch values high enough to steer a fit, and leave room for what is real:
thunderstorm gusts of up to 36 m/s over a calm hour, and storms that end just after midnight.
"""

from collections.abc import Sequence

import numpy as np
import polars as pl

from pipeline.core.arrays import BoolArray, FloatArray, TimeArray
from pipeline.core.notices import Phrase
from pipeline.records.columns import GUST, MEAN, TEN_MINUTE
from pipeline.records.options import KNOT_M_S
from pipeline.records.stations import Station

FIRST_DAY_IN_M_S = np.datetime64("1996-07-01")
_STRONG_MEAN_M_S = 15.0
_STORM_MEAN_M_S = 20.0
_BEYOND_THUNDERSTORM_M_S = 40.0
_ROUNDING_M_S = 1.0
_LEAST_WITNESSES = 3
_LEAST_OVERLAP_DAYS = 30


def resolution_m_s(station: Station, dates: TimeArray) -> FloatArray:
    """The rounding step of each day's values: KNMI kept whole knots, then whole m/s.

    >>> days = np.array(["1996-06-30", "1996-07-01"], dtype="datetime64[D]")
    >>> resolution_m_s(Station(260, "De Bilt"), days).round(3).tolist()
    [0.514, 1.0]
    """
    if station.own_mast:
        return np.full(len(dates), station.rounding_m_s)
    return np.where(np.asarray(dates) < FIRST_DAY_IN_M_S, KNOT_M_S, 1.0)


def find_suspects(daily: pl.DataFrame, neighbours: Sequence[pl.DataFrame]) -> pl.DataFrame:
    """One row for each doubtful daily maximum: date, column, value_m_s and reason, a `Phrase`.

    `daily` and each of `neighbours` are a station's days as `Store.daily` gives them. The rules are
    windmark's own, and a neighbour counts only where at least three report on that day.
    """
    mean, ten_minute, gust = (daily[column].to_numpy() for column in (MEAN, TEN_MINUTE, GUST))
    day_mean = daily["daily_mean_m_s"].to_numpy()
    mean_nearby, gust_nearby = (_highest_nearby(daily, neighbours, name) for name in (MEAN, GUST))

    spike = (mean >= _STORM_MEAN_M_S) & (mean > 4 * day_mean) & ~_continues(daily, mean)
    alone = (mean >= _STRONG_MEAN_M_S) & (mean > 2 * mean_nearby)
    above_gust = (mean >= 10) & (mean > gust + _ROUNDING_M_S)
    # Of two columns that disagree, the neighbours say which one to believe.
    gust_failed = above_gust & (mean <= 1.25 * mean_nearby)
    mean_is_suspect = spike | alone | (above_gust & ~gust_failed)
    huge_gust = gust >= _BEYOND_THUNDERSTORM_M_S

    gust_too_high = huge_gust & (gust > 2.5 * mean) & ~(gust <= 1.25 * gust_nearby)
    gust_alone = (huge_gust | alone) & (gust > 2 * gust_nearby)
    ten_above_gust = (ten_minute >= 10) & (ten_minute > gust + _ROUNDING_M_S) & ~gust_failed

    rules: list[tuple[str, BoolArray, str, FloatArray]] = [
        (MEAN, spike, "suspect.spike", day_mean),
        (MEAN, above_gust & ~gust_failed, "suspect.above-gust", gust),
        (MEAN, alone, "suspect.alone", mean_nearby),
        (GUST, gust_failed, "suspect.below-mean", mean),
        (GUST, gust_too_high, "suspect.far-above-mean", mean),
        (GUST, gust_alone, "suspect.alone", gust_nearby),
        (TEN_MINUTE, ten_above_gust, "suspect.above-gust", gust),
        (TEN_MINUTE, mean_is_suspect & (ten_minute >= 0.8 * mean), "suspect.like-mean", mean),
    ]
    # Backwards, so that the first rule that a value breaks is the one that stays.
    reasons = {
        (daily["date"][day], column, daily[column][day]): Phrase(key, evidence_m_s=evidence[day])
        for column, hits, key, evidence in reversed(rules)
        for day in np.flatnonzero(hits).tolist()
    }
    rows = sorted(reasons)
    schema = {"date": pl.Date, "column": pl.String, "value_m_s": pl.Float64}
    reason = pl.Series("reason", [reasons[row] for row in rows], pl.Object)
    return pl.DataFrame(rows, schema=schema, orient="row").with_columns(reason)


def _continues(daily: pl.DataFrame, speeds_m_s: FloatArray) -> BoolArray:
    """Whether the day before or after comes near this day's speed."""
    days = daily["date"].to_numpy()
    adjacent = np.diff(days) == np.timedelta64(1, "D")
    supported = np.zeros(len(days), dtype=bool)
    supported[1:] |= adjacent & (speeds_m_s[:-1] >= 0.75 * speeds_m_s[1:])
    supported[:-1] |= adjacent & (speeds_m_s[1:] >= 0.75 * speeds_m_s[:-1])
    return supported


def _highest_nearby(
    daily: pl.DataFrame, neighbours: Sequence[pl.DataFrame], column: str
) -> FloatArray:
    """Each day's highest value nearby, scaled to this station's usual level; NaN if few report."""
    own, days = daily[column].to_numpy(), daily["date"].to_physical().to_numpy()
    highest = np.full(len(own), np.nan)
    witnesses = np.zeros(len(own), dtype=int)
    for neighbour in neighbours:
        their_days = neighbour["date"].to_physical().to_numpy()
        # A place for each day, and a blank one at either end: indexing is faster than searching.
        by_day = np.full(their_days[-1] - their_days[0] + 3, np.nan)
        by_day[their_days - their_days[0] + 1] = neighbour[column].to_numpy()
        theirs = by_day.take(days - their_days[0] + 1, mode="clip")
        both = (own > 0) & (theirs > 0)
        if both.sum() >= _LEAST_OVERLAP_DAYS:
            highest = np.fmax(highest, theirs * own[both].mean() / theirs[both].mean())
            witnesses += np.isfinite(theirs)
    return np.where(witnesses >= _LEAST_WITNESSES, highest, np.nan)
