"""The one gate for a user's own data: a Series, bare maxima, or a column of a file."""

import re
from dataclasses import dataclass, replace
from numbers import Real
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from pipeline.core.arrays import FloatArray, TimeArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice
from pipeline.extremes.sampling.blocks import month_numbers, years_of
from pipeline.extremes.sampling.samples import Sample, Series, from_values
from pipeline.records.gate.maxima import check_maxima
from pipeline.records.gate.speeds import (
    HIGHEST_SPEED_M_S,
    check_level,
    judge_speeds,
    other_unit_in,
    unit_in,
)
from pipeline.records.options import KNOT_M_S, Stamp, Unit

if TYPE_CHECKING:
    import pandas as pd

_SERIES = "The Series"
_SECOND, _EDGE = np.timedelta64(1, "s"), np.timedelta64(2, "h")
# The hour that comes twice each autumn, in an index of local times.
_REPEATED_SHARE = 0.0005
# KNMI writes whole knots to the nearest 0.1 m/s.
_STEPS_AND_SLACK_M_S = ((KNOT_M_S, 0.051), (1.0, 1e-9))


@dataclass(frozen=True)
class MaximaColumn:
    """A column of a table that holds one maximum a year."""

    path: Path
    name: str


def as_series(speeds: object) -> tuple[Series, tuple[Notice, ...]]:
    """A pandas Series of speeds in m/s as a record, checked as a mast's file is, and warnings."""
    import pandas as pd

    if not (isinstance(speeds, pd.Series) and isinstance(speeds.index, pd.DatetimeIndex)):
        raise InputError("Give a station's number or name, or a Series with a DatetimeIndex.")
    try:
        values = speeds.to_numpy(dtype=np.float64, na_value=np.nan, copy=True)
    except (TypeError, ValueError):
        raise InputError("The Series holds more than numbers. Mark gaps as NaN.") from None
    if speeds.index.hasnans:
        raise InputError("A value has no time. Give it one, or leave it out.")
    times = _times(speeds.index)
    notices = [Notice("as-given", text=each) for each in speeds.attrs.get("warnings", ())]
    notices += _leave_out_codes(times, values)
    _check_one_value_a_time(times, values)
    # A Series does not say whether it holds means or gusts.
    days = times.astype("datetime64[D]").astype(np.int64)
    notices += check_level(_SERIES, days, values, gusts=True)
    unit = unit_in(_heading(speeds)) or other_unit_in(_heading(speeds))
    if unit and unit is not Unit.M_S:
        notices.append(Notice("named-in-other-unit", unit=str(unit)))
    if _stamp(speeds, times) is Stamp.END:
        # The interval that ends as a year ends is the last of that year.
        months = month_numbers(times)
        times = times - _SECOND * ((months % 6 == 0) & (month_numbers(times - _SECOND) < months))
    return Series(times, values, _apparent_resolution_m_s(times, values)), tuple(notices)


def edge_notices(speeds: Any, sample: Sample) -> list[Notice]:
    """A warning if the year of a maximum hangs on a zone or a stamp that the Series leaves open."""
    times = _times(speeds.index)
    if sample.kind != "maxima" or (times == times.astype("datetime64[D]")).all():
        return []
    if _stamp(speeds, times) and str(speeds.index.tz) in ("UTC", "None"):
        return []
    block = sample.block or "storm-year"
    at_edge = years_of(sample.times - _EDGE, block) != years_of(sample.times + _EDGE, block)
    return [Notice("edge-of-year", time=str(time)) for time in sample.times[at_edge]]


def as_maxima(values: ArrayLike | MaximaColumn) -> Sample:
    """Maxima that were taken elsewhere. A station's name or a whole record is refused."""
    if isinstance(values, MaximaColumn):
        from pipeline.records.tabular.values import read_values

        numbers, notices = read_values(values.path, values.name)
        return replace(from_values(numbers), notices=tuple(notices))
    if isinstance(values, str | Real):
        raise InputError(f"To fit a station, write fit(windmark.extremes({values!r})).")
    if getattr(getattr(values, "dtype", None), "kind", None) in ("b", "m", "M"):
        raise InputError("The values are times or truth values. Give one number per year.")
    numbers, notices = from_values(values).values, []
    masked = np.zeros(len(numbers), dtype=bool)
    if isinstance(values, np.ma.MaskedArray) and (masked := np.ma.getmaskarray(values)).any():
        numbers[masked] = np.nan
        notices.append(Notice("masked-values", count=masked.sum()))
    labels = _labels(values)

    def fault(row: int, problem: str) -> InputError:
        return InputError(f"Value {row + 1}, {numbers[row]:g}, {problem}")

    subject = _SERIES if labels else "The sample"
    notices += check_maxima(subject, numbers, labels, unit_in(_heading(values)), fault)
    return replace(from_values(numbers[~masked]), notices=tuple(notices))


