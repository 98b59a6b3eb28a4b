"""Breaks in a record: a moved mast, a new height, another instrument.

A break is sought in each year's mean of the daily maxima and not in the yearly maxima. The mean
varies by a few percent from year to year, so a step stands out, and a stormy decade such as the
1980s is not mistaken for a fault and thrown away.
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import polars as pl

from pipeline.core.arrays import FloatArray, IntArray
from pipeline.extremes.sampling.blocks import years_of

LEAST_STEP = 0.15
LEAST_YEARS = 10
_WINDOW_YEARS = 10
_LEAST_SIDE_YEARS = 5
_LEAST_DAYS = 290


@dataclass(frozen=True)
class LevelShift:
    """`year` is the first storm year at the new level."""

    year: int
    before_m_s: float
    after_m_s: float

    @property
    def change(self) -> float:
        """The step as a share of the level before it."""
        return self.after_m_s / self.before_m_s - 1


def yearly_means(daily: pl.DataFrame) -> tuple[IntArray, FloatArray]:
    """The nearly complete storm years, and their mean daily maximum of the hourly mean."""
    speed = pl.col("hourly_mean_m_s")
    table = (
        daily.with_columns(year=years_of(daily["date"].to_numpy()))
        .group_by("year")
        .agg(speed.mean(), days=speed.count())
        .filter(pl.col("days") >= _LEAST_DAYS, speed > 0)
        .sort("year")
    )
    return table["year"].to_numpy().astype(np.int64), table["hourly_mean_m_s"].to_numpy()


def find_steps(years: IntArray, means_m_s: FloatArray) -> list[LevelShift]:
    """Binary segmentation: split at the sharpest large step, then search both sides.

    >>> find_steps(np.arange(1991, 2011), np.repeat([8.0, 6.0], 10))
    [LevelShift(year=2001, before_m_s=8.0, after_m_s=6.0)]
    """
    best: tuple[float, int, LevelShift] | None = None
    for split in range(_LEAST_SIDE_YEARS, len(years) - _LEAST_SIDE_YEARS + 1):
        before = means_m_s[max(0, split - _WINDOW_YEARS) : split]
        after = means_m_s[split : split + _WINDOW_YEARS]
        size = abs(np.log(after.mean() / before.mean()))
        sharpness = size / np.sqrt(1 / len(before) + 1 / len(after))
        if size >= LEAST_STEP and (best is None or sharpness > best[0]):
            step = LevelShift(int(years[split]), float(before.mean()), float(after.mean()))
            best = sharpness, split, step
    if best is None:
        return []
    _, split, step = best
    earlier = find_steps(years[:split], means_m_s[:split])
    return [*earlier, step, *find_steps(years[split:], means_m_s[split:])]


def homogeneous_years(steps: list[LevelShift], first: int, last: int) -> tuple[int, int]:
    """The latest stretch between steps that is long enough to fit, else the whole record.

    >>> homogeneous_years([LevelShift(2001, 8, 6)], first=1971, last=2020)
    (2001, 2020)
    """
    edges = [first, *(step.year for step in steps), last + 1]
    stretches = [(start, end - 1) for start, end in pairwise(edges) if end - start > LEAST_YEARS]
    return stretches[-1] if stretches else (first, last)
