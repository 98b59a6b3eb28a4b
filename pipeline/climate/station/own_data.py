"""The one gate for a user's own data: a Series, bare maxima, or a column of a file."""

from dataclasses import dataclass
from numbers import Real
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from pipeline.core.arrays import FloatArray, TimeArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice
from pipeline.extremes.sampling.samples import Sample, Series, from_values
from pipeline.records.options import KNOT_M_S

# KNMI writes whole knots to the nearest 0.1 m/s.
_STEPS_AND_SLACK_M_S = ((KNOT_M_S, 0.051), (1.0, 1e-9))


@dataclass(frozen=True)
class MaximaColumn:
    """A column of a table that holds one maximum a year."""

    path: Path
    name: str


def as_series(speeds: object) -> tuple[Series, tuple[Notice, ...]]:
    """A pandas Series of speeds in m/s as a record, and the warnings that it carried."""
    import pandas as pd

    if not (isinstance(speeds, pd.Series) and isinstance(speeds.index, pd.DatetimeIndex)):
        raise InputError("Give a station's number or name, or a Series with a DatetimeIndex.")
    try:
        values = speeds.to_numpy(dtype=np.float64, na_value=np.nan)
    except (TypeError, ValueError):
        raise InputError("The Series holds more than numbers. Mark gaps as NaN.") from None
    index = speeds.index.tz_convert(None) if speeds.index.tz else speeds.index
    times = index.to_numpy().astype("datetime64[s]")
    carried = [Notice("as-given", text=each) for each in speeds.attrs.get("warnings", ())]
    return Series(times, values, _apparent_resolution_m_s(times, values)), tuple(carried)


def as_maxima(values: ArrayLike | MaximaColumn) -> Sample:
    """Maxima that were taken elsewhere. A station's name or a whole record is refused."""
    if isinstance(values, MaximaColumn):
        from pipeline.records.tabular.values import read_values

        values = read_values(values.path, values.name)
    if isinstance(values, str | Real):
        raise InputError(f"To fit a station, write fit(windmark.extremes({values!r})).")
    years = getattr(getattr(values, "index", None), "year", None)
    # A calendar year can hold the maxima of two storm years, but not of three.
    if years is not None and years.value_counts().max() > 2:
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
