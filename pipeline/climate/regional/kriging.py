"""Bayesian kriging (Handcock and Stein 1993) of a logarithm, with distances to water as trend.

A few dozen stations cannot pin down a variogram. So every combination of the settings below is
fitted, and the results are averaged by their marginal likelihood. The doubt about the variogram
then ends up in the interval, and no optimiser can go astray.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist
from scipy.special import softmax

from pipeline.core.arrays import FloatArray

_RANGES_M = (20e3, 40e3, 80e3, 160e3)
_SHORE_DECAYS_M = (3e3, 10e3, 30e3)
# A stiffer field could not follow a difference the size of a wind area's step, and in
# simulations it then finds fault with a map that is right.
_FIELD_SDS = (0.04, 0.08, 0.16)
_NUGGET_SDS = (0.0, 0.02, 0.04, 0.08)
# Of the mean, the rise at the shore of open water, and the change per 100 km from the sea.
_TREND_PRIOR_SDS = np.array([1.0, 0.15, 0.15])


@dataclass(frozen=True)
class Points:
    """RD positions, one to a row, with their distances to water."""

    positions_m: FloatArray
    to_open_water_m: FloatArray
    to_north_sea_m: FloatArray

    def __getitem__(self, rows: np.ndarray) -> "Points":
        return Points(self.positions_m[rows], self.to_open_water_m[rows], self.to_north_sea_m[rows])

    def __len__(self) -> int:
        return len(self.positions_m)

    def to_shore_m(self, along: str) -> FloatArray:
        """The distances to "north-sea" or to "open-water"."""
        return self.to_north_sea_m if along == "north-sea" else self.to_open_water_m

    def trend(self, shore_decay_m: float) -> FloatArray:
        """The trend's terms, each scaled to a coefficient of unit variance."""
        shore = np.exp(-self.to_open_water_m / shore_decay_m)
        terms = np.column_stack([np.ones(len(self)), shore, self.to_north_sea_m / 100e3])
        return np.asarray(terms * _TREND_PRIOR_SDS, dtype=float)


@dataclass(frozen=True)
class _Model:
    range_m: float
    shore_decay_m: float
    field_sd: float
    nugget_sd: float
    precision: FloatArray
    log_likelihood: float


@dataclass(frozen=True)
class _Family:
    """The models of one range and decay, summed by their weights.

    They all predict from the same basis: a place's correlations with the stations and its trend
    terms. The mean is linear in it and the second moment quadratic, so a map of the country
    costs one product for each family and not one for each model.
    """

    range_m: float
    shore_decay_m: float
    field_variance: float
    linear: FloatArray
    quadratic: FloatArray


