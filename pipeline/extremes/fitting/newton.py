"""Newton's method on many small problems at once.

Arrays hold the problems along their last axis: points (k, m), gradients (k, m), Hessians
(k, k, m). A thousand resamples then cost a handful of array operations, not a thousand searches.
"""

from collections.abc import Callable
from functools import cache

import numpy as np

from pipeline.core.arrays import BoolArray, FloatArray, IntArray

Rows = IntArray | slice
Derivatives = tuple[FloatArray, FloatArray, FloatArray]
Objective = Callable[[FloatArray, Rows], Derivatives]
"""Value, gradient and Hessian at one point for each of the problems that `Rows` selects."""

_MOST_EVALUATIONS = 200
_LONGEST_STEP = 1.0
_DIFFERENCE = 2e-5


def maximise(
    objective: Objective,
    start: FloatArray,
    bounds: FloatArray | None = None,
    tolerance: float | None = None,
) -> FloatArray:
    """The maximum of each problem, or NaN where none was found.

    `bounds` is (2, k). Coordinates must be of order one. The search ends with the step that
    promises less than `tolerance`, which leaves an error of about its square. By default a lone
    problem is solved to the last digit that matters, and a batch of resamples to about 1% of a
    standard error, far within the noise of resampling.
    """
    tolerance = tolerance or (1e-7 if start.shape[1] == 1 else 1e-2)
    found = np.full_like(start, np.nan)
    rows = np.arange(start.shape[1])
    point, step = start, np.zeros_like(start)
    value = np.full(len(rows), -np.inf)
    with np.errstate(all="ignore"):
        for _ in range(_MOST_EVALUATIONS):
            trial = _within(point + step, bounds)
            everything = len(rows) == start.shape[1]
            reached, gradient, hessian = objective(trial, slice(None) if everything else rows)
            if bounds is None:
                onward = _ascent(gradient, hessian)
            else:
                onward = _bounded_ascent(gradient, hessian, trial, bounds)
            promise = (onward * gradient).sum(axis=0)
            better = (reached >= value) & np.isfinite(reached + promise)
            onward /= np.maximum(np.abs(onward / _room(onward, trial, bounds)).max(axis=0), 1)
            point = np.where(better, trial, point)
            value = np.where(better, reached, value)
            step = np.where(better, onward, step / 3)
            done = better & (promise < tolerance)
            if done.any():
                found[:, rows[done]] = _within(point + step, bounds)[:, done]
                if done.all():
                    break
                rows, value = rows[~done], value[~done]
                point, step = point[:, ~done], step[:, ~done]
    return found


def by_differences(function: Callable[[FloatArray, Rows], FloatArray]) -> Objective:
    """An objective from values alone: `function` maps points (k, s, m) to values (s, m)."""

    def objective(point: FloatArray, rows: Rows) -> Derivatives:
        offsets, to_gradient, to_hessian = _stencil(len(point))
        values = function(point[:, None, :] + offsets[:, :, None], rows)
        changes = values - values[0]
        return values[0], to_gradient @ changes, to_hessian @ changes

    return objective


@cache
def _stencil(size: int) -> Derivatives:
    """Central differences: where to evaluate, and the weights that give the derivatives."""
    unit = np.eye(size)
    pairs = [(i, j) for i in range(size) for j in range(i + 1)]
    forward = np.array([unit[i] + unit[j] * (i != j) for i, j in pairs])
    offsets = np.concatenate([np.zeros((1, size)), forward, -forward]).T
    pick = np.eye(offsets.shape[1])
    ahead = dict(zip(pairs, pick[1:], strict=False))
    behind = dict(zip(pairs, pick[1 + len(pairs) :], strict=True))
    bend = {pair: ahead[pair] + behind[pair] for pair in pairs}
    gradient = np.array([(ahead[i, i] - behind[i, i]) / 2 for i in range(size)])
    hessian = np.empty((size, size, len(pick)))
    for i, j in pairs:
        mixed = (bend[i, j] - bend[i, i] - bend[j, j]) / 2
        hessian[i, j] = hessian[j, i] = bend[i, i] if i == j else mixed
    return offsets * _DIFFERENCE, gradient / _DIFFERENCE, hessian / _DIFFERENCE**2


def _within(point: FloatArray, bounds: FloatArray | None) -> FloatArray:
    if bounds is None:
        return point
    return np.minimum(np.maximum(point, bounds[0, :, None]), bounds[1, :, None])


def _room(step: FloatArray, point: FloatArray, bounds: FloatArray | None) -> FloatArray | float:
    """How far each coordinate may go: a step lands on a bound rather than bend along it."""
    if bounds is None:
        return _LONGEST_STEP
    to_bound = np.where(step < 0, point - bounds[0, :, None], bounds[1, :, None] - point)
    return np.minimum(to_bound + 1e-12, _LONGEST_STEP)


def _bounded_ascent(
    gradient: FloatArray, hessian: FloatArray, point: FloatArray, bounds: FloatArray
) -> FloatArray:
    """Newton's step, with a coordinate held where the step would take it past its bound."""
    step = _ascent(gradient, hessian)
    held: BoolArray = np.where(step < 0, point <= bounds[0, :, None], point >= bounds[1, :, None])
    if not held.any():
        return step
    free = ~held
    return _ascent(gradient * free, hessian * (free[:, None] & free[None, :]))


def _ascent(gradient: FloatArray, hessian: FloatArray) -> FloatArray:
    """Solve -H step = gradient by elimination, with pivots made positive so that it leads up."""
    matrix, step = -hessian, gradient.copy()
    size = len(step)
    for i in range(size):
        matrix[i, i] = np.maximum(np.abs(matrix[i, i]), 1e-10)
        if i + 1 < size:
            factors = matrix[i + 1 :, i] / matrix[i, i]
            matrix[i + 1 :, i + 1 :] -= factors[:, None] * matrix[i, i + 1 :]
            step[i + 1 :] -= factors * step[i]
    for i in reversed(range(size)):
        step[i] /= matrix[i, i]
        if i:
            step[:i] -= matrix[:i, i] * step[i]
    return step
