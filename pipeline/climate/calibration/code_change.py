"""How far today's velocity pressure lies above that of the three older codes, by place and height.

The comparison is that of Kloet (2024), figures 2.19 to 2.23, for all land.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import pairwise, product

from shapely.geometry.base import BaseGeometry

from pipeline.codes import tgb1972
from pipeline.codes.eurocode.peak_pressure import EUROCODE
from pipeline.codes.registry import CODES
from pipeline.geography.country import AreaShape, Geography
from pipeline.records.boundaries import polygons_of

OLD_CODES = ("tgb1955", "tgb1972", "tgb1990")
HEIGHTS_M = (10, 20, 40, 70)
# The coast terrain is too narrow a strip to draw.
MAPPED_TERRAINS = ("urban", "rural")
# The sources give no border of 1955, only places on either side. These widths agree with them.
COASTLINE_1955_M, COAST_1955_M = 5_000, 15_000
# The first three are where the coast of TGB 1972 ends for buildings of 20, 40 and 70 m.
_BAND_EDGES_M: tuple[float, ...] = (
    0,
    1_000,
    2_000,
    3_500,
    COASTLINE_1955_M,
    COAST_1955_M,
    math.inf,
)


@dataclass(frozen=True, order=True)
class Band:
    """The land of one wind area between two distances from the North Sea."""

    area: str
    from_m: float
    to_m: float

    @property
    def tgb1955_area(self) -> str:
        """By the reading that is drawn."""
        if self.to_m <= COASTLINE_1955_M:
            return "coastline"
        return "coast" if self.to_m <= COAST_1955_M else "inland"

    def change(self, code: str, terrain: str, height_m: float) -> float:
        """At the landward edge, where the change from TGB 1972 is the band's largest."""
        share = tgb1972.coastline_share(self.to_m, height_m)
        if code == "tgb1972" and 0 < share < 1:
            return pressure_change(code, "coast", self.area, terrain, height_m, self.to_m)
        then = {"tgb1955": self.tgb1955_area, "tgb1972": "coastline" if share else "inland"}
        return pressure_change(code, then.get(code, self.area), self.area, terrain, height_m)


@dataclass(frozen=True)
class BandPart:
    """The part of a zone that lies in one band."""

    zone: AreaShape
    band: Band
    shape: BaseGeometry


@dataclass(frozen=True)
class ChangeRow:
    """From one area of an old code to one of today, by terrain and height.

    A terrain is absent where the two do not meet in it.
    """

    code: str
    area_then: str
    area: str
    changes: dict[tuple[str, int], float]


@dataclass(frozen=True)
class CodeChange:
    """The land in bands for the map, and every pair of areas for the table."""

    geography: Geography
    parts: tuple[BandPart, ...]
    rows: tuple[ChangeRow, ...]

    def largest(self, area: str, terrain: str, height_m: int) -> dict[str, float]:
        """The greatest change from each old code within one of today's areas."""
        rows = [row for row in self.rows if row.area == area]
        return {
            code: max(row.changes[terrain, height_m] for row in rows if row.code == code)
            for code in OLD_CODES
        }


@cache
def pressure_change(
    code: str,
    area_then: str,
    area: str,
    terrain: str,
    height_m: float,
    distance_to_coast_m: float | None = None,
) -> float:
    """The Eurocode's q_p over an old code's pressure, less 1, at the top of a building so high.

    Kloet (2024), figure C.2, has the east of Noord-Holland: inland in 1955, area I today.
    Table NB.5 gives 1.27 kN/m² there for rural land at 20 m, and TGB 1955 gave 0.70:

    >>> round(pressure_change("tgb1955", "inland", "I", "rural", 20), 1)
    0.8
    """
    inputs = {} if distance_to_coast_m is None else {"distance_to_coast_m": distance_to_coast_m}
    # TGB 1990 had no coast terrain; open land was rural.
    terrain_then = "rural" if terrain == "coast" else terrain
    then = CODES[code].pressure(height_m, area_then, terrain_then, None, **inputs)
    today = EUROCODE.pressure(height_m, area, terrain)
    return float(today.pressure_kn_m2[0] / then.pressure_kn_m2[0]) - 1


def map_code_change(geography: Geography) -> CodeChange:
    """Cut the land into bands along the North Sea, and compare the codes in each."""
    return CodeChange(geography, tuple(_parts(geography)), tuple(_rows()))


def _parts(geography: Geography) -> Iterator[BandPart]:
    seaward = {edge_m: geography.north_sea.buffer(edge_m) for edge_m in _BAND_EDGES_M[1:-1]}
    for zone in geography.zones:
        left = zone.shape
        for from_m, to_m in pairwise(_BAND_EDGES_M):
            if to_m not in seaward:
                part = left
            elif seaward[to_m].intersects(left):
                part, left = polygons_of(left & seaward[to_m]), polygons_of(left - seaward[to_m])
            else:
                continue
            # Less than a hectare is a sliver between two outlines.
            if part.area > 10_000:
                yield BandPart(zone, Band(zone.area, from_m, to_m), part)


def _rows() -> Iterator[ChangeRow]:
    """Area III has no sea shore, so it meets only the old inland areas."""
    along_the_sea = {"tgb1955": ("coastline", "coast"), "tgb1972": ("coastline",)}
    for code, area in product(OLD_CODES, EUROCODE.areas):
        at_sea = area != "III"
        terrains = (*MAPPED_TERRAINS, "coast") if at_sea else MAPPED_TERRAINS
        old_areas = [area] if code == "tgb1990" else [*along_the_sea[code] * at_sea, "inland"]
        for then in old_areas:
            cases = product(terrains, HEIGHTS_M)
            changes = {case: pressure_change(code, then, area, *case) for case in cases}
            yield ChangeRow(code, then, area, changes)