class Kriging:
    """Of `values` at `points`, each with a known independent error."""

    def __init__(self, points: Points, values: FloatArray, error_sds: FloatArray) -> None:
        self._points = points
        self._centre = float(values.mean())
        self._values = values - self._centre
        self._models = list(self._fit(error_sds))
        weights = softmax([model.log_likelihood for model in self._models])
        self._families = list(self._gather(weights))
        # Scatter beyond the stations' known errors may be real wind, too local to be mapped.
        self._nugget_variance = float(weights @ [model.nugget_sd**2 for model in self._models])

    def predict(self, points: Points) -> tuple[FloatArray, FloatArray]:
        """The field's mean and standard deviation, without a station's known error."""
        mean, second = np.zeros(len(points)), np.zeros(len(points))
        for family, basis in self._bases(points):
            mean += basis @ family.linear
            second += family.field_variance + np.einsum("ij,ij->i", basis @ family.quadratic, basis)
        return self._centre + mean, np.sqrt(second - mean**2 + self._nugget_variance)

    def combine(self, points: Points, shares: FloatArray) -> tuple[float, float]:
        """Mean and standard deviation of a weighted sum of the field, such as an area's mean."""
        within = {
            each: float(shares @ _matern(points, points, each) @ shares) for each in _RANGES_M
        }
        mean, second = 0.0, self._nugget_variance * float(shares @ shares)
        for family, basis in self._bases(points):
            summed = shares @ basis
            mean += float(summed @ family.linear)
            second += family.field_variance * within[family.range_m]
            second += float(summed @ family.quadratic @ summed)
        return float(self._centre * shares.sum() + mean), math.sqrt(max(second - mean**2, 0))

    def leave_one_out(self) -> tuple[FloatArray, FloatArray]:
        """Each station as the others predict it, and the standard deviation of the miss.

        In closed form (Rasmussen and Williams 2006, section 5.4.2). The station has no say in
        the weights of the models either.
        """
        variances = np.array([1 / np.diag(model.precision) for model in self._models])
        misses = variances * np.array([model.precision @ self._values for model in self._models])
        own_evidence = -(misses**2 / variances + np.log(variances)) / 2
        evidence = np.array([[model.log_likelihood] for model in self._models])
        weights = softmax(evidence - own_evidence, axis=0)
        miss = (weights * misses).sum(axis=0)
        variance = (weights * (variances + (misses - miss) ** 2)).sum(axis=0)
        return self._centre + self._values - miss, np.sqrt(variance)

    def _fit(self, error_sds: FloatArray) -> Iterator[_Model]:
        for range_m, decay_m in itertools.product(_RANGES_M, _SHORE_DECAYS_M):
            correlation = _matern(self._points, self._points, range_m)
            trend = self._points.trend(decay_m)
            for field_sd, nugget_sd in itertools.product(_FIELD_SDS, _NUGGET_SDS):
                errors = np.diag(error_sds**2 + nugget_sd**2 + 1e-8)
                covariance = field_sd**2 * correlation + trend @ trend.T + errors
                precision = np.linalg.inv(covariance).astype(float)
                misfit = self._values @ precision @ self._values
                log_likelihood = -float(misfit + np.linalg.slogdet(covariance)[1]) / 2
                yield _Model(range_m, decay_m, field_sd, nugget_sd, precision, log_likelihood)

    def _gather(self, weights: FloatArray) -> Iterator[_Family]:
        count = len(self._points)
        for (range_m, decay_m), members in itertools.groupby(
            zip(weights, self._models, strict=True),
            lambda pair: (pair[1].range_m, pair[1].shore_decay_m),
        ):
            trend = self._points.trend(decay_m).T
            trend_prior = np.diag(np.r_[np.zeros(count), np.ones(len(trend))])
            variance, linear, quadratic = 0.0, np.zeros(len(trend_prior)), 0 * trend_prior
            for weight, model in members:
                to_covariances = np.vstack([model.field_sd**2 * np.eye(count), trend])
                mean = to_covariances @ model.precision @ self._values
                explained = to_covariances @ model.precision @ to_covariances.T
                variance += weight * model.field_sd**2
                linear += weight * mean
                quadratic += weight * (trend_prior - explained + np.outer(mean, mean))
            yield _Family(range_m, decay_m, variance, linear, quadratic)

    def _bases(self, points: Points) -> Iterator[tuple[_Family, FloatArray]]:
        for range_m, families in itertools.groupby(self._families, lambda each: each.range_m):
            correlation = _matern(points, self._points, range_m)
            for family in families:
                yield family, np.hstack([correlation, points.trend(family.shore_decay_m)])


def _matern(first: Points, second: Points, range_m: float) -> FloatArray:
    """Matérn's correlation of smoothness 3/2, Rasmussen and Williams (2006), equation 4.17.

    `range_m` is their length scale. At that distance it is (1 + √3) exp(−√3):

    >>> pair = Points(np.array([[0, 0], [20e3, 0]]), np.zeros(2), np.zeros(2))
    >>> _matern(pair, pair, range_m=20e3)[0].round(3).tolist()
    [1.0, 0.483]
    """
    scaled = math.sqrt(3) * cdist(first.positions_m, second.positions_m) / range_m
    return np.asarray((1 + scaled) * np.exp(-scaled), dtype=float)
