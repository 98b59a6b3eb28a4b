"""The wind over height, EN 1991-1-4:2005, section 4, with the values that the EN recommends."""

import math
from dataclasses import dataclass

import numpy as np

from pipeline.core.arrays import FloatArray

MAX_HEIGHT_M = 200.0
RECOMMENDED_SHAPE = 0.2
# Yearly exceedance probability of the wind that comes once a year on average.
ONE_YEAR_PROBABILITY = 1 - math.exp(-1)


@dataclass(frozen=True)
class Terrain:
    """The roughness length z_0, and the height z_min under which the profile is constant."""

    roughness_m: float
    min_height_m: float

    @property
    def factor(self) -> float:
        """k_r, EN 1991-1-4:2005, (4.5).

        >>> Terrain(roughness_m=0.05, min_height_m=2).factor
        0.19
        """
        return 0.19 * math.pow(self.roughness_m / 0.05, 0.07)


# EN 1991-1-4 table 4.1.
RECOMMENDED_TERRAINS = {
    "0": Terrain(0.003, 1),
    "I": Terrain(0.01, 1),
    "II": Terrain(0.05, 2),
    "III": Terrain(0.3, 5),
    "IV": Terrain(1.0, 10),
}


def probability_factor(yearly_probability: float, shape: float) -> float:
    """c_prob for the shape parameter K and n = 0.5, EN 1991-1-4:2005, (4.2).

    It is the speed with this yearly probability of being exceeded, over the 50-year speed.

    >>> round(probability_factor(1 / 100, shape=0.2), 2)
    1.04
    """
    wanted = 1 - shape * math.log(-math.log1p(-yearly_probability))
    return math.sqrt(wanted / (1 - shape * math.log(-math.log1p(-0.02))))


def roughness_factor(height_m: FloatArray | float, terrain: Terrain) -> FloatArray:
    """c_r(z), EN 1991-1-4:2005, (4.4).

    It is the mean speed at a height above the ground, over the basic speed.

    >>> print(roughness_factor(10, RECOMMENDED_TERRAINS["II"]).round(3))
    1.007
    """
    return terrain.factor * _logarithm(height_m, terrain)


def turbulence_intensity(
    height_m: FloatArray | float, terrain: Terrain, c_o: FloatArray | float = 1.0
) -> FloatArray:
    """I_v(z) with k_I = 1, EN 1991-1-4:2005, (4.7).

    `c_o` is the orography factor at the same height.

    >>> print(turbulence_intensity(10, RECOMMENDED_TERRAINS["II"]).round(3))
    0.189
    """
    return 1 / (c_o * _logarithm(height_m, terrain))


def _logarithm(height_m: FloatArray | float, terrain: Terrain) -> FloatArray:
    return np.asarray(np.log(np.maximum(height_m, terrain.min_height_m) / terrain.roughness_m))
