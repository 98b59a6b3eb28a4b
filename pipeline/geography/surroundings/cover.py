"""The roofs of an area as heights on a national lattice, summed quickly by sector.

A point takes the highest roof over it, so ground under two buildings counts once. The sums are
of whole numbers on fixed points, so they do not depend on what else was read.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from pipeline.core.arrays import IntArray
from pipeline.geography.register.building import RealBuilding
from pipeline.geography.register.stock import outlines_of

SPACING_M = 2.0
# A point's key is row * _COLUMNS + column. RD's x starts a little below zero.
_COLUMNS, _WEST_COLUMNS = 1 << 18, 1 << 14
_POINTS_AT_ONCE = 500_000


@dataclass(frozen=True, eq=False)
class RoofCover:
    """The keys of the points under a roof, ascending, and the roof's height at each."""

    keys: IntArray
    heights_cm: IntArray

    @classmethod
    def of(cls, buildings: Sequence[RealBuilding]) -> "RoofCover":
        """A building without a height covers nothing, which is the safe side."""
        outlines = np.array(outlines_of(buildings), dtype=object)
        heights_m = np.array([level.height_m for each in buildings for level in each.levels])
        outlines, heights_m = outlines[heights_m > 0], heights_m[heights_m > 0]
        bounds = shapely.bounds(outlines).reshape(-1, 4)
        first = _index_from(bounds[:, :2])
        sizes = _index_from(bounds[:, 2:]) - first
        counts = sizes.prod(axis=1)
        batches = np.flatnonzero(np.diff(np.cumsum(counts) // _POINTS_AT_ONCE)) + 1
        # Key and height in one number, so that one sort puts a point's highest roof last.
        packed = []
        for batch in np.split(np.arange(len(outlines)), batches):
            level = np.repeat(batch, counts[batch])
            starts = np.cumsum(counts[batch]) - counts[batch]
            within = np.arange(len(level)) - np.repeat(starts, counts[batch])
            row, column = np.divmod(within, sizes[level, 0])
            row, column = row + first[level, 1], column + first[level, 0]
            shapely.prepare(outlines[batch])
            under = shapely.intersects_xy(outlines[level], _metres(column), _metres(row))
            shapely.destroy_prepared(outlines[batch])
            heights_cm = np.rint(heights_m[level[under]] * 100).astype(np.int64)
            packed.append(_key(row[under], column[under]) << 16 | heights_cm)
        points = np.sort(np.concatenate(packed))
        points = points[np.diff(points >> 16, append=-1) != 0]
        return cls(points >> 16, points & 0xFFFF)

    @property
    def positions_m(self) -> tuple[np.ndarray, np.ndarray]:
        """RD x and y of the points."""
        row, column = np.divmod(self.keys, _COLUMNS)
        return _metres(column - _WEST_COLUMNS), _metres(row)

    def around(self, centre_m: tuple[float, float], radius_m: float) -> "RoofCover":
        """The part within a circle."""
        x_m, y_m = self.positions_m
        near = np.hypot(x_m - centre_m[0], y_m - centre_m[1]) <= radius_m + SPACING_M
        return self._where(near)

    def within(self, bounds_m: Sequence[float]) -> "RoofCover":
        """The part between a west, south, east and north edge."""
        west, south, east, north = _index_from(np.array(bounds_m))
        rows = np.arange(south, north + 1)
        starts, ends = (np.searchsorted(self.keys, _key(rows, edge)) for edge in (west, east + 1))
        return self._where(np.concatenate(list(map(np.arange, starts, ends))))

    def under(self, building: RealBuilding) -> "RoofCover":
        """The points within a building's own footprint."""
        west, south, east, north = _index_from(np.array(building.footprint.bounds))
        row, column = np.mgrid[south:north, west:east]
        inside = shapely.intersects_xy(building.footprint, _metres(column), _metres(row))
        keys = _key(row[inside], column[inside])
        found = np.searchsorted(self.keys, keys)
        found = found[found < len(self.keys)]
        return self._where(found[self.keys[found] == keys[: len(found)]])

    def by_sector(self, centre_m: tuple[float, float], radius_m: float) -> np.ndarray:
        """Roofed area in m² and volume in m³ (rows) of the north, east, south and west sectors."""
        x_m, y_m = centre_m
        if not len(self.keys):
            return np.zeros((2, 4))
        first, end = _index_from(np.array([y_m - radius_m, y_m + radius_m]))
        row = np.arange(
            max(first, self.keys[0] // _COLUMNS), min(end, self.keys[-1] // _COLUMNS + 1)
        )
        north_m = _metres(row) - y_m
        # Each row of points crosses the circle twice, and the diagonals between the sectors.
        to_circle_m = np.sqrt(np.maximum(radius_m**2 - north_m**2, 0))
        to_diagonal_m = np.minimum(np.abs(north_m), to_circle_m)
        cuts_m = x_m + np.array([-to_circle_m, -to_diagonal_m, to_diagonal_m, to_circle_m])
        cuts = np.searchsorted(self.keys, _key(row, _index_from(cuts_m)))
        running = np.array([cuts, self._running_cm[cuts]])
        spans = running[:, 1:] - running[:, :-1]
        west, middle, east = spans.sum(axis=2).T
        north = spans[:, 1, north_m > 0].sum(axis=1)
        sums = np.array([north, east, middle - north, west]).T
        return np.asarray(sums * [[SPACING_M**2], [SPACING_M**2 / 100]])

    @cached_property
    def _running_cm(self) -> IntArray:
        return np.concatenate([[0], np.cumsum(self.heights_cm)])

    def _where(self, chosen: np.ndarray) -> "RoofCover":
        return RoofCover(self.keys[chosen], self.heights_cm[chosen])


def _metres(index: np.ndarray) -> np.ndarray:
    return np.asarray((index + 0.5) * SPACING_M)


def _index_from(at_m: np.ndarray) -> IntArray:
    """Of the first point at or past a coordinate."""
    return np.asarray(np.ceil(at_m / SPACING_M - 0.5), dtype=np.int64)


def _key(row: np.ndarray, column: np.ndarray) -> IntArray:
    return np.asarray(row * _COLUMNS + column + _WEST_COLUMNS)
