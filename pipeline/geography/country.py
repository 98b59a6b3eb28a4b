"""The shapes of the country: land by wind area, open water, and distances to the sea.

All shapes are in RD (EPSG:28992), in metres.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely import Point
from shapely.geometry.base import BaseGeometry

from pipeline.core.arrays import FloatArray
from pipeline.core.errors import InputError
from pipeline.core.notices import Phrase
from pipeline.core.workspace import Workspace
from pipeline.geography import outline, places
from pipeline.geography.outline import drawn, projected, to_degrees, to_rd
from pipeline.records.boundaries import boundaries_key, boundary_file, load_boundaries, polygons_of

# Generalised boundaries can leave a quay or a dune this far out in the water.
SHORE_TOLERANCE_M = 1_000
_SCHEMATIC_TOLERANCE_M = 5_000
_GAP_M = 25
DIKE_WIDTH_M = 400
_OPEN_WATER_WIDTH_M = 2_000


@dataclass(frozen=True)
class AreaShape:
    """A municipality (or, without their boundaries, a province), or its part in one area."""

    region: str
    province: str
    area: str
    shape: BaseGeometry


def from_rd(x_m: float, y_m: float) -> tuple[float, float]:
    """Latitude and longitude of an RD position. The grid starts from a tower in Amersfoort:

    >>> [round(degrees, 4) for degrees in from_rd(155_000, 463_000)]
    [52.1552, 5.3872]
    """
    if not (-7_000 <= x_m <= 300_000 and 289_000 <= y_m <= 629_000):
        swapped = 289_000 <= x_m <= 629_000 and y_m <= 300_000
        raise InputError(Phrase("place.rd-swapped" if swapped else "place.rd", x_m=x_m, y_m=y_m))
    longitude, latitude = to_degrees(np.array([x_m, y_m]))
    return float(latitude), float(longitude)


@dataclass(frozen=True)
class Geography:
    """The land in zones. `schematic`: drawn freehand, for want of CBS's boundaries."""

    zones: tuple[AreaShape, ...]
    schematic: bool
    has_municipalities: bool
    fingerprint: str

    @classmethod
    def load(cls, workspace: Workspace) -> "Geography":
        """From the boundaries that the workspace keeps, else from the schematic outline."""
        return _load(workspace, boundaries_key(workspace))

    @property
    def credit(self) -> Phrase:
        """For the caption of every map."""
        return Phrase("place.credit-schematic" if self.schematic else "place.credit-cbs")

    @cached_property
    def land(self) -> BaseGeometry:
        """Without the dams across open water."""
        return _wider_than(welded([zone.shape for zone in self.zones]), DIKE_WIDTH_M)

    @cached_property
    def area_shapes(self) -> dict[str, BaseGeometry]:
        """The land of each wind area, the windiest first."""
        return dissolve(self.zones)

    @cached_property
    def region_shapes(self) -> dict[str, BaseGeometry]:
        """The land of each municipality, or of each province without their boundaries."""
        shapes: dict[str, BaseGeometry] = {}
        for zone in self.zones:
            earlier = shapes.get(zone.region)
            shapes[zone.region] = earlier | zone.shape if earlier else zone.shape
        return shapes

    @cached_property
    def north_sea(self) -> BaseGeometry:
        """Up to the shore of this land."""
        waters = shapely.get_parts(drawn(outline.NORTH_SEA) - self.land)
        sea: BaseGeometry = max(waters, key=lambda part: part.area)
        return sea

    @cached_property
    def area_i_waters(self) -> BaseGeometry:
        """The Waddenzee, IJsselmeer and Markermeer."""
        waters = drawn(outline.AREA_I_WATERS) - drawn(outline.NORTH_SEA) - self.land
        return _wider_than(waters, DIKE_WIDTH_M)

    @cached_property
    def open_water(self) -> BaseGeometry:
        """The seas, the two great lakes and the estuaries, where they are 2 km wide or more."""
        lassos = (outline.NORTH_SEA, outline.AREA_I_WATERS, *outline.ESTUARIES)
        waters = shapely.union_all([drawn(lasso) for lasso in lassos]) - self.land
        return _wider_than(waters, _OPEN_WATER_WIDTH_M) | self.north_sea

    def distance_to_coast_m(self, latitude: float, longitude: float) -> float:
        """To the North Sea, which ends at Vlissingen, the Delta dams and the Wadden inlets."""
        return self.north_sea.distance(Point(to_rd(latitude, longitude)))

    def is_in_area_i_waters(self, point: Point) -> bool:
        """Whether the point is further out in them than the shore can be wrong."""
        return self.area_i_waters.contains(point) and self.land.distance(point) > self.tolerance_m

    @property
    def tolerance_m(self) -> float:
        """How far the drawn shore may lie from the true one."""
        return _SCHEMATIC_TOLERANCE_M if self.schematic else SHORE_TOLERANCE_M


