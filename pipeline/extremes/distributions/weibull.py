"""Weibull with two parameters: F(x) = 1 - exp(-(x / scale)^shape)."""

from functools import cache
from math import lgamma

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.extremes.distributions import gumbel
from pipeline.extremes.distributions.base import Distribution, as_parameters, by_method
from pipeline.extremes.distributions.moments import gamma, l_moments, mean_and_deviation


@cache
def _variation_table() -> tuple[FloatArray, FloatArray]:
    """ln of the coefficient of variation against ln of 1 / shape, which is almost a line."""
    inverse = np.geomspace(1e-5, 20, 4000)
    log_ratio = np.array([lgamma(1 + 2 * each) - 2 * lgamma(1 + each) for each in inverse.tolist()])
    return np.log(np.expm1(log_ratio)) / 2, np.log(inverse)


def _with_mean(mean: FloatArray, shape: FloatArray) -> FloatArray:
    return as_parameters(0, mean / gamma(1 + 1 / shape), shape)


def by_moments(samples: FloatArray) -> FloatArray:
    """The shape follows from the coefficient of variation, and is 1 where that is 1.

    >>> by_moments(np.array([[0.0, 4]])).round(2).ravel().tolist()
    [0.0, 2.0, 1.0]
    """
    mean, deviation = mean_and_deviation(samples)
    log_inverse = np.interp(np.log(deviation / mean), *_variation_table(), np.nan, np.nan)
    return _with_mean(mean, np.exp(-log_inverse))


def by_l_moments(samples: FloatArray) -> FloatArray:
    """The L-scale over the mean is 1 - 2^(-1 / shape); Hosking (1990).

    >>> by_l_moments(np.array([[0.5, 2, 3.5]])).round(2).ravel().tolist()
    [0.0, 2.0, 1.0]
    """
    mean, l_scale, _ = l_moments(samples)
    return _with_mean(mean, -np.log(2) / np.log1p(-l_scale / mean))


def by_likelihood(samples: FloatArray) -> FloatArray:
    """Minus the logarithm of a Weibull value is Gumbel.

    >>> by_likelihood(np.array([[20.0, 21, 22, 24, 28]])).round(2).ravel().tolist()
    [0.0, 24.31, 8.11]
    """
    location, scale, _ = gumbel.by_likelihood(-np.log(samples)[:, ::-1])
    return as_parameters(0, np.exp(-location), 1 / scale)


class Weibull(Distribution):
    """Without a location; `shape` is its k, and not the shape of Coles."""

    name = "weibull"
    free = ("scale", "shape")
    allows_zero = False
    estimators = by_method(by_likelihood, by_moments, by_l_moments)

    def hazard(self, values: FloatArray, parameters: FloatArray) -> FloatArray:
        return np.asarray((np.maximum(values, 0) / parameters[1]) ** parameters[2])

    def level(self, hazard: FloatArray, parameters: FloatArray) -> FloatArray:
        return np.asarray(parameters[1] * hazard ** (1 / parameters[2]))

    def log_density(self, values: FloatArray, parameters: FloatArray) -> FloatArray:
        _, scale, shape = parameters
        log_hazard = shape * np.log(values / scale)
        return np.asarray(np.log(shape / values) + log_hazard - np.exp(log_hazard))

    def moved(self, parameters: FloatArray, steps: FloatArray) -> FloatArray:
        """Steps in the location and scale of the logarithm, for which the pivot is exact."""
        _, scale, shape = parameters
        return as_parameters(0, scale * np.exp(steps[1] / shape), shape * np.exp(steps[2]))

    def steps_between(self, start: FloatArray, end: FloatArray) -> FloatArray:
        return as_parameters(0, start[2] * np.log(end[1] / start[1]), np.log(end[2] / start[2]))
