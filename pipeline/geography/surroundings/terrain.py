"""The terrain of the Dutch annex in four sectors, advised from the buildings and the water."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pipeline.codes.eurocode.surroundings import SECTOR_CENTRES_DEG
from pipeline.core.notices import Notice, Severity
from pipeline.geography.country import Geography, from_rd
from pipeline.geography.register.building import RealBuilding
from pipeline.geography.surroundings.cover import RoofCover
from pipeline.geography.wind_area import site_area

URBAN_ROUGHNESS_M = 0.5
# The boundaries are generalised, so water may begin this much nearer than they show.
SHORE_ALLOWANCE_M = 200
FETCH_M = 2_000
_RAYS_PER_SECTOR, _RAY_STEP_M = 18, 50
# Under this share of the ground, a few houses or beach huts are no shelter from the sea.
_SCATTERED = 0.05
# A file's outline follows its outermost buildings, so a little is always missing.
_WHOLE = 0.95

AdvisedTerrain = Literal["coast", "rural", "urban"]


@dataclass(frozen=True)
class SectorAdvice:
    """A quarter circle from which the wind blows, with the evidence for its terrain.

    `built_fraction` is of the whole sector, also where only the share `coverage` has data.
    `water_share` is the share of its directions with open water near enough for coast.
    """

    name: str
    terrain: AdvisedTerrain
    roughness_m: float
    built_fraction: float
    mean_height_m: float
    coverage: float
    water_share: float

    @property
    def centre_deg(self) -> int:
        """Clockwise from the north of the RD grid."""
        return SECTOR_CENTRES_DEG[self.name]

    @property
    def lacks_data(self) -> bool:
        """Whether a part worth mentioning lies beyond the edge of the data."""
        return self.coverage < _WHOLE


@dataclass(frozen=True)
class TerrainAdvice:
    """For a building of `height_m`, from what stands within `radius_m` of its centre."""

    height_m: float
    radius_m: float
    sectors: tuple[SectorAdvice, ...]
    notices: tuple[Notice, ...]


def terrain_radius_m(height_m: float) -> float:
    """How far upwind the buildings count.

    NEN-EN 1991-1-4/NB:2011, 4.3.2, as it is commonly applied; not verified against the text.

    >>> [terrain_radius_m(height_m) for height_m in (8, 30, 60, 100)]
    [500, 1500, 3500, 5000]
    """
    return max(50 * height_m, 500) if height_m <= 40 else min(75 * height_m - 1000, 5000)


def roughness_m(built_fraction: float, mean_height_m: float) -> float:
    """The roughness length of a built-up area.

    Kloet, equations 2.16 and 2.17. `built_fraction` is built over total area, which gives a
    lower roughness than his 2.18, and `mean_height_m` is weighted by area.

    >>> roughness_m(built_fraction=0.25, mean_height_m=8)
    1.0
    """
    return 0.5 * built_fraction * mean_height_m


def advise_terrain(
    building: RealBuilding,
    height_m: float,
    cover: RoofCover,
    coverage: BaseGeometry,
    geography: Geography,
    radius_m: float | None = None,
) -> TerrainAdvice:
    """The building itself is no roughness, and neither is anything outside `coverage`."""
    centre_m, own = building.centre_m, cover.under(building)
    radius_m = radius_m or round(terrain_radius_m(height_m))

    def built_within(reach_m: float) -> tuple[list[float], list[float]]:
        areas_m2, volumes_m3 = cover.by_sector(centre_m, reach_m) - own.by_sector(centre_m, reach_m)
        fractions = areas_m2 / (math.pi * reach_m**2 / 4)
        return fractions.tolist(), (volumes_m3 / np.maximum(areas_m2, 1)).tolist()

    water, water_notices = _open_water(building, height_m, geography)
    exposed = [False] * 4
    if max(water) >= 0.5:
        obstacles = zip(water, *built_within(10 * height_m), strict=True)
        exposed = [w >= 0.5 and (f < _SCATTERED or height_m >= 2 * h) for w, f, h in obstacles]
    sectors = []
    covered = _covered(coverage, centre_m, radius_m)
    for name, is_coast, fraction, mean_m, share, wet in zip(
        SECTOR_CENTRES_DEG, exposed, *built_within(radius_m), covered, water, strict=True
    ):
        rough_m = roughness_m(fraction, mean_m)
        inland: AdvisedTerrain = "urban" if rough_m >= URBAN_ROUGHNESS_M else "rural"
        terrain: AdvisedTerrain = "coast" if is_coast else inland
        sectors.append(SectorAdvice(name, terrain, rough_m, fraction, mean_m, share, wet))
    notices = (*_doubts(sectors, height_m, radius_m), *water_notices)
    return TerrainAdvice(height_m, radius_m, tuple(sectors), notices)


def _wedges() -> np.ndarray:
    angles = np.radians(np.add.outer(list(SECTOR_CENTRES_DEG.values()), np.linspace(-45, 45, 13)))
    arcs = np.stack([np.sin(angles), np.cos(angles)], axis=-1)
    return np.concatenate([np.zeros((4, 1, 2)), arcs], axis=1)


_UNIT_WEDGES = _wedges()


def _covered(coverage: BaseGeometry, centre_m: tuple[float, float], radius_m: float) -> list[float]:
    wedges = np.asarray(shapely.polygons(_UNIT_WEDGES * radius_m + centre_m))
    shapely.prepare(coverage)
    shares, cut = np.ones(4), ~shapely.contains(coverage, wedges)
    inside = shapely.intersection(wedges[cut], coverage)
    shares[cut] = shapely.area(inside) / shapely.area(wedges[cut])
    return [round(share, 3) for share in shares.tolist()]


def _open_water(
    building: RealBuilding, height_m: float, geography: Geography
) -> tuple[list[float], tuple[Notice, ...]]:
    """By sector, the share of directions in which 2 km of water begins within ten heights."""
    water, centre, dry = geography.open_water, shapely.Point(building.centre_m), [0.0] * 4
    shapely.prepare(water)
    if not shapely.dwithin(water, centre, 10 * height_m + geography.tolerance_m):
        return dry, ()
    latitude, longitude = from_rd(*building.centre_m)
    if site_area(geography, latitude=latitude, longitude=longitude).area == "III":
        return dry, ()
    if geography.schematic:
        return dry, (Notice("terrain-water-unmapped"),)
    reach_m = 10 * height_m + SHORE_ALLOWANCE_M
    angles = np.radians((np.arange(4 * _RAYS_PER_SECTOR) + 0.5) * 90 / _RAYS_PER_SECTOR - 45)
    along_m = np.arange(0, reach_m + FETCH_M, _RAY_STEP_M)
    x_m, y_m = np.outer(np.sin(angles), along_m), np.outer(np.cos(angles), along_m)
    wet = shapely.contains_xy(water, centre.x + x_m, centre.y + y_m)
    runs = np.lib.stride_tricks.sliding_window_view(wet, FETCH_M // _RAY_STEP_M, axis=1)
    shares = np.any(runs.all(axis=2), axis=1).reshape(4, -1).mean(axis=1)
    near = Notice("terrain-water-near", distance_m=round(water.distance(centre), -1))
    return shares.tolist(), (near,)


def _doubts(sectors: list[SectorAdvice], height_m: float, radius_m: float) -> Iterator[Notice]:
    if unknown := [each.name for each in sectors if each.lacks_data and each.terrain == "rural"]:
        yield Notice("terrain-no-data", sectors=unknown, count=len(unknown), radius_m=radius_m)
    if partly := [each.name for each in sectors if each.lacks_data and each.terrain == "urban"]:
        yield Notice("terrain-part-data", Severity.NOTE, sectors=partly, count=len(partly))
    marginal = [
        each.name
        for each in sectors
        if each.terrain == "urban" and each.roughness_m < 1.2 * URBAN_ROUGHNESS_M
    ]
    if marginal:
        yield Notice("terrain-barely-urban", Severity.DOUBT, sectors=marginal, count=len(marginal))
    if radius_m != (asked_m := round(terrain_radius_m(height_m))):
        yield Notice("terrain-own-radius", radius_m=radius_m, asked_m=asked_m, height_m=height_m)
    yield Notice("terrain-unverified", Severity.NOTE)
