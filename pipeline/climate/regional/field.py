"""The national fields of the 50-year basic wind speed and of the 50-year gust."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np
from shapely import Point

from pipeline.climate.regional.footing import Footing, common_footing
from pipeline.climate.regional.kriging import Points
from pipeline.climate.regional.network import Network, StationWind
from pipeline.climate.regional.speed_field import SpeedField, locate
from pipeline.climate.station import exposure
from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.core.estimates import Estimate
from pipeline.core.notices import Notice, Phrase
from pipeline.geography.country import Geography
from pipeline.geography.wind_area import station_position_m

FEWEST_STATIONS = 3
SPARSE_NETWORK = 15
_REACH_M = 250_000


@dataclass(frozen=True)
class Field:
    """`basic` has a row for each of the `stations`, and `gust` for each of the `gust_numbers`.

    Both are at 10 m over z0 = 0.05 m. There is no `gust` if too few stations have gusts.
    """

    stations: tuple[StationWind, ...]
    footing: Footing
    basic: SpeedField
    gust: SpeedField | None
    gust_numbers: tuple[int, ...]
    geography: Geography
    notices: tuple[Notice, ...]

    @property
    def points(self) -> Points:
        """Where the stations stand."""
        return self.basic.points

    @property
    def numbers(self) -> list[int]:
        """Of the stations, in their order."""
        return [wind.station.number for wind in self.stations]

    def station_level(self, number: int) -> Estimate | None:
        """A station's pooled basic wind speed; None for one that is not in the field."""
        numbers = self.numbers
        return self.basic.station_level(numbers.index(number)) if number in numbers else None

    def station_gust(self, number: int) -> Estimate | None:
        """A station's pooled gust; None for one that is not in the field of gusts."""
        if self.gust is None or number not in self.gust_numbers:
            return None
        return self.gust.station_level(self.gust_numbers.index(number))


def build_field(
    network: Network,
    geography: Geography,
    reading: Callable[[StationWind], FloatArray] | None = None,
) -> Field:
    """From the usable stations in or near the country.

    `reading` picks the maxima under another reading of the heights, which has no gusts.
    """
    stations = placed_stations(network, geography)
    if len(stations) < FEWEST_STATIONS:
        raise InputError(
            f"A wind field needs {FEWEST_STATIONS} stations with a position and ten or more years "
            f"that can be corrected for exposure; the store has {len(stations)}. "
            "Add stations with `windmark run` or `windmark ingest`. An own mast counts only with "
            "in_field = true in windmark.toml."
        )
    points = locate(geography, _positions_m(stations))
    footing = common_footing([(w.years, reading(w) if reading else w.basic_m_s) for w in stations])
    sds = [wind.correction_sd for wind in stations]
    basic = pooled_field(points, footing, sds, network.shared_sd, exposure.STATION_SD)

    has_gusts = np.array([len(wind.gust_m_s) > 0 and reading is None for wind in stations])
    gusty, gust = list(compress(stations, has_gusts)), None
    if len(gusty) >= FEWEST_STATIONS:
        gust = pooled_field(
            points[has_gusts],
            common_footing([(wind.gust_years, wind.gust_m_s) for wind in gusty]),
            [wind.gust_sd for wind in gusty],
            exposure.GUST_SHARED_SD,
            exposure.GUST_STATION_SD,
        )
    sparse = Notice("sparse-field", count=len(stations))
    notices = [sparse] if len(stations) < SPARSE_NETWORK else []
    if masts := [wind.station.name for wind in stations if wind.station.own_mast]:
        notices.append(Notice("own-masts-in-field", stations=masts))
    gust_numbers = tuple(wind.station.number for wind in gusty)
    return Field(stations, footing, basic, gust, gust_numbers, geography, tuple(notices))


def placed_stations(network: Network, geography: Geography) -> tuple[StationWind, ...]:
    """The stations that are admitted, and have a position within reach of the country's storms."""
    return tuple(wind for wind in network.usable if why_not_placed(wind, geography) is None)


def why_not_placed(wind: StationWind, geography: Geography) -> Phrase | None:
    """What keeps a usable station out of the field."""
    if not wind.in_field:
        return Phrase("unusable.own-mast" if wind.station.own_mast else "unusable.set-aside")
    position_m = station_position_m(wind.station)
    if position_m is None or geography.land.distance(Point(position_m)) > _REACH_M:
        return Phrase("unusable.no-position")
    return None


def pooled_field(
    points: Points, footing: Footing, correction_sds: list[float], shared_sd: float, local_sd: float
) -> SpeedField:
    """The footing's levels with its errors and those of the correction, added in quadrature."""
    own_sds = np.hypot(footing.own_sds, correction_sds)
    shared_sd = math.hypot(footing.shared_sd, footing.tail_sd, shared_sd)
    return SpeedField(points, footing.levels_m_s, own_sds, shared_sd, local_sd)


def _positions_m(stations: Sequence[StationWind]) -> FloatArray:
    return np.array([station_position_m(wind.station) for wind in stations]).reshape(-1, 2)
