"""Values that the same day's other columns or the neighbouring stations contradict.

The rules only touch values high enough to steer a fit, and leave room for what is real:
thunderstorm gusts of up to 36 m/s over a calm hour, and storms that end just after midnight.
"""

from collections.abc import Sequence

import numpy as np
import polars as pl

from pipeline.core.arrays import BoolArray, FloatArray
from pipeline.records.columns import GUST, MEAN, TEN_MINUTE

_STRONG_MEAN_M_S = 15.0
_STORM_MEAN_M_S = 20.0
_BEYOND_THUNDERSTORM_M_S = 40.0
_ROUNDING_M_S = 1.0
_LEAST_WITNESSES = 3
_LEAST_OVERLAP_DAYS = 30


def find_suspects(daily: pl.DataFrame, neighbours: Sequence[pl.DataFrame]) -> pl.DataFrame:
    """One row for each doubtful daily maximum: date, column, value_m_s and reason."""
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

    rules: list[tuple[str, BoolArray, str, FloatArray]] = [
        (MEAN, spike, "over 4 times the day's mean of {:.1f} m/s", day_mean),
        (MEAN, above_gust & ~gust_failed, "above the day's highest gust of {:.1f} m/s", gust),
        (MEAN, alone, "over twice the {:.1f} m/s that the neighbours suggest", mean_nearby),
        (GUST, gust_failed, "below the day's highest hourly mean of {:.1f} m/s", mean),
        (
            GUST,
            huge_gust & (gust > 2.5 * mean) & ~(gust <= 1.25 * gust_nearby),
            "over 2.5 times the day's highest hourly mean of {:.1f} m/s",
            mean,
        ),
        (
            GUST,
            (huge_gust | alone) & (gust > 2 * gust_nearby),
            "over twice the {:.1f} m/s that the neighbours suggest",
            gust_nearby,
        ),
        (
            TEN_MINUTE,
            (ten_minute >= 10) & (ten_minute > gust + _ROUNDING_M_S) & ~gust_failed,
            "above the day's highest gust of {:.1f} m/s",
            gust,
        ),
        (
            TEN_MINUTE,
            mean_is_suspect & (ten_minute >= 0.8 * mean),
            "as high as the day's suspect hourly mean of {:.1f} m/s",
            mean,
        ),
    ]
    rows = [
        (daily["date"][day], column, daily[column][day], reason.format(evidence[day]))
        for column, hits, reason, evidence in rules
        for day in np.flatnonzero(hits).tolist()
    ]
    schema = {"date": pl.Date, "column": pl.String, "value_m_s": pl.Float64, "reason": pl.String}
    suspects = pl.DataFrame(rows, schema=schema, orient="row")
    return suspects.unique(["date", "column"], keep="first").sort("date", "column")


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
        nearest = np.minimum(their_days.searchsorted(days), len(their_days) - 1)
        theirs = np.where(
            their_days[nearest] == days, neighbour[column].to_numpy()[nearest], np.nan
        )
        both = (own > 0) & (theirs > 0)
        if both.sum() >= _LEAST_OVERLAP_DAYS:
            highest = np.fmax(highest, theirs * own[both].mean() / theirs[both].mean())
            witnesses += np.isfinite(theirs)
    return np.where(witnesses >= _LEAST_WITNESSES, highest, np.nan)
