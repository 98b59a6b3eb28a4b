"""From a record to a sample of extremes: yearly maxima, or storm peaks over a threshold."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from pipeline.core.arrays import FloatArray, IntArray, TimeArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice, Phrase
from pipeline.extremes.sampling import blocks
from pipeline.extremes.sampling.rounding import true_thresholds

_HIGH_QUANTILE = 0.75


@dataclass(frozen=True, eq=False)
class Series:
    """A record at any time step. NaN, or an absent time, is missing.

    `resolution` is the step to which each value was rounded, 0 for none.
    """

    times: TimeArray
    values: FloatArray
    resolution: FloatArray

    def __post_init__(self) -> None:
        if not len(self.times) == len(self.values) == len(self.resolution):
            raise InputError("Times, values and resolutions differ in length. Give one of each.")
        if np.isnat(self.times).any():
            raise InputError("A value has no time. Give it one, or leave it out.")
        impossible = np.isinf(self.values) | (self.values < 0)
        if impossible.any():
            first = impossible.argmax()
            raise InputError(
                f"The value at {self.times[first]} is {self.values[first]:g}, which is no speed. "
                "Mark missing values as NaN."
            )


@dataclass(frozen=True)
class Exclusion:
    """A year that gives no maximum; `value` is the highest that it does hold."""

    year: int
    reason: Phrase
    value: float | None = None


@dataclass(frozen=True, eq=False)
class Sample:
    """Extremes in order of time. Bare values have no `times`, `years` or `positions`.

    `positions` index the series. `cuts` holds, for each peak, the unrounded speed above which a
    value of its resolution is recorded as over the threshold.
    """

    kind: Literal["maxima", "pot"]
    values: FloatArray
    resolution: FloatArray
    observed_years: float
    times: TimeArray = field(default_factory=lambda: np.empty(0, "datetime64[s]"))
    years: IntArray = field(default_factory=lambda: np.empty(0, np.int64))
    positions: IntArray = field(default_factory=lambda: np.empty(0, np.int64))
    block: str | None = None
    threshold: float | None = None
    cuts: FloatArray = field(default_factory=lambda: np.empty(0))
    separation_hours: float | None = None
    excluded: tuple[Exclusion, ...] = ()
    notices: tuple[Notice, ...] = ()

    @property
    def rate_per_year(self) -> float:
        """Events per observed year."""
        return len(self.values) / self.observed_years


@dataclass(frozen=True, eq=False)
class SampledRecord:
    """The values that a series holds within a period, in order of time."""

    times: TimeArray
    values: FloatArray
    resolution: FloatArray
    years: IntArray
    positions: IntArray
    block: str

    @classmethod
    def of(cls, series: Series, block: str, years: tuple[int, int] | None) -> "SampledRecord":
        """Of the blocks `years`, the first and the last; None takes all."""
        positions = np.flatnonzero(~np.isnan(series.values))
        if not len(positions):
            raise InputError("The record holds no values. Choose another variable or station.")
        positions = positions[np.argsort(series.times[positions], kind="stable")]
        year_of = blocks.years_of(series.times[positions], block)
        if years is not None:
            first, last = years
            if first > last:
                raise InputError(f"The period {first}-{last} runs backwards. Write {last}-{first}.")
            within = (year_of >= first) & (year_of <= last)
            if not within.any():
                raise InputError(
                    f"The record has no values in {first}-{last}. "
                    f"Choose years that it holds, within {year_of[0]}-{year_of[-1]}."
                )
            positions, year_of = positions[within], year_of[within]
        return cls(
            series.times[positions],
            series.values[positions].astype(np.float64),
            series.resolution[positions],
            year_of,
            positions,
            block,
        )

    def daily_quantile(self, quantile: float) -> float:
        """A quantile of the daily maxima, whatever the record's own step."""
        if not 0 < quantile < 1:
            raise InputError(f"The quantile must lie between 0 and 1, not {quantile:g}. Try 0.95.")
        return float(np.quantile(self._daily_maxima, quantile))

    def maxima(self, min_coverage: float) -> Sample:
        """The highest value of each year that has `min_coverage` of its October to March days."""
        if not 0 <= min_coverage <= 1:
            raise InputError(
                f"The coverage must lie between 0 and 1, not {min_coverage:g}. Try 0.8."
            )
        span = np.arange(self.years[0], self.years[-1] + 1)
        coverage = blocks.winter_coverage(self.observed, span, self.block)
        highest = _highest_of_runs(self.values, self.years)
        chosen = highest[coverage[self.years[highest] - span[0]] >= min_coverage - 1e-12]
        # Rounded down, so that a year that fails never seems to meet the rule.
        shown = np.floor(coverage * 100 + 1e-9) / 100
        if not len(chosen):
            raise InputError(
                f"No year of {span[0]}-{span[-1]} has {min_coverage:.0%} of its October to March "
                f"days; the best has {shown.max():.0%}. "
                "Take more years, or ask for less coverage."
            )
        held = dict(zip(self.years[highest].tolist(), self.values[highest].tolist(), strict=True))
        excluded = tuple(
            Exclusion(
                year,
                Phrase("left-out.incomplete", coverage=shown[year - span[0]], needed=min_coverage)
                if year in held
                else Phrase("left-out.no-data"),
                held.get(year),
            )
            for year in np.setdiff1d(span, self.years[chosen]).tolist()
        )
        return Sample(
            "maxima",
            self.values[chosen],
            self.resolution[chosen],
            float(len(chosen)),
            self.times[chosen],
            self.years[chosen],
            self.positions[chosen],
            self.block,
            excluded=excluded,
            notices=_lost_storms(excluded, self.values[chosen]) + _split_storms(self.times[chosen]),
        )

    def peaks(self, threshold: float, separation_hours: float) -> Sample:
        """The highest value of each run above the threshold; Coles (2001), 5.3.2."""
        if not 0 <= separation_hours < np.inf:
            raise InputError(f"The separation must be 0 hours or more, not {separation_hours:g}.")
        if not 0 <= threshold < np.inf:
            raise InputError(f"The threshold must be a speed of 0 or more, not {threshold:g}.")
        # A value and a threshold that differ by floating-point error alone are equal.
        above = np.flatnonzero(self.values > threshold * (1 + 1e-9))
        if not len(above):
            highest_value = self.values.max()
            raise InputError(Phrase("skipped.no-peaks", threshold=threshold, highest=highest_value))
        gaps_hours = np.diff(self.times[above]) / np.timedelta64(1, "h")
        runs = np.concatenate([[0], np.cumsum(gaps_hours >= separation_hours)])
        highest = _highest_of_runs(self.values[above], runs)
        chosen = above[highest]
        return Sample(
            "pot",
            self.values[chosen],
            self.resolution[chosen],
            blocks.observed_years(self.observed, self.times[chosen]),
            self.times[chosen],
            self.years[chosen],
            self.positions[chosen],
            self.block,
            threshold=float(threshold),
            cuts=true_thresholds(self.values[above], self.resolution[above], threshold)[highest],
            separation_hours=float(separation_hours),
        )

    @cached_property
    def observed(self) -> blocks.ObservedMonths:
        """The months that hold data, and the days observed in each."""
        return blocks.observed_days(self.times)

    @cached_property
    def _daily_maxima(self) -> FloatArray:
        starts = blocks.run_starts(self.times.astype("datetime64[D]"))
        return np.maximum.reduceat(self.values, starts)


