"""What a distribution must offer to be fitted, given intervals, tested and drawn.

Parameters are arrays whose first axis is (location, scale, shape); the other axes broadcast
against the values. Probabilities travel as the cumulative hazard, -ln P(X > x), which keeps its
precision far into the tail and is standard exponential for a value drawn from the distribution.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import ClassVar

import numpy as np

from pipeline.core.arrays import FloatArray

PARAMETER_NAMES = ("location", "scale", "shape")
METHODS = ("mle", "mom", "lmom")
"""Maximum likelihood, moments and L-moments."""

# Below -0.5 maximum likelihood loses its usual properties; above 0.5 the variance is infinite.
SHAPE_LIMIT = 0.5

Estimator = Callable[[FloatArray], FloatArray]
"""From samples (m, n), each in rising order, to parameters (3, m); NaN where there is no fit."""


class Distribution(ABC):
    """A family of distributions. Its title is in the catalogue, under `distribution.<name>`."""

    name: ClassVar[str]
    estimators: ClassVar[Mapping[str, Estimator]]
    free: ClassVar[tuple[str, ...]]
    """The parameters that are estimated."""
    samples: ClassVar[tuple[str, ...]] = ("maxima", "pot")
    """The kinds of sample that it can be fitted to."""
    of_excesses: ClassVar[bool] = False
    """Whether it describes the excess of a peak over the threshold, with location 0."""
    has_tail_shape: ClassVar[bool] = False
    """Whether `shape` is Coles's, bounded by SHAPE_LIMIT. Such a family has no exact pivot."""
    allows_zero: ClassVar[bool] = True

    @abstractmethod
    def hazard(self, values: FloatArray, parameters: FloatArray) -> FloatArray:
        """-ln P(X > value): 0 below the support and infinite above it."""

    @abstractmethod
    def level(self, hazard: FloatArray, parameters: FloatArray) -> FloatArray:
        """The inverse of `hazard`."""

    @abstractmethod
    def log_density(self, values: FloatArray, parameters: FloatArray) -> FloatArray:
        """Minus infinity outside the support."""

    def moved(self, parameters: FloatArray, steps: FloatArray) -> FloatArray:
        """Parameters after three steps that have no unit, so that data of any size fit alike."""
        location, scale, shape = parameters
        return np.array([location + scale * steps[0], scale * np.exp(steps[1]), shape + steps[2]])

    def steps_between(self, start: FloatArray, end: FloatArray) -> FloatArray:
        """The inverse of `moved`."""
        return np.array(
            [(end[0] - start[0]) / start[1], np.log(end[1] / start[1]), end[2] - start[2]]
        )

    @property
    def free_indices(self) -> list[int]:
        """Where the estimated parameters stand among the three."""
        return [PARAMETER_NAMES.index(name) for name in self.free]


def by_method(*estimators: Estimator) -> Mapping[str, Estimator]:
    """A family's estimators, given in the order of METHODS."""
    return dict(zip(METHODS, estimators, strict=True))


def as_parameters(
    location: FloatArray | float, scale: FloatArray, shape: FloatArray | float = 0.0
) -> FloatArray:
    """The three stacked along a first axis, each in the shape of `scale`."""
    parameters = np.empty((3, *scale.shape))
    parameters[0], parameters[1], parameters[2] = location, scale, shape
    return parameters


def off_zero(shape: FloatArray, least: float = 1e-12) -> FloatArray:
    """Formulas that divide by the shape hold in the limit; this keeps them just beside it."""
    return np.where(np.abs(shape) < least, least, shape)


def reduced(values: FloatArray, parameters: FloatArray) -> FloatArray:
    """ln(1 + shape z) / shape, which turns a GEV into a Gumbel and a GPD into an exponential.

    Coles (2001), equation 6.6, with z = (value - location) / scale.

    >>> float(reduced(np.array(24.0), np.array([20, 2, 0.5])).round(4))  # 2 ln 2
    1.3863
    """
    location, scale, shape = parameters
    shape = off_zero(shape)
    with np.errstate(divide="ignore"):
        return np.asarray(np.log1p(np.maximum((values - location) * (shape / scale), -1)) / shape)


def from_reduced(variate: FloatArray, parameters: FloatArray) -> FloatArray:
    """The inverse of `reduced`.

    >>> float(from_reduced(2 * np.log(2), np.array([20, 2, 0.5])).round(4))
    24.0
    """
    location, scale, shape = parameters
    shape = off_zero(shape)
    return np.asarray(np.expm1(shape * variate) * (scale / shape) + location)
