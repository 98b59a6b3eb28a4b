"""Everything that the register says about one building and what stands around it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import shapely

from pipeline.core.errors import InputError
from pipeline.core.notices import Notice, Phrase, Severity, ranked
from pipeline.geography.country import Geography
from pipeline.geography.register.addresses import Address
from pipeline.geography.register.building import RealBuilding
from pipeline.geography.register.stock import BuildingStock
from pipeline.geography.surroundings.cover import RoofCover
from pipeline.geography.surroundings.massing import GOOD_FILL, FittedBlock, Rectangle, fit_blocks
from pipeline.geography.surroundings.neighbours import NearbyTower, TowerFinder
from pipeline.geography.surroundings.terrain import TerrainAdvice, advise_terrain, terrain_radius_m

STOREY_M = 3.0
_LIKELY_STOREY_M = (2.5, 4.5)
# The register's point for an address lies within its building, give or take a wall.
_BESIDE_M = 5.0
_ATTACHED_M = 0.2


@dataclass(frozen=True, eq=False)
class BuildingSurvey:
    """`blocks` is empty where the rectangle fits. `own_radius_m` replaces the rule's radius."""

    building: RealBuilding
    address: str | None
    rectangle: Rectangle
    blocks: tuple[FittedBlock, ...]
    towers: tuple[NearbyTower, ...]
    terrain: TerrainAdvice
    own_radius_m: float | None
    building_notices: tuple[Notice, ...]
    neighbourhood: "Neighbourhood"

    @property
    def storeys_are_counted(self) -> bool:
        """Whether 3DBAG has an estimate of the storeys that fits the height."""
        counted, (low_m, high_m) = self.building.storeys, _LIKELY_STOREY_M
        return counted is not None and low_m <= self.building.top_m / counted <= high_m

    @property
    def storeys(self) -> int:
        """3DBAG's estimate, or else one for every 3 m up to the highest roof."""
        counted = self.building.storeys if self.storeys_are_counted else None
        return counted or max(round(self.building.top_m / STOREY_M), 1)

    @property
    def notices(self) -> tuple[Notice, ...]:
        """On the building, the terrain and the data, the gravest first."""
        return ranked([*self.building_notices, *self.terrain.notices])

    def terrain_at(self, height_m: float) -> TerrainAdvice:
        """The advice for the building at another height, as with added storeys."""
        if height_m == self.terrain.height_m:
            return self.terrain
        return self.neighbourhood.terrain(self.building, height_m, self.own_radius_m)


class Neighbourhood:
    """A stock of buildings, indexed once, so that each survey of one of them is quick."""

    def __init__(
        self, stock: BuildingStock, geography: Geography, cover: RoofCover | None = None
    ) -> None:
        self.stock = stock
        self.geography = geography
        self.cover = cover or RoofCover.of(stock.standing)

    def survey(
        self,
        building: RealBuilding,
        address: Address | None = None,
        radius_m: float | None = None,
    ) -> BuildingSurvey:
        """InputError for a building that does not stand or has no height."""
        require_a_height(building)
        rectangle = Rectangle.around(building.footprint)
        blocks, towers = fit_blocks(building, rectangle), self._towers.near(building)
        notices = (
            *_height_doubts(building),
            *_plan_doubts(building, rectangle, blocks),
            *self._place_doubts(building, address, towers),
            *self.stock.notices,
        )
        terrain = self.terrain(building, building.top_m, radius_m)
        label = address.label if address else None
        return BuildingSurvey(
            building, label, rectangle, blocks, towers, terrain, radius_m, notices, self
        )

    def terrain(
        self, building: RealBuilding, height_m: float, radius_m: float | None = None
    ) -> TerrainAdvice:
        """The advised terrain around a building that is so high."""
        coverage = self.stock.coverage
        return advise_terrain(building, height_m, self.cover, coverage, self.geography, radius_m)

    def cut_out(
        self, buildings: Sequence[RealBuilding], height_m: float
    ) -> tuple[BuildingStock, RoofCover]:
        """All that bears on the surveys of these buildings, if none grows above `height_m`."""
        area = shapely.box(*shapely.total_bounds([each.footprint for each in buildings]))
        stock = replace(self.stock, buildings=self._towers.bearing_on(area), addresses=())
        reach_m = terrain_radius_m(height_m) + 1
        return stock, self.cover.within(area.buffer(reach_m, join_style="mitre").bounds)

    @cached_property
    def _towers(self) -> TowerFinder:
        return TowerFinder(self.stock)

    def _place_doubts(
        self, building: RealBuilding, address: Address | None, towers: tuple[NearbyTower, ...]
    ) -> Iterator[Notice]:
        if building.simulated:
            yield Notice("lookup-simulated")
        if address and (off_m := building.footprint.distance(_point_of(address))) > _ATTACHED_M:
            yield Notice("lookup-beside", distance_m=round(off_m, 1))
        if building.built is None:
            yield Notice("lookup-no-year")
        if building.is_changing:
            yield Notice("lookup-status", Severity.DOUBT, status=building.status)
        attached = [
            other
            for other in self.stock.near(building.footprint, _ATTACHED_M)
            if other.bag_id != building.bag_id and other.top_m > building.top_m / 2
        ]
        if attached:
            yield Notice("lookup-attached", Severity.DOUBT, count=len(attached))
        if towers:
            yield Notice("lookup-towers", Severity.NOTE, count=len(towers))


