"""One building of the register, as flat roof levels over outlines in RD metres."""

import re
from dataclasses import dataclass
from functools import cached_property

import shapely
from shapely.geometry.base import BaseGeometry

ID_PREFIX = "NL.IMBAG.Pand."
# No municipality has this code, so an id that starts with it is of a simulated building.
SIMULATED_MUNICIPALITY = "9999"
# By a word of the register's status: entered in error, never built, or demolished.
_GONE = re.compile("onrechte|niet gerealiseerd|gesloopt", re.IGNORECASE)
# A spreadsheet drops the leading zeros of an id, of which there can be three.
_BAG_ID = re.compile(r"(?:NL\.IMBAG\.\w+\.)?([0-9]{13,16})", re.IGNORECASE)

# The most that a structure on a roof rises above it, and covers of it.
_HOUSING_M, _HOUSING_SHARE = 4.5, 0.15


@dataclass(frozen=True)
class RoofLevel:
    """A part of the plan with its height above the ground, which is 0 where it is unknown."""

    outline: BaseGeometry
    height_m: float


@dataclass(frozen=True)
class RealBuilding:
    """What 3DBAG holds of a building.

    `percentile_m` is the 70th percentile over the whole roof, which only CityJSON states.
    `ridge_m` is the highest point of a sloping roof, and `storeys` is 3DBAG's own estimate.
    """

    bag_id: str
    levels: tuple[RoofLevel, ...]
    built: int | None = None
    status: str = ""
    storeys: int | None = None
    percentile_m: float | None = None
    ridge_m: float | None = None

    @cached_property
    def footprint(self) -> BaseGeometry:
        """The outline of all levels together."""
        outlines = [level.outline for level in self.levels]
        return outlines[0] if len(outlines) == 1 else shapely.union_all(outlines)

    @cached_property
    def centre_m(self) -> tuple[float, float]:
        """RD x and y of the footprint's centroid, to a decimetre."""
        x_m, y_m = shapely.get_coordinates(self.footprint.centroid)[0].tolist()
        return round(x_m, 1), round(y_m, 1)

    @cached_property
    def peak_m(self) -> float:
        """The height of the highest level; 0 for a building without a height."""
        return max(level.height_m for level in self.levels)

    @cached_property
    def top_m(self) -> float:
        """The height of the highest roof, leaving out a lift's housing or the like on it.

        Added storeys go on this roof, and must not end up on the housing alone.
        """
        if len(self.levels) == 1:
            return self.peak_m
        levels = sorted((level.height_m, level.outline.area) for level in self.levels)

        def carries_the_rest(roof_m: float) -> bool:
            above_m2 = sum(area_m2 for height_m, area_m2 in levels if height_m > roof_m)
            roof_m2 = sum(area_m2 for height_m, area_m2 in levels if height_m > roof_m - 1)
            return above_m2 <= _HOUSING_SHARE * roof_m2

        lowest_m = max(self.peak_m - _HOUSING_M, self.peak_m / 1.5)
        return next(h for h, _ in levels if h >= lowest_m and carries_the_rest(h))

    @property
    def mean_height_m(self) -> float:
        """The levels' heights, weighted by their areas."""
        volume_m3 = sum(level.outline.area * level.height_m for level in self.levels)
        return volume_m3 / sum(level.outline.area for level in self.levels)

    @property
    def stands(self) -> bool:
        """False for an entry that the register keeps although no such building is there."""
        return not _GONE.search(self.status)

    @property
    def is_changing(self) -> bool:
        """True while it is being built or altered, or awaits demolition."""
        return bool(self.status) and "in gebruik" not in self.status

    @property
    def simulated(self) -> bool:
        """True for a building of the demo's neighbourhood."""
        return self.bag_id.startswith(SIMULATED_MUNICIPALITY)


def as_bag_id(text: str) -> str | None:
    """The 16 digits of an id of the BAG, or None if the text is something else.

    >>> as_bag_id("NL.IMBAG.Pand.0363100012062892"), as_bag_id("363100012062892"), as_bag_id("1")
    ('0363100012062892', '0363100012062892', None)
    """
    found = _BAG_ID.fullmatch(text.strip())
    return found[1].zfill(16) if found else None


def is_building_id(bag_id: str) -> bool:
    """Digits five and six tell a building (10) from a dwelling (01) and an address (20)."""
    return bag_id[4:6] == "10"
