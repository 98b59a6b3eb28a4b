"""Gumbel on the square of the speed, the model behind c_prob of EN 1991-1-4 (4.2) with n = 0.5.

Location and scale are those of the square. Squares keep their sign, so the sliver of probability
that the model puts below zero needs no special case.
"""

import numpy as np

from pipeline.core.arrays import FloatArray
from pipeline.extremes.distributions.base import Estimator, by_method
from pipeline.extremes.distributions.gumbel import Gumbel


def _square(values: FloatArray) -> FloatArray:
    return values * np.abs(values)


def _on_squares(estimator: Estimator) -> Estimator:
    return lambda samples: estimator(_square(samples))


class GumbelSquared(Gumbel):
    """Its likelihood and levels are those of the speed, and its parameters those of the square."""

    name = "gumbel-squared"
    allows_zero = False
    estimators = by_method(*map(_on_squares, Gumbel.estimators.values()))

    def hazard(self, values: FloatArray, parameters: FloatArray) -> FloatArray:
        return super().hazard(_square(values), parameters)

    def level(self, hazard: FloatArray, parameters: FloatArray) -> FloatArray:
        square = super().level(hazard, parameters)
        return np.copysign(np.sqrt(np.abs(square)), square)

    def log_density(self, values: FloatArray, parameters: FloatArray) -> FloatArray:
        """Of the speed itself, so that its likelihood compares with the other models'."""
        of_square = super().log_density(_square(values), parameters)
        return np.asarray(of_square + np.log(2 * np.abs(values)))