def yearly_maxima(
    series: Series,
    *,
    block: str = "storm-year",
    years: tuple[int, int] | None = None,
    min_coverage: float = 0.8,
) -> Sample:
    """The highest value of each year that has `min_coverage` of its October to March days."""
    return SampledRecord.of(series, block, years).maxima(min_coverage)


def peaks_over_threshold(
    series: Series,
    *,
    threshold: float | None = None,
    quantile: float = 0.95,
    separation_hours: float = 48,
    years: tuple[int, int] | None = None,
    block: str = "storm-year",
) -> Sample:
    """One peak per storm, strictly above `threshold` or else the `quantile` of the daily maxima."""
    record = SampledRecord.of(series, block, years)
    if threshold is None:
        threshold = record.daily_quantile(quantile)
    return record.peaks(threshold, separation_hours)


def from_values(values: ArrayLike) -> Sample:
    """Block maxima that were taken elsewhere, one a year."""
    try:
        maxima = np.array(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError("The values are not all numbers. Give one number per year.") from None
    if maxima.ndim != 1:
        raise InputError("The values must be a single column of numbers, one per year.")
    return Sample("maxima", maxima, np.zeros(len(maxima)), float(len(maxima)))


def _highest_of_runs(values: FloatArray, runs: IntArray) -> IntArray:
    """The index of the first highest value in each run of equal, rising keys."""
    starts = blocks.run_starts(runs)
    tops = np.repeat(np.maximum.reduceat(values, starts), np.diff(starts, append=len(values)))
    candidates = np.flatnonzero(values == tops)
    return candidates[blocks.run_starts(runs[candidates])]


def _split_storms(times: TimeArray) -> tuple[Notice, ...]:
    """A storm that blows as one year ends and the next begins may give the maximum of both."""
    days = times.astype("datetime64[D]")
    twice = days[1:][np.diff(days) <= np.timedelta64(1, "D")]
    return tuple(Notice("storm-in-two-years", day=day.item()) for day in twice)


def _lost_storms(excluded: tuple[Exclusion, ...], maxima: FloatArray) -> tuple[Notice, ...]:
    high = np.quantile(maxima, _HIGH_QUANTILE)
    lost = [
        Phrase("sample.lost-year", year=each.year, value=each.value)
        for each in excluded
        if (each.value or 0) > high
    ]
    return (Notice("lost-storms", years=lost),) if lost else ()
