"""Maxima that were taken elsewhere, of wind or of anything else: one a year, of one place."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from pipeline.core.arrays import BoolArray, FloatArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Notice
from pipeline.records.gate.no_values import is_code, judge_codes
from pipeline.records.gate.speeds import HIGHEST_SPEED_M_S, judge_speeds
from pipeline.records.options import Unit

_MOST_YEARS = 200
_APART_FACTOR = 3
_FEW, _MANY = 5, 20


def check_maxima(
    subject: str,
    numbers: FloatArray,
    labels: Mapping[str, Sequence[str]],
    unit: Unit | None,
    fault: Callable[[int, str], InputError],
) -> list[Notice]:
    """Refuse what cannot be yearly maxima, and warn of what may not be. NaN is passed over.

    `labels` holds what stands beside the numbers, by its name. `unit` is that of a wind speed,
    if one is stated. `fault` makes the error for a row, from the end of a sentence.
    """

    def refuse(rows: BoolArray | None, problem: str) -> None:
        if rows is not None and rows.any():
            raise fault(int(rows.argmax()), problem)

    doubtful: BoolArray | None
    if unit:
        verdict = judge_speeds(numbers, unit)
        codes, doubtful = verdict.codes, verdict.doubtful
        refuse(verdict.impossible, f"is no wind speed in {unit} (0 to {HIGHEST_SPEED_M_S:g} m/s).")
    else:
        codes, doubtful = judge_codes(numbers, is_code(numbers), None)
    refuse(codes, "looks like a code for no value. Leave it out.")
    may_be_sum = len(numbers) > _FEW and (numbers[:-1] > 0).any() and np.isfinite(numbers[-1])
    if may_be_sum and np.isclose(numbers[-1], np.nansum(numbers[:-1])):
        raise fault(len(numbers) - 1, "is the sum of the values above it. Remove that row.")

    rows = np.flatnonzero(np.isfinite(numbers))
    if len(rows) > _FEW and _are_years(numbers[rows]):
        raise InputError(f"{subject} holds years that follow each other, not their maxima.")
    notices: list[Notice] = []
    is_dated = False
    if labels and len(rows):
        from pipeline.records.gate.labels import check_labels

        held = {name: [cells[row] for row in rows.tolist()] for name, cells in labels.items()}
        is_dated, notices = check_labels(subject, held)
    if not is_dated and len(rows) > _MOST_YEARS:
        notices.append(Notice("many-maxima", subject=subject, years=len(rows)))
    if doubtful is not None and doubtful.any():
        notices.append(Notice("may-be-code", subject=subject, value=numbers[doubtful.argmax()]))
    return notices + _values_apart(subject, numbers[rows])


def _values_apart(subject: str, numbers: FloatArray) -> list[Notice]:
    """A code of any spelling, a converted one or a zero for no value stands apart from the rest."""
    if len(distinct := np.unique(numbers)) < _FEW:
        return []
    (lowest, low), (high, highest) = distinct[:2], distinct[-2:]
    # Of 20 Gumbel maxima, the highest leaves so wide a gap in about one sample of 30.
    is_past_range = len(numbers) >= _MANY and highest - high > high - lowest
    notices = []
    if is_past_range or highest > _APART_FACTOR * high > 0:
        notices.append(Notice("value-apart", subject=subject, value=highest, next=high))
    if lowest >= 0 and low > _APART_FACTOR * lowest and low - lowest > np.median(distinct) - low:
        notices.append(Notice("value-below", subject=subject, value=lowest, next=low))
    return notices


def _are_years(numbers: FloatArray) -> bool:
    return bool(1700 <= numbers[0] < 2200 and (np.abs(np.diff(numbers)) == 1).all())
