"""Bayesian kriging (Handcock and Stein 1993) of a logarithm, with distances to water as trend.

A few dozen stations cannot pin down a variogram. So every combination of the settings below is
fitted, and the results are averaged by their marginal likelihood. The doubt about the variogram
then ends up in the interval, and no optimiser can go astray.

A smooth field reads low in a small windy zone, and would find fault with a map that is right. So
half of the models may step at the borders of zones, up or down, and the stations decide.
"""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from pipeline.core.arrays import FloatArray, IntArray

_BLOCK_POINTS = 2000
_RANGES_M = (20e3, 40e3, 80e3, 160e3)
_CACHED_ROWS = 32
_SHORE_DECAYS_M = (3e3, 10e3, 30e3)
# A stiffer field could not follow a windy region whose borders no map shows.
_FIELD_SDS = (0.04, 0.08, 0.16)
_NUGGET_SDS = (0.0, 0.02, 0.04, 0.08)
# Of the mean, the rise at the shore of open water, and the change per 100 km from the sea.
_TREND_PRIOR_SDS = np.array([1.0, 0.15, 0.15])
# Of each zone's own level. The difference between two is then about a wind area's step.
_STEP_SDS = (0.0, 0.07)
# The three wind areas are 0 to 2. This one is for land that a proposal moves.
MOVED_ZONE = 3


@dataclass(frozen=True)
class Points:
    """RD positions, one to a row, with their distances to water and their zones."""

    positions_m: FloatArray
    to_open_water_m: FloatArray
    to_north_sea_m: FloatArray
    zones: IntArray

    def __getitem__(self, rows: np.ndarray) -> "Points":
        return Points(*(column[rows] for column in vars(self).values()))

    def __len__(self) -> int:
        return len(self.positions_m)

    def to_shore_m(self, along: str) -> FloatArray:
        """The distances to "north-sea" or to "open-water"."""
        return self.to_north_sea_m if along == "north-sea" else self.to_open_water_m

    def with_moved(self, moved: np.ndarray) -> "Points":
        """The same points, with the `moved` ones in a zone of their own."""
        return replace(self, zones=np.where(moved, MOVED_ZONE, self.zones))

    def trend(self, shore_decay_m: float) -> FloatArray:
        """The trend's terms, each scaled to a coefficient of unit variance, and then the zones."""
        shore = np.exp(-self.to_open_water_m / shore_decay_m)
        terms = np.column_stack([np.ones(len(self)), shore, self.to_north_sea_m / 100e3])
        return np.hstack([terms * _TREND_PRIOR_SDS, np.eye(MOVED_ZONE + 1)[self.zones]])


