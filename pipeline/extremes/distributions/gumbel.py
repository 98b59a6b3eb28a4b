"""Gumbel: F(x) = exp(-exp(-(x - location) / scale))."""

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.extremes.distributions.base import Distribution, as_parameters, by_method
from pipeline.extremes.distributions.moments import l_moments, mean_and_deviation
from pipeline.extremes.fitting.newton import Derivatives, Rows, maximise


def hazard_of_variate(variate: FloatArray) -> FloatArray:
    """-ln(1 - F) of the standard Gumbel, precise in both tails.

    >>> round(float(np.exp(hazard_of_variate(np.array(3.902)))), 1)
    50.0
    """
    with np.errstate(over="ignore", divide="ignore"):
        log_cdf = -np.exp(-variate)
        return -np.where(variate > 0, np.log(-np.expm1(log_cdf)), np.log1p(-np.exp(log_cdf)))


def variate_of_hazard(hazard: FloatArray) -> FloatArray:
    """The reduced variate -ln(-ln(1 - 1/T)) for a hazard of ln T; Coles (2001), equation 3.4.

    >>> float(variate_of_hazard(np.log(50)).round(3))
    3.902
    """
    # In place, since every value of every resample passes through here.
    work = np.negative(hazard, out=np.empty(np.shape(hazard)))
    for function in np.exp, np.log1p, np.log:
        np.negative(function(work, out=work), out=work)
    return work


def by_moments(samples: FloatArray) -> FloatArray:
    """Kloet (2024), equations 3.4 and 3.5.

    >>> by_moments(np.array([[20.0, 24]])).round(3).ravel().tolist()  # scale 2 √6 / π
    [21.1, 1.559, 0.0]
    """
    mean, deviation = mean_and_deviation(samples)
    scale = deviation * np.sqrt(6) / np.pi
    return as_parameters(mean - np.euler_gamma * scale, scale)


def by_l_moments(samples: FloatArray) -> FloatArray:
    """Hosking (1990), table 2: the scale is the L-scale over ln 2.

    >>> by_l_moments(np.array([[20.0, 21, 22, 24, 28]])).round(2).ravel().tolist()
    [21.42, 2.74, 0.0]
    """
    mean, l_scale, _ = l_moments(samples)
    scale = l_scale / np.log(2)
    return as_parameters(mean - np.euler_gamma * scale, scale)


def by_likelihood(samples: FloatArray, weights: FloatArray | None = None) -> FloatArray:
    """Coles (2001), equation 3.9. `weights` (n,) say how much each column counts.

    The location follows from the scale, which leaves a concave search in 1 / scale.

    >>> by_likelihood(np.array([[20.0, 20, 22, 28]])).round(2).ravel().tolist()
    [21.07, 2.1, 0.0]
    >>> by_likelihood(np.array([[20.0, 22, 28]]), np.array([2, 1, 1])).round(2).ravel().tolist()
    [21.07, 2.1, 0.0]
    """
    size = samples.shape[1]
    lowest, unit = samples[:, 0], by_moments(samples)[1]
    # Measured down from the lowest value, no exponential can overflow.
    drops = (lowest[:, None] - samples) / unit[:, None]
    mean_drop = np.average(drops, 1, weights)

    def objective(point: FloatArray, rows: Rows) -> Derivatives:
        rate, drop = point[0], drops[rows]
        terms = np.exp(rate[:, None] * drop)
        if weights is not None:
            terms *= weights
        total = np.einsum("mn->m", terms)
        terms *= drop
        first, second = np.einsum("mn->m", terms) / total, np.vecdot(terms, drop) / total
        value = np.log(rate / total) + rate * mean_drop[rows]
        slope = 1 / rate + mean_drop[rows] - first
        bend = first**2 - second - 1 / rate**2
        return size * value, size * slope[None], size * bend[None, None]

    rate = maximise(objective, np.ones((1, len(samples))))[0]
    scale, mean_term = unit / rate, np.average(np.exp(rate[:, None] * drops), 1, weights)
    return as_parameters(lowest - scale * np.log(mean_term), scale)


class Gumbel(Distribution):
    """The GEV with shape 0; Coles (2001), 3.1.3."""

    name = "gumbel"
    free = ("location", "scale")
    estimators = by_method(by_likelihood, by_moments, by_l_moments)

    def hazard(self, values: FloatArray, parameters: FloatArray) -> FloatArray:
        return hazard_of_variate((values - parameters[0]) / parameters[1])

    def level(self, hazard: FloatArray, parameters: FloatArray) -> FloatArray:
        return np.asarray(parameters[0] + parameters[1] * variate_of_hazard(hazard))

    def log_density(self, values: FloatArray, parameters: FloatArray) -> FloatArray:
        variate = (values - parameters[0]) / parameters[1]
        return np.asarray(-np.log(parameters[1]) - variate - np.exp(-variate))
