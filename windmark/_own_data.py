"""A user's pandas objects as the library's records and samples."""

from numbers import Real

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pipeline.core.arrays import FloatArray, TimeArray
from pipeline.core.errors import InputError
from pipeline.extremes.sampling.samples import Sample, Series, from_values
from pipeline.records.options import KNOT_M_S

# KNMI writes whole knots to the nearest 0.1 m/s.
_STEPS_AND_SLACK_M_S = ((KNOT_M_S, 0.051), (1.0, 1e-9))


def as_series(speeds: object) -> Series:
    if not (isinstance(speeds, pd.Series) and isinstance(speeds.index, pd.DatetimeIndex)):
        raise InputError("Give a station's number or name, or a Series with a DatetimeIndex.")
    try:
        values = speeds.to_numpy(dtype=np.float64, na_value=np.nan)
    except (TypeError, ValueError):
        raise InputError("The Series holds more than numbers. Mark gaps as NaN.") from None
    index = speeds.index.tz_convert(None) if speeds.index.tz else speeds.index
    times = index.to_numpy().astype("datetime64[s]")
    return Series(times, values, _apparent_resolution_m_s(times, values))


def as_maxima(values: ArrayLike) -> Sample:
    if isinstance(values, str | Real):
        raise InputError(f"To fit a station, write fit(windmark.extremes({values!r})).")
    times = values.index if isinstance(values, pd.Series) else None
    # A calendar year can hold the maxima of two storm years, but not of three.
    if isinstance(times, pd.DatetimeIndex) and times.year.value_counts().max() > 2:
        raise InputError(
            "This Series is a record, not one maximum a year. Write fit(windmark.extremes(series))."
        )
    return from_values(values)


def _apparent_resolution_m_s(times: TimeArray, values_m_s: FloatArray) -> FloatArray:
    """A knot or 1 m/s in each month whose values are all whole in that unit, else 0."""
    _, month = np.unique(times.astype("datetime64[M]"), return_inverse=True)
    resolution_m_s = np.zeros(len(times))
    finite_m_s = np.where(np.isfinite(values_m_s), values_m_s, 0)
    for step_m_s, slack_m_s in _STEPS_AND_SLACK_M_S:
        off_grid = np.abs(finite_m_s - step_m_s * np.round(finite_m_s / step_m_s)) > slack_m_s
        resolution_m_s[(np.bincount(month, off_grid) == 0)[month]] = step_m_s
    return resolution_m_s
