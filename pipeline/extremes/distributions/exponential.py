"""Exponential excess over the threshold: the GPD with shape 0."""

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.extremes.distributions.base import Distribution, as_parameters, by_method


def by_mean(excesses: FloatArray) -> FloatArray:
    """With the location known, all three methods take the mean excess for the scale.

    >>> by_mean(np.array([[1.0, 2, 6]])).ravel().tolist()
    [0.0, 3.0, 0.0]
    """
    return as_parameters(0, excesses.mean(axis=1))


class Exponential(Distribution):
    """Coles (2001), equation 4.4."""

    name = "exponential"
    free = ("scale",)
    samples = ("pot",)
    of_excesses = True
    estimators = by_method(by_mean, by_mean, by_mean)

    def hazard(self, values: FloatArray, parameters: FloatArray) -> FloatArray:
        return np.asarray(np.maximum(values - parameters[0], 0) / parameters[1])

    def level(self, hazard: FloatArray, parameters: FloatArray) -> FloatArray:
        return np.asarray(parameters[0] + parameters[1] * hazard)

    def log_density(self, values: FloatArray, parameters: FloatArray) -> FloatArray:
        inside = -np.log(parameters[1]) - self.hazard(values, parameters)
        return np.where(values >= parameters[0], inside, -np.inf)