def building_at(stock: BuildingStock, address: Address) -> RealBuilding:
    """The building that holds an address; of those on top of each other, the highest."""
    point = _point_of(address)
    if found := stock.near(point, _BESIDE_M):
        return min(found, key=lambda each: (each.footprint.distance(point), -each.top_m))
    covered = stock.coverage.intersects(point)
    key = "lookup.error.no-building" if covered else "lookup.error.outside"
    raise InputError(Phrase(key, address=address.label))


def require_a_height(building: RealBuilding) -> None:
    """Refuse a building of which no load can be found."""
    if not building.stands:
        raise InputError(
            Phrase("lookup.error.gone", bag_id=building.bag_id, status=building.status)
        )
    if not building.top_m:
        raise InputError(Phrase("lookup.error.no-height", bag_id=building.bag_id))


def _point_of(address: Address) -> shapely.Point:
    return shapely.Point(address.x_m, address.y_m)


def _height_doubts(building: RealBuilding) -> Iterator[Notice]:
    top_m, percentile_m = building.top_m, building.percentile_m
    if percentile_m and top_m > percentile_m + STOREY_M:
        yield Notice("lookup-higher-part", top_m=top_m, percentile_m=percentile_m)
    elif top_m > max(1.5 * building.mean_height_m, building.mean_height_m + 2 * STOREY_M):
        yield Notice("lookup-uneven", top_m=top_m, mean_m=round(building.mean_height_m, 2))
    if building.peak_m > top_m + 1:
        yield Notice("lookup-housing", Severity.DOUBT, top_m=top_m, peak_m=building.peak_m)
    if building.ridge_m and building.ridge_m > building.peak_m + 1:
        yield Notice("lookup-ridge", Severity.DOUBT, top_m=top_m, ridge_m=building.ridge_m)


def _plan_doubts(
    building: RealBuilding, rectangle: Rectangle, blocks: tuple[FittedBlock, ...]
) -> Iterator[Notice]:
    fill = round(building.footprint.area / max(rectangle.width_m * rectangle.depth_m, 0.01), 2)
    if blocks:
        yield Notice("lookup-blocks", Severity.DOUBT, count=len(blocks))
    if fill < GOOD_FILL:
        yield Notice(
            "lookup-poor-fit", Severity.CAUTION if fill < 0.5 else Severity.DOUBT, fill=fill
        )
    parts = shapely.get_num_geometries(building.footprint)
    # Levels that meet can leave hairline gaps, which part nothing.
    if parts > 1 and (parts := shapely.get_num_geometries(building.footprint.buffer(0.1))) > 1:
        yield Notice("lookup-parts", count=parts)
