"""Buildings so much taller than those around that they bring the wind down (EN 1991-1-4, A.4)."""

from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from pipeline.codes.eurocode.surroundings import Neighbour
from pipeline.geography.register.building import RealBuilding
from pipeline.geography.register.stock import BuildingStock
from pipeline.geography.surroundings.massing import Rectangle

MOST_NEIGHBOURS = 3
# Half of this is about the height below which the pressure no longer falls.
_LOWEST_M = 10.0
_AROUND_M = 100.0


@dataclass(frozen=True)
class NearbyTower:
    """The part of a building that rises above half its height. `width_m` is its larger size."""

    bag_id: str
    height_m: float
    width_m: float
    distance_m: float


class TowerFinder:
    """Finds the towers near any building of a stock, and judges each tower once."""

    def __init__(self, stock: BuildingStock) -> None:
        self._stock = stock
        self._high = [each for each in stock.standing if each.top_m >= _LOWEST_M]
        self._reaches = shapely.STRtree([_reach(each) for each in self._high])
        self._parts: dict[str, tuple[BaseGeometry, float] | None] = {}

    def near(self, building: RealBuilding) -> tuple[NearbyTower, ...]:
        """Those that raise the building's reference height, the strongest first."""
        towers = []
        for index in sorted(self._reaches.query(building.footprint).tolist()):
            other = self._high[index]
            if other.top_m <= 2 * building.top_m:
                continue
            if other.bag_id not in self._parts:
                self._parts[other.bag_id] = self._tall_part(other)
            if part := self._parts[other.bag_id]:
                distance_m = round(part[0].distance(building.footprint), 1)
                towers.append(NearbyTower(other.bag_id, other.top_m, part[1], distance_m))

        def raised_to_m(tower: NearbyTower) -> float:
            neighbour = Neighbour(tower.height_m, tower.width_m, tower.distance_m)
            return neighbour.raised_height_m(building.top_m)

        raising = [each for each in towers if raised_to_m(each) > building.top_m + 0.01]
        return tuple(sorted(raising, key=raised_to_m, reverse=True)[:MOST_NEIGHBOURS])

    def bearing_on(self, area: BaseGeometry) -> list[RealBuilding]:
        """The buildings that `near` may consult for any building in the area."""
        towers = [self._high[index].footprint for index in self._reaches.query(area).tolist()]
        return self._stock.near(shapely.box(*shapely.total_bounds([area, *towers])), _AROUND_M)

    def _tall_part(self, tower: RealBuilding) -> tuple[BaseGeometry, float] | None:
        """Its outline and larger size, if it is over twice as high as the others around it."""
        levels = [
            level
            for other in self._stock.near(tower.footprint, _AROUND_M)
            for level in other.levels
            if other.bag_id != tower.bag_id and level.height_m
        ]
        areas_m2 = shapely.area([level.outline for level in levels])
        if tower.top_m * areas_m2.sum() < 2 * areas_m2 @ [level.height_m for level in levels]:
            return None
        tall = [level.outline for level in tower.levels if level.height_m > tower.top_m / 2]
        outline = shapely.union_all(tall)
        return outline, Rectangle.around(outline).width_m


def _reach(building: RealBuilding) -> BaseGeometry:
    west, south, east, north = building.footprint.bounds
    reach_m = 2 * building.top_m
    return shapely.box(west - reach_m, south - reach_m, east + reach_m, north + reach_m)