@dataclass(frozen=True)
class _Model:
    range_m: float
    shore_decay_m: float
    field_sd: float
    nugget_sd: float
    term_variances: FloatArray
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
    """Of `values` at `points`, each with a known independent error.

    `local_sd` is the part of that error which may be real wind, and so applies at any other place.
    """

    def __init__(
        self, points: Points, values: FloatArray, error_sds: FloatArray, local_sd: float = 0
    ) -> None:
        self._points = points
        self._centre = float(values.mean())
        self._values = values - self._centre
        self._models = list(self._fit(error_sds))
        weights = _weights(np.array([model.log_likelihood for model in self._models]))
        self._families = list(self._gather(weights))
        # Scatter beyond the stations' known errors may be real wind, too local to be mapped.
        nuggets = [model.nugget_sd**2 for model in self._models]
        self._nugget_variance = float(weights @ nuggets) + local_sd**2

    def predict(self, points: Points) -> tuple[FloatArray, FloatArray]:
        """The field's mean and standard deviation, without a station's known error."""
        mean, second = np.zeros(len(points)), np.zeros(len(points))
        # In blocks: all the country's cells at once would take 2 MB for each station.
        for first in range(0, len(points), _BLOCK_POINTS):
            rows = np.arange(first, min(first + _BLOCK_POINTS, len(points)))
            for family, basis in self._bases(points[rows]):
                mean[rows] += basis @ family.linear
                spread = np.einsum("ij,ij->i", basis @ family.quadratic, basis)
                second[rows] += family.field_variance + spread
        return self._centre + mean, np.sqrt(second - mean**2 + self._nugget_variance)

    def combine(self, points: Points, shares: FloatArray) -> tuple[float, float]:
        """Mean and standard deviation of a weighted sum of the field, such as an area's mean."""
        within = _variances_of_sum(points, shares)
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
        weights = _weights(evidence - own_evidence)
        miss = (weights * misses).sum(axis=0)
        variance = (weights * (variances + (misses - miss) ** 2)).sum(axis=0)
        return self._centre + self._values - miss, np.sqrt(variance)

    def _fit(self, error_sds: FloatArray) -> Iterator[_Model]:
        for range_m, decay_m in itertools.product(_RANGES_M, _SHORE_DECAYS_M):
            correlation = _matern(_distances_m(self._points, self._points), range_m)
            trend = self._points.trend(decay_m)
            settings = itertools.product(_FIELD_SDS, _NUGGET_SDS, _STEP_SDS)
            for field_sd, nugget_sd, step_sd in settings:
                terms = np.repeat([1, step_sd**2], [len(_TREND_PRIOR_SDS), MOVED_ZONE + 1])
                errors = np.diag(error_sds**2 + nugget_sd**2 + 1e-8)
                covariance = field_sd**2 * correlation + trend * terms @ trend.T + errors
                precision = np.linalg.inv(covariance).astype(float)
                misfit = self._values @ precision @ self._values
                log_likelihood = -float(misfit + np.linalg.slogdet(covariance)[1]) / 2
                yield _Model(
                    range_m, decay_m, field_sd, nugget_sd, terms, precision, log_likelihood
                )

    def _gather(self, weights: FloatArray) -> Iterator[_Family]:
        count = len(self._points)
        for (range_m, decay_m), members in itertools.groupby(
            zip(weights, self._models, strict=True),
            lambda pair: (pair[1].range_m, pair[1].shore_decay_m),
        ):
            trend = self._points.trend(decay_m)
            size = count + trend.shape[1]
            variance, linear, quadratic = 0.0, np.zeros(size), np.zeros((size, size))
            for weight, model in members:
                trend_prior = np.diag(np.r_[np.zeros(count), model.term_variances])
                of_trend = (trend * model.term_variances).T
                to_covariances = np.vstack([model.field_sd**2 * np.eye(count), of_trend])
                mean = to_covariances @ model.precision @ self._values
                explained = to_covariances @ model.precision @ to_covariances.T
                variance += weight * model.field_sd**2
                linear += weight * mean
                quadratic += weight * (trend_prior - explained + np.outer(mean, mean))
            yield _Family(range_m, decay_m, variance, linear, quadratic)

    def _bases(self, points: Points) -> Iterator[tuple[_Family, FloatArray]]:
        trend = cache(points.trend)
        for range_m, families in itertools.groupby(self._families, lambda each: each.range_m):
            correlation = _matern(_distances_m(points, self._points), range_m)
            for family in families:
                yield family, np.concatenate([correlation, trend(family.shore_decay_m)], axis=1)


def _weights(log_likelihoods: FloatArray) -> FloatArray:
    """Along the first axis. Importing scipy for this would double the time of a single answer."""
    likelihoods = np.exp(log_likelihoods - log_likelihoods.max(axis=0))
    return np.asarray(likelihoods / likelihoods.sum(axis=0), dtype=float)


def _variances_of_sum(points: Points, shares: FloatArray) -> dict[float, float]:
    """Of the weighted sum of a field of variance 1, for each range."""
    variances = dict.fromkeys(_RANGES_M, 0.0)
    # A few rows at a time stay in the processor's cache, and each pair is taken once.
    for first in range(0, len(points), _CACHED_ROWS):
        onward = np.arange(first, len(points))
        rows = onward[:_CACHED_ROWS]
        distances_m = _distances_m(points[rows], points[onward])
        counted = np.where(onward > rows[-1], 2, 1) * shares[onward]
        for range_m in _RANGES_M:
            variances[range_m] += float(shares[rows] @ _matern(distances_m, range_m) @ counted)
    return variances


def _distances_m(first: Points, second: Points) -> FloatArray:
    east_m, north_m = map(np.subtract.outer, first.positions_m.T, second.positions_m.T)
    return np.asarray(np.sqrt(east_m**2 + north_m**2), dtype=float)


def _matern(distances_m: FloatArray, range_m: float) -> FloatArray:
    """Matérn's correlation of smoothness 3/2, Rasmussen and Williams (2006), equation 4.17.

    `range_m` is their length scale. At that distance it is (1 + √3) exp(−√3):

    >>> _matern(np.array([0, 20e3]), range_m=20e3).round(3).tolist()
    [1.0, 0.483]
    """
    scaled = distances_m * (math.sqrt(3) / range_m)
    return np.asarray((1 + scaled) * np.exp(-scaled), dtype=float)
