"""A 50-year speed at any place, from the stations' pooled speeds. It needs no store or scipy."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from pipeline.climate.regional.kriging import Kriging, Points
from pipeline.core.arrays import FloatArray, IntArray
from pipeline.core.estimates import Z_95, Estimate
from pipeline.geography.country import Geography, distances_m
from pipeline.geography.outline import to_rd
from pipeline.geography.places import AREAS

_POINTS_IN_A_MEAN = 400


@dataclass(frozen=True)
class LogNormal:
    """One uncertain speed or many, as the mean and standard deviation of the logarithm."""

    log_m_s: FloatArray
    sd: FloatArray

    def __getitem__(self, rows: np.ndarray) -> "LogNormal":
        return LogNormal(self.log_m_s[rows], self.sd[rows])

    @property
    def median_m_s(self) -> FloatArray:
        """The best estimate of each speed."""
        return np.exp(self.log_m_s)

    @property
    def reach(self) -> FloatArray:
        """Half the width of the 95% interval, relative to the speed."""
        return np.sinh(Z_95 * self.sd)

    def probability_above(self, speed_m_s: float | FloatArray) -> FloatArray:
        """The chance that each true speed exceeds `speed_m_s`: Φ((μ − ln v) / σ).

        >>> speed = LogNormal(np.log([27.0]), np.array([0.05]))
        >>> speed.probability_above(27 * math.exp(0.05)).round(3).tolist()
        [0.159]
        """
        from scipy.special import ndtr

        return ndtr((self.log_m_s - np.log(speed_m_s)) / self.sd)

    def typical(self) -> Estimate:
        """The average speed with the average interval; of one speed, that speed."""
        return _estimate(float(self.log_m_s.mean()), float(self.sd.mean()))


@dataclass(frozen=True)
class SpeedField:
    """The pooled speeds of the stations at `points`, which is all that the field is fitted from.

    Errors are relative. `own_sds` are independent, and `shared_sd` is common to all places.
    `local_sd` is the part of a station's error that may be real wind, too local to be mapped.
    """

    points: Points
    levels_m_s: FloatArray
    own_sds: FloatArray
    shared_sd: float
    local_sd: float

    @cached_property
    def kriging(self) -> Kriging:
        """Of the logarithm; fitted when it is first needed."""
        return Kriging(self.points, np.log(self.levels_m_s), self.own_sds, self.local_sd)

    def station_level(self, row: int) -> Estimate:
        """A station's pooled speed, which owes nothing to the kriging.

        It is rounded to 0.1 m/s, so that every output has the same number, and a station's page
        stays as it is when new values elsewhere move it by less.
        """
        exact = _estimate(
            math.log(self.levels_m_s[row]), math.hypot(self.own_sds[row], self.shared_sd)
        )
        return Estimate(*(round(each, 1) for each in vars(exact).values()))

    def at(self, geography: Geography, latitude: float, longitude: float) -> Estimate:
        """The speed at one place, in m/s."""
        return self.over(locate(geography, to_rd([latitude], [longitude]))).typical()

    def over(self, points: Points) -> LogNormal:
        """The speed at each of many points."""
        log_m_s, sd = self.kriging.predict(points)
        return LogNormal(log_m_s, np.hypot(sd, self.shared_sd))

    def mean_over(self, points: Points) -> LogNormal:
        """The mean over a stretch of land, in which local errors partly cancel."""
        some = points[_thinned(len(points))]
        log_m_s, sd = self.kriging.combine(some, np.full(len(some), 1 / len(some)))
        return LogNormal(np.array([log_m_s]), np.hypot([sd], self.shared_sd))

    def ratio(self, points: Points, first: np.ndarray, second: np.ndarray) -> Estimate:
        """The mean over the `first` of the points to that over the `second`.

        The shared error drops out, so this is far sharper than either mean.
        """
        rows = [np.flatnonzero(part)[_thinned(int(part.sum()))] for part in (first, second)]
        counts = [len(part) for part in rows]
        shares = np.repeat([1 / counts[0], -1 / counts[1]], counts)
        return _estimate(*self.kriging.combine(points[np.concatenate(rows)], shares))

    def with_moved(self, moved: np.ndarray) -> "SpeedField":
        """Fitted anew, so that it may step around the `moved` stations too."""
        return replace(self, points=self.points.with_moved(moved))


def locate(geography: Geography, positions_m: FloatArray) -> Points:
    """RD positions with the distances to water and the wind areas that the field needs."""
    return Points(
        positions_m,
        distances_m(geography.open_water, positions_m),
        distances_m(geography.north_sea, positions_m),
        _zones(geography, positions_m),
    )


def _zones(geography: Geography, positions_m: FloatArray) -> IntArray:
    """Each position's place in AREAS; off the map, that of the nearest land."""
    shapes, zones = geography.area_shapes, np.full(len(positions_m), -1)
    for area, shape in shapes.items():
        zones[shapely.contains_xy(shape, *positions_m.T)] = AREAS.index(area)
    for row in np.flatnonzero(zones < 0):
        point = shapely.Point(positions_m[row])
        nearest = list(shapes)[np.argmin(shapely.distance(list(shapes.values()), point))]
        zones[row] = AREAS.index("I" if geography.is_in_area_i_waters(point) else nearest)
    return zones


def _estimate(log_value: float, sd: float) -> Estimate:
    return Estimate(*(math.exp(log_value + side * Z_95 * sd) for side in (0, -1, 1)))


def _thinned(count: int) -> np.ndarray:
    return np.linspace(0, count - 1, min(count, _POINTS_IN_A_MEAN)).round().astype(int)
