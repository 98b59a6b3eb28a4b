"""Generalised extreme value, with the sign of Coles (2001): a positive shape is a heavy tail."""

from functools import cache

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
from pipeline.extremes.distributions.gumbel import hazard_of_variate, variate_of_hazard
from pipeline.extremes.distributions.moments import (
    gamma,
    l_moments,
    l_moments_at_once,
    mean_and_deviation,
)
from pipeline.extremes.fitting.newton import Derivatives, maximise

_BOUNDS = np.array([[-np.inf, -np.inf, -SHAPE_LIMIT], [np.inf, np.inf, SHAPE_LIMIT]])


@cache
def _skewness_table() -> tuple[FloatArray, FloatArray]:
    """Skewness against shape. It is infinite from a shape of 1/3, and 0/0 at a shape of 0."""
    shape = np.concatenate([np.linspace(-SHAPE_LIMIT, -0.001, 500), np.linspace(0.001, 0.333, 333)])
    first, second, third = (gamma(1 - order * shape) for order in (1, 2, 3))
    skewness = (third - 3 * first * second + 2 * first**3) / (second - first**2) ** 1.5
    return np.sign(shape) * skewness, shape


@cache
def _l_skewness_table() -> tuple[FloatArray, FloatArray]:
    shape = np.linspace(-SHAPE_LIMIT, SHAPE_LIMIT, 2000)
    return 2 * (3**shape - 1) / (2**shape - 1) - 3, shape


def _with_mean(mean: FloatArray, scale: FloatArray, shape: FloatArray) -> FloatArray:
    return as_parameters(mean - scale * (gamma(1 - shape) - 1) / shape, scale, shape)


def _of_l_moments(moments: FloatArray) -> FloatArray:
    mean, l_scale, l_skewness = moments
    shape = off_zero(np.interp(l_skewness, *_l_skewness_table()), 1e-7)
    return _with_mean(mean, l_scale * shape / ((2**shape - 1) * gamma(1 - shape)), shape)


def by_moments(samples: FloatArray) -> FloatArray:
    """Match mean, deviation and skewness; Hosking, Wallis and Wood (1985) give the moments.

    >>> by_moments(np.array([[20.0, 21, 22, 24, 28]])).round(2).ravel().tolist()
    [21.77, 2.38, -0.06]
    """
    mean, deviation = mean_and_deviation(samples)
    standard = (samples - mean[:, None]) / deviation[:, None]
    skewness = np.vecdot(standard * standard, standard) / samples.shape[1]
    shape = off_zero(np.interp(skewness, *_skewness_table()), 1e-5)
    spread = np.sqrt(gamma(1 - 2 * shape) - gamma(1 - shape) ** 2) / np.abs(shape)
    return _with_mean(mean, deviation / spread, shape)


def by_l_moments(samples: FloatArray) -> FloatArray:
    """Hosking (1990), table 2, with the shape solved from the L-skewness and its sign reversed.

    >>> by_l_moments(np.array([[20.0, 21, 22, 24, 28]])).round(2).ravel().tolist()
    [21.12, 1.94, 0.29]
    """
    return _of_l_moments(l_moments(samples))


def by_likelihood(samples: FloatArray) -> FloatArray:
    """Coles (2001), 3.3.2: Newton's method from the L-moment fit, in units of that fit.

    >>> by_likelihood(np.array([[18.0, 20, 21, 22, 23, 24, 28]])).round(2).ravel().tolist()
    [21.01, 2.55, -0.09]
    """
    origin, unit, shape = _of_l_moments(l_moments_at_once(samples))
    scaled = (samples - origin[:, None]) / unit[:, None]
    # The start must hold every value well within its support.
    start = np.zeros((3, len(samples)))
    start[2] = np.clip(shape, -0.85 / np.abs(scaled[:, -1]), 0.7 / np.abs(scaled[:, 0]))
    location, log_scale, shape = maximise(
        lambda point, rows: _log_likelihood(point, scaled[rows]), start, _BOUNDS
    )
    return as_parameters(origin + unit * location, unit * np.exp(log_scale), shape)


def _log_likelihood(point: FloatArray, samples: FloatArray) -> Derivatives:
    """With its derivatives to location, ln scale and shape.

    A value adds -ln scale - (1 + shape) w - exp(-w), with w = ln(1 + shape z) / shape. The
    derivatives of w are -u / scale, -v and q, with u = 1 / (1 + shape z), v = z u and
    q = (v - w) / shape.
    """
    size, dot = samples.shape[1], np.vecdot
    rate, shape = np.exp(-point[1]), off_zero(point[2], 1e-6)
    column, inverse = shape[:, None], 1 / shape[:, None]
    z = (samples - point[0][:, None]) * rate[:, None]
    u = column * z
    w = np.log1p(u) * inverse
    u = 1 / (1 + u)
    v = z * u
    q = (v - w) * inverse
    tail = np.exp(-w)
    pull = tail - (1 + column)
    sum_u, sum_v, sum_w, sum_q, sum_tail = (np.einsum("mn->m", each) for each in (u, v, w, q, tail))
    pull_u, pull_v, tail_u, tail_v = pull * u, pull * v, tail * u, tail * v
    pull_uu, pull_uv, pull_vv, pull_q = dot(pull_u, u), dot(pull_u, v), dot(pull_v, v), dot(pull, q)

    value = -size * point[1] - (1 + shape) * sum_w - sum_tail
    gradient = np.array([-rate * dot(pull, u), -size - dot(pull, v), pull_q - sum_w])
    hessian = np.empty((3, 3, len(samples)))
    hessian[0, 0] = -(rate**2) * (shape * pull_uu + dot(tail_u, u))
    hessian[1, 1] = pull_uv - dot(tail_v, v)
    hessian[2, 2] = -(pull_vv + 2 * pull_q) / shape - dot(tail * q, q) - 2 * sum_q
    hessian[0, 1] = hessian[1, 0] = rate * (pull_uu - dot(tail_u, v))
    hessian[0, 2] = hessian[2, 0] = rate * (pull_uv + dot(tail_u, q) + sum_u)
    hessian[1, 2] = hessian[2, 1] = pull_vv + dot(tail_v, q) + sum_v
    return value, gradient, hessian


class GeneralisedExtremeValue(Distribution):
    """Coles (2001), equation 3.2."""

    name = "gev"
    free = ("location", "scale", "shape")
    # On peaks it would mistake the cut at the threshold for a very heavy tail.
    samples = ("maxima",)
    has_tail_shape = True
    estimators = by_method(by_likelihood, by_moments, by_l_moments)

    def hazard(self, values: FloatArray, parameters: FloatArray) -> FloatArray:
        return hazard_of_variate(reduced(values, parameters))

    def level(self, hazard: FloatArray, parameters: FloatArray) -> FloatArray:
        return from_reduced(variate_of_hazard(hazard), parameters)

    def log_density(self, values: FloatArray, parameters: FloatArray) -> FloatArray:
        variate = reduced(values, parameters)
        with np.errstate(over="ignore", invalid="ignore"):
            inside = -np.log(parameters[1]) - (1 + parameters[2]) * variate - np.exp(-variate)
        return np.where(np.isfinite(variate), inside, -np.inf)
