"""Generalised Pareto excess over the threshold: P(Y > y) = (1 + shape y / scale)^(-1 / shape)."""

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.extremes.distributions.base import (
    SHAPE_LIMIT,
    Distribution,
    as_parameters,
    by_method,
    from_reduced,
    off_zero,
    reduced,
)
from pipeline.extremes.distributions.moments import (
    l_moments,
    l_moments_at_once,
    mean_and_deviation,
)
from pipeline.extremes.fitting.newton import Derivatives, Rows, maximise


def _with_mean(mean: FloatArray, shape: FloatArray) -> FloatArray:
    shape = np.clip(shape, -SHAPE_LIMIT, SHAPE_LIMIT)
    return as_parameters(0, mean * (1 - shape), shape)


def _of_l_moments(moments: FloatArray) -> FloatArray:
    return _with_mean(moments[0], 2 - moments[0] / moments[1])


def by_moments(excesses: FloatArray) -> FloatArray:
    """Hosking and Wallis (1987), with the sign of the shape reversed.

    >>> by_moments(np.array([[0.0, 4]])).ravel().tolist()  # As an exponential: deviation = mean.
    [0.0, 2.0, 0.0]
    """
    mean, deviation = mean_and_deviation(excesses)
    return _with_mean(mean, (1 - (mean / deviation) ** 2) / 2)


def by_l_moments(excesses: FloatArray) -> FloatArray:
    """Hosking and Wallis (1987): the shape is 2 less the mean over the L-scale.

    >>> by_l_moments(np.array([[0.75, 2, 3.25]])).round(2).ravel().tolist()
    [0.0, 2.8, -0.4]
    """
    return _of_l_moments(l_moments(excesses))


def by_likelihood(excesses: FloatArray) -> FloatArray:
    """Coles (2001), equation 4.10, by a search in shape / scale alone.

    Given that ratio, the best shape is a mean of logarithms.

    >>> by_likelihood(np.array([[0.2, 0.5, 1, 1.5, 3, 8]])).round(2).ravel().tolist()
    [0.0, 1.82, 0.24]
    """
    size = excesses.shape[1]
    _, unit, first_shape = _of_l_moments(l_moments_at_once(excesses))
    scaled = excesses / unit[:, None]

    def objective(point: FloatArray, rows: Rows) -> Derivatives:
        ratio, excess = off_zero(point[0], 1e-5), scaled[rows]
        work = ratio[:, None] * excess
        mean_log = np.einsum("mn->m", np.log1p(work)) / size
        work += 1
        np.divide(excess, work, out=work)
        first, second = np.einsum("mn->m", work) / size, np.vecdot(work, work) / size
        shape = np.clip(mean_log, -SHAPE_LIMIT, SHAPE_LIMIT)
        power = 1 + 1 / shape
        value = np.log(ratio / shape) - power * mean_log
        slope = 1 / ratio - power * first
        bend = power * second - 1 / ratio**2 + (shape == mean_log) * (first / shape) ** 2
        return size * value, size * slope[None], size * bend[None, None]

    # The start must put the upper end of the distribution beyond the highest value.
    start = np.maximum(first_shape, -0.9 / scaled[:, -1])
    ratio = off_zero(maximise(objective, start[None])[0])
    shape = np.clip(np.log1p(ratio[:, None] * scaled).mean(axis=1), -SHAPE_LIMIT, SHAPE_LIMIT)
    return as_parameters(0, unit * shape / ratio, shape)


class GeneralisedPareto(Distribution):
    """Coles (2001), equation 4.2."""

    name = "gpd"
    free = ("scale", "shape")
    samples = ("pot",)
    of_excesses = True
    has_tail_shape = True
    estimators = by_method(by_likelihood, by_moments, by_l_moments)

    def hazard(self, values: FloatArray, parameters: FloatArray) -> FloatArray:
        return np.maximum(reduced(values, parameters), 0)

    def level(self, hazard: FloatArray, parameters: FloatArray) -> FloatArray:
        return from_reduced(hazard, parameters)

    def log_density(self, values: FloatArray, parameters: FloatArray) -> FloatArray:
        location, scale, shape = parameters
        inside = -np.log(scale) - (1 + shape) * self.hazard(values, parameters)
        return np.where(values >= location, inside, -np.inf)
