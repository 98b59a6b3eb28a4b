"""The area speeds and the strip width that meet a target of safety.

Safety is the probability that the true 50-year speed does not exceed the map's speed, at a spot
picked at random. A target of 0.5 asks for a best estimate; a higher one also covers the doubt about
the measurements.
"""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.optimize import brentq

from pipeline.climate.calibration.proposal import WIDEST_STRIP_KM, Shore
from pipeline.climate.calibration.score import MapLayout
from pipeline.climate.regional.field import Field
from pipeline.climate.regional.gust_pressure import GustPressure
from pipeline.climate.regional.kriging import Points
from pipeline.climate.regional.speed_field import LogNormal
from pipeline.core.estimates import Estimate
from pipeline.geography.places import AREAS


@dataclass(frozen=True)
class AreaFit:
    """`safety` is that of `code_m_s`; `best_m_s` holds the lowest speed for each target.

    `speed` and `gust` are means over the area's land.
    """

    area: str
    code_m_s: float
    land_km2: int
    speed: Estimate
    safety: float
    best_m_s: dict[float, float]
    gust: GustPressure | None

    @property
    def chance_above(self) -> float:
        """The chance that the area's true mean speed exceeds the map's."""
        return self.speed.chance_above(self.code_m_s)


@dataclass(frozen=True)
class AreaRatio:
    """The mean speed of one area over that of a calmer one, in which the shared error cancels."""

    area: str
    other: str
    code: float
    basic: Estimate
    gust: Estimate | None


@dataclass(frozen=True)
class CoastalBand:
    """The land from a kilometre nearer the shore than `outer_km` up to it."""

    outer_km: int
    speed: Estimate
    safety: float


@dataclass(frozen=True)
class StripFit:
    """A strip of `area` over the land of `raises`, the next calmer area.

    `best_km` holds, for each target, the width behind which every band meets it: 0 if no strip
    is needed, and None if none up to the widest will do.
    """

    area: str
    raises: str
    along: Shore
    bands: tuple[CoastalBand, ...]
    best_km: dict[float, int | None]


def fit_areas(
    layout: MapLayout, field: Field, cells: Points, speeds: LogNormal, targets: tuple[float, ...]
) -> tuple[AreaFit, ...]:
    """For each area that has land. `speeds` is the field at the `cells`."""
    return tuple(
        AreaFit(
            area,
            code_m_s,
            int(within.sum()),
            field.basic.mean_over(cells[within]).typical(),
            _safety(speeds[within], code_m_s),
            {target: lowest_speed_m_s(speeds[within], target) for target in targets},
            GustPressure(field.gust.mean_over(cells[within]).typical(), code_m_s)
            if field.gust
            else None,
        )
        for area, code_m_s in layout.wind_map.speeds_m_s.items()
        if (within := layout.cell_areas == area).any()
    )


def area_ratios(layout: MapLayout, field: Field, cells: Points) -> tuple[AreaRatio, ...]:
    """For each pair of areas that have land."""
    speeds_m_s = layout.wind_map.speeds_m_s
    land = {area: within for area in AREAS if (within := layout.cell_areas == area).any()}
    return tuple(
        AreaRatio(
            area,
            other,
            speeds_m_s[area] / speeds_m_s[other],
            field.basic.ratio(cells, land[area], land[other]),
            field.gust.ratio(cells, land[area], land[other]) if field.gust else None,
        )
        for area, other in combinations(land, 2)
    )


def lowest_speed_m_s(speeds: LogNormal, target: float) -> float:
    """The speed that has the `target` safety over all of `speeds`, rounded up to 0.1 m/s.

    For one place it is a quantile of the lognormal: 27 exp(1.282 × 0.05) = 28.79.

    >>> lowest_speed_m_s(LogNormal(np.log([27.0]), np.array([0.05])), target=0.9)
    28.8
    """
    exact_m_s = brentq(lambda speed_m_s: _safety(speeds, speed_m_s) - target, 1e-3, 1e3)
    return math.ceil(round(10 * exact_m_s, 6)) / 10


def fit_strip(
    without_strip: MapLayout,
    area: str,
    along: Shore,
    cells: Points,
    speeds: LogNormal,
    targets: tuple[float, ...],
) -> StripFit:
    """The width that a strip of `area` needs. `speeds` is the field at the `cells`."""
    raises = AREAS[AREAS.index(area) + 1]
    code_m_s = without_strip.wind_map.speeds_m_s[raises]
    distances_m = cells.to_shore_m(along)
    outer_km = np.where(without_strip.cell_areas == raises, distances_m // 1000 + 1, np.inf)
    bands = tuple(
        CoastalBand(km, speeds[within].typical(), _safety(speeds[within], code_m_s))
        for km in range(1, WIDEST_STRIP_KM + 1)
        if (within := outer_km == km).any()
    )
    return StripFit(area, raises, along, bands, {each: _width_km(bands, each) for each in targets})


def _width_km(bands: tuple[CoastalBand, ...], target: float) -> int | None:
    width_km = max((band.outer_km for band in bands if band.safety < target), default=0)
    return None if bands and width_km == bands[-1].outer_km else width_km


def _safety(speeds: LogNormal, speed_m_s: float) -> float:
    return 1 - float(speeds.probability_above(speed_m_s).mean())
