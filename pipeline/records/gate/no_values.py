"""Telling a logger's code for no value from a measurement, before any change of unit."""

import numpy as np

from pipeline.core.arrays import BoolArray, FloatArray

_NINES = [10.0**digits - last for digits in range(2, 10) for last in (1, 0.1, 0.01, 0.001)]
# Campbell's overrange, NOAA's rows of eights, and the ends of 16 and 32 bits.
_CODE_SIZES = np.array([*_NINES, 6999, 7999, 8888, 88888, 32767, 32768, 65535, 2**31 - 1, 2**31])
_FILL_FROM = 1e19
"""NetCDF and GRIB fill with 1e20, 9.97e36 and the like."""
_NEAR = 0.15
_FAR_FACTOR = 1.5
_ORDINARY_M_S, _HURRICANE_M_S = 15, 40
_RUN, _ORDINARY_RUN = 4, 12
_FEW = 5


def is_code(numbers: FloatArray) -> BoolArray:
    """Whether each is written as a code is, also after a trip through single precision.

    >>> is_code(np.array([99.9, -9999, 6999, 98.9, np.float32(999.9)])).tolist()
    [True, True, True, False, True]
    """
    sizes = np.abs(numbers)
    found = sizes >= _FILL_FROM
    large = np.flatnonzero(sizes > _CODE_SIZES.min() - 1e-3)
    distinct, rows = np.unique(sizes[large], return_inverse=True)
    matches = np.zeros(len(distinct), dtype=bool)
    for size in _CODE_SIZES:
        matches |= np.abs(distinct - size) <= 1e-7 * size
    found[large] |= matches[rows]
    return found & np.isfinite(numbers)


def judge_codes(
    numbers: FloatArray, suspects: BoolArray, per_m_s: float | None
) -> tuple[BoolArray, BoolArray]:
    """Of `suspects` that could have been measured: those that are codes, and those in doubt.

    99.9 km/h is a storm. It counts as measured if values near it are about as common, and if it
    does not stand still. `per_m_s` is the size of 1 m/s, or None for values of unknown kind.
    """
    codes, doubts = np.zeros((2, len(numbers)), dtype=bool)
    for value in np.unique(numbers[suspects]):
        here = numbers == value
        speed_m_s = value / per_m_s if per_m_s else np.nan
        is_whole = value == np.floor(value)
        if is_whole and speed_m_s < _ORDINARY_M_S:
            codes |= _in_runs(here, _ORDINARY_RUN)
            continue
        others = numbers[~is_code(numbers) & np.isfinite(numbers)]
        near = int((np.abs(others - value) <= _NEAR * abs(value)).sum())
        if (
            _stands_out(value, int(here.sum()), near, others)
            or (speed_m_s >= _HURRICANE_M_S and near < _FEW)
            or (not is_whole and _in_runs(here, 2).any())
        ):
            codes |= here
            continue
        codes |= _in_runs(here, _RUN)
        if not is_whole or near < _FEW:
            doubts |= here
    return codes, doubts & ~codes


def stuck_at_top(speeds_m_s: FloatArray) -> BoolArray | None:
    """A code of the logger's own, or one already converted: a hurricane, repeated and alone."""
    top = np.fmax.reduce(speeds_m_s, initial=0)
    if top < _HURRICANE_M_S:
        return None
    here: BoolArray = speeds_m_s == top
    others = speeds_m_s[speeds_m_s < top]
    is_alone = len(np.unique(others)) >= _FEW and top > _FAR_FACTOR * others.max()
    return here if is_alone and here.sum() > 1 else None


def _stands_out(value: float, count: int, near: int, others: FloatArray) -> bool:
    if value < 0 or not len(others):
        return True
    if not near:
        is_far = not others.min() / _FAR_FACTOR < value < _FAR_FACTOR * others.max()
        return bool(is_far or count > 1 or value != np.floor(value))
    if len(others) >= _FEW and _decimals(np.array([value])) > _decimals(others):
        return True
    step = np.diff(np.unique(others)).min(initial=_NEAR * value)
    expected = near * step / (2 * _NEAR * value)
    return bool(count > expected + 4 * np.sqrt(expected) + 1.5)


def _decimals(numbers: FloatArray) -> int:
    return next((d for d in range(3) if np.allclose(numbers, numbers.round(d), 0, 1e-4)), 3)


def _in_runs(marked: BoolArray, least: int) -> BoolArray:
    runs = np.cumsum(~marked)
    return np.asarray(marked & (np.bincount(runs, marked)[runs] >= least))
