"""The calendar of a record: which year a time belongs to, and how much of each was observed."""

import numpy as np
from numpy.typing import ArrayLike

from pipeline.core.arrays import BoolArray, FloatArray, IntArray, TimeArray
from pipeline.core.errors import InputError

BLOCKS = {"storm-year": 6, "calendar": 0}
"""How many months before its January a block starts."""

ObservedMonths = tuple[IntArray, FloatArray]
"""The months that hold data, and the days observed in each."""

_WINTER_SHARE_OF_STORMS = 0.8

_TABLED_MONTHS = np.arange("1900-01", "2100-02", dtype="datetime64[M]")
_FIRST_DAYS = _TABLED_MONTHS.astype("datetime64[D]").astype(np.int64)
_FIRST_TABLED_DAY = _FIRST_DAYS[0]
_MONTH_OF_DAY = _TABLED_MONTHS[:-1].astype(np.int64).repeat(np.diff(_FIRST_DAYS))


def month_numbers(times: TimeArray) -> IntArray:
    """Months since January 1970; modulo 12, January is 0."""
    # numpy's calendar is slow, and a record is asked for its months many times over.
    days = times.astype("datetime64[D]").astype(np.int64) - _FIRST_TABLED_DAY
    if days.size and days.min() >= 0 and days.max() < len(_MONTH_OF_DAY):
        months: IntArray = _MONTH_OF_DAY[days]
        return months
    return times.astype("datetime64[M]").astype(np.int64)


def is_winter(months: IntArray) -> BoolArray:
    """October to March."""
    return (months + 3) % 12 < 6


def block_years(months: IntArray, block: str) -> IntArray:
    """The year that names the block of each of these `month_numbers`."""
    if block not in BLOCKS:
        raise InputError(f"Unknown block '{block}'. Choose {' or '.join(BLOCKS)}.")
    return (months + BLOCKS[block]) // 12 + 1970


def years_of(times: ArrayLike, block: str = "storm-year") -> IntArray:
    """The year of each date or time. A storm year runs from July and is named by its January.

    >>> years_of(["1989-06-30", "1989-07-01", "1990-01-25"]).tolist()
    [1989, 1990, 1990]
    """
    return block_years(month_numbers(np.asarray(times, "datetime64")), block)


def days_in(months: IntArray) -> IntArray:
    """The length of each of these `month_numbers`."""
    first_days = np.stack([months, months + 1]).astype("datetime64[M]").astype("datetime64[D]")
    return np.asarray(first_days[1] - first_days[0]).astype(np.int64)


def run_starts(keys: IntArray | TimeArray) -> IntArray:
    """Where each run of equal keys begins."""
    return np.flatnonzero(np.concatenate([[True], keys[1:] != keys[:-1]]))


def observed_days(times: TimeArray) -> ObservedMonths:
    """Count the days of sorted `times`; with several values a day, by the share that is there."""
    days = times.astype("datetime64[D]")
    starts = run_starts(days)
    counts = np.diff(starts, append=len(days))
    months = month_numbers(days[starts])
    shares = np.ones(len(starts))
    # A record may be daily in its early years and hourly later, so each year has its own step.
    for year in np.unique(months[counts > 1] // 12):
        of_year = months // 12 == year
        shares[of_year] = np.minimum(counts[of_year] / np.median(counts[of_year]), 1)
    month_starts = run_starts(months)
    return months[month_starts], np.add.reduceat(shares, month_starts)


def winter_coverage(observed: ObservedMonths, years: IntArray, block: str) -> FloatArray:
    """The observed share of the October to March days of each of the consecutive `years`."""
    months, days = observed
    winter = is_winter(months)
    present = np.bincount(block_years(months[winter], block) - years[0], days[winter], len(years))
    # In either kind of block, the February is that of the year that names it.
    return np.asarray(present / (154 + days_in((years - 1970) * 12 + 1)))


def observed_years(observed: ObservedMonths, peak_times: TimeArray) -> float:
    """The length of a record in years, each month weighed by the storms that it brings."""
    months, days = observed
    seen = np.bincount(months % 12, days / days_in(months), 12)
    peaks = np.bincount(month_numbers(peak_times) % 12, minlength=12)
    usual = np.where(is_winter(np.arange(12)), _WINTER_SHARE_OF_STORMS, 1 - _WINTER_SHARE_OF_STORMS)
    # One year of the usual season steadies the months that were hardly observed.
    weights = (peaks + usual * peaks.sum() / (usual @ seen)) / (seen + 1)
    return float(weights @ seen / weights.sum())