def nearest_zone(zones: Sequence[AreaShape], point: Point) -> AreaShape:
    """The zone that holds the point, or else the nearest."""
    shapes = np.array([zone.shape for zone in zones])
    # Many times quicker than the distances.
    shapely.prepare(shapes)
    holding = shapely.intersects_xy(shapes, point.x, point.y)
    return zones[
        int(holding.argmax() if holding.any() else shapely.distance(shapes, point).argmin())
    ]


def dissolve(zones: Sequence[AreaShape]) -> dict[str, BaseGeometry]:
    """One shape for each wind area that has land, the windiest first."""
    shapes = {area: [zone.shape for zone in zones if zone.area == area] for area in places.AREAS}
    return {area: welded(parts) for area, parts in shapes.items() if parts}


def distances_m(shape: BaseGeometry, positions_m: FloatArray) -> FloatArray:
    """From many RD positions to a shape; 0 inside it.

    >>> distances_m(shapely.box(0, 0, 10, 10), np.array([[5.0, 5.0], [13.0, 14.0]])).tolist()
    [0.0, 5.0]
    """
    points = shapely.points(positions_m)
    shore = shape.boundary
    # A prepared line is indexed, which makes this ten times quicker than `distance`.
    shapely.prepare(shore)
    lengths_m = shapely.length(shapely.shortest_line(shore, points))
    return np.where(shapely.contains_xy(shape, *positions_m.T), 0.0, lengths_m)


@lru_cache(maxsize=2)
def _load(workspace: Workspace, key: str) -> Geography:
    municipalities = load_boundaries(workspace, "municipalities")
    kept = load_boundaries(workspace, "provinces")
    provinces = outline.schematic_provinces()
    if kept:
        try:
            provinces = {places.find_province(n): projected(s) for n, s in kept.shapes.items()}
        except InputError as error:
            path = boundary_file(workspace, kept.kind)
            raise InputError(f"{path}: {error} Ingest CBS's own file in its place.") from None
    zones: list[AreaShape] = []
    if municipalities:
        for name, shape in municipalities.shapes.items():
            zones += _municipality_zones(name, projected(shape), provinces)
    else:
        for name, shape in provinces.items():
            zones += _cut_at_area_i(name, name, shape)
    return Geography(tuple(zones), not (municipalities or kept), municipalities is not None, key)


def welded(shapes: Sequence[BaseGeometry]) -> BaseGeometry:
    """The union, without the hairline gaps that rounded corners leave between neighbours."""
    grown = shapely.union_all(shapes).buffer(_GAP_M, join_style="mitre")
    return grown.buffer(-_GAP_M, join_style="mitre")


def _wider_than(shape: BaseGeometry, width_m: float) -> BaseGeometry:
    core = shape.buffer(-width_m / 2, join_style="mitre")
    return polygons_of(core.buffer(width_m / 2, join_style="mitre") & shape)


def _municipality_zones(
    name: str, shape: BaseGeometry, provinces: dict[str, BaseGeometry]
) -> list[AreaShape]:
    province = places.municipality_provinces().get(name)
    if province and name not in places.PARTLY_IN_AREA_I:
        return [AreaShape(name, province, places.municipality_area(name), shape)]
    # Boundaries of another year hold names that the list lacks.
    province = province or max(provinces, key=lambda other: (provinces[other] & shape).area)
    return _cut_at_area_i(name, province, shape)


def _cut_at_area_i(region: str, province: str, shape: BaseGeometry) -> list[AreaShape]:
    north = drawn(outline.AREA_I_LAND)
    parts = {"I": shape & north, places.PROVINCE_AREAS[province]: shape - north}
    return [
        AreaShape(region, province, area, polygons_of(part))
        for area, part in parts.items()
        if part.area
    ]