def _heading(values: object) -> str:
    """Where a Series or an xarray may name its unit."""
    return f"{getattr(values, 'name', '')} {getattr(values, 'attrs', {}).get('units')}"


def _labels(values: Any) -> dict[str, list[str]]:
    """Each level of the index of a Series, or of an xarray, as text."""
    index: Any = next(iter(getattr(values, "indexes", {}).values()), getattr(values, "index", None))
    # A plain count of rows runs through the years as well, if it is long enough.
    if not hasattr(index, "nlevels") or (getattr(index, "start", None) == 0 and not index.name):
        return {}
    labels = {}
    for number, name in enumerate(index.names):
        level = index.get_level_values(number)
        fallback = f"index {number + 1}" if index.nlevels > 1 else "index"
        labels[fallback if name is None else str(name)] = list(map(str, level))
    return labels


def _times(index: "pd.DatetimeIndex") -> TimeArray:
    """In UTC, as in the store; but a date names its day in whichever zone it is given."""
    if index.tz:
        local, utc = index.tz_localize(None), index.tz_convert(None)
        is_daily = local.normalize().nunique() == local.nunique() and not utc.is_normalized
        index = local if is_daily else utc
    return index.to_numpy().astype("datetime64[s]")


def _stamp(speeds: "pd.Series[Any]", times: TimeArray) -> Stamp | None:
    """Which end of its interval a time marks, if the Series tells. A date is its whole day."""
    clock = (times - times.astype("datetime64[D]")) / _SECOND
    if not clock.any():
        return None
    words = re.findall("[a-z]+", f"{speeds.index.name} {speeds.attrs.get('stamp')}".lower())
    if {"start", "begin", "beginning"}.intersection(words):
        return Stamp.START
    # Whole days of end stamps run from one step after midnight to midnight.
    ends = clock[times.argmax()] == 0 and clock[times.argmin()] == clock[clock > 0].min()
    return Stamp.END if ends or {"end", "ending"}.intersection(words) else None


def _leave_out_codes(times: TimeArray, values_m_s: FloatArray) -> list[Notice]:
    verdict = judge_speeds(values_m_s, Unit.M_S)
    if verdict.impossible is not None:
        first = verdict.impossible.argmax()
        raise InputError(
            f"The value at {times[first]} is {values_m_s[first]:g}, which is no speed in m/s "
            f"(0 to {HIGHEST_SPEED_M_S:g}). Check the unit, and mark missing values as NaN. "
            "Of anything but wind, give the yearly maxima to fit."
        )
    if verdict.codes is None:
        return []
    first = verdict.codes.argmax()
    found = {"value": values_m_s[first], "time": str(times[first]), "count": verdict.codes.sum()}
    values_m_s[verdict.codes] = np.nan
    return [Notice("codes-in-series", **found)]


def _check_one_value_a_time(times: TimeArray, values: FloatArray) -> None:
    if (times[1:] > times[:-1]).all():
        return
    order = np.lexsort((values, times))
    times, values = times[order], values[order]
    clashes = (times[1:] == times[:-1]) & (values[1:] > values[:-1])
    if clashes.sum() > _REPEATED_SHARE * len(times):
        raise InputError(
            f"The Series has different values for {times[clashes.argmax()]}, as if it held "
            "several stations or heights. Give one."
        )


def _apparent_resolution_m_s(times: TimeArray, values_m_s: FloatArray) -> FloatArray:
    """A knot or 1 m/s in each month whose values are all whole in that unit, else 0."""
    _, month = np.unique(times.astype("datetime64[M]"), return_inverse=True)
    resolution_m_s = np.zeros(len(times))
    finite_m_s = np.where(np.isfinite(values_m_s), values_m_s, 0)
    for step_m_s, slack_m_s in _STEPS_AND_SLACK_M_S:
        off_grid = np.abs(finite_m_s - step_m_s * np.round(finite_m_s / step_m_s)) > slack_m_s
        resolution_m_s[(np.bincount(month, off_grid) == 0)[month]] = step_m_s
    return resolution_m_s
