"""Whether numbers can be wind in the unit that they are said to have."""

import re
from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import BoolArray, FloatArray, IntArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice
from pipeline.records.gate.no_values import is_code, judge_codes, stuck_at_top
from pipeline.records.options import Unit

HIGHEST_SPEED_M_S = 90.0
"""Far above any wind measured in Europe's lowlands: beyond it the unit or the column is wrong."""

# Of means and of gusts: the highest likely value, and the median of the days' maxima that is
# unlikely and that is impossible. KNMI's windiest stations stay well below all three.
_LEVELS_M_S = {False: (38.0, 15.0, 28.0), True: (50.0, 20.0, 38.0)}
_LEAST_DAYS = 30
_ALONE_FROM_M_S, _ALONE_FACTOR = 40.0, 1.4
_STRONG_M_S, _NEAR, _LEAST_REPEATS, _REPEAT_FACTOR = 15.0, 0.15, 8, 5
_WORD = r"(?<![a-z])(%s)(?![a-z])"
_UNIT_WORDS = (
    (Unit.TENTHS, r"0[.,]1 ?m ?/ ?s|dm/s|tenths"),
    (Unit.KM_H, r"km ?[/_.]? ?[hu]r?|kph|kmph|kilomet(er|re)s? ?(/|per) ?(hour|uur)"),
    (Unit.KNOTS, r"kts?|kn|knots?|knopen|knoten|sknt"),
    (Unit.MPH, r"mp/?h|mi(les)? ?(/|per) ?h(ou)?r?"),
    (Unit.M_S, r"m ?[/_ ] ?s(ec)?|mps|ms(-1)?|met(er|re)s? ?(/|per) ?sec(onde?)?"),
)
_OTHER_UNITS = r"bft|beaufort|cm ?[/_] ?s|f(ee)?t ?[/_] ?s|fps"
# In "Speed 80 m S" and "Anem_80m_S_Avg" the S is the side of the boom.
_HEIGHT_AND_BOOM = re.compile(r"\d ?m[ _]S(?![a-z])")


@dataclass(frozen=True)
class SpeedVerdict:
    """Which numbers of a column are no wind. Each is None if there are none."""

    codes: BoolArray | None = None
    impossible: BoolArray | None = None
    doubtful: BoolArray | None = None
    """Written as a code is, but in keeping with the other values."""


def judge_speeds(numbers: FloatArray, unit: Unit) -> SpeedVerdict:
    """Sort a column's numbers, as they were written in `unit`."""
    outside = (numbers < 0) | (numbers > HIGHEST_SPEED_M_S * unit.per_m_s)
    codes, doubtful = np.zeros((2, len(numbers)), dtype=bool)
    # The only codes that can be wind are 99 and its decimals.
    suspects = (numbers > 98.9) & (numbers < 100) & ~outside
    if suspects.any():
        suspects[suspects] = is_code(numbers[suspects])
        codes, doubtful = judge_codes(numbers, suspects, unit.per_m_s)
    if outside.any():
        codes[outside] = is_code(numbers[outside])
    if (unknown := codes | outside).any():
        numbers = np.where(unknown, np.nan, numbers)
    if (stuck := stuck_at_top(numbers / unit.per_m_s)) is not None:
        codes |= stuck
    return SpeedVerdict(*(m if m.any() else None for m in (codes, outside & ~codes, doubtful)))


def check_level(
    subject: str, days: IntArray, speeds_m_s: FloatArray, *, gusts: bool
) -> list[Notice]:
    """A wrong unit seldom makes one value impossible, but it lifts the record as a whole."""
    known = ~np.isnan(speeds_m_s)
    if not known.any():
        return []
    days = days[known] - days[known].min()
    maxima = np.full(days.max() + 1, -1.0)
    np.maximum.at(maxima, days, speeds_m_s[known])
    held = maxima[maxima >= 0]
    highest, unlikely, impossible = _LEVELS_M_S[gusts]
    # A list of storms leaves out most days, and is high by design.
    usual = float(np.median(held)) if len(held) >= max(_LEAST_DAYS, len(maxima) / 2) else 0.0
    if usual > impossible:
        raise InputError(
            f"{subject} passes {usual:.0f} m/s on every other day, which no wind does. "
            "Check the unit."
        )
    if usual > unlikely:
        return [Notice("unlikely-level", subject=subject, usual_m_s=usual)]
    speeds, counts = np.unique(held, return_counts=True)
    is_alone = len(held) >= _LEAST_DAYS and speeds[-1] > _ALONE_FACTOR * speeds[-2:][0]
    if speeds[-1] > highest or (is_alone and speeds[-1] > _ALONE_FROM_M_S):
        return [Notice("unlikely-speed", subject=subject, speed_m_s=speeds[-1])]
    # A sensor that sticks, or a logger's own code, gives one storm speed on many days.
    for row in np.flatnonzero((speeds >= _STRONG_M_S) & (counts >= _LEAST_REPEATS)):
        near = np.abs(speeds - speeds[row]) <= _NEAR * speeds[row]
        near[row] = False
        if counts[row] > _REPEAT_FACTOR * counts[near].max(initial=0):
            found = {"speed_m_s": speeds[row], "days": counts[row]}
            return [Notice("repeated-speed", subject=subject, **found)]
    return []


def unit_in(heading: str) -> Unit | None:
    """The unit of speed that a column's heading names.

    >>> [unit_in(name) for name in ("wind_kmh", "Speed 80 m S", "v [mph]")]
    [<Unit.KM_H: 'km/h'>, None, <Unit.MPH: 'mph'>]
    """
    words = _HEIGHT_AND_BOOM.sub(" ", heading).lower()
    if other_unit_in(heading):
        return None
    return next((unit for unit, names in _UNIT_WORDS if re.search(_WORD % names, words)), None)


def other_unit_in(heading: str) -> str | None:
    """A unit of speed in the heading that windmark does not read."""
    other = re.search(_WORD % _OTHER_UNITS, heading.lower())
    return other[0] if other else None
