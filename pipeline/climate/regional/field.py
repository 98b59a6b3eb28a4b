"""The national field of the 50-year basic wind speed."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress
from operator import attrgetter

import numpy as np
from scipy.special import ndtr

from pipeline.climate.regional.footing import Footing, common_footing
from pipeline.climate.regional.kriging import Kriging, Points
from pipeline.climate.regional.network import Network, StationWind
from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.core.estimates import Z_95, Estimate
from pipeline.core.notices import Notice
from pipeline.geography.country import Geography, distances_m
from pipeline.geography.outline import to_rd
from pipeline.geography.wind_area import station_position_m

FEWEST_STATIONS = 3
_SPARSE_NETWORK = 15
_FAR_FROM_A_STATION_M = 50_000
_REACH_M = 250_000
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
        return ndtr((self.log_m_s - np.log(speed_m_s)) / self.sd)

    def typical(self) -> Estimate:
        """The average speed with the average interval; of one speed, that speed."""
        return _estimate(float(self.log_m_s.mean()), float(self.sd.mean()))


@dataclass(frozen=True)
class Field:
    """`shared_sd` is the relative error that all places have in common."""

    stations: tuple[StationWind, ...]
    points: Points
    footing: Footing
    station_speeds: LogNormal
    shared_sd: float
    kriging: Kriging
    geography: Geography
    notices: tuple[Notice, ...]

    def at(self, latitude: float, longitude: float) -> Estimate:
        """The 50-year basic wind speed at one place, in m/s."""
        return self.over(locate(self.geography, to_rd([latitude], [longitude]))).typical()

    def notices_at(self, latitude: float, longitude: float) -> tuple[Notice, ...]:
        """The field's own notices, and one more if the place is far from every station."""
        offsets_m = self.points.positions_m - to_rd(latitude, longitude)
        nearest_m = np.linalg.norm(offsets_m, axis=1).min()
        far = Notice("far-from-stations", distance_km=nearest_m / 1000)
        return (*self.notices, far) if nearest_m > _FAR_FROM_A_STATION_M else self.notices

    def station_level(self, number: int) -> Estimate | None:
        """A station's own speed on the common footing, which owes nothing to the kriging."""
        own = np.array([wind.station.number == number for wind in self.stations])
        return self.station_speeds[own].typical() if own.any() else None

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


def build_field(
    network: Network,
    geography: Geography,
    maxima_of: Callable[[StationWind], FloatArray] = attrgetter("basic_m_s"),
) -> Field:
    """From every usable station in or near the country. `maxima_of` picks the height reading."""
    stations = placed_stations(network, geography)
    if len(stations) < FEWEST_STATIONS:
        raise InputError(
            f"A wind field needs {FEWEST_STATIONS} stations with a position and ten or more years "
            f"that can be corrected for exposure; the store has {len(stations)}. "
            "Add stations with `windmark run` or `windmark ingest`."
        )
    footing = common_footing([(wind.years, maxima_of(wind)) for wind in stations])
    own_sds = np.hypot(footing.own_sds, [wind.correction_sd for wind in stations])
    shared_sd = math.hypot(footing.shared_sd, network.shared_sd)
    points = locate(geography, _positions_m(stations))
    log_m_s = np.log(footing.levels_m_s)
    speeds = LogNormal(log_m_s, np.hypot(own_sds, shared_sd))
    kriging = Kriging(points, log_m_s, own_sds)
    sparse = Notice("sparse-field", count=len(stations))
    notices = (sparse,) if len(stations) < _SPARSE_NETWORK else ()
    return Field(stations, points, footing, speeds, shared_sd, kriging, geography, notices)


def placed_stations(network: Network, geography: Geography) -> tuple[StationWind, ...]:
    """The usable stations that have a position within reach of the country's storms."""
    known = [wind for wind in network.usable if station_position_m(wind.station) is not None]
    near = distances_m(geography.land, _positions_m(known)) <= _REACH_M
    return tuple(compress(known, near))


def _positions_m(stations: Sequence[StationWind]) -> FloatArray:
    return np.array([station_position_m(wind.station) for wind in stations]).reshape(-1, 2)


def locate(geography: Geography, positions_m: FloatArray) -> Points:
    """RD positions with the distances to water that the field's trend needs."""
    return Points(
        positions_m,
        distances_m(geography.open_water, positions_m),
        distances_m(geography.north_sea, positions_m),
    )


def _estimate(log_value: float, sd: float) -> Estimate:
    return Estimate(*(math.exp(log_value + side * Z_95 * sd) for side in (0, -1, 1)))


def _thinned(count: int) -> np.ndarray:
    return np.linspace(0, count - 1, min(count, _POINTS_IN_A_MEAN)).round().astype(int)
