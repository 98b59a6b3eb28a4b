"""Gumbel: F(x) = exp(-exp(-(x - location) / scale))."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.extremes.distributions.base import Distribution, Estimator, as_parameters
from pipeline.extremes.distributions.moments import l_moments, mean_and_deviation
from pipeline.extremes.fitting.newton import Derivatives, Rows, maximise


def hazard_of_variate(variate: FloatArray) -> FloatArray:
    """-ln(1 - F) of the standard Gumbel, precise in both tails."""
    with np.errstate(over="ignore", divide="ignore"):
        log_cdf = -np.exp(-variate)
        return -np.where(variate > 0, np.log(-np.expm1(log_cdf)), np.log1p(-np.exp(log_cdf)))


def variate_of_hazard(hazard: FloatArray) -> FloatArray:
    # In place, since every value of every resample passes through here.
    work = np.negative(hazard, out=np.empty(np.shape(hazard)))
    for function in np.exp, np.log1p, np.log:
        np.negative(function(work, out=work), out=work)
    return work


def by_moments(samples: FloatArray) -> FloatArray:
    """Kloet (2024), equations 3.4 and 3.5."""
    mean, deviation = mean_and_deviation(samples)
    scale = deviation * np.sqrt(6) / np.pi
    return as_parameters(mean - np.euler_gamma * scale, scale)


def by_l_moments(samples: FloatArray) -> FloatArray:
    mean, l_scale, _ = l_moments(samples)
    scale = l_scale / np.log(2)
    return as_parameters(mean - np.euler_gamma * scale, scale)


def by_likelihood(samples: FloatArray) -> FloatArray:
    """The location follows from the scale, which leaves a concave search in 1 / scale."""
    size = samples.shape[1]
    lowest, unit = samples[:, 0], by_moments(samples)[1]
    # Measured down from the lowest value, no exponential can overflow.
    drops = (lowest[:, None] - samples) / unit[:, None]
    mean_drop = drops.mean(axis=1)

    def objective(point: FloatArray, rows: Rows) -> Derivatives:
        rate, drop = point[0], drops[rows]
        weights = np.exp(rate[:, None] * drop)
        total = np.einsum("mn->m", weights)
        weights *= drop
        first, second = np.einsum("mn->m", weights) / total, np.vecdot(weights, drop) / total
        value = np.log(rate / total) + rate * mean_drop[rows]
        slope = 1 / rate + mean_drop[rows] - first
        bend = first**2 - second - 1 / rate**2
        return size * value, size * slope[None], size * bend[None, None]

    rate = maximise(objective, np.ones((1, len(samples))))[0]
    scale = unit / rate
    return as_parameters(lowest - scale * np.log(np.exp(rate[:, None] * drops).mean(axis=1)), scale)


class Gumbel(Distribution):
    name = "gumbel"
    title = "Gumbel"
    free = ("location", "scale")
    estimators: ClassVar[Mapping[str, Estimator]] = {
        "mle": by_likelihood,
        "mom": by_moments,
        "lmom": by_l_moments,
    }

    def hazard(self, values: FloatArray, parameters: FloatArray) -> FloatArray:
        return hazard_of_variate((values - parameters[0]) / parameters[1])

    def level(self, hazard: FloatArray, parameters: FloatArray) -> FloatArray:
        return np.asarray(parameters[0] + parameters[1] * variate_of_hazard(hazard))

    def log_density(self, values: FloatArray, parameters: FloatArray) -> FloatArray:
        variate = (values - parameters[0]) / parameters[1]
        return np.asarray(-np.log(parameters[1]) - variate - np.exp(-variate))
