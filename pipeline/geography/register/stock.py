"""The buildings of an area, with the shape that their data covers."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from pipeline.core.notices import Notice
from pipeline.geography.register.addresses import Address
from pipeline.geography.register.building import RealBuilding


@dataclass(frozen=True)
class StockSource:
    """A file's name, or a service's host with the day of its oldest reply."""

    name: str
    fetched: date | None = None


@dataclass(frozen=True, eq=False)
class BuildingStock:
    """Outside `coverage` nothing is known. Only the demo's neighbourhood brings `addresses`."""

    buildings: Sequence[RealBuilding]
    coverage: BaseGeometry
    sources: tuple[StockSource, ...] = ()
    addresses: tuple[Address, ...] = ()
    notices: tuple[Notice, ...] = ()

    @classmethod
    def merged(cls, stocks: Sequence["BuildingStock"]) -> "BuildingStock":
        """Of a building that two hold, the one with more roof levels is kept."""
        if len(stocks) == 1:
            return stocks[0]
        by_id: dict[str, RealBuilding] = {}
        for building in (each for stock in stocks for each in stock.buildings):
            earlier = by_id.setdefault(building.bag_id, building)
            if len(building.levels) > len(earlier.levels):
                by_id[building.bag_id] = building
        return cls(
            [by_id[bag_id] for bag_id in sorted(by_id)],
            shapely.union_all([stock.coverage for stock in stocks]),
            tuple(dict.fromkeys(each for stock in stocks for each in stock.sources)),
            tuple(dict.fromkeys(each for stock in stocks for each in stock.addresses)),
            tuple(dict.fromkeys(each for stock in stocks for each in stock.notices)),
        )

    @cached_property
    def by_id(self) -> dict[str, RealBuilding]:
        """Every entry, also of buildings that do not stand."""
        return {building.bag_id: building for building in self.buildings}

    @cached_property
    def standing(self) -> list[RealBuilding]:
        """The buildings that are there."""
        return [building for building in self.buildings if building.stands]

    def near(self, shape: BaseGeometry, distance_m: float = 0.0) -> list[RealBuilding]:
        """The standing buildings within a distance of a shape, in order of id."""
        tree, owners = self._index
        found = tree.query(shape, "dwithin", distance_m).tolist()
        return [self.standing[index] for index in sorted({owners[each] for each in found})]

    @cached_property
    def _index(self) -> tuple[shapely.STRtree, list[int]]:
        owners = [index for index, each in enumerate(self.standing) for _ in each.levels]
        return shapely.STRtree(outlines_of(self.standing)), owners


def outlines_of(buildings: Iterable[RealBuilding]) -> list[BaseGeometry]:
    """Of every roof level, building by building."""
    return [level.outline for building in buildings for level in building.levels]


def hull_of(buildings: Iterable[RealBuilding]) -> BaseGeometry:
    """What a file is taken to cover. Its stated extent can be that of a tile it was cut from."""
    corners = shapely.get_coordinates(np.array(outlines_of(buildings), dtype=object))
    return shapely.LineString(corners).convex_hull
