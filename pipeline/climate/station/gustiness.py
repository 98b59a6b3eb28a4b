"""A station's gust factor by direction sector and five-year period."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np
import polars as pl

from pipeline.core.arrays import FloatArray
from pipeline.extremes.diagnostics.factors import SECTORS, sector_of
from pipeline.extremes.sampling.blocks import years_of

PERIOD_YEARS = 5
# Before KNMI's change to whole m/s, G - 1 reads this much lower (benchmarks/constants.py).
DAMPING = 0.12
FIRST_MODERN_DAY = date(1996, 7, 1)

_WINDY_HOUR_M_S = 6.0
_WINDY_DAY_M_S = 8.0
# A windy day says about as much as this many windy hours, which are far from independent.
_HOURS_PER_DAY = 10
_LEAST_DAYS = 30
# A thin sector leans on the station's usual pattern with the weight of this many days.
_PRIOR_DAYS = 10
_PLAUSIBLE_GUST_FACTOR = (1.1, 2.6)
_BORROWING_REACH_PERIODS = 2
# (G - 1) from hours over (G - 1) from days: the median of the KNMI stations that have both.
_USUAL_DAILY_CALIBRATION = 0.96

Origin = Literal["hourly", "daily", "borrowed"]


@dataclass(frozen=True)
class Period:
    """`gust_factors` holds one value per sector, north first, and then one for all directions."""

    first_year: int
    gust_factors: FloatArray
    origin: Origin

    @property
    def last_year(self) -> int:
        """The period's last storm year."""
        return self.first_year + PERIOD_YEARS - 1


def measure_gustiness(
    daily: pl.DataFrame, hourly: pl.DataFrame, damping: float
) -> tuple[Period, ...]:
    """The periods whose gustiness is known, or can be borrowed from within ten years.

    Both tables have a `date` column. `damping` is the part of G - 1 that old instruments missed.
    """
    days = _windy(daily, _WINDY_DAY_M_S, damping)
    hours = _windy(hourly, _WINDY_HOUR_M_S, damping)
    days = days.with_columns(pl.col("excess") * _daily_calibration(days, hours))

    sums: dict[int, tuple[FloatArray, FloatArray, Origin]] = {}
    sources: tuple[tuple[Origin, pl.DataFrame, float], ...] = (
        ("daily", days, 1),
        ("hourly", hours, 1 / _HOURS_PER_DAY),
    )
    for origin, rows, weight in sources:
        for (first_year,), group in rows.partition_by("period", as_dict=True).items():
            # An unknown direction counts in the last place, that of all directions.
            sectors = sector_of(group["direction_deg"].to_numpy()) % (SECTORS + 1)
            counts = (weight * np.bincount(sectors, minlength=SECTORS + 1)).astype(np.float64)
            excesses = weight * group["excess"].to_numpy()
            totals = np.bincount(sectors, excesses, SECTORS + 1).astype(np.float64)
            low, high = _PLAUSIBLE_GUST_FACTOR
            if counts.sum() >= _LEAST_DAYS and low < 1 + totals.sum() / counts.sum() < high:
                sums[first_year] = totals, counts, origin
    if not sums:
        return ()

    all_totals = np.sum([totals for totals, _, _ in sums.values()], axis=0)
    all_counts = np.sum([counts for _, counts, _ in sums.values()], axis=0)
    overall = all_totals.sum() / all_counts.sum()
    pattern = (all_totals / overall + _PRIOR_DAYS) / (all_counts + _PRIOR_DAYS)
    measured = {}
    for first_year, (totals, counts, origin) in sums.items():
        level = totals.sum() / (counts @ pattern)
        excess = (totals + _PRIOR_DAYS * level * pattern) / (counts + _PRIOR_DAYS)
        excess[SECTORS] = totals.sum() / counts.sum()
        measured[first_year] = Period(first_year, 1 + excess, origin)
    return _with_borrowed(measured, daily)


def day_of_hour() -> pl.Expr:
    """The day that an hourly row belongs to: its time is the end of the hour."""
    return (pl.col("time") - pl.duration(hours=1)).dt.date()


def _period_of(rows: pl.DataFrame) -> pl.Series:
    return pl.Series(years_of(rows["date"].to_numpy()) // PERIOD_YEARS * PERIOD_YEARS)


def _windy(rows: pl.DataFrame, least_m_s: float, damping: float) -> pl.DataFrame:
    mean, gust = pl.col("hourly_mean_m_s"), pl.col("gust_m_s")
    windy = rows.filter(mean >= least_m_s, gust >= mean, gust <= 4 * mean)
    direction_deg = pl.col("direction_deg").cast(pl.Float64)
    excess = (gust / mean - 1) / (1 - damping * (pl.col("date") < FIRST_MODERN_DAY))
    return windy.select("date", direction_deg, period=_period_of(windy), excess=excess)


def _daily_calibration(days: pl.DataFrame, hours: pl.DataFrame) -> float:
    """A day's highest gust over its highest mean runs high; the overlap says by how much."""
    overlap = days.join(hours, on="date", how="semi")
    if overlap.height < 10 * _LEAST_DAYS:
        return _USUAL_DAILY_CALIBRATION
    by_day = overlap["excess"].to_numpy().mean()
    return float(hours["excess"].to_numpy().mean() / by_day) if by_day > 0 else 1.0


def _with_borrowed(measured: dict[int, Period], daily: pl.DataFrame) -> tuple[Period, ...]:
    periods = []
    for first_year in _period_of(daily.drop_nulls("hourly_mean_m_s")).unique().sort():
        distance_years, nearest = min((abs(year - first_year), year) for year in measured)
        if distance_years == 0:
            periods.append(measured[nearest])
        elif distance_years <= _BORROWING_REACH_PERIODS * PERIOD_YEARS:
            periods.append(Period(first_year, measured[nearest].gust_factors, "borrowed"))
    return tuple(periods)
