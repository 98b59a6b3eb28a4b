"""Intervals by profile likelihood; Coles (2001), 2.6.5.

A limit is the extreme of a quantity over the parameters whose deviance is at most the 95% point
of chi-squared. With D the deviance as a share of that point, every maximum of
quantity / weight - (D + D^power) lies on the profile. The weight is tuned, and the power raised,
until D = 1. This needs no new parameters for each quantity, so all limits of all quantities are
found in one batch.
"""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.core.cache import remembered
from pipeline.core.errors import InputError
from pipeline.core.notices import Phrase
from pipeline.extremes.fitting.model import Model, Quantities
from pipeline.extremes.fitting.newton import Rows, by_differences, maximise

Surface = Callable[[FloatArray], tuple[FloatArray, FloatArray]]
"""From steps (d, ...) away from the maximum to k quantities (k, ...) and the log-likelihood."""

_HALF_CHI_SQUARED_95 = 3.841458820694124 / 2
# The deviance of n peaks is divided by 1 + 3 / n, without which 20 peaks cover only about 91%.
_BARTLETT_FOR_PEAKS = 3
_POWERS = (3, 4, 8, 16, 32, 64, 128, 256, 512, 512, 512, 512)
_CLOSE_ENOUGH = 0.01
_LOG_RATE_STEP = 0.005


def profile_limits(
    model: Model, estimate: FloatArray, quantities: Quantities, name: object
) -> FloatArray:
    """The lower and upper 95% limits (2, k) of the quantities, around the likelihood's maximum.

    `name` tells these quantities from others. Each new day moves the rate of storms a little, so
    the limits are sought at a rounded rate, where they can be kept, and then carried to the true
    one. A limit is an extreme, so the error of that is of second order: a few parts in a million.
    """
    size, free = len(model.values), len(model.distribution.free)
    peaks, true_rate = model.sample.kind == "pot", model.sample.rate_per_year
    bartlett = 1 + _BARTLETT_FOR_PEAKS / size * peaks
    rounded_rate = math.exp(round(math.log(true_rate) / _LOG_RATE_STEP) * _LOG_RATE_STEP)

    def surface(steps: FloatArray, rate: float = rounded_rate) -> tuple[FloatArray, FloatArray]:
        parameters, log_rate = model.moved(estimate, steps[:free]), steps[free:].sum(axis=0)
        return (
            quantities(parameters, rate * np.exp(log_rate)),
            (model.log_likelihood(parameters) + size * (log_rate - np.expm1(log_rate))) / bartlett,
        )

    # The rate of storms is one more parameter, with a Poisson likelihood.
    bounds = model.step_bounds(estimate, extra=int(peaks))
    inputs = "profile", model.inputs, estimate, rounded_rate, name
    found = remembered(lambda: _extremes(surface, bounds, size), inputs)
    moves = surface(found[1:], true_rate)[0] - surface(found[1:])[0]
    return np.asarray(found[0] + moves.diagonal(axis1=0, axis2=2))


def limits_on(surface: Surface, bounds: FloatArray, size: int) -> FloatArray:
    """The limits (2, k) on any likelihood of `size` values, with steps within `bounds` (2, d)."""
    return np.asarray(_extremes(surface, bounds, size)[0])


def _extremes(surface: Surface, bounds: FloatArray, size: int) -> FloatArray:
    """The limits (2, k), and under them the d steps at which each was found: (1 + d, 2, k)."""
    dimension = bounds.shape[1]
    # A step of 1 / sqrt(n) is about a standard error, which gives each quantity its unit.
    probes, heights = surface(np.eye(dimension, dimension + 1, 1) / np.sqrt(size))
    centre, count = probes[:, 0], len(probes)
    unit = 2 * np.abs(probes[:, 1:] - centre[:, None]).sum(axis=1)
    which, weight = np.tile(np.arange(count), 2), np.repeat([-0.1, 0.1], count)
    steps, limits = np.zeros((dimension, 2 * count)), np.full(2 * count, np.nan)
    pending, places = np.arange(2 * count), steps.copy()

    def own(trial: FloatArray, rows: Rows) -> tuple[FloatArray, FloatArray]:
        values, height = surface(trial)
        chosen = which[pending[rows]]
        change = values[chosen, :, np.arange(len(chosen))].T - centre[chosen]
        # A heavy tail's level grows exponentially along its profile, and would outrun the penalty.
        return np.arcsinh(change / unit[chosen]), (heights[0] - height) / _HALF_CHI_SQUARED_95

    def penalised(power: int, trial: FloatArray, rows: Rows) -> FloatArray:
        change, deviance = own(trial, rows)
        return np.asarray(change / weight[pending[rows]] - deviance - deviance**power)

    for power, next_power in pairwise(_POWERS):
        steps = maximise(by_differences(partial(penalised, power)), steps, bounds, tolerance=1e-3)
        if np.isnan(steps).any():
            break
        (change,), (deviance,) = own(steps[:, None], slice(None))
        reached = np.abs(deviance - 1) < _CLOSE_ENOUGH
        # A quantity that a bound has stopped no longer answers to its weight.
        stopped = np.abs(change - limits[pending]) < 1e-12
        # The slope of the profile is known here, which takes the limit the rest of the way.
        slope = weight[pending] * (1 + power * deviance ** (power - 1))
        limits[pending] = change + np.where(reached, slope * (1 - deviance), 0)
        weight[pending] = slope * np.sqrt(np.maximum(deviance, 0.01)) / (1 + next_power)
        going = ~(reached | (stopped & (deviance < 1)))
        places[:, pending] = steps
        pending, steps = pending[going], steps[:, going]
        if not len(pending):
            values = centre + unit * np.sinh(limits.reshape(1, 2, count))
            return np.concatenate([values, places.reshape(-1, 2, count)])
    raise InputError(Phrase("fit.no-profile"))
